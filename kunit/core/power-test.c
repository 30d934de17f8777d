// SPDX-License-Identifier: GPL-2.0-only
/* Supplies and clocks; suspend, shutdown and unbind; and the LEDs that outlast them. */

#include "harness/steps.h"

#define PLAIN		0
#define SUSPENDED	6
#define SHUTDOWN	0x100

/* Three lit LEDs: one plain, and one with each retain-state property. */
static struct tlc_rig *start_retaining(struct kunit *test, const char *wiring)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	TLC_PROBE(rig, "%s %s %s %s", wiring, tlc_led_node(rig, PLAIN, TLC_ON),
		  tlc_led_node(rig, SUSPENDED, TLC_ON "retain-state-suspended;"),
		  tlc_led_node(rig, SHUTDOWN, TLC_ON "retain-state-shutdown;"));
	tlc_mark(rig);
	return rig;
}

static void expect_supplies(struct tlc_rig *rig, bool on)
{
	KUNIT_EXPECT_EQ(rig->test, tlc_sim_level(rig->chain, TLCM_VCC), on);
	KUNIT_EXPECT_EQ(rig->test, tlc_sim_level(rig->chain, TLCM_VLED), on);
}

/* Only @led is lit, and has been all along; and the driver leaves the bus alone. */
static void expect_only(struct tlc_rig *rig, unsigned int led)
{
	u64 clocks = tlc_counters(rig).clocks;

	msleep(250);
	TLC_EXPECT_STAYED_LIT(rig, led);
	KUNIT_EXPECT_EQ(rig->test, tlc_count_lit(rig), 1);
	KUNIT_EXPECT_EQ(rig->test, tlc_counters(rig).clocks, clocks);
}

static void suspend(struct tlc_rig *rig)
{
	KUNIT_ASSERT_EQ(rig->test, tlc_rig_suspend(rig), 0);
}

static void resume(struct tlc_rig *rig)
{
	KUNIT_ASSERT_EQ(rig->test, tlc_rig_resume(rig), 0);
}

static void supplies_are_on_from_probe_to_unbind(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_SUPPLIES);

	expect_supplies(rig, true);
	tlc_expect_working(rig);
	tlc_rig_unbind(rig);
	expect_supplies(rig, false);
}

static void gclk_from_a_clock_runs_only_while_it_is_needed(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_GCLK_CLOCK);

	tlc_expect_working(rig);
	suspend(rig);
	KUNIT_EXPECT_EQ(test, tlc_sim_wave(rig->chain, TLCM_GCLK).period, 0);
	resume(rig);
	tlc_expect_working(rig);
	tlc_rig_unbind(rig);
	KUNIT_EXPECT_EQ(test, tlc_sim_wave(rig->chain, TLCM_GCLK).period, 0);
}

static void check_suspend(struct kunit *test, const char *wiring, bool switched)
{
	struct tlc_rig *rig = tlc_start_lit(test, wiring);
	u32 before;

	tlc_lower_current(rig, 0x100);
	if (tlc_is(rig, BIT(TLC_5712)))
		TLC_WRITE(rig, TLC_CHAIN, "dimmer_pwm0", "3000");
	tlc_set(rig, 0x100, DIV_ROUND_UP(rig->chip->max_brightness, 2));
	msleep(20);
	before = tlc_mean_microamp(rig, 0x100);

	suspend(rig);
	tlc_mark(rig);
	msleep(250);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 0);
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).clocks, 0);
	expect_supplies(rig, !switched);

	resume(rig);
	msleep(20);
	KUNIT_EXPECT_EQ(test, tlc_mean_microamp(rig, 0x100), before);
	KUNIT_EXPECT_EQ(test, tlc_history(rig, 0x100).peak_microamp,
			tlc_light(rig, 0x100).microamp);
	KUNIT_EXPECT_EQ(test, tlc_history(rig, 0x100).times_lit, 1);
	tlc_expect_working(rig);
}

static void suspend_darkens_and_resume_restores(struct kunit *test)
{
	check_suspend(test, "", false);
}

static void resume_restores_chips_that_were_switched_off(struct kunit *test)
{
	check_suspend(test, TLC_SUPPLIES, true);
}

static void a_change_while_suspended_shows_on_resume(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, "");

	tlc_set(rig, 0, 0);
	suspend(rig);
	tlc_mark(rig);
	led_set_brightness(tlc_led(rig, 0), 1);
	led_set_brightness(tlc_led(rig, 0x100), 0);
	msleep(20);
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).clocks, 0);

	resume(rig);
	tlc_sync(rig);
	TLC_EXPECT_LIT(rig, 0);
	TLC_EXPECT_STAYED_DARK(rig, 0x100);
}

static void faults_are_remembered_and_found_across_a_suspend(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_SUPPLIES);

	tlc_break(rig, 0, TLCM_LED_OPEN);
	TLC_EXPECT_EVENT(rig, 0, "fault", "open", 1000);
	suspend(rig);
	tlc_break(rig, 0x100, TLCM_LED_SHORT);
	resume(rig);

	TLC_EXPECT_EVENT(rig, 0x100, "fault", "short", 1000);
	TLC_EXPECT_FILE(rig, 0, "health", "open");
	TLC_EXPECT_NO_EVENT(rig);
}

static void suspend_spares_only_leds_with_retain_state_suspended(struct kunit *test)
{
	struct tlc_rig *rig = start_retaining(test, TLC_SUPPLIES);

	suspend(rig);
	expect_only(rig, SUSPENDED);
	resume(rig);
	msleep(20);
	TLC_EXPECT_STAYED_LIT(rig, SUSPENDED);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 3);
	TLC_EXPECT_NO_EVENT(rig);
}

