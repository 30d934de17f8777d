// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI TLC6C5724-Q1 and TLC6C5716-Q1: reading the status, and the chips' own tests.
 *
 * No step takes more than two frames, and a picture that is waiting goes before the next.
 */

#include <linux/bitfield.h>
#include <linux/ktime.h>
#include <linux/string.h>
#include <linux/unaligned.h>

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

#define TLC5724_PASS			3
#define TLC5724_FAIL			6
/* The data sheet gives the tests no credible length. Firmware that works waits 8 ms. */
#define TLC5724_TEST_POLL_NS		NSEC_PER_MSEC
#define TLC5724_TEST_POLLS		40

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

static struct tlc5724_status tlc5724_parse_status(const struct tlc_chain *chain, unsigned int chip)
{
	const u8 *reply = tlc_rx_word(chain, chip);
	u16 flags = tlc5724_reply_flags(chain, chip);

	return (struct tlc5724_status) {
		.early.low = tlc5724_unpack_outputs(reply + TLC5724_SID_LOD1),
		.early.high = tlc5724_unpack_outputs(reply + TLC5724_SID_LSD1),
		.early.negated = flags & TLC5724_NEG1,
		.late.low = tlc5724_unpack_outputs(reply + TLC5724_SID_LOD2),
		.late.high = tlc5724_unpack_outputs(reply + TLC5724_SID_LSD2),
		.late.negated = flags & TLC5724_NEG2,
		.faults = (flags & TLC5724_PTW ? BIT(TLC_OVERHEAT_WARNING) : 0) |
			  (flags & TLC5724_TEF ? BIT(TLC_OVERHEAT) : 0) |
			  (flags & TLC5724_IREF_FAULT ? BIT(TLC_REFERENCE) : 0),
	};
}

/* Clear the errors, which loads the status as it was, and read that while @next goes in. */
static int tlc5724_read_status(const struct tlc_chain *chain, struct tlc_report *report, u16 next)
{
	struct tlc5724 *priv = chain->priv;
	bool loaded = priv->config_loaded;
	int ret;

	guard(tlc_bus)(chain);

	ret = tlc5724_reply(chain, TLC5724_CMD_ERROR_CLEAR);
	priv->intact = loaded && tlc5724_all_show_config(chain);
	ret = ret ?: tlc5724_reply(chain, next) ?: tlc5724_check_status(chain);
	if (ret)
		return ret;

	/* With LATCH stuck low the command is taken for GS, which loads the settings. */
	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		if (tlc5724_echoes(chain, chip, TLC5724_CMD_ERROR_CLEAR) ||
		    (priv->configured && tlc5724_shows_config(chain, chip)))
			return -EBADMSG;

	report->holds_err = false;
	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		struct tlc5724_chip *c = &priv->chips[chip];
		u16 flags = tlc5724_reply_flags(chain, chip);
		u16 faults = tlc5724_parse_status(chain, chip).faults;

		c->failing = FIELD_GET(TLC5724_APS_RESULT, flags) == TLC5724_FAIL ||
			     FIELD_GET(TLC5724_DETECTOR_RESULT, flags) == TLC5724_FAIL;
		priv->news |= faults & ~chain->chips[chip].faults;
		report->holds_err |= faults || c->failing;
		if (faults)
			tlc_found(report, chip)->faults |= faults;
	}

	return 0;
}

static int tlc5724_next_at(struct tlc_report *report, ktime_t when)
{
	return tlc_next_after(report, ktime_sub(when, ktime_get()));
}

static int tlc5724_begin_pass(const struct tlc_chain *chain, struct tlc_report *report)
{
	struct tlc5724 *priv = chain->priv;
	ktime_t when = max(priv->settled_at, tlc5724_cycle_end(chain));

	priv->cycled = false;
	priv->cut_short = false;

	for (struct tlc5724_chip *c = priv->chips; c < priv->chips + chain->num_chips; c++) {
		if (!report->pass) {
			c->dips = 0;
			c->lifts = 0;
			c->sank_late = 0;
			c->stuck = U32_MAX;
		}

		/* A clock that has only just come back has yet to replace the frozen samples. */
		if (c->stale)
			when = max_t(ktime_t, when, ktime_add_ns(ktime_get(), tlc_cycle_ns(chain)));

		for (unsigned int color = 0; color < TLC5724_COLORS; color++) {
			c->most[color] = c->wanted[color];
			c->least[color] = c->wanted[color];
			c->least[color].bc = c->config[TLC5724_BC(color)];
		}
	}

	return tlc5724_next_at(report, when);
}

