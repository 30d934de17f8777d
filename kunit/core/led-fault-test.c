// SPDX-License-Identifier: GPL-2.0-only
/* The same broken LED gives the same files, alarm and events on every chip that can see it. */

#include "harness/steps.h"

#define LATCHING	(BIT(TLC_5712) | BIT(TLC_5816))

static const struct kind {
	enum tlcm_led_fault fault;
	const char *flag;
	u32 seen_by;
} kinds[] = {
	{ TLCM_LED_OPEN, "fault_open", TLC_ALL },
	{ TLCM_LED_SHORT, "fault_short", TLC_ALL & ~TLC_NO_SHORTS },
	{ TLCM_LED_GROUND, "fault_ground", TLC_ALL & ~BIT(TLC_5816) },
};

TLC_PARAMS(latching, LATCHING, TLC_EXTREME_READINGS, 2)
TLC_PARAMS(blind_when_dark, TLC_ALL & ~BIT(TLC_5712), TLC_FIRST_READINGS, 2)
/* The TLC6C5816 senses an LED's anode instead, which parallel outputs share. */
TLC_PARAMS(sensing_outputs, TLC_WITH_HEALTH & ~BIT(TLC_5816), TLC_FIRST_READINGS, 2)

static long alarm(struct tlc_rig *rig, unsigned int led)
{
	return tlc_hwmon_read(rig, "curr", dev_name(tlc_led(rig, led)->dev), "alarm");
}

/* Of the LED's flags, just @seen's is set; or none if that is NULL. */
static void expect_flags(struct tlc_rig *rig, unsigned int led, const struct kind *seen)
{
	TLC_EXPECT_INT(rig, led, "fault_any", !!seen);
	for (unsigned int i = 0; i < ARRAY_SIZE(kinds); i++)
		if (tlc_exists(rig, led, kinds[i].flag))
			KUNIT_EXPECT_EQ_MSG(rig->test, tlc_read_int(rig, led, kinds[i].flag),
					    &kinds[i] == seen, "%s", kinds[i].flag);
}

static void break_and_mend(struct tlc_rig *rig, const struct kind *kind)
{
	const char *word = tlc_verdict(rig, kind->fault);
	unsigned int led = tlc_last(rig);
	struct file *watch = tlc_watch(rig, led, "health");
	struct kunit *test = rig->test;

	tlc_break(rig, led, kind->fault);
	tlc_scan(rig);
	TLC_EXPECT_FILE(rig, led, "health", word);
	expect_flags(rig, led, kind);
	KUNIT_EXPECT_EQ(test, alarm(rig, led), 1);
	KUNIT_EXPECT_TRUE(test, tlc_woken(watch));
	TLC_EXPECT_EVENT(rig, led, "fault", word, 100);

	/* A fault that lasts comes back after a clear, and is not news. */
	TLC_WRITE(rig, led, "fault_clear", "1");
	tlc_scan(rig);
	expect_flags(rig, led, kind);
	KUNIT_EXPECT_FALSE(test, tlc_woken(watch));
	TLC_EXPECT_NO_EVENT(rig);

	tlc_break(rig, led, TLCM_LED_OK);
	tlc_scan(rig);
	TLC_EXPECT_FILE(rig, led, "health", "ok");
	expect_flags(rig, led, kind);
	KUNIT_EXPECT_EQ(test, alarm(rig, led), 0);
	KUNIT_EXPECT_TRUE(test, tlc_woken(watch));
	TLC_EXPECT_EVENT(rig, led, "recovered", word, 100);

	TLC_WRITE(rig, led, "fault_clear", "1");
	tlc_scan(rig);
	expect_flags(rig, led, NULL);
	TLC_EXPECT_NO_EVENT(rig);
}

static void a_fault_is_reported_once_and_so_is_its_end(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_POLL);

	tlc_scan(rig);
	for (unsigned int i = 0; i < ARRAY_SIZE(kinds); i++)
		if (tlc_is(rig, kinds[i].seen_by))
			break_and_mend(rig, &kinds[i]);

	TLC_EXPECT_FILE(rig, 0x100, "health", "ok");
	expect_flags(rig, 0x100, NULL);
	KUNIT_EXPECT_EQ(test, alarm(rig, 0x100), 0);
}

