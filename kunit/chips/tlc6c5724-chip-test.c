// SPDX-License-Identifier: GPL-2.0-only
/* TLC6C5724 and TLC6C5716: the chip's own tests, and its clock, thermal and reference faults. */

#include "harness/inspect.h"

/* OUTR1 and OUTB1 of chip 1, which are on adjacent pins, and one LED on chip 0. */
#define LED		0x103
#define NEIGHBOUR	0x105
#define LED_NODES	"led@0 { reg = <0>; }; led@103 { reg = <0x103>; };" \
			"led@105 { reg = <0x105>; };"

TLC_PARAMS(both_extremes, TLC_GRAY, TLC_EXTREME_READINGS, 2)
TLC_PARAMS(each_reading, TLC_GRAY, TLC_EACH_READING, 2)
TLC_PARAMS(one_chip, TLC_GRAY, TLC_FIRST_READINGS, 1)
TLC_PARAMS(only_5716, BIT(TLC_5716), TLC_EACH_READING, 2)

static struct tlc_rig *start_lit(struct kunit *test, const char *properties)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL "%s" LED_NODES, properties);

	tlc_set(rig, 0, 2048);
	tlc_set(rig, LED, 2048);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "ok");
	return rig;
}

/* One chip at 4 MHz takes 72 us for a frame, which is less than a test lasts. */
static void the_shortest_frames_leave_the_tests_time_to_end(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "spi-max-frequency = <4000000>;");

	TLC_EXPECT_FILE(rig, TLC_CHAIN, "self_test", "pass");
	TLC_EXPECT_NO_EVENT(rig);
}

static void slow_tests_are_waited_for(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, "");

	tlc_sim_set_readings(rig->chain, BIT(TLCM_GRAY_SLOW_TESTS));
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "pass");
	TLC_EXPECT_NO_EVENT(rig);

	tlc_break(rig, LED, TLCM_LED_ADJACENT);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");
	TLC_EXPECT_FILE(rig, LED, "health", "adjacent");
	TLC_EXPECT_INT(rig, TLC_CHIP(1), "fault_self_test", 0);
}

/* The rig fails the test if BLANK rises too soon. */
static void a_failed_transfer_does_not_cut_a_test_short(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, TLC_NO_ERR);

	tlc_sim_set_readings(rig->chain, BIT(TLCM_GRAY_SLOW_TESTS));
	tlc_sim_fail_transfer(rig->chain, 8, 1, TLC_SIM_BEFORE);
	KUNIT_EXPECT_EQ(test, tlc_write(rig, TLC_CHAIN, "self_test", "1"), -EIO);
	TLC_EXPECT_LIT(rig, LED);
}

/* Each chip has a bridge, whose failure no ERROR clear takes away. */
static struct tlc_rig *start_bridged(struct kunit *test, const char *properties)
{
	struct tlc_rig *rig = start_lit(test, properties);

	tlc_sim_set_readings(rig->chain, BIT(TLCM_GRAY_SLOW_TESTS) | BIT(TLCM_GRAY_FAILURE_STICKS));
	tlc_break(rig, 0, TLCM_LED_ADJACENT);
	tlc_break(rig, LED, TLCM_LED_ADJACENT);
	return rig;
}

static void abandon_test(struct tlc_rig *rig, unsigned int nth)
{
	tlc_sim_fail_transfer(rig->chain, nth, 1, TLC_SIM_BEFORE);
	KUNIT_EXPECT_EQ(rig->test, tlc_write(rig, TLC_CHAIN, "self_test", "1"), -EIO);
}

static void nor_does_the_result_of_a_test_that_was_abandoned(struct kunit *test)
{
	struct tlc_rig *rig = start_bridged(test, TLC_NO_ERR);

	for (unsigned int nth = 10; nth; nth--)
		abandon_test(rig, nth);

	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");
	TLC_EXPECT_FILE(rig, LED, "health", "adjacent");
	TLC_EXPECT_INT(rig, TLC_CHIP(1), "fault_reset", 0);
}

