// SPDX-License-Identifier: GPL-2.0-only
/* TLC6C5712: what is watched with polling off, and which PWM inputs each chip supervises. */

#include "harness/inspect.h"

#define LED		0x107
#define DARK		0x108
#define LED_NODES	"led@0 { reg = <0>; }; led@107 { reg = <0x107>;" TLC_ON "};" \
			"led@108 { reg = <0x108>; };"

#define TWO_PWMS	"pwms = <&pwm 0 5000000 PWM_POLARITY_INVERTED>," \
			"<&pwm 1 5000000 PWM_POLARITY_INVERTED>; pwm-names = \"pwm0\", \"pwm1\";"

/* Two PWM periods and the frames; and the same after the PWM monitor's 23 ms. */
#define BY_ERR_MS	15
#define BY_MONITOR_MS	(23 + BY_ERR_MS)
#define BY_WATCH_MS	500

TLC_PARAMS(both_extremes, BIT(TLC_5712), TLC_EXTREME_READINGS, 2)
TLC_PARAMS(each_reading, BIT(TLC_5712), TLC_EACH_READING, 2)

/* Half a second of a fault: a few scans, each of which may look behind a mask once. */
static void expect_calm(struct tlc_rig *rig)
{
	tlc_mark(rig);
	msleep(500);
	KUNIT_EXPECT_LE(rig->test, tlc_counters(rig).interrupts, 5);
	KUNIT_EXPECT_LE(rig->test, tlc_counters(rig).latches, 500);
	TLC_EXPECT_NO_EVENT(rig);
}

static void expect_rest(struct tlc_rig *rig)
{
	msleep(BY_WATCH_MS);
	tlc_mark(rig);
	msleep(1000);
	KUNIT_EXPECT_EQ(rig->test, tlc_counters(rig).clocks, 0);
	TLC_EXPECT_NO_EVENT(rig);
}

static void expect_next_fault_heard(struct tlc_rig *rig)
{
	tlc_break(rig, LED, TLCM_LED_OPEN);
	TLC_EXPECT_EVENT(rig, LED, "fault", "open", BY_ERR_MS);
	tlc_break(rig, LED, TLCM_LED_OK);
	TLC_EXPECT_EVENT(rig, LED, "recovered", "open", BY_WATCH_MS);
}

static void check_chip_faults(struct kunit *test, const char *wiring)
{
	static const struct {
		enum tlcm_chip_fault fault;
		const char *name;
	} rows[] = {
		{ TLCM_WEAK_SUPPLY, "supply" },
		{ TLCM_THERMAL_WARNING, "overheat_warning" },
		{ TLCM_REF_OPEN, "reference" },
	};
	struct tlc_rig *rig = tlc_rig_start(test, "%s" LED_NODES, wiring);

	for (unsigned int i = 0; i < ARRAY_SIZE(rows); i++) {
		/* The second round shows that the mask has gone too. */
		for (unsigned int round = 0; round < 2; round++) {
			expect_rest(rig);
			tlc_break_chip(rig, 1, rows[i].fault, true);
			TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", rows[i].name, BY_ERR_MS);
			expect_calm(rig);
			tlc_break_chip(rig, 1, rows[i].fault, false);
			TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "recovered", rows[i].name, BY_WATCH_MS);
		}
		expect_rest(rig);
		expect_next_fault_heard(rig);
	}
}

static void the_end_of_a_chip_fault_is_noticed_and_the_next_is_heard(struct kunit *test)
{
	check_chip_faults(test, TLC_NO_POLL);
}

static void so_it_is_with_rare_polls_and_an_edge_triggered_err(struct kunit *test)
{
	check_chip_faults(test, "poll-interval = <60000>;" TLC_EDGE_ERR);
}

static void an_led_that_opens_during_a_supply_dip_is_found_after_it(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL LED_NODES);

	tlc_break_chip(rig, 1, TLCM_WEAK_SUPPLY, true);
	msleep(500);
	tlc_break(rig, LED, TLCM_LED_OPEN);
	msleep(500);
	TLC_EXPECT_FILE(rig, LED, "health", "ok");

	tlc_break_chip(rig, 1, TLCM_WEAK_SUPPLY, false);
	TLC_EXPECT_SOON(rig, LED, "health", "open", BY_WATCH_MS);
	TLC_EXPECT_INT(rig, DARK, "fault_any", 0);
}

