// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI TLC6C5724-Q1 and TLC6C5716-Q1: from the chips' status to verdicts.
 */

#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/ktime.h>
#include <linux/minmax.h>
#include <linux/unaligned.h>

#include "leds-tlc6c5724.h"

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
#define TLC5724_TEST_US			150
/* OUTGn and OUTBn for even n, OUTRn for odd n. */
#define TLC5724_ODD_PINS		0x38e38e

#define TLC5724_MAX_PASSES		3

/* The status has a byte for each colour, blue first. */
static u32 tlc5724_unpack_outputs(const u8 *bytes)
{
	u32 outputs = 0;

	for (unsigned int output = 0; output < TLC5724_OUTPUTS; output++)
		if (bytes[2 - output % TLC5724_COLORS] & BIT(output / TLC5724_COLORS))
			outputs |= BIT(output);

	return outputs;
}

static void tlc5724_parse_status(struct tlc_chain *chain, unsigned int chip)
{
	const u8 *reply = tlc_rx_word(chain, chip);
	struct tlc5724 *priv = chain->priv;
	u16 flags = get_unaligned_be16(reply + TLC5724_SID_FLAGS);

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

/* If the settings do not read back even now, it is the link that lost them. */
static int tlc5724_restore_lost(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	int ret;

	ret = tlc5724_write_all(chain);
	if (ret)
		return ret;

	ret = tlc5724_reply(chain, TLC5724_CMD_READ_FC);

	for (unsigned int chip = 0; chip < chain->num_chips && !ret; chip++)
		if (!tlc5724_shows_config(chain, chip))
			ret = -EBADMSG;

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

/* Read and act on the settings and the status, and then give the command @next. */
static int tlc5724_read_status(struct tlc_chain *chain, u16 next)
{
	struct tlc5724 *priv = chain->priv;
	bool lost = false, flagged = false;
	unsigned int chip;
	int ret;

	guard(tlc_bus)(chain);

	ret = tlc5724_command(chain, TLC5724_CMD_READ_FC);
	if (ret)
		return ret;

	ret = tlc5724_reply(chain, TLC5724_CMD_ERROR_CLEAR);
	if (ret)
		return ret;

	for (chip = 0; chip < chain->num_chips; chip++) {
		priv->chips[chip].lost |= !tlc5724_shows_config(chain, chip);
		lost |= priv->chips[chip].lost;
	}

	ret = tlc5724_reply(chain, next);
	if (ret)
		return ret;

	for (chip = 0; chip < chain->num_chips; chip++)
		tlc5724_parse_status(chain, chip);

	if (lost) {
		ret = tlc5724_restore_lost(chain);
		if (ret)
			return ret;
	}

	/* These are the flags from before the clear, so of all since the last one. */
	for (chip = 0; chip < chain->num_chips; chip++) {
		u16 flags = priv->chips[chip].status.flags;

		tlc5724_report_flags(chain, chip, flags);
		flagged |= flags & TLC5724_FAULTS;

		/* In thermal shutdown every output reads as shorted. */
		priv->chips[chip].upset |= flags & TLC5724_TEF;
	}

	chain->err_held = false;
	if (!flagged)
		return 0;

	ret = tlc5724_command(chain, TLC5724_CMD_READ_SID);
	if (ret)
		return ret;

	ret = tlc5724_reply(chain, TLC5724_CMD_READ_FC);
	if (ret)
		return ret;

	for (chip = 0; chip < chain->num_chips; chip++) {
		u16 flags = get_unaligned_be16(tlc_rx_word(chain, chip) + TLC5724_SID_FLAGS);

		tlc5724_report_flags(chain, chip, flags);
		chain->err_held |= flags & TLC5724_FAULTS;
	}

	return 0;
}

int tlc5724_check(struct tlc_chain *chain)
{
	return tlc5724_read_status(chain, TLC5724_CMD_READ_FC);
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

/* The outputs on which two samples disagree about the pin. */
static u32 tlc5724_disagree(const struct tlc5724_sample *a, const struct tlc5724_sample *b)
{
	return tlc5724_differ(tlc5724_plain(a), tlc5724_plain(b));
}

/* Give the verdict on one output, if the samples that can be trusted amount to one. */
static void tlc5724_judge_output(struct tlc_chain *chain, unsigned int chip, unsigned int output,
				 bool on_early, bool off_late, bool late_stale)
{
	const struct tlc5724 *priv = chain->priv;
	struct tlc5724_sample early = tlc5724_plain(&priv->chips[chip].status.early);
	struct tlc5724_sample late = tlc5724_plain(&priv->chips[chip].status.late);
	enum tlc_health verdict = tlc_output(chain, chip, output)->verdict;
	bool low = early.low & BIT(output), high = early.high & BIT(output);
	bool grounded = late.low & BIT(output);

	/* A pin is never both, and one that is off is never neither. */
	if ((on_early && low && high) || (off_late && grounded == !!(late.high & BIT(output)))) {
		chain->chips[chip].test_failed |= chain->testing;
		return;
	}

	if (off_late && grounded)
		verdict = TLC_GROUND;
	else if (!on_early && off_late && verdict == TLC_GROUND)
		verdict = TLC_UNKNOWN;
	else if (on_early && !low)
		verdict = high ? TLC_SHORT : TLC_OK;
	else if (on_early && off_late)
		verdict = TLC_OPEN;
	else if (on_early && late_stale && verdict != TLC_OPEN && verdict != TLC_GROUND)
		verdict = TLC_FAILED;

	tlc_report_led(chain, chip, output, verdict);
}

/* Returns true if another pass might settle more. */
static bool tlc5724_judge(struct tlc_chain *chain, unsigned int chip, bool last_pass)
{
	struct tlc5724 *priv = chain->priv;
	struct tlc5724_chip *c = &priv->chips[chip];
	bool early_stale = !(tlc5724_differ(c->before.early, c->status.early) & priv->pins);
	bool late_stale = !(tlc5724_differ(c->before.late, c->status.late) & priv->pins);
	u32 off_late = late_stale ? 0 : c->off_late;
	bool was_stale = c->stale;
	unsigned long sure;
	unsigned int output;
	u32 unsure;

	if (c->upset)
		return !(chain->chips[chip].faults & BIT(TLC_OVERHEAT));

	/* A stream of restarts keeps the counter from ever getting to a sample. */
	if (early_stale && priv->restarted)
		return false;

	/* Samples that did not follow the negate bit are old ones. */
	c->stale = early_stale;
	if (early_stale == was_stale)
		tlc_report_chip(chain, chip, TLC_CLOCK, early_stale);
	if (early_stale || was_stale)
		return early_stale != was_stale;

	/* A verdict needs both polarities to agree, which a stuck bit cannot. */
	unsure = tlc5724_disagree(&c->before.early, &c->status.early);
	unsure &= c->on_early | c->off_early;
	unsure |= tlc5724_disagree(&c->before.late, &c->status.late) & off_late & ~c->dips;
	unsure &= priv->pins;

	sure = c->blind ? 0 : c->powered & ~unsure;
	for_each_set_bit(output, &sure, TLC5724_OUTPUTS)
		tlc5724_judge_output(chain, chip, output, c->on_early & BIT(output),
				     off_late & BIT(output), late_stale);

	if (unsure && last_pass && chain->testing)
		chain->chips[chip].test_failed = true;

	return unsure;
}

static void tlc5724_begin_pass(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	u16 gs[TLC5724_OUTPUTS];

	priv->restarted = false;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		struct tlc5724_chip *c = &priv->chips[chip];

		c->upset = false;
		c->on_early = U32_MAX;
		c->off_early = U32_MAX;
		c->off_late = U32_MAX;
		tlc5724_get_gs(chain, chip, gs);
	}
}

/*
 * An output that is low while on is open or grounded, and only its time off can
 * tell which. Either way its LED ignores GS, so the dip does not show.
 */
static bool tlc5724_choose_dips(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	bool any = false;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		struct tlc5724_chip *c = &priv->chips[chip];

		c->before = c->status;
		c->dips = c->upset || c->stale ? 0 :
			  c->on_early & ~c->off_late & tlc5724_plain(&c->before.early).low;
		c->off_late |= c->dips;
		any |= c->dips;
	}

	return any;
}

/* Also ends them, once &tlc5724_chip.dips is 0 again. */
static int tlc5724_show_dips(struct tlc_chain *chain)
{
	guard(tlc_bus)(chain);

	return tlc5724_write_gs(chain);
}

/* Take two sets of samples a cycle apart, the second with the negate bit toggled. */
static int tlc5724_sample(struct tlc_chain *chain, bool *dipped)
{
	struct tlc5724 *priv = chain->priv;
	ktime_t now = ktime_get();
	u64 cycle = tlc_cycle_ns(chain);
	int ret;

	tlc5724_begin_pass(chain);

	if (ktime_after(priv->settled_at, now)) {
		ret = tlc_wait(chain, ktime_to_ns(ktime_sub(priv->settled_at, now)));
		if (ret)
			return ret;
	}

	ret = tlc5724_read_status(chain, TLC5724_CMD_NEGATE);
	if (ret)
		return ret;

	*dipped = tlc5724_choose_dips(chain);
	if (*dipped) {
		ret = tlc5724_show_dips(chain);
		if (ret)
			return ret;
	}

	ret = tlc_wait(chain, *dipped ? 2 * cycle : cycle);
	if (ret)
		return ret;

	ret = tlc5724_read_status(chain, TLC5724_CMD_NEGATE);

	/* The samples take a cycle to follow the negate bit back. */
	priv->settled_at = max_t(ktime_t, priv->settled_at, ktime_add_ns(ktime_get(), cycle));

	return ret;
}

int tlc5724_scan(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	bool again = true;
	int ret = 0;

	for (int pass = 1; pass <= TLC5724_MAX_PASSES && again && !ret; pass++) {
		bool dipped = false;

		ret = tlc5724_sample(chain, &dipped);

		again = false;
		for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
			if (!ret)
				again |= tlc5724_judge(chain, chip, pass == TLC5724_MAX_PASSES);
			priv->chips[chip].dips = 0;
		}

		if (!ret && dipped)
			ret = tlc5724_show_dips(chain);
	}

	return ret;
}

