// SPDX-License-Identifier: GPL-2.0-only
/* TLC6C5724 and TLC6C5716: currents, grayscale, options, and the LATCH and BLANK pins. */

#include "harness/inspect.h"

#define RED(n)		(3 * (n))
#define GREEN(n)	(3 * (n) + 1)
#define BLUE(n)		(3 * (n) + 2)

/* At the default GCLK; new GS may wait for the next cycle. */
#define CYCLE_US	1024
/* The data sheet's tables are in steps of 10 uA, and the 0.32 mA of table 18 is 0.314. */
#define TABLE_SLACK	7

TLC_PARAMS(one_chip, TLC_GRAY, TLC_EXTREME_READINGS, 1)
TLC_PARAMS(both_extremes, TLC_GRAY, TLC_EXTREME_READINGS, 2)
TLC_PARAMS(each_length, TLC_GRAY, TLC_FIRST_READINGS, 1, 3)
TLC_PARAMS(only_5724, BIT(TLC_5724), TLC_FIRST_READINGS, 2)
TLC_PARAMS(only_5716, BIT(TLC_5716), TLC_EXTREME_READINGS, 2)

static void current_follows_the_tables_for_dc_and_bc(struct kunit *test)
{
	/* Tables 16 to 18, for full scales of 40 mA (chip 0) and 2 mA (chip 1). */
	static const struct {
		const char *range;
		u8 dc, bc;
		u32 microamp[2];
	} rows[] = {
		{ "high", 0, 255, { 13330, 670 } },	{ "high", 1, 255, { 13540, 680 } },
		{ "high", 2, 255, { 13750, 690 } },	{ "high", 125, 255, { 39580, 1980 } },
		{ "high", 126, 255, { 39790, 1990 } },	{ "high", 127, 255, { 40000, 2000 } },
		{ "low", 0, 255, { 0, 0 } },		{ "low", 1, 255, { 210, 10 } },
		{ "low", 2, 255, { 420, 20 } },		{ "low", 125, 255, { 26250, 1310 } },
		{ "low", 126, 255, { 26460, 1320 } },	{ "low", 127, 255, { 26670, 1330 } },
		{ "high", 127, 0, { 0, 0 } },		{ "high", 127, 1, { 160, 10 } },
		{ "high", 127, 2, { 320, 20 } },	{ "high", 127, 253, { 39690, 1980 } },
		{ "high", 127, 254, { 39840, 1990 } },	{ "high", 127, 255, { 40000, 2000 } },
	};
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL "ti,iref-ohms = <1200 24000>;"
					    "led@5 { reg = <5>; }; led@105 { reg = <0x105>; };");

	for (unsigned int chip = 0; chip < 2; chip++) {
		unsigned int led = TLC_ADDRESS(chip, BLUE(1));

		tlc_show(rig, led, 4095);
		for (unsigned int i = 0; i < ARRAY_SIZE(rows); i++) {
			TLC_WRITE(rig, TLC_CHIP(chip), "dc_range_blue", "%s", rows[i].range);
			TLC_WRITE(rig, TLC_CHIP(chip), "brightness_control_blue", "%u", rows[i].bc);
			TLC_WRITE(rig, led, "dot_correction", "%u", rows[i].dc);
			TLC_EXPECT_CURRENT(rig, led, rows[i].microamp[chip], TABLE_SLACK);
		}
	}
}

static void each_output_has_its_own_dc_and_gs(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL);
	u16 *frame = tlc_flat_frame(rig, 0);
	int address;

	tlc_for_each_output(rig, address) {
		unsigned int slot = tlc_frame_slot(rig, address);

		frame[slot] = 4095 - 53 * slot;
		TLC_WRITE(rig, address, "dot_correction", "%u", (37 * slot + 1) % 128);
	}
	tlc_show_frame(rig, frame);

	/* Equations 2 and 5, at 20 mA full scale. */
	tlc_for_each_output(rig, address) {
		unsigned int slot = tlc_frame_slot(rig, address), dc = (37 * slot + 1) % 128;

		TLC_EXPECT_CURRENT(rig, address, 20000 * (127 + 2 * dc) / (3 * 127), 1);
		TLC_EXPECT_NEAR(test, tlc_light(rig, address).duty_ppm,
				frame[slot] * 15625 / 64, 1);
	}
}

