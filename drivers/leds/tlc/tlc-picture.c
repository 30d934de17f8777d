// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: the wanted picture and its flush.
 *
 * Anyone may change a lamp's wanted level, in any context. A flush takes all
 * of them at once, so changes that arrive during one transfer share the next.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/jiffies.h>
#include <linux/minmax.h>

#include "tlc-core.h"

/* The least pause between two runs of the flush work. */
#define TLC_BURST_US		200

#define TLC_MIN_RETRY_MS	10U
#define TLC_MAX_RETRY_MS	1000U

/* Attempts at the last picture before suspend or shutdown, which has no later retry. */
#define TLC_LAST_ATTEMPTS	3
/* A blink left from a failure, a blink since then, and the level that followed it. */
#define TLC_MAX_ROUNDS		3

/* With the picture lock held. Returns true if a flush is needed. */
bool tlc_want(struct tlc_lamp *lamp, unsigned int level)
{
	if (level == lamp->wanted)
		return false;

	/* Lit and dark again before any flush saw it, or the reverse: still show that. */
	if (!level == !lamp->taken && !level != !lamp->wanted) {
		lamp->blink = lamp->wanted;
		lamp->blinked = true;
	}

	lamp->wanted = level;
	lamp->led->core->changed = true;

	return true;
}

/* What a lamp shows when @level is asked of it. */
static unsigned int tlc_shown_level(const struct tlc_core *core, const struct tlc_lamp *lamp,
				    u16 level)
{
	if (core->state == TLC_SUSPENDED)
		return lamp->led->retain_suspended ? level : 0;

	if (core->state == TLC_STOPPED)
		return lamp->led->retain_shutdown ? level : 0;

	return core->chain.testing ? max(level, lamp->test_level) : level;
}

static bool tlc_take_lamps(struct tlc_core *core)
{
	struct tlc_chain *chain = &core->chain;
	struct tlc_lamp *lamp;
	bool blinks = false;

	for (lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++) {
		unsigned int index, level;

		lamp->taken = lamp->blinked ? lamp->blink : lamp->wanted;
		blinks |= lamp->blinked;
		lamp->blinked = false;

		level = tlc_shown_level(core, lamp, lamp->taken);
		if (level == chain->picture[lamp->first])
			continue;

		for (index = lamp->first; index != TLC_NO_OUTPUT; index = tlc_next(chain, index))
			chain->picture[index] = level;
		core->pending |= TLC_PICTURE;
	}

	return blinks;
}

/* Make the wanted levels the picture. Returns true if it holds a blink. */
static bool tlc_take(struct tlc_core *core)
{
	bool blinks;

	spin_lock_irq(&core->picture_lock);
	blinks = core->changed && tlc_take_lamps(core);
	/* The level that follows a blink is still to be taken. */
	core->changed = blinks;
	spin_unlock_irq(&core->picture_lock);

	return blinks;
}

/* Have the next flush look at every lamp, because tlc_shown_level() has changed. */
void tlc_retake(struct tlc_core *core)
{
	scoped_guard(spinlock_irq, &core->picture_lock)
		core->changed = true;

	core->pending |= TLC_PICTURE;
}

/* After a failed transfer, GPIO, PWM or regulator, the chips may hold anything. */
static void tlc_bus_failed(struct tlc_core *core, int error)
{
	if (!core->bus_failed && __ratelimit(&core->log_limit))
		dev_err(core->chain.dev, "cannot drive the chips: %pe\n", ERR_PTR(error));

	core->pending |= TLC_EVERYTHING;
	core->bus_failed = true;
	tlc_update_link(core);
}

int tlc_reset_if_cold(struct tlc_core *core)
{
	struct tlc_chain *chain = &core->chain;
	int ret = 0;

	if ((core->pending & TLC_COLD) && chain->desc->reset)
		ret = chain->desc->reset(chain);
	if (!ret)
		core->pending &= ~TLC_COLD;

	return ret;
}

static int tlc_write_pending(struct tlc_core *core)
{
	struct tlc_chain *chain = &core->chain;
	int ret;

	ret = tlc_reset_if_cold(core);
	if (!ret)
		ret = chain->desc->write(chain, core->pending);
	if (ret) {
		tlc_bus_failed(core, ret);
		return ret;
	}

	core->pending = 0;
	core->power.primed = true;

	return 0;
}

static int tlc_send(struct tlc_core *core)
{
	int ret;

	if (!core->pending)
		return 0;

	ret = tlc_write_pending(core);

	/* Chip select has latched half a frame, which must not be left showing. */
	if (ret && !core->chain.has_latch)
		ret = tlc_write_pending(core);

	return ret;
}

static int tlc_send_wanted(struct tlc_core *core)
{
	int ret;

	/* A blink outlasts a short failure. After a long one it would come out of the blue. */
	if (core->retry_ms == TLC_MAX_RETRY_MS)
		core->blinking = false;

	for (int round = 0; round < TLC_MAX_ROUNDS; round++) {
		if (!core->blinking)
			core->blinking = tlc_take(core);

		ret = tlc_send(core);
		if (ret || !core->blinking)
			return ret;

		core->blinking = false;
	}

	queue_work(system_highpri_wq, &core->flush_work);

	return 0;
}

