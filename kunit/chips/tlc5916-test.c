// SPDX-License-Identifier: GPL-2.0-only
/* TLC5916 and TLC5917: plain on and off, and the gain and error reads of Special mode. */

#include "harness/inspect.h"

#define LED		0x103
/* For three chips. No byte of it reads the same backwards, or is another's. */
#define PICTURE		0x1d4b86

/* The gain at power-up gives 26 mA, so this needs a lower one. */
#define LIMITED		"ti,iref-ohms = <720>; led@0 { reg = <0>; }; led@104 { reg = <0x104>; };" \
			"led@103 { reg = <0x103>; led-max-microamp = <12000>; };"
#define OE_DIMMER	TLC_NO_BLANK "pwm-names = \"oe\";" \
			"pwms = <&pwm 0 100000 PWM_POLARITY_INVERTED>;"

TLC_PARAMS(three_chips, TLC_NARROW, TLC_FIRST_READINGS, 3)
TLC_PARAMS(each_reading, TLC_NARROW, TLC_EACH_READING, 3)

static void expect_normal_mode(struct tlc_rig *rig)
{
	for (unsigned int chip = 0; chip < rig->chips; chip++)
		TLC_EXPECT_PEEK(rig, chip, "special_mode", 0, 0);
	KUNIT_EXPECT_FALSE(rig->test, tlc_sim_level(rig->chain, TLCM_LATCH));
}

static void current_follows_the_gain_examples(struct kunit *test)
{
	/* 1.26 V / R * 15 * CG, at 720 and 360 ohms. The last two tell each field from the rest. */
	static const struct {
		u8 code;
		u32 microamp[2];
	} rows[] = {
		{ 0xff, { 26045, 52090 } },	/* CG = 127/128 */
		{ 0xc0, { 13125, 26250 } },	/* CG = 1/2 */
		{ 0x00, { 2187, 4375 } },	/* CG = 1/12 */
		{ 0xb0, { 11484, 22969 } },	/* CG = 7/16 */
		{ 0x41, { 4443, 8887 } },	/* CG = 65/384 */
	};
	struct tlc_rig *rig = tlc_rig_start(test, "ti,iref-ohms = <720 360 720>;");

	tlc_show_pattern(rig, 0x010101);
	for (unsigned int chip = 0; chip < 2; chip++) {
		TLC_EXPECT_INT(rig, TLC_CHIP(chip), "current_gain", 0xff);
		for (unsigned int i = 0; i < ARRAY_SIZE(rows); i++) {
			TLC_WRITE(rig, TLC_CHIP(chip), "current_gain", "%u", rows[i].code);
			TLC_EXPECT_CURRENT(rig, TLC_ADDRESS(chip, 0), rows[i].microamp[chip], 1);
			TLC_EXPECT_CURRENT(rig, TLC_ADDRESS(2, 0), 26045, 1);
		}
	}
}

static void the_default_gain_is_the_highest_that_every_limit_allows(struct kunit *test)
{
	/* At 720 ohms. CM = 1 starts at 6563 uA, but is not meant for less than 10 mA. */
	static const struct {
		u32 limit, microamp;
	} rows[] = {
		{ 30000, 26045 }, { 26044, 25840 }, { 13100, 13022 }, { 9900, 8682 },
		{ 5000, 4990 },
	};
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	for (unsigned int i = 0; i < ARRAY_SIZE(rows); i++) {
		tlc_rig_describe(rig, "ti,iref-ohms = <720>; led@0 { reg = <0>;" TLC_ON "};"
				 "led@100 { reg = <0x100>; led-max-microamp = <28000>; };"
				 "led@103 { reg = <0x103>; led-max-microamp = <%u>;" TLC_ON "};",
				 rows[i].limit);
		tlc_mark(rig);
		tlc_must_bind(rig);

		TLC_EXPECT_CURRENT(rig, LED, rows[i].microamp, 1);
		TLC_EXPECT_CURRENT(rig, 0, 26045, 1);
		KUNIT_EXPECT_LE(test, tlc_history(rig, LED).peak_microamp, rows[i].limit);
	}

	/* 0x49 is the 4990 uA. */
	KUNIT_EXPECT_EQ(test, tlc_write(rig, TLC_CHIP(1), "current_gain", "0x4a"), -ERANGE);
	TLC_WRITE(rig, TLC_CHIP(1), "current_gain", "0x3f");
	TLC_EXPECT_CURRENT(rig, LED, 4341, 1);
}