static void bc_and_range_act_on_one_color_of_one_chip(struct kunit *test)
{
	static const struct {
		const char *bc, *range;
	} files[] = {
		{ "brightness_control_red", "dc_range_red" },
		{ "brightness_control_green", "dc_range_green" },
		{ "brightness_control_blue", "dc_range_blue" },
	};
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL);
	u16 *frame = tlc_flat_frame(rig, 2048);
	int address;

	tlc_show_frame(rig, frame);

	for (unsigned int color = 0; color < ARRAY_SIZE(files); color++) {
		if (!rig->type->output_names[color])
			continue;

		TLC_EXPECT_INT(rig, TLC_CHIP(1), files[color].bc, 255);
		TLC_EXPECT_FILE(rig, TLC_CHIP(1), files[color].range, "high");
		TLC_WRITE(rig, TLC_CHIP(1), files[color].bc, "153");
		TLC_WRITE(rig, TLC_CHIP(1), files[color].range, "low");

		/* Two thirds of three fifths. */
		tlc_for_each_output(rig, address) {
			bool changed = address >= 0x100 && address % 0x100 % 3 == color;

			TLC_EXPECT_CURRENT(rig, address, changed ? 8000 : 20000, 1);
		}

		TLC_WRITE(rig, TLC_CHIP(1), files[color].bc, "255");
		TLC_WRITE(rig, TLC_CHIP(1), files[color].range, "high");
	}
}

static void a_limit_below_the_high_range_selects_the_low_one(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL
					    "led@0 { reg = <0>; led-max-microamp = <5000>; };");

	TLC_EXPECT_FILE(rig, TLC_CHIP(0), "dc_range_red", "low");
	TLC_EXPECT_FILE(rig, TLC_CHIP(0), "dc_range_blue", "high");
	TLC_EXPECT_FILE(rig, TLC_CHIP(1), "dc_range_red", "high");

	/* Equation 3: DC 47 gives 4934 uA, and 48 gives 5039. */
	tlc_show(rig, 0, 4095);
	TLC_EXPECT_INT(rig, 0, "max_dot_correction", 47);
	TLC_EXPECT_CURRENT(rig, 0, 4934, 1);
	KUNIT_EXPECT_EQ(test, tlc_write(rig, TLC_CHIP(0), "dc_range_red", "high"), -ERANGE);

	/* A lower BC makes room for a higher DC, and then cannot go back. */
	TLC_WRITE(rig, TLC_CHIP(0), "brightness_control_red", "51");
	TLC_EXPECT_INT(rig, 0, "max_dot_correction", 127);
	TLC_WRITE(rig, 0, "dot_correction", "127");
	TLC_WRITE(rig, TLC_CHIP(0), "dc_range_red", "high");
	TLC_EXPECT_CURRENT(rig, 0, 4000, 1);
	KUNIT_EXPECT_EQ(test, tlc_write(rig, TLC_CHIP(0), "brightness_control_red", "64"), -ERANGE);
	TLC_WRITE(rig, TLC_CHIP(0), "brightness_control_red", "63");

	KUNIT_EXPECT_LE(test, tlc_history(rig, 0).peak_microamp, 5000);
}

