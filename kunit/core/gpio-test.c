// SPDX-License-Identifier: GPL-2.0-only
/* The spare outputs of on/off chips as GPIOs, which nothing but their consumer changes. */

#include <linux/gpio/consumer.h>

#include "harness/scale.h"

#define GPIOS		"gpio-controller; #gpio-cells = <2>;"
#define LED		"led@0 { reg = <0>; %s " TLC_ON " };"
#define RELAY		0x105
#define MAX_LINES	3

TLC_PARAMS(on_off, TLC_ALL & ~TLC_WITH_DC, TLC_EXTREME_READINGS, 2)

static struct tlc_rig *start(struct kunit *test, const char *properties)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	if (!IS_ENABLED(CONFIG_LEDS_TLC_GPIO))
		kunit_skip(test, "the drivers were built without GPIOs");

	TLC_PROBE(rig, GPIOS "%s" LED, properties, rig->chip->led_properties);
	return rig;
}

static struct gpio_descs *must_request(struct tlc_rig *rig, const unsigned int *addresses,
				       unsigned int count)
{
	struct gpio_descs *lines = tlc_request_lines(rig, addresses, count);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(rig->test, lines);
	return lines;
}

static void lines_are_latched_on_return_and_together(struct kunit *test)
{
	static const unsigned int addresses[MAX_LINES] = { 2, 7, RELAY };
	struct tlc_rig *rig = start(test, TLC_NO_POLL);
	struct gpio_descs *lines = must_request(rig, addresses, MAX_LINES);
	unsigned long values = 6;

	KUNIT_EXPECT_EQ(test, gpiod_direction_output(lines->desc[0], 1), 0);
	TLC_EXPECT_LIT(rig, 2);
	KUNIT_EXPECT_EQ(test, gpiod_get_value_cansleep(lines->desc[0]), 1);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 2);

	tlc_mark(rig);
	gpiod_set_array_value_cansleep(MAX_LINES, lines->desc, NULL, &values);
	TLC_EXPECT_DARK(rig, 2);
	TLC_EXPECT_LIT(rig, 7);
	TLC_EXPECT_LIT(rig, RELAY);
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).latches, 1);

	tlc_fail_transfers(rig, 1);
	KUNIT_EXPECT_EQ(test, gpiod_direction_output(lines->desc[0], 1), -EIO);
	KUNIT_EXPECT_FALSE(test, tlc_await_light(rig, 2, true, 100));

	/* Older kernels cannot tell the consumer that this has failed, so it is retried. */
	tlc_fail_transfers(rig, 1);
	gpiod_set_value_cansleep(lines->desc[0], 1);
	KUNIT_EXPECT_TRUE(test, tlc_await_light(rig, 2, true, 100));
	gpiod_put_array(lines);
}

static void outputs_of_leds_and_diag_inputs_cannot_be_had(struct kunit *test)
{
	struct tlc_rig *rig = start(test, "");
	struct gpio_descs *lines = tlc_request_lines(rig, (const unsigned int[]){ 1 }, 1);

	KUNIT_EXPECT_EQ(test, IS_ERR(lines), tlc_is(rig, BIT(TLC_5816)));
	if (!IS_ERR(lines))
		gpiod_put_array(lines);
	KUNIT_EXPECT_TRUE(test, IS_ERR(tlc_request_lines(rig, (const unsigned int[]){ 0 }, 1)));
}

