// SPDX-License-Identifier: GPL-2.0-only
/* Which sysfs files a chain has as it is wired, and what they do with a bad write. */

#include <linux/ctype.h>

#include "harness/steps.h"

#define C5712		BIT(TLC_5712)
#define C5724		BIT(TLC_5724)
#define C5816		BIT(TLC_5816)
#define LED		0x100
#define CHIP		TLC_CHIP(1)

TLC_PARAMS(only_5712, C5712, TLC_FIRST_READINGS, 2)
TLC_PARAMS(with_settings, TLC_ADJUSTABLE, TLC_FIRST_READINGS, 2)

enum { MISO = BIT(0), IREF = BIT(1), BLANK = BIT(2), PWM = BIT(3) };

static const struct {
	int where;
	const char *name;
	int mode;
	u32 chips;
	u32 needs;
	const char *at_first;
} files[] = {
	{ LED, "dot_correction", 0644, TLC_GRAY, 0, "127" },
	{ LED, "dot_correction", 0644, C5712, 0, "255" },
	{ LED, "max_dot_correction", 0444, TLC_WITH_DC },
	{ LED, "current_microamp", 0444, TLC_WITH_IREF, IREF },
	{ LED, "health", 0444, TLC_ALL },
	{ LED, "fault_any", 0444, TLC_WITH_HEALTH, MISO, "0" },
	{ LED, "fault_open", 0444, TLC_WITH_ERR, MISO, "0" },
	{ LED, "fault_short", 0444, TLC_WITH_ERR, MISO, "0" },
	{ LED, "fault_ground", 0444, TLC_WITH_DC, MISO, "0" },
	{ LED, "fault_adjacent", 0444, TLC_WITH_DC, MISO | BLANK, "0" },
	{ LED, "fault_clear", 0200, TLC_WITH_HEALTH, MISO },
	{ LED, "pwm_input", 0644, C5712, 0, "0" },
	{ TLC_CHAIN, "frame", 0644, TLC_ALL },
	{ TLC_CHAIN, "sync", 0200, TLC_ALL },
	{ TLC_CHAIN, "fault_scan", 0200, TLC_ALL, MISO },
	{ TLC_CHAIN, "self_test", 0644, TLC_WITH_DC, MISO, "pass" },
	{ TLC_CHAIN, "self_test", 0644, TLC_ALL & ~TLC_WITH_DC, MISO, "none" },
	{ TLC_CHAIN, "poll_interval_ms", 0644, TLC_WITH_ERR, MISO, "200" },
	{ TLC_CHAIN, "poll_interval_ms", 0644, TLC_WITH_GAIN | BIT(TLC_5947), MISO, "0" },
	{ TLC_CHAIN, "poll_interval_ms", 0644, BIT(TLC_5925) | TLC_59X, MISO, "1000" },
	{ TLC_CHAIN, "dimmer_pwm0", 0644, C5712, PWM, "10000" },
	{ TLC_CHAIN, "dimmer_pwm1" },
	{ TLC_CHAIN, "dimmer_gclk" },
	{ TLC_CHAIN, "dimmer_g1" },
	{ TLC_CHAIN, "dimmer_oe" },
	{ CHIP, "brightness_control_red", 0644, TLC_GRAY, 0, "255" },
	{ CHIP, "brightness_control_green", 0644, C5724, 0, "255" },
	{ CHIP, "brightness_control_blue", 0644, TLC_GRAY, 0, "255" },
	{ CHIP, "dc_range_red", 0644, TLC_GRAY, 0, "high" },
	{ CHIP, "dc_range_green", 0644, C5724, 0, "high" },
	{ CHIP, "dc_range_blue", 0644, TLC_GRAY, 0, "high" },
	{ CHIP, "current_gain", 0644, TLC_WITH_GAIN, 0, "255" },
	{ CHIP, "fault_overheat_warning", 0444, TLC_WITH_DC, MISO, "0" },
	{ CHIP, "fault_overheat", 0444, TLC_WITH_ERR, MISO, "0" },
	{ CHIP, "fault_reference", 0444, TLC_WITH_DC, MISO, "0" },
	{ CHIP, "fault_supply", 0444, C5712, MISO, "0" },
	{ CHIP, "fault_clock", 0444, TLC_WITH_DC, MISO | PWM, "0" },
	{ CHIP, "fault_reset", 0444, TLC_WITH_DC, MISO, "0" },
	{ CHIP, "fault_command", 0444, C5816, MISO, "0" },
	{ CHIP, "fault_self_test", 0444, TLC_WITH_DC, MISO, "0" },
	{ CHIP, "fault_link", 0444, TLC_ALL, 0, "0" },
	{ CHIP, "fault_clear", 0200, TLC_ALL },
	{ TLC_CHIP(2), "fault_link" },
	{ TLC_HWMON, "temp2_max_alarm", 0444, TLC_WITH_DC, MISO, "0" },
	{ TLC_HWMON, "temp2_crit_alarm", 0444, TLC_WITH_ERR, MISO, "0" },
	{ TLC_HWMON, "temp2_label", 0444, TLC_WITH_ERR, MISO, "chip1" },
	{ TLC_HWMON, "in1_min_alarm", 0444, C5712, MISO, "0" },
	{ TLC_HWMON, "curr2_alarm", 0444, TLC_WITH_HEALTH, MISO, "0" },
	{ TLC_HWMON, "temp3_crit_alarm" },
	{ TLC_HWMON, "temp1_input" },
	{ TLC_HWMON, "in0_input" },
	{ TLC_HWMON, "curr1_input" },
};

