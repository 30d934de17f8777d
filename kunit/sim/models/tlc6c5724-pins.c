// SPDX-License-Identifier: GPL-2.0-only
/* TLC6C5724 and TLC6C5716: the output pins, and what the comparators make of them. */
#include "tlc6c5724.h"

#define SLOW_RISE_NS	(40 * TLCM_US)
/* A pin that drifts for this many PWM cycles has stopped; more could overflow. */
#define MAX_DRIFT	65536

/* From a GCLK edge to the output: typical, or the most for its group. */
static u32 delay_ns(const struct gray *gray, unsigned int output)
{
	static const u32 most[] = { 260, 330, 370, 400 };

	return tlcm_reads(&gray->chip, TLCM_GRAY_SLOW_OUTPUTS) ? most[output / 3 % 4] : 160;
}

static u64 gclk_period(const struct gray *gray)
{
	return gray->chip.waves[TLCM_GCLK].period;
}

/* Whether an output sinks at @time in a cycle. Brings @next down to when that changes. */
static bool sinks_at(const struct gray *gray, unsigned int output, u64 time, bool first_cycle,
		     u64 *next)
{
	u64 length = gray_cycle(gray) * gclk_period(gray);
	u64 on = delay_ns(gray, output), off = on + gray->on_clocks[output] * gclk_period(gray);

	if (!gray->microamp[output] || time >= off)
		return false;

	/* The delay carries the end of a long on-time into the next cycle. */
	if (!first_cycle && time + length < off) {
		*next = tlcm_earlier(*next, off - length);
		return true;
	}

	*next = tlcm_earlier(*next, time < on ? on : off);
	return time >= on;
}

/* The charge on @output's node at GCLK @to of a cycle, given that at GCLK @from. */
static s64 follow(const struct gray *gray, unsigned int output, s64 charge, u32 from, u32 to,
		  bool first_cycle)
{
	const struct tlcm_chip *chip = &gray->chip;
	u64 time = (from - 1) * gclk_period(gray), end = (to - 1) * gclk_period(gray);
	enum tlcm_led_fault load = tlcm_load(chip, output);
	s64 pull_up = tlcm_pull_up_microamp(chip);

	while (time < end) {
		s64 microamp = 0;
		u64 next = end;
		unsigned int i;
		u32 left;

		for (left = tlcm_node(chip, output); tlcm_take_output(&left, &i);)
			microamp += sinks_at(gray, i, time, first_cycle, &next) ?
				    gray->microamp[i] : -pull_up;
		charge = tlcm_move_pin(chip, load, charge, microamp, next - time);
		time = next;
	}

	return charge;
}

/* Each whole cycle moves a pin by the same step, until it meets a limit that holds it. */
static s64 follow_cycles(const struct gray *gray, unsigned int output, s64 charge, u64 cycles)
{
	unsigned int done;

	for (done = 1; cycles; done++) {
		s64 before = charge;

		charge = follow(gray, output, charge, 1, gray_cycle(gray) + 1, false);
		cycles--;
		if (charge == before)
			break;

		if (done == 2 && cycles > 1) {
			charge += (charge - before) * (s64)tlcm_earlier(cycles - 1, MAX_DRIFT);
			charge = charge < 0 ? 0 : charge;
			cycles = 1;
		}
	}

	return charge;
}

/* The counter is about to take @clocks of a running GCLK. */
void tlcm_gray_clock_pins(struct gray *gray, u64 clocks)
{
	u32 cycle = gray_cycle(gray), from = gray->count ? gray->count : 1;
	u64 to = gray->count + clocks;
	unsigned int i;

	if (!gray->chip.picofarads || !gclk_period(gray))
		return;

	for (i = 0; i < GRAY_OUTPUTS; i++) {
		s64 *charge = &gray->chip.outputs[i].charge;

		*charge = follow(gray, i, *charge, from, tlcm_earlier(to, cycle + 1),
				 !gray->repeated);
		if (to <= cycle)
			continue;

		*charge = follow_cycles(gray, i, *charge,
					((to - 1) >> gray_counter_bits(gray)) - 1);
		*charge = follow(gray, i, *charge, 1, ((to - 1) & (cycle - 1)) + 1, false);
	}
}

