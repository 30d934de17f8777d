/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_COMPAT_SIM_H
#define TLC_COMPAT_SIM_H

#include <linux/hex.h>
#include <linux/hrtimer.h>
#include <linux/pwm.h>

#define DEFINE_GPIO_SET(prefix)								\
	static int prefix##_set(struct gpio_chip *gc, unsigned int offset, int value)	\
	{										\
		return prefix##_drive(gc, offset, value);				\
	}

#endif
