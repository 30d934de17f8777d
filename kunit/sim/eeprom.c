// SPDX-License-Identifier: GPL-2.0-only
/* An EEPROM with nvmem cells. It is erased but for its "contents", and debugfs can program it. */

#include <linux/debugfs.h>
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/nvmem-provider.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/sizes.h>

#include "parts.h"

#define SIM_EEPROM_BYTES	SZ_2K

struct sim_eeprom {
	u32 read_errno;
	u8 bytes[SIM_EEPROM_BYTES];
};

static int sim_eeprom_read(void *data, unsigned int offset, void *buf, size_t len)
{
	struct sim_eeprom *eeprom = data;

	/* The nvmem core does not hold a cell to the device's size. */
	if (offset > SIM_EEPROM_BYTES || len > SIM_EEPROM_BYTES - offset)
		return -EINVAL;

	memcpy(buf, eeprom->bytes + offset, len);
	return -eeprom->read_errno;
}

static ssize_t sim_eeprom_dump(struct file *file, char __user *buf, size_t len, loff_t *pos)
{
	return simple_read_from_buffer(buf, len, pos, file->private_data, SIM_EEPROM_BYTES);
}

static ssize_t sim_eeprom_program(struct file *file, const char __user *buf, size_t len,
				  loff_t *pos)
{
	if (*pos >= SIM_EEPROM_BYTES)
		return -ENOSPC;

	return simple_write_to_buffer(file->private_data, SIM_EEPROM_BYTES, pos, buf, len);
}

static const struct file_operations sim_eeprom_ops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.read = sim_eeprom_dump,
	.write = sim_eeprom_program,
	.llseek = default_llseek,
};

static void sim_eeprom_remove_file(void *file)
{
	debugfs_remove(file);
}

static int sim_eeprom_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct nvmem_config config = {
		.dev = dev,
		.name = dev_name(dev),
		.id = NVMEM_DEVID_NONE,
		.owner = THIS_MODULE,
		.add_legacy_fixed_of_cells = true,
		.type = NVMEM_TYPE_EEPROM,
		.reg_read = sim_eeprom_read,
		.size = SIM_EEPROM_BYTES,
		.word_size = 1,
		.stride = 1,
	};
	int len = device_property_count_u8(dev, "contents");
	struct sim_eeprom *eeprom;
	struct dentry *file;
	char name[64];

	if (len > SIM_EEPROM_BYTES)
		return dev_err_probe(dev, -EINVAL, "contents: more than %u bytes\n",
				     SIM_EEPROM_BYTES);

	eeprom = devm_kzalloc(dev, sizeof(*eeprom), GFP_KERNEL);
	if (!eeprom)
		return -ENOMEM;

	device_property_read_u32(dev, "read-errno", &eeprom->read_errno);
	if (eeprom->read_errno > MAX_ERRNO)
		return dev_err_probe(dev, -EINVAL, "read-errno: above %u\n", MAX_ERRNO);

	memset(eeprom->bytes, 0xff, SIM_EEPROM_BYTES);
	if (len > 0)
		device_property_read_u8_array(dev, "contents", eeprom->bytes, len);
	config.priv = eeprom;

	snprintf(name, sizeof(name), "tlc-sim-%s", dev_name(dev));
	file = debugfs_create_file(name, 0600, NULL, eeprom->bytes, &sim_eeprom_ops);

	return devm_add_action_or_reset(dev, sim_eeprom_remove_file, file) ?:
	       PTR_ERR_OR_ZERO(devm_nvmem_register(dev, &config));
}

static const struct of_device_id sim_eeprom_of_match[] = {
	{ .compatible = "test,tlc-sim-eeprom" },
	{ }
};

struct platform_driver sim_eeprom_driver = {
	.driver = {
		.name = "tlc-sim-eeprom",
		.of_match_table = sim_eeprom_of_match,
	},
	.probe = sim_eeprom_probe,
};
