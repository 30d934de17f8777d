// SPDX-License-Identifier: GPL-2.0-only
/*
 * Seeded random use of a chain, judged after each step by the reference in stress/.
 * The seed also chooses the wiring, the LEDs and the models' readings.
 */

#include <linux/moduleparam.h>

#include "stress/stress.h"

#define WALK_TRAIL	12

static unsigned int seeds = 6;
module_param(seeds, uint, 0444);
MODULE_PARM_DESC(seeds, "How many seeds the random test tries on each chip");

static unsigned int steps = 100;
module_param(steps, uint, 0444);
MODULE_PARM_DESC(steps, "How many steps it takes from each seed; KUnit has time for about 2000");

struct walk_param {
	struct tlc_param param;
	unsigned int seed;
};

/**
 * struct walk - one run
 * @c: the chain and its reference
 * @seed: what it grew from
 * @step: how many steps are done
 * @lamp: the LED that this step is about, if it needs one
 * @chip: and the chip
 * @unseen: only a look at the chips can put the light right after this step
 * @trail: the latest steps in words
 */
struct walk {
	struct cluster *c;
	unsigned int seed;
	unsigned int step;
	struct cluster_lamp *lamp;
	unsigned int chip;
	bool unseen;
	char trail[WALK_TRAIL][120];
};

static u32 roll(struct walk *w, u32 n)
{
	return tlc_roll(&w->c->dice, n);
}

/* Up to @most, and often at or near either end. */
static u32 roll_level(struct walk *w, u32 most)
{
	u32 near = roll(w, min(most, 20U) + 1);

	switch (roll(w, 6)) {
	case 0:
		return 0;
	case 1:
		return most;
	case 2:
		return roll(w, 2) ? near : most - near;
	default:
		return roll(w, most + 1);
	}
}

static __printf(2, 3) void tell(struct walk *w, const char *fmt, ...)
{
	char *text = w->trail[w->step % WALK_TRAIL];
	size_t len = strlen(text);
	va_list args;

	va_start(args, fmt);
	vscnprintf(text + len, sizeof(w->trail[0]) - len, fmt, args);
	va_end(args);
}

/* End the test if there is a complaint. */
static void insist(struct walk *w, const char *complaint)
{
	struct tlc_rig *rig = w->c->rig;
	unsigned int step;

	if (!complaint)
		return;

	kunit_info(rig->test, "%u chips, options %#x, readings %#x: %s\n", rig->chips,
		   w->c->options, rig->readings, w->c->description);
	for (step = w->step - min_t(u32, w->step, WALK_TRAIL - 1); step <= w->step; step++)
		kunit_info(rig->test, "step %u: %s\n", step, w->trail[step % WALK_TRAIL]);
	KUNIT_ASSERT_TRUE_MSG(rig->test, false, "%s, seed %u, step %u: %s", rig->chip->name,
			      w->seed, w->step, complaint);
}

/* Only a failed transfer excuses an error. */
static void expect_result(struct walk *w, int ret)
{
	if (ret)
		tell(w, " (error %d)", ret);
	if (ret && (ret != -EIO || !tlc_counters(w->c->rig).failed_transfers))
		insist(w, cluster_complain(w->c, "error %d has no cause", ret));
}

/* Change a setting and the reference's copy of it, which stays as it was on any error. */
static void change(struct walk *w, int where, const char *file, u32 *setting, u32 value,
		   const char *word)
{
	struct cluster *c = w->c;
	u32 before = *setting;
	int room, ret;

	tell(w, "%s of %s%x = %u", file, where < 0 ? "chip" : "led@", where < 0 ? w->chip : where,
	     value);
	*setting = value;
	room = cluster_headroom(c);
	ret = word ? tlc_write(c->rig, where, file, "%s", word) :
		     tlc_write(c->rig, where, file, "%u", value);
	if (ret)
		*setting = before;

	/* The reference rounds each of two parallel outputs down. */
	if (ret == -ERANGE && room < 2)
		tell(w, " (refused)");
	else if (room < 0)
		insist(w, cluster_complain(c, "%d uA past a limit gave %d", -room, ret));
	else
		expect_result(w, ret);
}

/* Each step returns false, having done nothing, if this chain cannot take it now. */

static bool step_brightness(struct walk *w)
{
	do {
		u32 level = roll_level(w, w->c->max_level);

		w->lamp = &w->c->lamps[roll(w, CLUSTER_LAMPS)];
		tell(w, "led@%x = %u ", w->lamp->address, level);
		expect_result(w, cluster_set(w->c, w->lamp, level));
	} while (!roll(w, 3));
	return true;
}

