// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI TLC6C5724-Q1 and TLC6C5716-Q1: from the chips' status to verdicts.
 */

#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/iopoll.h>
#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/unaligned.h>
#include <linux/units.h>

#include "tlc6c5724.h"

/* The status (SID): byte offsets in a word, then the bits of the flags. */
#define TLC5724_SID_LOD2		0
#define TLC5724_SID_LOD1		3
#define TLC5724_SID_APS			6
#define TLC5724_SID_FLAGS		9
#define TLC5724_SID_LSD2		12
#define TLC5724_SID_LSD1		15

#define TLC5724_TEF			BIT(15)
#define TLC5724_PTW			BIT(14)
#define TLC5724_APS_RESULT		GENMASK(13, 11)
#define TLC5724_IREF_FAULT		GENMASK(10, 9)
#define TLC5724_DETECTOR_RESULT		GENMASK(8, 6)
#define TLC5724_NEG1			BIT(5)
#define TLC5724_NEG2			BIT(4)
#define TLC5724_FAULTS			(TLC5724_TEF | TLC5724_PTW | TLC5724_IREF_FAULT)

#define TLC5724_PASS			3
#define TLC5724_FAIL			6
/* The data sheet gives the tests no credible length. Firmware that works waits 8 ms. */
#define TLC5724_TEST_POLL_US		1000
#define TLC5724_TEST_TIMEOUT_US		40000

/*
 * An output has to discharge its pin before the sample, and a pin that is only
 * part of the way down reads as shorted, or as sound. Allow for 1 nF, which
 * falls by up to 0.8 V to pass one threshold, and from 8 V to pass the other.
 */
#define TLC5724_NOT_HIGH_PICOCOULOMBS	800
#define TLC5724_LOW_PICOCOULOMBS	7725
#define TLC5724_TURN_ON_NS		400
/* So that no GCLK leaves the rated currents, from 2 mA up, without a verdict. */
#define TLC5724_ORDINARY_NANOAMPS	1500000
/* The least in the data sheet's tables. */
#define TLC5724_MIN_NANOAMPS		10000

/* One each to find the clock back, to judge, to lift and to dip. */
#define TLC5724_MAX_PASSES		4
/* Time for a writer to wake up and take the chain. */
#define TLC5724_GIVE_WAY_NS		50000

/* The status has a byte for each colour, blue first. */
static u32 tlc5724_unpack_outputs(const u8 *bytes)
{
	u32 outputs = 0;

	for (unsigned int output = 0; output < TLC5724_OUTPUTS; output++)
		if (bytes[2 - output % TLC5724_COLORS] & BIT(output / TLC5724_COLORS))
			outputs |= BIT(output);

	return outputs;
}

static u16 tlc5724_reply_flags(const struct tlc_chain *chain, unsigned int chip)
{
	return get_unaligned_be16(tlc_rx_word(chain, chip) + TLC5724_SID_FLAGS);
}

/* A test's result is never all ones. That is a stuck SDI, echoed for want of a command. */
static int tlc5724_check_status(const struct tlc_chain *chain)
{
	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		u16 flags = tlc5724_reply_flags(chain, chip);

		if (!(~flags & TLC5724_APS_RESULT) || !(~flags & TLC5724_DETECTOR_RESULT))
			return -EBADMSG;
	}

	return 0;
}

static int tlc5724_ask_status(struct tlc_chain *chain, u16 next)
{
	return tlc5724_ask(chain, TLC5724_CMD_READ_SID, next) ?: tlc5724_check_status(chain);
}

static void tlc5724_parse_status(struct tlc_chain *chain, unsigned int chip)
{
	const u8 *reply = tlc_rx_word(chain, chip);
	struct tlc5724 *priv = chain->priv;
	u16 flags = tlc5724_reply_flags(chain, chip);

	priv->chips[chip].status = (struct tlc5724_status) {
		.early.low = tlc5724_unpack_outputs(reply + TLC5724_SID_LOD1),
		.early.high = tlc5724_unpack_outputs(reply + TLC5724_SID_LSD1),
		.early.negated = flags & TLC5724_NEG1,
		.late.low = tlc5724_unpack_outputs(reply + TLC5724_SID_LOD2),
		.late.high = tlc5724_unpack_outputs(reply + TLC5724_SID_LSD2),
		.late.negated = flags & TLC5724_NEG2,
		.flags = flags,
	};
}

