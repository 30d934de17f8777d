/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_COMPAT_GPIO_CONSUMER_H
#define TLC_COMPAT_GPIO_CONSUMER_H

#include_next <linux/gpio/consumer.h>

#ifndef TLC_HAVE_GPIOD_SET_RESULT
static inline int tlc_compat_gpiod_set(struct gpio_desc *desc, int value)
{
	gpiod_set_value_cansleep(desc, value);

	return 0;
}

#define gpiod_set_value_cansleep tlc_compat_gpiod_set
#endif

#endif
