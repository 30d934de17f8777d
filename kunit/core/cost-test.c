// SPDX-License-Identifier: GPL-2.0-only
/* What an update costs in clocks, latches, allocations and wake-ups. Times are the benchmark's. */

#include <linux/delay.h>
#include <linux/sched.h>
#include <linux/tracepoint.h>
#include <linux/workqueue.h>

#include "harness/steps.h"

/* Long enough for any work that is already due to be done. */
#define REST_MS			300

/* The data sheet's backlight: 8 TLC6C5716 at 3 MHz, with a 4 MHz GCLK. */
#define BACKLIGHT		TLC_PARAM(TLC_5716, 8)
#define BACKLIGHT_CLOCKS	(8 * 288)
#define BACKLIGHT_FRAME_US	768
#define BACKLIGHT_CYCLE_US	1024

/* The length of each chip's shift register. */
static const unsigned int word_bits[TLC_NUM_CHIPS] = { 288, 288, 16, 24, 8, 8, 16, 16, 16 };

TLC_PARAMS(one_word_a_picture, TLC_GRAY | TLC_591X, TLC_FIRST_READINGS, 1, 3)
TLC_PARAMS(register_chains, BIT(TLC_5712), TLC_FIRST_READINGS, 1, 16)
TLC_PARAMS(chips_that_wait, BIT(TLC_5724) | BIT(TLC_5712), TLC_FIRST_READINGS, 1)

static struct tlc_rig *start(struct kunit *test, const struct tlc_param *param, const char *text)
{
	struct tlc_rig *rig = tlc_rig_new(test, param);

	TLC_PROBE(rig, "%s", text);
	msleep(REST_MS);
	tlc_mark(rig);

	return rig;
}

/* The 128 LEDs that gpio-74x164 with leds-gpio takes 128 latches to switch. */
static struct tlc_rig *start_128(struct kunit *test)
{
	return start(test, TLC_PARAM(TLC_5916, 16), TLC_NO_LATCH);
}

/* Light every LED, at another level than @step - 1 did where the chip has levels. */
static void show(struct tlc_rig *rig, unsigned int step)
{
	unsigned int slots = tlc_frame_slots(rig), half = rig->chip->max_brightness / 2;
	u16 *levels = tlc_flat_frame(rig, 0);

	for (unsigned int slot = 0; slot < slots; slot++)
		levels[slot] = half ? half / 2 + (slot + step) % half : 1;

	tlc_show_frame(rig, levels);
	kunit_kfree(rig->test, levels);
}

/* A process gives way as each system call returns. A kernel thread has to sleep. */
static void end_system_call(void)
{
	usleep_range(1, 2);
}

static void expect_frames(struct tlc_rig *rig, unsigned int frames)
{
	struct tlc_sim_counters counters = tlc_counters(rig);

	KUNIT_EXPECT_EQ(rig->test, counters.latches, frames);
	KUNIT_EXPECT_EQ(rig->test, counters.clocks, frames * rig->chips * word_bits[rig->chip->id]);
}

static void a_picture_is_one_frame(struct kunit *test)
{
	struct tlc_rig *rig = start(test, NULL, TLC_NO_POLL);

	show(rig, 0);
	msleep(REST_MS);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), tlc_count_leds(rig));
	expect_frames(rig, 1);
}

static void one_led_is_one_frame(struct kunit *test)
{
	struct tlc_rig *rig = start(test, NULL, TLC_NO_POLL);

	tlc_set(rig, 0, rig->chip->max_brightness);
	msleep(REST_MS);
	TLC_EXPECT_LIT(rig, 0);
	expect_frames(rig, 1);
}

static void a_frame_of_128_leds_is_128_clocks_and_one_latch(struct kunit *test)
{
	struct tlc_rig *rig = start_128(test);

	show(rig, 0);
	msleep(REST_MS);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 128);
	expect_frames(rig, 1);
}

static void a_trigger_event_for_128_leds_is_two_latches_at_most(struct kunit *test)
{
	struct tlc_rig *rig = start_128(test);
	int address;

	tlc_for_each_output(rig, address)
		TLC_WRITE(rig, address, "trigger", "tlc-sim");

	for (int on = 1; on >= 0; on--) {
		tlc_mark(rig);
		tlc_sim_trigger(rig->sim, on);
		msleep(REST_MS);
		KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), on * 128);
		KUNIT_EXPECT_LE(test, tlc_counters(rig).latches, 2);
	}
}

