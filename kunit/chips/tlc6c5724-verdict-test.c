// SPDX-License-Identifier: GPL-2.0-only
/* TLC6C5724 and TLC6C5716: the verdict on an LED, from two samples in each PWM cycle. */

#include "harness/inspect.h"

/* The first sample is at the 9th count, and an output needs five more to be surely on. */
#define FIRST_SAMPLE	9
#define LEAST_JUDGED	14

#define LED_NODES	"led@0 { reg = <0>; }; led@2 { reg = <2>; }; led@103 { reg = <0x103>; };"
#define LED		0x103

TLC_PARAMS(four_chips, TLC_GRAY, TLC_EXTREME_READINGS, 4)
TLC_PARAMS(both_extremes, TLC_GRAY, TLC_EXTREME_READINGS, 2)
TLC_PARAMS(each_reading, TLC_GRAY, TLC_EACH_READING, 2)

static const struct {
	enum tlcm_led_fault load;
	const char *health;
} loads[] = {
	{ TLCM_LED_OK, "ok" },
	{ TLCM_LED_OPEN, "open" },
	{ TLCM_LED_SHORT, "short" },
	{ TLCM_LED_GROUND, "ground" },
};

/* The edges matter most where a count is shortest, which is at 8 MHz. */
static const struct counter {
	unsigned int bits;
	unsigned int gclk_ns;
} counters[] = { { 12, 125 }, { 10, 250 }, { 8, 125 } };

static void probe_with_counter(struct tlc_rig *rig, const struct counter *counter)
{
	TLC_PROBE(rig, TLC_NO_POLL "ti,grayscale-bits = <%u>; pwms = <&pwm 0 %u 0>;",
		  counter->bits, counter->gclk_ns);
}

static void expect_lookup(struct tlc_rig *rig, unsigned int address, unsigned int gs,
			  const char *truth)
{
	const char *health = tlc_read(rig, address, "health");
	bool seen = gs >= LEAST_JUDGED || !strcmp(truth, "ground");

	/* Near the first sample the chip may or may not know. */
	if (!seen && gs >= FIRST_SAMPLE && !strcmp(health, truth))
		return;

	KUNIT_EXPECT_STREQ_MSG(rig->test, health, seen ? truth : "unknown", "%s at GS %u of %s",
			       truth, gs, tlc_read(rig, address, "max_brightness"));
}

/* Tables 5 and 6. Each chip has one kind of load, and each of its outputs another GS. */
static void verdicts_follow_both_lookup_tables(struct kunit *test)
{
	/* Negative numbers count back from the length of the cycle. */
	static const int levels[] = {
		0, 1, 8, 9, 10, 13, 14, 100, -10, -9, -8, -5, -4, -3, -2, -1,
	};
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	u16 *frame = tlc_flat_frame(rig, 0);
	int address;

	for (unsigned int i = 0; i < ARRAY_SIZE(counters); i++) {
		unsigned int n = 0;

		probe_with_counter(rig, &counters[i]);
		tlc_for_each_output(rig, address) {
			frame[tlc_frame_slot(rig, address)] = levels[n++ % ARRAY_SIZE(levels)] &
							      (BIT(counters[i].bits) - 1);
			tlc_break(rig, address, loads[address / 0x100].load);
		}
		tlc_show_frame(rig, frame);
		tlc_scan(rig);

		tlc_for_each_output(rig, address)
			expect_lookup(rig, address, frame[tlc_frame_slot(rig, address)],
				      loads[address / 0x100].health);
		tlc_rig_reset(rig);
	}
}

static void a_healthy_led_raises_no_alarm_at_any_gs(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	u16 *frame = tlc_flat_frame(rig, 0);
	int address;

	for (unsigned int i = 0; i < ARRAY_SIZE(counters); i++) {
		unsigned int steps = BIT(counters[i].bits);

		probe_with_counter(rig, &counters[i]);
		for (unsigned int gs = 0; gs < steps;) {
			tlc_for_each_output(rig, address)
				frame[tlc_frame_slot(rig, address)] = gs++ % steps;
			tlc_show_frame(rig, frame);
			tlc_scan(rig);
		}

		tlc_for_each_output(rig, address)
			TLC_EXPECT_FILE(rig, address, "health", "ok");
		TLC_EXPECT_NO_EVENT(rig);
		KUNIT_EXPECT_EQ(test, tlc_counters(rig).interrupts, 0);
	}
}

