// SPDX-License-Identifier: GPL-2.0-only
/* TLC6C5712: limits and light under a reference fault, stray words, and an unseen reset. */

#include "harness/inspect.h"

#define LIMITED		0x100
#define FREE		0x101
#define LIMIT		2000
#define LIMITED_NODE(x)	"led@100 { reg = <0x100>; led-max-microamp = <2000>;" x "};"
#define LED_NODES	LIMITED_NODE(TLC_ON) "led@101 { reg = <0x101>;" TLC_ON "};"

/* 10 mA full scale, which the fail-safe current of up to 14 mA passes. */
#define TEN_MA		"ti,iref-ohms = <61450>;"
#define BY_ERR_MS	15
#define BY_WATCH_MS	500

TLC_PARAMS(both_extremes, BIT(TLC_5712), TLC_EXTREME_READINGS, 2)
TLC_PARAMS(each_reading, BIT(TLC_5712), TLC_EACH_READING, 2)

/* Lit within a step of the limit, and never above it since the mark. */
static void expect_at_limit(struct tlc_rig *rig)
{
	KUNIT_EXPECT_LE(rig->test, tlc_history(rig, LIMITED).peak_microamp, LIMIT);
	KUNIT_EXPECT_GT(rig->test, tlc_light(rig, LIMITED).microamp, LIMIT - 80);
}

static void a_limit_holds_once_a_reference_fault_is_seen(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL TEN_MA LED_NODES);
	u32 before = tlc_light(rig, LIMITED).microamp;
	long calibration = tlc_read_int(rig, LIMITED, "dot_correction");

	for (int fault = TLCM_REF_OPEN; fault <= TLCM_REF_SHORT; fault++) {
		tlc_break_chip(rig, 1, fault, true);
		TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", "reference", BY_ERR_MS);
		tlc_mark(rig);
		KUNIT_EXPECT_EQ(test, tlc_light(rig, FREE).microamp, 14000);
		TLC_EXPECT_INT(rig, LIMITED, "dot_correction", calibration);

		tlc_set(rig, LIMITED, 0);
		tlc_set(rig, LIMITED, 256);
		KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");
		KUNIT_ASSERT_EQ(test, tlc_sim_brown_out(rig->chain, 1), 0);
		msleep(1000);
		expect_at_limit(rig);

		tlc_break_chip(rig, 1, fault, false);
		TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "recovered", "reference", BY_WATCH_MS);
		KUNIT_EXPECT_EQ(test, tlc_light(rig, LIMITED).microamp, before);
		expect_at_limit(rig);
		msleep(BY_WATCH_MS);
	}
}

static void a_reference_fault_is_seen_before_the_first_light(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_rig_describe(rig, TLC_NO_POLL TLC_SUPPLIES TEN_MA LED_NODES);
	tlc_break_chip(rig, 1, TLCM_REF_OPEN, true);
	tlc_must_bind(rig);
	expect_at_limit(rig);

	tlc_break_chip(rig, 1, TLCM_REF_OPEN, false);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "recovered", "reference", BY_WATCH_MS);
	KUNIT_ASSERT_EQ(test, tlc_rig_suspend(rig), 0);
	tlc_break_chip(rig, 1, TLCM_REF_OPEN, true);
	KUNIT_ASSERT_EQ(test, tlc_rig_resume(rig), 0);
	msleep(BY_WATCH_MS);
	expect_at_limit(rig);
}

static void so_it_is_at_a_resume_beside_a_retained_led(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL TEN_MA LIMITED_NODE(TLC_ON)
		"led@101 { reg = <0x101>; retain-state-suspended;" TLC_ON "};");

	KUNIT_ASSERT_EQ(test, tlc_rig_suspend(rig), 0);
	tlc_break_chip(rig, 1, TLCM_REF_OPEN, true);
	msleep(20);
	KUNIT_ASSERT_EQ(test, tlc_rig_resume(rig), 0);
	msleep(BY_WATCH_MS);
	expect_at_limit(rig);
}

