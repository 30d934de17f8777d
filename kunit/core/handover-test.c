// SPDX-License-Identifier: GPL-2.0-only
/* default-state = "keep" takes over from a boot loader, or from an earlier probe. */

#include "harness/scale.h"

#define KEEP		"default-state = \"keep\";"
#define PWM(n)		"<&pwm " #n " 5000000 PWM_POLARITY_INVERTED>"
#define KEPT		0x102
#define GRAY_BYTES	36
#define GRAY_LEVEL	1024
#define BOOT_DC		63

TLC_PARAMS(unreadable, TLC_ON_OFF, TLC_FIRST_READINGS, 2)
TLC_PARAMS(one_register, BIT(TLC_5712), TLC_EXTREME_READINGS, 2)

static void put_bits(u8 *word, unsigned int first, unsigned int count, u32 value)
{
	for (unsigned int bit = first; bit < first + count; bit++, value >>= 1)
		word[GRAY_BYTES - 1 - bit / 8] |= (value & 1) << bit % 8;
}

/* Give every chip @word, with LATCH at @latch meanwhile; then raise LATCH and leave it high. */
static void boot_send(struct tlc_rig *rig, const u8 *word, unsigned int bits, bool latch)
{
	tlc_sim_drive(rig->chain, TLCM_LATCH, latch);
	for (unsigned int chip = 0; chip < rig->chips; chip++)
		tlc_sim_shift(rig->chain, word, NULL, bits);
	tlc_sim_drive(rig->chain, TLCM_LATCH, false);
	tlc_sim_drive(rig->chain, TLCM_LATCH, true);
}

static void boot_gray(struct tlc_rig *rig)
{
	u8 control[GRAY_BYTES] = { }, gs[GRAY_BYTES] = { };

	for (unsigned int output = 0; output < 24; output++)
		put_bits(control, 7 * output, 7, BOOT_DC);
	put_bits(control, 168, 24, 0xc80096);	/* BC: blue 200, red 150 */
	put_bits(control, 192, 3, 1);		/* the high range for red alone */
	put_bits(control, 195, 1, 1);		/* AUTO_REPEAT */
	put_bits(control, 204, 1, 1);		/* LED_ERR_MASK */
	put_bits(gs, 0, 12, GRAY_LEVEL);
	put_bits(gs, 24, 12, GRAY_LEVEL);

	if (tlc_sim_drive_pwm(rig->chain, TLCM_GCLK, 250, 125, false))
		tlc_sim_drive(rig->chain, TLCM_GCLK, true);
	boot_send(rig, gs, 8 * GRAY_BYTES, false);
	boot_send(rig, control, 8 * GRAY_BYTES, true);
	tlc_sim_drive(rig->chain, TLCM_BLANK, true);
}

static void boot_5712(struct tlc_rig *rig)
{
	/* The corrections of channels 0 and 2, then their activation. POR stays flagged. */
	static const u8 words[][2] = { { 0x46, BOOT_DC }, { 0x48, BOOT_DC }, { 0x52, 0x3a } };

	for (unsigned int i = 0; i < ARRAY_SIZE(words); i++)
		boot_send(rig, words[i], 16, false);
	tlc_sim_drive(rig->chain, TLCM_LATCH, false);
	tlc_sim_drive_pwm(rig->chain, TLCM_PWM0, 5000000, 1250000, true);
}

/*
 * A boot loader lights outputs 0 and 2 of each chip, a quarter of the time.
 * The description keeps one of them, with more @properties, and one that is dark.
 */
static struct tlc_rig *boot(struct kunit *test, const char *wiring, const char *properties)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_rig_describe(rig, "%s led@0 { reg = <0>; }; led@3 { reg = <3>; " KEEP " };"
			 "led@5 { reg = <5>; " TLC_ON " };"
			 "led@102 { reg = <0x102>; " KEEP " %s };", wiring, properties);
	tlc_sim_drive(rig->chain, TLCM_VCC, true);
	tlc_sim_drive(rig->chain, TLCM_VLED, true);
	if (tlc_is(rig, TLC_GRAY))
		boot_gray(rig);
	else
		boot_5712(rig);

	msleep(30);
	KUNIT_ASSERT_EQ(test, tlc_count_lit(rig), 4);
	tlc_mark(rig);
	return rig;
}