/* For @ns the counter stands at @count, which is 0 if it holds every output off. */
void tlcm_gray_rest_pins(struct gray *gray, u32 count, u64 ns)
{
	struct tlcm_chip *chip = &gray->chip;
	s64 pull_up = tlcm_pull_up_microamp(chip);
	unsigned int output, i;

	if (!chip->picofarads || !ns)
		return;

	for (output = 0; output < GRAY_OUTPUTS; output++) {
		s64 *charge = &chip->outputs[output].charge, microamp = 0;
		u32 left;

		for (left = tlcm_node(chip, output); tlcm_take_output(&left, &i);)
			microamp += count && count <= gray->on_clocks[i] && gray->microamp[i] ?
				    gray->microamp[i] : -pull_up;
		*charge = tlcm_move_pin(chip, tlcm_load(chip, output), *charge, microamp, ns);
	}
}

/* Whether an output is pulling its pin down when GCLK number @clock rises. */
static bool is_sinking(const struct gray *gray, unsigned int output, u32 clock)
{
	u64 period = gclk_period(gray);

	if (period && tlcm_reads(&gray->chip, TLCM_GRAY_SLOW_OUTPUTS)) {
		u32 lag = div64_u64(delay_ns(gray, output) + period - 1, period);

		clock = clock > lag ? clock - lag : 1;
	}

	return gray->microamp[output] && clock <= gray->on_clocks[output];
}

/* Whether a contrary pull-up has yet to lift the pin of an open LED, after its on-time. */
static bool is_still_low(const struct gray *gray, unsigned int output, u32 clock)
{
	u32 on = gray->on_clocks[output];

	return tlcm_plays(&gray->chip, TLCM_GRAY_WEAK_PULL_UP) && gray->microamp[output] && on &&
	       clock > on && (clock - on) * gclk_period(gray) < SLOW_RISE_NS;
}

/* How far a pin is below SENSE, in millivolts. With no capacitance it moves at once. */
static u32 pin_drop(const struct gray *gray, unsigned int output, u32 clock, bool sinking)
{
	const struct tlcm_chip *chip = &gray->chip;
	enum tlcm_led_fault load = tlcm_load(chip, output);

	if (load == TLCM_LED_GROUND || (load == TLCM_LED_OPEN && is_still_low(gray, output, clock)))
		return chip->supply_mv;
	if (chip->picofarads && gclk_period(gray))
		return div64_u64(chip->outputs[output].charge, chip->picofarads);
	if (load == TLCM_LED_SHORT || !sinking)
		return 0;

	return load == TLCM_LED_OPEN ? chip->supply_mv : chip->led_mv;
}

/* What an output's two comparators say at the GCLK that the counter has just taken. */
void tlcm_gray_compare(const struct gray *gray, unsigned int output, bool *lod, bool *lsd)
{
	/* Typical; then the last that a rising pin, and a falling one, can cross. */
	static const u32 lod_mv[][2] = { { 300, 500 }, { 320, 520 }, { 275, 480 } };
	static const u32 lsd_mv[][2] = { { 300, 700 }, { 200, 600 }, { 400, 800 } };
	const struct tlcm_chip *chip = &gray->chip;
	unsigned int i, column;
	bool sinking = false;
	u32 left, drop;

	for (left = tlcm_node(chip, output); tlcm_take_output(&left, &i);)
		sinking |= is_sinking(gray, i, gray->count);

	drop = pin_drop(gray, output, gray->count, sinking);
	column = tlcm_reads(chip, TLCM_FAR_LIMITS) ? 1 + sinking : 0;
	*lod = drop + lod_mv[column][gray_control_bit(gray, GRAY_LOD_VOLTAGE)] > chip->supply_mv;
	*lsd = drop < lsd_mv[column][gray_control_bit(gray, GRAY_LSD_VOLTAGE)];
}