static void each_output_is_blamed_for_its_own_fault(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	const char *open = tlc_verdict(rig, TLCM_LED_OPEN);
	unsigned int count = hweight32(rig->chip->judged);

	TLC_PROBE(rig, TLC_ON_DEMAND "%s", tlc_led_nodes(rig, count, TLC_ON));
	for (unsigned int n = 0; n < count; n++) {
		unsigned int led = tlc_address(rig, n % 2, n);

		tlc_break(rig, led, TLCM_LED_OPEN);
		tlc_scan(rig);
		TLC_EXPECT_EVENT(rig, led, "fault", open, 100);
		TLC_EXPECT_NO_EVENT(rig);
	}
}

static void a_fault_that_changes_its_kind_ends_and_begins(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_ON_DEMAND);

	tlc_break(rig, 0, TLCM_LED_OPEN);
	tlc_scan(rig);
	tlc_break(rig, 0, TLCM_LED_SHORT);
	tlc_scan(rig);

	TLC_EXPECT_FILE(rig, 0, "health", "short");
	TLC_EXPECT_INT(rig, 0, "fault_open", 1);
	TLC_EXPECT_INT(rig, 0, "fault_short", 1);
	TLC_EXPECT_EVENT(rig, 0, "fault", "open", 100);
	TLC_EXPECT_EVENT(rig, 0, "recovered", "open", 100);
	TLC_EXPECT_EVENT(rig, 0, "fault", "short", 100);
	TLC_EXPECT_NO_EVENT(rig);
}

static void polling_finds_a_fault_and_the_files_precede_the_event(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_ERR "poll-interval = <40>;");
	const char *open = tlc_verdict(rig, TLCM_LED_OPEN);
	unsigned int led = tlc_last(rig);
	struct tlc_event event;

	TLC_EXPECT_INT(rig, TLC_CHAIN, "poll_interval_ms", 40);
	TLC_EXPECT_SOON(rig, led, "health", "ok", 1000);

	tlc_break(rig, led, TLCM_LED_OPEN);
	KUNIT_ASSERT_TRUE(test, tlc_next_event(rig, &event, 1000));
	TLC_EXPECT_FILE(rig, led, "health", open);
	TLC_EXPECT_INT(rig, led, "fault_any", 1);
	KUNIT_EXPECT_EQ(test, alarm(rig, led), 1);

	KUNIT_EXPECT_STREQ(test, event.action, "change");
	KUNIT_EXPECT_STREQ(test, event.subsystem, "leds");
	KUNIT_EXPECT_STREQ(test, event.device, dev_name(tlc_led(rig, led)->dev));
	KUNIT_EXPECT_STREQ(test, event.event, "fault");
	KUNIT_EXPECT_STREQ(test, event.fault, open);
	KUNIT_EXPECT_EQ(test, event.chip, 1);
	KUNIT_EXPECT_EQ(test, event.output, led % 0x100);

	msleep(200);
	TLC_EXPECT_NO_EVENT(rig);

	tlc_break(rig, led, TLCM_LED_OK);
	TLC_EXPECT_EVENT(rig, led, "recovered", open, 1000);
	TLC_EXPECT_FILE(rig, led, "health", "ok");
}

static void polling_can_be_started_and_stopped(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_ERR "poll-interval = <60000>;");
	const char *open = tlc_verdict(rig, TLCM_LED_OPEN);

	tlc_scan(rig);
	tlc_break(rig, 0, TLCM_LED_OPEN);
	msleep(300);
	TLC_EXPECT_NO_EVENT(rig);

	TLC_WRITE(rig, TLC_CHAIN, "poll_interval_ms", "20");
	TLC_EXPECT_EVENT(rig, 0, "fault", open, 1000);

	TLC_WRITE(rig, TLC_CHAIN, "poll_interval_ms", "0");
	tlc_scan(rig);
	tlc_break(rig, 0, TLCM_LED_OK);
	msleep(300);
	TLC_EXPECT_FILE(rig, 0, "health", open);
	TLC_EXPECT_NO_EVENT(rig);
}

static void watching_sound_leds_neither_blames_nor_blinks_them(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, "");

	tlc_set(rig, 0x100, 0);
	msleep(20);
	tlc_mark(rig);
	msleep(500);

	TLC_EXPECT_NO_EVENT(rig);
	TLC_EXPECT_STAYED_LIT(rig, 0);
	TLC_EXPECT_STAYED_DARK(rig, 0x100);
	/* To poll these would blink them, so by default nothing has judged them. */
	TLC_EXPECT_FILE(rig, 0, "health", tlc_is(rig, TLC_WITH_ERR) ? "ok" : "unknown");
}