static void open_is_told_from_ground_at_full_gs(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL LED_NODES);
	struct tlcm_history healthy;

	tlc_set(rig, 0, 4095);
	tlc_set(rig, 2, 4095);
	tlc_set(rig, LED, 4095);
	tlc_scan(rig);
	tlc_mark(rig);

	tlc_break(rig, 2, TLCM_LED_GROUND);
	tlc_break(rig, LED, TLCM_LED_OPEN);
	tlc_scan(rig);
	tlc_scan(rig);
	TLC_EXPECT_EVENT(rig, 2, "fault", "ground", 0);
	TLC_EXPECT_EVENT(rig, LED, "fault", "open", 0);
	TLC_EXPECT_NO_EVENT(rig);

	/* Only the suspects were dipped, and they are back at full. */
	healthy = tlc_history(rig, 0);
	KUNIT_EXPECT_EQ(test, healthy.min_duty_ppm, healthy.max_duty_ppm);
	tlc_break(rig, LED, TLCM_LED_OK);
	fsleep(2048);
	KUNIT_EXPECT_EQ(test, tlc_light(rig, LED).duty_ppm, healthy.max_duty_ppm);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "ok");
}

static void an_output_with_no_current_is_not_judged(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL LED_NODES);

	TLC_WRITE(rig, TLC_CHIP(0), "brightness_control_blue", "0");
	TLC_WRITE(rig, TLC_CHIP(1), "dc_range_red", "low");
	TLC_WRITE(rig, LED, "dot_correction", "0");
	TLC_WRITE(rig, 0, "dot_correction", "0");
	tlc_set(rig, 0, 2048);
	tlc_set(rig, 2, 2048);
	tlc_set(rig, LED, 2048);

	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, 2), "unknown");
	TLC_EXPECT_FILE(rig, LED, "health", "unknown");
	/* In the high range DC 0 is a third of full scale. */
	TLC_EXPECT_FILE(rig, 0, "health", "ok");

	/* Samples from the time without current must not count afterwards. */
	TLC_WRITE(rig, LED, "dot_correction", "64");
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "ok");
	TLC_EXPECT_NO_EVENT(rig);
}

static void a_scan_straight_after_a_change_sees_the_new_picture(struct kunit *test)
{
	static const u16 levels[] = { 2048, 0, 4095, 5, 14, 4090, 0, 100 };
	/* A cycle of 8 ms is long beside the frames. */
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL "pwms = <&pwm 0 2000 0>;" LED_NODES);

	for (unsigned int i = 0; i < ARRAY_SIZE(levels); i++) {
		fsleep(1100 * i);
		tlc_set(rig, LED, levels[i]);
		KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "ok");
	}
	TLC_EXPECT_NO_EVENT(rig);
}

/*
 * Send frames until @LED has @health, or for a while. @LED is always bright
 * enough to be judged; the others jump between all the ways that a pin can read.
 */
static void stream(struct tlc_rig *rig, unsigned int frames, const char *health)
{
	static const u16 jumps[] = { 0, 4095, 3, 2000, 4094, 9, 0 };
	u16 *frame = tlc_flat_frame(rig, 0);

	for (unsigned int i = 0; i < frames; i++) {
		frame[0] = jumps[i % ARRAY_SIZE(jumps)];
		frame[2] = jumps[i / 5 % ARRAY_SIZE(jumps)];
		frame[tlc_frame_slot(rig, LED)] = 100 + i % 30 * 100;
		tlc_show_frame(rig, frame);
		if (health && !strcmp(tlc_read(rig, LED, "health"), health))
			return;
		fsleep(300);
	}
}

static void verdicts_are_made_while_frames_stream(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "poll-interval = <10>;" LED_NODES);

	stream(rig, 100, NULL);
	TLC_EXPECT_FILE(rig, LED, "health", "ok");

	for (unsigned int i = 1; i < ARRAY_SIZE(loads); i++) {
		tlc_break(rig, LED, loads[i].load);
		stream(rig, 500, loads[i].health);
		TLC_EXPECT_FILE(rig, LED, "health", loads[i].health);

		tlc_break(rig, LED, TLCM_LED_OK);
		stream(rig, 500, "ok");
		TLC_EXPECT_FILE(rig, LED, "health", "ok");

		TLC_EXPECT_EVENT(rig, LED, "fault", loads[i].health, 100);
		TLC_EXPECT_EVENT(rig, LED, "recovered", loads[i].health, 100);
	}
	TLC_EXPECT_NO_EVENT(rig);
}