static void duty_follows_the_table_for_gs(struct kunit *test)
{
	/* Table 20, in hundredths of a percent, and equation 5 for the shorter counters. */
	static const struct {
		u16 bits, gs, duty;
	} rows[] = {
		{ 12, 0, 0 }, { 12, 1, 2 }, { 12, 2, 5 },
		{ 12, 2047, 4997 }, { 12, 2048, 5000 }, { 12, 2049, 5002 },
		{ 12, 4093, 9993 }, { 12, 4094, 9995 }, { 12, 4095, 9998 },
		{ 10, 0, 0 }, { 10, 1, 10 }, { 10, 512, 5000 }, { 10, 1023, 9990 },
		{ 8, 0, 0 }, { 8, 1, 39 }, { 8, 128, 5000 }, { 8, 255, 9961 },
	};
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	for (unsigned int i = 0; i < ARRAY_SIZE(rows); i++) {
		if (!rows[i].gs) {
			TLC_PROBE(rig, "ti,grayscale-bits = <%u>; %s",
				  rows[i].bits, tlc_led_node(rig, 0, NULL));
			TLC_EXPECT_INT(rig, 0, "max_brightness", BIT(rows[i].bits) - 1);
		}

		tlc_show(rig, 0, rows[i].gs);
		TLC_EXPECT_NEAR(test, tlc_light(rig, 0).duty_ppm, 100 * rows[i].duty, 60);
	}
}

static void a_frame_is_clamped_to_a_short_counter(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "ti,grayscale-bits = <8>; led@0 { reg = <0>; };");
	u16 *frame = tlc_flat_frame(rig, 0);

	/* The chip may look at the low bits alone, and these are 0. */
	frame[0] = 256;
	tlc_show_frame(rig, frame);
	fsleep(CYCLE_US);
	TLC_EXPECT_NEAR(test, tlc_light(rig, 0).duty_ppm, 996094, 1);
}

static void each_option_sets_its_own_function_control_bit(struct kunit *test)
{
	/* Table 12. */
	static const struct {
		const char *field, *clear, *set;
	} options[] = {
		{ "slew_rate", "ti,slew-rate = \"slow\";", "ti,slew-rate = \"fast\";" },
		{ "lod_voltage", "ti,open-threshold-microvolt = <300000>;",
		  "ti,open-threshold-microvolt = <500000>;" },
		{ "lsd_voltage", "ti,short-threshold-microvolt = <300000>;",
		  "ti,short-threshold-microvolt = <700000>;" },
		{ "aps_current", "ti,adjacent-test-microamp = <20>;",
		  "ti,adjacent-test-microamp = <40>;" },
		{ "aps_time", "ti,adjacent-test-us = <10>;", "ti,adjacent-test-us = <20>;" },
		{ "timing_reset", "", "ti,timing-reset;" },
	};
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	/* Each is set alone, with the next one spelt out as clear and the rest left out. */
	for (unsigned int i = 0; i < ARRAY_SIZE(options); i++) {
		TLC_PROBE(rig, "%s %s led@0 { reg = <0>; };", options[i].set,
			  options[(i + 1) % ARRAY_SIZE(options)].clear);
		TLC_EXPECT_FILE(rig, TLC_CHAIN, "self_test", "pass");

		for (unsigned int chip = 0; chip < rig->chips; chip++) {
			for (unsigned int j = 0; j < ARRAY_SIZE(options); j++)
				TLC_EXPECT_PEEK(rig, chip, options[j].field, 0, i == j);

			TLC_EXPECT_PEEK(rig, chip, "gs_bits", 0, 12);
			TLC_EXPECT_PEEK(rig, chip, "auto_repeat", 0, 1);
			TLC_EXPECT_PEEK(rig, chip, "led_err_mask", 0, 1);
		}
	}
}

static void with_timing_reset_a_frame_shows_at_once(struct kunit *test)
{
	/* A cycle takes 41 ms. */
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL "ti,timing-reset;"
					    "pwms = <&pwm 0 10000 0>; led@0 { reg = <0>; };");

	for (unsigned int gs = 1024; gs < 4096; gs += 1024) {
		tlc_set(rig, 0, gs);
		TLC_EXPECT_NEAR(test, tlc_light(rig, 0).duty_ppm, gs / 1024 * 250000, 0);
	}
}

