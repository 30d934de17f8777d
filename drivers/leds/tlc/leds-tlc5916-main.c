// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI TLC5916 and TLC5917 constant-current LED drivers.
 *
 * In Normal mode a chip is a shift register with a latch (LE) and an
 * output enable (OE). In Special mode LE sets the current gain instead, and OE
 * loads the error status. The mode is switched by a pattern on both pins over
 * five single clocks, and cannot be read back.
 *
 * Data sheet: https://www.ti.com/product/TLC5916
 */

#include <linux/bitfield.h>
#include <linux/math64.h>
#include <linux/module.h>
#include <linux/spi/spi.h>
#include <linux/string.h>
#include <linux/units.h>

#include "leds-tlc5916.h"

#define TLC5916_OUTPUTS			8
#define TLC5916_MIN_OE_NS		700

#define TLC5916_GAIN_CM			BIT(7)
#define TLC5916_GAIN_HC			BIT(6)
#define TLC5916_GAIN_D			GENMASK(5, 0)

#define TLC5916_NANOVOLTS		1260000000ULL
/* The least current that the data sheet specifies, with CM set and without. */
#define TLC5916_MIN_NANOAMPS_CM		10000000
#define TLC5916_MIN_NANOAMPS		3000000

static u32 tlc5916_gain_nanoamps(u32 ohms, u8 gain)
{
	u32 scale = (gain & TLC5916_GAIN_CM ? 15 : 5) * (gain & TLC5916_GAIN_HC ? 2 : 1) *
		    (64 + FIELD_GET(TLC5916_GAIN_D, gain));

	return DIV_ROUND_UP_ULL(TLC5916_NANOVOLTS * scale, 256 * ohms);
}

static bool tlc5916_gain_is_specified(u32 ohms, u8 gain)
{
	return tlc5916_gain_nanoamps(ohms, gain) >=
	       (gain & TLC5916_GAIN_CM ? TLC5916_MIN_NANOAMPS_CM : TLC5916_MIN_NANOAMPS);
}

static u32 tlc5916_nanoamps(const struct tlc_chip *chip, unsigned int output, u8 dot_correction)
{
	return tlc5916_gain_nanoamps(chip->iref_ohms, chip->settings[TLC5916_SET_GAIN]);
}

void tlc5916_put_word(struct tlc_chain *chain, unsigned int chip, u32 value)
{
	u8 *word = tlc_tx_word(chain, chip);

	for (int i = chain->desc->word_bytes - 1; i >= 0; i--, value >>= BITS_PER_BYTE)
		word[i] = value;
}

void tlc5916_fill_picture(struct tlc_chain *chain)
{
	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		tlc5916_put_word(chain, chip, tlc_lit(chain, chip));
}

static int tlc5916_reset(struct tlc_chain *chain)
{
	const struct tlc5916 *priv = chain->priv;
	int ret;

	if (priv->special) {
		guard(tlc_bus)(chain);

		return tlc5916_reset_special(chain);
	}

	/* With no gate to hide behind, the first picture may as well be the first frame. */
	if (!chain->dimmers[0].period_ns)
		return 0;

	ret = priv->clock_ns ? 0 : tlc5916_time_clock(chain);
	if (ret)
		return ret;

	memset(chain->tx, 0, tlc_frame_bytes(chain));

	guard(tlc_bus)(chain);

	return tlc5916_write_plain(chain);
}

static int tlc5916_write(struct tlc_chain *chain, unsigned int what)
{
	struct tlc5916 *priv = chain->priv;

	if (priv->level != chain->dimmers[0].level) {
		priv->level = chain->dimmers[0].level;
		priv->level_at = ktime_get();
	}

	if (!(what & (TLC_PICTURE | TLC_SETTINGS)))
		return 0;

	guard(tlc_bus)(chain);

	if (priv->special)
		return tlc5916_write_special(chain, what & TLC_RESTORE);

	tlc5916_fill_picture(chain);

	return tlc5916_write_plain(chain);
}

static int tlc5916_scan(struct tlc_chain *chain)
{
	const struct tlc5916 *priv = chain->priv;
	int ret;

	guard(tlc_bus)(chain);

	tlc5916_fill_picture(chain);
	ret = tlc_bus_read(chain);
	if (ret)
		return ret;

	if (priv->special)
		return tlc5916_scan_special(chain);

	/* There was only the link to check, but a chip may need its picture back. */
	return chain->dimmers[0].period_ns ? tlc5916_write_plain(chain) : tlc_bus_latch(chain);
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

	if (tlc5916_nanoamps(chip, 0, 0) <= limit)
		return 0;

	if (!priv->special)
		return tlc_refuse(chain, lamp->node, "led-max-microamp",
				  "%u needs a lower gain, which this board cannot set",
				  lamp->limit);

	/* The codes are not in order of current. */
	for (unsigned int gain = 0; gain <= U8_MAX; gain++) {
		u32 nanoamps = tlc5916_gain_nanoamps(chip->iref_ohms, gain);

		if (tlc5916_gain_is_specified(chip->iref_ohms, gain) && nanoamps <= limit &&
		    nanoamps >= best) {
			chip->settings[TLC5916_SET_GAIN] = gain;
			best = nanoamps;
		}
	}

	if (!best)
		return tlc_refuse(chain, lamp->node, "led-max-microamp",
				  "%u is below the least current that the chip can give",
				  lamp->limit);

	priv->limited = true;

	return 0;
}