static int tlc5724_run_test(struct tlc_chain *chain, u16 command)
{
	int ret;

	scoped_guard(tlc_bus, chain)
		ret = tlc5724_command(chain, command);
	fsleep(TLC5724_TEST_US);

	return ret;
}

static void tlc5724_judge_tests(struct tlc_chain *chain, unsigned int chip)
{
	const u8 *reply = tlc_rx_word(chain, chip);
	u16 flags = get_unaligned_be16(reply + TLC5724_SID_FLAGS);
	u32 bridged = tlc5724_unpack_outputs(reply + TLC5724_SID_APS);
	unsigned int result = FIELD_GET(TLC5724_APS_RESULT, flags);
	struct tlc5724 *priv = chain->priv;
	bool ran = result == (bridged ? TLC5724_FAIL : TLC5724_PASS);

	tlc5724_report_flags(chain, chip, flags);
	priv->chips[chip].blind = FIELD_GET(TLC5724_DETECTOR_RESULT, flags) != TLC5724_PASS;

	if (ran)
		tlc_report_adjacent(chain, chip, bridged, TLC5724_ODD_PINS);

	/* The order of the bits for the 5716's unused pins is not known, so none is named. */
	if (!ran || priv->chips[chip].blind || (bridged & ~priv->pins))
		chain->chips[chip].test_failed = true;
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

	scoped_guard(tlc_bus, chain)
		ret = tlc5724_write_config(chain);
	if (ret)
		return ret;

	ret = tlc5724_run_test(chain, TLC5724_CMD_APS_CHECK);
	if (ret)
		return ret;

	ret = tlc5724_run_test(chain, TLC5724_CMD_SELF_TEST);
	if (ret)
		return ret;

	guard(tlc_bus)(chain);

	/* A failed test may hold ERR low for good, unless the chip is reset. */
	priv->configured = false;
	ret = tlc5724_command(chain, TLC5724_CMD_READ_SID);
	if (ret)
		return ret;

	ret = tlc5724_reply(chain, TLC5724_CMD_RESET);
	if (ret)
		return ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		tlc5724_judge_tests(chain, chip);

	return 0;
}
