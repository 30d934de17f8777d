// SPDX-License-Identifier: GPL-2.0-only
/* TLC6C5712: detectors, monitors and the status registers. */
#include "tlc6c5712.h"

#define SAGGING_MV		3500
#define REF_DEGLITCH_NS		(100 * TLCM_US)
#define PULL_UP_FLAG		0x10U
#define ANY_FLAGS		(DOT_ANY_PWM | DOT_ANY_SHORT | DOT_ANY_OPEN)

static void flag_channels(struct dot *dot, enum dot_register reg, u32 channels)
{
	dot->regs[reg] |= channels & 0x3f;
	dot->regs[reg + 1] |= channels >> 6;
}

static bool supply_is_weak(const struct dot *dot)
{
	/* By WLS_TH: typical, and the highest. */
	static const u32 least_mv[][2] = { { 4200, 2770 }, { 4300, 2850 } };
	const struct tlcm_chip *chip = &dot->chip;
	u32 mv = chip->supply_mv;

	if (tlcm_has_fault(chip, TLCM_SAGGING_SUPPLY))
		mv = tlcm_earlier(mv, SAGGING_MV);

	return !tlcm_high(chip, TLCM_VLED) || tlcm_has_fault(chip, TLCM_WEAK_SUPPLY) ||
	       mv < least_mv[tlcm_reads(chip, TLCM_FAR_LIMITS)][dot->regs[DOT_MISC] & DOT_WLS_TH];
}

static bool is_pulled_up(const struct dot *dot, unsigned int output)
{
	bool set = dot_channels(dot, DOT_DIS_PULL_UP) & BIT(output);

	return set == tlcm_plays(&dot->chip, TLCM_5712_PULL_UP_REVERSED);
}

static bool is_blind(const struct dot *dot, bool active)
{
	return tlcm_has_fault(&dot->chip, TLCM_BROKEN_DETECTOR) || dot_is_shut_down(dot) ||
	       (!active && dot->regs[DOT_MISC] & DOT_NO_OFF_DIAG);
}

/* The fault that a channel's comparators would report if its pin had no capacitance. */
static enum tlcm_led_fault visible_fault(const struct dot *dot, unsigned int output, bool active)
{
	const struct tlcm_chip *chip = &dot->chip;
	enum tlcm_led_fault load = tlcm_load(chip, output);

	if (is_blind(dot, active))
		return TLCM_LED_OK;

	if (supply_is_weak(dot)) {
		if (!tlcm_reads(chip, TLCM_5712_WEAK_SUPPLY_OPENS))
			return TLCM_LED_OK;
		if (load == TLCM_LED_OK)
			return TLCM_LED_OPEN;
	}

	/* So little current leaves too little voltage across the LED. */
	if (active && load == TLCM_LED_OK && dot->regs[DOT_CORR + output] < 4 &&
	    tlcm_plays(chip, TLCM_5712_LOW_CURRENT_SHORTS))
		return TLCM_LED_SHORT;

	if (!active && !is_pulled_up(dot, output)) {
		if (!tlcm_reads(chip, TLCM_5712_OPEN_AS_GROUND))
			return TLCM_LED_OK;
		if (load == TLCM_LED_OPEN)
			return TLCM_LED_GROUND;
	}

	return load;
}

static struct dot_view view_channel(struct dot *dot, unsigned int output, bool active)
{
	enum tlcm_led_fault fault = visible_fault(dot, output, active);

	if (dot->chip.picofarads && active && !is_blind(dot, active) && !supply_is_weak(dot) &&
	    (fault == TLCM_LED_OK || fault == TLCM_LED_OPEN))
		return tlcm_dot_view_pin(dot, output, fault);

	dot->creeps[output].going = false;
	return (struct dot_view){ .faults = BIT(fault) & ~BIT(TLCM_LED_OK), .until = TLCM_NEVER };
}

/* When a detector will have seen enough: an on-time and an off-time, if it has a gate. */
static u64 watch(struct dot *dot, struct dot_detector *detector, u32 on_ns)
{
	const struct tlcm_chip *chip = &dot->chip;
	const u32 needed[] = {
		tlcm_later(DOT_MIN_ON_NS * (tlcm_plays(chip, TLCM_5712_LONG_ON_TIME) ? 4 : 1),
			   on_ns),
		DOT_MIN_OFF_NS * (tlcm_plays(chip, TLCM_5712_LONG_OFF_TIME) ? 4 : 1),
	};
	u64 next = TLCM_NEVER;
	unsigned int level;

	if (detector->gate == TLCM_NUM_PINS)
		return detector->since + DOT_MIN_ON_NS + DOT_MIN_OFF_NS;

	for (level = 0; level < 2; level++) {
		u64 due = tlcm_when_held(&dot->chip, detector->gate, level, detector->since,
					 needed[level]);

		detector->seen[level] |= due <= dot->chip.now;
		if (!detector->seen[level])
			next = tlcm_earlier(next, due);
	}

	return detector->seen[0] && detector->seen[1] ? dot->chip.now : next;
}

