// SPDX-License-Identifier: GPL-2.0-only
/* TLC6C5712: currents, PWM inputs, options, locks, and the words that get them there. */

#include "harness/inspect.h"

#define LED		0x107
#define LED_NODES	"led@0 { reg = <0>; }; led@107 { reg = <0x107>; };"

#define PWM(n)		"<&pwm " #n " 5000000 PWM_POLARITY_INVERTED>"
#define SIX_PWMS	"pwms = " PWM(0) "," PWM(1) "," PWM(2) "," \
			PWM(3) "," PWM(4) "," PWM(5) ";" \
			"pwm-names = \"pwm0\", \"pwm1\", \"pwm2\", \"pwm3\", \"pwm4\", \"pwm5\";"

TLC_PARAMS(two_chips, BIT(TLC_5712), TLC_FIRST_READINGS, 2)
TLC_PARAMS(both_extremes, BIT(TLC_5712), TLC_EXTREME_READINGS, 2)
TLC_PARAMS(each_length, BIT(TLC_5712), TLC_FIRST_READINGS, 1, 4)

/* Equation 3, at 20 mA full scale. */
static u32 microamp_of(unsigned int code)
{
	return 20000 * (code + 1) / 256;
}

static void full_scale_follows_the_resistor(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "ti,iref-ohms = <30725 8780>;" LED_NODES);

	/* Sections 8.2.1 and 8.2.2: 20 mA, 70 mA, and a dot correction of 204 for 16 mA. */
	tlc_set(rig, 0, 256);
	tlc_set(rig, LED, 256);
	TLC_EXPECT_CURRENT(rig, 0, 20000, 0);
	TLC_EXPECT_CURRENT(rig, LED, 70000, 20);
	TLC_WRITE(rig, 0, "dot_correction", "0xcc");
	TLC_EXPECT_CURRENT(rig, 0, 16000, 20);
}

static void brightness_is_256ths_of_the_calibrated_current(struct kunit *test)
{
	static const struct {
		u16 calibration, brightness, code;
	} rows[] = {
		{ 255, 1, 0 }, { 255, 2, 1 }, { 255, 128, 127 }, { 255, 255, 254 },
		{ 255, 256, 255 }, { 127, 256, 127 }, { 127, 128, 63 }, { 127, 2, 0 },
		{ 204, 100, 79 },
		/* No brightness but 0 is dark, and nor is a dot correction of 0. */
		{ 15, 1, 0 }, { 0, 256, 0 },
	};
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL LED_NODES);

	TLC_EXPECT_INT(rig, LED, "max_brightness", 256);
	for (unsigned int i = 0; i < ARRAY_SIZE(rows); i++) {
		TLC_WRITE(rig, LED, "dot_correction", "%u", rows[i].calibration);
		tlc_set(rig, LED, rows[i].brightness);
		KUNIT_EXPECT_EQ(test, tlc_light(rig, LED).microamp, microamp_of(rows[i].code));
		TLC_EXPECT_NEAR(test, tlc_read_int(rig, LED, "current_microamp"),
				microamp_of(rows[i].calibration), 1);
	}

	tlc_set(rig, LED, 0);
	TLC_EXPECT_DARK(rig, LED);
	TLC_EXPECT_PEEK(rig, 1, "ch_on_mask", 7, 1);
}

static void an_output_never_lights_with_its_old_current(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL LED_NODES);

	tlc_set(rig, LED, 256);
	tlc_set(rig, LED, 0);
	tlc_mark(rig);
	tlc_set(rig, LED, 8);
	KUNIT_EXPECT_EQ(test, tlc_history(rig, LED).peak_microamp, microamp_of(7));

	tlc_mark(rig);
	tlc_set(rig, LED, 0);
	KUNIT_EXPECT_EQ(test, tlc_history(rig, LED).peak_microamp, microamp_of(7));
}

