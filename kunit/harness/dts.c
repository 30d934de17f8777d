// SPDX-License-Identifier: GPL-2.0-only
/*
 * Compile a little of the device-tree language into an overlay. As with dtc, a
 * property that is given again is replaced, and a node is added to.
 */

#include <dt-bindings/gpio/gpio.h>
#include <dt-bindings/leds/common.h>
#include <dt-bindings/pwm/pwm.h>
#include <linux/ctype.h>
#include <linux/irq.h>
#include <linux/mm.h>
#include <linux/slab.h>

#include "private.h"

#define DTS_MAX_DEPTH	8

/* From the Devicetree Specification, "Flattened Devicetree (DTB) Format". */
#define DTB_MAGIC	0xd00dfeed
#define DTB_VERSION	17
#define DTB_COMPATIBLE	16
#define DTB_HEADER	40
#define DTB_NO_RESERVE	16
#define DTB_BEGIN_NODE	1
#define DTB_END_NODE	2
#define DTB_PROPERTY	3
#define DTB_END		9

/* A node or a property. Names point into the source, and values into the parser's store. */
struct dts_item {
	struct list_head link;
	struct list_head items;
	bool is_node;
	const char *name;
	size_t name_len;
	const u8 *value;
	size_t len;
};

struct dts_buffer {
	u8 *data;
	size_t len;
};

struct dts_parser {
	const char *p;
	struct dts_item *items;
	size_t count;
	struct dts_buffer values;
};

#define DTS_CONSTANT(name)	{ #name, name }

static const struct {
	const char *name;
	u32 value;
} dts_constants[] = {
	DTS_CONSTANT(GPIO_ACTIVE_HIGH),
	DTS_CONSTANT(GPIO_ACTIVE_LOW),
	DTS_CONSTANT(IRQ_TYPE_EDGE_FALLING),
	DTS_CONSTANT(IRQ_TYPE_LEVEL_LOW),
	DTS_CONSTANT(LED_COLOR_ID_AMBER),
	DTS_CONSTANT(LED_COLOR_ID_BLUE),
	DTS_CONSTANT(LED_COLOR_ID_GREEN),
	DTS_CONSTANT(LED_COLOR_ID_MULTI),
	DTS_CONSTANT(LED_COLOR_ID_RED),
	DTS_CONSTANT(LED_COLOR_ID_RGB),
	DTS_CONSTANT(PWM_POLARITY_INVERTED),
};

static void dts_put(struct dts_buffer *buf, const void *data, size_t len)
{
	memcpy(buf->data + buf->len, data, len);
	buf->len += len;
}

static void dts_put_cell(struct dts_buffer *buf, u32 value)
{
	__be32 cell = cpu_to_be32(value);

	dts_put(buf, &cell, sizeof(cell));
}

/* The buffers start out zeroed. */
static void dts_put_string(struct dts_buffer *buf, const char *text, size_t len)
{
	dts_put(buf, text, len);
	buf->len++;
}

static bool dts_accept(struct dts_parser *dts, const char *token)
{
	size_t len;

	dts->p = skip_spaces(dts->p);
	len = str_has_prefix(dts->p, token);
	dts->p += len;
	return len;
}

/* Take the next name or number, and return its length. */
static size_t dts_word(struct dts_parser *dts, const char **word)
{
	*word = skip_spaces(dts->p);
	dts->p = *word;
	while (isalnum(*dts->p) || (*dts->p && strchr(",._+-#@?", *dts->p)))
		dts->p++;
	return dts->p - *word;
}

static bool dts_copy_word(struct dts_parser *dts, char *buf, size_t size)
{
	const char *word;
	size_t len = dts_word(dts, &word);

	snprintf(buf, size, "%.*s", (int)len, word);
	return len && len < size;
}

static u32 dts_phandle(const char *label)
{
	struct device_node *symbols = of_find_node_by_path("/__symbols__");
	struct device_node *np = NULL;
	const char *path;
	u32 phandle;

	if (!of_property_read_string(symbols, label, &path))
		np = of_find_node_by_path(path);
	phandle = np ? np->phandle : 0;
	of_node_put(np);
	of_node_put(symbols);
	return phandle;
}

static bool dts_cell(struct dts_parser *dts, u32 *value)
{
	bool is_label = dts_accept(dts, "&");
	unsigned int i;
	char word[32];

	if (!dts_copy_word(dts, word, sizeof(word)))
		return false;
	if (is_label) {
		*value = dts_phandle(word);
		return *value;
	}

	for (i = 0; i < ARRAY_SIZE(dts_constants); i++) {
		*value = dts_constants[i].value;
		if (!strcmp(word, dts_constants[i].name))
			return true;
	}
	return !kstrtou32(word, 0, value);
}

static bool dts_value(struct dts_parser *dts)
{
	const char *end;
	char word[3];
	u32 cell;
	u8 byte;

	if (dts_accept(dts, "<")) {
		while (!dts_accept(dts, ">")) {
			if (!dts_cell(dts, &cell))
				return false;
			dts_put_cell(&dts->values, cell);
		}
		return true;
	}

	if (dts_accept(dts, "[")) {
		while (!dts_accept(dts, "]")) {
			if (!dts_copy_word(dts, word, sizeof(word)) || kstrtou8(word, 16, &byte))
				return false;
			dts_put(&dts->values, &byte, 1);
		}
		return true;
	}

	end = dts_accept(dts, "\"") ? strchr(dts->p, '"') : NULL;
	if (!end)
		return false;

	dts_put_string(&dts->values, dts->p, end - dts->p);
	dts->p = end + 1;
	return true;
}