static void err_reports_one_led_after_another_without_a_storm(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_POLL);

	tlc_scan(rig);
	tlc_mark(rig);
	tlc_break(rig, 0, TLCM_LED_OPEN);
	TLC_EXPECT_EVENT(rig, 0, "fault", "open", 500);
	msleep(500);
	KUNIT_EXPECT_LE(test, tlc_counters(rig).interrupts, 10);

	tlc_break(rig, tlc_address(rig, 0, 1), TLCM_LED_OPEN);
	TLC_EXPECT_EVENT(rig, tlc_address(rig, 0, 1), "fault", "open", 500);
	tlc_break(rig, 0x100, TLCM_LED_SHORT);
	TLC_EXPECT_EVENT(rig, 0x100, "fault", "short", 500);
	TLC_EXPECT_NO_EVENT(rig);
}

static void a_fault_between_two_scans_is_not_lost(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_ON_DEMAND);

	tlc_scan(rig);
	tlc_break(rig, 0, TLCM_LED_SHORT);
	msleep(20);
	tlc_break(rig, 0, TLCM_LED_OK);
	tlc_set(rig, 0x100, 0);
	tlc_scan(rig);

	TLC_EXPECT_FILE(rig, 0, "health", "ok");
	TLC_EXPECT_INT(rig, 0, "fault_short", 1);
	KUNIT_EXPECT_EQ(test, alarm(rig, 0), 0);
	TLC_EXPECT_EVENT(rig, 0, "fault", "short", 100);
	TLC_EXPECT_EVENT(rig, 0, "recovered", "short", 100);
	TLC_EXPECT_NO_EVENT(rig);
}

static void open_last(struct tlc_rig *rig)
{
	KUNIT_EXPECT_EQ(rig->test,
			tlc_sim_set_led_fault(rig->chain, tlc_last(rig), TLCM_LED_OPEN), 0);
}

static void mend_last(struct tlc_rig *rig)
{
	KUNIT_EXPECT_EQ(rig->test,
			tlc_sim_set_led_fault(rig->chain, tlc_last(rig), TLCM_LED_OK), 0);
}

/* Returns false if the scan has no such transfer, and the LED changed after it. */
static bool change_in_scan(struct tlc_rig *rig, void (*change)(struct tlc_rig *rig), int transfer)
{
	bool within = tlc_scan_with(rig, change, transfer);

	if (!within)
		change(rig);
	tlc_scan(rig);
	tlc_scan(rig);

	return within;
}

static void an_led_that_opens_or_mends_anywhere_in_a_scan_makes_one_event(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_ON_DEMAND);
	const char *open = tlc_verdict(rig, TLCM_LED_OPEN);
	bool within = true;

	for (int i = 0; within; i++) {
		within = change_in_scan(rig, open_last, i);
		TLC_EXPECT_EVENT(rig, tlc_last(rig), "fault", open, 100);
		KUNIT_EXPECT_STREQ_MSG(test, tlc_pending_events(rig), "", "opened at %d", i);
		tlc_drop_events(rig);

		within |= change_in_scan(rig, mend_last, i);
		TLC_EXPECT_EVENT(rig, tlc_last(rig), "recovered", open, 100);
		KUNIT_EXPECT_STREQ_MSG(test, tlc_pending_events(rig), "", "mended at %d", i);
		tlc_drop_events(rig);
	}
}

static void a_verdict_stands_while_the_led_is_off(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, "ti,no-off-state-diagnostics;" TLC_NO_POLL);
	const char *open = tlc_verdict(rig, TLCM_LED_OPEN);

	tlc_break(rig, 0, TLCM_LED_OPEN);
	tlc_scan(rig);
	TLC_EXPECT_EVENT(rig, 0, "fault", open, 100);

	tlc_set(rig, 0, 0);
	tlc_set(rig, 0x100, 0);
	tlc_break(rig, 0, TLCM_LED_OK);
	tlc_break(rig, 0x100, TLCM_LED_OPEN);
	tlc_scan(rig);
	TLC_EXPECT_FILE(rig, 0, "health", open);
	TLC_EXPECT_FILE(rig, 0x100, "health", "ok");
	KUNIT_EXPECT_EQ(test, alarm(rig, 0), 1);
	TLC_EXPECT_NO_EVENT(rig);

	tlc_set_full(rig, 0);
	tlc_set_full(rig, 0x100);
	tlc_scan(rig);
	TLC_EXPECT_EVENT(rig, 0, "recovered", open, 100);
	TLC_EXPECT_EVENT(rig, 0x100, "fault", open, 100);
}