static void shutdown_spares_only_leds_with_retain_state_shutdown(struct kunit *test)
{
	struct tlc_rig *rig = start_retaining(test, TLC_SUPPLIES);

	tlc_rig_shutdown(rig);
	led_set_brightness(tlc_led(rig, PLAIN), 1);
	expect_only(rig, SHUTDOWN);
}

static void unbind_counts_as_shutdown(struct kunit *test)
{
	struct tlc_rig *rig = start_retaining(test, "");

	tlc_rig_unbind(rig);
	expect_only(rig, SHUTDOWN);
	KUNIT_EXPECT_EQ(test, tlc_count_leds(rig), 0);
	KUNIT_EXPECT_FALSE(test, tlc_exists(rig, TLC_CHAIN, "frame"));
	KUNIT_EXPECT_FALSE(test, tlc_exists(rig, TLC_CHIP(0), "fault_link"));
}

static void unbind_gives_the_supplies_back_even_from_a_retained_led(struct kunit *test)
{
	struct tlc_rig *rig = start_retaining(test, TLC_SUPPLIES);

	tlc_rig_unbind(rig);
	expect_supplies(rig, false);
}

static void a_supply_that_fails_at_resume_is_a_fault_and_is_retried(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	TLC_PROBE(rig, TLC_SUPPLIES "%s", tlc_led_node(rig, PLAIN, TLC_ON));
	suspend(rig);
	tlc_sim_fail_request(rig->sim, TLC_SIM_SUPPLY_ENABLE, 2, 2, -EIO);
	resume(rig);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(0), "fault", "link", 0);
	TLC_EXPECT_FILE(rig, PLAIN, "health", "unknown");
	expect_supplies(rig, false);

	TLC_EXPECT_EVENT(rig, TLC_CHIP(0), "recovered", "link", 500);
	KUNIT_EXPECT_TRUE(test, tlc_await_light(rig, PLAIN, true, 20));
}

static void resume_restores_a_retained_led_that_cannot_be_read_back(struct kunit *test)
{
	struct tlc_rig *rig = start_retaining(test, TLC_NO_MISO);

	suspend(rig);
	tlc_sim_brown_out(rig->chain, 0);
	resume(rig);
	KUNIT_EXPECT_TRUE(test, tlc_await_light(rig, SUSPENDED, true, 20));
}

static void a_retained_led_keeps_its_clock(struct kunit *test)
{
	struct tlc_rig *rig = start_retaining(test, TLC_GCLK_CLOCK);

	tlc_set(rig, SHUTDOWN, 1024);
	tlc_rig_unbind(rig);
	expect_only(rig, SHUTDOWN);
	KUNIT_EXPECT_EQ(test, tlc_light(rig, SHUTDOWN).duty_ppm, TLCM_FULL_DUTY / 4);
}

static void leds_go_dark_by_their_data_where_there_is_no_gate(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_describe_lit(rig, tlc_is(rig, TLC_GRAY) ? TLC_NO_BLANK :
			 TLC_NO_BLANK TLC_NO_PWMS "/delete-property/ enable-gpios;"
			 "/delete-property/ reset-gpios;");
	tlc_must_bind(rig);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 4);
	tlc_rig_unbind(rig);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 0);

	tlc_must_bind(rig);
	suspend(rig);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 0);
	resume(rig);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 4);
	tlc_rig_shutdown(rig);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 0);
}

static void leds_go_dark_by_their_gate_where_the_bus_is_dead(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, "");

	tlc_fail_transfers(rig, TLC_SIM_FOREVER);
	tlc_rig_shutdown(rig);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 0);
}

static struct kunit_case tlc_power_cases[] = {
	TLC_CASE(supplies_are_on_from_probe_to_unbind, tlc_each_extreme),
	TLC_CASE(gclk_from_a_clock_runs_only_while_it_is_needed, tlc_each_gray),
	TLC_CASE(suspend_darkens_and_resume_restores, tlc_each_extreme),
	TLC_CASE(resume_restores_chips_that_were_switched_off, tlc_each_extreme),
	TLC_CASE(a_change_while_suspended_shows_on_resume, tlc_each_chip),
	TLC_CASE(faults_are_remembered_and_found_across_a_suspend, tlc_each_with_err),
	TLC_CASE(suspend_spares_only_leds_with_retain_state_suspended, tlc_each_extreme),
	TLC_CASE(shutdown_spares_only_leds_with_retain_state_shutdown, tlc_each_chip),
	TLC_CASE(unbind_counts_as_shutdown, tlc_each_chip),
	TLC_CASE(unbind_gives_the_supplies_back_even_from_a_retained_led, tlc_each_chip),
	TLC_CASE(a_supply_that_fails_at_resume_is_a_fault_and_is_retried, tlc_each_chip),
	TLC_CASE(resume_restores_a_retained_led_that_cannot_be_read_back, tlc_each_chip),
	TLC_CASE(a_retained_led_keeps_its_clock, tlc_each_gray),
	TLC_CASE(leds_go_dark_by_their_data_where_there_is_no_gate, tlc_each_chip),
	TLC_CASE(leds_go_dark_by_their_gate_where_the_bus_is_dead, tlc_each_chip),
	{ }
};

static struct kunit_suite tlc_power_suite = {
	.name = "tlc-power",
	.test_cases = tlc_power_cases,
};

kunit_test_suite(tlc_power_suite);
