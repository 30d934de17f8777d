// SPDX-License-Identifier: GPL-2.0-only
/* The timer trigger and hw_pattern run on one clock. */

#include "harness/blink.h"

#define QUIET		TLC_ON_DEMAND
#define TWO_COLOURS								\
	"multi-led@0 { reg = <0>; #address-cells = <1>; #size-cells = <0>;"	\
	"led-sources = <0 2>; led@0 { reg = <0>; color = <1>; };"		\
	"led@2 { reg = <2>; color = <3>; }; };"

TLC_PARAMS(gray, BIT(TLC_5724), TLC_FIRST_READINGS, 2)
TLC_PARAMS(diagnosed, TLC_WITH_HEALTH, TLC_FIRST_READINGS, 2)
TLC_PARAMS(on_off, BIT(TLC_5925), TLC_FIRST_READINGS, 2)

static int need_clock(struct kunit *test)
{
	if (!IS_ENABLED(CONFIG_LEDS_TLC_BLINK))
		kunit_skip(test, "the drivers were built without their own blinking");
	return 0;
}

static struct tlc_rig *start(struct kunit *test, const char *properties)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_need_exact_time(test);
	TLC_PROBE(rig, "%s %s", properties, tlc_led_nodes(rig, 2, NULL));
	return rig;
}

/* A gray output's level, from its light. */
static unsigned int level(struct tlc_rig *rig, unsigned int address)
{
	return DIV_ROUND_CLOSEST_ULL(4096ULL * tlc_light(rig, address).duty_ppm, TLCM_FULL_DUTY);
}

static void expect_in_step(struct tlc_rig *rig, unsigned int led, struct tlc_rig *other,
			   unsigned int other_led)
{
	for (unsigned int edge = 0; edge < 4; edge++) {
		KUNIT_ASSERT_TRUE(rig->test, tlc_await_light(rig, led, edge % 2, 2000));
		tlc_sleep_ms(2);
		KUNIT_EXPECT_EQ(rig->test, tlc_lit(other, other_led), tlc_lit(rig, led));
	}
}

static void lamps_that_start_apart_blink_in_step(struct kunit *test)
{
	struct tlc_rig *rig = start(test, QUIET);
	u64 alone;

	tlc_blink(rig, 0, 333, 333);
	tlc_sleep_ms(100);
	tlc_mark(rig);
	tlc_sleep_ms(3 * 666);
	alone = tlc_counters(rig).latches;

	tlc_sleep_ms(233);
	tlc_blink(rig, 0x100, 333, 333);
	expect_in_step(rig, 0, rig, 0x100);

	tlc_sleep_ms(100);
	tlc_mark(rig);
	tlc_sleep_ms(3 * 666);
	KUNIT_EXPECT_EQ(test, tlc_history(rig, 0x100).times_lit, 3);
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).latches, alone);
	TLC_EXPECT_NEAR(test, tlc_lit_us(rig, 0x100), 3 * 333000, 500 + 3 * tlc_latch_gap_us(rig));
}

static void so_do_two_chains_whatever_their_on_times(struct kunit *test)
{
	struct tlc_rig *rig = start(test, QUIET), *other = tlc_rig_add(rig, NULL);

	TLC_PROBE(other, QUIET "%s", tlc_led_node(other, 0, NULL));
	tlc_blink(rig, 0, 100, 200);
	tlc_sleep_ms(170);
	tlc_blink(other, 0, 200, 100);

	tlc_sleep_ms(120);
	KUNIT_EXPECT_FALSE(test, tlc_lit(rig, 0) || tlc_lit(other, 0));
	tlc_sleep_ms(20);
	KUNIT_EXPECT_TRUE(test, tlc_lit(rig, 0) && tlc_lit(other, 0));
	tlc_sleep_ms(140);
	KUNIT_EXPECT_TRUE(test, !tlc_lit(rig, 0) && tlc_lit(other, 0));

	/* The phase belongs to nobody, so it outlasts the chain that began it. */
	tlc_rig_unbind(rig);
	tlc_must_bind(rig);
	tlc_blink(rig, 0, 200, 100);
	expect_in_step(rig, 0, other, 0);
}