static void expect_steady(struct tlc_rig *rig, unsigned int led)
{
	struct tlcm_history history = tlc_history(rig, led);

	TLC_EXPECT_STAYED_LIT(rig, led);
	KUNIT_EXPECT_EQ(rig->test, history.min_microamp, history.peak_microamp);
	KUNIT_EXPECT_EQ(rig->test, history.min_duty_ppm, history.max_duty_ppm);
}

static void check_handover(struct kunit *test, const char *wiring)
{
	struct tlc_rig *rig = boot(test, wiring, "");
	u32 not_kept = tlc_light(rig, 0).microamp;

	tlc_must_bind(rig);
	msleep(250);

	KUNIT_EXPECT_EQ(test, tlc_history(rig, 0).peak_microamp, not_kept);
	expect_steady(rig, KEPT);
	TLC_EXPECT_STAYED_DARK(rig, 3);
	TLC_EXPECT_LIT(rig, 5);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 2);
	TLC_EXPECT_NO_EVENT(rig);

	TLC_EXPECT_INT(rig, 3, "brightness", 0);
	TLC_EXPECT_FILE(rig, KEPT, "health", "ok");
	TLC_EXPECT_FILE(rig, TLC_CHAIN, "self_test", "none");
	if (tlc_is(rig, TLC_GRAY)) {
		TLC_EXPECT_INT(rig, KEPT, "dot_correction", BOOT_DC);
		TLC_EXPECT_INT(rig, KEPT, "brightness", GRAY_LEVEL);
		TLC_EXPECT_INT(rig, TLC_CHIP(0), "brightness_control_red", 150);
		TLC_EXPECT_INT(rig, TLC_CHIP(1), "brightness_control_blue", 200);
		TLC_EXPECT_FILE(rig, TLC_CHIP(0), "dc_range_red", "high");
		TLC_EXPECT_FILE(rig, TLC_CHIP(1), "dc_range_blue", "low");
	} else {
		TLC_EXPECT_INT(rig, KEPT, "dot_correction", 255);
		TLC_EXPECT_INT(rig, KEPT, "brightness", BOOT_DC + 1);
		TLC_EXPECT_INT(rig, TLC_CHAIN, "dimmer_pwm0", 2500);
	}

	tlc_show(rig, KEPT, 0);
	TLC_EXPECT_DARK(rig, KEPT);
}

static void what_a_boot_loader_lit_is_kept_without_a_flicker(struct kunit *test)
{
	check_handover(test, TLC_SUPPLIES);
}

static void so_it_is_with_gclk_from_a_clock(struct kunit *test)
{
	check_handover(test, TLC_GCLK_CLOCK);
}

static void a_limit_wins_over_what_a_boot_loader_set(struct kunit *test)
{
	struct tlc_rig *rig = boot(test, "", "led-max-microamp = <3000>;");
	u32 before = tlc_light(rig, KEPT).microamp;

	KUNIT_ASSERT_GT(test, before, 3000);
	tlc_must_bind(rig);
	TLC_EXPECT_STAYED_LIT(rig, KEPT);
	KUNIT_EXPECT_EQ(test, tlc_history(rig, KEPT).peak_microamp, before);
	TLC_EXPECT_NEAR(test, tlc_light(rig, KEPT).microamp, 2900, 100);

	tlc_set_full(rig, KEPT);
	KUNIT_EXPECT_LE(test, tlc_light(rig, KEPT).microamp, 3000);
}

static void a_kept_level_is_cut_to_max_brightness(struct kunit *test)
{
	struct tlc_rig *rig = boot(test, "", "max-brightness = <50>;");

	tlc_must_bind(rig);
	TLC_EXPECT_STAYED_LIT(rig, KEPT);
	TLC_EXPECT_INT(rig, KEPT, "brightness", 50);

	/* 50 counts of 4096; or 50 256ths of 20 mA. */
	if (tlc_is(rig, TLC_GRAY))
		TLC_EXPECT_NEAR(test, tlc_light(rig, KEPT).duty_ppm, 12207, 1);
	else
		TLC_EXPECT_NEAR(test, tlc_light(rig, KEPT).microamp, 3906, 1);
}

static void nothing_is_kept_from_replies_that_cannot_be_trusted(struct kunit *test)
{
	struct tlc_rig *rig = boot(test, "", "");

	tlc_sim_set_wire(rig->chain, TLC_SIM_MISO, TLC_SIM_WIRE_HIGH);
	tlc_must_bind(rig);
	TLC_EXPECT_LOGGED(rig, "default-state", "keep");
	TLC_EXPECT_STAYED_DARK(rig, 3);
	TLC_EXPECT_DARK(rig, KEPT);
	TLC_EXPECT_INT(rig, KEPT, "brightness", 0);
}

