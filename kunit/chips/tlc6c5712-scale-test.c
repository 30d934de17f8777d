// SPDX-License-Identifier: GPL-2.0-only
/* TLC6C5712: the part of a chain's scale that its PWMs leave to the currents. */

#include "harness/inspect.h"
#include "harness/scale.h"

/* The first is behind PWM0, and the second on an input that is tied low. */
#define PULSED		0x100
#define TIED		0x101
#define LED_NODES	"led@100 { reg = <0x100>; };" \
			"led@101 { reg = <0x101>; ti,pwm-input = <3>; };"

TLC_PARAMS(two_chips, BIT(TLC_5712), TLC_FIRST_READINGS, 2)
TLC_PARAMS(both_extremes, BIT(TLC_5712), TLC_EXTREME_READINGS, 2)

static struct tlc_rig *start(struct kunit *test, const char *properties)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_need_scale(test);
	tlc_rig_describe(rig, TLC_BACKLIGHT "default-brightness = <4095>; %s" LED_NODES,
			 properties);
	KUNIT_ASSERT_EQ(test, tlc_sim_set_wire(rig->chain, TLCM_PWM3, TLC_SIM_WIRE_LOW), 0);
	tlc_must_bind(rig);
	tlc_scan(rig);
	return rig;
}

static void set_level(struct tlc_rig *rig, unsigned int level)
{
	TLC_WRITE(rig, TLC_SYS, tlc_backlight_file(rig, "brightness"), "%u", level);
}

/* Within 3%, or half of the least step: 20 mA / 256, for as long as the LED is on. */
static void expect_share(struct tlc_rig *rig, unsigned int led, u64 full, unsigned int level)
{
	s64 step = div_u64(20000ULL * tlc_light(rig, led).duty_ppm, 256);
	s64 want = max_t(s64, mul_u64_u64_div_u64(full, tlc_cie_ppb(level), 1000000000), step);

	TLC_EXPECT_LIT(rig, led);
	TLC_EXPECT_NEAR(rig->test, tlc_mean_picoamps(rig, led), want,
			max(div_s64(want * 3, 100), div_s64(step * 51, 100)));
}

static void the_currents_take_what_the_pulses_cannot(struct kunit *test)
{
	static const unsigned int dimmers[] = { 10000, 100, 1 };
	static const unsigned int levels[] = { 3000, 1000, 200, 40, 10, 1 };
	struct tlc_rig *rig = start(test, TLC_NO_POLL);

	TLC_WRITE(rig, TIED, "dot_correction", "200");
	for (unsigned int i = 0; i < ARRAY_SIZE(dimmers); i++) {
		u64 pulsed, tied;

		set_level(rig, 4095);
		TLC_WRITE(rig, TLC_CHAIN, "dimmer_pwm0", "%u", dimmers[i]);
		pulsed = tlc_mean_picoamps(rig, PULSED);
		tied = tlc_mean_picoamps(rig, TIED);

		for (unsigned int j = 0; j < ARRAY_SIZE(levels); j++) {
			set_level(rig, levels[j]);
			expect_share(rig, PULSED, pulsed, levels[j]);
			expect_share(rig, TIED, tied, levels[j]);

			/* What is left for the currents changes with the dimmer. */
			TLC_WRITE(rig, TLC_CHAIN, "dimmer_pwm0", "5000");
			TLC_WRITE(rig, TLC_CHAIN, "dimmer_pwm0", "%u", dimmers[i]);
			expect_share(rig, PULSED, pulsed, levels[j]);
		}
	}
}

struct meter {
	struct tlc_rig *rig;
	u64 peak;
};

static void note_peak(void *data)
{
	struct meter *meter = data;

	meter->peak = max(meter->peak, tlc_mean_picoamps(meter->rig, PULSED));
}

/* Write a file, with the @nth transfer failing unless that is 0, and look between the frames. */
static void expect_no_flash(struct tlc_rig *rig, int where, const char *file, unsigned int value,
			    unsigned int nth)
{
	u64 before = tlc_mean_picoamps(rig, PULSED), brighter;
	struct meter meter = { rig };
	int ret;

	tlc_sim_fail_transfer(rig->chain, nth, !!nth, TLC_SIM_AFTER);
	tlc_sim_on_transfer(rig->chain, note_peak, &meter);
	ret = tlc_write(rig, where, file, "%u", value);
	tlc_fail_transfers(rig, 0);
	if (ret && nth) {
		msleep(50);
		ret = tlc_write(rig, where, file, "%u", value);
	}
	msleep(200);
	tlc_sim_on_transfer(rig->chain, NULL, NULL);

	KUNIT_EXPECT_EQ(rig->test, ret, 0);
	brighter = max(before, tlc_mean_picoamps(rig, PULSED));
	KUNIT_EXPECT_LE_MSG(rig->test, meter.peak, brighter, "%s = %u", file, value);
}

static void no_change_is_brighter_than_both_its_ends(struct kunit *test)
{
	static const unsigned int levels[] = { 1000, 5, 2000, 30, 4095, 1, 300 };
	static const unsigned int dimmers[] = { 20, 0, 3000, 1, 10000 };
	struct tlc_rig *rig = start(test, TLC_NO_POLL);

	for (unsigned int i = 0; i < ARRAY_SIZE(levels); i++) {
		expect_no_flash(rig, TLC_SYS, tlc_backlight_file(rig, "brightness"), levels[i], 0);
		for (unsigned int j = 0; j < ARRAY_SIZE(dimmers); j++)
			expect_no_flash(rig, TLC_CHAIN, "dimmer_pwm0", dimmers[j], 0);
	}
}

