// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI TLC6C5712-Q1: from the chips' flags to verdicts.
 *
 * A flag stays up until it is cleared, and holds ERR low unless it is masked. So each
 * flag is reported, masked and cleared, and a scan sees which of them come back.
 */

#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/minmax.h>
#include <linux/spi/spi.h>
#include <linux/unaligned.h>

#include "tlc6c5712.h"

/* The data sheet gives no length for the adjacent-pin test. */
#define TLC5712_ADJ_POLL_NS		250000
#define TLC5712_ADJ_POLLS		100
/* How often a scan starts its wait again, because an interrupt has cleared the flags. */
#define TLC5712_MAX_TRIES		4
/* The longest that a picture waits for registers to be read, if the chain allows. */
#define TLC5712_READ_MS			1

#define TLC5712_FLAG_REGS		(GENMASK_ULL(TLC5712_OPEN_PAIR + 1, TLC5712_SHORT_PAIR) | \
					 BIT_ULL(TLC5712_PWM_FAULT) | BIT_ULL(TLC5712_STATUS1))

static u64 tlc5712_get_flags(const struct tlc_chain *chain, unsigned int chip)
{
	const struct tlc5712_chip *c = tlc5712_chip(chain, chip);
	u64 flags = FIELD_PREP(TLC5712_SHORTED, tlc5712_get_pair(c->read, TLC5712_SHORT_PAIR)) |
		    FIELD_PREP(TLC5712_GROUNDED, tlc5712_get_pair(c->read, TLC5712_GROUND_PAIR)) |
		    FIELD_PREP(TLC5712_OPEN, tlc5712_get_pair(c->read, TLC5712_OPEN_PAIR)) |
		    FIELD_PREP(TLC5712_STOPPED, c->read[TLC5712_PWM_FAULT] & c->supervised) |
		    FIELD_PREP(TLC5712_STATUS, c->read[TLC5712_STATUS0] & TLC5712_CHIP_FLAGS);

	return flags & ~TLC5712_ANY_FLAG_OF(~chain->chips[chip].used);
}

static u16 tlc5712_flagged_outputs(u64 flags)
{
	return FIELD_GET(TLC5712_SHORTED, flags) | FIELD_GET(TLC5712_GROUNDED, flags) |
	       FIELD_GET(TLC5712_OPEN, flags);
}

static u16 tlc5712_faults(u64 flags)
{
	u8 status = FIELD_GET(TLC5712_STATUS, flags);

	return (status & TLC5712_PRE_TSD ? BIT(TLC_OVERHEAT_WARNING) : 0) |
	       (status & TLC5712_TSD ? BIT(TLC_OVERHEAT) : 0) |
	       (status & TLC5712_REF ? BIT(TLC_REFERENCE) : 0) |
	       (status & TLC5712_WLS ? BIT(TLC_SUPPLY) : 0) |
	       (flags & TLC5712_STOPPED ? BIT(TLC_CLOCK) : 0);
}

static void tlc5712_parse_leds(const struct tlc5712_chip *c, u64 flags, struct tlc_findings *found)
{
	u16 grounded = FIELD_GET(TLC5712_GROUNDED, flags), ignored = grounded | c->floated;

	found->leds[TLC_GROUND] = grounded & ~c->floated;
	found->leds[TLC_OPEN] = FIELD_GET(TLC5712_OPEN, flags) & ~ignored;
	found->leds[TLC_SHORT] = FIELD_GET(TLC5712_SHORTED, flags) & ~ignored & ~c->faint;
}

/* The longest period on any of @inputs. One that is not ours may have any that works. */
static u32 tlc5712_period_ns(const struct tlc_chain *chain, unsigned long inputs)
{
	unsigned int input;
	u32 period = 0;

	for_each_set_bit(input, &inputs, TLC5712_INPUTS)
		period = max_t(u32, period,
			       chain->dimmers[input].period_ns ?: TLC5712_MONITOR_MAX_NS);

	return period;
}

static u32 tlc5712_old_pulses_ns(const struct tlc_chain *chain)
{
	u32 ns = 0;

	for (unsigned int input = 0; input < TLC5712_INPUTS; input++)
		ns = max(ns, tlc_dimmer_settling_ns(&chain->dimmers[input]));

	return ns;
}

static bool tlc5712_any_reset(const struct tlc_chain *chain)
{
	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		if (tlc5712_chip(chain, chip)->read[TLC5712_STATUS0] & TLC5712_POR)
			return true;

	return false;
}

