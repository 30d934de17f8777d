// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: regulators, and the grayscale clock.
 *
 * An LED that is retained over an unbind needs these to stay on, and the
 * regulator core does not let go of an enabled supply. So they belong to the
 * device, not to one probe: left on, they wait for its next probe or its end.
 */

#include <linux/clk.h>
#include <linux/device.h>
#include <linux/notifier.h>
#include <linux/regulator/consumer.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

#include "tlc-core.h"

/**
 * struct tlc_supplies - what a chain runs on; any part may be NULL
 * @node: the entry in tlc_parked, while no driver is bound
 * @dev: the SPI device
 * @vcc: the logic supply
 * @vled: the LEDs' supply
 * @clk: the grayscale clock
 * @on: they are enabled
 */
struct tlc_supplies {
	struct list_head node;
	struct device *dev;
	struct regulator *vcc;
	struct regulator *vled;
	struct clk *clk;
	bool on;
};

static LIST_HEAD(tlc_parked);
static DEFINE_MUTEX(tlc_parked_lock);

static int tlc_regulator_enable(struct regulator *regulator)
{
	return regulator ? regulator_enable(regulator) : 0;
}

static void tlc_regulator_disable(struct regulator *regulator)
{
	if (regulator)
		regulator_disable(regulator);
}

int tlc_supplies_enable(struct tlc_supplies *supplies)
{
	int ret;

	if (supplies->on)
		return 0;

	ret = tlc_regulator_enable(supplies->vcc);
	if (ret)
		return ret;

	ret = tlc_regulator_enable(supplies->vled);
	if (ret)
		goto disable_vcc;

	ret = clk_prepare_enable(supplies->clk);
	if (ret)
		goto disable_vled;

	supplies->on = true;

	return 0;

disable_vled:
	tlc_regulator_disable(supplies->vled);
disable_vcc:
	tlc_regulator_disable(supplies->vcc);

	return ret;
}

void tlc_supplies_disable(struct tlc_supplies *supplies)
{
	if (!supplies->on)
		return;

	/* An output that was on when its clock stopped would stay on. */
	tlc_regulator_disable(supplies->vled);
	clk_disable_unprepare(supplies->clk);
	tlc_regulator_disable(supplies->vcc);
	supplies->on = false;
}

struct clk *tlc_supplies_clock(struct tlc_supplies *supplies)
{
	return supplies->clk;
}

static void tlc_supplies_free(struct tlc_supplies *supplies)
{
	tlc_supplies_disable(supplies);
	clk_put(supplies->clk);
	regulator_put(supplies->vled);
	regulator_put(supplies->vcc);
	kfree(supplies);
}

static void tlc_supplies_release(void *data)
{
	struct tlc_supplies *supplies = data;

	if (!supplies->on) {
		tlc_supplies_free(supplies);
		return;
	}

	guard(mutex)(&tlc_parked_lock);
	list_add(&supplies->node, &tlc_parked);
}

static struct tlc_supplies *tlc_supplies_unpark(struct device *dev)
{
	struct tlc_supplies *supplies;

	guard(mutex)(&tlc_parked_lock);

	list_for_each_entry(supplies, &tlc_parked, node) {
		if (supplies->dev == dev) {
			list_del(&supplies->node);
			return supplies;
		}
	}

	return NULL;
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

static int tlc_supplies_request(struct tlc_supplies *supplies, bool with_clock)
{
	struct device *dev = supplies->dev;
	struct clk *clk;
	int ret;

	ret = tlc_regulator_get(dev, "vcc", &supplies->vcc);
	if (ret)
		return ret;

	ret = tlc_regulator_get(dev, "vled", &supplies->vled);
	if (ret || !with_clock)
		return ret;

	clk = clk_get(dev, NULL);
	if (IS_ERR(clk))
		return dev_err_probe(dev, PTR_ERR(clk), "cannot get the grayscale clock\n");

	supplies->clk = clk;

	return 0;
}

/* Get the supplies until unbind. If they are on by then, they are left on. */
struct tlc_supplies *tlc_supplies_get(struct device *dev, bool with_clock)
{
	struct tlc_supplies *supplies = tlc_supplies_unpark(dev);
	bool parked = supplies;
	int ret;

	if (!parked) {
		supplies = kzalloc_obj(*supplies);
		if (!supplies)
			return ERR_PTR(-ENOMEM);

		supplies->dev = dev;
	}

	ret = devm_add_action_or_reset(dev, tlc_supplies_release, supplies);
	if (!ret && !parked)
		ret = tlc_supplies_request(supplies, with_clock);

	return ret ? ERR_PTR(ret) : supplies;
}

static int tlc_supplies_notify(struct notifier_block *nb, unsigned long action, void *dev)
{
	struct tlc_supplies *supplies;

	if (action != BUS_NOTIFY_REMOVED_DEVICE)
		return NOTIFY_DONE;

	supplies = tlc_supplies_unpark(dev);
	if (supplies)
		tlc_supplies_free(supplies);

	return NOTIFY_OK;
}

static struct notifier_block tlc_supplies_notifier = {
	.notifier_call = tlc_supplies_notify,
};

int tlc_supplies_init(void)
{
	return bus_register_notifier(&spi_bus_type, &tlc_supplies_notifier);
}

void tlc_supplies_exit(void)
{
	struct tlc_supplies *supplies, *next;

	bus_unregister_notifier(&spi_bus_type, &tlc_supplies_notifier);

	/* The LEDs are still to stay lit, so the handles are given up for good. */
	list_for_each_entry_safe(supplies, next, &tlc_parked, node)
		kfree(supplies);
}
