// SPDX-License-Identifier: GPL-2.0-only
/* The habits of real PWMs, as dimmers and as GCLK. */

#include "harness/inspect.h"
#include "harness/scale.h"

#define PERIOD_NS	5000000
#define KEEP		"default-state = \"keep\";"
#define RETAIN		"retain-state-suspended;"
#define TWO_DIMMERS(first, second)						\
	"pwms = <&pwm 0 5000000 PWM_POLARITY_INVERTED>,"			\
	"<&pwm 1 5000000 PWM_POLARITY_INVERTED>; pwm-names = \"" first "\", \"" second "\";"

TLC_PARAMS(dimmable, TLC_WITH_DIMMER, TLC_FIRST_READINGS, 2)
TLC_PARAMS(with_pwms, TLC_WITH_DIMMER | TLC_GRAY, TLC_FIRST_READINGS, 2)
TLC_PARAMS(tlc5712, BIT(TLC_5712), TLC_FIRST_READINGS, 1)
TLC_PARAMS(two_dimmers, BIT(TLC_5712) | BIT(TLC_5816), TLC_FIRST_READINGS, 1)
TLC_PARAMS(gray, TLC_GRAY, TLC_EXTREME_READINGS, 1)

static struct tlc_rig *new_rig(struct kunit *test, struct tlc_sim_pwm pwm)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_sim_set_pwm(rig->sim, &pwm);
	return rig;
}

static const char *dimmers(struct tlc_rig *rig)
{
	if (tlc_is(rig, BIT(TLC_5712)))
		return TWO_DIMMERS("pwm0", "pwm1");
	if (tlc_is(rig, BIT(TLC_5816)))
		return TLC_NO_BLANK TWO_DIMMERS("g1", "g2");
	if (tlc_is(rig, TLC_59X))
		return TLC_NO_BLANK "pwms = <&pwm 0 5000000 1>; pwm-names = \"g\";";
	return TLC_NO_BLANK "pwms = <&pwm 0 5000000 PWM_POLARITY_INVERTED>; pwm-names = \"oe\";";
}

static void dim(struct tlc_rig *rig, unsigned int level)
{
	TLC_WRITE(rig, TLC_CHAIN, tlc_is(rig, BIT(TLC_5712)) ? "dimmer_pwm0" :
		  tlc_is(rig, BIT(TLC_5816)) ? "dimmer_g1" :
		  tlc_is(rig, TLC_59X) ? "dimmer_g" : "dimmer_oe", "%u", level);
}

static void a_dimmer_works_on_a_pwm_that_cannot_invert(struct kunit *test)
{
	struct tlc_sim_pwm pwm = { .no_invert = true, .refuses_suspend = true };
	struct tlc_rig *rig = new_rig(test, pwm);

	tlc_describe_lit(rig, dimmers(rig));
	tlc_must_bind(rig);
	KUNIT_EXPECT_GT(test, tlc_light(rig, 0).duty_ppm, 990000);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 2 * rig->chips);

	dim(rig, 2500);
	KUNIT_EXPECT_EQ(test, tlc_light(rig, 0).duty_ppm, 250000);
	tlc_mark(rig);
	KUNIT_ASSERT_EQ(test, tlc_rig_suspend(rig), 0);
	TLC_EXPECT_DARK(rig, 0);
	KUNIT_ASSERT_EQ(test, tlc_rig_resume(rig), 0);
	KUNIT_EXPECT_EQ(test, tlc_light(rig, 0).duty_ppm, 250000);
	KUNIT_EXPECT_EQ(test, tlc_history(rig, 0).max_duty_ppm, 250000);

	dim(rig, 0);
	TLC_EXPECT_DARK(rig, 0);
}

/* A boot loader lights output 0 at 5%, and never starts pwm1. */
static struct tlc_rig *take_over(struct kunit *test, struct tlc_sim_pwm pwm)
{
	struct tlc_rig *rig = new_rig(test, pwm);

	tlc_rig_describe(rig, "%s led@0 { reg = <0>; " KEEP " };"
			 "led@1 { reg = <1>; ti,pwm-input = <1>; " TLC_ON " };", dimmers(rig));
	tlc_latch_noise(rig, (const u8[]){ 0x46, 0xff }, 2);
	tlc_latch_noise(rig, (const u8[]){ 0x52, 0x3e }, 2);
	tlc_sim_drive_pwm(rig->chain, TLCM_PWM0, PERIOD_NS,
			  pwm.no_invert ? PERIOD_NS / 20 * 19 : PERIOD_NS / 20, !pwm.no_invert);
	msleep(30);
	tlc_mark(rig);
	tlc_must_bind(rig);
	msleep(450);

