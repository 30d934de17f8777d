// SPDX-License-Identifier: GPL-2.0-only
/*
 * Seeded random use of a chain, judged after each step by the reference in stress/.
 * The seed also chooses the board, the wiring, the LEDs and the models' readings.
 */

#include <linux/moduleparam.h>
#include <linux/sched.h>

#include "walk.h"

/* The kernel rounds timers of up to a few seconds to this many jiffies. */
#define TIMER_GRAIN	8

static unsigned int seeds = 6;
module_param(seeds, uint, 0444);
MODULE_PARM_DESC(seeds, "How many seeds the random test tries on each chip");

static unsigned int steps = 100;
module_param(steps, uint, 0444);
MODULE_PARM_DESC(steps, "How many steps it takes from each seed; KUnit has time for about 2000");

static char *only_chip;
module_param_named(chip, only_chip, charp, 0444);
MODULE_PARM_DESC(chip, "The one chip that it runs on, such as tlc6c5724; by default all");

struct walk_param {
	struct tlc_param param;
	unsigned int seed;
};

static struct walk *start_walk(struct kunit *test, const struct walk_param *param)
{
	struct walk *w = kunit_kzalloc(test, sizeof(*w), GFP_KERNEL);
	struct tlc_rig *rig = tlc_rig_new(test, &param->param);
	struct cluster *c = cluster_new(rig, param->seed);

	KUNIT_ASSERT_NOT_NULL(test, w);
	test->priv = w;
	w->seed = param->seed;
	w->c = c;

	/* A seed then meets the same timers, whichever seeds went before it. */
	schedule_timeout_uninterruptible(TIMER_GRAIN - jiffies % TIMER_GRAIN);

	rig->chips = 1 + walk_roll(w, CLUSTER_MAX_CHIPS);
	rig->readings = prandom_u32_state(&c->dice) & rig->type->readings;
	cluster_describe(c, cluster_roll_options(c));

	walk_tell(w, "probe");
	cluster_note_power_up(c);
	walk_expect_result(w, cluster_bind(c));
	walk_insist(w, cluster_judge_history(c) ?: cluster_judge_cell(c, true));
	cluster_for_each_lamp(c)
		w->calibrations[lamp - c->lamps] = lamp->dc;
	return w;
}

static void the_lamps_stay_right_under_random_use(struct kunit *test)
{
	struct walk *w = start_walk(test, test->param_value);

	for (w->step = 1; w->step <= steps; w->step++) {
		w->trail[w->step % WALK_TRAIL][0] = '\0';
		w->lamp = &w->c->lamps[walk_roll(w, CLUSTER_LAMPS)];
		w->chip = walk_roll(w, w->c->rig->chips);

		cluster_begin(w->c);
		walk_take(w, WALK_ANY);
		walk_settle(w);
		cond_resched();
	}

	/* The last frames may meet a broken wire. */
	w->c->rig->allow_violations = w->c->scrambled || cluster_is_deaf(w->c);
}

static const void *each_chip_and_seed(TLC_GENERATOR_ARGS, char *desc)
{
	static struct walk_param param;
	static unsigned int n;

	for (n = prev ? n + 1 : 0; n / TLC_NUM_CHIPS < seeds; n++) {
		param.param.chip = &tlc_chips[n % TLC_NUM_CHIPS];
		if (only_chip && strcmp(only_chip, param.param.chip->name))
			continue;

		param.seed = tlc_seed + n / TLC_NUM_CHIPS;
		snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s seed %u", param.param.chip->name,
			 param.seed);
		return &param;
	}
	return NULL;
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