static bool step_frame(struct walk *w)
{
	u16 levels[CLUSTER_MAX_CHIPS * TLCM_MAX_OUTPUTS];
	struct cluster *c = w->c;

	/* Slots with no LED are to be ignored, and levels that are too high clamped. */
	prandom_bytes_state(&c->dice, levels, sizeof(levels));
	tell(w, "frame");
	cluster_for_each_lamp(c) {
		u16 *slot = &levels[tlc_frame_slot(c->rig, lamp->address)];

		if (roll(w, 8))
			*slot = roll_level(w, c->max_level);
		lamp->level = min_t(u32, *slot, c->max_level);
		lamp->may_light |= lamp->level;
		tell(w, " %x=%u", lamp->address, *slot);
	}
	expect_result(w, tlc_write_frame(c->rig, levels));
	return true;
}

static bool step_dot_correction(struct walk *w)
{
	if (!tlc_is(w->c->rig, TLC_WITH_DC))
		return false;

	change(w, w->lamp->address, "dot_correction", &w->lamp->dc,
	       roll_level(w, tlc_is(w->c->rig, TLC_GRAY) ? 127 : 255), NULL);
	return true;
}

static bool step_colour(struct walk *w)
{
	struct cluster_chip *chip = &w->c->chips[w->chip];
	u32 colour = roll(w, CLUSTER_COLOURS), high = roll(w, 2);
	char file[32];

	if (!tlc_is(w->c->rig, colour == 1 ? BIT(TLC_5724) : TLC_GRAY))
		return false;

	if (roll(w, 2)) {
		snprintf(file, sizeof(file), "brightness_control_%s", cluster_colours[colour]);
		change(w, TLC_CHIP(w->chip), file, &chip->bc[colour], roll_level(w, 255), NULL);
	} else {
		snprintf(file, sizeof(file), "dc_range_%s", cluster_colours[colour]);
		change(w, TLC_CHIP(w->chip), file, &chip->high_range[colour], high,
		       high ? "high" : "low");
	}
	return true;
}

static bool step_gain(struct walk *w)
{
	if (!cluster_has_gain(w->c))
		return false;

	change(w, TLC_CHIP(w->chip), "current_gain", &w->c->chips[w->chip].gain, roll(w, 256),
	       NULL);
	return true;
}

static bool step_dimmer(struct walk *w)
{
	u32 n = roll(w, CLUSTER_DIMMERS);

	if (!cluster_dimmer(w->c, n))
		return false;

	change(w, TLC_CHAIN, cluster_dimmer(w->c, n), &w->c->dimmers[n],
	       roll_level(w, CLUSTER_FULL_DIMMER), NULL);
	return true;
}

static bool step_pwm_input(struct walk *w)
{
	if (!tlc_is(w->c->rig, BIT(TLC_5712)))
		return false;

	/* The board grounds the inputs that have no dimmer. */
	change(w, w->lamp->address, "pwm_input", &w->lamp->input, roll(w, CLUSTER_DIMMERS + 1),
	       NULL);
	return true;
}

static bool step_self_test(struct walk *w)
{
	if (cluster_has(w->c, CLUSTER_NO_MISO))
		return false;

	tell(w, "self-test");
	cluster_for_each_lamp(w->c)
		lamp->may_light = true;
	expect_result(w, tlc_write(w->c->rig, TLC_CHAIN, "self_test", "1"));
	return true;
}

static bool step_scan(struct walk *w)
{
	if (cluster_has(w->c, CLUSTER_NO_MISO))
		return false;

	tell(w, "scan");
	expect_result(w, tlc_write(w->c->rig, TLC_CHAIN, "fault_scan", "1"));
	return true;
}

static bool step_suspend(struct walk *w)
{
	struct cluster *c = w->c;
	int ret;

	if (!IS_ENABLED(CONFIG_PM_SLEEP))
		return false;

	tell(w, "suspend");
	ret = tlc_rig_suspend(c->rig);
	expect_result(w, ret);
	if (ret)
		return true;

	/* The last picture may take the rest of a PWM cycle to show. */
	fsleep(2 * USEC_PER_MSEC);
	c->suspended = true;
	if (!tlc_counters(c->rig).failed_transfers)
		insist(w, cluster_judge_light(c));
	c->suspended = false;

	tell(w, ", resume");
	expect_result(w, tlc_rig_resume(c->rig));
	return true;
}

static bool step_led_fault(struct walk *w)
{
	enum tlcm_led_fault load = w->lamp->load && roll(w, 4) ? TLCM_LED_OK :
							      roll(w, TLCM_LED_GROUND + 1);

	tell(w, "led@%x is %s", w->lamp->address, tlc_sim_names.led_faults[load]);
	cluster_set_load(w->c, w->lamp, load);
	return true;
}

