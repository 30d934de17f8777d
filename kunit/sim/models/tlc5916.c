// SPDX-License-Identifier: GPL-2.0-only
/*
 * TLC5916 and TLC5917: eight current sinks, with gain and error reads in Special
 * mode. The TLC5926 and TLC5927 have sixteen. So has the TLC5925, with no Special
 * mode; its current is not known, and is taken to be the others' at power-up.
 */
#include "family.h"

#define OE		TLCM_BLANK
#define DETECT_NS	(2 * TLCM_US)
#define SLOW_DETECT_NS	(100 * TLCM_MS)

struct sinks {
	struct tlcm_chip chip;
	u16 on;
	u8 code;		/* the configuration latch, as it was shifted in */
	bool special;
	bool overheated;	/* since the last switch to Normal mode */
	bool overloaded;
	bool oe_too_fast;	/* the wave on OE has been counted as a violation */
	bool oe_pulsing;	/* OE was set low, and no clock or wave has come since */

	u8 oe_samples;		/* at the latest clocks, the newest in bit 0 */
	u8 switch_clocks;	/* still to come in a mode switch: 2, 1 or 0 */
	bool pulse_used;	/* this LE pulse latched, or chose a mode */

	bool reading;		/* the error code has been loaded since OE fell */
	bool read_too_soon;
	bool was_read;		/* since power-up */
	u8 deaf_clocks;		/* still to come, at which it takes ones for its neighbour's bits */
};

static struct sinks *to_sinks(struct tlcm_chip *chip)
{
	return (struct sinks *)chip;
}

static u16 shifted_word(const struct tlcm_chip *chip)
{
	return tlcm_get_bits(chip->shift, 0, chip->type->shift_bits);
}

static bool sees_shorts(const struct tlcm_chip *chip)
{
	return chip->type == &tlcm_tlc5917 || chip->type == &tlcm_tlc5927;
}

/* CM << 7 | HC << 6 | D: the latch has CM in bit 0, and D's top bit in bit 2. */
static u32 gain_of(const struct sinks *sinks)
{
	unsigned int bit;
	u32 gain = 0;

	for (bit = 0; bit < 8; bit++)
		gain = gain << 1 | (sinks->code >> bit & 1);

	return gain;
}

static u32 target_microamp(const struct sinks *sinks)
{
	u32 gain = gain_of(sinks);
	u64 vg_256ths = (gain & 0x40 ? 2 : 1) * (64 + (gain & 0x3f));

	if (tlcm_has_fault(&sinks->chip, TLCM_REF_OPEN))
		return 0;

	return div64_u64(1260000 * vg_256ths * (gain & 0x80 ? 15 : 5), 256ULL * sinks->chip.ohms);
}

static u32 least_microamp(const struct sinks *sinks)
{
	if (sinks->code & 1)
		return 10000;

	return sinks->chip.type->num_outputs == 8 ? 3000 : 5000;
}

static u32 most_microamp(const struct sinks *sinks)
{
	return sinks->code & 1 ? 120000 : 40000;
}

static u32 least_oe_ns(const struct sinks *sinks)
{
	if (sinks->chip.type == &tlcm_tlc5926 || sinks->chip.type == &tlcm_tlc5927)
		return 1000;

	return target_microamp(sinks) > 60000 ? 700 : 500;
}

static void check_oe_wave(struct sinks *sinks)
{
	const struct tlcm_wave *wave = &sinks->chip.waves[OE];
	bool too_fast = wave->period && wave->period - wave->high < least_oe_ns(sinks);

	if (too_fast && !sinks->oe_too_fast)
		tlcm_timing_violation(&sinks->chip, "OE low time");
	sinks->oe_too_fast = too_fast;
}

static u64 sinks_update(struct tlcm_chip *chip)
{
	struct sinks *sinks = to_sinks(chip);
	bool hot = tlcm_has_fault(chip, TLCM_THERMAL_SHUTDOWN), overloaded;
	u32 microamp, duty = tlcm_low_ppm(chip, OE);
	unsigned int i;

	/* Both latches are transparent, but not between a mode switch's third and fifth clocks. */
	if (tlcm_high(chip, TLCM_LATCH) && !sinks->switch_clocks) {
		if (!sinks->pulse_used)
			tlcm_end_frame(chip);
		sinks->pulse_used = true;
		if (sinks->special)
			sinks->code = chip->shift[0] & 0xff;
		else
			sinks->on = shifted_word(chip);
		if (sinks->special && shifted_word(chip) > 0xff)
			tlcm_protocol_violation(chip, "a configuration word's first byte is not 0");
	}

	sinks->overheated |= hot;
	microamp = hot ? 0 : target_microamp(sinks);

	overloaded = sinks->on && duty && microamp > most_microamp(sinks);
	if (overloaded && !sinks->overloaded)
		tlcm_protocol_violation(chip, "lit above the current multiplier's range");
	sinks->overloaded = overloaded;

	/* A higher gain can make a running wave too fast. */
	if (sinks->on)
		check_oe_wave(sinks);

	/* OE enables the outputs in either mode. */
	for (i = 0; i < chip->type->num_outputs; i++)
		tlcm_drive(chip, i, sinks->on & BIT(i) ? microamp : 0, duty);

	return TLCM_NEVER;
}

