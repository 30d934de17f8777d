/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_COMPAT_SYSFS_H
#define TLC_COMPAT_SYSFS_H

#include_next <linux/sysfs.h>

#ifndef TLC_HAVE_CONST_BIN_ATTR
/*
 * The callbacks used to take a mutable attribute. They are wrapped, since a
 * cast would trip control flow integrity checks. The first line uses up the
 * caller's "static const".
 */
#undef BIN_ATTR_RW
#define BIN_ATTR_RW(_name, _size)							\
struct bin_attribute bin_attr_##_name;							\
static ssize_t _name##_read_old(struct file *file, struct kobject *kobj,		\
				struct bin_attribute *attr, char *buf, loff_t pos,	\
				size_t count)						\
{											\
	return _name##_read(file, kobj, attr, buf, pos, count);				\
}											\
static ssize_t _name##_write_old(struct file *file, struct kobject *kobj,		\
				 struct bin_attribute *attr, char *buf, loff_t pos,	\
				 size_t count)						\
{											\
	return _name##_write(file, kobj, attr, buf, pos, count);			\
}											\
static const struct bin_attribute bin_attr_##_name =					\
	__BIN_ATTR(_name, 0644, _name##_read_old, _name##_write_old, _size)

#undef BIN_ATTR_WO
#define BIN_ATTR_WO(_name, _size)							\
struct bin_attribute bin_attr_##_name;							\
static ssize_t _name##_write_old(struct file *file, struct kobject *kobj,		\
				 struct bin_attribute *attr, char *buf, loff_t pos,	\
				 size_t count)						\
{											\
	return _name##_write(file, kobj, attr, buf, pos, count);			\
}											\
static const struct bin_attribute bin_attr_##_name =					\
	__BIN_ATTR(_name, 0200, NULL, _name##_write_old, _size)
#endif

#endif
