// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: currents and their limits.
 */

#include <linux/errno.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/units.h>

#include "tlc-core.h"

/* The on-current of a lamp at full brightness, if its dot correction were @code. */
u64 tlc_lamp_nanoamps(const struct tlc_chain *chain, const struct tlc_lamp *lamp, u8 code)
{
	unsigned int index;
	u64 sum = 0;

	for (index = lamp->first; index != TLC_NO_OUTPUT; index = tlc_next(chain, index))
		sum += chain->desc->nanoamps(&chain->chips[tlc_chip_of(chain, index)],
					     tlc_slot_of(chain, index), code);

	return sum;
}

bool tlc_within_limit(const struct tlc_chain *chain, const struct tlc_lamp *lamp, u8 code)
{
	return !lamp->limit || tlc_lamp_nanoamps(chain, lamp, code) <= (u64)lamp->limit * KILO;
}

/**
 * tlc_max_dot_correction() - the highest code that a lamp's limit allows
 * @chain: the chain, whose present settings count
 * @lamp: the lamp
 *
 * Return: the code, or -ERANGE if even the lowest gives too much current.
 */
int tlc_max_dot_correction(const struct tlc_chain *chain, const struct tlc_lamp *lamp)
{
	int code;

	for (code = chain->desc->max_dot_correction; code >= 0; code--)
		if (tlc_within_limit(chain, lamp, code))
			return code;

	return -ERANGE;
}
EXPORT_SYMBOL_GPL(tlc_max_dot_correction);

static int tlc_calibrate_lamp(struct tlc_chain *chain, struct tlc_lamp *lamp)
{
	int max = tlc_max_dot_correction(chain, lamp);
	u32 code = max;
	int ret;

	if (lamp->limit && (max < 0 || !tlc_lamp_nanoamps(chain, lamp, max)))
		return tlc_refuse(chain, lamp->node, "led-max-microamp",
				  "%u is below the least current that the chip can give",
				  lamp->limit);

	if (chain->desc->max_dot_correction) {
		ret = tlc_read_u32(chain, lamp->node, "ti,dot-correction", 0, max, &code);
		if (ret)
			return ret;
	}

	lamp->dot_correction = code;

	return 0;
}

/* Give each lamp its first dot correction, once the driver has chosen the settings. */
int tlc_calibrate(struct tlc_chain *chain)
{
	struct tlc_lamp *lamp;
	int ret;

	for (lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++) {
		ret = tlc_calibrate_lamp(chain, lamp);
		if (ret)
			return ret;
	}

	return 0;
}
