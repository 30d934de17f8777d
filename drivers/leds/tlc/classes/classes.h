/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_CLASSES_H
#define __LEDS_TLC_CLASSES_H

#include "tlc.h"

/**
 * struct tlc_class - one way in which user space or another driver sees a chain
 * @describe: Optional. Read its properties, before any pin has moved.
 * @add: Optional. Register it with devm, before the first light.
 */
struct tlc_class {
	int (*describe)(struct tlc_chain *chain);
	int (*add)(struct tlc_chain *chain);
};

extern const struct tlc_class tlc_backlight_class;
extern const struct tlc_class tlc_cooling_class;
extern const struct tlc_class tlc_nvmem_class;
extern const struct tlc_class tlc_lamp_test_class;
extern const struct tlc_class tlc_gpio_class;
extern const struct tlc_class tlc_chain_files_class;
extern const struct tlc_class tlc_chip_files_class;
extern const struct tlc_class tlc_hwmon_class;
extern const struct tlc_class tlc_led_class;
extern const struct tlc_class tlc_uevent_class;
extern const struct tlc_class tlc_share_class;
extern const struct tlc_class tlc_blink_class;
extern const struct tlc_class tlc_fail_safe_class;
extern const struct tlc_class tlc_panic_class;
extern const struct tlc_class tlc_log_class;

#endif
