// SPDX-License-Identifier: GPL-2.0-only
/* TI daisy-chained SPI LED drivers: the regulators. */

#include <linux/device.h>
#include <linux/regulator/consumer.h>

#include "board/supplies.h"

int tlc_supplies_enable(struct tlc_supplies *supplies)
{
	int ret;

	if (supplies->on)
		return 0;

	ret = supplies->vcc ? regulator_enable(supplies->vcc) : 0;
	if (ret)
		return ret;

	ret = supplies->vled ? regulator_enable(supplies->vled) : 0;
	if (ret && supplies->vcc)
		regulator_disable(supplies->vcc);

	supplies->on = !ret;

	return ret;
}

void tlc_supplies_disable(struct tlc_supplies *supplies)
{
	if (supplies->on && supplies->vled)
		regulator_disable(supplies->vled);
	if (supplies->on && supplies->vcc)
		regulator_disable(supplies->vcc);

	supplies->on = false;
}

/* A consumer cannot leave a regulator enabled, not even for an LED that is retained. */
void tlc_supplies_put(struct tlc_supplies *supplies)
{
	tlc_supplies_disable(supplies);
	regulator_put(supplies->vled);
	regulator_put(supplies->vcc);
}

static int tlc_regulator_get(struct device *dev, const char *name, struct regulator **regulator)
{
	struct regulator *found = regulator_get_optional(dev, name);

	if (found == ERR_PTR(-ENODEV))
		return 0;
	if (IS_ERR(found))
		return dev_err_probe(dev, PTR_ERR(found), "cannot get %s-supply\n", name);

	*regulator = found;

	return 0;
}

int tlc_supplies_get(struct device *dev, struct tlc_supplies *supplies)
{
	return tlc_regulator_get(dev, "vcc", &supplies->vcc) ?:
	       tlc_regulator_get(dev, "vled", &supplies->vled);
}
