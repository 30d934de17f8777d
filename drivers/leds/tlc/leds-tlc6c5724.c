// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI TLC6C5724-Q1 and TLC6C5716-Q1 grayscale LED drivers.
 *
 * A chip has one 288-bit shift register. LATCH idles high, and its rising edge
 * acts: on grayscale (GS) data if LATCH was low at the last clock, or else on a
 * command or on the settings (FC-BC-DC). The 5716 is a 5724 without its greens.
 *
 * Data sheets: https://www.ti.com/product/TLC6C5724-Q1
 *              https://www.ti.com/product/TLC6C5716-Q1
 */

#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/spi/spi.h>
#include <linux/string.h>
#include <linux/unaligned.h>
#include <linux/units.h>

#include "tlc.h"

#define TLC5724_OUTPUTS			24
#define TLC5724_COLORS			3
#define TLC5724_WORD_BYTES		36
#define TLC5724_GS_BITS			12
#define TLC5724_DC_BITS			7
#define TLC5724_DC_MAX			127
#define TLC5724_BC_MAX			255
/* Full scale is 40 times the current that 1.2 V drives through the resistor. */
#define TLC5724_NANOAMP_OHMS		48000000000ULL
#define TLC5724_MIN_OHMS		960
#define TLC5724_MAX_OHMS		24000

/* A command is the top 12 bits of a word. Any other code writes the settings. */
#define TLC5724_CMD			GENMASK(15, 4)
#define TLC5724_CMD_SELF_TEST		0x535
#define TLC5724_CMD_APS_CHECK		0x53a
#define TLC5724_CMD_NEGATE		0x55a
#define TLC5724_CMD_READ_SID		0x5a3
#define TLC5724_CMD_READ_FC		0x5ac
#define TLC5724_CMD_READ_GS		0x5af
#define TLC5724_CMD_ERROR_CLEAR		0xa53
#define TLC5724_CMD_RESET		0xa5c

/* The settings: byte offsets in a word, then the bits of FC. */
#define TLC5724_FC			10
#define TLC5724_BC(color)		(14 - (color))
#define TLC5724_DC			15

#define TLC5724_FC_ALL			GENMASK(12, 0)
#define TLC5724_FC_LED_ERR_MASK		BIT(12)
#define TLC5724_FC_FAST_SLEW		BIT(11)
#define TLC5724_FC_LOD_VOLTAGE		BIT(10)
#define TLC5724_FC_LSD_VOLTAGE		BIT(9)
#define TLC5724_FC_APS_CURRENT		BIT(8)
#define TLC5724_FC_APS_TIME		BIT(7)
#define TLC5724_FC_GS_MODE		GENMASK(6, 5)
#define TLC5724_FC_TIMING_RESET		BIT(4)
#define TLC5724_FC_AUTO_REPEAT		BIT(3)
#define TLC5724_FC_HIGH_RANGE(color)	BIT(color)

#define TLC5724_GS_MODE_10		2
#define TLC5724_GS_MODE_8		3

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

/*
 * The pins are sampled twice in a PWM cycle: early, at the 9th count, and late,
 * at the last but one. An output takes up to 600 ns, five counts, to switch, and
 * longer to be pulled up, so a sample near its edge means nothing.
 */
#define TLC5724_MIN_ON_COUNTS		(9 + 5)
#define TLC5724_MIN_OFF_COUNTS		8
/* Less than the least in the data sheet's tables may not pull the pin down in time. */
#define TLC5724_MIN_JUDGED_NANOAMPS	10000
#define TLC5724_MAX_PASSES		3

/* Indices in tlc_chip.settings */
#define TLC5724_SET_BC(color)		(color)
#define TLC5724_SET_HIGH(color)		(TLC5724_COLORS + (color))

/**
 * struct tlc5724_sample - the comparators of a chip at one count
 * @low: BIT() of each output that was near ground (LOD)
 * @high: BIT() of each output that was near the LED supply (LSD)
 * @negated: the chip has inverted both
 */
struct tlc5724_sample {
	u32 low;
	u32 high;
	bool negated;
};

