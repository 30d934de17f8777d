// SPDX-License-Identifier: GPL-2.0-only
/* Dot correction from a cell of the board's EEPROM. The resistors allow 20 mA. */

#include <linux/platform_device.h>

#include "harness/steps.h"

#define FAR		0x102
#define CODE		40
#define FAR_CODE	100
#define DESCRIBED_CODE	20
#define LEDS		"led@0 { reg = <0>; " TLC_ON "ti,dot-correction = <20>; };"	\
			"led@102 { reg = <0x102>; " TLC_ON " %s };"

struct eeprom {
	u32 cell;
	u8 bytes[2 * 24 + 1];
};

/* The EEPROM is to have a code for both LEDs. */
static struct tlc_rig *start(struct kunit *test)
{
	struct eeprom *eeprom = kunit_kzalloc(test, sizeof(*eeprom), GFP_KERNEL);
	struct tlc_rig *rig;

	if (!IS_ENABLED(CONFIG_LEDS_TLC_NVMEM))
		kunit_skip(test, "the drivers were built without nvmem");

	KUNIT_ASSERT_NOT_NULL(test, eeprom);
	test->priv = eeprom;

	rig = tlc_rig_new(test, NULL);
	eeprom->bytes[0] = CODE;
	eeprom->bytes[tlc_frame_slot(rig, FAR)] = FAR_CODE;
	return rig;
}

static u8 *bytes(struct tlc_rig *rig)
{
	return ((struct eeprom *)rig->test->priv)->bytes;
}

static void fit(struct tlc_rig *rig, unsigned int len, const char *properties)
{
	struct eeprom *eeprom = rig->test->priv;

	eeprom->cell = tlc_fit_eeprom(rig, eeprom->bytes, len, properties);
}

static void describe(struct tlc_rig *rig, const char *name, const char *far_properties)
{
	struct eeprom *eeprom = rig->test->priv;

	tlc_rig_describe(rig, TLC_SUPPLIES "nvmem-cells = <%u>; nvmem-cell-names = \"%s\";" LEDS,
			 eeprom->cell, name, far_properties);
}

/* The LED has the data sheet's current for @code, and has never had more. */
static void expect_code(struct tlc_rig *rig, unsigned int address, unsigned int code)
{
	u32 want = tlc_is(rig, TLC_GRAY) ? 20000 * (127 + 2 * code) / (3 * 127) :
					   20000 * (code + 1) / 256;

	KUNIT_EXPECT_TRUE(rig->test, tlc_await_light(rig, address, true, 100));
	TLC_EXPECT_NEAR(rig->test, tlc_light(rig, address).microamp, want, 10);
	TLC_EXPECT_NEAR(rig->test, tlc_history(rig, address).peak_microamp, want, 10);
	TLC_EXPECT_INT(rig, address, "dot_correction", code);
}

static void expect_used(struct tlc_rig *rig)
{
	expect_code(rig, 0, CODE);
	expect_code(rig, FAR, FAR_CODE);
	KUNIT_EXPECT_EQ_MSG(rig->test, tlc_log_count(rig, "nvmem", NULL), 0U, "%s", tlc_log(rig));
}

static void expect_passed_over(struct tlc_rig *rig, const char *name, const char *why)
{
	describe(rig, name, "");
	tlc_must_bind(rig);
	TLC_EXPECT_LOGGED(rig, "nvmem", NULL);
	TLC_EXPECT_LOGGED(rig, "\"dot-correction\"", why);
	expect_code(rig, 0, DESCRIBED_CODE);
	expect_code(rig, FAR, tlc_is(rig, TLC_GRAY) ? 127 : 255);
}

static void the_cell_rules_from_the_first_light_and_over_the_node(struct kunit *test)
{
	struct tlc_rig *rig = start(test);

	fit(rig, tlc_frame_slots(rig), "");
	describe(rig, "dot-correction", "");
	tlc_must_bind(rig);
	expect_used(rig);

	tlc_sim_brown_out(rig->chain, 1);
	tlc_scan(rig);
	expect_used(rig);
}

static void a_code_is_lowered_to_the_limit(struct kunit *test)
{
	struct tlc_rig *rig = start(test);

	bytes(rig)[tlc_frame_slot(rig, FAR)] = tlc_is(rig, TLC_GRAY) ? 127 : 255;
	fit(rig, tlc_frame_slots(rig), "");
	describe(rig, "dot-correction", "led-max-microamp = <12000>;");
	tlc_must_bind(rig);

	expect_code(rig, 0, CODE);
	KUNIT_EXPECT_GT(test, tlc_light(rig, FAR).microamp, 11800);
	KUNIT_EXPECT_LE(test, tlc_history(rig, FAR).peak_microamp, 12000);
}

static void slots_with_no_led_may_stay_erased(struct kunit *test)
{
	struct tlc_rig *rig = start(test);

	for (unsigned int slot = 0; slot < tlc_frame_slots(rig); slot++)
		bytes(rig)[slot] = bytes(rig)[slot] ?: 0xff;
	fit(rig, tlc_frame_slots(rig), "");
	describe(rig, "dot-correction", "");
	tlc_must_bind(rig);
	expect_used(rig);
}

