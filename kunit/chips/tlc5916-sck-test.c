// SPDX-License-Identifier: GPL-2.0-only
/* TLC5916 family: Special mode on a byte-wide controller, through sck-gpios. */

#include "harness/inspect.h"

#define SCK		"sck-gpios = <&gpio 32 GPIO_ACTIVE_HIGH>;"
/* OUT0 of chip 0 takes whatever a single clock shifts in. The gain at power-up gives 26 mA. */
#define LED		3
#define LIMITED		"ti,iref-ohms = <720>; led@0 { reg = <0>; }; led@6 { reg = <6>; };" \
			"led@3 { reg = <3>; led-max-microamp = <12000>;" TLC_ON "};"
#define LIMITED_UA	11997

TLC_PARAMS(each_reading, BIT(TLC_5916) | BIT(TLC_5927), TLC_EACH_READING, 1, 2)
TLC_PARAMS(lengths, BIT(TLC_5916) | BIT(TLC_5927), TLC_FIRST_READINGS, 1, 2)
TLC_PARAMS(one_kind, BIT(TLC_5916), TLC_FIRST_READINGS, 2)

/* Both wirings, each with MOSI resting at its last bit, low and high. */
#define BOARDS		(IS_ENABLED(CONFIG_PINMUX) ? 6 : 3)

static void choose_board(struct tlc_rig *rig, unsigned int board)
{
	tlc_rig_reset(rig);
	tlc_sim_set_bus(rig->sim, &(struct tlc_sim_bus){
		.byte_wide = true,
		.sck_muxed = board >= 3,
		.mosi_rests_low = board % 3 == 1,
		.mosi_rests_high = board % 3 == 2,
		.returns_early = board % 2,
	});
}

static void send_foreign_frame(struct tlc_rig *rig)
{
	KUNIT_ASSERT_EQ(rig->test, tlc_sim_foreign_send(rig->sim, "3333", 4), 0);
	fsleep(100);
}

static void expect_led_alone_within_limit(struct tlc_rig *rig)
{
	TLC_EXPECT_CURRENT(rig, LED, LIMITED_UA, 1);
	KUNIT_EXPECT_LE(rig->test, tlc_history(rig, LED).peak_microamp, LIMITED_UA);
	KUNIT_EXPECT_EQ(rig->test, tlc_lit_pattern(rig, true), (u32)BIT(LED));
}

static void expect_verdicts(struct tlc_rig *rig)
{
	KUNIT_EXPECT_STREQ(rig->test, tlc_scanned_health(rig, LED), "ok");
	tlc_break(rig, LED, TLCM_LED_OPEN);
	KUNIT_EXPECT_STREQ(rig->test, tlc_scanned_health(rig, LED), "failed");
	TLC_EXPECT_EVENT(rig, LED, "fault", "failed", 100);
	tlc_break(rig, LED, TLCM_LED_OK);
	KUNIT_EXPECT_STREQ(rig->test, tlc_scanned_health(rig, LED), "ok");
	TLC_EXPECT_EVENT(rig, LED, "recovered", "failed", 100);
	TLC_EXPECT_NO_EVENT(rig);
}

static void gain_and_verdicts_work_in_both_wirings(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	for (unsigned int i = 0; i < 2 * BOARDS; i++) {
		choose_board(rig, i / 2);
		TLC_PROBE(rig, SCK "%s" LIMITED, i % 2 ? "spi-cpol; spi-cpha;" : "");
		KUNIT_EXPECT_STREQ(test, tlc_log(rig), "");
		expect_verdicts(rig);
		expect_led_alone_within_limit(rig);

		TLC_WRITE(rig, TLC_CHIP(0), "current_gain", "0x41");
		TLC_EXPECT_CURRENT(rig, LED, 4443, 1);
	}
}

/* A transfer is a violation while the wire is not the controller's. */
static void the_bus_is_usable_between_switches_and_after_unbind(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	for (unsigned int board = 0; board < BOARDS; board++) {
		choose_board(rig, board);
		tlc_rig_describe(rig, SCK LIMITED);
		KUNIT_ASSERT_EQ(test, tlc_sim_foreign_stream(rig->sim, 50), 0);
		tlc_must_bind(rig);
		expect_verdicts(rig);
		expect_led_alone_within_limit(rig);
		KUNIT_ASSERT_EQ(test, tlc_sim_foreign_stream(rig->sim, 0), 0);

		tlc_rig_unbind(rig);
		tlc_mark(rig);
		send_foreign_frame(rig);
		KUNIT_EXPECT_EQ(test, tlc_counters(rig).foreign_clocks, 32ULL);
	}
}

static void a_reset_behind_foreign_clocks_does_no_harm(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	for (unsigned int board = 0; board < BOARDS; board++) {
		choose_board(rig, board);
		TLC_PROBE(rig, SCK LIMITED);
		KUNIT_ASSERT_EQ(test, tlc_sim_brown_out(rig->chain, 0), 0);
		send_foreign_frame(rig);
		KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "ok");
		expect_led_alone_within_limit(rig);

		/* Nor is an LED on OUT0 left out of the picture that is judged. */
		tlc_set(rig, 0, 1);
		send_foreign_frame(rig);
		KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, 0), "ok");
		TLC_EXPECT_NO_EVENT(rig);
	}
}

