// SPDX-License-Identifier: GPL-2.0-only
/* A property that looks meant for us and does nothing gets one warning, and the chain works. */

#include "harness/steps.h"

#define C5712		BIT(TLC_5712)
#define C5816		BIT(TLC_5816)
#define LINES		(IS_ENABLED(CONFIG_LEDS_TLC_GPIO) ? TLC_ON_OFF : 0)

#define LED(text)	"led@2 { reg = <2>; " text " };"
#define MULTI(own, red)								\
	"multi-led@2 { reg = <2>; color = <LED_COLOR_ID_MULTI>; " own		\
	"led@2 { reg = <2>; color = <LED_COLOR_ID_RED>; " red " }; };"

/* What the one line must name: the property, then the remedy. */
static const struct typo {
	u32 chips;
	const char *property;
	const char *remedy;
	const char *text;
} typos[] = {
	{ TLC_ALL, "registers-number:", "#daisy-chained-devices", "registers-number = <2>;" },
	{ TLC_ALL, " daisy-chained-devices:", "#daisy-chained", "daisy-chained-devices = <2>;" },
	{ TLC_WITH_BLANK & ~C5816, "enable-gpios:", "blank-gpios", "enable-gpios = <&gpio 30 0>;" },
	{ C5712, "enable-gpios:", "on a tlc6c5712", "enable-gpios = <&gpio 30 0>;" },
	{ TLC_ALL, "vdd-supply:", "vcc-supply", "vdd-supply = <&vcc>;" },
	{ TLC_ALL, "ti,shift-register-length:", "#daisy-chained",
	  "ti,shift-register-length = <2>;" },
	{ TLC_WITH_BLANK, "output-enable-b-gpios:", "blank-gpios",
	  "output-enable-b-gpios = <&gpio 30 0>;" },
	{ TLC_ALL, "power-supply:", "vled-supply", "power-supply = <&vled>;" },
	{ TLC_ALL, "default-brightness-level:", "default-brightness?",
	  "default-brightness-level = <6>;" },
	{ TLC_ALL, "brightness-levels:", "does nothing", "brightness-levels = <1 2>;" },
	{ LINES, "registers-default:", "lines-initial-states", "registers-default = [57];" },
	{ LINES, "lines-initial-states:", "without gpio-controller",
	  "lines-initial-states = <1>;" },
	{ LINES & ~TLC_WITH_GAIN, "#gpio-cells:", "must be 2", "gpio-controller;" },
	{ TLC_ALL, "default-brightness:", "without ti,backlight", "default-brightness = <1>;" },
	{ TLC_ALL, "retain-state-shutdown:", "no value", LED("retain-state-shutdown = <0>;") },
	{ TLC_GRAY, "ti,timing-reset:", "no value", "ti,timing-reset = <0>;" },
	{ TLC_ALL, "poll-intervall:", "poll-interval?", "poll-intervall = <10>;" },
	{ TLC_ALL, "spi-max-frequncy:", "spi-max-frequency", "spi-max-frequncy = <1000>;" },
	{ TLC_WITH_IREF, " iref-ohm:", "ti,iref-ohms", "iref-ohm = <2000>;" },
	{ C5816, "ti,iref-ohms:", "on a tlc6c5816", "ti,iref-ohms = <2000>;" },
	{ TLC_GRAY, "ti,greyscale-bits:", "ti,grayscale-bits", "ti,greyscale-bits = <8>;" },
	{ TLC_ALL & ~TLC_GRAY, "ti,timing-reset:", "on a t", "ti,timing-reset;" },
	{ TLC_ALL & ~TLC_GRAY, "clocks:", "on a t", "clocks = <&gclk>;" },
	{ TLC_ALL & ~TLC_WITH_ERR, "interrupts-extended:", "on a t", TLC_EDGE_ERR },
	{ TLC_WITH_ERR, "interrupts-extended:", "MISO", TLC_NO_MISO },
	{ TLC_WITH_GAIN, "poll-interval:", "MISO", TLC_NO_MISO "poll-interval = <100>;" },
	{ TLC_ALL, "max-brightness:", "an LED's node", "max-brightness = <1>;" },
	{ TLC_ALL, "active-low:", "does nothing", LED("active-low;") },
	{ TLC_ALL, "panic-indicator:", "does nothing", LED("panic-indicator;") },
	{ TLC_ALL, "led-max-microamps:", "led-max-microamp?", LED("led-max-microamps = <50>;") },
	{ TLC_ALL, "default_state:", "default-state", LED("default_state = \"on\";") },
	{ TLC_ALL, " default-trigger:", "linux,default-trigger", LED("default-trigger = \"x\";") },
	{ TLC_ALL, "colour:", "color", LED("colour = <1>;") },
	{ TLC_ALL, "default-brightness:", "default-state", LED("default-brightness = <1>;") },
	{ TLC_ALL, "poll-interval:", "the chain's node", LED("poll-interval = <1>;") },
	{ C5816, "ti,diagnostics:", "ti,diagnostic?", LED("ti,diagnostics;") },
	{ C5712, "ti,no-pullup:", "ti,no-pull-up", LED("ti,no-pullup;") },
	{ TLC_591X, "ti,dot-correction:", "on a tlc", LED("ti,dot-correction = <1>;") },
	{ TLC_ALL, "default-state:", "the multi-led's node", MULTI("", TLC_ON) },
	{ C5712, "ti,pwm-input:", "each component", MULTI("ti,pwm-input = <1>;", "") },
	{ }
};