static void a_kept_led_stays_within_its_limit_under_a_reference_fault(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL TEN_MA
		LIMITED_NODE("default-state = \"keep\"; retain-state-shutdown;")
		"led@101 { reg = <0x101>; };");

	tlc_set(rig, LIMITED, 256);
	tlc_break_chip(rig, 1, TLCM_REF_OPEN, true);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", "reference", BY_ERR_MS);
	tlc_mark(rig);

	for (unsigned int round = 0; round < 3; round++) {
		tlc_rig_unbind(rig);
		tlc_must_bind(rig);
		expect_at_limit(rig);
	}
	tlc_set(rig, LIMITED, 256);
	expect_at_limit(rig);
}

static void a_fall_back_below_full_scale_changes_no_code(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL LED_NODES);
	u32 before = tlc_light(rig, LIMITED).microamp;

	tlc_break_chip(rig, 1, TLCM_REF_OPEN, true);
	tlc_scan(rig);
	TLC_EXPECT_NEAR(test, tlc_light(rig, LIMITED).microamp, before * 14 / 20, 1);
}

static void scan(struct tlc_rig *rig)
{
	tlc_write(rig, TLC_CHAIN, "fault_scan", "1");
}

static void blink(struct tlc_rig *rig)
{
	static const u16 levels[] = { 0, 0x47 };

	for (unsigned int i = 0; i < ARRAY_SIZE(levels); i++) {
		tlc_write(rig, FREE, "brightness", "%u", levels[i]);
		tlc_write(rig, TLC_CHAIN, "sync", "1");
	}
}

/*
 * The free LED's code is 46h, the address of the limited one's current. Reading
 * it back leaves it in the shift register, as do the bytes of other devices.
 */
static void a_transfer_that_is_cut_changes_no_current_at_rest(struct kunit *test)
{
	static void (*const steps[])(struct tlc_rig *rig) = { scan, blink };
	static const u8 foreign[] = { 0x46, 0xff, 0x46, 0xff };
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_LATCH TLC_ON_DEMAND LED_NODES);

	rig->allow_violations = true;
	tlc_set(rig, FREE, 0x47);

	/* Half of a transfer of two bytes is half a word. */
	for (u32 max_transfer = 0; max_transfer <= 2; max_transfer += 2) {
		tlc_rig_unbind(rig);
		tlc_sim_set_bus(rig->sim, &(struct tlc_sim_bus) { .max_transfer = max_transfer });
		tlc_must_bind(rig);

		for (unsigned int i = 0; i < ARRAY_SIZE(steps); i++) {
			unsigned int nth = 0;

			do {
				tlc_set(rig, FREE, 0x47);
				tlc_sim_shift(rig->chain, foreign, NULL, 8 * sizeof(foreign));
				tlc_mark(rig);
				tlc_sim_fail_transfer(rig->chain, ++nth, 1, TLC_SIM_MIDWAY);
				steps[i](rig);
				tlc_fail_transfers(rig, 0);
				tlc_sync(rig);
				expect_at_limit(rig);
			} while (tlc_counters(rig).failed_transfers);

			KUNIT_EXPECT_GT(test, nth, 2);
		}
	}
}

static void send_to_all(struct tlc_rig *rig, u8 address, u8 data)
{
	const u8 frame[] = { address, data, address, data };

	tlc_sim_drive(rig->chain, TLC_SIM_CS, false);
	tlc_sim_shift(rig->chain, frame, NULL, 8 * sizeof(frame));
	tlc_sim_drive(rig->chain, TLC_SIM_CS, true);
}

/*
 * When every byte is latched, what a read loads is the address of the next word.
 * Here the status reads 46h and the currents 46h to 53h, which are such addresses.
 */
