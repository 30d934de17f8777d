// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: dot correction from the board's EEPROM.
 */

#include <linux/device.h>
#include <linux/nvmem-consumer.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "chain.h"
#include "classes/classes.h"
#include "light/current.h"

#define TLC_CELL		"dot-correction"

/* Why a cell's bytes cannot be used, or NULL. Those of slots with no LED are anybody's. */
static const char *tlc_nvmem_flaw(const struct tlc_chain *chain, const u8 *codes, size_t len)
{
	if (len != tlc_num_outputs(chain))
		return "does not have one byte for each slot";

	if (!memchr_inv(codes, U8_MAX, len))
		return "is blank";

	for (const struct tlc_lamp *lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++)
		if (codes[lamp->first] > chain->desc->max_dot_correction)
			return "holds a code that the chip lacks";

	return NULL;
}

/* The nvmem core would have us wait for such an EEPROM for ever. */
static bool tlc_nvmem_is_disabled(struct tlc_chain *chain)
{
	int index = device_property_match_string(chain->dev, "nvmem-cell-names", TLC_CELL);
	struct fwnode_handle *cell;
	bool disabled;

	cell = fwnode_find_reference(dev_fwnode(chain->dev), "nvmem-cells", max(index, 0));
	if (IS_ERR(cell))
		return false;

	disabled = index >= 0 && !tlc_node_is_enabled(cell);
	if (disabled)
		tlc_warn(chain, NULL, "nvmem-cells",
			 "\"" TLC_CELL "\" is not used, as %pfw is in a disabled node", cell);
	fwnode_handle_put(cell);

	return disabled;
}

/* A lamp without its calibration serves better than no lamp, so only a deferral fails. */
static int tlc_nvmem_describe(struct tlc_chain *chain)
{
	struct nvmem_cell *cell;
	const char *flaw;
	size_t len;
	u8 *codes;

	if (!chain->desc->max_dot_correction ||
	    !device_property_present(chain->dev, "nvmem-cells") || tlc_nvmem_is_disabled(chain))
		return 0;

	cell = nvmem_cell_get(chain->dev, TLC_CELL);
	codes = IS_ERR(cell) ? ERR_CAST(cell) : nvmem_cell_read(cell, &len);
	if (!IS_ERR(cell))
		nvmem_cell_put(cell);

	if (codes == ERR_PTR(-EPROBE_DEFER))
		return dev_err_probe(chain->dev, -EPROBE_DEFER, "cannot get " TLC_CELL "\n");

	if (IS_ERR(codes)) {
		tlc_warn(chain, NULL, "nvmem-cells", "cannot read \"" TLC_CELL "\": %pe", codes);
		return 0;
	}

	flaw = tlc_nvmem_flaw(chain, codes, len);
	if (flaw)
		tlc_warn(chain, NULL, "nvmem-cells", "\"" TLC_CELL "\" %s, and is not used", flaw);
	else
		tlc_recalibrate(chain, codes);

	kfree(codes);

	return 0;
}

const struct tlc_class tlc_nvmem_class = { .describe = tlc_nvmem_describe };
