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

/* An unknown resistor is taken to be mid-way in the range. */
u32 tlc5724_nanoamps(const struct tlc_chip *chip, unsigned int output, u8 dc)
{
	unsigned int color = output % TLC5724_COLORS;
	u64 ohms = chip->iref_ohms ?: TLC5724_MIDDLE_OHMS;

	return DIV64_U64_ROUND_UP(TLC5724_NANOAMP_OHMS * chip->settings[TLC5724_SET_BC(color)] *
				  tlc5724_thirds(chip->settings[TLC5724_SET_HIGH(color)], dc),
				  ohms * 3 * TLC5724_DC_MAX * TLC5724_BC_MAX);
}

/* In both GS and DC the last output comes first. */
void tlc5724_put_gs(const struct tlc_chain *chain, unsigned int chip, const u16 *gs)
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

static void tlc5724_fill_command(const struct tlc_chain *chain, u16 command)
{
	struct tlc5724 *priv = chain->priv;

	memset(chain->tx, 0, tlc_frame_bytes(chain));
	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		put_unaligned_be16(FIELD_PREP(TLC5724_CMD, command), tlc_tx_word(chain, chip));

	priv->config_loaded = command == TLC5724_CMD_READ_FC;
}

int tlc5724_command(const struct tlc_chain *chain, u16 command)
{
	tlc5724_fill_command(chain, command);

	return tlc_bus_write(chain);
}

/* Read the reply to the last command, while the next goes in. */
int tlc5724_reply(const struct tlc_chain *chain, u16 next)
{
	tlc5724_fill_command(chain, next);

	return tlc_bus_read(chain) ?: tlc_bus_latch(chain);
}

/* Give @command and read its reply, while @next goes in. */
int tlc5724_ask(const struct tlc_chain *chain, u16 command, u16 next)
{
	return tlc5724_command(chain, command) ?: tlc5724_reply(chain, next);
}

/* With no edge on LATCH, a command comes back as its own reply. */
bool tlc5724_echoes(const struct tlc_chain *chain, unsigned int chip, u16 command)
{
	const u8 *reply = tlc_rx_word(chain, chip);

	return get_unaligned_be16(reply) == FIELD_PREP(TLC5724_CMD, command) &&
	       !memchr_inv(reply + sizeof(u16), 0, TLC5724_WORD_BYTES - sizeof(u16));
}

bool tlc5724_shows_config(const struct tlc_chain *chain, unsigned int chip)
{
	const u8 *config = tlc5724_chip(chain, chip)->config;
	const u8 *reply = tlc_rx_word(chain, chip);

	return (get_unaligned_be16(reply + TLC5724_FC) & TLC5724_FC_ALL) ==
		get_unaligned_be16(config + TLC5724_FC) &&
	       !memcmp(reply + TLC5724_FC + 2, config + TLC5724_FC + 2,
		       TLC5724_WORD_BYTES - TLC5724_FC - 2);
}

bool tlc5724_all_show_config(const struct tlc_chain *chain)
{
	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		if (!tlc5724_shows_config(chain, chip))
			return false;

	return true;
}

/* With the settings loaded for reading: find the chips that have lost theirs. */
int tlc5724_check_config(const struct tlc_chain *chain, struct tlc_report *report)
{
	int ret = tlc5724_reply(chain, TLC5724_CMD_READ_FC);

	for (unsigned int chip = 0; chip < chain->num_chips && !ret; chip++) {
		u16 fc = get_unaligned_be16(tlc_rx_word(chain, chip) + TLC5724_FC) & TLC5724_FC_ALL;

		if (tlc5724_echoes(chain, chip, TLC5724_CMD_READ_FC))
			return -EBADMSG;

		if (!tlc5724_shows_config(chain, chip)) {
			tlc5724_chip(chain, chip)->stopped = true;
			tlc_found(report, chip)->was_reset = fc == TLC5724_FC_AT_RESET;
			report->altered = true;
		}
	}

	return ret;
}

