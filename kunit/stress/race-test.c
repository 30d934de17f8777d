// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writers, triggers, fades, keepalives, vsync, ERR, polls, self-tests and the users of
 * the other classes against each other, and against unbinding and binding.
 * KASAN and lockdep do much of the judging, and most of all on two CPUs.
 * Module removal is in tests/guest/tests/removal.sh.
 */

#include <linux/gpio/consumer.h>
#include <linux/kthread.h>
#include <linux/moduleparam.h>

#include "stress.h"

#define RACE_CHAINS	2
#define RACE_TOGGLES	4

static unsigned int cycles = 4;
module_param(cycles, uint, 0444);
MODULE_PARM_DESC(cycles, "How often each race unbinds and binds a chain");

TLC_PARAMS(with_err, TLC_WITH_ERR, TLC_FIRST_READINGS, 1)
TLC_PARAMS(on_off, TLC_ON_OFF, TLC_FIRST_READINGS, 2)

/**
 * struct racer - a thread that does one thing to a chain again and again
 * @c: the chain
 * @act: the thing; returns 0 or an error
 * @dice: its own
 * @task: the thread, or NULL if the chain has nothing for it to do
 * @done: how often it has succeeded
 * @error: one that the driver's coming and going does not explain
 */
struct racer {
	struct cluster *c;
	int (*act)(struct racer *r, struct tlc_rig *rig, int led);
	struct rnd_state dice;
	struct task_struct *task;
	unsigned int done;
	int error;
};

static int write_levels(struct racer *r, struct tlc_rig *rig, int led)
{
	u16 levels[CLUSTER_MAX_CHIPS * TLCM_MAX_OUTPUTS];

	if (tlc_roll(&r->dice, 3))
		return tlc_write(rig, led, "brightness", "%u",
				 tlc_roll(&r->dice, r->c->max_level + 1)) ?:
		       tlc_write(rig, TLC_CHAIN, "sync", "1");

	prandom_bytes_state(&r->dice, levels, sizeof(levels));
	return tlc_write_frame(rig, levels);
}

static int write_settings(struct racer *r, struct tlc_rig *rig, int led)
{
	u32 value = tlc_roll(&r->dice, 128);

	switch (tlc_roll(&r->dice, 4)) {
	case 0:
		return tlc_write(rig, TLC_CHAIN, "poll_interval_ms", "%u", value % 16);
	case 1:
		return tlc_write(rig, led, "fault_clear", "1");
	case 2:
		return min(tlc_read_int(rig, TLC_HWMON, "curr1_alarm"), 0L);
	default:
		if (tlc_is(rig, TLC_591X))
			return tlc_write(rig, TLC_CHIP(0), "current_gain", "%u", 2 * value);
		return tlc_write(rig, led, "dot_correction", "%u", value);
	}
}

static int fire_triggers(struct racer *r, struct tlc_rig *rig, int led)
{
	tlc_sim_trigger(rig->sim, tlc_roll(&r->dice, 2) * LED_FULL);
	if (tlc_roll(&r->dice, 2))
		return tlc_write(rig, led, "trigger", "tlc-sim");

	return tlc_write(rig, led, "trigger", "timer") ?: tlc_write(rig, led, "delay_on", "1") ?:
	       tlc_write(rig, led, "delay_off", "1");
}

static int share_chain(struct racer *r, struct tlc_rig *rig, int led)
{
	__le16 levels[CLUSTER_MAX_SLOTS];

	memset(levels, 0xff, sizeof(levels));
	levels[tlc_frame_slot(rig, led)] = cpu_to_le16(tlc_roll(&r->dice, r->c->max_level + 1));
	return min_t(ssize_t, 0, tlc_write_raw(rig, TLC_CHAIN, "frame_update", levels,
					       tlc_frame_slots(rig) * sizeof(*levels), 0));
}

static int fade(struct racer *r, struct tlc_rig *rig, int led)
{
	return tlc_write(rig, led, "trigger", "pattern") ?:
	       tlc_write(rig, led, "hw_pattern", "0 %u %u 50\n", tlc_roll(&r->dice, 60),
			 r->c->max_level);
}

