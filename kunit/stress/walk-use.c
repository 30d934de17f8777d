// SPDX-License-Identifier: GPL-2.0-only
/* The steps of a walk that a program takes through the driver's files. */

#include "walk.h"

bool walk_brightness(struct walk *w)
{
	do {
		u32 level = walk_roll_level(w, w->c->max_level);

		w->lamp = &w->c->lamps[walk_roll(w, CLUSTER_LAMPS)];
		walk_tell(w, "led@%x = %u ", w->lamp->led, level);
		walk_expect_result(w, cluster_set(w->c, w->lamp, level));
	} while (!walk_roll(w, 3));
	return true;
}

bool walk_intensities(struct walk *w)
{
	struct cluster *c = w->c;

	if (!cluster_has(c, CLUSTER_MULTICOLOR))
		return false;

	walk_tell(w, "intensities");
	for (unsigned int n = 0; n < CLUSTER_COLOURS; n++) {
		w->lamp = c->colours[n];
		w->lamp->intensity = walk_roll_level(w, c->max_level);
		walk_tell(w, " %x=%u", w->lamp->address, w->lamp->intensity);
	}
	walk_expect_result(w, cluster_set_intensities(c));
	return true;
}

bool walk_frame(struct walk *w)
{
	u16 levels[CLUSTER_MAX_SLOTS];
	struct cluster *c = w->c;

	/* Slots with no LED are to be ignored, and levels that are too high clamped. */
	prandom_bytes_state(&c->dice, levels, sizeof(levels));
	walk_tell(w, "frame");
	cluster_for_each_lamp(c) {
		u16 *slot = &levels[tlc_frame_slot(c->rig, lamp->address)];

		if (walk_roll(w, 8))
			*slot = walk_roll_level(w, c->max_level);
		cluster_ask(c, lamp, min_t(u32, *slot, c->max_level));
		walk_tell(w, " %x=%u", lamp->address, *slot);
	}
	walk_expect_result(w, tlc_write_frame(c->rig, levels));
	return true;
}

/* Write a setting that the reference already has. On any error it goes back to @before. */
static void walk_write(struct walk *w, int where, const char *file, const char *text,
		       u32 *setting, u32 before)
{
	struct cluster *c = w->c;
	int room = cluster_headroom(c), ret;

	if (where == TLC_CHAIN)
		walk_tell(w, "%s = %s", file, text);
	else
		walk_tell(w, "%s of %s%x = %s", file, where < 0 ? "chip" : "led@",
			  where < 0 ? w->chip : where, text);

	c->retunings++;
	cluster_examine(c);
	ret = tlc_write(c->rig, where, file, "%s", text);
	if (ret) {
		*setting = before;
		cluster_examine(c);
	}

	/* The reference rounds each of two parallel outputs down. */
	if (ret == -ERANGE && room < 2)
		walk_tell(w, " (refused)");
	else if (room < 0)
		walk_insist(w, cluster_complain(c, "%d uA past a limit gave %d", -room, ret));
	else
		walk_expect_result(w, ret);
}

static void walk_change(struct walk *w, int where, const char *file, u32 *setting, u32 value,
			const char *word)
{
	u32 before = *setting;
	char number[12];

	snprintf(number, sizeof(number), "%u", value);
	*setting = value;
	walk_write(w, where, file, word ?: number, setting, before);
}

bool walk_dot_correction(struct walk *w)
{
	struct cluster_lamp *lamp = w->lamp, **colours = w->c->colours;
	u32 before = lamp->dc;
	char text[36];

	if (!tlc_is(w->c->rig, TLC_WITH_DC))
		return false;

	lamp->dc = walk_roll_level(w, tlc_is(w->c->rig, TLC_GRAY) ? 127 : 255);
	if (cluster_is_colour(w->c, lamp))
		snprintf(text, sizeof(text), "%u %u %u", colours[0]->dc, colours[1]->dc,
			 colours[2]->dc);
	else
		snprintf(text, sizeof(text), "%u", lamp->dc);

	walk_write(w, lamp->led, "dot_correction", text, &lamp->dc, before);
	return true;
}

