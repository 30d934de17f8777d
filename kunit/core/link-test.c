// SPDX-License-Identifier: GPL-2.0-only
/* Wires that are missing, broken or not as described, and transfers that fail. */

#include "harness/steps.h"

TLC_PARAMS(without_latch, TLC_ALL & ~TLC_GRAY, TLC_FIRST_READINGS, 2)
TLC_PARAMS(three, TLC_ALL, TLC_FIRST_READINGS, 3)
TLC_PARAMS(three_without_latch, TLC_ALL & ~TLC_GRAY, TLC_FIRST_READINGS, 3)

static void expect_link_event(struct tlc_rig *rig, const char *event)
{
	for (unsigned int chip = 0; chip < rig->chips; chip++) {
		TLC_EXPECT_EVENT(rig, TLC_CHIP(chip), event, "link", 2000);
		TLC_EXPECT_INT(rig, TLC_CHIP(chip), "fault_link", 1);
	}
}

static void expect_leds_obey(struct tlc_rig *rig)
{
	tlc_show(rig, 0x100, 0);
	TLC_EXPECT_DARK(rig, 0x100);
	tlc_set_full(rig, 0x100);
	TLC_EXPECT_LIT(rig, 0x100);
	KUNIT_EXPECT_EQ(rig->test, tlc_count_ever_lit(rig), 2 * rig->chips);
}

static void without_miso_leds_work_and_their_health_is_unknown(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_MISO);

	expect_leds_obey(rig);

	/* Nor does an ERR that cannot be explained start a storm. */
	tlc_break(rig, 0, TLCM_LED_OPEN);
	tlc_sim_set_chip_fault(rig->chain, 1, TLCM_THERMAL_SHUTDOWN, true);
	msleep(300);
	TLC_EXPECT_FILE(rig, 0, "health", "unknown");
	TLC_EXPECT_FILE(rig, 0x100, "health", "unknown");
	TLC_EXPECT_INT(rig, TLC_CHIP(0), "fault_link", 0);
	KUNIT_EXPECT_LE(test, tlc_counters(rig).interrupts, 5);
	TLC_EXPECT_NO_EVENT(rig);
}

static void check_stuck_at_probe(struct kunit *test, enum tlc_sim_wire state)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_describe_lit(rig, TLC_NO_POLL);
	tlc_sim_set_wire(rig->chain, TLC_SIM_MISO, state);
	tlc_must_bind(rig);

	expect_link_event(rig, "fault");
	expect_leds_obey(rig);
	for (unsigned int i = 0; i < 3; i++)
		tlc_scan(rig);
	TLC_EXPECT_FILE(rig, 0, "health", "unknown");
	TLC_EXPECT_LOGGED(rig, "spi-rx-bus-width = <0>", NULL);
	TLC_EXPECT_NO_EVENT(rig);

	tlc_sim_set_wire(rig->chain, TLC_SIM_MISO, TLC_SIM_WIRE_OK);
	tlc_scan(rig);
	expect_link_event(rig, "recovered");
	tlc_expect_working(rig);
}

static void miso_stuck_low_at_probe_is_a_link_fault(struct kunit *test)
{
	check_stuck_at_probe(test, TLC_SIM_WIRE_LOW);
}

static void miso_stuck_high_at_probe_is_a_link_fault(struct kunit *test)
{
	check_stuck_at_probe(test, TLC_SIM_WIRE_HIGH);
}

