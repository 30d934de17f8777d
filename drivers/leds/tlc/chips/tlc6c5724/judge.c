// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI TLC6C5724-Q1 and TLC6C5716-Q1: from the samples of a pin to a verdict.
 *
 * A sound LED holds its pin between the rails while it is on. An open one lets it fall
 * while on and rise while off, a short holds it high, and a ground holds it low.
 */

#include <linux/bitops.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/units.h>

#include "tlc6c5724.h"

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

/**
 * struct tlc5724_pass - what a pass has shown of one chip; masks hold BIT() of outputs
 * @early: the samples at the early count
 * @late: those at the late count
 * @on_early: the outputs that were on at the early count, all through the pass
 * @off_early: likewise, off
 * @faint: likewise, off or too near their edge to be sure
 * @on_late: likewise, on at the late count
 * @off_late: likewise, off for long enough to have left the ground
 * @high_late: likewise, off for long enough to be at the LED supply
 * @last: no later pass can have a better late sample
 */
struct tlc5724_pass {
	struct tlc5724_view early;
	struct tlc5724_view late;
	u32 on_early;
	u32 off_early;
	u32 faint;
	u32 on_late;
	u32 off_late;
	u32 high_late;
	bool last;
};

static struct tlc5724_sample tlc5724_plain(const struct tlc5724_sample *sample)
{
	u32 flip = sample->negated ? U32_MAX : 0;

	return (struct tlc5724_sample) { .low = sample->low ^ flip, .high = sample->high ^ flip };
}

static u32 tlc5724_differ(struct tlc5724_sample a, struct tlc5724_sample b)
{
	return (a.low ^ b.low) | (a.high ^ b.high);
}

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

/* The least or the @most current that an output with a lamp has had in this pass. */
static u32 tlc5724_current(const struct tlc_chain *chain, unsigned int chip, unsigned int output,
			   bool most)
{
	const struct tlc_lamp *lamp = tlc_output(chain, chip, output)->lamp;
	const struct tlc5724_chip *c = tlc5724_chip(chain, chip);
	unsigned int color = output % TLC5724_COLORS;
	struct tlc_chip was = chain->chips[chip];

	was.settings[TLC5724_SET_BC(color)] = most ? c->most[color].bc : c->least[color].bc;
	if (was.faults & BIT(TLC_REFERENCE))
		was.iref_ohms = most ? TLC5724_FALLBACK_OHMS : TLC5724_FALLBACK_MAX_OHMS;

	return tlc5724_nanoamps(&was, output, lamp->dot_correction);
}

/* The least or the @most GS that an output has had in this pass. */
static int tlc5724_gs_seen(const struct tlc_chain *chain, unsigned int index, bool most)
{
	const struct tlc_output *output = &chain->outputs[index];
	const struct tlc5724_chip *c = tlc5724_chip(chain, output->chip);

	return tlc5724_gs(chain, output->chip, output->slot,
			  most ? output->highest : output->lowest,
			  (most ? c->most : c->least)[output->slot % TLC5724_COLORS].rest);
}

/* Outputs in parallel share a pin, which is driven or let go only if all of them do so. */
static void tlc5724_sort_outputs(const struct tlc_chain *chain, unsigned int chip,
				 struct tlc5724_pass *pass)
{
	int last_high = max(tlc5724_off_for(chain, TLC5724_RISE_NS), 0);
	int last_off = tlc5724_off_for(chain, TLC5724_LIFT_OFF_NS);

	for (unsigned int slot = 0; slot < TLC5724_OUTPUTS; slot++) {
		const struct tlc_lamp *lamp = tlc_output(chain, chip, slot)->lamp;
		unsigned int index = lamp ? lamp->first : TLC_NO_OUTPUT;
		int lowest = tlc5724_gs_seen(chain, chip * TLC5724_OUTPUTS + slot, false);
		bool full = lamp;
		int highest = 0;

		for (; index != TLC_NO_OUTPUT; index = tlc_next(chain, index)) {
			full &= tlc5724_gs_seen(chain, index, false) == chain->max_brightness &&
				tlc5724_current(chain, tlc_chip_of(chain, index),
						tlc_slot_of(chain, index), false);
			highest = max(highest, tlc5724_gs_seen(chain, index, true));
		}

		pass->on_early |= (u32)(lowest >= TLC5724_MIN_ON_COUNTS) << slot;
		pass->off_early |= (u32)!highest << slot;
		pass->faint |= (u32)(highest < TLC5724_MIN_ON_COUNTS) << slot;
		pass->on_late |= (u32)full << slot;
		pass->off_late |= (u32)(highest <= last_off) << slot;
		pass->high_late |= (u32)(highest <= last_high) << slot;
	}
}

