// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI TLC6C5712-Q1 constant-current LED driver.
 *
 * A word is a register's address and its data. Each chip of a chain takes a word
 * of its own from every frame, so the driver keeps a copy of each chip's
 * registers, and all chips work through their changes side by side. That is also
 * why regmap does not fit.
 *
 * Data sheet: https://www.ti.com/product/TLC6C5712-Q1
 */

#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/math64.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/spi/spi.h>
#include <linux/unaligned.h>
#include <linux/units.h>

#include "tlc.h"

#define TLC5712_OUTPUTS			12
#define TLC5712_ALL			GENMASK(TLC5712_OUTPUTS - 1, 0)
#define TLC5712_ODD_PINS		0xaaa
#define TLC5712_INPUTS			6
#define TLC5712_STEPS			256
/* Full scale is 500 times the current that 1.229 V drives through the resistor. */
#define TLC5712_NANOAMP_OHMS		614500000000ULL

/* Registers, counted from the first. A pair has six outputs in each. */
#define TLC5712_WRITE			0x40
#define TLC5712_READ			0x80
#define TLC5712_MAP(output)		((output) / 2)
#define TLC5712_CORR(output)		(0x06 + (output))
#define TLC5712_OFF_PAIR		0x12
#define TLC5712_SHORT_MASK_PAIR		0x14
#define TLC5712_GROUND_MASK_PAIR	0x16
#define TLC5712_OPEN_MASK_PAIR		0x18
#define TLC5712_SHORT_PAIR		0x1a
#define TLC5712_GROUND_PAIR		0x1c
#define TLC5712_OPEN_PAIR		0x1e
#define TLC5712_PWM_MASK		0x20
#define TLC5712_PWM_FAULT		0x21
#define TLC5712_STATUS0			0x22
#define TLC5712_STATUS1			0x23
#define TLC5712_NO_PULL_UP_PAIR		0x24
#define TLC5712_ERROR_MASK		0x26
#define TLC5712_MISC			0x27
/* By the register map. These registers' own pages have the two the other way round. */
#define TLC5712_ADJACENT_PAIR		0x28
#define TLC5712_NUM_REGS		0x2a

#define TLC5712_PAIR_BITS		6
#define TLC5712_PAIR_HALF		GENMASK(TLC5712_PAIR_BITS - 1, 0)
#define TLC5712_MAP_SHIFT(output)	((output) % 2 * 3)
#define TLC5712_MAP_INPUT		GENMASK(2, 0)

/* STATUS0 and ERROR_MASK */
#define TLC5712_REF			BIT(7)
#define TLC5712_POR			BIT(6)
#define TLC5712_WLS			BIT(2)
#define TLC5712_PRE_TSD			BIT(1)
#define TLC5712_TSD			BIT(0)
#define TLC5712_CHIP_FLAGS		(TLC5712_REF | TLC5712_WLS | TLC5712_PRE_TSD | TLC5712_TSD)

/* STATUS1 */
#define TLC5712_LOCK_MISC		BIT(3)
#define TLC5712_LOCK_MAP		BIT(2)
#define TLC5712_LOCK_MASK		BIT(1)
#define TLC5712_LOCK_CORR		BIT(0)
#define TLC5712_LOCKS			GENMASK(3, 0)

/* MISC */
#define TLC5712_NO_OFF_DIAG		BIT(4)
#define TLC5712_ADJ_START		BIT(3)
#define TLC5712_SLOW_SLEW		BIT(2)
#define TLC5712_FORCE_ERR		BIT(1)
#define TLC5712_WLS_LOW			BIT(0)

/* Whole words. No command does nothing, so a chip with nothing to do reads its status. */
#define TLC5712_RESET_POR		0x6169
#define TLC5712_RESET_STATUS		0x6266
#define TLC5712_SOFTWARE_POR		0x6399
#define TLC5712_IDLE			((TLC5712_READ + TLC5712_STATUS0) << 8)

/* Diagnostics need 5 and 40 us, and a PWM's driver rounds down. */
#define TLC5712_MIN_ON_NS		5500
#define TLC5712_MIN_OFF_NS		40500
/* The PWM monitor trips between these two times after an edge. */
#define TLC5712_MONITOR_MIN_NS		(17 * NSEC_PER_MSEC)
#define TLC5712_MONITOR_MAX_NS		(23 * NSEC_PER_MSEC)
/* Twice the slowest detector's deglitch time, which is the reference's. */
#define TLC5712_DETECT_NS		200000
/* The data sheet gives no length for the adjacent-pin test. */
#define TLC5712_ADJ_POLL_US		250
#define TLC5712_ADJ_POLLS		100
#define TLC5712_MAX_PASSES		3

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

/**
 * struct tlc5712_flags - fault flags of a chip
 * @shorted: BIT() of outputs
 * @grounded: likewise
 * @open: likewise
 * @stopped: BIT() of PWM inputs
 * @chip: of %TLC5712_CHIP_FLAGS
 */
struct tlc5712_flags {
	u16 shorted;
	u16 grounded;
	u16 open;
	u8 stopped;
	u8 chip;
};