static void expect_pictures_in_14_latches(struct tlc_rig *rig)
{
	u16 *frame = tlc_flat_frame(rig, 0);
	int address;

	/* The wire test of probe may leave one more read of the flags to come. */
	tlc_scan(rig);

	/* Every current changes, and then outputs swap between lit and dark as well. */
	for (unsigned int round = 0; round < 3; round++) {
		for (unsigned int slot = 0; slot < tlc_frame_slots(rig); slot++)
			frame[slot] = round && slot % 3 == round ? 0 : 1 + 5 * slot + round;

		tlc_mark(rig);
		tlc_show_frame(rig, frame);
		KUNIT_EXPECT_LE(rig->test, tlc_counters(rig).latches, 14);

		tlc_for_each_output(rig, address) {
			u16 level = frame[tlc_frame_slot(rig, address)];

			KUNIT_EXPECT_EQ(rig->test, tlc_light(rig, address).microamp,
					level ? microamp_of(level - 1) : 0);
		}
	}
}

static void the_chips_take_their_own_words_side_by_side(struct kunit *test)
{
	expect_pictures_in_14_latches(tlc_rig_start(test, TLC_NO_POLL));
}

static void chip_select_can_be_the_latch(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL TLC_NO_LATCH);

	TLC_EXPECT_FILE(rig, TLC_CHAIN, "self_test", "pass");
	expect_pictures_in_14_latches(rig);
	tlc_break(rig, LED, TLCM_LED_SHORT);
	TLC_EXPECT_EVENT(rig, LED, "fault", "short", 100);
	tlc_scan(rig);
	TLC_EXPECT_NO_EVENT(rig);
}

static void each_output_follows_the_pwm_input_that_it_is_mapped_to(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL SIX_PWMS);
	int address;

	for (unsigned int input = 0; input < 6; input++) {
		char file[16];

		snprintf(file, sizeof(file), "dimmer_pwm%u", input);
		TLC_WRITE(rig, TLC_CHAIN, file, "%u", 1000 * (input + 1));
	}
	tlc_show_pattern(rig, 0xffffff);

	/* The second round moves each one, so a field that kept old bits would show. */
	for (unsigned int round = 0; round < 2; round++) {
		tlc_for_each_output(rig, address)
			TLC_WRITE(rig, address, "pwm_input", "%u", (address + 3 * round) % 6);
		tlc_for_each_output(rig, address)
			TLC_EXPECT_NEAR(test, tlc_light(rig, address).duty_ppm,
					100000 * ((address + 3 * round) % 6 + 1), 0);
	}

	KUNIT_EXPECT_EQ(test, tlc_write(rig, LED, "pwm_input", "6"), -EINVAL);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "ok");
	TLC_EXPECT_NO_EVENT(rig);
}

static void an_led_starts_on_the_input_that_its_node_names(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, SIX_PWMS "led@0 { reg = <0>; };"
					    "led@107 { reg = <0x107>; ti,pwm-input = <5>; };");

	TLC_EXPECT_INT(rig, 0, "pwm_input", 0);
	TLC_EXPECT_INT(rig, LED, "pwm_input", 5);
	tlc_set(rig, 0, 256);
	tlc_set(rig, LED, 256);
	TLC_WRITE(rig, TLC_CHAIN, "dimmer_pwm5", "0");
	TLC_EXPECT_LIT(rig, 0);
	TLC_EXPECT_DARK(rig, LED);
}

