// SPDX-License-Identifier: GPL-2.0-only
/* TLC6C5712: faults of lit and dark LEDs, of the chip and of its PWM inputs, and its tests. */

#include <linux/irq.h>

#include "harness/inspect.h"

#define LED		0x107
#define NEIGHBOUR	0x108
#define LED_NODES	"led@0 { reg = <0>; }; led@107 { reg = <0x107>; };" \
			"led@108 { reg = <0x108>; };"

/* Two PWM periods and the frames: well short of any fallback to polling. */
#define BY_ERR_MS	15
#define POLLED		"poll-interval = <50>;"
#define BY_POLL_MS	300

TLC_PARAMS(both_extremes, BIT(TLC_5712), TLC_EXTREME_READINGS, 2)
TLC_PARAMS(each_reading, BIT(TLC_5712), TLC_EACH_READING, 2)

static const struct {
	enum tlcm_led_fault load;
	const char *health;
} faults[] = {
	{ TLCM_LED_OPEN, "open" },
	{ TLCM_LED_SHORT, "short" },
	{ TLCM_LED_GROUND, "ground" },
};

/* @LED is lit, the others are dark, and no scan is under way. */
static struct tlc_rig *start_lit(struct kunit *test, const char *properties)
{
	struct tlc_rig *rig = tlc_rig_start(test, "%s" LED_NODES, properties);

	tlc_set(rig, LED, 256);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "ok");
	return rig;
}

static void each_fault_interrupts_whether_the_led_is_lit_or_dark(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, TLC_NO_POLL);

	for (unsigned int led = LED; led <= NEIGHBOUR; led++) {
		for (unsigned int i = 0; i < ARRAY_SIZE(faults); i++) {
			tlc_break(rig, led, faults[i].load);
			TLC_EXPECT_EVENT(rig, led, "fault", faults[i].health, BY_ERR_MS);
			KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, led), faults[i].health);

			tlc_break(rig, led, TLCM_LED_OK);
			KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, led), "ok");
			TLC_EXPECT_EVENT(rig, led, "recovered", faults[i].health, 0);
			TLC_EXPECT_NO_EVENT(rig);
		}
	}
}

static void each_output_has_its_own_flags(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL);
	int address;

	/* Five outputs make a cycle, so the two halves of a register pair differ. */
	for (unsigned int round = 0; round < 5; round++) {
		tlc_for_each_output(rig, address) {
			unsigned int i = (address + round) % 5;

			tlc_break(rig, address,
				  i < ARRAY_SIZE(faults) ? faults[i].load : TLCM_LED_OK);
		}
		tlc_scan(rig);

		tlc_for_each_output(rig, address) {
			unsigned int i = (address + round) % 5;

			TLC_EXPECT_FILE(rig, address, "health",
					i < ARRAY_SIZE(faults) ? faults[i].health : "ok");
		}
	}
}

static void a_second_fault_interrupts_while_the_first_lasts(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, TLC_NO_POLL);

	tlc_break(rig, LED, TLCM_LED_OPEN);
	TLC_EXPECT_EVENT(rig, LED, "fault", "open", BY_ERR_MS);
	tlc_break_chip(rig, 1, TLCM_THERMAL_WARNING, true);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", "overheat_warning", BY_ERR_MS);

	/* Both are masked, so the line is free. */
	msleep(500);
	tlc_mark(rig);
	msleep(500);
	KUNIT_EXPECT_TRUE(test, tlc_sim_level(rig->chain, TLC_SIM_ERR));
	KUNIT_EXPECT_LE(test, tlc_counters(rig).interrupts, 3);
	TLC_EXPECT_NO_EVENT(rig);

	tlc_break(rig, NEIGHBOUR, TLCM_LED_OPEN);
	TLC_EXPECT_EVENT(rig, NEIGHBOUR, "fault", "open", BY_ERR_MS);
	TLC_EXPECT_FILE(rig, LED, "health", "open");
}

