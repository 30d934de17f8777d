// SPDX-License-Identifier: GPL-2.0-only
/* The TLC6C5712 against its data sheet. */
#include "selftest.h"

#define RESET_POR	0x6169
#define RESET_STATUS	0x6266

static u32 send(u32 word)
{
	u32 reply = shift(word, 16);

	pulse(TLCM_LATCH);

	return reply;
}

static u32 get(u32 address)
{
	send(address << 8);

	return shift(0, 16);
}

static void start(u32 readings)
{
	power_up(&tlcm_tlc6c5712, readings);
	send(RESET_POR);
	wave(TLCM_PWM0, 5 * MS, 4 * MS);
}

static void registers_reset_as_table_2_says(void)
{
	u32 address;

	start(0);
	send(0x46ff);
	send(0x6955);
	send(0x6399);
	EXPECT(err(), true);

	for (address = 0x80; address <= 0xa9; address++) {
		bool mask = (address >= 0x92 && address <= 0x99) || address == 0xa0;

		EXPECT(get(address), mask ? 0x3f : address == 0xa2 ? 0x40 : 0);
	}

	send(RESET_STATUS);
	EXPECT(err(), true);
	send(RESET_POR);
	EXPECT(err(), false);
}

static void the_example_gives_16_ma_while_its_input_is_low(void)
{
	start(0);
	send(0x531f);
	EXPECT(microamp(11), 20000 / 256);
	send(0x51cc);
	EXPECT_NEAR(microamp(11), 16000, 20);
	EXPECT(duty(11), 200000);

	send(0x4528);
	EXPECT(duty(11), 0);
	pin(TLCM_PWM5, false);
	EXPECT(duty(11), TLCM_FULL_DUTY);
	EXPECT(peek("pwm_map", 11), 5);
}

static void each_lock_guards_its_registers(void)
{
	static const u32 rows[][4] = {
		{ 0x68a5, 0x6ccc, 0x4001, 4 }, { 0x6955, 0x6d33, 0x4601, 1 },
		{ 0x6aaa, 0x6e3c, 0x6602, 2 }, { 0x6b5a, 0x6fc3, 0x6704, 8 },
	};
	unsigned int i;

	start(0);
	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		send(rows[i][0]);
		EXPECT(get(0xa3), rows[i][3]);
		send(rows[i][2]);
		EXPECT(violations(), 1);
		EXPECT(get((rows[i][2] >> 8) + 0x40), 0);
		send(rows[i][1]);
		send(rows[i][2]);
		EXPECT(get((rows[i][2] >> 8) + 0x40), rows[i][2] & 0xff);
	}
}

static void replies_follow_the_reading(void)
{
	start(0);
	EXPECT(send(0x4612), RESET_POR);
	start(BIT(TLCM_5712_ADDRESS_ECHO) | BIT(TLCM_5712_WRITE_REPLY_ONES));
	EXPECT(send(0x4612), 0xffff);
	EXPECT(get(0x86), 0x8612);
	send(0);
	EXPECT(violations(), 1);
}

static void faults_latch_but_reach_err_only_unmasked(void)
{
	start(0);
	send(0x523e);
	break_led(0, TLCM_LED_OPEN);
	break_led(1, TLCM_LED_SHORT);
	break_led(7, TLCM_LED_GROUND);
	now += 10 * MS;
	break_led(0, TLCM_LED_OK);
	EXPECT(get(0x9e), 1);
	EXPECT(get(0x9a), 2);
	EXPECT(get(0x9d), 2);
	EXPECT(err(), false);

	send(0x5800);
	send(0x5700);
	EXPECT(get(0xa2), 0x30);
	EXPECT(err(), true);
	send(RESET_STATUS);
	EXPECT(err(), false);
	now = tlcm_next_err_change(chip, now);
	EXPECT(err(), true);
	EXPECT(get(0xa2), 0x10);
}

static void nothing_is_diagnosed_at_full_duty_or_without_test_current(void)
{
	start(0);
	pin(TLCM_PWM0, false);
	send(0x523e);
	send(0x6710);
	break_led(0, TLCM_LED_OPEN);
	break_led(1, TLCM_LED_OPEN);
	now += 10 * MS;
	EXPECT(get(0x9e), 0);

	wave(TLCM_PWM0, 5 * MS, 39 * US);
	EXPECT(violations(), 1);
	now += 10 * MS;
	EXPECT(get(0x9e), 0);

	wave(TLCM_PWM0, 5 * MS, 40 * US);
	now += 10 * MS;
	EXPECT(get(0x9e), 1);
}

