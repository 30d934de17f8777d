/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_BUS_H
#define __LEDS_TLC_BUS_H

#include "tlc.h"

struct gpio_desc;

int tlc_bus_init(struct tlc_chain *chain);
int tlc_bus_use_latch(struct tlc_chain *chain, struct gpio_desc *latch, bool high);
void tlc_bus_advise(struct tlc_chain *chain);
bool tlc_bus_count_moves_lines(const struct tlc_chain *chain);
int tlc_bus_measure(struct tlc_chain *chain);

#endif