static void a_fault_lasts_through_blinking(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, "poll-interval = <10>;");

	tlc_break(rig, LED, TLCM_LED_GROUND);
	TLC_EXPECT_EVENT(rig, LED, "fault", "ground", BY_ERR_MS);

	/* Each change starts the chip's detection afresh. */
	for (unsigned int i = 0; i < 60; i++) {
		tlc_set(rig, LED, i % 2 * 256);
		tlc_set(rig, NEIGHBOUR, i % 3 * 128);
		fsleep(1000 + 300 * (i % 20));
	}
	TLC_EXPECT_NO_EVENT(rig);
}

static void expect_verdicts_only_while_lit(struct tlc_rig *rig)
{
	struct kunit *test = rig->test;

	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "unknown");
	tlc_break(rig, LED, TLCM_LED_OPEN);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "unknown");

	tlc_set(rig, LED, 1);
	TLC_EXPECT_EVENT(rig, LED, "fault", "open", 2 * BY_ERR_MS);
	tlc_set(rig, LED, 0);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "open");
	TLC_EXPECT_NO_EVENT(rig);

	/* A self-test lights it to find out. */
	tlc_break(rig, LED, TLCM_LED_OK);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "pass");
	TLC_EXPECT_FILE(rig, LED, "health", "ok");
	TLC_EXPECT_DARK(rig, LED);
}

static void without_off_state_diagnostics_only_a_lit_led_is_judged(struct kunit *test)
{
	expect_verdicts_only_while_lit(tlc_rig_start(test, TLC_NO_POLL
						     "ti,no-off-state-diagnostics;" LED_NODES));
}

static void without_its_pull_up_only_a_lit_led_is_judged(struct kunit *test)
{
	expect_verdicts_only_while_lit(tlc_rig_start(test, TLC_NO_POLL
						     "led@107 { reg = <0x107>; ti,no-pull-up; };"));
}

static void without_a_pwm_only_a_dark_led_is_judged(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL TLC_NO_PWMS
					    "led@107 { reg = <0x107>;" TLC_ON "};");

	msleep(30);
	TLC_EXPECT_NEAR(test, tlc_light(rig, LED).duty_ppm, TLCM_FULL_DUTY, 0);
	KUNIT_EXPECT_FALSE(test, tlc_exists(rig, TLC_CHIP(1), "fault_clock"));

	/* Probe judged it before it was lit, and that verdict stands. */
	tlc_break(rig, LED, TLCM_LED_OPEN);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "ok");

	tlc_set(rig, LED, 0);
	TLC_EXPECT_EVENT(rig, LED, "fault", "open", BY_ERR_MS);
	tlc_set(rig, LED, 256);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "open");
	TLC_EXPECT_NO_EVENT(rig);

	/* A self-test has to judge it all the same. */
	tlc_break(rig, LED, TLCM_LED_OK);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "pass");
	tlc_break(rig, LED, TLCM_LED_SHORT);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");
}

static void under_a_foreign_pwm_a_lit_led_is_blamed_but_never_called_healthy(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	rig->hardware = "pwms = <&pwm 0 5000000 0>; pwm-names = \"pwm0\";";
	tlc_rig_describe(rig, TLC_NO_POLL TLC_NO_PWMS "%s", tlc_led_node(rig, LED, TLC_ON));
	KUNIT_ASSERT_EQ(test, tlc_sim_drive_pwm(rig->chain, TLCM_PWM0, 5000000, 2500000, true), 0);
	tlc_must_bind(rig);
	TLC_EXPECT_NEAR(test, tlc_light(rig, LED).duty_ppm, 500000, 0);

	tlc_break(rig, LED, TLCM_LED_GROUND);
	TLC_EXPECT_EVENT(rig, LED, "fault", "ground", 23 + BY_ERR_MS);

	/* For all that the driver knows, the PWM has stopped. */
	tlc_break(rig, LED, TLCM_LED_OK);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "ground");
	TLC_EXPECT_NO_EVENT(rig);

	tlc_set(rig, LED, 0);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "ok");
}