static void a_resistor_that_takes_the_gain_out_of_range_is_warned_of(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "ti,iref-ohms = <1875>;");

	TLC_EXPECT_PEEK(rig, 1, "gain_in_range", 0, 1);
	KUNIT_EXPECT_EQ(test, tlc_log_count(rig, "ti,iref-ohms", NULL), 0);
	tlc_rig_reset(rig);

	/* No code is in range here, so the LEDs keep the current that the resistor is for. */
	TLC_PROBE(rig, "ti,iref-ohms = <1000 2200 2200>;");
	TLC_EXPECT_PEEK(rig, 1, "gain_in_range", 0, 0);
	TLC_EXPECT_LOGGED(rig, "ti,iref-ohms", "2200");
	tlc_set(rig, LED, 1);
	TLC_EXPECT_CURRENT(rig, LED, 8524, 1);
}

static void expect_special_mode_to_work(struct tlc_rig *rig)
{
	struct kunit *test = rig->test;
	int address;

	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 0);
	tlc_show_pattern(rig, PICTURE);

	/* Gain codes and error bits pass through the same register as the picture. */
	TLC_WRITE(rig, TLC_CHIP(1), "current_gain", "0xc0");
	TLC_EXPECT_CURRENT(rig, LED, 9450, 1);
	expect_normal_mode(rig);

	tlc_break(rig, 0x007, TLCM_LED_OPEN);
	tlc_break(rig, 0x200, TLCM_LED_OPEN);
	tlc_break(rig, 0x201, TLCM_LED_OPEN);
	tlc_scan(rig);
	expect_normal_mode(rig);

	tlc_for_each_output(rig, address) {
		const char *health = address == 0x007 || address == 0x200 ? "failed" : "ok";

		TLC_EXPECT_FILE(rig, address, "health",
				PICTURE & BIT(tlc_frame_slot(rig, address)) ? health : "unknown");
	}
	KUNIT_EXPECT_EQ(test, tlc_drop_events(rig), 2);

	tlc_break(rig, 0x007, TLCM_LED_OK);
	tlc_break(rig, 0x200, TLCM_LED_OK);
	tlc_break(rig, 0x201, TLCM_LED_OK);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, 0x200), "ok");
	KUNIT_EXPECT_EQ(test, tlc_lit_pattern(rig, false), PICTURE);
	KUNIT_EXPECT_EQ(test, tlc_lit_pattern(rig, true), PICTURE);
}

static void gain_changes_and_error_reads_light_no_dark_led(struct kunit *test)
{
	expect_special_mode_to_work(tlc_rig_start(test, NULL));
}

static void special_mode_works_on_spi_gpio(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	rig->bit_banged = true;
	TLC_PROBE(rig, "spi-cpol;");
	expect_special_mode_to_work(rig);
}

static void special_mode_works_among_foreign_clocks(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, NULL);

	KUNIT_ASSERT_EQ(test, tlc_sim_foreign_stream(rig->sim, 20), 0);
	expect_special_mode_to_work(rig);
}

static void spi_gpio_without_cpol_gives_no_wrong_verdict(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	rig->bit_banged = true;
	TLC_PROBE(rig, "/delete-property/ spi-cpol;");
	tlc_show_pattern(rig, PICTURE);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "unknown");
	TLC_EXPECT_INT(rig, LED, "fault_any", 0);
	TLC_EXPECT_LOGGED(rig, "spi-cpol", NULL);
	KUNIT_EXPECT_EQ(test, tlc_lit_pattern(rig, false), PICTURE);
	KUNIT_EXPECT_EQ(test, tlc_lit_pattern(rig, true), PICTURE);
}

static void a_failed_transfer_in_special_mode_lights_no_dark_led(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, LIMITED);
	unsigned int transfers;

	tlc_set(rig, LED, 1);
	tlc_mark(rig);
	tlc_scan(rig);
	transfers = tlc_counters(rig).transfers;
	KUNIT_ASSERT_GT(test, transfers, 0);

	/* A mode switch that stops half-way can swallow the next latch. */
	rig->allow_violations = true;
	for (unsigned int i = 0; i < 2 * transfers; i++) {
		tlc_sim_fail_transfer(rig->chain, i / 2 + 1, 1,
				      i % 2 ? TLC_SIM_AFTER : TLC_SIM_BEFORE);
		tlc_write(rig, TLC_CHAIN, "fault_scan", "1");
		tlc_fail_transfers(rig, 0);
		tlc_sync(rig);

		KUNIT_ASSERT_EQ_MSG(test, tlc_count_ever_lit(rig), 1, "failure %u", i);
		KUNIT_ASSERT_LE_MSG(test, tlc_history(rig, LED).peak_microamp, 12000,
				    "failure %u", i);
		TLC_EXPECT_CURRENT(rig, LED, 11997, 1);
		expect_normal_mode(rig);
	}
	TLC_EXPECT_INT(rig, LED, "fault_any", 0);
}