struct tlc5724_status {
	struct tlc5724_sample early;
	struct tlc5724_sample late;
	u16 flags;
};

/**
 * struct tlc5724_chip - what is known of one chip; masks hold BIT() of outputs
 * @config: the settings that it was last given, as a word
 * @lost: it has been found without them
 * @blind: its comparators have failed their test
 * @powered: the outputs that the settings give enough current to judge by
 * @dips: the outputs held just below full brightness, to be seen while off
 * @on_early: the outputs that were on at the early count, all through this pass
 * @off_early: likewise, off
 * @off_late: likewise, off at the late count
 * @upset: something in this pass has made its samples worthless
 * @stale: its samples stood still in the pass before
 * @status: the latest status
 * @before: the status at the start of this pass
 */
struct tlc5724_chip {
	u8 config[TLC5724_WORD_BYTES];
	bool lost;
	bool blind;
	u32 powered;
	u32 dips;
	u32 on_early;
	u32 off_early;
	u32 off_late;
	bool upset;
	bool stale;
	struct tlc5724_status status;
	struct tlc5724_status before;
};

/**
 * struct tlc5724 - a chain
 * @options: the bits of FC that all chips share
 * @pins: BIT() of each output that this kind of chip has
 * @configured: the chips should hold their &tlc5724_chip.config
 * @config_loaded: their shift registers should hold it too
 * @restarted: a GS write has restarted the PWM cycle during this pass
 * @settled_at: when the chips' samples will be of the present picture
 * @chips: the chips
 */
struct tlc5724 {
	u16 options;
	u32 pins;
	bool configured;
	bool config_loaded;
	bool restarted;
	ktime_t settled_at;
	struct tlc5724_chip chips[];
};

/* With an unknown resistor, the least that the current can be. */
static u32 tlc5724_nanoamps(const struct tlc_chip *chip, unsigned int output, u8 dc)
{
	u64 ohms = chip->iref_ohms ?: TLC5724_MAX_OHMS;
	unsigned int color = output % TLC5724_COLORS;
	u32 thirds = 2 * dc + (chip->settings[TLC5724_SET_HIGH(color)] ? TLC5724_DC_MAX : 0);

	return DIV64_U64_ROUND_UP(TLC5724_NANOAMP_OHMS * thirds *
				  chip->settings[TLC5724_SET_BC(color)],
				  ohms * 3 * TLC5724_DC_MAX * TLC5724_BC_MAX);
}

/* GS and DC are both a field of @bits for each output, the last output first. */
static void tlc5724_pack(u8 *bytes, const u16 *values, unsigned int bits)
{
	unsigned int count = 0;
	u32 shifter = 0;

	for (int output = TLC5724_OUTPUTS - 1; output >= 0; output--) {
		shifter = shifter << bits | values[output];
		for (count += bits; count >= BITS_PER_BYTE; count -= BITS_PER_BYTE)
			*bytes++ = shifter >> (count - BITS_PER_BYTE);
	}
}

static u16 tlc5724_unpack(const u8 *bytes, unsigned int output, unsigned int bits)
{
	unsigned int first = (TLC5724_OUTPUTS - 1 - output) * bits;
	u16 value = 0;

	for (unsigned int bit = first; bit < first + bits; bit++)
		value = value << 1 | (bytes[bit / BITS_PER_BYTE] >> (7 - bit % BITS_PER_BYTE) & 1);

	return value;
}

/* The status has a byte for each colour, blue first. */
static u32 tlc5724_unpack_outputs(const u8 *bytes)
{
	u32 outputs = 0;

	for (unsigned int output = 0; output < TLC5724_OUTPUTS; output++)
		if (bytes[2 - output % TLC5724_COLORS] & BIT(output / TLC5724_COLORS))
			outputs |= BIT(output);

	return outputs;
}

static void tlc5724_fill_command(struct tlc_chain *chain, u16 command)
{
	struct tlc5724 *priv = chain->priv;

	memset(chain->tx, 0, tlc_frame_bytes(chain));
	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		put_unaligned_be16(FIELD_PREP(TLC5724_CMD, command), tlc_tx_word(chain, chip));

	priv->config_loaded = command == TLC5724_CMD_READ_FC;
}

