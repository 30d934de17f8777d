// SPDX-License-Identifier: GPL-2.0-only
/* TI daisy-chained SPI LED drivers: the files of each LED. */

#include <linux/device.h>
#include <linux/math64.h>
#include <linux/sysfs.h>
#include <linux/units.h>

#include "classes/led/led.h"
#include "classes/parse.h"
#include "light/current.h"

static struct tlc_led *dev_to_tlc_led(struct device *dev)
{
	return to_tlc_device(dev_get_drvdata(dev))->led;
}

/* One number for each colour. */
static ssize_t tlc_show_lamps(struct device *dev, char *buf,
			      u32 (*get)(const struct tlc_chain *, const struct tlc_lamp *))
{
	struct tlc_led *led = dev_to_tlc_led(dev);
	int len = 0;

	guard(mutex)(&tlc_core(led->chain)->lock);

	for (unsigned int i = 0; i < led->num_lamps; i++)
		len += sysfs_emit_at(buf, len, "%u%c", get(led->chain, &led->lamps[i]),
				     i + 1 < led->num_lamps ? ' ' : '\n');

	return len;
}

static u32 tlc_get_dot_correction(const struct tlc_chain *chain, const struct tlc_lamp *lamp)
{
	return lamp->dot_correction;
}

static ssize_t dot_correction_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return tlc_show_lamps(dev, buf, tlc_get_dot_correction);
}

static ssize_t dot_correction_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	struct tlc_led *led = dev_to_tlc_led(dev);
	unsigned int codes[LED_COLOR_ID_MAX];
	u8 *fields[LED_COLOR_ID_MAX];
	int ret;

	ret = tlc_parse_numbers(buf, count, led->chain->desc->max_dot_correction, codes,
				led->num_lamps);
	if (ret)
		return ret;

	for (unsigned int i = 0; i < led->num_lamps; i++)
		fields[i] = &led->lamps[i].dot_correction;

	return tlc_change(led->chain, fields, codes, led->num_lamps) ?: count;
}
static DEVICE_ATTR_RW(dot_correction);

static u32 tlc_get_max_dot_correction(const struct tlc_chain *chain, const struct tlc_lamp *lamp)
{
	return tlc_max_dot_correction(chain, lamp);
}

static ssize_t max_dot_correction_show(struct device *dev, struct device_attribute *attr,
				       char *buf)
{
	return tlc_show_lamps(dev, buf, tlc_get_max_dot_correction);
}
static DEVICE_ATTR_RO(max_dot_correction);

static u32 tlc_get_microamps(const struct tlc_chain *chain, const struct tlc_lamp *lamp)
{
	return DIV_ROUND_CLOSEST_ULL(tlc_lamp_nanoamps(chain, lamp, lamp->dot_correction), KILO);
}

static ssize_t current_microamp_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return tlc_show_lamps(dev, buf, tlc_get_microamps);
}
static DEVICE_ATTR_RO(current_microamp);

static u32 tlc_get_slot(const struct tlc_chain *chain, const struct tlc_lamp *lamp)
{
	return lamp->first;
}

static ssize_t frame_slot_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return tlc_show_lamps(dev, buf, tlc_get_slot);
}
static DEVICE_ATTR_RO(frame_slot);

static ssize_t pwm_input_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct tlc_led *led = dev_to_tlc_led(dev);

	guard(mutex)(&tlc_core(led->chain)->lock);

	return sysfs_emit(buf, "%u\n", led->lamps[0].input);
}

static ssize_t pwm_input_store(struct device *dev, struct device_attribute *attr,
			       const char *buf, size_t count)
{
	struct tlc_led *led = dev_to_tlc_led(dev);
	unsigned int inputs[LED_COLOR_ID_MAX];
	u8 *fields[LED_COLOR_ID_MAX];
	int ret;

	ret = tlc_parse_numbers(buf, count, led->chain->desc->num_dimmers - 1, inputs, 1);
	if (ret)
		return ret;

	for (unsigned int i = 0; i < led->num_lamps; i++) {
		fields[i] = &led->lamps[i].input;
		inputs[i] = inputs[0];
	}

	return tlc_change(led->chain, fields, inputs, led->num_lamps) ?: count;
}
static DEVICE_ATTR_RW(pwm_input);

static ssize_t health_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", tlc_health_names[tlc_led_health(dev_to_tlc_led(dev))]);
}
static DEVICE_ATTR_RO(health);

struct tlc_fault_file {
	struct device_attribute attr;
	unsigned int faults;
};

static unsigned int tlc_faults_of(const struct attribute *attr)
{
	return container_of(attr, struct tlc_fault_file, attr.attr)->faults;
}

static ssize_t fault_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	unsigned int seen = tlc_led_faults_seen(dev_to_tlc_led(dev));

	return sysfs_emit(buf, "%d\n", !!(seen & tlc_faults_of(&attr->attr)));
}

static ssize_t fault_clear_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	int ret = tlc_parse_command(buf, count);

	if (!ret)
		tlc_clear_led_faults(dev_to_tlc_led(dev));

	return ret ?: count;
}

static struct tlc_fault_file tlc_fault_files[] = {
	{ __ATTR(fault_any, 0444, fault_show, NULL), UINT_MAX },
	{ __ATTR(fault_open, 0444, fault_show, NULL), BIT(TLC_OPEN) },
	{ __ATTR(fault_short, 0444, fault_show, NULL), BIT(TLC_SHORT) },
	{ __ATTR(fault_ground, 0444, fault_show, NULL), BIT(TLC_GROUND) },
	{ __ATTR(fault_adjacent, 0444, fault_show, NULL), BIT(TLC_ADJACENT) },
	{ __ATTR_WO(fault_clear), UINT_MAX },
};

static struct attribute *tlc_led_attrs[] = {
	&dev_attr_dot_correction.attr,
	&dev_attr_max_dot_correction.attr,
	&dev_attr_current_microamp.attr,
	&dev_attr_frame_slot.attr,
	&dev_attr_pwm_input.attr,
	&dev_attr_health.attr,
	&tlc_fault_files[0].attr.attr,
	&tlc_fault_files[1].attr.attr,
	&tlc_fault_files[2].attr.attr,
	&tlc_fault_files[3].attr.attr,
	&tlc_fault_files[4].attr.attr,
	&tlc_fault_files[5].attr.attr,
	NULL
};

static bool tlc_led_backs(const struct tlc_led *led, const struct attribute *attr)
{
	const struct tlc_chain *chain = led->chain;

	if (attr == &dev_attr_dot_correction.attr || attr == &dev_attr_max_dot_correction.attr)
		return chain->desc->max_dot_correction;
	if (attr == &dev_attr_current_microamp.attr)
		return chain->chips[0].iref_ohms;
	if (attr == &dev_attr_frame_slot.attr)
		return IS_ENABLED(CONFIG_LEDS_TLC_SHARE);
	if (attr == &dev_attr_pwm_input.attr)
		return chain->desc->maps_dimmers;

	return attr == &dev_attr_health.attr || (tlc_led_faults(led) & tlc_faults_of(attr));
}

static umode_t tlc_led_is_visible(struct kobject *kobj, struct attribute *attr, int n)
{
	return tlc_led_backs(dev_to_tlc_led(kobj_to_dev(kobj)), attr) ? attr->mode : 0;
}

static const struct attribute_group tlc_led_group = {
	.attrs = tlc_led_attrs,
	.is_visible = tlc_led_is_visible,
};

const struct attribute_group *tlc_led_groups[] = {
	&tlc_led_group,
	NULL
};
