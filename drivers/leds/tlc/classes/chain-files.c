// SPDX-License-Identifier: GPL-2.0-only
/* TI daisy-chained SPI LED drivers: the files of the chain. */

#include <linux/device.h>
#include <linux/leds.h>
#include <linux/minmax.h>
#include <linux/sysfs.h>

#include "classes/classes.h"
#include "classes/frame.h"
#include "classes/parse.h"
#include "diagnosis/scan.h"
#include "diagnosis/self-test.h"
#include "diagnosis/verdicts.h"
#include "light/vsync.h"

static ssize_t frame_read(struct file *file, struct kobject *kobj,
			  const struct bin_attribute *attr, char *buf, loff_t pos, size_t count)
{
	struct tlc_chain *chain = dev_get_drvdata(kobj_to_dev(kobj));
	struct tlc_picture *picture = tlc_core(chain)->picture;
	size_t size = tlc_picture_bytes(chain);

	if (pos >= size)
		return 0;

	count = min_t(size_t, count, size - pos);

	spin_lock_irq(&picture->lock);

	/* By the byte, since a read may start or end inside a number. */
	for (size_t i = 0; i < count; i++) {
		size_t offset = pos + i;
		const struct tlc_lamp *lamp = chain->outputs[offset / 2].lamp;
		u16 level = lamp ? picture->levels[lamp - chain->lamps].wanted : 0;

		buf[i] = level >> (offset % 2 * BITS_PER_BYTE);
	}

	spin_unlock_irq(&picture->lock);

	return count;
}

static ssize_t frame_write(struct file *file, struct kobject *kobj,
			   const struct bin_attribute *attr, char *buf, loff_t pos, size_t count)
{
	struct tlc_chain *chain = dev_get_drvdata(kobj_to_dev(kobj));

	if (pos || count != tlc_picture_bytes(chain))
		return -EINVAL;

	guard(tlc)(chain);
	tlc_want_frame(chain, buf, false);

	return tlc_flush_in_step(chain, NULL) ?: count;
}

/* With a size, sysfs would cut an over-long write to fit, and hide the mistake. */
static const BIN_ATTR_RW(frame, 0);

static ssize_t sync_store(struct device *dev, struct device_attribute *attr,
			  const char *buf, size_t count)
{
	struct tlc_chain *chain = dev_get_drvdata(dev);
	int ret;

	ret = tlc_parse_command(buf, count);
	if (ret)
		return ret;

	/* The LED core leaves a write that ends software blinking to a work, so wait for that. */
	tlc_for_each_led(chain)
		flush_work(&led->cdev->set_brightness_work);

	scoped_guard(tlc, chain)
		ret = tlc_flush_in_step(chain, NULL);

	/* A write can find a fault. */
	tlc_publish(chain);

	return ret ?: count;
}
static DEVICE_ATTR_WO(sync);

static ssize_t fault_scan_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	return tlc_parse_command(buf, count) ?: tlc_scan_now(dev_get_drvdata(dev)) ?: count;
}
static DEVICE_ATTR_WO(fault_scan);

static ssize_t self_test_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char *const words[] = {
		[TLC_TEST_NONE] = "none",
		[TLC_TEST_PASS] = "pass",
		[TLC_TEST_FAIL] = "fail",
	};

	return sysfs_emit(buf, "%s\n", words[tlc_test_result(dev_get_drvdata(dev))]);
}

static ssize_t self_test_store(struct device *dev, struct device_attribute *attr,
			       const char *buf, size_t count)
{
	return tlc_parse_command(buf, count) ?: tlc_self_test(dev_get_drvdata(dev)) ?: count;
}
static DEVICE_ATTR_RW(self_test);

static ssize_t poll_interval_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", tlc_poll_interval(dev_get_drvdata(dev)));
}

static ssize_t poll_interval_ms_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	unsigned int ms;
	int ret;

	ret = tlc_parse_numbers(buf, count, TLC_MAX_POLL_MS, &ms, 1);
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
	struct tlc_chain *chain = dev_get_drvdata(kobj_to_dev(kobj));

	return attr == &dev_attr_sync.attr || chain->readable ? attr->mode : 0;
}

static const struct attribute_group tlc_chain_group = {
	.attrs = tlc_chain_attrs,
	.is_visible = tlc_chain_is_visible,
};

static void tlc_remove_frame(void *dev)
{
	device_remove_bin_file(dev, &bin_attr_frame);
}

/* The driver core would add dev_groups only after probe has announced its faults. */
static int tlc_chain_files_add(struct tlc_chain *chain)
{
	return device_create_bin_file(chain->dev, &bin_attr_frame) ?:
	       devm_add_action_or_reset(chain->dev, tlc_remove_frame, chain->dev) ?:
	       devm_device_add_group(chain->dev, &tlc_chain_group);
}

const struct tlc_class tlc_chain_files_class = { .add = tlc_chain_files_add };
