/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_SUPPLIES_H
#define __LEDS_TLC_SUPPLIES_H

#include "tlc.h"

/* The regulators of a chain, each of which may be NULL; under the chain's lock. */
struct tlc_supplies {
	struct regulator *vcc;
	struct regulator *vled;
	bool on;
};

int tlc_supplies_get(struct device *dev, struct tlc_supplies *supplies);
int tlc_supplies_enable(struct tlc_supplies *supplies);
void tlc_supplies_disable(struct tlc_supplies *supplies);
void tlc_supplies_put(struct tlc_supplies *supplies);

#endif
