// SPDX-License-Identifier: GPL-2.0-only
/* TI daisy-chained SPI LED drivers: the files that let several programs share a chain. */

#include <linux/device.h>
#include <linux/property.h>
#include <linux/sysfs.h>

#include "chain.h"
#include "classes/classes.h"
#include "classes/frame.h"
#include "light/vsync.h"

static ssize_t frame_update_write(struct file *file, struct kobject *kobj,
				  const struct bin_attribute *attr, char *buf, loff_t pos,
				  size_t count)
{
	struct tlc_chain *chain = dev_get_drvdata(kobj_to_dev(kobj));

	if (pos || count != tlc_picture_bytes(chain))
		return -EINVAL;

	guard(tlc)(chain);
	tlc_want_frame(chain, buf, true);

	return tlc_flush_in_step(chain, NULL) ?: count;
}

/* With a size, sysfs would cut an over-long write to fit, and hide the mistake. */
static const BIN_ATTR_WO(frame_update, 0);

static ssize_t frame_slots_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", tlc_num_outputs(dev_get_drvdata(dev)));
}
static DEVICE_ATTR_RO(frame_slots);

static ssize_t label_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", tlc_read_string(dev_fwnode(dev), "label") ?: "");
}
static DEVICE_ATTR_RO(label);

static struct attribute *tlc_share_attrs[] = {
	&dev_attr_frame_slots.attr,
	&dev_attr_label.attr,
	NULL
};

static umode_t tlc_share_is_visible(struct kobject *kobj, struct attribute *attr, int n)
{
	if (attr == &dev_attr_label.attr && !device_property_present(kobj_to_dev(kobj), "label"))
		return 0;

	return attr->mode;
}

static const struct attribute_group tlc_share_group = {
	.attrs = tlc_share_attrs,
	.is_visible = tlc_share_is_visible,
};

static void tlc_remove_frame_update(void *dev)
{
	device_remove_bin_file(dev, &bin_attr_frame_update);
}

static int tlc_share_add(struct tlc_chain *chain)
{
	return device_create_bin_file(chain->dev, &bin_attr_frame_update) ?:
	       devm_add_action_or_reset(chain->dev, tlc_remove_frame_update, chain->dev) ?:
	       devm_device_add_group(chain->dev, &tlc_share_group);
}

const struct tlc_class tlc_share_class = { .add = tlc_share_add };
