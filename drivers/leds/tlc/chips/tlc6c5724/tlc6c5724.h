/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * TI TLC6C5724-Q1 and TLC6C5716-Q1: the bits of a word, and the driver's state.
 */
#ifndef __LEDS_TLC6C5724_H
#define __LEDS_TLC6C5724_H

#include <linux/bits.h>
#include <linux/ktime.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/types.h>

#include "tlc.h"

#define TLC5724_OUTPUTS			24
#define TLC5724_COLORS			3
#define TLC5724_REDS			0x249249
#define TLC5724_WORD_BYTES		36
#define TLC5724_GS_BITS			12
#define TLC5724_DC_BITS			7
#define TLC5724_DC_MAX			127
#define TLC5724_BC_MAX			255
/* Full scale is 40 times the current that 1.2 V drives through the resistor. */
#define TLC5724_NANOAMP_OHMS		48000000000ULL
#define TLC5724_MIN_OHMS		960
#define TLC5724_MAX_OHMS		24000
#define TLC5724_MIDDLE_OHMS		4800
/* With its resistor open or shorted, full scale is 7 to 13 mA, as it is with these. */
#define TLC5724_FALLBACK_MAX_OHMS	6858
#define TLC5724_FALLBACK_OHMS		3692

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
#define TLC5724_FC_AT_RESET		TLC5724_FC_LED_ERR_MASK

#define TLC5724_GS_MODE_10		2
#define TLC5724_GS_MODE_8		3

/*
 * The pins are sampled twice in a PWM cycle: early, at the 9th count, and late,
 * at the last but one. An output takes up to 600 ns, five counts, to switch, so a
 * sample near its edge means nothing.
 */
#define TLC5724_EARLY_COUNT		9
#define TLC5724_MIN_ON_COUNTS		(TLC5724_EARLY_COUNT + 5)
#define TLC5724_MIN_OFF_COUNTS		8

/*
 * The pull-up is not specified. Two thirds of the TLC6C5712's 50 uA take this long to
 * lift 1 nF clear of the open threshold, and from there to an LED supply of 8 V.
 */
#define TLC5724_LIFT_OFF_NS		17000
#define TLC5724_RISE_NS			250000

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
	u16 faults;
};

/**
 * struct tlc5724_dimming - what a colour of a chip makes of the chain's scale
 * @bc: its BC, which takes all that it can, so that the LEDs keep their steps of GS
 * @rest: what rounding that up leaves for GS to do
 */
struct tlc5724_dimming {
	u8 bc;
	u32 rest;
};

/**
 * struct tlc5724_chip - what is known of one chip; masks hold BIT() of outputs
 * @config: the settings that it was last given, as a word
 * @wanted: for each colour
 * @least: the least that each has had in this pass of a scan
 * @most: likewise, the most
 * @starved: the outputs that the settings give no current, for want of a clock
 * @lit: the outputs that have been lit since the clock was last seen to run
 * @stopped: it may have been without AUTO_REPEAT, so its counter needs a restart
 * @failing: its status has the failure of a test, which only a reset removes
 * @blind: its comparators have failed their test
 * @tested: it has run its own tests, whose results wait for a scan to find the LED supply
 * @adjacent_ran: of those, the adjacent-pin test has given a result
 * @bridged: the outputs that it has flagged
 * @dips: the outputs that this scan holds below full brightness, to be off at the late count
 * @lifts: the outputs that a self-test holds at full, to be on at the late count
 * @sank_late: the outputs that were low at the late count alone, in this scan
 * @stuck: those on which the two polarities have disagreed in every pass of it
 * @stale: its samples stood still in the pass before
 * @status: the two readings of this pass, in opposite polarities
 * @reveals: for each output, the least nanoamps at which its fault has shown early, or 0
 */
struct tlc5724_chip {
	u8 config[TLC5724_WORD_BYTES];
	struct tlc5724_dimming wanted[TLC5724_COLORS];
	struct tlc5724_dimming least[TLC5724_COLORS];
	struct tlc5724_dimming most[TLC5724_COLORS];
	u32 starved;
	u32 lit;
	bool stopped;
	bool failing;
	bool blind;
	bool tested;
	bool adjacent_ran;
	u32 bridged;
	u32 dips;
	u32 lifts;
	u32 sank_late;
	u32 stuck;
	bool stale;
	struct tlc5724_status status[2];
	u32 reveals[TLC5724_OUTPUTS];
};

