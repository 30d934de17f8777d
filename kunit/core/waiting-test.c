// SPDX-License-Identifier: GPL-2.0-only
/* What a picture, a verdict, a writer and an event may have to wait for, and what they may not. */

#include <linux/completion.h>
#include <linux/kthread.h>
#include <linux/sched/signal.h>
#include <linux/sched/task.h>
#include <net/sock.h>

#include "harness/scale.h"

/* Long enough for any work that is already due to be done. */
#define REST_MS			300
/* For what has to happen, however slow the machine. */
#define PATIENCE		(10 * HZ)

#define GRAY_WORD_BITS		288

TLC_PARAMS(long_gray_chains, TLC_GRAY, TLC_FIRST_READINGS, 1, 12)
TLC_PARAMS(longest_chains, BIT(TLC_5716) | BIT(TLC_5712), TLC_FIRST_READINGS, 64)
TLC_PARAMS(chips_with_tests, BIT(TLC_5724) | BIT(TLC_5712), TLC_FIRST_READINGS, 1)

/* Every output has an LED, at half its brightness. */
static struct tlc_rig *start(struct kunit *test, const struct tlc_param *param, const char *text)
{
	struct tlc_rig *rig = tlc_rig_new(test, param);

	TLC_PROBE(rig, "%s", text);
	tlc_show_frame(rig, tlc_flat_frame(rig, rig->chip->max_brightness / 2));
	msleep(REST_MS);

	return rig;
}

/* A process that writes to a file. The test must not end before finish_writer(). */
struct writer {
	struct tlc_rig *rig;
	int where;
	const char *file;
	const char *text;
	bool real_time;
	struct task_struct *task;
	struct completion started;
	struct completion done;
	int result;
};

static int run_writer(void *data)
{
	struct writer *writer = data;

	allow_signal(SIGKILL);
	if (writer->real_time)
		sched_set_fifo_low(current);

	complete(&writer->started);
	writer->result = tlc_write(writer->rig, writer->where, writer->file, "%s", writer->text);
	complete_all(&writer->done);

	return 0;
}

static void start_writer(struct writer *writer)
{
	init_completion(&writer->started);
	init_completion(&writer->done);
	writer->task = kthread_create(run_writer, writer, "test-writer");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(writer->rig->test, writer->task);

	get_task_struct(writer->task);
	wake_up_process(writer->task);
	wait_for_completion(&writer->started);
}

static int finish_writer(struct writer *writer)
{
	wait_for_completion(&writer->done);
	kthread_stop(writer->task);
	put_task_struct(writer->task);

	return writer->result;
}

/* Tells of the transfer after @countdown others, and holds it up until it is @released. */
struct trap {
	int countdown;
	struct completion reached;
	struct completion released;
};

static void spring_trap(void *data)
{
	struct trap *trap = data;

	if (trap->countdown--)
		return;

	complete(&trap->reached);
	wait_for_completion(&trap->released);
}

static struct trap *set_trap(struct tlc_rig *rig, int countdown)
{
	static struct trap trap;

	trap.countdown = countdown;
	init_completion(&trap.reached);
	init_completion(&trap.released);
	tlc_sim_on_transfer(rig->chain, spring_trap, &trap);

	return &trap;
}

#define POLL_MS			400
#define FLASH_MS		40
/* After a poll, so that at each of the periods below every poll finds the LED dark. */
#define FLASH_DELAY_MS		30

static void sleep_until(ktime_t start, unsigned int ms)
{
	s64 us = ktime_us_delta(ktime_add_ms(start, ms), ktime_get());

	if (us > 0)
		usleep_range(us, us + 1);
}