/*
 * With timing reset each frame restarts the counter, which may then not get to a
 * sample. The chip would go on showing an old one, perhaps of the other polarity.
 */
static bool tlc5724_keeps_restarting(const struct tlc_chain *chain)
{
	const struct tlc5724 *priv = chain->priv;

	return (priv->options & TLC5724_FC_TIMING_RESET) && !priv->cycled &&
	       ktime_before(ktime_get(), tlc5724_cycle_end(chain));
}

static int tlc5724_await_cycle(const struct tlc_chain *chain, struct tlc_report *report)
{
	return tlc5724_keeps_restarting(chain) ? tlc5724_next_at(report, tlc5724_cycle_end(chain)) :
						 TLC_NEXT;
}

/* The early count is near enough to hold frames back for, and tells a dead clock. */
static int tlc5724_await_early(const struct tlc_chain *chain, struct tlc_report *report)
{
	u64 early_ns = (u64)chain->gclk_max_ns * TLC5724_MIN_ON_COUNTS;
	struct tlc5724 *priv = chain->priv;

	if (!tlc5724_keeps_restarting(chain))
		return TLC_NEXT;

	priv->cut_short = true;
	report->hold_pictures = true;

	return tlc5724_next_at(report, ktime_add_ns(priv->quiet_since, early_ns));
}

static int tlc5724_read_samples(const struct tlc_chain *chain, struct tlc_report *report,
				bool second)
{
	struct tlc5724 *priv = chain->priv;
	int ret;

	priv->news = false;
	ret = tlc5724_read_status(chain, report, second ? TLC5724_CMD_READ_FC : TLC5724_CMD_NEGATE);
	for (unsigned int chip = 0; chip < chain->num_chips && !ret; chip++)
		priv->chips[chip].status[second] = tlc5724_parse_status(chain, chip);

	priv->quiet_since = ktime_get();
	priv->cycled = false;
	priv->intact = false;
	priv->rewritten = false;
	report->wait_ns = TLC_GIVE_WAY_NS;

	return ret;
}

static int tlc5724_read_first(const struct tlc_chain *chain, struct tlc_report *report)
{
	return tlc5724_read_samples(chain, report, false) ?: TLC_NEXT;
}

static int tlc5724_read_second(const struct tlc_chain *chain, struct tlc_report *report)
{
	return tlc5724_read_samples(chain, report, true);
}

/* A glitch on LATCH replaces the GS. Between the readings, it cannot spoil both unseen. */
static int tlc5724_check_gs(const struct tlc_chain *chain, struct tlc_report *report)
{
	struct tlc5724 *priv = chain->priv;
	int ret;

	/* A picture since the first reading has left no trace of a glitch to find. */
	if (priv->rewritten)
		return tlc_next_after(report, tlc_cycle_ns(chain));

	guard(tlc_bus)(chain);

	ret = tlc5724_ask(chain, TLC5724_CMD_READ_GS, TLC5724_CMD_READ_FC);
	if (ret)
		return ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		if (!memcmp(tlc_rx_word(chain, chip), tlc5724_gs_word(chain, chip),
			    TLC5724_WORD_BYTES))
			continue;

		/* What that has lit stays so if GCLK has stopped. */
		priv->chips[chip].lit = priv->pins;
		priv->intact = false;
		report->altered = true;
	}

	return report->altered ? 0 : tlc_next_after(report, tlc_cycle_ns(chain));
}

/* A scan takes two sets of samples, one in each polarity. */
int tlc5724_sample(const struct tlc_chain *chain, struct tlc_report *report)
{
	static int (*const scan[])(const struct tlc_chain *, struct tlc_report *) = {
		tlc5724_begin_pass, tlc5724_await_cycle, tlc5724_await_early, tlc5724_read_first,
		tlc5724_check_gs, tlc5724_await_cycle, tlc5724_await_early, tlc5724_read_second,
	};
	int ret;

	if (report->purpose == TLC_SCAN)
		return scan[report->step](chain, report);

	if (!chain->latch_high)
		return 0;

	ret = tlc5724_read_status(chain, report, TLC5724_CMD_READ_FC);
	if (ret || report->purpose != TLC_FIRST_LOOK || report->step || !report->found)
		return ret;

	/* A reference fault that is over must not dim the first light, so look again. */
	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		report->chips[chip].faults &= ~BIT(TLC_REFERENCE);

	return TLC_NEXT;
}