static void writes_to_128_leds_share_latches(struct kunit *test)
{
	struct tlc_rig *rig = start_128(test);
	int address;

	tlc_for_each_output(rig, address) {
		TLC_WRITE(rig, address, "brightness", "1");
		end_system_call();
	}
	tlc_sync(rig);

	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 128);
	KUNIT_EXPECT_LT(test, tlc_counters(rig).latches, 128);
}

/* Twelve current registers and two of channel activation. */
static void a_whole_5712_picture_is_14_latches_at_most(struct kunit *test)
{
	struct tlc_rig *rig = start(test, NULL, TLC_NO_POLL);

	for (unsigned int step = 0; step < 2; step++) {
		tlc_mark(rig);
		show(rig, step);
		KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 12 * rig->chips);
		KUNIT_EXPECT_LE(test, tlc_counters(rig).latches, 14);
		expect_frames(rig, tlc_counters(rig).latches);
	}
}

static void one_5712_level_is_one_frame(struct kunit *test)
{
	struct tlc_rig *rig = start(test, NULL, TLC_NO_POLL);
	unsigned int led = TLC_ADDRESS(rig->chips - 1, 7);
	u32 before;

	tlc_set(rig, led, 100);
	msleep(REST_MS);
	before = tlc_light(rig, led).microamp;

	tlc_mark(rig);
	tlc_set(rig, led, 200);
	msleep(REST_MS);
	KUNIT_EXPECT_GT(test, tlc_light(rig, led).microamp, before);
	expect_frames(rig, 1);
}

/* Tracepoints, of which few are exported by name. */

struct counter {
	const char *name;
	void *probe;
	struct tracepoint *tracepoint;
	atomic_t count;
};

static void match_tracepoint(struct tracepoint *tracepoint, void *data)
{
	struct counter *counter = data;

	if (!strcmp(tracepoint->name, counter->name))
		counter->tracepoint = tracepoint;
}

/* The test must not end before stop_counting(). */
static void start_counting(struct kunit *test, struct counter *counter)
{
	for_each_kernel_tracepoint(match_tracepoint, counter);
	KUNIT_EXPECT_TRUE(test, counter->tracepoint &&
			  !tracepoint_probe_register(counter->tracepoint, counter->probe, counter));
}

static void stop_counting(struct counter *counter)
{
	if (counter->tracepoint)
		tracepoint_probe_unregister(counter->tracepoint, counter->probe, counter);
	tracepoint_synchronize_unregister();
}

static void count_kmalloc(void *data, unsigned long caller, const void *ptr, size_t asked,
			  size_t given, gfp_t flags, int node)
{
	atomic_inc(&((struct counter *)data)->count);
}

static void count_cache_alloc(void *data, unsigned long caller, const void *ptr,
			      struct kmem_cache *cache, gfp_t flags, int node)
{
	atomic_inc(&((struct counter *)data)->count);
}

static void count_driver_work(void *data, struct work_struct *work)
{
	char name[8];

	snprintf(name, sizeof(name), "%ps", work->func);
	if (strstarts(name, "tlc"))
		atomic_inc(&((struct counter *)data)->count);
}

static void count_driver_thread(void *data, struct task_struct *task)
{
	if (strstarts(task->comm, "tlc/"))
		atomic_inc(&((struct counter *)data)->count);
}