/* The LED opens just before its flash number @first, counted from 0. */
static void blink_until_found(struct tlc_rig *rig, unsigned int period_ms, unsigned int first)
{
	unsigned int flashes = max(3U, 2 * POLL_MS / period_ms);
	ktime_t start;

	tlc_break(rig, 0, TLCM_LED_OK);
	tlc_set(rig, 0, 2000);
	tlc_scan(rig);
	TLC_EXPECT_FILE(rig, 0, "health", "ok");
	tlc_set(rig, 0, 0);
	tlc_drop_events(rig);

	TLC_WRITE(rig, TLC_CHAIN, "poll_interval_ms", "%u", POLL_MS);
	start = ktime_add_ms(ktime_get(), FLASH_DELAY_MS);
	for (unsigned int flash = 0; flash < first + flashes; flash++) {
		sleep_until(start, flash * period_ms);
		if (flash == first)
			tlc_break(rig, 0, TLCM_LED_OPEN);
		TLC_WRITE(rig, 0, "brightness", "2000");
		sleep_until(start, flash * period_ms + FLASH_MS);
		TLC_WRITE(rig, 0, "brightness", "0");
	}

	KUNIT_EXPECT_TRUE_MSG(rig->test, tlc_take_event(rig, 0, "fault", "open", FLASH_DELAY_MS),
			      "every %u ms, open from flash %u", period_ms, first);
	TLC_EXPECT_FILE(rig, 0, "health", "open");
	TLC_EXPECT_NO_EVENT(rig);
}

static void an_open_led_that_blinks_in_step_with_the_poll_is_found(struct kunit *test)
{
	static const unsigned int periods_ms[] = { POLL_MS / 4, POLL_MS, 2 * POLL_MS };
	struct tlc_rig *rig = start(test, NULL, TLC_NO_POLL);

	for (unsigned int i = 0; i < ARRAY_SIZE(periods_ms); i++) {
		blink_until_found(rig, periods_ms[i], 0);
		blink_until_found(rig, periods_ms[i], POLL_MS / periods_ms[i] + 1);
	}
}

#define RUNNING_LEDS		4

/* With ERR, the first fault would bring faster polls. */
static void each_led_of_a_running_light_is_found_within_three_flashes(struct kunit *test)
{
	struct tlc_rig *rig = start(test, NULL, TLC_ON_DEMAND);
	unsigned int i;
	ktime_t start;

	for (i = 0; i < RUNNING_LEDS; i++) {
		tlc_set(rig, tlc_address(rig, 0, i), 0);
		tlc_break(rig, tlc_address(rig, 0, i), TLCM_LED_OPEN);
	}

	TLC_WRITE(rig, TLC_CHAIN, "poll_interval_ms", "%u", POLL_MS);
	start = ktime_add_ms(ktime_get(), FLASH_DELAY_MS);
	for (i = 0; i < 3 * RUNNING_LEDS; i++) {
		unsigned int led = tlc_address(rig, 0, i % RUNNING_LEDS);

		sleep_until(start, i * POLL_MS / RUNNING_LEDS);
		TLC_WRITE(rig, led, "brightness", "2000");
		sleep_until(start, i * POLL_MS / RUNNING_LEDS + FLASH_MS);
		TLC_WRITE(rig, led, "brightness", "0");
	}

	for (i = 0; i < RUNNING_LEDS; i++)
		TLC_EXPECT_EVENT(rig, tlc_address(rig, 0, i), "fault", "open", 0);
}

static void a_backlight_level_is_two_frames_and_a_fifth_at_most(struct kunit *test)
{
	static const unsigned int levels[] = { 3000, 2990, 400, 410, 3500, 4095, 100 };
	struct tlc_rig *rig;

	tlc_need_scale(test);
	rig = start(test, NULL, TLC_NO_POLL TLC_BACKLIGHT);
	TLC_WRITE(rig, TLC_SYS, tlc_backlight_file(rig, "brightness"), "4095");

	for (unsigned int i = 0; i < ARRAY_SIZE(levels); i++) {
		u64 before = tlc_mean_picoamps(rig, 0);

		/* A scan leaves other things in the shift registers than a level does. */
		if (i % 2)
			tlc_scan(rig);

		tlc_mark(rig);
		TLC_WRITE(rig, TLC_SYS, tlc_backlight_file(rig, "brightness"), "%u", levels[i]);
		msleep(REST_MS);
		KUNIT_EXPECT_NE(test, tlc_mean_picoamps(rig, 0), before);
		KUNIT_EXPECT_LE_MSG(test, tlc_counters(rig).clocks,
				    rig->chips * GRAY_WORD_BITS * 22 / 10, "level %u", levels[i]);
	}
}