static void a_blank_cell_is_not_used(struct kunit *test)
{
	struct tlc_rig *rig = start(test);

	memset(bytes(rig), 0xff, tlc_frame_slots(rig));
	fit(rig, tlc_frame_slots(rig), "");
	expect_passed_over(rig, "dot-correction", "blank");
}

static void a_short_cell_is_not_used(struct kunit *test)
{
	struct tlc_rig *rig = start(test);

	fit(rig, tlc_frame_slots(rig) - 1, "");
	expect_passed_over(rig, "dot-correction", "one byte for each slot");
}

static void a_long_cell_is_not_used(struct kunit *test)
{
	struct tlc_rig *rig = start(test);

	fit(rig, tlc_frame_slots(rig) + 1, "");
	expect_passed_over(rig, "dot-correction", "one byte for each slot");
}

static void one_bad_code_spoils_the_cell(struct kunit *test)
{
	struct tlc_rig *rig = start(test);

	bytes(rig)[tlc_frame_slot(rig, FAR)] = 128;
	fit(rig, tlc_frame_slots(rig), "");
	expect_passed_over(rig, "dot-correction", "code that the chip lacks");
}

static void the_leds_light_though_the_eeprom_fails(struct kunit *test)
{
	struct tlc_rig *rig = start(test);

	fit(rig, tlc_frame_slots(rig), "read-errno = <5>;");
	expect_passed_over(rig, "dot-correction", "cannot read");
}

static void a_misnamed_cell_is_not_used(struct kunit *test)
{
	struct tlc_rig *rig = start(test);

	fit(rig, tlc_frame_slots(rig), "");
	expect_passed_over(rig, "calibration", "cannot read");
}

static void expect_deferred(struct tlc_rig *rig)
{
	int ret;

	describe(rig, "dot-correction", "");
	ret = tlc_rig_bind(rig);
	KUNIT_EXPECT_TRUE_MSG(rig->test, ret == -EAGAIN || ret == -EPROBE_DEFER, "%d", ret);
	KUNIT_EXPECT_EQ(rig->test, tlc_counters(rig).clocks, 0);
	KUNIT_EXPECT_EQ(rig->test, tlc_count_ever_lit(rig), 0);
}

static void the_chain_waits_for_the_eeproms_driver(struct kunit *test)
{
	struct tlc_rig *rig = start(test);

	fit(rig, tlc_frame_slots(rig), "");
	TLC_WRITE(rig, TLC_SYS, "bus/platform/drivers/tlc-sim-eeprom/unbind", "eeprom");
	expect_deferred(rig);

	TLC_WRITE(rig, TLC_SYS, "bus/platform/drivers/tlc-sim-eeprom/bind", "eeprom");
	wait_for_device_probe();
	tlc_must_bind(rig);
	expect_used(rig);
}

/* Here no device link can have held the probe back. */
static void the_chain_waits_for_an_eeprom_that_is_not_ready(struct kunit *test)
{
	struct tlc_rig *rig = start(test);

	fit(rig, tlc_frame_slots(rig), "read-errno = <" __stringify(EPROBE_DEFER) ">;");
	expect_deferred(rig);
}

static void the_chain_does_not_wait_for_a_disabled_eeprom(struct kunit *test)
{
	struct tlc_rig *rig = start(test);

	fit(rig, tlc_frame_slots(rig), "status = \"disabled\";");
	expect_passed_over(rig, "dot-correction", "/eeprom/cell@2 is in a disabled node");
}

static struct kunit_case tlc_nvmem_cases[] = {
	TLC_CASE(the_cell_rules_from_the_first_light_and_over_the_node, tlc_each_dc_extreme),
	TLC_CASE(a_code_is_lowered_to_the_limit, tlc_each_with_dc),
	TLC_CASE(slots_with_no_led_may_stay_erased, tlc_each_with_dc),
	TLC_CASE(a_blank_cell_is_not_used, tlc_each_with_dc),
	TLC_CASE(a_short_cell_is_not_used, tlc_each_with_dc),
	TLC_CASE(a_long_cell_is_not_used, tlc_each_with_dc),
	TLC_CASE(one_bad_code_spoils_the_cell, tlc_each_gray),
	TLC_CASE(the_leds_light_though_the_eeprom_fails, tlc_each_with_dc),
	TLC_CASE(a_misnamed_cell_is_not_used, tlc_each_with_dc),
	TLC_CASE(the_chain_waits_for_the_eeproms_driver, tlc_each_with_dc),
	TLC_CASE(the_chain_waits_for_an_eeprom_that_is_not_ready, tlc_each_with_dc),
	TLC_CASE(the_chain_does_not_wait_for_a_disabled_eeprom, tlc_each_with_dc),
	{ }
};

static struct kunit_suite tlc_nvmem_suite = {
	.name = "tlc-nvmem",
	.test_cases = tlc_nvmem_cases,
};

kunit_test_suite(tlc_nvmem_suite);