/* A file whose value depends on the chip has two rows. */
static bool has_another_row(struct tlc_rig *rig, unsigned int row)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(files); i++)
		if (i != row && tlc_is(rig, files[i].chips) && files[i].where == files[row].where &&
		    !strcmp(files[i].name, files[row].name))
			return true;
	return false;
}

static void check_files(struct kunit *test, const char *wiring, u32 lacks)
{
	struct tlc_rig *rig = tlc_start_lit(test, wiring);

	for (unsigned int i = 0; i < ARRAY_SIZE(files); i++) {
		bool exists = tlc_is(rig, files[i].chips) && !(files[i].needs & lacks);
		const char *name = files[i].name;

		if (has_another_row(rig, i))
			continue;

		KUNIT_EXPECT_EQ_MSG(test, tlc_mode(rig, files[i].where, name),
				    exists ? files[i].mode : -ENOENT, "%s", name);
		if (exists && files[i].at_first)
			KUNIT_EXPECT_STREQ_MSG(test, tlc_read(rig, files[i].where, name),
					       files[i].at_first, "%s", name);
	}
}

static void a_chain_has_the_files_that_its_chip_can_back(struct kunit *test)
{
	check_files(test, "", 0);
}

static void without_miso_there_are_no_diagnostic_files(struct kunit *test)
{
	check_files(test, TLC_NO_MISO, MISO);
}

static void without_the_resistor_no_current_is_claimed(struct kunit *test)
{
	check_files(test, TLC_NO_IREF, IREF);
}

static void without_blank_there_is_no_adjacent_pin_flag(struct kunit *test)
{
	check_files(test, TLC_NO_BLANK, BLANK);
}

static void without_a_pwm_there_is_no_dimmer_or_clock_flag(struct kunit *test)
{
	check_files(test, TLC_NO_PWMS, PWM);
}

static void hwmon_lists_the_references_and_then_the_leds(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	int references = tlc_is(rig, TLC_WITH_DC) ? 2 : 0;
	char past[16];

	TLC_PROBE(rig, "%s %s", tlc_led_node(rig, 0x100, "label = \"oil\";"),
		  tlc_led_node(rig, 6, "label = \"brake\";"));

	TLC_EXPECT_FILE(rig, TLC_HWMON, "name", rig->chip->name);
	KUNIT_EXPECT_EQ(test, tlc_hwmon_channel(rig, "curr", "chip1 reference"),
			references ?: -ENOENT);
	KUNIT_EXPECT_EQ(test, tlc_hwmon_channel(rig, "curr", "brake"), references + 1);
	KUNIT_EXPECT_EQ(test, tlc_hwmon_channel(rig, "curr", "oil"), references + 2);
	snprintf(past, sizeof(past), "curr%d_alarm", references + 3);
	KUNIT_EXPECT_FALSE(test, tlc_exists(rig, TLC_HWMON, past));
}

