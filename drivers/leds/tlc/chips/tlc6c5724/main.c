// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI TLC6C5724-Q1 and TLC6C5716-Q1 grayscale LED drivers. The 5716 is a 5724
 * without its greens.
 *
 * Data sheets: https://www.ti.com/product/TLC6C5724-Q1
 *              https://www.ti.com/product/TLC6C5716-Q1
 */

#include <linux/bitfield.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/spi/spi.h>
#include <linux/string.h>
#include <linux/unaligned.h>
#include <linux/units.h>

#include "tlc6c5724.h"

/* Move each colour to the low range, if some lamp's limit is below all of the high. */
static void tlc5724_fit_ranges(struct tlc_chain *chain)
{
	struct tlc_lamp *lamp;
	unsigned int index;

	for (lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++) {
		if (tlc_max_dot_correction(chain, lamp) >= 0)
			continue;

		for (index = lamp->first; index != TLC_NO_OUTPUT; index = tlc_next(chain, index)) {
			struct tlc_chip *chip = &chain->chips[tlc_chip_of(chain, index)];

			chip->settings[TLC5724_SET_HIGH(index % TLC5724_COLORS)] = false;
		}
	}
}

static unsigned int tlc5724_gs_bits(u16 fc)
{
	switch (FIELD_GET(TLC5724_FC_GS_MODE, fc)) {
	case TLC5724_GS_MODE_8:
		return 8;
	case TLC5724_GS_MODE_10:
		return 10;
	default:
		return TLC5724_GS_BITS;
	}
}

static bool tlc5724_is_high(const u8 *config, unsigned int color)
{
	return get_unaligned_be16(config + TLC5724_FC) & TLC5724_FC_HIGH_RANGE(color);
}

/* A colour that nobody has set up is dark, and has no calibration to take over. */
static bool tlc5724_adopts(const struct tlc_chain *chain, unsigned int chip, unsigned int output)
{
	const struct tlc_lamp *lamp = tlc_output(chain, chip, output)->lamp;
	const struct tlc5724 *priv = chain->priv;

	return lamp && lamp->keep && priv->chips[chip].config[TLC5724_BC(output % TLC5724_COLORS)];
}

/* Take over one lamp, from its chip's settings and the GS in the reply. */
static void tlc5724_adopt_lamp(struct tlc_chain *chain, struct tlc_lamp *lamp)
{
	unsigned int chip = tlc_chip_of(chain, lamp->first);
	unsigned int output = tlc_slot_of(chain, lamp->first);
	unsigned int index, color;
	struct tlc5724 *priv = chain->priv;
	const u8 *config = priv->chips[chip].config;
	u16 fc = get_unaligned_be16(config + TLC5724_FC);
	u32 gs, full = GENMASK(tlc5724_gs_bits(fc) - 1, 0);

	if (!tlc5724_adopts(chain, chip, output))
		return;

	for (index = lamp->first; index != TLC_NO_OUTPUT; index = tlc_next(chain, index)) {
		u8 *settings = chain->chips[tlc_chip_of(chain, index)].settings;

		config = priv->chips[tlc_chip_of(chain, index)].config;
		color = index % TLC5724_COLORS;
		if (!chain->scalable)
			settings[TLC5724_SET_BC(color)] = config[TLC5724_BC(color)];
		settings[TLC5724_SET_HIGH(color)] = tlc5724_is_high(config, color);
	}

	lamp->dot_correction = tlc5724_unpack(priv->chips[chip].config + TLC5724_DC, output,
					      TLC5724_DC_BITS);

	gs = min_t(u32, tlc5724_unpack(tlc_rx_word(chain, chip), output, TLC5724_GS_BITS), full);
	lamp->kept_level = DIV_ROUND_UP(gs * chain->max_brightness, full);
}