static void the_monitor_trips_20_ms_after_the_last_rise(void)
{
	start(0);
	send(0x603e);
	wave(TLCM_PWM0, 5 * MS, 4 * MS);
	now += 1001 * MS;
	EXPECT(get(0xa1), 0x3e);
	pin(TLCM_PWM0, false);
	now += 18 * MS;
	EXPECT(err(), false);
	now += 2 * MS;
	EXPECT(err(), true);
}

static void supply_reference_and_heat_are_flagged(void)
{
	start(0);
	send(0x46ff);
	send(0x523e);
	send(0x6701);
	break_chip(TLCM_SAGGING_SUPPLY, true);
	EXPECT(get(0xa2), 0);
	send(0x6700);
	break_chip(TLCM_REF_SHORT, true);
	EXPECT(microamp(0), 20000);
	now += 100 * US;
	EXPECT(microamp(0), 14000);
	break_chip(TLCM_THERMAL_SHUTDOWN, true);
	EXPECT(microamp(0), 0);
	EXPECT(get(0xa2), 0x87);

	send(0x6601);
	EXPECT(violations(), 1);
	EXPECT(microamp(0), 14000);
}

static void a_reading_counts_from_when_it_is_chosen(void)
{
	start(0);
	send(0x583e);
	send(0x6604);
	break_chip(TLCM_WEAK_SUPPLY, true);
	now += MS;
	tlcm_set_readings(chip, BIT(TLCM_5712_WEAK_SUPPLY_OPENS), now);
	EXPECT(err(), false);
	now += 45 * US;
	EXPECT(err(), true);
}

static void force_err_ends_as_the_reading_says(void)
{
	start(BIT(TLCM_5712_FORCE_ERR_LATCHES));
	send(0x6702);
	send(0x6700);
	EXPECT(err(), true);
	send(RESET_STATUS);
	EXPECT(err(), false);

	start(BIT(TLCM_5712_FORCE_ERR_SURVIVES));
	send(0x6702);
	send(RESET_STATUS);
	EXPECT(err(), true);
	send(0x6700);
	EXPECT(err(), false);
}

static void the_adjacent_pin_test_clears_its_bit_when_done(void)
{
	start(0);
	break_led(2, TLCM_LED_ADJACENT);
	send(0x6708);
	EXPECT(get(0xa7), 8);
	now += MS;
	EXPECT(get(0xa7), 0);
	EXPECT(get(0xa8), 0x0c);
	tlcm_set_readings(chip, BIT(TLCM_5712_A8_HIGH_CHANNELS), now);
	EXPECT(get(0xa9), 0x0c);
}

static void mode_3_latches_a_word_one_bit_short(void)
{
	struct tlcm_burst burst = { .mosi = 0x8c25, .bits = 16, .period = US, .idle_high = true };

	start(0);
	send(0x4600);
	burst.start = now;
	tlcm_chain_shift(&chip, 1, &burst);
	now += 20 * US;
	pulse(TLCM_LATCH);
	EXPECT(violations(), 1);
	EXPECT(peek("dc", 0), 0x12);
}

static void short_pulses_matter_only_to_a_chip_that_is_read(void)
{
	start(0);
	tlcm_set_write_only(chip, true);
	wave(TLCM_PWM0, 50 * US, 10 * US);
	EXPECT(violations(), 0);
}

/* Open, shorted and grounded, one hex digit each */
static u32 flags_of_out0(void)
{
	send(RESET_STATUS);
	now += 20 * MS;

	return (get(0x9e) & 1) << 8 | (get(0x9a) & 1) << 4 | (get(0x9c) & 1);
}