/* Each file that takes a write: a good one, how it then reads, and one just out of range. */
static const struct setting {
	int where;
	const char *name;
	u32 chips;
	const char *good;
	const char *reads;
	const char *beyond;
} settings[] = {
	{ LED, "dot_correction", TLC_GRAY, "0x20\n", "32", "128" },
	{ LED, "dot_correction", C5712, "32", "32", "256" },
	{ LED, "pwm_input", C5712, "5\n", "5", "6" },
	{ CHIP, "brightness_control_red", TLC_GRAY, "0x7f", "127", "256" },
	{ CHIP, "dc_range_red", TLC_GRAY, "low\n", "low", "lower" },
	{ CHIP, "current_gain", TLC_WITH_GAIN, "0xc0\n", "192", "256" },
	{ TLC_CHAIN, "dimmer_pwm0", C5712, "5000\n", "5000", "10001" },
	{ TLC_CHAIN, "poll_interval_ms", TLC_ALL, "0x400\n", "1024", "4294967295" },
	{ TLC_CHAIN, "lamp_test", IS_ENABLED(CONFIG_LEDS_TLC_LAMP_TEST) ? TLC_ALL : 0, "0\n", "0",
	  "3601" },
	{ LED, "fault_clear", TLC_WITH_HEALTH, "1\n", NULL, "2" },
	{ CHIP, "fault_clear", TLC_ALL, "1", NULL, "0" },
	{ TLC_CHAIN, "sync", TLC_ALL, "1\n", NULL, "0" },
	{ TLC_CHAIN, "fault_scan", TLC_ALL, "1\n", NULL, "2" },
	{ TLC_CHAIN, "self_test", TLC_ALL, "1\n", NULL, "0" },
	{ }
};

static void expect_refused(struct tlc_rig *rig, const struct setting *s, const char *text, int err)
{
	const char *before = tlc_read(rig, s->where, s->name);

	KUNIT_EXPECT_EQ_MSG(rig->test, tlc_write(rig, s->where, s->name, "%s", text), err,
			    "\"%s\" to %s", text, s->name);
	KUNIT_EXPECT_STREQ_MSG(rig->test, tlc_read(rig, s->where, s->name), before, "%s", s->name);
}

static void a_bad_write_is_refused_and_changes_nothing(struct kunit *test)
{
	static const char *const junk[] = {
		"\n", "-1", "on", "1x", "1 1", "1.5", "4294967297", "99999999999999999999999",
	};
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_POLL);

	/* Let whatever probe has started come to rest. */
	tlc_scan(rig);
	tlc_mark(rig);
	for (const struct setting *s = settings; s->name; s++) {
		if (!tlc_is(rig, s->chips))
			continue;

		expect_refused(rig, s, s->beyond, -EINVAL);
		for (unsigned int i = 0; i < ARRAY_SIZE(junk); i++)
			expect_refused(rig, s, junk[i], -EINVAL);
	}
	tlc_sync(rig);
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).clocks, 0);
}

static void ordinary_input_is_taken(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, "");

	for (const struct setting *s = settings; s->name; s++) {
		if (!tlc_is(rig, s->chips))
			continue;

		KUNIT_EXPECT_EQ_MSG(test, tlc_write(rig, s->where, s->name, "%s", s->good), 0,
				    "%s", s->name);
		if (s->reads)
			TLC_EXPECT_FILE(rig, s->where, s->name, s->reads);
	}
}

static void numbers_are_taken_as_people_save_them(struct kunit *test)
{
	static const char *const forms[] = {
		"%s\r\n", "  %s \t\n\n", "\xef\xbb\xbf%s\r\n", "%s,\r\n", "00%s\n", "+%s",
	};
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_POLL);

	for (const struct setting *s = settings; s->name; s++) {
		const char *value = s->reads ?: "1";
		unsigned int count = isdigit(value[0]) ? ARRAY_SIZE(forms) : 4;

		for (unsigned int i = 0; i < count && tlc_is(rig, s->chips); i++) {
			KUNIT_EXPECT_EQ_MSG(test, 0,
					    tlc_write(rig, s->where, s->name, forms[i], value),
					    "%s, form %u", s->name, i);
			if (s->reads)
				TLC_EXPECT_FILE(rig, s->where, s->name, s->reads);
		}
	}
}