static void another_period_starts_at_once_with_a_whole_on_time(struct kunit *test)
{
	struct tlc_rig *rig = start(test, QUIET);
	unsigned long on = 70, off = 400;

	tlc_blink(rig, 0, 50, 50);
	tlc_sleep_ms(60);
	tlc_mark(rig);
	led_blink_set(tlc_led(rig, 0x100), &on, &off);
	tlc_sleep_ms(2);
	TLC_EXPECT_LIT(rig, 0x100);

	/* To be asked the same again is no new start. */
	tlc_sleep_ms(30);
	led_blink_set(tlc_led(rig, 0x100), &on, &off);
	tlc_sleep_ms(200);
	TLC_EXPECT_NEAR(test, tlc_lit_us(rig, 0x100), 70000, 1000 + 2 * tlc_latch_gap_us(rig));
}

static void stall(void *ms)
{
	tlc_sleep_ms(xchg((unsigned int *)ms, 0));
}

static void a_late_edge_does_not_delay_the_rest(struct kunit *test)
{
	struct tlc_rig *rig = start(test, QUIET);
	static unsigned int stall_ms;
	s64 first;

	tlc_blink(rig, 0, 7, 13);
	tlc_sleep_ms(22);
	first = tlc_counters(rig).last_change_ns;
	tlc_mark(rig);

	/* The stall covers a whole flash, which must still be shown. */
	stall_ms = 25;
	tlc_sim_on_transfer(rig->chain, stall, &stall_ms);
	tlc_sleep_ms(500 * 20);
	tlc_sim_on_transfer(rig->chain, NULL, NULL);

	KUNIT_EXPECT_EQ(test, tlc_history(rig, 0).times_lit, 500);
	TLC_EXPECT_NEAR(test, tlc_counters(rig).last_change_ns - first, 10LL * NSEC_PER_SEC,
			100000);
}

static void brightness_sets_the_lit_level_and_zero_ends_it(struct kunit *test)
{
	struct tlc_rig *rig = start(test, QUIET);

	tlc_blink(rig, 0, 100, 100);
	tlc_sleep_ms(150);
	tlc_set(rig, 0, 1000);
	TLC_EXPECT_DARK(rig, 0);
	tlc_sleep_ms(100);
	TLC_EXPECT_NEAR(test, level(rig, 0), 1000, 1);

	/* A delay of 0 is steady light or none, and keeps that level for later. */
	TLC_WRITE(rig, 0, "delay_on", "0");
	tlc_sync(rig);
	tlc_mark(rig);
	tlc_sleep_ms(300);
	TLC_EXPECT_STAYED_DARK(rig, 0);
	TLC_WRITE(rig, 0, "delay_on", "100");
	TLC_WRITE(rig, 0, "delay_off", "0");
	tlc_sync(rig);
	tlc_mark(rig);
	tlc_sleep_ms(300);
	TLC_EXPECT_STAYED_LIT(rig, 0);
	TLC_EXPECT_NEAR(test, level(rig, 0), 1000, 1);

	TLC_WRITE(rig, 0, "delay_off", "100");
	tlc_set(rig, 0, 0);
	tlc_mark(rig);
	tlc_sleep_ms(500);
	TLC_EXPECT_STAYED_DARK(rig, 0);
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).transfers, 0);
}

static void the_colour_can_change_in_the_dark_phase(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, QUIET TWO_COLOURS);
	unsigned int max = rig->chip->max_brightness;

	tlc_need_exact_time(test);
	TLC_WRITE(rig, 0, "multi_intensity", "%u 0", max);
	tlc_blink(rig, 0, 100, 100);
	tlc_sleep_ms(150);
	TLC_WRITE(rig, 0, "multi_intensity", "0 %u", max);
	tlc_mark(rig);
	tlc_sleep_ms(600);
	TLC_EXPECT_STAYED_DARK(rig, 0);
	KUNIT_EXPECT_EQ(test, tlc_history(rig, 2).times_lit, 3);
}

