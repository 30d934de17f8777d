// SPDX-License-Identifier: GPL-2.0-only
/* What is no evidence: a pin that is still moving, a test with no supply, an impossible reply. */

#include "harness/inspect.h"

#define SOUND		0
#define OPEN		3
#define LED_NODES	"led@0 { reg = <0>; }; led@3 { reg = <3>; };"

TLC_PARAMS(gray, TLC_GRAY, TLC_EXTREME_READINGS, 1)
TLC_PARAMS(tlc5712, BIT(TLC_5712), TLC_EXTREME_READINGS, 1)
TLC_PARAMS(each_reply, TLC_WITH_HEALTH, TLC_EXTREME_READINGS, 1, 2)

static const struct board {
	unsigned int picofarads;
	unsigned int gclk_ns;
	unsigned int bits;
	unsigned int supply_mv;
} boards[] = {
	{ 100, 250, 12, 5000 }, { 1000, 125, 12, 8000 }, { 1000, 125, 8, 8000 },
	{ 330, 1000, 10, 5000 },
};

static void fit(struct tlc_rig *rig, const struct board *board)
{
	tlc_rig_reset(rig);
	TLC_PROBE(rig, TLC_NO_POLL "pwms = <&pwm 0 %u 0>; ti,grayscale-bits = <%u>;" LED_NODES,
		  board->gclk_ns, board->bits);
	tlc_sim_set_capacitance(rig->chain, board->picofarads);
	KUNIT_ASSERT_EQ(rig->test, tlc_sim_set_voltages(rig->chain, board->supply_mv, 3000), 0);
}

static void an_open_gray_led_is_found_however_slowly_its_pin_rises(struct kunit *test)
{
	static const u16 below_full[] = { 0, 1, 8, 9, 20, 60, 70, 140, 200 };
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	for (const struct board *board = boards; board < boards + ARRAY_SIZE(boards); board++) {
		fit(rig, board);
		for (unsigned int i = 0; i < ARRAY_SIZE(below_full); i++) {
			u16 level = BIT(board->bits) - 1 - below_full[i];

			tlc_show_frame(rig, tlc_flat_frame(rig, level));
			tlc_break(rig, OPEN, TLCM_LED_OK);
			KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, OPEN), "ok");
			tlc_break(rig, OPEN, TLCM_LED_OPEN);
			KUNIT_EXPECT_STREQ_MSG(test, tlc_scanned_health(rig, OPEN), "open",
					       "%u pF, %u below", board->picofarads, below_full[i]);
		}
		TLC_EXPECT_INT(rig, OPEN, "fault_ground", 0);
		TLC_EXPECT_INT(rig, SOUND, "fault_any", 0);
	}
}

/* The test holds the weaker output on for a whole cycle, and so the pin of the other too. */
static void outputs_in_parallel_at_unlike_currents_pass_the_self_test(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	TLC_PROBE(rig, TLC_NO_POLL "ti,brightness-control = <255 0 20>;"
		  "led@0 { reg = <0>; led-sources = <0 2>; };");
	TLC_WRITE(rig, TLC_CHAIN, "self_test", "1");
	TLC_EXPECT_FILE(rig, TLC_CHAIN, "self_test", "pass");

	/* 26 uA, which is less than the other output's pull-up. */
	TLC_WRITE(rig, 0, "dot_correction", "0");
	TLC_WRITE(rig, TLC_CHIP(0), "brightness_control_blue", "1");
	TLC_WRITE(rig, TLC_CHAIN, "self_test", "1");
	TLC_EXPECT_FILE(rig, TLC_CHAIN, "self_test", "pass");
}

static void a_sound_gray_board_with_slow_pins_passes_its_self_test(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	for (const struct board *board = boards; board < boards + ARRAY_SIZE(boards); board++) {
		fit(rig, board);
		tlc_set(rig, SOUND, BIT(board->bits) - 1);
		KUNIT_EXPECT_STREQ_MSG(test, tlc_self_test_result(rig), "pass", "%u pF, %u bits",
				       board->picofarads, board->bits);
		TLC_EXPECT_FILE(rig, OPEN, "health", "ok");
	}
}

