// SPDX-License-Identifier: GPL-2.0-only
/* TLC6C5724 and TLC6C5716: the chain's scale, shared between BC and GS. */

#include "harness/inspect.h"
#include "harness/scale.h"

#define OPEN		3
#define LED_NODES	"led@0 { reg = <0>; }; led@3 { reg = <3>; };"
#define CYCLE_US	1100

TLC_PARAMS(one_chip, TLC_GRAY, TLC_EXTREME_READINGS, 1)

static struct tlc_rig *start(struct kunit *test)
{
	tlc_need_scale(test);

	return tlc_rig_start(test, TLC_ON_DEMAND TLC_BACKLIGHT "default-brightness = <4095>;"
			     "spi-max-frequency = <4000000>;" LED_NODES);
}

static u64 set_level(struct tlc_rig *rig, unsigned int level)
{
	TLC_WRITE(rig, TLC_SYS, tlc_backlight_file(rig, "brightness"), "%u", level);
	fsleep(CYCLE_US);

	return tlc_mean_picoamps(rig, 0);
}

static void the_lowest_levels_are_right_to_3_percent(struct kunit *test)
{
	static const unsigned int levels[] = { 1, 2, 10, 144, 146, 300 };
	struct tlc_rig *rig = start(test);
	u64 full = set_level(rig, 4095);

	for (unsigned int i = 0; i < ARRAY_SIZE(levels); i++) {
		s64 want = mul_u64_u64_div_u64(full, tlc_cie_ppb(levels[i]), 1000000000);

		TLC_EXPECT_NEAR(test, set_level(rig, levels[i]), want, div_s64(want * 3, 100));
	}
	KUNIT_EXPECT_LT(test, set_level(rig, 1) * 10000, full);
}

/* The most light seen between frames. */
struct meter {
	struct tlc_rig *rig;
	u64 peak;
};

static void measure(void *data)
{
	struct meter *meter = data;

	meter->peak = max(meter->peak, tlc_mean_picoamps(meter->rig, 0));
}

static void expect_no_overshoot(struct meter *meter, int where, const char *file, unsigned int to)
{
	struct tlc_rig *rig = meter->rig;
	u64 before = tlc_mean_picoamps(rig, 0);

	meter->peak = 0;
	tlc_mark(rig);
	TLC_WRITE(rig, where, file, "%u", to);
	measure(meter);
	fsleep(CYCLE_US);

	KUNIT_EXPECT_LE_MSG(rig->test, meter->peak, max(before, tlc_mean_picoamps(rig, 0)),
			    "%s to %u", file, to);
	TLC_EXPECT_STAYED_LIT(rig, 0);
}

/* BC steps from 1 to 2 at level 145, where GS halves. */
static void no_moment_of_a_change_is_brighter_than_both_ends(struct kunit *test)
{
	static const unsigned int levels[] = { 144, 146, 144, 1, 4095, 290, 292, 10, 146 };
	static const unsigned int bcs[] = { 250, 255, 100, 255 };
	struct meter *meter = kunit_kzalloc(test, sizeof(*meter), GFP_KERNEL);
	struct tlc_rig *rig = start(test);
	const char *file = tlc_backlight_file(rig, "brightness");

	KUNIT_ASSERT_NOT_NULL(test, meter);
	meter->rig = rig;
	set_level(rig, 4095);
	tlc_sim_on_transfer(rig->chain, measure, meter);

	for (unsigned int i = 0; i < ARRAY_SIZE(levels); i++)
		expect_no_overshoot(meter, TLC_SYS, file, levels[i]);
	for (unsigned int i = 0; i < ARRAY_SIZE(bcs); i++)
		expect_no_overshoot(meter, TLC_CHIP(0), "brightness_control_red", bcs[i]);

	tlc_sim_on_transfer(rig->chain, NULL, NULL);
}

static void the_scale_changes_no_verdict_and_a_self_test_still_judges(struct kunit *test)
{
	static const unsigned int levels[] = { 4095, 2000, 1500, 1000, 500, 145, 20, 1 };
	struct tlc_rig *rig = start(test);

	tlc_sim_set_capacitance(rig->chain, 1000);
	tlc_break(rig, OPEN, TLCM_LED_OPEN);
	for (unsigned int i = 0; i < ARRAY_SIZE(levels); i++) {
		set_level(rig, levels[i]);
		tlc_scan(rig);
	}
	TLC_EXPECT_EVENT(rig, OPEN, "fault", "open", 0);
	TLC_EXPECT_NO_EVENT(rig);

	tlc_set(rig, OPEN, 0);
	tlc_break(rig, OPEN, TLCM_LED_OK);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "pass");
	tlc_break(rig, OPEN, TLCM_LED_SHORT);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");
	TLC_EXPECT_FILE(rig, OPEN, "health", "short");
}

static void a_picture_under_a_scale_is_one_frame(struct kunit *test)
{
	struct tlc_rig *rig = start(test);

	set_level(rig, 1000);
	tlc_mark(rig);
	tlc_show_frame(rig, tlc_flat_frame(rig, 1234));
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).latches, 1);
}

static struct kunit_case tlc6c5724_scale_cases[] = {
	TLC_CASE(the_lowest_levels_are_right_to_3_percent, one_chip),
	TLC_CASE(no_moment_of_a_change_is_brighter_than_both_ends, one_chip),
	TLC_CASE(the_scale_changes_no_verdict_and_a_self_test_still_judges, one_chip),
	TLC_CASE(a_picture_under_a_scale_is_one_frame, one_chip),
	{ }
};

static struct kunit_suite tlc6c5724_scale_suite = {
	.name = "tlc6c5724-scale",
	.test_cases = tlc6c5724_scale_cases,
};

kunit_test_suite(tlc6c5724_scale_suite);
