// SPDX-License-Identifier: GPL-2.0-only
/* TI daisy-chained SPI LED drivers: the LED class devices. */

#include <linux/device.h>
#include <linux/leds.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "classes/classes.h"
#include "classes/led/led.h"
#include "light/flush.h"
#include "light/scale.h"

static void tlc_led_set_brightness(struct led_classdev *cdev, enum led_brightness value)
{
	struct tlc_led_device *device = to_tlc_device(cdev);
	unsigned int brightness = min_t(unsigned int, value, device->led->max_brightness);
	struct tlc_chain *chain = device->led->chain;
	bool changed = true;

	scoped_guard(spinlock_irqsave, &tlc_core(chain)->picture->lock) {
		if (IS_ENABLED(CONFIG_LEDS_TLC_BLINK) && device->blink)
			tlc_blink_adjust(device, brightness);
		else
			changed = tlc_led_want(device, brightness);
	}

	if (changed)
		tlc_flush_soon(chain);
}

/* Express the kept levels as a brightness, and a colour that can reach full brightness. */
static void tlc_led_adopt(struct tlc_led *led)
{
	struct led_classdev *cdev = led->cdev;

	for (unsigned int i = 0; i < led->num_lamps; i++)
		cdev->brightness = max_t(unsigned int, cdev->brightness, tlc_kept_level(led, i));

	for (unsigned int i = 0; led->multicolor && cdev->brightness && i < led->num_lamps; i++)
		to_tlc_device(cdev)->subleds[i].intensity =
			DIV_ROUND_CLOSEST(tlc_kept_level(led, i) * led->max_brightness,
					  cdev->brightness);
}

static void tlc_led_unregister(struct led_classdev *cdev)
{
	/* device_del() drops a reference to a software node, which the LED core never took. */
	if (is_software_node(dev_fwnode(cdev->dev)))
		fwnode_handle_get(dev_fwnode(cdev->dev));

	/*
	 * The LED core removes the trigger before the files, so a write in between
	 * would leave a trigger with a pointer to an LED that has been freed.
	 */
	scoped_guard(mutex, &cdev->led_access)
		led_sysfs_disable(cdev);

	led_classdev_unregister(cdev);

	/* The LED core does not turn a retained LED off, so its blink would outlive it. */
	tlc_led_set_brightness(cdev, LED_OFF);
}

static int tlc_multicolor_register(struct tlc_led *led, struct led_init_data *init)
{
	struct led_classdev *cdev = led->cdev;
	int ret;

	if (!IS_REACHABLE(CONFIG_LEDS_CLASS_MULTICOLOR))
		return -EOPNOTSUPP;

	ret = led_classdev_multicolor_register_ext(led->chain->dev, &to_tlc_device(cdev)->mc, init);
	if (ret)
		return ret;

	/* The multicolor class replaces the groups with its own. */
	ret = device_add_groups(cdev->dev, tlc_led_groups);
	if (ret)
		tlc_led_unregister(cdev);

	return ret;
}

/* The colours' properties were checked when the description was read. */
static struct led_classdev *tlc_led_alloc(struct tlc_led *led)
{
	unsigned int colors = led->multicolor ? led->num_lamps : 0;
	struct tlc_led_device *device = kzalloc(struct_size(device, subleds, colors), GFP_KERNEL);

	if (!device)
		return NULL;

	device->led = led;
	device->mc.num_colors = colors;
	device->mc.subled_info = device->subleds;

	for (unsigned int i = 0; i < colors; i++) {
		struct fwnode_handle *node = led->lamps[i].node;
		struct mc_subled *subled = &device->subleds[i];

		subled->intensity = led->max_brightness;
		fwnode_property_read_u32(node, "default-intensity", &subled->intensity);
		fwnode_property_read_u32(node, "color", &subled->color_index);
	}

	return &device->mc.led_cdev;
}

static int tlc_led_register(struct tlc_led *led)
{
	struct led_classdev *cdev = tlc_led_alloc(led);
	struct tlc_chain *chain = led->chain;
	unsigned int first = led->lamps[0].first;
	struct led_init_data init = { .fwnode = led->node };
	char name[32];
	int ret;

	if (!cdev)
		return -ENOMEM;

	/* Only without a label, as the LED core would put the device name in front of that too. */
	if (!fwnode_property_present(led->node, "label")) {
		snprintf(name, sizeof(name), ":chip%u-%s", tlc_chip_of(chain, first),
			 chain->desc->pins[tlc_slot_of(chain, first)]);
		init.devicename = dev_name(chain->dev);
		init.default_label = name;
	}

	led->cdev = cdev;
	cdev->brightness = led->first_brightness;
	if (led->keep)
		tlc_led_adopt(led);

	cdev->max_brightness = led->max_brightness;
	cdev->brightness_set = tlc_led_set_brightness;
	tlc_led_set_brightness(cdev, cdev->brightness);
	if (IS_ENABLED(CONFIG_LEDS_TLC_BLINK))
		tlc_blink_offer(cdev);

	if (led->multicolor) {
		ret = tlc_multicolor_register(led, &init);
	} else {
		cdev->groups = tlc_led_groups;
		ret = led_classdev_register_ext(chain->dev, cdev, &init);
	}

	if (ret) {
		led->cdev = NULL;
		kfree(to_tlc_device(cdev));
		return dev_err_probe(chain->dev, ret, "%pfw: cannot register the LED\n",
				     led->node ?: dev_fwnode(chain->dev));
	}

	/* The LED core takes max-brightness from the firmware unchecked. */
	cdev->max_brightness = led->max_brightness;
	cdev->brightness = min(cdev->brightness, cdev->max_brightness);

	return 0;
}

static void tlc_leds_unregister(void *chain)
{
	tlc_for_each_led(chain) {
		if (!led->cdev)
			break;
		tlc_led_unregister(led->cdev);
		kfree(to_tlc_device(led->cdev));
	}
}

static void tlc_led_notify(struct tlc_led *led)
{
	sysfs_notify(&led->cdev->dev->kobj, NULL, "health");
}

static const struct tlc_listener tlc_led_listener = { .health = tlc_led_notify };

static int tlc_leds_add(struct tlc_chain *chain)
{
	/* One action, since a devres node for each LED would outweigh its state. */
	int ret = devm_add_action(chain->dev, tlc_leds_unregister, chain);

	tlc_for_each_led(chain)
		ret = ret ?: tlc_led_register(led);

	return ret ?: tlc_listen(chain, &tlc_led_listener, NULL);
}

const struct tlc_class tlc_led_class = { .add = tlc_leds_add };