static void gclk_comes_from_a_pwm_or_a_clock(struct kunit *test)
{
	static const struct {
		const char *source;
		u64 period;
	} rows[] = {
		{ "pwms = <&pwm 0 125 0>;", 125 },
		{ TLC_GCLK_CLOCK, 250 },
	};
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	for (unsigned int i = 0; i < ARRAY_SIZE(rows); i++) {
		struct tlcm_wave gclk;

		TLC_PROBE(rig, "%s led@0 { reg = <0>; };", rows[i].source);
		gclk = tlc_sim_wave(rig->chain, TLCM_GCLK);
		KUNIT_EXPECT_EQ(test, gclk.period, rows[i].period);
		TLC_EXPECT_NEAR(test, gclk.high, rows[i].period / 2, 1);

		tlc_show(rig, 0, 1024);
		TLC_EXPECT_NEAR(test, tlc_light(rig, 0).duty_ppm, 250000, 0);
		KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, 0), "ok");
		tlc_rig_reset(rig);
	}
}

struct latch_levels {
	struct tlc_sim_chain *chain;
	unsigned int low, high;
};

static void count_latch_level(void *data)
{
	struct latch_levels *seen = data;

	if (tlc_sim_level(seen->chain, TLCM_LATCH))
		seen->high++;
	else
		seen->low++;
}

static void latch_is_low_for_grayscale_alone_and_idles_high(struct kunit *test)
{
	struct latch_levels *seen = kunit_kzalloc(test, sizeof(*seen), GFP_KERNEL);
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL "led@0 { reg = <0>; };");

	KUNIT_ASSERT_NOT_NULL(test, seen);
	KUNIT_EXPECT_TRUE(test, tlc_sim_level(rig->chain, TLCM_LATCH));
	seen->chain = rig->chain;
	tlc_sim_on_transfer(rig->chain, count_latch_level, seen);

	tlc_mark(rig);
	tlc_set(rig, 0, 2048);
	KUNIT_EXPECT_EQ(test, seen->low, 1);
	KUNIT_EXPECT_EQ(test, seen->high, 0);
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).latches, 1);
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).clocks, 288 * rig->chips);
	KUNIT_EXPECT_TRUE(test, tlc_sim_level(rig->chain, TLCM_LATCH));

	tlc_scan(rig);
	KUNIT_EXPECT_EQ(test, seen->low, 1);
	KUNIT_EXPECT_GT(test, seen->high, 0);
	KUNIT_EXPECT_TRUE(test, tlc_sim_level(rig->chain, TLCM_LATCH));
	tlc_sim_on_transfer(rig->chain, NULL, NULL);
}

static void latch_stays_low_after_a_failed_grayscale_frame(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL "led@0 { reg = <0>; };");

	tlc_show(rig, 0, 1024);
	tlc_mark(rig);
	tlc_sim_fail_transfer(rig->chain, 1, TLC_SIM_FOREVER, TLC_SIM_MIDWAY);
	TLC_WRITE(rig, 0, "brightness", "2048");
	KUNIT_EXPECT_EQ(test, tlc_write(rig, TLC_CHAIN, "sync", "1"), -EIO);
	KUNIT_EXPECT_EQ(test, tlc_write(rig, TLC_CHAIN, "fault_scan", "1"), -EIO);
	KUNIT_EXPECT_EQ(test, tlc_write(rig, 0, "dot_correction", "5"), -EIO);
	msleep(50);
	KUNIT_EXPECT_FALSE(test, tlc_sim_level(rig->chain, TLCM_LATCH));
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).latches, 0);

	tlc_fail_transfers(rig, 0);
	tlc_sync(rig);
	KUNIT_EXPECT_TRUE(test, tlc_sim_level(rig->chain, TLCM_LATCH));
	TLC_EXPECT_NEAR(test, tlc_light(rig, 0).duty_ppm, 500000, 0);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 1);
}

