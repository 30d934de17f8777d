/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_GCLK_H
#define __LEDS_TLC_GCLK_H

#include "board/pwm.h"

/* The grayscale clock: a PWM, a clock or neither; under the chain's lock. */
struct tlc_gclk {
	struct tlc_pwm pwm;
	struct clk *clk;
	bool clk_on;
};

int tlc_gclk_get(struct tlc_chain *chain, struct tlc_gclk *gclk);
int tlc_gclk_start(struct tlc_chain *chain, struct tlc_gclk *gclk);
void tlc_gclk_stop(struct tlc_gclk *gclk);

#endif
