// SPDX-License-Identifier: GPL-2.0-only
/* TLC5947: twelve-bit levels, and the darkness that follows each latch. */

#include "harness/inspect.h"
#include "harness/scale.h"

#define FULL		4095
#define FAR		0x217

TLC_PARAMS(three_chips, BIT(TLC_5947), TLC_FIRST_READINGS, 3)

static void each_output_gets_its_own_twelve_bits(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, NULL);
	u16 *frame = tlc_flat_frame(rig, 0);
	int address;

	for (unsigned int slot = 0; slot < tlc_frame_slots(rig); slot++)
		frame[slot] = (slot * 0x5a7 + 1) & FULL;
	tlc_show_frame(rig, frame);

	tlc_for_each_output(rig, address)
		KUNIT_EXPECT_EQ(test, tlc_light(rig, address).duty_ppm,
				frame[tlc_frame_slot(rig, address)] * TLCM_FULL_DUTY / 4096);
}

static void current_follows_the_resistor_and_a_limit_only_checks_it(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "ti,iref-ohms = <24600 9840 1640>;"
					    "led-max-microamp = <30000>;");

	tlc_show_frame(rig, tlc_flat_frame(rig, FULL));
	TLC_EXPECT_CURRENT(rig, 0, 2000, 0);
	TLC_EXPECT_CURRENT(rig, 0x100, 5000, 0);
	TLC_EXPECT_CURRENT(rig, FAR, 30000, 0);

	KUNIT_EXPECT_EQ(test, tlc_rig_probe(rig, "ti,iref-ohms = <24600 9840 1640>;"
					    "led-max-microamp = <29999>;"), -EINVAL);
	TLC_EXPECT_LOGGED(rig, "led-max-microamp", "29999");
}

static void an_unchanged_picture_is_never_latched(struct kunit *test)
{
	static const char *const boards[] = { "", TLC_NO_MISO, TLC_NO_LATCH };
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	for (unsigned int i = 0; i < ARRAY_SIZE(boards); i++) {
		tlc_rig_reset(rig);
		TLC_PROBE(rig, "%s", boards[i]);
		tlc_show_frame(rig, tlc_flat_frame(rig, 100));
		tlc_mark(rig);

		tlc_show_frame(rig, tlc_flat_frame(rig, 100));
		tlc_set(rig, FAR, 100);
		msleep(1500);
		KUNIT_EXPECT_EQ(test, tlc_counters(rig).latches, 0ULL);
		KUNIT_EXPECT_EQ(test, tlc_history(rig, 0).times_dark, 0U);
	}
}

static void nor_is_a_backlight_level_that_changes_no_output(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	const char *level;

	tlc_need_scale(test);
	TLC_PROBE(rig, TLC_BACKLIGHT "led@0 { reg = <0>; };");
	level = tlc_backlight_file(rig, "brightness");
	TLC_WRITE(rig, TLC_SYS, level, "1");
	TLC_EXPECT_PEEK(rig, 0, "gs", 0, 1);

	tlc_mark(rig);
	TLC_WRITE(rig, TLC_SYS, level, "2");
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).latches, 0ULL);
	TLC_WRITE(rig, TLC_SYS, level, "4095");
	TLC_EXPECT_PEEK(rig, 0, "gs", 0, FULL);
}

/* A latch in every cycle would leave the LEDs dark for good. */
static void the_fastest_writer_leaves_half_of_the_light(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "spi-max-frequency = <15000000>;");
	u16 *frame = tlc_flat_frame(rig, FULL);
	struct tlcm_history history;

	tlc_show_frame(rig, frame);
	tlc_mark(rig);
	for (unsigned int i = 0; i < 50; i++) {
		frame[1] = i;
		tlc_show_frame(rig, frame);
	}

	history = tlc_history(rig, 0);
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).latches, 50ULL);
	KUNIT_EXPECT_GE(test, history.times_lit, 49U);
	KUNIT_EXPECT_GE(test, history.lit_ns, history.dark_ns);
}

static void blank_hides_the_levels_of_power_up(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_rig_describe(rig, TLC_SUPPLIES "led@217 { reg = <0x217>;" TLC_ON "};");
	tlc_must_bind(rig);
	KUNIT_ASSERT_EQ(test, tlc_rig_suspend(rig), 0);
	KUNIT_ASSERT_EQ(test, tlc_rig_resume(rig), 0);

	TLC_EXPECT_LIT(rig, FAR);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 1U);
}

static void a_poll_is_for_whoever_asks_and_mends_a_reset(struct kunit *test)
{
	static const char *const boards[] = { "", TLC_NO_MISO };
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	for (unsigned int i = 0; i < ARRAY_SIZE(boards); i++) {
		TLC_PROBE(rig, "poll-interval = <100>; %s", boards[i]);
		tlc_set(rig, FAR, FULL);
		tlc_sim_brown_out(rig->chain, 0);
		KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 25U);
		KUNIT_EXPECT_TRUE(test, tlc_await_light(rig, 0, false, 200));
		KUNIT_EXPECT_TRUE(test, tlc_await_light(rig, FAR, true, 10));
		KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 1U);
	}
}

static struct kunit_case tlc5947_cases[] = {
	TLC_CASE(each_output_gets_its_own_twelve_bits, three_chips),
	TLC_CASE(current_follows_the_resistor_and_a_limit_only_checks_it, three_chips),
	TLC_CASE(an_unchanged_picture_is_never_latched, three_chips),
	TLC_CASE(nor_is_a_backlight_level_that_changes_no_output, three_chips),
	TLC_CASE(the_fastest_writer_leaves_half_of_the_light, three_chips),
	TLC_CASE(blank_hides_the_levels_of_power_up, three_chips),
	TLC_CASE(a_poll_is_for_whoever_asks_and_mends_a_reset, three_chips),
	{ }
};

static struct kunit_suite tlc5947_suite = {
	.name = "tlc5947",
	.test_cases = tlc5947_cases,
};

kunit_test_suite(tlc5947_suite);