/* The picocoulombs that a current takes from a pin, from the first count to @count. */
static u64 tlc5724_charge(const struct tlc_chain *chain, u32 nanoamps, unsigned int count)
{
	u64 ns = (u64)chain->gclk_ns * (count - 1) - TLC5724_TURN_ON_NS;

	return nanoamps < TLC5724_MIN_NANOAMPS ? 0 : div_u64(ns * nanoamps, MEGA);
}

/* Whether an open LED would have read low at the early count. */
static bool tlc5724_open_shows_early(const struct tlc_chain *chain, u32 nanoamps, u32 reveals,
				     enum tlc_health standing)
{
	/* A self-test need not take that on trust, since it may light what falls short. */
	bool ordinary = nanoamps >= TLC5724_ORDINARY_NANOAMPS && !chain->testing;
	bool as_before = reveals && nanoamps >= reveals;

	if (tlc5724_charge(chain, nanoamps, TLC5724_EARLY_COUNT) >= TLC5724_LOW_PICOCOULOMBS)
		return true;

	/* Dimming must never pass for a repair. A ground shows at any current, so proves less. */
	if (standing == TLC_OPEN)
		return as_before;

	return ordinary && (standing != TLC_FAILED || as_before);
}

/* The verdict on an output that is not low, or %TLC_UNKNOWN if that proves nothing. */
static enum tlc_health tlc5724_sound_or_short(const struct tlc_chain *chain, unsigned int chip,
					      unsigned int output, u32 nanoamps,
					      const struct tlc5724_pass *pass)
{
	enum tlc_health standing = tlc_output(chain, chip, output)->verdict;
	struct tlc5724_chip *c = tlc5724_chip(chain, chip);
	u32 bit = BIT(output);

	if ((pass->on_early & pass->early.between & bit) &&
	    tlc5724_open_shows_early(chain, nanoamps, c->reveals[output], standing))
		return TLC_OK;

	if ((pass->on_early & pass->early.high & bit) &&
	    tlc5724_charge(chain, nanoamps, TLC5724_EARLY_COUNT) >= TLC5724_NOT_HIGH_PICOCOULOMBS)
		return TLC_SHORT;

	/* By the late count, a small current has had the whole cycle. */
	if (tlc5724_charge(chain, nanoamps, chain->max_brightness) < TLC5724_LOW_PICOCOULOMBS)
		return TLC_UNKNOWN;

	if (pass->on_late & pass->late.between & bit)
		return TLC_OK;
	if (pass->on_late & pass->late.high & bit)
		return TLC_SHORT;

	if (chain->testing)
		c->lifts |= pass->on_early & pass->late.never_low & ~pass->on_late & bit;

	return TLC_UNKNOWN;
}

