/* SPDX-License-Identifier: GPL-2.0-only */
/* The state of a TLC6C5724 or TLC6C5716. */
#ifndef TLCM_TLC6C5724_H
#define TLCM_TLC6C5724_H

#include "family.h"

#define GRAY_OUTPUTS		24
#define GRAY_BITS		288
#define GRAY_WORDS		5

/* Positions in the FC-BC-DC latch */
#define GRAY_BC			168
#define GRAY_DC_RANGE		192
#define GRAY_AUTO_REPEAT	195
#define GRAY_TIMING_RESET	196
#define GRAY_GS_MODE		197
#define GRAY_LSD_VOLTAGE	201
#define GRAY_LOD_VOLTAGE	202
#define GRAY_LED_ERR_MASK	204
#define GRAY_CONTROL_BITS	205

enum gray_test { GRAY_APS_TEST, GRAY_DETECTOR_TEST, GRAY_NUM_TESTS };

/* The comparators at the 9th or the Nth GCLK, in the status register's bit order. */
struct gray_sample {
	u32 lod;
	u32 lsd;
	bool negated;
	bool error;
};

struct gray {
	struct tlcm_chip chip;
	u64 control[GRAY_WORDS];
	u64 gs[GRAY_WORDS];

	/* The PWM generator. @count is 0 until the first GCLK of a fresh start. */
	u64 gs_in_use[GRAY_WORDS];
	bool gs_pending;
	u32 count;
	bool repeated;	/* this cycle follows straight on another */
	bool stopped;	/* at the end of a cycle, for want of AUTO_REPEAT */
	u32 on_clocks[GRAY_OUTPUTS];
	u32 microamp[GRAY_OUTPUTS];

	struct gray_sample samples[2];
	bool negate;
	bool tef, ptw, isf, iof;
	u32 aps;
	u8 test_flag[GRAY_NUM_TESTS];
	u64 test_end[GRAY_NUM_TESTS];	/* 0 when not running */
	bool test_unsupplied[GRAY_NUM_TESTS];
};

static inline struct gray *to_gray(struct tlcm_chip *chip)
{
	return (struct gray *)chip;
}

static inline bool gray_control_bit(const struct gray *gray, unsigned int position)
{
	return tlcm_get_bits(gray->control, position, 1);
}

static inline unsigned int gray_counter_bits(const struct gray *gray)
{
	u32 mode = tlcm_get_bits(gray->control, GRAY_GS_MODE, 2);

	return mode == 3 ? 8 : mode == 2 ? 10 : 12;
}

/* GCLKs in a PWM cycle */
static inline u32 gray_cycle(const struct gray *gray)
{
	return BIT(gray_counter_bits(gray));
}

/* The GCLK of a cycle at which sample 0 or 1 is taken */
static inline u32 gray_sample_clock(const struct gray *gray, unsigned int which)
{
	if (which)
		return gray_cycle(gray) - 1;

	return tlcm_plays(&gray->chip, TLCM_GRAY_LATE_FIRST_SAMPLE) ? 17 : 9;
}

/* tlc6c5724-pins.c */
void tlcm_gray_clock_pins(struct gray *gray, u64 clocks);
void tlcm_gray_rest_pins(struct gray *gray, u32 count, u64 ns);
void tlcm_gray_compare(const struct gray *gray, unsigned int output, bool *lod, bool *lsd);

/* tlc6c5724-status.c */
bool tlcm_gray_reference_open(const struct tlcm_chip *chip);
bool tlcm_gray_reference_short(const struct tlcm_chip *chip);
void tlcm_gray_sample(struct gray *gray, unsigned int which);
void tlcm_gray_start_test(struct gray *gray, enum gray_test test);
void tlcm_gray_abort_tests(struct gray *gray);
u64 tlcm_gray_update_status(struct gray *gray);
void tlcm_gray_get_status(const struct gray *gray, u64 *words);
void tlcm_gray_clear_errors(struct gray *gray);
bool tlcm_gray_err(struct tlcm_chip *chip);

#endif
