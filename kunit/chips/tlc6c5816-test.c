// SPDX-License-Identifier: GPL-2.0-only
/* TLC6C5816: diagnostic pairs, gates, EN and CLR, flags that any latch consumes, and the CRC. */

#include <linux/unaligned.h>

#include "harness/inspect.h"

#define LED		0x10a
#define PLAIN		0x001
#define LED_NODES	"led@1 { reg = <1>; }; led@2 { reg = <2>; ti,diagnostic; };" \
			"led@10a { reg = <0x10a>; ti,diagnostic; };"
#define DIMMERS		TLC_NO_BLANK "pwm-names = \"g1\", \"g2\";" \
			"pwms = <&pwm 0 5000000 PWM_POLARITY_INVERTED>," \
			"<&pwm 1 5000000 PWM_POLARITY_INVERTED>;"

TLC_PARAMS(one_chip, BIT(TLC_5816), TLC_EACH_READING, 1)
TLC_PARAMS(first_readings, BIT(TLC_5816), TLC_FIRST_READINGS, 1)
TLC_PARAMS(both_extremes, BIT(TLC_5816), TLC_EXTREME_READINGS, 1)
TLC_PARAMS(two_chips, BIT(TLC_5816), TLC_FIRST_READINGS, 2)
TLC_PARAMS(each_reading, BIT(TLC_5816), TLC_EACH_READING, 2)

static struct tlc_rig *start_lit(struct kunit *test, const char *properties)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL "%s" LED_NODES, properties);

	tlc_set(rig, LED, 1);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "ok");
	return rig;
}

/* Nodes for the slots in @plain and in @diagnosed. */
static const char *led_nodes(struct tlc_rig *rig, u32 plain, u32 diagnosed)
{
	char *text = kunit_kzalloc(rig->test, PAGE_SIZE, GFP_KERNEL);
	size_t len = 0;
	int address;

	KUNIT_ASSERT_NOT_NULL(rig->test, text);
	tlc_for_each_output(rig, address) {
		u32 bit = BIT(tlc_frame_slot(rig, address));

		if ((plain | diagnosed) & bit)
			len += scnprintf(text + len, PAGE_SIZE - len, "led@%x { reg = <%d>; %s };",
					 address, address, diagnosed & bit ? "ti,diagnostic;" : "");
	}
	return text;
}

/* Section 8.2: eight safety lamps on the first chip, and 16 plain ones on the second. */
static void the_data_sheets_cluster_works(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	TLC_PROBE(rig, TLC_NO_POLL "%s", led_nodes(rig, 0xffff0000, 0x5555));
	KUNIT_EXPECT_EQ(test, tlc_count_leds(rig), 24);

	/* A frame cannot turn a diagnostic input on. */
	tlc_show_pattern(rig, U32_MAX);
	KUNIT_EXPECT_EQ(test, tlc_lit_pattern(rig, true), 0xffff5555);
	TLC_EXPECT_PEEK(rig, 0, "config", 0, 0xff5555);
	TLC_EXPECT_PEEK(rig, 1, "config", 0, 0x00ffff);

	for (unsigned int led = 0; led < 16; led += 2) {
		tlc_break(rig, led, TLCM_LED_OPEN);
		KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, led), "open");
		tlc_break(rig, led, TLCM_LED_SHORT);
		KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, led), "short");
		tlc_break(rig, led, TLCM_LED_OK);
		KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, led), "ok");

		/* Two faults and two recoveries, and none on any other LED. */
		KUNIT_EXPECT_EQ(test, tlc_drop_events(rig), 4);
	}

	tlc_break(rig, 0x100, TLCM_LED_OPEN);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, 0x100), "unknown");
	KUNIT_EXPECT_FALSE(test, tlc_exists(rig, 0x100, "fault_open"));
	KUNIT_EXPECT_FALSE(test, tlc_exists(rig, 0, "fault_ground"));
}

