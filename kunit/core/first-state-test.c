// SPDX-License-Identifier: GPL-2.0-only
/* The state that a backlight starts in: after a cold boot, before its panel, and when kept. */

#include "harness/scale.h"

#define KEEP		"default-state = \"keep\"; retain-state-shutdown;"
#define POWER_OFF	4

static struct tlc_rig *describe(struct kunit *test, const char *led_properties)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_need_scale(test);
	tlc_rig_describe(rig, TLC_BACKLIGHT TLC_HAS_PHANDLE "default-brightness = <3000>; %s %s",
			 tlc_dimmable(rig), tlc_led_nodes(rig, 2, led_properties));
	return rig;
}

/* @before and @after surround the chain's phandle. */
static void refer_to_chain(struct tlc_rig *rig, const char *before, const char *after)
{
	char nodes[128];

	snprintf(nodes, sizeof(nodes), "%s%u%s", before, tlc_phandle(rig), after);
	tlc_fit_part(rig, nodes);
}

static void fit_panel(struct tlc_rig *rig)
{
	refer_to_chain(rig, "panel { backlight = <", ">; };");
}

static void expect_state(struct tlc_rig *rig, int power, int level)
{
	TLC_EXPECT_INT(rig, TLC_SYS, tlc_backlight_file(rig, "bl_power"), power);
	TLC_EXPECT_NEAR(rig->test,
			tlc_read_int(rig, TLC_SYS, tlc_backlight_file(rig, "brightness")),
			level, level / 100);
}

/* The chain has been dark so far, and this one write lights every LED at full. */
static void expect_lit_by(struct tlc_rig *rig, const char *file, int value)
{
	msleep(300);
	KUNIT_EXPECT_EQ(rig->test, tlc_count_ever_lit(rig), 0);
	TLC_WRITE(rig, TLC_SYS, tlc_backlight_file(rig, file), "%d", value);
	msleep(20);
	KUNIT_EXPECT_EQ(rig->test, tlc_count_lit(rig), 2 * rig->chips);
	TLC_EXPECT_INT(rig, 0, "brightness", rig->chip->max_brightness);
}

static void a_kept_backlight_that_was_dark_starts_at_level_0(struct kunit *test)
{
	struct tlc_rig *rig = describe(test, KEEP);

	for (unsigned int boot = 0; boot < 2; boot++) {
		tlc_must_bind(rig);
		expect_state(rig, 0, 0);
		expect_lit_by(rig, "brightness", 3000);

		TLC_WRITE(rig, TLC_SYS, tlc_backlight_file(rig, "brightness"), "0");
		tlc_rig_shutdown(rig);
		tlc_rig_unbind(rig);
		tlc_mark(rig);
	}
}

static void check_waits_for_panel(struct kunit *test, const char *led_properties)
{
	struct tlc_rig *rig = describe(test, led_properties);

	fit_panel(rig);
	tlc_must_bind(rig);
	expect_state(rig, POWER_OFF, 3000);
	expect_lit_by(rig, "bl_power", 0);
}

static void a_backlight_is_blanked_until_its_panel_asks(struct kunit *test)
{
	check_waits_for_panel(test, NULL);
}

static void so_is_a_kept_one_that_was_dark(struct kunit *test)
{
	check_waits_for_panel(test, KEEP);
}

static void a_splash_screen_does_not_wait_for_the_panel(struct kunit *test)
{
	struct tlc_rig *rig = describe(test, KEEP);

	tlc_must_bind(rig);
	expect_lit_by(rig, "brightness", 1500);
	tlc_rig_unbind(rig);

	tlc_mark(rig);
	fit_panel(rig);
	tlc_must_bind(rig);
	expect_state(rig, 0, 1500);
	TLC_EXPECT_STAYED_LIT(rig, 0);
}

static void what_is_no_enabled_panel_is_not_waited_for(struct kunit *test)
{
	static const char *const nodes[][2] = {
		{ "panel { status = \"disabled\"; backlight = <", ">; };" },
		{ "dsi { status = \"disabled\"; panel { backlight = <", ">; }; };" },
		{ "map { cooling-device = <", " 0 1>; };" },
	};
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_need_scale(test);
	for (unsigned int i = 0; i < ARRAY_SIZE(nodes); i++) {
		tlc_rig_describe(rig, TLC_BACKLIGHT TLC_HAS_PHANDLE);
		refer_to_chain(rig, nodes[i][0], nodes[i][1]);
		tlc_must_bind(rig);
		expect_state(rig, 0, 2048);
		TLC_EXPECT_LIT(rig, 0);
		tlc_rig_reset(rig);
	}
}

static struct kunit_case tlc_first_state_cases[] = {
	TLC_CASE(a_kept_backlight_that_was_dark_starts_at_level_0, tlc_each_chip),
	TLC_CASE(a_backlight_is_blanked_until_its_panel_asks, tlc_each_chip),
	TLC_CASE(so_is_a_kept_one_that_was_dark, tlc_each_chip),
	TLC_CASE(a_splash_screen_does_not_wait_for_the_panel, tlc_each_with_dc),
	TLC_CASE(what_is_no_enabled_panel_is_not_waited_for, tlc_each_gray),
	{ }
};

static struct kunit_suite tlc_first_state_suite = {
	.name = "tlc-first-state",
	.test_cases = tlc_first_state_cases,
};

kunit_test_suite(tlc_first_state_suite);
