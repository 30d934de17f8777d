// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI TLC5916 and TLC5917 constant-current LED drivers.
 *
 * In Normal mode a chip is an 8-bit shift register with a latch (LE) and an
 * output enable (OE). In Special mode LE sets the current gain instead, and OE
 * loads the error status. The mode is switched by a pattern on both pins over
 * five single clocks, and cannot be read back.
 *
 * Data sheet: https://www.ti.com/product/TLC5916
 */

#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/bitrev.h>
#include <linux/delay.h>
#include <linux/math64.h>
#include <linux/module.h>
#include <linux/spi/spi.h>
#include <linux/string.h>
#include <linux/units.h>

#include "tlc.h"

#define TLC5916_OUTPUTS			8

#define TLC5916_SET_GAIN		0
#define TLC5916_GAIN_CM			BIT(7)
#define TLC5916_GAIN_HC			BIT(6)
#define TLC5916_GAIN_D			GENMASK(5, 0)
#define TLC5916_GAIN_POWER_UP		0xff

#define TLC5916_NANOVOLTS		1260000000ULL
/* The least current that the data sheet specifies, with CM set and without. */
#define TLC5916_MIN_NANOAMPS_CM		10000000
#define TLC5916_MIN_NANOAMPS		3000000

#define TLC5916_MIN_OE_NS		700
#define TLC5916_DETECT_US		2
#define TLC5916_CANARY			0x5a
#define TLC5916_UNSURE			1
#define TLC5916_MAX_PASSES		3

/**
 * struct tlc5916 - a chain
 * @special: the board can reach Special mode
 * @limited: the gain that a chip powers up with would break a limit
 * @settled: the chips are in Normal mode, and have been given @gains
 * @gains: for each chip
 */
struct tlc5916 {
	bool special;
	bool limited;
	bool settled;
	u8 gains[TLC_MAX_CHIPS];
};

static u32 tlc5916_gain_nanoamps(u32 ohms, u8 gain)
{
	u32 scale = (gain & TLC5916_GAIN_CM ? 15 : 5) * (gain & TLC5916_GAIN_HC ? 2 : 1) *
		    (64 + FIELD_GET(TLC5916_GAIN_D, gain));

	return DIV_ROUND_UP_ULL(TLC5916_NANOVOLTS * scale, 256 * ohms);
}

static u32 tlc5916_nanoamps(const struct tlc_chip *chip, unsigned int output, u8 dot_correction)
{
	return tlc5916_gain_nanoamps(chip->iref_ohms, chip->settings[TLC5916_SET_GAIN]);
}

/* Give @count clocks with OE low, the first after @us. */
static int tlc5916_clock_lit(struct tlc_chain *chain, unsigned int count, unsigned int us)
{
	int ret;

	ret = tlc_set_blank(chain, false);
	udelay(us);
	while (count-- && !ret)
		ret = tlc_bus_clock(chain);

	return tlc_set_blank(chain, true) ?: ret;
}

/* Give one clock with LE high. */
static int tlc5916_clock_latched(struct tlc_chain *chain)
{
	int ret;

	ret = tlc_bus_set_latch(chain, true);
	if (!ret)
		ret = tlc_bus_clock(chain);

	return tlc_bus_set_latch(chain, false) ?: ret;
}

/* OE is low at the second clock alone, and LE at the fourth chooses the mode. */
static int tlc5916_switch_mode(struct tlc_chain *chain, bool special)
{
	struct tlc5916 *priv = chain->priv;
	int ret = 0;

	for (int clock = 1; clock <= 5 && !ret; clock++) {
		if (clock == 2)
			ret = tlc5916_clock_lit(chain, 1, 0);
		else if (clock == 4 && special)
			ret = tlc5916_clock_latched(chain);
		else
			ret = tlc_bus_clock(chain);
	}

	priv->settled = !ret && !special;

	return ret;
}

static bool tlc5916_has_gains(const struct tlc_chain *chain)
{
	const struct tlc5916 *priv = chain->priv;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		if (priv->gains[chip] != chain->chips[chip].settings[TLC5916_SET_GAIN])
			return false;

	return priv->settled;
}

static int tlc5916_enter_special(struct tlc_chain *chain)
{
	int ret;

	ret = tlc_set_blank(chain, true);
	if (ret)
		return ret;

	return tlc5916_switch_mode(chain, true);
}

