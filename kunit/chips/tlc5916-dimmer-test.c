// SPDX-License-Identifier: GPL-2.0-only
/* TLC5916 and TLC5917: a PWM on OE, whose pulses can pass for a mode switch and swallow a latch. */

#include <linux/hrtimer.h>
#include <linux/prandom.h>

#include "harness/inspect.h"

#define UPDATES		1000
/* Lit in every picture. */
#define STEADY		0
#define DIMMED		TLC_NO_BLANK "spi-max-frequency = <10000000>; pwm-names = \"oe\";" \
			"pwms = <&pwm 0 50000 PWM_POLARITY_INVERTED>;"

TLC_PARAMS(lengths, BIT(TLC_5916), TLC_FIRST_READINGS, 1, 4)

static void set_clock(struct tlc_rig *rig, u32 hz)
{
	tlc_sim_set_bus(rig->sim, &(struct tlc_sim_bus){ .real_hz = hz });
}

static void dim(struct tlc_rig *rig, unsigned int level)
{
	tlc_show_pattern(rig, BIT(STEADY));
	TLC_WRITE(rig, TLC_CHAIN, "dimmer_oe", "%u", level);
	fsleep(1000);
	tlc_mark(rig);
}

/* Each picture differs from the last, and comes at another phase of the PWM. */
static unsigned int count_lost_updates(struct tlc_rig *rig)
{
	u32 picture = BIT(STEADY), mask = GENMASK(tlc_frame_slots(rig) - 1, 2);
	struct rnd_state rnd;
	unsigned int lost = 0;

	prandom_seed_state(&rnd, 1);
	for (unsigned int i = 0; i < UPDATES; i++) {
		picture ^= (prandom_u32_state(&rnd) & mask) | BIT(1);
		tlc_show_pattern(rig, picture);
		lost += tlc_lit_pattern(rig, false) != picture;
		ndelay(prandom_u32_state(&rnd) % 15000);
	}
	return lost;
}

static void a_bus_that_is_slower_than_it_says_loses_no_update(struct kunit *test)
{
	static const char *const boards[] = { "", TLC_NO_LATCH, TLC_NO_MISO };
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	for (unsigned int i = 0; i < ARRAY_SIZE(boards); i++) {
		set_clock(rig, 1000000);
		TLC_PROBE(rig, DIMMED "%s", boards[i]);
		dim(rig, 100);

		/* Three clocks are 6% of the period. */
		TLC_EXPECT_NEAR(test, tlc_light(rig, STEADY).duty_ppm, 62000, 2000);
		KUNIT_EXPECT_EQ(test, count_lost_updates(rig), 0);
		TLC_EXPECT_STAYED_LIT(rig, STEADY);
		tlc_rig_reset(rig);
	}
}

static void a_fast_bus_keeps_its_shortest_pulse(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, DIMMED);

	dim(rig, 1);
	TLC_EXPECT_NEAR(test, tlc_light(rig, STEADY).duty_ppm, 14000, 0);
	KUNIT_EXPECT_EQ(test, count_lost_updates(rig), 0);
	TLC_EXPECT_STAYED_LIT(rig, STEADY);
}

static void a_long_pulse_costs_no_second_frame(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, DIMMED);

	dim(rig, 9000);
	KUNIT_EXPECT_EQ(test, count_lost_updates(rig), 0);
	KUNIT_EXPECT_LE(test, tlc_counters(rig).latches, UPDATES + UPDATES / 100);
}

/* At 40 kHz and half duty, OE is low at every other clock. */
static void a_bus_that_slows_down_later_loses_no_update(struct kunit *test)
{
	static const struct {
		u32 hz, level;
	} rows[] = { { 2000000, 100 }, { 1000000, 100 }, { 300000, 600 }, { 40000, 5000 } };
	struct tlc_rig *rig = tlc_rig_start(test, DIMMED);

	/* Latches are swallowed, and have to be made up for. */
	rig->allow_violations = true;
	for (unsigned int i = 0; i < ARRAY_SIZE(rows); i++) {
		set_clock(rig, rows[i].hz);
		dim(rig, rows[i].level);
		KUNIT_EXPECT_EQ_MSG(test, count_lost_updates(rig), 0, "%u Hz", rows[i].hz);
		KUNIT_EXPECT_LE(test, tlc_history(rig, STEADY).max_duty_ppm,
				max(100 * rows[i].level, 14000U));
	}
	KUNIT_EXPECT_GT(test, tlc_counters(rig).protocol_violations, 0);
}

static enum hrtimer_restart steal_time(struct hrtimer *timer)
{
	udelay(9);
	hrtimer_forward_now(timer, 173 * NSEC_PER_USEC);
	return HRTIMER_RESTART;
}

static struct hrtimer thief;

static int set_up_thief(struct kunit *test)
{
	hrtimer_setup(&thief, steal_time, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	return 0;
}

static void stop_thief(struct kunit *test)
{
	hrtimer_cancel(&thief);
}

static void spi_gpio_loses_no_update_to_interrupts(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	rig->bit_banged = true;
	rig->allow_violations = true;
	TLC_PROBE(rig, DIMMED);
	dim(rig, 100);

	hrtimer_start(&thief, 0, HRTIMER_MODE_REL);
	KUNIT_EXPECT_EQ(test, count_lost_updates(rig), 0);
	KUNIT_EXPECT_LE(test, tlc_history(rig, STEADY).times_dark, UPDATES / 100);
}

static struct kunit_case tlc5916_dimmer_cases[] = {
	TLC_CASE(a_bus_that_is_slower_than_it_says_loses_no_update, lengths),
	TLC_CASE(a_fast_bus_keeps_its_shortest_pulse, lengths),
	TLC_CASE(a_long_pulse_costs_no_second_frame, lengths),
	TLC_CASE(a_bus_that_slows_down_later_loses_no_update, lengths),
	TLC_CASE(spi_gpio_loses_no_update_to_interrupts, lengths),
	{ }
};

static struct kunit_suite tlc5916_dimmer_suite = {
	.name = "tlc5916-dimmer",
	.init = set_up_thief,
	.exit = stop_thief,
	.test_cases = tlc5916_dimmer_cases,
};

kunit_test_suite(tlc5916_dimmer_suite);
