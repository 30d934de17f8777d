/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_PICTURE_H
#define __LEDS_TLC_PICTURE_H

#include <linux/spinlock.h>

#include "tlc.h"

/* Where a chain is in its life. Its LEDs change only while it is running. */
enum tlc_state {
	TLC_PROBING,
	TLC_RUNNING,
	TLC_SUSPENDED,
	TLC_SHUT_DOWN,	/* but its GPIO lines still work, for gpio-poweroff */
	TLC_STOPPED,
};

/* Every lamp is dark; or else, every lamp is at its maximum. */
#define TLC_SHOW_NONE		BIT(0)
#define TLC_SHOW_ALL		BIT(1)

int tlc_picture_init(struct tlc_chain *chain);

/* In any context. Levels that are wanted under one guard share a latch. */
spinlock_t *tlc_picture_lock(struct tlc_chain *chain);
bool tlc_want(struct tlc_chain *chain, const struct tlc_lamp *lamp, unsigned int level);
unsigned int tlc_wanted(const struct tlc_chain *chain, const struct tlc_lamp *lamp);

/* With the chain locked */
void tlc_want_frame(struct tlc_chain *chain, const u8 *frame);
bool tlc_show_spare(struct tlc_chain *chain, unsigned int index, bool on);
void tlc_override(struct tlc_chain *chain, unsigned int which, bool on);
bool tlc_is_overridden(const struct tlc_chain *chain, unsigned int which);
void tlc_picture_retake(struct tlc_chain *chain, bool drop_blinks);
bool tlc_picture_take(struct tlc_chain *chain, enum tlc_state state, bool *blinks);

#endif