static void nothing_but_its_consumer_changes_a_line(struct kunit *test)
{
	struct tlc_rig *rig = start(test, TLC_SUPPLIES "poll-interval = <20>;");
	struct gpio_descs *lines = must_request(rig, (const unsigned int[]){ RELAY }, 1);

	KUNIT_EXPECT_EQ(test, gpiod_direction_output(lines->desc[0], 1), 0);
	tlc_mark(rig);

	tlc_show_frame(rig, tlc_flat_frame(rig, 0));
	tlc_show_frame(rig, tlc_flat_frame(rig, 1));
	tlc_scan(rig);
	tlc_self_test_result(rig);
	tlc_write(rig, TLC_CHAIN, "lamp_test", "1");
	msleep(1100);
	tlc_fail_transfers(rig, 2);
	tlc_write(rig, TLC_CHAIN, "fault_scan", "1");
	msleep(100);
	if (IS_ENABLED(CONFIG_PM_SLEEP)) {
		KUNIT_EXPECT_EQ(test, tlc_rig_suspend(rig), 0);
		TLC_EXPECT_DARK(rig, 0);
		KUNIT_EXPECT_EQ(test, tlc_rig_resume(rig), 0);
	}
	msleep(100);
	KUNIT_EXPECT_FALSE(test, tlc_exists(rig, TLC_CHIP(0), "current_gain"));
	gpiod_put_array(lines);
	tlc_rig_shutdown(rig);

	TLC_EXPECT_STAYED_LIT(rig, RELAY);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 2);
}

static void suspend_keeps_the_supplies_of_lines_that_are_off(struct kunit *test)
{
	struct tlc_rig *rig = start(test, TLC_SUPPLIES);
	struct gpio_descs *lines = must_request(rig, (const unsigned int[]){ RELAY }, 1);

	KUNIT_EXPECT_EQ(test, tlc_rig_suspend(rig), 0);
	KUNIT_EXPECT_TRUE(test, tlc_sim_level(rig->chain, TLCM_VLED));
	KUNIT_EXPECT_EQ(test, gpiod_direction_output(lines->desc[0], 1), -EBUSY);
	KUNIT_EXPECT_EQ(test, tlc_rig_resume(rig), 0);
	TLC_EXPECT_DARK(rig, RELAY);
	gpiod_put_array(lines);
}

static void a_bare_gpio_chain_has_no_leds_and_starts_as_described(struct kunit *test)
{
	struct tlc_rig *rig = start(test, "");

	tlc_rig_reset(rig);
	TLC_PROBE(rig, GPIOS);
	KUNIT_EXPECT_EQ(test, tlc_count_leds(rig), 0);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 0);

	TLC_PROBE(rig, GPIOS "lines-initial-states = <0x11>; gpio-line-names = \"a\";"
		  "reset-hog { gpio-hog; gpios = <6 0>; output-high; };");
	TLC_EXPECT_LIT(rig, 0);
	TLC_EXPECT_LIT(rig, 4);
	TLC_EXPECT_LIT(rig, 6);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 3);
	KUNIT_EXPECT_EQ(test, tlc_log_count(rig, "does nothing", NULL), 0);
}

static void a_dimmer_is_refused(struct kunit *test)
{
	struct tlc_rig *rig = start(test, "");

	KUNIT_EXPECT_EQ(test, tlc_rig_probe(rig, GPIOS "%s", tlc_dimmable(rig)), -EINVAL);
	TLC_EXPECT_LOGGED(rig, "pwms", "gpio-controller");
}

static void other_chips_warn_and_keep_their_leds(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "gpio-controller;");

	TLC_EXPECT_LOGGED(rig, "gpio-controller", "does nothing");
	tlc_set_full(rig, 0);
	TLC_EXPECT_LIT(rig, 0);
}

static struct kunit_case tlc_gpio_cases[] = {
	TLC_CASE(lines_are_latched_on_return_and_together, on_off),
	TLC_CASE(outputs_of_leds_and_diag_inputs_cannot_be_had, on_off),
	TLC_CASE(nothing_but_its_consumer_changes_a_line, on_off),
	TLC_CASE(suspend_keeps_the_supplies_of_lines_that_are_off, on_off),
	TLC_CASE(a_bare_gpio_chain_has_no_leds_and_starts_as_described, on_off),
	TLC_CASE(a_dimmer_is_refused, on_off),
	TLC_CASE(other_chips_warn_and_keep_their_leds, tlc_each_with_dc),
	{ }
};

static struct kunit_suite tlc_gpio_suite = {
	.name = "tlc-gpio",
	.test_cases = tlc_gpio_cases,
};

kunit_test_suite(tlc_gpio_suite);
