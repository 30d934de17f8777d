// SPDX-License-Identifier: GPL-2.0-only
/* TLC6C598 and TPIC6C596: plain switches, which power up with a random picture. */

#include "harness/inspect.h"

/* For three chips. No byte of it reads the same backwards, or is another's. */
#define PICTURE		0x1d4b86
#define NO_CLR		"/delete-property/ reset-gpios;"
#define G_DIMMER	TLC_NO_BLANK "pwms = <&pwm 0 5000000 1>; pwm-names = \"g\";"

TLC_PARAMS(three_chips, TLC_59X, TLC_EXTREME_READINGS, 3)

static void any_one_of_g_a_dimmer_and_clr_hides_power_up(struct kunit *test)
{
	static const char *const boards[] = { NO_CLR, NO_CLR G_DIMMER, TLC_NO_BLANK };
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	for (unsigned int i = 0; i < ARRAY_SIZE(boards); i++) {
		tlc_rig_reset(rig);
		TLC_PROBE(rig, TLC_SUPPLIES "%s", boards[i]);
		tlc_show_pattern(rig, PICTURE);
		KUNIT_ASSERT_EQ(test, tlc_rig_suspend(rig), 0);
		KUNIT_ASSERT_EQ(test, tlc_rig_resume(rig), 0);
		KUNIT_EXPECT_EQ_MSG(test, tlc_lit_pattern(rig, false), (u32)PICTURE, "board %u", i);
		KUNIT_EXPECT_EQ_MSG(test, tlc_lit_pattern(rig, true), (u32)PICTURE, "board %u", i);
	}
}

static void a_reset_is_mended_unasked_and_blinks_no_other_chip(struct kunit *test)
{
	static const char *const boards[] = { "", TLC_NO_MISO };
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	for (unsigned int i = 0; i < ARRAY_SIZE(boards); i++) {
		TLC_PROBE(rig, "%s", boards[i]);
		tlc_show_pattern(rig, PICTURE);
		tlc_mark(rig);
		tlc_sim_brown_out(rig->chain, 0);
		KUNIT_EXPECT_NE(test, tlc_lit_pattern(rig, false), (u32)PICTURE);
		KUNIT_EXPECT_TRUE(test, tlc_await_light(rig, 0, false, 1200));
		KUNIT_EXPECT_EQ(test, tlc_lit_pattern(rig, false), (u32)PICTURE);
		TLC_EXPECT_STAYED_LIT(rig, 0x200);
	}
}

static void there_is_no_enable_pin(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "enable-gpios = <&gpio 30 0>;");

	/* The latch, G and CLR */
	KUNIT_EXPECT_EQ(test, tlc_sim_resources_held(rig->sim), 3U);
}

static struct kunit_case tlc6c598_cases[] = {
	TLC_CASE(any_one_of_g_a_dimmer_and_clr_hides_power_up, three_chips),
	TLC_CASE(a_reset_is_mended_unasked_and_blinks_no_other_chip, three_chips),
	TLC_CASE(there_is_no_enable_pin, three_chips),
	{ }
};

static struct kunit_suite tlc6c598_suite = {
	.name = "tlc6c598",
	.test_cases = tlc6c598_cases,
};

kunit_test_suite(tlc6c598_suite);