static void tlc5724_report_flags(struct tlc_chain *chain, unsigned int chip, u16 flags)
{
	tlc_report_chip(chain, chip, TLC_OVERHEAT_WARNING, flags & TLC5724_PTW);
	tlc_report_chip(chain, chip, TLC_OVERHEAT, flags & TLC5724_TEF);
	tlc_report_chip(chain, chip, TLC_REFERENCE, flags & TLC5724_IREF_FAULT);
}

/* Returns true if the reply shows that some chip lacks its settings. */
static bool tlc5724_find_lost(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	bool any = false;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		u16 fc = get_unaligned_be16(tlc_rx_word(chain, chip) + TLC5724_FC) & TLC5724_FC_ALL;
		struct tlc5724_chip *c = &priv->chips[chip];
		bool wrong = !tlc5724_shows_config(chain, chip);

		/* Over a broken link they may never have arrived, and no latch gives zeros. */
		c->lost |= wrong && ((!chain->link_down && fc) || fc == TLC5724_FC_AT_RESET);
		c->upset |= wrong;
		c->stopped |= wrong;
		any |= wrong || c->lost;
	}

	return any;
}

/* Likewise for its GS, which a glitch on LATCH replaces with whatever was shifted last. */
static bool tlc5724_find_wrong_gs(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	bool any = false;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		struct tlc5724_chip *c = &priv->chips[chip];
		bool wrong = memcmp(tlc_rx_word(chain, chip), tlc5724_gs_word(chain, chip),
				    TLC5724_WORD_BYTES);

		/* What that has lit stays so if GCLK has stopped. */
		if (wrong)
			c->lit = priv->pins;

		c->upset |= wrong;
		any |= wrong;
	}

	return any;
}

/* With the settings loaded for reading; -EBADMSG unless they are those that were sent. */
static int tlc5724_verify_config(struct tlc_chain *chain)
{
	int ret = tlc5724_reply(chain, TLC5724_CMD_READ_FC);

	for (unsigned int chip = 0; chip < chain->num_chips && !ret; chip++)
		if (!tlc5724_shows_config(chain, chip))
			ret = -EBADMSG;

	return ret;
}

/* If the settings do not read back even now, it is the link that lost them. */
static int tlc5724_restore_lost(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	int ret;

	ret = tlc5724_write_all(chain);
	if (ret)
		return ret;

	ret = tlc5724_verify_config(chain);
	if (ret && ret != -EBADMSG)
		return ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		struct tlc5724_chip *c = &priv->chips[chip];

		if (c->lost && !ret)
			tlc_report_passing(chain, chip, TLC_RESET);

		c->upset |= c->lost;
		c->lost = false;
	}

	return ret;
}

static int tlc5724_read_config(struct tlc_chain *chain, bool *lost)
{
	int ret;

	ret = tlc5724_ask(chain, TLC5724_CMD_READ_FC, TLC5724_CMD_READ_FC);
	if (ret)
		return ret;

	*lost |= tlc5724_find_lost(chain);

	return 0;
}

/* Such a result may hold ERR low, and outlast every clear, until the chip is reset. */
static bool tlc5724_shows_failure(u16 flags)
{
	return FIELD_GET(TLC5724_APS_RESULT, flags) == TLC5724_FAIL ||
	       FIELD_GET(TLC5724_DETECTOR_RESULT, flags) == TLC5724_FAIL;
}

/* The flags for which a chip has a fault standing. */
static u16 tlc5724_standing_flags(const struct tlc_chain *chain, unsigned int chip)
{
	unsigned int faults = chain->chips[chip].faults;

	return (faults & BIT(TLC_OVERHEAT_WARNING) ? TLC5724_PTW : 0) |
	       (faults & BIT(TLC_OVERHEAT) ? TLC5724_TEF : 0) |
	       (faults & BIT(TLC_REFERENCE) ? TLC5724_IREF_FAULT : 0);
}

/*
 * Report each chip's @flags. A command that did not reach a chip leaves zeros for
 * its reply, so a fault has ended only if the settings still read back, and the
 * chips have not just been @restored.
 */
static int tlc5724_take_flags(struct tlc_chain *chain, u16 *flags, bool restored)
{
	bool ends = false, lost = false;
	unsigned int chip;
	int ret;

	for (chip = 0; chip < chain->num_chips; chip++) {
		/* Open or shorted, it is one fault. */
		if (flags[chip] & TLC5724_IREF_FAULT)
			flags[chip] |= TLC5724_IREF_FAULT;
		ends |= tlc5724_standing_flags(chain, chip) & ~flags[chip];
	}

	ret = ends ? tlc5724_read_config(chain, &lost) : 0;
	if (!ret && lost)
		ret = tlc5724_restore_lost(chain);
	if (ret)
		return ret;

	chain->err_held = false;
	for (chip = 0; chip < chain->num_chips; chip++) {
		if (lost || restored)
			flags[chip] |= tlc5724_standing_flags(chain, chip);
		tlc5724_report_flags(chain, chip, flags[chip]);
		chain->err_held |= (flags[chip] & TLC5724_FAULTS) ||
				   tlc5724_shows_failure(flags[chip]);
	}

	return 0;
}

