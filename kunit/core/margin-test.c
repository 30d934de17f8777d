// SPDX-License-Identifier: GPL-2.0-only
/*
 * Absolute maxima, clocks and pulses, on chips at the far end of their data sheets. The
 * chips count each violation, which fails the test.
 */

#include "harness/inspect.h"
#include "harness/scale.h"

#define C5712		BIT(TLC_5712)
#define C5816		BIT(TLC_5816)
#define C5926		(BIT(TLC_5926) | BIT(TLC_5927))
#define PWM0(ns)	"pwms = <&pwm 0 " #ns " PWM_POLARITY_INVERTED>;"

TLC_PARAMS(each_length, TLC_ALL, TLC_EXTREME_READINGS, 1, 3)
TLC_PARAMS(tight_clocks, C5712 | C5816 | C5926, TLC_FIRST_READINGS, 1, 2)
TLC_PARAMS(gray, TLC_GRAY, TLC_EXTREME_READINGS, 1)
TLC_PARAMS(tlc5712, C5712, TLC_EXTREME_READINGS, 2)
TLC_PARAMS(tlc5926, C5926, TLC_FIRST_READINGS, 1)

/* 4 kOhm gives 12 mA, which is between the typical fail-safe current and the highest. */
static void a_limit_holds_at_the_highest_fail_safe_current(struct kunit *test)
{
	static const u32 ohms[] = { 4000, 6000, 24000 };
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	for (unsigned int i = 0; i < ARRAY_SIZE(ohms); i++) {
		u32 limit = 48000000 / ohms[i];

		tlc_rig_describe(rig, "ti,iref-ohms = <%u>; led@0 { reg = <0>; " TLC_ON
				 "led-max-microamp = <%u>; };", ohms[i], limit);
		tlc_break_chip(rig, 0, TLCM_REF_OPEN, true);
		tlc_must_bind(rig);
		KUNIT_EXPECT_LE(test, tlc_history(rig, 0).peak_microamp, limit);
		KUNIT_EXPECT_GT(test, tlc_light(rig, 0).microamp, limit * 7 / 10);
		tlc_rig_reset(rig);
	}
}

static void no_input_is_high_while_vcc_is_off(struct kunit *test)
{
	static const char *const states[] = { TLC_ON, TLC_ON "retain-state-shutdown;" };
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	for (unsigned int i = 0; i < 2 * ARRAY_SIZE(states); i++) {
		TLC_PROBE(rig, TLC_SUPPLIES "%s %s", i % 2 ? tlc_dimmable(rig) : "",
			  tlc_led_nodes(rig, 2, states[i / 2]));
		KUNIT_ASSERT_EQ(test, tlc_rig_suspend(rig), 0);
		KUNIT_EXPECT_FALSE(test, tlc_sim_level(rig->chain, TLCM_VCC));
		KUNIT_ASSERT_EQ(test, tlc_rig_resume(rig), 0);
		KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 2 * rig->chips);
		KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 2 * rig->chips);

		tlc_rig_shutdown(rig);
		tlc_rig_unbind(rig);
		KUNIT_EXPECT_FALSE(test, tlc_sim_level(rig->chain, TLCM_VCC));
		tlc_rig_reset(rig);
	}
}

static void nor_when_another_chain_is_the_last_to_let_go_of_it(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_SUPPLIES);
	struct tlc_rig *other = tlc_rig_add(rig, NULL);

	TLC_PROBE(other, TLC_SUPPLIES);
	KUNIT_ASSERT_EQ(test, tlc_rig_suspend(rig), 0);
	KUNIT_ASSERT_EQ(test, tlc_rig_suspend(other), 0);
	KUNIT_EXPECT_FALSE(test, tlc_sim_level(rig->chain, TLCM_VCC));
	KUNIT_ASSERT_EQ(test, tlc_rig_resume(other), 0);
	TLC_EXPECT_DARK(rig, 0);
	KUNIT_ASSERT_EQ(test, tlc_rig_resume(rig), 0);
	TLC_EXPECT_LIT(rig, 0);

	tlc_rig_unbind(rig);
	tlc_rig_unbind(other);
	KUNIT_EXPECT_FALSE(test, tlc_sim_level(rig->chain, TLCM_VCC));
}

static void vcc_stays_on_under_a_chip_select_that_is_the_latch(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_SUPPLIES TLC_NO_LATCH);

	KUNIT_ASSERT_EQ(test, tlc_rig_suspend(rig), 0);
	KUNIT_EXPECT_TRUE(test, tlc_sim_level(rig->chain, TLCM_VCC));
	KUNIT_EXPECT_FALSE(test, tlc_sim_level(rig->chain, TLCM_VLED));
}

static void the_default_clock_suits_the_slowest_chip(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, "/delete-property/ spi-max-frequency;");

	tlc_expect_working(rig);
	KUNIT_EXPECT_EQ(test, tlc_log_count(rig, "spi-max-frequency", NULL), 0);
}

