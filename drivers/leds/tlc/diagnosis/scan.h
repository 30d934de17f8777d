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
int tlc_read_and_watch(struct tlc_chain *chain, struct tlc_report *report,
		       enum tlc_purpose purpose);

/* One scan or self-test at a time. Whoever holds the lock may use the report. */
struct mutex *tlc_scan_lock(struct tlc_chain *chain);
struct tlc_report *tlc_scan_report(struct tlc_chain *chain);

/* With the chain locked */
void tlc_request_scan(struct tlc_chain *chain);

#endif