static void a_stopped_pwm_is_a_clock_fault_and_heals_no_led(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, POLLED);

	tlc_break(rig, LED, TLCM_LED_SHORT);
	TLC_EXPECT_EVENT(rig, LED, "fault", "short", BY_ERR_MS);

	for (int wire = TLC_SIM_WIRE_LOW; wire <= TLC_SIM_WIRE_HIGH; wire++) {
		/* The monitor takes up to 23 ms. */
		KUNIT_ASSERT_EQ(test, tlc_sim_set_wire(rig->chain, TLCM_PWM0, wire), 0);
		TLC_EXPECT_EVENT(rig, TLC_CHIP(0), "fault", "clock", 23 + BY_ERR_MS);
		TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", "clock", BY_ERR_MS);
		msleep(BY_POLL_MS);
		TLC_EXPECT_NO_EVENT(rig);

		KUNIT_ASSERT_EQ(test, tlc_sim_set_wire(rig->chain, TLCM_PWM0, TLC_SIM_WIRE_OK), 0);
		TLC_EXPECT_EVENT(rig, TLC_CHIP(0), "recovered", "clock", BY_POLL_MS);
		TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "recovered", "clock", BY_ERR_MS);
	}
	TLC_EXPECT_NO_EVENT(rig);
}

static void a_dimmer_at_zero_is_no_clock_fault(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, TLC_NO_POLL);

	TLC_WRITE(rig, TLC_CHAIN, "dimmer_pwm0", "0");
	TLC_EXPECT_DARK(rig, LED);
	msleep(50);
	tlc_scan(rig);
	TLC_WRITE(rig, TLC_CHAIN, "dimmer_pwm0", "100");
	msleep(200);
	TLC_EXPECT_NO_EVENT(rig);

	/* It is supervised again. */
	KUNIT_ASSERT_EQ(test, tlc_sim_set_wire(rig->chain, TLCM_PWM0, TLC_SIM_WIRE_OPEN), 0);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", "clock", 23 + BY_ERR_MS);
}

static void a_chip_fault_comes_once_goes_once_and_blames_no_led(struct kunit *test)
{
	static const struct {
		enum tlcm_chip_fault fault;
		const char *name;
		u32 microamp;
	} rows[] = {
		{ TLCM_THERMAL_WARNING, "overheat_warning", 20000 },
		{ TLCM_REF_OPEN, "reference", 14000 },
		{ TLCM_REF_SHORT, "reference", 14000 },
		{ TLCM_WEAK_SUPPLY, "supply", 20000 },
		{ TLCM_THERMAL_SHUTDOWN, "overheat", 0 },
	};
	struct tlc_rig *rig = start_lit(test, TLC_NO_POLL);

	for (unsigned int i = 0; i < ARRAY_SIZE(rows); i++) {
		bool shutdown = !rows[i].microamp;

		tlc_break_chip(rig, 1, rows[i].fault, true);
		TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", rows[i].name, BY_ERR_MS);
		tlc_scan(rig);
		tlc_scan(rig);
		KUNIT_EXPECT_EQ(test, tlc_drop_events(rig), shutdown);

		/* To mask the shutdown would bring the light back. */
		KUNIT_EXPECT_EQ(test, tlc_light(rig, LED).microamp, rows[i].microamp);

		tlc_break_chip(rig, 1, rows[i].fault, false);
		tlc_scan(rig);
		TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "recovered", rows[i].name, 0);
		KUNIT_EXPECT_EQ(test, tlc_drop_events(rig), shutdown);

		/* After a burst of interrupts, the driver leaves ERR alone for 100 ms. */
		fsleep(120000);
	}

	TLC_EXPECT_INT(rig, LED, "fault_any", 0);
	TLC_EXPECT_INT(rig, NEIGHBOUR, "fault_any", 0);
}

