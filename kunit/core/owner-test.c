// SPDX-License-Identifier: GPL-2.0-only
/* Who decides what an output shows: the order of a multicolor LED, and consumers in the kernel. */

#include "harness/steps.h"

#define RED		0
#define GREEN		2
#define BLUE		0x106

/* In the order in which an overlay's loader leaves them. */
#define RGB(properties)								\
	"multi-led@0 { reg = <0>; #address-cells = <1>; #size-cells = <0>;"	\
	"color = <LED_COLOR_ID_RGB>;" properties				\
	"led@106 { reg = <0x106>; color = <LED_COLOR_ID_BLUE>; };"		\
	"led@2 { reg = <2>; color = <LED_COLOR_ID_GREEN>; };"			\
	"led@0 { reg = <0>; color = <LED_COLOR_ID_RED>; }; };"

/* Light the first colour of the LED at @led, and nothing else. */
static void expect_first_colour(struct tlc_rig *rig, unsigned int led, unsigned int address)
{
	TLC_WRITE(rig, led, "multi_intensity", "%u 0 0", rig->chip->max_brightness);
	tlc_set_full(rig, led);
	TLC_EXPECT_LIT(rig, address);
	KUNIT_EXPECT_EQ(rig->test, tlc_count_lit(rig), 1);
}

static void led_sources_gives_the_order_of_the_colours(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, RGB("led-sources = <0 2 0x106>;"));
	u32 full;

	TLC_EXPECT_FILE(rig, RED, "multi_index", "red green blue");
	expect_first_colour(rig, RED, RED);
	if (!tlc_is(rig, TLC_WITH_DC))
		return;

	full = tlc_light(rig, RED).microamp;
	TLC_WRITE(rig, RED, "dot_correction", "10 127 127");
	KUNIT_EXPECT_LT(test, tlc_light(rig, RED).microamp, full / 2);
}

static void without_it_the_order_is_that_of_the_nodes(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, RGB(""));

	TLC_EXPECT_FILE(rig, RED, "multi_index", "blue green red");
	expect_first_colour(rig, RED, BLUE);
}

static void a_list_that_is_not_just_the_components_is_refused(struct kunit *test)
{
	static const char *const lists[] = {
		"<0 2>", "<0 2 0x106 6>", "<0 2 6>", "<0 2 2>", "\"red\"",
	};
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	for (unsigned int i = 0; i < ARRAY_SIZE(lists); i++) {
		KUNIT_EXPECT_EQ(test, tlc_rig_probe(rig, RGB("led-sources = %s;"), lists[i]),
				-EINVAL);
		TLC_EXPECT_LOGGED(rig, "multi-led@0", "led-sources");
	}
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).clocks, 0);
}

static void a_bridge_on_one_colour_does_not_hide_a_fault_of_the_next(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, RGB("led-sources = <0 2 0x106>;"));

	tlc_break(rig, RED, TLCM_LED_ADJACENT);
	tlc_break(rig, BLUE, TLCM_LED_GROUND);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");
	TLC_EXPECT_FILE(rig, RED, "health", "ground");
}

/* As led-backlight does. */
static void take(struct led_classdev *cdev, bool taken)
{
	guard(mutex)(&cdev->led_access);
	if (taken)
		led_sysfs_disable(cdev);
	else
		led_sysfs_enable(cdev);
}

static void frame_passes_over_an_led_that_the_kernel_has_taken(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_POLL);
	u16 *frame = tlc_flat_frame(rig, rig->chip->max_brightness);

	take(tlc_led(rig, 0), true);
	led_set_brightness(tlc_led(rig, 0), 0);
	tlc_set(rig, 0x100, 0);
	tlc_mark(rig);

	KUNIT_EXPECT_EQ(test, tlc_write(rig, 0, "brightness", "1"), -EBUSY);
	tlc_show_frame(rig, frame);
	TLC_EXPECT_STAYED_DARK(rig, 0);
	TLC_EXPECT_INT(rig, 0, "brightness", 0);
	TLC_EXPECT_LIT(rig, 0x100);

	take(tlc_led(rig, 0), false);
	tlc_show_frame(rig, frame);
	TLC_EXPECT_LIT(rig, 0);
}

static struct kunit_case tlc_owner_cases[] = {
	TLC_CASE(led_sources_gives_the_order_of_the_colours, tlc_each_chip),
	TLC_CASE(without_it_the_order_is_that_of_the_nodes, tlc_each_gray),
	TLC_CASE(a_list_that_is_not_just_the_components_is_refused, tlc_each_gray),
	TLC_CASE(a_bridge_on_one_colour_does_not_hide_a_fault_of_the_next, tlc_each_gray),
	TLC_CASE(frame_passes_over_an_led_that_the_kernel_has_taken, tlc_each_chip),
	{ }
};

static struct kunit_suite tlc_owner_suite = {
	.name = "tlc-owner",
	.test_cases = tlc_owner_cases,
};

kunit_test_suite(tlc_owner_suite);
