// SPDX-License-Identifier: GPL-2.0-only
/* Boards without device tree: software nodes and lookup tables, or no description at all. */

#include <dt-bindings/leds/common.h>
#include <linux/gpio/machine.h>
#include <linux/property.h>

#include "harness/inspect.h"

#define LIMIT_UA	12000
#define STATUS		0x103
#define RED		0
#define BLUE		3

static const struct property_entry status_properties[] = {
	PROPERTY_ENTRY_U32("reg", STATUS),
	PROPERTY_ENTRY_U32("color", LED_COLOR_ID_GREEN),
	PROPERTY_ENTRY_STRING("function", LED_FUNCTION_STATUS),
	PROPERTY_ENTRY_STRING("default-state", "on"),
	PROPERTY_ENTRY_U32("led-max-microamp", LIMIT_UA),
	{ }
};

static const struct property_entry multi_properties[] = {
	PROPERTY_ENTRY_U32("reg", RED),
	PROPERTY_ENTRY_U32("color", LED_COLOR_ID_MULTI),
	PROPERTY_ENTRY_STRING("function", LED_FUNCTION_INDICATOR),
	{ }
};

static const struct property_entry red_properties[] = {
	PROPERTY_ENTRY_U32("reg", RED),
	PROPERTY_ENTRY_U32("color", LED_COLOR_ID_RED),
	{ }
};

static const struct property_entry blue_properties[] = {
	PROPERTY_ENTRY_U32("reg", BLUE),
	PROPERTY_ENTRY_U32("color", LED_COLOR_ID_BLUE),
	PROPERTY_ENTRY_U32("led-max-microamp", LIMIT_UA),
	{ }
};

/* The chain's own are filled in for each chip. */
static struct property_entry chain_properties[4];

static const struct software_node chain_node = { "chain", NULL, chain_properties };
static const struct software_node status_node = { "led@103", &chain_node, status_properties };
static const struct software_node multi_node = { "multi-led@0", &chain_node, multi_properties };
static const struct software_node red_node = { "led@0", &multi_node, red_properties };
static const struct software_node blue_node = { "led@3", &multi_node, blue_properties };

static const struct software_node *with_leds[] = {
	&chain_node, &status_node, &multi_node, &red_node, &blue_node, NULL
};

static const struct software_node *bare[] = { &chain_node, NULL };

/* The pins of the first rig's default wiring. */
static struct gpiod_lookup_table gpios = {
	.dev_id = "spi0.0",
	.table = {
		GPIO_LOOKUP("tlc-sim-gpio", 8, "latch", GPIO_ACTIVE_HIGH),
		GPIO_LOOKUP("tlc-sim-gpio", 9, "blank", GPIO_ACTIVE_HIGH),
		GPIO_LOOKUP("tlc-sim-gpio", 32, "sck", GPIO_ACTIVE_HIGH),
		{ }
	},
};

TLC_PARAMS(each_with_limits, TLC_GRAY | BIT(TLC_5916) | BIT(TLC_5927), TLC_FIRST_READINGS, 2)
TLC_PARAMS(one_kind, BIT(TLC_5916), TLC_FIRST_READINGS, 2)
TLC_PARAMS(one_chip, BIT(TLC_5916), TLC_FIRST_READINGS, 1)
TLC_PARAMS(one_gray, BIT(TLC_5724), TLC_FIRST_READINGS, 1)

/* Fit the chips, and have a board file describe them with @nodes and one property @more. */
static struct tlc_rig *describe(struct kunit *test, const struct software_node **nodes,
				const char *wiring, struct property_entry more)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	bool gray = tlc_is(rig, TLC_GRAY);

	chain_properties[0] = PROPERTY_ENTRY_U32("#daisy-chained-devices", rig->chips);
	chain_properties[1] = PROPERTY_ENTRY_U32("ti,iref-ohms", rig->chip->ohms);
	chain_properties[2] = more;
	gpios.table[1].flags = gray ? GPIO_ACTIVE_LOW : GPIO_ACTIVE_HIGH;

	tlc_sim_set_bus(rig->sim, &(struct tlc_sim_bus){ .byte_wide = true });
	tlc_rig_describe(rig, "sck-gpios = <&gpio 32 0>; %s %s", wiring,
			 gray ? TLC_GCLK_CLOCK : "");
	tlc_rig_use_board_file(rig, rig->chip->name, nodes, &gpios);
	return rig;
}

