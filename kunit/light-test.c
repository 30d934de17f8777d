// SPDX-License-Identifier: GPL-2.0-only
/* What is written to an LED is what it shows, on every chip. */

#include "harness/harness.h"

static void each_led_lights_its_own_output_and_no_other(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, NULL);
	int address;

	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 0);

	tlc_for_each_output(rig, address) {
		tlc_mark(rig);
		tlc_set(rig, address, rig->chip->max_brightness);
		TLC_EXPECT_LIT(rig, address);
		KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 1);

		tlc_set(rig, address, 0);
		TLC_EXPECT_DARK(rig, address);
	}
}

static struct kunit_case tlc_light_cases[] = {
	TLC_CASE(each_led_lights_its_own_output_and_no_other, tlc_each_length),
	{ }
};

static struct kunit_suite tlc_light_suite = {
	.name = "tlc-light",
	.test_cases = tlc_light_cases,
};

kunit_test_suite(tlc_light_suite);
