// SPDX-License-Identifier: GPL-2.0-only
/* led-max-microamp is a hard limit, at every moment. The resistors allow about 20 mA. */

#include "harness/steps.h"

#define LED		0x100
#define LIMIT		12000
#define LIMITED		TLC_ON "led-max-microamp = <" __stringify(LIMIT) ">;"

TLC_PARAMS(with_iref, TLC_ADJUSTABLE, TLC_EXTREME_READINGS, 2)

static struct tlc_rig *start_limited(struct kunit *test, const char *wiring)
{
	return tlc_rig_start(test, "%s led@0 { reg = <0>; " TLC_ON " };"
			     "led@100 { reg = <0x100>; " LIMITED " };", wiring);
}

static void expect_limit_held(struct tlc_rig *rig, const char *through)
{
	KUNIT_EXPECT_LE_MSG(rig->test, tlc_history(rig, LED).peak_microamp, LIMIT, "%s", through);
	TLC_EXPECT_LIT(rig, LED);
}

static void an_led_starts_at_the_highest_current_that_its_limit_allows(struct kunit *test)
{
	struct tlc_rig *rig = start_limited(test, "");

	expect_limit_held(rig, "probe");
	KUNIT_EXPECT_GT(test, tlc_light(rig, LED).microamp, LIMIT * 98 / 100);
	KUNIT_EXPECT_GT(test, tlc_light(rig, 0).microamp, 18000);
	TLC_EXPECT_NEAR(test, tlc_read_int(rig, LED, "current_microamp"),
			tlc_light(rig, LED).microamp, 1);
	TLC_EXPECT_NEAR(test, tlc_read_int(rig, 0, "current_microamp"),
			tlc_light(rig, 0).microamp, 1);
}

static void each_chip_is_limited_by_its_own_resistor(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	TLC_PROBE(rig, "ti,iref-ohms = <%u %u>; %s", rig->chip->ohms, rig->chip->ohms / 2,
		  tlc_led_nodes(rig, 1, LIMITED));
	expect_limit_held(rig, "probe");
	TLC_EXPECT_NEAR(test, tlc_light(rig, 0).microamp, LIMIT - 150, 150);
	TLC_EXPECT_NEAR(test, tlc_light(rig, LED).microamp, LIMIT - 150, 150);
}

static void the_limit_of_parallel_outputs_is_their_sum(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	u32 sum;

	TLC_PROBE(rig, "ti,iref-ohms = <%u %u>; led@0 { reg = <0>; led-sources = <0 2 0x100>;"
		  TLC_ON "led-max-microamp = <48000>; };", rig->chip->ohms, rig->chip->ohms / 2);
	sum = tlc_history(rig, 0).peak_microamp + tlc_history(rig, 2).peak_microamp +
	      tlc_history(rig, 0x100).peak_microamp;
	TLC_EXPECT_NEAR(test, sum, 47500, 500);
	TLC_EXPECT_NEAR(test, tlc_read_int(rig, 0, "current_microamp"), sum, 3);

	for (unsigned int gain = 0; tlc_is(rig, TLC_591X) && gain < 256; gain += 5) {
		int ret = tlc_write(rig, TLC_CHIP(gain % 2), "current_gain", "%u", gain);

		/* No gain is lower than 0. */
		KUNIT_EXPECT_TRUE_MSG(test, !ret || (gain && ret == -ERANGE), "gain %u gave %d",
				      gain, ret);
		KUNIT_EXPECT_LE(test, 2 * tlc_light(rig, 0).microamp +
				tlc_light(rig, 0x100).microamp, 48000);
	}
}

static void expect_out_of_range(struct tlc_rig *rig, int where, const char *file, const char *text)
{
	const char *before = tlc_read(rig, where, file);
	u32 microamp = tlc_light(rig, LED).microamp;

	KUNIT_EXPECT_EQ_MSG(rig->test, tlc_write(rig, where, file, "%s", text), -ERANGE, "%s",
			    file);
	TLC_EXPECT_FILE(rig, where, file, before);
	KUNIT_EXPECT_EQ(rig->test, tlc_light(rig, LED).microamp, microamp);
}

/* Turn the dot correction up as far as it goes, and then try one step more. */
static void push_dot_correction(struct tlc_rig *rig)
{
	long max = tlc_read_int(rig, LED, "max_dot_correction");
	char more[24];

	TLC_WRITE(rig, LED, "dot_correction", "%ld", max);
	snprintf(more, sizeof(more), "%ld", max + 1);
	expect_out_of_range(rig, LED, "dot_correction", more);
}

