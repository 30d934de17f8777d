// SPDX-License-Identifier: GPL-2.0-only
/* Every property, with no value, with one that makes no sense, and in the wrong node. */

#include "harness/scale.h"

#define C5712		BIT(TLC_5712)
#define C5816		BIT(TLC_5816)
#define ON_OFF		(TLC_ON_OFF)
#define GPIOS		"gpio-controller; #gpio-cells = <2>;"

/* The chips that take it, and what else its node needs. Flags have tests in hints-test.c. */
struct property_use {
	u32 chips;
	const char *name;
	const char *with;
};

static const struct property_use chain_properties[] = {
	{ TLC_ALL, "#daisy-chained-devices" },
	{ TLC_WITH_DC, "#cooling-cells" },
	{ ON_OFF, "#gpio-cells", "gpio-controller;" },
	{ TLC_WITH_BLANK, "blank-gpios" },
	{ TLC_GRAY, "clocks", TLC_NO_PWMS },
	{ TLC_WITH_DC, "cooling-levels", TLC_COOLING },
	{ TLC_WITH_DC, "default-brightness", TLC_BACKLIGHT },
	{ C5816, "enable-gpios" },
	{ ON_OFF, "gpio-line-names", GPIOS },
	{ ON_OFF, "gpio-reserved-ranges", GPIOS },
	{ TLC_WITH_ERR, "interrupts-extended" },
	{ TLC_ALL, "latch-gpios" },
	{ ON_OFF, "lines-initial-states", GPIOS },
	{ TLC_WITH_DC, "nvmem-cell-names" },
	{ TLC_WITH_DC, "nvmem-cells", "nvmem-cell-names = \"dot-correction\";" },
	{ TLC_ALL, "poll-interval" },
	{ TLC_WITH_DC, "pwm-names" },
	{ TLC_WITH_DC, "pwms" },
	{ C5816, "reset-gpios" },
	{ TLC_ALL, "spi-max-frequency" },
	{ TLC_ALL, "spi-rx-bus-width" },
	{ TLC_GRAY, "ti,adjacent-test-microamp" },
	{ TLC_GRAY, "ti,adjacent-test-us" },
	{ TLC_GRAY, "ti,brightness-control" },
	{ TLC_WITH_GAIN, "ti,current-gain" },
	{ TLC_GRAY, "ti,dc-range" },
	{ TLC_GRAY, "ti,grayscale-bits" },
	{ TLC_WITH_IREF, "ti,iref-ohms" },
	{ TLC_GRAY, "ti,open-threshold-microvolt" },
	{ TLC_GRAY, "ti,short-threshold-microvolt" },
	{ TLC_WITH_DC, "ti,slew-rate" },
	{ C5712, "ti,supply-threshold-microvolt" },
	{ TLC_ALL, "vcc-supply" },
	{ TLC_ALL, "vled-supply" },
	{ }
};

static const struct property_use led_properties[] = {
	{ TLC_ALL, "color" },
	{ TLC_ALL, "default-brightness", TLC_ON },
	{ TLC_ALL, "default-state" },
	{ TLC_ALL, "function" },
	{ TLC_ALL, "function-enumerator", "function = \"fault\";" },
	{ TLC_ALL, "label" },
	{ TLC_WITH_IREF, "led-max-microamp" },
	{ TLC_ALL, "led-pattern" },
	{ TLC_ALL, "led-sources" },
	{ TLC_ALL, "linux,default-trigger" },
	{ TLC_ALL, "max-brightness" },
	{ TLC_WITH_DC, "ti,dot-correction" },
	{ C5712, "ti,pwm-input" },
	{ TLC_ALL, "trigger-sources" },
	{ }
};

static struct tlc_rig *start(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_need_scale(test);
	if (!IS_ENABLED(CONFIG_LEDS_TLC_GPIO) || !IS_ENABLED(CONFIG_LEDS_TLC_NVMEM))
		kunit_skip(test, "the drivers were built without GPIOs or nvmem");

	/* The first description fits the chips, which the later ones may not drive properly. */
	tlc_rig_describe(rig, NULL);
	rig->allow_violations = true;
	return rig;
}

static int probe(struct tlc_rig *rig, bool in_led, const struct property_use *use,
		 const char *value)
{
	if (in_led)
		return tlc_rig_probe(rig, "led@0 { reg = <0>; %s %s%s; };", use->with ?: "",
				     use->name, value);
	return tlc_rig_probe(rig, "%s %s%s; led@0 { reg = <0>; };", use->with ?: "", use->name,
			     value);
}