static void verdicts_are_hidden_but_kept_while_miso_is_stuck(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_POLL);
	const char *open = tlc_verdict(rig, TLCM_LED_OPEN);
	struct file *watch;

	tlc_break(rig, 0, TLCM_LED_OPEN);
	tlc_scan(rig);
	TLC_EXPECT_EVENT(rig, 0, "fault", open, 100);
	watch = tlc_watch(rig, 0x100, "health");

	for (int state = TLC_SIM_WIRE_LOW; state <= TLC_SIM_WIRE_HIGH; state++) {
		tlc_sim_set_wire(rig->chain, TLC_SIM_MISO, state);
		tlc_scan(rig);
		expect_link_event(rig, "fault");
		TLC_EXPECT_FILE(rig, 0, "health", "unknown");
		TLC_EXPECT_FILE(rig, 0x100, "health", "unknown");
		KUNIT_EXPECT_TRUE(test, tlc_woken(watch));
		expect_leds_obey(rig);

		KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");

		tlc_sim_set_wire(rig->chain, TLC_SIM_MISO, TLC_SIM_WIRE_OK);
		tlc_scan(rig);
		expect_link_event(rig, "recovered");
		TLC_EXPECT_FILE(rig, 0, "health", open);
		TLC_EXPECT_FILE(rig, 0x100, "health", "ok");
		KUNIT_EXPECT_TRUE(test, tlc_woken(watch));
		TLC_EXPECT_NO_EVENT(rig);
	}
	TLC_EXPECT_INT(rig, 0x100, "fault_any", 0);
}

/* The TLC6C5816's word is then zero, and so is its CRC. */
static void stuck_miso_is_found_with_every_led_off(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL "led@0 { reg = <0>; };");

	tlc_sim_set_wire(rig->chain, TLC_SIM_MISO, TLC_SIM_WIRE_LOW);
	tlc_scan(rig);
	expect_link_event(rig, "fault");
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 0);
}

static void what_a_cut_wire_latched_is_gone_once_it_is_mended(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_ON_DEMAND);

	rig->allow_violations = true;
	tlc_sim_set_wire(rig->chain, TLCM_SDI, TLC_SIM_WIRE_LOW);
	tlc_set(rig, 0, 0);
	tlc_scan(rig);
	TLC_EXPECT_INT(rig, TLC_CHIP(0), "fault_link", 1);

	tlc_sim_set_wire(rig->chain, TLCM_SDI, TLC_SIM_WIRE_OK);
	tlc_scan(rig);
	TLC_EXPECT_DARK(rig, 0);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 2 * rig->chips - 1);
	TLC_EXPECT_FILE(rig, tlc_last(rig), "health", tlc_sound(rig));
}

static void check_lengths(struct kunit *test, const char *wiring)
{
	static const char *const lengths[][2] = {
		{ "#daisy-chained-devices = <1>;", "has 1\n" },
		{ "#daisy-chained-devices = <4>;", "has 4\n" },
		{ "#daisy-chained-devices = <64>;", "has 64\n" },
	};
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	for (unsigned int i = 0; i < ARRAY_SIZE(lengths); i++) {
		rig->hardware = lengths[i][0];
		tlc_describe_lit(rig, wiring);
		KUNIT_EXPECT_EQ(test, tlc_rig_bind(rig), -EINVAL);
		TLC_EXPECT_LOGGED(rig, "#daisy-chained-devices: is 3", lengths[i][1]);
		KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 0);
		tlc_rig_reset(rig);
	}
}

static void a_chain_of_another_length_is_refused_with_both_numbers(struct kunit *test)
{
	check_lengths(test, "");
}

static void so_it_is_when_chip_select_is_the_latch(struct kunit *test)
{
	check_lengths(test, TLC_NO_LATCH);
}

static void a_failed_transfer_is_never_latched(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_ON_DEMAND);

	tlc_scan(rig);
	for (int stage = TLC_SIM_BEFORE; stage <= TLC_SIM_AFTER; stage++) {
		tlc_mark(rig);
		tlc_sim_fail_transfer(rig->chain, 1, TLC_SIM_FOREVER, stage);
		TLC_WRITE(rig, 0, "brightness", "0");
		KUNIT_EXPECT_EQ(test, tlc_write(rig, TLC_CHAIN, "sync", "1"), -EIO);
		KUNIT_EXPECT_EQ(test, tlc_write(rig, TLC_CHAIN, "fault_scan", "1"), -EIO);
		expect_link_event(rig, "fault");
		TLC_EXPECT_FILE(rig, 0x100, "health", "unknown");
		KUNIT_EXPECT_EQ(test, tlc_counters(rig).latches, 0);
		TLC_EXPECT_LIT(rig, 0);

		/* Nobody asks again: the driver finds out by itself that the bus is back. */
		tlc_fail_transfers(rig, 0);
		KUNIT_EXPECT_TRUE(test, tlc_await_light(rig, 0, false, 2000));
		expect_link_event(rig, "recovered");
		tlc_set_full(rig, 0);
		tlc_expect_working(rig);
	}
}