/**
 * struct tlc5712_chip - what is known of one chip; masks hold BIT() of outputs
 * @regs: what its writable registers are to hold
 * @dirty: BIT_ULL() of those that do not hold it yet
 * @locks: the locks that are, or may be, closed
 * @read: what was last read from each register
 * @lost: it has been found reset, and that is yet to be reported
 * @fresh: its flags date from before it had our settings
 * @upset: flags of its have been set aside during this pass of a scan
 * @no_pull_up: the outputs that float while dark
 * @floated: those that have done so since the flags were last cleared
 * @doubtful: those flagged as open that may yet turn out to be grounded
 * @masked: the flags that are kept off ERR, so that the next fault can show
 * @seen: the flags that it has raised during this pass of a scan
 * @steady_lit: the outputs that have been lit, under a running PWM, all through it
 * @steady_dark: those that have been dark, under a test current, all through it
 */
struct tlc5712_chip {
	u8 regs[TLC5712_NUM_REGS];
	u64 dirty;
	u8 locks;
	u8 read[TLC5712_NUM_REGS];
	bool lost;
	bool fresh;
	bool upset;
	u16 no_pull_up;
	u16 floated;
	u16 doubtful;
	struct tlc5712_flags masked;
	struct tlc5712_flags seen;
	u16 steady_lit;
	u16 steady_dark;
};

/**
 * struct tlc5712 - a chain
 * @misc: the MISC register, outside tests
 * @locks: the locks that are closed between writes
 * @supervised: BIT() of each PWM input whose monitor flag means a fault
 * @starting: those that will be supervised once their old flags are cleared
 * @unattended: every flag has been masked, as nobody is listening
 * @clears: how often the flags have been cleared
 * @chips: the chips
 */
struct tlc5712 {
	u8 misc;
	u8 locks;
	u8 supervised;
	u8 starting;
	bool unattended;
	unsigned int clears;
	struct tlc5712_chip chips[];
};

static u32 tlc5712_nanoamps(const struct tlc_chip *chip, unsigned int output, u8 dc)
{
	return DIV_ROUND_UP_ULL(TLC5712_NANOAMP_OHMS * (dc + 1), TLC5712_STEPS * chip->iref_ohms);
}

static void tlc5712_set(struct tlc5712_chip *c, unsigned int reg, u8 value)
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

static u16 tlc5712_get_pair(const u8 *regs, unsigned int pair)
{
	return (regs[pair] & TLC5712_PAIR_HALF) |
	       (regs[pair + 1] & TLC5712_PAIR_HALF) << TLC5712_PAIR_BITS;
}

static u64 tlc5712_writable(void)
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

/* The bus is free between frames, as each stands alone. */
static int tlc5712_sync(struct tlc_chain *chain)
{
	struct tlc5712 *priv = chain->priv;
	int ret = 0;

	while (!ret) {
		bool busy = false;

		for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
			u16 word = tlc5712_next_word(priv, &priv->chips[chip]);

			put_unaligned_be16(word, tlc_tx_word(chain, chip));
			busy |= word != TLC5712_IDLE;
		}

		if (!busy)
			break;

		scoped_guard(tlc_bus, chain)
			ret = tlc_bus_write(chain);
	}

	return ret;
}

static void tlc5712_fill(struct tlc_chain *chain, u16 word)
{
	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		put_unaligned_be16(word, tlc_tx_word(chain, chip));
}

static int tlc5712_command(struct tlc_chain *chain, u16 word)
{
	tlc5712_fill(chain, word);

	guard(tlc_bus)(chain);

	return tlc_bus_write(chain);
}

static int tlc5712_clear_flags(struct tlc_chain *chain)
{
	struct tlc5712 *priv = chain->priv;

	priv->clears++;

	return tlc5712_command(chain, TLC5712_RESET_STATUS);
}

/*
 * Read @regs from every chip; the data comes in the low byte of the next frame.
 * STATUS0 always follows, so that it tells of anything that upset the others.
 */
static int tlc5712_read(struct tlc_chain *chain, u64 regs)
{
	struct tlc5712 *priv = chain->priv;
	unsigned int reg;
	int ret;

	regs &= ~BIT_ULL(TLC5712_STATUS0);
	reg = regs ? __ffs64(regs) : TLC5712_STATUS0;

	guard(tlc_bus)(chain);

	tlc5712_fill(chain, (TLC5712_READ + reg) << 8);
	ret = tlc_bus_write(chain);

	while (!ret) {
		unsigned int next;

		regs &= ~BIT_ULL(reg);
		next = regs ? __ffs64(regs) : TLC5712_STATUS0;

		tlc5712_fill(chain, (TLC5712_READ + next) << 8);
		ret = tlc_bus_read(chain);
		if (ret)
			break;

		for (unsigned int chip = 0; chip < chain->num_chips; chip++)
			priv->chips[chip].read[reg] = tlc_rx_word(chain, chip)[1];

		if (reg == TLC5712_STATUS0)
			break;

		ret = tlc_bus_latch(chain);
		reg = next;
	}

	return ret;
}

/* BIT() of each input that we give pulses. */
static u8 tlc5712_running(const struct tlc_chain *chain)
{
	u8 inputs = 0;

	for (unsigned int input = 0; input < TLC5712_INPUTS; input++)
		if (chain->dimmers[input].level)
			inputs |= BIT(input);

	return inputs;
}

/* The outputs of a chip that are gated by one of @inputs. */
static u16 tlc5712_gated_by(const struct tlc_chain *chain, unsigned int chip, u8 inputs)
{
	u16 outputs = 0;

	for (unsigned int output = 0; output < TLC5712_OUTPUTS; output++) {
		const struct tlc_lamp *lamp = tlc_output(chain, chip, output)->lamp;

		if (lamp && (inputs & BIT(lamp->input)))
			outputs |= BIT(output);
	}

	return outputs;
}