/* The verdict on one output: the standing one, unless the samples amount to another. */
static enum tlc_health tlc5724_judge_output(const struct tlc_chain *chain, unsigned int chip,
					    unsigned int output, const struct tlc5724_pass *pass)
{
	const struct tlc5724_view *early = &pass->early, *late = &pass->late;
	enum tlc_health standing = tlc_output(chain, chip, output)->verdict;
	u32 nanoamps = tlc5724_current(chain, chip, output, false);
	struct tlc5724_chip *c = tlc5724_chip(chain, chip);
	u32 bit = BIT(output);
	bool pulled_up = late->never_low & bit;
	bool powered = nanoamps >= TLC5724_MIN_NANOAMPS;
	bool too_faint = tlc5724_charge(chain, nanoamps, TLC5724_EARLY_COUNT) <
			 TLC5724_LOW_PICOCOULOMBS;
	u32 sank = early->low | (too_faint ? c->sank_late : 0);
	enum tlc_health verdict = pulled_up && standing == TLC_GROUND ? TLC_UNKNOWN : standing;

	if (((pass->off_late & late->low) | (pass->off_early & early->low)) & bit) {
		verdict = TLC_GROUND;
	} else if (pulled_up && powered && (sank & ~pass->faint & bit)) {
		verdict = TLC_OPEN;
	} else if (early->low & bit) {
		/* No further pass can tell open from ground. */
		if (!pulled_up && (pass->last || (c->dips & bit)) && standing != TLC_OPEN &&
		    standing != TLC_GROUND)
			verdict = TLC_FAILED;
	} else if (!((early->ever_low | late->ever_low) & bit)) {
		verdict = tlc5724_sound_or_short(chain, chip, output, nanoamps, pass);

		/* Whatever else is unknown, a pin that has moved is not tied. */
		if (verdict == TLC_UNKNOWN && standing != TLC_GROUND &&
		    !(standing == TLC_SHORT && (early->between & bit)))
			verdict = standing;
	}

	/* A pin that is still down from the cycle before says nothing of what a current can do. */
	if (verdict != TLC_OPEN && verdict != TLC_FAILED)
		c->reveals[output] = 0;
	else if ((early->low & late->high & bit) && powered)
		c->reveals[output] = min_not_zero(verdict == standing ? c->reveals[output] : 0,
						  tlc5724_current(chain, chip, output, true));

	return verdict;
}

static void tlc5724_judge_outputs(const struct tlc_chain *chain, unsigned int chip,
				  struct tlc5724_pass *pass, struct tlc_report *report)
{
	const struct tlc5724_view *early = &pass->early, *late = &pass->late;
	struct tlc_findings *found = tlc_found(report, chip);
	struct tlc5724 *priv = chain->priv;
	struct tlc5724_chip *c = &priv->chips[chip];
	bool late_stale = !(tlc5724_differ(c->status[0].late, c->status[1].late) & priv->pins);
	u32 used = c->blind ? 0 : chain->chips[chip].used;
	u32 dips = c->dips, lifts = c->lifts;
	u32 unsure, absurd, suspects, half_sunk, was_low;
	unsigned long sure;
	unsigned int output;

	if (priv->cut_short || late_stale)
		pass->off_late = 0;
	else
		pass->late = tlc5724_compare(&c->status[0].late, &c->status[1].late);

	/* A pin that is still rising may be on either side of the short threshold. */
	unsure = (early->unsure & (pass->on_early | pass->off_early)) |
		 (late->unsure & pass->off_late & (pass->high_late | ~late->never_low));
	unsure &= priv->pins;

	/* A pin is never both, and one that has long been off is never neither. */
	absurd = early->both | late->both | (early->between & pass->off_early) |
		 (late->between & pass->high_late);
	absurd &= used;

	/* Nothing that the late sample says takes back a pin that was low at the early one. */
	sure = used & (early->low | ~(unsure | absurd));
	for_each_set_bit(output, &sure, TLC5724_OUTPUTS)
		found->leds[tlc5724_judge_output(chain, chip, output, pass)] |= BIT(output);

	/* A pin that drifts disagrees now and then, and a stuck bit always. */
	c->stuck &= unsure;
	found->test_failed |= chain->testing && (absurd || (c->stuck && report->last_pass) ||
						 (late_stale && !priv->cut_short));

	/*
	 * An output that is low while on is open or grounded, and only its time off
	 * can tell which. Either way its LED ignores GS, so a dip does not show.
	 */
	suspects = (early->ever_low | late->ever_low) & used & ~pass->faint;
	c->sank_late |= late->low & ~pass->off_late;
	c->sank_late &= ~(found->leds[TLC_GROUND] | tlc_judged(chain, chip, TLC_GROUND));

	/* A dip would take away the late sample, before both polarities had agreed on it. */
	half_sunk = late->unsure & pass->on_late & ~early->low;
	if (!priv->cut_short)
		c->dips |= suspects & ~pass->off_late & ~half_sunk;

	/* One that is no longer low may need its late sample back, to be called sound. */
	was_low = found->leds[TLC_OPEN] | found->leds[TLC_FAILED];
	c->dips &= suspects | ~(found->leds[TLC_UNKNOWN] | (was_low & ~c->sank_late));
	report->rewrite |= c->dips || c->lifts;