/* A lower gain is no remedy: it would dim the LEDs to a third, and seldom be in range either. */
static void tlc5916_check_resistors(const struct tlc_chain *chain)
{
	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		const struct tlc_chip *c = &chain->chips[chip];

		if (!c->iref_ohms ||
		    tlc5916_gain_is_specified(c->iref_ohms, c->settings[TLC5916_SET_GAIN]))
			continue;

		tlc_doubt(chain, NULL, "ti,iref-ohms",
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

	if (!chain->has_latch || !chain->has_blank || !spi_is_bpw_supported(chain->spi, 1))
		return "on/off only: Special mode needs latch-gpios, blank-gpios and 1-bit words";

	return NULL;
}

static int tlc5916_init(struct tlc_chain *chain)
{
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
	chain->notice = tlc5916_what_is_lacking(chain);
	priv->special = !chain->notice;
	chain->fixed_settings = !priv->special;

	/* Three clocks and one to spare, lest a pulse pass for a mode switch. It may yet grow. */
	oe->min_on_ns = max_t(u32, TLC5916_MIN_OE_NS,
			      4 * DIV_ROUND_UP(NSEC_PER_SEC, chain->spi->max_speed_hz));

	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		chain->chips[chip].settings[TLC5916_SET_GAIN] = TLC5916_GAIN_POWER_UP;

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

static const char *const tlc5916_pins[TLC5916_OUTPUTS] = {
	"out0", "out1", "out2", "out3", "out4", "out5", "out6", "out7",
};

static const char *const tlc5916_dimmers[] = { "oe" };

static const struct tlc_setting tlc5916_settings[] = {
	[TLC5916_SET_GAIN] = { "current_gain" },
};

/* The 5917 also fails a shorted LED, by the same bit. The resistors give 120 to 3 mA. */
#define TLC5916_FAMILY					\
	.pins = tlc5916_pins,				\
	.num_slots = TLC5916_OUTPUTS,			\
	.word_bytes = 1,				\
	.max_brightness = 1,				\
	.max_hz = 25 * HZ_PER_MHZ,			\
	.max_chain_hz = 25 * HZ_PER_MHZ,		\
	.latch_ns = 20,					\
	.max_blank_gpios = 1,				\
	.scan_blinks = true,				\
	.min_iref_ohms = 157,				\
	.max_iref_ohms = 6250,				\
	.dimmers = tlc5916_dimmers,			\
	.num_dimmers = ARRAY_SIZE(tlc5916_dimmers),	\
	.settings = tlc5916_settings,			\
	.num_settings = ARRAY_SIZE(tlc5916_settings),	\
	.init = tlc5916_init,				\
	.nanoamps = tlc5916_nanoamps,			\
	.reset = tlc5916_reset,				\
	.write = tlc5916_write,				\
	.scan = tlc5916_scan

static const struct tlc_desc tlc5916_desc = {
	.name = "tlc5916",
	TLC5916_FAMILY,
};

static const struct tlc_desc tlc5917_desc = {
	.name = "tlc5917",
	TLC5916_FAMILY,
};

static const struct of_device_id tlc5916_of_ids[] = {
	{ .compatible = "ti,tlc5916", .data = &tlc5916_desc },
	{ .compatible = "ti,tlc5917", .data = &tlc5917_desc },
	{ }
};
MODULE_DEVICE_TABLE(of, tlc5916_of_ids);

static const struct spi_device_id tlc5916_spi_ids[] = {
	{ .name = "tlc5916", .driver_data = (kernel_ulong_t)&tlc5916_desc },
	{ .name = "tlc5917", .driver_data = (kernel_ulong_t)&tlc5917_desc },
	{ }
};
MODULE_DEVICE_TABLE(spi, tlc5916_spi_ids);

static struct spi_driver tlc5916_driver = {
	.driver = {
		.name = "leds-tlc5916",
		.of_match_table = tlc5916_of_ids,
		.pm = pm_sleep_ptr(&tlc_pm_ops),
	},
	.id_table = tlc5916_spi_ids,
	.probe = tlc_probe,
	.shutdown = tlc_shutdown,
};
module_spi_driver(tlc5916_driver);

MODULE_DESCRIPTION("TI TLC5916 and TLC5917 LED driver");
MODULE_LICENSE("GPL");
