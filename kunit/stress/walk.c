// SPDX-License-Identifier: GPL-2.0-only
/* Choosing a walk's steps, and judging what follows each. */

#include <linux/log2.h>

#include "walk.h"

/* A scan may find the picture changing under it, but not time after time. */
#define WALK_STREAM_SCANS	3

static const struct {
	bool (*take)(struct walk *w);
	unsigned int weight;
	u32 kind;
} walk_steps[] = {
	{ walk_brightness, 20, WALK_USE },
	{ walk_intensities, 5, WALK_USE },
	{ walk_frame, 10, WALK_USE },
	{ walk_dot_correction, 6, WALK_USE },
	{ walk_colour, 6, WALK_USE },
	{ walk_gain, 6, WALK_USE },
	{ walk_dimmer, 6, WALK_USE },
	{ walk_pwm_input, 3, WALK_USE },
	{ walk_backlight, 10, WALK_USE },
	{ walk_cooling, 5, WALK_USE },
	{ walk_lamp_test, 4, WALK_USE },
	{ walk_gpio, 12, WALK_USE },
	{ walk_frame_update, 4, WALK_USE },
	{ walk_blink, 4, WALK_OTHER },
	{ walk_fail_safe, 2, WALK_OTHER },
	{ walk_vsync, 6, WALK_OTHER },
	{ walk_self_test, 2, WALK_LOOK },
	{ walk_scan, 2, WALK_LOOK },
	{ walk_suspend, 3, WALK_POWER },
	{ walk_led_fault, 14, WALK_DAMAGE },
	{ walk_chip_fault, 10, WALK_DAMAGE },
	{ walk_wire, 14, WALK_DAMAGE },
	{ walk_brown_out, 3, WALK_DAMAGE },
	{ walk_foreign_traffic, 5, WALK_DAMAGE | WALK_USE },
	{ walk_dip, 3, WALK_OTHER },
	{ walk_failed_transfers, 6, WALK_OTHER },
	{ walk_stream, 3, WALK_OTHER },
	{ walk_rebind, 2, WALK_OTHER },
	{ walk_polling, 1, WALK_OTHER },
	{ walk_idle, 2, WALK_OTHER },
};

u32 walk_roll_level(struct walk *w, u32 most)
{
	u32 near = walk_roll(w, min(most, 20U) + 1);

	switch (walk_roll(w, 6)) {
	case 0:
		return 0;
	case 1:
		return most;
	case 2:
		return walk_roll(w, 2) ? near : most - near;
	default:
		return walk_roll(w, most + 1);
	}
}

u32 walk_roll_span(struct walk *w, u32 least, u32 most)
{
	u32 from = least << walk_roll(w, ilog2(most / least) + 1);

	return from + walk_roll(w, min(from, most - from + 1));
}

void walk_tell(struct walk *w, const char *fmt, ...)
{
	char *text = w->trail[w->step % WALK_TRAIL];
	size_t len = strlen(text);
	va_list args;

	va_start(args, fmt);
	vscnprintf(text + len, sizeof(w->trail[0]) - len, fmt, args);
	va_end(args);
}

static void walk_show_board(struct cluster *c)
{
	struct tlc_rig *rig = c->rig;
	struct kunit *test = rig->test;

	kunit_info(test, "%u chips, options %#x, readings %#x, %u pF\n", rig->chips, c->options,
		   rig->readings, c->picofarads);
	kunit_info(test, "bus: late %d, drops %d, floats %d, async %d, %u Hz, wire time %d\n",
		   c->bus.late_sampling, c->bus.cs_drops, c->bus.sck_floats,
		   c->bus.async_neighbours, c->bus.real_hz, c->bus.wire_time);
	kunit_info(test, "PWM: no invert %d, no read %d, refuses %d, stops %d %d, step %u ns\n",
		   c->pwm.no_invert, c->pwm.no_readback, c->pwm.refuses_suspend, c->pwm.stops_low,
		   c->pwm.stops_high, c->pwm.step_ns);

	/* The log takes no line as long as the whole. */
	for (size_t done = 0; done < strlen(c->description); done += 800)
		kunit_info(test, "%.800s\n", c->description + done);

	cluster_for_each_lamp(c)
		kunit_info(test, "led@%x: level %u, DC %u, %u uA, input %u, %s; announced %#x\n",
			   lamp->address, lamp->level, lamp->dc,
			   cluster_microamp(c, lamp, lamp->address, lamp->level), lamp->input,
			   tlc_sim_names.led_faults[lamp->load], lamp->record.announced);
	cluster_for_each_chip(c)
		kunit_info(test, "chip%td: damage %#x; faults %#x, announced %#x\n",
			   chip - c->chips, chip->damage, chip->record.present,
			   chip->record.announced);
}

