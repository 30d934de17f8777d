// SPDX-License-Identifier: GPL-2.0-only
/* TI daisy-chained SPI LED drivers: faults as uevents. */

#include <linux/device.h>
#include <linux/kobject.h>
#include <linux/leds.h>

#include "classes/classes.h"
#include "diagnosis/verdicts.h"

static void tlc_uevent_send(void *data, const struct tlc_event *event)
{
	char event_key[24], fault_key[32], chip_key[24], output_key[24];
	char *envp[5] = { event_key, fault_key, chip_key, event->led ? output_key : NULL };
	struct device *dev = event->led ? event->led->cdev->dev : data;

	snprintf(event_key, sizeof(event_key), "TLC_EVENT=%s",
		 event->present ? "fault" : "recovered");
	snprintf(fault_key, sizeof(fault_key), "TLC_FAULT=%s",
		 event->led ? tlc_health_names[event->fault] : tlc_chip_fault_name(event->fault));
	snprintf(chip_key, sizeof(chip_key), "TLC_CHIP=%u", event->chip);
	snprintf(output_key, sizeof(output_key), "TLC_OUTPUT=%u", event->slot);
	kobject_uevent_env(&dev->kobj, KOBJ_CHANGE, envp);
}

static const struct tlc_listener tlc_uevent_listener = { .fault = tlc_uevent_send };

static int tlc_uevents_add(struct tlc_chain *chain)
{
	return tlc_listen(chain, &tlc_uevent_listener, chain->dev);
}

const struct tlc_class tlc_uevent_class = { .add = tlc_uevents_add };
