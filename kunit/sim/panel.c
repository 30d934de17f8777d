// SPDX-License-Identifier: GPL-2.0-only
/* A display panel that treats its backlight as drm_panel does, with no need of DRM. */

#include <linux/backlight.h>
#include <linux/kstrtox.h>
#include <linux/of.h>
#include <linux/sysfs.h>

#include "parts.h"

static ssize_t enabled_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	struct backlight_device *backlight = dev_get_drvdata(dev);
	bool on;

	return kstrtobool(buf, &on) ?:
	       (on ? backlight_enable(backlight) : backlight_disable(backlight)) ?: count;
}
static DEVICE_ATTR_WO(enabled);

static struct attribute *sim_panel_attrs[] = { &dev_attr_enabled.attr, NULL };
ATTRIBUTE_GROUPS(sim_panel);

static int sim_panel_probe(struct platform_device *pdev)
{
	struct backlight_device *backlight = devm_of_find_backlight(&pdev->dev);

	if (IS_ERR_OR_NULL(backlight))
		return dev_err_probe(&pdev->dev, PTR_ERR(backlight) ?: -ENODEV, "no backlight\n");

	platform_set_drvdata(pdev, backlight);
	return 0;
}

static const struct of_device_id sim_panel_of_match[] = {
	{ .compatible = "test,tlc-sim-panel" },
	{ }
};

struct platform_driver sim_panel_driver = {
	.driver = {
		.name = "tlc-sim-panel",
		.of_match_table = sim_panel_of_match,
		.dev_groups = sim_panel_groups,
	},
	.probe = sim_panel_probe,
};
