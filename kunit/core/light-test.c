// SPDX-License-Identifier: GPL-2.0-only
/* What is written to an LED is what it shows, on every chip. */

#include <linux/irqflags.h>

#include "harness/steps.h"

#define RGB_LED									\
	"multi-led@0 { reg = <0>; color = <LED_COLOR_ID_RGB>; function = \"status\";"	\
	"#address-cells = <1>; #size-cells = <0>; %s"					\
	"led@0 { reg = <0>; color = <LED_COLOR_ID_RED>; };"				\
	"led@102 { reg = <0x102>; color = <LED_COLOR_ID_GREEN>; };"			\
	"led@5 { reg = <5>; color = <LED_COLOR_ID_BLUE>; }; };"

TLC_PARAMS(longest, TLC_ALL, TLC_FIRST_READINGS, 64)
TLC_PARAMS(dimmable, TLC_WITH_DIMMER, TLC_FIRST_READINGS, 2)

static bool has_led_named(struct tlc_rig *rig, const char *name)
{
	char path[96];

	snprintf(path, sizeof(path), "class/leds/%s/brightness", name);
	return tlc_exists(rig, TLC_SYS, path);
}

static void each_led_lights_its_own_output_and_no_other(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL);
	int address;

	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 0);

	tlc_for_each_output(rig, address) {
		tlc_set_full(rig, address);
		TLC_EXPECT_LIT(rig, address);
		tlc_set(rig, address, 0);
		TLC_EXPECT_DARK(rig, address);
	}
	tlc_for_each_output(rig, address)
		KUNIT_EXPECT_EQ_MSG(test, tlc_history(rig, address).times_lit, 1, "%#x", address);
}

static void a_chain_of_64_is_lit_and_diagnosed_to_its_far_end(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	unsigned int far = tlc_address(rig, 63, 7);
	u16 *frame = tlc_flat_frame(rig, 0);

	TLC_PROBE(rig, TLC_NO_POLL "%s %s", tlc_led_node(rig, 0, TLC_ON),
		  tlc_led_node(rig, far, NULL));
	TLC_EXPECT_LIT(rig, 0);

	frame[tlc_frame_slot(rig, far)] = rig->chip->max_brightness;
	KUNIT_EXPECT_EQ(test, tlc_write_frame(rig, frame), 0);
	TLC_EXPECT_DARK(rig, 0);
	TLC_EXPECT_LIT(rig, far);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 2);

	tlc_break(rig, far, TLCM_LED_OPEN);
	tlc_scan(rig);
	if (tlc_is(rig, TLC_WITH_HEALTH))
		TLC_EXPECT_EVENT(rig, far, "fault", tlc_verdict(rig, TLCM_LED_OPEN), 100);
	TLC_EXPECT_NO_EVENT(rig);
	TLC_EXPECT_INT(rig, TLC_CHIP(63), "fault_link", 0);
}

static void with_no_nodes_every_output_is_an_led_named_after_its_pin(struct kunit *test)
{
	static const struct {
		unsigned int outputs;
		const char *last;
	} chips[TLC_NUM_CHIPS] = {
		{ 24, "spi0.0::chip1-outb7" }, { 16, "spi0.0::chip1-outb7" },
		{ 12, "spi0.0::chip1-out11" }, { 16, "spi0.0::chip1-drain15" },
		{ 8, "spi0.0::chip1-out7" }, { 8, "spi0.0::chip1-out7" },
		[TLC_5925 ... TLC_5927] = { 16, "spi0.0::chip1-out15" },
		[TLC_5947] = { 24, "spi0.0::chip1-out23" },
		[TLC_598 ... TLC_596] = { 8, "spi0.0::chip1-drain7" },
	};
	struct tlc_rig *rig = tlc_rig_start(test, NULL);

	KUNIT_EXPECT_EQ(test, tlc_count_leds(rig), 2 * chips[rig->chip->id].outputs);
	KUNIT_EXPECT_TRUE(test, has_led_named(rig, chips[rig->chip->id].last));
	KUNIT_EXPECT_EQ(test, has_led_named(rig, "spi0.0::chip1-outg3"),
			tlc_is(rig, BIT(TLC_5724)));
	TLC_EXPECT_INT(rig, 0, "max_brightness", rig->chip->max_brightness);
}