static void probe_shows_nothing_that_a_boot_loader_left_behind_oe(struct kunit *test)
{
	static const u8 all_on[] = { 0xff, 0xff, 0xff };
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_rig_describe(rig, NULL);
	tlc_latch_noise(rig, all_on, sizeof(all_on));
	TLC_EXPECT_PEEK(rig, 1, "on", 3, 1);

	tlc_must_bind(rig);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 0);
}

static void the_fastest_clock_blames_no_sound_led(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "spi-max-frequency = <25000000>;");

	tlc_set(rig, LED, 1);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "ok");
}

static void only_the_5917_sees_a_shorted_led(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, NULL);

	tlc_set(rig, LED, 1);
	tlc_break(rig, LED, TLCM_LED_SHORT);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED),
			   tlc_is(rig, BIT(TLC_5917)) ? "failed" : "ok");
	tlc_break(rig, LED, TLCM_LED_GROUND);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "failed");

	/* One bit says it all. */
	TLC_EXPECT_INT(rig, LED, "fault_any", 1);
	KUNIT_EXPECT_FALSE(test, tlc_exists(rig, LED, "fault_open"));
	KUNIT_EXPECT_FALSE(test, tlc_exists(rig, LED, "fault_short"));
}

static void overheating_fails_the_lit_leds_of_that_chip(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, NULL);

	tlc_show_pattern(rig, 0x000801);
	tlc_break_chip(rig, 1, TLCM_THERMAL_SHUTDOWN, true);
	tlc_scan(rig);
	TLC_EXPECT_EVENT(rig, LED, "fault", "failed", 0);
	TLC_EXPECT_NO_EVENT(rig);

	tlc_break_chip(rig, 1, TLCM_THERMAL_SHUTDOWN, false);
	tlc_scan(rig);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "ok");
}

/* The chip stores the error until it is next switched to Normal mode. */
static void overheating_between_two_scans_is_not_lost(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, NULL);

	tlc_set(rig, LED, 1);
	tlc_break_chip(rig, 1, TLCM_THERMAL_SHUTDOWN, true);
	fsleep(1000);
	tlc_break_chip(rig, 1, TLCM_THERMAL_SHUTDOWN, false);
	tlc_scan(rig);
	TLC_EXPECT_INT(rig, LED, "fault_any", 1);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "ok");
}

static void nothing_blinks_until_a_scan_is_asked_for(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "led@0 { reg = <0>; };"
					    "led@103 { reg = <0x103>;" TLC_ON "};");

	TLC_EXPECT_INT(rig, TLC_CHAIN, "poll_interval_ms", 0);
	tlc_mark(rig);
	tlc_set(rig, 0, 1);
	tlc_set(rig, 0, 0);
	msleep(500);
	TLC_EXPECT_STAYED_LIT(rig, LED);
	TLC_EXPECT_FILE(rig, LED, "health", "unknown");
}

static void no_led_is_overdriven_or_blamed_after_a_brown_out(struct kunit *test)
{
	static const struct {
		int where;
		const char *file;
	} next[] = {
		{ TLC_CHAIN, "fault_scan" }, { TLC_CHAIN, "self_test" }, { 0x104, "brightness" },
		{ TLC_CHIP(0), "current_gain" }, { 0, "brightness" },
	};
	struct tlc_rig *rig = tlc_rig_start(test, LIMITED);

	tlc_set(rig, LED, 1);
	for (unsigned int i = 0; i < ARRAY_SIZE(next); i++) {
		/* The chip is back at the highest gain, and whatever comes next must mend that. */
		KUNIT_ASSERT_EQ(test, tlc_sim_brown_out(rig->chain, 1), 0);
		TLC_EXPECT_DARK(rig, LED);
		TLC_WRITE(rig, next[i].where, next[i].file, "1");
		tlc_sync(rig);
		TLC_EXPECT_CURRENT(rig, LED, 11997, 1);
	}

	KUNIT_EXPECT_LE(test, tlc_history(rig, LED).peak_microamp, 12000);
	TLC_EXPECT_NO_EVENT(rig);
}

static void a_gain_that_was_written_comes_back_after_a_brown_out(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, NULL);

	TLC_WRITE(rig, TLC_CHIP(1), "current_gain", "0xc0");
	KUNIT_ASSERT_EQ(test, tlc_sim_brown_out(rig->chain, 1), 0);
	tlc_set(rig, LED, 1);
	TLC_EXPECT_CURRENT(rig, LED, 9450, 1);
}

static void a_limit_makes_no_other_led_blink(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, LIMITED);

	tlc_set(rig, 0, 1);
	tlc_scan(rig);
	tlc_mark(rig);
	for (unsigned int i = 0; i < 4; i++)
		tlc_set(rig, LED, i % 2);
	TLC_EXPECT_STAYED_LIT(rig, 0);
}

