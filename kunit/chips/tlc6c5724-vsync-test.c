// SPDX-License-Identifier: GPL-2.0-only
/* Pictures in step with a display's vertical sync. */

#include "harness/blink.h"
#include "harness/scale.h"

#define VSYNC_GPIO	3
#define VSYNC		"vsync-gpios = <&gpio 3 GPIO_ACTIVE_HIGH>;"
#define HZ_DISPLAY	100
#define PERIOD_MS	10
#define FRAME_NS	(2 * 288 * 1000 / 3)
#define JITTER_NS	100000

static struct tlc_rig *start_with(struct kunit *test, const char *properties)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	if (!IS_ENABLED(CONFIG_LEDS_TLC_VSYNC))
		kunit_skip(test, "the drivers were built without vsync");

	tlc_need_exact_time(test);
	TLC_PROBE(rig, VSYNC "%s %s", properties, tlc_led_nodes(rig, 2, TLC_ON));
	KUNIT_EXPECT_STREQ(test, tlc_log(rig), "");
	return rig;
}

/* Returns in the middle of a period, with the counts at 0. */
static void run_display(struct tlc_rig *rig)
{
	KUNIT_ASSERT_EQ(rig->test, tlc_sim_set_vsync(rig->sim, VSYNC_GPIO, HZ_DISPLAY), 0);
	tlc_sleep_ms(10 * PERIOD_MS + PERIOD_MS / 2);
	tlc_sim_take_vsync(rig->sim);
}

static struct tlc_rig *start(struct kunit *test, const char *properties)
{
	struct tlc_rig *rig = start_with(test, properties);

	run_display(rig);
	return rig;
}

static struct tlc_sim_vsync finish_period(struct tlc_rig *rig)
{
	tlc_sleep_ms(PERIOD_MS + 1);
	return tlc_sim_take_vsync(rig->sim);
}

/* Write a new picture each time that the last is latched, and some while after it. */
static struct tlc_sim_vsync stream(struct tlc_rig *rig, unsigned int frames)
{
	u16 *frame = tlc_flat_frame(rig, 2000);

	for (unsigned int i = 0; i < frames; i++) {
		frame[0] = 1000 + i % 2 * 1000;
		tlc_show_frame(rig, frame);
		KUNIT_ASSERT_LT(rig->test, ktime_get_ns() - tlc_counters(rig).last_change_ns,
				NSEC_PER_MSEC);
		tlc_sleep_ms(i % 8);
	}

	return finish_period(rig);
}

static void expect_steady(struct tlc_rig *rig, struct tlc_sim_vsync seen, unsigned int frames,
			  unsigned int delay_ns)
{
	KUNIT_EXPECT_EQ(rig->test, seen.changed, frames);
	KUNIT_EXPECT_LE(rig->test, seen.edges, frames + 2);
	TLC_EXPECT_NEAR(rig->test, seen.least_delay_ns, delay_ns, JITTER_NS);
	TLC_EXPECT_NEAR(rig->test, seen.most_delay_ns, delay_ns, JITTER_NS);
}

static void a_frame_is_latched_a_constant_time_after_an_edge(struct kunit *test)
{
	struct tlc_rig *rig = start(test, TLC_NO_POLL);

	expect_steady(rig, stream(rig, 50), 50, FRAME_NS);
}

static void the_edge_is_the_one_to_the_active_level(struct kunit *test)
{
	struct tlc_rig *rig = start(test, TLC_NO_POLL "vsync-gpios = <&gpio 3 GPIO_ACTIVE_LOW>;");

	expect_steady(rig, stream(rig, 5), 5, NSEC_PER_MSEC + FRAME_NS);
}

static void an_led_waits_for_an_edge_too_and_so_does_sync(struct kunit *test)
{
	struct tlc_rig *rig = start(test, TLC_NO_POLL);

	TLC_WRITE(rig, 0, "brightness", "0");
	tlc_sleep_ms(2);
	TLC_EXPECT_LIT(rig, 0);
	tlc_sync(rig);
	TLC_EXPECT_DARK(rig, 0);
	expect_steady(rig, finish_period(rig), 1, FRAME_NS);

	tlc_blink(rig, 0, 33, 34);
	tlc_sleep_ms(1000);
	TLC_EXPECT_NEAR(test, tlc_sim_take_vsync(rig->sim).most_delay_ns, FRAME_NS, JITTER_NS);
}

