// SPDX-License-Identifier: GPL-2.0-only
/* Finding chip types, pins, faults and registers by name. */
#include "family.h"

const struct tlcm_type *const tlcm_types[] = {
	&tlcm_tlc6c5724, &tlcm_tlc6c5716, &tlcm_tlc6c5712,
	&tlcm_tlc6c5816, &tlcm_tlc5916, &tlcm_tlc5917,
	&tlcm_tlc5925, &tlcm_tlc5926, &tlcm_tlc5927,
	&tlcm_tlc5947, &tlcm_tlc6c598, &tlcm_tpic6c596, NULL
};

const char *const tlcm_pin_names[TLCM_NUM_PINS] = {
	[TLCM_SCK] = "sck",
	[TLCM_SDI] = "sdi",
	[TLCM_LATCH] = "latch",
	[TLCM_BLANK] = "blank",
	[TLCM_G2] = "g2",
	[TLCM_EN] = "en",
	[TLCM_CLR] = "clr",
	[TLCM_GCLK] = "gclk",
	[TLCM_PWM0] = "pwm0",
	[TLCM_PWM1] = "pwm1",
	[TLCM_PWM2] = "pwm2",
	[TLCM_PWM3] = "pwm3",
	[TLCM_PWM4] = "pwm4",
	[TLCM_PWM5] = "pwm5",
	[TLCM_VCC] = "vcc",
	[TLCM_VLED] = "vled",
};

const char *const tlcm_led_fault_names[TLCM_NUM_LED_FAULTS] = {
	[TLCM_LED_OK] = "ok",
	[TLCM_LED_OPEN] = "open",
	[TLCM_LED_SHORT] = "short",
	[TLCM_LED_GROUND] = "ground",
	[TLCM_LED_ADJACENT] = "adjacent",
	[TLCM_LED_ABSENT] = "absent",
};

const char *const tlcm_chip_fault_names[TLCM_NUM_CHIP_FAULTS] = {
	[TLCM_THERMAL_WARNING] = "thermal_warning",
	[TLCM_THERMAL_SHUTDOWN] = "thermal_shutdown",
	[TLCM_REF_OPEN] = "ref_open",
	[TLCM_REF_SHORT] = "ref_short",
	[TLCM_WEAK_SUPPLY] = "weak_supply",
	[TLCM_SAGGING_SUPPLY] = "sagging_supply",
	[TLCM_BROKEN_DETECTOR] = "broken_detector",
	[TLCM_STUCK_STATUS] = "stuck_status",
	[TLCM_BROKEN_ADJACENT] = "broken_adjacent",
	[TLCM_UNUSED_PIN_SHORT] = "unused_pin_short",
	[TLCM_BROKEN_ERR] = "broken_err",
};

static_assert(TLCM_NUM_READINGS <= 32, "a set of readings is a u32");

const char *const tlcm_reading_names[TLCM_NUM_READINGS] = {
	[TLCM_GRAY_APS_UNUSED_REVERSED] = "gray_aps_unused_reversed",
	[TLCM_5712_ADDRESS_ECHO] = "5712_address_echo",
	[TLCM_5712_WRITE_REPLY_ZERO] = "5712_write_reply_zero",
	[TLCM_5712_WRITE_REPLY_ONES] = "5712_write_reply_ones",
	[TLCM_5712_A8_HIGH_CHANNELS] = "5712_a8_high_channels",
	[TLCM_5816_CRC_OF_PREVIOUS] = "5816_crc_of_previous",
	[TLCM_5916_FIRST_READ_ZERO] = "5916_first_read_zero",
	[TLCM_GRAY_GS_NEXT_CYCLE] = "gray_gs_next_cycle",
	[TLCM_GRAY_GS_SATURATES] = "gray_gs_saturates",
	[TLCM_GRAY_SLOW_OUTPUTS] = "gray_slow_outputs",
	[TLCM_GRAY_RESERVED_ONES] = "gray_reserved_ones",
	[TLCM_GRAY_NEG_WITH_SAMPLE] = "gray_neg_with_sample",
	[TLCM_GRAY_FAILURE_STICKS] = "gray_failure_sticks",
	[TLCM_GRAY_GREEN_READS_ZERO] = "gray_green_reads_zero",
	[TLCM_5712_OPEN_AS_GROUND] = "5712_open_as_ground",
	[TLCM_5712_GROUND_ALSO_OPEN] = "5712_ground_also_open",
	[TLCM_5712_ANY_FLAGS_LATCH] = "5712_any_flags_latch",
	[TLCM_5712_MASK_HIDES_THERMAL] = "5712_mask_hides_thermal",
	[TLCM_5712_WEAK_SUPPLY_OPENS] = "5712_weak_supply_opens",
	[TLCM_5712_FORCE_ERR_LATCHES] = "5712_force_err_latches",
	[TLCM_5712_FORCE_ERR_SURVIVES] = "5712_force_err_survives",
	[TLCM_5712_SLOW_ADJACENT] = "5712_slow_adjacent",
	[TLCM_5712_MONITOR_RESTARTS] = "5712_monitor_restarts",
	[TLCM_5816_READ_RESTARTS] = "5816_read_restarts",
	[TLCM_GRAY_SLOW_TESTS] = "gray_slow_tests",
	[TLCM_5816_OPEN_IN_SHUTDOWN] = "5816_open_in_shutdown",
	[TLCM_FAR_LIMITS] = "far_limits",
	[TLCM_GRAY_STAYS_STOPPED] = "gray_stays_stopped",
	[TLCM_GRAY_ANY_BRIDGE] = "gray_any_bridge",
	[TLCM_GRAY_TEST_NEEDS_SUPPLY] = "gray_test_needs_supply",
	[TLCM_5712_LATE_MONITOR] = "5712_late_monitor",
	[TLCM_5712_JUDGES_EARLY] = "5712_judges_early",
};