static void nothing_is_kept_or_latched_if_latch_was_left_low(struct kunit *test)
{
	struct tlc_rig *rig = boot(test, "", "");
	u8 junk[2 * GRAY_BYTES];

	memset(junk, 0xff, sizeof(junk));
	tlc_sim_drive(rig->chain, TLCM_LATCH, false);
	tlc_sim_shift(rig->chain, junk, NULL, 8 * sizeof(junk));
	tlc_must_bind(rig);

	TLC_EXPECT_LOGGED(rig, "keep", "latch");
	TLC_EXPECT_DARK(rig, KEPT);
	TLC_EXPECT_STAYED_DARK(rig, 3);
	TLC_EXPECT_LIT(rig, 5);
}

static void after_a_cold_boot_keep_is_off_and_the_led_works(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	TLC_PROBE(rig, TLC_SUPPLIES "%s", tlc_led_nodes(rig, 2, KEEP));
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 0);
	TLC_EXPECT_INT(rig, 0, "brightness", 0);

	KUNIT_EXPECT_EQ(test, tlc_write_frame(rig, tlc_flat_frame(rig, U16_MAX)), 0);
	msleep(20);
	TLC_EXPECT_NEAR(test, tlc_mean_microamp(rig, 0), 20000, 400);
	tlc_expect_working(rig);
}

static void a_retained_led_is_kept_by_the_next_probe(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	u32 full;

	TLC_PROBE(rig, "led@0 { reg = <0>; " KEEP " };"
		  "led@102 { reg = <0x102>; " KEEP " retain-state-shutdown; };");
	TLC_WRITE(rig, KEPT, "dot_correction", "100");
	if (tlc_is(rig, BIT(TLC_5712)))
		TLC_WRITE(rig, TLC_CHAIN, "dimmer_pwm0", "4000");
	tlc_set_full(rig, 0);
	full = tlc_light(rig, 0).microamp;
	tlc_set(rig, KEPT, rig->chip->max_brightness / 2);
	msleep(20);
	tlc_mark(rig);

	for (unsigned int round = 0; round < 2; round++) {
		tlc_rig_unbind(rig);
		msleep(30);
		tlc_must_bind(rig);
		tlc_scan(rig);
		expect_steady(rig, KEPT);
		KUNIT_EXPECT_GT(test, tlc_read_int(rig, KEPT, "brightness"), 0);
		KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 1);
	}
	TLC_EXPECT_NO_EVENT(rig);

	tlc_set_full(rig, 0);
	KUNIT_EXPECT_EQ(test, tlc_light(rig, 0).microamp, full);
}

static void a_multicolor_led_is_kept_in_its_colour(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	unsigned int max = rig->chip->max_brightness;

	TLC_PROBE(rig, "multi-led@0 { reg = <0>; color = <LED_COLOR_ID_MULTI>; " KEEP
		  "retain-state-shutdown; led@0 { reg = <0>; color = <LED_COLOR_ID_RED>; };"
		  "led@2 { reg = <2>; color = <LED_COLOR_ID_GREEN>; };"
		  "led@102 { reg = <0x102>; color = <LED_COLOR_ID_BLUE>; }; };");
	TLC_WRITE(rig, 0, "multi_intensity", "%u 0 %u", max / 4, max);
	tlc_set(rig, 0, max / 2);
	tlc_mark(rig);

	tlc_rig_unbind(rig);
	tlc_must_bind(rig);

	/* The files describe the same colour, so writing them back changes nothing. */
	tlc_set(rig, 0, tlc_read_int(rig, 0, "brightness"));
	expect_steady(rig, 0);
	expect_steady(rig, KEPT);
	TLC_EXPECT_STAYED_DARK(rig, 2);
}

#define RETAINED	KEEP "retain-state-shutdown;"

static void rebind(struct tlc_rig *rig)
{
	tlc_rig_unbind(rig);
	tlc_must_bind(rig);
}