static struct dts_item *dts_find_or_add(struct dts_parser *dts, struct dts_item *parent,
					const char *name, size_t len, bool is_node)
{
	struct dts_item *item;

	list_for_each_entry(item, &parent->items, link)
		if (item->is_node == is_node && item->name_len == len &&
		    !memcmp(item->name, name, len))
			return item;

	item = &dts->items[dts->count++];
	*item = (struct dts_item){ .is_node = is_node, .name = name, .name_len = len };
	INIT_LIST_HEAD(&item->items);
	list_add_tail(&item->link, &parent->items);
	return item;
}

static bool dts_property(struct dts_parser *dts, struct dts_item *item)
{
	size_t start = dts->values.len;

	if (dts_accept(dts, "=")) {
		do {
			if (!dts_value(dts))
				return false;
		} while (dts_accept(dts, ","));
	}

	item->value = dts->values.data + start;
	item->len = dts->values.len - start;
	return true;
}

/* Parse up to a closing brace, or the end of the source. */
static bool dts_body(struct dts_parser *dts, struct dts_item *node, unsigned int depth)
{
	while (depth ? !dts_accept(dts, "}") : *skip_spaces(dts->p)) {
		bool drop_node = dts_accept(dts, "/delete-node/");
		bool drop = drop_node || dts_accept(dts, "/delete-property/");
		struct dts_item *item;
		const char *name;
		size_t len = dts_word(dts, &name);
		bool is_node = drop ? drop_node : dts_accept(dts, "{");

		if (!len || depth == DTS_MAX_DEPTH)
			return false;

		item = dts_find_or_add(dts, node, name, len, is_node);
		if (drop)
			list_del(&item->link);
		else if (is_node ? !dts_body(dts, item, depth + 1) : !dts_property(dts, item))
			return false;
		if (!dts_accept(dts, ";"))
			return false;
	}
	return true;
}

static void dts_flatten(const struct dts_item *node, struct dts_buffer *tree,
			struct dts_buffer *names)
{
	const struct dts_item *item;

	dts_put_cell(tree, DTB_BEGIN_NODE);
	dts_put_string(tree, node->name, node->name_len);
	tree->len = ALIGN(tree->len, 4);

	list_for_each_entry(item, &node->items, link) {
		if (item->is_node)
			continue;
		dts_put_cell(tree, DTB_PROPERTY);
		dts_put_cell(tree, item->len);
		dts_put_cell(tree, names->len);
		dts_put(tree, item->value, item->len);
		tree->len = ALIGN(tree->len, 4);
		dts_put_string(names, item->name, item->name_len);
	}

	/* An overlay puts each node before its siblings, so this keeps the source's order. */
	list_for_each_entry_reverse(item, &node->items, link)
		if (item->is_node)
			dts_flatten(item, tree, names);

	dts_put_cell(tree, DTB_END_NODE);
}

/* Make @dtb the whole blob; it and @names are big enough. */
static void dts_write_blob(const struct dts_item *root, struct dts_buffer *dtb,
			   struct dts_buffer *names)
{
	const u32 tree_start = DTB_HEADER + DTB_NO_RESERVE;
	struct dts_buffer header = { dtb->data };
	u32 names_start;

	dtb->len = tree_start;
	dts_flatten(root, dtb, names);
	dts_put_cell(dtb, DTB_END);
	names_start = dtb->len;
	dts_put(dtb, names->data, names->len);

	dts_put_cell(&header, DTB_MAGIC);
	dts_put_cell(&header, dtb->len);
	dts_put_cell(&header, tree_start);
	dts_put_cell(&header, names_start);
	dts_put_cell(&header, DTB_HEADER);
	dts_put_cell(&header, DTB_VERSION);
	dts_put_cell(&header, DTB_COMPATIBLE);
	dts_put_cell(&header, 0);
	dts_put_cell(&header, names->len);
	dts_put_cell(&header, names_start - tree_start);
}

int tlc_apply_overlay(struct kunit *test, const char *source)
{
	/* An item takes two characters or more, and so does a cell. */
	size_t len = strlen(source) + 2;
	struct dts_parser dts = {
		.p = source,
		.items = kvcalloc(len / 2, sizeof(*dts.items), GFP_KERNEL),
		.values.data = kvzalloc(2 * len, GFP_KERNEL),
	};
	struct dts_buffer dtb = { kvzalloc(DTB_HEADER + DTB_NO_RESERVE + 12 * len, GFP_KERNEL) };
	struct dts_buffer names = { kvzalloc(len, GFP_KERNEL) };
	struct dts_item root = { .name = "", .items = LIST_HEAD_INIT(root.items) };
	int id = 0, ret;

	if (!dts.items || !dts.values.data || !dtb.data || !names.data) {
		KUNIT_FAIL(test, "no memory for the overlay");
	} else if (!dts_body(&dts, &root, 0)) {
		KUNIT_FAIL(test, "device-tree syntax error before \"%.40s\"", dts.p);
	} else {
		dts_write_blob(&root, &dtb, &names);
		ret = of_overlay_fdt_apply(dtb.data, dtb.len, &id, NULL);
		if (ret) {
			KUNIT_FAIL(test, "the overlay was refused: %pe", ERR_PTR(ret));
			of_overlay_remove(&id);
			id = 0;
		}
	}

	kvfree(names.data);
	kvfree(dtb.data);
	kvfree(dts.values.data);
	kvfree(dts.items);
	return id;
}
