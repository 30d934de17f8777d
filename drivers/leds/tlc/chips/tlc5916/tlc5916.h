/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * TI TLC5916 family: the driver's state.
 */
#ifndef __LEDS_TLC5916_H
#define __LEDS_TLC5916_H

#include <linux/bits.h>
#include <linux/types.h>
#include <linux/unaligned.h>

#include "tlc.h"

#define TLC5916_SET_GAIN		0
#define TLC5916_GAIN_POWER_UP		0xff
#define TLC5916_TRIES			4

/* Returned, like an error, when a chip may not hold what it was given. */
#define TLC5916_UNSURE			1

/**
 * struct tlc5916 - a chain
 * @special: the board can reach Special mode
 * @limited: the gain that a chip powers up with would break a limit
 * @normal: the chips are in Normal mode, and have been given @gains
 * @proven: their replies bore that out
 * @checking: what a frame pushes out is compared with @held
 * @keep_dark: what is latched must not be lit
 * @gains: for each chip
 * @held: what the shift registers should hold, laid out as a frame
 * @unknown: the bits of its last byte that single clocks have brought in with no data
 * @errors: the error bits, likewise
 * @quickest_ns: the least time that a frame has taken
 */
struct tlc5916 {
	bool special;
	bool limited;
	bool normal;
	bool proven;
	bool checking;
	bool keep_dark;
	u8 gains[TLC_MAX_CHIPS];
	u8 *held;
	u8 unknown;
	u8 *errors;
	u32 quickest_ns;
};

/* The gain is the only setting, and comes with Special mode. */
static inline bool tlc5916_has_modes(const struct tlc_chain *chain)
{
	return chain->desc->num_settings;
}

static inline bool tlc5916_pwm_can_switch(const struct tlc_chain *chain)
{
	return chain->dimmers[0].period_ns && tlc5916_has_modes(chain);
}

static inline void tlc5916_put_word(const struct tlc_chain *chain, unsigned int chip, u32 value)
{
	u8 *word = tlc_tx_word(chain, chip);

	for (int i = chain->desc->word_bytes - 1; i >= 0; i--, value >>= BITS_PER_BYTE)
		word[i] = value;
}

static inline void tlc5916_fill_picture(const struct tlc_chain *chain)
{
	const struct tlc_chip *first = chain->chips, *chip = first + chain->num_chips;
	u8 *tx = chain->tx;

	if (chain->desc->word_bytes == sizeof(u16))
		for (; chip != first; tx += sizeof(u16))
			put_unaligned_be16((--chip)->lit, tx);
	else
		while (chip != first)
			*tx++ = (--chip)->lit;
}

/* plain.c */
int tlc5916_write_plain(const struct tlc_chain *chain);

/* special.c */
int tlc5916_reset_special(const struct tlc_chain *chain);
int tlc5916_write_special(const struct tlc_chain *chain, bool restore, struct tlc_report *report);
int tlc5916_scan_special(const struct tlc_chain *chain, struct tlc_report *report);

#endif