/* The flags are those from before the clear, so it takes a look @again to see which faults last. */
static int tlc5724_act_on_flags(struct tlc_chain *chain, bool restored, bool again)
{
	struct tlc5724 *priv = chain->priv;
	u16 flags[TLC_MAX_CHIPS];
	unsigned int chip;
	int ret;

	for (chip = 0; chip < chain->num_chips; chip++) {
		flags[chip] = priv->chips[chip].status.flags;
		priv->chips[chip].hot |= flags[chip] & TLC5724_TEF;
	}

	ret = tlc5724_take_flags(chain, flags, restored);
	if (ret || !chain->err_held || !again)
		return ret;

	ret = tlc5724_ask_status(chain, TLC5724_CMD_READ_FC);
	if (ret)
		return ret;

	for (chip = 0; chip < chain->num_chips; chip++)
		flags[chip] = tlc5724_reply_flags(chain, chip);

	return tlc5724_take_flags(chain, flags, false);
}

/* Whether a chip's reference fault has come or gone, if only for a moment. */
static bool tlc5724_reference_moved(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	bool any = false;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		struct tlc5724_chip *c = &priv->chips[chip];
		bool moved = c->fallback != !!(c->status.flags & TLC5724_IREF_FAULT) ||
			     c->fallback != !!(chain->chips[chip].faults & BIT(TLC_REFERENCE));

		c->upset |= moved;
		any |= moved;
	}

	return any;
}

/* Clear the errors, which loads the status. Returns 1 if the right settings came out meanwhile. */
static int tlc5724_clear_errors(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	bool intact = priv->config_loaded;
	int ret;

	ret = tlc5724_reply(chain, TLC5724_CMD_ERROR_CLEAR);

	/* A failed transfer may have kept a reset from being reported. */
	for (unsigned int chip = 0; chip < chain->num_chips && intact; chip++)
		intact = tlc5724_shows_config(chain, chip) && !priv->chips[chip].lost;

	return ret ?: intact;
}

/* With no edge on LATCH the command comes back. With LATCH low it is GS, and loads the settings. */
static bool tlc5724_missed_clear(const struct tlc_chain *chain, unsigned int chip)
{
	const u8 *reply = tlc_rx_word(chain, chip);

	if (tlc5724_shows_config(chain, chip))
		return true;

	return get_unaligned_be16(reply) == FIELD_PREP(TLC5724_CMD, TLC5724_CMD_ERROR_CLEAR) &&
	       !memchr_inv(reply + sizeof(u16), 0, TLC5724_WORD_BYTES - sizeof(u16));
}

/*
 * Read the status, check the settings, give the command @next, and act on what was
 * read. That takes two frames if the settings were loaded, and three otherwise.
 * If this is the @last read for now, two more tell whether a new fault lasts.
 */
static int tlc5724_read_status(struct tlc_chain *chain, u16 next, bool last)
{
	bool intact, lost = false, news = false, reference = false;
	struct tlc5724 *priv = chain->priv;
	int ret;

	guard(tlc_bus)(chain);

	ret = tlc5724_clear_errors(chain);
	if (ret < 0)
		return ret;

	intact = ret;
	ret = tlc5724_reply(chain, intact ? next : TLC5724_CMD_READ_FC) ?:
	      tlc5724_check_status(chain);
	if (ret)
		return ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		const struct tlc5724_chip *c = &priv->chips[chip];

		if (tlc5724_missed_clear(chain, chip))
			return -EBADMSG;

		tlc5724_parse_status(chain, chip);
		news |= c->status.flags & TLC5724_FAULTS & ~tlc5724_standing_flags(chain, chip);
		reference |= c->fallback || (c->status.flags & TLC5724_IREF_FAULT);
	}

	if (!intact) {
		ret = tlc5724_reply(chain, next);
		lost = !ret && tlc5724_find_lost(chain);
	} else if (reference) {
		/* New settings would wipe out the only trace of a reset since those were loaded. */
		ret = tlc5724_read_config(chain, &lost);
	}
	if (!ret && lost)
		ret = tlc5724_restore_lost(chain);
	if (ret)
		return ret;

	ret = tlc5724_act_on_flags(chain, lost, (last && news) || reference);
	if (ret)
		return ret;

	return tlc5724_reference_moved(chain) ? tlc5724_write_all(chain) : 0;
}