/* 1 for each output that is on and sound. */
static u16 error_code(const struct sinks *sinks)
{
	const struct tlcm_chip *chip = &sinks->chip;
	unsigned int i;
	u16 good = 0;

	if (sinks->overheated || !tlcm_high(chip, TLCM_VLED) || !target_microamp(sinks) ||
	    (!sinks->was_read && tlcm_reads(chip, TLCM_5916_FIRST_READ_ZERO)))
		return 0;

	for (i = 0; i < chip->type->num_outputs; i++) {
		enum tlcm_led_fault load = tlcm_load(chip, i);

		if (load == TLCM_LED_OK || tlcm_has_fault(chip, TLCM_BROKEN_DETECTOR) ||
		    (load == TLCM_LED_SHORT && !sees_shorts(chip)))
			good |= BIT(i);
	}

	return good & sinks->on;
}

static void load_error_code(struct sinks *sinks, u64 now)
{
	struct tlcm_chip *chip = &sinks->chip;
	s64 needed = tlcm_plays(chip, TLCM_5916_SLOW_DETECTION) ? SLOW_DETECT_NS : DETECT_NS;
	u64 fell = tlcm_last_edge(chip, OE, false, now);

	sinks->reading = true;
	sinks->read_too_soon = (s64)(now - fell) < needed;
	chip->shift[0] = sinks->read_too_soon ? 0 : error_code(sinks);

	if (tlcm_plays(chip, TLCM_5916_ERRORS_DO_NOT_CHAIN) && chip->sdi != &chip->own_sdi)
		sinks->deaf_clocks = chip->type->shift_bits;
}

static void end_error_read(struct sinks *sinks)
{
	if (!sinks->reading)
		return;

	if (sinks->read_too_soon)
		tlcm_timing_violation(&sinks->chip, "error code loaded within 2 us of OE falling");
	sinks->reading = false;
	sinks->was_read = true;
}

static void follow_mode_switch(struct sinks *sinks)
{
	if (sinks->switch_clocks == 2) {
		sinks->special = tlcm_high(&sinks->chip, TLCM_LATCH);
		sinks->pulse_used = true;
		if (!sinks->special)
			sinks->overheated = tlcm_has_fault(&sinks->chip, TLCM_THERMAL_SHUTDOWN);
	}

	if (sinks->switch_clocks)
		sinks->switch_clocks--;
	if ((sinks->oe_samples & 7) == 5)
		sinks->switch_clocks = 2;
}

static void sinks_clock(struct tlcm_chip *chip, u64 now)
{
	struct sinks *sinks = to_sinks(chip);
	bool oe = tlcm_get_pin(chip, OE, now);

	/* A pulse with a clock in it is a mode switch or an error read, with their own rules. */
	sinks->oe_pulsing = false;

	if (sinks->deaf_clocks) {
		sinks->deaf_clocks--;
		chip->shift[0] |= 1;
	}

	sinks->oe_samples = sinks->oe_samples << 1 | oe;
	if (chip->type != &tlcm_tlc5925)
		follow_mode_switch(sinks);

	if (oe)
		end_error_read(sinks);
	else if (sinks->special && !(sinks->oe_samples & 7))
		load_error_code(sinks, now);

	if (tlcm_high(chip, TLCM_LATCH)) {
		tlcm_sync(chip, now);
		tlcm_update(chip);
	}
}

static bool sinks_can_skip_clocks(struct tlcm_chip *chip, u64 from, u64 until)
{
	const struct sinks *sinks = to_sinks(chip);
	u8 samples = sinks->oe_samples & 7;

	return !tlcm_high(chip, TLCM_LATCH) && !sinks->switch_clocks && !sinks->deaf_clocks &&
	       (samples == 7 || (!samples && !sinks->special)) &&
	       tlcm_next_edge(chip, OE, from) > until;
}

static void sinks_edge(struct tlcm_chip *chip, enum tlcm_pin pin, bool level)
{
	struct sinks *sinks = to_sinks(chip);

	if (pin == OE) {
		if (level && sinks->oe_pulsing)
			tlcm_check_gap(chip, chip->fell[OE], chip->rose[OE], least_oe_ns(sinks),
				       "OE low time");
		sinks->oe_pulsing = !level && !chip->waves[OE].period;
	}

	if (pin == OE && level)
		end_error_read(sinks);
	else if (pin == TLCM_LATCH && level)
		sinks->pulse_used = false;
	else if (pin == TLCM_LATCH && !sinks->pulse_used)
		tlcm_protocol_violation(chip, "LE pulse lost in a mode switch");
}

static void sinks_wave(struct tlcm_chip *chip, const struct tlcm_wave *wave)
{
	struct sinks *sinks = to_sinks(chip);

	sinks->oe_pulsing = false;
	sinks->oe_too_fast = false;
	check_oe_wave(sinks);
}

