/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_COMPAT_GPIO_DRIVER_H
#define TLC_COMPAT_GPIO_DRIVER_H

#include_next <linux/gpio/driver.h>

#if !defined(TLC_HAVE_GPIO_SET_RESULT) && !defined(TLC_COMPAT_PLAIN_GPIO_CHIP)
/*
 * set() and set_multiple() used to return nothing. A cast would trip control
 * flow integrity checks, so the driver fills in a stand-in, with the members
 * that it uses, and the real gpio_chip calls through that.
 */
struct tlc_gpio_chip {
	struct gpio_chip real;
	const char *label;
	struct device *parent;
	struct module *owner;
	int base;
	u16 ngpio;
	bool can_sleep;
	int (*init_valid_mask)(struct tlc_gpio_chip *gc, unsigned long *valid, unsigned int count);
	int (*get_direction)(struct tlc_gpio_chip *gc, unsigned int line);
	int (*direction_input)(struct tlc_gpio_chip *gc, unsigned int line);
	int (*direction_output)(struct tlc_gpio_chip *gc, unsigned int line, int value);
	int (*get)(struct tlc_gpio_chip *gc, unsigned int line);
	int (*set)(struct tlc_gpio_chip *gc, unsigned int line, int value);
	int (*set_multiple)(struct tlc_gpio_chip *gc, unsigned long *mask, unsigned long *bits);
};

static inline struct tlc_gpio_chip *tlc_compat_gc(struct gpio_chip *gc)
{
	return container_of(gc, struct tlc_gpio_chip, real);
}

static inline int tlc_compat_gc_mask(struct gpio_chip *gc, unsigned long *valid, unsigned int count)
{
	return tlc_compat_gc(gc)->init_valid_mask(tlc_compat_gc(gc), valid, count);
}

/* These kernels look at the valid mask only if there is a request(). */
static inline int tlc_compat_gc_request(struct gpio_chip *gc, unsigned int line)
{
	return 0;
}

static inline int tlc_compat_gc_direction(struct gpio_chip *gc, unsigned int line)
{
	return tlc_compat_gc(gc)->get_direction(tlc_compat_gc(gc), line);
}

static inline int tlc_compat_gc_input(struct gpio_chip *gc, unsigned int line)
{
	return tlc_compat_gc(gc)->direction_input(tlc_compat_gc(gc), line);
}

static inline int tlc_compat_gc_output(struct gpio_chip *gc, unsigned int line, int value)
{
	return tlc_compat_gc(gc)->direction_output(tlc_compat_gc(gc), line, value);
}

static inline int tlc_compat_gc_get(struct gpio_chip *gc, unsigned int line)
{
	return tlc_compat_gc(gc)->get(tlc_compat_gc(gc), line);
}

static inline void tlc_compat_gc_set(struct gpio_chip *gc, unsigned int line, int value)
{
	tlc_compat_gc(gc)->set(tlc_compat_gc(gc), line, value);
}

static inline void tlc_compat_gc_set_many(struct gpio_chip *gc, unsigned long *mask,
					  unsigned long *bits)
{
	tlc_compat_gc(gc)->set_multiple(tlc_compat_gc(gc), mask, bits);
}

static inline int tlc_compat_gc_add(struct device *dev, struct tlc_gpio_chip *gc, void *data)
{
	gc->real.label = gc->label;
	gc->real.parent = gc->parent;
	gc->real.owner = gc->owner;
	gc->real.base = gc->base;
	gc->real.ngpio = gc->ngpio;
	gc->real.can_sleep = gc->can_sleep;
	gc->real.init_valid_mask = tlc_compat_gc_mask;
	gc->real.request = tlc_compat_gc_request;
	gc->real.get_direction = tlc_compat_gc_direction;
	gc->real.direction_input = tlc_compat_gc_input;
	gc->real.direction_output = tlc_compat_gc_output;
	gc->real.get = tlc_compat_gc_get;
	gc->real.set = tlc_compat_gc_set;
	gc->real.set_multiple = tlc_compat_gc_set_many;

	return devm_gpiochip_add_data(dev, &gc->real, data);
}

#undef devm_gpiochip_add_data
#define devm_gpiochip_add_data	tlc_compat_gc_add
#define gpiochip_get_data(gc)	gpiochip_get_data(&(gc)->real)
#define gpio_chip		tlc_gpio_chip
#endif

#endif