/* Whether those of @regs that we write, and the locks, hold what they were given. */
static bool tlc5712_holds(struct tlc5712_chip *c, u64 regs)
{
	/* This bit is the chip's to clear, and the self-test's to judge. */
	c->read[TLC5712_MISC] &= ~TLC5712_ADJ_START;

	for (u64 left = regs & tlc5712_writable(); left; left &= left - 1)
		if (c->read[__ffs64(left)] != c->regs[__ffs64(left)])
			return false;

	return !(regs & BIT_ULL(TLC5712_STATUS1)) ||
	       (c->read[TLC5712_STATUS1] & TLC5712_LOCKS) == c->locks;
}

/* Read and check @regs. Asks to be called again until all are in, or a chip is found reset. */
static int tlc5712_read_in_parts(const struct tlc_chain *chain, struct tlc_report *report, u64 regs)
{
	u32 bits = tlc_frame_bytes(chain) * BITS_PER_BYTE * (chain->has_latch ? 1 : 2);
	u32 count = chain->spi->max_speed_hz / MSEC_PER_SEC * TLC5712_READ_MS / bits;
	struct tlc5712 *priv = chain->priv;
	u64 part = priv->unread ?: regs, rest = part;
	int ret;

	/* STATUS0 comes with each part. */
	for (count = max(count, 4U) - 1; count && rest; count--)
		rest &= rest - 1;

	priv->unread = 0;
	ret = tlc5712_read(chain, part & ~rest);
	if (ret || tlc5712_any_reset(chain))
		return ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		if (!tlc5712_holds(&priv->chips[chip], part & ~rest))
			return -EBADMSG;

	priv->unread = rest;

	return rest ? tlc_again_after(report, TLC_GIVE_WAY_NS) : 0;
}

/* The lit outputs that have newly been flagged as open, and only so. */
static u16 tlc5712_newly_open(const struct tlc_chain *chain, unsigned int chip)
{
	u64 flags = tlc5712_get_flags(chain, chip);

	if (!(flags & TLC5712_OPEN) || !tlc_drives_leds(chain, chip))
		return 0;

	return FIELD_GET(TLC5712_OPEN, flags) & ~FIELD_GET(TLC5712_GROUNDED, flags) &
	       chain->chips[chip].lit & ~tlc_judged(chain, chip, TLC_OPEN);
}

/* A grounded output looks open too, until its PWM has had an off-time. Wait for one. */
static int tlc5712_confirm_opens(const struct tlc_chain *chain, struct tlc_report *report)
{
	struct tlc5712 *priv = chain->priv;
	ktime_t now = ktime_get();
	u8 inputs = 0;

	for (unsigned int chip = 0; chip < chain->num_chips && !priv->confirm_at; chip++) {
		priv->chips[chip].suspects = tlc5712_newly_open(chain, chip);
		for (unsigned int slot = 0; slot < TLC5712_OUTPUTS; slot++)
			if (priv->chips[chip].suspects & BIT(slot))
				inputs |= BIT(tlc_output(chain, chip, slot)->lamp->input);
	}

	if (inputs)
		priv->confirm_at = ktime_add_ns(now, tlc5712_period_ns(chain, inputs));
	if (ktime_before(now, priv->confirm_at))
		return tlc_again_after(report, ktime_sub(priv->confirm_at, now));

	priv->confirm_at = 0;

	return 0;
}

/* Report and mask what one chip has flagged. Returns true if there is something to clear. */
static bool tlc5712_take_flags(const struct tlc_chain *chain, unsigned int chip,
			       struct tlc_findings *found)
{
	u64 flags = tlc5712_get_flags(chain, chip);
	struct tlc5712_chip *c = tlc5712_chip(chain, chip);
	bool any = c->fresh || flags;
	u16 unconfirmed = tlc5712_newly_open(chain, chip) & ~c->suspects;

	/* Flags that mean nothing are cleared, not masked: a real fault comes back. */
	flags &= ~TLC5712_ANY_FLAG_OF((c->floated & chain->chips[chip].lit) | unconfirmed);
	if (c->fresh)
		flags &= FIELD_PREP(TLC5712_STATUS, TLC5712_REF);

	c->faint |= tlc5712_faint(chain, chip);
	found->faults = tlc5712_faults(flags);
	tlc5712_parse_leds(c, flags, found);
	c->seen |= flags;
	c->masked |= flags;
	tlc5712_set_masks(chain, chip);
	c->upset |= c->fresh || unconfirmed;
	c->fresh = false;

	return any;
}

