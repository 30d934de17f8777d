// SPDX-License-Identifier: GPL-2.0-only
/* TLC6C5724 and TLC6C5716: verdicts at currents too small to pull a loaded pin down in time. */

#include "harness/inspect.h"

/* All red, with a full scale of 20 mA: a step of BC is 78 uA. */
#define SOUND		0
#define OPEN		3
#define SHORTED		6
#define GROUNDED	9
#define LED_NODES	"led@0 { reg = <0>; }; led@3 { reg = <3>; };" \
			"led@6 { reg = <6>; }; led@9 { reg = <9>; };"

TLC_PARAMS(one_chip, TLC_GRAY, TLC_EXTREME_READINGS, 1)

static const struct board {
	unsigned int picofarads;
	unsigned int gclk_ns;
} boards[] = { { 30, 125 }, { 1000, 250 }, { 1000, 125 }, { 1000, 1000 } };

static void fit(struct tlc_rig *rig, const struct board *board, const char *properties)
{
	TLC_PROBE(rig, TLC_NO_POLL "pwms = <&pwm 0 %u 0>; %s" LED_NODES, board->gclk_ns,
		  properties);
	tlc_sim_set_capacitance(rig->chain, board->picofarads);
	tlc_break(rig, OPEN, TLCM_LED_OPEN);
	tlc_break(rig, SHORTED, TLCM_LED_SHORT);
	tlc_break(rig, GROUNDED, TLCM_LED_GROUND);
}

static void dim_and_scan(struct tlc_rig *rig, unsigned int bc, u16 gs)
{
	TLC_WRITE(rig, TLC_CHIP(0), "brightness_control_red", "%u", bc);
	tlc_show_frame(rig, tlc_flat_frame(rig, gs));
	tlc_scan(rig);
}

static void expect_the_truth(struct tlc_rig *rig)
{
	TLC_EXPECT_FILE(rig, SOUND, "health", "ok");
	TLC_EXPECT_EVENT(rig, OPEN, "fault", "open", 0);
	TLC_EXPECT_EVENT(rig, SHORTED, "fault", "short", 0);
	TLC_EXPECT_EVENT(rig, GROUNDED, "fault", "ground", 0);
	TLC_EXPECT_NO_EVENT(rig);
}

static void a_ground_is_seen_without_any_current(struct kunit *test)
{
	static const u16 levels[] = { 0, 2048, 4095 };
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL LED_NODES);

	for (unsigned int i = 0; i < ARRAY_SIZE(levels); i++) {
		dim_and_scan(rig, 255, 2048);
		tlc_break(rig, GROUNDED, TLCM_LED_GROUND);
		dim_and_scan(rig, 0, levels[i]);
		TLC_EXPECT_EVENT(rig, GROUNDED, "fault", "ground", 0);

		tlc_break(rig, GROUNDED, TLCM_LED_OK);
		KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, GROUNDED), "unknown");
		TLC_EXPECT_EVENT(rig, GROUNDED, "recovered", "ground", 0);
		TLC_EXPECT_NO_EVENT(rig);
	}
}

static void dimming_changes_no_verdict(struct kunit *test)
{
	static const u8 steps[] = { 128, 64, 40, 30, 20, 12, 6, 3, 2, 1, 0, 1, 25, 255 };
	static const u16 levels[] = { 14, 4090, 4095 };
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	for (unsigned int i = 0; i < ARRAY_SIZE(boards); i++) {
		fit(rig, &boards[i], "");
		dim_and_scan(rig, 255, 2048);
		expect_the_truth(rig);

		for (unsigned int step = 0; step < ARRAY_SIZE(steps); step++)
			for (unsigned int level = 0; level < ARRAY_SIZE(levels); level++)
				dim_and_scan(rig, steps[step], levels[level]);
		TLC_EXPECT_FILE(rig, SOUND, "health", "ok");
		TLC_EXPECT_NO_EVENT(rig);
		tlc_rig_reset(rig);
	}
}

/* Full scale drops from 40 mA to 10. */
static void a_reference_fault_does_not_mend_an_open_led(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	fit(rig, &boards[1], "ti,iref-ohms = <1200>;");
	dim_and_scan(rig, 40, 2048);
	expect_the_truth(rig);

	tlc_break_chip(rig, 0, TLCM_REF_OPEN, true);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, OPEN), "open");
}

static void a_small_current_is_judged_at_full_gs_alone(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	fit(rig, &boards[1], "");
	dim_and_scan(rig, 13, 2048);
	TLC_EXPECT_FILE(rig, OPEN, "health", "unknown");
	dim_and_scan(rig, 1, 2048);
	TLC_EXPECT_FILE(rig, SOUND, "health", "unknown");
	TLC_EXPECT_FILE(rig, OPEN, "health", "unknown");

	dim_and_scan(rig, 1, 4095);
	expect_the_truth(rig);
	KUNIT_EXPECT_GE(test, tlc_light(rig, SOUND).duty_ppm, 999000);

	tlc_break(rig, OPEN, TLCM_LED_OK);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, OPEN), "ok");
}