static void a_supply_of_3500_mv_is_weak_by_the_default_threshold_alone(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_rig_describe(rig, "ti,supply-threshold-microvolt = <2770000>;" LED_NODES);
	tlc_break_chip(rig, 1, TLCM_SAGGING_SUPPLY, true);
	tlc_must_bind(rig);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "pass");
	TLC_EXPECT_INT(rig, TLC_HWMON, "in1_min_alarm", 0);

	/* A reset chip is back at the default threshold for a moment. */
	KUNIT_ASSERT_EQ(test, tlc_sim_brown_out(rig->chain, 1), 0);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", "reset", BY_POLL_MS);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "recovered", "reset", BY_ERR_MS);
	tlc_scan(rig);
	TLC_EXPECT_NO_EVENT(rig);

	TLC_PROBE(rig, LED_NODES);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", "supply", BY_ERR_MS);
	TLC_EXPECT_INT(rig, TLC_HWMON, "in1_min_alarm", 1);
	TLC_EXPECT_INT(rig, TLC_HWMON, "in0_min_alarm", 0);
	TLC_EXPECT_FILE(rig, LED, "health", "unknown");
}

static void the_adjacent_pin_test_follows_the_register_map(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL);
	/* If the registers' own pages are right instead, the other half is named. */
	int first = rig->readings & BIT(TLCM_5712_A8_HIGH_CHANNELS) ? LED - 6 : LED;
	int address;

	tlc_set(rig, 0, 256);
	tlc_break(rig, LED, TLCM_LED_ADJACENT);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");
	tlc_for_each_output(rig, address)
		TLC_EXPECT_FILE(rig, address, "health",
				address == first || address == first + 1 ? "adjacent" : "ok");
	TLC_EXPECT_LIT(rig, 0);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 1);

	tlc_break(rig, LED, TLCM_LED_OK);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "pass");
}

static void a_chip_whose_test_never_ends_or_whose_err_is_dead_fails(struct kunit *test)
{
	static const enum tlcm_chip_fault broken[] = { TLCM_BROKEN_ADJACENT, TLCM_BROKEN_ERR };
	struct tlc_rig *rig = start_lit(test, TLC_NO_POLL);

	for (unsigned int i = 0; i < ARRAY_SIZE(broken); i++) {
		tlc_break_chip(rig, 1, broken[i], true);
		KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");
		TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", "self_test", 0);
		TLC_EXPECT_LIT(rig, LED);
		KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "ok");

		tlc_break_chip(rig, 1, broken[i], false);
		KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "pass");
		TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "recovered", "self_test", 0);
		TLC_EXPECT_NO_EVENT(rig);
		KUNIT_EXPECT_TRUE(test, tlc_sim_level(rig->chain, TLC_SIM_ERR));
	}
}

static void a_self_test_finds_a_fault_behind_a_dimmer_at_zero(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, TLC_NO_POLL);

	TLC_WRITE(rig, TLC_CHAIN, "dimmer_pwm0", "0");
	for (unsigned int i = 0; i < ARRAY_SIZE(faults); i++) {
		tlc_break(rig, LED, faults[i].load);
		KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");
		TLC_EXPECT_FILE(rig, LED, "health", faults[i].health);

		tlc_break(rig, LED, TLCM_LED_OK);
		KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "pass");
	}
}

static void so_it_does_after_a_supply_dip_whose_end_went_unseen(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, TLC_ON_DEMAND);

	TLC_WRITE(rig, TLC_CHAIN, "dimmer_pwm0", "0");
	tlc_break_chip(rig, 1, TLCM_WEAK_SUPPLY, true);
	tlc_scan(rig);
	tlc_break_chip(rig, 1, TLCM_WEAK_SUPPLY, false);

	tlc_break(rig, LED, TLCM_LED_SHORT);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");
	TLC_EXPECT_FILE(rig, LED, "health", "short");
}

struct vandal {
	struct work_struct work;
	struct tlc_rig *rig;
};

/* Each comes within the time that a scan waits for the PWM monitors. */
static void short_chip_0_led_by_led(struct work_struct *work)
{
	struct tlc_rig *rig = container_of(work, struct vandal, work)->rig;

	for (unsigned int led = 0; led < 8; led++) {
		usleep_range(15000, 15100);
		tlc_sim_set_led_fault(rig->chain, led, TLCM_LED_SHORT);
	}
}