/* Only a scan lifts a mask, except that of an output that floats, which goes when it is lit. */
static bool tlc5712_masks_faults(const struct tlc_chain *chain)
{
	const struct tlc5712 *priv = chain->priv;

	for (const struct tlc5712_chip *c = priv->chips; c < priv->chips + chain->num_chips; c++)
		if (c->masked & ~TLC5712_ANY_FLAG_OF(c->floated))
			return true;

	return false;
}

/* Report, mask and clear what the chips have flagged. With @clear, do so even for nothing. */
static int tlc5712_collect(const struct tlc_chain *chain, struct tlc_report *report, bool clear)
{
	unsigned int chip;
	int ret;

	ret = tlc5712_read_in_parts(chain, report, TLC5712_FLAG_REGS);
	if (ret || tlc5712_any_reset(chain))
		return ret;

	ret = tlc5712_confirm_opens(chain, report);
	if (ret)
		return ret;

	for (chip = 0; chip < chain->num_chips; chip++)
		clear |= tlc5712_take_flags(chain, chip, tlc_found(report, chip));

	if (clear)
		ret = tlc5712_sync(chain) ?: tlc5712_clear_flags(chain) ?: tlc5712_read(chain, 0);
	if (ret)
		return ret;

	/* STATUS0 is read last, so it also tells of a flag that rose after its own register. */
	report->holds_err = false;
	for (chip = 0; chip < chain->num_chips; chip++) {
		struct tlc5712_chip *c = tlc5712_chip(chain, chip);

		/* Only now is what an output flagged while it floated sure to be gone. */
		c->floated = ~chain->chips[chip].lit & c->no_pull_up;
		if (!tlc5712_old_pulses_ns(chain))
			c->faint = tlc5712_faint(chain, chip);
		report->holds_err |= c->read[TLC5712_STATUS0] & ~c->regs[TLC5712_ERROR_MASK];
	}
	report->masks_faults = tlc5712_masks_faults(chain);

	return 0;
}

/* A monitor has flagged any input that was idle, so its flag is cleared after the first edge. */
static int tlc5712_await_pulses(const struct tlc_chain *chain, struct tlc_report *report)
{
	struct tlc5712 *priv = chain->priv;
	u8 starting = 0;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		struct tlc5712_chip *c = &priv->chips[chip];

		c->starting = tlc5712_needed(chain, chip) & ~c->supervised;
		starting |= c->starting;
	}

	priv->cleared = false;
	priv->tries = 0;

	return tlc_next_after(report, max(tlc5712_period_ns(chain, starting),
					  tlc5712_old_pulses_ns(chain)));
}

/* Start to wait for the flags of all present faults. Returns how long that takes. */
static u64 tlc5712_begin_wait(const struct tlc_chain *chain)
{
	struct tlc5712 *priv = chain->priv;
	bool delicate = priv->cleared;
	u8 supervised = 0;

	priv->cleared = false;
	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		struct tlc5712_chip *c = &priv->chips[chip];

		c->supervised |= c->starting;
		c->seen = 0;
		c->upset = false;
		c->strong = TLC5712_ALL;
		tlc5712_set_lit(chain, chip, chain->chips[chip].lit);
		tlc5712_set_masks(chain, chip);

		supervised |= c->supervised;
		delicate |= (chain->chips[chip].faults & BIT(TLC_CLOCK)) ||
			    (chain->chips[chip].lit & tlc5712_gated_by(chain, chip, c->supervised) &
			     ~tlc_judged(chain, chip, TLC_OK));
	}

	/* A stopped PWM raises no flags either, so a new verdict waits for its monitor. */
	return max_t(u64, tlc5712_period_ns(chain, supervised) + TLC5712_DETECT_NS,
		     TLC5712_DARK_DETECT_NS) +
	       (delicate && supervised ? TLC5712_MONITOR_MAX_NS : 0);
}

static int tlc5712_clear_and_wait(const struct tlc_chain *chain, struct tlc_report *report)
{
	const struct tlc5712 *priv = chain->priv;
	bool clear = false;
	int ret;

	/* A masked flag may read as 0, and still be latched. */
	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		clear |= (priv->chips[chip].masked & TLC5712_STATUS) || priv->chips[chip].starting;

	ret = tlc5712_collect(chain, report, clear);
	if (ret || tlc5712_any_reset(chain))
		return ret;

	ret = tlc_next_after(report, tlc5712_begin_wait(chain));

	return tlc5712_sync(chain) ?: ret;
}

