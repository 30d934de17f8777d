// SPDX-License-Identifier: GPL-2.0-only
/* TI daisy-chained SPI LED drivers: reading a property, and logging what is wrong with one. */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/gpio/consumer.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/stdarg.h>
#include <linux/string.h>

#include "chain.h"

int tlc_property_printk(const struct tlc_chain *chain, const char *level,
			const struct fwnode_handle *node, const char *property,
			const char *fmt, ...)
{
	va_list args;
	struct va_format reason = { .fmt = fmt, .va = &args };

	va_start(args, fmt);
	node = node ?: dev_fwnode(chain->dev);
	if (node)
		dev_printk(level, chain->dev, "%pfw: %s: %pV\n", node, property, &reason);
	else
		dev_printk(level, chain->dev, "%s: %pV\n", property, &reason);
	va_end(args);

	return -EINVAL;
}
EXPORT_SYMBOL_GPL(tlc_property_printk);

int tlc_read_u32(const struct tlc_chain *chain, const struct fwnode_handle *node,
		 const char *property, u32 min, u32 max, u32 *value)
{
	u32 number;

	if (!fwnode_property_present(node, property))
		return 0;

	if (fwnode_property_count_u32(node, property) != 1 ||
	    fwnode_property_read_u32(node, property, &number))
		return tlc_refuse(chain, node, property, "must be one number");

	if (number < min || number > max)
		return tlc_refuse(chain, node, property, "%u is not within %u to %u",
				  number, min, max);

	*value = number;

	return 0;
}
EXPORT_SYMBOL_GPL(tlc_read_u32);

int tlc_read_either(const struct tlc_chain *chain, const char *property, u32 normal, u32 other)
{
	u32 value = normal;
	int ret;

	ret = tlc_read_u32(chain, dev_fwnode(chain->dev), property, 0, U32_MAX, &value);
	if (ret)
		return ret;

	if (value != normal && value != other)
		return tlc_refuse(chain, NULL, property, "%u is neither %u nor %u",
				  value, normal, other);

	return value == other;
}
EXPORT_SYMBOL_GPL(tlc_read_either);

/* NULL if the property is absent; an empty string if it is not a string. */
const char *tlc_read_string(const struct fwnode_handle *node, const char *property)
{
	const char *text;

	if (!fwnode_property_present(node, property))
		return NULL;

	return fwnode_property_read_string(node, property, &text) ? "" : text;
}

/* Without device tree a GPIO may come from a lookup table, and then has no property. */
bool tlc_has_gpio(const struct tlc_chain *chain, const char *name)
{
	char property[32];

	snprintf(property, sizeof(property), "%s-gpios", name);

	return device_property_present(chain->dev, property) ||
	       (!dev_of_node(chain->dev) && gpiod_count(chain->dev, name) > 0);
}

/*
 * No driver ever probes a node that is disabled, or that lies below a disabled one.
 * Only device tree is asked: many kernels call every ACPI data node unavailable.
 */
bool tlc_node_is_enabled(struct fwnode_handle *node)
{
	for (node = fwnode_handle_get(node); node; node = fwnode_get_next_parent(node)) {
		if (is_of_node(node) && !fwnode_device_is_available(node)) {
			fwnode_handle_put(node);
			return false;
		}
	}

	return true;
}

/* The value at @index of a list, as a setting's file would take it. */
static int tlc_read_setting_at(const struct tlc_chain *chain, const char *property,
			       const char *const *words, const void *list, unsigned int index)
{
	const char *const *texts = list;
	const u32 *numbers = list;
	int value;

	if (!words)
		return numbers[index] <= U8_MAX ? numbers[index] :
		       tlc_refuse(chain, NULL, property, "%u is not within 0 to 255",
				  numbers[index]);

	value = match_string(words, 2, texts[index]);

	return value >= 0 ? value : tlc_refuse(chain, NULL, property, "must be \"%s\" or \"%s\"",
					       words[1], words[0]);
}

int tlc_read_settings(struct tlc_chain *chain, const char *property, unsigned int first,
		      unsigned int count)
{
	const struct tlc_setting *settings = chain->desc->settings + first;
	const char *const *words = settings[0].words;
	unsigned int most = count * chain->num_chips;
	int len, ret;

	if (!device_property_present(chain->dev, property))
		return 0;

	len = words ? device_property_string_array_count(chain->dev, property) :
		      device_property_count_u32(chain->dev, property);
	if (len != count && len != most)
		return tlc_refuse(chain, NULL, property,
				  "must have %u value(s) for all chips, or as many for each",
				  count);

	void *list __free(kfree) = kcalloc(len, sizeof(char *), GFP_KERNEL);
	if (!list)
		return -ENOMEM;

	ret = words ? device_property_read_string_array(chain->dev, property, list, len) :
		      device_property_read_u32_array(chain->dev, property, list, len);

	for (unsigned int i = 0; i < most && ret >= 0; i++) {
		ret = tlc_read_setting_at(chain, property, words, list, i % len);
		if (ret >= 0 && settings[i % count].name)
			chain->chips[i / count].settings[first + i % count] = ret;
	}

	return min(ret, 0);
}
EXPORT_SYMBOL_GPL(tlc_read_settings);

int tlc_read_slew_rate(const struct tlc_chain *chain, bool *slow)
{
	const char *rate = tlc_read_string(dev_fwnode(chain->dev), "ti,slew-rate");

	if (!rate)
		return 0;

	if (strcmp(rate, "slow") && strcmp(rate, "fast"))
		return tlc_refuse(chain, NULL, "ti,slew-rate", "must be \"slow\" or \"fast\"");

	*slow = !strcmp(rate, "slow");

	return 0;
}
EXPORT_SYMBOL_GPL(tlc_read_slew_rate);