static void tlc5712_drop_outputs(struct tlc5712_flags *flags, u16 outputs)
{
	flags->shorted &= ~outputs;
	flags->grounded &= ~outputs;
	flags->open &= ~outputs;
}

/* Activate just @lit, and keep only those outputs in the pass that can be judged. */
static void tlc5712_set_lit(struct tlc_chain *chain, unsigned int chip, u16 lit)
{
	struct tlc5712 *priv = chain->priv;
	struct tlc5712_chip *c = &priv->chips[chip];

	/* What an output was masked for while it floated says nothing about it now. */
	tlc5712_drop_outputs(&c->masked,
			     lit & tlc5712_get_pair(c->regs, TLC5712_OFF_PAIR) & c->no_pull_up);

	tlc5712_set_pair(c, TLC5712_OFF_PAIR, ~lit);
	c->floated |= ~lit & c->no_pull_up;
	c->steady_lit &= lit & tlc5712_gated_by(chain, chip, priv->supervised);
	c->steady_dark &= priv->misc & TLC5712_NO_OFF_DIAG ? 0 : ~lit & ~c->no_pull_up;
}

static void tlc5712_set_masks(struct tlc_chain *chain, unsigned int chip)
{
	u32 unused = ~chain->chips[chip].used;
	struct tlc5712 *priv = chain->priv;
	struct tlc5712_chip *c = &priv->chips[chip];

	tlc5712_set_pair(c, TLC5712_SHORT_MASK_PAIR, unused | c->masked.shorted);
	tlc5712_set_pair(c, TLC5712_GROUND_MASK_PAIR, unused | c->masked.grounded);
	tlc5712_set_pair(c, TLC5712_OPEN_MASK_PAIR, unused | c->masked.open);
	tlc5712_set(c, TLC5712_PWM_MASK,
		    (~priv->supervised | c->masked.stopped) & GENMASK(TLC5712_INPUTS - 1, 0));

	/* To mask thermal shutdown would also disable it. */
	tlc5712_set(c, TLC5712_ERROR_MASK, c->masked.chip & ~TLC5712_TSD);
}

static void tlc5712_set_outputs(struct tlc_chain *chain, unsigned int chip)
{
	const u16 *levels = tlc_levels(chain, chip);
	struct tlc5712 *priv = chain->priv;
	struct tlc5712_chip *c = &priv->chips[chip];
	u8 map[TLC5712_OUTPUTS / 2] = { };

	for (unsigned int output = 0; output < TLC5712_OUTPUTS; output++) {
		const struct tlc_lamp *lamp = tlc_output(chain, chip, output)->lamp;
		unsigned int steps;

		if (!lamp)
			continue;

		map[TLC5712_MAP(output)] |= lamp->input << TLC5712_MAP_SHIFT(output);

		/* A dark output keeps its code, which saves a frame when it blinks. */
		if (levels[output])
			steps = DIV_ROUND_CLOSEST(levels[output] * (lamp->dot_correction + 1),
						  TLC5712_STEPS) ?: 1;
		else
			steps = min(c->regs[TLC5712_CORR(output)], lamp->dot_correction) + 1;

		tlc5712_set(c, TLC5712_CORR(output), steps - 1);
	}

	for (unsigned int reg = 0; reg < ARRAY_SIZE(map); reg++)
		tlc5712_set(c, reg, map[reg]);

	tlc5712_set_lit(chain, chip, tlc_lit(chain, chip));
}

/* Assume nothing about a chip: write every register, and unlock it first. */
static void tlc5712_forget(struct tlc5712_chip *c)
{
	c->dirty = tlc5712_writable();
	c->locks = TLC5712_LOCKS;
	c->steady_lit = 0;
	c->steady_dark = 0;
}

static int tlc5712_write(struct tlc_chain *chain, unsigned int what)
{
	static const struct tlc5712_flags all = {
		.shorted = TLC5712_ALL,
		.grounded = TLC5712_ALL,
		.open = TLC5712_ALL,
		.chip = TLC5712_CHIP_FLAGS,
	};
	bool unattended = what & TLC_UNATTENDED;
	u8 running = unattended ? 0 : tlc5712_running(chain);
	struct tlc5712 *priv = chain->priv;
	int ret;

	priv->supervised &= running;
	priv->starting &= running;
	if ((what & TLC_DIMMERS) && (running & ~priv->supervised))
		tlc_request_scan(chain);

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		struct tlc5712_chip *c = &priv->chips[chip];

		if (what & TLC_RESTORE)
			tlc5712_forget(c);

		/* An output that moves to another input starts its PWM period anew. */
		if (what & TLC_SETTINGS)
			c->steady_lit = 0;

		if (unattended)
			c->masked = all;
		else if (priv->unattended)
			c->masked = (struct tlc5712_flags) { };

		tlc5712_set_outputs(chain, chip);
		tlc5712_set_masks(chain, chip);
		tlc5712_set_pair(c, TLC5712_NO_PULL_UP_PAIR, c->no_pull_up);
		tlc5712_set(c, TLC5712_MISC, priv->misc);
	}

	priv->unattended = unattended;

	ret = tlc5712_sync(chain);
	if (ret || !unattended)
		return ret;

	return tlc5712_clear_flags(chain);
}

