// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: the wanted levels, and the picture made of them.
 *
 * Anyone may change a lamp's wanted level, in any context. A flush takes all
 * of them at once, so changes that arrive during one transfer share the next.
 */

#include <linux/minmax.h>
#include <linux/unaligned.h>

#include "chain.h"
#include "light/picture.h"

#define TLC_NO_LAMP		U16_MAX

/**
 * struct tlc_level - what is asked of one lamp
 * @wanted: its level
 * @taken: the level that the picture was last made of
 * @blink: with @blinked, a level that came and went since
 * @next: with @listed, the lamp that follows in &tlc_picture.list
 * @blinked: there was one
 * @listed: it is in that list
 */
struct tlc_level {
	u16 wanted;
	u16 taken;
	u16 blink;
	u16 next;
	bool blinked;
	bool listed;
};

/**
 * struct tlc_picture - what is asked of a chain
 * @lock: covers the rest; taken in any context
 * @list: the first of the lamps whose levels are still to be taken, or %TLC_NO_LAMP
 * @stale: any of the others may differ from &tlc_chain.picture too
 * @overrides: %TLC_SHOW_NONE and %TLC_SHOW_ALL
 * @levels: for each lamp
 */
struct tlc_picture {
	spinlock_t lock; /* the wanted levels */
	u16 list;
	bool stale;
	unsigned int overrides;
	struct tlc_level levels[];
};

spinlock_t *tlc_picture_lock(struct tlc_chain *chain)
{
	return &tlc_core(chain)->picture->lock;
}

static inline void tlc_list(struct tlc_picture *picture, unsigned int lamp)
{
	picture->levels[lamp].next = picture->list;
	picture->levels[lamp].listed = true;
	picture->list = lamp;
}

static inline bool tlc_set_wanted(struct tlc_picture *picture, unsigned int lamp, u16 level)
{
	struct tlc_level *its = &picture->levels[lamp];
	u16 before = its->wanted;

	if (level == before)
		return false;

	its->wanted = level;
	if (!its->listed) {
		tlc_list(picture, lamp);
	} else if (!level == !its->taken && !level != !before) {
		/* Lit and dark again before any flush saw it, or the reverse: still show that. */
		its->blink = before;
		its->blinked = true;
	}

	return true;
}

/* With the picture's lock held. Returns true if a flush is needed. */
bool tlc_want(struct tlc_chain *chain, const struct tlc_lamp *lamp, unsigned int level)
{
	return tlc_set_wanted(tlc_core(chain)->picture, lamp - chain->lamps, level);
}

/* Want a little-endian level for each output, but for LEDs that a driver has taken. */
void tlc_want_frame(struct tlc_chain *chain, const u8 *frame)
{
	struct tlc_picture *picture = tlc_core(chain)->picture;
	const struct tlc_lamp *lamps = chain->lamps;
	unsigned int lamp = 0;

	spin_lock_irq(&picture->lock);
	tlc_for_each_led(chain) {
		unsigned int end = lamp + led->num_lamps;
		u16 level = 0;

		if (led_sysfs_is_disabled(&led->mc.led_cdev)) {
			lamp = end;
			continue;
		}

		for (; lamp < end; lamp++) {
			level = get_unaligned_le16(frame + lamps[lamp].first * sizeof(__le16));
			level = min(level, led->max_brightness);
			tlc_set_wanted(picture, lamp, level);
		}

		if (!led->mc.num_colors)
			led->mc.led_cdev.brightness = level;
	}
	spin_unlock_irq(&picture->lock);
}

unsigned int tlc_wanted(const struct tlc_chain *chain, const struct tlc_lamp *lamp)
{
	return tlc_core(chain)->picture->levels[lamp - chain->lamps].wanted;
}

/* The output must not have that level already. */
static inline void tlc_show_output(struct tlc_chain *chain, unsigned int index, u16 level)
{
	struct tlc_output *output = &chain->outputs[index];
	u16 before = chain->picture[index];

	chain->picture[index] = level;
	chain->changed |= BIT_ULL(output->chip);
	if (chain->scanning) {
		output->lowest = min(output->lowest, level);
		output->highest = max(output->highest, level);
	}
	if (!level || !before) {
		chain->chips[output->chip].lit ^= BIT(output->slot);
		chain->chips[output->chip].flashed |= BIT(output->slot);
	}
}

