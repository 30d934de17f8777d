// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: the wanted levels, and the picture made of them.
 *
 * Anyone may change a lamp's wanted level, in any context. A flush takes all
 * of them at once, so changes that arrive during one transfer share the next.
 */

#include <linux/export.h>
#include <linux/minmax.h>

#include "ground/chain.h"
#include "light/picture.h"

/**
 * struct tlc_level - what is asked of one lamp
 * @wanted: its level
 * @taken: the level that the picture was last made of
 * @blink: with @blinked, a level that came and went since
 * @blinked: there was one
 */
struct tlc_level {
	u16 wanted;
	u16 taken;
	u16 blink;
	bool blinked;
};

/**
 * struct tlc_picture - what is asked of a chain
 * @lock: covers the rest; taken in any context
 * @changed: @levels may differ from &tlc_chain.picture
 * @overrides: %TLC_SHOW_NONE and %TLC_SHOW_ALL
 * @levels: for each lamp
 */
struct tlc_picture {
	spinlock_t lock; /* the wanted levels */
	bool changed;
	unsigned int overrides;
	struct tlc_level levels[];
};

spinlock_t *tlc_picture_lock(struct tlc_chain *chain)
{
	return &tlc_core(chain)->picture->lock;
}

/* With the picture's lock held. Returns true if a flush is needed. */
bool tlc_want(struct tlc_chain *chain, const struct tlc_lamp *lamp, unsigned int level)
{
	struct tlc_picture *picture = tlc_core(chain)->picture;
	struct tlc_level *its = &picture->levels[lamp - chain->lamps];

	if (level == its->wanted)
		return false;

	/* Lit and dark again before any flush saw it, or the reverse: still show that. */
	if (!level == !its->taken && !level != !its->wanted) {
		its->blink = its->wanted;
		its->blinked = true;
	}

	its->wanted = level;
	picture->changed = true;

	return true;
}

unsigned int tlc_wanted(const struct tlc_chain *chain, const struct tlc_lamp *lamp)
{
	return tlc_core(chain)->picture->levels[lamp - chain->lamps].wanted;
}

/* Returns true if the picture changes. */
static bool tlc_show(struct tlc_chain *chain, const struct tlc_lamp *lamp, u16 level)
{
	unsigned int index = lamp->first;

	if (level == chain->picture[index])
		return false;

	for (; index != TLC_NO_OUTPUT; index = tlc_next(chain, index))
		chain->picture[index] = level;

	return true;
}

/* For an output that has no lamp, in every state. Returns true if the picture changes. */
bool tlc_show_spare(struct tlc_chain *chain, unsigned int index, bool on)
{
	bool changed = chain->picture[index] != on;

	chain->picture[index] = on;

	return changed;
}

/* Make the picture of the wanted levels that @state allows. Returns true if it has changed. */
bool tlc_picture_take(struct tlc_chain *chain, enum tlc_state state, bool *blinks)
{
	struct tlc_picture *picture = tlc_core(chain)->picture;
	struct tlc_level *its = picture->levels;
	bool changed = false;

	*blinks = false;

	spin_lock_irq(&picture->lock);
	if (!picture->changed)
		goto unlock;

	tlc_for_each_led(chain) {
		bool dark = (state == TLC_SUSPENDED && !led->retain_suspended) ||
			    (state == TLC_STOPPED && !led->retain_shutdown);

		for (unsigned int i = 0; i < led->num_lamps; i++, its++) {
			u16 level;

			its->taken = its->blinked ? its->blink : its->wanted;
			*blinks |= its->blinked;
			its->blinked = false;

			if (dark || (picture->overrides & TLC_SHOW_NONE))
				level = 0;
			else
				level = picture->overrides ? led->max_brightness : its->taken;
			if (chain->testing)
				level = max(level, led->lamps[i].test_level);

			changed |= tlc_show(chain, &led->lamps[i], level);
		}
	}

	/* The level that follows a blink is still to be taken. */
	picture->changed = *blinks;
unlock:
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
	picture->changed |= picture->overrides != before;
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
	picture->changed = true;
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
	tlc_core(chain)->picture = picture;

	return 0;
}

u32 tlc_lit(const struct tlc_chain *chain, unsigned int chip)
{
	const u16 *levels = tlc_levels(chain, chip);
	u32 lit = 0;

	for (unsigned int slot = 0; slot < chain->desc->num_slots; slot++)
		lit |= (u32)!!levels[slot] << slot;

	return lit;
}
EXPORT_SYMBOL_GPL(tlc_lit);