/* Unmask what has not come back, and take one more step if a mask may have hidden it. */
static int tlc5712_unmask(const struct tlc_chain *chain, struct tlc_report *report)
{
	struct tlc5712 *priv = chain->priv;
	bool cut_short = priv->cleared, hidden = false;
	int ret;

	if (cut_short && ++priv->tries < TLC5712_MAX_TRIES)
		return tlc_again_after(report, tlc5712_begin_wait(chain));

	ret = tlc5712_collect(chain, report, false);
	if (ret || tlc5712_any_reset(chain))
		return ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		struct tlc5712_chip *c = &priv->chips[chip];

		hidden |= FIELD_GET(TLC5712_STATUS, c->masked & ~c->seen) & ~TLC5712_TSD;
		c->upset |= cut_short;
		c->masked = c->seen;
		tlc5712_set_masks(chain, chip);
	}
	report->masks_faults = tlc5712_masks_faults(chain);

	return tlc5712_sync(chain) ?: hidden ? tlc_next_after(report, TLC5712_DETECT_NS) : 0;
}

static int tlc5712_first_look(const struct tlc_chain *chain, struct tlc_report *report)
{
	int ret;

	if (!report->step)
		return tlc_next_after(report, TLC5712_DETECT_NS);

	ret = tlc5712_read(chain, 0);
	for (unsigned int chip = 0; chip < chain->num_chips && !ret; chip++)
		if (tlc5712_chip(chain, chip)->read[TLC5712_STATUS0] & TLC5712_REF)
			tlc_found(report, chip)->faults = BIT(TLC_REFERENCE);

	return ret;
}

/* Ends early at a reset, which is for tlc5712_verify() to report. */
int tlc5712_sample(const struct tlc_chain *chain, struct tlc_report *report)
{
	static int (*const scan[])(const struct tlc_chain *, struct tlc_report *) = {
		tlc5712_await_pulses, tlc5712_clear_and_wait, tlc5712_unmask,
	};

	if (report->purpose == TLC_FIRST_LOOK)
		return tlc5712_first_look(chain, report);

	/* For the last step: a picture goes before the registers are verified. */
	if (report->purpose == TLC_SCAN)
		report->wait_ns = TLC_GIVE_WAY_NS;

	if (report->purpose == TLC_SCAN && report->step < ARRAY_SIZE(scan))
		return scan[report->step](chain, report);

	return tlc5712_collect(chain, report, false);
}

int tlc5712_verify(const struct tlc_chain *chain, struct tlc_report *report)
{
	int ret = 0;

	if (report->purpose == TLC_SCAN && !tlc5712_any_reset(chain))
		ret = tlc5712_read_in_parts(chain, report,
					    tlc5712_writable() | BIT_ULL(TLC5712_STATUS1));
	if (ret || !tlc5712_any_reset(chain))
		return ret;

	/* The flag is cleared before the restore, so that a second reset is not missed. */
	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		bool lost = tlc5712_chip(chain, chip)->read[TLC5712_STATUS0] & TLC5712_POR;

		put_unaligned_be16(lost ? TLC5712_RESET_POR : TLC5712_IDLE,
				   tlc_tx_word(chain, chip));
		tlc5712_chip(chain, chip)->fresh |= lost;
		tlc_found(report, chip)->was_reset = lost;
	}

	guard(tlc_bus)(chain);

	return tlc_bus_write(chain);
}

void tlc5712_judge(const struct tlc_chain *chain, struct tlc_report *report)
{
	struct tlc5712 *priv = chain->priv;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		struct tlc_findings *found = tlc_found(report, chip);
		struct tlc5712_chip *c = &priv->chips[chip];
		u8 running = c->supervised & ~FIELD_GET(TLC5712_STOPPED, c->seen);
		u16 pulsed = tlc_stayed_lit(chain, chip) & tlc5712_gated_by(chain, chip, running);
		u16 open = tlc_drives_leds(chain, chip) ? FIELD_GET(TLC5712_OPEN, c->seen) : 0;
		u16 dark = tlc_stayed_dark(chain, chip) & ~c->no_pull_up;
		u16 quiet = ~tlc5712_flagged_outputs(c->seen);

		report->doubtful |= c->upset;
		if (c->upset)
			continue;

		for (unsigned int output = 0; output < TLC5712_OUTPUTS; output++)
			if (open & pulsed & BIT(output))
				c->opened_at[output] = tlc5712_picocoulombs(chain, chip, output);

		found->not_faults = tlc5712_faults(U64_MAX) & ~tlc5712_faults(c->seen);
		found->leds[TLC_OK] = quiet & ((pulsed & c->strong) |
					       (priv->misc & TLC5712_NO_OFF_DIAG ? 0 : dark));

		/* A pin that is tied is flagged whatever the current. */
		found->leds[TLC_UNKNOWN] = quiet & pulsed & ~c->strong &
					   (tlc_judged(chain, chip, TLC_SHORT) |
					    tlc_judged(chain, chip, TLC_GROUND));
	}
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