/* A PWM cycle of a tenth of a second. */
#define SLOW_GCLK		"pwms = <&pwm 0 25000 0>;"

static void a_picture_overtakes_a_rise_of_the_backlight(struct kunit *test)
{
	struct writer rise = { .where = TLC_SYS, .text = "4095" };
	unsigned int other;
	struct tlc_rig *rig;
	struct trap *trap;
	u32 before;

	tlc_need_scale(test);
	rig = start(test, NULL, TLC_NO_POLL TLC_BACKLIGHT SLOW_GCLK);
	other = tlc_address(rig, 1, 0);
	rise.rig = rig;
	rise.file = tlc_backlight_file(rig, "brightness");
	TLC_WRITE(rig, TLC_SYS, rise.file, "1500");
	msleep(REST_MS);
	before = tlc_light(rig, 0).microamp;

	trap = set_trap(rig, 0);
	complete(&trap->released);
	start_writer(&rise);
	KUNIT_EXPECT_GT(test, wait_for_completion_timeout(&trap->reached, PATIENCE), 0);

	KUNIT_EXPECT_EQ(test, tlc_write(rig, other, "brightness", "0"), 0);
	KUNIT_EXPECT_EQ(test, tlc_write(rig, TLC_CHAIN, "sync", "1"), 0);
	TLC_EXPECT_DARK(rig, other);
	KUNIT_EXPECT_EQ(test, tlc_light(rig, 0).microamp, before);

	KUNIT_EXPECT_EQ(test, finish_writer(&rise), 0);
	KUNIT_EXPECT_GT(test, tlc_light(rig, 0).microamp, before);
	TLC_EXPECT_DARK(rig, other);
}

/* 2 ms at 3 MHz. */
#define MAX_LAMP_CLOCKS		6000

static void next_level(void *data)
{
	struct led_classdev *led = data;

	led_set_brightness(led, 128 + (led->brightness + 1) % 128);
}

/* With a new level at each transfer, there is always one that waits. */
static void scan_beside_lamp(struct tlc_rig *rig)
{
	struct led_classdev *led = tlc_led(rig, 0);

	KUNIT_ASSERT_NOT_NULL(rig->test, led);
	tlc_mark(rig);
	next_level(led);
	tlc_sync(rig);

	tlc_sim_on_transfer(rig->chain, next_level, led);
	KUNIT_EXPECT_EQ(rig->test, tlc_write(rig, TLC_CHAIN, "fault_scan", "1"), 0);
	tlc_sim_on_transfer(rig->chain, NULL, NULL);
	tlc_sync(rig);

	KUNIT_EXPECT_GT(rig->test, tlc_counters(rig).clocks, 2 * MAX_LAMP_CLOCKS);
	KUNIT_EXPECT_GT(rig->test, tlc_counters(rig).changes, 1);
	KUNIT_EXPECT_LE(rig->test, tlc_counters(rig).longest_hold, MAX_LAMP_CLOCKS);
}

static void check_lamp_behind_scans(struct kunit *test, const char *text)
{
	struct tlc_rig *rig = start(test, TLC_PARAM(TLC_5712, 16), text);
	unsigned int other = TLC_ADDRESS(9, 4);

	scan_beside_lamp(rig);
	TLC_EXPECT_FILE(rig, other, "health", "ok");

	/* A fault adds masks to write and flags to clear, as it comes and as it goes. */
	tlc_break(rig, other, TLCM_LED_OPEN);
	scan_beside_lamp(rig);
	TLC_EXPECT_FILE(rig, other, "health", "open");

	tlc_break(rig, other, TLCM_LED_OK);
	scan_beside_lamp(rig);
	TLC_EXPECT_FILE(rig, other, "health", "ok");
}