/**
 * struct tlc5724 - a chain
 * @gs: the grayscale that the chips were last given, as a frame
 * @options: the bits of FC that all chips share
 * @pins: BIT() of each output that this kind of chip has
 * @configured: the chips should hold their &tlc5724_chip.config
 * @config_loaded: their shift registers should hold it too
 * @intact: a frame has pushed it out since the status was last read
 * @rewritten: the GS has been written since samples were last read
 * @scaled: a scale may be in the BC and the GS that they hold
 * @bc_held: no BC may rise, because the GS that goes with it does not show yet
 * @settled_at: when the chips' samples will be of the present picture
 * @quiet_since: when samples were last read, or the PWM cycle restarted
 * @cycled: a whole cycle has run since samples were last read, or this pass began
 * @cut_short: restarts have left this pass with an old late sample
 * @news: the second reading of this pass had a new chip fault, which may not last
 * @polls: how often the running test has been found unfinished
 * @chips: the chips
 */
struct tlc5724 {
	u8 *gs;
	u16 options;
	u32 pins;
	bool configured;
	bool config_loaded;
	bool intact;
	bool rewritten;
	bool scaled;
	bool bc_held;
	ktime_t settled_at;
	ktime_t quiet_since;
	bool cycled;
	bool cut_short;
	bool news;
	unsigned int polls;
	struct tlc5724_chip chips[];
};

static inline struct tlc5724_chip *tlc5724_chip(const struct tlc_chain *chain, unsigned int chip)
{
	return &((struct tlc5724 *)chain->priv)->chips[chip];
}

/* When both samples will have been taken afresh, if nothing restarts the cycle. */
static inline ktime_t tlc5724_cycle_end(const struct tlc_chain *chain)
{
	const struct tlc5724 *priv = chain->priv;

	return ktime_add_ns(priv->quiet_since, tlc_cycle_ns(chain));
}

static inline u8 *tlc5724_gs_word(const struct tlc_chain *chain, unsigned int chip)
{
	const struct tlc5724 *priv = chain->priv;

	return priv->gs + (chain->num_chips - 1 - chip) * TLC5724_WORD_BYTES;
}

/* The highest GS that leaves an output off for @ns before the late sample; may be negative. */
static inline int tlc5724_off_for(const struct tlc_chain *chain, u32 ns)
{
	return chain->max_brightness -
	       max_t(int, DIV_ROUND_UP(ns, chain->gclk_ns) + 1, TLC5724_MIN_OFF_COUNTS);
}

/* frame.c */
u32 tlc5724_nanoamps(const struct tlc_chip *chip, unsigned int output, u8 dc);
void tlc5724_put_gs(const struct tlc_chain *chain, unsigned int chip, const u16 *gs);
u16 tlc5724_unpack(const u8 *bytes, unsigned int output, unsigned int bits);
int tlc5724_command(const struct tlc_chain *chain, u16 command);
int tlc5724_reply(const struct tlc_chain *chain, u16 next);
int tlc5724_ask(const struct tlc_chain *chain, u16 command, u16 next);
bool tlc5724_echoes(const struct tlc_chain *chain, unsigned int chip, u16 command);
bool tlc5724_shows_config(const struct tlc_chain *chain, unsigned int chip);
bool tlc5724_all_show_config(const struct tlc_chain *chain);
int tlc5724_check_config(const struct tlc_chain *chain, struct tlc_report *report);
void tlc5724_plan(const struct tlc_chain *chain);
int tlc5724_write_config(const struct tlc_chain *chain, struct tlc_report *report);
u16 tlc5724_gs(const struct tlc_chain *chain, unsigned int chip, unsigned int output, u16 level,
	       u32 rest);
int tlc5724_send_gs(const struct tlc_chain *chain);
int tlc5724_write(const struct tlc_chain *chain, unsigned int what, struct tlc_report *report);
int tlc5724_reset(const struct tlc_chain *chain);

/* sample.c */
int tlc5724_sample(const struct tlc_chain *chain, struct tlc_report *report);
int tlc5724_verify(const struct tlc_chain *chain, struct tlc_report *report);
int tlc5724_test_dark(const struct tlc_chain *chain, struct tlc_report *report);

/* judge.c */
void tlc5724_judge(const struct tlc_chain *chain, struct tlc_report *report);

#endif
