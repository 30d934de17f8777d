// SPDX-License-Identifier: GPL-2.0-only
/* TI daisy-chained SPI LED drivers: the held lamp test. */

#include <linux/device.h>
#include <linux/jiffies.h>
#include <linux/math.h>
#include <linux/sysfs.h>
#include <linux/workqueue.h>

#include "classes/classes.h"
#include "classes/parse.h"
#include "diagnosis/verdicts.h"
#include "light/vsync.h"

#define TLC_MAX_SECONDS		3600

/**
 * struct tlc_lamp_test - a chain's lamp test, under the chain's lock
 * @chain: the chain
 * @attr: its file
 * @end: when it is over, in jiffies
 * @work: ends it
 */
struct tlc_lamp_test {
	struct tlc_chain *chain;
	struct device_attribute attr;
	unsigned long end;
	struct delayed_work work;
};

static ssize_t lamp_test_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct tlc_lamp_test *test = container_of(attr, struct tlc_lamp_test, attr);
	long left = 0;

	guard(mutex)(&tlc_core(test->chain)->lock);

	/* Ask the picture, as a suspend switches the layer off without telling us. */
	if (tlc_is_overridden(test->chain, TLC_SHOW_ALL))
		left = max((long)(test->end - jiffies), 1L);

	return sysfs_emit(buf, "%ld\n", DIV_ROUND_UP(left, HZ));
}

/* A timer may be late by an eighth of its length, so close in on the end by halves. */
static void tlc_lamp_test_wait(struct tlc_lamp_test *test, unsigned long left)
{
	mod_delayed_work(system_highpri_wq, &test->work, DIV_ROUND_UP(left, 2));
}

static ssize_t lamp_test_store(struct device *dev, struct device_attribute *attr,
			       const char *buf, size_t count)
{
	struct tlc_lamp_test *test = container_of(attr, struct tlc_lamp_test, attr);
	unsigned int seconds;
	int ret;

	ret = tlc_parse_numbers(buf, count, TLC_MAX_SECONDS, &seconds, 1);
	if (ret)
		return ret;

	guard(tlc)(test->chain);

	/* If the test cannot be shown now, drop it, or a retry would light every lamp unasked. */
	tlc_override(test->chain, TLC_SHOW_ALL, seconds && tlc_state(test->chain) == TLC_RUNNING);
	test->end = jiffies + seconds * HZ;
	tlc_lamp_test_wait(test, seconds * HZ);

	ret = tlc_flush_in_step(test->chain, NULL);
	if (ret)
		tlc_override(test->chain, TLC_SHOW_ALL, false);

	return ret ?: count;
}

static void tlc_lamp_test_work(struct work_struct *work)
{
	struct tlc_lamp_test *test = container_of(work, struct tlc_lamp_test, work.work);
	long left;

	guard(tlc)(test->chain);

	if (!tlc_is_overridden(test->chain, TLC_SHOW_ALL))
		return;

	left = test->end - jiffies;
	if (left > 0) {
		tlc_lamp_test_wait(test, left);
		return;
	}

	tlc_override(test->chain, TLC_SHOW_ALL, false);
	tlc_flush(test->chain, 0);
}

static void tlc_lamp_test_remove(void *data)
{
	struct tlc_lamp_test *test = data;

	device_remove_file(test->chain->dev, &test->attr);
	cancel_delayed_work_sync(&test->work);
}

static int tlc_lamp_test_add(struct tlc_chain *chain)
{
	struct tlc_lamp_test *test = devm_kzalloc(chain->dev, sizeof(*test), GFP_KERNEL);

	if (!test)
		return -ENOMEM;

	test->chain = chain;
	test->attr = (struct device_attribute)__ATTR_RW(lamp_test);
	sysfs_attr_init(&test->attr.attr);
	INIT_DELAYED_WORK(&test->work, tlc_lamp_test_work);

	return device_create_file(chain->dev, &test->attr) ?:
	       devm_add_action_or_reset(chain->dev, tlc_lamp_test_remove, test);
}

const struct tlc_class tlc_lamp_test_class = { .add = tlc_lamp_test_add };