static bool step_temperature(struct walk *w)
{
	struct cluster_record *record = &w->c->chips[w->chip].record;
	bool warm = !(record->present & (BIT(CLUSTER_WARM) | BIT(CLUSTER_HOT)));
	bool hot = warm && roll(w, 2);
	struct tlc_rig *rig = w->c->rig;

	if (!tlc_is(rig, TLC_WITH_ERR) || cluster_has(w->c, CLUSTER_NO_MISO) ||
	    (warm && roll(w, 3)))
		return false;

	warm = warm && !tlc_is(rig, BIT(TLC_5816));
	tell(w, "chip%u is %s", w->chip, hot ? "hot" : warm ? "warm" : "cool");
	cluster_note(record, (record->present & BIT(CLUSTER_LINK)) | warm << CLUSTER_WARM |
			     hot << CLUSTER_HOT);
	if (!tlc_is(rig, BIT(TLC_5816)))
		tlc_sim_set_chip_fault(rig->chain, w->chip, TLCM_THERMAL_WARNING, warm);
	tlc_sim_set_chip_fault(rig->chain, w->chip, TLCM_THERMAL_SHUTDOWN, hot);
	w->unseen = true;
	return true;
}

static bool step_brown_out(struct walk *w)
{
	struct cluster *c = w->c;
	struct cluster_chip *chip = &c->chips[w->chip];

	/* Nothing could tell the driver. */
	if (cluster_has(c, CLUSTER_NO_MISO))
		return false;

	tell(w, "chip%u browns out", w->chip);
	cluster_note_brief(&chip->record, CLUSTER_RESET,
			   tlc_is(c->rig, TLC_WITH_DC) && !c->miso_stuck);
	/* A reply that it cuts short, to a poll or after ERR, fails its check. */
	for (unsigned int n = 0; n < c->rig->chips; n++)
		cluster_note_brief(&c->chips[n].record, CLUSTER_LINK, false);
	chip->stale = c->miso_stuck;
	w->unseen = true;
	tlc_sim_brown_out(c->rig->chain, w->chip);
	fsleep(100);
	/* It may have cut a poll's frame in two. */
	tlc_sim_reset_violations(c->rig->chain);

	/* An update may come before the driver has noticed. */
	if (!roll(w, 3)) {
		tell(w, ", ");
		step_brightness(w);
	}
	return true;
}

static bool step_miso(struct walk *w)
{
	static const char *const words[] = { "mended", "stuck low", "stuck high" };
	struct cluster *c = w->c;
	u32 state = c->miso_stuck ? TLC_SIM_WIRE_OK : TLC_SIM_WIRE_LOW + roll(w, 2);
	unsigned int n;

	if (cluster_has(c, CLUSTER_NO_MISO) || (state && roll(w, 5)))
		return false;

	tell(w, "MISO is %s", words[state]);
	c->miso_stuck = state;
	for (n = 0; n < c->rig->chips; n++) {
		cluster_note(&c->chips[n].record, c->chips[n].record.present ^ BIT(CLUSTER_LINK));
		c->chips[n].stale = false;
	}
	w->unseen = true;
	tlc_sim_set_wire(c->rig->chain, TLC_SIM_MISO, state);
	return true;
}

static bool step_foreign_traffic(struct walk *w)
{
	u32 len = 1 + roll(w, 80);
	u8 noise[80];

	/* LE is a transparent latch, and chip select rests high. */
	if (tlc_is(w->c->rig, TLC_591X) && cluster_has(w->c, CLUSTER_CS_LATCH))
		return false;

	tell(w, "%u foreign bytes", len);
	prandom_bytes_state(&w->c->dice, noise, len);
	expect_result(w, tlc_sim_foreign_send(w->c->rig->sim, noise, len));
	return true;
}

static bool step_failed_transfers(struct walk *w);

static const struct {
	bool (*take)(struct walk *w);
	unsigned int weight;
	bool uses_bus;
} walk_steps[] = {
	{ step_brightness, 20, true },
	{ step_frame, 10, true },
	{ step_dot_correction, 6, true },
	{ step_colour, 6, true },
	{ step_gain, 6, true },
	{ step_dimmer, 6, true },
	{ step_pwm_input, 3, true },
	{ step_self_test, 2, true },
	{ step_scan, 2, true },
	{ step_suspend, 3, true },
	{ step_led_fault, 12 },
	{ step_temperature, 6 },
	{ step_brown_out, 4 },
	{ step_miso, 8 },
	{ step_foreign_traffic, 6 },
	{ step_failed_transfers, 8 },
};

