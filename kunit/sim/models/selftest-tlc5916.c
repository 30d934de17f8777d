// SPDX-License-Identifier: GPL-2.0-only
/* The TLC5916 and TLC5917 against their data sheet, and what is known of the wider chips. */
#include "selftest.h"

#define OE	TLCM_BLANK

static void write_byte(u32 byte)
{
	shift(byte, 8);
	pulse(TLCM_LATCH);
}

static void switch_mode(bool special)
{
	unsigned int clock;

	for (clock = 1; clock <= 5; clock++) {
		pin(OE, clock != 2);
		pin(TLCM_LATCH, special && clock == 4);
		shift(0, 1);
	}
}

static u32 read_errors(void)
{
	pin(OE, false);
	shift(0, 3);
	pin(OE, true);

	return shift(0, 8);
}

static void start_special(const struct tlcm_type *type, u32 readings, u32 on)
{
	power_up(type, readings);
	write_byte(on);
	switch_mode(true);
}

static void the_gain_examples_hold(void)
{
	/* 1.26 V / 720 ohms * 15 is 26.25 mA; times 127/128, 1/2, 1/12 and 3/4. */
	static const u32 rows[][2] = {
		{ 0xff, 26045 }, { 0x03, 13125 }, { 0x00, 2187 }, { 0x07, 19687 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		start_special(&tlcm_tlc5916, 0, 0x80);
		EXPECT(peek("gain", 0), 0xff);
		write_byte(rows[i][0]);
		switch_mode(false);
		pin(OE, false);
		EXPECT_NEAR(microamp(7), rows[i][1], 1);
		EXPECT(microamp(0), 0);
	}
}

static void le_is_transparent(void)
{
	power_up(&tlcm_tlc5916, 0);
	pin(TLCM_LATCH, true);
	shift(0x80, 8);
	EXPECT(tlcm_get_history(chip, 3, now).times_lit, 1);
	EXPECT(duty(7), TLCM_FULL_DUTY);
}

static void a_mode_switch_flashes_what_is_latched(void)
{
	power_up(&tlcm_tlc5916, 0);
	pin(OE, true);
	write_byte(1);
	switch_mode(true);
	EXPECT(peek("special_mode", 0), 1);
	EXPECT(tlcm_get_history(chip, 0, now).times_lit, 1);
	EXPECT(tlcm_get_history(chip, 1, now).times_lit, 0);
	switch_mode(false);
	EXPECT(peek("special_mode", 0), 0);
}

static void le_is_deaf_during_a_mode_switch(void)
{
	power_up(&tlcm_tlc5916, 0);
	pin(OE, true);
	shift(0x3f, 6);
	pin(OE, false);
	shift(1, 1);
	pin(OE, true);
	shift(1, 1);
	pulse(TLCM_LATCH);
	EXPECT(peek("on", 0), 0);
	EXPECT(violations(), 1);
}

static void le_still_latches_before_the_third_clock(void)
{
	power_up(&tlcm_tlc5916, 0);
	pin(OE, true);
	shift(0x40, 7);
	pin(OE, false);
	shift(1, 1);
	pin(OE, true);
	pulse(TLCM_LATCH);
	EXPECT(peek("on", 7), 1);
	EXPECT(tlcm_get_history(chip, 7, now).times_lit, 0);
	EXPECT(violations(), 0);
}

static void only_the_5917_sees_a_short(void)
{
	unsigned int sees;

	for (sees = 0; sees < 2; sees++) {
		start_special(sees ? &tlcm_tlc5917 : &tlcm_tlc5916, 0, 0x8f);
		break_led(0, TLCM_LED_SHORT);
		break_led(1, TLCM_LED_OPEN);
		break_led(2, TLCM_LED_GROUND);
		EXPECT(read_errors(), sees ? 0x88 : 0x89);
	}
}

static void the_first_read_may_be_zeros(void)
{
	start_special(&tlcm_tlc5917, BIT(TLCM_5916_FIRST_READ_ZERO), 0xff);
	EXPECT(read_errors(), 0);
	EXPECT(read_errors(), 0xff);
}

static void an_error_read_needs_2_us(void)
{
	struct tlcm_burst burst = { .bits = 3, .period = 500 };

	start_special(&tlcm_tlc5917, 0, 0xff);
	tlcm_set_pin(chip, OE, false, now);
	burst.start = now;
	tlcm_chain_shift(&chip, 1, &burst);
	now += 2 * US;
	pin(OE, true);
	EXPECT(violations(), 1);
	EXPECT(shift(0, 8), 0);
}

static void heat_is_remembered_until_normal_mode(void)
{
	start_special(&tlcm_tlc5916, 0, 0xff);
	break_chip(TLCM_THERMAL_SHUTDOWN, true);
	break_chip(TLCM_THERMAL_SHUTDOWN, false);
	EXPECT(read_errors(), 0);
	switch_mode(false);
	switch_mode(true);
	EXPECT(read_errors(), 0xff);
}

static void the_wide_chips_take_16_bits_in_both_modes(void)
{
	unsigned int sees;

	for (sees = 0; sees < 2; sees++) {
		power_up(sees ? &tlcm_tlc5927 : &tlcm_tlc5926, 0);
		shift(0xc101, 16);
		pulse(TLCM_LATCH);
		switch_mode(true);
		shift(0x0003, 16);
		pulse(TLCM_LATCH);
		break_led(14, TLCM_LED_SHORT);
		break_led(8, TLCM_LED_OPEN);

		pin(OE, false);
		EXPECT_NEAR(microamp(15), 13125, 1);
		shift(0, 3);
		pin(OE, true);
		EXPECT(shift(0x0100, 16), sees ? 0x8001 : 0xc001);
		EXPECT(violations(), 0);
		pulse(TLCM_LATCH);
		EXPECT(violations() > 0, true);
	}
}

static void the_5925_has_no_special_mode(void)
{
	power_up(&tlcm_tlc5925, 0);
	shift(0, 16);
	switch_mode(true);
	shift(0x8000, 16);
	pulse(TLCM_LATCH);
	EXPECT(peek("on", 15), 1);
}

static void oe_has_a_least_pulse(void)
{
	unsigned int wide, enough;

	for (wide = 0; wide < 2; wide++) {
		for (enough = 0; enough < 2; enough++) {
			u32 ns = (wide ? 999 : 499) + enough;

			power_up(wide ? &tlcm_tlc5926 : &tlcm_tlc5916, 0);
			wave(OE, MS, MS - ns);
			EXPECT(violations(), !enough);

			pin(OE, true);
			tlcm_set_pin(chip, OE, false, now);
			now += ns;
			pin(OE, true);
			EXPECT(violations(), !enough);
		}
	}

	power_up(&tlcm_tlc5916, 0);
	wave(OE, MS, MS - 699);
	write_byte(1);
	EXPECT(violations(), 0);
	tlcm_set_resistor(chip, 300, now);
	EXPECT(violations(), 1);
}

static void joined_outputs_share_their_fault(void)
{
	start_special(&tlcm_tlc5916, 0, 0xff);
	EXPECT(tlcm_join_outputs(chip, 0x13, now), 0);
	break_led(4, TLCM_LED_OPEN);
	EXPECT(read_errors(), 0xec);
}

static void contrary_lone_clock_counts_twice(void)
{
	struct tlcm_burst burst = { .mosi = 1, .bits = 1, .period = US };

	power_up(&tlcm_tlc5916, 0);
	play(TLCM_5916_EXTRA_CLOCK);
	tlcm_chain_shift(&chip, 1, &burst);
	now += 2 * US;
	EXPECT(shift(0, 8), 3);
}

static void contrary_error_bits_stop_at_the_next_chip(void)
{
	static struct tlcm_chip neighbour;	/* only its SDO, which is low */
	unsigned int contrary;

	for (contrary = 0; contrary < 2; contrary++) {
		start_special(&tlcm_tlc5916, 0, 0x0f);
		tlcm_connect(&neighbour, chip);
		if (contrary)
			play(TLCM_5916_ERRORS_DO_NOT_CHAIN);
		EXPECT(read_errors(), 0x0f);
		EXPECT(shift(0, 16), contrary ? 0xff00 : 0);
	}
}

static void contrary_detection_takes_100_ms(void)
{
	start_special(&tlcm_tlc5917, 0, 0xff);
	play(TLCM_5916_SLOW_DETECTION);
	EXPECT(read_errors(), 0);
	EXPECT(violations(), 1);

	pin(OE, false);
	now += 100 * MS;
	EXPECT(read_errors(), 0xff);
}

static void contrary_dip_spares_the_shift_register(void)
{
	power_up(&tlcm_tlc5916, 0);
	write_byte(0xa5);
	tlcm_brown_out(chip, now);
	EXPECT(shift(0, 8), 0);

	play(TLCM_5916_DIP_SPARES_SHIFT);
	write_byte(0xa5);
	tlcm_brown_out(chip, now);
	EXPECT(microamp(0), 0);
	EXPECT(shift(0, 8), 0xa5);
}

const struct check tlc5916_checks[] = {
	CHECK(the_gain_examples_hold),
	CHECK(le_is_transparent),
	CHECK(a_mode_switch_flashes_what_is_latched),
	CHECK(le_is_deaf_during_a_mode_switch),
	CHECK(le_still_latches_before_the_third_clock),
	CHECK(only_the_5917_sees_a_short),
	CHECK(the_first_read_may_be_zeros),
	CHECK(an_error_read_needs_2_us),
	CHECK(heat_is_remembered_until_normal_mode),
	CHECK(the_wide_chips_take_16_bits_in_both_modes),
	CHECK(the_5925_has_no_special_mode),
	CHECK(oe_has_a_least_pulse),
	CHECK(joined_outputs_share_their_fault),
	CHECK(contrary_lone_clock_counts_twice),
	CHECK(contrary_error_bits_stop_at_the_next_chip),
	CHECK(contrary_detection_takes_100_ms),
	CHECK(contrary_dip_spares_the_shift_register),
	{ }
};
