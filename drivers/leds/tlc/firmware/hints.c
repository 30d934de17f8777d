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

#include "chain.h"

#define TLC_MAX_NAME		40
#define TLC_MAX_TYPOS		2

/* The kinds of node */
#define TLC_CHAIN		BIT(0)
#define TLC_SINGLE		BIT(1)
#define TLC_MULTI		BIT(2)
#define TLC_COMPONENT		BIT(3)
#define TLC_LED			(TLC_SINGLE | TLC_MULTI)
#define TLC_LAMP		(TLC_SINGLE | TLC_COMPONENT)
#define TLC_ANY			(TLC_CHAIN | TLC_LED | TLC_LAMP)

/* What the chip, or this build, must have for a property to be of use */
#define TLC_HAS_BLANK		BIT(0)
#define TLC_HAS_ENABLE		BIT(1)
#define TLC_HAS_GCLK		BIT(2)
#define TLC_HAS_ERR		BIT(3)
#define TLC_HAS_IREF		BIT(4)
#define TLC_HAS_DC		BIT(5)
#define TLC_HAS_BACKLIGHT	BIT(6)
#define TLC_HAS_COOLING		BIT(7)
#define TLC_HAS_NVMEM		BIT(8)
#define TLC_HAS_LINES		BIT(9)
#define TLC_HAS_RESET		BIT(10)
#define TLC_HAS_FAIL_SAFE	BIT(12)
#define TLC_HAS_PANIC		BIT(13)
#define TLC_HAS_VSYNC		BIT(14)

/* Among the kinds of node: the property has no value. */
#define TLC_FLAG		BIT(7)

/**
 * struct tlc_property - what we, the SPI core or the LED core read
 * @name: its name
 * @nodes: the kinds of node that it belongs in, and %TLC_FLAG
 * @needs: what the chip and this build must have
 * @with: in the chain's node, another property without which it does nothing
 */
struct tlc_property {
	const char *name;
	u8 nodes;
	u16 needs;
	const char *with;
};

static const struct tlc_property tlc_known[] = {
	{ "#address-cells", TLC_ANY },
	{ "#cooling-cells", TLC_CHAIN, TLC_HAS_COOLING },
	{ "#daisy-chained-devices", TLC_CHAIN },
	{ "#gpio-cells", TLC_CHAIN, TLC_HAS_LINES, "gpio-controller" },
	{ "#size-cells", TLC_ANY },
	{ "blank-gpios", TLC_CHAIN, TLC_HAS_BLANK },
	{ "clocks", TLC_CHAIN, TLC_HAS_GCLK },
	{ "color", TLC_LED | TLC_LAMP },
	{ "compatible", TLC_CHAIN },
	{ "cooling-levels", TLC_CHAIN, TLC_HAS_COOLING, "#cooling-cells" },
	{ "default-brightness", TLC_CHAIN | TLC_LED, 0, "ti,backlight" },
	{ "default-intensity", TLC_COMPONENT },
	{ "default-state", TLC_LED },
	{ "enable-gpios", TLC_CHAIN, TLC_HAS_ENABLE },
	{ "function", TLC_LED },
	{ "function-enumerator", TLC_LED },
	{ "gpio-controller", TLC_CHAIN | TLC_FLAG, TLC_HAS_LINES },
	{ "gpio-line-names", TLC_CHAIN, TLC_HAS_LINES, "gpio-controller" },
	{ "gpio-reserved-ranges", TLC_CHAIN, TLC_HAS_LINES, "gpio-controller" },
	{ "interrupt-parent", TLC_CHAIN },
	{ "interrupts", TLC_CHAIN, TLC_HAS_ERR },
	{ "interrupts-extended", TLC_CHAIN, TLC_HAS_ERR },
	{ "label", TLC_CHAIN | TLC_LED },
	{ "latch-gpios", TLC_CHAIN },
	{ "led-max-microamp", TLC_CHAIN | TLC_LAMP },
	{ "led-pattern", TLC_LED },
	{ "led-sources", TLC_LED | TLC_LAMP },
	{ "lines-initial-states", TLC_CHAIN, TLC_HAS_LINES, "gpio-controller" },
	{ "linux,default-trigger", TLC_LED },
	{ "max-brightness", TLC_LED },
	{ "nvmem-cell-names", TLC_CHAIN, TLC_HAS_NVMEM | TLC_HAS_DC, "nvmem-cells" },
	{ "nvmem-cells", TLC_CHAIN, TLC_HAS_NVMEM | TLC_HAS_DC },
	{ "poll-interval", TLC_CHAIN },
	{ "pwm-names", TLC_CHAIN },
	{ "pwms", TLC_CHAIN },
	{ "reg", TLC_ANY },
	{ "reset-gpios", TLC_CHAIN, TLC_HAS_RESET },
	{ "retain-state-shutdown", TLC_LED | TLC_FLAG },
	{ "retain-state-suspended", TLC_LED | TLC_FLAG },
	{ "spi-cpha", TLC_CHAIN | TLC_FLAG },
	{ "spi-cpol", TLC_CHAIN | TLC_FLAG },
	{ "spi-cs-high", TLC_CHAIN | TLC_FLAG },
	{ "spi-max-frequency", TLC_CHAIN },
	{ "spi-rx-bus-width", TLC_CHAIN },
	{ "spi-tx-bus-width", TLC_CHAIN },
	{ "status", TLC_ANY },
	{ "ti,backlight", TLC_CHAIN | TLC_FLAG, TLC_HAS_BACKLIGHT },
	{ "ti,blank-on-panic", TLC_CHAIN | TLC_FLAG, TLC_HAS_PANIC },
	{ "ti,dot-correction", TLC_LAMP, TLC_HAS_DC },
	{ "ti,fail-safe", TLC_CHAIN | TLC_LED, TLC_HAS_FAIL_SAFE },
	{ "ti,iref-ohms", TLC_CHAIN, TLC_HAS_IREF },
	{ "ti,keepalive-ms", TLC_CHAIN, TLC_HAS_FAIL_SAFE },
	{ "trigger-sources", TLC_LED },
	{ "vcc-supply", TLC_CHAIN },
	{ "vled-supply", TLC_CHAIN },
	{ "vsync-gpios", TLC_CHAIN, TLC_HAS_VSYNC | TLC_HAS_GCLK },
};

