// SPDX-License-Identifier: GPL-2.0-only
/* How a change reaches the chips: the frame and sync files, merging, and retries. */

#include "harness/steps.h"

/* Every output gets a level unlike its neighbours'; about a third are dark. */
static u16 *varied_frame(struct tlc_rig *rig, unsigned int shift)
{
	u16 *frame = tlc_flat_frame(rig, 0);
	int address;

	tlc_for_each_output(rig, address) {
		unsigned int slot = tlc_frame_slot(rig, address), n = slot + shift;

		if (n % 7 > 1)
			frame[slot] = 1 + n * 151 % rig->chip->max_brightness;
	}
	return frame;
}

static void a_frame_shows_when_its_write_returns(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL);
	unsigned int max = rig->chip->max_brightness;
	u16 *back = tlc_flat_frame(rig, 0), *frame;
	int address;
	u32 full;

	tlc_set_full(rig, 0);
	full = tlc_mean_microamp(rig, 0);

	for (unsigned int shift = 0; shift < 3; shift++) {
		frame = varied_frame(rig, shift);
		KUNIT_ASSERT_EQ(test, tlc_write_frame(rig, frame), 0);
		tlc_for_each_output(rig, address)
			TLC_EXPECT_NEAR(test, tlc_mean_microamp(rig, address),
					full * frame[tlc_frame_slot(rig, address)] / max, 2);

		KUNIT_EXPECT_EQ(test, tlc_read_frame(rig, back), 0);
		KUNIT_EXPECT_EQ(test, memcmp(back, frame, tlc_frame_slots(rig) * sizeof(u16)), 0);
	}
}

static void frame_and_brightness_files_follow_each_other(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, "");
	unsigned int led = tlc_last(rig), level = DIV_ROUND_UP(rig->chip->max_brightness, 3);
	u16 *frame = tlc_flat_frame(rig, 0);

	frame[tlc_frame_slot(rig, led)] = level;
	KUNIT_ASSERT_EQ(test, tlc_write_frame(rig, frame), 0);
	TLC_EXPECT_INT(rig, 0, "brightness", 0);
	TLC_EXPECT_INT(rig, led, "brightness", level);

	tlc_set(rig, led, 0);
	tlc_set(rig, 0, level);
	KUNIT_ASSERT_EQ(test, tlc_read_frame(rig, frame), 0);
	KUNIT_EXPECT_EQ(test, frame[0], level);
	KUNIT_EXPECT_EQ(test, frame[tlc_frame_slot(rig, led)], 0);
	TLC_EXPECT_DARK(rig, led);
}

static void a_frame_is_clamped_and_slots_without_an_led_are_ignored(struct kunit *test)
{
	static const u16 excesses[] = { 0x1000, 0x8000, U16_MAX };
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_POLL);
	u32 full = tlc_mean_microamp(rig, 0);

	for (unsigned int i = 0; i < ARRAY_SIZE(excesses); i++) {
		u16 *frame = tlc_flat_frame(rig, excesses[i]);

		tlc_set(rig, 0, 0);
		KUNIT_EXPECT_EQ(test, tlc_write_frame(rig, frame), 0);
		KUNIT_EXPECT_EQ(test, tlc_mean_microamp(rig, 0), full);
		TLC_EXPECT_INT(rig, 0, "brightness", rig->chip->max_brightness);

		KUNIT_EXPECT_EQ(test, tlc_read_frame(rig, frame), 0);
		KUNIT_EXPECT_EQ(test, frame[0], rig->chip->max_brightness);
		KUNIT_EXPECT_EQ(test, frame[7], 0);
	}
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 4);
}

static void a_frame_drives_each_colour_and_a_parallel_led_by_its_own_slot(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	u16 *frame = tlc_flat_frame(rig, 0);

	TLC_PROBE(rig, "led@2 { reg = <2>; led-sources = <0 2>; };"
		  "multi-led@3 { reg = <3>; color = <LED_COLOR_ID_MULTI>;"
		  "led@3 { reg = <3>; color = <LED_COLOR_ID_RED>; };"
		  "led@5 { reg = <5>; color = <LED_COLOR_ID_BLUE>; }; };");

	frame[0] = 1;
	frame[5] = 1;
	KUNIT_EXPECT_EQ(test, tlc_write_frame(rig, frame), 0);
	TLC_EXPECT_LIT(rig, 5);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 1);

	frame[0] = 0;
	frame[2] = 1;
	KUNIT_EXPECT_EQ(test, tlc_write_frame(rig, frame), 0);
	TLC_EXPECT_LIT(rig, 0);
	TLC_EXPECT_LIT(rig, 2);
}