static void a_5712_lamp_waits_6000_clocks_at_most_with_a_latch_gpio(struct kunit *test)
{
	check_lamp_behind_scans(test, TLC_ON_DEMAND);
}

static void a_5712_lamp_waits_6000_clocks_at_most_with_chip_select(struct kunit *test)
{
	check_lamp_behind_scans(test, TLC_ON_DEMAND TLC_NO_LATCH);
}

static void kill_writers(struct kunit *test, const char *file)
{
	struct tlc_rig *rig = start(test, NULL, TLC_ON_DEMAND);
	struct writer writers[] = {
		{ rig, TLC_CHAIN, file, "1" },
		{ rig, TLC_CHAIN, "fault_scan", "1" },
		{ rig, TLC_CHAIN, "self_test", "1" },
	};
	struct trap *trap;
	unsigned int i;

	tlc_break(rig, 0, TLCM_LED_OPEN);
	trap = set_trap(rig, 0);
	start_writer(&writers[0]);
	KUNIT_EXPECT_GT(test, wait_for_completion_timeout(&trap->reached, PATIENCE), 0);
	for (i = 1; i < ARRAY_SIZE(writers); i++)
		start_writer(&writers[i]);
	msleep(REST_MS);

	for (i = 0; i < ARRAY_SIZE(writers); i++) {
		KUNIT_EXPECT_FALSE(test, completion_done(&writers[i].done));
		send_sig(SIGKILL, writers[i].task, 1);
	}
	for (i = 1; i < ARRAY_SIZE(writers); i++)
		KUNIT_EXPECT_GT(test, wait_for_completion_timeout(&writers[i].done, PATIENCE), 0);

	complete(&trap->released);
	KUNIT_EXPECT_EQ(test, finish_writer(&writers[0]), 0);
	for (i = 1; i < ARRAY_SIZE(writers); i++)
		KUNIT_EXPECT_EQ(test, finish_writer(&writers[i]), -ERESTARTSYS);

	TLC_EXPECT_FILE(rig, 0, "health", "open");
	TLC_EXPECT_FILE(rig, tlc_address(rig, 0, 1), "health", "ok");
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), tlc_count_leds(rig) - 1);
}

static void a_signal_ends_the_writers_that_queue_behind_a_scan(struct kunit *test)
{
	kill_writers(test, "fault_scan");
}

static void a_signal_ends_the_writers_that_queue_behind_a_self_test(struct kunit *test)
{
	kill_writers(test, "self_test");
}

struct senders {
	atomic_t ordinary;
	atomic_t real_time;
};

/* A socket is woken by the thread that sends to it. */
static void count_sender(struct sock *sk)
{
	struct senders *senders = sk->sk_user_data;

	atomic_inc(current->policy == SCHED_NORMAL ? &senders->ordinary : &senders->real_time);
}

/* The thread that sends the pictures is real-time, and so here is the one that scans. */
static void the_events_of_many_faults_are_sent_at_ordinary_priority(struct kunit *test)
{
	struct tlc_rig *rig = start(test, NULL, TLC_ON_DEMAND);
	struct writer scan = { rig, TLC_CHAIN, "fault_scan", "1", .real_time = true };
	unsigned int events = 0, leds = tlc_count_leds(rig);
	struct led_classdev *led = tlc_led(rig, 0);
	struct sock *sk = rig->uevents->sk;
	void (*usual)(struct sock *sk) = sk->sk_data_ready;
	static struct senders senders;
	int address;

	KUNIT_ASSERT_NOT_NULL(test, led);
	tlc_scan(rig);
	tlc_drop_events(rig);

	senders = (struct senders) { };
	sk->sk_user_data = &senders;
	sk->sk_data_ready = count_sender;

	tlc_for_each_output(rig, address)
		tlc_break(rig, address, TLCM_LED_OPEN);
	start_writer(&scan);
	while (!completion_done(&scan.done)) {
		next_level(led);
		usleep_range(5000, 5001);
	}
	KUNIT_EXPECT_EQ(test, finish_writer(&scan), 0);

	while (tlc_take_event(rig, TLC_ANYWHERE, "fault", "open", REST_MS))
		events++;
	sk->sk_data_ready = usual;

	KUNIT_EXPECT_EQ(test, events, leds);
	KUNIT_EXPECT_GE(test, atomic_read(&senders.ordinary), leds);
	KUNIT_EXPECT_EQ(test, atomic_read(&senders.real_time), 0);
}