/* The rest of the kernel allocates now and then, but a driver that did would every time. */
static void nothing_is_allocated_between_write_and_latch(struct kunit *test)
{
	struct counter kmallocs = { "kmalloc", count_kmalloc };
	struct counter objects = { "kmem_cache_alloc", count_cache_alloc };
	struct tlc_rig *rig = start(test, NULL, TLC_NO_POLL);
	struct led_classdev *led = tlc_led(rig, 0);
	int fewest[2] = { INT_MAX, INT_MAX };

	KUNIT_ASSERT_NOT_NULL(test, led);
	start_counting(test, &kmallocs);
	start_counting(test, &objects);

	for (unsigned int i = 1; i <= 8; i++) {
		bool on = i % 2, shown;

		atomic_set(&kmallocs.count, 0);
		atomic_set(&objects.count, 0);
		led_set_brightness(led, on ? led->max_brightness : 0);
		shown = tlc_await_light(rig, 0, on, REST_MS);
		fewest[on] = min(fewest[on], atomic_read(&kmallocs.count) +
					     atomic_read(&objects.count));
		KUNIT_EXPECT_TRUE(test, shown);
	}

	/* Opening a file does allocate, which shows that the count works. */
	tlc_read(rig, 0, "brightness");
	stop_counting(&objects);
	stop_counting(&kmallocs);

	KUNIT_EXPECT_EQ(test, fewest[false], 0);
	KUNIT_EXPECT_EQ(test, fewest[true], 0);
	KUNIT_EXPECT_GT(test, atomic_read(&kmallocs.count), 0);
	KUNIT_EXPECT_GT(test, atomic_read(&objects.count), 0);
}

static void an_unchanged_picture_and_an_idle_chain_cost_nothing(struct kunit *test)
{
	struct counter works = { "workqueue_execute_start", count_driver_work };
	struct counter wakeups = { "sched_wakeup", count_driver_thread };
	struct tlc_rig *rig = start(test, NULL, TLC_NO_POLL);
	long level;

	show(rig, 0);
	level = tlc_read_int(rig, 0, "brightness");
	msleep(REST_MS);
	tlc_mark(rig);

	show(rig, 0);
	start_counting(test, &works);
	start_counting(test, &wakeups);
	KUNIT_EXPECT_EQ(test, tlc_write(rig, 0, "brightness", "%ld", level), 0);
	KUNIT_EXPECT_EQ(test, tlc_write(rig, TLC_CHAIN, "sync", "1"), 0);
	msleep(2 * MSEC_PER_SEC);
	KUNIT_EXPECT_EQ(test, atomic_read(&works.count) + atomic_read(&wakeups.count), 0);
	expect_frames(rig, 0);

	/* A change and a poll do wake the driver, which shows that the counts work. */
	KUNIT_EXPECT_EQ(test, tlc_write(rig, 0, "brightness", "0"), 0);
	KUNIT_EXPECT_EQ(test, tlc_write(rig, TLC_CHAIN, "poll_interval_ms", "100"), 0);
	msleep(REST_MS);
	stop_counting(&wakeups);
	stop_counting(&works);
	KUNIT_EXPECT_GT(test, atomic_read(&wakeups.count), 0);
	KUNIT_EXPECT_GT(test, atomic_read(&works.count), 0);
}

/* This thread is the load. It gives way only to those that outrank it. */
static void a_real_time_load_does_not_hold_a_lamp_back(struct kunit *test)
{
	struct tlc_rig *rig = start(test, NULL, TLC_NO_POLL);
	struct led_classdev *led = tlc_led(rig, 0);
	u64 latches;

	KUNIT_ASSERT_NOT_NULL(test, led);
	sched_set_fifo_low(current);
	led_set_brightness(led, led->max_brightness);
	for (int ms = 0; ms < REST_MS && !tlc_counters(rig).latches; ms++) {
		udelay(USEC_PER_MSEC);
		cond_resched();
	}
	latches = tlc_counters(rig).latches;
	sched_set_normal(current, 0);

	KUNIT_EXPECT_GT(test, latches, 0);
	KUNIT_EXPECT_TRUE(test, tlc_await_light(rig, 0, true, REST_MS));
}

/* A write to one of the chain's files, made beside the test's own thread. */
struct command {
	struct work_struct work;
	struct tlc_rig *rig;
	const char *file;
	int result;
};

static void run_command(struct work_struct *work)
{
	struct command *command = container_of(work, struct command, work);

	command->result = tlc_write(command->rig, TLC_CHAIN, command->file, "1");
}