/* Work out each BC from its setting, the cap for a reference fault, and the scale. */
void tlc5724_plan(const struct tlc_chain *chain)
{
	for (unsigned int i = 0; i < chain->num_chips * TLC5724_COLORS; i++) {
		unsigned int chip = i / TLC5724_COLORS, color = i % TLC5724_COLORS;
		struct tlc5724_chip *c = tlc5724_chip(chain, chip);
		struct tlc5724_dimming *wanted = &c->wanted[color];
		u32 exact, cap = TLC_SCALE_ONE;

		for (unsigned int slot = color; slot < TLC5724_OUTPUTS; slot += TLC5724_COLORS)
			if (tlc_output(chain, chip, slot)->lamp)
				cap = min(cap, tlc_cap(chain, tlc_output(chain, chip, slot)->lamp));

		exact = chain->chips[chip].settings[TLC5724_SET_BC(color)] * cap >> TLC_SCALE_BITS;
		exact *= chain->scale;
		wanted->bc = DIV_ROUND_UP(exact, TLC_SCALE_ONE);
		wanted->rest = wanted->bc ? exact / wanted->bc : TLC_SCALE_ONE;

		c->least[color].bc = min(c->least[color].bc, wanted->bc);
		c->least[color].rest = min(c->least[color].rest, wanted->rest);
		c->most[color].bc = max(c->most[color].bc, wanted->bc);
		c->most[color].rest = max(c->most[color].rest, wanted->rest);
	}
}

/*
 * Without GCLK, an output that froze while on stays on whatever its GS, and
 * only taking its current away darkens it. BLANK would put out every warning.
 */
static u32 tlc5724_to_starve(const struct tlc_chain *chain, unsigned int chip)
{
	if (!(chain->chips[chip].faults & BIT(TLC_CLOCK)))
		return 0;

	return tlc5724_chip(chain, chip)->lit & ~chain->chips[chip].lit;
}

static u8 tlc5724_bc(const struct tlc5724_chip *c, unsigned int color, bool held)
{
	return held ? min(c->wanted[color].bc, c->config[TLC5724_BC(color)]) : c->wanted[color].bc;
}

/* Whether a new scale, or the picture under a stopped clock, changes the settings of @chips. */
static bool tlc5724_config_is_due(const struct tlc_chain *chain, u64 chips, bool held)
{
	while (chips) {
		unsigned int chip = tlc_pop_chip(&chips);
		const struct tlc5724_chip *c = tlc5724_chip(chain, chip);

		if (c->starved != tlc5724_to_starve(chain, chip))
			return true;

		for (unsigned int color = 0; color < TLC5724_COLORS; color++)
			if (c->config[TLC5724_BC(color)] != tlc5724_bc(c, color, held))
				return true;
	}

	return false;
}

static void tlc5724_fill_config(const struct tlc_chain *chain, unsigned int chip)
{
	struct tlc5724 *priv = chain->priv;
	struct tlc5724_chip *c = &priv->chips[chip];
	u16 fc = priv->options | (c->stopped ? TLC5724_FC_TIMING_RESET : 0);
	u8 *word = memset(tlc_tx_word(chain, chip), 0, TLC5724_WORD_BYTES);
	u16 dc[TLC5724_OUTPUTS];

	c->starved = tlc5724_to_starve(chain, chip);

	for (unsigned int output = 0; output < TLC5724_OUTPUTS; output++) {
		const struct tlc_lamp *lamp = tlc_output(chain, chip, output)->lamp;
		unsigned int color = output % TLC5724_COLORS;
		bool high = chain->chips[chip].settings[TLC5724_SET_HIGH(color)];

		word[TLC5724_BC(color)] = tlc5724_bc(c, color, priv->bc_held);
		dc[output] = lamp && !(c->starved & BIT(output)) ? lamp->dot_correction : 0;

		/* Only the low range goes down to nothing. */
		if (high && !(c->starved & TLC5724_REDS << color))
			fc |= TLC5724_FC_HIGH_RANGE(color);
		else if (high && lamp && !(c->starved & BIT(output)))
			dc[output] = min_t(u16, tlc5724_thirds(true, dc[output]) / 2,
					   TLC5724_DC_MAX);
	}

	put_unaligned_be16(fc, word + TLC5724_FC);
	tlc5724_put_dc(word + TLC5724_DC, dc);
}