static void a_chain_has_one_chip_by_default(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "/delete-property/ #daisy-chained-devices;");

	tlc_set_full(rig, 0);
	TLC_EXPECT_LIT(rig, 0);
	KUNIT_EXPECT_NULL(test, tlc_led(rig, 0x100));
	KUNIT_EXPECT_FALSE(test, tlc_exists(rig, TLC_CHIP(1), "fault_link"));
}

static void a_node_is_named_by_its_properties_or_else_by_its_pin(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	char name[LED_MAX_NAME_SIZE];

	TLC_PROBE(rig, "led@0 { reg = <0>; label = \"low-fuel\"; };"
		  "led@2 { reg = <2>; color = <LED_COLOR_ID_AMBER>; function = \"fault\"; };"
		  "led@3 { reg = <3>; function = \"indicator\"; function-enumerator = <7>; };"
		  "led@5 { reg = <5>; status = \"disabled\"; };"
		  "led@106 { reg = <0x106>; };");
	snprintf(name, sizeof(name), "spi0.0::chip1-%s", rig->type->output_names[6]);

	KUNIT_EXPECT_EQ(test, tlc_count_leds(rig), 4);
	KUNIT_EXPECT_TRUE(test, has_led_named(rig, "low-fuel"));
	KUNIT_EXPECT_TRUE(test, has_led_named(rig, "amber:fault"));
	KUNIT_EXPECT_TRUE(test, has_led_named(rig, ":indicator-7"));
	KUNIT_EXPECT_TRUE(test, has_led_named(rig, name));
}

static void light_is_proportional_to_brightness(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_POLL);
	unsigned int max = rig->chip->max_brightness, led = tlc_last(rig);
	u32 full = tlc_mean_microamp(rig, led);

	/* 20 mA, less the off-time that diagnostics need. */
	TLC_EXPECT_NEAR(test, full, 20000, 400);
	for (unsigned int level = 1; level < max; level *= 3) {
		tlc_set(rig, led, level);
		TLC_EXPECT_LIT(rig, led);
		TLC_EXPECT_NEAR(test, tlc_mean_microamp(rig, led), full * level / max, 2);
	}
}

static void a_dimmer_sets_the_lit_time_and_leaves_diagnostics_working(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	const char *input = tlc_is(rig, TLC_591X) ? "oe" : tlc_is(rig, TLC_59X) ? "g" : "g1";
	char file[16];

	if (tlc_is(rig, BIT(TLC_5712)))
		input = "pwm0";
	snprintf(file, sizeof(file), "dimmer_%s", input);
	TLC_PROBE(rig, TLC_NO_BLANK "pwms = <&pwm 0 5000000 PWM_POLARITY_INVERTED>;"
		  "pwm-names = \"%s\"; %s", input, tlc_led_nodes(rig, 2, TLC_ON));
	TLC_EXPECT_INT(rig, TLC_CHAIN, file, 10000);
	KUNIT_EXPECT_GT(test, tlc_light(rig, 0).duty_ppm, 980000);

	TLC_WRITE(rig, TLC_CHAIN, file, "2500");
	TLC_EXPECT_NEAR(test, tlc_light(rig, 0x100).duty_ppm, 250000, 1);
	TLC_WRITE(rig, TLC_CHAIN, file, "0");
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 0);

	/* A PWM on OE rules out the TLC5916's error reads. */
	TLC_WRITE(rig, TLC_CHAIN, file, "1");
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 4);
	if (tlc_is(rig, TLC_WITH_ERR))
		tlc_expect_working(rig);
}

