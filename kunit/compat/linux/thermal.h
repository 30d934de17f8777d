/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_TEST_COMPAT_THERMAL_H
#define TLC_TEST_COMPAT_THERMAL_H

#include_next <linux/thermal.h>

#ifndef TLC_HAVE_THERMAL_ZONE_PRIV
#define thermal_zone_device_priv(zone)	((zone)->devdata)
#endif

#ifndef TLC_HAVE_THERMAL_OF_ZONE
static inline int tlc_old_get_temp(void *data, int *temp)
{
	struct thermal_zone_device *stand_in = data;

	return stand_in->ops->get_temp(stand_in, temp);
}

/* An old sensor is called with its own data and not the zone, so make that data look like one. */
static inline struct thermal_zone_device *
devm_thermal_of_zone_register(struct device *dev, int id, void *data,
			      const struct thermal_zone_device_ops *ops)
{
	static const struct thermal_zone_of_device_ops old_ops = { .get_temp = tlc_old_get_temp };
	struct thermal_zone_device *stand_in = devm_kzalloc(dev, sizeof(*stand_in), GFP_KERNEL);

	if (!stand_in)
		return ERR_PTR(-ENOMEM);

	stand_in->devdata = data;
	stand_in->ops = (void *)ops;

	return devm_thermal_zone_of_sensor_register(dev, id, stand_in, &old_ops);
}
#endif

#endif
