// SPDX-License-Identifier: GPL-2.0-only
/* Faults and recoveries in the kernel's log. */

#include "harness/steps.h"

TLC_PARAMS(long_gray, BIT(TLC_5724), TLC_FIRST_READINGS, 5)

static int need_log(struct kunit *test)
{
	if (!IS_ENABLED(CONFIG_LEDS_TLC_LOG))
		kunit_skip(test, "the drivers were built without the log of faults");
	return 0;
}

static void a_broken_lamp_gets_one_line_and_so_does_its_repair(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	const char *open = tlc_verdict(rig, TLCM_LED_OPEN);

	TLC_PROBE(rig, "%s", tlc_led_node(rig, 0x102, TLC_ON "label = \"red:brake\";"));
	tlc_break(rig, 0x102, TLCM_LED_OPEN);
	tlc_scan(rig);
	tlc_scan(rig);
	TLC_EXPECT_LOGGED(rig, ": fault: ", open);
	TLC_EXPECT_LOGGED(rig, "leds-tlc: spi", ", chip 1, output 2, LED red:brake");

	tlc_break(rig, 0x102, TLCM_LED_OK);
	tlc_scan(rig);
	TLC_EXPECT_LOGGED(rig, ": recovered: ", open);
	KUNIT_EXPECT_EQ(test, tlc_log_count(rig, NULL, NULL), 2);
}

static void so_do_a_chip_the_link_and_the_keepalive(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_ON_DEMAND);

	tlc_break_chip(rig, 3, TLCM_THERMAL_WARNING, true);
	tlc_scan(rig);
	TLC_EXPECT_LOGGED(rig, ": fault: overheat_warning, chip 3", NULL);

	tlc_sim_set_wire(rig->chain, TLC_SIM_MISO, TLC_SIM_WIRE_LOW);
	tlc_scan(rig);
	TLC_EXPECT_LOGGED(rig, ": fault: link", NULL);

	if (IS_ENABLED(CONFIG_LEDS_TLC_FAIL_SAFE)) {
		TLC_WRITE(rig, TLC_CHAIN, "keepalive_ms", "20");
		TLC_EXPECT_EVENT(rig, TLC_ANYWHERE, "fault", "keepalive", 1000);
		TLC_EXPECT_LOGGED(rig, ": fault: keepalive", NULL);
	}
}

static void many_faults_do_not_flood_the_log(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_ON_DEMAND);
	int address;

	tlc_show_frame(rig, tlc_flat_frame(rig, rig->chip->max_brightness));
	tlc_for_each_output(rig, address)
		tlc_break(rig, address, TLCM_LED_OPEN);
	tlc_scan(rig);
	KUNIT_EXPECT_EQ(test, tlc_drop_events(rig), 120);
	KUNIT_EXPECT_EQ(test, tlc_log_count(rig, NULL, NULL), 10);

	msleep(5500);
	tlc_break(rig, 0, TLCM_LED_OK);
	tlc_scan(rig);
	TLC_EXPECT_LOGGED(rig, ": recovered: open", NULL);
}

static struct kunit_case tlc_log_cases[] = {
	TLC_CASE(a_broken_lamp_gets_one_line_and_so_does_its_repair, tlc_each_judge),
	TLC_CASE(so_do_a_chip_the_link_and_the_keepalive, long_gray),
	TLC_CASE(many_faults_do_not_flood_the_log, long_gray),
	{ }
};

static struct kunit_suite tlc_log_suite = {
	.name = "tlc-log",
	.init = need_log,
	.test_cases = tlc_log_cases,
};

kunit_test_suite(tlc_log_suite);
