// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI TLC6C5712-Q1: what the registers are to hold, and how it gets there.
 *
 * A word is a register's address and its data. Each chip of a chain takes a word
 * of its own from every frame, so the driver keeps a copy of each chip's
 * registers, and all chips work through their changes side by side. That is also
 * why regmap does not fit.
 */

#include <linux/array_size.h>
#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>
#include <linux/units.h>

#include "tlc6c5712.h"

/*
 * A pulse has to discharge its pin. Until it has, a sound LED reads as shorted, and then
 * an open one as sound. Allow for 10 nF, which falls by 0.9 V to pass one threshold and
 * from 7 V to pass the other, in a pulse that loses 4 us to delays.
 */
#define TLC5712_NOT_SHORT_PICOCOULOMBS	9000
#define TLC5712_OPEN_PICOCOULOMBS	69000
#define TLC5712_DELAYS_NS		4000
/* In case the chip judges as soon as its 5 us are up, this much empties 1 nF of 0.9 V by then. */
#define TLC5712_NOT_SHORT_NANOAMPS	225000

/* The registers under each lock, in the order of writing: currents before activation. */
static const struct tlc5712_group {
	u64 regs;
	u8 flag;
	u16 lock;
	u16 unlock;
} tlc5712_groups[] = {
	{ GENMASK_ULL(TLC5712_CORR(11), TLC5712_CORR(0)), TLC5712_LOCK_CORR, 0x6955, 0x6d33 },
	{ GENMASK_ULL(TLC5712_MAP(11), TLC5712_MAP(0)), TLC5712_LOCK_MAP, 0x68a5, 0x6ccc },
	{ GENMASK_ULL(TLC5712_OPEN_MASK_PAIR + 1, TLC5712_OFF_PAIR) | BIT_ULL(TLC5712_PWM_MASK) |
	  BIT_ULL(TLC5712_ERROR_MASK), TLC5712_LOCK_MASK, 0x6aaa, 0x6e3c },
	{ GENMASK_ULL(TLC5712_NO_PULL_UP_PAIR + 1, TLC5712_NO_PULL_UP_PAIR) },
	{ BIT_ULL(TLC5712_MISC), TLC5712_LOCK_MISC, 0x6b5a, 0x6fc3 },
};

void tlc5712_set(struct tlc5712_chip *c, unsigned int reg, u8 value)
{
	if (c->regs[reg] != value)
		c->dirty |= BIT_ULL(reg);

	c->regs[reg] = value;
}

static void tlc5712_set_pair(struct tlc5712_chip *c, unsigned int pair, u32 outputs)
{
	tlc5712_set(c, pair, outputs & TLC5712_PAIR_HALF);
	tlc5712_set(c, pair + 1, outputs >> TLC5712_PAIR_BITS & TLC5712_PAIR_HALF);
}

u16 tlc5712_get_pair(const u8 *regs, unsigned int pair)
{
	return (regs[pair] & TLC5712_PAIR_HALF) |
	       (regs[pair + 1] & TLC5712_PAIR_HALF) << TLC5712_PAIR_BITS;
}

u64 tlc5712_writable(void)
{
	u64 regs = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(tlc5712_groups); i++)
		regs |= tlc5712_groups[i].regs;

	return regs;
}

/* The next step towards a chip's wanted registers, counted as taken. */
static u16 tlc5712_next_word(const struct tlc5712 *priv, struct tlc5712_chip *c)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(tlc5712_groups); i++) {
		const struct tlc5712_group *group = &tlc5712_groups[i];
		u64 dirty = c->dirty & group->regs;

		if (dirty && (c->locks & group->flag)) {
			c->locks &= ~group->flag;
			return group->unlock;
		}

		if (dirty) {
			unsigned int reg = __ffs64(dirty);

			c->dirty &= ~BIT_ULL(reg);
			return (TLC5712_WRITE + reg) << 8 | c->regs[reg];
		}

		if (priv->locks & ~c->locks & group->flag) {
			c->locks |= group->flag;
			return group->lock;
		}
	}

	return TLC5712_IDLE;
}