void walk_insist(struct walk *w, const char *complaint)
{
	struct tlc_rig *rig = w->c->rig;
	unsigned int step;

	if (!complaint)
		return;

	walk_stop_stream(w);
	walk_show_board(w->c);
	for (step = w->step - min_t(u32, w->step, WALK_TRAIL - 1); step <= w->step; step++)
		kunit_info(rig->test, "step %u: %s\n", step, w->trail[step % WALK_TRAIL]);
	KUNIT_ASSERT_TRUE_MSG(rig->test, false, "%s, seed %u, step %u: %s", rig->chip->name,
			      w->seed, w->step, complaint);
}

void walk_expect_result(struct walk *w, int ret)
{
	if (ret)
		walk_tell(w, " (error %d)", ret);
	if (ret && (ret != -EIO || !tlc_counters(w->c->rig).failed_transfers))
		walk_insist(w, cluster_complain(w->c, "error %d has no cause", ret));
}

void walk_take(struct walk *w, u32 kinds)
{
	unsigned int i;

	do {
		i = walk_roll(w, ARRAY_SIZE(walk_steps));
	} while (walk_roll(w, 20) >= walk_steps[i].weight || !(walk_steps[i].kind & kinds) ||
		 !walk_steps[i].take(w));
}

static const char *walk_judge_light(struct cluster *c)
{
	walk_insist(c->rig->test->priv, cluster_judge_events(c));
	return cluster_judge_light(c);
}

void walk_await_light(struct walk *w)
{
	walk_insist(w, cluster_await(w->c, walk_judge_light));
}

static const char *walk_judge_state(struct cluster *c)
{
	struct walk *w = c->rig->test->priv;

	return walk_judge_light(c) ?: cluster_judge_verdicts(c) ?: cluster_judge_health(c, w->lamp);
}

void walk_scan_and_judge(struct walk *w)
{
	struct cluster *c = w->c;
	/* A scan that finds registers which the driver did not write reports just that. */
	unsigned int scans = (c->streaming ? WALK_STREAM_SCANS : 1) + c->cut_off;
	const char *complaint;

	walk_tell(w, "; scanned");
	c->look = CLUSTER_BY_SCAN;
	do {
		walk_insist(w, tlc_write(c->rig, TLC_CHAIN, "fault_scan", "1") ? "a scan failed" :
										 NULL);
		cluster_note_restored(c);
		walk_insist(w, cluster_judge_events(c));
		complaint = cluster_judge_verdicts(c);
	} while (complaint && --scans);

	walk_insist(w, complaint);
}

static bool walk_hears_err(const struct cluster *c)
{
	return tlc_is(c->rig, TLC_WITH_ERR) && !cluster_has(c, CLUSTER_NO_ERR) &&
	       !c->wires[TLC_SIM_ERR] && !c->edge_lost && !cluster_is_blind(c);
}

/* Leave the driver to ERR, if it has that. */
static void walk_leave_alone(struct walk *w)
{
	struct cluster *c = w->c;

	c->look = walk_hears_err(c) ? CLUSTER_BY_ERR : CLUSTER_UNWATCHED;

	/* Neither a blink nor the level of a broken LED shows in the light. */
	walk_expect_result(w, tlc_write(c->rig, TLC_CHAIN, "sync", "1"));
	cluster_wait_for_light(c);

	/* Only a TLC6C5712 pulls ERR low when it has been reset. */
	if (c->look == CLUSTER_BY_ERR && tlc_is(c->rig, BIT(TLC_5712)))
		cluster_for_each_chip(c)
			if (chip->record.owed & BIT(CLUSTER_RESET) && !c->cut_off)
				chip->stale = false;
}

void walk_settle(struct walk *w)
{
	struct cluster *c = w->c;
	bool readable = !cluster_has(c, CLUSTER_NO_MISO);
	/* A write-only chain is refreshed instead, unless that would blink it. */
	bool polled = cluster_has(c, CLUSTER_POLLED) && (readable || !cluster_has_gain(c));

	/* The light must come right unprompted: a scan could hide a lost update. */
	walk_await_light(w);

	if (polled && !walk_roll(w, 4)) {
		walk_tell(w, "; polled");
		c->look = CLUSTER_BY_SCAN;
		fsleep(3 * CLUSTER_POLL_MS * USEC_PER_MSEC);
		cluster_note_restored(c);
	} else if (readable && !walk_roll(w, walk_hears_err(c) && !polled ? 5 : 2)) {
		walk_scan_and_judge(w);
	} else {
		walk_leave_alone(w);
	}

	walk_insist(w, cluster_await(c, walk_judge_state) ?: cluster_judge_history(c));
	cluster_forget(c);
}