static void an_led_that_was_never_lit_is_unknown(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	TLC_PROBE(rig, "%s", tlc_led_nodes(rig, 1, NULL));
	tlc_break(rig, 0, TLCM_LED_OPEN);
	tlc_scan(rig);

	TLC_EXPECT_FILE(rig, 0, "health", "unknown");
	TLC_EXPECT_FILE(rig, 0x100, "health", "unknown");
	TLC_EXPECT_NO_EVENT(rig);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 0);
}

static void outputs_with_no_node_raise_no_fault(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	int address;

	tlc_rig_describe(rig, "%s", tlc_led_node(rig, 0, TLC_ON));
	tlc_for_each_output(rig, address)
		if (address >= 0x100)
			tlc_break(rig, address, address % 4 ? TLCM_LED_ABSENT : TLCM_LED_SHORT);
	tlc_must_bind(rig);

	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "pass");
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 1);

	tlc_scan(rig);
	tlc_mark(rig);
	msleep(250);
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).interrupts, 0);
	TLC_EXPECT_NO_EVENT(rig);
}

static void a_multicolor_led_has_a_fault_if_any_colour_has(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	const char *open = tlc_verdict(rig, TLCM_LED_OPEN);
	struct tlc_event event;

	TLC_PROBE(rig, "multi-led@0 { reg = <0>; color = <LED_COLOR_ID_MULTI>;" TLC_ON "%s %s };",
		  tlc_led_node(rig, 0, "color = <LED_COLOR_ID_RED>;"),
		  tlc_led_node(rig, 0x106, "color = <LED_COLOR_ID_BLUE>;"));
	tlc_scan(rig);
	TLC_EXPECT_FILE(rig, 0, "health", "ok");

	tlc_break(rig, 0x106, TLCM_LED_OPEN);
	tlc_scan(rig);
	TLC_EXPECT_FILE(rig, 0, "health", open);
	KUNIT_EXPECT_EQ(test, alarm(rig, 0), 1);
	KUNIT_ASSERT_TRUE(test, tlc_next_event(rig, &event, 100));
	KUNIT_EXPECT_STREQ(test, event.device, dev_name(tlc_led(rig, 0)->dev));
	KUNIT_EXPECT_EQ(test, TLC_ADDRESS(event.chip, event.output), 0x106);

	tlc_break(rig, 0x106, TLCM_LED_OK);
	tlc_scan(rig);
	TLC_EXPECT_FILE(rig, 0, "health", "ok");
	TLC_EXPECT_EVENT(rig, 0x106, "recovered", open, 100);
	TLC_EXPECT_NO_EVENT(rig);
}

static void parallel_outputs_have_a_fault_until_the_last_is_mended(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	const char *open = tlc_verdict(rig, TLCM_LED_OPEN);

	TLC_PROBE(rig, "%s", tlc_led_node(rig, 0, TLC_ON "led-sources = <0 6>;"));
	tlc_break(rig, 6, TLCM_LED_OPEN);
	tlc_scan(rig);
	TLC_EXPECT_EVENT(rig, TLC_ANYWHERE, "fault", open, 100);

	tlc_break(rig, 0, TLCM_LED_OPEN);
	tlc_scan(rig);
	tlc_break(rig, 6, TLCM_LED_OK);
	tlc_scan(rig);
	TLC_EXPECT_FILE(rig, 0, "health", open);
	TLC_EXPECT_NO_EVENT(rig);

	tlc_break(rig, 0, TLCM_LED_OK);
	tlc_scan(rig);
	TLC_EXPECT_FILE(rig, 0, "health", "ok");
	TLC_EXPECT_EVENT(rig, TLC_ANYWHERE, "recovered", open, 100);
	TLC_EXPECT_NO_EVENT(rig);
}

static void a_fault_from_before_probe_is_announced_once(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_describe_lit(rig, TLC_NO_POLL);
	tlc_break(rig, 0x100, TLCM_LED_OPEN);
	tlc_must_bind(rig);

	TLC_EXPECT_EVENT(rig, 0x100, "fault", "open", 500);
	TLC_EXPECT_FILE(rig, 0x100, "health", "open");
	TLC_EXPECT_INT(rig, 0x100, "fault_open", 1);
	tlc_scan(rig);
	TLC_EXPECT_NO_EVENT(rig);
}

