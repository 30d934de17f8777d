/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_SELF_TEST_H
#define __LEDS_TLC_SELF_TEST_H

#include "tlc.h"

int tlc_startup_test(struct tlc_chain *chain);
void tlc_first_scan(struct tlc_chain *chain, bool inherited);
int tlc_self_test(struct tlc_chain *chain);

#endif
