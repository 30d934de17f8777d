// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: faults in the kernel's log, for boards with no udev.
 *
 * A device's own messages say that the description or the driver is wrong, and tools
 * read them so. These report on the lamps, so they are notices with a prefix of their own.
 */

#include <linux/device.h>
#include <linux/leds.h>
#include <linux/printk.h>
#include <linux/ratelimit.h>

#include "classes/classes.h"
#include "diagnosis/verdicts.h"

/**
 * struct tlc_log - the log of a chain's faults
 * @chain: the chain
 * @limit: its rate
 * @link_down: a fault of the link has been logged, and its end has not
 */
struct tlc_log {
	struct tlc_chain *chain;
	struct ratelimit_state limit;
	bool link_down;
};

/*
 * A broken link is every chip's, and gets one line. A bus that fails is reported as
 * one too, but the flush has logged that with its error.
 */
static bool tlc_log_link_is_news(struct tlc_log *log, const struct tlc_event *event)
{
	bool before = log->link_down;

	if (!event->chip)
		log->link_down = event->present && READ_ONCE(log->chain->link_down);

	return log->link_down != before;
}

static void tlc_log_fault(void *data, const struct tlc_event *event)
{
	const char *what = event->present ? "fault" : "recovered";
	bool link = !event->led && event->fault == TLC_LINK;
	struct tlc_log *log = data;
	const char *name = dev_name(log->chain->dev);

	if ((link && !tlc_log_link_is_news(log, event)) || !__ratelimit(&log->limit))
		return;

	if (link)
		pr_notice("leds-tlc: %s: %s: link\n", name, what);
	else if (event->led)
		pr_notice("leds-tlc: %s: %s: %s, chip %u, output %u, LED %s\n", name, what,
			  tlc_health_names[event->fault], event->chip, event->slot,
			  dev_name(event->led->cdev->dev));
	else
		pr_notice("leds-tlc: %s: %s: %s, chip %u\n", name, what,
			  tlc_chip_fault_name(event->fault), event->chip);
}

static const struct tlc_listener tlc_log_listener = { .fault = tlc_log_fault };

static int tlc_log_add(struct tlc_chain *chain)
{
	struct tlc_log *log = devm_kzalloc(chain->dev, sizeof(*log), GFP_KERNEL);

	if (!log)
		return -ENOMEM;

	log->chain = chain;
	ratelimit_default_init(&log->limit);

	return tlc_listen(chain, &tlc_log_listener, log);
}

const struct tlc_class tlc_log_class = { .add = tlc_log_add };
