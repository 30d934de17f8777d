// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: properties that do nothing.
 *
 * Most boards are described by an overlay that no schema has seen, and a
 * misspelt limit is no limit. So each property that looks meant for us, and has
 * no effect, is named at probe.
 */

#include <linux/array_size.h>
#include <linux/bits.h>
#include <linux/ctype.h>
#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/string.h>

#include "ground/chain.h"

#define TLC_MAX_NAME		40
#define TLC_MAX_SLIPS		2

/* The kinds of node */
#define TLC_CHAIN		BIT(0)
#define TLC_SINGLE		BIT(1)
#define TLC_MULTI		BIT(2)
#define TLC_COMPONENT		BIT(3)
#define TLC_LED			(TLC_SINGLE | TLC_MULTI)
#define TLC_LAMP		(TLC_SINGLE | TLC_COMPONENT)
#define TLC_ANY			(TLC_CHAIN | TLC_LED | TLC_LAMP)

/* What we, the SPI core or the LED core read, and where. */
static const struct {
	const char *name;
	u8 nodes;
} tlc_known[] = {
	{ "#address-cells", TLC_ANY },
	{ "#daisy-chained-devices", TLC_CHAIN },
	{ "#size-cells", TLC_ANY },
	{ "blank-gpios", TLC_CHAIN },
	{ "clocks", TLC_CHAIN },
	{ "color", TLC_LED | TLC_LAMP },
	{ "compatible", TLC_CHAIN },
	{ "default-brightness", TLC_LED },
	{ "default-intensity", TLC_COMPONENT },
	{ "default-state", TLC_LED },
	{ "enable-gpios", TLC_CHAIN },
	{ "function", TLC_LED },
	{ "function-enumerator", TLC_LED },
	{ "interrupt-parent", TLC_CHAIN },
	{ "interrupts", TLC_CHAIN },
	{ "interrupts-extended", TLC_CHAIN },
	{ "label", TLC_CHAIN | TLC_LED },
	{ "latch-gpios", TLC_CHAIN },
	{ "led-max-microamp", TLC_LAMP },
	{ "led-pattern", TLC_LED },
	{ "led-sources", TLC_LED | TLC_LAMP },
	{ "linux,default-trigger", TLC_LED },
	{ "max-brightness", TLC_LED },
	{ "poll-interval", TLC_CHAIN },
	{ "pwm-names", TLC_CHAIN },
	{ "pwms", TLC_CHAIN },
	{ "reg", TLC_ANY },
	{ "reset-gpios", TLC_CHAIN },
	{ "retain-state-shutdown", TLC_LED },
	{ "retain-state-suspended", TLC_LED },
	{ "spi-cpha", TLC_CHAIN },
	{ "spi-cpol", TLC_CHAIN },
	{ "spi-cs-high", TLC_CHAIN },
	{ "spi-max-frequency", TLC_CHAIN },
	{ "spi-rx-bus-width", TLC_CHAIN },
	{ "spi-tx-bus-width", TLC_CHAIN },
	{ "status", TLC_ANY },
	{ "ti,dot-correction", TLC_LAMP },
	{ "ti,iref-ohms", TLC_CHAIN },
	{ "trigger-sources", TLC_LED },
	{ "vcc-supply", TLC_CHAIN },
	{ "vled-supply", TLC_CHAIN },
};

/* What other drivers, or the chips' data sheets, call the same thing. */
static const struct {
	const char *name;
	const char *ours;
} tlc_synonyms[] = {
	{ "clr-gpios", "reset-gpios" },
	{ "enable-gpios", "blank-gpios" },
	{ "err-gpios", "interrupts" },
	{ "le-gpios", "latch-gpios" },
	{ "load-gpios", "latch-gpios" },
	{ "oe-gpios", "blank-gpios" },
	{ "rck-gpios", "latch-gpios" },
	{ "registers-number", "#daisy-chained-devices" },
	{ "vdd-supply", "vcc-supply" },
};

