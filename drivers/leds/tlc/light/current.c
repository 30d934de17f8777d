// SPDX-License-Identifier: GPL-2.0-only
/* TI daisy-chained SPI LED drivers: currents, their limits, and changes to them. */

#include <linux/errno.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/units.h>

#include "board/dimmers.h"
#include "chain.h"
#include "light/current.h"
#include "light/flush.h"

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

static bool tlc_within_limit(const struct tlc_chain *chain, const struct tlc_lamp *lamp, u8 code)
{
	return !lamp->limit || tlc_lamp_nanoamps(chain, lamp, code) <= (u64)lamp->limit * KILO;
}

int tlc_max_dot_correction(const struct tlc_chain *chain, const struct tlc_lamp *lamp)
{
	int code;

	for (code = chain->desc->max_dot_correction; code >= 0; code--)
		if (tlc_within_limit(chain, lamp, code))
			return code;

	return -ERANGE;
}
EXPORT_SYMBOL_GPL(tlc_max_dot_correction);

/* The most that a lamp can be given, under the present reference faults. */
static u64 tlc_fallback_nanoamps(const struct tlc_chain *chain, const struct tlc_lamp *lamp)
{
	unsigned int index;
	u64 sum = 0;

	for (index = lamp->first; index != TLC_NO_OUTPUT; index = tlc_next(chain, index)) {
		struct tlc_chip chip = chain->chips[tlc_chip_of(chain, index)];

		/* The fault may end at any time, so a current that it lowers counts in full. */
		if (chip.faults & BIT(TLC_REFERENCE))
			chip.iref_ohms = min(chip.iref_ohms, chain->desc->fallback_ohms);
		sum += chain->desc->nanoamps(&chip, tlc_slot_of(chain, index),
					     lamp->dot_correction);
	}

	return sum;
}

u32 tlc_cap(const struct tlc_chain *chain, const struct tlc_lamp *lamp)
{
	u64 most, limit = (u64)lamp->limit * KILO;

	if (!chain->may_need_cap || !limit)
		return TLC_SCALE_ONE;

	most = tlc_fallback_nanoamps(chain, lamp);

	return most <= limit ? TLC_SCALE_ONE : div64_u64(limit << TLC_SCALE_BITS, most);
}
EXPORT_SYMBOL_GPL(tlc_cap);

/* Give each lamp its first dot correction, once the driver has chosen the settings. */
int tlc_calibrate(struct tlc_chain *chain)
{
	int ret = 0;

	for (struct tlc_lamp *lamp = chain->lamps; lamp < tlc_lamps_end(chain) && !ret; lamp++) {
		int max = tlc_max_dot_correction(chain, lamp);
		u32 code = max;

		/* A code of 0 that gives no current at all is no way to meet a limit. */
		if (lamp->limit && (max < 0 || (!max && !tlc_lamp_nanoamps(chain, lamp, 0))))
			return tlc_refuse(chain, lamp->node, "led-max-microamp",
					  "%u is below the least current that the chip can give",
					  lamp->limit);

		if (chain->desc->max_dot_correction)
			ret = tlc_read_u32(chain, lamp->node, "ti,dot-correction", 0, max, &code);
		lamp->dot_correction = code;
	}

	for (unsigned int index = 0; index < tlc_num_outputs(chain); index++) {
		const struct tlc_lamp *lamp = chain->outputs[index].lamp;
		u32 ohms = chain->chips[tlc_chip_of(chain, index)].iref_ohms;

		if (lamp && lamp->limit && chain->desc->fallback_ohms)
			chain->may_need_cap |= ohms > chain->desc->fallback_ohms;
	}

	return ret;
}

/* The limits hold whatever a boot loader thought of them. */
void tlc_enforce_limits(struct tlc_chain *chain)
{
	for (struct tlc_lamp *lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++)
		lamp->dot_correction = min_t(int, lamp->dot_correction,
					     tlc_max_dot_correction(chain, lamp));
}

/* During probe: take a code for each output, as far as each lamp's limit allows. */
void tlc_recalibrate(struct tlc_chain *chain, const u8 *codes)
{
	for (struct tlc_lamp *lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++)
		lamp->dot_correction = codes[lamp->first];

	tlc_enforce_limits(chain);
}

/* Half of one word and half of the next can be any dot correction, for any output. */
int tlc_refuse_limits(struct tlc_chain *chain)
{
	for (struct tlc_lamp *lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++)
		if (!tlc_within_limit(chain, lamp, chain->desc->max_dot_correction))
			return tlc_refuse(chain, lamp->node, "led-max-microamp",
					  "cannot be kept, as frames arrive garbled");

	return 0;
}

/* Set @count of the lamps' and chips' settings at once. -ERANGE if that would pass a limit. */
int tlc_change(struct tlc_chain *chain, u8 *const *fields, unsigned int *values,
	       unsigned int count)
{
	unsigned int what = 0;
	int ret = 0;

	guard(tlc)(chain);

	for (unsigned int i = 0; i < count; i++) {
		what |= *fields[i] == values[i] ? 0 : TLC_SETTINGS;
		swap(*fields[i], values[i]);
	}

	for (struct tlc_lamp *lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++)
		if (!tlc_within_limit(chain, lamp, lamp->dot_correction))
			ret = -ERANGE;

	if (!ret)
		ret = tlc_flush_settled(chain, what);

	for (unsigned int i = 0; i < count && ret; i++)
		*fields[i] = values[i];

	return ret;
}

int tlc_change_dimmer(struct tlc_chain *chain, unsigned int input, unsigned int level)
{
	unsigned int old;
	int ret;

	guard(tlc)(chain);

	old = tlc_dimmer_level(chain, input);
	if (level == old)
		return tlc_flush(chain, 0);

	tlc_dimmer_choose(chain, input, level);

	/* The driver may raise its currents, taking an inherited PWM's pulses for ours. */
	ret = old == TLC_DIMMER_INHERITED ? tlc_dimmer_update(chain, input) : 0;

	/* It may also be supervising the input, or judging LEDs behind it. */
	if (!ret)
		ret = tlc_flush(chain, TLC_DIMMERS) ?: tlc_dimmer_update(chain, input);
	if (!ret)
		return 0;

	tlc_dimmer_choose(chain, input, old);
	tlc_mark_pending(chain, TLC_DIMMERS);
	tlc_flush_soon(chain);

	return ret;
}