static struct tlc5712_flags tlc5712_get_flags(const struct tlc_chain *chain, unsigned int chip)
{
	const struct tlc5712 *priv = chain->priv;
	const u8 *read = priv->chips[chip].read;
	u32 used = chain->chips[chip].used;

	return (struct tlc5712_flags) {
		.shorted = tlc5712_get_pair(read, TLC5712_SHORT_PAIR) & used,
		.grounded = tlc5712_get_pair(read, TLC5712_GROUND_PAIR) & used,
		.open = tlc5712_get_pair(read, TLC5712_OPEN_PAIR) & used,
		.stopped = read[TLC5712_PWM_FAULT] & priv->supervised,
		.chip = read[TLC5712_STATUS0] & TLC5712_CHIP_FLAGS,
	};
}

static u16 tlc5712_flagged_outputs(const struct tlc5712_flags *flags)
{
	return flags->shorted | flags->grounded | flags->open;
}

static void tlc5712_add_flags(struct tlc5712_flags *to, const struct tlc5712_flags *flags)
{
	to->shorted |= flags->shorted;
	to->grounded |= flags->grounded;
	to->open |= flags->open;
	to->stopped |= flags->stopped;
	to->chip |= flags->chip;
}

/* Without their supply, or in thermal shutdown, the outputs say nothing of the LEDs. */
static bool tlc5712_drives_leds(const struct tlc_chain *chain, unsigned int chip)
{
	return !(chain->chips[chip].faults & (BIT(TLC_SUPPLY) | BIT(TLC_OVERHEAT)));
}

/* A flag is a fault. Its absence counts only if @conclusive. */
static void tlc5712_report_chip(struct tlc_chain *chain, unsigned int chip,
				const struct tlc5712_flags *flags, bool conclusive)
{
	static const struct {
		u8 flag;
		enum tlc_chip_fault fault;
	} faults[] = {
		{ TLC5712_PRE_TSD, TLC_OVERHEAT_WARNING },
		{ TLC5712_TSD, TLC_OVERHEAT },
		{ TLC5712_REF, TLC_REFERENCE },
		{ TLC5712_WLS, TLC_SUPPLY },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(faults); i++)
		if (conclusive || (flags->chip & faults[i].flag))
			tlc_report_chip(chain, chip, faults[i].fault, flags->chip & faults[i].flag);

	if (conclusive || flags->stopped)
		tlc_report_chip(chain, chip, TLC_CLOCK, flags->stopped);
}

static void tlc5712_report_flags(struct tlc_chain *chain, unsigned int chip,
				 const struct tlc5712_flags *flags)
{
	struct tlc5712 *priv = chain->priv;
	unsigned long outputs = tlc5712_flagged_outputs(flags) & ~priv->chips[chip].floated;
	unsigned int output;

	tlc5712_report_chip(chain, chip, flags, false);
	if (!tlc5712_drives_leds(chain, chip))
		return;

	for_each_set_bit(output, &outputs, TLC5712_OUTPUTS) {
		if (flags->grounded & BIT(output))
			tlc_report_led(chain, chip, output, TLC_GROUND);
		else
			tlc_report_flagged(chain, chip, output, flags->open & BIT(output),
					   flags->shorted & BIT(output));
	}
}

/* The longest period on any of @inputs. One that is not ours may have any that works. */
static u64 tlc5712_period_ns(const struct tlc_chain *chain, unsigned long inputs)
{
	unsigned int input;
	u32 period = 0;

	for_each_set_bit(input, &inputs, TLC5712_INPUTS)
		period = max_t(u32, period,
			       chain->dimmers[input].period_ns ?: TLC5712_MONITOR_MAX_NS);

	return period;
}

/* The lit outputs that have newly been flagged as open, and only so. */
static u16 tlc5712_newly_open(const struct tlc_chain *chain, unsigned int chip)
{
	struct tlc5712_flags flags = tlc5712_get_flags(chain, chip);
	u16 open = flags.open & ~flags.grounded & tlc_lit(chain, chip);

	for (unsigned int slot = 0; slot < TLC5712_OUTPUTS; slot++)
		if (tlc_output(chain, chip, slot)->verdict == TLC_OPEN)
			open &= ~BIT(slot);

	return tlc5712_drives_leds(chain, chip) ? open : 0;
}

/* Read the flags, and check that @regs and the locks hold what they were given. */
static int tlc5712_read_flags(struct tlc_chain *chain, u64 regs)
{
	struct tlc5712 *priv = chain->priv;
	int ret;

	ret = tlc5712_read(chain, regs | GENMASK_ULL(TLC5712_OPEN_PAIR + 1, TLC5712_SHORT_PAIR) |
				  BIT_ULL(TLC5712_PWM_FAULT) | BIT_ULL(TLC5712_STATUS1));
	if (ret)
		return ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		struct tlc5712_chip *c = &priv->chips[chip];

		if (c->read[TLC5712_STATUS0] & TLC5712_POR)
			continue;

		if ((c->read[TLC5712_STATUS1] & TLC5712_LOCKS) != c->locks)
			return -EBADMSG;

		/* This bit is the chip's to clear, and the self-test's to judge. */
		c->read[TLC5712_MISC] &= ~TLC5712_ADJ_START;

		for (unsigned int reg = 0; reg < TLC5712_NUM_REGS; reg++)
			if ((regs & BIT_ULL(reg)) && c->read[reg] != c->regs[reg])
				return -EBADMSG;
	}

	return 0;
}