static void take_step(struct walk *w, bool on_bus)
{
	unsigned int i;

	do {
		i = roll(w, ARRAY_SIZE(walk_steps));
	} while (roll(w, 20) >= walk_steps[i].weight || (on_bus && !walk_steps[i].uses_bus) ||
		 !walk_steps[i].take(w));
}

static bool step_failed_transfers(struct walk *w)
{
	static const char *const stages[] = { "before", "midway", "after" };
	u32 nth = 1 + roll(w, roll(w, 2) ? 3 : 20), count = 1 + roll(w, 3), stage = roll(w, 3);
	struct tlc_rig *rig = w->c->rig;

	tell(w, "%u transfers from number %u fail %s: ", count, nth, stages[stage]);
	tlc_sim_fail_transfer(rig->chain, nth, count, stage);
	take_step(w, true);
	fsleep(roll(w, 40) * USEC_PER_MSEC + 1);
	tlc_sim_fail_transfer(rig->chain, 0, 0, stage);

	if (tlc_counters(rig).failed_transfers)
		cluster_note_failure(w->c);
	return true;
}

static const char *judge_state(struct cluster *c)
{
	struct walk *w = c->rig->test->priv;

	insist(w, cluster_judge_events(c));
	return cluster_judge_verdicts(c) ?: cluster_judge_health(c, w->lamp) ?:
	       cluster_judge_light(c);
}

static void settle(struct walk *w)
{
	struct cluster *c = w->c;

	/* The light must come right unprompted: a scan could hide a lost update. */
	if (!w->unseen)
		insist(w, cluster_await(c, cluster_judge_light));

	if (cluster_has(c, CLUSTER_POLLED) && !roll(w, 4)) {
		tell(w, "; polled");
		fsleep(2 * CLUSTER_POLL_MS * USEC_PER_MSEC);
	} else if (cluster_has(c, CLUSTER_NO_MISO)) {
		/* Neither a blink nor the level of a broken LED shows in the light. */
		expect_result(w, tlc_write(c->rig, TLC_CHAIN, "sync", "1"));
		fsleep(2 * USEC_PER_MSEC);
	} else {
		insist(w, tlc_write(c->rig, TLC_CHAIN, "fault_scan", "1") ? "a scan failed" : NULL);
		insist(w, cluster_judge_events(c) ?: cluster_judge_verdicts(c));
	}

	insist(w, cluster_await(c, judge_state) ?: cluster_judge_history(c));
	cluster_forget(c);
}

static void the_lamps_stay_right_under_random_use(struct kunit *test)
{
	const struct walk_param *param = test->param_value;
	struct walk *w = kunit_kzalloc(test, sizeof(*w), GFP_KERNEL);
	struct tlc_rig *rig = tlc_rig_new(test, &param->param);
	u32 options = 0, option;

	KUNIT_ASSERT_NOT_NULL(test, w);
	test->priv = w;
	w->seed = param->seed;
	w->c = cluster_new(rig, w->seed);

	rig->chips = 1 + roll(w, CLUSTER_MAX_CHIPS);
	rig->readings = prandom_u32_state(&w->c->dice) & rig->type->readings;
	for (option = 0; option < CLUSTER_NUM_OPTIONS; option++)
		if (!roll(w, option == CLUSTER_NO_MISO ? 12 : tlc_is(rig, TLC_591X) ? 6 : 3))
			options |= BIT(option);
	cluster_describe(w->c, options);

	tell(w, "probe");
	expect_result(w, cluster_bind(w->c));
	insist(w, cluster_judge_history(w->c));

	for (w->step = 1; w->step <= steps; w->step++) {
		w->trail[w->step % WALK_TRAIL][0] = '\0';
		w->lamp = &w->c->lamps[roll(w, CLUSTER_LAMPS)];
		w->chip = roll(w, rig->chips);
		w->unseen = false;

		cluster_begin(w->c);
		take_step(w, false);
		settle(w);
		cond_resched();
	}
}

static const void *each_chip_and_seed(TLC_GENERATOR_ARGS, char *desc)
{
	static struct walk_param param;
	static unsigned int n;

	n = prev ? n + 1 : 0;
	if (n / TLC_NUM_CHIPS >= seeds)
		return NULL;

	param.param.chip = &tlc_chips[n % TLC_NUM_CHIPS];
	param.seed = tlc_seed + n / TLC_NUM_CHIPS;
	snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s seed %u", param.param.chip->name, param.seed);
	return &param;
}

static struct kunit_case tlc_random_cases[] = {
	TLC_CASE(the_lamps_stay_right_under_random_use, each_chip_and_seed),
	{ }
};

static struct kunit_suite tlc_random_suite = {
	.name = "tlc-stress-random",
	.test_cases = tlc_random_cases,
};

kunit_test_suite(tlc_random_suite);