static void a_property_that_does_nothing_gets_one_warning(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	/* The first description fits the chips. */
	tlc_rig_describe(rig, NULL);

	for (const struct typo *typo = typos; typo->text; typo++) {
		if (!tlc_is(rig, typo->chips))
			continue;

		TLC_PROBE(rig, "led@0 { reg = <0>; " TLC_ON " }; %s", typo->text);
		TLC_EXPECT_LOGGED(rig, typo->property, typo->remedy);
		TLC_EXPECT_LOGGED(rig, NULL, NULL);
		TLC_EXPECT_LIT(rig, 0);
	}
}

static void the_properties_of_others_get_none(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "%s %s %s",
		"status = \"okay\"; label = \"dash\"; pinctrl-names = \"default\";"
		"spi-cs-setup-delay-ns = <10>; fsl,spi-cs-sck-delay = <50>; bootph-all;",
		LED(TLC_ON "default-brightness = <1>; function = \"fault\"; color = <1>;"
		    "function-enumerator = <1>; linux,default-trigger = \"none\";"
		    "max-brightness = <1>; retain-state-shutdown; led-pattern = <1 1>;"),
		TLC_SUPPLIES);

	KUNIT_EXPECT_STREQ(test, tlc_log(rig), "");
}

static void a_typo_is_named_beside_the_refusal_that_it_causes(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	KUNIT_EXPECT_EQ(test, tlc_rig_probe(rig, TLC_NO_LATCH "lacth-gpios = <&gpio 8 0>;"),
			-EINVAL);
	TLC_EXPECT_LOGGED(rig, "latch-gpios", "is missing");
	TLC_EXPECT_LOGGED(rig, "lacth-gpios", "latch-gpios?");
}

static void a_deferred_probe_does_not_warn_twice(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_rig_describe(rig, "registers-number = <2>;");
	tlc_sim_fail_request(rig->sim, TLC_SIM_GPIO_GET, 1, 1, -EPROBE_DEFER);
	KUNIT_EXPECT_NE(test, tlc_rig_bind(rig), 0);
	KUNIT_EXPECT_EQ(test, tlc_log_count(rig, "registers-number", NULL), 0);
	tlc_must_bind(rig);
	TLC_EXPECT_LOGGED(rig, "registers-number", NULL);
}

static struct kunit_case tlc_hints_cases[] = {
	TLC_CASE(a_property_that_does_nothing_gets_one_warning, tlc_each_chip),
	TLC_CASE(the_properties_of_others_get_none, tlc_each_chip),
	TLC_CASE(a_typo_is_named_beside_the_refusal_that_it_causes, tlc_each_gray),
	TLC_CASE(a_deferred_probe_does_not_warn_twice, tlc_each_gray),
	{ }
};

static struct kunit_suite tlc_hints_suite = {
	.name = "tlc-hints",
	.test_cases = tlc_hints_cases,
};

kunit_test_suite(tlc_hints_suite);
