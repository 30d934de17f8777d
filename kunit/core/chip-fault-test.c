// SPDX-License-Identifier: GPL-2.0-only
/* The same fault of a chip gives the same files, alarm and events on every chip that sees it. */

#include "harness/steps.h"

static const struct kind {
	enum tlcm_chip_fault fault;
	u32 seen_by;
	const char *name;
	const char *flag;
	const char *alarms[2];
} kinds[] = {
	{ TLCM_THERMAL_WARNING, TLC_WITH_DC, "overheat_warning", "fault_overheat_warning",
	  { "temp1_max_alarm", "temp2_max_alarm" } },
	{ TLCM_THERMAL_SHUTDOWN, TLC_WITH_ERR, "overheat", "fault_overheat",
	  { "temp1_crit_alarm", "temp2_crit_alarm" } },
	{ TLCM_REF_OPEN, TLC_WITH_DC, "reference", "fault_reference",
	  { "curr1_alarm", "curr2_alarm" } },
	{ TLCM_REF_SHORT, TLC_WITH_DC, "reference", "fault_reference",
	  { "curr1_alarm", "curr2_alarm" } },
	{ TLCM_WEAK_SUPPLY, BIT(TLC_5712), "supply", "fault_supply",
	  { "in0_min_alarm", "in1_min_alarm" } },
};

/* A chip that is hot enough to shut down is past its warning, if it has one. */
static void expect_event(struct tlc_rig *rig, unsigned int chip, const char *event,
			 const char *name)
{
	TLC_EXPECT_EVENT(rig, TLC_CHIP(chip), event, name, 1000);
	if (!strcmp(name, "overheat") && tlc_is(rig, TLC_WITH_DC))
		TLC_EXPECT_EVENT(rig, TLC_CHIP(chip), event, "overheat_warning", 1000);
}

static void expect_state(struct tlc_rig *rig, const struct kind *kind, bool now, bool seen)
{
	struct kunit *test = rig->test;

	KUNIT_EXPECT_EQ_MSG(test, tlc_read_int(rig, TLC_HWMON, kind->alarms[1]), now, "%s",
			    kind->name);
	KUNIT_EXPECT_EQ_MSG(test, tlc_read_int(rig, TLC_CHIP(1), kind->flag), seen, "%s",
			    kind->name);
	TLC_EXPECT_INT(rig, TLC_HWMON, kind->alarms[0], 0);
	TLC_EXPECT_INT(rig, TLC_CHIP(0), kind->flag, 0);
}

static void check_kinds(struct kunit *test, const char *wiring,
			void (*check)(struct tlc_rig *rig, const struct kind *kind))
{
	struct tlc_rig *rig = tlc_start_lit(test, wiring);

	tlc_scan(rig);
	for (unsigned int i = 0; i < ARRAY_SIZE(kinds); i++) {
		if (!tlc_is(rig, kinds[i].seen_by))
			continue;

		check(rig, &kinds[i]);
		expect_state(rig, &kinds[i], false, true);
		TLC_WRITE(rig, TLC_CHIP(1), "fault_clear", "1");
		tlc_scan(rig);
		expect_state(rig, &kinds[i], false, false);

		/* Its LEDs were not blamed, and are back. */
		KUNIT_EXPECT_STREQ_MSG(test, tlc_pending_events(rig), "", "%s", kinds[i].name);
		tlc_drop_events(rig);
		KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 4);
	}
}

static void check_lasting(struct tlc_rig *rig, const struct kind *kind)
{
	struct file *watch = tlc_watch(rig, TLC_HWMON, kind->alarms[1]);

	tlc_break_chip(rig, 1, kind->fault, true);
	msleep(20);
	tlc_scan(rig);
	expect_state(rig, kind, true, true);
	expect_event(rig, 1, "fault", kind->name);
	KUNIT_EXPECT_TRUE(rig->test, tlc_woken(watch));

	TLC_WRITE(rig, TLC_CHIP(1), "fault_clear", "1");
	tlc_scan(rig);
	expect_state(rig, kind, true, true);
	KUNIT_EXPECT_FALSE(rig->test, tlc_woken(watch));

	tlc_break_chip(rig, 1, kind->fault, false);
	tlc_scan(rig);
	expect_state(rig, kind, false, true);
	expect_event(rig, 1, "recovered", kind->name);
}

