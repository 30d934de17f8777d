// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI TLC5916, TLC5917, TLC5925, TLC5926 and TLC5927 constant-current LED drivers.
 *
 * In Normal mode a chip is a shift register with a latch (LE) and an
 * output enable (OE). In Special mode LE sets the current gain instead, and OE
 * loads the error status. The mode is switched by a pattern on both pins over
 * five single clocks, and cannot be read back. The TLC5925 has only Normal mode.
 *
 * Data sheet: https://www.ti.com/product/TLC5916
 */

#include <linux/bitfield.h>
#include <linux/math64.h>
#include <linux/module.h>
#include <linux/spi/spi.h>
#include <linux/string.h>
#include <linux/units.h>

#include "tlc5916.h"

#define TLC5916_MIN_OE_NS		700
#define TLC5926_MIN_OE_NS		1000

#define TLC5916_GAIN_CM			BIT(7)
#define TLC5916_GAIN_HC			BIT(6)
#define TLC5916_GAIN_D			GENMASK(5, 0)

#define TLC5916_NANOVOLTS		1260000000ULL
#define TLC5916_MIN_NANOAMPS_CM		10000000
/* At the power-up gain, as the data sheets round it. */
#define TLC5916_NANOAMP_OHMS		18750000000ULL

static u32 tlc5916_gain_nanoamps(u32 ohms, u8 gain)
{
	u32 scale = (gain & TLC5916_GAIN_CM ? 15 : 5) * (gain & TLC5916_GAIN_HC ? 2 : 1) *
		    (64 + FIELD_GET(TLC5916_GAIN_D, gain));

	return DIV_ROUND_UP_ULL(TLC5916_NANOVOLTS * scale, 256 * ohms);
}

/* Without CM, the least current is the chip's own least, which its greatest resistor is for. */
static bool tlc5916_gain_is_specified(const struct tlc_chain *chain, u32 ohms, u8 gain)
{
	u32 least = gain & TLC5916_GAIN_CM ? TLC5916_MIN_NANOAMPS_CM :
		    div_u64(TLC5916_NANOAMP_OHMS, chain->desc->max_iref_ohms);

	return tlc5916_gain_nanoamps(ohms, gain) >= least;
}

static u32 tlc5916_nanoamps(const struct tlc_chip *chip, unsigned int output, u8 dot_correction)
{
	return tlc5916_gain_nanoamps(chip->iref_ohms, chip->settings[TLC5916_SET_GAIN]);
}

static int tlc5916_reset(const struct tlc_chain *chain)
{
	const struct tlc5916 *priv = chain->priv;

	guard(tlc_bus)(chain);

	if (priv->special)
		return tlc5916_reset_special(chain);

	/* With no gate to hide behind, the first picture may as well be the first frame. */
	if (!chain->dimmers[0].period_ns)
		return 0;

	memset(chain->tx, 0, tlc_frame_bytes(chain));

	return min(tlc5916_write_plain(chain), 0);
}

static int tlc5916_send(const struct tlc_chain *chain, unsigned int what, struct tlc_report *report)
{
	const struct tlc5916 *priv = chain->priv;

	guard(tlc_bus)(chain);

	if (priv->special)
		return tlc5916_write_special(chain, what & TLC_RESTORE, report);

	tlc5916_fill_picture(chain);

	return report->step ? tlc_bus_write(chain) : tlc5916_write_plain(chain);
}

static int tlc5916_write(const struct tlc_chain *chain, unsigned int what,
			 struct tlc_report *report)
{
	int ret = what & (TLC_PICTURE | TLC_SETTINGS) ? tlc5916_send(chain, what, report) : 0;
	const struct tlc5916 *priv = chain->priv;

	report->keep_dark = priv->keep_dark;
	if (ret != TLC5916_UNSURE)
		return ret;

	/* The last resort is to send the frame with OE held high. */
	report->hold_pictures = true;

