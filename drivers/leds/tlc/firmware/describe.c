// SPDX-License-Identifier: GPL-2.0-only
/* TI daisy-chained SPI LED drivers: reading the firmware's description. */

#include <dt-bindings/leds/common.h>
#include <linux/device.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "chain.h"

#define TLC_CHIP_STRIDE		0x100

static int tlc_parse_resistors(struct tlc_chain *chain)
{
	static const char property[] = "ti,iref-ohms";
	const struct tlc_desc *desc = chain->desc;
	u32 ohms[TLC_MAX_CHIPS];
	int count;

	if (!desc->max_iref_ohms || !device_property_present(chain->dev, property))
		return 0;

	count = device_property_count_u32(chain->dev, property);
	if ((count != 1 && count != chain->num_chips) ||
	    device_property_read_u32_array(chain->dev, property, ohms, count))
		return tlc_refuse(chain, NULL, property, "must be one value, or one for each chip");

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		u32 value = ohms[chip % count];

		if (value < desc->min_iref_ohms || value > desc->max_iref_ohms)
			return tlc_refuse(chain, NULL, property, "%u is not within %u to %u",
					  value, desc->min_iref_ohms, desc->max_iref_ohms);

		chain->chips[chip].iref_ohms = value;
	}

	return 0;
}

static int tlc_read_limit(struct tlc_chain *chain, struct fwnode_handle *node, u32 *limit)
{
	static const char property[] = "led-max-microamp";
	int ret;

	if (!fwnode_property_present(node, property))
		return 0;

	ret = tlc_read_u32(chain, node, property, 1, U32_MAX, limit);
	if (ret)
		return ret;

	if (!chain->desc->max_iref_ohms)
		return tlc_refuse(chain, node, property, "a %s cannot limit the current",
				  chain->desc->name);

	return chain->chips[0].iref_ohms ? 0 : tlc_refuse(chain, node, property,
							  "needs ti,iref-ohms");
}

/* The chain's limit is that of each lamp that has none of its own. */
static int tlc_share_limit(struct tlc_chain *chain)
{
	u32 limit = 0;
	int ret;

	if (!chain->desc->max_iref_ohms)
		return 0;

	ret = tlc_read_limit(chain, dev_fwnode(chain->dev), &limit);
	for (struct tlc_lamp *lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++)
		lamp->limit = lamp->limit ?: limit;

	return ret;
}

/* Give @lamp the output at @address, after those that it has. */
static int tlc_claim_output(struct tlc_chain *chain, struct tlc_lamp *lamp, const char *property,
			    u32 address)
{
	unsigned int chip = address / TLC_CHIP_STRIDE;
	unsigned int slot = address % TLC_CHIP_STRIDE;
	const struct tlc_desc *desc = chain->desc;
	struct tlc_output *output;
	u16 *link = &lamp->first;

	if (chip >= chain->num_chips)
		return tlc_refuse(chain, lamp->node, property, "%#x: the chain has no chip %u",
				  address, chip);

	if (slot >= desc->num_slots || !desc->pins[slot])
		return tlc_refuse(chain, lamp->node, property, "%#x: a %s has no output %u",
				  address, desc->name, slot);

	output = tlc_output(chain, chip, slot);
	if (output->lamp)
		return tlc_refuse(chain, lamp->node, property, "%#x is used twice", address);

	for (; *link != TLC_NO_OUTPUT; link = &chain->outputs[*link].next)
		if (tlc_chip_of(chain, *link) == chip)
			chain->chips[chip].joined |= BIT(slot) | BIT(tlc_slot_of(chain, *link));

	*link = output - chain->outputs;
	output->lamp = lamp;
	output->next = TLC_NO_OUTPUT;
	chain->chips[chip].used |= BIT(slot);

	return 0;
}

