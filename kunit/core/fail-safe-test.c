// SPDX-License-Identifier: GPL-2.0-only
/*
 * A missed keepalive shows the fail-safe picture. Real programs are killed and
 * stopped in tests/guest/tests/fail-safe.sh, and panic.sh there has a real panic.
 */

#include <linux/gpio/consumer.h>

#include "harness/blink.h"
#include "harness/scale.h"

#define WARNING		0
#define READY		2
#define HAZARD		6
#define CABIN		0x100

#define LAMPS										\
	"led@0 { reg = <0>; ti,fail-safe = \"on\"; };"					\
	"led@2 { reg = <2>; ti,fail-safe = \"off\"; default-state = \"on\"; };"		\
	"led@100 { reg = <0x100>; };"
#define HAZARD_LAMP	"led@6 { reg = <6>; ti,fail-safe = \"blink\"; };"

TLC_PARAMS(on_off, BIT(TLC_5816), TLC_FIRST_READINGS, 2)

static int need_fail_safe(struct kunit *test)
{
	if (!IS_ENABLED(CONFIG_LEDS_TLC_FAIL_SAFE))
		kunit_skip(test, "the drivers were built without the fail-safe picture");
	return 0;
}

static void promise(struct tlc_rig *rig, unsigned int ms)
{
	TLC_WRITE(rig, TLC_CHAIN, "keepalive_ms", "%u", ms);
}

static void miss(struct tlc_rig *rig)
{
	promise(rig, 20);
	TLC_EXPECT_SOON(rig, TLC_CHAIN, "fail_safe", "1", 1000);
	tlc_sync(rig);
}

static void expect_event(struct tlc_rig *rig, const char *name)
{
	struct tlc_event event;

	KUNIT_ASSERT_TRUE(rig->test, tlc_next_event(rig, &event, 1000));
	KUNIT_EXPECT_STREQ(rig->test, event.event, name);
	KUNIT_EXPECT_STREQ(rig->test, event.fault, "keepalive");
	KUNIT_EXPECT_STREQ(rig->test, event.subsystem, "spi");
	KUNIT_EXPECT_EQ(rig->test, event.chip, -1);
}

static void a_promise_that_is_kept_or_withdrawn_changes_nothing(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_ON_DEMAND LAMPS);

	tlc_need_exact_time(test);
	TLC_EXPECT_INT(rig, TLC_CHAIN, "keepalive_ms", 0);
	tlc_sleep_ms(100);
	tlc_mark(rig);
	for (unsigned int i = 0; i < 10; i++) {
		promise(rig, 20);
		tlc_sleep_ms(18);
	}
	TLC_EXPECT_INT(rig, TLC_CHAIN, "keepalive_ms", 2);

	promise(rig, 0);
	tlc_sleep_ms(100);
	TLC_EXPECT_INT(rig, TLC_CHAIN, "fail_safe", 0);
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).transfers, 0);
	TLC_EXPECT_NO_EVENT(rig);
}

static void a_broken_one_shows_the_picture_until_the_next_write(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, LAMPS);
	struct file *watch = tlc_watch(rig, TLC_CHAIN, "fail_safe");

	promise(rig, 50);
	KUNIT_EXPECT_TRUE(test, tlc_await_light(rig, WARNING, true, 1000));
	expect_event(rig, "fault");
	tlc_sync(rig);
	TLC_EXPECT_DARK(rig, READY);
	TLC_EXPECT_INT(rig, TLC_CHAIN, "fail_safe", 1);
	TLC_EXPECT_INT(rig, TLC_CHAIN, "keepalive_ms", 0);
	KUNIT_EXPECT_TRUE(test, tlc_woken(watch));

	tlc_mark(rig);
	tlc_set_full(rig, CABIN);
	tlc_set(rig, WARNING, 0);
	tlc_set_full(rig, READY);
	TLC_EXPECT_LIT(rig, CABIN);
	TLC_EXPECT_STAYED_LIT(rig, WARNING);
	TLC_EXPECT_STAYED_DARK(rig, READY);

	promise(rig, 3600000);
	TLC_EXPECT_DARK(rig, WARNING);
	TLC_EXPECT_LIT(rig, READY);
	TLC_EXPECT_INT(rig, TLC_CHAIN, "fail_safe", 0);
	expect_event(rig, "recovered");
	KUNIT_EXPECT_TRUE(test, tlc_woken(watch));
	TLC_EXPECT_NO_EVENT(rig);
}

static void it_goes_before_the_lamp_test_and_triggers(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, LAMPS);

	tlc_blink(rig, READY, 10, 10);
	tlc_blink(rig, WARNING, 10, 10);
	miss(rig);
	tlc_mark(rig);
	tlc_sleep_ms(100);
	if (IS_ENABLED(CONFIG_LEDS_TLC_LAMP_TEST)) {
		TLC_WRITE(rig, TLC_CHAIN, "lamp_test", "5");
		TLC_EXPECT_LIT(rig, CABIN);
	}
	TLC_EXPECT_STAYED_LIT(rig, WARNING);
	TLC_EXPECT_STAYED_DARK(rig, READY);
}