	return tlc_dimmers_shut(chain) ?: tlc_next_after(report, chain->dimmers[0].period_ns);
}

static int tlc5916_sample(const struct tlc_chain *chain, struct tlc_report *report)
{
	const struct tlc5916 *priv = chain->priv;
	int ret;

	guard(tlc_bus)(chain);

	tlc5916_fill_picture(chain);
	ret = tlc_bus_read(chain);
	if (ret)
		return ret;

	/* There is only the link to check, but a chip may need its picture back. */
	if (!priv->special) {
		report->rewrite = tlc5916_pwm_can_switch(chain);
		return report->rewrite ? 0 : tlc_bus_latch(chain);
	}

	ret = tlc5916_scan_special(chain, report);
	report->keep_dark = priv->keep_dark;

	return ret;
}

/* The limit for each one of a lamp's outputs. */
static u64 tlc5916_share_nanoamps(const struct tlc_chain *chain, const struct tlc_lamp *lamp)
{
	unsigned int index, count = 0;

	for (index = lamp->first; index != TLC_NO_OUTPUT; index = tlc_next(chain, index))
		count++;

	return div_u64((u64)lamp->limit * KILO, count);
}

/* Lower a chip's gain, if need be, to the highest current that @lamp allows. */
static int tlc5916_fit_gain(struct tlc_chain *chain, unsigned int number,
			    const struct tlc_lamp *lamp)
{
	struct tlc_chip *chip = &chain->chips[number];
	u64 limit = tlc5916_share_nanoamps(chain, lamp);
	struct tlc5916 *priv = chain->priv;
	u32 best = 0;

	priv->limited |= tlc5916_gain_nanoamps(chip->iref_ohms, TLC5916_GAIN_POWER_UP) > limit;
	if (tlc5916_nanoamps(chip, 0, 0) <= limit)
		return 0;

	if (!priv->special)
		return tlc_refuse(chain, lamp->node, "led-max-microamp",
				  "%u needs a lower gain, which this board cannot set",
				  lamp->limit);

	/* The codes are not in order of current. */
	for (unsigned int gain = 0; gain <= U8_MAX; gain++) {
		u32 nanoamps = tlc5916_gain_nanoamps(chip->iref_ohms, gain);

		if (tlc5916_gain_is_specified(chain, chip->iref_ohms, gain) && nanoamps <= limit &&
		    nanoamps >= best) {
			chip->settings[TLC5916_SET_GAIN] = gain;
			best = nanoamps;
		}
	}

	if (!best)
		return tlc_refuse(chain, lamp->node, "led-max-microamp",
				  "%u is below the least current that the chip can give",
				  lamp->limit);

	return 0;
}

/* A lower gain is no remedy: it would dim the LEDs to a third, and seldom be in range either. */
static void tlc5916_check_resistors(const struct tlc_chain *chain)
{
	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		const struct tlc_chip *c = &chain->chips[chip];

		if (!c->iref_ohms || c->settings[TLC5916_SET_GAIN] != TLC5916_GAIN_POWER_UP ||
		    tlc5916_gain_is_specified(chain, c->iref_ohms, TLC5916_GAIN_POWER_UP))
			continue;

		tlc_warn(chain, NULL, "ti,iref-ohms",
			 "%u gives less than the 10 mA that the highest gain is specified for: use 1875 or less, with led-max-microamp",
			 c->iref_ohms);
		return;
	}
}

/* Why Special mode is out of reach, or NULL. */
static const char *tlc5916_what_is_lacking(const struct tlc_chain *chain)
{
	if (chain->has_lines)
		return "on/off only: Special mode would chop a gpio-controller's lines";

	if (!chain->has_latch || !chain->has_blank || !tlc_bus_single_clocks(chain))
		return "on/off only: Special mode needs latch-gpios, blank-gpios and sck-gpios";

	if (tlc_bus_carries(chain, "blank-gpios"))
		return "on/off only: Special mode cannot use blank-gpios behind the same SPI bus";

	return NULL;
}