/* Set the gains, and go back to Normal mode, which also clears a stored overheating. */
static int tlc5916_leave_special(struct tlc_chain *chain)
{
	struct tlc5916 *priv = chain->priv;
	int ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		priv->gains[chip] = chain->chips[chip].settings[TLC5916_SET_GAIN];
		*tlc_tx_word(chain, chip) = bitrev8(priv->gains[chip]);
	}

	ret = tlc_bus_write(chain);
	if (ret)
		return ret;

	return tlc5916_switch_mode(chain, false);
}

static void tlc5916_fill_picture(struct tlc_chain *chain)
{
	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		*tlc_tx_word(chain, chip) = tlc_lit(chain, chip);
}

/*
 * A chip that lost power is back at the highest gain, and does not say so. Where
 * that matters, a pattern is left in the shift registers for the next frame to
 * push out.
 */
static bool tlc5916_uses_canary(const struct tlc_chain *chain)
{
	const struct tlc5916 *priv = chain->priv;

	return priv->special && chain->readable &&
	       memchr_inv(priv->gains, TLC5916_GAIN_POWER_UP, chain->num_chips);
}

static int tlc5916_leave_canary(struct tlc_chain *chain)
{
	if (!tlc5916_uses_canary(chain))
		return 0;

	memset(chain->tx, TLC5916_CANARY, tlc_frame_bytes(chain));

	return tlc_bus_shift(chain);
}

/* Another device's clocks spoil the pattern too. Only a limit is worth a blink for that. */
static bool tlc5916_may_have_reset(const struct tlc_chain *chain)
{
	const struct tlc5916 *priv = chain->priv;

	if (!tlc5916_uses_canary(chain))
		return priv->limited;

	return priv->limited ? memchr_inv(chain->rx, TLC5916_CANARY, chain->num_chips) :
			       memchr(chain->rx, 0, chain->num_chips);
}

/* Latch the picture, after the gains if the chips may not have them. */
static int tlc5916_write_picture(struct tlc_chain *chain)
{
	const struct tlc5916 *priv = chain->priv;
	int ret;

	if (!priv->special || tlc5916_has_gains(chain)) {
		tlc5916_fill_picture(chain);
		ret = tlc_bus_shift(chain);
		if (ret)
			return ret;

		if (!tlc5916_may_have_reset(chain))
			return tlc_bus_latch(chain);
	}

	ret = tlc5916_enter_special(chain);
	if (ret)
		return ret;

	ret = tlc5916_leave_special(chain);
	if (ret)
		return ret;

	tlc5916_fill_picture(chain);

	return tlc_bus_write(chain);
}

static int tlc5916_write(struct tlc_chain *chain, unsigned int what)
{
	int ret;

	if (!(what & (TLC_PICTURE | TLC_SETTINGS)))
		return 0;

	guard(tlc_bus)(chain);

	ret = tlc5916_write_picture(chain);
	if (ret)
		return ret;

	return tlc5916_leave_canary(chain);
}

/* A mode switch lights what is latched. Zeros are safe to latch in either mode. */
static int tlc5916_reset(struct tlc_chain *chain)
{
	struct tlc5916 *priv = chain->priv;

	/* With no gate to hide behind, the first picture may as well be the first frame. */
	if (!priv->special && !chain->dimmers[0].period_ns)
		return 0;

	priv->settled = false;
	memset(chain->tx, 0, tlc_frame_bytes(chain));

	guard(tlc_bus)(chain);

	return tlc_bus_write(chain);
}

/* In Special mode, the third clock with OE low loads a 1 for each output that conducts. */
static int tlc5916_read_errors(struct tlc_chain *chain)
{
	int ret;

	ret = tlc5916_clock_lit(chain, 3, TLC5916_DETECT_US);
	if (ret)
		return ret;

	/* A chip that has fallen back to Normal mode will give these to the next read. */
	memset(chain->tx, U8_MAX, tlc_frame_bytes(chain));

	return tlc_bus_read(chain);
}

/* Shift @fill in. Returns TLC5916_UNSURE unless the last frame comes out unchanged. */
static int tlc5916_replace_frame(struct tlc_chain *chain, u8 fill)
{
	u8 last[TLC_MAX_CHIPS];
	int ret;

	memcpy(last, chain->tx, chain->num_chips);
	memset(chain->tx, fill, chain->num_chips);
	ret = tlc_bus_read(chain);
	if (ret)
		return ret;

	return memcmp(chain->rx, last, chain->num_chips) ? TLC5916_UNSURE : 0;
}

