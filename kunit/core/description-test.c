// SPDX-License-Identifier: GPL-2.0-only
/* A description that cannot be right is refused with one clear line, and lights nothing. */

#include "harness/steps.h"

#define C5712		BIT(TLC_5712)
#define C5816		BIT(TLC_5816)
#define CHAIN		"led-controller@0"

#define OF_CHAIN(chips, property, value)	{ chips, CHAIN, property, NULL, value }
#define OF_LED(chips, property, value)		{ chips, "led@2", property, NULL, value }
#define MULTI(own, blue)							\
	"multi-led@2 { reg = <2>; color = <LED_COLOR_ID_MULTI>; " own		\
	"led@2 { reg = <2>; color = <LED_COLOR_ID_RED>; }; led@3 { " blue " }; };"
#define BLUE		"reg = <3>; color = <LED_COLOR_ID_BLUE>;"

/* What the log must name; and the faulty text, or else just the property's value. */
struct mistake {
	u32 chips;
	const char *node;
	const char *property;
	const char *text;
	const char *value;
};

static const struct mistake chain_mistakes[] = {
	OF_CHAIN(TLC_ALL, "#daisy-chained-devices", "<0>"),
	OF_CHAIN(TLC_ALL, "#daisy-chained-devices", "<65>"),
	OF_CHAIN(TLC_ALL, "#daisy-chained-devices", "[02]"),
	OF_CHAIN(TLC_ALL, "poll-interval", "<1 2>"),
	OF_CHAIN(TLC_ALL, "poll-interval", "<0xffffffff>"),
	OF_CHAIN(TLC_ALL, "pwm-names", "\"pwm6\"; pwms = <&pwm 1 250000 0>"),
	OF_CHAIN(TLC_WITH_IREF, "ti,iref-ohms", "<0>"),
	OF_CHAIN(TLC_GRAY, "ti,iref-ohms", "<959>"),
	OF_CHAIN(TLC_GRAY, "ti,iref-ohms", "<2400 24001>"),
	OF_CHAIN(TLC_GRAY, "ti,iref-ohms", "<2400 2400 2400>"),
	OF_CHAIN(C5712, "ti,iref-ohms", "<878>"),
	OF_CHAIN(C5712, "ti,iref-ohms", "<100000>"),
	OF_CHAIN(TLC_WITH_GAIN, "ti,iref-ohms", "<100>"),
	OF_CHAIN(TLC_WITH_GAIN, "ti,iref-ohms", "<10000>"),
	OF_CHAIN(BIT(TLC_5947), "ti,iref-ohms", "<1599>"),
	OF_CHAIN(BIT(TLC_5947), "ti,iref-ohms", "<24601>"),
	OF_CHAIN(TLC_GRAY, "pwms", "<&pwm 0 124 0>"),
	OF_CHAIN(TLC_GRAY, "pwms", "<&pwm 0 2000000 0>"),
	OF_CHAIN(TLC_WITH_IREF, "led-max-microamp", "<0>"),
	OF_CHAIN(TLC_GRAY, "ti,brightness-control", "<1 2>"),
	OF_CHAIN(TLC_GRAY, "ti,brightness-control", "<1 2 256>"),
	OF_CHAIN(TLC_GRAY, "ti,dc-range", "\"low\""),
	OF_CHAIN(TLC_GRAY, "ti,dc-range", "\"low\", \"low\", \"mid\""),
	OF_CHAIN(TLC_WITH_GAIN, "ti,current-gain", "<256>"),
	OF_CHAIN(TLC_WITH_GAIN, "ti,current-gain", "<1 2 3>"),
	OF_CHAIN(TLC_GRAY, "ti,grayscale-bits", "<9>"),
	OF_CHAIN(TLC_GRAY, "ti,grayscale-bits", "<16>"),
	OF_CHAIN(TLC_GRAY, "ti,open-threshold-microvolt", "<700000>"),
	OF_CHAIN(TLC_GRAY, "ti,short-threshold-microvolt", "<500000>"),
	OF_CHAIN(TLC_GRAY, "ti,adjacent-test-microamp", "<30>"),
	OF_CHAIN(TLC_GRAY, "ti,adjacent-test-us", "<40>"),
	OF_CHAIN(TLC_WITH_DC, "ti,slew-rate", "\"medium\""),
	OF_CHAIN(TLC_WITH_DC, "ti,slew-rate", "<1>"),
	OF_CHAIN(C5712, "ti,supply-threshold-microvolt", "<3300000>"),
	OF_CHAIN(C5712, "pwms", "<&pwm 0 40000 PWM_POLARITY_INVERTED>"),
	OF_CHAIN(C5712, "pwms", "<&pwm 0 20000000 PWM_POLARITY_INVERTED>"),
	OF_CHAIN(C5712, "pwm-names",
		 "\"pwm0\", \"pwm0\"; pwms = <&pwm 0 5000000 1>, <&pwm 1 5000000 1>"),
	OF_CHAIN(C5816, "blank-gpios", "<&gpio 9 0>, <&gpio 10 0>, <&gpio 13 0>"),
	{ C5712, CHAIN, "pwm-names", "/delete-property/ pwm-names;" },
	{ TLC_GRAY, CHAIN, "latch-gpios", TLC_NO_LATCH },
	{ TLC_GRAY, CHAIN, "clocks", TLC_NO_PWMS },
	{ TLC_591X, CHAIN, "blank-gpios", "pwms = <&pwm 0 1000000 1>; pwm-names = \"oe\";" },
	{ }
};