static void a_dimmer_keeps_the_on_and_off_times_that_diagnostics_need(struct kunit *test)
{
	/* Section 7.3.3.1: 0.1% to 99.2% at 200 Hz. The driver may keep up to 1 us inside that. */
	static const struct {
		u32 level, duty_ppm;
	} rows[] = {
		{ 10000, 991900 }, { 9921, 991900 }, { 5000, 500000 }, { 10, 1100 }, { 1, 1100 },
	};
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL LED_NODES);

	TLC_EXPECT_INT(rig, TLC_CHAIN, "dimmer_pwm0", 10000);
	KUNIT_EXPECT_FALSE(test, tlc_exists(rig, TLC_CHAIN, "dimmer_pwm1"));
	tlc_set(rig, LED, 256);

	for (unsigned int i = 0; i < ARRAY_SIZE(rows); i++) {
		TLC_WRITE(rig, TLC_CHAIN, "dimmer_pwm0", "%u", rows[i].level);
		TLC_EXPECT_INT(rig, TLC_CHAIN, "dimmer_pwm0", rows[i].level);
		TLC_EXPECT_NEAR(test, tlc_light(rig, LED).duty_ppm, rows[i].duty_ppm, 100);

		tlc_break(rig, LED, TLCM_LED_OPEN);
		KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "open");
		tlc_break(rig, LED, TLCM_LED_OK);
		KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "ok");
	}
}

static void each_option_sets_its_own_bit(struct kunit *test)
{
	static const struct {
		const char *field, *clear, *set;
	} options[] = {
		{ "slow_slew_rate", "ti,slew-rate = \"fast\";", "ti,slew-rate = \"slow\";" },
		{ "wls_th", "ti,supply-threshold-microvolt = <4200000>;",
		  "ti,supply-threshold-microvolt = <2770000>;" },
		{ "dis_off_fault_diag", "", "ti,no-off-state-diagnostics;" },
	};
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	for (unsigned int i = 0; i < ARRAY_SIZE(options); i++) {
		TLC_PROBE(rig, "%s %s" LED_NODES, options[i].set,
			  options[(i + 1) % ARRAY_SIZE(options)].clear);

		/* The tests share the options' register. */
		KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "pass");
		for (unsigned int j = 0; j < ARRAY_SIZE(options); j++)
			TLC_EXPECT_PEEK(rig, 1, options[j].field, 0, i == j);
	}
}

static void no_pull_up_is_for_one_output(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "led@0 { reg = <0>; };"
					    "led@106 { reg = <0x106>; };"
					    "led@107 { reg = <0x107>; ti,no-pull-up; };");

	TLC_EXPECT_PEEK(rig, 1, "dis_pull_up", 7, 1);
	TLC_EXPECT_PEEK(rig, 1, "dis_pull_up", 6, 0);
	TLC_EXPECT_PEEK(rig, 0, "dis_pull_up", 0, 0);
}

static void expect_locks(struct tlc_rig *rig, bool all)
{
	for (unsigned int chip = 0; chip < rig->chips; chip++) {
		TLC_EXPECT_PEEK(rig, chip, "lock_map", 0, 1);
		TLC_EXPECT_PEEK(rig, chip, "lock_misc", 0, 1);
		TLC_EXPECT_PEEK(rig, chip, "lock_corr", 0, all);
		TLC_EXPECT_PEEK(rig, chip, "lock_mask", 0, all);
	}
}

static void the_locks_are_closed_again_after_every_operation(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	/* The second probe meets the locks that the first left. */
	for (int all = 1; all >= 0; all--) {
		TLC_PROBE(rig, TLC_NO_POLL "%s" LED_NODES, all ? "ti,lock-registers;" : "");
		tlc_scan(rig);
		expect_locks(rig, all);

		tlc_set(rig, LED, 64);
		KUNIT_EXPECT_EQ(test, tlc_light(rig, LED).microamp, 5000);
		expect_locks(rig, all);

		TLC_WRITE(rig, 0, "pwm_input", "3");
		TLC_EXPECT_PEEK(rig, 0, "pwm_map", 0, 3);
		expect_locks(rig, all);

		KUNIT_EXPECT_STREQ(test, tlc_self_test_result(rig), "pass");
		expect_locks(rig, all);
	}
}