static void that_result_holds_err_low_but_hides_no_fault(struct kunit *test)
{
	struct tlc_rig *rig = start_bridged(test, TLC_EDGE_ERR);

	abandon_test(rig, 8);
	msleep(500);
	KUNIT_ASSERT_FALSE(test, tlc_sim_level(rig->chain, TLC_SIM_ERR));

	tlc_mark(rig);
	tlc_break_chip(rig, 0, TLCM_THERMAL_WARNING, true);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(0), "fault", "overheat_warning", 300);
	TLC_EXPECT_STAYED_LIT(rig, 0);
}

static void probe_finds_a_bridge_without_any_light(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_rig_describe(rig, TLC_NO_POLL LED_NODES);
	tlc_break(rig, LED, TLCM_LED_ADJACENT);
	tlc_must_bind(rig);

	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 0);
	TLC_EXPECT_FILE(rig, TLC_CHAIN, "self_test", "fail");
	TLC_EXPECT_EVENT(rig, LED, "fault", "adjacent", 100);
	TLC_EXPECT_EVENT(rig, NEIGHBOUR, "fault", "adjacent", 100);
	TLC_EXPECT_NO_EVENT(rig);

	/* The failed test must not go on holding ERR. */
	KUNIT_EXPECT_TRUE(test, tlc_sim_level(rig->chain, TLC_SIM_ERR));

	tlc_set(rig, LED, 2048);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "adjacent");
	tlc_break(rig, LED, TLCM_LED_OK);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "pass");
	TLC_EXPECT_FILE(rig, LED, "health", "ok");
}

static void the_adjacent_pin_test_names_the_right_pins(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL);
	int address;

	/* Three tests spell out each pixel's number in binary; the rest of chip 1 is sound. */
	for (unsigned int bit = 0; bit < 3; bit++) {
		for (unsigned int n = 0; n < 8; n++)
			tlc_break(rig, TLC_ADDRESS(1, 3 * n),
				  n & BIT(bit) ? TLCM_LED_ADJACENT : TLCM_LED_OK);
		KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");

		tlc_for_each_output(rig, address) {
			unsigned int output = address % 0x100;
			bool bridged = address >= 0x100 && output % 3 != 1 &&
				       (output / 3 & BIT(bit));

			TLC_EXPECT_FILE(rig, address, "health", bridged ? "adjacent" : "ok");
		}
	}
}

static void adjacent_outputs_in_parallel_are_no_fault(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "led@103 { reg = <0x103>;"
					    "led-sources = <0x103 0x105>; };");

	tlc_break(rig, LED, TLCM_LED_ADJACENT);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "pass");
	TLC_EXPECT_NO_EVENT(rig);
}

static void expect_chip_to_fail_its_test(struct kunit *test, enum tlcm_chip_fault fault)
{
	struct tlc_rig *rig = start_lit(test, "");

	tlc_break_chip(rig, 1, fault, true);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", "self_test", 0);
	TLC_EXPECT_NO_EVENT(rig);
	TLC_EXPECT_LIT(rig, LED);
	KUNIT_EXPECT_TRUE(test, tlc_sim_level(rig->chain, TLC_SIM_ERR));

	tlc_break_chip(rig, 1, fault, false);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "pass");
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "recovered", "self_test", 0);
}

static void a_broken_detector_fails_the_chip(struct kunit *test)
{
	expect_chip_to_fail_its_test(test, TLCM_BROKEN_DETECTOR);
}

static void an_adjacent_pin_test_with_no_result_fails_the_chip(struct kunit *test)
{
	expect_chip_to_fail_its_test(test, TLCM_BROKEN_ADJACENT);
}