static void so_does_a_backlight_level(struct kunit *test)
{
	static const unsigned int levels[] = { 4095, 1000, 1001, 30, 0, 3000 };
	struct tlc_rig *rig;

	tlc_need_scale(test);
	rig = start(test, TLC_NO_POLL TLC_BACKLIGHT);

	for (unsigned int i = 0; i < ARRAY_SIZE(levels); i++) {
		u64 before = tlc_mean_picoamps(rig, 0), asked = ktime_get_ns();

		TLC_WRITE(rig, TLC_SYS, tlc_backlight_file(rig, "brightness"), "%u", levels[i]);
		KUNIT_EXPECT_GT(test, ktime_get_ns() - asked, 4 * NSEC_PER_MSEC);
		KUNIT_EXPECT_NE(test, tlc_mean_picoamps(rig, 0), before);
		KUNIT_EXPECT_LT(test, finish_period(rig).most_delay_ns, 3 * NSEC_PER_MSEC);
		run_display(rig);
	}
}

static void check_scans(struct kunit *test, const char *properties)
{
	struct tlc_rig *rig = start(test, properties);

	/* At this rate the polls, which go by the tick, meet every phase. */
	tlc_sim_set_vsync(rig->sim, VSYNC_GPIO, HZ_DISPLAY - 3);
	tlc_sleep_ms(10 * PERIOD_MS);
	tlc_sim_take_vsync(rig->sim);

	tlc_break(rig, tlc_last(rig), TLCM_LED_OPEN);
	expect_steady(rig, stream(rig, 500), 500, FRAME_NS);
	TLC_EXPECT_FILE(rig, tlc_last(rig), "health", "open");
	TLC_EXPECT_FILE(rig, 0, "health", "ok");
}

static void scans_fit_between_edges(struct kunit *test)
{
	check_scans(test, "poll-interval = <23>;");
}

static void also_with_timing_reset(struct kunit *test)
{
	check_scans(test, "poll-interval = <23>; ti,timing-reset;");
}

static void only_with_timing_reset_is_a_still_picture_sent_again(struct kunit *test)
{
	struct tlc_rig *rig = start(test, TLC_NO_POLL "ti,timing-reset;");

	tlc_sleep_ms(20 * PERIOD_MS);
	KUNIT_EXPECT_EQ(test, tlc_sim_take_vsync(rig->sim).latched, 20);

	TLC_PROBE(rig, VSYNC TLC_NO_POLL "%s", tlc_led_nodes(rig, 2, TLC_ON));
	run_display(rig);
	tlc_sleep_ms(20 * PERIOD_MS);
	KUNIT_EXPECT_EQ(test, tlc_sim_take_vsync(rig->sim).latched, 0);
}

static s64 time_frame_ms(struct tlc_rig *rig, u16 level)
{
	ktime_t asked = ktime_get();

	tlc_show_frame(rig, tlc_flat_frame(rig, level));
	KUNIT_EXPECT_EQ(rig->test, tlc_lit(rig, 0), !!level);
	return ktime_ms_delta(ktime_get(), asked);
}

static void with_no_edges_pictures_go_out_at_once(struct kunit *test)
{
	struct tlc_rig *rig = start_with(test, TLC_NO_POLL);

	KUNIT_EXPECT_EQ(test, time_frame_ms(rig, 0), 0);

	run_display(rig);
	tlc_sim_set_vsync(rig->sim, VSYNC_GPIO, 0);
	TLC_EXPECT_NEAR(test, time_frame_ms(rig, 100), 95, 2);
	KUNIT_EXPECT_EQ(test, time_frame_ms(rig, 0), 0);

	/* Nobody waits for this one. */
	run_display(rig);
	tlc_sim_set_vsync(rig->sim, VSYNC_GPIO, 0);
	TLC_WRITE(rig, 0, "brightness", "100");
	tlc_sleep_ms(90);
	TLC_EXPECT_DARK(rig, 0);
	tlc_sleep_ms(10);
	TLC_EXPECT_LIT(rig, 0);

	run_display(rig);
	TLC_EXPECT_NEAR(test, time_frame_ms(rig, 0), 5, 1);
}

static void a_write_gets_the_error_of_its_edge(struct kunit *test)
{
	struct tlc_rig *rig = start(test, TLC_NO_POLL);

	tlc_fail_transfers(rig, TLC_SIM_FOREVER);
	KUNIT_EXPECT_EQ(test, tlc_write_frame(rig, tlc_flat_frame(rig, 0)), -EIO);
	tlc_fail_transfers(rig, 0);
	KUNIT_EXPECT_TRUE(test, tlc_await_light(rig, 0, false, 100));
}