	KUNIT_EXPECT_EQ(test, tlc_history(rig, 0).min_duty_ppm, 50000);
	KUNIT_EXPECT_EQ(test, tlc_history(rig, 0).max_duty_ppm, 50000);
	KUNIT_EXPECT_GT(test, tlc_light(rig, 1).duty_ppm, 990000);
	TLC_EXPECT_NO_EVENT(rig);
	return rig;
}

static void keep_reads_the_level_of_a_pwm_that_cannot_invert(struct kunit *test)
{
	struct tlc_rig *rig = take_over(test, (struct tlc_sim_pwm){ .no_invert = true });

	TLC_EXPECT_INT(rig, TLC_CHAIN, "dimmer_pwm0", 500);
}

static void keep_leaves_an_unreadable_pwm_alone_until_it_is_written(struct kunit *test)
{
	static const unsigned int levels[] = { 10000, 0, 2500 };
	struct tlc_rig *rig = take_over(test, (struct tlc_sim_pwm){ .no_readback = true });

	TLC_EXPECT_FILE(rig, 0, "health", "unknown");
	for (unsigned int i = 0; i < ARRAY_SIZE(levels); i++) {
		dim(rig, levels[i]);
		TLC_EXPECT_NEAR(test, tlc_light(rig, 0).duty_ppm, 100 * levels[i], 10000);
	}
	TLC_EXPECT_SOON(rig, 0, "health", "ok", 500);
}

static void an_led_on_such_a_pwm_is_lit_after_a_suspend(struct kunit *test)
{
	struct tlc_rig *rig = take_over(test, (struct tlc_sim_pwm){ .no_readback = true });

	KUNIT_ASSERT_EQ(test, tlc_rig_suspend(rig), 0);
	TLC_EXPECT_DARK(rig, 0);
	KUNIT_ASSERT_EQ(test, tlc_rig_resume(rig), 0);
	TLC_EXPECT_INT(rig, TLC_CHAIN, "dimmer_pwm0", 10000);
	KUNIT_EXPECT_GT(test, tlc_light(rig, 0).duty_ppm, 990000);
}

/* Output 8 is behind an input that is tied lit, and output 0 behind a dimmer. */
static void check_retained_beside_a_dimmer(struct kunit *test, struct tlc_sim_pwm pwm)
{
	struct tlc_rig *rig = new_rig(test, pwm);
	bool is_5712 = tlc_is(rig, BIT(TLC_5712));

	TLC_PROBE(rig, "%s led@0 { reg = <0>; " TLC_ON " }; led@8 { reg = <8>; %s };",
		  is_5712 ? "" : TLC_NO_BLANK
		  "pwms = <&pwm 0 5000000 PWM_POLARITY_INVERTED>; pwm-names = \"g1\";",
		  is_5712 ? TLC_ON RETAIN "ti,pwm-input = <1>;" : TLC_ON RETAIN);
	KUNIT_EXPECT_STREQ(test, tlc_log(rig), "");
	dim(rig, 500);
	tlc_mark(rig);

	KUNIT_ASSERT_EQ(test, tlc_rig_suspend(rig), 0);
	msleep(50);
	TLC_EXPECT_DARK(rig, 0);
	KUNIT_ASSERT_EQ(test, tlc_rig_resume(rig), 0);
	msleep(250);

	TLC_EXPECT_STAYED_LIT(rig, 8);
	KUNIT_EXPECT_EQ(test, tlc_light(rig, 0).duty_ppm, 50000);
	KUNIT_EXPECT_EQ(test, tlc_history(rig, 0).max_duty_ppm, 50000);
	TLC_EXPECT_NO_EVENT(rig);
}

static void a_dimmer_that_no_retained_led_needs_does_not_block_suspend(struct kunit *test)
{
	check_retained_beside_a_dimmer(test, (struct tlc_sim_pwm){ .refuses_suspend = true });
}

static void nor_does_it_flash_its_leds_if_it_stops(struct kunit *test)
{
	check_retained_beside_a_dimmer(test, (struct tlc_sim_pwm){ .stops_low = true });
}