static void a_reset_chip_interrupts_and_gets_every_register_back(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL SIX_PWMS
		"ti,lock-registers; ti,slew-rate = \"slow\"; led@0 { reg = <0>; };"
		"led@107 { reg = <0x107>; ti,pwm-input = <4>; ti,dot-correction = <127>;"
		"ti,no-pull-up; };");

	TLC_WRITE(rig, TLC_CHAIN, "dimmer_pwm4", "2500");
	tlc_set(rig, 0, 256);
	tlc_set(rig, LED, 128);
	tlc_mark(rig);

	KUNIT_ASSERT_EQ(test, tlc_sim_brown_out(rig->chain, 1), 0);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", "reset", 20);
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "recovered", "reset", 20);

	TLC_EXPECT_STAYED_LIT(rig, 0);
	KUNIT_EXPECT_EQ(test, tlc_light(rig, LED).microamp, 5000);
	KUNIT_EXPECT_EQ(test, tlc_history(rig, LED).peak_microamp, 5000);
	KUNIT_EXPECT_EQ(test, tlc_history(rig, LED).max_duty_ppm, 250000);
	TLC_EXPECT_PEEK(rig, 1, "slow_slew_rate", 0, 1);
	TLC_EXPECT_PEEK(rig, 1, "dis_pull_up", 7, 1);
	TLC_EXPECT_PEEK(rig, 1, "por_flag", 0, 0);
	expect_locks(rig, true);

	/* The fault masks, which reset to masked, are open again too. */
	tlc_scan(rig);
	tlc_break(rig, LED, TLCM_LED_SHORT);
	TLC_EXPECT_EVENT(rig, LED, "fault", "short", 20);
	TLC_EXPECT_NO_EVENT(rig);
}

static void a_register_that_reads_back_wrong_is_a_link_fault_and_is_mended(struct kunit *test)
{
	/* Chip 1 is told to activate outputs 6 to 11, while chip 0 reads its status. */
	static const u8 noise[] = { 0x53, 0x00, 0xa2, 0x00 };
	struct tlc_rig *rig = tlc_rig_start(test, TLC_NO_POLL LED_NODES);

	tlc_scan(rig);
	tlc_latch_noise(rig, noise, sizeof(noise));
	TLC_EXPECT_LIT(rig, LED);

	tlc_scan(rig);
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 0);
	TLC_EXPECT_INT(rig, TLC_CHIP(1), "fault_link", 1);
	TLC_EXPECT_INT(rig, TLC_CHIP(1), "fault_reset", 0);
	KUNIT_EXPECT_STREQ(test, tlc_scanned_health(rig, LED), "ok");
}

static struct kunit_case tlc6c5712_cases[] = {
	TLC_CASE(full_scale_follows_the_resistor, two_chips),
	TLC_CASE(brightness_is_256ths_of_the_calibrated_current, two_chips),
	TLC_CASE(an_output_never_lights_with_its_old_current, two_chips),
	TLC_CASE(the_chips_take_their_own_words_side_by_side, each_length),
	TLC_CASE(chip_select_can_be_the_latch, both_extremes),
	TLC_CASE(each_output_follows_the_pwm_input_that_it_is_mapped_to, two_chips),
	TLC_CASE(an_led_starts_on_the_input_that_its_node_names, two_chips),
	TLC_CASE(a_dimmer_keeps_the_on_and_off_times_that_diagnostics_need, both_extremes),
	TLC_CASE(each_option_sets_its_own_bit, two_chips),
	TLC_CASE(no_pull_up_is_for_one_output, two_chips),
	TLC_CASE(the_locks_are_closed_again_after_every_operation, both_extremes),
	TLC_CASE(a_reset_chip_interrupts_and_gets_every_register_back, both_extremes),
	TLC_CASE(a_register_that_reads_back_wrong_is_a_link_fault_and_is_mended, both_extremes),
	{ }
};

static struct kunit_suite tlc6c5712_suite = {
	.name = "tlc6c5712",
	.test_cases = tlc6c5712_cases,
};

kunit_test_suite(tlc6c5712_suite);