/* News brings a scan after it. */
int tlc5724_check(struct tlc_chain *chain)
{
	return tlc5724_read_status(chain, TLC5724_CMD_READ_FC, false);
}

/* Trust nothing that was loaded earlier, and leave nothing to a later read. */
int tlc5724_check_afresh(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;

	priv->config_loaded = false;

	return tlc5724_read_status(chain, TLC5724_CMD_READ_FC, true);
}

/* Read the GS back, and leave the settings loaded. */
static int tlc5724_check_gs(struct tlc_chain *chain)
{
	int ret;

	guard(tlc_bus)(chain);

	ret = tlc5724_ask(chain, TLC5724_CMD_READ_GS, TLC5724_CMD_READ_FC);
	if (ret || !tlc5724_find_wrong_gs(chain))
		return ret;

	/* Writing the settings would wipe out the only trace of a reset. */
	ret = tlc5724_reply(chain, TLC5724_CMD_READ_FC);
	if (ret)
		return ret;

	tlc5724_find_lost(chain);
	ret = tlc5724_restore_lost(chain) ?:
	      tlc5724_ask(chain, TLC5724_CMD_READ_GS, TLC5724_CMD_READ_FC);
	if (ret)
		return ret;

	/* If it does not read back even now, no pass will ever be judged. */
	return tlc5724_find_wrong_gs(chain) ? -EBADMSG : 0;
}

static int tlc5724_load_config(struct tlc_chain *chain)
{
	guard(tlc_bus)(chain);

	return tlc5724_command(chain, TLC5724_CMD_READ_FC);
}

static struct tlc5724_sample tlc5724_plain(const struct tlc5724_sample *sample)
{
	u32 flip = sample->negated ? U32_MAX : 0;

	return (struct tlc5724_sample) { .low = sample->low ^ flip, .high = sample->high ^ flip };
}

static u32 tlc5724_differ(struct tlc5724_sample a, struct tlc5724_sample b)
{
	return (a.low ^ b.low) | (a.high ^ b.high);
}

/**
 * struct tlc5724_view - what both polarities agree on at one count, as BIT()s of outputs
 * @low: near ground
 * @between: where a lit LED holds it
 * @high: near the LED supply
 * @both: near both, as when there is no supply
 * @ever_low: near ground alone, in either polarity
 * @never_low: clear of the ground in both
 * @unsure: they disagree
 */
struct tlc5724_view {
	u32 low;
	u32 between;
	u32 high;
	u32 both;
	u32 ever_low;
	u32 never_low;
	u32 unsure;
};

/* A verdict needs both polarities to agree, which a stuck bit cannot. */
static struct tlc5724_view tlc5724_compare(const struct tlc5724_sample *first,
					   const struct tlc5724_sample *second)
{
	struct tlc5724_sample a = tlc5724_plain(first), b = tlc5724_plain(second);
	u32 unsure = tlc5724_differ(a, b);

	return (struct tlc5724_view) {
		.low = a.low & ~a.high & ~unsure,
		.between = ~a.low & ~a.high & ~unsure,
		.high = ~a.low & a.high & ~unsure,
		.both = a.low & a.high & ~unsure,
		.ever_low = (a.low & ~a.high) | (b.low & ~b.high),
		.never_low = ~a.low & ~b.low,
		.unsure = unsure,
	};
}

/* The picocoulombs that a current takes from a pin, from the first count to @count. */
static u64 tlc5724_charge(const struct tlc_chain *chain, u32 nanoamps, unsigned int count)
{
	u64 ns = (u64)chain->gclk_ns * (count - 1) - TLC5724_TURN_ON_NS;

	return nanoamps < TLC5724_MIN_NANOAMPS ? 0 : div_u64(ns * nanoamps, MEGA);
}

/* Whether an open LED would have read low at the early count. */
static bool tlc5724_open_shows_early(const struct tlc_chain *chain,
				     const struct tlc5724_current *amps, enum tlc_health standing)
{
	/* A self-test need not take that on trust, since it may light what falls short. */
	bool ordinary = amps->least >= TLC5724_ORDINARY_NANOAMPS && !chain->testing;
	bool as_before = amps->reveals && amps->least >= amps->reveals;

	if (tlc5724_charge(chain, amps->least, TLC5724_EARLY_COUNT) >= TLC5724_LOW_PICOCOULOMBS)
		return true;

	/* Dimming must never pass for a repair. A ground shows at any current, so proves less. */
	if (standing == TLC_OPEN)
		return as_before;

	return ordinary && (standing != TLC_FAILED || as_before);
}

