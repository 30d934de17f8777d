/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_SIM_COMPAT_GPIO_DRIVER_H
#define TLC_SIM_COMPAT_GPIO_DRIVER_H

/* The simulator has callbacks for which the stand-in of the drivers has no room. */
#define TLC_COMPAT_PLAIN_GPIO_CHIP

#ifdef TLC_HAVE_GPIO_CHIP_FWNODE
#include_next <linux/gpio/driver.h>
#else
#include <linux/device.h>
#include <linux/irqchip/chained_irq.h>
#include <linux/irqdomain.h>
#include <linux/of.h>
#include <linux/pinctrl/pinconf-generic.h>
#include <linux/pinctrl/pinctrl.h>

/* A chip's of_node takes the new name, and holds a fwnode until the chip is added. */
#define of_node fwnode
#include_next <linux/gpio/driver.h>
#undef of_node

static inline int tlc_compat_gpiochip_add(struct device *dev, struct gpio_chip *gc, void *data)
{
	gc->fwnode = to_of_node((struct fwnode_handle *)gc->fwnode);

	return devm_gpiochip_add_data(dev, gc, data);
}

#undef devm_gpiochip_add_data
#define devm_gpiochip_add_data tlc_compat_gpiochip_add
#endif

#endif