static void a_blink_can_start_with_interrupts_off(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "led@0 { reg = <0>; };");
	struct led_classdev *cdev = tlc_led(rig, 0);
	unsigned long on = 0, off = 0, flags;

	local_irq_save(flags);
	led_blink_set(cdev, &on, &off);
	local_irq_restore(flags);

	KUNIT_EXPECT_EQ(test, on + off, 1000);
	for (unsigned int edge = 1; edge < 4; edge++)
		KUNIT_EXPECT_TRUE(test, tlc_await_light(rig, 0, edge % 2, 2000));
}

static void a_default_trigger_blinks_from_a_cold_boot_until_the_chain_stops(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_need_exact_time(test);
	TLC_PROBE(rig, QUIET TLC_SUPPLIES "led@0 { reg = <0>; led-pattern = <200 200>;"
		  "linux,default-trigger = \"timer\"; }; led@2 { reg = <2>; retain-state-shutdown;"
		  "linux,default-trigger = \"timer\"; };");
	KUNIT_ASSERT_TRUE(test, tlc_await_light(rig, 0, false, 300));
	TLC_EXPECT_NEAR(test, tlc_lit_us(rig, 0), 200000, 5000);

	KUNIT_ASSERT_EQ(test, tlc_rig_suspend(rig), 0);
	tlc_mark(rig);
	tlc_sleep_ms(1000);
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).transfers + tlc_count_ever_lit(rig), 0);
	KUNIT_ASSERT_EQ(test, tlc_rig_resume(rig), 0);
	tlc_sleep_ms(10);
	tlc_mark(rig);
	tlc_sleep_ms(1200);
	KUNIT_EXPECT_EQ(test, tlc_history(rig, 0).times_lit, 3);

	tlc_rig_shutdown(rig);
	tlc_mark(rig);
	tlc_sleep_ms(1000);
	TLC_EXPECT_STAYED_DARK(rig, 0);
	tlc_rig_unbind(rig);
	tlc_sleep_ms(1000);
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).transfers, 0);
}

static void a_blink_outlasts_a_dead_bus(struct kunit *test)
{
	struct tlc_rig *rig = start(test, QUIET);

	tlc_blink(rig, 0, 20, 20);
	tlc_fail_transfers(rig, TLC_SIM_FOREVER);
	tlc_sleep_ms(3000);
	tlc_fail_transfers(rig, 0);
	tlc_sleep_ms(1500);
	tlc_mark(rig);
	tlc_sleep_ms(400);
	TLC_EXPECT_NEAR(test, tlc_history(rig, 0).times_lit, 10, 1);
}

static void fades_have_100_steps_a_second_and_share_them(struct kunit *test)
{
	struct tlc_rig *rig = start(test, QUIET);

	tlc_use_patterns(rig, 0);
	tlc_use_patterns(rig, 0x100);
	TLC_WRITE(rig, 0x100, "hw_pattern", "4095 333 0 171\n");
	tlc_sleep_ms(3);
	TLC_WRITE(rig, 0, "hw_pattern", "0 1000 4000 1000\n");
	tlc_mark(rig);

	for (int ms = 250; ms <= 2000; ms += 250) {
		tlc_sleep_ms(250);
		TLC_EXPECT_NEAR(test, level(rig, 0), 4000 - 4 * abs(1000 - ms), 45);
	}
	TLC_EXPECT_NEAR(test, tlc_counters(rig).changes, 200, 2);
	TLC_EXPECT_NEAR(test, tlc_counters(rig).latches, 200, 2);

	TLC_WRITE(rig, 0, "brightness", "2000");
	tlc_sleep_ms(1000);
	TLC_EXPECT_NEAR(test, level(rig, 0), 2000, 25);
}

static void fades_leave_half_of_a_slow_wire_free(struct kunit *test)
{
	struct tlc_rig *rig = start(test, QUIET "spi-max-frequency = <20000>;");

	tlc_use_patterns(rig, 0);
	TLC_WRITE(rig, 0, "hw_pattern", "0 4000 4000 4000\n");
	tlc_mark(rig);
	tlc_sleep_ms(3000);
	TLC_EXPECT_NEAR(test, tlc_counters(rig).clocks, 3 * 20000 / 2, 2000);
}