static int tlc5724_shift_config(const struct tlc_chain *chain)
{
	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		tlc5724_fill_config(chain, chip);

	return tlc_bus_shift(chain);
}

/* New settings wipe out the only trace of a reset, so look at the old ones on their way out. */
int tlc5724_write_config(const struct tlc_chain *chain, struct tlc_report *report)
{
	struct tlc5724 *priv = chain->priv;
	bool look = chain->readable && priv->configured;
	int ret = !look || priv->config_loaded ? tlc5724_shift_config(chain) : 0;

	if (!ret && look && !(priv->config_loaded && tlc5724_all_show_config(chain))) {
		ret = tlc5724_command(chain, TLC5724_CMD_READ_FC) ?:
		      tlc5724_check_config(chain, report);
		report->link_failed = ret == -EBADMSG;
		report->wants_scan |= report->altered;
		if (!ret || report->link_failed)
			ret = tlc5724_shift_config(chain);
	}

	ret = ret ?: tlc_bus_latch(chain);
	priv->configured = !ret;
	priv->config_loaded = !ret;
	for (unsigned int chip = 0; chip < chain->num_chips && !ret; chip++)
		memcpy(priv->chips[chip].config, tlc_tx_word(chain, chip), TLC5724_WORD_BYTES);

	return ret;
}

/* The GS for a @level of the picture. It never falls as @level or @rest rises. */
u16 tlc5724_gs(const struct tlc_chain *chain, unsigned int chip, unsigned int output, u16 level,
	       u32 rest)
{
	const struct tlc5724_chip *c = tlc5724_chip(chain, chip);
	bool dipped = chain->scanning && (c->dips & BIT(output));
	/* A scale darkens none, and leaves a self-test its glimmer. */
	int gs = max_t(int, DIV_ROUND_CLOSEST_ULL((u64)level * rest, TLC_SCALE_ONE),
		       min_t(int, level, chain->testing ? TLC5724_MIN_ON_COUNTS : 1));

	if (chain->scanning && (c->lifts & BIT(output)) && !dipped)
		return chain->max_brightness;

	if (chain->testing && tlc5724_off_for(chain, TLC5724_RISE_NS) >= TLC5724_MIN_ON_COUNTS)
		return min(gs, tlc5724_off_for(chain, TLC5724_RISE_NS));

	return chain->testing || dipped ? min(gs, tlc5724_off_for(chain, TLC5724_LIFT_OFF_NS)) : gs;
}

static void tlc5724_fill_gs(const struct tlc_chain *chain, unsigned int chip)
{
	const u16 *levels = tlc_levels(chain, chip);
	struct tlc5724_chip *c = tlc5724_chip(chain, chip);
	bool plain = chain->scale == TLC_SCALE_ONE && !chain->testing && !(c->dips | c->lifts);
	u16 gs[TLC5724_OUTPUTS];

	for (unsigned int output = 0; output < TLC5724_OUTPUTS && !plain; output++)
		gs[output] = tlc5724_gs(chain, chip, output, levels[output],
					c->wanted[output % TLC5724_COLORS].rest);

	c->lit |= chain->chips[chip].lit;
	tlc5724_put_gs(chain, chip, plain ? levels : gs);
}

int tlc5724_send_gs(const struct tlc_chain *chain)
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

	priv->rewritten = true;

	/* New GS may wait for the next cycle, which has to be sampled once the pins have risen. */
	priv->settled_at = ktime_add_ns(ktime_get(), 2 * tlc_cycle_ns(chain) + TLC5724_RISE_NS);

	if (priv->options & TLC5724_FC_TIMING_RESET) {
		priv->cycled |= ktime_after(shifted_at, tlc5724_cycle_end(chain));
		priv->quiet_since = ktime_get();
	}

	return 0;
}

/* With no settings to compare, a reply that is all one byte is a line that is stuck. */
static bool tlc5724_looks_stuck(const struct tlc_chain *chain)
{
	for (const u8 *word = chain->rx; word < chain->rx + tlc_frame_bytes(chain);
	     word += TLC5724_WORD_BYTES)
		if (!memchr_inv(word, word[0], TLC5724_WORD_BYTES))
			return true;

	return false;
}

/*
 * The chips that are not among the @changed get what they had. What the frame pushes out
 * can be spoilt by another device's clocks, so it is grounds for a scan, never for a fault.
 */
