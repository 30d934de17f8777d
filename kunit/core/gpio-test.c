// SPDX-License-Identifier: GPL-2.0-only
/* The spare outputs of on/off chips as GPIOs, which nothing but their consumer changes. */

#include <linux/gpio/consumer.h>

#include "harness/scale.h"

#define GPIOS		"gpio-controller; #gpio-cells = <2>;"
#define LED		"led@0 { reg = <0>; %s " TLC_ON " };"
#define RELAY		0x105
#define MAX_LINES	3

TLC_PARAMS(on_off, TLC_ON_OFF, TLC_EXTREME_READINGS, 2)
TLC_PARAMS(with_blank, TLC_WITH_BLANK, TLC_FIRST_READINGS, 2)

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

/* gpio-poweroff moves its line after every device has been shut down. */
static void a_line_works_after_shutdown_and_the_leds_stand_still(struct kunit *test)
{
	struct tlc_rig *rig = start(test, TLC_SUPPLIES);
	struct gpio_descs *lines = must_request(rig, (const unsigned int[]){ RELAY }, 1);

	tlc_rig_shutdown(rig);
	tlc_mark(rig);
	TLC_WRITE(rig, 0, "brightness", "1");
	for (int level = 1; level >= 0; level--) {
		KUNIT_EXPECT_EQ(test, gpiod_direction_output(lines->desc[0], level), 0);
		KUNIT_EXPECT_EQ(test, tlc_lit(rig, RELAY), level);
	}
	gpiod_set_value_cansleep(lines->desc[0], 1);
	TLC_EXPECT_LIT(rig, RELAY);
	TLC_EXPECT_STAYED_DARK(rig, 0);
	gpiod_put_array(lines);
}

/* As gpioget does. */
static void a_line_that_is_asked_for_as_an_input_reads_its_level(struct kunit *test)
{
	struct tlc_rig *rig = start(test, "lines-initial-states = <0x20>;");
	struct gpio_descs *lines = must_request(rig, (const unsigned int[]){ 5, 6 }, 2);

	tlc_mark(rig);
	for (unsigned int i = 0; i < 2; i++) {
		KUNIT_EXPECT_EQ(test, gpiod_direction_input(lines->desc[i]), 0);
		KUNIT_EXPECT_EQ(test, gpiod_get_value_cansleep(lines->desc[i]), !i);
	}
	TLC_EXPECT_STAYED_LIT(rig, 5);
	TLC_EXPECT_STAYED_DARK(rig, 6);
	gpiod_put_array(lines);
}

static void a_held_line_has_no_gap_over_a_reboot(struct kunit *test)
{
	static const char *const wirings[] = { "", TLC_NO_MISO, TLC_NO_LATCH, TLC_NO_BLANK };
	struct tlc_rig *rig = start(test, "");

	for (unsigned int i = 0; i < ARRAY_SIZE(wirings); i++) {
		tlc_rig_reset(rig);
		TLC_PROBE(rig, GPIOS "%s lines-initial-states = <0x20>;"
			  "poe-hog { gpio-hog; gpios = <6 0>; output-high; };", wirings[i]);
		tlc_mark(rig);
		tlc_rig_shutdown(rig);
		tlc_rig_unbind(rig);

		tlc_sim_fail_request(rig->sim, TLC_SIM_GPIO_GET, 1, 1, -EPROBE_DEFER);
		KUNIT_EXPECT_NE(test, tlc_rig_bind(rig), 0);
		tlc_must_bind(rig);
		msleep(1200);
		KUNIT_EXPECT_EQ_MSG(test, tlc_history(rig, 5).times_dark, 0, "%s", wirings[i]);
		KUNIT_EXPECT_EQ_MSG(test, tlc_history(rig, 6).times_dark, 0, "%s", wirings[i]);
		KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 2);
		KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 2);
	}
}