/* 78 uA takes 10 nF down by 0.7 V in 90 us, 0.9 V in 115 us and 4.8 V in 615 us. */
static void a_small_current_needs_a_long_pulse(void)
{
	static const u32 far = BIT(TLCM_FAR_LIMITS), early = BIT(TLCM_5712_JUDGES_EARLY);
	const u32 rows[][5] = {
		{ 0, 10000, 89, TLCM_LED_OK, 0x010 }, { 0, 10000, 91, TLCM_LED_OK, 0 },
		{ far, 10000, 115, TLCM_LED_OK, 0x010 }, { far, 10000, 117, TLCM_LED_OK, 0 },
		{ 0, 10000, 89, TLCM_LED_OPEN, 0x010 }, { 0, 10000, 617, TLCM_LED_OPEN, 0 },
		{ 0, 10000, 618, TLCM_LED_OPEN, 0x100 }, { 0, 10000, 5, TLCM_LED_SHORT, 0x010 },
		{ 0, 10000, 5, TLCM_LED_GROUND, 0x001 },
		/* In 40 us, 50 uA lifts it by 0.2 V. */
		{ 0, 10000, 4960, TLCM_LED_OPEN, 0x001 }, { 0, 10000, 4940, TLCM_LED_OPEN, 0x100 },
		{ early, 10000, 1000, TLCM_LED_OK, 0x010 }, { early, 500, 1000, TLCM_LED_OK, 0 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		start(rows[i][0]);
		tlcm_set_capacitance(chip, rows[i][1], now);
		wave(TLCM_PWM0, 5 * MS, 5 * MS - rows[i][2] * US);
		send(0x523e);
		break_led(0, rows[i][3]);
		now += 20 * MS;
		EXPECT(flags_of_out0(), rows[i][4]);
	}
}

/* 3.9 nC out and 2.5 nC in each period bring 10 nF down in 3.6 ms. */
static void a_pin_creeps_down_under_a_fast_pwm(void)
{
	start(0);
	tlcm_set_capacitance(chip, 10000, now);
	wave(TLCM_PWM0, 100 * US, 50 * US);
	send(0x523e);
	now += 5 * MS;
	EXPECT(get(0x9a), 1);
	EXPECT(flags_of_out0(), 0);
}

/* 50 uA takes 10 nF down by 4.8 V in 960 us. */
static void the_test_current_needs_time_too(void)
{
	start(0);
	tlcm_set_capacitance(chip, 10000, now);
	break_led(0, TLCM_LED_OPEN);
	now += 1004 * US;
	EXPECT(peek("register", 0x9e), 0);
	now += US;
	EXPECT(peek("register", 0x9e), 1);
}

static u32 bridged_pins(void)
{
	send(RESET_STATUS);
	send(0x6708);
	now += MS;

	return get(0xa8) | get(0xa9) << 6;
}

static void joined_outputs_must_be_all_odd_or_all_even(void)
{
	start(0);
	EXPECT(tlcm_join_outputs(chip, 0x005, now), 0);
	EXPECT(tlcm_join_outputs(chip, 0x048, now), 0);
	EXPECT(tlcm_join_outputs(chip, 0x1001, now), -EINVAL);
	EXPECT(bridged_pins(), 0x048);

	/* Half the time that one output needs. */
	tlcm_set_capacitance(chip, 10000, now);
	wave(TLCM_PWM0, 5 * MS, 5 * MS - 310 * US);
	send(0x523a);
	break_led(2, TLCM_LED_OPEN);
	EXPECT(flags_of_out0(), 0x100);
}

static void a_weak_supply_makes_every_pin_seem_bridged(void)
{
	start(0);
	pin(TLCM_VLED, false);
	EXPECT(bridged_pins(), 0xfff);
	EXPECT(get(0xa2), 0x04);
	pin(TLCM_VLED, true);
	EXPECT(tlcm_set_voltages(chip, 4250, 1800, now), 0);
	EXPECT(bridged_pins(), 0);
	tlcm_set_readings(chip, BIT(TLCM_FAR_LIMITS), now);
	EXPECT(bridged_pins(), 0xfff);
}

static void the_monitor_takes_17_to_23_ms(void)
{
	start(BIT(TLCM_FAR_LIMITS) | BIT(TLCM_5712_LATE_MONITOR));
	wave(TLCM_PWM1, 17 * MS + US, 8 * MS);
	now += 22 * MS;
	EXPECT(get(0xa1), 0x02);
	now += MS;
	EXPECT(get(0xa1), 0x3e);
}

static void contrary_dark_channels_need_edges(void)
{
	start(0);
	play(TLCM_5712_DARK_NEEDS_EDGES);
	pin(TLCM_PWM0, true);
	break_led(0, TLCM_LED_OPEN);
	EXPECT(flags_of_out0(), 0);
	wave(TLCM_PWM0, 5 * MS, 4 * MS);
	EXPECT(flags_of_out0(), 0x100);
}

static void contrary_pull_up_follows_the_prose(void)
{
	start(0);
	play(TLCM_5712_PULL_UP_REVERSED);
	break_led(0, TLCM_LED_OPEN);
	now += MS;
	EXPECT(get(0x9e), 0);
	send(0x6401);
	now += MS;
	EXPECT(get(0x9e), 1);
}

static void contrary_data_comes_first(void)
{
	start(0);
	play(TLCM_5712_DATA_IN_HIGH_BYTE);
	EXPECT(get(0x92), 0x3f00);
}

static void contrary_status_read_opens_the_locks(void)
{
	start(0);
	play(TLCM_5712_STATUS_READ_UNLOCKS);
	send(0x6955);
	EXPECT(get(0xa3), 1);
	get(0xa2);
	EXPECT(get(0xa3), 0);
}

static void contrary_dip_sets_no_flag(void)
{
	start(0);
	play(TLCM_5712_SILENT_RESET);
	send(0x46ff);
	tlcm_brown_out(chip, now);
	EXPECT(get(0x86), 0);
	EXPECT(get(0xa2), 0);

	send(0x6399);
	EXPECT(get(0xa2), 0x40);
	send(RESET_POR);
	pin(TLCM_VCC, false);
	pin(TLCM_VCC, true);
	EXPECT(get(0xa2), 0x40);
}

static void contrary_test_takes_half_a_second(void)
{
	start(0);
	play(TLCM_5712_OVERLONG_TEST);
	send(0x6708);
	now += 499 * MS;
	EXPECT(get(0xa7), 8);
	now += MS;
	EXPECT(get(0xa7), 0);
}

static void contrary_detection_needs_longer_pulses(void)
{
	/* The time high that is just too little for it, and the one that is enough */
	static const u32 rows[][3] = {
		{ TLCM_5712_LONG_ON_TIME, MS - 19 * US, MS - 20 * US },
		{ TLCM_5712_LONG_OFF_TIME, 159 * US, 160 * US },
	};
	unsigned int i, enough;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		for (enough = 0; enough < 2; enough++) {
			start(0);
			play(rows[i][0]);
			wave(TLCM_PWM0, MS, rows[i][1 + enough]);
			send(0x523e);
			break_led(0, TLCM_LED_OPEN);
			now += 10 * MS;
			EXPECT(get(0x9e), enough);
		}
	}
}