static void self_test_judges_dark_leds_and_restores_the_picture(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_POLL);
	const char *open = tlc_verdict(rig, TLCM_LED_OPEN);
	unsigned int led = tlc_last(rig);
	u32 before;

	tlc_set(rig, 0, DIV_ROUND_UP(rig->chip->max_brightness, 3));
	tlc_set(rig, led, 0);
	tlc_set(rig, 0x100, 0);
	msleep(20);
	before = tlc_mean_microamp(rig, 0);

	tlc_break(rig, led, TLCM_LED_OPEN);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");
	TLC_EXPECT_FILE(rig, led, "health", open);
	TLC_EXPECT_FILE(rig, 0x100, "health", "ok");
	TLC_EXPECT_EVENT(rig, led, "fault", open, 100);

	tlc_break(rig, led, TLCM_LED_OK);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "pass");
	TLC_EXPECT_EVENT(rig, led, "recovered", open, 100);
	TLC_EXPECT_NO_EVENT(rig);

	msleep(20);
	KUNIT_EXPECT_EQ(test, tlc_mean_microamp(rig, 0), before);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 2);
	TLC_EXPECT_INT(rig, led, "brightness", 0);
}

static void probe_finds_bridged_pins_without_light(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	/* No driver can tell the halves of that register apart, so it follows the register map. */
	rig->readings &= ~BIT(TLCM_5712_A8_HIGH_CHANNELS);
	tlc_rig_describe(rig, "led@0 { reg = <0>; }; led@100 { reg = <0x100>; };");
	tlc_break(rig, 0x100, TLCM_LED_ADJACENT);
	tlc_must_bind(rig);

	TLC_EXPECT_EVENT(rig, 0x100, "fault", "adjacent", 500);
	TLC_EXPECT_FILE(rig, TLC_CHAIN, "self_test", "fail");
	TLC_EXPECT_INT(rig, 0x100, "fault_adjacent", 1);
	TLC_EXPECT_INT(rig, 0, "fault_adjacent", 0);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 0);

	/* Only the test can see a bridge, so only the test can take it back. */
	tlc_break(rig, 0x100, TLCM_LED_OK);
	tlc_set_full(rig, 0x100);
	tlc_scan(rig);
	TLC_EXPECT_FILE(rig, 0x100, "health", "adjacent");
	TLC_WRITE(rig, TLC_CHAIN, "self_test", "1");
	TLC_EXPECT_FILE(rig, 0x100, "health", "ok");
	TLC_EXPECT_EVENT(rig, 0x100, "recovered", "adjacent", 100);
	TLC_EXPECT_NO_EVENT(rig);
}

static struct kunit_case tlc_led_fault_cases[] = {
	TLC_CASE(a_fault_is_reported_once_and_so_is_its_end, tlc_judge_extremes),
	TLC_CASE(each_output_is_blamed_for_its_own_fault, tlc_each_judge),
	TLC_CASE(a_fault_that_changes_its_kind_ends_and_begins, tlc_each_with_err),
	TLC_CASE(polling_finds_a_fault_and_the_files_precede_the_event, tlc_judge_extremes),
	TLC_CASE(polling_can_be_started_and_stopped, tlc_each_judge),
	TLC_CASE(watching_sound_leds_neither_blames_nor_blinks_them, tlc_each_extreme),
	TLC_CASE(err_reports_one_led_after_another_without_a_storm, latching),
	TLC_CASE(a_fault_between_two_scans_is_not_lost, latching),
	TLC_CASE(an_led_that_opens_or_mends_anywhere_in_a_scan_makes_one_event, tlc_judge_extremes),
	TLC_CASE(a_verdict_stands_while_the_led_is_off, tlc_each_judge),
	TLC_CASE(an_led_that_was_never_lit_is_unknown, blind_when_dark),
	TLC_CASE(outputs_with_no_node_raise_no_fault, tlc_each_extreme),
	TLC_CASE(a_multicolor_led_has_a_fault_if_any_colour_has, tlc_each_judge),
	TLC_CASE(parallel_outputs_have_a_fault_until_the_last_is_mended, sensing_outputs),
	TLC_CASE(a_fault_from_before_probe_is_announced_once, tlc_each_with_err),
	TLC_CASE(self_test_judges_dark_leds_and_restores_the_picture, tlc_judge_extremes),
	TLC_CASE(probe_finds_bridged_pins_without_light, tlc_each_dc_extreme),
	{ }
};

static struct kunit_suite tlc_led_fault_suite = {
	.name = "tlc-led-fault",
	.test_cases = tlc_led_fault_cases,
};

kunit_test_suite(tlc_led_fault_suite);