/* The verdict on an output that is not low, or %TLC_UNKNOWN if that proves nothing. */
static enum tlc_health tlc5724_sound_or_short(struct tlc_chain *chain, unsigned int chip,
					      unsigned int output, const struct tlc5724_view *early,
					      const struct tlc5724_view *late)
{
	enum tlc_health standing = tlc_output(chain, chip, output)->verdict;
	struct tlc5724 *priv = chain->priv;
	struct tlc5724_chip *c = &priv->chips[chip];
	const struct tlc5724_current *amps = &c->currents[output];
	u32 bit = BIT(output);

	if ((c->on_early & early->between & bit) && tlc5724_open_shows_early(chain, amps, standing))
		return TLC_OK;

	if ((c->on_early & early->high & bit) &&
	    tlc5724_charge(chain, amps->least, TLC5724_EARLY_COUNT) >=
	    TLC5724_NOT_HIGH_PICOCOULOMBS)
		return TLC_SHORT;

	/* By the late count, a small current has had the whole cycle. */
	if (tlc5724_charge(chain, amps->least, chain->max_brightness) < TLC5724_LOW_PICOCOULOMBS)
		return TLC_UNKNOWN;

	if (c->on_late & late->between & bit)
		return TLC_OK;
	if (c->on_late & late->high & bit)
		return TLC_SHORT;

	if (chain->testing && (c->on_early & late->never_low & ~c->on_late & bit))
		c->lifts |= bit;

	return TLC_UNKNOWN;
}

/* Give the verdict on one output, if the samples that can be trusted amount to one. */
static void tlc5724_judge_output(struct tlc_chain *chain, unsigned int chip, unsigned int output,
				 const struct tlc5724_view *early, const struct tlc5724_view *late,
				 bool last_pass)
{
	enum tlc_health standing = tlc_output(chain, chip, output)->verdict;
	struct tlc5724 *priv = chain->priv;
	struct tlc5724_chip *c = &priv->chips[chip];
	struct tlc5724_current *amps = &c->currents[output];
	u32 bit = BIT(output);
	bool pulled_up = c->off_late & late->never_low & bit;
	bool powered = amps->least >= TLC5724_MIN_NANOAMPS;
	bool too_faint = tlc5724_charge(chain, amps->least, TLC5724_EARLY_COUNT) <
			 TLC5724_LOW_PICOCOULOMBS;
	u32 sank = early->low | (too_faint && standing != TLC_GROUND ? c->sank_late : 0);
	enum tlc_health verdict = pulled_up && standing == TLC_GROUND ? TLC_UNKNOWN : standing;

	if (((c->off_late & late->low) | (c->off_early & early->low)) & bit) {
		verdict = TLC_GROUND;
	} else if (pulled_up && powered && (sank & ~c->faint & bit)) {
		verdict = TLC_OPEN;
	} else if (early->low & bit) {
		/* No further pass can tell open from ground. */
		if (!pulled_up && (priv->cut_short || last_pass || (c->dips & bit)) &&
		    standing != TLC_OPEN && standing != TLC_GROUND)
			verdict = TLC_FAILED;
	} else if (!((early->ever_low | late->ever_low) & bit)) {
		verdict = tlc5724_sound_or_short(chain, chip, output, early, late);

		/* Whatever else is unknown, a pin that has moved is not tied. */
		if (verdict == TLC_UNKNOWN && standing != TLC_GROUND &&
		    !(standing == TLC_SHORT && (early->between & bit)))
			verdict = standing;
	}

	/* A pin that is still down from the cycle before says nothing of what a current can do. */
	if (verdict != TLC_OPEN && verdict != TLC_FAILED)
		amps->reveals = 0;
	else if ((early->low & late->high & bit) && powered)
		amps->reveals = min_not_zero(verdict == standing ? amps->reveals : 0, amps->most);

	tlc_report_led(chain, chip, output, verdict);
}

