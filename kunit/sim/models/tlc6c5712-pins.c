// SPDX-License-Identifier: GPL-2.0-only
/* TLC6C5712: what the comparators make of a pin that its capacitance slows down. */
#include "tlc6c5712.h"

/* Typical figures, or those that keep a comparator wrong for longest. */
struct limits {
	u32 short_mv;		/* below SENSE */
	u32 open_mv;		/* for a falling pin */
	u32 ground_mv;		/* the same comparator for a rising one, with its hysteresis */
	u32 delay_ns;		/* from a PWM edge to the current */
	u32 deglitch_ns;
};

static struct limits limits_of(const struct dot *dot)
{
	u32 slew_ns = dot->regs[DOT_MISC] & DOT_SLOW_SLEW ? 800 : 300;

	if (tlcm_reads(&dot->chip, TLCM_FAR_LIMITS))
		return (struct limits){ 900, 100, 375, 200 + slew_ns, 3000 };

	return (struct limits){ 700, 200, 250, 130, 2000 };
}

/* How long @microamp takes to bring an open LED's pin from @charge to its threshold. */
static u64 fall_ns(const struct dot *dot, s64 charge, u64 microamp)
{
	s64 left = tlcm_charge(&dot->chip, dot->chip.supply_mv - limits_of(dot).open_mv) - charge;

	return left > 0 ? div64_u64(left + microamp - 1, microamp) : 0;
}

/* The test current of a deactivated channel is not given, and is taken to equal the pull-up. */
u64 tlcm_dot_dark_fall_ns(const struct dot *dot)
{
	return fall_ns(dot, 0, tlcm_pull_up_microamp(&dot->chip));
}

/* What a node sinks while @output's gate is low, and what pulls it up while that is high. */
static void node_currents(const struct dot *dot, unsigned int output, s64 *sink, s64 *pull_up)
{
	u32 left = tlcm_node(&dot->chip, output) & ~dot_channels(dot, DOT_CH_ON_MASK);
	unsigned int i;

	*sink = 0;
	*pull_up = 0;
	while (tlcm_take_output(&left, &i)) {
		if (dot_gate(dot, i) != dot_gate(dot, output))
			continue;
		*sink += tlcm_later(tlcm_dot_microamp(dot, i), 1);
		*pull_up += tlcm_pull_up_microamp(&dot->chip);
	}
}

/*
 * A pin that loses more in an on-time than it regains creeps down, pulse by pulse.
 * Returns when it has gone as far as it can.
 */
static u64 creep(struct dot *dot, unsigned int output, enum tlcm_led_fault load, s64 step,
		 u64 period)
{
	const struct tlcm_chip *chip = &dot->chip;
	s64 way = tlcm_charge(chip, load == TLCM_LED_OPEN ? chip->supply_mv : chip->led_mv);
	struct dot_creep *creep = &dot->creeps[output];

	if (!creep->going || creep->load != load)
		*creep = (struct dot_creep){ .load = load, .since = chip->now };
	creep->going = period && step > 0;
	if (!creep->going)
		return TLCM_NEVER;

	return creep->since + tlcm_earlier(div64_u64(way, step) + 1, TLCM_MS) * period;
}

/* For an active channel with a sound or an open LED. */
struct dot_view tlcm_dot_view_pin(struct dot *dot, unsigned int output, enum tlcm_led_fault load)
{
	const struct tlcm_chip *chip = &dot->chip;
	const struct tlcm_wave *wave = &chip->waves[dot_gate(dot, output)];
	bool early = tlcm_reads(chip, TLCM_5712_JUDGES_EARLY);
	u64 on = TLCM_SETTLED_NS, off = TLCM_SETTLED_NS, crept, needed;
	struct dot_view view = { .until = TLCM_NEVER };
	struct limits limits = limits_of(dot);
	s64 sink, pull_up, start = 0, charge;

	if (wave->period) {
		on = tlcm_earlier(on, wave->period - wave->high);
		off = tlcm_earlier(off, wave->high);
	}
	node_currents(dot, output, &sink, &pull_up);

	crept = creep(dot, output, load, sink * (s64)on - pull_up * (s64)off, wave->period);
	if (crept <= chip->now)
		start = tlcm_move_pin(chip, load, tlcm_charge(chip, chip->supply_mv), -pull_up,
				      off);
	else
		view.until = crept;

	if (on < DOT_MIN_ON_NS)
		return view;

	charge = tlcm_move_pin(chip, load, start, sink,
			       (early ? DOT_MIN_ON_NS : on) - limits.delay_ns);
	if (charge < tlcm_charge(chip, limits.short_mv))
		view.faults = BIT(TLCM_LED_SHORT);

	needed = fall_ns(dot, start, sink) + limits.delay_ns + limits.deglitch_ns;
	if (load != TLCM_LED_OPEN || needed > on)
		return view;

	/* Only the pull-up tells an open LED from a grounded pin. */
	charge = tlcm_move_pin(chip, load, start, sink, on);
	charge = tlcm_move_pin(chip, load, charge, -pull_up, early ? DOT_MIN_OFF_NS : off);
	if (charge > tlcm_charge(chip, chip->supply_mv - limits.ground_mv))
		view.faults |= BIT(TLCM_LED_GROUND);
	else
		view.faults |= BIT(TLCM_LED_OPEN);
	view.on_ns = needed;

	return view;
}
