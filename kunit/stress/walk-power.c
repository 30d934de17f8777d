// SPDX-License-Identifier: GPL-2.0-only
/* The steps of a walk in which the driver lets go of the chips, and takes them back. */

#include "walk.h"

/* Powering the chips down loses their flags, and is itself no news unless they cannot hear. */
static void walk_excuse_resets(struct cluster *c)
{
	cluster_note_power_up(c);
	cluster_for_each_chip(c) {
		chip->record.owed = 0;
		chip->fresh = true;
		if (cluster_is_deaf(c))
			cluster_note_brief(&chip->record, CLUSTER_RESET, false);
	}
}

static void walk_end_lamp_test(struct cluster *c)
{
	c->held = false;
	cluster_ask_again(c);
}

/* Whether an LED that is to stay lit in suspend needs the board's PWM for that. */
static bool walk_sleeps_on_pwm(struct cluster *c)
{
	if (tlc_is(c->rig, TLC_GRAY) ? cluster_has(c, CLUSTER_CLOCK) : !cluster_dimmer(c, 0))
		return false;

	cluster_for_each_lamp(c)
		if (lamp->retained && lamp->level)
			return true;
	return false;
}

bool walk_suspend(struct walk *w)
{
	struct cluster *c = w->c;
	bool failed;
	int ret;

	if (!IS_ENABLED(CONFIG_PM_SLEEP))
		return false;

	walk_tell(w, "suspend");
	walk_end_lamp_test(c);
	walk_excuse_resets(c);
	ret = tlc_rig_suspend(c->rig);
	failed = tlc_counters(c->rig).failed_transfers;

	if (ret == -EBUSY && c->pwm.refuses_suspend && (walk_sleeps_on_pwm(c) || failed)) {
		walk_tell(w, " (refused)");
		return true;
	}
	walk_expect_result(w, ret);
	if (ret)
		return true;

	c->state = CLUSTER_SUSPENDED;
	cluster_wait_for_light(c);
	if (!failed)
		walk_insist(w, cluster_judge_events(c) ?: cluster_judge_light(c));

	if (!walk_roll(w, 3)) {
		walk_tell(w, ", chip%u loses power", w->chip);
		cluster_brown_out(c, w->chip);
	}

	walk_tell(w, ", resume");
	c->state = CLUSTER_RUNNING;
	walk_expect_result(w, tlc_rig_resume(c->rig));
	if (!c->cut_off)
		cluster_note_restored(c);
	return true;
}

/* Whether the chips hold what they were sent, and will tell a new driver so. */
static bool walk_can_hand_over(struct cluster *c)
{
	if (!tlc_is(c->rig, TLC_WITH_DC) || cluster_is_blind(c) || cluster_has(c, CLUSTER_SUPPLIES))
		return false;

	/* The light of a scaled chain is taken over only to the nearest level. */
	if (cluster_has(c, CLUSTER_BACKLIGHT) || cluster_has(c, CLUSTER_COOLING))
		return false;

	cluster_for_each_chip(c)
		if (chip->stale || cluster_lacks_reference(chip) ||
		    chip->record.announced & (BIT(CLUSTER_REFERENCE) | BIT(CLUSTER_STOPPED)))
			return false;
	return true;
}

static void walk_let_go(struct walk *w)
{
	struct cluster *c = w->c;

	walk_end_lamp_test(c);
	cluster_for_each_line(c)
		line->steady = false;

	c->state = CLUSTER_SHUT_DOWN;
	if (!walk_roll(w, 3)) {
		walk_tell(w, "shutdown, ");
		tlc_rig_shutdown(c->rig);
		cluster_wait_for_light(c);
		walk_insist(w, cluster_judge_events(c) ?: cluster_judge_light(c));
	}

	walk_tell(w, "unbind, ");
	tlc_rig_unbind(c->rig);
	cluster_wait_for_light(c);

	/* The kernel lets no driver leave a regulator enabled. */
	if (cluster_has(c, CLUSTER_SUPPLIES))
		cluster_for_each_lamp(c)
			cluster_ask(c, lamp, 0);
	walk_insist(w, cluster_judge_events(c) ?: cluster_judge_light(c));
}

static const char *walk_judge_kept(struct cluster *c, const struct cluster_lamp *lamp,
				   struct tlcm_light before)
{
	struct tlcm_history history = tlc_history(c->rig, lamp->address);