static int tlc5724_command(struct tlc_chain *chain, u16 command)
{
	tlc5724_fill_command(chain, command);

	return tlc_bus_write(chain);
}

/* Read the reply to the last command, while the next goes in. */
static int tlc5724_reply(struct tlc_chain *chain, u16 next)
{
	int ret;

	tlc5724_fill_command(chain, next);
	ret = tlc_bus_read(chain);
	if (ret)
		return ret;

	return tlc_bus_latch(chain);
}

static bool tlc5724_shows_config(const struct tlc_chain *chain, unsigned int chip)
{
	const struct tlc5724 *priv = chain->priv;
	const u8 *config = priv->chips[chip].config;
	const u8 *reply = tlc_rx_word(chain, chip);

	return (get_unaligned_be16(reply + TLC5724_FC) & TLC5724_FC_ALL) ==
		get_unaligned_be16(config + TLC5724_FC) &&
	       !memcmp(reply + TLC5724_FC + 2, config + TLC5724_FC + 2,
		       TLC5724_WORD_BYTES - TLC5724_FC - 2);
}

static int tlc5724_write_config(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	int ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		const u8 *settings = chain->chips[chip].settings;
		struct tlc5724_chip *c = &priv->chips[chip];
		u16 dc[TLC5724_OUTPUTS] = { };
		u16 fc = priv->options;

		for (unsigned int color = 0; color < TLC5724_COLORS; color++) {
			c->config[TLC5724_BC(color)] = settings[TLC5724_SET_BC(color)];
			if (settings[TLC5724_SET_HIGH(color)])
				fc |= TLC5724_FC_HIGH_RANGE(color);
		}

		c->powered = 0;
		for (unsigned int output = 0; output < TLC5724_OUTPUTS; output++) {
			const struct tlc_lamp *lamp = tlc_output(chain, chip, output)->lamp;

			if (!lamp)
				continue;

			dc[output] = lamp->dot_correction;
			if (tlc5724_nanoamps(&chain->chips[chip], output, dc[output]) >=
			    TLC5724_MIN_JUDGED_NANOAMPS)
				c->powered |= BIT(output);
		}

		put_unaligned_be16(fc, c->config + TLC5724_FC);
		tlc5724_pack(c->config + TLC5724_DC, dc, TLC5724_DC_BITS);
		memcpy(tlc_tx_word(chain, chip), c->config, TLC5724_WORD_BYTES);
	}

	ret = tlc_bus_write(chain);
	priv->configured = !ret;
	priv->config_loaded = !ret;

	return ret;
}

/* Work out a chip's GS, and keep only those outputs in its pass that read alike. */
static void tlc5724_get_gs(struct tlc_chain *chain, unsigned int chip, u16 *gs)
{
	u16 last_off = chain->max_brightness - TLC5724_MIN_OFF_COUNTS;
	struct tlc5724 *priv = chain->priv;
	struct tlc5724_chip *c = &priv->chips[chip];
	u32 on_early = 0, off_early = 0, off_late = 0;
	u32 dips = chain->testing ? U32_MAX : c->dips;
	const u16 *levels = tlc_levels(chain, chip);

	for (unsigned int output = 0; output < TLC5724_OUTPUTS; output++) {
		u16 level = dips & BIT(output) ? min(levels[output], last_off) : levels[output];

		on_early |= (u32)(level >= TLC5724_MIN_ON_COUNTS) << output;
		off_early |= (u32)!level << output;
		off_late |= (u32)(level <= last_off) << output;
		gs[output] = level;
	}

	c->on_early &= on_early & c->powered;
	c->off_early &= off_early;
	c->off_late &= off_late;
}

