/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_LED_H
#define __LEDS_TLC_LED_H

#include <linux/led-class-multicolor.h>

#include "diagnosis/verdicts.h"

/**
 * struct tlc_led_device - the class device of an LED
 * @mc: the device; a single-colour LED uses only the led_cdev
 * @led: the LED
 * @subleds: one for each colour of a multicolor LED
 */
struct tlc_led_device {
	struct led_classdev_mc mc;
	struct tlc_led *led;
	struct mc_subled subleds[];
};

extern const struct attribute_group *tlc_led_groups[];

static inline struct tlc_led_device *to_tlc_device(struct led_classdev *cdev)
{
	return container_of(cdev, struct tlc_led_device, mc.led_cdev);
}

#endif