/* Stream @frames, around one scan. */
static void stream_and_scan(struct tlc_rig *rig, unsigned int frames)
{
	static struct command scan;

	scan = (struct command) { .rig = rig, .file = "fault_scan" };
	INIT_WORK(&scan.work, run_command);
	for (unsigned int step = 0; step < frames; step++) {
		show(rig, step);
		if (step == 8)
			schedule_work(&scan.work);
	}
	flush_work(&scan.work);

	KUNIT_EXPECT_EQ(rig->test, scan.result, 0);
	TLC_EXPECT_FILE(rig, 0, "health", "ok");
}

/* In as many frames as the wire takes in the default poll interval. */
static void diagnostics_add_a_sixtieth_to_the_backlight_at_most(struct kunit *test)
{
	const unsigned int frames = 200 * USEC_PER_MSEC / BACKLIGHT_FRAME_US;
	struct tlc_rig *rig = start(test, BACKLIGHT, TLC_NO_POLL);

	stream_and_scan(rig, frames);
	KUNIT_EXPECT_GT(test, tlc_counters(rig).clocks, frames * BACKLIGHT_CLOCKS);
	KUNIT_EXPECT_LE(test, tlc_counters(rig).clocks, frames * BACKLIGHT_CLOCKS * 61 / 60);
}

/* A warm chip holds ERR low, so it is read all the more often. */
static void a_scan_holds_a_picture_up_by_two_reads_at_most(struct kunit *test)
{
	struct tlc_rig *rig = start(test, BACKLIGHT, TLC_NO_POLL);

	for (int warm = 0; warm < 2; warm++) {
		tlc_break_chip(rig, 3, TLCM_THERMAL_WARNING, warm);
		show(rig, 1000);
		tlc_mark(rig);
		stream_and_scan(rig, 40);
		TLC_EXPECT_INT(rig, TLC_CHIP(3), "fault_overheat_warning", warm);
		KUNIT_EXPECT_GT(test, tlc_counters(rig).longest_hold, BACKLIGHT_CLOCKS);
		KUNIT_EXPECT_LE(test, tlc_counters(rig).longest_hold, BACKLIGHT_CLOCKS * 32 / 10);
	}
}

/* How many frames stream out before a fault's uevent comes; 100 if it does not. */
static unsigned int frames_until_event(struct tlc_rig *rig, int where)
{
	unsigned int frames = 0;

	while (frames < 100 && !tlc_take_event(rig, where, "fault", NULL, 0)) {
		show(rig, frames++);
		end_system_call();
	}

	return frames;
}

static void a_poll_finds_a_fault_within_its_interval_while_frames_stream(struct kunit *test)
{
	/* One frame may be on the wire as the fault comes, and one as the event is sent. */
	const unsigned int limit = (20000 + 2 * BACKLIGHT_CYCLE_US) / BACKLIGHT_FRAME_US + 2;
	struct tlc_rig *rig = start(test, BACKLIGHT, "poll-interval = <20>;");

	/* Each fault comes at another point of the interval. */
	for (unsigned int chip = 0; chip < rig->chips; chip++) {
		unsigned int led = tlc_address(rig, chip, 0);

		for (unsigned int step = 1; step <= 1 + 3 * chip; step++)
			show(rig, 1000 + step);

		tlc_break(rig, led, TLCM_LED_OPEN);
		KUNIT_EXPECT_LE(test, frames_until_event(rig, led), limit);
	}
}

static void err_reports_a_fault_within_two_streamed_frames(struct kunit *test)
{
	struct tlc_rig *rig = start(test, BACKLIGHT, TLC_NO_POLL);

	show(rig, 1000);
	tlc_break_chip(rig, 3, TLCM_THERMAL_WARNING, true);
	KUNIT_EXPECT_LE(test, frames_until_event(rig, TLC_CHIP(3)), 2);
}

static void err_reports_a_fault_within_three_frames_of_wire(struct kunit *test)
{
	struct tlc_rig *rig = start(test, BACKLIGHT, TLC_NO_POLL);
	unsigned int looks = 1000;

	show(rig, 1000);
	tlc_mark(rig);
	tlc_break_chip(rig, 3, TLCM_THERMAL_WARNING, true);
	while (--looks && !tlc_take_event(rig, TLC_CHIP(3), "fault", NULL, 0))
		usleep_range(BACKLIGHT_FRAME_US / 8, BACKLIGHT_FRAME_US / 8 + 1);

	KUNIT_EXPECT_GT(test, looks, 0);
	KUNIT_EXPECT_LE(test, tlc_counters(rig).clocks, 3 * BACKLIGHT_CLOCKS);
}

