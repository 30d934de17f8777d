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
#include <linux/units.h>

#include "tlc6c5724.h"

/* A dot correction, in 127ths of a third of full scale. */
static unsigned int tlc5724_thirds(bool high_range, u8 dc)
{
	return 2 * dc + (high_range ? TLC5724_DC_MAX : 0);
}

static u32 tlc5724_current(u32 ohms, u8 bc, bool high_range, u8 dc)
{
	return DIV64_U64_ROUND_UP(TLC5724_NANOAMP_OHMS * tlc5724_thirds(high_range, dc) * bc,
				  (u64)ohms * 3 * TLC5724_DC_MAX * TLC5724_BC_MAX);
}

/* An unknown resistor is taken to be mid-way in the range. */
static u32 tlc5724_ohms(const struct tlc_chip *chip)
{
	return chip->iref_ohms ?: TLC5724_MIDDLE_OHMS;
}

static u32 tlc5724_current_with(const struct tlc_chip *chip, u32 ohms, unsigned int output, u8 dc)
{
	unsigned int color = output % TLC5724_COLORS;

	return tlc5724_current(ohms, chip->settings[TLC5724_SET_BC(color)],
			       chip->settings[TLC5724_SET_HIGH(color)], dc);
}

u32 tlc5724_nanoamps(const struct tlc_chip *chip, unsigned int output, u8 dc)
{
	return tlc5724_current_with(chip, tlc5724_ohms(chip), output, dc);
}

/* In both GS and DC the last output comes first. */
void tlc5724_put_gs(struct tlc_chain *chain, unsigned int chip, const u16 *gs)
{
	u8 *bytes = tlc5724_gs_word(chain, chip);

	for (int output = TLC5724_OUTPUTS - 1; output > 0; output -= 2, bytes += 3)
		put_unaligned_be24(gs[output] << TLC5724_GS_BITS | gs[output - 1], bytes);
}