static void a_bridge_to_an_unused_pin_fails_the_chip_and_names_no_led(struct kunit *test)
{
	expect_chip_to_fail_its_test(test, TLCM_UNUSED_PIN_SHORT);
}

static void a_broken_detector_calls_no_led_healthy(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL LED_NODES);

	tlc_break_chip(rig, 1, TLCM_BROKEN_DETECTOR, true);
	tlc_break(rig, LED, TLCM_LED_OPEN);
	tlc_set(rig, LED, 2048);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "unknown");

	/* At full GS it reads just as a sound LED does, so only the chip's test can tell. */
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");
	tlc_set(rig, LED, 4095);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "unknown");
}

static void the_negate_test_finds_stuck_status_registers(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, "");

	/* They hold "shorted" for the LED that was dark. */
	tlc_break_chip(rig, 1, TLCM_STUCK_STATUS, true);
	tlc_set(rig, NEIGHBOUR, 2048);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, NEIGHBOUR), "unknown");
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");
	TLC_EXPECT_INT(rig, TLC_CHIP(1), "fault_clock", 1);
	TLC_EXPECT_INT(rig, TLC_CHIP(0), "fault_clock", 0);
	TLC_EXPECT_INT(rig, NEIGHBOUR, "fault_any", 0);
	TLC_EXPECT_INT(rig, LED, "fault_any", 0);

	tlc_break_chip(rig, 1, TLCM_STUCK_STATUS, false);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "pass");
}

static void a_dead_gclk_is_a_clock_fault_and_blames_no_led(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, "");

	KUNIT_ASSERT_EQ(test, tlc_sim_set_wire(rig->chain, TLCM_GCLK, TLC_SIM_WIRE_LOW), 0);
	tlc_set(rig, NEIGHBOUR, 2048);
	tlc_scan(rig);
	tlc_scan(rig);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(0), "fault", "clock", 0);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", "clock", 0);
	TLC_EXPECT_FILE(rig, NEIGHBOUR, "health", "unknown");
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");
	TLC_EXPECT_NO_EVENT(rig);

	KUNIT_ASSERT_EQ(test, tlc_sim_set_wire(rig->chain, TLCM_GCLK, TLC_SIM_WIRE_OK), 0);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, NEIGHBOUR), "ok");
	TLC_EXPECT_EVENT(rig, TLC_CHIP(0), "recovered", "clock", 0);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "recovered", "clock", 0);
	TLC_EXPECT_NO_EVENT(rig);
}

static void an_led_that_froze_lit_can_still_be_switched_off(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, "led@100 { reg = <0x100>; };");
	unsigned int other = TLC_ADDRESS(1, 0);

	TLC_WRITE(rig, other, "dot_correction", "0");
	tlc_set_full(rig, other);
	tlc_set_full(rig, LED);
	tlc_set_full(rig, NEIGHBOUR);

	/* They freeze dark in one count of 4096. */
	do {
		tlc_sim_set_wire(rig->chain, TLCM_GCLK, TLC_SIM_WIRE_OK);
		fsleep(100);
		KUNIT_ASSERT_EQ(test, tlc_sim_set_wire(rig->chain, TLCM_GCLK, TLC_SIM_WIRE_LOW), 0);
	} while (!tlc_lit(rig, LED));

	/* One goes off before the fault is known, and one after. The third warning stays. */
	tlc_mark(rig);
	tlc_set(rig, NEIGHBOUR, 0);
	tlc_scan(rig);
	TLC_EXPECT_DARK(rig, NEIGHBOUR);
	tlc_set(rig, LED, 0);
	TLC_EXPECT_DARK(rig, LED);
	TLC_EXPECT_STAYED_LIT(rig, other);
	TLC_EXPECT_CURRENT(rig, other, 6667, 60);

	KUNIT_ASSERT_EQ(test, tlc_sim_set_wire(rig->chain, TLCM_GCLK, TLC_SIM_WIRE_OK), 0);
	tlc_mark(rig);
	tlc_scan(rig);
	TLC_EXPECT_STAYED_DARK(rig, LED);
	TLC_EXPECT_CURRENT(rig, other, 6667, 1);
	tlc_set_full(rig, LED);
	TLC_EXPECT_CURRENT(rig, LED, 20000, 0);
	TLC_EXPECT_INT(rig, LED, "fault_any", 0);
	TLC_EXPECT_INT(rig, TLC_CHIP(1), "fault_reset", 0);
}

