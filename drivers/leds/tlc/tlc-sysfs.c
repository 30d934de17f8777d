// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: the files of the chain.
 */

#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/sysfs.h>
#include <linux/unaligned.h>

#include "tlc-core.h"

static size_t tlc_picture_bytes(const struct tlc_chain *chain)
{
	return tlc_num_outputs(chain) * sizeof(__le16);
}

static ssize_t frame_read(struct file *file, struct kobject *kobj,
			  const struct bin_attribute *attr, char *buf, loff_t pos, size_t count)
{
	struct tlc_core *core = dev_get_drvdata(kobj_to_dev(kobj));
	size_t size = tlc_picture_bytes(&core->chain);

	if (pos >= size)
		return 0;

	count = min_t(size_t, count, size - pos);

	spin_lock_irq(&core->picture_lock);

	/* By the byte, since a read may start or end inside a number. */
	for (size_t i = 0; i < count; i++) {
		size_t offset = pos + i;
		const struct tlc_lamp *lamp = core->chain.outputs[offset / 2].lamp;

		buf[i] = lamp ? lamp->wanted >> (offset % 2 * BITS_PER_BYTE) : 0;
	}

	spin_unlock_irq(&core->picture_lock);

	return count;
}

static ssize_t frame_write(struct file *file, struct kobject *kobj,
			   const struct bin_attribute *attr, char *buf, loff_t pos, size_t count)
{
	struct tlc_core *core = dev_get_drvdata(kobj_to_dev(kobj));
	struct tlc_lamp *lamp;

	if (pos || count != tlc_picture_bytes(&core->chain))
		return -EINVAL;

	guard(tlc)(core);

	scoped_guard(spinlock_irq, &core->picture_lock) {
		for (lamp = core->chain.lamps; lamp < tlc_lamps_end(&core->chain); lamp++) {
			u16 level = get_unaligned_le16(buf + lamp->first * sizeof(__le16));
			struct tlc_led *led = lamp->led;

			/* A consumer in the kernel, such as led-backlight, has taken it. */
			if (led_sysfs_is_disabled(&led->mc.led_cdev))
				continue;

			level = min(level, led->max_brightness);
			tlc_want(lamp, level);
			if (!led->mc.num_colors)
				led->mc.led_cdev.brightness = level;
		}
	}

	return tlc_flush(core, 0) ?: count;
}

/* With a size, sysfs would cut an over-long write to fit, and hide the mistake. */
static const BIN_ATTR_RW(frame, 0);

static ssize_t sync_store(struct device *dev, struct device_attribute *attr,
			  const char *buf, size_t count)
{
	struct tlc_core *core = dev_get_drvdata(dev);
	struct tlc_led *led;
	int ret;

	ret = tlc_parse_command(buf);
	if (ret)
		return ret;

	/* The LED core defers a change that ends software blinking. */
	for (led = core->leds; led; led = led->next)
		flush_work(&led->mc.led_cdev.set_brightness_work);

	return tlc_flush_unlocked(core) ?: count;
}
static DEVICE_ATTR_WO(sync);

static ssize_t fault_scan_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	int ret;

	ret = tlc_parse_command(buf);
	if (ret)
		return ret;

	return tlc_scan(dev_get_drvdata(dev)) ?: count;
}
static DEVICE_ATTR_WO(fault_scan);

static ssize_t self_test_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char *const words[] = {
		[TLC_TEST_NONE] = "none",
		[TLC_TEST_PASS] = "pass",
		[TLC_TEST_FAIL] = "fail",
	};
	struct tlc_core *core = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", words[READ_ONCE(core->test_result)]);
}

static ssize_t self_test_store(struct device *dev, struct device_attribute *attr,
			       const char *buf, size_t count)
{
	int ret;

	ret = tlc_parse_command(buf);
	if (ret)
		return ret;

	return tlc_self_test(dev_get_drvdata(dev)) ?: count;
}
static DEVICE_ATTR_RW(self_test);

static ssize_t poll_interval_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct tlc_core *core = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(core->poll_ms));
}