static void the_fail_safe_picture_and_the_tests_work_meanwhile(struct kunit *test)
{
	struct tlc_rig *rig;

	if (!IS_ENABLED(CONFIG_LEDS_TLC_FAIL_SAFE) || !IS_ENABLED(CONFIG_LEDS_TLC_LAMP_TEST))
		kunit_skip(test, "the drivers were built without fail-safe or the lamp test");

	rig = start(test, "ti,fail-safe = \"off\";");
	TLC_WRITE(rig, TLC_CHAIN, "keepalive_ms", "20");
	KUNIT_EXPECT_TRUE(test, tlc_await_light(rig, 0, false, 20 + PERIOD_MS));
	TLC_WRITE(rig, TLC_CHAIN, "keepalive_ms", "0");
	TLC_EXPECT_LIT(rig, 0);

	tlc_set(rig, 0, 0);
	TLC_WRITE(rig, TLC_CHAIN, "lamp_test", "5");
	TLC_EXPECT_LIT(rig, 0);
	TLC_WRITE(rig, TLC_CHAIN, "lamp_test", "0");
	TLC_EXPECT_DARK(rig, 0);

	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "pass");
	TLC_EXPECT_FILE(rig, 0, "health", "ok");
	TLC_EXPECT_DARK(rig, 0);
}

static void probe_suspend_shutdown_and_unbind_wait_for_no_edge(struct kunit *test)
{
	struct tlc_rig *rig = start(test, TLC_SUPPLIES "ti,timing-reset;");

	tlc_rig_unbind(rig);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 0);
	tlc_must_bind(rig);
	TLC_EXPECT_LIT(rig, 0);

	KUNIT_ASSERT_EQ(test, tlc_rig_suspend(rig), 0);
	tlc_mark(rig);
	tlc_sleep_ms(200);
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).transfers + tlc_count_ever_lit(rig), 0);
	KUNIT_ASSERT_EQ(test, tlc_rig_resume(rig), 0);
	TLC_EXPECT_LIT(rig, 0);

	tlc_rig_shutdown(rig);
	tlc_mark(rig);
	tlc_sleep_ms(200);
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).transfers + tlc_count_ever_lit(rig), 0);
}

static void a_gpio_that_cannot_interrupt_gets_a_warning(struct kunit *test)
{
	struct tlc_rig *rig = start_with(test, "");

	TLC_PROBE(rig, "vsync-gpios = <&expander 0 0>; %s", tlc_led_nodes(rig, 2, TLC_ON));
	TLC_EXPECT_LOGGED(rig, "vsync-gpios", "cannot interrupt");
	KUNIT_EXPECT_EQ(test, time_frame_ms(rig, 0), 0);
}

static struct kunit_case tlc_vsync_cases[] = {
	TLC_CASE(a_frame_is_latched_a_constant_time_after_an_edge, tlc_each_gray),
	TLC_CASE(the_edge_is_the_one_to_the_active_level, tlc_each_gray),
	TLC_CASE(an_led_waits_for_an_edge_too_and_so_does_sync, tlc_each_gray),
	TLC_CASE(so_does_a_backlight_level, tlc_each_gray),
	TLC_CASE(scans_fit_between_edges, tlc_each_gray),
	TLC_CASE(also_with_timing_reset, tlc_each_gray),
	TLC_CASE(only_with_timing_reset_is_a_still_picture_sent_again, tlc_each_gray),
	TLC_CASE(with_no_edges_pictures_go_out_at_once, tlc_each_gray),
	TLC_CASE(a_write_gets_the_error_of_its_edge, tlc_each_gray),
	TLC_CASE(the_fail_safe_picture_and_the_tests_work_meanwhile, tlc_each_gray),
	TLC_CASE(probe_suspend_shutdown_and_unbind_wait_for_no_edge, tlc_each_gray),
	TLC_CASE(a_gpio_that_cannot_interrupt_gets_a_warning, tlc_each_gray),
	{ }
};

static struct kunit_suite tlc_vsync_suite = {
	.name = "tlc6c5724-vsync",
	.test_cases = tlc_vsync_cases,
};

kunit_test_suite(tlc_vsync_suite);