static void no_write_takes_an_led_past_its_limit(struct kunit *test)
{
	struct tlc_rig *rig = start_limited(test, TLC_NO_POLL);

	tlc_set(rig, LED, 100000);
	KUNIT_EXPECT_EQ(test, tlc_write_frame(rig, tlc_flat_frame(rig, U16_MAX)), 0);

	if (tlc_is(rig, TLC_591X))
		expect_out_of_range(rig, TLC_CHIP(1), "current_gain", "255");
	else
		push_dot_correction(rig);

	if (tlc_is(rig, TLC_GRAY)) {
		TLC_WRITE(rig, TLC_CHIP(1), "brightness_control_red", "240");
		push_dot_correction(rig);
		expect_out_of_range(rig, TLC_CHIP(1), "brightness_control_red", "255");

		TLC_WRITE(rig, TLC_CHIP(1), "dc_range_red", "low");
		push_dot_correction(rig);
		expect_out_of_range(rig, TLC_CHIP(1), "dc_range_red", "high");
	}
	expect_limit_held(rig, "writes");
}

static void each_colour_has_its_own_limit_and_calibration(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	bool gray = tlc_is(rig, TLC_GRAY);

	TLC_PROBE(rig, "multi-led@2 { reg = <2>; color = <LED_COLOR_ID_MULTI>; " TLC_ON
		  "led@2 { reg = <2>; color = <LED_COLOR_ID_BLUE>; ti,dot-correction = <63>; };"
		  "led@100 { reg = <0x100>; color = <LED_COLOR_ID_RED>;"
		  "led-max-microamp = <" __stringify(LIMIT) ">; }; };");

	/* 20 mA * (1/3 + 2/3 * 50/127) is 11.92 mA, and 20 mA * 153/256 is 11.95 mA. */
	TLC_EXPECT_FILE(rig, 2, "max_dot_correction", gray ? "127 50" : "255 152");
	TLC_EXPECT_FILE(rig, 2, "dot_correction", gray ? "63 50" : "63 152");

	expect_out_of_range(rig, 2, "dot_correction", gray ? "10 51" : "10 153");
	KUNIT_EXPECT_EQ(test, tlc_write(rig, 2, "dot_correction", "10"), -EINVAL);
	KUNIT_EXPECT_EQ(test, tlc_write(rig, 2, "dot_correction", "10 10 10"), -EINVAL);
	TLC_EXPECT_FILE(rig, 2, "dot_correction", gray ? "63 50" : "63 152");

	TLC_WRITE(rig, 2, "multi_intensity", "100000 100000");
	TLC_WRITE(rig, 2, "dot_correction", "127 50\n");
	TLC_EXPECT_FILE(rig, 2, "current_microamp", gray ? "20000 11916" : "10000 3984");
	KUNIT_EXPECT_EQ(test, tlc_light(rig, 2).microamp, gray ? 20000 : 10000);
	expect_limit_held(rig, "writes");
}

static void the_limit_holds_through_self_test_resume_and_a_new_probe(struct kunit *test)
{
	struct tlc_rig *rig = start_limited(test, TLC_SUPPLIES);

	TLC_WRITE(rig, TLC_CHAIN, "self_test", "1");
	tlc_set(rig, LED, 0);
	TLC_WRITE(rig, TLC_CHAIN, "self_test", "1");
	tlc_set_full(rig, LED);
	expect_limit_held(rig, "self-test");

	tlc_rig_unbind(rig);
	tlc_must_bind(rig);
	expect_limit_held(rig, "a new probe");

	KUNIT_ASSERT_EQ(test, tlc_rig_suspend(rig), 0);
	KUNIT_ASSERT_EQ(test, tlc_rig_resume(rig), 0);
	tlc_sync(rig);
	expect_limit_held(rig, "resume");
}

static void the_limit_holds_when_a_chip_has_lost_its_registers(struct kunit *test)
{
	struct tlc_rig *rig = start_limited(test, TLC_ON_DEMAND);

	tlc_set(rig, LED, 0);
	tlc_sim_brown_out(rig->chain, 1);
	tlc_set_full(rig, LED);
	tlc_scan(rig);
	expect_limit_held(rig, "a brown-out");
}

static struct kunit_case tlc_limit_cases[] = {
	TLC_CASE(an_led_starts_at_the_highest_current_that_its_limit_allows, with_iref),
	TLC_CASE(each_chip_is_limited_by_its_own_resistor, with_iref),
	TLC_CASE(the_limit_of_parallel_outputs_is_their_sum, with_iref),
	TLC_CASE(no_write_takes_an_led_past_its_limit, with_iref),
	TLC_CASE(each_colour_has_its_own_limit_and_calibration, tlc_each_with_dc),
	TLC_CASE(the_limit_holds_through_self_test_resume_and_a_new_probe, with_iref),
	TLC_CASE(the_limit_holds_when_a_chip_has_lost_its_registers, with_iref),
	{ }
};

static struct kunit_suite tlc_limit_suite = {
	.name = "tlc-limit",
	.test_cases = tlc_limit_cases,
};

kunit_test_suite(tlc_limit_suite);
