/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_DIMMERS_H
#define __LEDS_TLC_DIMMERS_H

#include "tlc.h"

#define TLC_DIMMER_MAX		10000
/* In place of a level: it runs as a boot loader left it, and cannot be read. */
#define TLC_DIMMER_INHERITED	U16_MAX

int tlc_dimmers_init(struct tlc_chain *chain);
int tlc_dimmers_get(struct tlc_chain *chain);
int tlc_dimmers_check(struct tlc_chain *chain);
void tlc_dimmers_advise(struct tlc_chain *chain);
void tlc_dimmers_put(struct tlc_chain *chain);

/* With the chain locked. A set of inputs is a BIT() for each. */
unsigned long tlc_dimmers_of(const struct tlc_chain *chain, const struct tlc_lamp *lamps,
			     unsigned int count);
void tlc_dimmers_adopt(struct tlc_chain *chain);
void tlc_dimmers_disown(struct tlc_chain *chain);
int tlc_dimmers_open(struct tlc_chain *chain);
void tlc_dimmers_settle(struct tlc_chain *chain);
int tlc_dimmers_wake(struct tlc_chain *chain);
int tlc_dimmers_scale(struct tlc_chain *chain, u32 scale, bool take_over);
void tlc_dimmers_stop(struct tlc_chain *chain, unsigned long inputs);
int tlc_dimmers_fit_clock(struct tlc_chain *chain);
int tlc_dimmers_pulse_idle(struct tlc_chain *chain, bool on);
void tlc_dimmers_park(struct tlc_chain *chain);
unsigned int tlc_dimmer_level(const struct tlc_chain *chain, unsigned int input);
void tlc_dimmer_choose(struct tlc_chain *chain, unsigned int input, unsigned int level);
int tlc_dimmer_update(struct tlc_chain *chain, unsigned int input);

#endif