static void heat_does_not_hide_a_dead_gclk(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, "");

	tlc_break_chip(rig, 1, TLCM_THERMAL_SHUTDOWN, true);
	tlc_scan(rig);
	TLC_EXPECT_INT(rig, TLC_CHIP(1), "fault_clock", 0);

	KUNIT_ASSERT_EQ(test, tlc_sim_set_wire(rig->chain, TLCM_GCLK, TLC_SIM_WIRE_LOW), 0);
	tlc_scan(rig);
	TLC_EXPECT_INT(rig, TLC_CHIP(1), "fault_clock", 1);
}

static void probe_finds_a_dead_gclk(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_rig_describe(rig, TLC_NO_POLL LED_NODES);
	KUNIT_ASSERT_EQ(test, tlc_sim_set_wire(rig->chain, TLCM_GCLK, TLC_SIM_WIRE_OPEN), 0);
	tlc_must_bind(rig);

	TLC_EXPECT_FILE(rig, TLC_CHAIN, "self_test", "fail");
	TLC_EXPECT_INT(rig, TLC_CHIP(1), "fault_clock", 1);
	TLC_EXPECT_INT(rig, LED, "fault_any", 0);
}

static void the_lamp_check_judges_dark_leds_by_a_glimmer(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, "");

	TLC_WRITE(rig, LED, "dot_correction", "0");
	tlc_mark(rig);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "pass");
	TLC_EXPECT_FILE(rig, NEIGHBOUR, "health", "ok");
	fsleep(1024);

	/* 14 counts of 4096. The tests reset the chip, and that must not show or be reported. */
	KUNIT_EXPECT_LE(test, tlc_history(rig, NEIGHBOUR).max_duty_ppm, 3418);
	TLC_EXPECT_DARK(rig, NEIGHBOUR);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 3);
	TLC_EXPECT_NEAR(test, tlc_history(rig, LED).peak_microamp, 6667, 1);
	TLC_EXPECT_CURRENT(rig, LED, 6667, 1);
	TLC_EXPECT_NEAR(test, tlc_light(rig, LED).duty_ppm, 500000, 0);
	TLC_EXPECT_NO_EVENT(rig);
}

static void without_blank_only_the_tests_that_need_it_are_left_out(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, TLC_NO_BLANK);

	KUNIT_EXPECT_FALSE(test, tlc_exists(rig, LED, "fault_adjacent"));
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "pass");
	tlc_break(rig, NEIGHBOUR, TLCM_LED_OPEN);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");
	TLC_EXPECT_FILE(rig, NEIGHBOUR, "health", "open");
}

static u32 fall_back_microamp(struct tlc_rig *rig)
{
	return rig->readings & BIT(TLCM_FAR_LIMITS) ? 13000 : 10000;
}