static void nor_is_a_move_to_another_input_even_if_it_fails(struct kunit *test)
{
	struct tlc_rig *rig = start(test, TLC_NO_POLL);
	u64 full = tlc_mean_picoamps(rig, TIED);

	set_level(rig, 2048);
	for (unsigned int nth = 0; nth <= 5; nth++) {
		expect_no_flash(rig, PULSED, "pwm_input", 3, nth);
		expect_share(rig, PULSED, full, 2048);
		expect_no_flash(rig, PULSED, "pwm_input", 0, nth);
		expect_share(rig, PULSED, full, 2048);
	}
}

static void dimming_neither_makes_nor_ends_a_fault(struct kunit *test)
{
	static const unsigned int levels[] = { 1, 2000, 0, 30, 4095, 2 };
	struct tlc_rig *rig = start(test, "poll-interval = <10>; ti,no-off-state-diagnostics;");

	tlc_break(rig, PULSED, TLCM_LED_OPEN);
	TLC_EXPECT_EVENT(rig, PULSED, "fault", "open", 100);
	for (unsigned int i = 0; i < 10 * ARRAY_SIZE(levels); i++) {
		set_level(rig, levels[i % ARRAY_SIZE(levels)]);
		fsleep(1000 + 1700 * (i % 23));
	}
	TLC_EXPECT_NO_EVENT(rig);

	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");
	tlc_break(rig, PULSED, TLCM_LED_OK);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "pass");

	/* At the least current, a sound LED on a long wire would read the same. */
	set_level(rig, 30);
	tlc_break(rig, PULSED, TLCM_LED_SHORT);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, PULSED), "short");
}

static void a_level_is_still_one_frame(struct kunit *test)
{
	struct tlc_rig *rig = start(test, TLC_NO_POLL);

	set_level(rig, 2048);
	msleep(300);
	tlc_mark(rig);
	tlc_set(rig, TIED, 100);
	msleep(300);
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).latches, 1);
}

/* A boot loader lights an LED with half of full scale, at a duty of 10%. */
static void take_over(struct tlc_rig *rig, bool readable, struct meter *meter)
{
	tlc_need_scale(rig->test);
	tlc_sim_set_pwm(rig->sim, &(struct tlc_sim_pwm){ .no_readback = !readable });
	tlc_rig_describe(rig, TLC_COOLING "led@100 { reg = <0x100>; default-state = \"keep\"; };");
	tlc_latch_noise(rig, (const u8[]){ 0x46, 0x7f, 0x46, 0x7f }, 4);
	tlc_latch_noise(rig, (const u8[]){ 0x52, 0x3e, 0x52, 0x3f }, 4);
	tlc_sim_drive_pwm(rig->chain, TLCM_PWM0, 5000000, 500000, true);
	msleep(30);
	KUNIT_ASSERT_EQ(rig->test, tlc_mean_microamp(rig, PULSED), 1000);

	tlc_sim_on_transfer(rig->chain, note_peak, meter);
	tlc_must_bind(rig);
	msleep(100);
	tlc_sim_on_transfer(rig->chain, NULL, NULL);
	TLC_EXPECT_NEAR(rig->test, tlc_mean_microamp(rig, PULSED), 1000, 40);
}

static void a_kept_led_does_not_flash_as_its_duty_becomes_a_current(struct kunit *test)
{
	struct meter meter = { tlc_rig_new(test, NULL) };

	take_over(meter.rig, true, &meter);
	KUNIT_EXPECT_LE(test, meter.peak, 1040000000ULL);
}

static void cooling_dims_an_led_on_a_pwm_that_cannot_be_read(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	struct meter meter = { rig };

	take_over(rig, false, &meter);
	TLC_WRITE(rig, TLC_SYS, tlc_cooling_file(rig, "cur_state"), "2");
	msleep(100);
	TLC_EXPECT_NEAR(test, tlc_mean_microamp(rig, PULSED), 500, 15);
}

static struct kunit_case tlc6c5712_scale_cases[] = {
	TLC_CASE(the_currents_take_what_the_pulses_cannot, two_chips),
	TLC_CASE(no_change_is_brighter_than_both_its_ends, two_chips),
	TLC_CASE(nor_is_a_move_to_another_input_even_if_it_fails, two_chips),
	TLC_CASE(dimming_neither_makes_nor_ends_a_fault, both_extremes),
	TLC_CASE(a_level_is_still_one_frame, two_chips),
	TLC_CASE(a_kept_led_does_not_flash_as_its_duty_becomes_a_current, two_chips),
	TLC_CASE(cooling_dims_an_led_on_a_pwm_that_cannot_be_read, two_chips),
	{ }
};

static struct kunit_suite tlc6c5712_scale_suite = {
	.name = "tlc6c5712-scale",
	.test_cases = tlc6c5712_scale_cases,
};

kunit_test_suite(tlc6c5712_scale_suite);