/* A kept lamp's current, as a share of what our settings and its limit are going to give it. */
static u16 tlc5724_kept_share(const struct tlc_chain *chain, const struct tlc_lamp *lamp)
{
	unsigned int chip = tlc_chip_of(chain, lamp->first);
	unsigned int output = tlc_slot_of(chain, lamp->first);
	unsigned int color = output % TLC5724_COLORS;
	const u8 *config = tlc5724_chip(chain, chip)->config;
	struct tlc_chip was = chain->chips[chip];
	int dc = clamp_t(int, tlc_max_dot_correction(chain, lamp), 0, lamp->dot_correction);
	u32 ours = tlc5724_nanoamps(&chain->chips[chip], output, dc);
	u32 theirs;

	was.settings[TLC5724_SET_BC(color)] = config[TLC5724_BC(color)];
	was.settings[TLC5724_SET_HIGH(color)] = tlc5724_is_high(config, color);
	theirs = tlc5724_nanoamps(&was, output, lamp->dot_correction);

	return theirs < ours ? div_u64(mul_u32_u32(theirs, U16_MAX), ours) : U16_MAX;
}

/* Our currents would make whatever else the boot loader left on flash. */
static int tlc5724_darken_the_rest(struct tlc_chain *chain)
{
	u16 gs[TLC5724_OUTPUTS];

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		const u8 *reply = tlc_rx_word(chain, chip);

		for (unsigned int output = 0; output < TLC5724_OUTPUTS; output++) {
			u16 level = tlc5724_unpack(reply, output, TLC5724_GS_BITS);

			gs[output] = tlc5724_adopts(chain, chip, output) ? level : 0;
		}

		tlc5724_put_gs(chain, chip, gs);
	}

	return tlc5724_send_gs(chain);
}

static int tlc5724_adopt(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	struct tlc_lamp *lamp;
	int ret;

	guard(tlc_bus)(chain);

	ret = tlc5724_ask(chain, TLC5724_CMD_READ_FC, TLC5724_CMD_READ_GS);
	if (ret)
		return ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		memcpy(priv->chips[chip].config + TLC5724_FC, tlc_rx_word(chain, chip) + TLC5724_FC,
		       TLC5724_WORD_BYTES - TLC5724_FC);

	ret = tlc5724_reply(chain, TLC5724_CMD_READ_FC);
	if (ret)
		return ret;

	for (lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++)
		tlc5724_adopt_lamp(chain, lamp);

	/* If GCLK has stopped, any output may have frozen lit, whatever its GS is now. */
	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		priv->chips[chip].lit = priv->pins;

	tlc5724_fit_ranges(chain);
	priv->scaled = chain->scalable;
	for (lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++)
		if (chain->scalable && lamp->kept_level)
			lamp->kept_share = tlc5724_kept_share(chain, lamp);

	return tlc5724_darken_the_rest(chain);
}

static int tlc5724_parse_options(struct tlc_chain *chain)
{
	static const struct {
		const char *property;
		u32 clear;
		u32 set;
		u16 bit;
	} choices[] = {
		{ "ti,open-threshold-microvolt", 300000, 500000, TLC5724_FC_LOD_VOLTAGE },
		{ "ti,short-threshold-microvolt", 300000, 700000, TLC5724_FC_LSD_VOLTAGE },
		{ "ti,adjacent-test-microamp", 20, 40, TLC5724_FC_APS_CURRENT },
		{ "ti,adjacent-test-us", 10, 20, TLC5724_FC_APS_TIME },
	};
	struct tlc5724 *priv = chain->priv;
	u32 bits = TLC5724_GS_BITS;
	bool slow = true;
	int ret;

	/* Unmasked, a healthy LED that is dark or fully on would pull ERR low. */
	priv->options = TLC5724_FC_LED_ERR_MASK | TLC5724_FC_AUTO_REPEAT;

	for (unsigned int i = 0; i < ARRAY_SIZE(choices); i++) {
		ret = tlc_read_either(chain, choices[i].property, choices[i].clear, choices[i].set);
		if (ret < 0)
			return ret;
		if (ret)
			priv->options |= choices[i].bit;
	}

	ret = tlc_read_slew_rate(chain, &slow);
	if (ret)
		return ret;
	if (!slow)
		priv->options |= TLC5724_FC_FAST_SLEW;

	if (device_property_present(chain->dev, "ti,timing-reset"))
		priv->options |= TLC5724_FC_TIMING_RESET;

	ret = tlc_read_u32(chain, dev_fwnode(chain->dev), "ti,grayscale-bits", 0, U32_MAX, &bits);
	if (ret)
		return ret;

	if (bits == 8)
		priv->options |= FIELD_PREP(TLC5724_FC_GS_MODE, TLC5724_GS_MODE_8);
	else if (bits == 10)
		priv->options |= FIELD_PREP(TLC5724_FC_GS_MODE, TLC5724_GS_MODE_10);
	else if (bits != TLC5724_GS_BITS)
		return tlc_refuse(chain, NULL, "ti,grayscale-bits", "%u is not 8, 10 or 12", bits);

	chain->max_brightness = GENMASK(bits - 1, 0);

	return 0;
}