static void a_retained_led_that_needs_a_pwm_is_warned_of(struct kunit *test)
{
	struct tlc_rig *rig = new_rig(test, (struct tlc_sim_pwm){ .refuses_suspend = true });

	TLC_PROBE(rig, "%s %s", tlc_is(rig, TLC_GRAY) ? "" : dimmers(rig),
		  tlc_led_nodes(rig, 2, TLC_ON RETAIN));
	TLC_EXPECT_LOGGED(rig, "retain-state-suspended", "PWM");

	tlc_mark(rig);
	KUNIT_EXPECT_EQ(test, tlc_rig_suspend(rig), -EBUSY);
	TLC_EXPECT_STAYED_LIT(rig, 0);

	/* With those LEDs dark, nothing needs it. */
	tlc_show_frame(rig, tlc_flat_frame(rig, 0));
	KUNIT_EXPECT_EQ(test, tlc_rig_suspend(rig), 0);
}

static void a_gclk_that_stops_in_suspend_freezes_no_other_led_lit(struct kunit *test)
{
	struct tlc_rig *rig = new_rig(test, (struct tlc_sim_pwm){ .stops_high = true });

	TLC_PROBE(rig, "led@0 { reg = <0>; " TLC_ON " }; led@2 { reg = <2>; " TLC_ON RETAIN " };");
	KUNIT_ASSERT_EQ(test, tlc_rig_suspend(rig), 0);
	msleep(20);
	TLC_EXPECT_DARK(rig, 0);
	KUNIT_ASSERT_EQ(test, tlc_rig_resume(rig), 0);
	msleep(250);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 2);
	TLC_EXPECT_NO_EVENT(rig);
}

/* The rig's PWM makes @real_ns of the period @asked_ns. */
static void check_rounding(struct tlc_rig *rig, u32 asked_ns, u32 real_ns)
{
	TLC_PROBE(rig, TLC_NO_POLL "pwms = <&pwm 0 %u 0>; %s", asked_ns,
		  tlc_led_nodes(rig, 2, TLC_ON));
	KUNIT_EXPECT_EQ(rig->test, tlc_sim_wave(rig->chain, TLCM_GCLK).period, real_ns);
	tlc_sim_reset_violations(rig->chain);

	for (unsigned int i = 0; i < 12; i++) {
		tlc_set(rig, 0, i % 2 ? 2000 : 0);
		fsleep(real_ns / 3 * i + 1);
		tlc_scan(rig);
		TLC_EXPECT_FILE(rig, 0, "health", "ok");
	}
	TLC_EXPECT_NO_EVENT(rig);

	tlc_break(rig, 0, TLCM_LED_OPEN);
	KUNIT_EXPECT_STREQ(rig->test, tlc_scanned_health(rig, 0), "open");
}

static void a_rounded_gclk_raises_no_fault(struct kunit *test)
{
	check_rounding(new_rig(test, (struct tlc_sim_pwm){ .step_ns = 1000 }), 1500, 2000);
}

static void nor_if_the_pwm_does_not_tell(struct kunit *test)
{
	check_rounding(new_rig(test, (struct tlc_sim_pwm){ .step_ns = 1000, .no_readback = true }),
		       1500, 2000);
}

static void a_gclk_that_is_rounded_past_8_mhz_is_slowed(struct kunit *test)
{
	check_rounding(new_rig(test, (struct tlc_sim_pwm){ .step_ns = 40 }), 125, 160);
}

static void an_led_is_not_judged_before_its_dimmer_has_opened(struct kunit *test)
{
	struct tlc_rig *rig = new_rig(test, (struct tlc_sim_pwm){ .late_duty = true });

	tlc_rig_describe(rig, "%s" TLC_ON_DEMAND "led@0 { reg = <0>; %s" TLC_ON "};",
			 dimmers(rig), rig->chip->led_properties);
	tlc_break(rig, 0, TLCM_LED_OPEN);
	tlc_must_bind(rig);
	KUNIT_EXPECT_STRNEQ(test, tlc_read(rig, 0, "health"), "ok");

	for (unsigned int us = 0; us < PERIOD_NS / NSEC_PER_USEC; us += 700) {
		dim(rig, 0);
		fsleep(10000 + us);
		dim(rig, 10000);
		KUNIT_EXPECT_STRNEQ(test, tlc_scanned_health(rig, 0), "ok");
	}
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, 0), "open");
}

static void a_backlight_is_unblanked_only_once_its_pulses_are_short(struct kunit *test)
{
	struct tlc_rig *rig = new_rig(test, (struct tlc_sim_pwm){ .late_duty = true });

	tlc_need_scale(test);
	TLC_PROBE(rig, TLC_BACKLIGHT "default-brightness = <4095>; %s", dimmers(rig));
	msleep(20);
	TLC_WRITE(rig, TLC_SYS, tlc_backlight_file(rig, "brightness"), "0");
	tlc_mark(rig);
	TLC_WRITE(rig, TLC_SYS, tlc_backlight_file(rig, "brightness"), "2048");
	msleep(20);
	TLC_EXPECT_NEAR(test, tlc_history(rig, 0).max_duty_ppm, 184000, 6000);
}

