// SPDX-License-Identifier: GPL-2.0-only
/* The step of a walk in which frames keep coming while the board breaks and the driver looks. */

#include "walk.h"

#define WALK_VIDEO_US	16667

static void walk_write_frames(struct work_struct *work)
{
	struct walk *w = container_of(work, struct walk, stream.work);
	struct walk_stream *s = &w->stream;

	do {
		s->error = tlc_write_frame(w->c->rig, s->frames[s->written++ % 2]);
		fsleep(s->period_us);
	} while (!s->error && !READ_ONCE(s->stop));
}

/* From several frames in a gray chip's PWM cycle, up to video's rate. */
static u32 walk_roll_period(struct walk *w)
{
	struct cluster *c = w->c;
	u32 cycle_us = c->gclk_ns * (c->max_level + 1) / NSEC_PER_USEC;

	if (!walk_roll(w, 6))
		return WALK_VIDEO_US;
	if (!tlc_is(c->rig, TLC_GRAY))
		return walk_roll_span(w, 1000, WALK_VIDEO_US);
	return walk_roll_span(w, max(cycle_us / 4, 50U), max(4 * cycle_us, 200U));
}

static void walk_start_stream(struct walk *w)
{
	struct walk_stream *s = &w->stream;
	struct cluster *c = w->c;

	*s = (struct walk_stream){ .period_us = walk_roll_period(w) };
	walk_tell(w, "frames each %u us", s->period_us);
	c->streaming = true;

	cluster_for_each_lamp(c) {
		unsigned int slot = tlc_frame_slot(c->rig, lamp->address);
		u32 level = walk_roll(w, 2) ? lamp->asked : walk_roll_level(w, c->max_level);
		u32 other = walk_roll(w, 2) ? level : walk_roll_level(w, c->max_level);

		cluster_ask(c, lamp, other);
		cluster_ask(c, lamp, level);
		lamp->other = cluster_shown(c, other);
		s->frames[0][slot] = level;
		s->frames[1][slot] = other;
		walk_tell(w, " %x=%u/%u", lamp->address, level, other);
	}
	cluster_examine(c);

	INIT_WORK(&s->work, walk_write_frames);
	queue_work(system_unbound_wq, &s->work);
	fsleep(2 * s->period_us);
}

void walk_stop_stream(struct walk *w)
{
	struct walk_stream *s = &w->stream;
	struct cluster *c = w->c;
	const u16 *last;

	if (!c->streaming)
		return;

	WRITE_ONCE(s->stop, true);
	flush_work(&s->work);
	c->streaming = false;

	last = s->frames[(s->written - 1) % 2];
	cluster_for_each_lamp(c)
		cluster_ask(c, lamp, last[tlc_frame_slot(c->rig, lamp->address)]);
}

bool walk_stream(struct walk *w)
{
	struct cluster *c = w->c;

	walk_start_stream(w);

	if (walk_roll(w, 3)) {
		walk_tell(w, ": ");
		walk_take(w, WALK_DAMAGE);
	}
	if (!walk_roll(w, 4)) {
		walk_tell(w, ", ");
		walk_self_test(w);
	}
	if (!cluster_has(c, CLUSTER_NO_MISO))
		walk_scan_and_judge(w);

	walk_stop_stream(w);
	walk_tell(w, "; frames stop");
	walk_expect_result(w, w->stream.error);
	return true;
}