/* Sections 7.3.4.3 to 7.3.4.5: a bad resistor gives 10 to 13 mA, and shutdown gives none. */
static void expect_chip_faults(struct tlc_rig *rig)
{
	const struct {
		enum tlcm_chip_fault fault;
		const char *name;
		u32 microamp;
	} rows[] = {
		{ TLCM_THERMAL_WARNING, "overheat_warning", 20000 },
		{ TLCM_REF_OPEN, "reference", fall_back_microamp(rig) },
		{ TLCM_REF_SHORT, "reference", fall_back_microamp(rig) },
		{ TLCM_THERMAL_SHUTDOWN, "overheat", 0 },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(rows); i++) {
		tlc_break_chip(rig, 1, rows[i].fault, true);
		TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", rows[i].name, 100);
		tlc_scan(rig);
		TLC_EXPECT_NEAR(rig->test, tlc_light(rig, LED).microamp, rows[i].microamp, 0);

		tlc_break_chip(rig, 1, rows[i].fault, false);
		TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "recovered", rows[i].name, 300);
		KUNIT_EXPECT_STREQ(rig->test, tlc_scanned_health(rig, LED), "ok");
		TLC_EXPECT_CURRENT(rig, LED, 20000, 0);
	}

	/* Shutdown is hot enough for the warning too, and makes every LED read as shorted. */
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", "overheat_warning", 0);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "recovered", "overheat_warning", 0);
	TLC_EXPECT_NO_EVENT(rig);
}

static void thermal_and_reference_faults_come_by_err(struct kunit *test)
{
	expect_chip_faults(start_lit(test, ""));
}

static void thermal_and_reference_faults_come_by_polling(struct kunit *test)
{
	expect_chip_faults(start_lit(test, TLC_NO_ERR "poll-interval = <20>;"));
}

/* Full scale is 4 mA, and the fall-back 10 to 13 mA. Only the red LED has a limit. */
#define LIMITED		"ti,iref-ohms = <12000>;"						\
			"led@103 { reg = <0x103>; led-max-microamp = <3000>;" TLC_ON "};"	\
			"led@105 { reg = <0x105>;" TLC_ON "};"

static void a_limit_holds_once_a_reference_fault_is_seen(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_ON_DEMAND LIMITED);
	u32 usual = tlc_light(rig, LED).microamp;

	tlc_break_chip(rig, 1, TLCM_REF_OPEN, true);
	tlc_scan(rig);
	tlc_mark(rig);
	TLC_EXPECT_NEAR(test, tlc_light(rig, LED).microamp,
			usual * fall_back_microamp(rig) / 13000, 30);
	TLC_EXPECT_NEAR(test, tlc_light(rig, NEIGHBOUR).microamp, fall_back_microamp(rig), 0);
	TLC_EXPECT_INT(rig, TLC_CHIP(1), "brightness_control_red", 255);

	TLC_WRITE(rig, TLC_CHIP(1), "brightness_control_red", "10");
	TLC_WRITE(rig, TLC_CHIP(1), "brightness_control_red", "255");
	tlc_self_test_result(rig);
	KUNIT_ASSERT_EQ(test, tlc_sim_brown_out(rig->chain, 1), 0);
	tlc_scan(rig);
	TLC_EXPECT_LIT(rig, LED);

	tlc_break_chip(rig, 1, TLCM_REF_OPEN, false);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "ok");
	TLC_EXPECT_CURRENT(rig, LED, usual, 1);
	KUNIT_EXPECT_LE(test, tlc_history(rig, LED).peak_microamp, 3000);
}

static void a_reference_fault_is_found_before_the_first_light(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_rig_describe(rig, TLC_ON_DEMAND TLC_NO_BLANK LIMITED);
	tlc_break_chip(rig, 1, TLCM_REF_SHORT, true);
	tlc_must_bind(rig);
	TLC_EXPECT_LIT(rig, LED);
	KUNIT_EXPECT_LE(test, tlc_history(rig, LED).peak_microamp, 3000);

	tlc_break_chip(rig, 1, TLCM_REF_SHORT, false);
	tlc_scan(rig);
	KUNIT_ASSERT_EQ(test, tlc_rig_suspend(rig), 0);
	fsleep(2048);
	tlc_break_chip(rig, 1, TLCM_REF_SHORT, true);
	KUNIT_ASSERT_EQ(test, tlc_rig_resume(rig), 0);
	KUNIT_EXPECT_TRUE(test, tlc_await_light(rig, LED, true, 100));
	KUNIT_EXPECT_LE(test, tlc_history(rig, LED).peak_microamp, 3000);
}