static int tlc5724_init(struct tlc_chain *chain)
{
	struct tlc_lamp *lamp;
	struct tlc5724 *priv;
	int ret;

	priv = devm_kzalloc(chain->dev, struct_size(priv, chips, chain->num_chips), GFP_KERNEL);
	if (!priv)
		return -ENOMEM;

	priv->gs = devm_kzalloc(chain->dev, tlc_frame_bytes(chain), GFP_KERNEL);
	if (!priv->gs)
		return -ENOMEM;

	chain->priv = priv;
	chain->chip_faults = BIT(TLC_OVERHEAT_WARNING) | BIT(TLC_OVERHEAT) | BIT(TLC_REFERENCE) |
			     BIT(TLC_CLOCK) | BIT(TLC_RESET) | BIT(TLC_SELF_TEST);

	for (unsigned int output = 0; output < TLC5724_OUTPUTS; output++)
		if (chain->desc->pins[output])
			priv->pins |= BIT(output);

	/* The 5716's green fields are reserved, and stay 0. */
	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		for (unsigned int color = 0; color < TLC5724_COLORS; color++) {
			if (!(priv->pins & BIT(color)))
				continue;

			chain->chips[chip].settings[TLC5724_SET_BC(color)] = TLC5724_BC_MAX;
			chain->chips[chip].settings[TLC5724_SET_HIGH(color)] = true;
		}
	}

	ret = tlc_read_settings(chain, "ti,brightness-control", TLC5724_SET_BC(0),
				TLC5724_COLORS) ?:
	      tlc_read_settings(chain, "ti,dc-range", TLC5724_SET_HIGH(0), TLC5724_COLORS);
	if (ret)
		return ret;

	tlc5724_fit_ranges(chain);

	for (lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++) {
		lamp->test_level = TLC5724_MIN_ON_COUNTS;
		lamp->faults = BIT(TLC_OPEN) | BIT(TLC_SHORT) | BIT(TLC_GROUND) |
			       (chain->has_blank ? BIT(TLC_ADJACENT) : 0);
	}

	return tlc5724_parse_options(chain);
}

static const char *const tlc5724_pins[TLC5724_OUTPUTS] = {
	"outr0", "outg0", "outb0", "outr1", "outg1", "outb1",
	"outr2", "outg2", "outb2", "outr3", "outg3", "outb3",
	"outr4", "outg4", "outb4", "outr5", "outg5", "outb5",
	"outr6", "outg6", "outb6", "outr7", "outg7", "outb7",
};

static const char *const tlc5716_pins[TLC5724_OUTPUTS] = {
	"outr0", NULL, "outb0", "outr1", NULL, "outb1",
	"outr2", NULL, "outb2", "outr3", NULL, "outb3",
	"outr4", NULL, "outb4", "outr5", NULL, "outb5",
	"outr6", NULL, "outb6", "outr7", NULL, "outb7",
};