static void with_chip_select_as_the_latch_a_failed_frame_is_resent_at_once(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_LATCH TLC_ON_DEMAND);
	u16 *frame = tlc_flat_frame(rig, 0);

	/* Half a frame is latched, which nobody can prevent. */
	rig->allow_violations = true;
	if (tlc_is(rig, TLC_WITH_ERR))
		tlc_scan(rig);

	frame[0] = rig->chip->max_brightness;
	tlc_sim_fail_transfer(rig->chain, 1, 1, TLC_SIM_MIDWAY);
	KUNIT_EXPECT_EQ(test, tlc_write_frame(rig, frame), 0);
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).failed_transfers, 1);
	TLC_EXPECT_LIT(rig, 0);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 1);
	TLC_EXPECT_SOON(rig, TLC_CHIP(0), "fault_link", "1", 500);
}

static void a_bus_that_fails_from_the_start_fails_the_probe(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_describe_lit(rig, "");
	tlc_fail_transfers(rig, TLC_SIM_FOREVER);
	KUNIT_EXPECT_EQ(test, tlc_rig_bind(rig), -EIO);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 0);
}

static void a_shorted_err_wire_causes_no_storm_and_hides_no_fault(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_POLL);

	tlc_scan(rig);
	tlc_mark(rig);
	tlc_sim_set_wire(rig->chain, TLC_SIM_ERR, TLC_SIM_WIRE_LOW);
	msleep(500);
	KUNIT_EXPECT_LE(test, tlc_counters(rig).interrupts, 10);
	KUNIT_EXPECT_LE(test, tlc_log_count(rig, NULL, NULL), 1);
	TLC_EXPECT_NO_EVENT(rig);
	expect_leds_obey(rig);

	tlc_break_chip(rig, 1, TLCM_THERMAL_SHUTDOWN, true);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", "overheat", 1000);
}

static void with_err_alone_the_end_of_a_fault_is_seen_too(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_POLL);

	tlc_break(rig, 0, TLCM_LED_OPEN);
	tlc_scan(rig);
	TLC_EXPECT_EVENT(rig, 0, "fault", "open", 100);
	tlc_set(rig, 0, 0);
	msleep(500);

	tlc_break(rig, 0, TLCM_LED_OK);
	tlc_set_full(rig, 0);
	TLC_EXPECT_EVENT(rig, 0, "recovered", "open", 1000);

	/* After that, polling is off again. */
	msleep(500);
	tlc_mark(rig);
	msleep(1000);
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).clocks, 0);
}

static void so_is_the_end_of_one_that_a_write_found(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, TLC_PARAM(TLC_5816, 2));

	tlc_describe_lit(rig, TLC_NO_POLL);
	tlc_must_bind(rig);
	tlc_sim_set_wire(rig->chain, TLC_SIM_MISO, TLC_SIM_WIRE_OPEN);
	tlc_set(rig, 0, 0);
	tlc_sim_set_wire(rig->chain, TLC_SIM_MISO, TLC_SIM_WIRE_OK);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(0), "fault", "link", 100);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(0), "recovered", "link", 1000);
}

static void even_while_transfers_were_failing(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, TLC_PARAM(TLC_5816, 2));

	tlc_describe_lit(rig, TLC_NO_POLL);
	tlc_must_bind(rig);
	tlc_sim_set_wire(rig->chain, TLC_SIM_MISO, TLC_SIM_WIRE_OPEN);
	tlc_fail_transfers(rig, 2);
	TLC_WRITE(rig, 0, "brightness", "0");
	KUNIT_ASSERT_TRUE(test, tlc_await_light(rig, 0, false, 1000));
	msleep(20);

	tlc_sim_set_wire(rig->chain, TLC_SIM_MISO, TLC_SIM_WIRE_OK);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(0), "fault", "link", 100);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(0), "recovered", "link", 1000);
}

