/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_PWM_H
#define __LEDS_TLC_PWM_H

#include "tlc.h"

/**
 * struct tlc_pwm - one of a chain's PWMs, under the chain's lock
 * @name: its entry in pwm-names; NULL if the board has no such PWM
 * @put_off: it cannot be read, and is requested only at its first use
 * @device: NULL until it is requested
 * @period_ns: the period that the firmware gives it
 */
struct tlc_pwm {
	const char *name;
	bool put_off;
	struct pwm_device *device;
	u64 period_ns;
};

int tlc_pwm_find(struct tlc_chain *chain, struct tlc_pwm *pwm, const char *name);
int tlc_pwm_request(const struct tlc_chain *chain, struct tlc_pwm *pwm);
void tlc_pwm_park(struct tlc_pwm *pwm);

#endif
