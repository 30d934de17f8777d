// SPDX-License-Identifier: GPL-2.0-only
/* TLC6C5724 and TLC6C5716: verdicts while frames stream, and restart the PWM cycle. */

#include <linux/workqueue.h>

#include "harness/inspect.h"

#define LED		3
#define RESTARTING	"ti,timing-reset; spi-max-frequency = <4000000>;"

TLC_PARAMS(one_chip, TLC_GRAY, TLC_EXTREME_READINGS, 1)

/**
 * struct stream - two frames in turn, sent beside the test's own thread
 * @work: sends them
 * @rig: the chain
 * @frames: the two
 * @gap_us: the pause after each
 * @stop: set to end it
 */
struct stream {
	struct work_struct work;
	struct tlc_rig *rig;
	u16 *frames[2];
	unsigned int gap_us;
	bool stop;
};

static void send_frames(struct work_struct *work)
{
	struct stream *stream = container_of(work, struct stream, work);

	for (unsigned int i = 0; !READ_ONCE(stream->stop); i++) {
		tlc_write_frame(stream->rig, stream->frames[i % 2]);
		usleep_range(stream->gap_us, stream->gap_us + 1);
	}
}

/* The test must not end before stop_stream(), so it may assert nothing until then. */
static struct stream *start_stream(struct tlc_rig *rig, u16 first, u16 second, unsigned int gap_us)
{
	struct stream *stream = kunit_kzalloc(rig->test, sizeof(*stream), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(rig->test, stream);
	stream->rig = rig;
	stream->frames[0] = tlc_flat_frame(rig, first);
	stream->frames[1] = tlc_flat_frame(rig, second);
	stream->gap_us = gap_us;

	/* This one stays dark. */
	stream->frames[0][0] = 0;
	stream->frames[1][0] = 0;

	tlc_show_frame(rig, stream->frames[1]);
	INIT_WORK(&stream->work, send_frames);
	queue_work(system_long_wq, &stream->work);

	return stream;
}

static void stop_stream(struct stream *stream)
{
	WRITE_ONCE(stream->stop, true);
	flush_work(&stream->work);
}

static void run(struct tlc_rig *rig, const char *file)
{
	KUNIT_EXPECT_EQ(rig->test, tlc_write(rig, TLC_CHAIN, file, "1"), 0);
}

static void a_dead_gclk_is_found_while_frames_restart_the_cycle(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL RESTARTING);
	struct stream *stream = start_stream(rig, 1000, 2000, 300);

	tlc_sim_set_wire(rig->chain, TLCM_GCLK, TLC_SIM_WIRE_LOW);
	run(rig, "fault_scan");
	TLC_EXPECT_EVENT(rig, TLC_CHIP(0), "fault", "clock", 0);
	run(rig, "self_test");
	TLC_EXPECT_FILE(rig, TLC_CHAIN, "self_test", "fail");

	tlc_sim_set_wire(rig->chain, TLCM_GCLK, TLC_SIM_WIRE_OK);
	run(rig, "fault_scan");
	TLC_EXPECT_EVENT(rig, TLC_CHIP(0), "recovered", "clock", 0);
	run(rig, "self_test");
	TLC_EXPECT_FILE(rig, TLC_CHAIN, "self_test", "pass");
	TLC_EXPECT_NO_EVENT(rig);
	stop_stream(stream);
}

/* At 5 kHz, these frames come sooner than even the 9th count. */
static void a_slow_gclk_is_not_taken_for_a_dead_one(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL RESTARTING
					    "ti,grayscale-bits = <8>; pwms = <&pwm 0 200000 0>;");
	struct stream *stream = start_stream(rig, 100, 200, 700);

	run(rig, "fault_scan");
	TLC_EXPECT_FILE(rig, LED, "health", "ok");
	TLC_EXPECT_NO_EVENT(rig);
	stop_stream(stream);
}

