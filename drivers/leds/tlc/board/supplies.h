/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_SUPPLIES_H
#define __LEDS_TLC_SUPPLIES_H

#include "tlc.h"

/* A regulator, or NULL if the board names none; and whether we have enabled it. */
struct tlc_supply {
	struct regulator *regulator;
	bool on;
};

int tlc_supply_get(struct device *dev, struct tlc_supply *supply, const char *name);
int tlc_supply_enable(struct tlc_supply *supply);
void tlc_supply_disable(struct tlc_supply *supply);

#endif