static void updates_and_scans_leave_blank_and_other_leds_alone(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL
					    "led@0 { reg = <0>; }; led@2 { reg = <2>; };");
	struct tlcm_history steady;

	tlc_show(rig, RED(0), 4095);
	tlc_mark(rig);

	for (unsigned int gs = 0; gs < 4096; gs += 1365) {
		tlc_set(rig, BLUE(0), gs);
		TLC_WRITE(rig, BLUE(0), "dot_correction", "%u", gs % 128);
		TLC_WRITE(rig, TLC_CHIP(0), "brightness_control_blue", "%u", gs % 256);
		tlc_scan(rig);
	}

	steady = tlc_history(rig, RED(0));
	KUNIT_EXPECT_EQ(test, steady.times_dark, 0);
	KUNIT_EXPECT_EQ(test, steady.min_microamp, 20000);
	KUNIT_EXPECT_EQ(test, steady.min_duty_ppm, steady.max_duty_ppm);
}

static void the_5724_numbers_its_outputs_red_green_blue(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, NULL);

	TLC_WRITE(rig, TLC_SYS, "class/leds/spi0.0::chip1-outg3/brightness", "100");
	tlc_sync(rig);
	TLC_EXPECT_LIT(rig, TLC_ADDRESS(1, GREEN(3)));
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 1);
	KUNIT_EXPECT_EQ(test, tlc_count_leds(rig), 48);
}

static void the_5716_has_nothing_green(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL);

	KUNIT_EXPECT_EQ(test, tlc_count_leds(rig), 32);
	KUNIT_EXPECT_FALSE(test, tlc_exists(rig, TLC_CHIP(0), "brightness_control_green"));
	KUNIT_EXPECT_FALSE(test, tlc_exists(rig, TLC_CHIP(0), "dc_range_green"));

	/* A frame has the slots all the same, and the reserved fields get none of it. */
	tlc_show_frame(rig, tlc_flat_frame(rig, 4095));
	tlc_scan(rig);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 32);
	TLC_EXPECT_PEEK(rig, 1, "bc", GREEN(0), 0);
	TLC_EXPECT_PEEK(rig, 1, "dc_range", GREEN(0), 0);
	for (unsigned int n = 0; n < 8; n++) {
		TLC_EXPECT_PEEK(rig, 1, "gs", GREEN(n), 0);
		TLC_EXPECT_PEEK(rig, 1, "dc", GREEN(n), 0);
	}
	TLC_EXPECT_NO_EVENT(rig);
}

static struct kunit_case tlc6c5724_cases[] = {
	TLC_CASE(current_follows_the_tables_for_dc_and_bc, both_extremes),
	TLC_CASE(each_output_has_its_own_dc_and_gs, each_length),
	TLC_CASE(bc_and_range_act_on_one_color_of_one_chip, tlc_each_gray),
	TLC_CASE(a_limit_below_the_high_range_selects_the_low_one, tlc_each_gray),
	TLC_CASE(duty_follows_the_table_for_gs, one_chip),
	TLC_CASE(a_frame_is_clamped_to_a_short_counter, one_chip),
	TLC_CASE(each_option_sets_its_own_function_control_bit, tlc_each_gray),
	TLC_CASE(with_timing_reset_a_frame_shows_at_once, one_chip),
	TLC_CASE(gclk_comes_from_a_pwm_or_a_clock, tlc_each_gray),
	TLC_CASE(latch_is_low_for_grayscale_alone_and_idles_high, each_length),
	TLC_CASE(latch_stays_low_after_a_failed_grayscale_frame, tlc_each_gray),
	TLC_CASE(updates_and_scans_leave_blank_and_other_leds_alone, both_extremes),
	TLC_CASE(the_5724_numbers_its_outputs_red_green_blue, only_5724),
	TLC_CASE(the_5716_has_nothing_green, only_5716),
	{ }
};

static struct kunit_suite tlc6c5724_suite = {
	.name = "tlc6c5724",
	.test_cases = tlc6c5724_cases,
};

kunit_test_suite(tlc6c5724_suite);