static void a_supply_that_comes_after_probe_leaves_no_lamp_marked(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_describe_lit(rig, "");
	tlc_sim_set_wire(rig->chain, TLCM_VLED, TLC_SIM_WIRE_LOW);
	tlc_must_bind(rig);
	KUNIT_EXPECT_STRNEQ(test, tlc_read(rig, TLC_CHAIN, "self_test"), "pass");

	tlc_sim_set_wire(rig->chain, TLCM_VLED, TLC_SIM_WIRE_OK);
	TLC_EXPECT_SOON(rig, 0, "health", "ok", 1000);
	TLC_EXPECT_INT(rig, 0, "fault_any", 0);
	TLC_EXPECT_INT(rig, TLC_CHIP(0), "fault_self_test", 0);
}

static void nor_does_a_test_without_it_end_a_bridge(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL);

	tlc_break(rig, 0, TLCM_LED_ADJACENT);
	tlc_self_test_result(rig);
	KUNIT_EXPECT_GT(test, tlc_drop_events(rig), 0);

	tlc_sim_set_wire(rig->chain, TLCM_VLED, TLC_SIM_WIRE_LOW);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");
	KUNIT_EXPECT_FALSE(test, tlc_take_event(rig, TLC_ANYWHERE, NULL, "adjacent", 0));
}

/* The LEDs are never dark after probe, and a step of the current is 78 uA. */
static struct tlc_rig *start_with_10_nf(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "ti,no-off-state-diagnostics;" LED_NODES);

	tlc_sim_set_capacitance(rig->chain, 10000);
	tlc_break(rig, OPEN, TLCM_LED_OPEN);
	return rig;
}

static void dim_and_scan(struct tlc_rig *rig, u16 level, unsigned int dimmer)
{
	TLC_WRITE(rig, TLC_CHAIN, "dimmer_pwm0", "%u", dimmer);
	tlc_show_frame(rig, tlc_flat_frame(rig, level));
	tlc_scan(rig);
}

static void a_tlc6c5712_is_not_judged_by_pulses_that_cannot_move_its_pin(struct kunit *test)
{
	static const unsigned int dimmers[] = { 1, 100, 600, 1100 };
	struct tlc_rig *rig = start_with_10_nf(test);

	for (unsigned int i = 0; i < ARRAY_SIZE(dimmers); i++) {
		dim_and_scan(rig, 1, dimmers[i]);
		TLC_EXPECT_FILE(rig, SOUND, "health", "unknown");
		TLC_EXPECT_FILE(rig, OPEN, "health", "unknown");
	}
	TLC_EXPECT_NO_EVENT(rig);

	dim_and_scan(rig, 256, 5000);
	TLC_EXPECT_FILE(rig, SOUND, "health", "ok");
	TLC_EXPECT_INT(rig, OPEN, "fault_any", 1);
	tlc_drop_events(rig);

	/* Dimming is no repair, and no short either. */
	for (unsigned int i = 0; i < ARRAY_SIZE(dimmers); i++)
		dim_and_scan(rig, 1, dimmers[i]);
	dim_and_scan(rig, 256, 5000);
	TLC_EXPECT_NO_EVENT(rig);
}

static void a_dark_tlc6c5712_output_is_given_time_to_fall(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_rig_describe(rig, TLC_NO_PWMS TLC_ON_DEMAND LED_NODES);
	tlc_sim_set_capacitance(rig->chain, 10000);
	tlc_break(rig, OPEN, TLCM_LED_OPEN);
	tlc_must_bind(rig);
	for (unsigned int i = 0; i < 3; i++)
		KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, OPEN), "open");
	TLC_EXPECT_EVENT(rig, OPEN, "fault", "open", 0);
	TLC_EXPECT_NO_EVENT(rig);
}

