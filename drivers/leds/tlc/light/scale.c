// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: the factor on a whole chain's light.
 *
 * The dimmers carry it as far as their shortest pulse, and the chip driver does
 * the rest. None of the levels and settings that user space sees is changed.
 */

#include <linux/device.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "board/dimmers.h"
#include "chain.h"
#include "light/scale.h"
#include "light/vsync.h"

/**
 * struct tlc_scale - under the chain's lock
 * @factors: what &tlc_chain.scale is to be the product of
 * @by_backlight: the backlight's has been set since it was last worked out
 */
struct tlc_scale {
	u32 factors[TLC_NUM_FACTORS];
	bool by_backlight;
};

static bool tlc_can_dim(const struct tlc_chain *chain)
{
	for (unsigned int index = 0; index < tlc_num_outputs(chain); index++)
		if (chain->outputs[index].lamp &&
		    !chain->dimmers[tlc_input_of(chain, index)].period_ns)
			return chain->desc->scales;

	return true;
}

/* For a class that is going to set a factor, because of @property. */
int tlc_scale_enable(struct tlc_chain *chain, const char *property)
{
	struct tlc_scale *scale;

	if (!chain->num_lamps)
		return tlc_refuse(chain, NULL, property, "the chain has no enabled LED to dim");

	if (!tlc_can_dim(chain))
		return tlc_refuse(chain, NULL, property, "needs each LED of a %s behind a dimmer",
				  chain->desc->name);

	if (chain->scalable)
		return 0;

	scale = devm_kzalloc(chain->dev, sizeof(*scale), GFP_KERNEL);
	if (!scale)
		return -ENOMEM;

	for (unsigned int i = 0; i < TLC_NUM_FACTORS; i++)
		scale->factors[i] = TLC_SCALE_ONE;
	tlc_core(chain)->scale = scale;
	chain->scalable = true;

	return 0;
}

static int tlc_apply_factors(struct tlc_chain *chain)
{
	struct tlc_scale *scale = tlc_core(chain)->scale;
	bool stale, absolute = scale->by_backlight;
	u32 product = TLC_SCALE_ONE;
	int ret;

	scale->by_backlight = false;

	/* Rounded up, so that only a factor of 0 makes it dark. */
	for (unsigned int i = 0; i < TLC_NUM_FACTORS; i++)
		product = DIV_ROUND_UP_ULL(mul_u32_u32(product, scale->factors[i]), TLC_SCALE_ONE);

	/* While the picture was dark, the dimmers ran on at the scale from before. */
	stale = tlc_is_overridden(chain, TLC_SHOW_NONE) && product < chain->scale;
	tlc_override(chain, TLC_SHOW_NONE, !product);
	if (!product || product == chain->scale)
		return tlc_flush(chain, 0);

	/* A backlight's level is absolute, while cooling only ever takes light away. */
	ret = tlc_dimmers_scale(chain, product, absolute);
	if (stale)
		tlc_dimmers_settle(chain);

	return tlc_flush(chain, TLC_SCALE | TLC_DIMMERS) ?: ret;
}

/* Returns once that is latched. After an error it is still wanted, as a picture is. */
int tlc_set_factor(struct tlc_chain *chain, enum tlc_factor which, u32 factor)
{
	struct tlc_scale *scale = tlc_core(chain)->scale;

	guard(tlc)(chain);

	scale->factors[which] = factor;
	scale->by_backlight |= which == TLC_BY_BACKLIGHT;

	return tlc_flush_in_step(chain, tlc_apply_factors) ?: tlc_flush_settled(chain, 0);
}

/* A lamp's kept light, as a level with TLC_SCALE_BITS more bits. */
static u64 tlc_kept_light(const struct tlc_lamp *lamp)
{
	return div_u64((u64)lamp->kept_level * lamp->kept_share << TLC_SCALE_BITS, U16_MAX);
}

/* The least scale under which each kept lamp can stay as bright as it is; 0 if all are dark. */
u32 tlc_kept_factor(const struct tlc_chain *chain)
{
	u64 most = 0;

	tlc_for_each_led(chain)
		for (unsigned int i = 0; i < led->num_lamps; i++)
			most = max(most, div_u64(tlc_kept_light(&led->lamps[i]),
						 led->max_brightness));

	return min_t(u64, most, TLC_SCALE_ONE);
}

/* The level at which an LED's lamp number @i is as bright as it was kept, under the scale. */
unsigned int tlc_kept_level(const struct tlc_led *led, unsigned int i)
{
	u64 light = tlc_kept_light(&led->lamps[i]);

	return clamp_t(u64, DIV_ROUND_CLOSEST_ULL(light, led->chain->scale), !!light,
		       led->max_brightness);
}