static void chip_select_as_the_latch_still_counts_the_chips(struct kunit *test)
{
	struct tlc_rig *rig = start(test, "");

	tlc_rig_reset(rig);
	rig->hardware = "#daisy-chained-devices = <3>;";
	rig->allow_violations = true;
	KUNIT_EXPECT_EQ(test, tlc_rig_probe(rig, GPIOS TLC_NO_LATCH), -EINVAL);
	TLC_EXPECT_LOGGED(rig, "#daisy-chained-devices", "has 3");
}

/* A second chain on the bus, one of whose pins is line 3 of the first. */
static struct tlc_rig *describe_behind(struct kunit *test, const char *property)
{
	struct tlc_rig *expander = tlc_rig_new(test, TLC_PARAM(TLC_5925, 1));
	struct tlc_rig *rig = tlc_rig_add(expander, NULL);

	if (!IS_ENABLED(CONFIG_LEDS_TLC_GPIO))
		kunit_skip(test, "the drivers were built without GPIOs");

	TLC_PROBE(expander, GPIOS TLC_HAS_PHANDLE);
	/* The board cannot wire a chip's output to another's input. */
	rig->allow_violations = true;
	rig->hardware = "blank-gpios;";
	tlc_rig_describe(rig, "%s = <%u 3 0>;" LED, property, tlc_phandle(expander), "");
	return rig;
}

static void a_latch_behind_the_same_bus_is_refused(struct kunit *test)
{
	struct tlc_rig *rig = describe_behind(test, "latch-gpios");

	KUNIT_EXPECT_EQ(test, tlc_rig_bind(rig), -EINVAL);
	TLC_EXPECT_LOGGED(rig, "latch-gpios", "same SPI bus");
}

static void blanking_behind_the_same_bus_costs_only_special_mode(struct kunit *test)
{
	struct tlc_rig *rig = describe_behind(test, "blank-gpios");

	tlc_must_bind(rig);
	TLC_EXPECT_LIT(rig, 0);
	KUNIT_EXPECT_EQ(test, tlc_log_count(rig, "blank-gpios", "same SPI bus"),
			tlc_is(rig, TLC_WITH_GAIN));
	KUNIT_EXPECT_FALSE(test, tlc_exists(rig, TLC_CHIP(0), "current_gain"));
	tlc_scan(rig);
	tlc_self_test_result(rig);
	KUNIT_EXPECT_EQ(test, tlc_rig_suspend(rig), 0);
}

static struct kunit_case tlc_gpio_cases[] = {
	TLC_CASE(lines_are_latched_on_return_and_together, on_off),
	TLC_CASE(outputs_of_leds_and_diag_inputs_cannot_be_had, on_off),
	TLC_CASE(nothing_but_its_consumer_changes_a_line, on_off),
	TLC_CASE(suspend_keeps_the_supplies_of_lines_that_are_off, on_off),
	TLC_CASE(a_bare_gpio_chain_has_no_leds_and_starts_as_described, on_off),
	TLC_CASE(a_dimmer_is_refused, on_off),
	TLC_CASE(other_chips_warn_and_keep_their_leds, tlc_each_with_dc),
	TLC_CASE(a_line_works_after_shutdown_and_the_leds_stand_still, on_off),
	TLC_CASE(a_line_that_is_asked_for_as_an_input_reads_its_level, on_off),
	TLC_CASE(a_held_line_has_no_gap_over_a_reboot, on_off),
	TLC_CASE(chip_select_as_the_latch_still_counts_the_chips, on_off),
	TLC_CASE(a_latch_behind_the_same_bus_is_refused, tlc_each_chip),
	TLC_CASE(blanking_behind_the_same_bus_costs_only_special_mode, with_blank),
	{ }
};

static struct kunit_suite tlc_gpio_suite = {
	.name = "tlc-gpio",
	.test_cases = tlc_gpio_cases,
};

kunit_test_suite(tlc_gpio_suite);