/* A backtrace fails the whole run. */
static void check_values(struct kunit *test, const struct property_use *uses, bool in_led)
{
	static const char *const nonsense[] = { " = \"\"", " = <0>", " = <0xffffff 7 7 7>" };
	struct tlc_rig *rig = start(test);

	for (const struct property_use *use = uses; use->name; use++) {
		if (!tlc_is(rig, use->chips))
			continue;

		probe(rig, in_led, use, "");
		KUNIT_EXPECT_GE_MSG(test, tlc_log_count(rig, use->name, NULL), 1, "%s; log: %s",
				    use->name, tlc_log(rig));

		for (unsigned int i = 0; i < ARRAY_SIZE(nonsense); i++)
			if (probe(rig, in_led, use, nonsense[i]))
				KUNIT_EXPECT_GE_MSG(test, tlc_log_count(rig, use->name, NULL), 1,
						    "%s%s; log: %s", use->name, nonsense[i],
						    tlc_log(rig));
	}
}

static void an_empty_or_refused_value_of_the_chain_is_named(struct kunit *test)
{
	check_values(test, chain_properties, false);
}

static void an_empty_or_refused_value_of_an_led_is_named(struct kunit *test)
{
	check_values(test, led_properties, true);
}

static void check_places(struct tlc_rig *rig, const struct property_use *uses, bool in_led)
{
	for (const struct property_use *use = uses; use->name; use++) {
		if (!tlc_is(rig, use->chips) || !strcmp(use->name, "default-brightness") ||
		    !strcmp(use->name, "label") || !strcmp(use->name, "led-max-microamp"))
			continue;

		KUNIT_EXPECT_EQ(rig->test,
				probe(rig, in_led, &(struct property_use){ 0, use->name },
				      " = <0>"), 0);
		TLC_EXPECT_LOGGED(rig, use->name, in_led ? "the chain's node" : "an LED's node");
	}
}

static void a_property_in_the_wrong_node_is_told_its_own(struct kunit *test)
{
	struct tlc_rig *rig = start(test);

	check_places(rig, chain_properties, true);
	check_places(rig, led_properties, false);
}

static void a_backlight_with_no_led_is_not_told_to_add_a_dimmer(struct kunit *test)
{
	struct tlc_rig *rig = start(test);

	KUNIT_EXPECT_EQ(test, tlc_rig_probe(rig, TLC_BACKLIGHT "%s",
					    tlc_led_node(rig, 0, "status = \"disabled\";")),
			-EINVAL);
	TLC_EXPECT_LOGGED(rig, "ti,backlight", "no enabled LED");
}

static void a_child_that_is_no_led_leaves_the_default_leds(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, NULL);
	unsigned int count = tlc_count_leds(rig);

	TLC_PROBE(rig, "reset-hog { gpio-hog; gpios = <6 0>; output-high; };");
	KUNIT_EXPECT_EQ(test, tlc_count_leds(rig), count);
	TLC_EXPECT_LOGGED(rig, "gpio-hog", "without gpio-controller");

	TLC_PROBE(rig, "controller-data { samsung,spi-feedback-delay = <0>; };");
	KUNIT_EXPECT_EQ(test, tlc_count_leds(rig), count);
	KUNIT_EXPECT_STREQ(test, tlc_log(rig), "");
}

/* Either way the outputs can be used. To see the second, build with TLC_WITHOUT=GPIO. */
static void gpio_controller_gives_lines_or_else_the_default_leds(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, GPIOS);
	bool lines = IS_ENABLED(CONFIG_LEDS_TLC_GPIO) && tlc_is(rig, ON_OFF);

	KUNIT_EXPECT_EQ(test, !tlc_count_leds(rig), lines);
	KUNIT_EXPECT_EQ(test, tlc_log_count(rig, "gpio-controller", "does nothing"), !lines);
}

static struct kunit_case tlc_odd_description_cases[] = {
	TLC_CASE(an_empty_or_refused_value_of_the_chain_is_named, tlc_each_single),
	TLC_CASE(an_empty_or_refused_value_of_an_led_is_named, tlc_each_single),
	TLC_CASE(a_property_in_the_wrong_node_is_told_its_own, tlc_each_single),
	TLC_CASE(a_backlight_with_no_led_is_not_told_to_add_a_dimmer, tlc_each_single),
	TLC_CASE(a_child_that_is_no_led_leaves_the_default_leds, tlc_each_single),
	TLC_CASE(gpio_controller_gives_lines_or_else_the_default_leds, tlc_each_single),
	{ }
};

static struct kunit_suite tlc_odd_description_suite = {
	.name = "tlc-odd-description",
	.test_cases = tlc_odd_description_cases,
};

kunit_test_suite(tlc_odd_description_suite);