/* The cycle is 1024 us. Near that, it ends only when a scan's own frames delay the next. */
static void no_frame_rate_makes_a_sound_led_read_as_broken(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL RESTARTING);

	for (unsigned int gap_us = 600; gap_us < 1100; gap_us += 35) {
		struct stream *stream = start_stream(rig, 1000, 2000, gap_us);

		for (unsigned int i = 0; i < 12; i++) {
			run(rig, "fault_scan");
			fsleep(70 * i);
		}
		stop_stream(stream);
	}

	TLC_EXPECT_FILE(rig, LED, "health", "ok");
	TLC_EXPECT_NO_EVENT(rig);
}

static void a_dark_led_is_seen_grounded_without_a_whole_cycle(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL RESTARTING);
	struct stream *stream = start_stream(rig, 1000, 2000, 200);

	tlc_sim_set_led_fault(rig->chain, 0, TLCM_LED_GROUND);
	run(rig, "fault_scan");
	TLC_EXPECT_EVENT(rig, 0, "fault", "ground", 0);
	tlc_sim_set_led_fault(rig->chain, 0, TLCM_LED_OK);
	run(rig, "fault_scan");
	TLC_EXPECT_EVENT(rig, 0, "recovered", "ground", 0);
	TLC_EXPECT_NO_EVENT(rig);
	stop_stream(stream);
}

/* 60 frames a second with a GCLK of 1 MHz. Each scan starts at another point between them. */
static void expect_one_scan_to_do(struct kunit *test, const char *properties)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL "pwms = <&pwm 0 1000 0>; %s",
					    properties);
	struct stream *stream = start_stream(rig, 4095, 2048, 16500);

	for (unsigned int i = 0; i < 16; i++) {
		bool open = i % 2;
		const char *health = open ? "open" : "ground";

		tlc_sim_set_led_fault(rig->chain, LED, open ? TLCM_LED_OPEN : TLCM_LED_GROUND);
		fsleep(2100 * i);
		run(rig, "fault_scan");
		TLC_EXPECT_EVENT(rig, LED, "fault", health, 0);

		tlc_sim_set_led_fault(rig->chain, LED, TLCM_LED_OK);
		run(rig, "fault_scan");
		TLC_EXPECT_EVENT(rig, LED, "recovered", health, 0);
	}
	TLC_EXPECT_NO_EVENT(rig);
	stop_stream(stream);
}

static void one_scan_judges_an_led_between_full_and_half(struct kunit *test)
{
	expect_one_scan_to_do(test, "");
}

static void frames_slower_than_the_cycle_leave_open_told_from_ground(struct kunit *test)
{
	expect_one_scan_to_do(test, RESTARTING);
}

static void a_whole_chip_of_open_leds_at_full_reads_open(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL);
	int address;

	tlc_show_frame(rig, tlc_flat_frame(rig, 4095));
	tlc_for_each_output(rig, address)
		tlc_break(rig, address, TLCM_LED_OPEN);
	tlc_scan(rig);

	tlc_for_each_output(rig, address)
		TLC_EXPECT_EVENT(rig, address, "fault", "open", 0);
	TLC_EXPECT_NO_EVENT(rig);
}

static struct kunit_case tlc6c5724_stream_cases[] = {
	TLC_CASE(a_dead_gclk_is_found_while_frames_restart_the_cycle, one_chip),
	TLC_CASE(a_slow_gclk_is_not_taken_for_a_dead_one, one_chip),
	TLC_CASE(no_frame_rate_makes_a_sound_led_read_as_broken, one_chip),
	TLC_CASE(a_dark_led_is_seen_grounded_without_a_whole_cycle, one_chip),
	TLC_CASE(one_scan_judges_an_led_between_full_and_half, one_chip),
	TLC_CASE(frames_slower_than_the_cycle_leave_open_told_from_ground, one_chip),
	TLC_CASE(a_whole_chip_of_open_leds_at_full_reads_open, one_chip),
	{ }
};

static struct kunit_suite tlc6c5724_stream_suite = {
	.name = "tlc6c5724-stream",
	.test_cases = tlc6c5724_stream_cases,
};

kunit_test_suite(tlc6c5724_stream_suite);