/* The flag is cleared first, so that a second reset in the middle is not missed. */
static int tlc5712_restore_lost(struct tlc_chain *chain)
{
	struct tlc5712 *priv = chain->priv;
	bool any = false;
	int ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		struct tlc5712_chip *c = &priv->chips[chip];
		bool lost = c->read[TLC5712_STATUS0] & TLC5712_POR;

		put_unaligned_be16(lost ? TLC5712_RESET_POR : TLC5712_IDLE,
				   tlc_tx_word(chain, chip));
		if (lost) {
			tlc5712_forget(c);
			c->fresh = true;
			c->lost = true;
		}
		any |= c->lost;
	}

	if (!any)
		return 0;

	scoped_guard(tlc_bus, chain)
		ret = tlc_bus_write(chain);
	if (ret)
		return ret;

	ret = tlc5712_sync(chain);
	if (ret)
		return ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		if (priv->chips[chip].lost)
			tlc_report_passing(chain, chip, TLC_RESET);
		priv->chips[chip].lost = false;
	}

	return 0;
}

/* A grounded output looks open too, until its PWM has had an off-time. Wait for one. */
static int tlc5712_confirm_opens(struct tlc_chain *chain)
{
	struct tlc5712 *priv = chain->priv;
	unsigned int chip, clears = priv->clears;
	u16 suspects[TLC_MAX_CHIPS];
	u8 inputs = 0;
	int ret;

	for (chip = 0; chip < chain->num_chips; chip++) {
		suspects[chip] = tlc5712_newly_open(chain, chip);
		for (unsigned int slot = 0; slot < TLC5712_OUTPUTS; slot++)
			if (suspects[chip] & BIT(slot))
				inputs |= BIT(tlc_output(chain, chip, slot)->lamp->input);
	}

	if (inputs) {
		ret = tlc_wait(chain, tlc5712_period_ns(chain, inputs));
		if (ret)
			return ret;

		ret = tlc5712_read_flags(chain, 0);
		if (ret)
			return ret;
	}

	/* A flag that has only come during the wait, or come back, is no older than before. */
	for (chip = 0; chip < chain->num_chips; chip++)
		priv->chips[chip].doubtful = tlc5712_newly_open(chain, chip) &
					     ~(priv->clears == clears ? suspects[chip] : 0);

	return 0;
}

/* Report, mask and clear what the chips have flagged. Also verifies @regs. */
static int tlc5712_collect(struct tlc_chain *chain, u64 regs, bool clear)
{
	struct tlc5712 *priv = chain->priv;
	unsigned int chip;
	int ret;

	ret = tlc5712_read_flags(chain, regs);
	if (ret)
		return ret;

	ret = tlc5712_confirm_opens(chain);
	if (ret)
		return ret;

	ret = tlc5712_restore_lost(chain);
	if (ret)
		return ret;

	for (chip = 0; chip < chain->num_chips; chip++) {
		struct tlc5712_flags flags = tlc5712_get_flags(chain, chip);
		struct tlc5712_chip *c = &priv->chips[chip];
		u16 lit = tlc_lit(chain, chip);

		clear |= c->fresh || tlc5712_flagged_outputs(&flags) || flags.stopped || flags.chip;

		/* Flags that mean nothing are cleared, not masked: a real fault comes back. */
		tlc5712_drop_outputs(&flags, (c->floated & lit) | c->doubtful);
		if (c->fresh)
			flags = (struct tlc5712_flags) { };

		tlc5712_report_flags(chain, chip, &flags);
		tlc5712_add_flags(&c->seen, &flags);
		tlc5712_add_flags(&c->masked, &flags);
		tlc5712_set_masks(chain, chip);
		c->floated = ~lit & c->no_pull_up;
		c->upset |= c->fresh || c->doubtful;
		c->fresh = false;
	}

	chain->err_held = false;
	if (!clear)
		return 0;

	ret = tlc5712_sync(chain);
	if (ret)
		return ret;

	ret = tlc5712_clear_flags(chain);
	if (ret)
		return ret;

	ret = tlc5712_read(chain, 0);
	if (ret)
		return ret;

	for (chip = 0; chip < chain->num_chips; chip++) {
		const struct tlc5712_chip *c = &priv->chips[chip];

		chain->err_held |= c->read[TLC5712_STATUS0] & ~c->regs[TLC5712_ERROR_MASK];
	}

	return 0;
}

static int tlc5712_check(struct tlc_chain *chain)
{
	return tlc5712_collect(chain, 0, false);
}

/* Start a pass. Returns true if it could change a verdict that rests on a running PWM. */
static bool tlc5712_begin_pass(struct tlc_chain *chain)
{
	struct tlc5712 *priv = chain->priv;
	bool delicate = false;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		struct tlc5712_chip *c = &priv->chips[chip];

		c->seen = (struct tlc5712_flags) { };
		c->upset = false;
		c->steady_lit = tlc5712_drives_leds(chain, chip) ? TLC5712_ALL : 0;
		c->steady_dark = c->steady_lit;
		tlc5712_set_lit(chain, chip, tlc_lit(chain, chip));
		tlc5712_set_masks(chain, chip);

		delicate |= chain->chips[chip].faults & BIT(TLC_CLOCK);
		for (unsigned int slot = 0; slot < TLC5712_OUTPUTS; slot++)
			if (c->steady_lit & BIT(slot))
				delicate |= tlc_output(chain, chip, slot)->verdict != TLC_OK;
	}

	return delicate;
}