static void reset_chip_0(struct tlc_rig *rig)
{
	tlc_sim_brown_out(rig->chain, 0);
}

static void nor_does_a_reset_at_any_transfer(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	for (unsigned int board = 0; board < 3; board++) {
		choose_board(rig, board);
		TLC_PROBE(rig, SCK LIMITED);
		for (int transfer = 0; tlc_scan_with(rig, reset_chip_0, transfer); transfer++) {
			tlc_scan(rig);
			expect_led_alone_within_limit(rig);
			TLC_EXPECT_INT(rig, LED, "fault_any", 0);
		}
	}
}

static void a_stuck_le_is_still_a_link_fault(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	rig->allow_violations = true;
	for (unsigned int i = 0; i < 6; i++) {
		choose_board(rig, i / 2);
		TLC_PROBE(rig, SCK);
		tlc_sim_set_wire(rig->chain, TLCM_LATCH,
				 i % 2 ? TLC_SIM_WIRE_HIGH : TLC_SIM_WIRE_LOW);
		tlc_show_pattern(rig, 0xf9);
		KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "unknown");
		TLC_EXPECT_EVENT(rig, TLC_CHIP(0), "fault", "link", 100);
	}
}

static void a_limited_chain_lights_again_once_le_is_mended(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	rig->allow_violations = true;
	choose_board(rig, 0);
	TLC_PROBE(rig, SCK LIMITED);
	tlc_sim_set_wire(rig->chain, TLCM_LATCH, TLC_SIM_WIRE_HIGH);
	tlc_scan(rig);
	tlc_sim_set_wire(rig->chain, TLCM_LATCH, TLC_SIM_WIRE_OK);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "ok");
	TLC_EXPECT_CURRENT(rig, LED, LIMITED_UA, 1);
}

static void a_gpio_that_is_not_on_the_clock_lights_nothing_above_its_limit(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	rig->allow_violations = true;
	rig->hardware = "sck-gpios = <&gpio 33 0>;";
	choose_board(rig, 0);
	TLC_PROBE(rig, SCK LIMITED);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "unknown");
	TLC_EXPECT_EVENT(rig, TLC_CHIP(0), "fault", "link", 100);
	KUNIT_EXPECT_LE(test, tlc_history(rig, LED).peak_microamp, LIMITED_UA);
}

static void a_gpio_that_will_not_drive_gives_the_wire_back(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	choose_board(rig, BOARDS - 1);
	TLC_PROBE(rig, SCK LIMITED);
	tlc_sim_fail_request(rig->sim, TLC_SIM_GPIO_OUTPUT, 1, 1, -EIO);
	tlc_write(rig, TLC_CHAIN, "fault_scan", "1");
	KUNIT_EXPECT_EQ(test, tlc_sim_failed_requests(rig->sim), 1U);
	send_foreign_frame(rig);
	tlc_sync(rig);
	expect_led_alone_within_limit(rig);
}

static void without_the_gpio_probe_waits_or_goes_on_as_on_and_off(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	choose_board(rig, BOARDS - 1);
	tlc_rig_describe(rig, SCK);
	tlc_sim_fail_request(rig->sim, TLC_SIM_GPIO_GET, 1, 1, -EPROBE_DEFER);
	KUNIT_EXPECT_NE(test, tlc_rig_bind(rig), 0);
	send_foreign_frame(rig);

	tlc_sim_fail_request(rig->sim, TLC_SIM_GPIO_GET, 1, 1, -EBUSY);
	tlc_must_bind(rig);
	TLC_EXPECT_LOGGED(rig, "sck-gpios: ", "cannot be had");
	TLC_EXPECT_LOGGED(rig, "on/off only", NULL);
	tlc_show_pattern(rig, 0x8001);
	KUNIT_EXPECT_EQ(test, tlc_lit_pattern(rig, true), 0x8001U);
}

static struct kunit_case tlc5916_sck_cases[] = {
	TLC_CASE(gain_and_verdicts_work_in_both_wirings, each_reading),
	TLC_CASE(the_bus_is_usable_between_switches_and_after_unbind, one_kind),
	TLC_CASE(a_reset_behind_foreign_clocks_does_no_harm, each_reading),
	TLC_CASE(nor_does_a_reset_at_any_transfer, lengths),
	TLC_CASE(a_stuck_le_is_still_a_link_fault, lengths),
	TLC_CASE(a_limited_chain_lights_again_once_le_is_mended, lengths),
	TLC_CASE(a_gpio_that_is_not_on_the_clock_lights_nothing_above_its_limit, lengths),
	TLC_CASE(a_gpio_that_will_not_drive_gives_the_wire_back, one_kind),
	TLC_CASE(without_the_gpio_probe_waits_or_goes_on_as_on_and_off, one_kind),
	{ }
};

static struct kunit_suite tlc5916_sck_suite = {
	.name = "tlc5916-sck",
	.test_cases = tlc5916_sck_cases,
};

kunit_test_suite(tlc5916_sck_suite);
