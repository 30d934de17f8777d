/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_SCAN_H
#define __LEDS_TLC_SCAN_H

#include "tlc.h"

#define TLC_MAX_POLL_MS		S32_MAX

int tlc_scan_init(struct tlc_chain *chain);
void tlc_scan_start(struct tlc_chain *chain);
void tlc_scan_stop(struct tlc_chain *chain);
unsigned int tlc_poll_interval(const struct tlc_chain *chain);
void tlc_set_poll_interval(struct tlc_chain *chain, unsigned int ms);
int tlc_scan_now(struct tlc_chain *chain);
struct mutex *tlc_scan_lock(struct tlc_chain *chain);

/* With the chain locked */
bool tlc_may_read(const struct tlc_chain *chain);
int tlc_read_chips(struct tlc_chain *chain, int (*op)(struct tlc_chain *chain));

#endif