/* Returns true if the picture changes. */
static inline bool tlc_show(struct tlc_chain *chain, const struct tlc_lamp *lamp, u16 level)
{
	unsigned int index = lamp->first;

	if (level == chain->picture[index])
		return false;

	do {
		tlc_show_output(chain, index, level);
		index = tlc_next(chain, index);
	} while (index != TLC_NO_OUTPUT);

	return true;
}

/* For an output that has no lamp, in every state. Returns true if the picture changes. */
bool tlc_show_spare(struct tlc_chain *chain, unsigned int index, bool on)
{
	if (chain->picture[index] == on)
		return false;

	tlc_show_output(chain, index, on);

	return true;
}

/* Take the levels of the listed lamps, and @show them as they are. Returns true for a change. */
static bool tlc_take_listed(struct tlc_chain *chain, struct tlc_picture *picture, bool show)
{
	unsigned int next = picture->list;
	bool changed = false;

	picture->list = TLC_NO_LAMP;

	while (next != TLC_NO_LAMP) {
		struct tlc_level *its = &picture->levels[next];
		unsigned int lamp = next;

		next = its->next;
		if (its->blinked) {
			/* The level that follows a blink is still to be taken. */
			its->taken = its->blink;
			its->blinked = false;
			tlc_list(picture, lamp);
		} else {
			its->taken = its->wanted;
			its->listed = false;
		}

		if (show)
			changed |= tlc_show(chain, &chain->lamps[lamp], its->taken);
	}

	return changed;
}

/* Show what @state and the overrides make of every taken level. Returns true for a change. */
static bool tlc_show_all(struct tlc_chain *chain, struct tlc_picture *picture, enum tlc_state state)
{
	const struct tlc_level *its = picture->levels;
	bool changed = false;

	tlc_for_each_led(chain) {
		bool dark = (state == TLC_SUSPENDED && !led->retain_suspended) ||
			    (state >= TLC_SHUT_DOWN && !led->retain_shutdown);

		for (unsigned int i = 0; i < led->num_lamps; i++, its++) {
			u16 level;

			if (dark || (picture->overrides & TLC_SHOW_NONE))
				level = 0;
			else
				level = picture->overrides ? led->max_brightness : its->taken;
			if (chain->testing)
				level = max(level, led->lamps[i].test_level);

			changed |= tlc_show(chain, &led->lamps[i], level);
		}
	}

	return changed;
}

/* Make the picture of the wanted levels that @state allows. Returns true if it has changed. */
bool tlc_picture_take(struct tlc_chain *chain, enum tlc_state state, bool *blinks)
{
	struct tlc_picture *picture = tlc_core(chain)->picture;
	bool plain = state == TLC_RUNNING && !chain->testing && !picture->overrides;
	bool all, changed;

	spin_lock_irq(&picture->lock);
	all = picture->stale || (!plain && picture->list != TLC_NO_LAMP);
	changed = tlc_take_listed(chain, picture, !all);
	if (all)
		changed = tlc_show_all(chain, picture, state);
	picture->stale = false;
	*blinks = picture->list != TLC_NO_LAMP;
	spin_unlock_irq(&picture->lock);

	return changed;
}

/* Put something in front of the wanted levels, or take it away. */
void tlc_override(struct tlc_chain *chain, unsigned int which, bool on)
{
	struct tlc_picture *picture = tlc_core(chain)->picture;
	unsigned int before;

	spin_lock_irq(&picture->lock);
	before = picture->overrides;
	picture->overrides = on ? before | which : before & ~which;
	picture->stale |= picture->overrides != before;
	spin_unlock_irq(&picture->lock);
}

bool tlc_is_overridden(const struct tlc_chain *chain, unsigned int which)
{
	return tlc_core(chain)->picture->overrides & which;
}

/* Have the next take look at every lamp. */
void tlc_picture_retake(struct tlc_chain *chain, bool drop_blinks)
{
	struct tlc_picture *picture = tlc_core(chain)->picture;

	spin_lock_irq(&picture->lock);
	picture->stale = true;
	chain->changed = tlc_all_chips(chain);
	for (unsigned int i = 0; i < chain->num_lamps && drop_blinks; i++)
		picture->levels[i].blinked = false;
	spin_unlock_irq(&picture->lock);
}

int tlc_picture_init(struct tlc_chain *chain)
{
	struct tlc_picture *picture;

	picture = devm_kzalloc(chain->dev, struct_size(picture, levels, chain->num_lamps),
			       GFP_KERNEL);
	if (!picture)
		return -ENOMEM;

	spin_lock_init(&picture->lock);
	picture->list = TLC_NO_LAMP;
	tlc_core(chain)->picture = picture;

	return 0;
}