static int tlc5724_send_gs(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	int ret;

	ret = tlc_bus_set_latch(chain, false);
	if (ret)
		return ret;

	ret = tlc_bus_shift(chain);
	if (ret)
		return ret;

	ret = tlc_bus_set_latch(chain, true);
	if (ret)
		return ret;

	/* New GS may wait for the next cycle, which then has to be sampled. */
	priv->settled_at = ktime_add_ns(ktime_get(), 2 * tlc_cycle_ns(chain));
	priv->restarted |= !!(priv->options & TLC5724_FC_TIMING_RESET);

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

static int tlc5724_write_gs(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	bool comparable = chain->readable && priv->configured && chain->latch_high;
	u16 gs[TLC5724_OUTPUTS];
	int ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		tlc5724_get_gs(chain, chip, gs);
		tlc5724_pack(tlc_tx_word(chain, chip), gs, TLC5724_GS_BITS);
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

/* The currents go first, so that no output is lit with old ones. */
static int tlc5724_write_all(struct tlc_chain *chain)
{
	int ret;

	/* Once LATCH is low, only a whole GS frame makes it safe to raise. */
	if (!chain->latch_high) {
		ret = tlc5724_write_gs(chain);
		if (ret)
			return ret;

		return tlc5724_write_config(chain);
	}

	ret = tlc5724_write_config(chain);
	if (ret)
		return ret;

	return tlc5724_write_gs(chain);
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

static int tlc5724_check(struct tlc_chain *chain)
{
	return tlc5724_read_status(chain, TLC5724_CMD_READ_FC);
}

static int tlc5724_write(struct tlc_chain *chain, unsigned int what)
{
	struct tlc5724 *priv = chain->priv;
	int ret;

	if (what & TLC_RESTORE) {
		for (unsigned int chip = 0; chip < chain->num_chips; chip++)
			priv->chips[chip].upset = true;
	} else if ((what & TLC_SETTINGS) && chain->readable && priv->configured) {
		/* New settings would wipe out the only trace of a reset. */
		ret = tlc5724_check(chain);
		if (ret && ret != -EBADMSG)
			return ret;

		tlc_report_link(chain, ret);
	}

	guard(tlc_bus)(chain);

	return what & TLC_SETTINGS ? tlc5724_write_all(chain) : tlc5724_write_gs(chain);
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
		ret = tlc5724_write(chain, TLC_PICTURE);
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

static int tlc5724_scan(struct tlc_chain *chain)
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
			ret = tlc5724_write(chain, TLC_PICTURE);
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

static int tlc5724_test_dark(struct tlc_chain *chain)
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

static int tlc5724_reset(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	int ret;

	guard(tlc_bus)(chain);

	priv->configured = false;
	memset(chain->tx, 0, tlc_frame_bytes(chain));

	ret = tlc5724_send_gs(chain);
	if (ret)
		return ret;

	ret = tlc5724_command(chain, TLC5724_CMD_ERROR_CLEAR);
	if (ret)
		return ret;

	return tlc5724_command(chain, TLC5724_CMD_RESET);
}

/* Move each colour to the low range, if some lamp's limit is below all of the high. */
static void tlc5724_fit_ranges(struct tlc_chain *chain)
{
	struct tlc_lamp *lamp;
	unsigned int index;

	for (lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++) {
		if (tlc_max_dot_correction(chain, lamp) >= 0)
			continue;

		for (index = lamp->first; index != TLC_NO_OUTPUT; index = tlc_next(chain, index)) {
			struct tlc_chip *chip = &chain->chips[tlc_chip_of(chain, index)];

			chip->settings[TLC5724_SET_HIGH(index % TLC5724_COLORS)] = false;
		}
	}
}

static unsigned int tlc5724_gs_bits(u16 fc)
{
	switch (FIELD_GET(TLC5724_FC_GS_MODE, fc)) {
	case TLC5724_GS_MODE_8:
		return 8;
	case TLC5724_GS_MODE_10:
		return 10;
	default:
		return TLC5724_GS_BITS;
	}
}

/* A colour that nobody has set up is dark, and has no calibration to take over. */
static bool tlc5724_adopts(const struct tlc_chain *chain, unsigned int chip, unsigned int output)
{
	const struct tlc_lamp *lamp = tlc_output(chain, chip, output)->lamp;
	const struct tlc5724 *priv = chain->priv;

	return lamp && lamp->keep && priv->chips[chip].config[TLC5724_BC(output % TLC5724_COLORS)];
}

/* Take over one lamp, from its chip's settings and the GS in the reply. */
static void tlc5724_adopt_lamp(struct tlc_chain *chain, struct tlc_lamp *lamp)
{
	unsigned int chip = tlc_chip_of(chain, lamp->first);
	unsigned int output = tlc_slot_of(chain, lamp->first);
	unsigned int index, color;
	struct tlc5724 *priv = chain->priv;
	const u8 *config = priv->chips[chip].config;
	u16 fc = get_unaligned_be16(config + TLC5724_FC);
	u32 gs, full = GENMASK(tlc5724_gs_bits(fc) - 1, 0);

	if (!tlc5724_adopts(chain, chip, output))
		return;

	for (index = lamp->first; index != TLC_NO_OUTPUT; index = tlc_next(chain, index)) {
		u8 *settings = chain->chips[tlc_chip_of(chain, index)].settings;

		config = priv->chips[tlc_chip_of(chain, index)].config;
		color = index % TLC5724_COLORS;
		settings[TLC5724_SET_BC(color)] = config[TLC5724_BC(color)];
		settings[TLC5724_SET_HIGH(color)] =
			!!(get_unaligned_be16(config + TLC5724_FC) & TLC5724_FC_HIGH_RANGE(color));
	}

	lamp->dot_correction = tlc5724_unpack(priv->chips[chip].config + TLC5724_DC, output,
					      TLC5724_DC_BITS);

	gs = min_t(u32, tlc5724_unpack(tlc_rx_word(chain, chip), output, TLC5724_GS_BITS), full);
	tlc_adopt_level(lamp, DIV_ROUND_UP(gs * chain->max_brightness, full));
}

/* Our currents would make whatever else the boot loader left on flash. */
static int tlc5724_darken_the_rest(struct tlc_chain *chain)
{
	u16 gs[TLC5724_OUTPUTS];

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		const u8 *reply = tlc_rx_word(chain, chip);

		for (unsigned int output = 0; output < TLC5724_OUTPUTS; output++)
			gs[output] = tlc5724_adopts(chain, chip, output) ?
				     tlc5724_unpack(reply, output, TLC5724_GS_BITS) : 0;

		tlc5724_pack(tlc_tx_word(chain, chip), gs, TLC5724_GS_BITS);
	}

	return tlc5724_send_gs(chain);
}

static int tlc5724_take_over(struct tlc_chain *chain)
{
	struct tlc5724 *priv = chain->priv;
	struct tlc_lamp *lamp;
	int ret;

	guard(tlc_bus)(chain);

	ret = tlc5724_command(chain, TLC5724_CMD_READ_FC);
	if (ret)
		return ret;

	ret = tlc5724_reply(chain, TLC5724_CMD_READ_GS);
	if (ret)
		return ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		memcpy(priv->chips[chip].config + TLC5724_FC, tlc_rx_word(chain, chip) + TLC5724_FC,
		       TLC5724_WORD_BYTES - TLC5724_FC);

	ret = tlc5724_reply(chain, TLC5724_CMD_READ_FC);
	if (ret)
		return ret;

	for (lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++)
		tlc5724_adopt_lamp(chain, lamp);

	tlc5724_fit_ranges(chain);

	return tlc5724_darken_the_rest(chain);
}

static int tlc5724_adopt(struct tlc_chain *chain)
{
	int ret = tlc5724_take_over(chain);

	/* The boot loader's PWM cycle, which may be the longest, has to end first. */
	fsleep(DIV_ROUND_UP(chain->gclk_ns, NSEC_PER_USEC) << TLC5724_GS_BITS);

	return ret;
}

static int tlc5724_parse_options(struct tlc_chain *chain)
{
	static const struct {
		const char *property;
		u32 clear;
		u32 set;
		u16 bit;
	} choices[] = {
		{ "ti,open-threshold-microvolt", 300000, 500000, TLC5724_FC_LOD_VOLTAGE },
		{ "ti,short-threshold-microvolt", 300000, 700000, TLC5724_FC_LSD_VOLTAGE },
		{ "ti,adjacent-test-microamp", 20, 40, TLC5724_FC_APS_CURRENT },
		{ "ti,adjacent-test-us", 10, 20, TLC5724_FC_APS_TIME },
	};
	struct tlc5724 *priv = chain->priv;
	u32 bits = TLC5724_GS_BITS;
	bool slow = true;
	int ret;

	/* Unmasked, a healthy LED that is dark or fully on would pull ERR low. */
	priv->options = TLC5724_FC_LED_ERR_MASK | TLC5724_FC_AUTO_REPEAT;

	for (unsigned int i = 0; i < ARRAY_SIZE(choices); i++) {
		ret = tlc_read_either(chain, choices[i].property, choices[i].clear, choices[i].set);
		if (ret < 0)
			return ret;
		if (ret)
			priv->options |= choices[i].bit;
	}

	ret = tlc_read_slew_rate(chain, &slow);
	if (ret)
		return ret;
	if (!slow)
		priv->options |= TLC5724_FC_FAST_SLEW;

	if (device_property_present(chain->dev, "ti,timing-reset"))
		priv->options |= TLC5724_FC_TIMING_RESET;

	ret = tlc_read_u32(chain, dev_fwnode(chain->dev), "ti,grayscale-bits", 0, U32_MAX, &bits);
	if (ret)
		return ret;

	if (bits == 8)
		priv->options |= FIELD_PREP(TLC5724_FC_GS_MODE, TLC5724_GS_MODE_8);
	else if (bits == 10)
		priv->options |= FIELD_PREP(TLC5724_FC_GS_MODE, TLC5724_GS_MODE_10);
	else if (bits != TLC5724_GS_BITS)
		return tlc_refuse(chain, NULL, "ti,grayscale-bits", "%u is not 8, 10 or 12", bits);

	chain->max_brightness = GENMASK(bits - 1, 0);

	return 0;
}

static int tlc5724_init(struct tlc_chain *chain)
{
	struct tlc_lamp *lamp;
	struct tlc5724 *priv;

	priv = devm_kzalloc(chain->dev, struct_size(priv, chips, chain->num_chips), GFP_KERNEL);
	if (!priv)
		return -ENOMEM;

	chain->priv = priv;
	chain->chip_faults = BIT(TLC_OVERHEAT_WARNING) | BIT(TLC_OVERHEAT) | BIT(TLC_REFERENCE) |
			     BIT(TLC_CLOCK) | BIT(TLC_RESET) | BIT(TLC_SELF_TEST);

	for (unsigned int output = 0; output < TLC5724_OUTPUTS; output++)
		if (chain->desc->pins[output])
			priv->pins |= BIT(output);

	/* The 5716's green fields are reserved, and stay 0. */
	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		for (unsigned int color = 0; color < TLC5724_COLORS; color++) {
			if (!(priv->pins & BIT(color)))
				continue;

			chain->chips[chip].settings[TLC5724_SET_BC(color)] = TLC5724_BC_MAX;
			chain->chips[chip].settings[TLC5724_SET_HIGH(color)] = true;
		}
	}

	tlc5724_fit_ranges(chain);

	for (lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++) {
		lamp->test_level = TLC5724_MIN_ON_COUNTS;
		lamp->faults = BIT(TLC_OPEN) | BIT(TLC_SHORT) | BIT(TLC_GROUND) |
			       (chain->has_blank ? BIT(TLC_ADJACENT) : 0);
	}

	return tlc5724_parse_options(chain);
}

static const char *const tlc5724_pins[TLC5724_OUTPUTS] = {
	"outr0", "outg0", "outb0", "outr1", "outg1", "outb1",
	"outr2", "outg2", "outb2", "outr3", "outg3", "outb3",
	"outr4", "outg4", "outb4", "outr5", "outg5", "outb5",
	"outr6", "outg6", "outb6", "outr7", "outg7", "outb7",
};

static const char *const tlc5716_pins[TLC5724_OUTPUTS] = {
	"outr0", NULL, "outb0", "outr1", NULL, "outb1",
	"outr2", NULL, "outb2", "outr3", NULL, "outb3",
	"outr4", NULL, "outb4", "outr5", NULL, "outb5",
	"outr6", NULL, "outb6", "outr7", NULL, "outb7",
};

static const char *const tlc5724_ranges[] = { "low", "high" };

static const struct tlc_setting tlc5724_settings[] = {
	{ "brightness_control_red" },
	{ "brightness_control_green" },
	{ "brightness_control_blue" },
	{ "dc_range_red", tlc5724_ranges },
	{ "dc_range_green", tlc5724_ranges },
	{ "dc_range_blue", tlc5724_ranges },
};

static const struct tlc_setting tlc5716_settings[] = {
	{ "brightness_control_red" },
	{ },
	{ "brightness_control_blue" },
	{ "dc_range_red", tlc5724_ranges },
	{ },
	{ "dc_range_blue", tlc5724_ranges },
};

/* In a chain, SDO's delay of 200 ns and the next chip's set-up time share one clock. */
#define TLC5724_FAMILY						\
	.num_slots = TLC5724_OUTPUTS,				\
	.word_bytes = TLC5724_WORD_BYTES,			\
	.max_brightness = GENMASK(TLC5724_GS_BITS - 1, 0),	\
	.max_dot_correction = TLC5724_DC_MAX,			\
	.max_hz = 4 * HZ_PER_MHZ,				\
	.max_chain_hz = 3 * HZ_PER_MHZ,				\
	.latch_ns = 300,					\
	.latch_idles_high = true,				\
	.max_blank_gpios = 1,					\
	.has_err = true,					\
	.max_gclk_hz = 8 * HZ_PER_MHZ,				\
	.min_iref_ohms = TLC5724_MIN_OHMS,			\
	.max_iref_ohms = TLC5724_MAX_OHMS,			\
	.num_settings = 2 * TLC5724_COLORS,			\
	.init = tlc5724_init,					\
	.nanoamps = tlc5724_nanoamps,				\
	.adopt = tlc5724_adopt,					\
	.reset = tlc5724_reset,					\
	.write = tlc5724_write,					\
	.check = tlc5724_check,					\
	.scan = tlc5724_scan,					\
	.test_dark = tlc5724_test_dark

static const struct tlc_desc tlc5724_desc = {
	.name = "tlc6c5724",
	.pins = tlc5724_pins,
	.settings = tlc5724_settings,
	TLC5724_FAMILY,
};

static const struct tlc_desc tlc5716_desc = {
	.name = "tlc6c5716",
	.pins = tlc5716_pins,
	.settings = tlc5716_settings,
	TLC5724_FAMILY,
};

static const struct of_device_id tlc5724_of_ids[] = {
	{ .compatible = "ti,tlc6c5716", .data = &tlc5716_desc },
	{ .compatible = "ti,tlc6c5724", .data = &tlc5724_desc },
	{ }
};
MODULE_DEVICE_TABLE(of, tlc5724_of_ids);

static const struct spi_device_id tlc5724_spi_ids[] = {
	{ .name = "tlc6c5716", .driver_data = (kernel_ulong_t)&tlc5716_desc },
	{ .name = "tlc6c5724", .driver_data = (kernel_ulong_t)&tlc5724_desc },
	{ }
};
MODULE_DEVICE_TABLE(spi, tlc5724_spi_ids);

static struct spi_driver tlc5724_driver = {
	.driver = {
		.name = "leds-tlc6c5724",
		.of_match_table = tlc5724_of_ids,
		.pm = pm_sleep_ptr(&tlc_pm_ops),
	},
	.id_table = tlc5724_spi_ids,
	.probe = tlc_probe,
	.shutdown = tlc_shutdown,
};
module_spi_driver(tlc5724_driver);

MODULE_DESCRIPTION("TI TLC6C5724-Q1 and TLC6C5716-Q1 LED driver");
MODULE_LICENSE("GPL");
