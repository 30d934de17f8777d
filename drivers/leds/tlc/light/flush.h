/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_FLUSH_H
#define __LEDS_TLC_FLUSH_H

#include "light/picture.h"

/* Beside what &tlc_desc.write can be given: they have just been given power. */
#define TLC_COLD		BIT(8)

int tlc_flush_init(struct tlc_chain *chain);
void tlc_flush_observe(struct tlc_chain *chain,
		       void (*observer)(struct tlc_chain *chain, struct tlc_report *report));
struct tlc_report *tlc_report_alloc(struct tlc_chain *chain);

/* In any context */
void tlc_flush_soon(struct tlc_chain *chain);

/* With the chain locked */
enum tlc_state tlc_state(const struct tlc_chain *chain);
bool tlc_in_outage(const struct tlc_chain *chain);
unsigned int tlc_count_writes(const struct tlc_chain *chain);
void tlc_mark_pending(struct tlc_chain *chain, unsigned int what);
int tlc_wake_chips(struct tlc_chain *chain);
int tlc_reset_if_cold(struct tlc_chain *chain);
int tlc_flush(struct tlc_chain *chain, unsigned int what);
int tlc_flush_settled(struct tlc_chain *chain, unsigned int what);
int tlc_flush_pending(struct tlc_chain *chain);
int tlc_flush_lines(struct tlc_chain *chain, bool changed);
void tlc_restore(struct tlc_chain *chain, int error);
void tlc_set_testing(struct tlc_chain *chain, bool on);
int tlc_enter(struct tlc_chain *chain, enum tlc_state state);

#endif
