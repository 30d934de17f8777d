// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: darkness at a panic.
 *
 * No frame can be sent then, as SPI sleeps. A frozen picture would go on saying
 * that all is well, so the outputs are blanked instead.
 */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/notifier.h>
#include <linux/panic_notifier.h>
#include <linux/property.h>

#include "board/power.h"
#include "classes/classes.h"

struct tlc_panic {
	struct notifier_block notifier;
	struct tlc_chain *chain;
};

/* The other CPUs have been stopped, so the chain's lock is neither needed nor to be had. */
static int tlc_panic_blank(struct notifier_block *block, unsigned long event, void *unused)
{
	struct tlc_chain *chain = container_of(block, struct tlc_panic, notifier)->chain;
	struct gpio_descs *blank = tlc_power_blank_gpios(chain);

	/* Chips that are off are dark already, and a high input would feed them. */
	for (unsigned int i = 0; i < blank->ndescs && tlc_power_is_on(chain); i++)
		gpiod_set_value(blank->desc[i], 1);

	return NOTIFY_DONE;
}

/* Why the chain cannot be blanked at a panic, or NULL. */
static const char *tlc_panic_obstacle(const struct tlc_chain *chain)
{
	struct gpio_descs *blank = tlc_power_blank_gpios(chain);

	if (!blank)
		return "without blank-gpios";
	if (chain->has_lines)
		return "on a gpio-controller, whose lines must not change";

	for (unsigned int i = 0; i < blank->ndescs; i++)
		if (gpiod_cansleep(blank->desc[i]))
			return "with blank-gpios that can sleep";

	return NULL;
}

static void tlc_panic_remove(void *notifier)
{
	atomic_notifier_chain_unregister(&panic_notifier_list, notifier);
}

static int tlc_panic_add(struct tlc_chain *chain)
{
	const char *obstacle = tlc_panic_obstacle(chain);
	struct tlc_panic *blanker;

	if (!device_property_present(chain->dev, "ti,blank-on-panic"))
		return 0;

	if (obstacle) {
		tlc_warn(chain, NULL, "ti,blank-on-panic", "does nothing %s", obstacle);
		return 0;
	}

	blanker = devm_kzalloc(chain->dev, sizeof(*blanker), GFP_KERNEL);
	if (!blanker)
		return -ENOMEM;

	blanker->chain = chain;
	blanker->notifier.notifier_call = tlc_panic_blank;
	/* Go first, since some notifiers hand over to a hypervisor and never return. */
	blanker->notifier.priority = INT_MAX;

	return atomic_notifier_chain_register(&panic_notifier_list, &blanker->notifier) ?:
	       devm_add_action_or_reset(chain->dev, tlc_panic_remove, &blanker->notifier);
}

const struct tlc_class tlc_panic_class = { .add = tlc_panic_add };
