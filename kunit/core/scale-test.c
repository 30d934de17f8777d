// SPDX-License-Identifier: GPL-2.0-only
/* A chain as a backlight and as a cooling device: one factor on all its light. */

#include "harness/scale.h"

TLC_PARAMS(on_off, TLC_ON_OFF, TLC_FIRST_READINGS, 2)

static struct tlc_rig *start(struct kunit *test, const char *properties)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_need_scale(test);
	TLC_PROBE(rig, "%s %s %s", tlc_dimmable(rig), properties, tlc_led_nodes(rig, 2, NULL));
	return rig;
}

static void set_level(struct tlc_rig *rig, unsigned int level)
{
	TLC_WRITE(rig, TLC_SYS, tlc_backlight_file(rig, "brightness"), "%u", level);
	tlc_show(rig, tlc_last(rig), rig->chip->max_brightness);
}

static void set_state(struct tlc_rig *rig, unsigned int state)
{
	TLC_WRITE(rig, TLC_SYS, tlc_cooling_file(rig, "cur_state"), "%u", state);
	tlc_show(rig, tlc_last(rig), rig->chip->max_brightness);
}

/* The LED at 0 gives @ppb of @full, to within 3%. */
static void expect_share(struct tlc_rig *rig, u64 full, u64 ppb)
{
	s64 want = mul_u64_u64_div_u64(full, ppb, 1000000000);

	TLC_EXPECT_NEAR(rig->test, tlc_mean_picoamps(rig, 0), want, div_s64(want * 3, 100));
}

static void a_backlight_lights_at_half_lightness_with_no_program(struct kunit *test)
{
	struct tlc_rig *rig = start(test, TLC_BACKLIGHT);
	u64 first;

	msleep(20);
	first = tlc_mean_picoamps(rig, 0);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 2 * rig->chips);
	KUNIT_EXPECT_LE(test, (u64)tlc_history(rig, 0).peak_microamp *
			tlc_history(rig, 0).max_duty_ppm, first);
	TLC_EXPECT_INT(rig, TLC_SYS, tlc_backlight_file(rig, "brightness"), 2048);
	TLC_EXPECT_INT(rig, TLC_SYS, tlc_backlight_file(rig, "max_brightness"), 4095);
	TLC_EXPECT_FILE(rig, TLC_SYS, tlc_backlight_file(rig, "scale"), "non-linear");
	KUNIT_EXPECT_EQ(test, tlc_log_count(rig, "does nothing", NULL), 0);

	/* A lightness of 50 is 18.4% of the light. */
	set_level(rig, 4095);
	TLC_EXPECT_NEAR(test, div64_u64(first * 1000, tlc_mean_picoamps(rig, 0)), 184, 5);
}

static void the_light_follows_lightness_and_no_file_shows_it(struct kunit *test)
{
	static const unsigned int levels[] = { 4000, 3000, 1500, 700, 2500, 4095 };
	struct tlc_rig *rig = start(test, TLC_BACKLIGHT "default-brightness = <4095>;");
	u64 full;

	KUNIT_EXPECT_EQ(test, tlc_log_count(rig, "does nothing", NULL), 0);
	set_level(rig, 4095);
	full = tlc_mean_picoamps(rig, 0);
	for (unsigned int i = 0; i < ARRAY_SIZE(levels); i++) {
		set_level(rig, levels[i]);
		expect_share(rig, full, tlc_cie_ppb(levels[i]));
		TLC_EXPECT_INT(rig, 0, "brightness", rig->chip->max_brightness);
		if (tlc_is(rig, TLC_GRAY))
			TLC_EXPECT_INT(rig, TLC_CHIP(0), "brightness_control_red", 255);
		if (tlc_is(rig, BIT(TLC_5712)))
			TLC_EXPECT_INT(rig, TLC_CHAIN, "dimmer_pwm0", 10000);
	}
}

