// SPDX-License-Identifier: GPL-2.0-only
/* TLC5925, TLC5926 and TLC5927: where they differ from the TLC5916, and from each other. */

#include "harness/inspect.h"

#define LED		0x10c
/* For two chips. No byte of it reads the same backwards, or is another's. */
#define PICTURE		0x1d4b86e2
#define OE_DIMMER	TLC_NO_BLANK "pwm-names = \"oe\";" \
			"pwms = <&pwm 0 50000 PWM_POLARITY_INVERTED>;"

TLC_PARAMS(all_three, TLC_WIDE, TLC_FIRST_READINGS, 2)
TLC_PARAMS(with_gain, TLC_WIDE & TLC_WITH_GAIN, TLC_EACH_READING, 2)
TLC_PARAMS(without_gain, BIT(TLC_5925), TLC_FIRST_READINGS, 2)

static void each_of_16_outputs_is_its_own_led(struct kunit *test)
{
	static const char *const boards[] = { "", TLC_NO_LATCH, TLC_NO_MISO };
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	int address;

	for (unsigned int i = 0; i < ARRAY_SIZE(boards); i++) {
		TLC_PROBE(rig, "spi-max-frequency = <50000000>; %s", boards[i]);
		KUNIT_EXPECT_EQ(test, tlc_count_leds(rig), 32);
		KUNIT_EXPECT_EQ(test, rig->spi->max_speed_hz,
				tlc_is(rig, TLC_WITH_GAIN) ? 17000000 : 25000000);

		tlc_for_each_output(rig, address) {
			tlc_set(rig, address, 1);
			KUNIT_EXPECT_EQ(test, tlc_lit_pattern(rig, false),
					BIT(tlc_frame_slot(rig, address)));
			tlc_set(rig, address, 0);
		}
		tlc_rig_reset(rig);
	}
}

static void gains_and_error_bits_find_their_chip_and_output(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "ti,iref-ohms = <720>;");
	int address;

	tlc_show_pattern(rig, PICTURE);
	TLC_WRITE(rig, TLC_CHIP(1), "current_gain", "0xb0");
	TLC_EXPECT_CURRENT(rig, LED, 11484, 1);
	TLC_EXPECT_CURRENT(rig, 0x00f, 26045, 1);

	tlc_break(rig, 0x00f, TLCM_LED_OPEN);
	tlc_break(rig, 0x100, TLCM_LED_GROUND);
	tlc_break(rig, LED, TLCM_LED_SHORT);
	tlc_scan(rig);
	tlc_for_each_output(rig, address) {
		bool failed = address == 0x00f || address == 0x100 ||
			      (address == LED && tlc_is(rig, BIT(TLC_5927)));

		if (PICTURE & BIT(tlc_frame_slot(rig, address)))
			TLC_EXPECT_FILE(rig, address, "health", failed ? "failed" : "ok");
		else
			TLC_EXPECT_STAYED_DARK(rig, address);
	}
}

static void the_least_current_is_5_ma(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "ti,iref-ohms = <720>; led@10c { reg = <0x10c>;"
					    TLC_ON "led-max-microamp = <5100>; };");

	TLC_EXPECT_CURRENT(rig, LED, 5059, 1);
	TLC_EXPECT_PEEK(rig, 1, "gain_in_range", 0, 1);

	KUNIT_EXPECT_EQ(test, tlc_rig_probe(rig, "ti,iref-ohms = <720>; led@0 { reg = <0>;"
					    "led-max-microamp = <4999>; };"), -EINVAL);
	TLC_EXPECT_LOGGED(rig, "led-max-microamp", "least current");
	KUNIT_EXPECT_EQ(test, tlc_rig_probe(rig, "ti,iref-ohms = <3751>;"), -EINVAL);
	TLC_EXPECT_LOGGED(rig, "ti,iref-ohms", "3750");
}

static void the_5925_is_on_and_off_only_on_any_board(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, NULL);

	tlc_show_pattern(rig, PICTURE);
	tlc_mark(rig);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "unknown");
	TLC_EXPECT_STAYED_LIT(rig, LED);
	KUNIT_EXPECT_EQ(test, tlc_lit_pattern(rig, true), PICTURE);
	KUNIT_EXPECT_FALSE(test, tlc_exists(rig, TLC_CHIP(0), "current_gain"));
	KUNIT_EXPECT_FALSE(test, tlc_exists(rig, LED, "current_microamp"));
	KUNIT_EXPECT_FALSE(test, tlc_exists(rig, LED, "fault_any"));

	KUNIT_ASSERT_EQ(test, tlc_sim_brown_out(rig->chain, 1), 0);
	tlc_scan(rig);
	KUNIT_EXPECT_EQ(test, tlc_lit_pattern(rig, false), PICTURE);

	KUNIT_EXPECT_EQ(test, tlc_rig_probe(rig, "ti,iref-ohms = <720>; led@0 { reg = <0>;"
					    "led-max-microamp = <50000>; };"), -EINVAL);
	TLC_EXPECT_LOGGED(rig, "led-max-microamp", "tlc5925");
}

/* With no mode to switch, the TLC5925 needs no long pulses. */
static void a_dimmer_on_a_slow_bus_loses_no_update(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_sim_set_bus(rig->sim, &(struct tlc_sim_bus){ .real_hz = 1000000 });
	TLC_PROBE(rig, OE_DIMMER);
	TLC_WRITE(rig, TLC_CHAIN, "dimmer_oe", "1");
	for (unsigned int i = 0; i < 200; i++) {
		u32 picture = (PICTURE + i * 0x0b070503) | 1;

		tlc_show_pattern(rig, picture);
		KUNIT_ASSERT_EQ(test, tlc_lit_pattern(rig, false), picture);
		udelay(i % 23);
	}
	TLC_EXPECT_NEAR(test, tlc_light(rig, 0).duty_ppm,
			tlc_is(rig, TLC_WITH_GAIN) ? 62000 : 14000, 2000);
}

static struct kunit_case tlc5926_cases[] = {
	TLC_CASE(each_of_16_outputs_is_its_own_led, all_three),
	TLC_CASE(gains_and_error_bits_find_their_chip_and_output, with_gain),
	TLC_CASE(the_least_current_is_5_ma, with_gain),
	TLC_CASE(the_5925_is_on_and_off_only_on_any_board, without_gain),
	TLC_CASE(a_dimmer_on_a_slow_bus_loses_no_update, all_three),
	{ }
};

static struct kunit_suite tlc5926_suite = {
	.name = "tlc5926",
	.test_cases = tlc5926_cases,
};

kunit_test_suite(tlc5926_suite);