static int keep_alive(struct racer *r, struct tlc_rig *rig, int led)
{
	int ret = tlc_write(rig, TLC_CHAIN, "keepalive_ms", "20");

	fsleep(tlc_roll(&r->dice, 30 * USEC_PER_MSEC));
	return ret;
}

static int switch_display(struct racer *r, struct tlc_rig *rig, int led)
{
	int ret = tlc_sim_set_vsync(rig->sim, CLUSTER_VSYNC_GPIO, tlc_roll(&r->dice, 3) * 60);

	fsleep(tlc_roll(&r->dice, 150 * USEC_PER_MSEC));
	return ret;
}

static int pull_err(struct racer *r, struct tlc_rig *rig, int led)
{
	if (tlc_is(rig, TLC_WITH_ERR))
		tlc_sim_set_chip_fault(rig->chain, 0, TLCM_THERMAL_SHUTDOWN,
				       !tlc_roll(&r->dice, 4));
	return tlc_sim_set_led_fault(rig->chain, led, tlc_roll(&r->dice, TLCM_LED_SHORT + 1));
}

static int run_tests(struct racer *r, struct tlc_rig *rig, int led)
{
	return tlc_write(rig, TLC_CHAIN, tlc_roll(&r->dice, 2) ? "self_test" : "fault_scan", "1");
}

static int dim_backlight(struct racer *r, struct tlc_rig *rig, int led)
{
	const struct cluster_scale *scale = &r->c->scale;

	if (tlc_roll(&r->dice, 3))
		return tlc_write(rig, TLC_SYS, scale->brightness_file, "%u",
				 tlc_roll(&r->dice, 4096));

	return tlc_write(rig, TLC_SYS, scale->power_file, tlc_roll(&r->dice, 3) ? "0" : "4");
}

static int cool(struct racer *r, struct tlc_rig *rig, int led)
{
	return tlc_write(rig, TLC_SYS, r->c->scale.state_file, "%u", tlc_roll(&r->dice, 4));
}

/* Leaves the line at 0. Only on a chip that pull_err() never overheats must the light follow. */
static int toggle_line(struct tlc_rig *rig, unsigned int address)
{
	struct gpio_descs *lines = tlc_request_lines(rig, &address, 1);
	int ret;

	if (IS_ERR(lines))
		return PTR_ERR(lines);

	ret = gpiod_direction_output(lines->desc[0], 0);
	for (unsigned int i = 0; i < RACE_TOGGLES && !ret; i++) {
		bool on = i % 2 == 0;

		gpiod_set_value_cansleep(lines->desc[0], on);
		if (gpiod_get_value_cansleep(lines->desc[0]) != on ||
		    (!tlc_is(rig, TLC_WITH_ERR) && tlc_lit(rig, address) != on))
			ret = -EBADMSG;
	}

	gpiod_put_array(lines);
	return ret;
}

/* A consumer lets go before the chain is unbound, as its device link would make it. */
static int switch_lines(struct racer *r, struct tlc_rig *rig, int led)
{
	struct device *dev = &rig->spi->dev;
	int ret = -ENODEV;

	device_lock(dev);
	if (dev->driver)
		ret = toggle_line(rig, r->c->lines[tlc_roll(&r->dice, CLUSTER_LINES)].address);
	device_unlock(dev);
	return ret;
}

static int (*const race_acts[])(struct racer *r, struct tlc_rig *rig, int led) = {
	write_levels, write_settings, fire_triggers, pull_err, run_tests,
	dim_backlight, cool, switch_lines, share_chain, fade, keep_alive, switch_display,
};

static bool has_work(const struct racer *r)
{
	if (r->act == dim_backlight)
		return cluster_has(r->c, CLUSTER_BACKLIGHT);
	if (r->act == cool)
		return cluster_has(r->c, CLUSTER_COOLING);
	if (r->act == switch_lines)
		return cluster_has(r->c, CLUSTER_GPIOS);
	if (r->act == share_chain)
		return IS_ENABLED(CONFIG_LEDS_TLC_SHARE);
	if (r->act == fade)
		return IS_ENABLED(CONFIG_LEDS_TLC_BLINK) && IS_BUILTIN(CONFIG_LEDS_TRIGGER_PATTERN);
	if (r->act == switch_display)
		return cluster_follows_vsync(r->c);
	if (r->act == keep_alive)
		return IS_ENABLED(CONFIG_LEDS_TLC_FAIL_SAFE);
	return true;
}

