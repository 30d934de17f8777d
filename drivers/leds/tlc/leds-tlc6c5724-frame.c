// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI TLC6C5724-Q1 and TLC6C5716-Q1: commands, settings and grayscale frames.
 *
 * A chip has one 288-bit shift register. LATCH idles high, and its rising edge
 * acts: on grayscale (GS) data if LATCH was low at the last clock, or else on a
 * command or on the settings (FC-BC-DC).
 */

#include <linux/bitfield.h>
#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "leds-tlc6c5724.h"

/* With an unknown resistor, the least that the current can be. */
u32 tlc5724_nanoamps(const struct tlc_chip *chip, unsigned int output, u8 dc)
{
	u64 ohms = chip->iref_ohms ?: TLC5724_MAX_OHMS;
	unsigned int color = output % TLC5724_COLORS;
	u32 thirds = 2 * dc + (chip->settings[TLC5724_SET_HIGH(color)] ? TLC5724_DC_MAX : 0);

	return DIV64_U64_ROUND_UP(TLC5724_NANOAMP_OHMS * thirds *
				  chip->settings[TLC5724_SET_BC(color)],
				  ohms * 3 * TLC5724_DC_MAX * TLC5724_BC_MAX);
}

/* GS and DC are both a field of @bits for each output, the last output first. */
void tlc5724_pack(u8 *bytes, const u16 *values, unsigned int bits)
{
	unsigned int count = 0;
	u32 shifter = 0;

	for (int output = TLC5724_OUTPUTS - 1; output >= 0; output--) {
		shifter = shifter << bits | values[output];
		for (count += bits; count >= BITS_PER_BYTE; count -= BITS_PER_BYTE)
			*bytes++ = shifter >> (count - BITS_PER_BYTE);
	}
}

u16 tlc5724_unpack(const u8 *bytes, unsigned int output, unsigned int bits)
{
	unsigned int first = (TLC5724_OUTPUTS - 1 - output) * bits;
	u16 value = 0;

	for (unsigned int bit = first; bit < first + bits; bit++)
		value = value << 1 | (bytes[bit / BITS_PER_BYTE] >> (7 - bit % BITS_PER_BYTE) & 1);

	return value;
}

static void tlc5724_fill_command(struct tlc_chain *chain, u16 command)
{
	struct tlc5724 *priv = chain->priv;

	memset(chain->tx, 0, tlc_frame_bytes(chain));
	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		put_unaligned_be16(FIELD_PREP(TLC5724_CMD, command), tlc_tx_word(chain, chip));

	priv->config_loaded = command == TLC5724_CMD_READ_FC;
}

int tlc5724_command(struct tlc_chain *chain, u16 command)
{
	tlc5724_fill_command(chain, command);

	return tlc_bus_write(chain);
}

/* Read the reply to the last command, while the next goes in. */
int tlc5724_reply(struct tlc_chain *chain, u16 next)
{
	int ret;

	tlc5724_fill_command(chain, next);
	ret = tlc_bus_read(chain);
	if (ret)
		return ret;

	return tlc_bus_latch(chain);
}

bool tlc5724_shows_config(const struct tlc_chain *chain, unsigned int chip)
{
	const struct tlc5724 *priv = chain->priv;
	const u8 *config = priv->chips[chip].config;
	const u8 *reply = tlc_rx_word(chain, chip);

	return (get_unaligned_be16(reply + TLC5724_FC) & TLC5724_FC_ALL) ==
		get_unaligned_be16(config + TLC5724_FC) &&
	       !memcmp(reply + TLC5724_FC + 2, config + TLC5724_FC + 2,
		       TLC5724_WORD_BYTES - TLC5724_FC - 2);
}

int tlc5724_write_config(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	int ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		const u8 *settings = chain->chips[chip].settings;
		struct tlc5724_chip *c = &priv->chips[chip];
		u16 dc[TLC5724_OUTPUTS] = { };
		u16 fc = priv->options;

		for (unsigned int color = 0; color < TLC5724_COLORS; color++) {
			c->config[TLC5724_BC(color)] = settings[TLC5724_SET_BC(color)];
			if (settings[TLC5724_SET_HIGH(color)])
				fc |= TLC5724_FC_HIGH_RANGE(color);
		}

		c->powered = 0;
		for (unsigned int output = 0; output < TLC5724_OUTPUTS; output++) {
			const struct tlc_lamp *lamp = tlc_output(chain, chip, output)->lamp;

			if (!lamp)
				continue;

			dc[output] = lamp->dot_correction;
			if (tlc5724_nanoamps(&chain->chips[chip], output, dc[output]) >=
			    TLC5724_MIN_JUDGED_NANOAMPS)
				c->powered |= BIT(output);
		}

		put_unaligned_be16(fc, c->config + TLC5724_FC);
		tlc5724_pack(c->config + TLC5724_DC, dc, TLC5724_DC_BITS);
		memcpy(tlc_tx_word(chain, chip), c->config, TLC5724_WORD_BYTES);
	}

	ret = tlc_bus_write(chain);
	priv->configured = !ret;
	priv->config_loaded = !ret;

	return ret;
}

