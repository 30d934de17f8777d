// SPDX-License-Identifier: GPL-2.0-only
/* Programs that share a chain: frame_update, and the files that describe a frame. */

#include "harness/steps.h"

#define BRAKE		0
#define LEFT		2
#define RIGHT		0x106
#define LEAVE		0xffff

#define THREE_LEDS	"led@0 { reg = <0>; }; led@2 { reg = <2>; }; led@106 { reg = <0x106>; };"
#define TWO_COLOURS								\
	"multi-led@2 { reg = <2>; #address-cells = <1>; #size-cells = <0>;"	\
	"led-sources = <0x106 2>; led@2 { reg = <2>; color = <1>; };"		\
	"led@106 { reg = <0x106>; color = <3>; }; };"

static int need_sharing(struct kunit *test)
{
	if (!IS_ENABLED(CONFIG_LEDS_TLC_SHARE))
		kunit_skip(test, "the drivers were built without sharing");
	return 0;
}

static ssize_t write_update(struct tlc_rig *rig, int address, u16 level, int extra_bytes,
			    loff_t offset)
{
	size_t size = tlc_frame_slots(rig) * sizeof(__le16);
	__le16 *frame = kunit_kmalloc(rig->test, size + sizeof(__le16), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(rig->test, frame);
	memset(frame, 0xff, size + sizeof(__le16));
	frame[tlc_frame_slot(rig, address)] = cpu_to_le16(level);
	return tlc_write_raw(rig, TLC_CHAIN, "frame_update", frame, size + extra_bytes, offset);
}

static void update(struct tlc_rig *rig, int address, u16 level)
{
	KUNIT_ASSERT_EQ(rig->test, write_update(rig, address, level, 0, 0),
			2 * tlc_frame_slots(rig));
}

static void an_update_leaves_the_other_leds_alone(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, THREE_LEDS);
	unsigned int max = rig->chip->max_brightness;

	tlc_set_full(rig, BRAKE);
	tlc_mark(rig);

	update(rig, LEFT, LEAVE - 1);
	TLC_EXPECT_LIT(rig, LEFT);
	TLC_EXPECT_INT(rig, LEFT, "brightness", max);
	update(rig, LEFT, 0);
	TLC_EXPECT_DARK(rig, LEFT);

	TLC_EXPECT_STAYED_LIT(rig, BRAKE);
	TLC_EXPECT_STAYED_DARK(rig, RIGHT);
	TLC_EXPECT_INT(rig, BRAKE, "brightness", max);
}

static void and_the_other_colours(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TWO_COLOURS);

	update(rig, LEFT, rig->chip->max_brightness);
	update(rig, RIGHT, rig->chip->max_brightness);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 2);
	update(rig, RIGHT, 0);
	TLC_EXPECT_LIT(rig, LEFT);
	TLC_EXPECT_DARK(rig, RIGHT);
}

static void in_a_whole_frame_ffff_is_still_full(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, THREE_LEDS);

	tlc_show_frame(rig, tlc_flat_frame(rig, LEAVE));
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 3);
}

static void an_update_of_the_wrong_length_or_place_is_refused(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, THREE_LEDS);

	KUNIT_EXPECT_EQ(test, write_update(rig, BRAKE, 1, -2, 0), -EINVAL);
	KUNIT_EXPECT_EQ(test, write_update(rig, BRAKE, 1, 2, 0), -EINVAL);
	KUNIT_EXPECT_EQ(test, write_update(rig, BRAKE, 1, 0, 2), -EINVAL);
	KUNIT_EXPECT_EQ(test, tlc_mode(rig, TLC_CHAIN, "frame_update"), 0200);
	tlc_sync(rig);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 0);
}

static void a_program_can_find_its_slots(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "label = \"dash\"; led@0 { reg = <0>; };"
					    TWO_COLOURS);
	char want[24];

	TLC_EXPECT_FILE(rig, TLC_CHAIN, "label", "dash");
	TLC_EXPECT_INT(rig, TLC_CHAIN, "frame_slots", 2 * rig->chip->slots);
	TLC_EXPECT_FILE(rig, BRAKE, "frame_slot", "0");
	TLC_EXPECT_FILE(rig, LEFT, "multi_index", "blue red");
	snprintf(want, sizeof(want), "%u 2", rig->chip->slots + 6);
	TLC_EXPECT_FILE(rig, LEFT, "frame_slot", want);
	KUNIT_EXPECT_NULL(test, strstr(dev_name(tlc_led(rig, BRAKE)->dev), "dash"));

	TLC_PROBE(rig, THREE_LEDS);
	KUNIT_EXPECT_FALSE(test, tlc_exists(rig, TLC_CHAIN, "label"));
}

static struct kunit_case tlc_share_cases[] = {
	TLC_CASE(an_update_leaves_the_other_leds_alone, tlc_each_chip),
	TLC_CASE(and_the_other_colours, tlc_each_chip),
	TLC_CASE(in_a_whole_frame_ffff_is_still_full, tlc_each_chip),
	TLC_CASE(an_update_of_the_wrong_length_or_place_is_refused, tlc_each_chip),
	TLC_CASE(a_program_can_find_its_slots, tlc_each_chip),
	{ }
};

static struct kunit_suite tlc_share_suite = {
	.name = "tlc-share",
	.init = need_sharing,
	.test_cases = tlc_share_cases,
};

kunit_test_suite(tlc_share_suite);
