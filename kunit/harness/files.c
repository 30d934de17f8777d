// SPDX-License-Identifier: GPL-2.0-only
/* A rig's sysfs files, through the VFS. */

#include <linux/file.h>
#include <linux/fs.h>
#include <linux/mount.h>
#include <linux/poll.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "private.h"

#define TLC_WAIT_STEP_US	500

struct tlc_search {
	const char *class;
	int address;
	char name[LED_MAX_NAME_SIZE];
	unsigned int count;
	struct device *found;
};

struct vfsmount *tlc_mount_sysfs(void)
{
	struct file_system_type *type = get_fs_type("sysfs");

	return type ? kern_mount(type) : ERR_PTR(-ENODEV);
}

char *tlc_text_buffer(struct tlc_rig *rig)
{
	unsigned int n = atomic_inc_return(&rig->next_text);
	char *text = rig->texts + n % TLC_TEXT_BUFFERS * PAGE_SIZE;

	text[0] = '\0';
	return text;
}

bool tlc_wait_until(ktime_t deadline)
{
	if (!ktime_before(ktime_get(), deadline))
		return false;

	usleep_range(TLC_WAIT_STEP_US, TLC_WAIT_STEP_US + 1);
	return true;
}

/* An LED is known by its node's address, or by the name that one with no node gets. */
static int tlc_match_child(struct device *dev, void *data)
{
	struct tlc_search *search = data;
	u32 reg;

	if (!dev->class || strcmp(dev->class->name, search->class))
		return 0;

	search->count++;
	if (search->address != TLC_HWMON && strcmp(dev_name(dev), search->name) &&
	    (dev_fwnode(dev) == dev_fwnode(dev->parent) ||
	     device_property_read_u32(dev, "reg", &reg) || reg != search->address))
		return 0;

	search->found = get_device(dev);
	return 1;
}

/* The LED's or the hwmon device, with a reference; or NULL. */
static struct device *tlc_find_child(struct tlc_rig *rig, int where)
{
	struct tlc_search search = { where == TLC_HWMON ? "hwmon" : "leds", where };

	if (where >= 0 && tlc_next_output(rig, where) == where)
		snprintf(search.name, sizeof(search.name), "%s::chip%d-%s", rig->name,
			 where / 0x100, rig->type->output_names[where % 0x100]);

	device_for_each_child(&rig->spi->dev, &search, tlc_match_child);
	return search.found;
}

struct led_classdev *tlc_led(struct tlc_rig *rig, unsigned int address)
{
	struct device *dev = tlc_find_child(rig, address);
	struct led_classdev *cdev = dev ? dev_get_drvdata(dev) : NULL;

	put_device(dev);
	return cdev;
}

unsigned int tlc_count_leds(struct tlc_rig *rig)
{
	struct tlc_search search = { "leds", TLC_ANYWHERE };

	device_for_each_child(&rig->spi->dev, &search, tlc_match_child);
	put_device(search.found);
	return search.count;
}

static struct file *tlc_open(struct tlc_rig *rig, int where, const char *name, int flags)
{
	struct device *dev;
	struct file *file;
	char *path;

	if (where == TLC_SYS) {
		path = kstrdup(name, GFP_KERNEL);
	} else if (where == TLC_CHAIN) {
		path = kasprintf(GFP_KERNEL, "bus/spi/devices/%s/%s", rig->name, name);
	} else if (where <= TLC_CHIP(0)) {
		path = kasprintf(GFP_KERNEL, "bus/spi/devices/%s/chip%d/%s", rig->name,
				 TLC_CHIP(0) - where, name);
	} else {
		dev = tlc_find_child(rig, where);
		if (!dev)
			return ERR_PTR(-ENOENT);
		path = kasprintf(GFP_KERNEL, "class/%s/%s/%s", dev->class->name, dev_name(dev),
				 name);
		put_device(dev);
	}
	if (!path)
		return ERR_PTR(-ENOMEM);

	file = file_open_root_mnt(rig->bench->sysfs, path, flags, 0);
	kfree(path);
	return file;
}

/* fput() would leave a kernel thread's files open until a later tick. */
static void tlc_close(struct file *file)
{
	if (current->flags & PF_KTHREAD)
		__fput_sync(file);
	else
		fput(file);
}

ssize_t tlc_read_raw(struct tlc_rig *rig, int where, const char *name, void *buf, size_t len,
		     loff_t offset)
{
	struct file *file = tlc_open(rig, where, name, O_RDONLY);
	ssize_t ret;

	if (IS_ERR(file))
		return PTR_ERR(file);

	ret = kernel_read(file, buf, len, &offset);
	tlc_close(file);
	return ret;
}

ssize_t tlc_write_raw(struct tlc_rig *rig, int where, const char *name, const void *buf,
		      size_t len, loff_t offset)
{
	struct file *file = tlc_open(rig, where, name, O_WRONLY);
	ssize_t ret;

	if (IS_ERR(file))
		return PTR_ERR(file);

	ret = kernel_write(file, buf, len, &offset);
	tlc_close(file);
	return ret;
}