static void dark_checks_have_edges_on_the_pwm_inputs(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	/* Lit, at a current that tells nothing, so that only the dark check can find it. */
	tlc_rig_describe(rig, "led@3 { reg = <3>; " TLC_ON "default-brightness = <1>; };"
			 "ti,backlight; default-brightness = <1>;");
	tlc_sim_set_contraries(rig->chain, BIT(TLCM_5712_DARK_NEEDS_EDGES));
	tlc_sim_set_capacitance(rig->chain, 10000);
	tlc_break(rig, OPEN, TLCM_LED_OPEN);
	tlc_must_bind(rig);
	TLC_EXPECT_FILE(rig, OPEN, "health", "open");

	TLC_WRITE(rig, TLC_CHAIN, "dimmer_pwm0", "0");
	tlc_break(rig, OPEN, TLCM_LED_OK);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "pass");
	tlc_break(rig, OPEN, TLCM_LED_OPEN);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");
	tlc_break(rig, OPEN, TLCM_LED_OK);
	tlc_mark(rig);
	tlc_self_test_result(rig);
	TLC_EXPECT_STAYED_DARK(rig, OPEN);
}

static void outputs_in_parallel_are_judged_as_one_led(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL
		"led@0 { reg = <0>; led-sources = <0 6>; " TLC_ON " };"
		"led@2 { reg = <2>; led-sources = <2 3>; " TLC_ON " };");

	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "pass");
	tlc_break(rig, 6, TLCM_LED_OPEN);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, 0), "open");
	TLC_EXPECT_FILE(rig, 2, "health", "ok");
}

static void stick_sdi(struct tlc_rig *rig, bool on)
{
	tlc_sim_set_wire(rig->chain, TLCM_SDI, on ? TLC_SIM_WIRE_HIGH : TLC_SIM_WIRE_OK);
}

static void sdi_stuck_for_one_frame_blames_nothing_but_the_link(struct kunit *test)
{
	static const char *const faults[] = { "overheat", "reference", "supply" };
	struct tlc_rig *rig = tlc_start_lit(test, TLC_ON_DEMAND);
	int nth = 0;

	rig->allow_violations = true;
	do {
		tlc_scan(rig);
		tlc_scan(rig);
		KUNIT_ASSERT_EQ_MSG(test, tlc_read_int(rig, 0, "fault_any"), 0, "frame %d", nth);
	} while (tlc_scan_during(rig, stick_sdi, ++nth));

	KUNIT_EXPECT_GT(test, nth, 4);
	for (unsigned int i = 0; i < ARRAY_SIZE(faults); i++)
		KUNIT_EXPECT_FALSE_MSG(test,
				       tlc_take_event(rig, TLC_ANYWHERE, "fault", faults[i], 0),
				       "%s", faults[i]);
}

static struct kunit_case tlc_evidence_cases[] = {
	TLC_CASE(an_open_gray_led_is_found_however_slowly_its_pin_rises, gray),
	TLC_CASE(outputs_in_parallel_at_unlike_currents_pass_the_self_test, gray),
	TLC_CASE(a_sound_gray_board_with_slow_pins_passes_its_self_test, gray),
	TLC_CASE(a_supply_that_comes_after_probe_leaves_no_lamp_marked, tlc_each_dc_extreme),
	TLC_CASE(nor_does_a_test_without_it_end_a_bridge, tlc_each_with_dc),
	TLC_CASE(a_tlc6c5712_is_not_judged_by_pulses_that_cannot_move_its_pin, tlc5712),
	TLC_CASE(a_dark_tlc6c5712_output_is_given_time_to_fall, tlc5712),
	TLC_CASE(dark_checks_have_edges_on_the_pwm_inputs, tlc5712),
	TLC_CASE(outputs_in_parallel_are_judged_as_one_led, tlc_each_with_dc),
	TLC_CASE(sdi_stuck_for_one_frame_blames_nothing_but_the_link, each_reply),
	{ }
};

static struct kunit_suite tlc_evidence_suite = {
	.name = "tlc-evidence",
	.test_cases = tlc_evidence_cases,
};

kunit_test_suite(tlc_evidence_suite);