/* Returns true if another pass might settle more. */
static bool tlc5724_judge_outputs(struct tlc_chain *chain, unsigned int chip, bool last_pass)
{
	struct tlc5724 *priv = chain->priv;
	struct tlc5724_chip *c = &priv->chips[chip];
	struct tlc5724_view early = tlc5724_compare(&c->before.early, &c->status.early);
	struct tlc5724_view late = tlc5724_compare(&c->before.late, &c->status.late);
	bool late_stale = !(tlc5724_differ(c->before.late, c->status.late) & priv->pins);
	u32 used = c->blind ? 0 : chain->chips[chip].used;
	u32 dips = c->dips, lifts = c->lifts;
	u32 unsure, absurd, suspects, half_sunk;
	unsigned long sure, mended, glimpsed;
	unsigned int output;

	if (priv->cut_short || late_stale) {
		late = (struct tlc5724_view) { };
		c->off_late = 0;
	}

	/* A pin that is still rising may be on either side of the short threshold. */
	unsure = (early.unsure & (c->on_early | c->off_early)) |
		 (late.unsure & c->off_late & (c->high_late | ~late.never_low));
	unsure &= priv->pins;

	/* A pin is never both, and one that has long been off is never neither. */
	absurd = early.both | late.both | (early.between & c->off_early) |
		 (late.between & c->high_late);
	absurd &= used;
	c->unsupplied |= early.both & priv->pins;

	/* Nothing that the late sample says takes back a pin that was low at the early one. */
	sure = used & (early.low | ~(unsure | absurd));
	for_each_set_bit(output, &sure, TLC5724_OUTPUTS)
		tlc5724_judge_output(chain, chip, output, &early, &late, last_pass);

	if (chain->testing && (absurd || (unsure && last_pass) || (late_stale && !priv->cut_short)))
		chain->chips[chip].test_failed = true;

	/*
	 * An output that is low while on is open or grounded, and only its time off
	 * can tell which. Either way its LED ignores GS, so a dip does not show.
	 */
	suspects = (early.ever_low | late.ever_low) & used & ~c->faint;
	c->sank_late |= late.low & ~c->off_late;

	/* A dip would take away the late sample, before both polarities had agreed on it. */
	half_sunk = late.unsure & c->on_late & ~early.low;
	if (!priv->cut_short)
		c->dips |= suspects & ~c->off_late & ~half_sunk;

	/* One that is no longer low may need its late sample back, to be called sound. */
	mended = c->dips & ~suspects & sure;
	for_each_set_bit(output, &mended, TLC5724_OUTPUTS) {
		enum tlc_health verdict = tlc_output(chain, chip, output)->verdict;
		bool was_low = verdict == TLC_OPEN || verdict == TLC_FAILED;

		if (verdict == TLC_UNKNOWN || (was_low && !(c->sank_late & BIT(output))))
			c->dips &= ~BIT(output);
	}

	/* An open LED that blinks may have been caught lit only once. */
	glimpsed = suspects & early.unsure;
	for_each_set_bit(output, &glimpsed, TLC5724_OUTPUTS)
		if (tlc_output(chain, chip, output)->verdict < TLC_OPEN)
			return true;

	/* A small current is judged by the late sample alone. */
	unsure |= late.unsure & c->on_late & used;

	return unsure || (absurd & early.low) || c->dips != dips || c->lifts != lifts;
}

/* Returns true if another pass might settle more. */
static bool tlc5724_judge(struct tlc_chain *chain, unsigned int chip, bool last_pass)
{
	struct tlc5724 *priv = chain->priv;
	struct tlc5724_chip *c = &priv->chips[chip];
	bool stale = !(tlc5724_differ(c->before.early, c->status.early) & priv->pins);
	bool was_stale = c->stale;

	if (c->upset)
		return true;

	/* Samples that did not follow the negate bit are old ones. */
	c->stale = stale;
	if (stale == was_stale)
		tlc_report_chip(chain, chip, TLC_CLOCK, stale);
	if (stale || was_stale)
		return stale != was_stale;

	c->lit = ~c->off_early & priv->pins;
	if (c->hot)
		return !(chain->chips[chip].faults & BIT(TLC_OVERHEAT));

	return tlc5724_judge_outputs(chain, chip, last_pass);
}

static void tlc5724_begin_pass(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	u16 gs[TLC5724_OUTPUTS];

	priv->cycled = false;
	priv->cut_short = false;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		struct tlc5724_chip *c = &priv->chips[chip];

		/* A clock that has only just come back has yet to replace the frozen samples. */
		if (c->stale)
			priv->settled_at = max_t(ktime_t, priv->settled_at,
						 ktime_add_ns(ktime_get(), tlc_cycle_ns(chain)));

		c->upset = false;
		c->hot = false;
		c->on_early = U32_MAX;
		c->off_early = U32_MAX;
		c->faint = U32_MAX;
		c->on_late = U32_MAX;
		c->off_late = U32_MAX;
		c->high_late = U32_MAX;
		tlc5724_get_gs(chain, chip, gs);

		for (unsigned int output = 0; output < TLC5724_OUTPUTS; output++) {
			c->currents[output].least = c->currents[output].now;
			c->currents[output].most = tlc5724_most(c, c->currents[output].now);
		}
	}
}