/* The beginnings of names that are the business of the kernel, or of the SPI controller. */
static const char *const tlc_foreign[] = {
	"assigned-clock", "bootph-", "clock-names", "controller-data", "interrupt-names",
	"linux,phandle", "name", "phandle", "pinctrl-", "power-domain", "rx-sample-delay-ns",
	"spi-",
};

/* Whether the chip has a use for one of tlc_known[]. */
static bool tlc_chip_takes(const struct tlc_desc *desc, const char *name)
{
	if (!strcmp(name, "enable-gpios") || !strcmp(name, "reset-gpios"))
		return desc->has_enable;
	if (!strcmp(name, "clocks"))
		return desc->max_gclk_hz;
	if (!strcmp(name, "interrupts") || !strcmp(name, "interrupts-extended"))
		return desc->has_err;
	if (!strcmp(name, "ti,iref-ohms"))
		return desc->max_iref_ohms;
	if (!strcmp(name, "ti,dot-correction"))
		return desc->max_dot_correction;
	if (!strcmp(name, "blank-gpios"))
		return desc->max_blank_gpios;

	return true;
}

/* The letters of @name that matter: people drop the vendor, the '#' and the dashes. */
static size_t tlc_skeleton(const char *name, char letters[TLC_MAX_NAME])
{
	size_t len = 0;

	for (name += str_has_prefix(name, "ti,") ?: str_has_prefix(name, "linux,");
	     *name && len < TLC_MAX_NAME; name++)
		if (isalnum(*name))
			letters[len++] = tolower(*name);

	return len;
}

/* How many letters must be added, dropped or changed to make one name of the other. */
static unsigned int tlc_slips(const char *name, const char *other)
{
	char a[TLC_MAX_NAME], b[TLC_MAX_NAME];
	size_t rows = tlc_skeleton(name, a);
	size_t len = tlc_skeleton(other, b);
	u8 row[TLC_MAX_NAME + 1];

	for (size_t j = 0; j <= len; j++)
		row[j] = j;

	for (size_t i = 0; i < rows; i++) {
		u8 diagonal = row[0]++;

		for (size_t j = 0; j < len; j++) {
			u8 changed = diagonal + (a[i] != b[j]);

			diagonal = row[j + 1];
			row[j + 1] = min_t(u8, changed, min(row[j], diagonal) + 1);
		}
	}

	return row[len];
}

/**
 * struct tlc_match - the search for the known property that is most like one
 * @name: the property
 * @best: the most alike so far, or NULL
 * @slips: how far that is from @name, plus one; 0 if it is the same
 * @nodes: the kinds of node that @best belongs in
 */
struct tlc_match {
	const char *name;
	const char *best;
	unsigned int slips;
	u8 nodes;
};

static void tlc_consider(struct tlc_match *match, const char *known, u8 nodes)
{
	unsigned int slips;

	if (!match->slips)
		return;

	/* Any two short names are alike. */
	slips = strcmp(match->name, known) ? tlc_slips(match->name, known) + 1 : 0;
	if (slips < match->slips && slips <= strlen(known) / 4 + 1)
		*match = (struct tlc_match) { match->name, known, slips, nodes };
}

/* A class has a use for @names, ended by NULL, in this chain's node. */
void tlc_claim_properties(struct tlc_chain *chain, const char *const *names)
{
	struct tlc_core *core = tlc_core(chain);

	for (unsigned int i = 0; i < TLC_MAX_CLAIMS; i++) {
		if (!core->claimed[i]) {
			core->claimed[i] = names;
			return;
		}
	}
}

static struct tlc_match tlc_find_alike(const struct tlc_chain *chain, u8 kind, const char *name)
{
	const struct tlc_desc *desc = chain->desc;
	struct tlc_match match = { .name = name, .slips = TLC_MAX_SLIPS + 2 };
	const char *const *own;

	for (unsigned int i = 0; i < TLC_MAX_CLAIMS && kind == TLC_CHAIN; i++)
		for (own = tlc_core(chain)->claimed[i]; own && *own; own++)
			tlc_consider(&match, *own, TLC_CHAIN);