static int tlc_parse_sources(struct tlc_chain *chain, struct tlc_lamp *lamp, u32 own)
{
	static const char property[] = "led-sources";
	bool has_own = false;
	int count, ret;

	if (!fwnode_property_present(lamp->node, property))
		return 0;

	count = fwnode_property_count_u32(lamp->node, property);
	if (count < 1 || count > tlc_num_outputs(chain))
		return tlc_refuse(chain, lamp->node, property, "must be a list of addresses");

	u32 *addresses __free(kfree) = kcalloc(count, sizeof(*addresses), GFP_KERNEL);
	if (!addresses)
		return -ENOMEM;

	ret = fwnode_property_read_u32_array(lamp->node, property, addresses, count);

	for (int i = 0; i < count && !ret; i++) {
		if (addresses[i] == own && !has_own)
			has_own = true;
		else
			ret = tlc_claim_output(chain, lamp, property, addresses[i]);
	}

	if (!ret && !has_own)
		return tlc_refuse(chain, lamp->node, property, "lacks the LED's own %#x", own);

	return ret;
}

static int tlc_read_required(struct tlc_chain *chain, struct fwnode_handle *node,
			     const char *property, u32 max, u32 *value)
{
	if (!fwnode_property_present(node, property))
		return tlc_refuse(chain, node, property, "is missing");

	return tlc_read_u32(chain, node, property, 0, max, value);
}

static struct tlc_lamp *tlc_add_lamp(struct tlc_led *led, struct fwnode_handle *node)
{
	struct tlc_lamp *lamp = &led->lamps[led->num_lamps++];

	led->chain->num_lamps++;
	lamp->node = node;
	lamp->first = TLC_NO_OUTPUT;
	lamp->kept_share = U16_MAX;

	return lamp;
}

static int tlc_parse_lamp(struct tlc_led *led, struct fwnode_handle *node)
{
	struct tlc_lamp *lamp = tlc_add_lamp(led, node);
	struct tlc_chain *chain = led->chain;
	u32 address;

	return tlc_read_required(chain, node, "reg", U32_MAX, &address) ?:
	       tlc_claim_output(chain, lamp, "reg", address) ?:
	       tlc_parse_sources(chain, lamp, address) ?: tlc_read_limit(chain, node, &lamp->limit);
}

/* A reference to the component at *@address, or without that to the @n-th; or NULL. */
static struct fwnode_handle *tlc_get_component(struct fwnode_handle *node, const u32 *address,
					       unsigned int n)
{
	struct fwnode_handle *child;
	u32 reg;

	fwnode_for_each_child_node(node, child)
		if (address ? !fwnode_property_read_u32(child, "reg", &reg) && reg == *address :
			      !n--)
			break;

	return child;
}

/* Some overlay loaders reverse the order of nodes, so led-sources may fix that of the colours. */
static int tlc_parse_components(struct tlc_led *led, struct fwnode_handle *node, unsigned int count)
{
	static const char property[] = "led-sources";
	bool listed = fwnode_property_present(node, property);
	struct tlc_chain *chain = led->chain;
	u32 addresses[LED_COLOR_ID_MAX] = { };
	int ret = 0;

	if (listed && (fwnode_property_count_u32(node, property) != count ||
		       fwnode_property_read_u32_array(node, property, addresses, count)))
		return tlc_refuse(chain, node, property, "must list each of the %u components",
				  count);

	for (unsigned int i = 0; i < count && !ret; i++) {
		struct fwnode_handle *child;
		u32 color;

		for (unsigned int earlier = 0; earlier < i && listed; earlier++)
			if (addresses[earlier] == addresses[i])
				return tlc_refuse(chain, node, property, "%#x is listed twice",
						  addresses[i]);

		child = tlc_get_component(node, listed ? &addresses[i] : NULL, i);
		if (!child)
			return tlc_refuse(chain, node, property, "%#x is not one of its components",
					  addresses[i]);

		ret = tlc_read_required(chain, child, "color", LED_COLOR_ID_MAX - 1, &color) ?:
		      tlc_parse_lamp(led, child);
		fwnode_handle_put(child);
	}

	return ret;
}