static void probe_makes_no_current_of_its_bytes_when_each_is_latched(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	for (u8 code = 0x46; code <= 0x53; code++) {
		rig->allow_violations = true;
		tlc_rig_describe(rig, TLC_NO_LATCH LED_NODES);
		for (unsigned int output = 1; output < 12; output++)
			send_to_all(rig, 0x46 + output, code);
		send_to_all(rig, 0x53, 0x3f);
		send_to_all(rig, 0x52, 0x3e);
		send_to_all(rig, code % 2 ? 0xa3 : 0x80, 0);
		tlc_sim_drive_pwm(rig->chain, TLCM_PWM0, 5000000, 2500000, true);
		for (unsigned int chip = 0; chip < rig->chips; chip++) {
			tlc_break_chip(rig, chip, TLCM_THERMAL_WARNING, true);
			tlc_break_chip(rig, chip, TLCM_WEAK_SUPPLY, true);
		}
		TLC_EXPECT_PEEK(rig, 1, "status0", 0, 0x46);

		tlc_sim_set_bus(rig->sim, &(struct tlc_sim_bus) { .cs_drops = true });
		tlc_mark(rig);
		/* Under some readings the replies look stuck, not garbled, and probe goes on. */
		tlc_rig_bind(rig);
		msleep(BY_WATCH_MS);

		for (unsigned int chip = 0; chip < rig->chips; chip++) {
			TLC_EXPECT_PEEK(rig, chip, "dc", 0, 0);
			for (unsigned int output = 1; output < 12; output++) {
				int dc = tlc_sim_peek(rig->chain, chip, "dc", output);

				KUNIT_EXPECT_TRUE_MSG(test, !dc || dc == code, "%#x", dc);
				TLC_EXPECT_PEEK(rig, chip, "ch_on_mask", output, 1);
			}
		}
		tlc_rig_reset(rig);
	}
}

static void replies_are_read_whole_beside_other_devices(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_LATCH TLC_ON_DEMAND LED_NODES);

	KUNIT_ASSERT_EQ(test, tlc_sim_foreign_stream(rig->sim, 20), 0);
	tlc_break(rig, FREE, TLCM_LED_SHORT);
	for (unsigned int i = 0; i < 5; i++)
		KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, FREE), "short");
	KUNIT_ASSERT_EQ(test, tlc_sim_foreign_stream(rig->sim, 0), 0);

	KUNIT_EXPECT_GT(test, tlc_counters(rig).foreign_clocks, 0);
	TLC_EXPECT_EVENT(rig, FREE, "fault", "short", 0);
	TLC_EXPECT_NO_EVENT(rig);
	expect_at_limit(rig);
}

static void without_miso_a_reset_chip_is_restored_and_lets_go_of_err(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	struct tlcm_history steady;

	/* A reset chip is back at the default threshold, and flags this supply too. */
	tlc_rig_describe(rig, TLC_NO_MISO "ti,supply-threshold-microvolt = <2770000>;"
			 "led@0 { reg = <0>;" TLC_ON "};" LED_NODES);
	tlc_break_chip(rig, 1, TLCM_SAGGING_SUPPLY, true);
	tlc_must_bind(rig);
	tlc_mark(rig);

	KUNIT_ASSERT_EQ(test, tlc_sim_brown_out(rig->chain, 1), 0);
	KUNIT_EXPECT_FALSE(test, tlc_sim_level(rig->chain, TLC_SIM_ERR));
	msleep(2500);
	KUNIT_EXPECT_TRUE(test, tlc_sim_level(rig->chain, TLC_SIM_ERR));
	expect_at_limit(rig);

	steady = tlc_history(rig, 0);
	KUNIT_EXPECT_EQ(test, steady.min_microamp, steady.peak_microamp);
	KUNIT_EXPECT_EQ(test, steady.min_duty_ppm, steady.max_duty_ppm);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 3);
}

static struct kunit_case tlc6c5712_limit_cases[] = {
	TLC_CASE(a_limit_holds_once_a_reference_fault_is_seen, both_extremes),
	TLC_CASE(a_reference_fault_is_seen_before_the_first_light, both_extremes),
	TLC_CASE(so_it_is_at_a_resume_beside_a_retained_led, both_extremes),
	TLC_CASE(a_kept_led_stays_within_its_limit_under_a_reference_fault, both_extremes),
	TLC_CASE(a_fall_back_below_full_scale_changes_no_code, both_extremes),
	TLC_CASE(a_transfer_that_is_cut_changes_no_current_at_rest, both_extremes),
	TLC_CASE(probe_makes_no_current_of_its_bytes_when_each_is_latched, each_reading),
	TLC_CASE(replies_are_read_whole_beside_other_devices, both_extremes),
	TLC_CASE(without_miso_a_reset_chip_is_restored_and_lets_go_of_err, both_extremes),
	{ }
};

static struct kunit_suite tlc6c5712_limit_suite = {
	.name = "tlc6c5712-limit",
	.test_cases = tlc6c5712_limit_cases,
};

kunit_test_suite(tlc6c5712_limit_suite);