static u64 update_channel(struct dot *dot, unsigned int output)
{
	const struct tlcm_chip *chip = &dot->chip;
	struct dot_detector *detector = &dot->detectors[output];
	bool active = !(dot_channels(dot, DOT_CH_ON_MASK) & BIT(output));
	bool gated = active || tlcm_plays(chip, TLCM_5712_DARK_NEEDS_EDGES);
	enum tlcm_pin gate = gated ? dot_gate(dot, output) : TLCM_NUM_PINS;
	struct dot_view view = view_channel(dot, output, active);
	bool ground = view.faults & BIT(TLCM_LED_GROUND);
	u64 due;

	if (view.faults != detector->faults || gate != detector->gate || active != detector->active)
		*detector = (struct dot_detector){
			.faults = view.faults, .active = active, .gate = gate, .since = chip->now
		};
	if (!view.faults)
		return view.until;

	due = watch(dot, detector, view.on_ns);
	if (due <= chip->now && !active && tlcm_load(chip, output) == TLCM_LED_OPEN)
		due = detector->since + DOT_MIN_ON_NS + DOT_MIN_OFF_NS + tlcm_dot_dark_fall_ns(dot);
	if (due > chip->now)
		return tlcm_earlier(due, view.until);

	if (view.faults & BIT(TLCM_LED_SHORT))
		flag_channels(dot, DOT_SHORT_FAULT, BIT(output));
	if (ground)
		flag_channels(dot, DOT_GROUND_FAULT, BIT(output));
	if (view.faults & BIT(TLCM_LED_OPEN) ||
	    (ground && tlcm_reads(chip, TLCM_5712_GROUND_ALSO_OPEN)))
		flag_channels(dot, DOT_OPEN_FAULT, BIT(output));

	return view.until;
}

/* The monitor takes 17 to 23 ms. Too soon harms a slow wave, and too late hides a dead one. */
static u32 monitor_ns(const struct tlcm_chip *chip, const struct tlcm_wave *wave)
{
	if (!wave->period && tlcm_reads(chip, TLCM_5712_LATE_MONITOR))
		return 23 * TLCM_MS;

	return (tlcm_reads(chip, TLCM_FAR_LIMITS) ? 17 : 20) * TLCM_MS;
}

static u64 update_monitor(struct dot *dot, unsigned int input)
{
	const struct tlcm_chip *chip = &dot->chip;
	const struct tlcm_wave *wave = &chip->waves[TLCM_PWM0 + input];
	u32 limit = monitor_ns(chip, wave);
	u64 last, next;

	if (dot->regs[DOT_PWM_FAULT] & BIT(input))
		return TLCM_NEVER;

	last = tlcm_last_edge(chip, TLCM_PWM0 + input, true, chip->now);
	if ((s64)(last - dot->monitors_since) < 0)
		last = dot->monitors_since;

	if (last + limit <= chip->now) {
		dot->regs[DOT_PWM_FAULT] |= BIT(input);
		return TLCM_NEVER;
	}

	next = tlcm_nth_rise(wave, chip->now, 1);
	if (last + limit < next)
		return last + limit;

	return wave->period > limit ? next + limit : TLCM_NEVER;
}

static u64 update_reference(struct dot *dot)
{
	const struct tlcm_chip *chip = &dot->chip;

	/* 1.229 V across the resistor gives 15 to 160 uA: sound on every chip. */
	if (!tlcm_has_fault(chip, TLCM_REF_OPEN) && !tlcm_has_fault(chip, TLCM_REF_SHORT) &&
	    chip->ohms > 7681 && chip->ohms < 81934) {
		dot->fail_safe_at = 0;
		return TLCM_NEVER;
	}

	if (!dot->fail_safe_at)
		dot->fail_safe_at = chip->now + tlcm_typical_ns(chip, REF_DEGLITCH_NS);
	if (!dot_is_fail_safe(dot))
		return dot->fail_safe_at;

	dot->regs[DOT_STATUS0] |= DOT_REF;
	return TLCM_NEVER;
}

