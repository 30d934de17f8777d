// SPDX-License-Identifier: GPL-2.0-only
/* TLC5916 family: the gain that a reset takes away, and the errors that mending it erases. */

#include "harness/inspect.h"

/* On chip 0, so that a chain of one has them all. */
#define LED		3
#define OTHER		6
#define NODES		"ti,iref-ohms = <720>; led@0 { reg = <0>; }; led@6 { reg = <6>; };"
#define RETAINED	"led@3 { reg = <3>; retain-state-suspended;" TLC_ON
/* The gain at power-up gives 26045 uA. */
#define UNLIMITED	NODES RETAINED "};"
#define LIMITED		NODES RETAINED "led-max-microamp = <12000>; };"
#define LIMITED_UA	11997
#define LOW_GAIN	"0x41"
#define LOW_UA		4443

TLC_PARAMS(lengths, BIT(TLC_5916) | BIT(TLC_5927), TLC_FIRST_READINGS, 1, 2)
TLC_PARAMS(each_reading, BIT(TLC_5916) | BIT(TLC_5927), TLC_EACH_READING, 1, 2)

enum action { SCAN, GAIN, UPDATE, RESUME, NUM_ACTIONS };

/* None changes the current or the state of LED. */
static int act(struct tlc_rig *rig, enum action action)
{
	switch (action) {
	case SCAN:
		return tlc_write(rig, TLC_CHAIN, "fault_scan", "1");
	case GAIN:
		/* 0xb5 is the 11997 uA; a chain of one has no other gain to change. */
		return tlc_write(rig, TLC_CHIP(rig->chips - 1), "current_gain", "0xb4") ?:
		       tlc_write(rig, TLC_CHIP(rig->chips - 1), "current_gain", "0xb5");
	case UPDATE:
		return tlc_write(rig, OTHER, "brightness", "%d",
				 !tlc_read_int(rig, OTHER, "brightness")) ?:
		       tlc_write(rig, TLC_CHAIN, "sync", "1");
	default:
		return tlc_rig_suspend(rig) ?: tlc_rig_resume(rig);
	}
}

static void send_foreign_byte(struct tlc_rig *rig, u8 byte)
{
	KUNIT_ASSERT_EQ(rig->test, tlc_sim_foreign_send(rig->sim, &byte, 1), 0);
}

static void a_chip_that_lost_power_in_suspend_gets_its_gain_before_its_light(struct kunit *test)
{
	static const char *const boards[] = { TLC_NO_MISO, "" };
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	for (unsigned int i = 0; i < ARRAY_SIZE(boards); i++) {
		TLC_PROBE(rig, "%s" UNLIMITED, boards[i]);
		TLC_WRITE(rig, TLC_CHIP(0), "current_gain", LOW_GAIN);
		KUNIT_ASSERT_EQ(test, tlc_rig_suspend(rig), 0);
		KUNIT_ASSERT_EQ(test, tlc_sim_brown_out(rig->chain, 0), 0);

		/* No zeros are left to give the reset away. */
		for (unsigned int byte = 0; byte < tlc_frame_slots(rig) / BITS_PER_BYTE; byte++)
			send_foreign_byte(rig, 0x33);

		tlc_mark(rig);
		KUNIT_ASSERT_EQ(test, tlc_rig_resume(rig), 0);
		TLC_EXPECT_CURRENT(rig, LED, LOW_UA, 1);
		KUNIT_EXPECT_LE(test, tlc_history(rig, LED).peak_microamp, LOW_UA);
		KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 1);
		TLC_EXPECT_NO_EVENT(rig);
		tlc_rig_reset(rig);
	}
}

static void a_retained_led_blinks_at_resume_only_if_its_gain_is_in_doubt(struct kunit *test)
{
	static const char *const boards[] = { TLC_NO_MISO UNLIMITED, UNLIMITED, LIMITED };
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	for (unsigned int i = 0; i < ARRAY_SIZE(boards); i++) {
		TLC_PROBE(rig, "%s", boards[i]);
		tlc_mark(rig);
		KUNIT_ASSERT_EQ(test, act(rig, RESUME), 0);
		TLC_EXPECT_STAYED_LIT(rig, LED);
		tlc_rig_reset(rig);
	}
}

static void nothing_erases_an_overheating_unread(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	for (unsigned int i = 0; i < 2 * NUM_ACTIONS; i++) {
		TLC_PROBE(rig, LIMITED);
		tlc_break_chip(rig, 0, TLCM_THERMAL_SHUTDOWN, true);
		tlc_break_chip(rig, 0, TLCM_THERMAL_SHUTDOWN, false);
		if (i % 2)
			send_foreign_byte(rig, 0x00);

		KUNIT_ASSERT_EQ(test, act(rig, i / 2), 0);
		tlc_scan(rig);
		KUNIT_EXPECT_EQ_MSG(test, tlc_read_int(rig, LED, "fault_any"), 1, "case %u", i);
		KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "ok");
		KUNIT_EXPECT_LE(test, tlc_history(rig, LED).peak_microamp, LIMITED_UA);
		tlc_rig_reset(rig);
	}
}