/* What other bindings, or the chips' data sheets, call the same thing. */
static const struct {
	const char *name;
	const char *ours;
} tlc_synonyms[] = {
	{ "clr-gpios", "reset-gpios" },
	{ "default-brightness-level", "default-brightness" },
	{ "enable-gpios", "blank-gpios" },
	{ "err-gpios", "interrupts" },
	{ "le-gpios", "latch-gpios" },
	{ "load-gpios", "latch-gpios" },
	{ "oe-gpios", "blank-gpios" },
	{ "output-enable-b-gpios", "blank-gpios" },
	{ "power-supply", "vled-supply" },
	{ "rck-gpios", "latch-gpios" },
	{ "registers-default", "lines-initial-states" },
	{ "registers-number", "#daisy-chained-devices" },
	{ "ti,shift-register-length", "#daisy-chained-devices" },
	{ "vdd-supply", "vcc-supply" },
};

/* The beginnings of names that are the business of the kernel, or of the SPI controller. */
static const char *const tlc_foreign[] = {
	"assigned-clock", "bootph-", "clock-names", "controller-data", "interrupt-names",
	"linux,phandle", "name", "phandle", "pinctrl-", "power-domain", "rx-sample-delay-ns",
	"spi-",
};

static unsigned int tlc_features(const struct tlc_desc *desc)
{
	return (desc->max_blank_gpios ? TLC_HAS_BLANK : 0) |
	       (desc->has_enable ? TLC_HAS_ENABLE : 0) |
	       (desc->has_reset ? TLC_HAS_RESET : 0) |
	       (desc->max_gclk_hz ? TLC_HAS_GCLK : 0) |
	       (desc->has_err ? TLC_HAS_ERR : 0) |
	       (desc->max_iref_ohms ? TLC_HAS_IREF : 0) |
	       (desc->max_dot_correction ? TLC_HAS_DC : 0) |
	       (IS_ENABLED(CONFIG_LEDS_TLC_BACKLIGHT) ? TLC_HAS_BACKLIGHT : 0) |
	       (IS_ENABLED(CONFIG_LEDS_TLC_COOLING) ? TLC_HAS_COOLING : 0) |
	       (IS_ENABLED(CONFIG_LEDS_TLC_NVMEM) ? TLC_HAS_NVMEM : 0) |
	       (IS_ENABLED(CONFIG_LEDS_TLC_FAIL_SAFE) ? TLC_HAS_FAIL_SAFE : 0) |
	       (IS_ENABLED(CONFIG_LEDS_TLC_PANIC) ? TLC_HAS_PANIC : 0) |
	       (IS_ENABLED(CONFIG_LEDS_TLC_VSYNC) ? TLC_HAS_VSYNC : 0) |
	       (tlc_can_have_lines(desc) ? TLC_HAS_LINES : 0);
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
static unsigned int tlc_typos(const char *name, const char *other)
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
 * @best: the most alike so far; it has no name until there is one
 * @distance: 0 if that is the same, or else one more than the typos between them
 */
struct tlc_match {
	const char *name;
	struct tlc_property best;
	unsigned int distance;
};

static void tlc_consider(struct tlc_match *match, struct tlc_property known)
{
	unsigned int distance;

	if (!match->distance)
		return;

	/* Any two short names are alike. */
	distance = strcmp(match->name, known.name) ? tlc_typos(match->name, known.name) + 1 : 0;
	if (distance < match->distance && distance <= strlen(known.name) / 4 + 1) {
		match->best = known;
		match->distance = distance;
	}
}

static void tlc_consider_all(struct tlc_match *match, const char *const *names, u8 nodes)
{
	for (; names && *names; names++)
		tlc_consider(match, (struct tlc_property) { *names, nodes });
}

static struct tlc_match tlc_find_alike(const struct tlc_desc *desc, const char *name)
{
	struct tlc_match match = { .name = name, .distance = TLC_MAX_TYPOS + 2 };

	for (unsigned int i = 0; i < ARRAY_SIZE(tlc_known); i++)
		if (!(tlc_known[i].needs & ~tlc_features(desc)))
			tlc_consider(&match, tlc_known[i]);

	tlc_consider_all(&match, desc->properties, TLC_CHAIN);
	tlc_consider_all(&match, desc->flags, TLC_CHAIN | TLC_FLAG);
	tlc_consider_all(&match, desc->lamp_properties, TLC_LAMP);
	tlc_consider_all(&match, desc->lamp_flags, TLC_LAMP | TLC_FLAG);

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
	if ((nodes & TLC_ANY) == TLC_CHAIN)
		return "the chain's node";
	if (kind == TLC_COMPONENT)
		return "the multi-led's node";

	return kind == TLC_CHAIN && (nodes & TLC_SINGLE) ? "an LED's node" :
							   "each component of a multi-led";
}

/* What a property that is in its right place lacks to have any effect, or NULL. */
static const char *tlc_missing(struct tlc_chain *chain, const struct fwnode_handle *node, u8 kind,
			       const struct tlc_property *known)
{
	const char *name = known->name;

	if (kind == TLC_CHAIN && known->with && !fwnode_property_present(node, known->with))
		return known->with;

	if (kind != TLC_CHAIN && !strcmp(name, "default-brightness") &&
	    fwnode_property_match_string(node, "default-state", "on") < 0)
		return "default-state = \"on\"";

	if (!chain->desc->max_iref_ohms && !strcmp(name, "led-max-microamp"))
		return "a chip that sets the current";

	if (!chain->readable && (known->needs & TLC_HAS_ERR))
		return "MISO, to read why ERR is low";

	if (!tlc_can_poll(chain) && !strcmp(name, "poll-interval"))
		return "MISO";

	return NULL;
}

static void tlc_check_known(struct tlc_chain *chain, const struct fwnode_handle *node, u8 kind,
			    const struct tlc_property *known, bool has_value)
{
	const char *missing = tlc_missing(chain, node, kind, known);
	bool is_flag = known->nodes & TLC_FLAG;

	if (!(known->nodes & kind))
		tlc_warn(chain, node, known->name, "does nothing here: it belongs in %s",
			 tlc_home(known->nodes, kind));
	else if (missing)
		tlc_warn(chain, node, known->name, "does nothing without %s", missing);
	else if (!strcmp(known->name, "linux,default-trigger") &&
		 !fwnode_property_match_string(node, known->name, "panic"))
		tlc_warn(chain, node, known->name, "\"panic\" does nothing, as no frame can be sent then");
	else if (is_flag && has_value)
		tlc_warn(chain, node, known->name, "takes no value, and is true even if given 0");
	else if (!is_flag && !has_value)
		tlc_warn(chain, node, known->name, "does nothing without a value");
}

static void tlc_check_property(struct tlc_chain *chain, const struct fwnode_handle *node, u8 kind,
			       const struct property *property, bool accepted)
{
	struct tlc_match match = tlc_find_alike(chain->desc, property->name);
	const char *name = property->name, *meant = match.best.name;

	if (!match.distance) {
		/* A refusal may have named it already. */
		if (accepted)
			tlc_check_known(chain, node, kind, &match.best, property->length);
		return;
	}

	for (unsigned int i = 0; i < ARRAY_SIZE(tlc_synonyms); i++)
		if (!strcmp(name, tlc_synonyms[i].name) &&
		    !tlc_find_alike(chain->desc, tlc_synonyms[i].ours).distance)
			meant = tlc_synonyms[i].ours;

	if (meant && !tlc_has_other_vendor(name))
		tlc_warn(chain, node, name, "does nothing: did you mean %s?", meant);
	else if (!tlc_is_foreign(name) && accepted)
		tlc_warn(chain, node, name, "does nothing on a %s in this kernel",
			 chain->desc->name);
}

static void tlc_check_node(struct tlc_chain *chain, struct fwnode_handle *node, u8 kind,
			   bool accepted)
{
	struct device_node *np = to_of_node(node);
	struct fwnode_handle *child;
	struct property *property;

	if (kind != TLC_CHAIN && !tlc_is_led_node(node)) {
		if (accepted && !chain->has_lines && fwnode_property_present(node, "gpio-hog"))
			tlc_warn(chain, node, "gpio-hog", "does nothing without gpio-controller");
		return;
	}

	if (!np)
		return;

	for_each_property_of_node(np, property)
		tlc_check_property(chain, node, kind, property, accepted);

	if (!(kind & (TLC_CHAIN | TLC_MULTI)))
		return;

	fwnode_for_each_available_child_node(node, child)
		tlc_check_node(chain, child, kind == TLC_MULTI ? TLC_COMPONENT :
			       tlc_is_multicolor(child) ? TLC_MULTI : TLC_SINGLE, accepted);
}

/* Unless the description was @accepted, a typo may be the cause of the refusal. */
void tlc_hint_unused(struct tlc_chain *chain, bool accepted)
{
	tlc_check_node(chain, dev_fwnode(chain->dev), TLC_CHAIN, accepted);
}