/* Output 0x102 is lit in each of these, and no rebinding changes what its LED can give. */
static void rebinding_changes_neither_the_light_nor_full_brightness(struct kunit *test)
{
	static const char *const leds[] = {
		"led@102 { reg = <0x102>;" RETAINED "};",
		"led@102 { reg = <0x102>;" RETAINED "ti,dot-correction = <100>; };",
		"led@102 { reg = <0x102>;" RETAINED "led-max-microamp = <7000>; };",
		"led@102 { reg = <0x102>;" RETAINED "led-sources = <0x102 0x105 2>;"
		"led-max-microamp = <31000>; };",
		"multi-led@102 { reg = <0x102>; color = <LED_COLOR_ID_MULTI>;" RETAINED
		"led@102 { reg = <0x102>; color = <LED_COLOR_ID_RED>; };"
		"led@2 { reg = <2>; color = <LED_COLOR_ID_GREEN>; }; };",
	};
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	unsigned int max = rig->chip->max_brightness;
	const unsigned int levels[] = { max / 2, 1, max - 1, max / 3, 0 };

	for (unsigned int i = 0; i < ARRAY_SIZE(leds); i++) {
		u32 full;

		TLC_PROBE(rig, TLC_NO_POLL "%s", leds[i]);
		if (tlc_exists(rig, KEPT, "multi_intensity"))
			TLC_WRITE(rig, KEPT, "multi_intensity", "%u %u", max, max / 2);
		tlc_set_full(rig, KEPT);
		full = tlc_mean_microamp(rig, KEPT);
		KUNIT_ASSERT_GT(test, full, 0);

		for (unsigned int j = 0; j < ARRAY_SIZE(levels); j++) {
			tlc_show(rig, KEPT, levels[j]);
			tlc_mark(rig);
			for (unsigned int round = 0; round < 3; round++)
				rebind(rig);

			if (levels[j])
				expect_steady(rig, KEPT);
			else
				TLC_EXPECT_STAYED_DARK(rig, KEPT);

			/* A dark LED has no colour to keep. */
			if (!levels[j] && tlc_exists(rig, KEPT, "multi_intensity"))
				TLC_WRITE(rig, KEPT, "multi_intensity", "%u 0", max);
			tlc_set_full(rig, KEPT);
			KUNIT_EXPECT_EQ_MSG(test, tlc_mean_microamp(rig, KEPT), full, "%s at %u",
					    leds[i], levels[j]);
		}
		tlc_rig_reset(rig);
	}
}

static void a_code_above_the_calibration_is_full_brightness(struct kunit *test)
{
	struct tlc_rig *rig = boot(test, "", "ti,dot-correction = <31>;");

	tlc_must_bind(rig);
	TLC_EXPECT_STAYED_LIT(rig, KEPT);
	TLC_EXPECT_INT(rig, KEPT, "dot_correction", 31);
	TLC_EXPECT_INT(rig, KEPT, "brightness", 256);
	KUNIT_EXPECT_EQ(test, tlc_light(rig, KEPT).microamp, 2500);
}

/* The boot loader gives 5 mA to outputs 0 and 2 of each chip, and none to the others. */
static void outputs_in_parallel_keep_their_sum(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_rig_describe(rig, "led@4 { reg = <4>; led-sources = <4 0 0x100 0x104>;" KEEP "};");
	boot_5712(rig);
	tlc_must_bind(rig);

	TLC_EXPECT_INT(rig, 4, "brightness", 32);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 4);
	KUNIT_EXPECT_EQ(test, tlc_light(rig, 4).microamp, 2500);
	KUNIT_EXPECT_EQ(test, tlc_light(rig, 0x100).microamp, 2500);
}

struct peak {
	struct tlc_rig *rig;
	u32 microamp;
};

static void note_sum(void *data)
{
	struct peak *peak = data;

	peak->microamp = max(peak->microamp, tlc_light(peak->rig, 0).microamp +
					     tlc_light(peak->rig, 2).microamp);
}

static void nor_do_they_pass_it_while_they_are_evened_out(struct kunit *test)
{
	static const u8 dim_output_0[] = { 0x46, 15 };
	struct peak peak = { tlc_rig_new(test, NULL) };
	struct tlc_rig *rig = peak.rig;

	tlc_rig_describe(rig, "led@0 { reg = <0>; led-sources = <0 2>;" KEEP "};");
	boot_5712(rig);
	boot_send(rig, dim_output_0, 16, false);

	tlc_sim_on_transfer(rig->chain, note_sum, &peak);
	KUNIT_EXPECT_EQ(test, tlc_rig_bind(rig), 0);
	tlc_rig_unbind(rig);
	tlc_sim_on_transfer(rig->chain, NULL, NULL);
	KUNIT_EXPECT_EQ(test, peak.microamp, 1250 + 5000);
}