static void a_multicolor_led_mixes_outputs_of_several_chips(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL RGB_LED, "");
	unsigned int max = rig->chip->max_brightness;
	u32 full;

	KUNIT_EXPECT_EQ(test, tlc_count_leds(rig), 1);
	KUNIT_EXPECT_TRUE(test, has_led_named(rig, "rgb:status"));
	TLC_EXPECT_FILE(rig, 0, "multi_index", "red green blue");

	/* Brightness alone lights it, with no intensities written first. */
	tlc_set_full(rig, 0);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 3);
	full = tlc_mean_microamp(rig, 0x102);

	TLC_WRITE(rig, 0, "multi_intensity", "0 %u %u", max, max / 2);
	tlc_sync(rig);
	TLC_EXPECT_DARK(rig, 0);
	KUNIT_EXPECT_EQ(test, tlc_mean_microamp(rig, 0x102), full);
	TLC_EXPECT_NEAR(test, tlc_mean_microamp(rig, 5), full * (max / 2) / max, 2);

	tlc_set(rig, 0, max / 2);
	TLC_EXPECT_NEAR(test, tlc_mean_microamp(rig, 0x102), full * (max / 2) / max, 2);
	tlc_set(rig, 0, 0);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 0);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 3);
}

static void a_huge_intensity_is_full_and_spills_into_no_other_output(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL RGB_LED, TLC_ON);
	u32 full = tlc_mean_microamp(rig, 0x102);

	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 3);
	TLC_WRITE(rig, 0, "multi_intensity", "0 65536 2147483648");
	tlc_sync(rig);
	KUNIT_EXPECT_EQ(test, tlc_mean_microamp(rig, 0x102), full);
	KUNIT_EXPECT_EQ(test, tlc_mean_microamp(rig, 5), full);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 2);
}

static void parallel_outputs_are_one_led(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	TLC_PROBE(rig, "led@2 { reg = <2>; led-sources = <0 2 0x106>; };");
	KUNIT_EXPECT_EQ(test, tlc_count_leds(rig), 1);

	tlc_set(rig, 2, DIV_ROUND_UP(rig->chip->max_brightness, 2));
	TLC_EXPECT_LIT(rig, 2);
	KUNIT_EXPECT_EQ(test, tlc_mean_microamp(rig, 0), tlc_mean_microamp(rig, 2));
	KUNIT_EXPECT_EQ(test, tlc_mean_microamp(rig, 0x106), tlc_mean_microamp(rig, 2));

	tlc_set(rig, 2, 0);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 0);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 3);
}

static void default_states_show_when_probe_returns(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	unsigned int max = rig->chip->max_brightness, dim = DIV_ROUND_UP(max, 4);

	TLC_PROBE(rig, "led@0 { reg = <0>; " TLC_ON " };"
		  "led@2 { reg = <2>; default-state = \"off\"; default-brightness = <1>; };"
		  "led@3 { reg = <3>; };"
		  "led@105 { reg = <0x105>; " TLC_ON " default-brightness = <%u>; };", dim);

	TLC_EXPECT_LIT(rig, 0);
	TLC_EXPECT_NEAR(test, tlc_mean_microamp(rig, 0x105), tlc_mean_microamp(rig, 0) * dim / max,
			2);
	TLC_EXPECT_INT(rig, 0, "brightness", max);
	TLC_EXPECT_INT(rig, 2, "brightness", 0);
	TLC_EXPECT_INT(rig, 0x105, "brightness", dim);

	msleep(250);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 2);
	KUNIT_EXPECT_EQ(test, tlc_history(rig, 0).times_lit, 1);
	KUNIT_EXPECT_EQ(test, tlc_history(rig, 0x105).times_lit, 1);
}

static void outputs_are_enabled_only_after_the_first_frame(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	/* As after a warm reboot: the chips hold an old picture behind their gate. */
	TLC_PROBE(rig, "%s", tlc_led_nodes(rig, 2, TLC_ON "retain-state-shutdown;"));
	tlc_rig_describe(rig, "led@0 { reg = <0>; }; led@106 { reg = <0x106>; " TLC_ON " };");
	KUNIT_ASSERT_EQ(test, tlc_count_lit(rig), 4);
	tlc_gate(rig, false);
	tlc_mark(rig);

	tlc_must_bind(rig);
	TLC_EXPECT_LIT(rig, 0x106);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 1);
}

