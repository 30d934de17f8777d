// SPDX-License-Identifier: GPL-2.0-only
/* The TLC5947 against its data sheet. */
#include "selftest.h"

/* 4096 counts at 2.4 MHz */
#define CYCLE	1706667

/* OUT23 goes first. The outputs between these two are dark. */
static void shift_levels(u32 out23, u32 out0)
{
	unsigned int i;

	shift(out23, 12);
	for (i = 0; i < 22; i++)
		shift(0, 12);
	shift(out0, 12);
}

static void show(u32 out23, u32 out0)
{
	shift_levels(out23, out0);
	pulse(TLCM_LATCH);
	now += CYCLE;
}

static void duty_follows_the_table(void)
{
	static const u32 rows[][2] = {
		{ 0x000, 0 }, { 0x001, 200 }, { 0x003, 700 }, { 0x7ff, 499800 },
		{ 0x800, 500000 }, { 0xffd, 999300 }, { 0xfff, 999800 },
	};
	unsigned int i;

	power_up(&tlcm_tlc5947, 0);
	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		show(rows[i][0], 0x400);
		EXPECT_NEAR(duty(23), rows[i][1], 50);
		EXPECT(duty(22), 0);
		EXPECT(duty(0), 250000);
	}
}

static void the_resistor_sets_the_current(void)
{
	static const u32 rows[][2] = {
		{ 24600, 2000 }, { 9840, 5000 }, { 2460, 20000 }, { 1640, 30000 }, { 1600, 30750 },
	};
	unsigned int i;

	power_up(&tlcm_tlc5947, 0);
	show(0, 1);
	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		tlcm_set_resistor(chip, rows[i][0], now);
		EXPECT(microamp(0), rows[i][1]);
	}
	EXPECT(violations(), 0);
	tlcm_set_resistor(chip, 1500, now);
	EXPECT(violations(), 1);
}

static void only_blank_hides_the_levels_of_power_up(void)
{
	unsigned int i;

	power_up(&tlcm_tlc5947, 0);
	show(0, 0);
	tlcm_brown_out(chip, now);
	for (i = 0; i < 24; i++)
		EXPECT(microamp(i), 15000);
	EXPECT(duty(0) == duty(1), false);

	pin(TLCM_BLANK, true);
	pin(TLCM_VCC, false);
	tlcm_mark(chip, now);
	pin(TLCM_VCC, true);
	EXPECT(tlcm_get_history(chip, 0, now + CYCLE).times_lit, 0);
}

static void a_latch_darkens_the_rest_of_the_cycle(void)
{
	struct tlcm_history history;

	power_up(&tlcm_tlc5947, 0);
	show(0, 0xfff);
	shift_levels(0, 0xfff);

	now = 3 * CYCLE + 100 * US;
	tlcm_mark(chip, now);
	pulse(TLCM_LATCH);
	history = tlcm_get_history(chip, 0, now + 2 * CYCLE);
	EXPECT(history.times_dark, 1);
	EXPECT(history.times_lit, 1);
	EXPECT(history.dark_ns, CYCLE - 100 * US);
}

static void the_cycle_starts_five_clocks_after_blank(void)
{
	power_up(&tlcm_tlc5947, 0);
	pin(TLCM_BLANK, true);
	shift_levels(0, 1);
	pulse(TLCM_LATCH);

	tlcm_set_pin(chip, TLCM_BLANK, false, now);
	now += 2000;
	EXPECT(microamp(0), 0);
	now += 100;
	EXPECT(microamp(0), 15000);
}

static void a_latch_leaves_the_shift_register(void)
{
	power_up(&tlcm_tlc5947, 0);
	show(0xabc, 0);
	EXPECT(shift(0, 12), 0xabc);
}

static void a_cooled_chip_lights_at_the_next_cycle(void)
{
	power_up(&tlcm_tlc5947, 0);
	show(0, 1);
	break_chip(TLCM_THERMAL_SHUTDOWN, true);
	now += 5 * CYCLE;
	EXPECT(microamp(0), 0);
	break_chip(TLCM_THERMAL_SHUTDOWN, false);
	EXPECT(microamp(0), 0);
	now += CYCLE;
	EXPECT(microamp(0), 15000);
}

static void a_clock_and_blank_must_wait_for_xlat(void)
{
	power_up(&tlcm_tlc5947, 0);
	pin(TLCM_BLANK, true);
	shift_levels(0, 0);
	tlcm_set_pin(chip, TLCM_LATCH, true, now);
	tlcm_set_pin(chip, TLCM_BLANK, false, now + 29);
	EXPECT(violations(), 1);
	tlcm_set_pin(chip, TLCM_SCK, true, now + 99);
	EXPECT(violations(), 1);
}

const struct check tlc5947_checks[] = {
	CHECK(duty_follows_the_table),
	CHECK(the_resistor_sets_the_current),
	CHECK(only_blank_hides_the_levels_of_power_up),
	CHECK(a_latch_darkens_the_rest_of_the_cycle),
	CHECK(the_cycle_starts_five_clocks_after_blank),
	CHECK(a_latch_leaves_the_shift_register),
	CHECK(a_cooled_chip_lights_at_the_next_cycle),
	CHECK(a_clock_and_blank_must_wait_for_xlat),
	{ }
};