static void the_crc_of_each_known_word_is_accepted(struct kunit *test)
{
	static const struct {
		u32 plain, diagnosed, lit, word;
		u8 crc;
	} rows[] = {
		{ 0x0001, 0x0000, 0x0001, 0x000001, 0x03 },
		{ 0x0000, 0x4000, 0x0000, 0x800000, 0x38 },
		{ 0xffff, 0x0000, 0xffff, 0x00ffff, 0x12 },
		{ 0x0000, 0x5555, 0x5555, 0xff5555, 0x0c },
	};
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	u8 bytes[3];

	for (unsigned int i = 0; i < ARRAY_SIZE(rows); i++) {
		TLC_PROBE(rig, TLC_NO_POLL "%s", led_nodes(rig, rows[i].plain, rows[i].diagnosed));
		tlc_show_pattern(rig, rows[i].lit);
		tlc_scan(rig);
		TLC_EXPECT_PEEK(rig, 0, "config", 0, rows[i].word);
		TLC_EXPECT_INT(rig, TLC_CHIP(0), "fault_link", 0);

		/* And this is what the chip answered. */
		put_unaligned_be24(rows[i].word, bytes);
		tlc_latch_noise(rig, bytes, sizeof(bytes));
		tlc_sim_shift(rig->chain, bytes, bytes, 24);
		KUNIT_EXPECT_EQ(test, get_unaligned_be24(bytes), rows[i].crc);
	}
}

struct garbler {
	struct tlc_sim_chain *chain;
	u64 latches;
	u32 flip;
};

/* Flip bits in chip 1's half of the reply to the next latch. */
static void garble_next_reply(void *data)
{
	struct garbler *garbler = data;
	u8 reply[6] = { };

	if (!garbler->flip || tlc_sim_counters(garbler->chain).latches == garbler->latches)
		return;

	tlc_sim_shift(garbler->chain, reply, reply, 48);
	put_unaligned_be24(get_unaligned_be24(reply) ^ garbler->flip, reply);
	tlc_sim_shift(garbler->chain, reply, NULL, 48);
	garbler->flip = 0;
}

static void a_reply_with_a_wrong_crc_is_a_link_fault_and_no_verdict(struct kunit *test)
{
	struct garbler *garbler = kunit_kzalloc(test, sizeof(*garbler), GFP_KERNEL);
	struct tlc_rig *rig = start_lit(test, "");

	KUNIT_ASSERT_NOT_NULL(test, garbler);
	garbler->chain = rig->chain;
	tlc_sim_on_transfer(rig->chain, garble_next_reply, garbler);

	/* Each bit of the CRC with the LED's open flag, in the reply to a write or a scan. */
	for (unsigned int bit = 0; bit < 6; bit++) {
		garbler->latches = tlc_counters(rig).latches;
		garbler->flip = BIT(bit) | BIT(19);
		if (bit % 2)
			tlc_set(rig, PLAIN, !tlc_lit(rig, PLAIN));

		tlc_scan(rig);
		TLC_EXPECT_INT(rig, TLC_CHIP(1), "fault_link", 1);
		KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "ok");
		TLC_WRITE(rig, TLC_CHIP(1), "fault_clear", "1");
		TLC_EXPECT_INT(rig, TLC_CHIP(1), "fault_link", 0);
	}
	TLC_EXPECT_INT(rig, LED, "fault_any", 0);
}

static void expect_no_write_to_lose_a_flag(struct tlc_rig *rig)
{
	/* Each fault has gone again when a write, of another LED, consumes its flag. */
	tlc_break(rig, LED, TLCM_LED_OPEN);
	fsleep(100);
	tlc_break(rig, LED, TLCM_LED_OK);
	tlc_set(rig, PLAIN, 1);
	TLC_EXPECT_EVENT(rig, LED, "fault", "open", 10);

	tlc_break_chip(rig, 0, TLCM_THERMAL_SHUTDOWN, true);
	tlc_break_chip(rig, 0, TLCM_THERMAL_SHUTDOWN, false);
	tlc_set(rig, PLAIN, 0);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(0), "fault", "overheat", 10);

	/* The write that turns the LED off has the last word on it. */
	tlc_scan(rig);
	tlc_break(rig, LED, TLCM_LED_SHORT);
	fsleep(100);
	tlc_set(rig, LED, 0);
	TLC_EXPECT_EVENT(rig, LED, "fault", "short", 10);
	KUNIT_EXPECT_STREQ(rig->test, tlc_scanned_health(rig, LED), "short");
}

static void no_write_loses_a_flag(struct kunit *test)
{
	expect_no_write_to_lose_a_flag(start_lit(test, TLC_NO_ERR));
}

static void no_write_loses_a_flag_with_chip_select_as_the_latch(struct kunit *test)
{
	expect_no_write_to_lose_a_flag(start_lit(test, TLC_NO_ERR TLC_NO_LATCH));
}

static void a_dark_led_is_judged_only_by_a_self_test(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL LED_NODES);

	TLC_EXPECT_FILE(rig, TLC_CHAIN, "self_test", "none");
	tlc_break(rig, LED, TLCM_LED_OPEN);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "unknown");

	KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "fail");
	TLC_EXPECT_FILE(rig, LED, "health", "open");
	TLC_EXPECT_FILE(rig, 2, "health", "ok");
	TLC_EXPECT_STAYED_DARK(rig, PLAIN);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 0);
}

