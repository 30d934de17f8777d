// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: the wanted levels, and the picture made of them.
 *
 * Anyone may change a lamp's wanted level, in any context. A flush takes all
 * of them at once, so changes that arrive during one transfer share the next.
 */

#include <linux/minmax.h>

#include "chain.h"
#include "light/picture.h"

/* @level must differ from the present one, as this toggles the output's bit in &tlc_chip.lit. */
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
			tlc_list_lamp(picture, lamp);
		} else {
			its->taken = its->wanted;
			its->listed = false;
		}

		if (show)
			changed |= tlc_show(chain, &chain->lamps[lamp], its->taken);
	}

	return changed;
}

/* The level that a lamp shows. Each layer may replace what those before it have made. */
static u16 tlc_stack(const struct tlc_led *led, const struct tlc_lamp *lamp,
		     const struct tlc_level *its, unsigned int layers, enum tlc_state state)
{
	u16 level = its->taken;

	if (layers & TLC_SHOW_ALL)
		level = led->max_brightness;
	if ((layers & TLC_SHOW_FAIL_SAFE) && led->fail_safe)
		level = led->fail_safe == TLC_FAIL_SAFE_BLINK && (layers & TLC_FAIL_SAFE_GAP) ?
			0 : its->fail_safe;
	if (layers & TLC_SHOW_NONE)
		level = 0;
	if (state == TLC_SUSPENDED && !led->retain_suspended)
		level = 0;
	if (state >= TLC_SHUT_DOWN && !led->retain_shutdown)
		level = 0;
	if (led->chain->testing)
		level = max(level, lamp->test_level);

	return level;
}

/* Put every taken level through the stack. Returns true if the picture changes. */
static bool tlc_show_all(struct tlc_chain *chain, struct tlc_picture *picture, enum tlc_state state)
{
	const struct tlc_level *its = picture->levels;
	const struct tlc_lamp *lamp = chain->lamps;
	bool changed = false;

	tlc_for_each_led(chain)
		for (unsigned int i = 0; i < led->num_lamps; i++, lamp++, its++)
			changed |= tlc_show(chain, lamp, tlc_stack(led, lamp, its, picture->layers,
								   state));

	return changed;
}

/*
 * Make the picture. While no layer is on, only the lamps that have changed are looked at.
 * Returns true if it has changed. @blinks is set if it holds a blink, which a level follows.
 */
bool tlc_picture_take(struct tlc_chain *chain, enum tlc_state state, bool *blinks)
{
	struct tlc_picture *picture = tlc_core(chain)->picture;
	struct tlc_source *source;
	unsigned int layers;
	bool plain, all, changed = false;

	spin_lock_irq(&picture->lock);

	/* A change of state, or a self-test, makes it stale. Neither waits for vsync. */
	*blinks = false;
	if (!picture->stale && tlc_picture_is_held(picture))
		goto unlock;

	list_for_each_entry(source, &picture->sources, node)
		source->update(source, state == TLC_RUNNING);

	layers = atomic_read(&picture->overrides);
	plain = state == TLC_RUNNING && !chain->testing && !layers;
	all = picture->stale || layers != picture->layers ||
	      (!plain && picture->list != TLC_NO_LAMP);
	picture->layers = layers;

	changed = tlc_take_listed(chain, picture, !all);
	if (all)
		changed = tlc_show_all(chain, picture, state);
	picture->stale = false;
	*blinks = picture->list != TLC_NO_LAMP;
unlock:
	spin_unlock_irq(&picture->lock);

	return changed;
}

/* Switch a layer on or off, from the next flush on. */
void tlc_override(struct tlc_chain *chain, unsigned int which, bool on)
{
	if (on)
		atomic_or(which, &tlc_core(chain)->picture->overrides);
	else
		atomic_andnot(which, &tlc_core(chain)->picture->overrides);
}

bool tlc_is_overridden(const struct tlc_chain *chain, unsigned int which)
{
	return atomic_read(&tlc_core(chain)->picture->overrides) & which;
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

/* During probe. @source must last until the chain has stopped. */
void tlc_add_source(struct tlc_chain *chain, struct tlc_source *source,
		    void (*update)(struct tlc_source *source, bool running))
{
	source->update = update;
	list_add(&source->node, &tlc_core(chain)->picture->sources);
}

int tlc_picture_init(struct tlc_chain *chain)
{
	struct tlc_picture *picture;

	picture = devm_kzalloc(chain->dev, struct_size(picture, levels, chain->num_lamps),
			       GFP_KERNEL);
	if (!picture)
		return -ENOMEM;

	spin_lock_init(&picture->lock);
	INIT_LIST_HEAD(&picture->sources);
	picture->list = TLC_NO_LAMP;
	tlc_core(chain)->picture = picture;

	return 0;
}
