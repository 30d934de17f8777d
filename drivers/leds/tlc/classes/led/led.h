/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_LED_H
#define __LEDS_TLC_LED_H

#include <linux/led-class-multicolor.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "diagnosis/verdicts.h"
#include "light/picture.h"

/**
 * struct tlc_led_device - the class device of an LED
 * @mc: the device; a single-colour LED uses only the led_cdev
 * @led: the LED
 * @blink: its blink or pattern, or NULL; under the picture's lock
 * @subleds: one for each colour of a multicolor LED
 */
struct tlc_led_device {
	struct led_classdev_mc mc;
	struct tlc_led *led;
	struct tlc_blink *blink;
	struct mc_subled subleds[];
};

extern const struct attribute_group *tlc_led_groups[];

static inline struct tlc_led_device *to_tlc_device(struct led_classdev *cdev)
{
	return container_of(cdev, struct tlc_led_device, mc.led_cdev);
}

/* With the picture's lock held. Returns true if a flush is needed. */
static inline bool tlc_led_want(const struct tlc_led_device *device, unsigned int brightness)
{
	const struct tlc_led *led = device->led;
	struct tlc_picture *picture = tlc_core(led->chain)->picture;
	unsigned int first = led->lamps - led->chain->lamps;
	unsigned int max = led->max_brightness;
	bool changed = false;

	if (!led->multicolor)
		return tlc_want(picture, first, brightness);

	/* led_mc_calc_color_components() can overflow, as not every kernel checks intensities. */
	for (unsigned int i = 0; i < led->num_lamps; i++) {
		unsigned int level = brightness * min(device->subleds[i].intensity, max);

		changed |= tlc_want(picture, first + i, DIV_ROUND_CLOSEST(level, max));
	}

	return changed;
}

void tlc_blink_offer(struct led_classdev *cdev);
void tlc_blink_adjust(struct tlc_led_device *device, unsigned int brightness);

#endif