#define SLOW_PWM		TLC_NO_POLL "pwms = <&pwm 0 16000000 PWM_POLARITY_INVERTED>;"
#define SLOW_GCLK		TLC_NO_POLL "pwms = <&pwm 0 3906 0>;"
/* A quarter of the cycle that those make. */
#define PAUSE_US		4000

/* Returns true once the wire is silent in mid-command, which is then waiting for the chips. */
static bool await_pause(struct command *command)
{
	u64 before;

	do {
		before = tlc_counters(command->rig).transfers;
		usleep_range(PAUSE_US, PAUSE_US + 1);
	} while (tlc_counters(command->rig).transfers != before);

	return work_busy(&command->work);
}

/*
 * Change a level in each pause of a command. A change that had to wait for the
 * cycle would be latched behind the command's next frames, and not by itself.
 */
static void change_during(struct kunit *test, const char *file)
{
	const struct tlc_param *param = test->param_value;
	const char *text = param->chip->id == TLC_5712 ? SLOW_PWM : SLOW_GCLK;
	struct tlc_rig *rig = start(test, NULL, text);
	unsigned int changes = 0, overtaken = 0;
	static struct command command;

	show(rig, 0);
	command = (struct command) { .rig = rig, .file = file };
	INIT_WORK(&command.work, run_command);
	schedule_work(&command.work);

	while (await_pause(&command)) {
		tlc_mark(rig);
		KUNIT_EXPECT_EQ(test, tlc_write(rig, 0, "brightness", "%u", 200 + changes++), 0);
		KUNIT_EXPECT_EQ(test, tlc_write(rig, TLC_CHAIN, "sync", "1"), 0);
		overtaken += tlc_counters(rig).latches != 1;
	}
	flush_work(&command.work);

	/* A wait holds several pauses, and may happen to end during the last. */
	KUNIT_EXPECT_EQ(test, command.result, 0);
	KUNIT_EXPECT_LT(test, 2 * overtaken, changes);
}

static void a_change_overtakes_a_scan_that_waits(struct kunit *test)
{
	change_during(test, "fault_scan");
}

static void a_change_overtakes_a_self_test_that_waits(struct kunit *test)
{
	change_during(test, "self_test");
}

static struct kunit_case tlc_cost_cases[] = {
	TLC_CASE(a_picture_is_one_frame, one_word_a_picture),
	TLC_CASE(one_led_is_one_frame, one_word_a_picture),
	KUNIT_CASE(a_frame_of_128_leds_is_128_clocks_and_one_latch),
	KUNIT_CASE(a_trigger_event_for_128_leds_is_two_latches_at_most),
	KUNIT_CASE(writes_to_128_leds_share_latches),
	TLC_CASE(a_whole_5712_picture_is_14_latches_at_most, register_chains),
	TLC_CASE(one_5712_level_is_one_frame, register_chains),
	TLC_CASE(nothing_is_allocated_between_write_and_latch, tlc_each_chip),
	TLC_CASE(an_unchanged_picture_and_an_idle_chain_cost_nothing, tlc_each_chip),
	TLC_CASE(a_real_time_load_does_not_hold_a_lamp_back, chips_that_wait),
	KUNIT_CASE(diagnostics_add_a_sixtieth_to_the_backlight_at_most),
	KUNIT_CASE(a_scan_holds_a_picture_up_by_two_reads_at_most),
	KUNIT_CASE(a_poll_finds_a_fault_within_its_interval_while_frames_stream),
	KUNIT_CASE(err_reports_a_fault_within_two_streamed_frames),
	KUNIT_CASE(err_reports_a_fault_within_three_frames_of_wire),
	TLC_CASE(a_change_overtakes_a_scan_that_waits, chips_that_wait),
	TLC_CASE(a_change_overtakes_a_self_test_that_waits, chips_that_wait),
	{ }
};

static struct kunit_suite tlc_cost_suite = {
	.name = "tlc-cost",
	.test_cases = tlc_cost_cases,
};

kunit_test_suite(tlc_cost_suite);