static int tlc_whole(ssize_t ret, size_t len)
{
	if (ret < 0)
		return ret;
	return ret == len ? 0 : -EMSGSIZE;
}

int tlc_write(struct tlc_rig *rig, int where, const char *name, const char *fmt, ...)
{
	va_list args;
	char *text;
	int ret;

	va_start(args, fmt);
	text = kvasprintf(GFP_KERNEL, fmt, args);
	va_end(args);
	if (!text)
		return -ENOMEM;

	ret = tlc_whole(tlc_write_raw(rig, where, name, text, strlen(text), 0), strlen(text));
	kfree(text);
	return ret;
}

const char *tlc_read(struct tlc_rig *rig, int where, const char *name)
{
	char *text = tlc_text_buffer(rig);
	ssize_t len = tlc_read_raw(rig, where, name, text, PAGE_SIZE - 1, 0);

	if (len < 0)
		sprintf(text, "error %zd", len);
	else
		text[len - (len && text[len - 1] == '\n')] = '\0';
	return text;
}

long tlc_read_int(struct tlc_rig *rig, int where, const char *name)
{
	char text[32] = "";
	ssize_t len = tlc_read_raw(rig, where, name, text, sizeof(text) - 1, 0);
	long value;

	if (len < 0)
		return len;
	return kstrtol(text, 10, &value) ?: value;
}

int tlc_mode(struct tlc_rig *rig, int where, const char *name)
{
	struct file *file = tlc_open(rig, where, name, O_PATH);
	int mode;

	if (IS_ERR(file))
		return PTR_ERR(file);

	mode = file_inode(file)->i_mode & 0777;
	tlc_close(file);
	return mode;
}

bool tlc_exists(struct tlc_rig *rig, int where, const char *name)
{
	return tlc_mode(rig, where, name) >= 0;
}

const char *tlc_await(struct tlc_rig *rig, int where, const char *name, const char *want,
		      unsigned int ms)
{
	ktime_t deadline = ktime_add_ms(ktime_get(), ms);
	const char *text;

	do {
		text = tlc_read(rig, where, name);
	} while (strcmp(text, want) && tlc_wait_until(deadline));
	return text;
}

int tlc_write_frame(struct tlc_rig *rig, const u16 *levels)
{
	size_t len = tlc_frame_slots(rig) * sizeof(__le16);
	__le16 *frame = kmalloc(len, GFP_KERNEL);
	unsigned int i;
	int ret;

	if (!frame)
		return -ENOMEM;

	for (i = 0; i < tlc_frame_slots(rig); i++)
		frame[i] = cpu_to_le16(levels[i]);
	ret = tlc_whole(tlc_write_raw(rig, TLC_CHAIN, "frame", frame, len, 0), len);
	kfree(frame);
	return ret;
}

int tlc_read_frame(struct tlc_rig *rig, u16 *levels)
{
	size_t len = tlc_frame_slots(rig) * sizeof(__le16);
	ssize_t ret = tlc_read_raw(rig, TLC_CHAIN, "frame", levels, len, 0);
	unsigned int i;

	for (i = 0; i < tlc_frame_slots(rig); i++)
		le16_to_cpus(&levels[i]);
	return tlc_whole(ret, len);
}

int tlc_hwmon_channel(struct tlc_rig *rig, const char *kind, const char *label)
{
	char name[32];
	int channel;

	/* Voltages count from 0, the rest from 1. A chip has a channel, and one an output. */
	for (channel = 0; channel <= rig->chips * (rig->chip->slots + 1); channel++) {
		snprintf(name, sizeof(name), "%s%d_label", kind, channel);
		if (!strcmp(tlc_read(rig, TLC_HWMON, name), label))
			return channel;
	}
	return -ENOENT;
}

long tlc_hwmon_read(struct tlc_rig *rig, const char *kind, const char *label,
		    const char *attribute)
{
	int channel = tlc_hwmon_channel(rig, kind, label);
	char name[32];

	if (channel < 0)
		return channel;

	snprintf(name, sizeof(name), "%s%d_%s", kind, channel, attribute);
	return tlc_read_int(rig, TLC_HWMON, name);
}

bool tlc_woken(struct file *watch)
{
	bool woken = vfs_poll(watch, NULL) & EPOLLPRI;
	loff_t offset = 0;
	char byte;

	/* Reading from the start is what arms a sysfs file. */
	kernel_read(watch, &byte, 1, &offset);
	return woken;
}

static void tlc_watch_free(struct kunit_resource *resource)
{
	tlc_close(resource->data);
}

struct file *tlc_watch(struct tlc_rig *rig, int where, const char *name)
{
	struct file *file = tlc_open(rig, where, name, O_RDONLY);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(rig->test, file);
	KUNIT_ASSERT_NOT_NULL(rig->test, kunit_alloc_resource(rig->test, tlc_keep,
							      tlc_watch_free, GFP_KERNEL, file));
	tlc_woken(file);
	return file;
}