static void a_clock_with_no_margin_is_kept_and_warned_of(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	u32 hz = tlc_is(rig, C5926) ? 25000000 : tlc_is(rig, C5816) ? 10000000 :
		 rig->chips == 1 ? 6600000 : 3300000;

	rig->allow_violations = true;
	TLC_PROBE(rig, TLC_NO_MISO TLC_NO_ERR "spi-max-frequency = <%u>;", hz);
	TLC_EXPECT_LOGGED(rig, "spi-max-frequency", "no margin");
	tlc_rig_unbind(rig);
	KUNIT_EXPECT_EQ(test, tlc_sim_times(rig->sim).wire_ns,
			DIV_ROUND_UP(NSEC_PER_SEC, hz) * tlc_counters(rig).clocks);
}

static void mode_3_is_warned_of_and_replaced(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, "spi-cpol; spi-cpha;");

	TLC_EXPECT_LOGGED(rig, "spi-cpol", "mode 0");
	tlc_expect_working(rig);
}

static void the_least_pulse_on_oe_is_a_microsecond(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_BLANK PWM0(1000000)
					    "pwm-names = \"oe\"; spi-max-frequency = <15000000>;");

	TLC_WRITE(rig, TLC_CHAIN, "dimmer_oe", "1");
	KUNIT_EXPECT_GE(test, tlc_light(rig, 0).duty_ppm, 1000);
}

static void without_miso_a_fast_pwm_has_its_whole_range(struct kunit *test)
{
	static const unsigned int levels[] = { 500, 2000, 5000, 10000 };
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_MISO TLC_NO_ERR PWM0(50000));

	for (unsigned int i = 0; i < ARRAY_SIZE(levels); i++) {
		TLC_WRITE(rig, TLC_CHAIN, "dimmer_pwm0", "%u", levels[i]);
		KUNIT_EXPECT_EQ(test, tlc_light(rig, 0).duty_ppm, 100 * levels[i]);
	}
	KUNIT_EXPECT_STREQ(test, tlc_log(rig), "");
}

static void with_miso_probe_names_a_period_that_costs_no_light(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, PWM0(50000));

	TLC_EXPECT_LOGGED(rig, "19%", "2025000 ns");

	tlc_describe_lit(rig, PWM0(2025000));
	tlc_must_bind(rig);
	KUNIT_EXPECT_STREQ(test, tlc_log(rig), "");
	KUNIT_EXPECT_GE(test, tlc_light(rig, 0).duty_ppm, 980000);
}

/* The counter stops one cycle after the reset. */
static void a_gray_chip_counts_again_after_a_brown_out(struct kunit *test)
{
	static const char *const wirings[] = {
		"", TLC_NO_BLANK, TLC_NO_MISO, TLC_NO_BLANK TLC_NO_MISO, "ti,timing-reset;",
	};
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	for (unsigned int i = 0; i < ARRAY_SIZE(wirings); i++) {
		tlc_describe_lit(rig, wirings[i]);
		msleep(20);
		tlc_must_bind(rig);
		msleep(20);
		KUNIT_EXPECT_TRUE_MSG(test, tlc_lit(rig, 0), "%s", wirings[i]);

		tlc_sim_brown_out(rig->chain, 0);
		msleep(1200);
		KUNIT_EXPECT_TRUE_MSG(test, tlc_lit(rig, 0), "%s", wirings[i]);
		KUNIT_EXPECT_FALSE(test, tlc_take_event(rig, TLC_ANYWHERE, "fault", "clock", 0));
		tlc_rig_reset(rig);
	}
}

static struct kunit_case tlc_margin_cases[] = {
	TLC_CASE(a_limit_holds_at_the_highest_fail_safe_current, gray),
	TLC_CASE(no_input_is_high_while_vcc_is_off, tlc_each_chip),
	TLC_CASE(nor_when_another_chain_is_the_last_to_let_go_of_it, tlc_each_chip),
	TLC_CASE(vcc_stays_on_under_a_chip_select_that_is_the_latch, tlc5712),
	TLC_CASE(the_default_clock_suits_the_slowest_chip, each_length),
	TLC_CASE(a_clock_with_no_margin_is_kept_and_warned_of, tight_clocks),
	TLC_CASE(mode_3_is_warned_of_and_replaced, tlc5712),
	TLC_CASE(the_least_pulse_on_oe_is_a_microsecond, tlc5926),
	TLC_CASE(without_miso_a_fast_pwm_has_its_whole_range, tlc5712),
	TLC_CASE(with_miso_probe_names_a_period_that_costs_no_light, tlc5712),
	TLC_CASE(a_gray_chip_counts_again_after_a_brown_out, gray),
	{ }
};

static struct kunit_suite tlc_margin_suite = {
	.name = "tlc-margin",
	.test_cases = tlc_margin_cases,
};

kunit_test_suite(tlc_margin_suite);