const char *const tlcm_contrary_names[TLCM_NUM_CONTRARIES] = {
	[TLCM_GRAY_COMMANDS_LIKE_GS] = "gray_commands_like_gs",
	[TLCM_GRAY_LATE_FIRST_SAMPLE] = "gray_late_first_sample",
	[TLCM_GRAY_WEAK_PULL_UP] = "gray_weak_pull_up",
	[TLCM_GRAY_GS_READS_ZERO] = "gray_gs_reads_zero",
	[TLCM_GRAY_OVERLONG_TESTS] = "gray_overlong_tests",
	[TLCM_5712_PULL_UP_REVERSED] = "5712_pull_up_reversed",
	[TLCM_5712_DATA_IN_HIGH_BYTE] = "5712_data_in_high_byte",
	[TLCM_5712_STATUS_READ_UNLOCKS] = "5712_status_read_unlocks",
	[TLCM_5712_SILENT_RESET] = "5712_silent_reset",
	[TLCM_5712_OVERLONG_TEST] = "5712_overlong_test",
	[TLCM_5712_LONG_ON_TIME] = "5712_long_on_time",
	[TLCM_5712_LONG_OFF_TIME] = "5712_long_off_time",
	[TLCM_5712_LOW_CURRENT_SHORTS] = "5712_low_current_shorts",
	[TLCM_5816_LATE_FIRST_BIT] = "5816_late_first_bit",
	[TLCM_5816_LONG_DEGLITCH] = "5816_long_deglitch",
	[TLCM_5816_FLAGS_STICK] = "5816_flags_stick",
	[TLCM_5816_FLAGGED_ONCE] = "5816_flagged_once",
	[TLCM_5816_SLOW_START] = "5816_slow_start",
	[TLCM_5916_EXTRA_CLOCK] = "5916_extra_clock",
	[TLCM_5916_ERRORS_DO_NOT_CHAIN] = "5916_errors_do_not_chain",
	[TLCM_5916_SLOW_DETECTION] = "5916_slow_detection",
	[TLCM_5916_DIP_SPARES_SHIFT] = "5916_dip_spares_shift",
	[TLCM_5712_DARK_NEEDS_EDGES] = "5712_dark_needs_edges",
};

const char *const tlcm_out_names[] = {
	"out0", "out1", "out2", "out3", "out4", "out5",
	"out6", "out7", "out8", "out9", "out10", "out11",
	"out12", "out13", "out14", "out15", "out16", "out17",
	"out18", "out19", "out20", "out21", "out22", "out23",
};

const char *const tlcm_drain_names[] = {
	"drain0", "drain1", "drain2", "drain3", "drain4", "drain5", "drain6", "drain7",
	"drain8", "drain9", "drain10", "drain11", "drain12", "drain13", "drain14", "drain15",
};

const struct tlcm_type *tlcm_find_type(const char *name)
{
	const struct tlcm_type *const *type = tlcm_types;

	while (*type && strcmp((*type)->name, name))
		type++;

	return *type;
}

int tlcm_peek(struct tlcm_chip *chip, const char *name, unsigned int index, u64 now)
{
	const struct tlcm_ops *ops = chip->type->ops;
	const struct tlcm_field *field;

	for (field = ops->fields; field->name; field++) {
		if (strcmp(field->name, name))
			continue;
		if (index >= field->count)
			return -EINVAL;

		tlcm_sync(chip, now);
		return ops->peek(chip, field, index);
	}

	return -ENOENT;
}

const char *tlcm_peek_name(const struct tlcm_type *type, unsigned int n, unsigned int *count)
{
	const struct tlcm_field *field = type->ops->fields;

	for (; n && field->name; n--)
		field++;
	*count = field->count;

	return field->name;
}