static void tlc5712_fill(const struct tlc_chain *chain, u16 word)
{
	u8 *end = chain->tx + tlc_frame_bytes(chain);

	for (u8 *tx = chain->tx; tx < end; tx += sizeof(word))
		put_unaligned_be16(word, tx);
}

/* The bus is free between frames, as each stands alone. */
int tlc5712_sync(const struct tlc_chain *chain)
{
	struct tlc5712 *priv = chain->priv;
	u64 busy = 0;
	int ret = 0;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		if (priv->chips[chip].dirty || (priv->locks & ~priv->chips[chip].locks))
			busy |= BIT_ULL(chip);

	tlc5712_fill(chain, TLC5712_IDLE);

	while (!ret) {
		for (u64 left = busy; left;) {
			unsigned int chip = tlc_pop_chip(&left);
			u16 word = tlc5712_next_word(priv, &priv->chips[chip]);

			put_unaligned_be16(word, tlc_tx_word(chain, chip));
			if (word == TLC5712_IDLE)
				busy &= ~BIT_ULL(chip);
		}

		if (!busy)
			break;

		scoped_guard(tlc_bus, chain)
			ret = tlc_bus_write(chain);
	}

	return ret;
}

int tlc5712_command(const struct tlc_chain *chain, u16 word)
{
	tlc5712_fill(chain, word);

	guard(tlc_bus)(chain);

	return tlc_bus_write(chain);
}

int tlc5712_clear_flags(const struct tlc_chain *chain)
{
	struct tlc5712 *priv = chain->priv;

	priv->cleared = true;
	priv->confirm_at = 0;

	return tlc5712_command(chain, TLC5712_RESET_STATUS);
}

/* STATUS0 always comes last, so that it tells of anything that upset the others. */
static unsigned int tlc5712_take_reg(u64 *regs)
{
	unsigned int reg;

	*regs &= ~BIT_ULL(TLC5712_STATUS0);
	reg = *regs ? __ffs64(*regs) : TLC5712_STATUS0;
	*regs &= ~BIT_ULL(reg);

	return reg;
}

/* Whether no chip can answer so. It is what a stuck SDI leaves, having spoilt the request. */
static bool tlc5712_is_impossible(unsigned int reg, u8 value)
{
	if (reg == TLC5712_STATUS0)
		return value == U8_MAX;

	return reg >= TLC5712_OFF_PAIR && reg != TLC5712_ERROR_MASK && value > TLC5712_PAIR_HALF;
}

static int tlc5712_store_reply(const struct tlc_chain *chain, unsigned int reg)
{
	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		tlc5712_chip(chain, chip)->read[reg] = tlc_rx_word(chain, chip)[1];
		if (tlc5712_is_impossible(reg, tlc5712_chip(chain, chip)->read[reg]))
			return -EBADMSG;
	}

	return 0;
}

/*
 * Read @regs and STATUS0 from every chip. The data comes in the low byte of the next frame,
 * which with a latch GPIO can carry the next request.
 */
int tlc5712_read(const struct tlc_chain *chain, u64 regs)
{
	unsigned int reg, next = tlc5712_take_reg(&regs);
	int ret;

	guard(tlc_bus)(chain);

	tlc5712_fill(chain, (TLC5712_READ + next) << 8);
	ret = chain->has_latch ? tlc_bus_shift(chain) : 0;

	while (!ret) {
		reg = next;
		next = tlc5712_take_reg(&regs);
		tlc5712_fill(chain, (TLC5712_READ + (chain->has_latch ? next : reg)) << 8);
		if (chain->has_latch)
			ret = tlc_bus_latch(chain) ?: tlc_bus_read(chain);
		else
			ret = tlc_bus_ask(chain);

		ret = ret ?: tlc5712_store_reply(chain, reg);
		if (reg == TLC5712_STATUS0)
			break;
	}

	return ret;
}

