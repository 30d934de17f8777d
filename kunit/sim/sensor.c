// SPDX-License-Identifier: GPL-2.0-only
/* A temperature sensor for a thermal zone. Distributions' kernels have no emul_temp. */

#include <linux/kstrtox.h>
#include <linux/of.h>
#include <linux/sysfs.h>
#include <linux/thermal.h>

#include "parts.h"

#define SIM_ROOM_MILLICELSIUS	25000

struct sim_sensor {
	struct thermal_zone_device *zone;
	int millicelsius;
};

static int sim_sensor_get_temp(struct thermal_zone_device *zone, int *temp)
{
	struct sim_sensor *sensor = thermal_zone_device_priv(zone);

	*temp = READ_ONCE(sensor->millicelsius);
	return 0;
}

static const struct thermal_zone_device_ops sim_sensor_ops = { .get_temp = sim_sensor_get_temp };

/* The zone hears of it at once, as from a sensor with an interrupt. */
static ssize_t millicelsius_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	struct sim_sensor *sensor = dev_get_drvdata(dev);
	int millicelsius, ret;

	ret = kstrtoint(buf, 10, &millicelsius);
	if (ret)
		return ret;

	WRITE_ONCE(sensor->millicelsius, millicelsius);
	if (IS_ENABLED(CONFIG_THERMAL_OF))
		thermal_zone_device_update(sensor->zone, THERMAL_EVENT_TEMP_SAMPLE);
	return count;
}
static DEVICE_ATTR_WO(millicelsius);

static struct attribute *sim_sensor_attrs[] = { &dev_attr_millicelsius.attr, NULL };
ATTRIBUTE_GROUPS(sim_sensor);

static int sim_sensor_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct sim_sensor *sensor;

	sensor = devm_kzalloc(dev, sizeof(*sensor), GFP_KERNEL);
	if (!sensor)
		return -ENOMEM;

	platform_set_drvdata(pdev, sensor);
	sensor->millicelsius = SIM_ROOM_MILLICELSIUS;
	sensor->zone = devm_thermal_of_zone_register(dev, 0, sensor, &sim_sensor_ops);
	if (IS_ERR(sensor->zone))
		return dev_err_probe(dev, PTR_ERR(sensor->zone), "cannot join a thermal zone\n");

	return 0;
}

static const struct of_device_id sim_sensor_of_match[] = {
	{ .compatible = "test,tlc-sim-sensor" },
	{ }
};

struct platform_driver sim_sensor_driver = {
	.driver = {
		.name = "tlc-sim-sensor",
		.of_match_table = sim_sensor_of_match,
		.dev_groups = sim_sensor_groups,
	},
	.probe = sim_sensor_probe,
};
