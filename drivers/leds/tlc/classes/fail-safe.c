// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: the keepalive, and the fail-safe picture.
 *
 * The timer itself switches the layer on and wakes the chain's real-time thread,
 * because whatever has stopped the program may be starving the workqueues too.
 */

#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/kobject.h>
#include <linux/math.h>
#include <linux/property.h>
#include <linux/string.h>
#include <linux/suspend.h>
#include <linux/sysfs.h>
#include <linux/workqueue.h>

#include "chain.h"
#include "classes/classes.h"
#include "classes/parse.h"
#include "light/clock.h"
#include "light/vsync.h"

#define TLC_MIN_KEEPALIVE_MS	20
#define TLC_MAX_KEEPALIVE_MS	3600000

/* Why time does not count */
#define TLC_CHAIN_RESTS		BIT(0)
#define TLC_TASKS_FROZEN	BIT(1)

/**
 * struct tlc_keepalive - a program's promise to write again
 * @chain: the chain
 * @lock: covers @pauses, @left, @deadline and @changes; raw, as the timer takes it
 * @pauses: why time does not count
 * @left: the time that was left at the last write or pause; 0 with no promise
 * @deadline: when that is over, unless there are @pauses
 * @changes: how often a promise has been broken or made good; odd while it is broken
 * @timer: runs to @deadline
 * @announced: how many of @changes user space has been told of
 * @work: tells it
 * @log_limit: for the kernel's log
 * @pm_notifier: tells when programs are frozen, which is long before the chain suspends
 * @source: follows the chain's state, and runs @blink
 * @blink: the phase of the LEDs that blink in the fail-safe picture
 */
struct tlc_keepalive {
	struct tlc_chain *chain;
	raw_spinlock_t lock;
	unsigned int pauses;
	ktime_t left;
	ktime_t deadline;
	unsigned int changes;
	struct hrtimer timer;
	unsigned int announced;
	struct work_struct work;
	struct ratelimit_state log_limit;
	struct notifier_block pm_notifier;
	struct tlc_source source;
	struct tlc_motion blink;
};

static const struct tlc_step tlc_fail_safe_steps[] = { { 500, 1, 1 }, { 500, 0, 0 } };

static bool tlc_keepalive_is_broken(const struct tlc_keepalive *keepalive)
{
	return READ_ONCE(keepalive->changes) & 1;
}

/* With the lock held, as are the next two. */
static void tlc_keepalive_toggle(struct tlc_keepalive *keepalive)
{
	WRITE_ONCE(keepalive->changes, keepalive->changes + 1);
	tlc_override(keepalive->chain, TLC_SHOW_FAIL_SAFE, tlc_keepalive_is_broken(keepalive));
}

/* A promise that is overdue has 1 ns left until the timer has run. */
static ktime_t tlc_keepalive_left(const struct tlc_keepalive *keepalive)
{
	if (!keepalive->left || keepalive->pauses)
		return keepalive->left;

	return max_t(ktime_t, keepalive->deadline - ktime_get(), 1);
}

static void tlc_keepalive_arm(struct tlc_keepalive *keepalive, ktime_t left)
{
	keepalive->left = left;
	keepalive->deadline = ktime_get() + left;

	if (left && !keepalive->pauses)
		hrtimer_start(&keepalive->timer, keepalive->deadline, HRTIMER_MODE_ABS_HARD);
	else
		hrtimer_try_to_cancel(&keepalive->timer);
}

static enum hrtimer_restart tlc_keepalive_expire(struct hrtimer *timer)
{
	struct tlc_keepalive *keepalive = container_of(timer, struct tlc_keepalive, timer);
	unsigned long flags;
	bool broken;

	/* A write on another CPU may have come first. */
	raw_spin_lock_irqsave(&keepalive->lock, flags);
	broken = keepalive->left && !keepalive->pauses && ktime_get() >= keepalive->deadline;
	if (broken) {
		keepalive->left = 0;
		tlc_keepalive_toggle(keepalive);
	}
	raw_spin_unlock_irqrestore(&keepalive->lock, flags);

	if (broken) {
		tlc_flush_soon(keepalive->chain);
		schedule_work(&keepalive->work);
	}

	return HRTIMER_NORESTART;
}

static void tlc_keepalive_pause(struct tlc_keepalive *keepalive, unsigned int reason, bool on)
{
	unsigned long flags;
	ktime_t left;

	raw_spin_lock_irqsave(&keepalive->lock, flags);
	left = tlc_keepalive_left(keepalive);
	WRITE_ONCE(keepalive->pauses, (keepalive->pauses & ~reason) | (on ? reason : 0));
	tlc_keepalive_arm(keepalive, left);
	raw_spin_unlock_irqrestore(&keepalive->lock, flags);
}

