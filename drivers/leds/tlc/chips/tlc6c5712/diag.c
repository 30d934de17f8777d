// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI TLC6C5712-Q1: from the chips' flags to verdicts.
 */

#include <linux/array_size.h>
#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/minmax.h>
#include <linux/unaligned.h>

#include "tlc6c5712.h"

/* The data sheet gives no length for the adjacent-pin test. */
#define TLC5712_ADJ_POLL_US		250
#define TLC5712_ADJ_POLLS		100
#define TLC5712_MAX_PASSES		3
/* Passes in all, with those that an interrupt has cut short. */
#define TLC5712_MAX_TRIES		12

static struct tlc5712_flags tlc5712_get_flags(const struct tlc_chain *chain, unsigned int chip)
{
	const struct tlc5712 *priv = chain->priv;
	const u8 *read = priv->chips[chip].read;
	u32 used = chain->chips[chip].used;

	return (struct tlc5712_flags) {
		.shorted = tlc5712_get_pair(read, TLC5712_SHORT_PAIR) & used,
		.grounded = tlc5712_get_pair(read, TLC5712_GROUND_PAIR) & used,
		.open = tlc5712_get_pair(read, TLC5712_OPEN_PAIR) & used,
		.stopped = read[TLC5712_PWM_FAULT] & priv->chips[chip].supervised,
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

static void tlc5712_report_outputs(struct tlc_chain *chain, unsigned int chip,
				   const struct tlc5712_flags *flags)
{
	struct tlc5712 *priv = chain->priv;
	unsigned long outputs = tlc5712_flagged_outputs(flags) & ~priv->chips[chip].floated;
	unsigned int output;

	if (!tlc5712_drives_leds(chain, chip))
		return;

	for_each_set_bit(output, &outputs, TLC5712_OUTPUTS) {
		if (flags->grounded & BIT(output))
			tlc_report_led(chain, chip, output, TLC_GROUND);
		else
			tlc_report_flagged(chain, chip, output, flags->open & BIT(output),
					   flags->shorted & ~priv->chips[chip].faint & BIT(output));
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

/* How long old pulses may still come: a new level takes a period to arrive. */
static u64 tlc5712_old_pulses_ns(const struct tlc_chain *chain)
{
	const struct tlc5712 *priv = chain->priv;
	u64 ns = 2 * tlc5712_period_ns(chain, tlc5712_running(chain));

	return max_t(s64, ktime_sub(ktime_add_ns(priv->dimmed_at, ns), ktime_get()), 0);
}

/* The lit outputs that have newly been flagged as open, and only so. */
static u16 tlc5712_newly_open(const struct tlc_chain *chain, unsigned int chip)
{
	struct tlc5712_flags flags = tlc5712_get_flags(chain, chip);
	u16 open = flags.open & ~flags.grounded & chain->chips[chip].lit;

	for (unsigned int slot = 0; slot < TLC5712_OUTPUTS; slot++)
		if (tlc_output(chain, chip, slot)->verdict == TLC_OPEN)
			open &= ~BIT(slot);

	return tlc5712_drives_leds(chain, chip) ? open : 0;
}

/* Read @regs, and check that the writable ones and the locks hold what they were given. */
static int tlc5712_verify(struct tlc_chain *chain, u64 regs)
{
	struct tlc5712 *priv = chain->priv;
	int ret;

	ret = tlc5712_read(chain, regs | BIT_ULL(TLC5712_STATUS1));
	if (ret)
		return ret;

	regs &= tlc5712_writable();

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

static int tlc5712_read_flags(struct tlc_chain *chain, u64 regs)
{
	regs |= GENMASK_ULL(TLC5712_OPEN_PAIR + 1, TLC5712_SHORT_PAIR) | BIT_ULL(TLC5712_PWM_FAULT);

	return tlc5712_verify(chain, regs);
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
		u16 lit = chain->chips[chip].lit;

		clear |= c->fresh || tlc5712_flagged_outputs(&flags) || flags.stopped || flags.chip;

		if (flags.chip & TLC5712_REF)
			tlc5712_set_fail_safe(chain, chip, true);

		/* Flags that mean nothing are cleared, not masked: a real fault comes back. */
		tlc5712_drop_outputs(&flags, (c->floated & lit) | c->doubtful);
		if (c->fresh)
			flags = (struct tlc5712_flags) { };

		tlc5712_report_chip(chain, chip, &flags, false);
		tlc5712_report_outputs(chain, chip, &flags);
		tlc5712_add_flags(&c->seen, &flags);
		tlc5712_add_flags(&c->masked, &flags);
		tlc5712_set_masks(chain, chip);
		c->upset |= c->fresh || c->doubtful;
		c->fresh = false;
	}

	if (clear) {
		ret = tlc5712_sync(chain) ?: tlc5712_clear_flags(chain) ?: tlc5712_read(chain, 0);
		if (ret)
			return ret;
	}

	/* STATUS0 is read last, so it also tells of a flag that rose after its own register. */
	chain->err_held = false;
	for (chip = 0; chip < chain->num_chips; chip++) {
		struct tlc5712_chip *c = &priv->chips[chip];

		/* Only now is what an output flagged while it floated sure to be gone. */
		c->floated = ~chain->chips[chip].lit & c->no_pull_up;
		if (tlc5712_old_pulses_ns(chain))
			c->faint |= tlc5712_faint(chain, chip);
		else
			c->faint = tlc5712_faint(chain, chip);
		chain->err_held |= c->read[TLC5712_STATUS0] & ~c->regs[TLC5712_ERROR_MASK];
	}

	return 0;
}

/* Only a scan lifts a mask or a cap, even one that has outlived its fault. */
static void tlc5712_watch(struct tlc_chain *chain)
{
	struct tlc5712 *priv = chain->priv;
	bool needed = false;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		const struct tlc5712_chip *c = &priv->chips[chip];

		/* The mask of an output that floats goes when it is lit. */
		needed |= (tlc5712_flagged_outputs(&c->masked) & ~c->floated) ||
			  c->masked.stopped || c->masked.chip || c->fail_safe;
	}

	tlc_watch_faults(chain, needed);
}

int tlc5712_check(struct tlc_chain *chain)
{
	int ret = tlc5712_collect(chain, 0, false);

	tlc5712_watch(chain);

	return ret;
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
		c->steady_strong = c->steady_lit;
		c->steady_dark = c->steady_lit;
		tlc5712_set_lit(chain, chip, chain->chips[chip].lit);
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

	/* STATUS0 comes last, and reads as no fault if the latch has just broken. */
	return tlc5712_collect(chain, 0, false) ?: tlc5712_verify(chain, 0);
}

/* Returns true if another pass might settle more. */
static bool tlc5712_conclude(struct tlc_chain *chain, unsigned int chip)
{
	struct tlc5712 *priv = chain->priv;
	struct tlc5712_chip *c = &priv->chips[chip];
	bool drove = tlc5712_drives_leds(chain, chip);
	unsigned long pulsed;
	unsigned int output;
	u16 quiet;

	if (c->upset)
		return true;

	tlc5712_report_chip(chain, chip, &c->seen, true);
	tlc5712_set_fail_safe(chain, chip, c->seen.chip & TLC5712_REF);
	if (!drove)
		return tlc5712_drives_leds(chain, chip);

	pulsed = c->steady_lit & ~tlc5712_gated_by(chain, chip, c->seen.stopped);
	quiet = ~tlc5712_flagged_outputs(&c->seen);

	for_each_set_bit(output, &pulsed, TLC5712_OUTPUTS) {
		enum tlc_health standing = tlc_output(chain, chip, output)->verdict;

		if (c->seen.open & BIT(output))
			c->opened_at[output] = tlc5712_picocoulombs(chain, chip, output);

		/* A pin that is tied is flagged whatever the current. */
		if ((standing == TLC_SHORT || standing == TLC_GROUND) &&
		    (quiet & ~c->steady_strong & BIT(output)))
			tlc_report_led(chain, chip, output, TLC_UNKNOWN);
	}

	tlc_report_ok(chain, chip, (c->steady_dark | (pulsed & c->steady_strong)) & quiet);

	return false;
}

/* A monitor has flagged any input that was idle, so clear it after the first edge. */
static int tlc5712_collect_and_supervise(struct tlc_chain *chain)
{
	struct tlc5712 *priv = chain->priv;
	bool hidden = false;
	unsigned int chip;
	u8 starting = 0;
	int ret;

	for (chip = 0; chip < chain->num_chips; chip++) {
		struct tlc5712_chip *c = &priv->chips[chip];

		/* A masked flag may read as 0, and still be latched. */
		hidden |= c->masked.chip;
		c->starting = tlc5712_needed(chain, chip) & ~c->supervised;
		starting |= c->starting;
	}

	if (starting || tlc5712_old_pulses_ns(chain)) {
		ret = tlc_wait(chain, max(tlc5712_period_ns(chain, starting),
					  tlc5712_old_pulses_ns(chain)));
		if (ret)
			return ret;
	}

	ret = tlc5712_collect(chain, tlc5712_writable(), hidden || starting);
	if (ret)
		return ret;

	/* While the link counts as down, each look at ERR would rewrite the chips in mid-pass. */
	tlc_report_link(chain, false);

	for (chip = 0; chip < chain->num_chips; chip++)
		priv->chips[chip].supervised |= priv->chips[chip].starting;

	return 0;
}

enum tlc5712_outcome {
	TLC5712_SETTLED,
	TLC5712_UNSETTLED,	/* another pass might settle more */
	TLC5712_CUT_SHORT,
};

/* Clear the flags, and see which come back. Returns the outcome, or an error. */
static int tlc5712_pass(struct tlc_chain *chain)
{
	struct tlc5712 *priv = chain->priv;
	unsigned int clears = priv->clears;
	bool again = false;
	u8 supervised = 0;
	u64 ns;
	int ret;

	ret = tlc5712_collect_and_supervise(chain);
	if (ret)
		return ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		supervised |= priv->chips[chip].supervised;

	/* A stopped PWM raises no flags either, and its monitor takes time to tell. */
	ns = max_t(u64, tlc5712_period_ns(chain, supervised) + TLC5712_DETECT_NS,
		   TLC5712_DARK_DETECT_NS);
	if ((tlc5712_begin_pass(chain) || priv->clears != clears) && supervised)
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
		return TLC5712_CUT_SHORT;

	ret = tlc5712_collect(chain, 0, false);
	if (ret)
		return ret;

	ret = tlc5712_unmask(chain);
	if (ret)
		return ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		again |= tlc5712_conclude(chain, chip);

	return tlc5712_sync(chain) ?: again ? TLC5712_UNSETTLED : TLC5712_SETTLED;
}

int tlc5712_scan(struct tlc_chain *chain)
{
	int ret, passes = 0, tries = 0;

	do {
		ret = tlc5712_pass(chain);
		passes += ret == TLC5712_UNSETTLED;
	} while (ret > 0 && passes < TLC5712_MAX_PASSES && ++tries < TLC5712_MAX_TRIES);

	tlc5712_watch(chain);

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
	u32 ns = TLC5712_DARK_DETECT_NS;
	int ret;

	ret = tlc5712_clear_flags(chain);
	if (ret || (priv->misc & TLC5712_NO_OFF_DIAG))
		return ret;

	/* The data sheet does not say that a dark output is judged without edges on its input. */
	ret = tlc_dimmers_pulse_idle(chain, true);
	for (unsigned int input = 0; input < TLC5712_INPUTS; input++)
		ns = max(ns, chain->dimmers[input].period_ns + TLC5712_DETECT_NS);

	fsleep(ns / NSEC_PER_USEC);
	ret = ret ?: tlc5712_read_flags(chain, 0);
	ret = tlc_dimmers_pulse_idle(chain, false) ?: ret;
	if (ret)
		return ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		struct tlc5712_flags flags = tlc5712_get_flags(chain, chip);
		struct tlc5712_chip *c = &priv->chips[chip];

		if (!tlc5712_drives_leds(chain, chip) ||
		    (c->read[TLC5712_STATUS0] & (TLC5712_POR | TLC5712_WLS | TLC5712_TSD)))
			continue;

		c->faint = 0;
		tlc5712_report_outputs(chain, chip, &flags);
		tlc_report_ok(chain, chip, ~c->no_pull_up & ~tlc5712_flagged_outputs(&flags));
	}

	return 0;
}

/* Lamps that join odd and even outputs, whose flags may be in either half of the result. */
static u16 tlc5712_bridged_by_design(const struct tlc_chain *chain, unsigned int chip)
{
	unsigned long joined = chain->chips[chip].joined;
	unsigned int output, other;
	u16 bridged = 0;

	for_each_set_bit(output, &joined, TLC5712_OUTPUTS)
		for_each_set_bit(other, &joined, TLC5712_OUTPUTS)
			if ((output ^ other) & 1 && tlc_output(chain, chip, output)->lamp ==
						    tlc_output(chain, chip, other)->lamp)
				bridged |= BIT(output);

	return bridged | bridged << TLC5712_PAIR_BITS | bridged >> TLC5712_PAIR_BITS;
}

int tlc5712_test_dark(struct tlc_chain *chain)
{
	struct tlc5712 *priv = chain->priv;
	bool stale = false;
	unsigned int chip;
	int ret;

	/* A fault that has ended unseen would keep its chip's LEDs from being judged. */
	for (chip = 0; chip < chain->num_chips; chip++)
		stale |= !tlc5712_drives_leds(chain, chip);

	ret = stale ? tlc5712_scan(chain) : 0;
	if (ret)
		return ret;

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

		/* The test compares the pins with the LED supply, and means nothing without it. */
		if (read[TLC5712_MISC] & TLC5712_ADJ_START)
			chain->chips[chip].test_failed = true;
		else if ((read[TLC5712_STATUS0] & (TLC5712_WLS | TLC5712_POR)) ||
			 (chain->chips[chip].faults & BIT(TLC_SUPPLY)))
			chain->test_void = true;
		else
			tlc_report_adjacent(chain, chip,
					    tlc5712_get_pair(read, TLC5712_ADJACENT_PAIR) &
					    ~tlc5712_bridged_by_design(chain, chip));
	}

	return tlc5712_judge_dark(chain);
}

int tlc5712_force_err(struct tlc_chain *chain, unsigned int chip, bool low)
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
