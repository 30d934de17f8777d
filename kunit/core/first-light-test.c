// SPDX-License-Identifier: GPL-2.0-only
/* Settings and a limit in the chain's node, which hold from the first light. */

#include "harness/inspect.h"

/* Two red outputs and a blue one; full scale is 20 mA. */
#define GRAY_LEDS	"led@0 { reg = <0>; " TLC_ON " }; led@2 { reg = <2>; " TLC_ON " };" \
			"led@100 { reg = <0x100>; " TLC_ON " };"

TLC_PARAMS(with_iref, TLC_ADJUSTABLE, TLC_FIRST_READINGS, 2)
TLC_PARAMS(with_gain, TLC_WITH_GAIN, TLC_FIRST_READINGS, 2)
TLC_PARAMS(without_iref, TLC_ALL & ~TLC_WITH_IREF, TLC_FIRST_READINGS, 2)

/* It has this current, and has never had more. */
static void expect_first(struct tlc_rig *rig, unsigned int address, u32 microamp)
{
	TLC_EXPECT_CURRENT(rig, address, microamp, 2);
	TLC_EXPECT_NEAR(rig->test, tlc_history(rig, address).peak_microamp, microamp, 2);
}

static void a_white_balance_holds_for_all_chips(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "ti,brightness-control = <51 7 204>;"
					    "ti,dc-range = \"high\", \"low\", \"low\";" GRAY_LEDS);

	expect_first(rig, 0, 4000);
	expect_first(rig, 0x100, 4000);
	expect_first(rig, 2, 16000 * 2 / 3);
	TLC_EXPECT_INT(rig, TLC_CHIP(1), "brightness_control_blue", 204);
	TLC_EXPECT_FILE(rig, TLC_CHIP(1), "dc_range_blue", "low");
	TLC_EXPECT_PEEK(rig, 0, "bc", 1, tlc_is(rig, BIT(TLC_5724)) ? 7 : 0);
	KUNIT_EXPECT_STREQ(test, tlc_log(rig), "");
}

static void or_one_by_one(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "ti,brightness-control = <51 0 255 102 0 0>;"
		"ti,dc-range = \"high\", \"high\", \"high\", \"low\", \"high\", \"high\";"
		GRAY_LEDS);

	expect_first(rig, 0, 4000);
	expect_first(rig, 2, 20000);
	expect_first(rig, 0x100, 8000 * 2 / 3);
}

static void a_limit_goes_before_them(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "ti,brightness-control = <204 0 0>;"
					    "ti,dc-range = \"high\", \"high\", \"high\";"
					    "led-max-microamp = <3000>;" GRAY_LEDS);

	TLC_EXPECT_NEAR(test, tlc_history(rig, 0).peak_microamp, 2950, 50);
	TLC_EXPECT_FILE(rig, TLC_CHIP(0), "dc_range_red", "low");
	TLC_EXPECT_DARK(rig, 2);
}

/* With 1 kOhm, gain C0h is 1.26 V x 1/2 x 15, and FFh is 127/64 of that. */
static void the_gain_holds_from_the_first_light(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, "ti,current-gain = <0xc0 0xe0>;");

	expect_first(rig, 0, 9450);
	expect_first(rig, 0x100, 14175);
	TLC_EXPECT_INT(rig, TLC_CHIP(1), "current_gain", 0xe0);
	KUNIT_EXPECT_STREQ(test, tlc_log(rig), "");

	tlc_rig_reset(rig);
	tlc_describe_lit(rig, "ti,current-gain = <0xe0>; led-max-microamp = <12000>;");
	tlc_must_bind(rig);
	TLC_EXPECT_NEAR(test, tlc_history(rig, 0x100).peak_microamp, 11900, 100);

	tlc_describe_lit(rig, TLC_NO_BLANK "ti,current-gain = <0xe0>;");
	tlc_must_bind(rig);
	TLC_EXPECT_LOGGED(rig, "ti,current-gain", "Special mode");
}

/* The description's gain is within the limit, but the one that a reset leaves is not. */
static void a_low_first_gain_is_guarded_against_a_reset(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, "ti,current-gain = <0xc0>;"
					    "led-max-microamp = <12000>;");

	tlc_sim_brown_out(rig->chain, 0);
	tlc_sim_foreign_send(rig->sim, "\x11\x22\x33\x44", 4);
	tlc_set(rig, tlc_last(rig), 0);
	expect_first(rig, 0, 9450);
}

static void the_chains_limit_is_that_of_each_led_with_none(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "led-max-microamp = <12000>;"
		"led@0 { reg = <0>; " TLC_ON " };"
		"led@100 { reg = <0x100>; led-max-microamp = <15000>; " TLC_ON " };");
	int address;

	TLC_EXPECT_NEAR(test, tlc_history(rig, 0).peak_microamp, 11850, 150);
	TLC_EXPECT_NEAR(test, tlc_history(rig, 0x100).peak_microamp, 14850, 150);
	KUNIT_EXPECT_STREQ(test, tlc_log(rig), "");

	tlc_rig_reset(rig);
	TLC_PROBE(rig, "led-max-microamp = <12000>;");
	tlc_show_frame(rig, tlc_flat_frame(rig, U16_MAX));
	tlc_for_each_output(rig, address)
		TLC_EXPECT_NEAR(test, tlc_history(rig, address).peak_microamp, 11850, 150);
	KUNIT_EXPECT_EQ(test, tlc_is(rig, TLC_WITH_DC) ?
			tlc_write(rig, 0, "dot_correction", tlc_is(rig, TLC_GRAY) ? "127" : "255") :
			tlc_write(rig, TLC_CHIP(0), "current_gain", "255"), -ERANGE);

	KUNIT_EXPECT_EQ(test, tlc_rig_probe(rig, TLC_NO_IREF "led-max-microamp = <12000>;"),
			-EINVAL);
	TLC_EXPECT_LOGGED(rig, "led-max-microamp", "ti,iref-ohms");
}

static void a_chip_that_sets_no_current_says_so_and_works(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, "led-max-microamp = <12000>;");

	TLC_EXPECT_LOGGED(rig, "led-max-microamp", "does nothing");
	TLC_EXPECT_LIT(rig, 0);
}

static struct kunit_case tlc_first_light_cases[] = {
	TLC_CASE(a_white_balance_holds_for_all_chips, tlc_each_gray),
	TLC_CASE(or_one_by_one, tlc_each_gray),
	TLC_CASE(a_limit_goes_before_them, tlc_each_gray),
	TLC_CASE(the_gain_holds_from_the_first_light, with_gain),
	TLC_CASE(a_low_first_gain_is_guarded_against_a_reset, with_gain),
	TLC_CASE(the_chains_limit_is_that_of_each_led_with_none, with_iref),
	TLC_CASE(a_chip_that_sets_no_current_says_so_and_works, without_iref),
	{ }
};

static struct kunit_suite tlc_first_light_suite = {
	.name = "tlc-first-light",
	.test_cases = tlc_first_light_cases,
};

kunit_test_suite(tlc_first_light_suite);