static void the_end_of_an_led_fault_is_noticed_and_its_return_is_heard(struct kunit *test)
{
	static const enum tlcm_led_fault loads[] = {
		TLCM_LED_OPEN, TLCM_LED_OPEN, TLCM_LED_SHORT, TLCM_LED_GROUND,
	};
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL LED_NODES);

	for (unsigned int led = LED; led <= DARK; led++) {
		for (unsigned int i = 0; i < ARRAY_SIZE(loads); i++) {
			const char *name = tlc_verdict(rig, loads[i]);

			expect_rest(rig);
			tlc_break(rig, led, loads[i]);
			TLC_EXPECT_EVENT(rig, led, "fault", name, BY_ERR_MS);
			expect_calm(rig);
			tlc_break(rig, led, TLCM_LED_OK);
			TLC_EXPECT_EVENT(rig, led, "recovered", name, BY_WATCH_MS);
		}
	}
}

/* No flag stands for this fault any more, and lighting a sound LED raises none. */
static void an_led_that_was_mended_unseen_recovers_once_it_is_lit(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL "ti,no-off-state-diagnostics;"
					    LED_NODES);

	tlc_break(rig, LED, TLCM_LED_OPEN);
	TLC_EXPECT_EVENT(rig, LED, "fault", "open", BY_ERR_MS);
	tlc_set(rig, LED, 0);
	tlc_break(rig, LED, TLCM_LED_OK);
	msleep(1000);
	TLC_EXPECT_NO_EVENT(rig);

	tlc_set(rig, LED, 256);
	TLC_EXPECT_EVENT(rig, LED, "recovered", "open", BY_WATCH_MS);
	expect_rest(rig);
}

static void the_watch_outlasts_failed_transfers_a_reset_and_suspend(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL LED_NODES);

	tlc_break(rig, LED, TLCM_LED_SHORT);
	TLC_EXPECT_SOON(rig, LED, "health", "short", BY_ERR_MS);
	tlc_fail_transfers(rig, 3);
	msleep(1000);
	KUNIT_ASSERT_EQ(test, tlc_sim_brown_out(rig->chain, 1), 0);
	msleep(1000);
	KUNIT_ASSERT_EQ(test, tlc_rig_suspend(rig), 0);
	KUNIT_ASSERT_EQ(test, tlc_rig_resume(rig), 0);
	msleep(1000);
	TLC_EXPECT_FILE(rig, LED, "health", "short");

	tlc_break(rig, LED, TLCM_LED_OK);
	TLC_EXPECT_SOON(rig, LED, "health", "ok", BY_WATCH_MS);
}

static void without_err_a_fault_starts_no_polls(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_ON_DEMAND LED_NODES);

	tlc_break(rig, LED, TLCM_LED_SHORT);
	tlc_scan(rig);
	TLC_EXPECT_EVENT(rig, LED, "fault", "short", 0);
	expect_rest(rig);
}

static void set_pwm_wire(struct tlc_rig *rig, unsigned int pin, enum tlc_sim_wire wire)
{
	KUNIT_ASSERT_EQ(rig->test, tlc_sim_set_wire(rig->chain, pin, wire), 0);
}

static void a_pwm_that_runs_again_is_noticed_and_supervised(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL LED_NODES);

	for (int wire = TLC_SIM_WIRE_LOW; wire <= TLC_SIM_WIRE_OPEN; wire++) {
		set_pwm_wire(rig, TLCM_PWM0, wire);
		TLC_EXPECT_EVENT(rig, TLC_CHIP(0), "fault", "clock", BY_MONITOR_MS);
		TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", "clock", BY_ERR_MS);
		expect_calm(rig);

		set_pwm_wire(rig, TLCM_PWM0, TLC_SIM_WIRE_OK);
		TLC_EXPECT_EVENT(rig, TLC_CHIP(0), "recovered", "clock", BY_WATCH_MS);
		TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "recovered", "clock", BY_ERR_MS);
		expect_rest(rig);
	}
	expect_next_fault_heard(rig);
}

