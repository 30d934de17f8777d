/* SPDX-License-Identifier: GPL-2.0-only */
/* The state of a TLC6C5712. */
#ifndef TLCM_TLC6C5712_H
#define TLCM_TLC6C5712_H

#include "family.h"

#define DOT_OUTPUTS		12
#define DOT_PWMS		6
#define DOT_MIN_ON_NS		(5 * TLCM_US)
#define DOT_MIN_OFF_NS		(40 * TLCM_US)

/* Registers, by their read address less 80h, which is their write address less 40h */
enum dot_register {
	DOT_MAP			= 0x00,
	DOT_CORR		= 0x06,
	DOT_CH_ON_MASK		= 0x12,
	DOT_SHORT_MASK		= 0x14,
	DOT_GROUND_MASK		= 0x16,
	DOT_OPEN_MASK		= 0x18,
	DOT_SHORT_FAULT		= 0x1a,
	DOT_GROUND_FAULT	= 0x1c,
	DOT_OPEN_FAULT		= 0x1e,
	DOT_PWM_FAULT_MASK	= 0x20,
	DOT_PWM_FAULT		= 0x21,
	DOT_STATUS0		= 0x22,
	DOT_STATUS1		= 0x23,
	DOT_DIS_PULL_UP		= 0x24,
	DOT_ERROR_MASK		= 0x26,
	DOT_MISC		= 0x27,
	DOT_ADJACENT		= 0x28,
	DOT_NUM_REGISTERS	= 0x2a,
};

/* STATUS0 and ERROR_MASK */
#define DOT_TSD			0x01U
#define DOT_PRE_TSD		0x02U
#define DOT_WLS			0x04U
#define DOT_ANY_PWM		0x08U
#define DOT_ANY_SHORT		0x10U
#define DOT_ANY_OPEN		0x20U
#define DOT_POR			0x40U
#define DOT_REF			0x80U

/* MISC */
#define DOT_WLS_TH		0x01U
#define DOT_FORCE_ERR		0x02U
#define DOT_SLOW_SLEW		0x04U
#define DOT_ADJ_START		0x08U
#define DOT_NO_OFF_DIAG		0x10U

/* One channel's detector, which starts again whenever what it looks at changes. */
struct dot_detector {
	u32 faults;		/* BIT() of each &enum tlcm_led_fault that it will flag */
	bool active;
	enum tlcm_pin gate;	/* TLCM_NUM_PINS if it needs no edges */
	u64 since;
	bool seen[2];		/* long enough with the gate low, and high */
};

/* What a channel's comparators would report, given time. */
struct dot_view {
	u32 faults;
	u32 on_ns;		/* the on-time that the pin needs to get there */
	u64 until;		/* when the view changes by itself */
};

/* A pin that each PWM period leaves lower than the one before. */
struct dot_creep {
	bool going;
	enum tlcm_led_fault load;
	u64 since;
};

struct dot {
	struct tlcm_chip chip;
	u8 regs[DOT_NUM_REGISTERS];
	struct dot_detector detectors[DOT_OUTPUTS];
	struct dot_creep creeps[DOT_OUTPUTS];
	u64 monitors_since;
	u64 adjacent_end;
	bool adjacent_unsupplied;
	u64 fail_safe_at;	/* 0 while the reference is sound */
	bool err_forced;
};

static inline struct dot *to_dot(struct tlcm_chip *chip)
{
	return (struct dot *)chip;
}

/* A pair of registers with one bit a channel */
static inline u32 dot_channels(const struct dot *dot, enum dot_register reg)
{
	return dot->regs[reg] | dot->regs[reg + 1] << 6;
}

static inline enum tlcm_pin dot_gate(const struct dot *dot, unsigned int output)
{
	unsigned int input = dot->regs[DOT_MAP + output / 2] >> (output % 2 * 3) & 7;

	return TLCM_PWM0 + (input < DOT_PWMS ? input : 0);
}

static inline bool dot_is_shut_down(const struct dot *dot)
{
	return tlcm_has_fault(&dot->chip, TLCM_THERMAL_SHUTDOWN) &&
	       !(dot->regs[DOT_ERROR_MASK] & DOT_TSD);
}

static inline bool dot_is_fail_safe(const struct dot *dot)
{
	return dot->fail_safe_at && dot->fail_safe_at <= dot->chip.now;
}

/* tlc6c5712.c */
u32 tlcm_dot_microamp(const struct dot *dot, unsigned int output);

/* tlc6c5712-pins.c */
u64 tlcm_dot_dark_fall_ns(const struct dot *dot);
struct dot_view tlcm_dot_view_pin(struct dot *dot, unsigned int output, enum tlcm_led_fault load);

/* tlc6c5712-status.c */
u64 tlcm_dot_update_status(struct dot *dot);
void tlcm_dot_reset_status(struct dot *dot);
u8 tlcm_dot_read(const struct dot *dot, unsigned int reg);
bool tlcm_dot_err(struct tlcm_chip *chip);

#endif
