// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: faults as hwmon alarms.
 *
 * The chips compare and do not measure, so there are no inputs. The current
 * channels are one for each chip's reference resistor, then one for each LED.
 */

#include <linux/device.h>
#include <linux/hwmon.h>
#include <linux/string.h>

#include "tlc-core.h"

/**
 * struct tlc_hwmon - the hwmon device of a chain
 * @dev: the device
 * @num_references: the current channels that come before the LEDs'
 * @leds: the LED of each of the other current channels
 * @temp: the temperature channels
 * @in: the voltage channels
 * @curr: the current channels
 * @channels: the three, as a list
 * @info: the whole description
 * @labels: for each chip
 */
struct tlc_hwmon {
	struct device *dev;
	unsigned int num_references;
	struct tlc_led **leds;
	struct hwmon_channel_info temp;
	struct hwmon_channel_info in;
	struct hwmon_channel_info curr;
	const struct hwmon_channel_info *channels[4];
	struct hwmon_chip_info info;
	struct {
		char chip[sizeof("chip255")];
		char reference[sizeof("chip255 reference")];
	} labels[];
};

static const struct tlc_alarm {
	enum tlc_chip_fault fault;
	enum hwmon_sensor_types type;
	u32 attr;
} tlc_alarms[] = {
	{ TLC_OVERHEAT_WARNING, hwmon_temp, hwmon_temp_max_alarm },
	{ TLC_OVERHEAT, hwmon_temp, hwmon_temp_crit_alarm },
	{ TLC_SUPPLY, hwmon_in, hwmon_in_min_alarm },
	{ TLC_REFERENCE, hwmon_curr, hwmon_curr_alarm },
};

/* NULL if the channel is a chip's. */
static struct tlc_led *tlc_hwmon_led(struct tlc_core *core, enum hwmon_sensor_types type,
				     unsigned int channel)
{
	struct tlc_hwmon *hwmon = core->hwmon;

	if (type != hwmon_curr || channel < hwmon->num_references)
		return NULL;

	return hwmon->leds[channel - hwmon->num_references];
}

static umode_t tlc_hwmon_is_visible(const void *data, enum hwmon_sensor_types type, u32 attr,
				    int channel)
{
	return 0444;
}

static int tlc_hwmon_read(struct device *dev, enum hwmon_sensor_types type, u32 attr,
			  int channel, long *value)
{
	struct tlc_core *core = dev_get_drvdata(dev);
	struct tlc_led *led = tlc_hwmon_led(core, type, channel);

	if (led) {
		*value = tlc_is_fault(tlc_led_verdict(led));
		return 0;
	}

	for (unsigned int i = 0; i < ARRAY_SIZE(tlc_alarms); i++) {
		if (tlc_alarms[i].type == type && tlc_alarms[i].attr == attr) {
			*value = !!(READ_ONCE(core->chain.chips[channel].record.present) &
				    BIT(tlc_alarms[i].fault));
			return 0;
		}
	}

	return -EOPNOTSUPP;
}

static int tlc_hwmon_read_string(struct device *dev, enum hwmon_sensor_types type, u32 attr,
				 int channel, const char **label)
{
	struct tlc_core *core = dev_get_drvdata(dev);
	struct tlc_led *led = tlc_hwmon_led(core, type, channel);

	if (led)
		*label = dev_name(led->mc.led_cdev.dev);
	else if (type == hwmon_curr)
		*label = core->hwmon->labels[channel].reference;
	else
		*label = core->hwmon->labels[channel].chip;

	return 0;
}

static const struct hwmon_ops tlc_hwmon_ops = {
	.is_visible = tlc_hwmon_is_visible,
	.read = tlc_hwmon_read,
	.read_string = tlc_hwmon_read_string,
};

void tlc_hwmon_notify_led(struct tlc_led *led)
{
	hwmon_notify_event(led->core->hwmon->dev, hwmon_curr, hwmon_curr_alarm, led->alarm);
}

void tlc_hwmon_notify_chip(struct tlc_core *core, unsigned int chip, enum tlc_chip_fault fault)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(tlc_alarms); i++)
		if (tlc_alarms[i].fault == fault)
			hwmon_notify_event(core->hwmon->dev, tlc_alarms[i].type, tlc_alarms[i].attr,
					   chip);
}

