/* SPDX-License-Identifier: GPL-2.0-only */
/* A walk: random steps on a cluster, each of which is judged before the next. */
#ifndef TLC_WALK_H
#define TLC_WALK_H

#include <linux/workqueue.h>

#include "stress.h"

#define WALK_TRAIL	16

/**
 * struct walk_stream - a program that writes two frames in turn
 * @work: runs it
 * @frames: the frames
 * @period_us: its pause after each
 * @written: how many it has written
 * @error: the first that it got
 * @stop: it is to end
 */
struct walk_stream {
	struct work_struct work;
	u16 frames[2][CLUSTER_MAX_SLOTS];
	u32 period_us;
	unsigned int written;
	int error;
	bool stop;
};

/**
 * struct walk - one run
 * @c: the chain and its reference
 * @seed: what it grew from
 * @step: how many steps are done
 * @lamp: the lamp that this step is about, if it needs one
 * @chip: and the chip
 * @calibrations: each lamp's dot correction after the first probe
 * @stream: see &cluster.streaming
 * @trail: the latest steps in words
 */
struct walk {
	struct cluster *c;
	unsigned int seed;
	unsigned int step;
	struct cluster_lamp *lamp;
	unsigned int chip;
	u32 calibrations[CLUSTER_LAMPS];
	struct walk_stream stream;
	char trail[WALK_TRAIL][200];
};

/* Kinds of step, for a step that takes another in its midst. */
#define WALK_USE	BIT(0)	/* a write that changes the light or a setting */
#define WALK_LOOK	BIT(1)	/* a scan or a self-test */
#define WALK_POWER	BIT(2)	/* suspend */
#define WALK_DAMAGE	BIT(3)	/* something happens to the board */
#define WALK_OTHER	BIT(4)
#define WALK_ANY	GENMASK(4, 0)

static inline u32 walk_roll(struct walk *w, u32 n)
{
	return tlc_roll(&w->c->dice, n);
}

/* walk.c */

/* Up to @most, and often at or near either end. */
u32 walk_roll_level(struct walk *w, u32 most);
/* From @least to @most, with each doubling about as likely as the next. */
u32 walk_roll_span(struct walk *w, u32 least, u32 most);
/* Add to the account of this step. */
__printf(2, 3) void walk_tell(struct walk *w, const char *fmt, ...);
/* End the test if there is a complaint. */
void walk_insist(struct walk *w, const char *complaint);
/* Only a failed transfer excuses an error. */
void walk_expect_result(struct walk *w, int ret);
/* Take a step of one of these kinds. */
void walk_take(struct walk *w, u32 kinds);
/* Wait for the light to come right, with no help. */
void walk_await_light(struct walk *w);
/* Scan; the verdicts must be right when that returns. */
void walk_scan_and_judge(struct walk *w);
/* Let the driver look in one of the ways that it has, and judge all that it has done. */
void walk_settle(struct walk *w);

/* Each step returns false, having done nothing, if this chain cannot take it now. */

/* walk-use.c */
bool walk_brightness(struct walk *w);
bool walk_intensities(struct walk *w);
bool walk_frame(struct walk *w);
bool walk_dot_correction(struct walk *w);
bool walk_colour(struct walk *w);
bool walk_gain(struct walk *w);
bool walk_dimmer(struct walk *w);
bool walk_pwm_input(struct walk *w);
bool walk_self_test(struct walk *w);
bool walk_scan(struct walk *w);
bool walk_polling(struct walk *w);
bool walk_idle(struct walk *w);

/* walk-damage.c */
bool walk_led_fault(struct walk *w);
bool walk_chip_fault(struct walk *w);
bool walk_wire(struct walk *w);
bool walk_dip(struct walk *w);
bool walk_brown_out(struct walk *w);
bool walk_foreign_traffic(struct walk *w);
bool walk_failed_transfers(struct walk *w);

/* walk-classes.c */
bool walk_backlight(struct walk *w);
bool walk_cooling(struct walk *w);
bool walk_lamp_test(struct walk *w);
bool walk_gpio(struct walk *w);

/* walk-clock.c */
bool walk_frame_update(struct walk *w);
bool walk_blink(struct walk *w);
bool walk_fail_safe(struct walk *w);
bool walk_vsync(struct walk *w);

/* walk-power.c */
bool walk_suspend(struct walk *w);
bool walk_rebind(struct walk *w);

/* walk-stream.c */
bool walk_stream(struct walk *w);
void walk_stop_stream(struct walk *w);

#endif