	for (unsigned int i = 0; i < ARRAY_SIZE(tlc_known); i++)
		if (tlc_chip_takes(desc, tlc_known[i].name))
			tlc_consider(&match, tlc_known[i].name, tlc_known[i].nodes);

	for (own = desc->properties; own && *own; own++)
		tlc_consider(&match, *own, TLC_CHAIN);
	for (own = desc->lamp_properties; own && *own; own++)
		tlc_consider(&match, *own, TLC_LAMP);

	return match;
}

static bool tlc_has_other_vendor(const char *name)
{
	return strchr(name, ',') && !strstarts(name, "ti,") && !strstarts(name, "linux,");
}

static bool tlc_is_foreign(const char *name)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(tlc_foreign); i++)
		if (strstarts(name, tlc_foreign[i]))
			return true;

	return tlc_has_other_vendor(name);
}

static const char *tlc_home(u8 nodes, u8 kind)
{
	if (nodes == TLC_CHAIN)
		return "the chain's node";
	if (kind == TLC_COMPONENT)
		return "the multi-led's node";

	return kind == TLC_CHAIN && (nodes & TLC_SINGLE) ? "an LED's node" :
							   "each component of a multi-led";
}

/* Why a property that is in its right place has no effect on this board, or NULL. */
static const char *tlc_why_idle(struct tlc_chain *chain, const struct fwnode_handle *node,
				const char *name)
{
	if (!strcmp(name, "default-brightness") && node != dev_fwnode(chain->dev) &&
	    fwnode_property_match_string(node, "default-state", "on") < 0)
		return "default-state = \"on\"";

	if (!chain->readable &&
	    (!strcmp(name, "interrupts") || !strcmp(name, "interrupts-extended")))
		return "MISO, to read why ERR is low";

	if (!chain->readable && !strcmp(name, "poll-interval") &&
	    chain->scan_blinks)
		return "MISO";

	return NULL;
}

static void tlc_check_property(struct tlc_chain *chain, const struct fwnode_handle *node, u8 kind,
			       const char *name, bool accepted)
{
	struct tlc_match match = tlc_find_alike(chain, kind, name);
	const char *why;

	if (match.best && !match.slips) {
		/* A refusal may have named it already. */
		if (!accepted)
			return;

		why = tlc_why_idle(chain, node, name);
		if (!(match.nodes & kind))
			tlc_doubt(chain, node, name, "does nothing here: it belongs in %s",
				  tlc_home(match.nodes, kind));
		else if (why)
			tlc_doubt(chain, node, name, "does nothing without %s", why);
		return;
	}

	for (unsigned int i = 0; i < ARRAY_SIZE(tlc_synonyms); i++)
		if (!strcmp(name, tlc_synonyms[i].name) &&
		    tlc_chip_takes(chain->desc, tlc_synonyms[i].ours))
			match.best = tlc_synonyms[i].ours;

	if (match.best && !tlc_has_other_vendor(name))
		tlc_doubt(chain, node, name, "does nothing: did you mean %s?", match.best);
	else if (!tlc_is_foreign(name) && accepted)
		tlc_doubt(chain, node, name, "does nothing on a %s in this kernel",
			  chain->desc->name);
}

static void tlc_check_node(struct tlc_chain *chain, struct fwnode_handle *node, u8 kind,
			   bool accepted)
{
	struct device_node *np = to_of_node(node);
	struct fwnode_handle *child;
	struct property *property;

	if (!np || tlc_is_hog(node))
		return;

	for_each_property_of_node(np, property)
		tlc_check_property(chain, node, kind, property->name, accepted);

	if (!(kind & (TLC_CHAIN | TLC_MULTI)))
		return;

	fwnode_for_each_available_child_node(node, child)
		tlc_check_node(chain, child, kind == TLC_MULTI ? TLC_COMPONENT :
			       tlc_is_multicolor(child) ? TLC_MULTI : TLC_SINGLE, accepted);
}

/* Unless the description was @accepted, a slip may be the cause of the refusal. */
void tlc_warn_of_unused(struct tlc_chain *chain, bool accepted)
{
	tlc_check_node(chain, dev_fwnode(chain->dev), TLC_CHAIN, accepted);
}