static void endless_patterns_of_one_length_join(struct kunit *test)
{
	struct tlc_rig *rig = start(test, QUIET);
	unsigned int max = rig->chip->max_brightness;

	tlc_use_patterns(rig, 0);
	tlc_use_patterns(rig, 0x100);
	TLC_WRITE(rig, 0, "hw_pattern", "%u 60 %u 0 0 140 0 0\n", max, max);
	tlc_sleep_ms(77);
	TLC_WRITE(rig, 0x100, "hw_pattern", "%u 60 %u 0 0 140 0 0\n", max, max);
	expect_in_step(rig, 0, rig, 0x100);
}

/* The trigger's own pattern file, on the neighbouring LED, is the reference. */
static void hw_pattern_means_what_pattern_does(struct kunit *test)
{
	static const char *const patterns[] = {
		"0 2000 4000 2000", "4000 2000 4000 0 1000 2000 1000 0", "0 4000 4000 0",
		"4000 1000 0 0 0 1000 2000 2000",
	};
	struct tlc_rig *rig = start(test, QUIET);

	for (unsigned int i = 0; i < ARRAY_SIZE(patterns); i++) {
		for (unsigned int led = 0; led <= 0x100; led += 0x100) {
			TLC_WRITE(rig, led, "trigger", "none");
			tlc_use_patterns(rig, led);
			TLC_WRITE(rig, led, "repeat", "1");
			TLC_WRITE(rig, led, led ? "pattern" : "hw_pattern", "%s\n", patterns[i]);
		}

		/* That runs up to a fifth slow, and has coarse steps. */
		tlc_sleep_ms(500);
		TLC_EXPECT_NEAR(test, level(rig, 0), level(rig, 0x100), 500);
		tlc_sleep_ms(6000);
		TLC_EXPECT_NEAR(test, level(rig, 0), level(rig, 0x100), 100);
		TLC_EXPECT_NEAR(test, tlc_read_int(rig, 0, "brightness"), level(rig, 0), 1);
	}

	/* A tuple of under 50 ms is a step. */
	TLC_WRITE(rig, 0, "repeat", "3");
	TLC_WRITE(rig, 0, "hw_pattern", "4000 40 0 40\n");
	tlc_sleep_ms(30);
	TLC_EXPECT_NEAR(test, level(rig, 0), 4000, 1);
	tlc_mark(rig);
	tlc_sleep_ms(1000);
	KUNIT_EXPECT_EQ(test, tlc_history(rig, 0).times_dark, 3);

	tlc_set(rig, 0, 77);
	TLC_EXPECT_NEAR(test, level(rig, 0), 77, 1);
}

static void odd_patterns_are_refused_or_harmless(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, QUIET "led@0 { reg = <0>; };");

	tlc_use_patterns(rig, 0);
	KUNIT_EXPECT_EQ(test, tlc_write(rig, 0, "hw_pattern", "1 100\n"), -EINVAL);
	KUNIT_EXPECT_EQ(test, tlc_write(rig, 0, "hw_pattern", "1 0 0 0\n"), -EINVAL);
	TLC_WRITE(rig, 0, "hw_pattern", "0 1 0 1\n");
	tlc_sync(rig);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 0);

	TLC_WRITE(rig, 0, "repeat", "2147483647");
	TLC_WRITE(rig, 0, "hw_pattern", "1 4294967295 0 4294967295\n");
	tlc_sync(rig);
	TLC_EXPECT_LIT(rig, 0);
}

static long count_wakeups(struct tlc_rig *rig)
{
	struct task_struct *task;
	long count = -1;

	rcu_read_lock();
	for_each_process(task)
		if (strstarts(task->comm, "tlc/") && strstr(task->comm, rig->name))
			count = task->nvcsw;
	rcu_read_unlock();

	KUNIT_ASSERT_GE(rig->test, count, 0);
	return count;
}