/* The counter then never gets to the second sample, which tells open from ground. */
static void frames_that_keep_restarting_the_cycle_still_reveal_a_fault(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "poll-interval = <10>; ti,timing-reset;"
					    "pwms = <&pwm 0 2000 0>;" LED_NODES);

	stream(rig, 500, "ok");
	TLC_EXPECT_FILE(rig, LED, "health", "ok");
	TLC_EXPECT_NO_EVENT(rig);

	tlc_break(rig, LED, TLCM_LED_OPEN);
	stream(rig, 200, NULL);
	TLC_EXPECT_EVENT(rig, LED, "fault", "failed", 0);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "open");
	TLC_EXPECT_INT(rig, LED, "fault_ground", 0);
	TLC_EXPECT_INT(rig, 0, "fault_any", 0);
	TLC_EXPECT_INT(rig, TLC_CHIP(1), "fault_clock", 0);
}

static void a_dark_led_that_is_no_longer_grounded_is_not_called_healthy(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL LED_NODES);

	tlc_break(rig, LED, TLCM_LED_GROUND);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "ground");
	tlc_break(rig, LED, TLCM_LED_OPEN);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "unknown");
}

static void without_their_supply_leds_are_neither_blamed_nor_passed(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL "vled-supply = <&vled>;" LED_NODES);

	tlc_set(rig, LED, 2048);
	tlc_set(rig, 2, 4095);
	tlc_scan(rig);
	KUNIT_ASSERT_EQ(test, tlc_sim_set_wire(rig->chain, TLCM_VLED, TLC_SIM_WIRE_LOW), 0);
	tlc_scan(rig);

	TLC_EXPECT_DARK(rig, LED);
	TLC_EXPECT_INT(rig, LED, "fault_any", 0);
	TLC_EXPECT_INT(rig, 2, "fault_any", 0);
	TLC_EXPECT_INT(rig, 0, "fault_any", 0);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");
}

static void gs_that_never_reads_back_leaves_no_old_verdict_standing(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	TLC_PROBE(rig, TLC_NO_POLL LED_NODES);
	tlc_set(rig, LED, 2000);
	tlc_scan(rig);
	TLC_EXPECT_FILE(rig, LED, "health", "ok");

	tlc_sim_set_contraries(rig->chain, BIT(TLCM_GRAY_GS_READS_ZERO));
	tlc_scan(rig);
	TLC_EXPECT_FILE(rig, LED, "health", "unknown");
	TLC_EXPECT_INT(rig, TLC_CHIP(0), "fault_link", 1);
	TLC_EXPECT_LIT(rig, LED);
}

static void warm_for_a_moment(struct tlc_rig *rig, bool on)
{
	tlc_break_chip(rig, 1, TLCM_THERMAL_WARNING, on);
	tlc_break_chip(rig, 1, TLCM_THERMAL_WARNING, false);
}

static void heat_that_passes_during_a_scan_leaves_no_alarm(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	int nth = 0;

	TLC_PROBE(rig, TLC_NO_POLL TLC_NO_ERR LED_NODES);
	while (tlc_scan_during(rig, warm_for_a_moment, ++nth)) {
		TLC_EXPECT_FILE(rig, TLC_HWMON, "temp2_max_alarm", "0");
		tlc_scan(rig);
	}
	KUNIT_EXPECT_GT(test, nth, 6);
	TLC_EXPECT_INT(rig, TLC_CHIP(1), "fault_overheat_warning", 1);
}

static void open_the_led(struct tlc_rig *rig, bool on)
{
	if (on)
		tlc_break(rig, LED, TLCM_LED_OPEN);
}

/* 0.16 mA cannot empty 470 pF by the first sample, so only the second shows the fault. */
static void a_faint_led_that_opens_between_two_samples_is_found(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	TLC_PROBE(rig, TLC_NO_POLL LED_NODES);
	tlc_sim_set_capacitance(rig->chain, 470);
	TLC_WRITE(rig, TLC_CHIP(1), "brightness_control_red", "2");
	tlc_set(rig, LED, 4095);
	tlc_scan(rig);
	TLC_EXPECT_FILE(rig, LED, "health", "ok");

	/* The first samples come out with the third frame. */
	tlc_scan_during(rig, open_the_led, 4);
	TLC_EXPECT_FILE(rig, LED, "health", "open");
}

/* As it rises again, the chips take a command's zeros for their GS. */
static void set_latch_low(struct tlc_rig *rig, bool on)
{
	tlc_sim_set_wire(rig->chain, TLCM_LATCH, on ? TLC_SIM_WIRE_LOW : TLC_SIM_WIRE_OK);
}