static int tlc5916_init(struct tlc_chain *chain)
{
	bool is_5926 = chain->desc->word_bytes > 1 && tlc5916_has_modes(chain);
	struct tlc_dimmer *oe = &chain->dimmers[0];
	struct tlc_lamp *lamp;
	struct tlc5916 *priv;
	unsigned int index;
	int ret;

	if (oe->period_ns && chain->has_blank)
		return tlc_refuse(chain, NULL, "blank-gpios", "OE is already driven by a PWM");

	priv = devm_kzalloc(chain->dev, sizeof(*priv), GFP_KERNEL);
	if (!priv)
		return -ENOMEM;

	priv->held = devm_kcalloc(chain->dev, 2, tlc_frame_bytes(chain), GFP_KERNEL);
	if (!priv->held)
		return -ENOMEM;

	chain->priv = priv;
	priv->errors = priv->held + tlc_frame_bytes(chain);
	priv->quickest_ns = U32_MAX;
	if (tlc5916_has_modes(chain)) {
		chain->notice = tlc5916_what_is_lacking(chain);
		priv->special = !chain->notice;
	}
	chain->fixed_settings = !priv->special;
	chain->scan_blinks = priv->special;

	oe->min_on_ns = is_5926 ? TLC5926_MIN_OE_NS : TLC5916_MIN_OE_NS;

	/* Lest a pulse pass for a mode switch. Until the clock has been timed, allow one more. */
	if (tlc5916_has_modes(chain)) {
		oe->min_on_clocks = 3;
		oe->min_on_ns = max_t(u32, oe->min_on_ns,
				      4 * DIV_ROUND_UP(NSEC_PER_SEC, chain->spi->max_speed_hz));
	}

	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		chain->chips[chip].settings[TLC5916_SET_GAIN] = TLC5916_GAIN_POWER_UP;

	if (priv->special) {
		ret = tlc_read_settings(chain, "ti,current-gain", TLC5916_SET_GAIN, 1);
		if (ret)
			return ret;
	} else if (chain->notice && device_property_present(chain->dev, "ti,current-gain")) {
		tlc_warn(chain, NULL, "ti,current-gain", "does nothing without Special mode");
	}

	for (lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++) {
		if (priv->special) {
			lamp->faults = BIT(TLC_FAILED);
			lamp->test_level = 1;
		}

		if (!lamp->limit)
			continue;

		for (index = lamp->first; index != TLC_NO_OUTPUT; index = tlc_next(chain, index)) {
			ret = tlc5916_fit_gain(chain, tlc_chip_of(chain, index), lamp);
			if (ret)
				return ret;
		}
	}

	tlc5916_check_resistors(chain);

	return 0;
}

static const char *const tlc5916_pins[] = {
	"out0", "out1", "out2", "out3", "out4", "out5", "out6", "out7",
	"out8", "out9", "out10", "out11", "out12", "out13", "out14", "out15",
};

static const char *const tlc5916_dimmers[] = { "oe" };

static const struct tlc_setting tlc5916_settings[] = {
	[TLC5916_SET_GAIN] = { "current_gain" },
};

static const char *const tlc5916_properties[] = { "sck-gpios", "ti,current-gain", NULL };

#define TLC5916_FAMILY					\
	.pins = tlc5916_pins,				\
	.max_brightness = 1,				\
	.latch_ns = 20,					\
	.max_blank_gpios = 1,				\
	.dimmers = tlc5916_dimmers,			\
	.num_dimmers = ARRAY_SIZE(tlc5916_dimmers),	\
	.init = tlc5916_init,				\
	.reset = tlc5916_reset,				\
	.fill = tlc5916_fill_picture,			\
	.write = tlc5916_write,				\
	.sample = tlc5916_sample

