// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: blinks and fades on one clock.
 *
 * A level is a function of the time since its motion started, and is worked out
 * while a picture is being made. So a late frame delays no later one, and the timer
 * has only to ask for a flush when the next level is due.
 */

#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/overflow.h>

#include "chain.h"
#include "light/clock.h"
#include "light/flush.h"

#define TLC_RAMP_NS		(10 * NSEC_PER_MSEC)
/* A flash that is overdue by more than this would only confuse, and is dropped. */
#define TLC_MAX_LATE_NS		(100 * NSEC_PER_MSEC)

/**
 * struct tlc_clock - the motions of a chain, under the picture's lock
 * @source: has them brought up to date for each picture
 * @chain: the chain
 * @motions: those that are running
 * @ramp_ns: ramps step at multiples of this, so that all share a frame
 * @due: when the first level changes; 0 if that has to be worked out again
 * @timer: asks for a flush then
 */
struct tlc_clock {
	struct tlc_source source;
	struct tlc_chain *chain;
	struct list_head motions;
	u32 ramp_ns;
	ktime_t due;
	struct hrtimer timer;
};

/* The endless motions of all chains, whose phase a new one can take. */
static LIST_HEAD(tlc_endless);
static DEFINE_SPINLOCK(tlc_endless_lock);

void tlc_motion_start(struct tlc_chain *chain, struct tlc_motion *motion)
{
	struct tlc_clock *clock = tlc_core(chain)->clock;

	motion->period_ns = 0;
	for (unsigned int i = 0; i < motion->num_steps; i++)
		motion->period_ns += ms_to_ktime(motion->steps[i].ms);

	motion->running = true;
	motion->started = false;
	motion->due = 0;
	list_add_tail(&motion->node, &clock->motions);
	clock->due = 0;
}

void tlc_motion_set_lit(struct tlc_chain *chain, struct tlc_motion *motion, unsigned int lit)
{
	motion->lit = lit;
	motion->due = 0;
	tlc_core(chain)->clock->due = 0;
}

/* The level stays as it is. The motion need not be running. */
void tlc_motion_stop(struct tlc_chain *chain, struct tlc_motion *motion)
{
	if (!motion->running)
		return;

	motion->running = false;
	list_del(&motion->node);
	tlc_core(chain)->clock->due = 0;

	if (motion->started && !motion->repeat) {
		spin_lock(&tlc_endless_lock);
		list_del(&motion->endless_node);
		spin_unlock(&tlc_endless_lock);
	}
}

static void tlc_motion_join(struct tlc_motion *motion)
{
	struct tlc_motion *other;

	spin_lock(&tlc_endless_lock);

	list_for_each_entry(other, &tlc_endless, endless_node) {
		if (other->period_ns == motion->period_ns) {
			motion->start = other->start;
			break;
		}
	}

	list_add(&motion->endless_node, &tlc_endless);
	spin_unlock(&tlc_endless_lock);
}

/* Time counts from the first picture, so that no wait for it shortens the first step. */
static void tlc_motion_begin(struct tlc_motion *motion, ktime_t now)
{
	u64 length;

	motion->start = now;
	motion->end = KTIME_MAX;

	if (!motion->repeat)
		tlc_motion_join(motion);
	else if (!check_mul_overflow(motion->period_ns, (u64)motion->repeat, &length) &&
		 length < KTIME_MAX - now)
		motion->end = now + length;

	motion->started = true;
	motion->step = 0;
	/* Another chain may have started the period since we read the time. */
	motion->step_start = motion->start;
	while (motion->step_start > now)
		motion->step_start -= motion->period_ns;
}

static unsigned int tlc_step_after(const struct tlc_motion *motion, unsigned int step)
{
	return step + 1 < motion->num_steps ? step + 1 : 0;
}

static int tlc_motion_scale(const struct tlc_motion *motion, unsigned int level)
{
	return DIV_ROUND_CLOSEST(level * motion->lit, motion->peak);
}

/* Move on to @time, and return the level then. */
static int tlc_motion_advance(struct tlc_motion *motion, ktime_t time)
{
	u64 gone = time - motion->step_start;
	const struct tlc_step *step;
	int from, to, moved;

	if (time >= motion->end)
		return tlc_motion_scale(motion, motion->final);

	if (gone >= motion->period_ns)
		div64_u64_rem(gone, motion->period_ns, &gone);

	while (gone >= ms_to_ktime(motion->steps[motion->step].ms)) {
		gone -= ms_to_ktime(motion->steps[motion->step].ms);
		motion->step = tlc_step_after(motion, motion->step);
	}

	step = &motion->steps[motion->step];
	motion->step_start = time - gone;
	from = tlc_motion_scale(motion, step->from);
	to = tlc_motion_scale(motion, step->to);
	moved = div_u64(div_u64(gone, NSEC_PER_MSEC) * abs(to - from), step->ms);

	return to > from ? from + moved : from - moved;
}

