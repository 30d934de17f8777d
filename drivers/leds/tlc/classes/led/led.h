/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_LED_H
#define __LEDS_TLC_LED_H

#include "diagnosis/verdicts.h"

extern const struct attribute_group *tlc_led_groups[];

static inline struct tlc_led *to_tlc_led(struct led_classdev *cdev)
{
	return container_of(cdev, struct tlc_led, mc.led_cdev);
}

#endif