static void max_brightness_caps_the_file_and_the_frame(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	unsigned int max = rig->chip->max_brightness, cap = DIV_ROUND_UP(max, 2);
	u32 want;

	TLC_PROBE(rig, "led@0 { reg = <0>; " TLC_ON " max-brightness = <65536>; };"
		  "led@2 { reg = <2>; " TLC_ON " max-brightness = <%u>; };", cap);
	TLC_EXPECT_INT(rig, 0, "max_brightness", max);
	TLC_EXPECT_INT(rig, 2, "max_brightness", cap);
	TLC_EXPECT_LIT(rig, 0);
	want = tlc_mean_microamp(rig, 0) * cap / max;
	TLC_EXPECT_NEAR(test, tlc_mean_microamp(rig, 2), want, 2);

	tlc_set(rig, 2, 100000);
	TLC_EXPECT_NEAR(test, tlc_mean_microamp(rig, 2), want, 2);
	KUNIT_EXPECT_EQ(test, tlc_write_frame(rig, tlc_flat_frame(rig, max)), 0);
	TLC_EXPECT_NEAR(test, tlc_mean_microamp(rig, 2), want, 2);
	TLC_EXPECT_INT(rig, 2, "brightness", cap);
}

static void triggers_light_and_blink_leds(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	TLC_PROBE(rig, "led@0 { reg = <0>; linux,default-trigger = \"default-on\"; };"
		  "led@102 { reg = <0x102>; };");
	KUNIT_EXPECT_TRUE(test, tlc_await_light(rig, 0, true, 500));
	tlc_mark(rig);

	TLC_WRITE(rig, 0x102, "trigger", "timer");
	TLC_WRITE(rig, 0x102, "delay_on", "20");
	TLC_WRITE(rig, 0x102, "delay_off", "20");
	for (unsigned int edge = 0; edge < 6; edge++)
		KUNIT_EXPECT_TRUE(test, tlc_await_light(rig, 0x102, edge % 2, 1000));

	TLC_WRITE(rig, 0x102, "trigger", "none");
	tlc_set(rig, 0x102, 0);
	TLC_EXPECT_DARK(rig, 0x102);
	TLC_EXPECT_STAYED_LIT(rig, 0);
}

static void brightness_can_be_set_with_interrupts_off(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "led@102 { reg = <0x102>; };");
	struct led_classdev *cdev = tlc_led(rig, 0x102);
	unsigned long flags;

	KUNIT_ASSERT_NOT_NULL(test, cdev);
	local_irq_save(flags);
	led_set_brightness(cdev, 1);
	local_irq_restore(flags);

	KUNIT_EXPECT_TRUE(test, tlc_await_light(rig, 0x102, true, 500));
}

static struct kunit_case tlc_light_cases[] = {
	TLC_CASE(each_led_lights_its_own_output_and_no_other, tlc_each_length),
	TLC_CASE(a_chain_of_64_is_lit_and_diagnosed_to_its_far_end, longest),
	TLC_CASE(with_no_nodes_every_output_is_an_led_named_after_its_pin, tlc_each_chip),
	TLC_CASE(a_chain_has_one_chip_by_default, tlc_each_chip),
	TLC_CASE(a_node_is_named_by_its_properties_or_else_by_its_pin, tlc_each_chip),
	TLC_CASE(light_is_proportional_to_brightness, tlc_each_with_dc),
	TLC_CASE(a_dimmer_sets_the_lit_time_and_leaves_diagnostics_working, dimmable),
	TLC_CASE(a_multicolor_led_mixes_outputs_of_several_chips, tlc_each_chip),
	TLC_CASE(a_huge_intensity_is_full_and_spills_into_no_other_output, tlc_each_chip),
	TLC_CASE(parallel_outputs_are_one_led, tlc_each_chip),
	TLC_CASE(default_states_show_when_probe_returns, tlc_each_chip),
	TLC_CASE(outputs_are_enabled_only_after_the_first_frame, tlc_each_extreme),
	TLC_CASE(max_brightness_caps_the_file_and_the_frame, tlc_each_chip),
	TLC_CASE(triggers_light_and_blink_leds, tlc_each_chip),
	TLC_CASE(brightness_can_be_set_with_interrupts_off, tlc_each_chip),
	{ }
};

static struct kunit_suite tlc_light_suite = {
	.name = "tlc-light",
	.test_cases = tlc_light_cases,
};

kunit_test_suite(tlc_light_suite);