static void a_dark_colour_stays_on_the_pwm_input_of_its_led(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test,
		"pwms = " PWM(0) "," PWM(1) "; pwm-names = \"pwm0\", \"pwm1\";"
		"multi-led@0 { reg = <0>; color = <LED_COLOR_ID_MULTI>;" RETAINED
		"led@0 { reg = <0>; color = <LED_COLOR_ID_RED>; };"
		"led@2 { reg = <2>; color = <LED_COLOR_ID_GREEN>; }; };");

	TLC_WRITE(rig, 0, "pwm_input", "1");
	TLC_WRITE(rig, 0, "multi_intensity", "0 256");
	tlc_set(rig, 0, 256);
	rebind(rig);

	TLC_EXPECT_INT(rig, 0, "pwm_input", 1);
	TLC_WRITE(rig, TLC_CHAIN, "dimmer_pwm1", "2500");
	TLC_WRITE(rig, 0, "multi_intensity", "256 256");
	tlc_sync(rig);
	KUNIT_EXPECT_EQ(test, tlc_light(rig, 0).duty_ppm, 250000);
	KUNIT_EXPECT_EQ(test, tlc_light(rig, 2).duty_ppm, 250000);
}

static void check_keep_means_off(struct kunit *test, const char *wiring)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	TLC_PROBE(rig, "%s led@2 { reg = <2>; " KEEP " retain-state-shutdown; };", wiring);
	tlc_set_full(rig, 2);
	tlc_rig_unbind(rig);
	TLC_EXPECT_LIT(rig, 2);

	tlc_must_bind(rig);
	TLC_EXPECT_LOGGED(rig, "led@2", "keep");
	TLC_EXPECT_DARK(rig, 2);
	TLC_EXPECT_INT(rig, 2, "brightness", 0);
}

static void keep_means_off_on_chips_that_cannot_be_read(struct kunit *test)
{
	check_keep_means_off(test, "");
}

static void keep_means_off_without_miso(struct kunit *test)
{
	check_keep_means_off(test, TLC_NO_MISO);
}

/* With a scale the BC starts at its highest, so the limit lowers the dot correction instead. */
static void a_limit_that_a_low_bc_met_does_not_dim_a_scaled_led_twice(struct kunit *test)
{
	struct tlc_rig *rig;
	u64 before;

	tlc_need_scale(test);
	rig = boot(test, TLC_COOLING, "led-max-microamp = <11000>;");
	before = tlc_mean_picoamps(rig, KEPT);
	tlc_must_bind(rig);
	msleep(20);
	TLC_EXPECT_NEAR(test, tlc_mean_picoamps(rig, KEPT), before, div_u64(before, 50));
}

static struct kunit_case tlc_handover_cases[] = {
	TLC_CASE(what_a_boot_loader_lit_is_kept_without_a_flicker, tlc_each_dc_extreme),
	TLC_CASE(so_it_is_with_gclk_from_a_clock, tlc_each_gray),
	TLC_CASE(a_limit_wins_over_what_a_boot_loader_set, tlc_each_dc_extreme),
	TLC_CASE(a_limit_that_a_low_bc_met_does_not_dim_a_scaled_led_twice, tlc_each_gray),
	TLC_CASE(a_kept_level_is_cut_to_max_brightness, tlc_each_with_dc),
	TLC_CASE(nothing_is_kept_from_replies_that_cannot_be_trusted, tlc_each_with_dc),
	TLC_CASE(nothing_is_kept_or_latched_if_latch_was_left_low, tlc_each_gray),
	TLC_CASE(after_a_cold_boot_keep_is_off_and_the_led_works, tlc_each_dc_extreme),
	TLC_CASE(a_retained_led_is_kept_by_the_next_probe, tlc_each_dc_extreme),
	TLC_CASE(a_multicolor_led_is_kept_in_its_colour, tlc_each_with_dc),
	TLC_CASE(rebinding_changes_neither_the_light_nor_full_brightness, tlc_each_with_dc),
	TLC_CASE(a_code_above_the_calibration_is_full_brightness, one_register),
	TLC_CASE(outputs_in_parallel_keep_their_sum, one_register),
	TLC_CASE(nor_do_they_pass_it_while_they_are_evened_out, one_register),
	TLC_CASE(a_dark_colour_stays_on_the_pwm_input_of_its_led, one_register),
	TLC_CASE(keep_means_off_on_chips_that_cannot_be_read, unreadable),
	TLC_CASE(keep_means_off_without_miso, tlc_each_with_dc),
	{ }
};

static struct kunit_suite tlc_handover_suite = {
	.name = "tlc-handover",
	.test_cases = tlc_handover_cases,
};

kunit_test_suite(tlc_handover_suite);