static void each_gate_dims_its_own_eight_outputs(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL DIMMERS);
	int address;

	tlc_show_pattern(rig, U32_MAX);
	TLC_EXPECT_NEAR(test, tlc_light(rig, 0).duty_ppm, TLCM_FULL_DUTY, 0);

	TLC_WRITE(rig, TLC_CHAIN, "dimmer_g1", "2500");
	TLC_WRITE(rig, TLC_CHAIN, "dimmer_g2", "7500");
	tlc_for_each_output(rig, address)
		TLC_EXPECT_NEAR(test, tlc_light(rig, address).duty_ppm,
				address % 0x100 < 8 ? 250000 : 750000, 0);

	TLC_WRITE(rig, TLC_CHAIN, "dimmer_g1", "0");
	KUNIT_EXPECT_EQ(test, tlc_lit_pattern(rig, false), 0xff00ff00);
}

static void a_fault_is_found_and_kept_at_any_dimming(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, DIMMERS TLC_NO_ERR);

	TLC_WRITE(rig, TLC_CHAIN, "dimmer_g2", "1");
	KUNIT_EXPECT_GE(test, tlc_light(rig, LED).duty_ppm, 35 * 1000000 / 5000);
	tlc_break(rig, LED, TLCM_LED_OPEN);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "open");
	TLC_EXPECT_EVENT(rig, LED, "fault", "open", 0);

	/* A latch in the off-time clears the flag until the next pulse. */
	TLC_WRITE(rig, TLC_CHAIN, "poll_interval_ms", "7");
	for (unsigned int i = 0; i < 100; i++) {
		tlc_set(rig, PLAIN, i % 2);
		fsleep(100 + 37 * i);
	}

	/* With its gate shut, the chip sees nothing. */
	TLC_WRITE(rig, TLC_CHAIN, "dimmer_g2", "0");
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "open");
	TLC_EXPECT_NO_EVENT(rig);

	tlc_break(rig, LED, TLCM_LED_OK);
	TLC_WRITE(rig, TLC_CHAIN, "dimmer_g2", "1");
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "ok");
}

static void one_gpio_can_blank_both_gates(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "blank-gpios = <&gpio 9 GPIO_ACTIVE_HIGH>;");

	tlc_show_pattern(rig, U32_MAX);
	KUNIT_EXPECT_EQ(test, tlc_lit_pattern(rig, false), U32_MAX);
	tlc_rig_unbind(rig);
	KUNIT_EXPECT_TRUE(test, tlc_sim_level(rig->chain, TLCM_BLANK));
	KUNIT_EXPECT_TRUE(test, tlc_sim_level(rig->chain, TLCM_G2));
}

static void en_puts_the_chips_in_standby_while_they_are_not_needed(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, "");

	KUNIT_EXPECT_FALSE(test, tlc_sim_level(rig->chain, TLCM_EN));
	KUNIT_EXPECT_TRUE(test, tlc_sim_level(rig->chain, TLCM_CLR));

	KUNIT_ASSERT_EQ(test, tlc_rig_suspend(rig), 0);
	KUNIT_EXPECT_TRUE(test, tlc_sim_level(rig->chain, TLCM_EN));
	KUNIT_ASSERT_EQ(test, tlc_rig_resume(rig), 0);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "ok");
	TLC_EXPECT_LIT(rig, LED);
	TLC_EXPECT_NO_EVENT(rig);

	tlc_rig_unbind(rig);
	KUNIT_EXPECT_TRUE(test, tlc_sim_level(rig->chain, TLCM_EN));
}

static void probe_clears_old_flags_by_clr(struct kunit *test)
{
	static const u8 lit_and_diagnosed[] = { 0x20, 0x04, 0x00, 0, 0, 0 };
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_rig_describe(rig, "/delete-property/ enable-gpios;" TLC_NO_BLANK LED_NODES);
	tlc_break(rig, LED, TLCM_LED_OPEN);
	tlc_latch_noise(rig, lit_and_diagnosed, sizeof(lit_and_diagnosed));
	fsleep(100);
	KUNIT_ASSERT_FALSE(test, tlc_sim_level(rig->chain, TLC_SIM_ERR));
	tlc_break(rig, LED, TLCM_LED_OK);

	tlc_must_bind(rig);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "unknown");
	TLC_EXPECT_NO_EVENT(rig);
}

