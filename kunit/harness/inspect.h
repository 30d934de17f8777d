/* SPDX-License-Identifier: GPL-2.0-only */
/* Steps for the suites of single chips: whole pictures, exact currents, and registers. */
#ifndef TLC_INSPECT_H
#define TLC_INSPECT_H

#include "steps.h"

/* Latch @len bytes behind the driver's back, as interference might. The latch idles low. */
static inline void tlc_latch_noise(struct tlc_rig *rig, const u8 *bytes, size_t len)
{
	tlc_sim_shift(rig->chain, bytes, NULL, len * BITS_PER_BYTE);
	udelay(5);
	KUNIT_ASSERT_EQ(rig->test, tlc_sim_drive(rig->chain, TLCM_LATCH, true), 0);
	udelay(5);
	KUNIT_ASSERT_EQ(rig->test, tlc_sim_drive(rig->chain, TLCM_LATCH, false), 0);
	udelay(5);
}

/* Show a picture of on and off: @pattern has a BIT() for each slot of the chain. */
static inline void tlc_show_pattern(struct tlc_rig *rig, u32 pattern)
{
	u16 frame[BITS_PER_TYPE(pattern)];
	unsigned int slot;

	KUNIT_ASSERT_LE(rig->test, tlc_frame_slots(rig), ARRAY_SIZE(frame));
	for (slot = 0; slot < ARRAY_SIZE(frame); slot++)
		frame[slot] = pattern & BIT(slot) ? rig->chip->max_brightness : 0;
	tlc_show_frame(rig, frame);
}

/* The light as such a pattern: now, or with @ever at any time since tlc_mark(). */
static inline u32 tlc_lit_pattern(struct tlc_rig *rig, bool ever)
{
	u32 pattern = 0;
	int address;

	tlc_for_each_output(rig, address)
		if (ever ? tlc_history(rig, address).peak_microamp : tlc_lit(rig, address))
			pattern |= BIT(tlc_frame_slot(rig, address));
	return pattern;
}

static inline const char *tlc_scanned_health(struct tlc_rig *rig, unsigned int address)
{
	tlc_scan(rig);
	return tlc_read(rig, address, "health");
}

/* Both the light and current_microamp, which is for full brightness. */
static inline void tlc_expect_current(struct tlc_rig *rig, unsigned int address, u32 microamp,
				      u32 slack, const char *file, int line)
{
	long told = tlc_read_int(rig, address, "current_microamp");

	tlc_expect_near(rig->test, "the current", tlc_light(rig, address).microamp, microamp, slack,
			file, line);
	tlc_expect_near(rig->test, "current_microamp", told, microamp, slack, file, line);
}

#define TLC_EXPECT_CURRENT(rig, address, microamp, slack)				\
	tlc_expect_current(rig, address, microamp, slack, __FILE__, __LINE__)

static inline void tlc_expect_peek(struct tlc_rig *rig, unsigned int chip, const char *name,
				   unsigned int index, int want, const char *file, int line)
{
	tlc_expect_near(rig->test, name, tlc_sim_peek(rig->chain, chip, name, index), want, 0, file,
			line);
}

/* For settings that change no light; the names are tlcm_peek()'s. */
#define TLC_EXPECT_PEEK(rig, chip, name, index, want)					\
	tlc_expect_peek(rig, chip, name, index, want, __FILE__, __LINE__)

#endif