static int tlc5724_wait_until(struct tlc_chain *chain, ktime_t when)
{
	s64 ns = ktime_to_ns(ktime_sub(when, ktime_get()));

	return ns > 0 ? tlc_wait(chain, ns) : 0;
}

/*
 * With timing reset each frame restarts the counter, which may then not get to a
 * sample. The chip would go on showing an old one, perhaps of the other polarity.
 */
static int tlc5724_outwait_restarts(struct tlc_chain *chain)
{
	u64 early_ns = (u64)chain->gclk_max_ns * TLC5724_MIN_ON_COUNTS;
	struct tlc5724 *priv = chain->priv;
	s64 us;
	int ret;

	if (!(priv->options & TLC5724_FC_TIMING_RESET) || priv->cycled)
		return 0;

	ret = tlc5724_wait_until(chain, tlc5724_cycle_end(chain));
	if (ret || priv->cycled || !ktime_before(ktime_get(), tlc5724_cycle_end(chain)))
		return ret;

	priv->cut_short = true;

	/* The early count is near enough to hold frames back for, and tells a dead clock. */
	us = ktime_us_delta(ktime_add_ns(priv->quiet_since, early_ns), ktime_get());
	if (us > 0)
		fsleep(us);

	return 0;
}

/* Read the samples once they have followed the negate bit, and toggle it. */
static int tlc5724_read_samples(struct tlc_chain *chain, ktime_t not_before, bool last)
{
	struct tlc5724 *priv = chain->priv;
	int ret;

	ret = tlc5724_wait_until(chain, max(not_before, tlc5724_cycle_end(chain)));
	if (!ret && !priv->config_loaded)
		ret = tlc5724_load_config(chain) ?: tlc_wait(chain, TLC5724_GIVE_WAY_NS);
	if (ret)
		return ret;

	ret = tlc5724_outwait_restarts(chain);
	if (ret)
		return ret;

	ret = tlc5724_read_status(chain, TLC5724_CMD_NEGATE, last);
	priv->quiet_since = ktime_get();
	priv->cycled = false;

	return ret;
}

/*
 * Take two sets of samples, one in each polarity. The GS is checked between them, so
 * that a glitch cannot spoil both unseen. No step takes more than two frames, and a
 * picture that is waiting goes before the next.
 */
static int tlc5724_sample(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	int ret;

	tlc5724_begin_pass(chain);

	ret = tlc5724_read_samples(chain, priv->settled_at, false);
	if (ret)
		return ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		priv->chips[chip].before = priv->chips[chip].status;

	ret = tlc_wait(chain, TLC5724_GIVE_WAY_NS) ?: tlc5724_check_gs(chain);
	if (ret)
		return ret;

	return tlc5724_read_samples(chain, ktime_add_ns(ktime_get(), tlc_cycle_ns(chain)), true);
}

/* Whether the scan has taken any output off its level in the picture. */
static bool tlc5724_holds_outputs(const struct tlc_chain *chain)
{
	const struct tlc5724 *priv = chain->priv;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		if (priv->chips[chip].dips || priv->chips[chip].lifts)
			return true;

	return false;
}

/* Send the settings if a fault has changed them, and the GS if outputs are or were @held. */
static int tlc5724_catch_up(struct tlc_chain *chain, bool held)
{
	bool due = tlc5724_config_is_due(chain);

	if (!due && !held)
		return 0;

	guard(tlc_bus)(chain);

	return due ? tlc5724_write_all(chain) : tlc5724_write_gs(chain, tlc_all_chips(chain));
}

/* The chip's own tests compare its pins with the LED supply, and mean nothing without it. */
static void tlc5724_judge_tests(struct tlc_chain *chain, unsigned int chip)
{
	struct tlc5724 *priv = chain->priv;
	struct tlc5724_chip *c = &priv->chips[chip];

	c->tested = false;
	if (c->unsupplied) {
		c->blind = false;
		chain->test_void = true;
		return;
	}

	/* Outputs in parallel are a bridge by design, which the chip may flag at any parity. */
	if (c->adjacent_ran)
		tlc_report_adjacent(chain, chip, c->bridged & ~chain->chips[chip].joined);

	/* The order of the bits for the 5716's unused pins is not known, so none is named. */
	if (!c->adjacent_ran || c->blind || (c->bridged & ~priv->pins))
		chain->chips[chip].test_failed = true;
}