static void a_frame_of_another_size_or_offset_is_refused(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_POLL);
	size_t size = tlc_frame_slots(rig) * sizeof(u16);
	void *zeros = kunit_kzalloc(test, 2 * PAGE_SIZE, GFP_KERNEL);
	const struct {
		size_t len;
		loff_t offset;
	} writes[] = {
		{ 1 }, { size - 2 }, { size - 1 }, { size + 1 }, { 2 * size }, { 2 * PAGE_SIZE },
		{ size, 2 }, { size - 2, 2 }, { size, size },
	};

	KUNIT_ASSERT_NOT_NULL(test, zeros);
	tlc_mark(rig);
	for (unsigned int i = 0; i < ARRAY_SIZE(writes); i++)
		KUNIT_EXPECT_EQ_MSG(test, tlc_write_raw(rig, TLC_CHAIN, "frame", zeros,
							writes[i].len, writes[i].offset),
				    -EINVAL, "%zu bytes at %lld", writes[i].len, writes[i].offset);
	tlc_sync(rig);
	TLC_EXPECT_STAYED_LIT(rig, 0);
	TLC_EXPECT_STAYED_LIT(rig, tlc_last(rig));
}

static void a_frame_can_be_read_in_pieces(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, "");
	size_t size = tlc_frame_slots(rig) * sizeof(u16);
	u8 bytes[4];

	KUNIT_EXPECT_EQ(test, tlc_read_raw(rig, TLC_CHAIN, "frame", bytes, 2, size / 2), 2);
	KUNIT_EXPECT_EQ(test, bytes[0] | bytes[1] << 8, rig->chip->max_brightness);
	KUNIT_EXPECT_EQ(test, tlc_read_raw(rig, TLC_CHAIN, "frame", bytes, 4, size - 1), 1);
	KUNIT_EXPECT_EQ(test, tlc_read_raw(rig, TLC_CHAIN, "frame", bytes, 4, size), 0);
}

static void sync_waits_for_every_earlier_change(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, NULL);
	int address;

	tlc_for_each_output(rig, address)
		TLC_WRITE(rig, address, "brightness", "1");
	tlc_sync(rig);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), tlc_count_leds(rig));
}

static void sync_and_frame_return_the_error_of_the_bus(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_POLL);

	tlc_fail_transfers(rig, TLC_SIM_FOREVER);
	TLC_WRITE(rig, 0, "brightness", "0");
	KUNIT_EXPECT_EQ(test, tlc_write(rig, TLC_CHAIN, "sync", "1"), -EIO);
	KUNIT_EXPECT_EQ(test, tlc_write_frame(rig, tlc_flat_frame(rig, 0)), -EIO);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 4);

	tlc_fail_transfers(rig, 0);
	tlc_sync(rig);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 0);
}

struct blink {
	struct led_classdev *dark;
	struct led_classdev *lit;
	bool done;
};

/* Both changes of each blink arrive during one transfer, so they are bound to be merged. */
static void blink_once(void *data)
{
	struct blink *blink = data;

	if (blink->done)
		return;

	blink->done = true;
	led_set_brightness(blink->dark, blink->dark->max_brightness);
	led_set_brightness(blink->lit, 0);
	led_set_brightness(blink->dark, 0);
	led_set_brightness(blink->lit, blink->lit->max_brightness);
}

static void check_blinks(struct kunit *test, unsigned int failures)
{
	struct blink *blink = kunit_kzalloc(test, sizeof(*blink), GFP_KERNEL);
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_POLL);
	unsigned int dark = tlc_last(rig), lit = 0x100;

	KUNIT_ASSERT_NOT_NULL(test, blink);
	blink->dark = tlc_led(rig, dark);
	blink->lit = tlc_led(rig, lit);
	tlc_set(rig, dark, 0);
	tlc_mark(rig);

	tlc_sim_on_transfer(rig->chain, blink_once, blink);
	tlc_fail_transfers(rig, failures);
	TLC_WRITE(rig, 0, "brightness", "0");
	KUNIT_ASSERT_TRUE(test, tlc_await_light(rig, 0, false, 2000));
	tlc_sync(rig);

	TLC_EXPECT_DARK(rig, dark);
	TLC_EXPECT_LIT(rig, lit);
	KUNIT_EXPECT_EQ(test, tlc_history(rig, dark).times_lit, 1);
	/* Each latch darkens a TLC5947 anyway. */
	if (!tlc_is(rig, BIT(TLC_5947)))
		KUNIT_EXPECT_EQ(test, tlc_history(rig, lit).times_dark, 1);
}

static void merging_never_swallows_a_blink(struct kunit *test)
{
	check_blinks(test, 0);
}

static void a_blink_outlasts_failed_transfers(struct kunit *test)
{
	check_blinks(test, 3);
}

/* On a kernel with one CPU, no flush can come in between. */
static void blink_unseen(struct led_classdev *cdev)
{
	local_irq_disable();
	led_set_brightness(cdev, cdev->max_brightness);
	led_set_brightness(cdev, 0);
	local_irq_enable();
}

