// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: an LED's blinks and patterns, as motions of the clock.
 *
 * While one runs, the LED's brightness is its highest level. That is what the
 * multicolor class writes back after a change of colour, and 0 would end it.
 */

#include <linux/leds.h>
#include <linux/minmax.h>
#include <linux/slab.h>

#include "classes/classes.h"
#include "classes/led/led.h"
#include "light/clock.h"
#include "light/flush.h"

#define TLC_DEFAULT_BLINK_MS	500
/* The pattern trigger holds the level of a shorter tuple, and does not ramp. */
#define TLC_MIN_RAMP_MS		50

/**
 * struct tlc_blink - what an LED does, under the picture's lock
 * @motion: its motion
 * @device: the LED
 * @level: the latest level of @motion
 * @steps: those of @motion
 */
struct tlc_blink {
	struct tlc_motion motion;
	struct tlc_led_device *device;
	unsigned int level;
	struct tlc_step steps[];
};

static void tlc_blink_show(struct tlc_motion *motion, unsigned int level, bool ended)
{
	struct tlc_blink *blink = container_of(motion, struct tlc_blink, motion);

	blink->level = level;
	tlc_led_want(blink->device, level);
	if (ended)
		blink->device->mc.led_cdev.brightness = level;
}

static struct tlc_blink *tlc_blink_alloc(struct led_classdev *cdev, unsigned int steps, gfp_t gfp)
{
	struct tlc_blink *blink = kzalloc(struct_size(blink, steps, steps), gfp);

	if (blink) {
		blink->device = to_tlc_device(cdev);
		blink->level = cdev->brightness;
		blink->motion.show = tlc_blink_show;
		blink->motion.steps = blink->steps;
		blink->motion.peak = 1;
	}

	return blink;
}

static void tlc_blink_end(struct tlc_led_device *device)
{
	if (device->blink)
		tlc_motion_stop(device->led->chain, &device->blink->motion);
	kfree(device->blink);
	device->blink = NULL;
}

static bool tlc_blink_is_same(const struct tlc_motion *old, const struct tlc_motion *new)
{
	return old->running && !old->repeat && !new->repeat && old->lit == new->lit &&
	       old->num_steps == new->num_steps &&
	       !memcmp(old->steps, new->steps, new->num_steps * sizeof(*new->steps));
}

/* @blink is NULL to end what runs, and leave the light as it is. */
static void tlc_blink_replace(struct led_classdev *cdev, struct tlc_blink *blink)
{
	struct tlc_led_device *device = to_tlc_device(cdev);
	struct tlc_chain *chain = device->led->chain;
	unsigned long flags;

	spin_lock_irqsave(&tlc_core(chain)->picture->lock, flags);

	if (blink)
		cdev->brightness = blink->motion.lit;
	else if (device->blink && device->blink->motion.running)
		cdev->brightness = device->blink->level;

	/* Some triggers ask again at every event, which must not restart the period. */
	if (blink && device->blink && tlc_blink_is_same(&device->blink->motion, &blink->motion)) {
		kfree(blink);
	} else {
		tlc_blink_end(device);
		device->blink = blink;
		if (blink)
			tlc_motion_start(chain, &blink->motion);
		tlc_flush_soon(chain);
	}

	spin_unlock_irqrestore(&tlc_core(chain)->picture->lock, flags);
}

/* With the picture's lock held: an LED that has a motion is given a brightness. */
void tlc_blink_adjust(struct tlc_led_device *device, unsigned int brightness)
{
	if (brightness && device->blink->motion.running) {
		tlc_motion_set_lit(device->led->chain, &device->blink->motion, brightness);
	} else {
		tlc_blink_end(device);
		tlc_led_want(device, brightness);
	}
}

/* In any context. After an error the LED core does the job, as it does for a delay of 0. */
static int tlc_blink_set(struct led_classdev *cdev, unsigned long *on, unsigned long *off)
{
	struct tlc_blink *blink = NULL;

	if (!*on && !*off) {
		*on = TLC_DEFAULT_BLINK_MS;
		*off = TLC_DEFAULT_BLINK_MS;
	}

	cdev->blink_brightness = cdev->brightness ?: cdev->blink_brightness ?: cdev->max_brightness;

	if (*on && *off && !upper_32_bits(*on | *off))
		blink = tlc_blink_alloc(cdev, 2, GFP_ATOMIC);
	if (blink) {
		blink->steps[0] = (struct tlc_step) { .ms = *on, .from = 1, .to = 1 };
		blink->steps[1] = (struct tlc_step) { .ms = *off };
		blink->motion.num_steps = 2;
		blink->motion.lit = min_t(u32, cdev->blink_brightness, cdev->max_brightness);
	}

	tlc_blink_replace(cdev, blink);

	return blink ? 0 : -EINVAL;
}

/* Not every kernel's trigger checks the levels. */
static u16 tlc_tuple_level(const struct led_classdev *cdev, const struct led_pattern *tuple)
{
	return min_t(unsigned int, tuple->brightness, cdev->max_brightness);
}

static int tlc_pattern_set(struct led_classdev *cdev, struct led_pattern *tuples, u32 len,
			   int repeat)
{
	struct tlc_motion *motion;
	struct tlc_blink *blink;

	if (len < 2)
		return -EINVAL;

	blink = tlc_blink_alloc(cdev, len, GFP_KERNEL);
	if (!blink)
		return -ENOMEM;

	motion = &blink->motion;
	motion->repeat = max(repeat, 0);

	for (unsigned int i = 0; i < len; i++) {
		struct tlc_step step = { tuples[i].delta_t, tlc_tuple_level(cdev, &tuples[i]) };

		step.to = step.ms < TLC_MIN_RAMP_MS ? step.from :
						      tlc_tuple_level(cdev, &tuples[(i + 1) % len]);
		if (step.ms)
			blink->steps[motion->num_steps++] = step;
		motion->lit = max(motion->lit, step.from);
		motion->final = step.to;
	}

	if (!motion->num_steps) {
		kfree(blink);
		return -EINVAL;
	}

	motion->peak = max(motion->peak, motion->lit);
	tlc_blink_replace(cdev, blink);

	return 0;
}

static int tlc_pattern_clear(struct led_classdev *cdev)
{
	tlc_blink_replace(cdev, NULL);

	return 0;
}

void tlc_blink_offer(struct led_classdev *cdev)
{
	cdev->blink_set = tlc_blink_set;
	cdev->pattern_set = tlc_pattern_set;
	cdev->pattern_clear = tlc_pattern_clear;
}

const struct tlc_class tlc_blink_class = { .describe = tlc_clock_init };