static bool is_driver_away(int ret)
{
	return ret == -ENOENT || ret == -ENODEV || ret == -ECANCELED || ret == -EBUSY;
}

static int racer_run(void *data)
{
	struct racer *r = data;
	int ret;

	while (!kthread_should_stop()) {
		ret = r->act(r, r->c->rig, r->c->lamps[tlc_roll(&r->dice, CLUSTER_LAMPS)].address);
		/* kthread_stop() interrupts a wait, as a signal does. */
		if (ret == -ERESTARTSYS && kthread_should_stop())
			break;

		if (!ret)
			WRITE_ONCE(r->done, r->done + 1);
		else if (ret == -ERESTARTSYS && kthread_should_stop())
			break;
		else if (!is_driver_away(ret) && ret != -ERANGE)
			r->error = ret;
		fsleep(100 + tlc_roll(&r->dice, 8000));
	}
	return 0;
}

/* From here until stop_racers() nothing may end the test. */
static void start_racers(struct cluster *c, struct racer *racers)
{
	unsigned int i;

	cluster_for_each_lamp(c)
		lamp->may_light = true;
	cluster_for_each_line(c)
		line->may_light = true;

	for (i = 0; i < ARRAY_SIZE(race_acts); i++) {
		racers[i] = (struct racer){ .c = c, .act = race_acts[i] };
		if (!has_work(&racers[i]))
			continue;

		prandom_seed_state(&racers[i].dice, prandom_u32_state(&c->dice));
		racers[i].task = kthread_run(racer_run, &racers[i], "tlc-racer");
		KUNIT_EXPECT_NOT_ERR_OR_NULL(c->rig->test, racers[i].task);
	}
}

static void stop_racers(struct cluster *c, struct racer *racers)
{
	struct kunit *test = c->rig->test;
	unsigned int patience = 500;
	struct racer *r;

	for (r = racers; r < racers + ARRAY_SIZE(race_acts); r++) {
		if (IS_ERR_OR_NULL(r->task))
			continue;
		while (!READ_ONCE(r->done) && patience && patience--)
			msleep(20);
		kthread_stop(r->task);
		KUNIT_EXPECT_EQ_MSG(test, r->error, 0, "in %ps", r->act);
		KUNIT_EXPECT_GT_MSG(test, r->done, 0, "%ps never got through", r->act);
	}

	cluster_for_each_lamp(c)
		tlc_sim_set_led_fault(c->rig->chain, lamp->address, TLCM_LED_OK);
	tlc_sim_set_chip_fault(c->rig->chain, 0, TLCM_THERMAL_SHUTDOWN, false);
}

static void cycle(struct cluster *c)
{
	struct tlc_rig *rig = c->rig;

	fsleep(tlc_roll(&c->dice, 30 * USEC_PER_MSEC));
	tlc_rig_unbind(rig);
	KUNIT_EXPECT_EQ(rig->test, tlc_count_lit(rig), 0);

	fsleep(tlc_roll(&c->dice, 2 * USEC_PER_MSEC));
	KUNIT_EXPECT_EQ_MSG(rig->test, tlc_rig_bind(rig), 0, "log: %s", tlc_log(rig));
	tlc_drop_events(rig);
}

/* It is calibrated, it lights what is asked, and with polling off ERR still gets through. */
static void expect_unharmed(struct cluster *c)
{
	struct tlc_rig *rig = c->rig;
	struct kunit *test = rig->test;

	KUNIT_EXPECT_STREQ(test, cluster_judge_history(c) ?: "", "");
	tlc_rig_unbind(rig);
	KUNIT_ASSERT_EQ(test, cluster_bind(c), 0);
	KUNIT_EXPECT_STREQ(test, cluster_judge_cell(c, false) ?: "", "");
	TLC_WRITE(rig, TLC_CHAIN, "poll_interval_ms", "0");
	KUNIT_EXPECT_EQ(test, cluster_set(c, c->lamps, c->max_level), 0);
	KUNIT_EXPECT_STREQ(test, cluster_await(c, cluster_judge_light) ?: "", "");

	if (tlc_is(rig, TLC_WITH_ERR)) {
		tlc_drop_events(rig);
		tlc_sim_set_chip_fault(rig->chain, 0, TLCM_THERMAL_SHUTDOWN, true);
		TLC_EXPECT_EVENT(rig, TLC_CHIP(0), "fault", "overheat", 3000);
	}
}