/* Unmask what this pass has not seen, and look again if a mask may have hidden it. */
static int tlc5712_unmask(struct tlc_chain *chain)
{
	struct tlc5712 *priv = chain->priv;
	bool hidden = false;
	int ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		struct tlc5712_chip *c = &priv->chips[chip];

		hidden |= c->masked.chip & ~c->seen.chip & ~TLC5712_TSD;
		c->masked = c->seen;
		tlc5712_set_masks(chain, chip);
	}

	ret = tlc5712_sync(chain);
	if (ret || !hidden)
		return ret;

	ret = tlc_wait(chain, TLC5712_DETECT_NS);
	if (ret)
		return ret;

	return tlc5712_check(chain);
}

/* Returns true if another pass might settle more. */
static bool tlc5712_conclude(struct tlc_chain *chain, unsigned int chip)
{
	struct tlc5712 *priv = chain->priv;
	struct tlc5712_chip *c = &priv->chips[chip];
	bool drove = tlc5712_drives_leds(chain, chip);
	u16 judged;

	if (c->upset)
		return true;

	tlc5712_report_chip(chain, chip, &c->seen, true);
	if (!drove)
		return tlc5712_drives_leds(chain, chip);

	judged = c->steady_dark | (c->steady_lit & ~tlc5712_gated_by(chain, chip, c->seen.stopped));
	tlc_report_ok(chain, chip, judged & ~tlc5712_flagged_outputs(&c->seen));

	return false;
}

/* A monitor has flagged any input that was idle, so clear it after the first edge. */
static int tlc5712_collect_and_supervise(struct tlc_chain *chain)
{
	struct tlc5712 *priv = chain->priv;
	bool hidden = false;
	int ret;

	/* A masked flag may read as 0, and still be latched. */
	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		hidden |= priv->chips[chip].masked.chip;

	priv->starting = tlc5712_running(chain) & ~priv->supervised;
	if (priv->starting) {
		ret = tlc_wait(chain, tlc5712_period_ns(chain, priv->starting));
		if (ret)
			return ret;
	}

	ret = tlc5712_collect(chain, tlc5712_writable(), hidden || priv->starting);
	if (!ret)
		priv->supervised |= priv->starting;

	return ret;
}

/*
 * Clear the flags, and see which come back. Returns 1 if another pass might
 * settle more.
 */
static int tlc5712_pass(struct tlc_chain *chain)
{
	struct tlc5712 *priv = chain->priv;
	unsigned int clears = priv->clears;
	bool again = false;
	u64 ns;
	int ret;

	ret = tlc5712_collect_and_supervise(chain);
	if (ret)
		return ret;

	/* A stopped PWM raises no flags either, and its monitor takes time to tell. */
	ns = tlc5712_period_ns(chain, priv->supervised) + TLC5712_DETECT_NS;
	if ((tlc5712_begin_pass(chain) || priv->clears != clears) && priv->supervised)
		ns += TLC5712_MONITOR_MAX_NS;

	clears = priv->clears;
	ret = tlc5712_sync(chain);
	if (ret)
		return ret;

	ret = tlc_wait(chain, ns);
	if (ret)
		return ret;

	/* An interrupt has cleared the flags again, so some may not be back yet. */
	if (priv->clears != clears)
		return 1;

	ret = tlc5712_check(chain);
	if (ret)
		return ret;

	ret = tlc5712_unmask(chain);
	if (ret)
		return ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		again |= tlc5712_conclude(chain, chip);

	return again;
}

static int tlc5712_scan(struct tlc_chain *chain)
{
	int ret = 1;

	for (int pass = 0; pass < TLC5712_MAX_PASSES && ret > 0; pass++)
		ret = tlc5712_pass(chain);

	return min(ret, 0);
}

static int tlc5712_await_adjacent(struct tlc_chain *chain)
{
	struct tlc5712 *priv = chain->priv;
	bool busy = true;
	int ret = 0;

	for (int i = 0; i < TLC5712_ADJ_POLLS && busy && !ret; i++) {
		fsleep(TLC5712_ADJ_POLL_US);
		ret = tlc5712_read(chain, GENMASK_ULL(TLC5712_ADJACENT_PAIR + 1, TLC5712_MISC));

		busy = false;
		for (unsigned int chip = 0; chip < chain->num_chips; chip++)
			busy |= priv->chips[chip].read[TLC5712_MISC] & TLC5712_ADJ_START;
	}

	return ret;
}

/* An LED whose input is tied low is never judged while lit, but it can be now. */
static int tlc5712_judge_dark(struct tlc_chain *chain)
{
	struct tlc5712 *priv = chain->priv;
	int ret;

	ret = tlc5712_clear_flags(chain);
	if (ret || (priv->misc & TLC5712_NO_OFF_DIAG))
		return ret;

	fsleep(TLC5712_DETECT_NS / NSEC_PER_USEC);
	ret = tlc5712_read_flags(chain, 0);
	if (ret)
		return ret;

	/* What is flagged stays so, for the scan that follows. */
	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		struct tlc5712_flags flags = tlc5712_get_flags(chain, chip);
		struct tlc5712_chip *c = &priv->chips[chip];

		if (tlc5712_drives_leds(chain, chip) &&
		    !(c->read[TLC5712_STATUS0] & (TLC5712_POR | TLC5712_WLS | TLC5712_TSD)))
			tlc_report_ok(chain, chip,
				      ~c->no_pull_up & ~tlc5712_flagged_outputs(&flags));
	}

	return 0;
}