static void a_command_error_is_reported_and_undone(struct kunit *test)
{
	/* Chip 1's word, but with DRAIN11 on while it is the input DIAG10. */
	static const u8 noise[] = { 0x20, 0x0c, 0x00, 0x02, 0x00, 0x00 };
	struct tlc_rig *rig = start_lit(test, "");
	/* If the reply has the CRC of that word, none of its flags can be believed. */
	const char *fault = rig->readings & BIT(TLCM_5816_CRC_OF_PREVIOUS) ? "link" : "command";

	tlc_latch_noise(rig, noise, sizeof(noise));
	tlc_sim_reset_violations(rig->chain);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", fault, 10);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "recovered", fault, 300);
	TLC_EXPECT_PEEK(rig, 1, "config", 0, 0x200400);
	TLC_EXPECT_INT(rig, TLC_CHIP(0), "fault_command", 0);
}

static void thermal_shutdown_heals_no_led(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, "");

	tlc_break(rig, LED, TLCM_LED_OPEN);
	TLC_EXPECT_EVENT(rig, LED, "fault", "open", 10);
	tlc_break_chip(rig, 1, TLCM_THERMAL_SHUTDOWN, true);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", "overheat", 200);
	tlc_scan(rig);
	KUNIT_EXPECT_FALSE(test, tlc_exists(rig, TLC_CHIP(1), "fault_overheat_warning"));

	tlc_break_chip(rig, 1, TLCM_THERMAL_SHUTDOWN, false);
	tlc_scan(rig);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "recovered", "overheat", 0);
	TLC_EXPECT_NO_EVENT(rig);
}

static void thermal_shutdown_blames_no_led(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, "");

	tlc_break_chip(rig, 1, TLCM_THERMAL_SHUTDOWN, true);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", "overheat", 10);
	tlc_scan(rig);
	fsleep(100);
	tlc_set(rig, PLAIN, 1);

	/* What was flagged in the heat is read only after it. */
	fsleep(100);
	tlc_break_chip(rig, 1, TLCM_THERMAL_SHUTDOWN, false);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "ok");
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "recovered", "overheat", 0);
	TLC_EXPECT_NO_EVENT(rig);
}

/* The first picture from @lit on that, with @diag_bits, makes a word that ends in its own CRC. */
static u32 next_look_alike(u32 lit, u32 outputs, u32 diag_bits)
{
	for (; lit <= U16_MAX; lit++) {
		u32 word = diag_bits | lit, crc = 0;

		for (int bit = 23; bit >= 0; bit--)
			crc = (crc << 1 & 0x3f) ^ (((crc >> 5) ^ (word >> bit)) & 1 ? 0x03 : 0);
		if (!(lit & ~outputs) && crc == (word & 0x3f))
			break;
	}
	return lit;
}

/* With no latch, the reply is the word that was sent, and those words pass for replies. */
static void check_look_alikes(struct kunit *test, const char *wiring, enum tlc_sim_wire rck)
{
	static const struct {
		u32 plain, diagnosed, diag_bits;
	} boards[] = {
		{ 0xffff, 0x0000, 0x000000 }, { 0xfffc, 0x0001, 0x010000 },
		{ 0xfcfc, 0x0101, 0x110000 }, { 0xcccc, 0x1111, 0x550000 },
		{ 0x00ff, 0x5500, 0xf00000 }, { 0x0000, 0x5555, 0xff0000 },
	};
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	unsigned int pictures = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(boards); i++) {
		u32 outputs = boards[i].plain | boards[i].diagnosed, lit;
		bool cut = rck != TLC_SIM_WIRE_OK;

		TLC_PROBE(rig, TLC_NO_POLL "%s%s", wiring,
			  led_nodes(rig, boards[i].plain, boards[i].diagnosed));
		KUNIT_ASSERT_EQ(test, tlc_sim_set_wire(rig->chain, TLCM_LATCH, rck), 0);
		tlc_scan(rig);
		if (cut)
			TLC_EXPECT_EVENT(rig, TLC_CHIP(0), "fault", "link", 0);

		for (lit = 0; (lit = next_look_alike(lit, outputs, boards[i].diag_bits)) <= U16_MAX;
		     lit++, pictures++) {
			tlc_show_pattern(rig, lit);
			tlc_scan(rig);
			KUNIT_ASSERT_STREQ_MSG(test, tlc_pending_events(rig), "",
					       "board %u, picture %#x", i, lit);
			KUNIT_ASSERT_EQ(test, tlc_lit_pattern(rig, false), cut ? 0 : lit);
			if (lit & boards[i].diagnosed)
				TLC_EXPECT_FILE(rig, __ffs(lit & boards[i].diagnosed), "health",
						cut ? "unknown" : "ok");
		}
		tlc_rig_reset(rig);
	}
	KUNIT_EXPECT_GT(test, pictures, 1024);
}