/* The attributes of one type that the chips can back. */
static u32 tlc_hwmon_chip_alarms(const struct tlc_chain *chain, enum hwmon_sensor_types type)
{
	u32 attrs = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(tlc_alarms); i++)
		if (tlc_alarms[i].type == type && (chain->chip_faults & BIT(tlc_alarms[i].fault)))
			attrs |= BIT(tlc_alarms[i].attr);

	return attrs;
}

static int tlc_hwmon_describe(struct device *dev, struct hwmon_channel_info *info,
			      enum hwmon_sensor_types type, u32 attrs, unsigned int count)
{
	u32 *config = devm_kcalloc(dev, count + 1, sizeof(*config), GFP_KERNEL);

	if (!config)
		return -ENOMEM;

	memset32(config, attrs, count);
	info->type = type;
	info->config = config;

	return 0;
}

/* Number the LEDs by address, which does not depend on the order of their nodes. */
static unsigned int tlc_hwmon_number_leds(struct tlc_core *core)
{
	struct tlc_hwmon *hwmon = core->hwmon;
	unsigned int count = 0;

	for (unsigned int index = 0; index < tlc_num_outputs(&core->chain); index++) {
		struct tlc_lamp *lamp = core->chain.outputs[index].lamp;

		if (!lamp || lamp->led->lamps[0].first != index || !tlc_led_faults(lamp->led))
			continue;

		lamp->led->alarm = hwmon->num_references + count;
		hwmon->leds[count++] = lamp->led;
	}

	return count;
}

int tlc_hwmon_register(struct tlc_core *core)
{
	struct tlc_chain *chain = &core->chain;
	u32 temp = tlc_hwmon_chip_alarms(chain, hwmon_temp);
	u32 in = tlc_hwmon_chip_alarms(chain, hwmon_in);
	struct device *dev = chain->dev;
	struct tlc_hwmon *hwmon;
	int ret;

	hwmon = devm_kzalloc(dev, struct_size(hwmon, labels, chain->num_chips), GFP_KERNEL);
	if (!hwmon)
		return -ENOMEM;

	hwmon->leds = devm_kcalloc(dev, chain->num_lamps, sizeof(*hwmon->leds), GFP_KERNEL);
	if (!hwmon->leds)
		return -ENOMEM;

	for (u8 chip = 0; chip < chain->num_chips; chip++) {
		snprintf(hwmon->labels[chip].chip, sizeof(hwmon->labels[chip].chip),
			 "chip%u", chip);
		snprintf(hwmon->labels[chip].reference, sizeof(hwmon->labels[chip].reference),
			 "chip%u reference", chip);
	}

	if (tlc_hwmon_chip_alarms(chain, hwmon_curr))
		hwmon->num_references = chain->num_chips;
	core->hwmon = hwmon;

	ret = tlc_hwmon_describe(dev, &hwmon->temp, hwmon_temp, temp | HWMON_T_LABEL,
				 temp ? chain->num_chips : 0);
	if (ret)
		return ret;

	ret = tlc_hwmon_describe(dev, &hwmon->in, hwmon_in, in | HWMON_I_LABEL,
				 in ? chain->num_chips : 0);
	if (ret)
		return ret;

	ret = tlc_hwmon_describe(dev, &hwmon->curr, hwmon_curr, HWMON_C_ALARM | HWMON_C_LABEL,
				 hwmon->num_references + tlc_hwmon_number_leds(core));
	if (ret)
		return ret;

	/* The hwmon core refuses a device with no attributes. */
	if (!temp && !in && !hwmon->curr.config[0])
		return 0;

	hwmon->channels[0] = &hwmon->temp;
	hwmon->channels[1] = &hwmon->in;
	hwmon->channels[2] = &hwmon->curr;
	hwmon->info.ops = &tlc_hwmon_ops;
	hwmon->info.info = hwmon->channels;
	hwmon->dev = devm_hwmon_device_register_with_info(dev, chain->desc->name, core,
							  &hwmon->info, NULL);
	if (IS_ERR(hwmon->dev))
		return dev_err_probe(dev, PTR_ERR(hwmon->dev), "cannot register with hwmon\n");

	return 0;
}