static int tlc_keepalive_pm_event(struct notifier_block *block, unsigned long event, void *unused)
{
	struct tlc_keepalive *keepalive = container_of(block, struct tlc_keepalive, pm_notifier);

	tlc_keepalive_pause(keepalive, TLC_TASKS_FROZEN,
			    event == PM_SUSPEND_PREPARE || event == PM_HIBERNATION_PREPARE ||
			    event == PM_RESTORE_PREPARE);

	return NOTIFY_OK;
}

static void tlc_fail_safe_show(struct tlc_motion *motion, unsigned int level, bool ended)
{
	tlc_override(container_of(motion, struct tlc_keepalive, blink)->chain, TLC_FAIL_SAFE_GAP,
		     !level);
}

/* Nothing blinks while the chain rests, so a retained LED is then lit. */
static void tlc_fail_safe_update(struct tlc_source *source, bool running)
{
	struct tlc_keepalive *keepalive = container_of(source, struct tlc_keepalive, source);
	bool blinks = running && keepalive->blink.num_steps && tlc_keepalive_is_broken(keepalive);

	if (running == !!(READ_ONCE(keepalive->pauses) & TLC_CHAIN_RESTS))
		tlc_keepalive_pause(keepalive, TLC_CHAIN_RESTS, !running);

	if (blinks == keepalive->blink.running)
		return;

	if (blinks) {
		tlc_motion_start(keepalive->chain, &keepalive->blink);
	} else {
		tlc_motion_stop(keepalive->chain, &keepalive->blink);
		tlc_override(keepalive->chain, TLC_FAIL_SAFE_GAP, false);
	}
}

static void tlc_keepalive_announce(struct work_struct *work)
{
	struct tlc_keepalive *keepalive = container_of(work, struct tlc_keepalive, work);
	struct device *dev = keepalive->chain->dev;

	while (keepalive->announced != READ_ONCE(keepalive->changes)) {
		const char *what = ++keepalive->announced & 1 ? "fault" : "recovered";
		char event_key[24];
		char *envp[3] = { event_key, "TLC_FAULT=keepalive" };

		snprintf(event_key, sizeof(event_key), "TLC_EVENT=%s", what);
		sysfs_notify(&dev->kobj, NULL, "fail_safe");
		if (IS_ENABLED(CONFIG_LEDS_TLC_LOG) && __ratelimit(&keepalive->log_limit))
			pr_notice("leds-tlc: %s: %s: keepalive\n", dev_name(dev), what);
		if (IS_ENABLED(CONFIG_LEDS_TLC_UEVENTS))
			kobject_uevent_env(&dev->kobj, KOBJ_CHANGE, envp);
	}
}

static struct tlc_keepalive *dev_to_keepalive(struct device *dev)
{
	return tlc_core(dev_get_drvdata(dev))->keepalive;
}

static ssize_t keepalive_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct tlc_keepalive *keepalive = dev_to_keepalive(dev);
	ktime_t left;

	raw_spin_lock_irq(&keepalive->lock);
	left = tlc_keepalive_left(keepalive);
	raw_spin_unlock_irq(&keepalive->lock);

	return sysfs_emit(buf, "%llu\n", DIV_ROUND_UP_ULL(left, NSEC_PER_MSEC));
}

/* A write that is in time takes no mutex, so that no scan can make the next one late. */
static ssize_t keepalive_ms_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	struct tlc_keepalive *keepalive = dev_to_keepalive(dev);
	unsigned int ms;
	bool was_broken;

	if (tlc_parse_numbers(buf, count, TLC_MAX_KEEPALIVE_MS, &ms, 1) ||
	    (ms && ms < TLC_MIN_KEEPALIVE_MS))
		return -EINVAL;

	raw_spin_lock_irq(&keepalive->lock);
	was_broken = tlc_keepalive_is_broken(keepalive);
	if (was_broken)
		tlc_keepalive_toggle(keepalive);
	tlc_keepalive_arm(keepalive, ms_to_ktime(ms));
	raw_spin_unlock_irq(&keepalive->lock);

	if (!was_broken)
		return count;

	schedule_work(&keepalive->work);

	guard(tlc)(keepalive->chain);

	return tlc_flush_in_step(keepalive->chain, NULL) ?: count;
}
static DEVICE_ATTR_RW(keepalive_ms);

static ssize_t fail_safe_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", tlc_keepalive_is_broken(dev_to_keepalive(dev)));
}
static DEVICE_ATTR_RO(fail_safe);

