// SPDX-License-Identifier: GPL-2.0-only
/* TLC5947: twenty-four current sinks with 12-bit PWM from an oscillator of their own. */
#include "family.h"

#define OUTPUTS		24
#define LEVEL_BITS	12
#define COUNTS		4096
/* The oscillator at its slowest, 2.4 MHz, which makes the longest darkness. */
#define COUNTS_NS(n)	(((n) * 1250ULL + 2) / 3)
#define CYCLE_NS	COUNTS_NS(COUNTS)
/* The first cycle starts at the fifth clock after BLANK falls. */
#define START_NS	COUNTS_NS(5)
#define MOST_MICROAMP	30000

struct pwm_sinks {
	struct tlcm_chip chip;
	u16 levels[OUTPUTS];
	u64 first_cycle;	/* when the counter started */
	u64 dark_until;
	bool hot;
	bool overloaded;
};

static struct pwm_sinks *to_sinks(struct tlcm_chip *chip)
{
	return (struct pwm_sinks *)chip;
}

/* The counter runs on, and the outputs wait for it to come round. */
static void darken_for_this_cycle(struct pwm_sinks *sinks)
{
	const struct tlcm_wave cycles = { CYCLE_NS, 1, sinks->first_cycle };

	sinks->dark_until = tlcm_nth_rise(&cycles, sinks->chip.now, 1);
}

static u64 sinks_update(struct tlcm_chip *chip)
{
	struct pwm_sinks *sinks = to_sinks(chip);
	bool hot = tlcm_has_fault(chip, TLCM_THERMAL_SHUTDOWN), waiting, lit = false;
	/* 41 times the current that 1.2 V drives through the resistor */
	u32 microamp = 41 * 1200000 / chip->ohms;
	unsigned int i;

	if (sinks->hot && !hot)
		darken_for_this_cycle(sinks);
	sinks->hot = hot;

	waiting = chip->now < sinks->dark_until;
	if (hot || waiting || tlcm_high(chip, TLCM_BLANK) || tlcm_has_fault(chip, TLCM_REF_OPEN))
		microamp = 0;

	for (i = 0; i < OUTPUTS; i++) {
		tlcm_drive(chip, i, microamp, sinks->levels[i] * TLCM_FULL_DUTY / COUNTS);
		lit |= sinks->levels[i];
	}

	/* The data sheet itself tests at 1.6 kilohms, which is 2.5% more. */
	lit &= microamp > MOST_MICROAMP + MOST_MICROAMP / 40;
	if (lit && !sinks->overloaded)
		tlcm_protocol_violation(chip, "lit above 30 mA");
	sinks->overloaded = lit;

	return waiting ? sinks->dark_until : TLCM_NEVER;
}

static void latch_levels(struct pwm_sinks *sinks)
{
	unsigned int i;

	for (i = 0; i < OUTPUTS; i++)
		sinks->levels[i] = tlcm_get_bits(sinks->chip.shift, i * LEVEL_BITS, LEVEL_BITS);
}

static void sinks_edge(struct tlcm_chip *chip, enum tlcm_pin pin, bool level)
{
	struct pwm_sinks *sinks = to_sinks(chip);

	if (pin == TLCM_LATCH && level) {
		tlcm_end_frame(chip);
		latch_levels(sinks);
		darken_for_this_cycle(sinks);
	} else if (pin == TLCM_BLANK && !level) {
		tlcm_check_gap(chip, chip->rose[TLCM_BLANK], chip->fell[TLCM_BLANK], 30,
			       "BLANK high time");
		tlcm_check_gap(chip, chip->rose[TLCM_LATCH], chip->fell[TLCM_BLANK], 30,
			       "BLANK fell too soon after XLAT rose");
		sinks->first_cycle = chip->now + START_NS;
		sinks->dark_until = sinks->first_cycle;
	}
}

/* There is no reset. The noise is the same each time, and leaves no output dark. */
static void sinks_reset(struct tlcm_chip *chip)
{
	struct pwm_sinks *sinks = to_sinks(chip);
	u32 noise = 0x5947;
	unsigned int i;

	for (i = 0; i < OUTPUTS; i++) {
		noise = noise * 1664525 + 1013904223;
		tlcm_put_bits(chip->shift, i * LEVEL_BITS, LEVEL_BITS, noise >> 20 | 1);
	}
	latch_levels(sinks);
	tlcm_present_msb(chip, chip->now);
	sinks->first_cycle = chip->now;
}

static const struct tlcm_field sinks_fields[] = {
	{ "gs", OUTPUTS, 0, 0, 0 },
	{ }
};

static int sinks_peek(struct tlcm_chip *chip, const struct tlcm_field *field, unsigned int index)
{
	return to_sinks(chip)->levels[index];
}

static const struct tlcm_ops sinks_ops = {
	.timing = {
		.sck_period = 34, .sck_pulse = 12, .sdi_setup = 5, .sdi_hold = 3,
		.latch_high = 30, .sck_to_latch_rise = 10, .latch_to_sck = 100,
		.sck_to_sdo = 25, .sdo_on_falling_edge = true, .latches_with_sck_high = true,
	},
	.joins = true,
	.fields = sinks_fields,
	.reset = sinks_reset,
	.update = sinks_update,
	.edge = sinks_edge,
	.peek = sinks_peek,
};

const struct tlcm_type tlcm_tlc5947 = {
	.name = "tlc5947",
	.size = sizeof(struct pwm_sinks),
	.num_outputs = OUTPUTS,
	.output_names = tlcm_out_names,
	.shift_bits = OUTPUTS * LEVEL_BITS,
	.pins = TLCM_COMMON_PINS | BIT(TLCM_BLANK),
	.faults = BIT(TLCM_THERMAL_SHUTDOWN) | BIT(TLCM_REF_OPEN),
	.blank_dark_level = true,
	.default_ohms = 3280,
	.ops = &sinks_ops,
};
