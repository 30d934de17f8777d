// SPDX-License-Identifier: GPL-2.0-only
/* debugfs files that show text and take commands of a few words. */

#include <linux/debugfs.h>
#include <linux/hex.h>
#include <linux/module.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "debugfs.h"

#define SIM_MAX_COMMAND		SZ_16K

static int sim_file_show(struct seq_file *s, void *unused)
{
	const struct sim_handle *f = s->private;

	return f->file->show ? f->file->show(s, f->object) : -EACCES;
}

static int sim_file_open(struct inode *inode, struct file *file)
{
	return single_open(file, sim_file_show, inode->i_private);
}

static ssize_t sim_file_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	const struct sim_handle *f = file_inode(file)->i_private;
	char **argv, *text;
	int argc, ret;

	if (!f->file->store)
		return -EACCES;
	if (len > SIM_MAX_COMMAND)
		return -E2BIG;

	text = memdup_user_nul(buf, len);
	if (IS_ERR(text))
		return PTR_ERR(text);

	argv = argv_split(GFP_KERNEL, text, &argc);
	kfree(text);
	if (!argv)
		return -ENOMEM;

	ret = argc ? f->file->store(f->object, argc, argv) : -EINVAL;
	argv_free(argv);
	if (ret == -EINVAL || ret == -ERANGE)
		pr_info(KBUILD_MODNAME ": %s takes: %s\n", f->file->name, f->file->usage);
	return ret < 0 ? ret : len;
}

static const struct file_operations sim_file_ops = {
	.owner = THIS_MODULE,
	.open = sim_file_open,
	.read = seq_read,
	.write = sim_file_write,
	.llseek = seq_lseek,
	.release = single_release,
};

void sim_debugfs_create(struct dentry *dir, const struct sim_file *file,
			struct sim_handle *handle, void *object)
{
	for (; file->name; file++, handle++) {
		*handle = (struct sim_handle){ .file = file, .object = object };
		debugfs_create_file(file->name, (file->show ? 0444 : 0) | (file->store ? 0200 : 0),
				    dir, handle, &sim_file_ops);
	}
}

int sim_parse_count(const char *word, unsigned int *count)
{
	*count = TLC_SIM_FOREVER;
	return strcmp(word, "forever") ? kstrtouint(word, 0, count) : 0;
}

int sim_parse_bytes(char *word)
{
	size_t digits = strlen(word);

	if (digits % 2 || hex2bin((u8 *)word, word, digits / 2))
		return -EINVAL;
	return digits / 2;
}
