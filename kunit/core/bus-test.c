// SPDX-License-Identifier: GPL-2.0-only
/* Other SPI controllers, other ways to latch, and other devices on the same bus. */

#include "harness/steps.h"

/* These change SDO on the rising edge, so a host that samples late reads one bit early. */
#define EARLY		(TLC_GRAY | TLC_591X)

TLC_PARAMS(early, EARLY, TLC_FIRST_READINGS, 2)
TLC_PARAMS(without_latch, TLC_ALL & ~TLC_GRAY, TLC_EXTREME_READINGS, 2)
TLC_PARAMS(five, TLC_ALL, TLC_FIRST_READINGS, 5)

static struct tlc_rig *start_on(struct kunit *test, struct tlc_sim_bus bus, const char *wiring)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_sim_set_bus(rig->sim, &bus);
	tlc_describe_lit(rig, wiring);
	tlc_must_bind(rig);
	return rig;
}

static struct tlc_rig *start_bit_banged(struct kunit *test, const char *wiring)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	rig->bit_banged = true;
	tlc_describe_lit(rig, wiring);
	tlc_must_bind(rig);
	return rig;
}

/* Without Special mode a TLC5916 is on or off, and says so once. */
static void expect_working_without_single_clocks(struct tlc_rig *rig)
{
	if (!tlc_is(rig, TLC_WITH_GAIN)) {
		tlc_expect_working(rig);
		return;
	}

	tlc_set(rig, 0x100, 0);
	TLC_EXPECT_DARK(rig, 0x100);
	KUNIT_EXPECT_EQ(rig->test, tlc_count_lit(rig), 3);
	KUNIT_EXPECT_EQ(rig->test, tlc_count_ever_lit(rig), 4);
	TLC_EXPECT_FILE(rig, 0, "health", "unknown");
	TLC_EXPECT_LOGGED(rig, "on/off only", NULL);
}

static void a_byte_wide_controller_will_do(struct kunit *test)
{
	expect_working_without_single_clocks(start_on(test, (struct tlc_sim_bus){ true }, ""));
}

static void chip_select_will_do_as_the_latch(struct kunit *test)
{
	expect_working_without_single_clocks(tlc_start_lit(test, TLC_NO_LATCH));
}

static void a_controller_with_a_small_transfer_limit_will_do(struct kunit *test)
{
	tlc_expect_working(start_on(test, (struct tlc_sim_bus){ .max_transfer = 3 }, ""));
}

static void split_transfers_are_one_frame_when_chip_select_latches(struct kunit *test)
{
	struct tlc_sim_bus bus = { .max_transfer = 1 };

	expect_working_without_single_clocks(start_on(test, bus, TLC_NO_LATCH));
}

static void a_latch_gpio_that_sleeps_will_do(struct kunit *test)
{
	tlc_expect_working(tlc_start_lit(test, "latch-gpios = <&expander 0 GPIO_ACTIVE_HIGH>;"));
}

static void spi_gpio_will_do(struct kunit *test)
{
	/* The default wiring has spi-cpol on the chips that need it. */
	tlc_expect_working(start_bit_banged(test, TLC_NO_POLL));
}

static void replies_one_bit_early_give_no_verdicts_and_name_spi_cpol(struct kunit *test)
{
	struct tlc_rig *rig = start_bit_banged(test, TLC_NO_POLL "/delete-property/ spi-cpol;");

	tlc_break(rig, 0, TLCM_LED_OPEN);
	tlc_set(rig, 0x100, 0);
	tlc_scan(rig);

	TLC_EXPECT_LOGGED(rig, "spi-cpol", NULL);
	TLC_EXPECT_FILE(rig, 0, "health", "unknown");
	TLC_EXPECT_FILE(rig, tlc_last(rig), "health", "unknown");
	TLC_EXPECT_EVENT(rig, TLC_CHIP(0), "fault", "link", 100);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", "link", 100);
	TLC_EXPECT_NO_EVENT(rig);
	TLC_EXPECT_DARK(rig, 0x100);
	TLC_EXPECT_LIT(rig, tlc_last(rig));
}