/* BIT() of each input that we give pulses, for one of a chip's LEDs. Others need not reach it. */
u8 tlc5712_needed(const struct tlc_chain *chain, unsigned int chip)
{
	u8 inputs = 0;

	for (unsigned int output = 0; output < TLC5712_OUTPUTS; output++) {
		const struct tlc_lamp *lamp = tlc_output(chain, chip, output)->lamp;

		if (lamp && chain->dimmers[lamp->input].level)
			inputs |= BIT(lamp->input);
	}

	return inputs;
}

/* The outputs of a chip that are gated by one of @inputs. */
u16 tlc5712_gated_by(const struct tlc_chain *chain, unsigned int chip, u8 inputs)
{
	u16 outputs = 0;

	for (unsigned int output = 0; output < TLC5712_OUTPUTS; output++) {
		const struct tlc_lamp *lamp = tlc_output(chain, chip, output)->lamp;

		if (lamp && (inputs & BIT(lamp->input)))
			outputs |= BIT(output);
	}

	return outputs;
}

/* The least current that an output with a lamp can have, by its code. */
static u32 tlc5712_least_nanoamps(const struct tlc_chain *chain, unsigned int chip,
				  unsigned int output)
{
	const struct tlc5712_chip *c = tlc5712_chip(chain, chip);
	u32 ohms = chain->chips[chip].iref_ohms ?: TLC5712_MAX_OHMS;

	if ((chain->chips[chip].faults & BIT(TLC_REFERENCE)) ||
	    (c->read[TLC5712_STATUS0] & TLC5712_REF))
		ohms = TLC5712_FAIL_SAFE_MAX_OHMS;

	return (u32)(TLC5712_NANOAMP_OHMS / TLC5712_STEPS) / ohms *
	       (c->regs[TLC5712_CORR(output)] + 1);
}

/* How long current flows in each pulse. Pulses that are not ours may be the shortest that work. */
static u32 tlc5712_flow_ns(const struct tlc_chain *chain, unsigned int input)
{
	return max_t(u32, tlc_dimmer_on_ns(&chain->dimmers[input]), TLC5712_MIN_ON_NS) -
	       TLC5712_DELAYS_NS;
}

/* What each of an output's pulses takes from its pin. */
u32 tlc5712_picocoulombs(const struct tlc_chain *chain, unsigned int chip, unsigned int output)
{
	u32 ns = tlc5712_flow_ns(chain, tlc_output(chain, chip, output)->lamp->input);

	return div_u64(mul_u32_u32(tlc5712_least_nanoamps(chain, chip, output), ns), MEGA);
}

/* The lit outputs on which a sound LED may read as shorted. */
u16 tlc5712_faint(const struct tlc_chain *chain, unsigned int chip)
{
	unsigned long lit = chain->chips[chip].lit;
	u32 ns[TLC5712_INPUTS] = { };
	unsigned int output;
	u16 faint = 0;

	for_each_set_bit(output, &lit, TLC5712_OUTPUTS) {
		unsigned int input = tlc_output(chain, chip, output)->lamp->input;
		u32 nanoamps = tlc5712_least_nanoamps(chain, chip, output);

		ns[input] = ns[input] ?: tlc5712_flow_ns(chain, input);
		if (nanoamps < TLC5712_NOT_SHORT_NANOAMPS ||
		    mul_u32_u32(nanoamps, ns[input]) < (u64)TLC5712_NOT_SHORT_PICOCOULOMBS * MEGA)
			faint |= BIT(output);
	}

	return faint;
}

/* Those of @outputs on which an open LED is sure to be flagged. */
static u16 tlc5712_showing_opens(const struct tlc_chain *chain, unsigned int chip,
				 unsigned long outputs)
{
	unsigned int output;
	u16 showing = 0;

	for_each_set_bit(output, &outputs, TLC5712_OUTPUTS) {
		u32 needed = TLC5712_OPEN_PICOCOULOMBS;

		if (tlc_output(chain, chip, output)->verdict == TLC_OPEN)
			needed = min_not_zero(needed, tlc5712_chip(chain, chip)->opened_at[output]);
		if (tlc5712_picocoulombs(chain, chip, output) >= needed)
			showing |= BIT(output);
	}

	return showing;
}

