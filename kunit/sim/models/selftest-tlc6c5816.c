// SPDX-License-Identifier: GPL-2.0-only
/* The TLC6C5816 against its data sheet. */
#include "selftest.h"

#define ALL_DIAGNOSED	0xff5555

/* Latch a word, and read what that latch loaded. */
static u32 exchange(u32 word)
{
	shift(word, 24);
	pulse(TLCM_LATCH);

	return shift(0, 24);
}

static void the_crc_matches_the_example(void)
{
	static const u32 rows[][2] = {
		{ 0x000001, 0x03 }, { 0x800000, 0x38 }, { 0x00ffff, 0x12 }, { 0xff5555, 0x0c },
		{ 0xd70f68, 0x19 }, { 0xffffff, 0x10 },
	};
	unsigned int i;

	power_up(&tlcm_tlc6c5816, 0);
	for (i = 0; i < ARRAY_SIZE(rows); i++)
		EXPECT(exchange(rows[i][0]) & 0x3f, rows[i][1]);
	/* The last two words are command errors. */
	EXPECT(violations(), 2);

	power_up(&tlcm_tlc6c5816, BIT(TLCM_5816_CRC_OF_PREVIOUS));
	EXPECT(exchange(1), 0);
	EXPECT(exchange(0), 3);
}

static void any_latch_consumes_a_fault_that_has_gone(void)
{
	power_up(&tlcm_tlc6c5816, 0);
	exchange(ALL_DIAGNOSED);
	break_led(14, TLCM_LED_OPEN);
	break_led(0, TLCM_LED_SHORT);
	now += 34 * US;
	EXPECT(err(), false);
	now += US;
	EXPECT(err(), true);

	break_led(0, TLCM_LED_OK);
	EXPECT(exchange(ALL_DIAGNOSED), 0x80010c);
	EXPECT(peek("flags", 0), 0x800000);
	EXPECT(exchange(0xff0000) >> 8, 0x8000);
	EXPECT(err(), false);
}

static void only_a_long_enough_on_time_is_judged(void)
{
	power_up(&tlcm_tlc6c5816, 0);
	wave(TLCM_G2, MS, MS - 34 * US);
	exchange(ALL_DIAGNOSED);
	EXPECT(duty(0), TLCM_FULL_DUTY);
	EXPECT(duty(10), 34000);
	break_led(8, TLCM_LED_OPEN);
	now += 10 * MS;
	EXPECT(err(), false);

	wave(TLCM_G2, MS, MS - 35 * US);
	EXPECT(tlcm_next_err_change(chip, now), now + MS);
	now += MS;
	EXPECT(err(), true);
}

static void a_command_error_lights_the_diag_pin(void)
{
	power_up(&tlcm_tlc6c5816, 0);
	EXPECT(exchange(0x010002) & 0x40, 0x40);
	EXPECT(violations(), 1);
	EXPECT(microamp(1), 10000);
	EXPECT(exchange(0), 0x40);
	EXPECT(exchange(0), 0);
}

static void heat_clr_and_en_darken_it(void)
{
	power_up(&tlcm_tlc6c5816, 0);
	exchange(1);
	break_chip(TLCM_THERMAL_SHUTDOWN, true);
	EXPECT(microamp(0), 0);
	break_chip(TLCM_THERMAL_SHUTDOWN, false);
	EXPECT(exchange(1), 0x83);

	pin(TLCM_CLR, false);
	EXPECT(exchange(1), 0);
	pin(TLCM_CLR, true);
	EXPECT(microamp(0), 0);

	exchange(1);
	pulse(TLCM_EN);
	exchange(1);
	EXPECT(violations(), 1);
	EXPECT(microamp(0), 0);
	exchange(1);
	EXPECT(microamp(0), 10000);
}

static void heat_may_pass_for_open_leds(void)
{
	unsigned int opens;

	for (opens = 0; opens < 2; opens++) {
		power_up(&tlcm_tlc6c5816, opens ? BIT(TLCM_5816_OPEN_IN_SHUTDOWN) : 0);
		exchange(0xff0005);
		break_chip(TLCM_THERMAL_SHUTDOWN, true);
		now += 35 * US;
		EXPECT(peek("flags", 0), opens ? 0xa80 : 0x080);
	}
}

static void typical_times_may_be_half_as_long_again(void)
{
	power_up(&tlcm_tlc6c5816, BIT(TLCM_FAR_LIMITS));
	pulse(TLCM_EN);
	now += 40 * US;
	exchange(1);
	EXPECT(violations(), 1);

	exchange(ALL_DIAGNOSED);
	break_led(0, TLCM_LED_OPEN);
	now += 52 * US;
	EXPECT(err(), false);
	now += US;
	EXPECT(err(), true);
}

static void contrary_first_bit_is_that_of_the_word(void)
{
	power_up(&tlcm_tlc6c5816, 0);
	play(TLCM_5816_LATE_FIRST_BIT);
	EXPECT(exchange(ALL_DIAGNOSED), 0x80000c);
	EXPECT(exchange(1), 0x03);
}

static void contrary_fault_takes_70_us(void)
{
	power_up(&tlcm_tlc6c5816, 0);
	play(TLCM_5816_LONG_DEGLITCH);
	exchange(ALL_DIAGNOSED);
	break_led(0, TLCM_LED_OPEN);
	now += 69 * US;
	EXPECT(err(), false);
	now += US;
	EXPECT(err(), true);
}

static void contrary_flags_outlast_their_fault(void)
{
	power_up(&tlcm_tlc6c5816, 0);
	play(TLCM_5816_FLAGS_STICK);
	exchange(ALL_DIAGNOSED);
	break_led(0, TLCM_LED_OPEN);
	now += MS;
	break_led(0, TLCM_LED_OK);
	exchange(ALL_DIAGNOSED);
	EXPECT(exchange(ALL_DIAGNOSED), 0x00020c);
}

static void contrary_lasting_fault_is_flagged_once(void)
{
	power_up(&tlcm_tlc6c5816, 0);
	play(TLCM_5816_FLAGGED_ONCE);
	exchange(ALL_DIAGNOSED);
	break_led(0, TLCM_LED_OPEN);
	now += MS;
	EXPECT(exchange(ALL_DIAGNOSED), 0x00020c);
	now += MS;
	EXPECT(exchange(ALL_DIAGNOSED), 0x00000c);
}

static void contrary_start_takes_100_ms(void)
{
	power_up(&tlcm_tlc6c5816, 0);
	play(TLCM_5816_SLOW_START);
	pulse(TLCM_EN);
	now += 99 * MS;
	exchange(1);
	EXPECT(violations(), 1);
	EXPECT(microamp(0), 0);
	now += MS;
	exchange(1);
	EXPECT(microamp(0), 10000);
}

const struct check tlc6c5816_checks[] = {
	CHECK(the_crc_matches_the_example),
	CHECK(any_latch_consumes_a_fault_that_has_gone),
	CHECK(only_a_long_enough_on_time_is_judged),
	CHECK(a_command_error_lights_the_diag_pin),
	CHECK(heat_clr_and_en_darken_it),
	CHECK(heat_may_pass_for_open_leds),
	CHECK(typical_times_may_be_half_as_long_again),
	CHECK(contrary_first_bit_is_that_of_the_word),
	CHECK(contrary_fault_takes_70_us),
	CHECK(contrary_flags_outlast_their_fault),
	CHECK(contrary_lasting_fault_is_flagged_once),
	CHECK(contrary_start_takes_100_ms),
	{ }
};