static void a_list_of_codes_takes_blanks_or_commas(struct kunit *test)
{
	static const char *const good[] = {
		"010 020", "10,20\r\n", "10, 0x14", "10;20;", "10\r\n20\r\n", "10\t20",
	};
	static const char *const bad[] = { "10,,20", ",10,20", "10", "10 20 30", "10.20", "1x 20" };
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_POLL
		"multi-led@5 { reg = <5>; #address-cells = <1>; #size-cells = <0>;"
		"led@5 { reg = <5>; color = <1>; }; led@6 { reg = <6>; color = <3>; }; };");

	for (unsigned int i = 0; i < ARRAY_SIZE(good); i++) {
		TLC_WRITE(rig, 5, "dot_correction", "1 2");
		TLC_WRITE(rig, 5, "dot_correction", "%s", good[i]);
		TLC_EXPECT_FILE(rig, 5, "dot_correction", "10 20");
	}
	for (unsigned int i = 0; i < ARRAY_SIZE(bad); i++)
		expect_refused(rig, &(struct setting){ 5, "dot_correction" }, bad[i], -EINVAL);
}

static void a_setting_that_the_bus_fails_to_carry_is_taken_back(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_POLL);
	u32 before = tlc_mean_microamp(rig, LED);

	for (const struct setting *s = settings; s->name; s++) {
		if (!tlc_is(rig, s->chips) || !s->reads || s->where == TLC_CHAIN)
			continue;

		tlc_fail_transfers(rig, TLC_SIM_FOREVER);
		expect_refused(rig, s, s->good, -EIO);
		tlc_fail_transfers(rig, 0);
		tlc_sync(rig);
		KUNIT_EXPECT_EQ_MSG(test, tlc_mean_microamp(rig, LED), before, "%s", s->name);
	}
}

/* UTF-16 text has a NUL after each digit, and sysfs passes on just one page of a longer write. */
static void a_write_is_taken_whole_or_not_at_all(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_POLL);
	char *text = kunit_kzalloc(test, 2 * PAGE_SIZE, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, text);
	for (const struct setting *s = settings; s->name; s++) {
		size_t len = strlen(s->good);
		const char *before;

		if (!tlc_is(rig, s->chips))
			continue;

		before = tlc_read(rig, s->where, s->name);
		memset(text, ' ', 2 * PAGE_SIZE);
		memcpy(text, s->good, len);
		text[2 * PAGE_SIZE - 1] = '2';
		KUNIT_EXPECT_EQ_MSG(test, tlc_write_raw(rig, s->where, s->name, text, 2 * PAGE_SIZE,
							0), -EINVAL, "%s", s->name);
		memcpy(text + len, "\0002", 2);
		KUNIT_EXPECT_EQ_MSG(test, tlc_write_raw(rig, s->where, s->name, text, len + 2, 0),
				    -EINVAL, "%s", s->name);
		KUNIT_EXPECT_STREQ(test, tlc_read(rig, s->where, s->name), before);

		/* A C program may well write its string's own NUL. */
		KUNIT_EXPECT_EQ_MSG(test, tlc_write_raw(rig, s->where, s->name, text, len + 1, 0),
				    len + 1, "%s", s->name);
	}
}

static struct kunit_case tlc_files_cases[] = {
	TLC_CASE(a_chain_has_the_files_that_its_chip_can_back, tlc_each_chip),
	TLC_CASE(without_miso_there_are_no_diagnostic_files, tlc_each_chip),
	TLC_CASE(without_the_resistor_no_current_is_claimed, tlc_each_chip),
	TLC_CASE(without_blank_there_is_no_adjacent_pin_flag, tlc_each_gray),
	TLC_CASE(without_a_pwm_there_is_no_dimmer_or_clock_flag, only_5712),
	TLC_CASE(hwmon_lists_the_references_and_then_the_leds, tlc_each_judge),
	TLC_CASE(a_bad_write_is_refused_and_changes_nothing, tlc_each_chip),
	TLC_CASE(ordinary_input_is_taken, tlc_each_chip),
	TLC_CASE(numbers_are_taken_as_people_save_them, tlc_each_chip),
	TLC_CASE(a_list_of_codes_takes_blanks_or_commas, tlc_each_with_dc),
	TLC_CASE(a_setting_that_the_bus_fails_to_carry_is_taken_back, with_settings),
	TLC_CASE(a_write_is_taken_whole_or_not_at_all, tlc_each_chip),
	{ }
};

static struct kunit_suite tlc_files_suite = {
	.name = "tlc-files",
	.test_cases = tlc_files_cases,
};

kunit_test_suite(tlc_files_suite);
