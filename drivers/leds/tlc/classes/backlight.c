// SPDX-License-Identifier: GPL-2.0-only
/* TI daisy-chained SPI LED drivers: the chain as a backlight. */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/math64.h>
#include <linux/of.h>
#include <linux/property.h>

#include "classes/classes.h"
#include "light/scale.h"

#define TLC_BACKLIGHT_MAX	4095
#define TLC_BACKLIGHT_DEFAULT	2048

/* By CIE 1931, luminance is L / 903.3 up to a lightness L of 8, and ((L + 16) / 116)^3 above. */
static u32 tlc_luminance(unsigned int level)
{
	u64 lightness = div_u64((u64)level * 100 * TLC_SCALE_ONE, TLC_BACKLIGHT_MAX);
	u64 root = div_u64(lightness + 16 * TLC_SCALE_ONE, 116);

	if (lightness <= 8 * TLC_SCALE_ONE)
		return div_u64(lightness * 10, 9033);

	return (root * root >> TLC_SCALE_BITS) * root >> TLC_SCALE_BITS;
}

/* Return no error: the flush retries, while the backlight core would undo a change of bl_power. */
static int tlc_backlight_update(struct backlight_device *backlight)
{
	tlc_set_factor(bl_get_data(backlight), TLC_BY_BACKLIGHT,
		       tlc_luminance(backlight_get_brightness(backlight)));

	return 0;
}

static const struct backlight_ops tlc_backlight_ops = {
	.update_status = tlc_backlight_update,
};

static int tlc_backlight_read_default(struct tlc_chain *chain, u32 *level)
{
	*level = TLC_BACKLIGHT_DEFAULT;

	return tlc_read_u32(chain, dev_fwnode(chain->dev), "default-brightness", 0,
			    TLC_BACKLIGHT_MAX, level);
}

static int tlc_backlight_describe(struct tlc_chain *chain)
{
	u32 level;

	if (!device_property_present(chain->dev, "ti,backlight"))
		return 0;

	/* The zones start at full, so that the backlight works with no program to set them. */
	tlc_for_each_led(chain)
		if (!fwnode_property_present(led->node, "default-state"))
			led->first_brightness = led->max_brightness;

	return tlc_scale_enable(chain, "ti,backlight") ?: tlc_backlight_read_default(chain, &level);
}

/* A panel's driver turns the backlight on once there is a picture to show. */
static bool tlc_backlight_has_panel(struct tlc_chain *chain)
{
	struct device_node *ours = dev_of_node(chain->dev), *np;
	bool found = false;
	u32 phandle;

	for_each_node_with_property(np, "backlight")
		if (ours && !of_property_read_u32(np, "backlight", &phandle) &&
		    phandle == ours->phandle && tlc_node_is_enabled(of_fwnode_handle(np)))
			found = true;

	return found;
}

/*
 * There is no light to keep, and zones that were kept dark could not be lit by the
 * level. So they start at full. Returns true if there are any.
 */
static bool tlc_backlight_fill_kept(struct tlc_chain *chain)
{
	bool any = false;

	tlc_for_each_led(chain) {
		if (!led->keep)
			continue;

		led->keep = false;
		led->first_brightness = led->max_brightness;
		any = true;
	}

	return any;
}

static void tlc_backlight_first_state(struct tlc_chain *chain, struct backlight_properties *props)
{
	u32 level, kept = tlc_kept_factor(chain);
	bool was_dark;

	if (kept) {
		while (tlc_luminance(props->brightness) < kept)
			props->brightness++;
		return;
	}

	tlc_backlight_read_default(chain, &level);
	was_dark = tlc_backlight_fill_kept(chain);
	if (tlc_backlight_has_panel(chain))
		props->power = BACKLIGHT_POWER_OFF;
	else if (was_dark)
		level = 0;

	props->brightness = level;
}

/* This runs before the LEDs are added, as a kept LED's brightness depends on our level. */
static int tlc_backlight_add(struct tlc_chain *chain)
{
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_NON_LINEAR,
		.max_brightness = TLC_BACKLIGHT_MAX,
	};
	struct backlight_device *backlight;

	if (!device_property_present(chain->dev, "ti,backlight"))
		return 0;

	tlc_backlight_first_state(chain, &props);
	backlight = devm_backlight_device_register(chain->dev, dev_name(chain->dev), chain->dev,
						   chain, &tlc_backlight_ops, &props);
	if (IS_ERR(backlight))
		return dev_err_probe(chain->dev, PTR_ERR(backlight), "cannot add the backlight\n");

	return backlight_update_status(backlight);
}

const struct tlc_class tlc_backlight_class = {
	.describe = tlc_backlight_describe,
	.add = tlc_backlight_add,
};
