// SPDX-License-Identifier: GPL-2.0-only
/* TI daisy-chained SPI LED drivers: the files of each dimmer and chip. */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/sysfs.h>

#include "board/dimmers.h"
#include "classes/classes.h"
#include "classes/parse.h"
#include "diagnosis/verdicts.h"
#include "light/current.h"

/* A file of the SPI device that is about one chip, and one dimmer, setting or fault. */
struct tlc_file {
	struct device_attribute attr;
	u8 chip;
	u8 index;
};

struct tlc_file_group {
	struct attribute_group group;
	char name[16];
	unsigned int chip;
	unsigned int count;
	struct tlc_file files[];
};

static struct tlc_file *to_tlc_file(struct device_attribute *attr)
{
	return container_of(attr, struct tlc_file, attr);
}

/* Room for @count files on the SPI device, in a directory if the caller names one. */
static struct tlc_file_group *tlc_file_group_alloc(struct device *dev, unsigned int count)
{
	struct tlc_file_group *group;

	group = devm_kzalloc(dev, struct_size(group, files, count), GFP_KERNEL);
	if (!group)
		return NULL;

	group->group.attrs = devm_kcalloc(dev, count + 1, sizeof(struct attribute *), GFP_KERNEL);

	return group->group.attrs ? group : NULL;
}

/* Add a file that is like @model, but for its name. */
static void tlc_file_add(struct tlc_file_group *group, const struct device_attribute *model,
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

static ssize_t tlc_dimmer_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct tlc_chain *chain = dev_get_drvdata(dev);
	unsigned int level;

	scoped_guard(mutex, &tlc_core(chain)->lock)
		level = tlc_dimmer_level(chain, to_tlc_file(attr)->index);

	return sysfs_emit(buf, "%u\n", level == TLC_DIMMER_INHERITED ? TLC_DIMMER_MAX : level);
}

static ssize_t tlc_dimmer_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	unsigned int level;

	return tlc_parse_numbers(buf, count, TLC_DIMMER_MAX, &level, 1) ?:
	       tlc_change_dimmer(dev_get_drvdata(dev), to_tlc_file(attr)->index, level) ?: count;
}

static int tlc_files_add_dimmers(struct tlc_chain *chain)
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

static ssize_t tlc_setting_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct tlc_chain *chain = dev_get_drvdata(dev);
	struct tlc_file *file = to_tlc_file(attr);
	const char *const *words = chain->desc->settings[file->index].words;
	u8 value;

	scoped_guard(mutex, &tlc_core(chain)->lock)
		value = chain->chips[file->chip].settings[file->index];

	return words ? sysfs_emit(buf, "%s\n", words[value]) : sysfs_emit(buf, "%u\n", value);
}

static ssize_t tlc_setting_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	struct tlc_chain *chain = dev_get_drvdata(dev);
	struct tlc_file *file = to_tlc_file(attr);
	const char *const *words = chain->desc->settings[file->index].words;
	u8 *field = &chain->chips[file->chip].settings[file->index];
	unsigned int value;
	int ret;

	ret = words ? tlc_parse_choice(buf, count, words, &value) :
		      tlc_parse_numbers(buf, count, U8_MAX, &value, 1);

	ret = ret ?: tlc_change(chain, &field, &value, 1);

	/* A write can find a fault. */
	tlc_publish(chain);

	return ret ?: count;
}

static ssize_t tlc_fault_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct tlc_file *file = to_tlc_file(attr);
	unsigned int seen = tlc_chip_faults(dev_get_drvdata(dev), file->chip, true);

	return sysfs_emit(buf, "%d\n", !!(seen & BIT(file->index)));
}

static ssize_t tlc_fault_clear_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	int ret = tlc_parse_command(buf, count);

	if (!ret)
		tlc_clear_chip_faults(dev_get_drvdata(dev), to_tlc_file(attr)->chip);

	return ret ?: count;
}

static int tlc_files_add_chip(struct tlc_chain *chain, unsigned int chip)
{
	static const struct device_attribute setting_model =
		__ATTR(setting, 0644, tlc_setting_show, tlc_setting_store);
	static const struct device_attribute fault_model =
		__ATTR(fault, 0444, tlc_fault_show, NULL);
	static const struct device_attribute clear_model =
		__ATTR(clear, 0200, NULL, tlc_fault_clear_store);
	unsigned int num_settings = chain->fixed_settings ? 0 : chain->desc->num_settings;
	unsigned long faults = chain->chip_faults;
	struct tlc_file_group *group;
	unsigned int i;

	group = tlc_file_group_alloc(chain->dev, num_settings + hweight_long(faults) + 1);
	if (!group)
		return -ENOMEM;

	snprintf(group->name, sizeof(group->name), "chip%u", chip);
	group->group.name = group->name;
	group->chip = chip;

	for (i = 0; i < num_settings; i++)
		if (chain->desc->settings[i].name)
			tlc_file_add(group, &setting_model, chain->desc->settings[i].name, i);

	for_each_set_bit(i, &faults, TLC_NUM_CHIP_FAULTS)
		tlc_file_add(group, &fault_model, tlc_chip_fault_files[i], i);

	tlc_file_add(group, &clear_model, "fault_clear", 0);

	return devm_device_add_group(chain->dev, &group->group);
}

static int tlc_chip_files_add(struct tlc_chain *chain)
{
	int ret = tlc_files_add_dimmers(chain);

	for (unsigned int chip = 0; chip < chain->num_chips && !ret; chip++)
		ret = tlc_files_add_chip(chain, chip);

	return ret;
}

const struct tlc_class tlc_chip_files_class = { .add = tlc_chip_files_add };