static int tlc_update(struct tlc_core *core)
{
	int ret, gates = 0;

	ret = tlc_power_on(core);
	if (ret)
		return ret;

	ret = tlc_send_wanted(core);

	/* Even after a failure, the last picture serves better than none. */
	if (core->power.primed)
		gates = tlc_power_open(core);

	return ret ?: gates;
}

/* The pause grows with each retry that fails, and not with each write in between. */
static void tlc_retry_later(struct tlc_core *core)
{
	if (delayed_work_pending(&core->retry_work))
		return;

	core->retry_ms = clamp(2 * core->retry_ms, TLC_MIN_RETRY_MS, TLC_MAX_RETRY_MS);
	queue_delayed_work(system_highpri_wq, &core->retry_work, msecs_to_jiffies(core->retry_ms));
}

static void tlc_stop_retrying(struct tlc_core *core)
{
	/* Left pending, it would hold up the first retry of the next failure. */
	cancel_delayed_work(&core->retry_work);
	core->retry_ms = 0;
	core->bus_failed = false;
	tlc_update_link(core);
}

/*
 * Bring the chips up to date with the wanted picture, and with @what besides.
 * After an error that goes on in the background until it succeeds.
 */
int tlc_flush(struct tlc_core *core, unsigned int what)
{
	int ret;

	lockdep_assert_held(&core->lock);

	core->pending |= what;
	if (core->state != TLC_RUNNING)
		return core->state == TLC_STOPPED ? -ENODEV : 0;

	ret = tlc_update(core);
	if (ret) {
		tlc_bus_failed(core, ret);
		tlc_retry_later(core);
	} else if (core->bus_failed) {
		tlc_stop_retrying(core);
	}

	return ret;
}

/* An operation outside the flush has failed with @error, so write everything again. */
void tlc_restore(struct tlc_core *core, int error)
{
	tlc_bus_failed(core, error);
	tlc_flush(core, 0);
}

/* Move on to @state, and show what it allows. */
int tlc_enter(struct tlc_core *core, enum tlc_state state)
{
	struct tlc_lamp *lamp;
	int ret = 0;

	lockdep_assert_held(&core->lock);

	/* A blink from while the chain was not running is too old to show. */
	scoped_guard(spinlock_irq, &core->picture_lock)
		for (lamp = core->chain.lamps; lamp < tlc_lamps_end(&core->chain); lamp++)
			lamp->blinked = false;

	core->blinking = false;
	core->state = state;
	tlc_retake(core);

	if (state == TLC_RUNNING)
		return tlc_flush(core, 0);

	tlc_take(core);
	core->pending |= TLC_UNATTENDED;
	for (int i = 0; i < TLC_LAST_ATTEMPTS && core->power.on && core->pending; i++)
		ret = tlc_send(core);
	core->pending &= ~TLC_UNATTENDED;

	return ret;
}

/* Return once every earlier change is latched, or with the error. */
int tlc_flush_unlocked(struct tlc_core *core)
{
	guard(tlc)(core);

	return tlc_flush(core, 0);
}

static void tlc_flush_work(struct work_struct *work)
{
	struct tlc_core *core = container_of(work, struct tlc_core, flush_work);
	s64 left = TLC_BURST_US - ktime_us_delta(ktime_get(), core->flushed_at);

	/* This work preempts a writer on its CPU, so a burst of writes needs time to gather. */
	if (left > 0)
		usleep_range(left, left + 10);

	tlc_flush_unlocked(core);
	core->flushed_at = ktime_get();
}

static void tlc_retry_work(struct work_struct *work)
{
	tlc_flush_unlocked(container_of(work, struct tlc_core, retry_work.work));
}

void tlc_picture_init(struct tlc_core *core)
{
	spin_lock_init(&core->picture_lock);
	INIT_WORK(&core->flush_work, tlc_flush_work);
	INIT_DELAYED_WORK(&core->retry_work, tlc_retry_work);
}

/* Once the chain has stopped, and its LEDs are gone. */
void tlc_picture_cancel(struct tlc_core *core)
{
	cancel_work_sync(&core->flush_work);
	cancel_delayed_work_sync(&core->retry_work);
}

/**
 * tlc_lit() - which outputs of a chip are on in the picture
 * @chain: the chain
 * @chip: the chip's number
 *
 * Return: BIT() of each.
 */
u32 tlc_lit(const struct tlc_chain *chain, unsigned int chip)
{
	const u16 *levels = tlc_levels(chain, chip);
	u32 lit = 0;

	for (unsigned int slot = 0; slot < chain->desc->num_slots; slot++)
		lit |= (u32)!!levels[slot] << slot;

	return lit;
}
EXPORT_SYMBOL_GPL(tlc_lit);
