/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_CURRENT_H
#define __LEDS_TLC_CURRENT_H

#include "tlc.h"

int tlc_calibrate(struct tlc_chain *chain);
void tlc_recalibrate(struct tlc_chain *chain, const u8 *codes);

/* With the chain locked */
u64 tlc_lamp_nanoamps(const struct tlc_chain *chain, const struct tlc_lamp *lamp, u8 code);
void tlc_enforce_limits(struct tlc_chain *chain);
int tlc_refuse_limits(struct tlc_chain *chain);

/* These return once the chips have the change, or with an error and nothing changed. */
int tlc_change(struct tlc_chain *chain, u8 *const *fields, unsigned int *values,
	       unsigned int count);
int tlc_change_dimmer(struct tlc_chain *chain, unsigned int input, unsigned int level);

#endif
