/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_READING_H
#define __LEDS_TLC_READING_H

#include "tlc.h"

int tlc_reader_init(struct tlc_chain *chain);
void tlc_allow_reading(struct tlc_chain *chain, bool allowed);
bool tlc_may_read(const struct tlc_chain *chain);
bool tlc_holds_err(const struct tlc_chain *chain);
bool tlc_masks_faults(const struct tlc_chain *chain);

/* With the chain unlocked */
int tlc_take_reading(struct tlc_chain *chain, struct tlc_report *report, enum tlc_purpose purpose);
int tlc_read_at_probe(struct tlc_chain *chain, struct tlc_report *report);

/* With the chain locked */
void tlc_believe(struct tlc_chain *chain, struct tlc_report *report);

#endif