/* The resistors give 120 mA down to @least_ma. */
#define TLC5916_WITH_GAIN(least_ma)			\
	.uses_single_clocks = true,			\
	.min_iref_ohms = 157,				\
	.max_iref_ohms = 18750 / (least_ma),		\
	.settings = tlc5916_settings,			\
	.num_settings = ARRAY_SIZE(tlc5916_settings),	\
	.properties = tlc5916_properties,		\
	.nanoamps = tlc5916_nanoamps

#define TLC5916_CLOCKS					\
	.max_hz = 25 * HZ_PER_MHZ,			\
	.max_chain_hz = 25 * HZ_PER_MHZ

/* The data sheet says 30 MHz, but at 3 V SDO takes 45 ns, and the next chip's set-up 7. */
#define TLC5926_CLOCKS					\
	.max_hz = 30 * HZ_PER_MHZ,			\
	.max_chain_hz = 30 * HZ_PER_MHZ,		\
	.safe_hz = 20 * HZ_PER_MHZ,			\
	.safe_chain_hz = 17 * HZ_PER_MHZ

/* The 5917 and 5927 also fail a shorted LED, by the same bit. */
static const struct tlc_desc tlc5916_desc = {
	.name = "tlc5916",
	.num_slots = 8,
	.word_bytes = 1,
	TLC5916_FAMILY,
	TLC5916_CLOCKS,
	TLC5916_WITH_GAIN(3),
};

static const struct tlc_desc tlc5917_desc = {
	.name = "tlc5917",
	.num_slots = 8,
	.word_bytes = 1,
	TLC5916_FAMILY,
	TLC5916_CLOCKS,
	TLC5916_WITH_GAIN(3),
};

static const struct tlc_desc tlc5925_desc = {
	.name = "tlc5925",
	.num_slots = 16,
	.word_bytes = 2,
	TLC5916_FAMILY,
	TLC5916_CLOCKS,
};

static const struct tlc_desc tlc5926_desc = {
	.name = "tlc5926",
	.num_slots = 16,
	.word_bytes = 2,
	TLC5916_FAMILY,
	TLC5926_CLOCKS,
	TLC5916_WITH_GAIN(5),
};

static const struct tlc_desc tlc5927_desc = {
	.name = "tlc5927",
	.num_slots = 16,
	.word_bytes = 2,
	TLC5916_FAMILY,
	TLC5926_CLOCKS,
	TLC5916_WITH_GAIN(5),
};

static const struct of_device_id tlc5916_of_ids[] = {
	{ .compatible = "ti,tlc5916", .data = &tlc5916_desc },
	{ .compatible = "ti,tlc5917", .data = &tlc5917_desc },
	{ .compatible = "ti,tlc5925", .data = &tlc5925_desc },
	{ .compatible = "ti,tlc5926", .data = &tlc5926_desc },
	{ .compatible = "ti,tlc5927", .data = &tlc5927_desc },
	{ }
};
MODULE_DEVICE_TABLE(of, tlc5916_of_ids);

static const struct spi_device_id tlc5916_spi_ids[] = {
	{ .name = "tlc5916", .driver_data = (kernel_ulong_t)&tlc5916_desc },
	{ .name = "tlc5917", .driver_data = (kernel_ulong_t)&tlc5917_desc },
	{ .name = "tlc5925", .driver_data = (kernel_ulong_t)&tlc5925_desc },
	{ .name = "tlc5926", .driver_data = (kernel_ulong_t)&tlc5926_desc },
	{ .name = "tlc5927", .driver_data = (kernel_ulong_t)&tlc5927_desc },
	{ }
};
MODULE_DEVICE_TABLE(spi, tlc5916_spi_ids);

static struct spi_driver tlc5916_driver =
	TLC_DRIVER("leds-tlc5916", tlc5916_of_ids, tlc5916_spi_ids);
module_spi_driver(tlc5916_driver);

MODULE_DESCRIPTION("TI TLC5916, TLC5917, TLC5925, TLC5926 and TLC5927 LED driver");
MODULE_LICENSE("GPL");