#define RASPBERRY_PI	((struct tlc_sim_pwm){ .no_readback = true, .request_stops = true })

static void keep_holds_on_a_pwm_that_a_request_would_stop(struct kunit *test)
{
	struct tlc_rig *rig = take_over(test, RASPBERRY_PI);

	KUNIT_ASSERT_EQ(test, tlc_rig_suspend(rig), 0);
	KUNIT_EXPECT_EQ(test, tlc_history(rig, 0).max_duty_ppm, 50000);
	KUNIT_ASSERT_EQ(test, tlc_rig_resume(rig), 0);
	dim(rig, 2500);
	KUNIT_EXPECT_EQ(test, tlc_light(rig, 0).duty_ppm, 250000);
}

static void a_deferred_probe_leaves_such_a_pwm_running(struct kunit *test)
{
	struct tlc_rig *rig = new_rig(test, RASPBERRY_PI);
	unsigned int pin = tlc_is(rig, TLC_GRAY) ? TLCM_GCLK :
			   tlc_is(rig, BIT(TLC_5712)) ? TLCM_PWM0 : TLCM_BLANK;
	u32 period = tlc_is(rig, TLC_GRAY) ? 250 : PERIOD_NS;

	tlc_describe_lit(rig, tlc_is(rig, TLC_GRAY) ? "" : dimmers(rig));
	tlc_sim_drive_pwm(rig->chain, pin, period, period / 2, true);
	tlc_sim_fail_request(rig->sim, TLC_SIM_GPIO_GET, 1, 1, -EPROBE_DEFER);
	KUNIT_EXPECT_NE(test, tlc_rig_bind(rig), 0);
	KUNIT_EXPECT_EQ(test, tlc_sim_wave(rig->chain, pin).period, period);

	tlc_must_bind(rig);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 2 * rig->chips);
}

/* The PWM core skips a state that it takes the hardware to have. */
static void such_a_pwm_runs_again_after_a_rebind(struct kunit *test)
{
	struct tlc_rig *rig = new_rig(test, RASPBERRY_PI);

	TLC_PROBE(rig, "%s",
		  tlc_led_node(rig, 0, "default-state = \"on\"; retain-state-shutdown;"));
	tlc_rig_unbind(rig);
	tlc_must_bind(rig);
	KUNIT_EXPECT_NE(test, tlc_sim_wave(rig->chain, TLCM_GCLK).period, 0);
	TLC_EXPECT_INT(rig, TLC_CHIP(0), "fault_clock", 0);
}

static struct kunit_case tlc_pwm_cases[] = {
	TLC_CASE(a_dimmer_works_on_a_pwm_that_cannot_invert, dimmable),
	TLC_CASE(keep_reads_the_level_of_a_pwm_that_cannot_invert, tlc5712),
	TLC_CASE(keep_leaves_an_unreadable_pwm_alone_until_it_is_written, tlc5712),
	TLC_CASE(an_led_on_such_a_pwm_is_lit_after_a_suspend, tlc5712),
	TLC_CASE(a_dimmer_that_no_retained_led_needs_does_not_block_suspend, two_dimmers),
	TLC_CASE(nor_does_it_flash_its_leds_if_it_stops, two_dimmers),
	TLC_CASE(a_retained_led_that_needs_a_pwm_is_warned_of, with_pwms),
	TLC_CASE(a_gclk_that_stops_in_suspend_freezes_no_other_led_lit, gray),
	TLC_CASE(a_rounded_gclk_raises_no_fault, gray),
	TLC_CASE(nor_if_the_pwm_does_not_tell, gray),
	TLC_CASE(a_gclk_that_is_rounded_past_8_mhz_is_slowed, gray),
	TLC_CASE(an_led_is_not_judged_before_its_dimmer_has_opened, two_dimmers),
	TLC_CASE(a_backlight_is_unblanked_only_once_its_pulses_are_short, dimmable),
	TLC_CASE(keep_holds_on_a_pwm_that_a_request_would_stop, tlc5712),
	TLC_CASE(a_deferred_probe_leaves_such_a_pwm_running, with_pwms),
	TLC_CASE(such_a_pwm_runs_again_after_a_rebind, gray),
	{ }
};

static struct kunit_suite tlc_pwm_suite = {
	.name = "tlc-pwm",
	.test_cases = tlc_pwm_cases,
};

kunit_test_suite(tlc_pwm_suite);