static void only_level_0_and_blanking_are_dark(struct kunit *test)
{
	struct tlc_rig *rig = start(test, TLC_BACKLIGHT TLC_COOLING "cooling-levels = <100 1>;");

	set_state(rig, 1);
	set_level(rig, 1);
	tlc_show(rig, 0, 1);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 2 * rig->chips);

	set_level(rig, 0);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 0);
	set_level(rig, 3000);
	TLC_WRITE(rig, TLC_SYS, tlc_backlight_file(rig, "bl_power"), "4");
	tlc_show_frame(rig, tlc_flat_frame(rig, U16_MAX));
	set_state(rig, 0);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 0);

	TLC_WRITE(rig, TLC_SYS, tlc_backlight_file(rig, "bl_power"), "0");
	msleep(20);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 2 * rig->chips);
	TLC_EXPECT_NO_EVENT(rig);
}

static void cooling_states_multiply_with_the_level(struct kunit *test)
{
	struct tlc_rig *rig = start(test, TLC_BACKLIGHT TLC_COOLING);
	u64 full;

	TLC_EXPECT_INT(rig, TLC_SYS, tlc_cooling_file(rig, "max_state"), 3);
	set_level(rig, 4095);
	full = tlc_mean_picoamps(rig, 0);

	for (unsigned int state = 1; state <= 3; state++) {
		set_state(rig, state);
		expect_share(rig, full, 250000000 * (4 - state));
	}
	set_level(rig, 3000);
	expect_share(rig, full, tlc_cie_ppb(3000) >> 2);

	KUNIT_EXPECT_EQ(test, tlc_write(rig, TLC_SYS, tlc_cooling_file(rig, "cur_state"), "4"),
			-EINVAL);
	TLC_EXPECT_INT(rig, TLC_SYS, tlc_cooling_file(rig, "cur_state"), 3);
}

static void the_scale_outlasts_suspend_and_a_failed_transfer(struct kunit *test)
{
	struct tlc_rig *rig = start(test, TLC_BACKLIGHT TLC_SUPPLIES);
	u64 full, before;

	set_level(rig, 4095);
	full = tlc_mean_picoamps(rig, 0);
	set_level(rig, 1500);
	before = tlc_mean_picoamps(rig, 0);

	KUNIT_ASSERT_EQ(test, tlc_rig_suspend(rig), 0);
	tlc_mark(rig);
	KUNIT_ASSERT_EQ(test, tlc_rig_resume(rig), 0);
	msleep(20);
	KUNIT_EXPECT_EQ(test, tlc_mean_picoamps(rig, 0), before);
	KUNIT_EXPECT_LE(test, (u64)tlc_history(rig, 0).peak_microamp *
			tlc_history(rig, 0).max_duty_ppm, before);

	tlc_fail_transfers(rig, 1);
	tlc_write(rig, TLC_SYS, tlc_backlight_file(rig, "brightness"), "3000");
	msleep(100);
	expect_share(rig, full, tlc_cie_ppb(3000));
}

static void a_kept_backlight_comes_back_at_its_level(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	u64 before;

	tlc_need_scale(test);
	TLC_PROBE(rig, TLC_BACKLIGHT "%s",
		  tlc_led_nodes(rig, 2, "default-state = \"keep\"; retain-state-shutdown;"));
	tlc_show(rig, 0, rig->chip->max_brightness / 2);
	set_level(rig, 1200);
	before = tlc_mean_picoamps(rig, 0);

	for (unsigned int i = 0; i < 4; i++) {
		tlc_mark(rig);
		tlc_rig_unbind(rig);
		tlc_must_bind(rig);
		msleep(20);
		TLC_EXPECT_STAYED_LIT(rig, 0);
		expect_share(rig, before, 1000000000);
		TLC_EXPECT_NEAR(test, tlc_read_int(rig, TLC_SYS,
						   tlc_backlight_file(rig, "brightness")),
				1200, 12);
		TLC_EXPECT_NEAR(test, tlc_read_int(rig, 0, "brightness"),
				rig->chip->max_brightness / 2, rig->chip->max_brightness / 50);
	}
}

