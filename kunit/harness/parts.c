// SPDX-License-Identifier: GPL-2.0-only
/* What else a board may have for a chain: an EEPROM, and users of its spare outputs. */

#include <linux/gpio/consumer.h>
#include <linux/gpio/machine.h>

#include "private.h"

#define EEPROM_START	"eeprom { %s compatible = \"test,tlc-sim-eeprom\"; contents = [ee ee"
#define EEPROM_END	"]; #address-cells = <1>; #size-cells = <1>; "			\
			"cell@2 { reg = <2 %u>; phandle = <1>; }; };"

void tlc_fit_part(struct tlc_rig *rig, const char *nodes)
{
	char *source = tlc_text_buffer(rig);

	KUNIT_ASSERT_EQ(rig->test, rig->bench->part, 0);
	snprintf(source, PAGE_SIZE, "part { target-path = \"/\"; __overlay__ { %s }; };", nodes);
	rig->bench->part = tlc_apply_overlay(rig->test, source);
}

u32 tlc_fit_eeprom(struct tlc_rig *rig, const u8 *bytes, unsigned int len, const char *properties)
{
	char *source = tlc_text_buffer(rig);
	struct device_node *cell;
	u32 phandle;
	int used;

	used = scnprintf(source, PAGE_SIZE, EEPROM_START, properties);
	for (unsigned int i = 0; i < len; i++)
		used += scnprintf(source + used, PAGE_SIZE - used, " %02x", bytes[i]);
	scnprintf(source + used, PAGE_SIZE - used, EEPROM_END, len);
	tlc_fit_part(rig, source);

	cell = of_find_node_by_path("/eeprom/cell@2");
	KUNIT_ASSERT_NOT_NULL(rig->test, cell);
	phandle = cell->phandle;
	of_node_put(cell);
	return phandle;
}

struct gpio_descs *tlc_request_lines(struct tlc_rig *rig, const unsigned int *addresses,
				     unsigned int count)
{
	struct gpiod_lookup_table *table;
	struct gpio_descs *lines;

	table = kunit_kzalloc(rig->test, struct_size(table, table, count + 1), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(rig->test, table);
	for (unsigned int i = 0; i < count; i++) {
		unsigned int line = tlc_frame_slot(rig, addresses[i]);
		struct gpiod_lookup lookup = GPIO_LOOKUP_IDX(rig->name, line, "spare", i, 0);

		table->table[i] = lookup;
	}

	gpiod_add_lookup_table(table);
	lines = gpiod_get_array(NULL, "spare", GPIOD_ASIS);
	gpiod_remove_lookup_table(table);
	return lines;
}
