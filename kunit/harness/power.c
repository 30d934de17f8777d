// SPDX-License-Identifier: GPL-2.0-only
/* Suspend, resume and shut down one rig, in the order that the whole system would. */

#include <linux/pm.h>

#include "private.h"

/* A class's operations come before a driver's; the SPI bus has none. */
static int tlc_call_pm(struct device *dev, bool suspend)
{
	const struct dev_pm_ops *pm = dev->class ? dev->class->pm : NULL;
	int (*callback)(struct device *dev) = NULL;
	int ret = 0;

	device_lock(dev);
	if (!pm && dev->driver)
		pm = dev->driver->pm;
	if (pm)
		callback = suspend ? pm->suspend : pm->resume;
	if (callback)
		ret = callback(dev);
	device_unlock(dev);
	return ret;
}

static int tlc_suspend_child(struct device *dev, void *unused)
{
	return tlc_call_pm(dev, true);
}

static int tlc_resume_child(struct device *dev, void *unused)
{
	return tlc_call_pm(dev, false);
}

int tlc_rig_suspend(struct tlc_rig *rig)
{
	struct device *dev = &rig->spi->dev;
	int ret;

	if (!IS_ENABLED(CONFIG_PM_SLEEP))
		kunit_skip(rig->test, "the kernel cannot suspend");

	ret = device_for_each_child_reverse(dev, NULL, tlc_suspend_child) ?: tlc_call_pm(dev, true);
	if (ret)
		device_for_each_child(dev, NULL, tlc_resume_child);
	rig->suspended = !ret;
	if (ret)
		return ret;

	ret = tlc_sim_suspend_pwm(rig->sim);
	if (ret)
		tlc_rig_resume(rig);
	return ret;
}

/* The LEDs are resumed even if their parent fails to. */
int tlc_rig_resume(struct tlc_rig *rig)
{
	struct device *dev = &rig->spi->dev;
	int ret, children;

	tlc_sim_resume_pwm(rig->sim);
	ret = tlc_call_pm(dev, false);
	children = device_for_each_child(dev, NULL, tlc_resume_child);
	rig->suspended = false;
	tlc_await_first_cycle(rig);
	return ret ?: children;
}

void tlc_rig_shutdown(struct tlc_rig *rig)
{
	struct device *dev = &rig->spi->dev;

	device_lock(dev);
	if (dev->bus->shutdown)
		dev->bus->shutdown(dev);
	else if (dev->driver && dev->driver->shutdown)
		dev->driver->shutdown(dev);
	device_unlock(dev);
}