static void foreign_traffic_changes_neither_light_nor_verdicts(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_describe_lit(rig, TLC_NO_POLL);
	KUNIT_ASSERT_EQ(test, tlc_sim_foreign_stream(rig->sim, 700), 0);
	tlc_must_bind(rig);

	tlc_expect_working(rig);
	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "pass");
	tlc_expect_working(rig);
	KUNIT_EXPECT_GT(test, tlc_counters(rig).foreign_clocks, 0);
}

static void foreign_zeros_or_ones_between_updates_are_not_taken_for_a_fault(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_POLL);
	u8 noise[80];

	for (unsigned int i = 0; i < 4; i++) {
		memset(noise, i % 2 ? 0xff : 0, sizeof(noise));
		KUNIT_ASSERT_EQ(test, tlc_sim_foreign_send(rig->sim, noise, sizeof(noise)), 0);
		if (i < 2)
			tlc_set(rig, 0, i);
		else
			tlc_scan(rig);
	}
	TLC_EXPECT_INT(rig, TLC_CHIP(0), "fault_link", 0);
	tlc_expect_working(rig);
}

static void two_chains_share_a_bus_and_an_err_line(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_POLL);
	struct tlc_rig *other = tlc_rig_add(rig, TLC_PARAM(TLC_5816, 1));

	tlc_describe_lit(other, TLC_NO_POLL);
	tlc_must_bind(other);
	tlc_expect_working(other);
	tlc_expect_working(rig);
	msleep(250);

	/* One holds the line low for good. The other is still heard, and is not blamed. */
	tlc_mark(rig);
	tlc_break_chip(other, 0, TLCM_THERMAL_SHUTDOWN, true);
	TLC_EXPECT_EVENT(other, TLC_CHIP(0), "fault", "overheat", 1000);
	msleep(250);
	TLC_EXPECT_NO_EVENT(rig);
	TLC_EXPECT_STAYED_LIT(rig, 0);

	tlc_break_chip(rig, 1, TLCM_THERMAL_SHUTDOWN, true);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", "overheat", 1000);
	KUNIT_EXPECT_LE(test, tlc_counters(rig).interrupts, 10);

	/* The line outlives the chain that was first to ask for it. */
	tlc_break_chip(rig, 1, TLCM_THERMAL_SHUTDOWN, false);
	tlc_rig_unbind(rig);
	tlc_break_chip(other, 0, TLCM_THERMAL_SHUTDOWN, false);
	TLC_EXPECT_EVENT(other, TLC_CHIP(0), "recovered", "overheat", 1000);
	msleep(250);
	tlc_break(other, 0, TLCM_LED_OPEN);
	TLC_EXPECT_EVENT(other, 0, "fault", "open", 1000);
	TLC_EXPECT_NO_EVENT(other);
}

static struct kunit_case tlc_bus_cases[] = {
	TLC_CASE(a_byte_wide_controller_will_do, tlc_each_chip),
	TLC_CASE(chip_select_will_do_as_the_latch, without_latch),
	TLC_CASE(a_controller_with_a_small_transfer_limit_will_do, five),
	TLC_CASE(split_transfers_are_one_frame_when_chip_select_latches, without_latch),
	TLC_CASE(a_latch_gpio_that_sleeps_will_do, tlc_each_chip),
	TLC_CASE(spi_gpio_will_do, tlc_each_chip),
	TLC_CASE(replies_one_bit_early_give_no_verdicts_and_name_spi_cpol, early),
	TLC_CASE(foreign_traffic_changes_neither_light_nor_verdicts, tlc_each_extreme),
	TLC_CASE(foreign_zeros_or_ones_between_updates_are_not_taken_for_a_fault, tlc_each_chip),
	TLC_CASE(two_chains_share_a_bus_and_an_err_line, tlc_each_with_err),
	{ }
};

static struct kunit_suite tlc_bus_suite = {
	.name = "tlc-bus",
	.test_cases = tlc_bus_cases,
};

kunit_test_suite(tlc_bus_suite);