/* Chip 1's first read is zeros and its second is not, which is no reason to start afresh. */
static void nor_does_another_chips_first_read(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, &(struct tlc_param){
		&tlc_chips[TLC_5916], 2, BIT(TLCM_5916_FIRST_READ_ZERO)
	});

	TLC_PROBE(rig, UNLIMITED "led@100 { reg = <0x100>;" TLC_ON "};");
	KUNIT_ASSERT_EQ(test, tlc_sim_brown_out(rig->chain, 1), 0);
	tlc_break_chip(rig, 0, TLCM_THERMAL_SHUTDOWN, true);
	tlc_break_chip(rig, 0, TLCM_THERMAL_SHUTDOWN, false);
	tlc_scan(rig);
	TLC_EXPECT_EVENT(rig, LED, "fault", "failed", 0);
	TLC_EXPECT_NO_EVENT(rig);
}

/* To the error bits, a chip that lost its picture looks just like one that overheated. */
static void a_reset_behind_foreign_clocks_is_no_overheating(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, LIMITED);

	for (unsigned int action = 0; action < NUM_ACTIONS; action++) {
		KUNIT_ASSERT_EQ(test, tlc_sim_brown_out(rig->chain, 0), 0);
		for (unsigned int byte = 0; byte < tlc_frame_slots(rig) / BITS_PER_BYTE; byte++)
			send_foreign_byte(rig, 0x33);

		KUNIT_ASSERT_EQ(test, act(rig, action), 0);
		TLC_EXPECT_CURRENT(rig, LED, LIMITED_UA, 1);
	}
	KUNIT_EXPECT_LE(test, tlc_history(rig, LED).peak_microamp, LIMITED_UA);
	TLC_EXPECT_STAYED_DARK(rig, 0);
	TLC_EXPECT_NO_EVENT(rig);
}

struct dip {
	struct tlc_sim_chain *chain;
	unsigned int transfers_left;
};

static void dip_when_due(void *data)
{
	struct dip *dip = data;

	if (dip->transfers_left && !--dip->transfers_left)
		tlc_sim_brown_out(dip->chain, 0);
}

static void expect_no_harm(struct tlc_rig *rig, unsigned int action, unsigned int nth)
{
	KUNIT_ASSERT_LE_MSG(rig->test, tlc_history(rig, LED).peak_microamp, LIMITED_UA,
			    "action %u, transfer %u", action, nth);
	KUNIT_ASSERT_EQ_MSG(rig->test, tlc_lit_pattern(rig, true) & ~BIT(OTHER), BIT(LED),
			    "action %u, transfer %u", action, nth);
	KUNIT_ASSERT_EQ_MSG(rig->test, tlc_read_int(rig, LED, "fault_any"), 0,
			    "action %u, transfer %u", action, nth);
	KUNIT_ASSERT_EQ_MSG(rig->test, tlc_light(rig, LED).microamp, LIMITED_UA,
			    "action %u, transfer %u", action, nth);
}

static void a_reset_at_any_transfer_does_no_harm(struct kunit *test)
{
	struct dip *dip = kunit_kzalloc(test, sizeof(*dip), GFP_KERNEL);
	struct tlc_rig *rig = tlc_rig_start(test, LIMITED);

	KUNIT_ASSERT_NOT_NULL(test, dip);
	dip->chain = rig->chain;
	tlc_sim_on_transfer(rig->chain, dip_when_due, dip);

	/* A chip that wakes inside a mode switch takes its LE pulse for a latch. */
	rig->allow_violations = true;
	for (unsigned int i = 0; i < 2 * RESUME; i++) {
		for (unsigned int nth = 1; !dip->transfers_left; nth++) {
			if (i % 2)
				send_foreign_byte(rig, 0x33);
			dip->transfers_left = nth;
			KUNIT_ASSERT_EQ(test, act(rig, i / 2), 0);
			expect_no_harm(rig, i, nth);
		}
		dip->transfers_left = 0;
	}
}

static void nor_does_a_bus_that_fails_while_a_reset_is_mended(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, LIMITED);
	unsigned int nth = 0;

	rig->allow_violations = true;
	do {
		KUNIT_ASSERT_EQ(test, tlc_sim_brown_out(rig->chain, 0), 0);
		tlc_mark(rig);
		tlc_sim_fail_transfer(rig->chain, ++nth, TLC_SIM_FOREVER, TLC_SIM_BEFORE);
		act(rig, UPDATE);
		tlc_fail_transfers(rig, 0);
		tlc_sync(rig);
		expect_no_harm(rig, UPDATE, nth);
	} while (tlc_counters(rig).failed_transfers);
}