static void so_it_is_at_a_resume_beside_a_retained_led(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_ON_DEMAND LIMITED
		"led@2 { reg = <2>; retain-state-suspended;" TLC_ON "};");

	KUNIT_ASSERT_EQ(test, tlc_rig_suspend(rig), 0);
	msleep(20);
	tlc_break_chip(rig, 1, TLCM_REF_OPEN, true);
	KUNIT_ASSERT_EQ(test, tlc_rig_resume(rig), 0);
	msleep(20);
	TLC_EXPECT_LIT(rig, LED);
	KUNIT_EXPECT_LE(test, tlc_history(rig, LED).peak_microamp, 3000);
}

static void set_latch_wire(struct tlc_rig *rig, enum tlc_sim_wire state)
{
	udelay(5);
	KUNIT_ASSERT_EQ(rig->test, tlc_sim_set_wire(rig->chain, TLCM_LATCH, state), 0);
	udelay(5);
}

static void a_scan_puts_right_grayscale_that_noise_has_latched(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, TLC_NO_ERR);
	static const u8 noise[2 * 36] = { [0 ... 29] = 0x77 };

	set_latch_wire(rig, TLC_SIM_WIRE_LOW);
	tlc_sim_shift(rig->chain, noise, NULL, sizeof(noise) * BITS_PER_BYTE);
	set_latch_wire(rig, TLC_SIM_WIRE_OK);
	fsleep(2048);
	TLC_EXPECT_DARK(rig, 0);

	tlc_scan(rig);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 2);
	TLC_EXPECT_NEAR(test, tlc_light(rig, 0).duty_ppm, 500000, 0);
	TLC_EXPECT_NEAR(test, tlc_light(rig, LED).duty_ppm, 500000, 0);
	TLC_EXPECT_NO_EVENT(rig);
}

static void settings_that_never_arrived_are_no_reset(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, TLC_NO_ERR);

	rig->allow_violations = true;
	set_latch_wire(rig, TLC_SIM_WIRE_HIGH);
	tlc_write(rig, TLC_CHIP(1), "brightness_control_red", "51");
	TLC_EXPECT_INT(rig, TLC_CHIP(1), "fault_link", 1);
	set_latch_wire(rig, TLC_SIM_WIRE_OK);

	tlc_scan(rig);
	TLC_EXPECT_CURRENT(rig, LED, 4000, 0);
	TLC_EXPECT_INT(rig, TLC_CHIP(1), "fault_reset", 0);
}

struct shutdown {
	struct tlc_sim_chain *chain;
	int countdown;
};

static void shut_down_for_one_transfer(void *data)
{
	struct shutdown *shutdown = data;

	tlc_sim_set_chip_fault(shutdown->chain, 1, TLCM_THERMAL_SHUTDOWN, !shutdown->countdown--);
}

static void a_brief_shutdown_anywhere_in_a_scan_blames_no_led(struct kunit *test)
{
	struct shutdown *shutdown = kunit_kzalloc(test, sizeof(*shutdown), GFP_KERNEL);
	struct tlc_rig *rig = start_lit(test, TLC_NO_ERR);
	unsigned int transfers;

	KUNIT_ASSERT_NOT_NULL(test, shutdown);
	shutdown->chain = rig->chain;
	tlc_mark(rig);
	tlc_scan(rig);
	transfers = tlc_counters(rig).transfers;
	KUNIT_ASSERT_GT(test, transfers, 0);

	for (unsigned int i = 0; i < transfers; i++) {
		shutdown->countdown = i;
		tlc_sim_on_transfer(rig->chain, shut_down_for_one_transfer, shutdown);
		tlc_scan(rig);
		tlc_scan(rig);
		tlc_sim_on_transfer(rig->chain, NULL, NULL);

		TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", "overheat", 0);
		TLC_EXPECT_INT(rig, LED, "fault_any", 0);
	}
}