/* PWM0 goes to chip 0 alone and PWM1 to chip 1, and each chip has one lit LED. */
static struct tlc_rig *start_split(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_rig_describe(rig, TLC_NO_POLL TWO_PWMS "led@0 { reg = <0>;" TLC_ON "};"
			 "led@107 { reg = <0x107>; ti,pwm-input = <1>;" TLC_ON "};");
	KUNIT_ASSERT_EQ(test, tlc_sim_wire_pwm_to(rig->chain, TLCM_PWM0, BIT(0)), 0);
	KUNIT_ASSERT_EQ(test, tlc_sim_wire_pwm_to(rig->chain, TLCM_PWM1, BIT(1)), 0);
	tlc_must_bind(rig);
	return rig;
}

static void a_chip_supervises_only_the_inputs_of_its_own_leds(struct kunit *test)
{
	struct tlc_rig *rig = start_split(test);

	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 2);
	TLC_EXPECT_FILE(rig, TLC_CHAIN, "self_test", "pass");
	expect_rest(rig);
	expect_next_fault_heard(rig);

	for (unsigned int chip = 0; chip < 2; chip++) {
		set_pwm_wire(rig, TLCM_PWM0 + chip, TLC_SIM_WIRE_OPEN);
		TLC_EXPECT_EVENT(rig, TLC_CHIP(chip), "fault", "clock", BY_MONITOR_MS);
		expect_calm(rig);
		set_pwm_wire(rig, TLCM_PWM0 + chip, TLC_SIM_WIRE_OK);
		TLC_EXPECT_EVENT(rig, TLC_CHIP(chip), "recovered", "clock", BY_WATCH_MS);
		expect_rest(rig);
	}
}

static void an_led_moved_to_an_unwired_input_is_a_clock_fault(struct kunit *test)
{
	struct tlc_rig *rig = start_split(test);

	TLC_WRITE(rig, LED, "pwm_input", "0");
	TLC_EXPECT_DARK(rig, LED);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", "clock", BY_WATCH_MS);

	TLC_WRITE(rig, LED, "pwm_input", "1");
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "recovered", "clock", BY_WATCH_MS);
	expect_rest(rig);
}

static void an_input_that_stopped_while_it_had_no_led_is_no_fault(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL TWO_PWMS "led@107 { reg = <0x107>; };"
					    "led@0 { reg = <0>; };");

	set_pwm_wire(rig, TLCM_PWM1, TLC_SIM_WIRE_OPEN);
	msleep(100);
	set_pwm_wire(rig, TLCM_PWM1, TLC_SIM_WIRE_OK);
	TLC_WRITE(rig, LED, "pwm_input", "1");
	expect_rest(rig);

	set_pwm_wire(rig, TLCM_PWM1, TLC_SIM_WIRE_OPEN);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", "clock", BY_MONITOR_MS);
	expect_calm(rig);
}

static void set_wire(struct tlc_rig *rig, unsigned int signal, enum tlc_sim_wire state)
{
	KUNIT_ASSERT_EQ(rig->test, tlc_sim_set_wire(rig->chain, signal, state), 0);
}

struct ambush {
	struct tlc_rig *rig;
	int countdown;
};

/* A dark LED is flagged within 45 us. */
static void open_at_one_transfer(void *data)
{
	struct ambush *ambush = data;

	if (ambush->countdown--)
		return;

	tlc_sim_set_led_fault(ambush->rig->chain, DARK, TLCM_LED_OPEN);
	fsleep(100);
}

/* Something else holds ERR low meanwhile, so the LED makes no edge of its own. */
static void a_fault_that_comes_while_err_is_read_is_not_lost(struct kunit *test)
{
	struct ambush *ambush = kunit_kzalloc(test, sizeof(*ambush), GFP_KERNEL);
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL TLC_EDGE_ERR LED_NODES);

	KUNIT_ASSERT_NOT_NULL(test, ambush);
	ambush->rig = rig;

	for (int i = 0; i < 12; i++) {
		msleep(BY_WATCH_MS);
		ambush->countdown = i;
		tlc_sim_on_transfer(rig->chain, open_at_one_transfer, ambush);
		set_wire(rig, TLC_SIM_ERR, TLC_SIM_WIRE_LOW);
		msleep(BY_ERR_MS);
		set_wire(rig, TLC_SIM_ERR, TLC_SIM_WIRE_OK);
		tlc_sim_on_transfer(rig->chain, NULL, NULL);

		/* By the last transfer the chip has given its answer. */
		if (ambush->countdown >= -1)
			break;

		TLC_EXPECT_EVENT(rig, DARK, "fault", "open", BY_WATCH_MS);
		tlc_break(rig, DARK, TLCM_LED_OK);
		tlc_scan(rig);
		TLC_EXPECT_EVENT(rig, DARK, "recovered", "open", 0);
	}
}

