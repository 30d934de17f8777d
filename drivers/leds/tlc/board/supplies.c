// SPDX-License-Identifier: GPL-2.0-only
/* TI daisy-chained SPI LED drivers: the regulators. */

#include <linux/device.h>
#include <linux/regulator/consumer.h>

#include "board/supplies.h"

int tlc_supply_enable(struct tlc_supply *supply)
{
	int ret = supply->on || !supply->regulator ? 0 : regulator_enable(supply->regulator);

	supply->on = !ret;

	return ret;
}

void tlc_supply_disable(struct tlc_supply *supply)
{
	if (supply->on && supply->regulator)
		regulator_disable(supply->regulator);

	supply->on = false;
}

int tlc_supply_get(struct device *dev, struct tlc_supply *supply, const char *name)
{
	struct regulator *found = regulator_get_optional(dev, name);

	if (found == ERR_PTR(-ENODEV))
		return 0;
	if (IS_ERR(found))
		return dev_err_probe(dev, PTR_ERR(found), "cannot get %s-supply\n", name);

	supply->regulator = found;

	return 0;
}
