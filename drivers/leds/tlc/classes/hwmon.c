// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: faults as hwmon alarms.
 *
 * The chips compare and do not measure, so there are no inputs. The current
 * channels are one for each chip's reference resistor, then one for each LED.
 */

#include <linux/bsearch.h>
#include <linux/device.h>
#include <linux/hwmon.h>
#include <linux/leds.h>
#include <linux/sort.h>
#include <linux/string.h>

#include "classes/classes.h"
#include "diagnosis/verdicts.h"

/**
 * struct tlc_hwmon - the hwmon device of a chain; constant once it is registered
 * @chain: the chain
 * @dev: the device
 * @num_references: the current channels that come before the LEDs'
 * @num_leds: the other current channels
 * @leds: the LED of each of those
 * @types: the temperature, voltage and current channels
 * @channels: the three, as a list
 * @info: the whole description
 * @labels: for each chip
 */
struct tlc_hwmon {
	struct tlc_chain *chain;
	struct device *dev;
	unsigned int num_references;
	unsigned int num_leds;
	struct tlc_led **leds;
	struct hwmon_channel_info types[3];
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
static struct tlc_led *tlc_hwmon_led(struct tlc_hwmon *hwmon, enum hwmon_sensor_types type,
				     unsigned int channel)
{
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
	struct tlc_hwmon *hwmon = dev_get_drvdata(dev);
	struct tlc_led *led = tlc_hwmon_led(hwmon, type, channel);

	if (led) {
		*value = tlc_led_verdict(led) >= TLC_OPEN;
		return 0;
	}

	for (unsigned int i = 0; i < ARRAY_SIZE(tlc_alarms); i++) {
		if (tlc_alarms[i].type == type && tlc_alarms[i].attr == attr) {
			*value = !!(tlc_chip_faults(hwmon->chain, channel, false) &
				    BIT(tlc_alarms[i].fault));
			return 0;
		}
	}

	return -EOPNOTSUPP;
}

static int tlc_hwmon_read_string(struct device *dev, enum hwmon_sensor_types type, u32 attr,
				 int channel, const char **label)
{
	struct tlc_hwmon *hwmon = dev_get_drvdata(dev);
	struct tlc_led *led = tlc_hwmon_led(hwmon, type, channel);

	if (led)
		*label = dev_name(led->cdev->dev);
	else if (type == hwmon_curr)
		*label = hwmon->labels[channel].reference;
	else
		*label = hwmon->labels[channel].chip;

	return 0;
}

static const struct hwmon_ops tlc_hwmon_ops = {
	.is_visible = tlc_hwmon_is_visible,
	.read = tlc_hwmon_read,
	.read_string = tlc_hwmon_read_string,
};

/* The LEDs are numbered by address, which does not depend on the order of their nodes. */
static int tlc_hwmon_compare(const void *a, const void *b)
{
	const struct tlc_led *const *one = a, *const *other = b;

	return (*one)->lamps[0].first - (*other)->lamps[0].first;
}

static void tlc_hwmon_notify(void *data, const struct tlc_event *event)
{
	struct tlc_hwmon *hwmon = data;
	struct tlc_led **found = NULL;

	if (event->led)
		found = bsearch(&event->led, hwmon->leds, hwmon->num_leds, sizeof(*found),
				tlc_hwmon_compare);
	if (found)
		hwmon_notify_event(hwmon->dev, hwmon_curr, hwmon_curr_alarm,
				   hwmon->num_references + (found - hwmon->leds));

	for (unsigned int i = 0; i < ARRAY_SIZE(tlc_alarms) && !event->led; i++)
		if (tlc_alarms[i].fault == event->fault)
			hwmon_notify_event(hwmon->dev, tlc_alarms[i].type, tlc_alarms[i].attr,
					   event->chip);
}

static const struct tlc_listener tlc_hwmon_listener = { .fault = tlc_hwmon_notify };

/* The attributes of one type that the chips can back. */
static u32 tlc_hwmon_chip_alarms(const struct tlc_chain *chain, enum hwmon_sensor_types type)
{
	u32 attrs = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(tlc_alarms); i++)
		if (tlc_alarms[i].type == type && (chain->chip_faults & BIT(tlc_alarms[i].fault)))
			attrs |= BIT(tlc_alarms[i].attr);

	return attrs;
}

static int tlc_hwmon_describe(struct tlc_hwmon *hwmon, unsigned int n,
			      enum hwmon_sensor_types type, u32 attrs, unsigned int count)
{
	u32 *config = devm_kcalloc(hwmon->chain->dev, count + 1, sizeof(*config), GFP_KERNEL);

	if (!config)
		return -ENOMEM;

	memset32(config, attrs, count);
	hwmon->types[n] = (struct hwmon_channel_info) { type, config };
	hwmon->channels[n] = &hwmon->types[n];

	return 0;
}

static int tlc_hwmon_add(struct tlc_chain *chain)
{
	u32 temp = tlc_hwmon_chip_alarms(chain, hwmon_temp);
	u32 in = tlc_hwmon_chip_alarms(chain, hwmon_in);
	unsigned int chips = chain->num_chips;
	struct device *dev = chain->dev;
	struct tlc_hwmon *hwmon;
	int ret;

	hwmon = devm_kzalloc(dev, struct_size(hwmon, labels, chain->num_chips), GFP_KERNEL);
	if (!hwmon)
		return -ENOMEM;

	hwmon->chain = chain;
	hwmon->leds = devm_kcalloc(dev, chain->num_lamps, sizeof(*hwmon->leds), GFP_KERNEL);
	if (!hwmon->leds)
		return -ENOMEM;

	tlc_for_each_led(chain)
		if (tlc_led_faults(led))
			hwmon->leds[hwmon->num_leds++] = led;
	sort(hwmon->leds, hwmon->num_leds, sizeof(*hwmon->leds), tlc_hwmon_compare, NULL);

	for (u8 chip = 0; chip < chain->num_chips; chip++) {
		snprintf(hwmon->labels[chip].chip, sizeof(hwmon->labels[chip].chip),
			 "chip%u", chip);
		snprintf(hwmon->labels[chip].reference, sizeof(hwmon->labels[chip].reference),
			 "chip%u reference", chip);
	}

	if (tlc_hwmon_chip_alarms(chain, hwmon_curr))
		hwmon->num_references = chain->num_chips;

	ret = tlc_hwmon_describe(hwmon, 0, hwmon_temp, temp | HWMON_T_LABEL, temp ? chips : 0) ?:
	      tlc_hwmon_describe(hwmon, 1, hwmon_in, in | HWMON_I_LABEL, in ? chips : 0) ?:
	      tlc_hwmon_describe(hwmon, 2, hwmon_curr, HWMON_C_ALARM | HWMON_C_LABEL,
				 hwmon->num_references + hwmon->num_leds);
	if (ret)
		return ret;

	/* The hwmon core refuses a device with no attributes. */
	if (!temp && !in && !hwmon->types[2].config[0])
		return 0;

	hwmon->info.ops = &tlc_hwmon_ops;
	hwmon->info.info = hwmon->channels;
	hwmon->dev = devm_hwmon_device_register_with_info(dev, chain->desc->name, hwmon,
							  &hwmon->info, NULL);
	if (IS_ERR(hwmon->dev))
		return dev_err_probe(dev, PTR_ERR(hwmon->dev), "cannot register with hwmon\n");

	return tlc_listen(chain, &tlc_hwmon_listener, hwmon);
}

const struct tlc_class tlc_hwmon_class = { .add = tlc_hwmon_add };