static void a_ground_ends_though_its_faint_led_is_open(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL LED_NODES);

	tlc_break(rig, GROUNDED, TLCM_LED_GROUND);
	dim_and_scan(rig, 255, 12);
	TLC_EXPECT_EVENT(rig, GROUNDED, "fault", "ground", 0);

	tlc_break(rig, GROUNDED, TLCM_LED_OPEN);
	tlc_scan(rig);
	TLC_EXPECT_EVENT(rig, GROUNDED, "recovered", "ground", 0);
}

static void expect_self_test_to_judge(struct tlc_rig *rig, const struct board *board,
				      unsigned int bc)
{
	struct kunit *test = rig->test;

	fit(rig, board, "");
	dim_and_scan(rig, bc, 0);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");
	expect_the_truth(rig);

	tlc_break(rig, OPEN, TLCM_LED_OK);
	tlc_break(rig, SHORTED, TLCM_LED_OK);
	tlc_break(rig, GROUNDED, TLCM_LED_OK);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "pass");
	fsleep(2048);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 0);
}

static void the_self_test_judges_small_currents(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	expect_self_test_to_judge(rig, &boards[1], 1);
	tlc_rig_reset(rig);
	expect_self_test_to_judge(rig, &boards[1], 28);
	tlc_rig_reset(rig);
	expect_self_test_to_judge(rig, &boards[2], 72);
}

/* The least full scale at the fastest GCLK; and half of BC with a resistor that is not known. */
static void ordinary_currents_are_judged_at_any_gs(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	fit(rig, &boards[0], "ti,iref-ohms = <24000>;");
	dim_and_scan(rig, 255, 14);
	expect_the_truth(rig);
	tlc_break(rig, OPEN, TLCM_LED_OK);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, OPEN), "ok");
	tlc_rig_reset(rig);

	fit(rig, &boards[0], TLC_NO_IREF);
	dim_and_scan(rig, 128, 14);
	expect_the_truth(rig);
}

static void a_repair_shows_at_a_current_that_showed_the_fault(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	fit(rig, &boards[0], "");
	dim_and_scan(rig, 5, 2048);
	TLC_EXPECT_FILE(rig, OPEN, "health", "open");
	tlc_break(rig, OPEN, TLCM_LED_OK);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, OPEN), "ok");
}

/* 5 mA is enough at 4 MHz, but not the two thirds of it that a dead clock leaves. */
static void the_scan_that_finds_gclk_back_judges_at_the_full_current(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_ON_DEMAND "ti,iref-ohms = <9600>;" LED_NODES);

	tlc_break(rig, OPEN, TLCM_LED_OPEN);
	tlc_show(rig, SOUND, 2000);
	tlc_show(rig, OPEN, 2000);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, OPEN), "open");

	tlc_sim_set_wire(rig->chain, TLCM_GCLK, TLC_SIM_WIRE_LOW);
	tlc_scan(rig);
	tlc_set(rig, SOUND, 0);
	tlc_break(rig, OPEN, TLCM_LED_OK);
	tlc_sim_set_wire(rig->chain, TLCM_GCLK, TLC_SIM_WIRE_OK);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, OPEN), "ok");
}

/* The scan's first samples are from before the repair. */
static void a_small_current_is_judged_by_the_scan_that_sees_a_ground_end(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_ON_DEMAND LED_NODES);

	TLC_WRITE(rig, TLC_CHIP(0), "brightness_control_red", "8");
	tlc_show(rig, GROUNDED, rig->chip->max_brightness);
	tlc_break(rig, GROUNDED, TLCM_LED_GROUND);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, GROUNDED), "ground");

	msleep(20);
	tlc_break(rig, GROUNDED, TLCM_LED_OK);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, GROUNDED), "ok");
}

static void so_it_is_by_the_scan_that_sees_an_open_led_mended(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_ON_DEMAND LED_NODES);

	tlc_set_full(rig, OPEN);
	tlc_break(rig, OPEN, TLCM_LED_OPEN);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, OPEN), "open");

	TLC_WRITE(rig, TLC_CHIP(0), "brightness_control_red", "8");
	msleep(20);
	tlc_break(rig, OPEN, TLCM_LED_OK);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, OPEN), "ok");
}

static struct kunit_case tlc6c5724_dim_cases[] = {
	TLC_CASE(a_ground_is_seen_without_any_current, one_chip),
	TLC_CASE(dimming_changes_no_verdict, one_chip),
	TLC_CASE(a_reference_fault_does_not_mend_an_open_led, one_chip),
	TLC_CASE(a_small_current_is_judged_at_full_gs_alone, one_chip),
	TLC_CASE(the_self_test_judges_small_currents, one_chip),
	TLC_CASE(ordinary_currents_are_judged_at_any_gs, one_chip),
	TLC_CASE(a_repair_shows_at_a_current_that_showed_the_fault, one_chip),
	TLC_CASE(a_ground_ends_though_its_faint_led_is_open, one_chip),
	TLC_CASE(the_scan_that_finds_gclk_back_judges_at_the_full_current, one_chip),
	TLC_CASE(a_small_current_is_judged_by_the_scan_that_sees_a_ground_end, one_chip),
	TLC_CASE(so_it_is_by_the_scan_that_sees_an_open_led_mended, one_chip),
	{ }
};

static struct kunit_suite tlc6c5724_dim_suite = {
	.name = "tlc6c5724-dim",
	.test_cases = tlc6c5724_dim_cases,
};

kunit_test_suite(tlc6c5724_dim_suite);