bool walk_colour(struct walk *w)
{
	struct cluster_chip *chip = &w->c->chips[w->chip];
	u32 colour = walk_roll(w, CLUSTER_COLOURS), high = walk_roll(w, 2);
	char file[32];

	if (!tlc_is(w->c->rig, colour == 1 ? BIT(TLC_5724) : TLC_GRAY))
		return false;

	if (walk_roll(w, 2)) {
		snprintf(file, sizeof(file), "brightness_control_%s", cluster_colours[colour]);
		walk_change(w, TLC_CHIP(w->chip), file, &chip->bc[colour], walk_roll_level(w, 255),
			    NULL);
	} else {
		snprintf(file, sizeof(file), "dc_range_%s", cluster_colours[colour]);
		walk_change(w, TLC_CHIP(w->chip), file, &chip->high_range[colour], high,
			    high ? "high" : "low");
	}
	return true;
}

bool walk_gain(struct walk *w)
{
	if (!cluster_has_gain(w->c))
		return false;

	walk_change(w, TLC_CHIP(w->chip), "current_gain", &w->c->chips[w->chip].gain,
		    walk_roll(w, 256), NULL);
	return true;
}

bool walk_dimmer(struct walk *w)
{
	u32 n = walk_roll(w, CLUSTER_DIMMERS);

	if (!cluster_dimmer(w->c, n))
		return false;

	walk_change(w, TLC_CHAIN, cluster_dimmer(w->c, n), &w->c->dimmers[n],
		    walk_roll_level(w, CLUSTER_FULL_DIMMER), NULL);
	return true;
}

bool walk_pwm_input(struct walk *w)
{
	/* The board grounds the inputs that have no dimmer. */
	u32 input = walk_roll(w, CLUSTER_DIMMERS + 1), before[CLUSTER_LAMPS];
	struct cluster *c = w->c;
	int ret;

	if (!tlc_is(c->rig, BIT(TLC_5712)))
		return false;

	/* From one dead input to another is the end of one fault, and the start of the next. */
	cluster_for_each_chip(c)
		chip->record.was_moot |= chip->record.present & BIT(CLUSTER_STOPPED);

	/* One number serves all the colours. */
	cluster_for_each_lamp(c) {
		before[lamp - c->lamps] = lamp->input;
		if (lamp->led == w->lamp->led)
			lamp->input = input;
	}
	cluster_examine(c);

	walk_tell(w, "pwm_input of led@%x = %u", w->lamp->led, input);
	ret = tlc_write(c->rig, w->lamp->led, "pwm_input", "%u", input);
	walk_expect_result(w, ret);
	if (ret) {
		cluster_for_each_lamp(c)
			lamp->input = before[lamp - c->lamps];
		cluster_examine(c);
	}
	return true;
}

bool walk_self_test(struct walk *w)
{
	struct cluster *c = w->c;
	bool whole;

	if (cluster_has(c, CLUSTER_NO_MISO))
		return false;

	walk_tell(w, "self-test");
	cluster_for_each_lamp(c) {
		lamp->may_light = true;
		lamp->was_lit = true;
	}
	walk_expect_result(w, tlc_write(c->rig, TLC_CHAIN, "self_test", "1"));

	whole = !tlc_counters(c->rig).failed_transfers && (!c->cut_off || cluster_is_deaf(c));
	cluster_note_test(c, whole);
	if (!whole)
		return true;

	c->look = CLUSTER_BY_SELF_TEST;
	cluster_note_restored(c);
	walk_insist(w, cluster_judge_events(c) ?: cluster_judge_verdicts(c) ?:
		       cluster_judge_self_test(c));
	return true;
}

bool walk_scan(struct walk *w)
{
	if (cluster_has(w->c, CLUSTER_NO_MISO))
		return false;

	walk_tell(w, "scan");
	walk_expect_result(w, tlc_write(w->c->rig, TLC_CHAIN, "fault_scan", "1"));
	return true;
}

bool walk_polling(struct walk *w)
{
	struct cluster *c = w->c;
	bool on = !cluster_has(c, CLUSTER_POLLED);

	if (cluster_has(c, CLUSTER_NO_MISO) || (on && walk_roll(w, 3)))
		return false;

	walk_tell(w, "polling is %s", on ? "on" : "off");
	c->options ^= BIT(CLUSTER_POLLED);
	cluster_examine(c);
	walk_expect_result(w, tlc_write(c->rig, TLC_CHAIN, "poll_interval_ms", "%u",
					on ? CLUSTER_POLL_MS : 0));
	return true;
}

bool walk_idle(struct walk *w)
{
	u32 ms = walk_roll_span(w, 4, cluster_has(w->c, CLUSTER_POLLED) ? 100 : 1000);

	walk_tell(w, "%u ms pass", ms);
	fsleep(ms * USEC_PER_MSEC);
	return true;
}
