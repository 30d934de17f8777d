/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_SCALE_H
#define __LEDS_TLC_SCALE_H

#include "chain.h"

enum tlc_factor {
	TLC_BY_BACKLIGHT,
	TLC_BY_COOLING,
	TLC_NUM_FACTORS
};

int tlc_scale_enable(struct tlc_chain *chain, const char *property);
int tlc_set_factor(struct tlc_chain *chain, enum tlc_factor which, u32 factor);

/* Between the handover and the first light */
u32 tlc_kept_factor(const struct tlc_chain *chain);
unsigned int tlc_kept_level(const struct tlc_led *led, unsigned int i);

#endif