static void a_fault_is_reported_once_and_so_is_its_end(struct kunit *test)
{
	check_kinds(test, TLC_ON_DEMAND, check_lasting);
}

static void check_brief(struct tlc_rig *rig, const struct kind *kind)
{
	tlc_break_chip(rig, 1, kind->fault, true);
	msleep(20);
	tlc_break_chip(rig, 1, kind->fault, false);
	tlc_scan(rig);
	expect_event(rig, 1, "fault", kind->name);
	expect_event(rig, 1, "recovered", kind->name);
}

static void a_fault_between_two_scans_is_not_lost(struct kunit *test)
{
	check_kinds(test, TLC_ON_DEMAND, check_brief);
}

static void check_by_err(struct tlc_rig *rig, const struct kind *kind)
{
	tlc_mark(rig);
	tlc_break_chip(rig, 1, kind->fault, true);
	expect_event(rig, 1, "fault", kind->name);
	expect_state(rig, kind, true, true);

	msleep(300);
	KUNIT_EXPECT_LE_MSG(rig->test, tlc_counters(rig).interrupts, 6, "%s", kind->name);
	KUNIT_EXPECT_LE_MSG(rig->test, tlc_counters(rig).latches, 300, "%s", kind->name);

	tlc_break_chip(rig, 1, kind->fault, false);
	tlc_scan(rig);
	expect_event(rig, 1, "recovered", kind->name);
}

static void err_reports_a_fault_without_a_storm(struct kunit *test)
{
	check_kinds(test, TLC_NO_POLL, check_by_err);
}

static void check_second_fault(struct kunit *test, const char *wiring)
{
	struct tlc_rig *rig = tlc_start_lit(test, wiring);

	tlc_scan(rig);

	/* The second round shows that the interrupt is armed again. */
	for (unsigned int first = 0; first < 2; first++) {
		tlc_break_chip(rig, first, TLCM_THERMAL_SHUTDOWN, true);
		expect_event(rig, first, "fault", "overheat");
		msleep(30);
		tlc_break_chip(rig, !first, TLCM_THERMAL_SHUTDOWN, true);
		expect_event(rig, !first, "fault", "overheat");

		tlc_break_chip(rig, 0, TLCM_THERMAL_SHUTDOWN, false);
		tlc_break_chip(rig, 1, TLCM_THERMAL_SHUTDOWN, false);
		expect_event(rig, 0, "recovered", "overheat");
		expect_event(rig, 1, "recovered", "overheat");
		msleep(250);
	}
	TLC_EXPECT_NO_EVENT(rig);
}

static void a_fault_that_holds_err_low_does_not_hide_the_next(struct kunit *test)
{
	check_second_fault(test, TLC_NO_POLL);
}

static void nor_does_it_when_err_is_edge_triggered(struct kunit *test)
{
	check_second_fault(test, TLC_NO_POLL TLC_EDGE_ERR);
}

/* While ERR is held the chips are only looked at every 100 ms. */
static void err_is_heard_again_once_a_scan_finds_it_released(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_POLL);

	tlc_break_chip(rig, 0, TLCM_THERMAL_SHUTDOWN, true);
	expect_event(rig, 0, "fault", "overheat");
	tlc_break_chip(rig, 0, TLCM_THERMAL_SHUTDOWN, false);
	tlc_scan(rig);
	expect_event(rig, 0, "recovered", "overheat");
	usleep_range(2000, 2100);

	tlc_break_chip(rig, 1, TLCM_THERMAL_SHUTDOWN, true);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", "overheat", 20);
}

static void a_fault_from_before_probe_is_announced_once(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_describe_lit(rig, TLC_NO_POLL);
	tlc_break_chip(rig, 1, TLCM_THERMAL_SHUTDOWN, true);
	tlc_must_bind(rig);

	expect_event(rig, 1, "fault", "overheat");
	TLC_EXPECT_INT(rig, TLC_CHIP(1), "fault_overheat", 1);
	TLC_EXPECT_LIT(rig, 0);

	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");
	TLC_EXPECT_NO_EVENT(rig);
}