static struct attribute *tlc_fail_safe_attrs[] = {
	&dev_attr_keepalive_ms.attr,
	&dev_attr_fail_safe.attr,
	NULL
};

static const struct attribute_group tlc_fail_safe_group = { .attrs = tlc_fail_safe_attrs };

/* Leaves @mode alone if @node does not have the property. */
static int tlc_read_fail_safe(struct tlc_chain *chain, struct fwnode_handle *node, u8 *mode)
{
	static const char *const words[] = { "off", "on", "blink" };
	const char *word = tlc_read_string(node, "ti,fail-safe");
	int index;

	if (!word)
		return 0;

	index = match_string(words, ARRAY_SIZE(words), word);
	if (index < 0)
		return tlc_refuse(chain, node, "ti,fail-safe",
				  "must be \"on\", \"off\" or \"blink\"");

	*mode = TLC_FAIL_SAFE_OFF + index;

	return 0;
}

/* A multicolor LED shows its default colour, since the program may have left it black. */
static void tlc_set_fail_safe_levels(const struct tlc_led *led)
{
	struct tlc_picture *picture = tlc_core(led->chain)->picture;

	for (unsigned int i = 0; i < led->num_lamps; i++) {
		u32 level = led->max_brightness;

		if (led->multicolor)
			fwnode_property_read_u32(led->lamps[i].node, "default-intensity", &level);
		picture->levels[&led->lamps[i] - led->chain->lamps].fail_safe =
			led->fail_safe == TLC_FAIL_SAFE_OFF ? 0 : level;
	}
}

static int tlc_fail_safe_describe(struct tlc_chain *chain)
{
	struct tlc_keepalive *keepalive = devm_kzalloc(chain->dev, sizeof(*keepalive), GFP_KERNEL);
	u8 mode = TLC_FAIL_SAFE_NONE;
	u32 ms = 0;
	int ret;

	if (!keepalive)
		return -ENOMEM;

	ret = tlc_read_fail_safe(chain, dev_fwnode(chain->dev), &mode) ?:
	      tlc_read_u32(chain, dev_fwnode(chain->dev), "ti,keepalive-ms", TLC_MIN_KEEPALIVE_MS,
			   TLC_MAX_KEEPALIVE_MS, &ms);

	tlc_for_each_led(chain) {
		led->fail_safe = mode;
		ret = ret ?: tlc_read_fail_safe(chain, led->node, &led->fail_safe);
		tlc_set_fail_safe_levels(led);
		if (led->fail_safe == TLC_FAIL_SAFE_BLINK)
			keepalive->blink.num_steps = ARRAY_SIZE(tlc_fail_safe_steps);
	}

	tlc_core(chain)->keepalive = keepalive;
	keepalive->chain = chain;
	raw_spin_lock_init(&keepalive->lock);
	keepalive->pauses = TLC_CHAIN_RESTS;
	keepalive->left = ms_to_ktime(ms);
	hrtimer_setup(&keepalive->timer, tlc_keepalive_expire, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS_HARD);
	INIT_WORK(&keepalive->work, tlc_keepalive_announce);
	ratelimit_default_init(&keepalive->log_limit);
	keepalive->pm_notifier.notifier_call = tlc_keepalive_pm_event;
	keepalive->blink.show = tlc_fail_safe_show;
	keepalive->blink.steps = tlc_fail_safe_steps;
	keepalive->blink.peak = 1;
	keepalive->blink.lit = 1;
	tlc_add_source(chain, &keepalive->source, tlc_fail_safe_update);

	return ret;
}

/* The chain has stopped, and the files are gone. */
static void tlc_fail_safe_remove(void *data)
{
	struct tlc_keepalive *keepalive = data;

	unregister_pm_notifier(&keepalive->pm_notifier);
	hrtimer_cancel(&keepalive->timer);
	cancel_work_sync(&keepalive->work);

	spin_lock_irq(&tlc_core(keepalive->chain)->picture->lock);
	tlc_motion_stop(keepalive->chain, &keepalive->blink);
	spin_unlock_irq(&tlc_core(keepalive->chain)->picture->lock);
}

static int tlc_fail_safe_add(struct tlc_chain *chain)
{
	struct tlc_keepalive *keepalive = tlc_core(chain)->keepalive;

	return register_pm_notifier(&keepalive->pm_notifier) ?:
	       devm_add_action_or_reset(chain->dev, tlc_fail_safe_remove, keepalive) ?:
	       devm_device_add_group(chain->dev, &tlc_fail_safe_group);
}

const struct tlc_class tlc_fail_safe_class = {
	.describe = tlc_fail_safe_describe,
	.add = tlc_fail_safe_add,
};