static void with_rck_cut_every_picture_is_a_link_fault_and_no_more(struct kunit *test)
{
	check_look_alikes(test, "", TLC_SIM_WIRE_OPEN);
}

static void so_it_is_with_chip_select_as_rck_and_stuck_high(struct kunit *test)
{
	check_look_alikes(test, TLC_NO_LATCH, TLC_SIM_WIRE_HIGH);
}

static void with_rck_sound_no_picture_is_a_link_fault(struct kunit *test)
{
	check_look_alikes(test, "", TLC_SIM_WIRE_OK);
}

/* A sound reply is the CRC of the old word, if that is the reading, and can be the new word. */
static void nor_is_any_change_of_picture(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL);

	for (u32 i = 0; i < 64 * 64; i++) {
		tlc_show_pattern(rig, i / 64);
		tlc_show_pattern(rig, i % 64);
	}
	TLC_EXPECT_NO_EVENT(rig);
}

static void replies_survive_foreign_clocks_with_chip_select_as_the_latch(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, TLC_NO_LATCH);

	KUNIT_ASSERT_EQ(test, tlc_sim_foreign_stream(rig->sim, 20), 0);
	for (unsigned int i = 0; i < 200; i++)
		tlc_set(rig, PLAIN, i % 2);
	KUNIT_EXPECT_GT(test, tlc_counters(rig).foreign_clocks, 0);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "ok");
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 2);
	TLC_EXPECT_NO_EVENT(rig);
}

static void a_poll_restores_a_chip_that_lost_power(struct kunit *test)
{
	struct tlc_rig *rig = start_lit(test, "poll-interval = <20>;");

	fsleep(10000);
	KUNIT_ASSERT_EQ(test, tlc_sim_brown_out(rig->chain, 1), 0);
	TLC_EXPECT_DARK(rig, LED);
	KUNIT_EXPECT_TRUE(test, tlc_await_light(rig, LED, true, 50));
	tlc_scan(rig);
	TLC_EXPECT_PEEK(rig, 1, "config", 0, 0x200400);
	TLC_EXPECT_NO_EVENT(rig);
}

static struct kunit_case tlc6c5816_cases[] = {
	TLC_CASE(the_data_sheets_cluster_works, each_reading),
	TLC_CASE(the_crc_of_each_known_word_is_accepted, one_chip),
	TLC_CASE(a_reply_with_a_wrong_crc_is_a_link_fault_and_no_verdict, each_reading),
	TLC_CASE(no_write_loses_a_flag, each_reading),
	TLC_CASE(no_write_loses_a_flag_with_chip_select_as_the_latch, each_reading),
	TLC_CASE(a_dark_led_is_judged_only_by_a_self_test, each_reading),
	TLC_CASE(each_gate_dims_its_own_eight_outputs, two_chips),
	TLC_CASE(a_fault_is_found_and_kept_at_any_dimming, each_reading),
	TLC_CASE(one_gpio_can_blank_both_gates, two_chips),
	TLC_CASE(en_puts_the_chips_in_standby_while_they_are_not_needed, each_reading),
	TLC_CASE(probe_clears_old_flags_by_clr, two_chips),
	TLC_CASE(a_command_error_is_reported_and_undone, each_reading),
	TLC_CASE(thermal_shutdown_heals_no_led, each_reading),
	TLC_CASE(thermal_shutdown_blames_no_led, each_reading),
	TLC_CASE(with_rck_cut_every_picture_is_a_link_fault_and_no_more, first_readings),
	TLC_CASE(so_it_is_with_chip_select_as_rck_and_stuck_high, first_readings),
	TLC_CASE(with_rck_sound_no_picture_is_a_link_fault, both_extremes),
	TLC_CASE(nor_is_any_change_of_picture, both_extremes),
	TLC_CASE(replies_survive_foreign_clocks_with_chip_select_as_the_latch, each_reading),
	TLC_CASE(a_poll_restores_a_chip_that_lost_power, each_reading),
	{ }
};

static struct kunit_suite tlc6c5816_suite = {
	.name = "tlc6c5816",
	.test_cases = tlc6c5816_cases,
};

kunit_test_suite(tlc6c5816_suite);
