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

struct tlc_log {
	struct device *dev;
	struct ratelimit_state limit;
};

static void tlc_log_fault(void *data, const struct tlc_event *event)
{
	const char *what = event->present ? "fault" : "recovered";
	bool link = !event->led && event->fault == TLC_LINK;
	struct tlc_log *log = data;

	/* A broken link is every chip's, and gets one line. */
	if ((link && event->chip) || !__ratelimit(&log->limit))
		return;

	if (link)
		pr_notice("leds-tlc: %s: %s: link\n", dev_name(log->dev), what);
	else if (event->led)
		pr_notice("leds-tlc: %s: %s: %s, chip %u, output %u, LED %s\n", dev_name(log->dev),
			  what, tlc_health_names[event->fault], event->chip, event->slot,
			  dev_name(event->led->cdev->dev));
	else
		pr_notice("leds-tlc: %s: %s: %s, chip %u\n", dev_name(log->dev), what,
			  tlc_chip_fault_name(event->fault), event->chip);
}

static const struct tlc_listener tlc_log_listener = { .fault = tlc_log_fault };

static int tlc_log_add(struct tlc_chain *chain)
{
	struct tlc_log *log = devm_kzalloc(chain->dev, sizeof(*log), GFP_KERNEL);

	if (!log)
		return -ENOMEM;

	log->dev = chain->dev;
	ratelimit_default_init(&log->limit);

	return tlc_listen(chain, &tlc_log_listener, log);
}

const struct tlc_class tlc_log_class = { .add = tlc_log_add };
