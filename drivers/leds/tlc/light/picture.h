/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_PICTURE_H
#define __LEDS_TLC_PICTURE_H

#include <linux/atomic.h>
#include <linux/ktime.h>
#include <linux/list.h>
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

/* The layers that can be put over the wanted levels; tlc_stack() has their order. */
#define TLC_SHOW_ALL		BIT(0)	/* the lamp test */
#define TLC_SHOW_NONE		BIT(1)	/* a scale of 0 */
#define TLC_SHOW_FAIL_SAFE	BIT(2)
#define TLC_FAIL_SAFE_GAP	BIT(3)	/* its blinking lamps are dark just now */

#define TLC_NO_LAMP		U16_MAX

/**
 * struct tlc_level - what is asked of one lamp
 * @wanted: its level
 * @taken: the level that the picture was last made of
 * @blink: with @blinked, a level that came and went since
 * @fail_safe: its level in the fail-safe picture
 * @next: with @listed, the lamp that follows in &tlc_picture.list
 * @blinked: there was one
 * @listed: it is in that list
 */
struct tlc_level {
	u16 wanted;
	u16 taken;
	u16 blink;
	u16 fail_safe;
	u16 next;
	bool blinked;
	bool listed;
};

/**
 * struct tlc_source - something that changes the picture as time passes
 * @node: in &tlc_picture.sources
 * @update: is called before each picture is made, with the picture's lock held
 */
struct tlc_source {
	struct list_head node;
	void (*update)(struct tlc_source *source, bool running);
};

/**
 * struct tlc_picture - what is asked of a chain
 * @lock: covers the rest; taken in any context
 * @list: the first of the lamps whose levels are still to be taken, or %TLC_NO_LAMP
 * @stale: any of the others may differ from &tlc_chain.picture too
 * @overrides: the layers that are switched on; under no lock
 * @layers: those that the picture was last made with
 * @held_until: no new levels are taken before then; 0 if not held. Under the chain's lock.
 * @sources: the latest first, since it may make use of an earlier one
 * @levels: for each lamp
 */
struct tlc_picture {
	spinlock_t lock; /* the wanted levels */
	u16 list;
	bool stale;
	atomic_t overrides;
	unsigned int layers;
	ktime_t held_until;
	struct list_head sources;
	struct tlc_level levels[];
};

static inline void tlc_list_lamp(struct tlc_picture *picture, unsigned int lamp)
{
	picture->levels[lamp].next = picture->list;
	picture->levels[lamp].listed = true;
	picture->list = lamp;
}

/*
 * With the picture's lock held; levels that are wanted under one hold share a latch.
 * Returns true if a flush is needed. Inline, as a frame calls it for every lamp.
 */
static inline bool tlc_want(struct tlc_picture *picture, unsigned int lamp, u16 level)
{
	struct tlc_level *its = &picture->levels[lamp];
	u16 before = its->wanted;

	if (level == before)
		return false;

	its->wanted = level;
	if (!its->listed) {
		tlc_list_lamp(picture, lamp);
	} else if (!level == !its->taken && !level != !before) {
		/* It went on and off again, or the reverse, between two flushes. Show both. */
		its->blink = before;
		its->blinked = true;
	}

	return true;
}

static inline bool tlc_picture_is_held(const struct tlc_picture *picture)
{
	return picture->held_until && ktime_get() < picture->held_until;
}

int tlc_picture_init(struct tlc_chain *chain);
void tlc_add_source(struct tlc_chain *chain, struct tlc_source *source,
		    void (*update)(struct tlc_source *source, bool running));

/* In any context */
void tlc_override(struct tlc_chain *chain, unsigned int which, bool on);
bool tlc_is_overridden(const struct tlc_chain *chain, unsigned int which);

/* With the chain locked */
bool tlc_show_spare(struct tlc_chain *chain, unsigned int index, bool on);
void tlc_picture_retake(struct tlc_chain *chain, bool drop_blinks);
bool tlc_picture_take(struct tlc_chain *chain, enum tlc_state state, bool *blinks);

#endif