static void tlc5724_put_dc(u8 *bytes, const u16 *dc)
{
	unsigned int count = 0;
	u32 shifter = 0;

	for (int output = TLC5724_OUTPUTS - 1; output >= 0; output--) {
		shifter = shifter << TLC5724_DC_BITS | dc[output];
		for (count += TLC5724_DC_BITS; count >= BITS_PER_BYTE; count -= BITS_PER_BYTE)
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

/* Give @command and read its reply, while @next goes in. */
int tlc5724_ask(struct tlc_chain *chain, u16 command, u16 next)
{
	return tlc5724_command(chain, command) ?: tlc5724_reply(chain, next);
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

static bool tlc5724_falls_back(const struct tlc_chip *chip)
{
	return chip->faults & BIT(TLC_REFERENCE);
}

/* Whether the reference faults take a lamp past its limit, or would as some of them end. */
static bool tlc5724_overdriven(const struct tlc_chain *chain, const struct tlc_lamp *lamp)
{
	unsigned int index;
	u64 sum = 0;

	for (index = lamp->first; index != TLC_NO_OUTPUT; index = tlc_next(chain, index)) {
		const struct tlc_chip *chip = &chain->chips[tlc_chip_of(chain, index)];
		u32 ohms = tlc5724_ohms(chip);

		if (tlc5724_falls_back(chip))
			ohms = min_t(u32, ohms, TLC5724_FALLBACK_OHMS);
		sum += tlc5724_current_with(chip, ohms, tlc_slot_of(chain, index),
					    lamp->dot_correction);
	}

	return lamp->limit && sum > (u64)lamp->limit * KILO;
}

/* A colour's BC, less what it takes to undo a fall-back that passes a limit. */
static u8 tlc5724_safe_bc(const struct tlc_chain *chain, unsigned int chip, unsigned int color)
{
	u8 bc = chain->chips[chip].settings[TLC5724_SET_BC(color)];
	u32 ohms = tlc5724_ohms(&chain->chips[chip]);

	if (!tlc5724_falls_back(&chain->chips[chip]) || ohms <= TLC5724_FALLBACK_OHMS)
		return bc;

	for (unsigned int output = color; output < TLC5724_OUTPUTS; output += TLC5724_COLORS) {
		const struct tlc_lamp *lamp = tlc_output(chain, chip, output)->lamp;

		if (lamp && tlc5724_overdriven(chain, lamp))
			return bc * TLC5724_FALLBACK_OHMS / ohms;
	}

	return bc;
}

/*
 * BC takes all of the scale that it can, so that the LEDs keep their steps of GS.
 * Returns the BC, and what rounding it up leaves for GS to do in @rest.
 */
static u8 tlc5724_scaled_bc(const struct tlc_chain *chain, unsigned int chip, unsigned int color,
			    u32 *rest)
{
	u32 exact = tlc5724_safe_bc(chain, chip, color) * chain->scale;
	u8 bc = DIV_ROUND_UP(exact, TLC_SCALE_ONE);

	if (rest)
		*rest = bc ? exact / bc : TLC_SCALE_ONE;

	return bc;
}

/*
 * Without GCLK, an output that froze while on stays on whatever its GS, and
 * only taking its current away darkens it. BLANK would put out every warning.
 */
static u32 tlc5724_to_starve(const struct tlc_chain *chain, unsigned int chip)
{
	const struct tlc5724 *priv = chain->priv;

	if (!(chain->chips[chip].faults & BIT(TLC_CLOCK)))
		return 0;

	return priv->chips[chip].lit & ~chain->chips[chip].lit;
}

/* Whether a fault, or the picture under one, has changed what the settings of @chips should be. */
bool tlc5724_faults_have_moved(const struct tlc_chain *chain, u64 chips)
{
	const struct tlc5724 *priv = chain->priv;

	while (chips) {
		unsigned int chip = tlc_pop_chip(&chips);
		const struct tlc5724_chip *c = &priv->chips[chip];

		if (c->fallback != tlc5724_falls_back(&chain->chips[chip]) ||
		    c->starved != tlc5724_to_starve(chain, chip))
			return true;
	}

	return false;
}

/* Whether that or the scale has, for any chip. */
bool tlc5724_config_is_due(const struct tlc_chain *chain)
{
	const struct tlc5724 *priv = chain->priv;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		for (unsigned int color = 0; color < TLC5724_COLORS; color++)
			if (priv->chips[chip].config[TLC5724_BC(color)] !=
			    tlc5724_scaled_bc(chain, chip, color, NULL))
				return true;

	return tlc5724_faults_have_moved(chain, tlc_all_chips(chain));
}

/* Work out the BC and the DCs of one colour. Returns true for the high range. */
static bool tlc5724_config_color(struct tlc_chain *chain, unsigned int chip, unsigned int color,
				 u16 *dc)
{
	bool asked_high = chain->chips[chip].settings[TLC5724_SET_HIGH(color)];
	u32 ohms = tlc5724_ohms(&chain->chips[chip]);
	u8 bc = tlc5724_scaled_bc(chain, chip, color, NULL);
	struct tlc5724 *priv = chain->priv;
	struct tlc5724_chip *c = &priv->chips[chip];
	/* Only the low range goes down to nothing. */
	bool high = asked_high && !(c->starved & TLC5724_REDS << color);

	if (priv->bc_held)
		bc = min(bc, c->config[TLC5724_BC(color)]);
	c->config[TLC5724_BC(color)] = bc;

	for (unsigned int output = color; output < TLC5724_OUTPUTS; output += TLC5724_COLORS) {
		const struct tlc_lamp *lamp = tlc_output(chain, chip, output)->lamp;
		struct tlc5724_current *amps = &c->currents[output];

		if (!lamp || (c->starved & BIT(output)))
			dc[output] = 0;
		else if (high == asked_high)
			dc[output] = lamp->dot_correction;
		else
			dc[output] = min_t(u16, tlc5724_thirds(true, lamp->dot_correction) / 2,
					   TLC5724_DC_MAX);

		amps->now = tlc5724_current(c->fallback ? TLC5724_FALLBACK_MAX_OHMS : ohms, bc, high,
					    dc[output]);
		amps->least = min(amps->least, amps->now);
		amps->most = max(amps->most, tlc5724_most(c, amps->now));
	}

	return high;
}

int tlc5724_write_config(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	int ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		struct tlc5724_chip *c = &priv->chips[chip];
		u16 dc[TLC5724_OUTPUTS];
		u16 fc = priv->options | (c->stopped ? TLC5724_FC_TIMING_RESET : 0);

		c->fallback = tlc5724_falls_back(&chain->chips[chip]);
		c->starved = tlc5724_to_starve(chain, chip);

		for (unsigned int color = 0; color < TLC5724_COLORS; color++)
			if (tlc5724_config_color(chain, chip, color, dc))
				fc |= TLC5724_FC_HIGH_RANGE(color);

		put_unaligned_be16(fc, c->config + TLC5724_FC);
		tlc5724_put_dc(c->config + TLC5724_DC, dc);
		memcpy(tlc_tx_word(chain, chip), c->config, TLC5724_WORD_BYTES);
	}

	ret = tlc_bus_write(chain);
	priv->configured = !ret;
	priv->config_loaded = !ret;

	return ret;
}

/* A chip's levels under the scale, which darkens none, and leaves a self-test its glimmer. */
static void tlc5724_scale_levels(const struct tlc_chain *chain, unsigned int chip, u16 *gs)
{
	u16 least = chain->testing ? TLC5724_MIN_ON_COUNTS : 1;

	memcpy(gs, tlc_levels(chain, chip), TLC5724_OUTPUTS * sizeof(*gs));
	if (chain->scale == TLC_SCALE_ONE)
		return;

	for (unsigned int color = 0; color < TLC5724_COLORS; color++) {
		u32 rest;

		tlc5724_scaled_bc(chain, chip, color, &rest);
		for (unsigned int i = color; i < TLC5724_OUTPUTS; i += TLC5724_COLORS) {
			u16 level = DIV_ROUND_CLOSEST_ULL((u64)gs[i] * rest, TLC_SCALE_ONE);

			gs[i] = max(level, min(gs[i], least));
		}
	}
}

/* The highest GS that leaves an output off for @ns before the late sample; may be negative. */
static int tlc5724_off_for(const struct tlc_chain *chain, u32 ns)
{
	return chain->max_brightness -
	       max_t(int, DIV_ROUND_UP(ns, chain->gclk_ns) + 1, TLC5724_MIN_OFF_COUNTS);
}

/* Work out a chip's GS, and keep only those outputs in its pass that read alike. */
void tlc5724_get_gs(struct tlc_chain *chain, unsigned int chip, u16 *gs)
{
	struct tlc5724 *priv = chain->priv;
	struct tlc5724_chip *c = &priv->chips[chip];
	u32 on_early = 0, off_early = 0, on_late = 0, off_late = 0, high_late = 0;
	u32 lifts = c->lifts & ~c->dips;
	int last_off, last_high;

	tlc5724_scale_levels(chain, chip, gs);
	c->lit |= chain->chips[chip].lit;
	if (!priv->scanning && !chain->testing)
		return;

	last_off = tlc5724_off_for(chain, TLC5724_LIFT_OFF_NS);
	last_high = tlc5724_off_for(chain, TLC5724_RISE_NS);

	for (unsigned int output = 0; output < TLC5724_OUTPUTS; output++) {
		int level = gs[output];

		if (lifts & BIT(output))
			level = chain->max_brightness;
		else if (chain->testing && last_high >= TLC5724_MIN_ON_COUNTS)
			level = min(level, last_high);
		else if (chain->testing || (c->dips & BIT(output)))
			level = min(level, last_off);

		on_early |= (u32)(level >= TLC5724_MIN_ON_COUNTS) << output;
		off_early |= (u32)!level << output;
		on_late |= (u32)(level == chain->max_brightness) << output;
		off_late |= (u32)(level <= last_off) << output;
		high_late |= (u32)(level <= max(last_high, 0)) << output;
		gs[output] = level;
	}

	c->lit |= ~off_early & priv->pins;
	c->on_early &= on_early;
	c->off_early &= off_early;
	c->faint &= ~on_early;
	c->on_late &= on_late;
	c->off_late &= off_late;
	c->high_late &= high_late;
}

int tlc5724_send_gs(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	ktime_t shifted_at;
	int ret;

	ret = tlc_bus_set_latch(chain, false);
	if (ret)
		return ret;

	memcpy(chain->tx, priv->gs, tlc_frame_bytes(chain));
	ret = tlc_bus_shift(chain);
	if (ret)
		return ret;

	shifted_at = priv->options & TLC5724_FC_TIMING_RESET ? ktime_get() : 0;
	ret = tlc_bus_set_latch(chain, true);
	if (ret)
		return ret;

	/* New GS may wait for the next cycle, which has to be sampled once the pins have risen. */
	priv->settled_at = ktime_add_ns(ktime_get(), 2 * tlc_cycle_ns(chain) + TLC5724_RISE_NS);

	if (priv->options & TLC5724_FC_TIMING_RESET) {
		priv->cycled |= ktime_after(shifted_at, tlc5724_cycle_end(chain));
		priv->quiet_since = ktime_get();
	}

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

/* The chips that are not among the @changed get what they had. */
int tlc5724_write_gs(struct tlc_chain *chain, u64 changed)
{
	struct tlc5724 *priv = chain->priv;
	bool comparable = chain->readable && priv->configured && chain->latch_high;
	u16 gs[TLC5724_OUTPUTS];
	int ret;

	while (changed) {
		unsigned int chip = tlc_pop_chip(&changed);

		tlc5724_get_gs(chain, chip, gs);
		tlc5724_put_gs(chain, chip, gs);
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

/*
 * The currents go first, so that no output is lit with old ones. The data sheet does not
 * say that AUTO_REPEAT starts a counter that has stopped, but a GS write with
 * TIMING_RESET does, so a chip that needs it has that bit for one frame.
 */
int tlc5724_write_all(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	bool restarted = false;
	int ret;

	/* Once LATCH is low, only a whole GS frame makes it safe to raise. */
	ret = chain->latch_high ? 0 : tlc5724_write_gs(chain, tlc_all_chips(chain));
	if (!ret)
		ret = tlc5724_write_config(chain) ?: tlc5724_write_gs(chain, tlc_all_chips(chain));
	if (ret)
		return ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		restarted |= priv->chips[chip].stopped;
		priv->chips[chip].stopped = false;
	}

	if (!restarted || (priv->options & TLC5724_FC_TIMING_RESET))
		return 0;

	return tlc5724_write_config(chain);
}

int tlc5724_reset(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	int ret;

	guard(tlc_bus)(chain);

	priv->configured = false;
	memset(priv->gs, 0, tlc_frame_bytes(chain));

	ret = tlc5724_send_gs(chain);
	if (ret)
		return ret;

	ret = tlc5724_command(chain, TLC5724_CMD_ERROR_CLEAR);
	if (ret)
		return ret;

	return tlc5724_command(chain, TLC5724_CMD_RESET);
}