static int tlc_parse_multicolor(struct tlc_led *led, struct fwnode_handle *node)
{
	/* These are read from the components only, and an ignored one could overdrive the LED. */
	static const char *const misplaced[] = { "led-max-microamp", "ti,dot-correction" };
	unsigned int count = fwnode_get_child_node_count(node);
	struct tlc_chain *chain = led->chain;
	struct tlc_output *own;
	u32 address, slot;
	int ret;

	if (!IS_REACHABLE(CONFIG_LEDS_CLASS_MULTICOLOR))
		return tlc_refuse(chain, node, "components", "need CONFIG_LEDS_CLASS_MULTICOLOR");

	if (!count || count > LED_COLOR_ID_MAX)
		return tlc_refuse(chain, node, "components", "there must be 1 to %u",
				  LED_COLOR_ID_MAX);

	for (unsigned int i = 0; i < ARRAY_SIZE(misplaced); i++)
		if (fwnode_property_present(node, misplaced[i]))
			return tlc_refuse(chain, node, misplaced[i], "belongs in each component");

	led->multicolor = true;
	ret = tlc_parse_components(led, node, count) ?:
	      tlc_read_required(chain, node, "reg", U32_MAX, &address);
	if (ret)
		return ret;

	slot = address % TLC_CHIP_STRIDE;
	own = address / TLC_CHIP_STRIDE < chain->num_chips && slot < chain->desc->num_slots ?
	      tlc_output(chain, address / TLC_CHIP_STRIDE, slot) : NULL;
	if (!own || !own->lamp || own->lamp < led->lamps)
		return tlc_refuse(chain, node, "reg", "%#x is not one of its components", address);

	return 0;
}

static struct tlc_led *tlc_add_led(struct tlc_chain *chain, struct fwnode_handle *node)
{
	struct tlc_led *led = tlc_core(chain)->leds_end++;

	led->chain = chain;
	led->node = node;
	led->lamps = tlc_lamps_end(chain);

	return led;
}

/* The other children are GPIO hogs, and the settings that some SPI controllers keep there. */
bool tlc_is_led_node(struct fwnode_handle *node)
{
	return !fwnode_property_present(node, "gpio-hog") &&
	       strcmp(fwnode_get_name(node), "controller-data");
}

/* A chain with no LED nodes gets an LED on each output, but not if they are merely disabled. */
static bool tlc_has_disabled_leds(struct tlc_chain *chain)
{
	struct device_node *np;
	bool found = false;

	for_each_child_of_node(dev_of_node(chain->dev), np)
		found |= tlc_is_led_node(of_fwnode_handle(np));

	return found;
}

bool tlc_is_multicolor(struct fwnode_handle *node)
{
	return fwnode_get_child_node_count(node) || strstarts(fwnode_get_name(node), "multi-led");
}

static int tlc_add_default_leds(struct tlc_chain *chain)
{
	int ret = 0;

	for (unsigned int i = 0; i < tlc_num_outputs(chain) && !ret; i++) {
		unsigned int slot = tlc_slot_of(chain, i);
		u32 address = tlc_chip_of(chain, i) * TLC_CHIP_STRIDE + slot;

		if (chain->desc->pins[slot])
			ret = tlc_claim_output(chain, tlc_add_lamp(tlc_add_led(chain, NULL), NULL),
					       "reg", address);
	}

	return ret;
}

/* Which outputs make up which LEDs. */
static int tlc_parse_wiring(struct tlc_chain *chain)
{
	struct tlc_core *core = tlc_core(chain);
	struct device *dev = chain->dev;
	unsigned int count = 0;
	bool bare;
	int ret;

	device_for_each_child_node_scoped(dev, node)
		if (tlc_is_led_node(node))
			count += fwnode_get_child_node_count(node) ?: 1;

	bare = !count && !tlc_has_disabled_leds(chain) && !chain->has_lines;
	if (bare)
		count = tlc_num_outputs(chain);

	/* There are no more LEDs than lamps. */
	chain->lamps = devm_kcalloc(dev, count, sizeof(*chain->lamps), GFP_KERNEL);
	core->leds = devm_kcalloc(dev, count + 1, sizeof(*core->leds), GFP_KERNEL);
	core->leds_end = core->leds;
	if (!chain->lamps || !core->leds)
		return -ENOMEM;

	if (bare)
		return tlc_add_default_leds(chain);

	device_for_each_child_node_scoped(dev, node) {
		if (!tlc_is_led_node(node))
			continue;

		if (tlc_is_multicolor(node))
			ret = tlc_parse_multicolor(tlc_add_led(chain, node), node);
		else
			ret = tlc_parse_lamp(tlc_add_led(chain, node), node);
		if (ret)
			return ret;
	}

	return 0;
}

