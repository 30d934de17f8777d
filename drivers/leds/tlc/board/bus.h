/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_BUS_H
#define __LEDS_TLC_BUS_H

#include "tlc.h"

int tlc_bus_init(struct tlc_chain *chain);
int tlc_bus_get_latch(struct tlc_chain *chain);
bool tlc_bus_latch_is_idle(struct tlc_chain *chain);
int tlc_bus_drive_latch(struct tlc_chain *chain, bool high);
void tlc_bus_put_latch(struct tlc_chain *chain);
void tlc_bus_advise(struct tlc_chain *chain);
int tlc_bus_measure(struct tlc_chain *chain);

#endif
