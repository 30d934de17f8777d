// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: spare outputs as GPIOs.
 *
 * A line may hold a relay or a reset, so nothing but its consumer changes it.
 */

#include <linux/bitmap.h>
#include <linux/device.h>
#include <linux/gpio/driver.h>
#include <linux/lockdep.h>
#include <linux/property.h>

#include "chain.h"
#include "classes/classes.h"
#include "light/flush.h"

static bool tlc_gpio_is_spare(const struct tlc_chain *chain, unsigned int line)
{
	const struct tlc_chip *chip = &chain->chips[tlc_chip_of(chain, line)];

	return !((chip->used | chip->inputs) & BIT(tlc_slot_of(chain, line)));
}

static int tlc_gpio_init_valid_mask(struct gpio_chip *gc, unsigned long *valid, unsigned int count)
{
	for (unsigned int line = 0; line < count; line++)
		if (!tlc_gpio_is_spare(gpiochip_get_data(gc), line))
			__clear_bit(line, valid);

	return 0;
}

static int tlc_gpio_get_direction(struct gpio_chip *gc, unsigned int line)
{
	return GPIO_LINE_DIRECTION_OUT;
}

static int tlc_gpio_get(struct gpio_chip *gc, unsigned int line)
{
	struct tlc_chain *chain = gpiochip_get_data(gc);

	guard(mutex)(&tlc_core(chain)->lock);

	return chain->picture[line];
}

/* A line cannot let go. But gpioget asks for an input, and expects the level that is driven. */
static int tlc_gpio_direction_input(struct gpio_chip *gc, unsigned int line)
{
	return 0;
}

/* After an error the line is still wanted, as a picture is. */
static int tlc_gpio_set(struct gpio_chip *gc, unsigned int line, int value)
{
	struct tlc_chain *chain = gpiochip_get_data(gc);

	guard(mutex)(&tlc_core(chain)->lock);

	return tlc_flush_lines(chain, tlc_show_spare(chain, line, value));
}

/* A request that fails leaves the line with no owner, so it must not change later. */
static int tlc_gpio_direction_output(struct gpio_chip *gc, unsigned int line, int value)
{
	struct tlc_chain *chain = gpiochip_get_data(gc);
	bool changed;
	int ret;

	guard(mutex)(&tlc_core(chain)->lock);

	changed = tlc_show_spare(chain, line, value);
	ret = tlc_flush_lines(chain, changed);
	if (ret && changed)
		tlc_show_spare(chain, line, !value);

	return ret;
}

static int tlc_gpio_set_multiple(struct gpio_chip *gc, unsigned long *mask, unsigned long *bits)
{
	struct tlc_chain *chain = gpiochip_get_data(gc);
	bool changed = false;
	unsigned int line;

	guard(mutex)(&tlc_core(chain)->lock);

	for_each_set_bit(line, mask, gc->ngpio)
		changed |= tlc_show_spare(chain, line, test_bit(line, bits));

	return tlc_flush_lines(chain, changed);
}

static int tlc_gpio_describe(struct tlc_chain *chain)
{
	static struct lock_class_key key;
	u32 cells, states = 0;
	int ret;

	if (!chain->has_lines)
		return 0;

	/* Another chain may switch its supply by one of the lines, with its own lock held. */
	lockdep_set_class(&tlc_core(chain)->lock, &key);

	if (dev_of_node(chain->dev) &&
	    (device_property_read_u32(chain->dev, "#gpio-cells", &cells) || cells != 2))
		tlc_warn(chain, NULL, "#gpio-cells", "must be 2, or no node can use a line");

	for (unsigned int input = 0; input < TLC_MAX_DIMMERS; input++)
		if (chain->dimmers[input].period_ns)
			return tlc_refuse(chain, NULL, "pwms",
					  "would chop a gpio-controller's lines");

	ret = tlc_read_u32(chain, dev_fwnode(chain->dev), "lines-initial-states", 0, U32_MAX,
			   &states);

	for (unsigned int line = 0; line < tlc_num_outputs(chain) && states; line++, states >>= 1)
		if (tlc_gpio_is_spare(chain, line))
			tlc_show_spare(chain, line, states & 1);

	return ret;
}

static int tlc_gpio_add(struct tlc_chain *chain)
{
	struct gpio_chip *gc;

	if (!chain->has_lines)
		return 0;

	gc = devm_kzalloc(chain->dev, sizeof(*gc), GFP_KERNEL);
	if (!gc)
		return -ENOMEM;

	gc->label = dev_name(chain->dev);
	gc->parent = chain->dev;
	gc->owner = chain->dev->driver->owner;
	gc->base = -1;
	gc->ngpio = tlc_num_outputs(chain);
	gc->can_sleep = true;
	gc->init_valid_mask = tlc_gpio_init_valid_mask;
	gc->get_direction = tlc_gpio_get_direction;
	gc->direction_input = tlc_gpio_direction_input;
	gc->direction_output = tlc_gpio_direction_output;
	gc->get = tlc_gpio_get;
	gc->set = tlc_gpio_set;
	gc->set_multiple = tlc_gpio_set_multiple;

	return devm_gpiochip_add_data(chain->dev, gc, chain);
}

const struct tlc_class tlc_gpio_class = {
	.describe = tlc_gpio_describe,
	.add = tlc_gpio_add,
};