/*
 * Latch the picture and go to Special mode. A chip that lost the picture on the
 * way would read as failed all over, but it has lost its shift register too.
 */
static int tlc5916_prepare_read(struct tlc_chain *chain)
{
	int ret;

	ret = tlc5916_write_picture(chain);
	if (ret)
		return ret;

	/* The single clocks repeat a bit of the frame, so they leave all ones as they are. */
	ret = tlc5916_replace_frame(chain, U8_MAX);
	if (ret)
		return ret;

	ret = tlc5916_enter_special(chain);
	if (ret)
		return ret;

	return tlc5916_replace_frame(chain, 0);
}

/*
 * Leave the error bits in the reply. Anything amiss is read twice. Returns
 * TLC5916_UNSURE if the two differ, as they do at the first read after power-up,
 * or if a chip has just been reset.
 */
static int tlc5916_find_errors(struct tlc_chain *chain)
{
	u8 first[TLC_MAX_CHIPS];
	int ret;

	ret = tlc5916_prepare_read(chain);
	if (ret)
		return ret;

	ret = tlc5916_read_errors(chain);
	if (ret)
		return ret;

	tlc5916_fill_picture(chain);
	if (!memcmp(chain->rx, chain->tx, chain->num_chips))
		return 0;

	memcpy(first, chain->rx, chain->num_chips);
	memset(chain->tx, U8_MAX, tlc_frame_bytes(chain));
	ret = tlc5916_read_errors(chain);
	if (ret)
		return ret;

	return memcmp(chain->rx, first, chain->num_chips) ? TLC5916_UNSURE : 0;
}

static void tlc5916_report_errors(struct tlc_chain *chain)
{
	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		unsigned long lit = tlc_lit(chain, chip);
		u8 good = *tlc_rx_word(chain, chip);
		unsigned int output;

		for_each_set_bit(output, &lit, TLC5916_OUTPUTS)
			tlc_report_led(chain, chip, output,
				       good & BIT(output) ? TLC_OK : TLC_FAILED);
	}
}

/* The picture goes in again, as a chip that was just reset takes its gain for one. */
static int tlc5916_scan_special(struct tlc_chain *chain)
{
	struct tlc5916 *priv = chain->priv;
	int ret = TLC5916_UNSURE;

	for (int pass = 0; pass < TLC5916_MAX_PASSES && ret == TLC5916_UNSURE; pass++) {
		ret = tlc5916_find_errors(chain);
		if (ret)
			priv->settled = false;
	}
	if (ret)
		return ret == TLC5916_UNSURE ? -EBADMSG : ret;

	tlc5916_report_errors(chain);

	ret = tlc5916_leave_special(chain);
	if (ret)
		return ret;

	tlc5916_fill_picture(chain);
	ret = tlc_bus_write(chain);
	if (ret)
		return ret;

	return tlc5916_leave_canary(chain);
}

static int tlc5916_scan(struct tlc_chain *chain)
{
	const struct tlc5916 *priv = chain->priv;
	int ret;

	guard(tlc_bus)(chain);

	if (priv->special)
		return tlc5916_scan_special(chain);

	/* There is only the link to check. */
	tlc5916_fill_picture(chain);
	ret = tlc_bus_read(chain);
	if (ret)
		return ret;

	return tlc_bus_latch(chain);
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
		u32 least = gain & TLC5916_GAIN_CM ? TLC5916_MIN_NANOAMPS_CM : TLC5916_MIN_NANOAMPS;
		u32 nanoamps = tlc5916_gain_nanoamps(chip->iref_ohms, gain);

		if (nanoamps >= least && nanoamps <= limit && nanoamps >= best) {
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

	chain->priv = priv;
	priv->special = chain->has_latch && chain->has_blank && spi_is_bpw_supported(chain->spi, 1);
	chain->fixed_settings = !priv->special;

	/* Three clocks and one to spare, lest a pulse pass for a mode switch. */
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

	if (!priv->special)
		chain->notice =
			"on/off only: Special mode needs latch-gpios, blank-gpios and 1-bit words";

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