int tlc5724_scan(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	bool again = true, held = false;
	unsigned int chip;
	int ret = 0;

	priv->scanning = true;

	for (int pass = 1; pass <= TLC5724_MAX_PASSES && again && !ret; pass++) {
		ret = tlc5724_catch_up(chain, held || tlc5724_holds_outputs(chain));
		held = tlc5724_holds_outputs(chain);
		if (!ret)
			ret = tlc5724_sample(chain);

		again = false;
		for (chip = 0; chip < chain->num_chips && !ret; chip++)
			again |= tlc5724_judge(chain, chip, pass == TLC5724_MAX_PASSES);

		/* A fault that has ended gives the LEDs their currents back, to be judged at. */
		again |= tlc5724_config_is_due(chain);
	}

	priv->scanning = false;
	for (chip = 0; chip < chain->num_chips; chip++) {
		priv->chips[chip].dips = 0;
		priv->chips[chip].lifts = 0;
		priv->chips[chip].sank_late = 0;
		if (!ret && priv->chips[chip].tested)
			tlc5724_judge_tests(chain, chip);
	}

	return ret ?: tlc5724_catch_up(chain, held);
}

/* Returns 1 once every chip's status has a @result, 0 until then, or an error. */
static int tlc5724_test_ended(struct tlc_chain *chain, u16 result)
{
	int ret;

	guard(tlc_bus)(chain);

	ret = tlc5724_ask_status(chain, TLC5724_CMD_READ_FC);
	if (ret)
		return ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		if (!(tlc5724_reply_flags(chain, chip) & result))
			return 0;

	return 1;
}

static int tlc5724_run_test(struct tlc_chain *chain, u16 command, u16 result)
{
	int ret;

	scoped_guard(tlc_bus, chain)
		ret = tlc5724_command(chain, command);
	if (ret)
		return ret;

	/* A test that never ends is the chip's failure, and is judged with the rest. */
	read_poll_timeout(tlc5724_test_ended, ret, ret, TLC5724_TEST_POLL_US,
			  TLC5724_TEST_TIMEOUT_US, false, chain, result);
	if (ret >= 0)
		return 0;

	/* The test may still be running, and BLANK has to stay low for it. */
	fsleep(TLC5724_TEST_TIMEOUT_US);

	return ret;
}

static void tlc5724_note_tests(struct tlc_chain *chain, unsigned int chip)
{
	u16 flags = tlc5724_reply_flags(chain, chip);
	struct tlc5724 *priv = chain->priv;
	struct tlc5724_chip *c = &priv->chips[chip];

	tlc5724_report_flags(chain, chip, flags | tlc5724_standing_flags(chain, chip));
	c->bridged = tlc5724_unpack_outputs(tlc_rx_word(chain, chip) + TLC5724_SID_APS);
	c->adjacent_ran = FIELD_GET(TLC5724_APS_RESULT, flags) ==
			  (c->bridged ? TLC5724_FAIL : TLC5724_PASS);
	c->blind = FIELD_GET(TLC5724_DETECTOR_RESULT, flags) != TLC5724_PASS;
	c->unsupplied = (c->bridged & priv->pins) == priv->pins;
	c->tested = true;
}

/* The failure of a test that was abandoned would pass for the end of the next. */
static int tlc5724_prepare_tests(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	bool stands = false;
	int ret = 0;

	guard(tlc_bus)(chain);

	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		stands |= tlc5724_shows_failure(priv->chips[chip].status.flags);

	if (stands) {
		priv->configured = false;
		ret = tlc5724_command(chain, TLC5724_CMD_RESET);
	}

	return ret ?: tlc5724_write_config(chain);
}

int tlc5724_test_dark(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	int ret;

	/* Neither test runs unless BLANK is low. */
	if (!chain->has_blank)
		return 0;

	ret = tlc_set_blank(chain, true);
	if (ret)
		return ret;

	ret = tlc5724_prepare_tests(chain);
	if (ret)
		return ret;

	ret = tlc5724_run_test(chain, TLC5724_CMD_APS_CHECK, TLC5724_APS_RESULT);
	if (ret)
		return ret;

	ret = tlc5724_run_test(chain, TLC5724_CMD_SELF_TEST, TLC5724_DETECTOR_RESULT);
	if (ret)
		return ret;

	guard(tlc_bus)(chain);

	/* A chip that has taken no command has no result either, and is not to blame. */
	ret = tlc5724_command(chain, TLC5724_CMD_READ_FC) ?: tlc5724_verify_config(chain);
	if (ret)
		return ret;

	/* The reset takes a failure off ERR. */
	priv->configured = false;
	ret = tlc5724_ask_status(chain, TLC5724_CMD_RESET);
	if (ret)
		return ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		tlc5724_note_tests(chain, chip);

	return 0;
}