static void blinks_in_an_outage_end_at_the_last_level(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_POLL);
	struct led_classdev *cdev = tlc_led(rig, 0);

	tlc_set(rig, 0, 0);
	usleep_range(2000, 2100);
	tlc_fail_transfers(rig, TLC_SIM_FOREVER);
	for (int i = 0; i < 2; i++) {
		blink_unseen(cdev);
		usleep_range(1000, 1100);
	}
	led_set_brightness(cdev, cdev->max_brightness);
	usleep_range(1000, 1100);

	tlc_mark(rig);
	tlc_fail_transfers(rig, 0);
	msleep(300);
	TLC_EXPECT_LIT(rig, 0);
	KUNIT_EXPECT_EQ(test, tlc_history(rig, 0).times_lit, 2);
}

static void a_failed_update_is_retried_with_back_off(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_POLL);
	u64 early, late;

	tlc_mark(rig);
	tlc_log_mark(rig);
	tlc_fail_transfers(rig, TLC_SIM_FOREVER);
	TLC_WRITE(rig, 0, "brightness", "0");
	msleep(500);
	early = tlc_counters(rig).failed_transfers;
	msleep(500);
	late = tlc_counters(rig).failed_transfers - early;

	KUNIT_EXPECT_GE(test, early, 3);
	KUNIT_EXPECT_LE(test, early, 20);
	KUNIT_EXPECT_LT(test, 2 * late, early);
	KUNIT_EXPECT_LE_MSG(test, tlc_log_count(rig, NULL, NULL), 3, "log: %s", tlc_log(rig));

	tlc_fail_transfers(rig, 0);
	KUNIT_EXPECT_TRUE(test, tlc_await_light(rig, 0, false, 2000));
	if (tlc_is(rig, BIT(TLC_5947)))
		fsleep(2 * USEC_PER_MSEC);
	TLC_EXPECT_LIT(rig, tlc_last(rig));
}

/* The pause grows with the length of an outage, however many writes run into it. */
static void many_writes_in_a_short_outage_do_not_cost_a_blink(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_POLL);
	struct led_classdev *cdev = tlc_led(rig, 0);

	tlc_set(rig, 0, 0);
	usleep_range(2000, 2100);
	tlc_mark(rig);
	tlc_fail_transfers(rig, TLC_SIM_FOREVER);
	blink_unseen(cdev);
	for (int i = 0; i < 12; i++)
		KUNIT_EXPECT_EQ(test, tlc_write(rig, TLC_CHAIN, "sync", "1"), -EIO);

	tlc_fail_transfers(rig, 0);
	tlc_sync(rig);
	TLC_EXPECT_DARK(rig, 0);
	KUNIT_EXPECT_EQ(test, tlc_history(rig, 0).times_lit, 1);
}

static void a_new_outage_does_not_wait_out_the_pause_of_the_last(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_POLL);

	/* Stop just after a retry, with the longest pause ahead. */
	tlc_fail_transfers(rig, TLC_SIM_FOREVER);
	TLC_WRITE(rig, 0, "brightness", "0");
	msleep(1500);
	tlc_mark(rig);
	for (int i = 0; i < 100 && !tlc_counters(rig).failed_transfers; i++)
		msleep(20);
	tlc_fail_transfers(rig, 0);
	tlc_sync(rig);

	tlc_fail_transfers(rig, TLC_SIM_FOREVER);
	TLC_WRITE(rig, 0, "brightness", "1");
	msleep(20);
	tlc_fail_transfers(rig, 0);
	KUNIT_EXPECT_TRUE(test, tlc_await_light(rig, 0, true, 500));
}

static struct kunit_case tlc_update_cases[] = {
	TLC_CASE(a_frame_shows_when_its_write_returns, tlc_each_length),
	TLC_CASE(frame_and_brightness_files_follow_each_other, tlc_each_chip),
	TLC_CASE(a_frame_is_clamped_and_slots_without_an_led_are_ignored, tlc_each_chip),
	TLC_CASE(a_frame_drives_each_colour_and_a_parallel_led_by_its_own_slot, tlc_each_chip),
	TLC_CASE(a_frame_of_another_size_or_offset_is_refused, tlc_each_chip),
	TLC_CASE(a_frame_can_be_read_in_pieces, tlc_each_chip),
	TLC_CASE(sync_waits_for_every_earlier_change, tlc_each_chip),
	TLC_CASE(sync_and_frame_return_the_error_of_the_bus, tlc_each_chip),
	TLC_CASE(merging_never_swallows_a_blink, tlc_each_chip),
	TLC_CASE(a_blink_outlasts_failed_transfers, tlc_each_chip),
	TLC_CASE(blinks_in_an_outage_end_at_the_last_level, tlc_each_chip),
	TLC_CASE(a_failed_update_is_retried_with_back_off, tlc_each_chip),
	TLC_CASE(many_writes_in_a_short_outage_do_not_cost_a_blink, tlc_each_chip),
	TLC_CASE(a_new_outage_does_not_wait_out_the_pause_of_the_last, tlc_each_chip),
	{ }
};

static struct kunit_suite tlc_update_suite = {
	.name = "tlc-update",
	.test_cases = tlc_update_cases,
};

kunit_test_suite(tlc_update_suite);