static const struct mistake led_mistakes[] = {
	{ TLC_ALL, "led@2", "reg", "led@2 { };" },
	{ TLC_ALL, "led@200", "reg", "led@200 { reg = <0x200>; };" },
	{ TLC_ALL, "led@18", "reg", "led@18 { reg = <24>; };" },
	{ C5816 | TLC_WIDE, "led@10", "reg", "led@10 { reg = <16>; };" },
	{ C5712, "led@c", "reg", "led@c { reg = <12>; };" },
	{ TLC_NARROW | TLC_59X, "led@8", "reg", "led@8 { reg = <8>; };" },
	{ BIT(TLC_5716), "led@104", "reg", "led@104 { reg = <0x104>; };" },
	{ TLC_ALL, "@2", "reg", "led@2 { reg = <2>; }; again@2 { reg = <2>; };" },
	OF_LED(TLC_ALL, "led-sources", "<3 5>"),
	OF_LED(TLC_ALL, "led-sources", "<2 2>"),
	OF_LED(TLC_ALL, "led-sources", "<2 0x200>"),
	OF_LED(TLC_ALL, "led-sources", "[02]"),
	OF_LED(BIT(TLC_5716), "led-sources", "<1 2>"),
	OF_LED(TLC_ALL, "color", "<99>"),
	OF_LED(TLC_ALL, "default-state", "\"dim\""),
	OF_LED(TLC_ALL, "default-brightness", "<4096>"),
	OF_LED(TLC_ALL, "max-brightness", "<0>"),
	OF_LED(TLC_ALL, "led-max-microamp", "<0>"),
	OF_LED(TLC_ALL, "led-max-microamp", "<20>"),
	OF_LED(C5816 | TLC_59X, "led-max-microamp", "<20000>"),
	OF_LED(BIT(TLC_5947), "led-max-microamp", "<19999>"),
	OF_LED(TLC_GRAY, "ti,dot-correction", "<128>"),
	OF_LED(C5712, "ti,dot-correction", "<256>"),
	OF_LED(TLC_WITH_DC, "ti,dot-correction", "<127>; led-max-microamp = <5000>"),
	OF_LED(C5712, "ti,pwm-input", "<6>"),
	{ TLC_WITH_IREF, "led@2", "led-max-microamp",
	  TLC_NO_IREF "led@2 { reg = <2>; led-max-microamp = <10000>; };" },
	{ TLC_591X, "led@2", "led-max-microamp",
	  TLC_NO_BLANK "led@2 { reg = <2>; led-max-microamp = <10000>; };" },
	{ C5816, "led@3", "ti,diagnostic", "led@3 { reg = <3>; ti,diagnostic; };" },
	{ C5816, "led@2", "ti,diagnostic",
	  "led@2 { reg = <2>; ti,diagnostic; }; led@3 { reg = <3>; };" },
	{ TLC_ALL, "multi-led@2", "components", "multi-led@2 { reg = <2>; };" },
	{ TLC_ALL, "led@3", "color", MULTI("", "reg = <3>;") },
	{ TLC_ALL, "multi-led@2/", "reg", MULTI("", BLUE "reg = <2>;") },
	{ TLC_ALL, "multi-led@2", "reg", MULTI("reg = <5>;", BLUE) },
	{ TLC_ALL, "multi-led@2", "led-max-microamp", MULTI("led-max-microamp = <9000>;", BLUE) },
	{ TLC_ALL, "multi-led@2", "led-sources", MULTI("led-sources = <2 5>;", BLUE) },
	{ }
};