static void sinks_reset(struct tlcm_chip *chip)
{
	struct sinks *sinks = to_sinks(chip);

	sinks->code = 0xff;
	sinks->oe_samples = tlcm_get_pin(chip, OE, chip->now) ? 0xff : 0;
	sinks->pulse_used = true;
}

enum { ON, SPECIAL, GAIN, IN_RANGE };

static const struct tlcm_field fields_of_8[] = {
	{ "on", 8, ON, 0, 0 },
	{ "special_mode", 1, SPECIAL, 0, 0 },
	{ "gain", 1, GAIN, 0, 0 },
	{ "gain_in_range", 1, IN_RANGE, 0, 0 },
	{ }
};

static const struct tlcm_field fields_of_16[] = {
	{ "on", 16, ON, 0, 0 },
	{ "special_mode", 1, SPECIAL, 0, 0 },
	{ "gain", 1, GAIN, 0, 0 },
	{ "gain_in_range", 1, IN_RANGE, 0, 0 },
	{ }
};

static const struct tlcm_field fields_of_5925[] = {
	{ "on", 16, ON, 0, 0 },
	{ }
};

static int sinks_peek(struct tlcm_chip *chip, const struct tlcm_field *field, unsigned int index)
{
	const struct sinks *sinks = to_sinks(chip);
	u32 microamp = target_microamp(sinks);

	switch (field->source) {
	case ON:
		return sinks->on >> index & 1;
	case SPECIAL:
		return sinks->special;
	case GAIN:
		return gain_of(sinks);
	default:
		return microamp >= least_microamp(sinks) && microamp <= most_microamp(sinks);
	}
}

/* At 3 V, but for the hold time, which is longest in the table for 5.5 V. */
#define TIMING_OF_8 {								\
	.sck_period = 40, .sck_pulse = 20, .sdi_setup = 3, .sdi_hold = 10,	\
	.latch_high = 20, .sck_to_latch_rise = 15, .sck_to_latch_fall = 15,	\
	.latch_to_sck = 15, .sck_to_sdo = 30,					\
}

/* At 3 V. The two pulses leave less than the 30 MHz that the data sheet allows. */
#define TIMING_OF_16 {								\
	.sck_period = 34, .sck_pulse = 20, .sdi_setup = 7, .sdi_hold = 5,	\
	.latch_high = 20, .sck_to_latch_rise = 18, .sck_to_latch_fall = 18,	\
	.latch_to_sck = 18, .sck_to_sdo = 45,					\
}

#define SINKS_OPS(_timing, _fields) {						\
	.timing = _timing,							\
	.joins = true,								\
	.wave_pins = BIT(OE),							\
	.fields = (_fields),							\
	.reset = sinks_reset,							\
	.update = sinks_update,							\
	.edge = sinks_edge,							\
	.wave = sinks_wave,							\
	.clock = sinks_clock,							\
	.can_skip_clocks = sinks_can_skip_clocks,				\
	.peek = sinks_peek,							\
}

static const struct tlcm_ops ops_of_8 = SINKS_OPS(TIMING_OF_8, fields_of_8);
static const struct tlcm_ops ops_of_16 = SINKS_OPS(TIMING_OF_16, fields_of_16);
/* The TLC5925's timing is not known. */
static const struct tlcm_ops ops_of_5925 = SINKS_OPS(TIMING_OF_8, fields_of_5925);

#define SINKS(_name, _outputs, _bits, _ops)					\
	.name = (_name),							\
	.size = sizeof(struct sinks),						\
	.num_outputs = (_outputs),						\
	.output_names = tlcm_out_names,						\
	.shift_bits = (_bits),							\
	.pins = TLCM_COMMON_PINS | BIT(OE),					\
	.blank_dark_level = true,						\
	.default_ohms = 720,							\
	.ops = &(_ops)

#define DIAGNOSED								\
	.faults = BIT(TLCM_THERMAL_SHUTDOWN) | BIT(TLCM_REF_OPEN) |		\
		  BIT(TLCM_BROKEN_DETECTOR),					\
	.readings = BIT(TLCM_5916_FIRST_READ_ZERO),				\
	.contraries = BIT(TLCM_5916_EXTRA_CLOCK) |				\
		      BIT(TLCM_5916_ERRORS_DO_NOT_CHAIN) |			\
		      BIT(TLCM_5916_SLOW_DETECTION) |				\
		      BIT(TLCM_5916_DIP_SPARES_SHIFT)

const struct tlcm_type tlcm_tlc5916 = { SINKS("tlc5916", 8, 8, ops_of_8), DIAGNOSED };
const struct tlcm_type tlcm_tlc5917 = { SINKS("tlc5917", 8, 8, ops_of_8), DIAGNOSED };
const struct tlcm_type tlcm_tlc5925 = { SINKS("tlc5925", 16, 16, ops_of_5925) };
const struct tlcm_type tlcm_tlc5926 = { SINKS("tlc5926", 16, 16, ops_of_16), DIAGNOSED };
const struct tlcm_type tlcm_tlc5927 = { SINKS("tlc5927", 16, 16, ops_of_16), DIAGNOSED };