static void race(struct kunit *test, unsigned int chains, u32 options)
{
	struct racer (*racers)[ARRAY_SIZE(race_acts)];
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	struct cluster *c[RACE_CHAINS];
	unsigned int i;

	racers = kunit_kcalloc(test, chains, sizeof(*racers), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, racers);

	for (i = 0; i < chains; i++) {
		c[i] = cluster_new(i ? tlc_rig_add(rig, NULL) : rig, tlc_seed + options + i);
		cluster_describe(c[i], options | BIT(CLUSTER_POLLED));
	}
	/* Transfers that sleep let the others in, even on one CPU. */
	tlc_sim_set_bus(rig->sim, &(struct tlc_sim_bus){
		.max_transfer = options & BIT(CLUSTER_SHORT_TRANSFERS) ? CLUSTER_SHORT_BYTES : 0,
	});
	for (i = 0; i < chains; i++)
		KUNIT_ASSERT_EQ(test, cluster_bind(c[i]), 0);

	for (i = 0; i < chains; i++)
		start_racers(c[i], racers[i]);
	for (i = 0; i < cycles; i++)
		cycle(c[tlc_roll(&c[0]->dice, chains)]);
	for (i = 0; i < chains; i++)
		stop_racers(c[i], racers[i]);

	/* The first chain's fault stays, and must not hide the second's. */
	for (i = 0; i < chains; i++)
		expect_unharmed(c[i]);
}

static void a_busy_chain_can_be_unbound_and_bound(struct kunit *test)
{
	race(test, 1, BIT(CLUSTER_SUPPLIES));
}

static void so_can_two_on_one_bus_and_one_err_line(struct kunit *test)
{
	race(test, RACE_CHAINS, 0);
}

static void so_can_one_whose_latch_sleeps(struct kunit *test)
{
	race(test, 1, BIT(CLUSTER_SLEEPING_LATCH));
}

static void so_can_one_whose_controller_takes_few_bytes(struct kunit *test)
{
	race(test, 1, BIT(CLUSTER_SHORT_TRANSFERS));
}

static void so_can_two_on_an_edge_triggered_err_line(struct kunit *test)
{
	race(test, RACE_CHAINS, BIT(CLUSTER_EDGE_ERR));
}

/* Each probe reads the EEPROM, on the chips that have dot correction. */
static void so_can_a_calibrated_backlight_that_is_being_cooled(struct kunit *test)
{
	tlc_need_scale(test);
	race(test, 1, BIT(CLUSTER_BACKLIGHT) | BIT(CLUSTER_COOLING) | BIT(CLUSTER_CELL));
}

static void so_can_two_whose_spare_outputs_are_gpios(struct kunit *test)
{
	if (!IS_ENABLED(CONFIG_LEDS_TLC_GPIO))
		kunit_skip(test, "the drivers were built without GPIOs");
	race(test, RACE_CHAINS, BIT(CLUSTER_GPIOS));
}

static struct kunit_case tlc_race_cases[] = {
	TLC_CASE(a_busy_chain_can_be_unbound_and_bound, tlc_each_chip),
	TLC_CASE(so_can_two_on_one_bus_and_one_err_line, tlc_each_chip),
	TLC_CASE(so_can_one_whose_latch_sleeps, tlc_each_chip),
	TLC_CASE(so_can_one_whose_controller_takes_few_bytes, tlc_each_chip),
	TLC_CASE(so_can_two_on_an_edge_triggered_err_line, with_err),
	TLC_CASE(so_can_a_calibrated_backlight_that_is_being_cooled, tlc_each_chip),
	TLC_CASE(so_can_two_whose_spare_outputs_are_gpios, on_off),
	{ }
};

static struct kunit_suite tlc_race_suite = {
	.name = "tlc-stress-race",
	.test_cases = tlc_race_cases,
};

kunit_test_suite(tlc_race_suite);
