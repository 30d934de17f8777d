// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: the files of each LED.
 */

#include <linux/device.h>
#include <linux/math64.h>
#include <linux/sysfs.h>
#include <linux/units.h>

#include "tlc-core.h"

static struct tlc_led *dev_to_tlc_led(struct device *dev)
{
	return to_tlc_led(dev_get_drvdata(dev));
}

/* One number for each colour. */
static ssize_t tlc_show_lamps(struct device *dev, char *buf,
			      u32 (*get)(const struct tlc_chain *, const struct tlc_lamp *))
{
	struct tlc_led *led = dev_to_tlc_led(dev);
	int len = 0;

	guard(mutex)(&led->core->lock);

	for (unsigned int i = 0; i < led->num_lamps; i++)
		len += sysfs_emit_at(buf, len, "%u%c", get(&led->core->chain, &led->lamps[i]),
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

static void tlc_swap_codes(struct tlc_led *led, unsigned int *codes)
{
	for (unsigned int i = 0; i < led->num_lamps; i++)
		swap(led->lamps[i].dot_correction, codes[i]);
}

static ssize_t dot_correction_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	struct tlc_led *led = dev_to_tlc_led(dev);
	struct tlc_core *core = led->core;
	unsigned int codes[LED_COLOR_ID_MAX];
	int ret;

	ret = tlc_parse_numbers(buf, core->chain.desc->max_dot_correction, codes, led->num_lamps);
	if (ret)
		return ret;

	guard(tlc)(core);

	for (unsigned int i = 0; i < led->num_lamps; i++)
		if (!tlc_within_limit(&core->chain, &led->lamps[i], codes[i]))
			return -ERANGE;

	tlc_swap_codes(led, codes);
	ret = tlc_flush(core, TLC_SETTINGS);
	if (ret)
		tlc_swap_codes(led, codes);

	return ret ?: count;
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

static ssize_t pwm_input_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct tlc_led *led = dev_to_tlc_led(dev);

	guard(mutex)(&led->core->lock);

	return sysfs_emit(buf, "%u\n", led->lamps[0].input);
}

static ssize_t pwm_input_store(struct device *dev, struct device_attribute *attr,
			       const char *buf, size_t count)
{
	struct tlc_led *led = dev_to_tlc_led(dev);
	struct tlc_core *core = led->core;
	u8 old[LED_COLOR_ID_MAX];
	unsigned int input;
	int ret;

	ret = tlc_parse_number(buf, core->chain.desc->num_dimmers - 1, &input);
	if (ret)
		return ret;

	guard(tlc)(core);

	for (unsigned int i = 0; i < led->num_lamps; i++) {
		old[i] = led->lamps[i].input;
		led->lamps[i].input = input;
	}

	ret = tlc_flush(core, TLC_SETTINGS);

	for (unsigned int i = 0; i < led->num_lamps && ret; i++)
		led->lamps[i].input = old[i];

	return ret ?: count;
}
static DEVICE_ATTR_RW(pwm_input);

static ssize_t health_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", tlc_health_names[tlc_led_health(dev_to_tlc_led(dev))]);
}
static DEVICE_ATTR_RO(health);

static ssize_t tlc_show_seen(struct device *dev, char *buf, unsigned int faults)
{
	struct tlc_led *led = dev_to_tlc_led(dev);
	unsigned int seen = 0;

	for (unsigned int i = 0; i < led->num_lamps; i++)
		seen |= READ_ONCE(led->lamps[i].record.seen);

	return sysfs_emit(buf, "%d\n", !!(seen & faults));
}

static ssize_t fault_any_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return tlc_show_seen(dev, buf, UINT_MAX);
}
static DEVICE_ATTR_RO(fault_any);

static ssize_t fault_open_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return tlc_show_seen(dev, buf, BIT(TLC_OPEN));
}
static DEVICE_ATTR_RO(fault_open);

static ssize_t fault_short_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return tlc_show_seen(dev, buf, BIT(TLC_SHORT));
}
static DEVICE_ATTR_RO(fault_short);

static ssize_t fault_ground_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return tlc_show_seen(dev, buf, BIT(TLC_GROUND));
}
static DEVICE_ATTR_RO(fault_ground);

static ssize_t fault_adjacent_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return tlc_show_seen(dev, buf, BIT(TLC_ADJACENT));
}
static DEVICE_ATTR_RO(fault_adjacent);

static ssize_t fault_clear_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	struct tlc_led *led = dev_to_tlc_led(dev);
	int ret;

	ret = tlc_parse_command(buf);
	if (ret)
		return ret;

	for (unsigned int i = 0; i < led->num_lamps; i++)
		tlc_clear_faults(led->core, &led->lamps[i].record);

	return count;
}
static DEVICE_ATTR_WO(fault_clear);

static struct attribute *tlc_led_attrs[] = {
	&dev_attr_dot_correction.attr,
	&dev_attr_max_dot_correction.attr,
	&dev_attr_current_microamp.attr,
	&dev_attr_pwm_input.attr,
	&dev_attr_health.attr,
	&dev_attr_fault_any.attr,
	&dev_attr_fault_open.attr,
	&dev_attr_fault_short.attr,
	&dev_attr_fault_ground.attr,
	&dev_attr_fault_adjacent.attr,
	&dev_attr_fault_clear.attr,
	NULL
};

static bool tlc_led_backs(const struct tlc_led *led, const struct attribute *attr)
{
	const struct tlc_chain *chain = &led->core->chain;
	unsigned int faults = tlc_led_faults(led);

	if (attr == &dev_attr_dot_correction.attr || attr == &dev_attr_max_dot_correction.attr)
		return chain->desc->max_dot_correction;
	if (attr == &dev_attr_current_microamp.attr)
		return chain->chips[0].iref_ohms;
	if (attr == &dev_attr_pwm_input.attr)
		return chain->desc->maps_dimmers;
	if (attr == &dev_attr_fault_any.attr || attr == &dev_attr_fault_clear.attr)
		return faults;
	if (attr == &dev_attr_fault_open.attr)
		return faults & BIT(TLC_OPEN);
	if (attr == &dev_attr_fault_short.attr)
		return faults & BIT(TLC_SHORT);
	if (attr == &dev_attr_fault_ground.attr)
		return faults & BIT(TLC_GROUND);
	if (attr == &dev_attr_fault_adjacent.attr)
		return faults & BIT(TLC_ADJACENT);

	return true;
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