static void the_first_scan_over_a_mended_link_judges_lit_leds(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL LED_NODES);

	/* ERR is looked at each 100 ms while the link is down, and so in some of these scans. */
	for (int ms = 0; ms < 100; ms += 10) {
		tlc_break(rig, LED, TLCM_LED_OPEN);
		KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "open");

		set_wire(rig, TLC_SIM_MISO, TLC_SIM_WIRE_LOW);
		tlc_break(rig, DARK, TLCM_LED_SHORT);
		msleep(10 + ms);
		tlc_break(rig, DARK, TLCM_LED_OK);
		tlc_break(rig, LED, TLCM_LED_OK);
		set_wire(rig, TLC_SIM_MISO, TLC_SIM_WIRE_OK);
		KUNIT_EXPECT_STREQ_MSG(test, tlc_scanned_health(rig, LED), "ok", "after %d ms", ms);
	}
}

/* With no pull-up, an open LED may read as grounded while it is dark. */
static void a_failed_transfer_does_not_revive_what_a_floating_pin_flagged(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_ON_DEMAND
					    "led@0 { reg = <0>; ti,no-pull-up; };");

	tlc_break(rig, 0, TLCM_LED_OPEN);
	for (unsigned int nth = 1; nth < 100; nth++) {
		tlc_set(rig, 0, 0);
		fsleep(200);
		tlc_set_full(rig, 0);
		tlc_sim_fail_transfer(rig->chain, nth, 1, TLC_SIM_BEFORE);
		tlc_write(rig, TLC_CHAIN, "fault_scan", "1");
		tlc_fail_transfers(rig, 0);
		KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, 0), "open");
	}
	TLC_EXPECT_INT(rig, 0, "fault_ground", 0);
}

static struct kunit_case tlc6c5712_watch_cases[] = {
	TLC_CASE(the_end_of_a_chip_fault_is_noticed_and_the_next_is_heard, each_reading),
	TLC_CASE(so_it_is_with_rare_polls_and_an_edge_triggered_err, both_extremes),
	TLC_CASE(an_led_that_opens_during_a_supply_dip_is_found_after_it, each_reading),
	TLC_CASE(the_end_of_an_led_fault_is_noticed_and_its_return_is_heard, both_extremes),
	TLC_CASE(an_led_that_was_mended_unseen_recovers_once_it_is_lit, both_extremes),
	TLC_CASE(the_watch_outlasts_failed_transfers_a_reset_and_suspend, both_extremes),
	TLC_CASE(without_err_a_fault_starts_no_polls, both_extremes),
	TLC_CASE(a_pwm_that_runs_again_is_noticed_and_supervised, both_extremes),
	TLC_CASE(a_chip_supervises_only_the_inputs_of_its_own_leds, both_extremes),
	TLC_CASE(an_led_moved_to_an_unwired_input_is_a_clock_fault, both_extremes),
	TLC_CASE(an_input_that_stopped_while_it_had_no_led_is_no_fault, both_extremes),
	TLC_CASE(a_fault_that_comes_while_err_is_read_is_not_lost, both_extremes),
	TLC_CASE(the_first_scan_over_a_mended_link_judges_lit_leds, both_extremes),
	TLC_CASE(a_failed_transfer_does_not_revive_what_a_floating_pin_flagged, both_extremes),
	{ }
};

static struct kunit_suite tlc6c5712_watch_suite = {
	.name = "tlc6c5712-watch",
	.test_cases = tlc6c5712_watch_cases,
};

kunit_test_suite(tlc6c5712_watch_suite);
