/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_VSYNC_H
#define __LEDS_TLC_VSYNC_H

#include "light/flush.h"

/* But for the first, these are called with the chain locked, and may unlock it for a while. */
#ifdef CONFIG_LEDS_TLC_VSYNC
int tlc_vsync_init(struct tlc_chain *chain);
int tlc_flush_in_step(struct tlc_chain *chain, int (*change)(struct tlc_chain *chain));
void tlc_await_gap(struct tlc_chain *chain);
#else
static inline int tlc_vsync_init(struct tlc_chain *chain)
{
	return 0;
}

static inline int tlc_flush_in_step(struct tlc_chain *chain, int (*change)(struct tlc_chain *chain))
{
	return change ? change(chain) : tlc_flush(chain, 0);
}

static inline void tlc_await_gap(struct tlc_chain *chain)
{
}
#endif

#endif