static int tlc5724_write_gs(const struct tlc_chain *chain, u64 changed, struct tlc_report *report)
{
	struct tlc5724 *priv = chain->priv;
	bool comparable = chain->readable && priv->configured && chain->latch_high;
	int ret;

	while (changed)
		tlc5724_fill_gs(chain, tlc_pop_chip(&changed));

	ret = tlc5724_send_gs(chain);
	if (!ret && comparable) {
		bool well = priv->config_loaded ? tlc5724_all_show_config(chain) :
						  !tlc5724_looks_stuck(chain);

		priv->intact |= well && priv->config_loaded;
		report->wants_scan |= well == chain->link_down;
	}

	/* Latching GS loads the settings into the shift register. */
	priv->config_loaded = !ret;

	return ret;
}

/*
 * The currents go first, so that no output is lit with old ones. The data sheet does not
 * say that AUTO_REPEAT starts a counter that has stopped, but a GS write with
 * TIMING_RESET does, so a chip that needs it has that bit for one frame.
 */
static int tlc5724_write_all(const struct tlc_chain *chain, bool with_gs, struct tlc_report *report)
{
	struct tlc5724 *priv = chain->priv;
	bool restart = false;
	int ret;

	/* Once LATCH is low, only a whole GS frame makes it safe to raise. */
	ret = chain->latch_high ? 0 : tlc5724_write_gs(chain, tlc_all_chips(chain), report);
	ret = ret ?: tlc5724_write_config(chain, report);

	for (unsigned int chip = 0; chip < chain->num_chips && !ret; chip++) {
		restart |= priv->chips[chip].stopped;
		priv->chips[chip].stopped = false;
	}

	if (!ret && (with_gs || restart))
		ret = tlc5724_write_gs(chain, tlc_all_chips(chain), report);
	if (ret || !restart || (priv->options & TLC5724_FC_TIMING_RESET))
		return ret;

	return tlc5724_write_config(chain, report);
}

/*
 * Under a scale, BC and GS can move in opposite directions. So that no moment is brighter
 * than both ends, BC falls before the GS changes, and rises once the new GS shows.
 */
int tlc5724_write(const struct tlc_chain *chain, unsigned int what, struct tlc_report *report)
{
	bool replan = what & (TLC_SETTINGS | TLC_SCALE);
	struct tlc5724 *priv = chain->priv;
	int ret;

	/* A new setting is worth two frames to see that commands arrive. */
	priv->config_loaded &= !(what & TLC_SETTINGS);
	priv->configured &= !(what & TLC_RESTORE);
	for (unsigned int chip = 0; chip < chain->num_chips && (what & TLC_RESTORE); chip++) {
		priv->chips[chip].stopped = true;

		/* Noise can have lit any output, which stays so if GCLK has stopped. */
		if (chain->link_down)
			priv->chips[chip].lit = priv->pins;
	}

	if (replan) {
		tlc5724_plan(chain);
		priv->bc_held |= priv->scaled || chain->scale != TLC_SCALE_ONE;
	} else if (what & TLC_FINISH) {
		priv->bc_held = false;
	}

	guard(tlc_bus)(chain);

	if ((what & TLC_SETTINGS) || tlc5724_config_is_due(chain, chain->changed, priv->bc_held))
		ret = tlc5724_write_all(chain, what != TLC_FINISH, report);
	else
		ret = tlc5724_write_gs(chain, chain->changed, report);
	if (ret || !replan)
		return ret;

	priv->scaled = chain->scale != TLC_SCALE_ONE;
	priv->bc_held = tlc5724_config_is_due(chain, tlc_all_chips(chain), false);

	return priv->bc_held ? tlc_next_after(report, tlc_cycle_ns(chain)) : 0;
}

int tlc5724_reset(const struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;

	guard(tlc_bus)(chain);

	priv->configured = false;
	memset(priv->gs, 0, tlc_frame_bytes(chain));

	return tlc5724_send_gs(chain) ?: tlc5724_command(chain, TLC5724_CMD_ERROR_CLEAR) ?:
	       tlc5724_command(chain, TLC5724_CMD_RESET);
}