static u64 update_adjacent_test(struct dot *dot)
{
	if (!(dot->regs[DOT_MISC] & DOT_ADJ_START) ||
	    tlcm_has_fault(&dot->chip, TLCM_BROKEN_ADJACENT))
		return TLCM_NEVER;

	dot->adjacent_unsupplied |= supply_is_weak(dot);
	if (dot->adjacent_end > dot->chip.now)
		return dot->adjacent_end;

	/* With no LED supply every pin is low, as if its neighbour had pulled it down. */
	flag_channels(dot, DOT_ADJACENT,
		      dot->adjacent_unsupplied ? 0xfff : tlcm_bridged_outputs(&dot->chip));
	dot->regs[DOT_MISC] &= ~DOT_ADJ_START;
	return TLCM_NEVER;
}

static bool any_unmasked(const struct dot *dot, enum dot_register faults, enum dot_register mask)
{
	return dot_channels(dot, faults) & ~dot_channels(dot, mask);
}

static void update_status0(struct dot *dot)
{
	u8 *status = &dot->regs[DOT_STATUS0];

	if (!tlcm_reads(&dot->chip, TLCM_5712_ANY_FLAGS_LATCH))
		*status &= ~ANY_FLAGS;

	if (any_unmasked(dot, DOT_OPEN_FAULT, DOT_OPEN_MASK))
		*status |= DOT_ANY_OPEN;
	if (any_unmasked(dot, DOT_SHORT_FAULT, DOT_SHORT_MASK) ||
	    any_unmasked(dot, DOT_GROUND_FAULT, DOT_GROUND_MASK))
		*status |= DOT_ANY_SHORT;
	if (dot->regs[DOT_PWM_FAULT] & ~dot->regs[DOT_PWM_FAULT_MASK])
		*status |= DOT_ANY_PWM;
	if (supply_is_weak(dot) && !(dot->regs[DOT_ERROR_MASK] & DOT_WLS))
		*status |= DOT_WLS;
	if (tlcm_is_warm(&dot->chip))
		*status |= DOT_PRE_TSD;
	if (tlcm_has_fault(&dot->chip, TLCM_THERMAL_SHUTDOWN))
		*status |= DOT_TSD;
}

/* Returns when a flag is next due. */
u64 tlcm_dot_update_status(struct dot *dot)
{
	u64 next = tlcm_earlier(update_reference(dot), update_adjacent_test(dot));
	unsigned int i;

	for (i = 0; i < DOT_OUTPUTS; i++)
		next = tlcm_earlier(next, update_channel(dot, i));
	for (i = 0; i < DOT_PWMS; i++)
		next = tlcm_earlier(next, update_monitor(dot, i));
	update_status0(dot);

	return next;
}

void tlcm_dot_reset_status(struct dot *dot)
{
	memset(&dot->regs[DOT_SHORT_FAULT], 0, DOT_PWM_FAULT_MASK - DOT_SHORT_FAULT);
	memset(&dot->regs[DOT_ADJACENT], 0, 2);
	memset(dot->detectors, 0, sizeof(dot->detectors));
	dot->regs[DOT_PWM_FAULT] = 0;
	dot->regs[DOT_STATUS0] &= DOT_POR;

	dot->err_forced = false;
	if (!tlcm_reads(&dot->chip, TLCM_5712_FORCE_ERR_SURVIVES))
		dot->regs[DOT_MISC] &= ~DOT_FORCE_ERR;
	if (tlcm_reads(&dot->chip, TLCM_5712_MONITOR_RESTARTS))
		dot->monitors_since = dot->chip.now;
}

u8 tlcm_dot_read(const struct dot *dot, unsigned int reg)
{
	u8 hidden = DOT_WLS;

	switch (reg) {
	case DOT_STATUS0:
		if (tlcm_reads(&dot->chip, TLCM_5712_MASK_HIDES_THERMAL))
			hidden |= DOT_TSD | DOT_PRE_TSD;
		return dot->regs[reg] & ~(dot->regs[DOT_ERROR_MASK] & hidden);
	case DOT_STATUS1:
		return dot->regs[reg] | (dot_channels(dot, DOT_DIS_PULL_UP) ? PULL_UP_FLAG : 0);
	case DOT_ADJACENT:
	case DOT_ADJACENT + 1:
		return dot->regs[reg ^ tlcm_reads(&dot->chip, TLCM_5712_A8_HIGH_CHANNELS)];
	default:
		return dot->regs[reg];
	}
}

bool tlcm_dot_err(struct tlcm_chip *chip)
{
	const struct dot *dot = to_dot(chip);

	return dot->regs[DOT_STATUS0] & ~dot->regs[DOT_ERROR_MASK] ||
	       dot->regs[DOT_MISC] & DOT_FORCE_ERR || dot->err_forced;
}