int tlc5724_verify(const struct tlc_chain *chain, struct tlc_report *report)
{
	const struct tlc5724 *priv = chain->priv;
	bool loaded = priv->config_loaded;
	int ret;

	if (priv->intact)
		return 0;

	guard(tlc_bus)(chain);

	/* Settings that were loaded before we had the bus prove nothing if they are wrong. */
	ret = tlc5724_reply(chain, TLC5724_CMD_READ_FC);
	if (ret || (loaded && tlc5724_all_show_config(chain)))
		return ret;

	return tlc5724_check_config(chain, report);
}

static int tlc5724_start_test(const struct tlc_chain *chain, struct tlc_report *report, u16 command)
{
	struct tlc5724 *priv = chain->priv;

	priv->polls = 0;

	return tlc5724_command(chain, command) ?: tlc_next_after(report, TLC5724_TEST_POLL_NS);
}

/* Returns 0 once every chip has a @result. A test that never ends is judged with the rest. */
static int tlc5724_poll_test(const struct tlc_chain *chain, struct tlc_report *report, u16 result)
{
	struct tlc5724 *priv = chain->priv;
	int ret;

	ret = tlc5724_ask(chain, TLC5724_CMD_READ_SID, TLC5724_CMD_READ_FC) ?:
	      tlc5724_check_status(chain);

	/* The test may still be running, and BLANK has to stay low for it. */
	if (ret)
		report->wait_ns = TLC5724_TEST_POLLS * TLC5724_TEST_POLL_NS;

	for (unsigned int chip = 0; chip < chain->num_chips && !ret; chip++)
		if (!(tlc5724_reply_flags(chain, chip) & result) &&
		    ++priv->polls < TLC5724_TEST_POLLS)
			return tlc_again_after(report, TLC5724_TEST_POLL_NS);

	return ret;
}

/* The failure of a test that was abandoned would pass for the end of the next. */
static int tlc5724_prepare_tests(const struct tlc_chain *chain, struct tlc_report *report)
{
	struct tlc5724 *priv = chain->priv;
	bool failing = false;
	int ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		failing |= priv->chips[chip].failing;

	priv->configured &= !failing;
	tlc5724_plan(chain);
	ret = failing ? tlc5724_command(chain, TLC5724_CMD_RESET) : 0;

	return ret ?: tlc5724_write_config(chain, report);
}

static int tlc5724_finish_tests(const struct tlc_chain *chain, struct tlc_report *report)
{
	struct tlc5724 *priv = chain->priv;
	int ret;

	/* A chip that has taken no command has no result either, and is not to blame. */
	ret = tlc5724_reply(chain, TLC5724_CMD_READ_SID);
	if (ret || !tlc5724_all_show_config(chain))
		return ret ?: -EBADMSG;

	/* The reset takes a failure off ERR. */
	priv->configured = false;
	ret = tlc5724_reply(chain, TLC5724_CMD_RESET) ?: tlc5724_check_status(chain);

	for (unsigned int chip = 0; chip < chain->num_chips && !ret; chip++) {
		u16 flags = tlc5724_reply_flags(chain, chip);
		struct tlc5724_chip *c = &priv->chips[chip];

		tlc_found(report, chip)->faults = tlc5724_parse_status(chain, chip).faults;
		c->bridged = tlc5724_unpack_outputs(tlc_rx_word(chain, chip) + TLC5724_SID_APS);
		c->adjacent_ran = FIELD_GET(TLC5724_APS_RESULT, flags) ==
				  (c->bridged ? TLC5724_FAIL : TLC5724_PASS);
		c->blind = FIELD_GET(TLC5724_DETECTOR_RESULT, flags) != TLC5724_PASS;
		c->tested = true;
	}

	return ret;
}

int tlc5724_test_dark(const struct tlc_chain *chain, struct tlc_report *report)
{
	/* Neither test runs unless BLANK is low. */
	int ret = chain->has_blank ? tlc_set_blank(chain, true) : 0;

	if (ret || !chain->has_blank)
		return ret;

	guard(tlc_bus)(chain);

	switch (report->step) {
	case 0:
		return tlc5724_prepare_tests(chain, report) ?:
		       tlc5724_start_test(chain, report, TLC5724_CMD_APS_CHECK);
	case 1:
		return tlc5724_poll_test(chain, report, TLC5724_APS_RESULT) ?:
		       tlc5724_start_test(chain, report, TLC5724_CMD_SELF_TEST);
	default:
		return tlc5724_poll_test(chain, report, TLC5724_DETECTOR_RESULT) ?:
		       tlc5724_finish_tests(chain, report);
	}
}