static int tlc5712_test_dark(struct tlc_chain *chain)
{
	struct tlc5712 *priv = chain->priv;
	unsigned int chip;
	int ret;

	/* MISC is written last, so the outputs are off by the time the test starts. */
	for (chip = 0; chip < chain->num_chips; chip++) {
		tlc5712_set_lit(chain, chip, 0);
		tlc5712_set(&priv->chips[chip], TLC5712_MISC, priv->misc | TLC5712_ADJ_START);
	}

	ret = tlc5712_clear_flags(chain);
	if (ret)
		return ret;

	ret = tlc5712_sync(chain);
	if (ret)
		return ret;

	ret = tlc5712_await_adjacent(chain);
	if (ret)
		return ret;

	for (chip = 0; chip < chain->num_chips; chip++) {
		const u8 *read = priv->chips[chip].read;

		if (read[TLC5712_MISC] & TLC5712_ADJ_START)
			chain->chips[chip].test_failed = true;
		else
			tlc_report_adjacent(chain, chip,
					    tlc5712_get_pair(read, TLC5712_ADJACENT_PAIR),
					    TLC5712_ODD_PINS);
	}

	return tlc5712_judge_dark(chain);
}

static int tlc5712_force_err(struct tlc_chain *chain, unsigned int chip, bool low)
{
	struct tlc5712 *priv = chain->priv;
	int ret;

	tlc5712_set(&priv->chips[chip], TLC5712_MISC, priv->misc | (low ? TLC5712_FORCE_ERR : 0));
	ret = tlc5712_sync(chain);
	if (ret || low)
		return ret;

	/* The data sheet gives two ways to let go, so take both. */
	return tlc5712_clear_flags(chain);
}

static int tlc5712_reset(struct tlc_chain *chain)
{
	struct tlc5712 *priv = chain->priv;
	int ret;

	priv->supervised = 0;
	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		priv->chips[chip].locks = 0;
		priv->chips[chip].fresh = true;
	}

	ret = tlc5712_command(chain, TLC5712_SOFTWARE_POR);
	if (ret)
		return ret;

	return tlc5712_command(chain, TLC5712_RESET_POR);
}

/*
 * One register holds both the brightness and the calibration. It is taken as
 * the calibration, unless the firmware gives one that it fits under.
 */
static void tlc5712_adopt_lamp(struct tlc_lamp *lamp, const u8 *read, unsigned int output)
{
	unsigned int input = read[TLC5712_MAP(output)] >> TLC5712_MAP_SHIFT(output) &
			     TLC5712_MAP_INPUT;
	u8 code = read[TLC5712_CORR(output)];

	if (!fwnode_property_present(lamp->node, "ti,pwm-input"))
		lamp->input = input < TLC5712_INPUTS ? input : 0;

	if (!fwnode_property_present(lamp->node, "ti,dot-correction") ||
	    code > lamp->dot_correction)
		lamp->dot_correction = code;

	tlc_adopt_level(lamp, DIV_ROUND_CLOSEST((code + 1) * TLC5712_STEPS,
						lamp->dot_correction + 1));
}

static int tlc5712_adopt(struct tlc_chain *chain)
{
	struct tlc5712 *priv = chain->priv;
	int ret;

	ret = tlc5712_read(chain, GENMASK_ULL(TLC5712_OFF_PAIR + 1, TLC5712_MAP(0)));
	if (ret)
		return ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		struct tlc5712_chip *c = &priv->chips[chip];
		unsigned long lit = ~tlc5712_get_pair(c->read, TLC5712_OFF_PAIR) & TLC5712_ALL;
		unsigned int output;

		c->fresh = true;

		for_each_set_bit(output, &lit, TLC5712_OUTPUTS) {
			struct tlc_lamp *lamp = tlc_output(chain, chip, output)->lamp;

			/* One that is about to go dark must not get brighter first. */
			c->regs[TLC5712_CORR(output)] = c->read[TLC5712_CORR(output)];
			if (lamp && lamp->keep && lamp->first == chip * TLC5712_OUTPUTS + output)
				tlc5712_adopt_lamp(lamp, c->read, output);
		}
	}

	return tlc5712_command(chain, TLC5712_RESET_POR);
}

static int tlc5712_init_lamp(struct tlc_chain *chain, struct tlc_lamp *lamp)
{
	bool no_pull_up = fwnode_property_present(lamp->node, "ti,no-pull-up");
	struct tlc5712 *priv = chain->priv;
	unsigned int index;
	u32 input = 0;
	int ret;

	ret = tlc_read_u32(chain, lamp->node, "ti,pwm-input", 0, TLC5712_INPUTS - 1, &input);
	if (ret)
		return ret;

	lamp->input = input;
	lamp->faults = BIT(TLC_OPEN) | BIT(TLC_SHORT) | BIT(TLC_GROUND) | BIT(TLC_ADJACENT);
	if (no_pull_up || (priv->misc & TLC5712_NO_OFF_DIAG))
		lamp->test_level = TLC5712_STEPS;

	for (index = lamp->first; index != TLC_NO_OUTPUT; index = tlc_next(chain, index)) {
		struct tlc5712_chip *c = &priv->chips[tlc_chip_of(chain, index)];
		unsigned int output = tlc_slot_of(chain, index);

		/* The first write lowers this to the calibration. */
		c->regs[TLC5712_CORR(output)] = U8_MAX;
		if (no_pull_up)
			c->no_pull_up |= BIT(output);
	}

	return 0;
}