static void brown_out_far_chip(struct tlc_rig *rig)
{
	tlc_sim_brown_out(rig->chain, 1);
}

static void a_reset_anywhere_in_a_scan_ends_no_fault(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, TLC_NO_ERR);
	bool within = true;

	tlc_break_chip(rig, 1, TLCM_REF_OPEN, true);
	tlc_scan(rig);

	for (int i = 0; within; i++) {
		within = tlc_scan_with(rig, brown_out_far_chip, i);
		tlc_scan(rig);
		KUNIT_EXPECT_FALSE_MSG(test, tlc_take_event(rig, TLC_CHIP(1), "recovered",
							    "reference", 0), "transfer %d", i);
	}
}

static void set_gclk_wire(struct tlc_rig *rig, enum tlc_sim_wire state)
{
	KUNIT_ASSERT_EQ(rig->test, tlc_sim_set_wire(rig->chain, TLCM_GCLK, state), 0);
}

/* It stops just after a scan, with samples of the other polarity. */
static void the_first_scan_finds_gclk_back(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, TLC_NO_ERR);

	set_gclk_wire(rig, TLC_SIM_WIRE_HIGH);
	tlc_scan(rig);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", "clock", 0);

	msleep(20);
	set_gclk_wire(rig, TLC_SIM_WIRE_OK);
	tlc_scan(rig);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "recovered", "clock", 0);
}

static void an_led_that_froze_lit_is_switched_off_by_the_next_driver_too(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_ON_DEMAND TLC_NO_BLANK
					    "led@0 { reg = <0>; default-state = \"keep\"; };");

	tlc_sim_set_readings(rig->chain, BIT(TLCM_GRAY_GS_NEXT_CYCLE));
	tlc_set(rig, 0, 4095);
	fsleep(1500);
	set_gclk_wire(rig, TLC_SIM_WIRE_LOW);
	TLC_EXPECT_LIT(rig, 0);

	tlc_rig_unbind(rig);
	tlc_must_bind(rig);
	TLC_EXPECT_INT(rig, TLC_CHIP(0), "fault_clock", 1);
	TLC_EXPECT_DARK(rig, 0);
}

static void so_is_one_that_noise_lit(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, TLC_NO_ERR);

	tlc_sim_set_readings(rig->chain, BIT(TLCM_GRAY_GS_NEXT_CYCLE));
	KUNIT_ASSERT_EQ(test, tlc_sim_set_wire(rig->chain, TLCM_SDI, TLC_SIM_WIRE_HIGH), 0);
	tlc_scan(rig);
	fsleep(1500);
	set_gclk_wire(rig, TLC_SIM_WIRE_LOW);
	TLC_EXPECT_LIT(rig, NEIGHBOUR);

	KUNIT_ASSERT_EQ(test, tlc_sim_set_wire(rig->chain, TLCM_SDI, TLC_SIM_WIRE_OK), 0);
	tlc_scan(rig);
	TLC_EXPECT_DARK(rig, NEIGHBOUR);
}

static void a_cut_latch_and_a_failed_transfer_are_no_reset(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, TLC_NO_ERR);

	for (unsigned int nth = 1; nth < 10; nth++) {
		set_latch_wire(rig, TLC_SIM_WIRE_HIGH);
		tlc_sim_fail_transfer(rig->chain, nth, 1, TLC_SIM_BEFORE);
		tlc_write(rig, TLC_CHAIN, "fault_scan", "1");
		tlc_fail_transfers(rig, 0);
		set_latch_wire(rig, TLC_SIM_WIRE_OK);
		tlc_scan(rig);
	}
	TLC_EXPECT_INT(rig, TLC_CHIP(0), "fault_reset", 0);
}