static void contrary_least_currents_read_as_shorts(void)
{
	start(0);
	play(TLCM_5712_LOW_CURRENT_SHORTS);
	send(0x4603);
	send(0x4704);
	send(0x523c);
	now += 10 * MS;
	EXPECT(get(0x9a), 1);
}

const struct check tlc6c5712_checks[] = {
	CHECK(registers_reset_as_table_2_says),
	CHECK(the_example_gives_16_ma_while_its_input_is_low),
	CHECK(each_lock_guards_its_registers),
	CHECK(replies_follow_the_reading),
	CHECK(faults_latch_but_reach_err_only_unmasked),
	CHECK(nothing_is_diagnosed_at_full_duty_or_without_test_current),
	CHECK(the_monitor_trips_20_ms_after_the_last_rise),
	CHECK(supply_reference_and_heat_are_flagged),
	CHECK(a_reading_counts_from_when_it_is_chosen),
	CHECK(force_err_ends_as_the_reading_says),
	CHECK(the_adjacent_pin_test_clears_its_bit_when_done),
	CHECK(mode_3_latches_a_word_one_bit_short),
	CHECK(short_pulses_matter_only_to_a_chip_that_is_read),
	CHECK(a_small_current_needs_a_long_pulse),
	CHECK(a_pin_creeps_down_under_a_fast_pwm),
	CHECK(the_test_current_needs_time_too),
	CHECK(joined_outputs_must_be_all_odd_or_all_even),
	CHECK(a_weak_supply_makes_every_pin_seem_bridged),
	CHECK(the_monitor_takes_17_to_23_ms),
	CHECK(contrary_dark_channels_need_edges),
	CHECK(contrary_pull_up_follows_the_prose),
	CHECK(contrary_data_comes_first),
	CHECK(contrary_status_read_opens_the_locks),
	CHECK(contrary_dip_sets_no_flag),
	CHECK(contrary_test_takes_half_a_second),
	CHECK(contrary_detection_needs_longer_pulses),
	CHECK(contrary_least_currents_read_as_shorts),
	{ }
};
