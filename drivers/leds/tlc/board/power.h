/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_POWER_H
#define __LEDS_TLC_POWER_H

#include "tlc.h"

struct gpio_descs;

int tlc_power_init(struct tlc_chain *chain);
int tlc_power_claim(struct tlc_chain *chain);
void tlc_power_advise(struct tlc_chain *chain);
struct gpio_descs *tlc_power_blank_gpios(const struct tlc_chain *chain);

/* With the chain locked */
bool tlc_power_is_on(const struct tlc_chain *chain);
bool tlc_power_is_inherited(const struct tlc_chain *chain);
void tlc_power_disown(struct tlc_chain *chain);
int tlc_power_on(struct tlc_chain *chain);
int tlc_power_open(struct tlc_chain *chain);
void tlc_power_rest(struct tlc_chain *chain, unsigned long dimmers_in_use);
void tlc_power_off(struct tlc_chain *chain, bool dark);

#endif