static void expect_refusal(struct tlc_rig *rig, const struct mistake *m)
{
	struct kunit *test = rig->test;
	char text[256];
	int ret;

	if (m->text)
		strscpy(text, m->text, sizeof(text));
	else if (!strcmp(m->node, CHAIN))
		snprintf(text, sizeof(text), "%s = %s;", m->property, m->value);
	else
		snprintf(text, sizeof(text), "led@2 { reg = <2>; %s = %s; };", m->property,
			 m->value);
	ret = tlc_rig_probe(rig, "%s led@0 { reg = <0>; " TLC_ON " };", text);

	KUNIT_EXPECT_EQ_MSG(test, ret, -EINVAL, "%s", text);
	KUNIT_EXPECT_EQ_MSG(test, tlc_log_count(rig, m->node, m->property), 1, "%s log: %s",
			    text, tlc_log(rig));
	/* The other line is the driver core's. */
	KUNIT_EXPECT_LE_MSG(test, tlc_log_count(rig, NULL, NULL), 2, "log: %s", tlc_log(rig));
	KUNIT_EXPECT_EQ_MSG(test, tlc_count_leds(rig), 0, "%s", text);
	KUNIT_EXPECT_EQ_MSG(test, tlc_count_ever_lit(rig), 0, "%s", text);
	KUNIT_EXPECT_EQ_MSG(test, tlc_counters(rig).latches, 0, "%s", text);

	tlc_rig_unbind(rig);
	tlc_mark(rig);
}

static void check_mistakes(struct kunit *test, const struct mistake *m)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	/* The board is sound: only its description is not. */
	tlc_rig_describe(rig, NULL);
	for (; m->chips; m++)
		if (tlc_is(rig, m->chips))
			expect_refusal(rig, m);

	TLC_PROBE(rig, "led@0 { reg = <0>; " TLC_ON " };");
	TLC_EXPECT_LIT(rig, 0);
}

static void a_mistake_in_the_chain_is_refused_by_name(struct kunit *test)
{
	check_mistakes(test, chain_mistakes);
}

static void a_mistake_in_an_led_is_refused_by_name(struct kunit *test)
{
	check_mistakes(test, led_mistakes);
}

static void a_clock_too_fast_for_gclk_is_refused(struct kunit *test)
{
	static const struct mistake fast = { TLC_GRAY, CHAIN, "clocks", TLC_GCLK_CLOCK };
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_sim_set_clock_rate(rig->sim, 8100000);
	expect_refusal(rig, &fast);
}

/* The chips count each edge that comes too soon, which fails the test. */
static void an_spi_clock_too_fast_for_the_chain_is_lowered(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, "spi-max-frequency = <100000000>;");

	tlc_expect_working(rig);
	KUNIT_EXPECT_GE(test, rig->spi->max_speed_hz, 3000000);
	KUNIT_EXPECT_LE(test, rig->spi->max_speed_hz, 30000000);
}

static void nodes_that_are_all_disabled_give_no_leds(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "led@0 { reg = <0>; status = \"disabled\"; };");

	KUNIT_EXPECT_EQ(test, tlc_count_leds(rig), 0);
	KUNIT_EXPECT_EQ(test, tlc_write_frame(rig, tlc_flat_frame(rig, U16_MAX)), 0);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 0);
}

static void a_slow_spi_clock_is_kept(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, "spi-max-frequency = <100000>;");

	tlc_expect_working(rig);
	tlc_rig_unbind(rig);
	KUNIT_EXPECT_EQ(test, tlc_sim_times(rig->sim).wire_ns, 10000 * tlc_counters(rig).clocks);
}

static struct kunit_case tlc_description_cases[] = {
	TLC_CASE(a_mistake_in_the_chain_is_refused_by_name, tlc_each_chip),
	TLC_CASE(a_mistake_in_an_led_is_refused_by_name, tlc_each_chip),
	TLC_CASE(a_clock_too_fast_for_gclk_is_refused, tlc_each_gray),
	TLC_CASE(an_spi_clock_too_fast_for_the_chain_is_lowered, tlc_each_length),
	TLC_CASE(nodes_that_are_all_disabled_give_no_leds, tlc_each_chip),
	TLC_CASE(a_slow_spi_clock_is_kept, tlc_each_chip),
	{ }
};

static struct kunit_suite tlc_description_suite = {
	.name = "tlc-description",
	.test_cases = tlc_description_cases,
};

kunit_test_suite(tlc_description_suite);