static void leds_colours_and_limits_are_as_described(struct kunit *test)
{
	struct tlc_rig *rig;
	unsigned int max;

	if (!IS_REACHABLE(CONFIG_LEDS_CLASS_MULTICOLOR))
		kunit_skip(test, "the kernel has no multicolor LEDs");

	rig = describe(test, with_leds, "", (struct property_entry){ });
	max = rig->chip->max_brightness;

	/* The second time, the nodes must have outlasted the LEDs. */
	for (unsigned int binds = 0; binds < 2; binds++) {
		tlc_rig_unbind(rig);
		tlc_must_bind(rig);
		KUNIT_EXPECT_STREQ(test, tlc_log(rig), "");
		KUNIT_EXPECT_EQ(test, tlc_count_leds(rig), 2U);
		KUNIT_EXPECT_TRUE(test, tlc_exists(rig, TLC_CHAIN, "leds/spi0.0:green:status") ||
				  tlc_exists(rig, TLC_CHAIN, "leds/green:status"));
		KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 1U);
		TLC_EXPECT_FILE(rig, RED, "multi_index", "red blue");

		TLC_WRITE(rig, RED, "multi_intensity", "0 %u", max);
		tlc_set(rig, RED, max);
		TLC_EXPECT_DARK(rig, RED);
		TLC_EXPECT_NEAR(test, tlc_light(rig, BLUE).microamp, LIMIT_UA, 200);
		TLC_EXPECT_NEAR(test, tlc_light(rig, STATUS).microamp, LIMIT_UA, 200);
		KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, STATUS), "ok");
	}

	KUNIT_EXPECT_LE(test, tlc_history(rig, BLUE).peak_microamp, (u32)LIMIT_UA);
	KUNIT_EXPECT_LE(test, tlc_history(rig, STATUS).peak_microamp, (u32)LIMIT_UA);
}

/* The SPI core reads this property from device tree alone. */
static void a_chain_can_be_write_only(struct kunit *test)
{
	struct tlc_rig *rig = describe(test, bare, TLC_NO_MISO,
				       PROPERTY_ENTRY_U32("spi-rx-bus-width", 0));

	tlc_must_bind(rig);
	tlc_show_pattern(rig, 0x8001);
	KUNIT_EXPECT_FALSE(test, tlc_exists(rig, TLC_CHAIN, "fault_scan"));
	KUNIT_EXPECT_EQ(test, tlc_lit_pattern(rig, true), 0x8001U);
	KUNIT_EXPECT_STREQ(test, tlc_log(rig), "");
	TLC_EXPECT_NO_EVENT(rig);

	tlc_rig_unbind(rig);
	KUNIT_EXPECT_EQ(test, (u32)rig->spi->mode, 0U);
}

/* To leave BLANK high meanwhile is a violation. */
static void the_inputs_go_low_with_a_supply_that_no_property_names(struct kunit *test)
{
	struct tlc_rig *rig = describe(test, bare, TLC_SUPPLIES, (struct property_entry){ });

	tlc_must_bind(rig);
	tlc_set(rig, STATUS, 1);
	TLC_EXPECT_LIT(rig, STATUS);
	KUNIT_ASSERT_EQ(test, tlc_rig_suspend(rig), 0);
	KUNIT_EXPECT_FALSE(test, tlc_sim_level(rig->chain, TLCM_VCC));
	KUNIT_EXPECT_FALSE(test, tlc_sim_level(rig->chain, TLCM_BLANK));
}

static void a_refusal_names_the_node(struct kunit *test)
{
	struct tlc_rig *rig = describe(test, bare, "", PROPERTY_ENTRY_U32("led-max-microamp", 0));

	KUNIT_EXPECT_EQ(test, tlc_rig_bind(rig), -EINVAL);
	TLC_EXPECT_LOGGED(rig, "chain: led-max-microamp: ", NULL);
}

static void with_no_description_it_is_one_chip_and_says_so(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_rig_describe(rig, TLC_NO_LATCH TLC_NO_BLANK);
	tlc_rig_use_board_file(rig, rig->chip->name, NULL, NULL);
	tlc_must_bind(rig);
	TLC_EXPECT_LOGGED(rig, "has no device-tree, ACPI or software node", "one chip");
	tlc_show_pattern(rig, 0x81);
	KUNIT_EXPECT_EQ(test, tlc_lit_pattern(rig, false), 0x81U);
}

static void a_chip_that_needs_more_names_what_it_lacks(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_rig_describe(rig, NULL);
	tlc_rig_use_board_file(rig, rig->chip->name, NULL, NULL);
	KUNIT_EXPECT_EQ(test, tlc_rig_bind(rig), -EINVAL);
	TLC_EXPECT_LOGGED(rig, "spi0.0: latch-gpios: is missing", NULL);
}

static void driver_override_alone_is_explained(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_rig_describe(rig, NULL);
	tlc_rig_use_board_file(rig, "other", NULL, NULL);
	TLC_WRITE(rig, TLC_CHAIN, "driver_override", "leds-tlc5916");
	tlc_write(rig, TLC_SYS, "bus/spi/drivers/leds-tlc5916/bind", "%s", rig->name);
	KUNIT_EXPECT_FALSE(test, tlc_exists(rig, TLC_CHAIN, "driver"));
	TLC_EXPECT_LOGGED(rig, "which chip", "compatible");
}

static struct kunit_case software_node_cases[] = {
	TLC_CASE(leds_colours_and_limits_are_as_described, each_with_limits),
	TLC_CASE(a_chain_can_be_write_only, one_kind),
	TLC_CASE(the_inputs_go_low_with_a_supply_that_no_property_names, one_kind),
	TLC_CASE(a_refusal_names_the_node, one_kind),
	TLC_CASE(with_no_description_it_is_one_chip_and_says_so, one_chip),
	TLC_CASE(a_chip_that_needs_more_names_what_it_lacks, one_gray),
	TLC_CASE(driver_override_alone_is_explained, one_chip),
	{ }
};

static struct kunit_suite software_node_suite = {
	.name = "tlc-software-node",
	.test_cases = software_node_cases,
};

kunit_test_suite(software_node_suite);