static void a_stopped_clock_is_a_fault_of_the_chips_and_not_of_leds(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, "");
	unsigned int pin = tlc_is(rig, TLC_GRAY) ? TLCM_GCLK : TLCM_PWM0;

	tlc_scan(rig);
	tlc_sim_set_wire(rig->chain, pin, TLC_SIM_WIRE_HIGH);
	expect_event(rig, 0, "fault", "clock");
	expect_event(rig, 1, "fault", "clock");
	TLC_EXPECT_INT(rig, TLC_CHIP(1), "fault_clock", 1);
	msleep(450);
	TLC_EXPECT_NO_EVENT(rig);

	tlc_sim_set_wire(rig->chain, pin, TLC_SIM_WIRE_OK);
	expect_event(rig, 0, "recovered", "clock");
	expect_event(rig, 1, "recovered", "clock");
	tlc_expect_working(rig);
}

static void self_test_finds_a_test_circuit_that_is_broken(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, "");

	tlc_break_chip(rig, 1, TLCM_BROKEN_ADJACENT, true);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");
	TLC_EXPECT_INT(rig, TLC_CHIP(1), "fault_self_test", 1);
	expect_event(rig, 1, "fault", "self_test");
	TLC_EXPECT_LIT(rig, 0);

	tlc_break_chip(rig, 1, TLCM_BROKEN_ADJACENT, false);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "pass");
	expect_event(rig, 1, "recovered", "self_test");
	tlc_expect_working(rig);
}

static void a_chip_that_was_reset_gets_its_picture_back(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, "poll-interval = <50>;");
	u32 before;

	tlc_lower_current(rig, 0x100);
	tlc_scan(rig);
	before = tlc_light(rig, 0x100).microamp;
	tlc_mark(rig);

	tlc_sim_brown_out(rig->chain, 1);
	if (tlc_is(rig, TLC_NO_RESET)) {
		/* Its random picture has OUT7 lit. */
		KUNIT_EXPECT_TRUE(test, tlc_await_light(rig, 0x107, false, 1000));
		tlc_sync(rig);
		tlc_mark(rig);
	}
	KUNIT_EXPECT_TRUE(test, tlc_await_light(rig, 0x100, true, 1000));
	if (tlc_is(rig, TLC_WITH_DC)) {
		expect_event(rig, 1, "fault", "reset");
		expect_event(rig, 1, "recovered", "reset");
		TLC_EXPECT_INT(rig, TLC_CHIP(1), "fault_reset", 1);
		TLC_EXPECT_INT(rig, TLC_CHIP(0), "fault_reset", 0);
	}
	KUNIT_EXPECT_EQ(test, tlc_history(rig, 0x100).peak_microamp, before);
	if (!tlc_is(rig, TLC_591X))
		TLC_EXPECT_STAYED_LIT(rig, 0);

	TLC_WRITE(rig, TLC_CHAIN, "poll_interval_ms", "0");
	tlc_scan(rig);
	KUNIT_EXPECT_EQ(test, tlc_light(rig, 0x100).microamp, before);
	tlc_expect_working(rig);
}

static struct kunit_case tlc_chip_fault_cases[] = {
	TLC_CASE(a_fault_is_reported_once_and_so_is_its_end, tlc_each_with_err),
	TLC_CASE(a_fault_between_two_scans_is_not_lost, tlc_each_with_err),
	TLC_CASE(err_reports_a_fault_without_a_storm, tlc_each_with_err),
	TLC_CASE(a_fault_that_holds_err_low_does_not_hide_the_next, tlc_each_with_err),
	TLC_CASE(nor_does_it_when_err_is_edge_triggered, tlc_each_with_err),
	TLC_CASE(err_is_heard_again_once_a_scan_finds_it_released, tlc_each_with_err),
	TLC_CASE(a_fault_from_before_probe_is_announced_once, tlc_each_with_err),
	TLC_CASE(a_stopped_clock_is_a_fault_of_the_chips_and_not_of_leds, tlc_each_dc_extreme),
	TLC_CASE(self_test_finds_a_test_circuit_that_is_broken, tlc_each_dc_extreme),
	TLC_CASE(a_chip_that_was_reset_gets_its_picture_back, tlc_each_extreme),
	{ }
};

static struct kunit_suite tlc_chip_fault_suite = {
	.name = "tlc-chip-fault",
	.test_cases = tlc_chip_fault_cases,
};

kunit_test_suite(tlc_chip_fault_suite);