static void a_scan_that_interrupts_keep_cutting_short_still_concludes(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL);
	static struct vandal vandal;

	tlc_set(rig, LED, 256);
	tlc_break(rig, LED, TLCM_LED_OPEN);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "open");
	msleep(100);
	tlc_scan(rig);
	tlc_break(rig, LED, TLCM_LED_OK);

	vandal.rig = rig;
	INIT_WORK(&vandal.work, short_chip_0_led_by_led);
	schedule_work(&vandal.work);
	KUNIT_EXPECT_EQ(test, tlc_write(rig, TLC_CHAIN, "fault_scan", "1"), 0);
	TLC_EXPECT_FILE(rig, LED, "health", "ok");
	flush_work(&vandal.work);
}

static struct tlc_rig *start_with_err(struct kunit *test, enum tlc_sim_wire wire)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_rig_describe(rig, LED_NODES);
	KUNIT_ASSERT_EQ(test, tlc_sim_set_wire(rig->chain, TLC_SIM_ERR, wire), 0);
	tlc_must_bind(rig);
	return rig;
}

static void probe_finds_an_open_err_wire(struct kunit *test)
{
	struct tlc_rig *rig = start_with_err(test, TLC_SIM_WIRE_OPEN);

	TLC_EXPECT_FILE(rig, TLC_CHAIN, "self_test", "fail");
	TLC_EXPECT_INT(rig, TLC_CHIP(0), "fault_self_test", 1);
	TLC_EXPECT_INT(rig, TLC_CHIP(1), "fault_self_test", 1);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 0);
}

static struct tlc_sim_chain *late_chain;

static void let_err_through(struct work_struct *work)
{
	tlc_sim_set_wire(late_chain, TLC_SIM_ERR, TLC_SIM_WIRE_OK);
}

/* To the driver, a wire that is mended then is a machine that is slow with the interrupt. */
static void an_err_that_arrives_late_fails_no_chip(struct kunit *test)
{
	static DECLARE_DELAYED_WORK(work, let_err_through);
	struct tlc_rig *rig = start_with_err(test, TLC_SIM_WIRE_OK);

	late_chain = rig->chain;
	KUNIT_ASSERT_EQ(test, tlc_sim_set_wire(rig->chain, TLC_SIM_ERR, TLC_SIM_WIRE_OPEN), 0);
	schedule_delayed_work(&work, msecs_to_jiffies(300));
	KUNIT_EXPECT_EQ(test, tlc_write(rig, TLC_CHAIN, "self_test", "1"), 0);
	flush_delayed_work(&work);
	TLC_EXPECT_FILE(rig, TLC_CHAIN, "self_test", "pass");
}

static struct task_struct *tester;
static atomic_t stalls;

static void stall_the_handler(struct irq_data *data)
{
	if (current != tester && atomic_xchg(&stalls, 0))
		msleep(2000);
}

/* ERR on an expander whose bus is busy, or a handler's thread that gets no CPU. */
static void an_err_that_is_handled_late_fails_no_chip(struct kunit *test)
{
	struct tlc_rig *rig = start_with_err(test, TLC_SIM_WIRE_OK);
	struct irq_chip *plain = irq_get_chip(rig->spi->irq);
	static struct irq_chip slow;

	slow = *plain;
	slow.irq_bus_lock = stall_the_handler;
	tester = current;
	KUNIT_ASSERT_EQ(test, irq_set_chip(rig->spi->irq, &slow), 0);

	atomic_set(&stalls, 1);
	KUNIT_EXPECT_EQ(test, tlc_write(rig, TLC_CHAIN, "self_test", "1"), 0);
	KUNIT_EXPECT_EQ(test, atomic_xchg(&stalls, 0), 0);
	KUNIT_EXPECT_EQ(test, irq_set_chip(rig->spi->irq, plain), 0);

	TLC_EXPECT_FILE(rig, TLC_CHAIN, "self_test", "pass");
	TLC_EXPECT_NO_EVENT(rig);
}

static void blink(void *data)
{
	struct led_classdev *led = data;

	led_set_brightness(led, led->brightness ? 0 : led->max_brightness);
}