static ssize_t poll_interval_ms_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	unsigned int ms;
	int ret;

	ret = tlc_parse_number(buf, TLC_MAX_POLL_MS, &ms);
	if (ret)
		return ret;

	tlc_set_poll_interval(dev_get_drvdata(dev), ms);

	return count;
}
static DEVICE_ATTR_RW(poll_interval_ms);

static struct attribute *tlc_chain_attrs[] = {
	&dev_attr_sync.attr,
	&dev_attr_fault_scan.attr,
	&dev_attr_self_test.attr,
	&dev_attr_poll_interval_ms.attr,
	NULL
};

static umode_t tlc_chain_is_visible(struct kobject *kobj, struct attribute *attr, int n)
{
	struct tlc_core *core = dev_get_drvdata(kobj_to_dev(kobj));

	return attr == &dev_attr_sync.attr || core->chain.readable ? attr->mode : 0;
}

static const struct attribute_group tlc_chain_group = {
	.attrs = tlc_chain_attrs,
	.is_visible = tlc_chain_is_visible,
};

static ssize_t tlc_dimmer_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	unsigned int input = to_tlc_file(attr)->index;

	return sysfs_emit(buf, "%u\n", tlc_dimmer_level(dev_get_drvdata(dev), input));
}

static ssize_t tlc_dimmer_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	unsigned int level;
	int ret;

	ret = tlc_parse_number(buf, TLC_DIMMER_MAX, &level);
	if (ret)
		return ret;

	return tlc_dimmer_set(dev_get_drvdata(dev), to_tlc_file(attr)->index, level) ?: count;
}

/* Room for @count files on the SPI device, in a directory if the caller names one. */
struct tlc_file_group *tlc_file_group_alloc(struct device *dev, unsigned int count)
{
	struct tlc_file_group *group;

	group = devm_kzalloc(dev, struct_size(group, files, count), GFP_KERNEL);
	if (!group)
		return NULL;

	group->group.attrs = devm_kcalloc(dev, count + 1, sizeof(struct attribute *), GFP_KERNEL);

	return group->group.attrs ? group : NULL;
}

/* Add a file that is like @model, but for its name. */
void tlc_file_add(struct tlc_file_group *group, const struct device_attribute *model,
		  const char *name, unsigned int index)
{
	struct tlc_file *file = &group->files[group->count];

	file->attr = *model;
	file->attr.attr.name = name;
	sysfs_attr_init(&file->attr.attr);
	file->chip = group->chip;
	file->index = index;
	group->group.attrs[group->count++] = &file->attr.attr;
}

static int tlc_sysfs_add_dimmers(struct tlc_chain *chain)
{
	static const struct device_attribute model =
		__ATTR(dimmer, 0644, tlc_dimmer_show, tlc_dimmer_store);
	const struct tlc_desc *desc = chain->desc;
	struct tlc_file_group *group;

	group = tlc_file_group_alloc(chain->dev, desc->num_dimmers);
	if (!group)
		return -ENOMEM;

	for (unsigned int input = 0; input < desc->num_dimmers; input++) {
		const char *name;

		if (!chain->dimmers[input].period_ns)
			continue;

		name = devm_kasprintf(chain->dev, GFP_KERNEL, "dimmer_%s", desc->dimmers[input]);
		if (!name)
			return -ENOMEM;

		tlc_file_add(group, &model, name, input);
	}

	return devm_device_add_group(chain->dev, &group->group);
}

static void tlc_remove_frame(void *dev)
{
	device_remove_bin_file(dev, &bin_attr_frame);
}

/* The driver core would add dev_groups only after probe has announced its faults. */
int tlc_sysfs_add(struct tlc_core *core)
{
	struct device *dev = core->chain.dev;
	int ret;

	ret = device_create_bin_file(dev, &bin_attr_frame);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(dev, tlc_remove_frame, dev);
	if (ret)
		return ret;

	ret = devm_device_add_group(dev, &tlc_chain_group);
	if (ret)
		return ret;

	ret = tlc_sysfs_add_dimmers(&core->chain);
	if (ret)
		return ret;

	return tlc_sysfs_add_chips(core);
}