static void its_lamps_blink_in_step_with_any_others(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_ON_DEMAND LAMPS HAZARD_LAMP);

	tlc_need_exact_time(test);
	tlc_blink(rig, CABIN, 500, 500);
	tlc_sleep_ms(700);
	tlc_mark(rig);
	miss(rig);
	TLC_EXPECT_STAYED_DARK(rig, HAZARD);
	tlc_sleep_ms(3000);
	KUNIT_EXPECT_EQ(test, tlc_history(rig, HAZARD).times_lit, 3);
	TLC_EXPECT_NEAR(test, tlc_lit_us(rig, HAZARD), 1500000, 500 + 3 * tlc_latch_gap_us(rig));
	TLC_EXPECT_NEAR(test, tlc_lit_us(rig, CABIN), 1500000, 500 + 3 * tlc_latch_gap_us(rig));

	promise(rig, 0);
	tlc_mark(rig);
	tlc_sleep_ms(2000);
	TLC_EXPECT_STAYED_DARK(rig, HAZARD);
}

static void a_program_that_never_starts_gets_the_chains_default(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_SUPPLIES LAMPS
					    "ti,keepalive-ms = <2000>; ti,fail-safe = \"on\";");

	KUNIT_EXPECT_STREQ(test, tlc_log(rig), "");
	KUNIT_EXPECT_GT(test, tlc_read_int(rig, TLC_CHAIN, "keepalive_ms"), 0);
	TLC_EXPECT_STAYED_DARK(rig, CABIN);
	KUNIT_EXPECT_TRUE(test, tlc_await_light(rig, CABIN, true, 3000));
	tlc_sync(rig);
	TLC_EXPECT_DARK(rig, READY);

	tlc_rig_unbind(rig);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 0);
}

static void a_multicolor_led_shows_its_default_colour(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test,
		"multi-led@0 { reg = <0>; #address-cells = <1>; #size-cells = <0>;"
		"ti,fail-safe = \"on\"; led@0 { reg = <0>; color = <1>; };"
		"led@2 { reg = <2>; color = <3>; default-intensity = <0>; }; };");

	TLC_WRITE(rig, 0, "multi_intensity", "0 0");
	miss(rig);
	TLC_EXPECT_LIT(rig, 0);
	TLC_EXPECT_DARK(rig, 2);
}

static void time_in_suspend_does_not_count(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_GCLK_CLOCK LAMPS
		"led@6 { reg = <6>; ti,fail-safe = \"blink\"; retain-state-suspended; };");

	tlc_need_exact_time(test);
	promise(rig, 300);
	tlc_sleep_ms(100);
	KUNIT_ASSERT_EQ(test, tlc_rig_suspend(rig), 0);
	tlc_sleep_ms(1000);
	KUNIT_ASSERT_EQ(test, tlc_rig_resume(rig), 0);
	TLC_EXPECT_NEAR(test, tlc_read_int(rig, TLC_CHAIN, "keepalive_ms"), 190, 10);
	TLC_EXPECT_STAYED_DARK(rig, WARNING);

	/* Into the dark half of the blink. */
	tlc_sleep_ms(900);
	TLC_EXPECT_DARK(rig, HAZARD);
	KUNIT_ASSERT_EQ(test, tlc_rig_suspend(rig), 0);
	TLC_EXPECT_LIT(rig, HAZARD);
	TLC_EXPECT_DARK(rig, WARNING);
	KUNIT_ASSERT_EQ(test, tlc_rig_resume(rig), 0);
	TLC_EXPECT_LIT(rig, WARNING);
	KUNIT_EXPECT_TRUE(test, tlc_await_light(rig, HAZARD, false, 600));
}

static void nothing_is_shown_after_shutdown(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, LAMPS HAZARD_LAMP);

	promise(rig, 500);
	tlc_rig_shutdown(rig);
	tlc_mark(rig);
	tlc_sleep_ms(1000);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 0);
	TLC_EXPECT_NO_EVENT(rig);
}

static void it_stays_within_limits_and_the_scale(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_need_scale(test);
	TLC_PROBE(rig, TLC_COOLING TLC_BACKLIGHT "default-brightness = <4095>;"
		  "led@0 { reg = <0>; led-max-microamp = <10000>; default-state = \"off\";"
		  "ti,fail-safe = \"on\"; };");
	TLC_WRITE(rig, TLC_SYS, tlc_cooling_file(rig, "cur_state"), "2");
	miss(rig);
	TLC_EXPECT_NEAR(test, tlc_mean_microamp(rig, 0), 4925, 125);
	KUNIT_EXPECT_LE(test, tlc_history(rig, 0).peak_microamp, 10000);

	TLC_WRITE(rig, TLC_SYS, tlc_backlight_file(rig, "brightness"), "0");
	TLC_EXPECT_DARK(rig, 0);
}