	/* The outputs freeze, on or off, from the request of such a GCLK until its start. */
	if (c->pwm.request_stops && tlc_is(c->rig, TLC_GRAY) &&
	    history.peak_microamp == before.microamp)
		return NULL;

	if (history.min_microamp == before.microamp && history.peak_microamp == before.microamp &&
	    history.min_duty_ppm == before.duty_ppm && history.max_duty_ppm == before.duty_ppm)
		return NULL;

	return cluster_complain(c, "led@%x, kept at %u uA and %u ppm, had %u to %u uA at %u to %u",
				lamp->address, before.microamp, before.duty_ppm,
				history.min_microamp, history.peak_microamp, history.min_duty_ppm,
				history.max_duty_ppm);
}

/* Only a gray chip has a calibration apart from the brightness, to be taken over. */
static const char *walk_judge_calibration(struct walk *w, const struct cluster_lamp *lamp)
{
	struct cluster *c = w->c;
	u32 first = w->calibrations[lamp - c->lamps];

	if (lamp->dc == first || (tlc_is(c->rig, TLC_GRAY) && cluster_has(c, CLUSTER_KEEP)))
		return NULL;
	return cluster_complain(c, "the calibration of led@%x has become %u, and was %u",
				lamp->address, lamp->dc, first);
}

bool walk_rebind(struct walk *w)
{
	struct tlcm_light kept[CLUSTER_LAMPS] = { };
	struct cluster *c = w->c;
	bool hands_over = walk_can_hand_over(c), astray = false;
	u32 dimmers[CLUSTER_DIMMERS], gates = 0;
	unsigned int n;

	/* Probe costs as much as many other steps, and has more to get wrong with "keep". */
	if (!cluster_has(c, CLUSTER_KEEP) && walk_roll(w, 2))
		return false;

	walk_let_go(w);
	walk_insist(w, cluster_judge_history(c));

	cluster_for_each_lamp(c) {
		int gate = cluster_gate(c, lamp, lamp->address);

		if (!hands_over || !lamp->keep || !lamp->outlasts || !lamp->level)
			continue;
		/* The description's choice of input goes before the chip's. */
		if (cluster_has(c, CLUSTER_SPLIT_PWMS) &&
		    gate != cluster_reaches(c, 1, lamp->address))
			continue;
		/* A TLC6C5712 is taken over with no more than its calibration allows. */
		if (!lamp->load && (tlc_is(c->rig, TLC_GRAY) ||
				    lamp->dc <= w->calibrations[lamp - c->lamps]))
			kept[lamp - c->lamps] = tlc_light(c->rig, lamp->address);
		if (gate >= 0)
			gates |= BIT(gate);
	}
	memcpy(dimmers, c->dimmers, sizeof(dimmers));
	cluster_for_each_chip(c)
		astray |= chip->stale;

	walk_tell(w, "bind");
	walk_excuse_resets(c);
	tlc_mark(c->rig);
	walk_expect_result(w, cluster_bind(c));
	cluster_note_restored(c);
	walk_insist(w, cluster_judge_cell(c, false));

	cluster_for_each_lamp(c) {
		if (kept[lamp - c->lamps].microamp)
			walk_insist(w, walk_judge_kept(c, lamp, kept[lamp - c->lamps]));
		walk_insist(w, walk_judge_calibration(w, lamp));

		/* Noise, or one chip's reset, may have put the colours on inputs of their own. */
		if ((c->garbled || astray) && tlc_is(c->rig, BIT(TLC_5712)) &&
		    !cluster_has(c, CLUSTER_SPLIT_PWMS))
			walk_expect_result(w, tlc_write(c->rig, lamp->led, "pwm_input", "%u",
							lamp->input));
	}

	/* A dimmer that no kept LED depends on may be taken over or not. */
	for (n = 0; cluster_dimmer(c, n) && cluster_has(c, CLUSTER_KEEP); n++) {
		if (gates & BIT(n))
			c->dimmers[n] = dimmers[n];

		/* No LED is judged behind one that cannot be read, until it has been written. */
		if (!(gates & BIT(n)) || c->pwm.no_readback)
			walk_expect_result(w, tlc_write(c->rig, TLC_CHAIN, cluster_dimmer(c, n),
							"%u", c->dimmers[n]));
	}
	cluster_examine(c);

	if (!cluster_has(c, CLUSTER_NO_MISO))
		walk_expect_result(w, tlc_write(c->rig, TLC_CHAIN, "poll_interval_ms", "%u",
						cluster_has(c, CLUSTER_POLLED) * CLUSTER_POLL_MS));
	return true;
}
