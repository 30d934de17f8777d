/* SPDX-License-Identifier: GPL-2.0-only */
/* Steps for LEDs that blink and fade. */
#ifndef TLC_BLINK_STEPS_H
#define TLC_BLINK_STEPS_H

#include "steps.h"

#ifdef CONFIG_UML_TIME_TRAVEL_SUPPORT
#include <linux/time-internal.h>
#define TLC_TIME_IS_EXACT	(time_travel_mode == TT_MODE_INFCPU)
#else
#define TLC_TIME_IS_EXACT	false
#endif

/* By the real clock a busy host can stall a test for longer than any step of a blink. */
static inline void tlc_need_exact_time(struct kunit *test)
{
	if (!TLC_TIME_IS_EXACT)
		kunit_skip(test, "this kernel's time is not simulated");
}

static inline void tlc_blink(struct tlc_rig *rig, unsigned int address, unsigned int on_ms,
			     unsigned int off_ms)
{
	TLC_WRITE(rig, address, "trigger", "timer");
	TLC_WRITE(rig, address, "delay_on", "%u", on_ms);
	TLC_WRITE(rig, address, "delay_off", "%u", off_ms);
}

/* Choose the pattern trigger, or skip the test. */
static inline void tlc_use_patterns(struct tlc_rig *rig, unsigned int address)
{
	if (tlc_write(rig, address, "trigger", "pattern"))
		kunit_skip(rig->test, "the kernel has no pattern trigger");
}

/* Unlike msleep(), this does not round up to a tick. */
static inline void tlc_sleep_ms(unsigned int ms)
{
	usleep_range(ms * USEC_PER_MSEC, ms * USEC_PER_MSEC);
}

static inline s64 tlc_lit_us(struct tlc_rig *rig, unsigned int address)
{
	return div_u64(tlc_history(rig, address).lit_ns, NSEC_PER_USEC);
}

/* After each latch a TLC5947 is dark until its next PWM cycle. */
static inline u32 tlc_latch_gap_us(struct tlc_rig *rig)
{
	return tlc_is(rig, BIT(TLC_5947)) ? TLC_5947_CYCLE_NS / NSEC_PER_USEC : 0;
}

#endif