/* Activate just @lit, and note which outputs that keeps from being judged. */
void tlc5712_set_lit(const struct tlc_chain *chain, unsigned int chip, u16 lit)
{
	struct tlc5712_chip *c = tlc5712_chip(chain, chip);

	/* What an output was masked for while it floated says nothing about it now. */
	c->masked &= ~TLC5712_ANY_FLAG_OF(lit & tlc5712_get_pair(c->regs, TLC5712_OFF_PAIR) &
					  c->no_pull_up);

	tlc5712_set_pair(c, TLC5712_OFF_PAIR, ~lit);
	c->floated |= ~lit & c->no_pull_up;
	c->faint |= tlc5712_faint(chain, chip);
	c->strong = chain->scanning ? tlc5712_showing_opens(chain, chip, c->strong & lit) : 0;
}

void tlc5712_set_masks(const struct tlc_chain *chain, unsigned int chip)
{
	struct tlc5712_chip *c = tlc5712_chip(chain, chip);
	u64 masked = c->masked | TLC5712_ANY_FLAG_OF(~chain->chips[chip].used);

	tlc5712_set_pair(c, TLC5712_SHORT_MASK_PAIR, FIELD_GET(TLC5712_SHORTED, masked));
	tlc5712_set_pair(c, TLC5712_GROUND_MASK_PAIR, FIELD_GET(TLC5712_GROUNDED, masked));
	tlc5712_set_pair(c, TLC5712_OPEN_MASK_PAIR, FIELD_GET(TLC5712_OPEN, masked));
	tlc5712_set(c, TLC5712_PWM_MASK, ~(c->supervised & ~FIELD_GET(TLC5712_STOPPED, masked)) &
					 GENMASK(TLC5712_INPUTS - 1, 0));

	/* To mask thermal shutdown would also disable it. */
	tlc5712_set(c, TLC5712_ERROR_MASK, FIELD_GET(TLC5712_STATUS, masked) & ~TLC5712_TSD);
}

/* The code that gives a lamp @level under @scale, or the least that there is. */
u8 tlc5712_code(const struct tlc_lamp *lamp, unsigned int level, u32 scale)
{
	u32 steps = mul_u32_u32(level * (lamp->dot_correction + 1), scale) >> TLC_SCALE_BITS;

	return (DIV_ROUND_CLOSEST(steps, TLC5712_STEPS) ?: 1) - 1;
}

static void tlc5712_set_currents(const struct tlc_chain *chain, unsigned int chip, bool may_rise)
{
	const u16 *levels = tlc_levels(chain, chip);
	struct tlc5712 *priv = chain->priv;
	struct tlc5712_chip *c = &priv->chips[chip];

	for (unsigned int output = 0; output < TLC5712_OUTPUTS; output++) {
		const struct tlc_lamp *lamp = tlc_output(chain, chip, output)->lamp;
		u32 most;
		u8 code;

		if (!lamp)
			continue;

		/* A dark output keeps its code, which saves a frame when it blinks. */
		if (levels[output])
			code = tlc5712_code(lamp, levels[output], priv->scales[lamp->input]);
		else
			code = min(c->regs[TLC5712_CORR(output)], lamp->dot_correction);

		if (!may_rise)
			code = min(code, c->regs[TLC5712_CORR(output)]);

		most = lamp->dot_correction + 1;
		if (chain->may_need_cap)
			most = mul_u32_u32(most, tlc_cap(chain, lamp)) >> TLC_SCALE_BITS;
		tlc5712_set(c, TLC5712_CORR(output), min_t(u32, code, (most ?: 1) - 1));
	}
}