static void gains_are_set_with_miso_stuck(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, LIMITED);

	for (int state = TLC_SIM_WIRE_LOW; state <= TLC_SIM_WIRE_HIGH; state++) {
		tlc_sim_set_wire(rig->chain, TLC_SIM_MISO, state);
		for (unsigned int action = GAIN; action <= UPDATE; action++) {
			KUNIT_ASSERT_EQ(test, tlc_sim_brown_out(rig->chain, 0), 0);
			KUNIT_ASSERT_EQ(test, act(rig, action), 0);
			expect_no_harm(rig, action, 0);
		}
	}
}

static void a_stuck_le_is_a_link_fault_and_no_verdict(struct kunit *test)
{
	static const u32 pictures[] = { 0x04040481, 0xffffffff, 0x00000001, 0x5a5a5a5a };
	struct tlc_rig *rig = tlc_rig_start(test, NULL);
	u32 all = GENMASK(tlc_frame_slots(rig) - 1, 0);

	rig->allow_violations = true;
	for (unsigned int i = 0; i < 2 * ARRAY_SIZE(pictures); i++) {
		u32 picture = pictures[i / 2] & all;

		tlc_sim_set_wire(rig->chain, TLCM_LATCH,
				 i % 2 ? TLC_SIM_WIRE_HIGH : TLC_SIM_WIRE_LOW);
		tlc_show_pattern(rig, picture);
		for (unsigned int scans = 0; scans < 2; scans++)
			KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, 0), "unknown");
		TLC_EXPECT_EVENT(rig, TLC_CHIP(0), "fault", "link", 0);

		tlc_sim_set_wire(rig->chain, TLCM_LATCH, TLC_SIM_WIRE_OK);
		tlc_scan(rig);
		KUNIT_EXPECT_EQ(test, tlc_lit_pattern(rig, false), picture);
		TLC_EXPECT_CURRENT(rig, __ffs(picture), 18752, 1);
		TLC_EXPECT_EVENT(rig, TLC_CHIP(0), "recovered", "link", 0);
		KUNIT_EXPECT_FALSE(test, tlc_take_event(rig, TLC_ANYWHERE, "fault", "failed", 0));
		tlc_drop_events(rig);
	}
}

static void nor_do_its_scans_put_the_picture_out(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, NULL);

	rig->allow_violations = true;
	tlc_show_pattern(rig, 0x81);
	tlc_sim_set_wire(rig->chain, TLCM_LATCH, TLC_SIM_WIRE_LOW);
	for (unsigned int scans = 0; scans < 3; scans++) {
		KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, 0), "unknown");
		KUNIT_EXPECT_EQ(test, tlc_lit_pattern(rig, false), 0x81);
	}
}

static void a_gain_that_a_cut_le_lost_is_not_relied_on(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, LIMITED);

	KUNIT_ASSERT_EQ(test, tlc_sim_brown_out(rig->chain, 0), 0);
	tlc_sim_set_wire(rig->chain, TLCM_LATCH, TLC_SIM_WIRE_LOW);
	KUNIT_ASSERT_EQ(test, act(rig, UPDATE), 0);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(0), "fault", "link", 0);

	tlc_sim_set_wire(rig->chain, TLCM_LATCH, TLC_SIM_WIRE_OK);
	KUNIT_ASSERT_EQ(test, act(rig, UPDATE), 0);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(0), "recovered", "link", 0);
	expect_no_harm(rig, UPDATE, 0);
}

static struct kunit_case tlc5916_reset_cases[] = {
	TLC_CASE(a_chip_that_lost_power_in_suspend_gets_its_gain_before_its_light, each_reading),
	TLC_CASE(a_retained_led_blinks_at_resume_only_if_its_gain_is_in_doubt, lengths),
	TLC_CASE(nothing_erases_an_overheating_unread, each_reading),
	KUNIT_CASE(nor_does_another_chips_first_read),
	TLC_CASE(a_reset_behind_foreign_clocks_is_no_overheating, each_reading),
	TLC_CASE(a_reset_at_any_transfer_does_no_harm, each_reading),
	TLC_CASE(nor_does_a_bus_that_fails_while_a_reset_is_mended, lengths),
	TLC_CASE(gains_are_set_with_miso_stuck, lengths),
	TLC_CASE(a_stuck_le_is_a_link_fault_and_no_verdict, each_reading),
	TLC_CASE(nor_do_its_scans_put_the_picture_out, lengths),
	TLC_CASE(a_gain_that_a_cut_le_lost_is_not_relied_on, lengths),
	{ }
};

static struct kunit_suite tlc5916_reset_suite = {
	.name = "tlc5916-reset",
	.test_cases = tlc5916_reset_cases,
};

kunit_test_suite(tlc5916_reset_suite);