/* When the level first differs from @level, which is the present one. */
static ktime_t tlc_motion_next(const struct tlc_motion *motion, int level, u32 ramp_ns)
{
	ktime_t start = motion->step_start;
	unsigned int i = motion->step;

	for (unsigned int n = 0; n <= motion->num_steps; n++, i = tlc_step_after(motion, i)) {
		const struct tlc_step *next = &motion->steps[tlc_step_after(motion, i)];
		const struct tlc_step *step = &motion->steps[i];
		int from = tlc_motion_scale(motion, step->from);
		int to = tlc_motion_scale(motion, step->to);
		ktime_t due, end = ktime_add_ms(start, step->ms);
		u64 ms;

		if (n && from != level)
			return start;

		if (to == level) {
			start = end;
			continue;
		}

		ms = DIV_ROUND_UP_ULL(mul_u32_u32(abs(level - from) + 1, step->ms), abs(to - from));
		due = DIV_ROUND_UP_ULL(ktime_add_ms(start, ms), ramp_ns) * ramp_ns;

		/* Where one ramp runs into the next there is no edge that needs its own frame. */
		return next->from == step->to && next->to != next->from ? due : min(due, end);
	}

	return KTIME_MAX;
}

static void tlc_motion_update(struct tlc_clock *clock, struct tlc_motion *motion, ktime_t now)
{
	s64 late = now - motion->due;
	int level;

	if (!motion->started)
		tlc_motion_begin(motion, now);

	/* A whole flash may have passed. Given both levels, the picture shows each in turn. */
	if (motion->due && late >= NSEC_PER_MSEC && late < TLC_MAX_LATE_NS)
		motion->show(motion, tlc_motion_advance(motion, motion->due), false);

	level = tlc_motion_advance(motion, now);
	motion->show(motion, level, now >= motion->end);

	if (now < motion->end) {
		motion->due = min(tlc_motion_next(motion, level, clock->ramp_ns), motion->end);
	} else {
		motion->due = KTIME_MAX;
		tlc_motion_stop(clock->chain, motion);
	}
}

static void tlc_clock_update(struct tlc_source *source, bool running)
{
	struct tlc_clock *clock = container_of(source, struct tlc_clock, source);
	struct tlc_motion *motion, *next;
	ktime_t now, due = KTIME_MAX;

	if (clock->due == KTIME_MAX)
		return;

	if (!running) {
		clock->due = 0;
		hrtimer_try_to_cancel(&clock->timer);
		return;
	}

	now = ktime_get();
	if (now < clock->due)
		return;

	list_for_each_entry_safe(motion, next, &clock->motions, node) {
		if (now >= motion->due)
			tlc_motion_update(clock, motion, now);
		due = min(due, motion->due);
	}

	clock->due = due;
	if (due == KTIME_MAX)
		hrtimer_try_to_cancel(&clock->timer);
	else
		hrtimer_start(&clock->timer, due, HRTIMER_MODE_ABS_HARD);
}

static enum hrtimer_restart tlc_clock_expire(struct hrtimer *timer)
{
	tlc_flush_soon(container_of(timer, struct tlc_clock, timer)->chain);

	return HRTIMER_NORESTART;
}

/* Ramps may take half of the wire's time. */
static u32 tlc_ramp_ns(const struct tlc_chain *chain)
{
	const struct tlc_desc *desc = chain->desc;
	u64 bits = tlc_frame_bytes(chain) * BITS_PER_BYTE;

	/* A word that is too short for all of a chip's levels holds one. */
	if (desc->max_brightness > 1 && desc->word_bytes < desc->num_slots)
		bits *= desc->num_slots;

	return clamp_t(u64, div_u64(2 * bits * NSEC_PER_SEC, chain->spi->max_speed_hz ?: U32_MAX),
		       TLC_RAMP_NS, U32_MAX);
}

static void tlc_clock_cancel(void *timer)
{
	hrtimer_cancel(timer);
}

int tlc_clock_init(struct tlc_chain *chain)
{
	struct tlc_clock *clock = devm_kzalloc(chain->dev, sizeof(*clock), GFP_KERNEL);

	if (!clock)
		return -ENOMEM;

	tlc_core(chain)->clock = clock;
	clock->chain = chain;
	clock->ramp_ns = tlc_ramp_ns(chain);
	INIT_LIST_HEAD(&clock->motions);
	hrtimer_setup(&clock->timer, tlc_clock_expire, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
	tlc_add_source(chain, &clock->source, tlc_clock_update);

	return devm_add_action(chain->dev, tlc_clock_cancel, &clock->timer);
}