	/* An open LED that blinks may have been caught lit only once. */
	unsure |= suspects & early->unsure &
		  (tlc_judged(chain, chip, TLC_UNKNOWN) | tlc_judged(chain, chip, TLC_OK));

	/* A small current is judged by the late sample alone. */
	unsure |= late->unsure & pass->on_late & used;

	report->doubtful |= unsure || (absurd & early->low) || c->dips != dips || c->lifts != lifts;
}

/* The chip's own tests compare its pins with the LED supply, and mean nothing without it. */
static void tlc5724_judge_tests(const struct tlc_chain *chain, unsigned int chip, bool unsupplied,
				struct tlc_report *report)
{
	struct tlc_findings *found = tlc_found(report, chip);
	struct tlc5724 *priv = chain->priv;
	struct tlc5724_chip *c = &priv->chips[chip];

	c->tested = false;
	if (unsupplied || (c->bridged & priv->pins) == priv->pins) {
		c->blind = false;
		report->test_void = true;
		return;
	}

	/* Outputs in parallel are a bridge by design, which the chip may flag at any parity. */
	found->tested_bridges = c->adjacent_ran;
	found->leds[TLC_ADJACENT] = c->bridged & ~chain->chips[chip].joined;

	/* The order of the bits for the 5716's unused pins is not known, so none is named. */
	found->test_failed |= !c->adjacent_ran || c->blind || (c->bridged & ~priv->pins);
}

static void tlc5724_judge_chip(const struct tlc_chain *chain, unsigned int chip,
			       struct tlc_report *report)
{
	struct tlc_findings *found = tlc_found(report, chip);
	struct tlc5724 *priv = chain->priv;
	struct tlc5724_chip *c = &priv->chips[chip];
	struct tlc5724_pass pass = {
		.early = tlc5724_compare(&c->status[0].early, &c->status[1].early),
		.last = priv->cut_short || report->last_pass,
	};
	/* Samples that did not follow the negate bit are old ones. */
	bool stale = !(tlc5724_differ(c->status[0].early, c->status[1].early) & priv->pins);
	bool running = !stale && !c->stale;

	found->not_faults = (BIT(TLC_OVERHEAT_WARNING) | BIT(TLC_OVERHEAT) | BIT(TLC_REFERENCE) |
			     (running ? BIT(TLC_CLOCK) : 0)) & ~c->status[1].faults;
	found->faults = stale && c->stale ? BIT(TLC_CLOCK) : 0;
	report->doubtful |= stale != c->stale;
	c->stale = stale;

	/* A stopped clock changes what the settings should be, and so does its return. */
	report->rewrite |= (found->faults & ~chain->chips[chip].faults) || (running && c->starved);

	if (running) {
		tlc5724_sort_outputs(chain, chip, &pass);
		c->lit = ~pass.off_early & priv->pins;
	}

	/* In thermal shutdown every output reads as shorted. */
	running &= tlc_drives_leds(chain, chip) && !c->starved;
	if (running)
		tlc5724_judge_outputs(chain, chip, &pass, report);
	if (c->tested)
		tlc5724_judge_tests(chain, chip, running && (pass.early.both & priv->pins), report);
}

static void tlc5724_lift(const struct tlc_chain *chain, const struct tlc_lamp *lamp)
{
	unsigned int i;

	for (i = lamp->first; i != TLC_NO_OUTPUT; i = tlc_next(chain, i))
		tlc5724_chip(chain, tlc_chip_of(chain, i))->lifts |= BIT(tlc_slot_of(chain, i));
}

void tlc5724_judge(const struct tlc_chain *chain, struct tlc_report *report)
{
	const struct tlc5724 *priv = chain->priv;

	report->doubtful = priv->news;
	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		tlc5724_judge_chip(chain, chip, report);

	/* The pull-up of an output that is off can outdo a small current beside it. */
	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		for (u32 left = priv->chips[chip].lifts; left; left &= left - 1)
			tlc5724_lift(chain, tlc_output(chain, chip, __ffs(left))->lamp);
}