static void without_single_clocks_or_both_pins_it_is_on_and_off_only(struct kunit *test)
{
	static const char *const boards[] = {
		"", TLC_NO_LATCH, TLC_NO_BLANK, OE_DIMMER,
	};
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	for (unsigned int i = 0; i < ARRAY_SIZE(boards); i++) {
		tlc_sim_set_bus(rig->sim, &(struct tlc_sim_bus){ .byte_wide = !i });
		TLC_PROBE(rig, "%s", boards[i]);
		TLC_EXPECT_LOGGED(rig, "on/off only", NULL);
		KUNIT_EXPECT_FALSE(test, tlc_exists(rig, TLC_CHIP(0), "current_gain"));
		KUNIT_EXPECT_FALSE(test, tlc_exists(rig, LED, "fault_any"));

		tlc_show_pattern(rig, PICTURE);
		KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "unknown");
		TLC_EXPECT_CURRENT(rig, LED, 18752, 1);
		KUNIT_EXPECT_EQ(test, tlc_lit_pattern(rig, false), PICTURE);
		KUNIT_EXPECT_EQ(test, tlc_lit_pattern(rig, true), PICTURE);

		/* Nothing could hold a limit below the gain at power-up. */
		KUNIT_EXPECT_EQ(test, tlc_rig_probe(rig, "%s" LIMITED, boards[i]), -EINVAL);
		TLC_EXPECT_LOGGED(rig, "led@103", "led-max-microamp");
		tlc_rig_reset(rig);
	}
}

static void a_dimmer_on_oe_never_passes_for_a_mode_switch(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "spi-max-frequency = <500000>;" OE_DIMMER);

	tlc_set(rig, LED, 1);
	TLC_EXPECT_NEAR(test, tlc_light(rig, LED).duty_ppm, TLCM_FULL_DUTY, 0);
	TLC_WRITE(rig, TLC_CHAIN, "dimmer_oe", "2500");
	TLC_EXPECT_NEAR(test, tlc_light(rig, LED).duty_ppm, 250000, 0);

	/* Three clocks are 6% of the period. */
	TLC_WRITE(rig, TLC_CHAIN, "dimmer_oe", "1");
	KUNIT_EXPECT_GE(test, tlc_light(rig, LED).duty_ppm, 60000);
	for (unsigned int i = 0; i < 200; i++) {
		u32 picture = (PICTURE + i * 0x070503) & 0xffffff;

		tlc_show_pattern(rig, picture);
		KUNIT_ASSERT_EQ(test, tlc_lit_pattern(rig, false), picture);
		udelay(i % 23);
	}
	expect_normal_mode(rig);
}

static struct kunit_case tlc5916_cases[] = {
	TLC_CASE(current_follows_the_gain_examples, three_chips),
	TLC_CASE(the_default_gain_is_the_highest_that_every_limit_allows, three_chips),
	TLC_CASE(a_resistor_that_takes_the_gain_out_of_range_is_warned_of, three_chips),
	TLC_CASE(gain_changes_and_error_reads_light_no_dark_led, each_reading),
	TLC_CASE(special_mode_works_on_spi_gpio, each_reading),
	TLC_CASE(special_mode_works_among_foreign_clocks, three_chips),
	TLC_CASE(spi_gpio_without_cpol_gives_no_wrong_verdict, three_chips),
	TLC_CASE(a_failed_transfer_in_special_mode_lights_no_dark_led, three_chips),
	TLC_CASE(probe_shows_nothing_that_a_boot_loader_left_behind_oe, three_chips),
	TLC_CASE(the_fastest_clock_blames_no_sound_led, three_chips),
	TLC_CASE(only_the_5917_sees_a_shorted_led, each_reading),
	TLC_CASE(overheating_fails_the_lit_leds_of_that_chip, each_reading),
	TLC_CASE(overheating_between_two_scans_is_not_lost, each_reading),
	TLC_CASE(nothing_blinks_until_a_scan_is_asked_for, three_chips),
	TLC_CASE(no_led_is_overdriven_or_blamed_after_a_brown_out, each_reading),
	TLC_CASE(a_gain_that_was_written_comes_back_after_a_brown_out, three_chips),
	TLC_CASE(a_limit_makes_no_other_led_blink, three_chips),
	TLC_CASE(without_single_clocks_or_both_pins_it_is_on_and_off_only, three_chips),
	TLC_CASE(a_dimmer_on_oe_never_passes_for_a_mode_switch, three_chips),
	{ }
};

static struct kunit_suite tlc5916_suite = {
	.name = "tlc5916",
	.test_cases = tlc5916_cases,
};

kunit_test_suite(tlc5916_suite);
