// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: the directory of each chip.
 */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "tlc-core.h"

static ssize_t tlc_setting_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct tlc_core *core = dev_get_drvdata(dev);
	struct tlc_file *file = to_tlc_file(attr);
	const char *const *words = core->chain.desc->settings[file->index].words;
	u8 value;

	scoped_guard(mutex, &core->lock)
		value = core->chain.chips[file->chip].settings[file->index];

	return words ? sysfs_emit(buf, "%s\n", words[value]) : sysfs_emit(buf, "%u\n", value);
}

static int tlc_check_settings(struct tlc_chain *chain, unsigned int chip)
{
	for (unsigned int slot = 0; slot < chain->desc->num_slots; slot++) {
		const struct tlc_lamp *lamp = tlc_output(chain, chip, slot)->lamp;

		if (lamp && !tlc_within_limit(chain, lamp, lamp->dot_correction))
			return -ERANGE;
	}

	return 0;
}

static ssize_t tlc_setting_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	struct tlc_core *core = dev_get_drvdata(dev);
	struct tlc_file *file = to_tlc_file(attr);
	const char *const *words = core->chain.desc->settings[file->index].words;
	u8 old, *setting = &core->chain.chips[file->chip].settings[file->index];
	unsigned int value;
	int ret;

	ret = words ? tlc_parse_choice(buf, words, &value) : tlc_parse_number(buf, U8_MAX, &value);
	if (ret)
		return ret;

	guard(tlc)(core);

	old = *setting;
	*setting = value;

	ret = tlc_check_settings(&core->chain, file->chip);
	if (!ret)
		ret = tlc_flush(core, value == old ? 0 : TLC_SETTINGS);
	if (ret)
		*setting = old;

	return ret ?: count;
}

static ssize_t tlc_fault_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct tlc_core *core = dev_get_drvdata(dev);
	struct tlc_file *file = to_tlc_file(attr);
	unsigned int seen = READ_ONCE(core->chain.chips[file->chip].record.seen);

	return sysfs_emit(buf, "%d\n", !!(seen & BIT(file->index)));
}

static ssize_t tlc_fault_clear_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	struct tlc_core *core = dev_get_drvdata(dev);
	int ret;

	ret = tlc_parse_command(buf);
	if (ret)
		return ret;

	tlc_clear_faults(core, &core->chain.chips[to_tlc_file(attr)->chip].record);

	return count;
}

static int tlc_sysfs_add_chip(struct tlc_chain *chain, unsigned int chip)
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

int tlc_sysfs_add_chips(struct tlc_core *core)
{
	int ret = 0;

	for (unsigned int chip = 0; chip < core->chain.num_chips && !ret; chip++)
		ret = tlc_sysfs_add_chip(&core->chain, chip);

	return ret;
}
