/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_CLOCK_H
#define __LEDS_TLC_CLOCK_H

#include <linux/ktime.h>
#include <linux/list.h>

#include "tlc.h"

/**
 * struct tlc_step - a part of a motion, in which the level is steady or ramps
 * @ms: its length, which is not 0
 * @from: the level at its start
 * @to: the level that it would reach at its end
 */
struct tlc_step {
	u32 ms;
	u16 from;
	u16 to;
};

/**
 * struct tlc_motion - a blink or a pattern, under the picture's lock
 * @show: is given each level while a picture is being made, and @ended with the last
 * @steps: one period
 * @num_steps: the length of @steps
 * @repeat: the number of periods; 0 for no end
 * @final: the level that stays after the end
 * @peak: the highest level of @steps, but at least 1
 * @lit: what @peak is shown as; the other levels are scaled alike
 */
struct tlc_motion {
	void (*show)(struct tlc_motion *motion, unsigned int level, bool ended);
	const struct tlc_step *steps;
	unsigned int num_steps;
	unsigned int repeat;
	u16 final;
	u16 peak;
	u16 lit;

	/* private: */
	bool running;
	bool started;
	unsigned int step;
	struct list_head node;
	struct list_head endless_node;
	u64 period_ns;
	ktime_t start;
	ktime_t end;
	ktime_t step_start;
	ktime_t due;
};

int tlc_clock_init(struct tlc_chain *chain);

/* With the picture's lock held. Each takes effect at the next flush. */
void tlc_motion_start(struct tlc_chain *chain, struct tlc_motion *motion);
void tlc_motion_set_lit(struct tlc_chain *chain, struct tlc_motion *motion, unsigned int lit);
void tlc_motion_stop(struct tlc_chain *chain, struct tlc_motion *motion);

#endif