static int tlc5712_start_adjacent(const struct tlc_chain *chain, struct tlc_report *report)
{
	struct tlc5712 *priv = chain->priv;

	/* MISC is written last, so the outputs are off by the time the test starts. */
	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		tlc5712_set_lit(chain, chip, 0);
		tlc5712_set(&priv->chips[chip], TLC5712_MISC, priv->misc | TLC5712_ADJ_START);
	}
	priv->tries = 0;

	return tlc5712_clear_flags(chain) ?: tlc5712_sync(chain) ?:
	       tlc_next_after(report, TLC5712_ADJ_POLL_NS);
}

static int tlc5712_finish_adjacent(const struct tlc_chain *chain, struct tlc_report *report)
{
	struct tlc5712 *priv = chain->priv;
	u32 ns = TLC5712_DARK_DETECT_NS;
	unsigned int chip;
	int ret;

	ret = tlc5712_read(chain, GENMASK_ULL(TLC5712_ADJACENT_PAIR + 1, TLC5712_MISC));
	if (ret)
		return ret;

	for (chip = 0; chip < chain->num_chips; chip++)
		if ((priv->chips[chip].read[TLC5712_MISC] & TLC5712_ADJ_START) &&
		    ++priv->tries < TLC5712_ADJ_POLLS)
			return tlc_again_after(report, TLC5712_ADJ_POLL_NS);

	for (chip = 0; chip < chain->num_chips; chip++) {
		struct tlc_findings *found = tlc_found(report, chip);
		const u8 *read = priv->chips[chip].read;
		/* The test compares the pins with the LED supply, and means nothing without it. */
		bool supplied = !(read[TLC5712_STATUS0] & (TLC5712_WLS | TLC5712_POR)) &&
				!(chain->chips[chip].faults & BIT(TLC_SUPPLY));

		found->test_failed = read[TLC5712_MISC] & TLC5712_ADJ_START;
		found->tested_bridges = supplied && !found->test_failed;
		found->leds[TLC_ADJACENT] = tlc5712_get_pair(read, TLC5712_ADJACENT_PAIR) &
					    ~tlc5712_bridged_by_design(chain, chip);
		report->test_void |= !supplied;
	}

	ret = tlc5712_clear_flags(chain);
	if (ret || (priv->misc & TLC5712_NO_OFF_DIAG))
		return ret;

	/* The data sheet does not say that a dark output is judged without edges on its input. */
	report->needs_pulses = true;
	for (unsigned int input = 0; input < TLC5712_INPUTS; input++)
		ns = max(ns, chain->dimmers[input].period_ns + TLC5712_DETECT_NS);

	return tlc_next_after(report, ns);
}

/* An LED whose input is tied low is never judged while lit, but it can be now. */
static int tlc5712_judge_dark(const struct tlc_chain *chain, struct tlc_report *report)
{
	int ret = tlc5712_read_in_parts(chain, report, TLC5712_FLAG_REGS);

	for (unsigned int chip = 0; chip < chain->num_chips && !ret; chip++) {
		u64 flags = tlc5712_get_flags(chain, chip);
		struct tlc_findings *found = tlc_found(report, chip);
		struct tlc5712_chip *c = tlc5712_chip(chain, chip);

		if (tlc5712_any_reset(chain) || (tlc5712_faults(flags) & TLC_DARKENING_FAULTS))
			continue;

		c->faint = 0;
		tlc5712_parse_leds(c, flags, found);
		found->leds[TLC_OK] = ~c->no_pull_up & ~tlc5712_flagged_outputs(flags);
	}

	return ret;
}

int tlc5712_test_dark(const struct tlc_chain *chain, struct tlc_report *report)
{
	static int (*const steps[])(const struct tlc_chain *, struct tlc_report *) = {
		tlc5712_start_adjacent, tlc5712_finish_adjacent, tlc5712_judge_dark,
	};

	return steps[report->step](chain, report);
}

int tlc5712_force_err(const struct tlc_chain *chain, unsigned int chip, bool low)
{
	struct tlc5712 *priv = chain->priv;

	tlc5712_set(&priv->chips[chip], TLC5712_MISC, priv->misc | (low ? TLC5712_FORCE_ERR : 0));

	/* The data sheet gives two ways to let go, so take both. */
	return tlc5712_sync(chain) ?: low ? 0 : tlc5712_clear_flags(chain);
}
