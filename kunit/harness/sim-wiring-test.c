// SPDX-License-Identifier: GPL-2.0-only
/* The simulated board's supplies and parallel outputs, with no driver bound. */

#include "harness/inspect.h"

static u32 collect(struct tlc_rig *rig)
{
	u32 count = tlc_counters(rig).protocol_violations;

	tlc_sim_reset_violations(rig->chain);
	return count;
}

static void an_input_must_not_be_high_while_vcc_is_off(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, TLC_PARAM(TLC_5916, 2));

	tlc_rig_describe(rig, "vcc-supply = <&vcc>;");
	KUNIT_EXPECT_EQ(test, collect(rig), 0);

	/* OE is pulled high already. */
	tlc_sim_drive(rig->chain, TLCM_BLANK, true);
	KUNIT_EXPECT_EQ(test, collect(rig), 1);

	tlc_sim_drive(rig->chain, TLCM_VCC, true);
	tlc_sim_brown_out(rig->chain, TLC_SIM_ALL_CHIPS);
	tlc_sim_set_wire(rig->chain, TLCM_VCC, TLC_SIM_WIRE_LOW);
	tlc_sim_set_wire(rig->chain, TLCM_VCC, TLC_SIM_WIRE_OK);
	KUNIT_EXPECT_EQ(test, collect(rig), 0);
	tlc_sim_drive(rig->chain, TLCM_VCC, false);
	KUNIT_EXPECT_EQ(test, collect(rig), 1);

	tlc_sim_drive(rig->chain, TLCM_BLANK, false);
	tlc_sim_drive(rig->chain, TLCM_VCC, true);
	tlc_sim_drive(rig->chain, TLCM_VCC, false);
	KUNIT_EXPECT_EQ(test, collect(rig), 0);
}

static void an_led_s_sources_are_joined_on_each_chip(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, TLC_PARAM(TLC_5916, 2));
	static const u8 all_on[] = { 0xff, 0xff };

	tlc_rig_describe(rig, "led@0 { reg = <0>; led-sources = <0 2 0x100>; };"
			      "multi-led@4 { reg = <4>; led-sources = <4 5>; };");
	tlc_sim_drive(rig->chain, TLCM_LATCH, false);
	tlc_sim_shift(rig->chain, all_on, NULL, 16);
	tlc_sim_drive(rig->chain, TLCM_LATCH, true);
	tlc_sim_drive(rig->chain, TLCM_LATCH, false);
	tlc_sim_drive(rig->chain, TLCM_BLANK, false);

	tlc_sim_set_led_fault(rig->chain, 2, TLCM_LED_OPEN);
	tlc_sim_set_led_fault(rig->chain, 4, TLCM_LED_OPEN);
	KUNIT_EXPECT_EQ(test, tlc_lit_pattern(rig, false), 0xffea);

	KUNIT_EXPECT_EQ(test, tlc_sim_join_outputs(rig->chain, 0, BIT(0)), 0);
	KUNIT_EXPECT_EQ(test, tlc_lit_pattern(rig, false), 0xffeb);
	KUNIT_EXPECT_EQ(test, tlc_sim_join_outputs(rig->chain, 2, 3), -EINVAL);
}

static struct kunit_case tlc_sim_wiring_cases[] = {
	KUNIT_CASE(an_input_must_not_be_high_while_vcc_is_off),
	KUNIT_CASE(an_led_s_sources_are_joined_on_each_chip),
	{ }
};

static struct kunit_suite tlc_sim_wiring_suite = {
	.name = "tlc-sim-wiring",
	.test_cases = tlc_sim_wiring_cases,
};

kunit_test_suite(tlc_sim_wiring_suite);