/* Read what a chip driver's init operation needs: the chips, their resistors and the lamps. */
int tlc_describe_chain(struct tlc_chain *chain)
{
	struct fwnode_handle *node = dev_fwnode(chain->dev);
	struct device *dev = chain->dev;
	int ret;

	chain->num_chips = 1;
	ret = tlc_read_u32(chain, node, "#daisy-chained-devices", 1, TLC_MAX_CHIPS,
			   &chain->num_chips);
	if (ret)
		return ret;

	chain->has_lines = tlc_can_have_lines(chain->desc) &&
			   device_property_present(dev, "gpio-controller");
	chain->chips = devm_kcalloc(dev, chain->num_chips, sizeof(*chain->chips), GFP_KERNEL);
	chain->outputs = devm_kcalloc(dev, tlc_num_outputs(chain), sizeof(*chain->outputs),
				      GFP_KERNEL);
	chain->picture = devm_kcalloc(dev, tlc_num_outputs(chain), sizeof(*chain->picture),
				      GFP_KERNEL);
	if (!chain->chips || !chain->outputs || !chain->picture)
		return -ENOMEM;

	for (unsigned int i = 0; i < tlc_num_outputs(chain); i++) {
		chain->outputs[i].chip = i / chain->desc->num_slots;
		chain->outputs[i].slot = i % chain->desc->num_slots;
	}

	return tlc_parse_resistors(chain) ?: tlc_parse_wiring(chain) ?: tlc_share_limit(chain);
}

static int tlc_parse_default_state(struct tlc_led *led)
{
	const char *state = tlc_read_string(led->node, "default-state");
	struct tlc_chain *chain = led->chain;
	u32 brightness = led->max_brightness;
	int ret;

	ret = tlc_read_u32(chain, led->node, "default-brightness", 0, brightness, &brightness);
	if (ret)
		return ret;

	if (!state || !strcmp(state, "off"))
		return 0;

	if (!strcmp(state, "on")) {
		led->first_brightness = brightness;
		return 0;
	}

	if (strcmp(state, "keep"))
		return tlc_refuse(chain, led->node, "default-state",
				  "must be \"on\", \"off\" or \"keep\"");

	led->keep = true;
	for (unsigned int i = 0; i < led->num_lamps; i++)
		led->lamps[i].keep = chain->desc->adopt && chain->readable;

	if (!led->lamps[0].keep)
		tlc_warn(chain, led->node, "default-state",
			 "\"keep\" means off, as the chips cannot be read back");

	return 0;
}

static int tlc_parse_led(struct tlc_led *led)
{
	struct tlc_chain *chain = led->chain;
	u32 unused, max = chain->max_brightness;
	const char *label;
	int ret;

	/* A device with an empty name cannot be added. */
	if (!fwnode_property_read_string(led->node, "label", &label) && !*label)
		return tlc_refuse(chain, led->node, "label", "must not be empty");

	/* Given a bad colour, the LED core would register the LED under an unexpected name. */
	ret = tlc_read_u32(chain, led->node, "color", 0, LED_COLOR_ID_MAX - 1, &unused) ?:
	      tlc_read_u32(chain, led->node, "max-brightness", 1, U32_MAX, &max);
	if (ret)
		return ret;

	led->max_brightness = min_t(u32, max, chain->max_brightness);
	led->retain_suspended = fwnode_property_present(led->node, "retain-state-suspended");
	led->retain_shutdown = fwnode_property_present(led->node, "retain-state-shutdown");

	for (unsigned int i = 0; led->multicolor && i < led->num_lamps && !ret; i++)
		ret = tlc_read_u32(chain, led->lamps[i].node, "default-intensity", 0,
				   led->max_brightness, &unused);

	return ret ?: tlc_parse_default_state(led);
}

/* How each LED is to behave, once the chip driver has settled the range of levels. */
int tlc_describe_leds(struct tlc_chain *chain)
{
	int ret = 0;

	tlc_for_each_led(chain)
		ret = ret ?: tlc_parse_led(led);

	return ret;
}