/* With no pull-up, its flag is unmasked each time that it is lit. */
static void a_broken_led_that_blinks_is_no_stuck_err_wire(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	TLC_PROBE(rig, TLC_NO_POLL "led@0 { reg = <0>; ti,no-pull-up; " TLC_ON " };");
	tlc_break(rig, 0, TLCM_LED_GROUND);
	TLC_EXPECT_EVENT(rig, 0, "fault", "ground", BY_ERR_MS);

	tlc_sim_on_transfer(rig->chain, blink, tlc_led(rig, 0));
	KUNIT_EXPECT_EQ(test, tlc_write(rig, TLC_CHAIN, "self_test", "1"), 0);
	tlc_sim_on_transfer(rig->chain, NULL, NULL);
	TLC_EXPECT_INT(rig, TLC_CHIP(0), "fault_self_test", 0);
}

static void a_self_test_finds_an_err_wire_that_is_stuck_low(struct kunit *test)
{
	struct tlc_rig *rig = start_with_err(test, TLC_SIM_WIRE_LOW);

	/* Probe only warns: a chain that has no driver yet may be holding the line. */
	KUNIT_EXPECT_GT(test, tlc_log_count(rig, "ERR is low", NULL), 0);
	TLC_EXPECT_NO_EVENT(rig);

	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");
	TLC_EXPECT_INT(rig, TLC_CHIP(0), "fault_self_test", 1);

	KUNIT_ASSERT_EQ(test, tlc_sim_set_wire(rig->chain, TLC_SIM_ERR, TLC_SIM_WIRE_OK), 0);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "pass");
}

static struct kunit_case tlc6c5712_fault_cases[] = {
	TLC_CASE(each_fault_interrupts_whether_the_led_is_lit_or_dark, each_reading),
	TLC_CASE(each_output_has_its_own_flags, both_extremes),
	TLC_CASE(a_second_fault_interrupts_while_the_first_lasts, both_extremes),
	TLC_CASE(a_fault_lasts_through_blinking, both_extremes),
	TLC_CASE(without_off_state_diagnostics_only_a_lit_led_is_judged, both_extremes),
	TLC_CASE(without_its_pull_up_only_a_lit_led_is_judged, both_extremes),
	TLC_CASE(without_a_pwm_only_a_dark_led_is_judged, both_extremes),
	TLC_CASE(under_a_foreign_pwm_a_lit_led_is_blamed_but_never_called_healthy, both_extremes),
	TLC_CASE(a_stopped_pwm_is_a_clock_fault_and_heals_no_led, both_extremes),
	TLC_CASE(a_dimmer_at_zero_is_no_clock_fault, both_extremes),
	TLC_CASE(a_chip_fault_comes_once_goes_once_and_blames_no_led, each_reading),
	TLC_CASE(a_supply_of_3500_mv_is_weak_by_the_default_threshold_alone, both_extremes),
	TLC_CASE(the_adjacent_pin_test_follows_the_register_map, each_reading),
	TLC_CASE(a_chip_whose_test_never_ends_or_whose_err_is_dead_fails, both_extremes),
	TLC_CASE(a_self_test_finds_a_fault_behind_a_dimmer_at_zero, both_extremes),
	TLC_CASE(so_it_does_after_a_supply_dip_whose_end_went_unseen, both_extremes),
	TLC_CASE(a_scan_that_interrupts_keep_cutting_short_still_concludes, both_extremes),
	TLC_CASE(probe_finds_an_open_err_wire, both_extremes),
	TLC_CASE(a_broken_led_that_blinks_is_no_stuck_err_wire, both_extremes),
	TLC_CASE(an_err_that_arrives_late_fails_no_chip, both_extremes),
	TLC_CASE(an_err_that_is_handled_late_fails_no_chip, both_extremes),
	TLC_CASE(a_self_test_finds_an_err_wire_that_is_stuck_low, both_extremes),
	{ }
};

static struct kunit_suite tlc6c5712_fault_suite = {
	.name = "tlc6c5712-fault",
	.test_cases = tlc6c5712_fault_cases,
};

kunit_test_suite(tlc6c5712_fault_suite);
