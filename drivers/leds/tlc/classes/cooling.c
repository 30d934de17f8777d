// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: the chain as a thermal cooling device.
 */

#include <linux/device.h>
#include <linux/property.h>
#include <linux/thermal.h>

#include "classes/classes.h"
#include "light/scale.h"

#define TLC_MAX_STATES		100

/**
 * struct tlc_cooling - a chain's cooling device, under the thermal core's lock for it
 * @chain: the chain
 * @state: the present state
 * @count: how many states it has
 * @percent: the light in each state
 */
struct tlc_cooling {
	struct tlc_chain *chain;
	unsigned int state;
	unsigned int count;
	u32 percent[TLC_MAX_STATES];
};

static const u32 tlc_default_levels[] = { 100, 75, 50, 25 };

static int tlc_cooling_get_max(struct thermal_cooling_device *cdev, unsigned long *state)
{
	struct tlc_cooling *cooling = cdev->devdata;

	*state = cooling->count - 1;

	return 0;
}

static int tlc_cooling_get(struct thermal_cooling_device *cdev, unsigned long *state)
{
	struct tlc_cooling *cooling = cdev->devdata;

	*state = READ_ONCE(cooling->state);

	return 0;
}

static int tlc_cooling_set(struct thermal_cooling_device *cdev, unsigned long state)
{
	struct tlc_cooling *cooling = cdev->devdata;

	if (state >= cooling->count)
		return -EINVAL;

	WRITE_ONCE(cooling->state, state);

	return tlc_set_factor(cooling->chain, TLC_BY_COOLING,
			      cooling->percent[state] * TLC_SCALE_ONE / 100);
}

static const struct thermal_cooling_device_ops tlc_cooling_ops = {
	.get_max_state = tlc_cooling_get_max,
	.get_cur_state = tlc_cooling_get,
	.set_cur_state = tlc_cooling_set,
};

/* Returns how many states there are, or an error. */
static int tlc_cooling_read(struct tlc_chain *chain, u32 percent[TLC_MAX_STATES])
{
	static const char property[] = "cooling-levels";
	int count = device_property_count_u32(chain->dev, property);
	bool sound;

	if (!device_property_present(chain->dev, property)) {
		memcpy(percent, tlc_default_levels, sizeof(tlc_default_levels));
		return ARRAY_SIZE(tlc_default_levels);
	}

	sound = count >= 2 && count <= TLC_MAX_STATES &&
		!device_property_read_u32_array(chain->dev, property, percent, count) &&
		percent[0] == 100 && percent[count - 1] >= 1;

	for (int i = 1; i < count && sound; i++)
		sound = percent[i] < percent[i - 1];

	return sound ? count : tlc_refuse(chain, NULL, property, "must fall from 100 to 1 or more");
}

static int tlc_cooling_describe(struct tlc_chain *chain)
{
	u32 percent[TLC_MAX_STATES];

	if (!device_property_present(chain->dev, "#cooling-cells"))
		return 0;

	return tlc_scale_enable(chain, "#cooling-cells") ?:
	       min(tlc_cooling_read(chain, percent), 0);
}

static int tlc_cooling_add(struct tlc_chain *chain)
{
	struct thermal_cooling_device *cdev;
	struct tlc_cooling *cooling;

	if (!device_property_present(chain->dev, "#cooling-cells"))
		return 0;

	cooling = devm_kzalloc(chain->dev, sizeof(*cooling), GFP_KERNEL);
	if (!cooling)
		return -ENOMEM;

	cooling->chain = chain;
	cooling->count = tlc_cooling_read(chain, cooling->percent);

	cdev = devm_thermal_of_child_cooling_device_register(chain->dev, dev_of_node(chain->dev),
							     dev_name(chain->dev), cooling,
							     &tlc_cooling_ops);
	if (IS_ERR(cdev))
		return dev_err_probe(chain->dev, PTR_ERR(cdev), "cannot add the cooling device\n");

	return 0;
}

const struct tlc_class tlc_cooling_class = {
	.describe = tlc_cooling_describe,
	.add = tlc_cooling_add,
};
