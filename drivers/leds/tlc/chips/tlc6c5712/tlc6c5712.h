/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * TI TLC6C5712-Q1: the registers, and the driver's state.
 */
#ifndef __LEDS_TLC6C5712_H
#define __LEDS_TLC6C5712_H

#include <linux/bits.h>
#include <linux/ktime.h>
#include <linux/types.h>

#include "tlc.h"

#define TLC5712_OUTPUTS			12
#define TLC5712_ALL			GENMASK(TLC5712_OUTPUTS - 1, 0)
#define TLC5712_INPUTS			6
#define TLC5712_STEPS			256
/* Full scale is 500 times the current that 1.229 V drives through the resistor. */
#define TLC5712_NANOAMP_OHMS		614500000000ULL
/* With the resistor open or shorted it is 7.5 to 14 mA. These resistors give as much. */
#define TLC5712_FAIL_SAFE_MAX_OHMS	81934
#define TLC5712_FAIL_SAFE_OHMS		43892
#define TLC5712_MAX_OHMS		61450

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

/*
 * No command does nothing, so a chip with nothing to do reads a register. This one
 * stays below TLC5712_WRITE, so a latch out of step cannot take it for an address.
 */
#define TLC5712_FILLER			(TLC5712_READ + TLC5712_STATUS1)

/* Whole words */
#define TLC5712_RESET_POR		0x6169
#define TLC5712_RESET_STATUS		0x6266
#define TLC5712_SOFTWARE_POR		0x6399
#define TLC5712_IDLE			(TLC5712_FILLER << 8)

/* Diagnostics need 5 and 40 us, and a PWM's driver rounds down. */
#define TLC5712_MIN_ON_NS		5500
#define TLC5712_MIN_OFF_NS		40500
/* Twice the slowest detector's deglitch time, which is the reference's. */
#define TLC5712_DETECT_NS		200000
/* The test current of a dark output is not given. 33 uA take this long to empty 10 nF of 7 V. */
#define TLC5712_DARK_DETECT_NS		2400000
/* The PWM monitor trips between these two times after an edge. */
#define TLC5712_MONITOR_MIN_NS		(17 * NSEC_PER_MSEC)
#define TLC5712_MONITOR_MAX_NS		(23 * NSEC_PER_MSEC)

/* All the flags of a chip, as the driver keeps them: three sets of outputs, inputs, and STATUS0. */
#define TLC5712_SHORTED			GENMASK_ULL(11, 0)
#define TLC5712_GROUNDED		GENMASK_ULL(23, 12)
#define TLC5712_OPEN			GENMASK_ULL(35, 24)
#define TLC5712_STOPPED			GENMASK_ULL(41, 36)
#define TLC5712_STATUS			GENMASK_ULL(49, 42)
#define TLC5712_ANY_FLAG_OF(outputs)	((u64)((outputs) & TLC5712_ALL) * 0x1001001)

/**
 * struct tlc5712_chip - what is known of one chip; masks hold BIT() of outputs
 * @regs: what its writable registers are to hold
 * @dirty: BIT_ULL() of those that do not hold it yet
 * @locks: the locks that are, or may be, closed
 * @read: what was last read from each register
 * @fresh: its flags date from before it had our settings
 * @upset: flags of its have been set aside during this pass of a scan
 * @supervised: BIT() of each PWM input whose monitor flag means a fault
 * @starting: those that will be supervised once their old flags are cleared
 * @no_pull_up: the outputs that float while dark
 * @floated: those that have done so since the flags were last cleared
 * @faint: those lit too faintly, since then, for a flag to mean a short
 * @suspects: those flagged as open that may yet turn out to be grounded
 * @masked: the flags that are kept off ERR, so that the next fault can show
 * @seen: the flags that it has raised during this pass of a scan
 * @strong: the outputs whose pulses would have shown an open LED all through it
 * @opened_at: for each output, the picocoulombs of the pulses that last showed it open
 */
struct tlc5712_chip {
	u8 regs[TLC5712_NUM_REGS];
	u64 dirty;
	u8 locks;
	u8 read[TLC5712_NUM_REGS];
	bool fresh;
	bool upset;
	u8 supervised;
	u8 starting;
	u16 no_pull_up;
	u16 floated;
	u16 faint;
	u16 suspects;
	u64 masked;
	u64 seen;
	u16 strong;
	u32 opened_at[TLC5712_OUTPUTS];
};

/**
 * struct tlc5712 - a chain
 * @misc: the MISC register, outside tests
 * @locks: the locks that are closed between writes
 * @scales: for each PWM input, the part of the chain's scale that the codes carry
 * @unattended: every flag has been masked, as nobody is listening
 * @cleared: the flags have been cleared since a scan last began to wait for them
 * @unread: BIT_ULL() of the registers that a read in several parts has yet to come to
 * @confirm_at: when the &tlc5712_chip.suspects can be told apart; 0 if there are none
 * @tries: how often a scan or a test has waited in vain
 * @chips: the chips
 */
struct tlc5712 {
	u8 misc;
	u8 locks;
	u32 scales[TLC5712_INPUTS];
	bool unattended;
	bool cleared;
	u64 unread;
	ktime_t confirm_at;
	unsigned int tries;
	struct tlc5712_chip chips[];
};

static inline struct tlc5712_chip *tlc5712_chip(const struct tlc_chain *chain, unsigned int chip)
{
	return &((struct tlc5712 *)chain->priv)->chips[chip];
}

/* regs.c */
void tlc5712_set(struct tlc5712_chip *c, unsigned int reg, u8 value);
u16 tlc5712_get_pair(const u8 *regs, unsigned int pair);
u64 tlc5712_writable(void);
int tlc5712_sync(const struct tlc_chain *chain);
int tlc5712_command(const struct tlc_chain *chain, u16 word);
int tlc5712_clear_flags(const struct tlc_chain *chain);
int tlc5712_read(const struct tlc_chain *chain, u64 regs);
u8 tlc5712_needed(const struct tlc_chain *chain, unsigned int chip);
u16 tlc5712_gated_by(const struct tlc_chain *chain, unsigned int chip, u8 inputs);
u32 tlc5712_picocoulombs(const struct tlc_chain *chain, unsigned int chip, unsigned int output);
u16 tlc5712_faint(const struct tlc_chain *chain, unsigned int chip);
void tlc5712_set_lit(const struct tlc_chain *chain, unsigned int chip, u16 lit);
void tlc5712_set_masks(const struct tlc_chain *chain, unsigned int chip);
u8 tlc5712_code(const struct tlc_lamp *lamp, unsigned int level, u32 scale);
int tlc5712_write(const struct tlc_chain *chain, unsigned int what, struct tlc_report *report);
int tlc5712_reset(const struct tlc_chain *chain);

/* diag.c */
int tlc5712_sample(const struct tlc_chain *chain, struct tlc_report *report);
int tlc5712_verify(const struct tlc_chain *chain, struct tlc_report *report);
void tlc5712_judge(const struct tlc_chain *chain, struct tlc_report *report);
int tlc5712_test_dark(const struct tlc_chain *chain, struct tlc_report *report);
int tlc5712_force_err(const struct tlc_chain *chain, unsigned int chip, bool low);

#endif
