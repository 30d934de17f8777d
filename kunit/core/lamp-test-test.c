// SPDX-License-Identifier: GPL-2.0-only
/* lamp_test holds every LED lit for a person to look at. */

#include "harness/scale.h"

TLC_PARAMS(any_one, BIT(TLC_5816), TLC_FIRST_READINGS, 1)

static struct tlc_rig *start(struct kunit *test, const char *properties)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	if (!IS_ENABLED(CONFIG_LEDS_TLC_LAMP_TEST))
		kunit_skip(test, "the drivers were built without the lamp test");

	TLC_PROBE(rig, "%s %s", properties, tlc_led_nodes(rig, 2, NULL));
	return rig;
}

static void hold(struct tlc_rig *rig, unsigned int seconds)
{
	TLC_WRITE(rig, TLC_CHAIN, "lamp_test", "%u", seconds);
}

static void check_hold(struct kunit *test, const char *wiring)
{
	struct tlc_rig *rig = start(test, wiring);
	u64 full;

	tlc_set_full(rig, 0);
	full = tlc_mean_picoamps(rig, 0);
	tlc_set(rig, 0, 1);
	TLC_WRITE(rig, tlc_last(rig), "trigger", "timer");

	hold(rig, 3);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 2 * rig->chips);
	TLC_EXPECT_INT(rig, TLC_CHAIN, "lamp_test", 3);
	tlc_mark(rig);

	msleep(1500);
	TLC_EXPECT_INT(rig, TLC_CHAIN, "lamp_test", 2);
	TLC_WRITE(rig, tlc_last(rig), "trigger", "none");
	tlc_show_frame(rig, tlc_flat_frame(rig, 0));
	tlc_set(rig, 0x100, 1);
	TLC_EXPECT_INT(rig, 0, "brightness", 0);
	KUNIT_EXPECT_EQ(test, tlc_mean_picoamps(rig, 0), full);
	TLC_EXPECT_STAYED_LIT(rig, 0);
	TLC_EXPECT_STAYED_LIT(rig, tlc_last(rig));

	msleep(1700);
	TLC_EXPECT_INT(rig, TLC_CHAIN, "lamp_test", 0);
	TLC_EXPECT_LIT(rig, 0x100);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 1);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 2 * rig->chips);
}

static void every_led_is_steadily_lit_and_then_shows_what_was_asked(struct kunit *test)
{
	check_hold(test, "");
}

static void so_it_is_without_miso(struct kunit *test)
{
	check_hold(test, TLC_NO_MISO TLC_NO_ERR);
}

/* One timer of this length would be up to 640 ms late at a HZ of 100. */
static void a_long_test_lasts_as_long_as_it_says(struct kunit *test)
{
	struct tlc_rig *rig = start(test, TLC_NO_POLL);

	for (unsigned int round = 0; round < 2; round++) {
		hold(rig, 6);
		while (tlc_read_int(rig, TLC_CHAIN, "lamp_test") > 1)
			msleep(20);
		TLC_EXPECT_LIT(rig, 0);
		KUNIT_EXPECT_TRUE(test, tlc_await_light(rig, 0, false, 1200));
	}
}

static void polls_judge_the_leds_meanwhile(struct kunit *test)
{
	struct tlc_rig *rig = start(test, "poll-interval = <200>;");

	tlc_break(rig, 0, TLCM_LED_OPEN);
	hold(rig, 2);
	TLC_EXPECT_SOON(rig, 0, "health", tlc_verdict(rig, TLCM_LED_OPEN), 1000);
	TLC_EXPECT_SOON(rig, tlc_last(rig), "health", "ok", 1000);
}

static void zero_suspend_and_unbind_end_it(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	TLC_PROBE(rig, "%s",
		  tlc_led_nodes(rig, 1, "retain-state-suspended; retain-state-shutdown;"));
	hold(rig, 3600);
	hold(rig, 0);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 0);

	hold(rig, 3600);
	KUNIT_ASSERT_EQ(test, tlc_rig_suspend(rig), 0);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 0);
	KUNIT_ASSERT_EQ(test, tlc_rig_resume(rig), 0);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 0);
	TLC_EXPECT_INT(rig, TLC_CHAIN, "lamp_test", 0);

	hold(rig, 3600);
	tlc_rig_unbind(rig);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 0);
}

static void a_bad_or_failed_write_lights_nothing(struct kunit *test)
{
	struct tlc_rig *rig = start(test, "");

	KUNIT_EXPECT_EQ(test, tlc_write(rig, TLC_CHAIN, "lamp_test", "3601"), -EINVAL);
	tlc_fail_transfers(rig, 1);
	KUNIT_EXPECT_EQ(test, tlc_write(rig, TLC_CHAIN, "lamp_test", "5"), -EIO);
	msleep(100);
	TLC_EXPECT_INT(rig, TLC_CHAIN, "lamp_test", 0);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 0);
}

static void it_stays_within_limits_and_the_scale(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_need_scale(test);
	TLC_PROBE(rig, TLC_COOLING "led@0 { reg = <0>; led-max-microamp = <10000>; };"
		  "led@2 { reg = <2>; max-brightness = <128>; };");
	TLC_WRITE(rig, TLC_SYS, tlc_cooling_file(rig, "cur_state"), "2");
	hold(rig, 1);
	TLC_EXPECT_NEAR(test, tlc_mean_microamp(rig, 0), 4925, 125);
	TLC_EXPECT_NEAR(test, tlc_mean_microamp(rig, 2),
			10000 * 128 / rig->chip->max_brightness, 150);
	KUNIT_EXPECT_LE(test, tlc_history(rig, 0).peak_microamp, 10000);
}

static struct kunit_case tlc_lamp_cases[] = {
	TLC_CASE(every_led_is_steadily_lit_and_then_shows_what_was_asked, tlc_each_chip),
	TLC_CASE(so_it_is_without_miso, tlc_each_chip),
	TLC_CASE(a_long_test_lasts_as_long_as_it_says, any_one),
	TLC_CASE(polls_judge_the_leds_meanwhile, tlc_each_judge),
	TLC_CASE(zero_suspend_and_unbind_end_it, tlc_each_chip),
	TLC_CASE(a_bad_or_failed_write_lights_nothing, tlc_each_chip),
	TLC_CASE(it_stays_within_limits_and_the_scale, tlc_each_with_dc),
	{ }
};

static struct kunit_suite tlc_lamp_suite = {
	.name = "tlc-lamp-test",
	.test_cases = tlc_lamp_cases,
};

kunit_test_suite(tlc_lamp_suite);