static void nothing_wakes_while_no_level_changes(struct kunit *test)
{
	struct tlc_rig *rig = start(test, QUIET);
	long before;

	tlc_use_patterns(rig, 0);
	tlc_use_patterns(rig, 0x100);
	TLC_WRITE(rig, 0, "hw_pattern", "0 100 0 100 0 5000 1 1000 1 0\n");
	TLC_WRITE(rig, 0x100, "hw_pattern", "1 10 1 10\n");
	tlc_sleep_ms(10);
	before = count_wakeups(rig);
	tlc_sleep_ms(5000);
	KUNIT_EXPECT_EQ(test, count_wakeups(rig), before);
	TLC_EXPECT_DARK(rig, 0);
	tlc_sleep_ms(300);
	TLC_EXPECT_LIT(rig, 0);
}

/* The blink's period divides the poll's, and each phase of the two is tried. */
static void a_lamp_that_only_ever_blinks_is_judged(struct kunit *test)
{
	struct tlc_rig *rig = start(test, TLC_NO_ERR "poll-interval = <1000>;");
	const char *open = tlc_verdict(rig, TLCM_LED_OPEN);

	for (unsigned int phase = 0; phase < 4; phase++) {
		tlc_set(rig, 0, 0);
		TLC_WRITE(rig, TLC_CHAIN, "poll_interval_ms", "1000");
		tlc_sleep_ms(30 + 125 * phase);
		tlc_blink(rig, 0, 100, 400);
		tlc_break(rig, 0, TLCM_LED_OPEN);
		TLC_EXPECT_SOON(rig, 0, "health", open, 2100);
		tlc_break(rig, 0, TLCM_LED_OK);
		TLC_EXPECT_SOON(rig, 0, "health", "ok", 2100);
	}
}

static void so_is_one_that_only_ever_fades(struct kunit *test)
{
	struct tlc_rig *rig = start(test, TLC_NO_ERR "poll-interval = <1000>;");

	tlc_use_patterns(rig, 0);
	TLC_WRITE(rig, 0, "hw_pattern", "0 500 %u 500\n", rig->chip->max_brightness);
	tlc_break(rig, 0, TLCM_LED_OPEN);
	TLC_EXPECT_SOON(rig, 0, "health", tlc_verdict(rig, TLCM_LED_OPEN), 3100);
	tlc_break(rig, 0, TLCM_LED_OK);
	TLC_EXPECT_SOON(rig, 0, "health", "ok", 3100);
}

static struct kunit_case tlc_blink_cases[] = {
	TLC_CASE(lamps_that_start_apart_blink_in_step, tlc_each_chip),
	TLC_CASE(so_do_two_chains_whatever_their_on_times, tlc_each_chip),
	TLC_CASE(another_period_starts_at_once_with_a_whole_on_time, tlc_each_chip),
	TLC_CASE(a_late_edge_does_not_delay_the_rest, on_off),
	TLC_CASE(brightness_sets_the_lit_level_and_zero_ends_it, gray),
	TLC_CASE(the_colour_can_change_in_the_dark_phase, tlc_each_chip),
	TLC_CASE(a_blink_can_start_with_interrupts_off, on_off),
	TLC_CASE(a_default_trigger_blinks_from_a_cold_boot_until_the_chain_stops, tlc_each_chip),
	TLC_CASE(a_blink_outlasts_a_dead_bus, tlc_each_chip),
	TLC_CASE(fades_have_100_steps_a_second_and_share_them, gray),
	TLC_CASE(fades_leave_half_of_a_slow_wire_free, gray),
	TLC_CASE(endless_patterns_of_one_length_join, tlc_each_chip),
	TLC_CASE(hw_pattern_means_what_pattern_does, gray),
	TLC_CASE(odd_patterns_are_refused_or_harmless, tlc_each_chip),
	TLC_CASE(nothing_wakes_while_no_level_changes, on_off),
	TLC_CASE(a_lamp_that_only_ever_blinks_is_judged, diagnosed),
	TLC_CASE(so_is_one_that_only_ever_fades, diagnosed),
	{ }
};

static struct kunit_suite tlc_blink_suite = {
	.name = "tlc-blink",
	.init = need_clock,
	.test_cases = tlc_blink_cases,
};

kunit_test_suite(tlc_blink_suite);
