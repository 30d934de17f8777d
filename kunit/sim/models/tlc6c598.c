// SPDX-License-Identifier: GPL-2.0-only
/* TLC6C598 and TPIC6C596: eight open drains behind a shift register and a storage register. */
#include "family.h"

#define OUTPUTS		8
/* Neither data sheet promises a reset at power-up: both suggest a pulse on CLR. */
#define POWER_UP_NOISE	0xb5

struct switches {
	struct tlcm_chip chip;
	u8 on;
};

static struct switches *to_switches(struct tlcm_chip *chip)
{
	return (struct switches *)chip;
}

static u64 switches_update(struct tlcm_chip *chip)
{
	struct switches *switches = to_switches(chip);
	/* As on the TLC6C5816: a 12 V supply and 2 V across the LED. */
	u32 microamp = tlcm_has_fault(chip, TLCM_THERMAL_SHUTDOWN) ? 0 : 10000000 / chip->ohms;
	unsigned int i;

	if (!tlcm_high(chip, TLCM_CLR)) {
		switches->on = 0;
		chip->shift[0] = 0;
		tlcm_present_msb(chip, chip->now);
	}

	for (i = 0; i < OUTPUTS; i++)
		tlcm_drive(chip, i, switches->on & BIT(i) ? microamp : 0,
			   tlcm_low_ppm(chip, TLCM_BLANK));

	return TLCM_NEVER;
}

static void switches_edge(struct tlcm_chip *chip, enum tlcm_pin pin, bool level)
{
	if (pin == TLCM_CLR && level)
		tlcm_check_gap(chip, chip->fell[TLCM_CLR], chip->rose[TLCM_CLR], 40,
			       "CLR low time");

	if (pin == TLCM_LATCH && level) {
		tlcm_end_frame(chip);
		to_switches(chip)->on = chip->shift[0] & 0xff;
	}
}

/* CLR holds the shift register empty too. */
static void switches_clock(struct tlcm_chip *chip, u64 now)
{
	if (!tlcm_high(chip, TLCM_CLR))
		chip->shift[0] = 0;
}

static bool switches_can_skip_clocks(struct tlcm_chip *chip, u64 from, u64 until)
{
	return tlcm_high(chip, TLCM_CLR);
}

static void switches_reset(struct tlcm_chip *chip)
{
	to_switches(chip)->on = POWER_UP_NOISE;
	chip->shift[0] = POWER_UP_NOISE;
	tlcm_present_msb(chip, chip->now);
}

static const struct tlcm_field switches_fields[] = {
	{ "drain", OUTPUTS, 0, 0, 0 },
	{ }
};

static int switches_peek(struct tlcm_chip *chip, const struct tlcm_field *field,
			 unsigned int index)
{
	return to_switches(chip)->on >> index & 1;
}

/* No time is given for RCK, so it has the least pulse of the other inputs. */
#define SWITCHES_TIMING(_pulse, _ser_out) {					\
	.sck_period = 100, .sck_pulse = (_pulse), .sdi_setup = 15,		\
	.sdi_hold = 15, .latch_high = 40, .latch_low = 40,			\
	.sck_to_latch_rise = 40, .sck_to_sdo = (_ser_out),			\
	.sdo_on_falling_edge = true, .latches_with_sck_high = true,		\
}

#define SWITCHES_OPS(_timing, _far_timing) {					\
	.timing = _timing,							\
	.far_timing = &(_far_timing),						\
	.wave_pins = BIT(TLCM_BLANK),						\
	.fields = switches_fields,						\
	.reset = switches_reset,						\
	.update = switches_update,						\
	.edge = switches_edge,							\
	.clock = switches_clock,						\
	.can_skip_clocks = switches_can_skip_clocks,				\
	.peek = switches_peek,							\
}

/* SER OUT's delay is a typical figure. */
static const struct tlcm_timing far_598 = SWITCHES_TIMING(30, TLCM_WITH_MARGIN(50));
static const struct tlcm_timing far_596 = SWITCHES_TIMING(40, TLCM_WITH_MARGIN(15));
static const struct tlcm_ops ops_of_598 = SWITCHES_OPS(SWITCHES_TIMING(30, 50), far_598);
static const struct tlcm_ops ops_of_596 = SWITCHES_OPS(SWITCHES_TIMING(40, 15), far_596);

#define SWITCHES(_name, _ops)							\
	.name = (_name),							\
	.size = sizeof(struct switches),					\
	.num_outputs = OUTPUTS,							\
	.output_names = tlcm_drain_names,					\
	.shift_bits = OUTPUTS,							\
	.pins = TLCM_COMMON_PINS | BIT(TLCM_BLANK) | BIT(TLCM_CLR),		\
	.readings = BIT(TLCM_FAR_LIMITS),					\
	.blank_dark_level = true,						\
	.default_ohms = 1000,							\
	.ops = &(_ops)

const struct tlcm_type tlcm_tlc6c598 = {
	SWITCHES("tlc6c598", ops_of_598),
	.faults = BIT(TLCM_THERMAL_SHUTDOWN),
};

const struct tlcm_type tlcm_tpic6c596 = { SWITCHES("tpic6c596", ops_of_596) };