static void a_probe_with_no_latch_blames_only_the_link(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_rig_describe(rig, TLC_ON_DEMAND LED_NODES);
	set_latch_wire(rig, TLC_SIM_WIRE_LOW);
	tlc_must_bind(rig);
	TLC_EXPECT_INT(rig, TLC_CHIP(0), "fault_link", 1);
	TLC_EXPECT_INT(rig, TLC_CHIP(0), "fault_self_test", 0);
}

static struct kunit_case tlc6c5724_chip_cases[] = {
	TLC_CASE(the_shortest_frames_leave_the_tests_time_to_end, one_chip),
	TLC_CASE(slow_tests_are_waited_for, tlc_each_gray),
	TLC_CASE(a_failed_transfer_does_not_cut_a_test_short, tlc_each_gray),
	TLC_CASE(nor_does_the_result_of_a_test_that_was_abandoned, tlc_each_gray),
	TLC_CASE(that_result_holds_err_low_but_hides_no_fault, tlc_each_gray),
	TLC_CASE(probe_finds_a_bridge_without_any_light, both_extremes),
	TLC_CASE(the_adjacent_pin_test_names_the_right_pins, both_extremes),
	TLC_CASE(adjacent_outputs_in_parallel_are_no_fault, both_extremes),
	TLC_CASE(a_broken_detector_fails_the_chip, both_extremes),
	TLC_CASE(an_adjacent_pin_test_with_no_result_fails_the_chip, both_extremes),
	TLC_CASE(a_bridge_to_an_unused_pin_fails_the_chip_and_names_no_led, only_5716),
	TLC_CASE(a_broken_detector_calls_no_led_healthy, both_extremes),
	TLC_CASE(the_negate_test_finds_stuck_status_registers, both_extremes),
	TLC_CASE(a_dead_gclk_is_a_clock_fault_and_blames_no_led, each_reading),
	TLC_CASE(an_led_that_froze_lit_can_still_be_switched_off, both_extremes),
	TLC_CASE(heat_does_not_hide_a_dead_gclk, both_extremes),
	TLC_CASE(probe_finds_a_dead_gclk, both_extremes),
	TLC_CASE(the_lamp_check_judges_dark_leds_by_a_glimmer, both_extremes),
	TLC_CASE(without_blank_only_the_tests_that_need_it_are_left_out, both_extremes),
	TLC_CASE(thermal_and_reference_faults_come_by_err, both_extremes),
	TLC_CASE(thermal_and_reference_faults_come_by_polling, both_extremes),
	TLC_CASE(a_limit_holds_once_a_reference_fault_is_seen, both_extremes),
	TLC_CASE(a_reference_fault_is_found_before_the_first_light, both_extremes),
	TLC_CASE(so_it_is_at_a_resume_beside_a_retained_led, both_extremes),
	TLC_CASE(a_scan_puts_right_grayscale_that_noise_has_latched, both_extremes),
	TLC_CASE(settings_that_never_arrived_are_no_reset, both_extremes),
	TLC_CASE(a_brief_shutdown_anywhere_in_a_scan_blames_no_led, both_extremes),
	TLC_CASE(a_reset_anywhere_in_a_scan_ends_no_fault, both_extremes),
	TLC_CASE(the_first_scan_finds_gclk_back, both_extremes),
	TLC_CASE(an_led_that_froze_lit_is_switched_off_by_the_next_driver_too, tlc_each_gray),
	TLC_CASE(so_is_one_that_noise_lit, tlc_each_gray),
	TLC_CASE(a_cut_latch_and_a_failed_transfer_are_no_reset, tlc_each_gray),
	TLC_CASE(a_probe_with_no_latch_blames_only_the_link, both_extremes),
	{ }
};

static struct kunit_suite tlc6c5724_chip_suite = {
	.name = "tlc6c5724-chip",
	.test_cases = tlc6c5724_chip_cases,
};

kunit_test_suite(tlc6c5724_chip_suite);