/* Returns true if an output moves to another input. */
static bool tlc5712_set_map(const struct tlc_chain *chain, unsigned int chip)
{
	struct tlc5712_chip *c = tlc5712_chip(chain, chip);
	u8 map[TLC5712_OUTPUTS / 2] = { };
	bool moved;

	for (unsigned int output = 0; output < TLC5712_OUTPUTS; output++) {
		const struct tlc_lamp *lamp = tlc_output(chain, chip, output)->lamp;

		if (lamp)
			map[TLC5712_MAP(output)] |= lamp->input << TLC5712_MAP_SHIFT(output);
	}

	moved = memcmp(c->regs, map, sizeof(map));
	for (unsigned int reg = 0; reg < ARRAY_SIZE(map); reg++)
		tlc5712_set(c, reg, map[reg]);

	return moved;
}

/* Supervision ends at once, but it takes a scan to start it. Returns true if that is due. */
static bool tlc5712_supervise(struct tlc5712_chip *c, u8 inputs)
{
	c->supervised &= inputs;
	c->starting &= inputs;

	return inputs & ~c->supervised;
}

/*
 * Under a scale, an output that moves to shorter pulses gets a higher code. That
 * has to wait for the move, as a lower one has to come before it.
 */
static int tlc5712_raise_currents(const struct tlc_chain *chain)
{
	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		tlc5712_set_currents(chain, chip, true);

	return tlc5712_sync(chain);
}

int tlc5712_write(const struct tlc_chain *chain, unsigned int what, struct tlc_report *report)
{
	/* No scan will ever clear what a reset has flagged, which holds ERR low. */
	bool blind = (what & TLC_RESTORE) && !chain->readable;
	bool unattended = what & TLC_UNATTENDED;
	struct tlc5712 *priv = chain->priv;
	bool staged = false;
	int ret;

	if (what & (TLC_RESTORE | TLC_UNATTENDED))
		priv->unread = 0;

	for (unsigned int i = 0; i < TLC5712_INPUTS && (what & (TLC_SCALE | TLC_DIMMERS)); i++)
		priv->scales[i] = tlc_scale_left(chain, i);

	for (u64 left = chain->changed; left;) {
		unsigned int chip = tlc_pop_chip(&left);
		struct tlc5712_chip *c = &priv->chips[chip];

		if (what & TLC_RESTORE) {
			c->dirty = tlc5712_writable();
			c->locks = TLC5712_LOCKS;
			c->floated = c->no_pull_up;
		}

		if (what & TLC_SETTINGS)
			staged |= tlc5712_set_map(chain, chip) && chain->scalable;

		if (what & (TLC_SETTINGS | TLC_DIMMERS | TLC_UNATTENDED))
			report->wants_scan |=
				tlc5712_supervise(c, unattended ? 0 : tlc5712_needed(chain, chip));

		if (unattended)
			c->masked = TLC5712_ANY_FLAG_OF(TLC5712_ALL) |
				    FIELD_PREP(TLC5712_STATUS, TLC5712_CHIP_FLAGS);
		else if (priv->unattended)
			c->masked = 0;

		tlc5712_set_currents(chain, chip, !staged);
		tlc5712_set_lit(chain, chip, chain->chips[chip].lit);
		tlc5712_set_masks(chain, chip);
		tlc5712_set_pair(c, TLC5712_NO_PULL_UP_PAIR, c->no_pull_up);
		tlc5712_set(c, TLC5712_MISC, priv->misc);
	}

	priv->unattended = unattended;

	ret = tlc5712_sync(chain);
	if (!ret && staged)
		ret = tlc5712_raise_currents(chain);
	if (!ret && blind)
		ret = tlc5712_command(chain, TLC5712_RESET_POR);
	if (!ret && (blind || unattended))
		ret = tlc5712_clear_flags(chain);

	return ret;
}

int tlc5712_reset(const struct tlc_chain *chain)
{
	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		tlc5712_chip(chain, chip)->supervised = 0;
		tlc5712_chip(chain, chip)->locks = 0;
		tlc5712_chip(chain, chip)->fresh = true;
	}

	return tlc5712_command(chain, TLC5712_SOFTWARE_POR) ?:
	       tlc5712_command(chain, TLC5712_RESET_POR);
}