static void gpio_lines_never_change(struct kunit *test)
{
	static const unsigned int lines[] = { 4, 5 };
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	struct gpio_descs *gpios;

	if (!IS_ENABLED(CONFIG_LEDS_TLC_GPIO))
		kunit_skip(test, "the drivers were built without GPIOs");

	TLC_PROBE(rig, "gpio-controller; #gpio-cells = <2>; ti,fail-safe = \"blink\";" LAMPS);
	gpios = tlc_request_lines(rig, lines, ARRAY_SIZE(lines));
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, gpios);
	KUNIT_EXPECT_EQ(test, gpiod_direction_output(gpios->desc[0], 1), 0);
	gpiod_put_array(gpios);

	tlc_mark(rig);
	miss(rig);
	tlc_sleep_ms(1200);
	TLC_EXPECT_STAYED_LIT(rig, 4);
	TLC_EXPECT_STAYED_DARK(rig, 5);
}

static void it_comes_through_once_a_dead_bus_works_again(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, LAMPS);

	tlc_fail_transfers(rig, TLC_SIM_FOREVER);
	promise(rig, 20);
	TLC_EXPECT_SOON(rig, TLC_CHAIN, "fail_safe", "1", 1000);
	tlc_sleep_ms(100);
	tlc_fail_transfers(rig, 0);
	KUNIT_EXPECT_TRUE(test, tlc_await_light(rig, WARNING, true, 3000));
}

static void bad_values_are_refused(struct kunit *test)
{
	static const char *const writes[] = { "1", "19", "3600001", "-20", "soon", "20 20" };
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	KUNIT_EXPECT_EQ(test, tlc_rig_probe(rig, "ti,keepalive-ms = <19>;"), -EINVAL);
	TLC_EXPECT_LOGGED(rig, "ti,keepalive-ms", "20 to 3600000");
	KUNIT_EXPECT_EQ(test, tlc_rig_probe(rig, "led@0 { reg = <0>; ti,fail-safe; };"), -EINVAL);
	TLC_EXPECT_LOGGED(rig, "led@0: ti,fail-safe", "\"blink\"");
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).clocks, 0);

	TLC_PROBE(rig, LAMPS);
	miss(rig);
	for (unsigned int i = 0; i < ARRAY_SIZE(writes); i++)
		KUNIT_EXPECT_EQ(test, tlc_write(rig, TLC_CHAIN, "keepalive_ms", "%s", writes[i]),
				-EINVAL);
	TLC_EXPECT_INT(rig, TLC_CHAIN, "fail_safe", 1);
}

static void probe_warns_of_what_cannot_work_at_a_panic(struct kunit *test)
{
	static const struct {
		const char *text;
		const char *warning;
		bool possible;
	} boards[] = {
		{ TLC_NO_BLANK, "without blank-gpios", true },
		{ "blank-gpios = <&gpio 9 0>, <&expander 0 0>;", "can sleep", true },
		{ "gpio-controller; #gpio-cells = <2>;", "lines",
		  IS_ENABLED(CONFIG_LEDS_TLC_GPIO) },
		{ "led@0 { reg = <0>; linux,default-trigger = \"panic\"; };",
		  "\"panic\" does nothing", IS_ENABLED(CONFIG_LEDS_TLC_HINTS) },
	};
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	if (!IS_ENABLED(CONFIG_LEDS_TLC_PANIC))
		kunit_skip(test, "the drivers were built without darkness at a panic");

	TLC_PROBE(rig, "ti,blank-on-panic;");
	KUNIT_EXPECT_STREQ(test, tlc_log(rig), "");

	for (unsigned int i = 0; i < ARRAY_SIZE(boards); i++) {
		if (!boards[i].possible)
			continue;

		tlc_rig_reset(rig);
		TLC_PROBE(rig, "ti,blank-on-panic; %s", boards[i].text);
		TLC_EXPECT_LOGGED(rig, "panic", boards[i].warning);
	}
}

static struct kunit_case tlc_fail_safe_cases[] = {
	TLC_CASE(a_promise_that_is_kept_or_withdrawn_changes_nothing, tlc_each_chip),
	TLC_CASE(a_broken_one_shows_the_picture_until_the_next_write, tlc_each_chip),
	TLC_CASE(it_goes_before_the_lamp_test_and_triggers, tlc_each_chip),
	TLC_CASE(its_lamps_blink_in_step_with_any_others, tlc_each_chip),
	TLC_CASE(a_program_that_never_starts_gets_the_chains_default, tlc_each_chip),
	TLC_CASE(a_multicolor_led_shows_its_default_colour, tlc_each_chip),
	TLC_CASE(time_in_suspend_does_not_count, tlc_each_chip),
	TLC_CASE(nothing_is_shown_after_shutdown, tlc_each_chip),
	TLC_CASE(it_stays_within_limits_and_the_scale, tlc_each_with_dc),
	TLC_CASE(gpio_lines_never_change, on_off),
	TLC_CASE(it_comes_through_once_a_dead_bus_works_again, tlc_each_chip),
	TLC_CASE(bad_values_are_refused, on_off),
	TLC_CASE(probe_warns_of_what_cannot_work_at_a_panic, on_off),
	{ }
};

static struct kunit_suite tlc_fail_safe_suite = {
	.name = "tlc-fail-safe",
	.init = need_fail_safe,
	.test_cases = tlc_fail_safe_cases,
};

kunit_test_suite(tlc_fail_safe_suite);