/* The chips cannot tell whether heat or a boot loader dimmed them, so the safe side is taken. */
static void a_derated_led_is_kept_dim_until_it_is_written(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	u64 full;

	tlc_need_scale(test);
	TLC_PROBE(rig, TLC_COOLING "%s",
		  tlc_led_nodes(rig, 2, "default-state = \"keep\"; retain-state-shutdown;"));
	tlc_show(rig, 0, rig->chip->max_brightness);
	full = tlc_mean_picoamps(rig, 0);
	set_state(rig, 2);

	tlc_rig_unbind(rig);
	tlc_must_bind(rig);
	msleep(20);
	expect_share(rig, full, 500000000);
	set_state(rig, 2);
	expect_share(rig, full, 250000000);

	tlc_show(rig, 0, rig->chip->max_brightness);
	expect_share(rig, full, 500000000);
	set_state(rig, 0);
	expect_share(rig, full, 1000000000);
}

static void a_chain_that_cannot_dim_refuses(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_need_scale(test);
	KUNIT_EXPECT_EQ(test, tlc_rig_probe(rig, TLC_BACKLIGHT), -EINVAL);
	TLC_EXPECT_LOGGED(rig, "ti,backlight", "dimmer");
	KUNIT_EXPECT_EQ(test, tlc_rig_probe(rig, TLC_COOLING), -EINVAL);
	TLC_EXPECT_LOGGED(rig, "#cooling-cells", "dimmer");
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).clocks, 0);
}

static void bad_levels_are_refused_by_name(struct kunit *test)
{
	static const char *const lists[] = {
		"<100>", "<90 50>", "<100 50 50>", "<100 40 60>", "<100 0>", "\"hot\"",
	};
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_need_scale(test);
	for (unsigned int i = 0; i < ARRAY_SIZE(lists); i++) {
		KUNIT_EXPECT_EQ(test, tlc_rig_probe(rig, TLC_COOLING "cooling-levels = %s;",
						    lists[i]), -EINVAL);
		TLC_EXPECT_LOGGED(rig, "cooling-levels", NULL);
	}
	KUNIT_EXPECT_EQ(test, tlc_rig_probe(rig, TLC_BACKLIGHT "default-brightness = <4096>;"),
			-EINVAL);
	TLC_EXPECT_LOGGED(rig, "default-brightness", NULL);
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).clocks, 0);

	TLC_PROBE(rig, "cooling-levels = <100 50>;");
	TLC_EXPECT_LOGGED(rig, "cooling-levels", "does nothing");
}

static struct kunit_case tlc_scale_cases[] = {
	TLC_CASE(a_backlight_lights_at_half_lightness_with_no_program, tlc_each_extreme),
	TLC_CASE(the_light_follows_lightness_and_no_file_shows_it, tlc_each_extreme),
	TLC_CASE(only_level_0_and_blanking_are_dark, tlc_each_chip),
	TLC_CASE(cooling_states_multiply_with_the_level, tlc_each_chip),
	TLC_CASE(the_scale_outlasts_suspend_and_a_failed_transfer, tlc_each_chip),
	TLC_CASE(a_kept_backlight_comes_back_at_its_level, tlc_each_dc_extreme),
	TLC_CASE(a_derated_led_is_kept_dim_until_it_is_written, tlc_each_with_dc),
	TLC_CASE(a_chain_that_cannot_dim_refuses, on_off),
	TLC_CASE(bad_levels_are_refused_by_name, tlc_each_gray),
	{ }
};

static struct kunit_suite tlc_scale_suite = {
	.name = "tlc-scale",
	.test_cases = tlc_scale_cases,
};

kunit_test_suite(tlc_scale_suite);