static int tlc5712_parse_options(struct tlc_chain *chain)
{
	struct tlc5712 *priv = chain->priv;
	bool slow = false;
	int ret;

	ret = tlc_read_slew_rate(chain, &slow);
	if (ret)
		return ret;
	if (slow)
		priv->misc |= TLC5712_SLOW_SLEW;

	ret = tlc_read_either(chain, "ti,supply-threshold-microvolt", 4200000, 2770000);
	if (ret < 0)
		return ret;
	if (ret)
		priv->misc |= TLC5712_WLS_LOW;

	if (device_property_present(chain->dev, "ti,no-off-state-diagnostics"))
		priv->misc |= TLC5712_NO_OFF_DIAG;

	priv->locks = device_property_present(chain->dev, "ti,lock-registers") ?
		      TLC5712_LOCKS : TLC5712_LOCK_MAP | TLC5712_LOCK_MISC;

	return 0;
}

static int tlc5712_init(struct tlc_chain *chain)
{
	struct tlc_lamp *lamp;
	struct tlc5712 *priv;
	int ret;

	priv = devm_kzalloc(chain->dev, struct_size(priv, chips, chain->num_chips), GFP_KERNEL);
	if (!priv)
		return -ENOMEM;

	chain->priv = priv;
	chain->chip_faults = BIT(TLC_OVERHEAT_WARNING) | BIT(TLC_OVERHEAT) | BIT(TLC_REFERENCE) |
			     BIT(TLC_SUPPLY) | BIT(TLC_RESET) | BIT(TLC_SELF_TEST);
	if (tlc5712_running(chain))
		chain->chip_faults |= BIT(TLC_CLOCK);

	for (unsigned int input = 0; input < TLC5712_INPUTS; input++) {
		struct tlc_dimmer *dimmer = &chain->dimmers[input];

		if (dimmer->period_ns >= TLC5712_MONITOR_MIN_NS)
			return tlc_refuse(chain, NULL, "pwms",
					  "pwm%u needs a period under 17 ms, or its monitor trips",
					  input);

		dimmer->min_on_ns = TLC5712_MIN_ON_NS;
		dimmer->min_off_ns = TLC5712_MIN_OFF_NS;
	}

	ret = tlc5712_parse_options(chain);
	if (ret)
		return ret;

	for (lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++) {
		ret = tlc5712_init_lamp(chain, lamp);
		if (ret)
			return ret;
	}

	return 0;
}

static const char *const tlc5712_pins[TLC5712_OUTPUTS] = {
	"out0", "out1", "out2", "out3", "out4", "out5",
	"out6", "out7", "out8", "out9", "out10", "out11",
};

static const char *const tlc5712_dimmers[TLC5712_INPUTS] = {
	"pwm0", "pwm1", "pwm2", "pwm3", "pwm4", "pwm5",
};

static const struct tlc_desc tlc5712_desc = {
	.name = "tlc6c5712",
	.pins = tlc5712_pins,
	.num_slots = TLC5712_OUTPUTS,
	.word_bytes = 2,
	.filler = TLC5712_READ + TLC5712_STATUS0,
	.max_brightness = TLC5712_STEPS,
	.max_dot_correction = TLC5712_STEPS - 1,
	/* 75 ns of set-up in half a clock, and in a chain 75 ns of SDO's delay as well. */
	.max_hz = 6600 * HZ_PER_KHZ,
	.max_chain_hz = 3300 * HZ_PER_KHZ,
	.latch_ns = 400,
	.gap_us = 3,
	.has_err = true,
	/* 75 to 10 mA */
	.min_iref_ohms = 8130,
	.max_iref_ohms = 61450,
	.dimmers = tlc5712_dimmers,
	.num_dimmers = TLC5712_INPUTS,
	.maps_dimmers = true,
	.init = tlc5712_init,
	.nanoamps = tlc5712_nanoamps,
	.adopt = tlc5712_adopt,
	.reset = tlc5712_reset,
	.write = tlc5712_write,
	.check = tlc5712_check,
	.scan = tlc5712_scan,
	.test_dark = tlc5712_test_dark,
	.force_err = tlc5712_force_err,
};

static const struct of_device_id tlc5712_of_ids[] = {
	{ .compatible = "ti,tlc6c5712", .data = &tlc5712_desc },
	{ }
};
MODULE_DEVICE_TABLE(of, tlc5712_of_ids);

static const struct spi_device_id tlc5712_spi_ids[] = {
	{ .name = "tlc6c5712", .driver_data = (kernel_ulong_t)&tlc5712_desc },
	{ }
};
MODULE_DEVICE_TABLE(spi, tlc5712_spi_ids);

static struct spi_driver tlc5712_driver = {
	.driver = {
		.name = "leds-tlc6c5712",
		.of_match_table = tlc5712_of_ids,
		.pm = pm_sleep_ptr(&tlc_pm_ops),
	},
	.id_table = tlc5712_spi_ids,
	.probe = tlc_probe,
	.shutdown = tlc_shutdown,
};
module_spi_driver(tlc5712_driver);

MODULE_DESCRIPTION("TI TLC6C5712-Q1 LED driver");
MODULE_LICENSE("GPL");