static const char *const tlc5724_properties[] = {
	"ti,adjacent-test-microamp",
	"ti,adjacent-test-us",
	"ti,brightness-control",
	"ti,dc-range",
	"ti,grayscale-bits",
	"ti,open-threshold-microvolt",
	"ti,short-threshold-microvolt",
	"ti,slew-rate",
	NULL
};

static const char *const tlc5724_flags[] = { "ti,timing-reset", NULL };

static const char *const tlc5724_ranges[] = { "low", "high" };

static const struct tlc_setting tlc5724_settings[] = {
	{ "brightness_control_red" },
	{ "brightness_control_green" },
	{ "brightness_control_blue" },
	{ "dc_range_red", tlc5724_ranges },
	{ "dc_range_green", tlc5724_ranges },
	{ "dc_range_blue", tlc5724_ranges },
};

static const struct tlc_setting tlc5716_settings[] = {
	{ "brightness_control_red" },
	{ },
	{ "brightness_control_blue" },
	{ "dc_range_red", tlc5724_ranges },
	{ },
	{ "dc_range_blue", tlc5724_ranges },
};

/* In a chain, SDO's delay of 200 ns and the next chip's set-up time share one clock. */
#define TLC5724_FAMILY						\
	.num_slots = TLC5724_OUTPUTS,				\
	.word_bytes = TLC5724_WORD_BYTES,			\
	.max_brightness = GENMASK(TLC5724_GS_BITS - 1, 0),	\
	.max_dot_correction = TLC5724_DC_MAX,			\
	.max_hz = 4 * HZ_PER_MHZ,				\
	.max_chain_hz = 3 * HZ_PER_MHZ,				\
	.latch_ns = 300,					\
	.latch_idles_high = true,				\
	.max_blank_gpios = 1,					\
	.scales = true,						\
	.has_err = true,					\
	.max_gclk_hz = 8 * HZ_PER_MHZ,				\
	.min_iref_ohms = TLC5724_MIN_OHMS,			\
	.max_iref_ohms = TLC5724_MAX_OHMS,			\
	.fallback_ohms = TLC5724_FALLBACK_OHMS,			\
	.num_settings = 2 * TLC5724_COLORS,			\
	.properties = tlc5724_properties,			\
	.flags = tlc5724_flags,					\
	.init = tlc5724_init,					\
	.nanoamps = tlc5724_nanoamps,				\
	.adopt = tlc5724_adopt,					\
	.reset = tlc5724_reset,					\
	.write = tlc5724_write,					\
	.sample = tlc5724_sample,				\
	.verify = tlc5724_verify,				\
	.judge = tlc5724_judge,					\
	.test_dark = tlc5724_test_dark

static const struct tlc_desc tlc5724_desc = {
	.name = "tlc6c5724",
	.pins = tlc5724_pins,
	.settings = tlc5724_settings,
	TLC5724_FAMILY,
};

static const struct tlc_desc tlc5716_desc = {
	.name = "tlc6c5716",
	.pins = tlc5716_pins,
	.settings = tlc5716_settings,
	TLC5724_FAMILY,
};

static const struct of_device_id tlc5724_of_ids[] = {
	{ .compatible = "ti,tlc6c5716", .data = &tlc5716_desc },
	{ .compatible = "ti,tlc6c5724", .data = &tlc5724_desc },
	{ }
};
MODULE_DEVICE_TABLE(of, tlc5724_of_ids);

static const struct spi_device_id tlc5724_spi_ids[] = {
	{ .name = "tlc6c5716", .driver_data = (kernel_ulong_t)&tlc5716_desc },
	{ .name = "tlc6c5724", .driver_data = (kernel_ulong_t)&tlc5724_desc },
	{ }
};
MODULE_DEVICE_TABLE(spi, tlc5724_spi_ids);

static struct spi_driver tlc5724_driver =
	TLC_DRIVER("leds-tlc6c5724", tlc5724_of_ids, tlc5724_spi_ids);
module_spi_driver(tlc5724_driver);

MODULE_DESCRIPTION("TI TLC6C5724-Q1 and TLC6C5716-Q1 LED driver");
MODULE_LICENSE("GPL");