/* Work out a chip's GS, and keep only those outputs in its pass that read alike. */
void tlc5724_get_gs(struct tlc_chain *chain, unsigned int chip, u16 *gs)
{
	u16 last_off = chain->max_brightness - TLC5724_MIN_OFF_COUNTS;
	struct tlc5724 *priv = chain->priv;
	struct tlc5724_chip *c = &priv->chips[chip];
	u32 on_early = 0, off_early = 0, off_late = 0;
	u32 dips = chain->testing ? U32_MAX : c->dips;
	const u16 *levels = tlc_levels(chain, chip);

	for (unsigned int output = 0; output < TLC5724_OUTPUTS; output++) {
		u16 level = dips & BIT(output) ? min(levels[output], last_off) : levels[output];

		on_early |= (u32)(level >= TLC5724_MIN_ON_COUNTS) << output;
		off_early |= (u32)!level << output;
		off_late |= (u32)(level <= last_off) << output;
		gs[output] = level;
	}

	c->on_early &= on_early & c->powered;
	c->off_early &= off_early;
	c->off_late &= off_late;
}

int tlc5724_send_gs(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	int ret;

	ret = tlc_bus_set_latch(chain, false);
	if (ret)
		return ret;

	ret = tlc_bus_shift(chain);
	if (ret)
		return ret;

	ret = tlc_bus_set_latch(chain, true);
	if (ret)
		return ret;

	/* New GS may wait for the next cycle, which then has to be sampled. */
	priv->settled_at = ktime_add_ns(ktime_get(), 2 * tlc_cycle_ns(chain));
	priv->restarted |= !!(priv->options & TLC5724_FC_TIMING_RESET);

	return 0;
}

/*
 * What a GS frame pushes out costs nothing to look at. Another device's clocks
 * can have spoilt it, so it is grounds for a scan and never for a verdict.
 */
static bool tlc5724_looks_well(const struct tlc_chain *chain)
{
	const struct tlc5724 *priv = chain->priv;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		const u8 *reply = tlc_rx_word(chain, chip);

		if (priv->config_loaded ? !tlc5724_shows_config(chain, chip) :
					  !memchr_inv(reply, reply[0], TLC5724_WORD_BYTES))
			return false;
	}

	return true;
}

int tlc5724_write_gs(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	bool comparable = chain->readable && priv->configured && chain->latch_high;
	u16 gs[TLC5724_OUTPUTS];
	int ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		tlc5724_get_gs(chain, chip, gs);
		tlc5724_pack(tlc_tx_word(chain, chip), gs, TLC5724_GS_BITS);
	}

	ret = tlc5724_send_gs(chain);
	if (ret)
		return ret;

	if (comparable && tlc5724_looks_well(chain) == chain->link_down)
		tlc_request_scan(chain);

	/* Latching GS loads the settings into the shift register. */
	priv->config_loaded = true;

	return 0;
}

/* The currents go first, so that no output is lit with old ones. */
int tlc5724_write_all(struct tlc_chain *chain)
{
	int ret;

	/* Once LATCH is low, only a whole GS frame makes it safe to raise. */
	if (!chain->latch_high) {
		ret = tlc5724_write_gs(chain);
		if (ret)
			return ret;

		return tlc5724_write_config(chain);
	}

	ret = tlc5724_write_config(chain);
	if (ret)
		return ret;

	return tlc5724_write_gs(chain);
}

int tlc5724_reset(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	int ret;

	guard(tlc_bus)(chain);

	priv->configured = false;
	memset(chain->tx, 0, tlc_frame_bytes(chain));

	ret = tlc5724_send_gs(chain);
	if (ret)
		return ret;

	ret = tlc5724_command(chain, TLC5724_CMD_ERROR_CLEAR);
	if (ret)
		return ret;

	return tlc5724_command(chain, TLC5724_CMD_RESET);
}
