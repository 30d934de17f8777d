/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_ERR_H
#define __LEDS_TLC_ERR_H

#include "tlc.h"

int tlc_err_attach(struct tlc_chain *chain);
void tlc_err_kick(struct tlc_chain *chain);
void tlc_err_detach(struct tlc_chain *chain);
int tlc_err_test(struct tlc_chain *chain, bool probing);

#endif