static void a_glitch_on_latch_during_a_scan_blames_no_led(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	int nth = 0;

	TLC_PROBE(rig, TLC_NO_POLL "ti,grayscale-bits = <8>;" LED_NODES);
	rig->allow_violations = true;
	tlc_set(rig, LED, 100);
	do {
		tlc_scan(rig);
		tlc_scan(rig);
		TLC_EXPECT_FILE(rig, LED, "health", "ok");
	} while (tlc_scan_during(rig, set_latch_low, ++nth));

	KUNIT_EXPECT_GT(test, nth, 6);
	TLC_EXPECT_INT(rig, LED, "fault_any", 0);
}

static void stream_and_count_down(void *data)
{
	struct tlc_mishap *mishap = data;
	struct led_classdev *led = tlc_led(mishap->rig, LED);

	led_set_brightness(led, 100 + (led->brightness + 1) % 50);
	tlc_count_down(mishap);
}

/* Such a scan does not read the GS back. */
static void a_glitch_on_latch_while_pictures_stream_blames_no_led(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	static struct tlc_mishap mishap;
	int nth = 0;

	TLC_PROBE(rig, TLC_NO_POLL "ti,grayscale-bits = <8>;" LED_NODES);
	rig->allow_violations = true;
	tlc_set(rig, LED, 100);
	do {
		mishap = (struct tlc_mishap) { rig, set_latch_low, ++nth };
		tlc_sim_on_transfer(rig->chain, stream_and_count_down, &mishap);
		tlc_write(rig, TLC_CHAIN, "fault_scan", "1");
		tlc_sim_on_transfer(rig->chain, NULL, NULL);
		tlc_sync(rig);
		set_latch_low(rig, false);

		tlc_scan(rig);
		tlc_scan(rig);
		TLC_EXPECT_FILE(rig, LED, "health", "ok");
		KUNIT_ASSERT_EQ_MSG(test, tlc_read_int(rig, LED, "fault_any"), 0, "at %d", nth);
	} while (mishap.countdown < 0);

	KUNIT_EXPECT_GT(test, nth, 6);
}

static void a_reset_is_not_saved_up_by_a_failed_transfer(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	TLC_PROBE(rig, TLC_NO_POLL LED_NODES);
	for (unsigned int nth = 1; nth <= 8; nth++) {
		tlc_sim_brown_out(rig->chain, 1);
		tlc_sim_fail_transfer(rig->chain, nth, 1, TLC_SIM_BEFORE);
		tlc_write(rig, TLC_CHAIN, "fault_scan", "1");
		tlc_scan(rig);

		TLC_WRITE(rig, TLC_CHIP(1), "fault_clear", "1");
		TLC_WRITE(rig, LED, "dot_correction", "%u", nth);
		TLC_EXPECT_INT(rig, TLC_CHIP(1), "fault_reset", 0);
	}
}

static struct kunit_case tlc6c5724_verdict_cases[] = {
	TLC_CASE(verdicts_follow_both_lookup_tables, four_chips),
	TLC_CASE(a_healthy_led_raises_no_alarm_at_any_gs, four_chips),
	TLC_CASE(open_is_told_from_ground_at_full_gs, each_reading),
	TLC_CASE(an_output_with_no_current_is_not_judged, both_extremes),
	TLC_CASE(a_scan_straight_after_a_change_sees_the_new_picture, each_reading),
	TLC_CASE(verdicts_are_made_while_frames_stream, both_extremes),
	TLC_CASE(frames_that_keep_restarting_the_cycle_still_reveal_a_fault, both_extremes),
	TLC_CASE(a_dark_led_that_is_no_longer_grounded_is_not_called_healthy, both_extremes),
	TLC_CASE(without_their_supply_leds_are_neither_blamed_nor_passed, both_extremes),
	TLC_CASE(gs_that_never_reads_back_leaves_no_old_verdict_standing, both_extremes),
	TLC_CASE(heat_that_passes_during_a_scan_leaves_no_alarm, both_extremes),
	TLC_CASE(a_glitch_on_latch_during_a_scan_blames_no_led, both_extremes),
	TLC_CASE(a_glitch_on_latch_while_pictures_stream_blames_no_led, both_extremes),
	TLC_CASE(a_faint_led_that_opens_between_two_samples_is_found, both_extremes),
	TLC_CASE(a_reset_is_not_saved_up_by_a_failed_transfer, both_extremes),
	{ }
};

static struct kunit_suite tlc6c5724_verdict_suite = {
	.name = "tlc6c5724-verdict",
	.test_cases = tlc6c5724_verdict_cases,
};

kunit_test_suite(tlc6c5724_verdict_suite);
