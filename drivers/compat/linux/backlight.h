/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_COMPAT_BACKLIGHT_H
#define TLC_COMPAT_BACKLIGHT_H

#include_next <linux/backlight.h>

#ifndef BACKLIGHT_POWER_OFF
#define BACKLIGHT_POWER_OFF	FB_BLANK_POWERDOWN
#endif

#endif