/* Suspend once a self-test has made @transfers. Returns what its writer is told. */
static int suspend_in_self_test(struct tlc_rig *rig, int transfers)
{
	struct writer writer = { rig, TLC_CHAIN, "self_test", "1" };
	struct trap *trap = set_trap(rig, transfers);

	complete(&trap->released);
	start_writer(&writer);
	while (!wait_for_completion_timeout(&trap->reached, 1) && !completion_done(&writer.done))
		;
	KUNIT_EXPECT_EQ(rig->test, tlc_rig_suspend(rig), 0);
	tlc_sim_on_transfer(rig->chain, NULL, NULL);

	return finish_writer(&writer);
}

static void a_self_test_that_suspend_cuts_short_does_not_spoil_the_next(struct kunit *test)
{
	struct tlc_rig *rig = start(test, NULL, TLC_NO_POLL);
	enum tlcm_chip_fault fault = tlc_is(rig, TLC_GRAY) ? TLCM_BROKEN_DETECTOR : TLCM_BROKEN_ERR;
	unsigned int cut = 0;
	int ret;

	if (!IS_ENABLED(CONFIG_PM_SLEEP))
		kunit_skip(test, "the kernel cannot suspend");

	do {
		tlc_break_chip(rig, 0, fault, true);
		ret = suspend_in_self_test(rig, 3 * cut);
		cut += ret == -ECANCELED;
		TLC_EXPECT_FILE(rig, TLC_CHAIN, "self_test", ret ? "pass" : "fail");

		tlc_break_chip(rig, 0, fault, false);
		KUNIT_ASSERT_EQ(test, tlc_rig_resume(rig), 0);
		KUNIT_ASSERT_STREQ_MSG(test, tlc_self_test_result(rig), "pass", "cut %u", cut);
	} while (ret == -ECANCELED);

	KUNIT_EXPECT_EQ(test, ret, 0);
	KUNIT_EXPECT_GT(test, cut, 1);
}

static struct kunit_case tlc_waiting_cases[] = {
	TLC_CASE(an_open_led_that_blinks_in_step_with_the_poll_is_found, tlc_each_gray),
	TLC_CASE(each_led_of_a_running_light_is_found_within_three_flashes, tlc_each_gray),
	TLC_CASE(a_backlight_level_is_two_frames_and_a_fifth_at_most, long_gray_chains),
	TLC_CASE(a_picture_overtakes_a_rise_of_the_backlight, tlc_each_gray),
	KUNIT_CASE(a_5712_lamp_waits_6000_clocks_at_most_with_a_latch_gpio),
	KUNIT_CASE(a_5712_lamp_waits_6000_clocks_at_most_with_chip_select),
	TLC_CASE(a_signal_ends_the_writers_that_queue_behind_a_scan, chips_with_tests),
	TLC_CASE(a_signal_ends_the_writers_that_queue_behind_a_self_test, chips_with_tests),
	TLC_CASE(the_events_of_many_faults_are_sent_at_ordinary_priority, longest_chains),
	TLC_CASE(a_self_test_that_suspend_cuts_short_does_not_spoil_the_next, chips_with_tests),
	{ }
};

static struct kunit_suite tlc_waiting_suite = {
	.name = "tlc-waiting",
	.test_cases = tlc_waiting_cases,
};

kunit_test_suite(tlc_waiting_suite);