static void cut_latch(struct tlc_rig *rig)
{
	tlc_sim_set_wire(rig->chain, TLCM_LATCH,
			 tlc_is(rig, TLC_GRAY) ? TLC_SIM_WIRE_HIGH : TLC_SIM_WIRE_LOW);
}

static void a_latch_that_breaks_anywhere_in_a_scan_ends_no_fault(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_ON_DEMAND);
	bool within = true;

	tlc_break(rig, 0, TLCM_LED_OPEN);
	tlc_break_chip(rig, 1, TLCM_THERMAL_SHUTDOWN, true);
	tlc_scan(rig);

	for (int i = 0; within; i++) {
		within = tlc_scan_with(rig, cut_latch, i);
		udelay(5);
		tlc_sim_set_wire(rig->chain, TLCM_LATCH, TLC_SIM_WIRE_OK);
		udelay(5);
		tlc_scan(rig);

		while (tlc_take_event(rig, TLC_ANYWHERE, "recovered", "link", 0))
			continue;
		KUNIT_EXPECT_FALSE_MSG(test, tlc_take_event(rig, TLC_ANYWHERE, "recovered",
							    NULL, 0), "transfer %d", i);
		tlc_drop_events(rig);
	}
	TLC_EXPECT_FILE(rig, 0, "health", "open");
}

static void polling_makes_up_for_a_broken_err_wire(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, "");

	tlc_scan(rig);
	tlc_sim_set_wire(rig->chain, TLC_SIM_ERR, TLC_SIM_WIRE_OPEN);
	tlc_break_chip(rig, 1, TLCM_THERMAL_SHUTDOWN, true);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", "overheat", 1000);
}

static struct kunit_case tlc_link_cases[] = {
	TLC_CASE(without_miso_leds_work_and_their_health_is_unknown, tlc_each_chip),
	TLC_CASE(miso_stuck_low_at_probe_is_a_link_fault, tlc_each_chip),
	TLC_CASE(miso_stuck_high_at_probe_is_a_link_fault, tlc_each_chip),
	TLC_CASE(verdicts_are_hidden_but_kept_while_miso_is_stuck, tlc_judge_extremes),
	TLC_CASE(stuck_miso_is_found_with_every_led_off, tlc_each_chip),
	TLC_CASE(what_a_cut_wire_latched_is_gone_once_it_is_mended, tlc_each_chip),
	TLC_CASE(a_chain_of_another_length_is_refused_with_both_numbers, three),
	TLC_CASE(so_it_is_when_chip_select_is_the_latch, three_without_latch),
	TLC_CASE(a_failed_transfer_is_never_latched, tlc_each_chip),
	TLC_CASE(with_chip_select_as_the_latch_a_failed_frame_is_resent_at_once, without_latch),
	TLC_CASE(a_bus_that_fails_from_the_start_fails_the_probe, tlc_each_chip),
	TLC_CASE(a_shorted_err_wire_causes_no_storm_and_hides_no_fault, tlc_each_with_err),
	TLC_CASE(with_err_alone_the_end_of_a_fault_is_seen_too, tlc_each_with_err),
	KUNIT_CASE(so_is_the_end_of_one_that_a_write_found),
	KUNIT_CASE(even_while_transfers_were_failing),
	TLC_CASE(a_latch_that_breaks_anywhere_in_a_scan_ends_no_fault, tlc_each_with_err),
	TLC_CASE(polling_makes_up_for_a_broken_err_wire, tlc_each_with_err),
	{ }
};

static struct kunit_suite tlc_link_suite = {
	.name = "tlc-link",
	.test_cases = tlc_link_cases,
};

kunit_test_suite(tlc_link_suite);
