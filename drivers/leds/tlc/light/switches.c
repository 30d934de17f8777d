// SPDX-License-Identifier: GPL-2.0-only
/* TI daisy-chained SPI LED drivers: chips that are only a shift register and a latch. */

#include <linux/export.h>
#include <linux/string.h>

#include "tlc.h"

/* The highest output goes first. */
void tlc_switches_fill(const struct tlc_chain *chain)
{
	u8 *tx = chain->tx;

	for (unsigned int chip = chain->num_chips; chip--;)
		for (unsigned int byte = chain->desc->word_bytes; byte--;)
			*tx++ = chain->chips[chip].lit >> byte * BITS_PER_BYTE;
}
EXPORT_SYMBOL_GPL(tlc_switches_fill);

/* A dimmer is stopped only on a dark picture. With none, the first picture is the first frame. */
int tlc_switches_reset(const struct tlc_chain *chain)
{
	if (!chain->dimmers[0].period_ns)
		return 0;

	memset(chain->tx, 0, tlc_frame_bytes(chain));

	guard(tlc_bus)(chain);

	return tlc_bus_write(chain);
}
EXPORT_SYMBOL_GPL(tlc_switches_reset);

int tlc_switches_write(const struct tlc_chain *chain, unsigned int what, struct tlc_report *report)
{
	if (!(what & TLC_PICTURE))
		return 0;

	tlc_switches_fill(chain);

	guard(tlc_bus)(chain);

	return tlc_bus_write(chain);
}
EXPORT_SYMBOL_GPL(tlc_switches_write);

/* There is only the link to check, but a chip may need its picture back. */
int tlc_switches_sample(const struct tlc_chain *chain, struct tlc_report *report)
{
	tlc_switches_fill(chain);

	guard(tlc_bus)(chain);

	return tlc_bus_read(chain) ?: tlc_bus_latch(chain);
}
EXPORT_SYMBOL_GPL(tlc_switches_sample);
