// SPDX-License-Identifier: GPL-2.0-only
/* The TLC6C5724 and TLC6C5716 against their data sheets. */
#include "selftest.h"

#define CYCLE		(4096 * 250)

/* Function control, from bit 192 */
#define HIGH_RANGE	0x0007
#define REPEAT		0x0008
#define TIMING_RESET	0x0010
#define EIGHT_BITS	0x0060
#define ERR_MASK	0x1000
#define USUAL		(ERR_MASK | REPEAT | HIGH_RANGE)

static bool reply[288];

static void write_gs(u32 gs)
{
	unsigned int i;

	pin(TLCM_LATCH, false);
	for (i = 0; i < 24; i++)
		shift(gs, 12);
	pin(TLCM_LATCH, true);
}

static void control_frame(u32 code, u32 function, u32 bc, u32 dc)
{
	unsigned int i;

	shift(code, 12);
	for (i = 0; i < 71; i++)
		shift(0, 1);
	shift(function, 13);
	shift(bc * 0x010101, 24);
	for (i = 0; i < 24; i++)
		shift(dc, 7);
	pin(TLCM_LATCH, false);
	pin(TLCM_LATCH, true);
}

static void read_out(void)
{
	unsigned int i;

	for (i = 288; i--;)
		reply[i] = shift(0, 1);
}

static void command(u32 code)
{
	control_frame(code, 0, 0, 0);
	read_out();
}

static u32 bits(unsigned int high, unsigned int low)
{
	u32 value = 0;

	for (high++; high-- > low;)
		value = value << 1 | reply[high];

	return value;
}

static void start(const struct tlcm_type *type, u32 readings, u32 function, u32 gs)
{
	power_up(type, readings);
	wave(TLCM_GCLK, 250, 125);
	write_gs(gs);
	control_frame(0, function, 255, 127);
	pin(TLCM_BLANK, true);
}

/* LOD1, LSD1, LOD2 and LSD2 of OUTB1, one hex digit each */
static u32 status_of_outb1(void)
{
	command(0x5a3);

	return reply[257] << 12 | reply[161] << 8 | reply[281] << 4 | reply[185];
}

static void current_follows_tables_16_to_18(void)
{
	static const u32 rows[][4] = {
		{ HIGH_RANGE, 0, 255, 13330 }, { HIGH_RANGE, 1, 255, 13540 },
		{ HIGH_RANGE, 126, 255, 39790 }, { HIGH_RANGE, 127, 255, 40000 },
		{ 0, 0, 255, 0 }, { 0, 2, 255, 420 }, { 0, 125, 255, 26250 },
		{ 0, 127, 255, 26670 }, { HIGH_RANGE, 127, 0, 0 }, { HIGH_RANGE, 127, 1, 160 },
		{ HIGH_RANGE, 127, 253, 39690 },
	};
	unsigned int i;

	start(&tlcm_tlc6c5724, 0, USUAL, 100);
	tlcm_set_resistor(chip, 1200, now);
	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		control_frame(0, REPEAT | rows[i][0], rows[i][2], rows[i][1]);
		EXPECT_NEAR(microamp(i), rows[i][3], 5);
	}
}

static void duty_follows_table_20(void)
{
	static const u32 rows[][2] = {
		{ 0, 0 }, { 1, 200 }, { 2, 500 }, { 2047, 499700 }, { 2048, 500000 },
		{ 4093, 999300 }, { 4095, 999800 },
	};
	unsigned int i;

	start(&tlcm_tlc6c5724, 0, USUAL, 0);
	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		write_gs(rows[i][0]);
		EXPECT_NEAR(duty(23), rows[i][1], 60);
	}

	start(&tlcm_tlc6c5724, 0, USUAL | EIGHT_BITS, 0x180);
	EXPECT(duty(0), 500000);
	tlcm_set_readings(chip, BIT(TLCM_GRAY_GS_SATURATES), now);
	EXPECT(duty(0), 996093);
}

static void status_follows_tables_5_and_6(void)
{
	static const u32 rows[][3] = {
		{ 2048, TLCM_LED_OK, 0x0001 }, { 2048, TLCM_LED_OPEN, 0x1001 },
		{ 2048, TLCM_LED_SHORT, 0x0101 }, { 2048, TLCM_LED_GROUND, 0x1010 },
		{ 0, TLCM_LED_OK, 0x0101 }, { 8, TLCM_LED_OPEN, 0x0101 },
		{ 9, TLCM_LED_OK, 0x0001 }, { 4094, TLCM_LED_OK, 0x0001 },
		{ 4095, TLCM_LED_OK, 0x0000 }, { 4095, TLCM_LED_OPEN, 0x1010 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		start(&tlcm_tlc6c5716, 0, USUAL, rows[i][0]);
		break_led(5, rows[i][1]);
		now += 1000ULL * CYCLE;
		EXPECT(status_of_outb1(), rows[i][2]);
		EXPECT(bits(183, 176), 0);
	}

	start(&tlcm_tlc6c5724, BIT(TLCM_GRAY_SLOW_OUTPUTS), USUAL, 4094);
	now += CYCLE;
	EXPECT(status_of_outb1(), 0x0000);
}

/* 30 pF at 8 MHz takes about 160 uA. One step of BC is 78 uA. */
static void a_small_current_leaves_the_pin_part_of_the_way(void)
{
	static const u32 rows[][5] = {
		{ 30, 3, 2048, TLCM_LED_OPEN, 0x1001 }, { 30, 2, 2048, TLCM_LED_OPEN, 0x0001 },
		{ 30, 1, 2048, TLCM_LED_OK, 0x0001 }, { 1000, 1, 2048, TLCM_LED_OK, 0x0101 },
		{ 1000, 1, 4095, TLCM_LED_OK, 0x0000 }, { 1000, 1, 4095, TLCM_LED_OPEN, 0x1010 },
		{ 1000, 0, 2048, TLCM_LED_GROUND, 0x1010 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		start(&tlcm_tlc6c5724, 0, USUAL, rows[i][2]);
		wave(TLCM_GCLK, 125, 62);
		tlcm_set_capacitance(chip, rows[i][0], now);
		control_frame(0, USUAL, rows[i][1], 127);
		break_led(5, rows[i][3]);
		now += CYCLE;
		EXPECT(status_of_outb1(), rows[i][4]);
	}
}

static void status_is_stale_until_its_clock(void)
{
	start(&tlcm_tlc6c5724, 0, USUAL, 2048);
	break_led(5, TLCM_LED_GROUND);
	EXPECT(status_of_outb1(), 0x0000);
	now += 200 * US;
	EXPECT(status_of_outb1(), 0x1010);
}

static void negate_needs_a_running_clock(void)
{
	start(&tlcm_tlc6c5724, 0, USUAL, 2048);
	command(0x55a);
	now += CYCLE;
	EXPECT(status_of_outb1(), 0x1110);
	EXPECT(bits(205, 204), 3);

	pin(TLCM_GCLK, false);
	command(0x55a);
	now += CYCLE;
	EXPECT(status_of_outb1(), 0x1110);
}

static void a_stopped_clock_freezes_the_outputs(void)
{
	start(&tlcm_tlc6c5724, 0, USUAL, 100);
	pin(TLCM_GCLK, false);
	EXPECT(duty(0), TLCM_FULL_DUTY);
	pin(TLCM_BLANK, false);
	EXPECT(duty(0), 0);
}

static void without_auto_repeat_there_is_one_cycle(void)
{
	start(&tlcm_tlc6c5724, 0, HIGH_RANGE | ERR_MASK, 2048);
	EXPECT_NEAR(tlcm_get_history(chip, 0, now + 9 * CYCLE).lit_ns, CYCLE, 250);
}

static void new_gs_may_wait_for_the_next_cycle(void)
{
	start(&tlcm_tlc6c5724, BIT(TLCM_GRAY_GS_NEXT_CYCLE), USUAL, 1024);
	write_gs(2048);
	EXPECT(duty(0), 250000);
	now += CYCLE;
	EXPECT(duty(0), 500000);

	start(&tlcm_tlc6c5724, BIT(TLCM_GRAY_GS_NEXT_CYCLE), USUAL | TIMING_RESET, 1024);
	write_gs(2048);
	EXPECT(duty(0), 500000);
}

static void registers_read_back_until_a_global_reset(void)
{
	start(&tlcm_tlc6c5724, 0, USUAL, 0);
	write_gs(0xabc);
	read_out();
	EXPECT(bits(287, 276), 0xabc);
	EXPECT(bits(204, 184), USUAL << 8 | 255);
	command(0x5af);
	EXPECT(bits(71, 60), 0xabc);

	command(0xa5c);
	EXPECT(microamp(0), 0);
	command(0x5ac);
	EXPECT(bits(204, 184), ERR_MASK << 8);
}

static void flags_latch_and_the_clear_returns_them(void)
{
	start(&tlcm_tlc6c5724, 0, USUAL, 2048);
	break_chip(TLCM_REF_OPEN, true);
	EXPECT(microamp(0), 10000);
	break_chip(TLCM_REF_OPEN, false);
	break_chip(TLCM_THERMAL_SHUTDOWN, true);
	EXPECT(microamp(0), 0);

	command(0xa53);
	EXPECT(bits(215, 206), 0x308);
	EXPECT(err(), true);
	break_chip(TLCM_THERMAL_SHUTDOWN, false);
	EXPECT(microamp(0), 20000);
	command(0xa53);
	EXPECT(bits(215, 206), 0x300);
	EXPECT(err(), false);
}

static void unmasked_sound_leds_that_are_off_pull_err(void)
{
	start(&tlcm_tlc6c5724, 0, HIGH_RANGE | REPEAT, 2048);
	now += CYCLE;
	EXPECT(err(), false);
	write_gs(0);
	EXPECT(tlcm_next_err_change(chip, now) < now + CYCLE, true);
	now += CYCLE;
	EXPECT(err(), true);
}

static void the_tests_need_blank_low_and_time(void)
{
	start(&tlcm_tlc6c5716, 0, USUAL, 0);
	command(0x53a);
	EXPECT(violations(), 1);
	EXPECT(peek("aps_flag", 0), 0);

	pin(TLCM_BLANK, false);
	control_frame(0x53a, 0, 0, 0);
	EXPECT(peek("aps_flag", 0), 0);
	command(0x535);
	command(0xa53);
	EXPECT(bits(213, 206), 0x63);

	break_led(3, TLCM_LED_ADJACENT);
	break_chip(TLCM_UNUSED_PIN_SHORT, true);
	break_chip(TLCM_BROKEN_DETECTOR, true);
	command(0x53a);
	command(0x535);
	EXPECT(err(), true);
	command(0x5a3);
	EXPECT(bits(239, 216), 0x028002);
	EXPECT(bits(213, 206), 0xc6);
}

static void the_fail_safe_current_may_be_13_ma(void)
{
	start(&tlcm_tlc6c5724, BIT(TLCM_FAR_LIMITS), USUAL, 2048);
	break_chip(TLCM_REF_OPEN, true);
	EXPECT(microamp(0), 13000);
	break_chip(TLCM_REF_OPEN, false);
	tlcm_set_resistor(chip, 599, now);
	EXPECT(microamp(0), 13000);
}

/*
 * 50 uA lifts 100 pF by 125 mV a count, from 160 ns after the on-time. An open
 * LED's pin needs 0.3 V and then 4.7 or 7.7 V; a sound one's 1.2 V from its knee.
 */
static void a_pin_rises_as_fast_as_its_pull_up_allows(void)
{
	static const u32 rows[][5] = {
		{ 0, 5000, 4091, TLCM_LED_OPEN, 0x1010 }, { 0, 5000, 4090, TLCM_LED_OPEN, 0x1000 },
		{ 0, 5000, 4056, TLCM_LED_OPEN, 0x1000 }, { 0, 5000, 4055, TLCM_LED_OPEN, 0x1001 },
		{ 0, 8000, 4032, TLCM_LED_OPEN, 0x1000 }, { 0, 8000, 4031, TLCM_LED_OPEN, 0x1001 },
		{ 0, 5000, 4084, TLCM_LED_OK, 0x0000 }, { 0, 8000, 4083, TLCM_LED_OK, 0x0001 },
		/* 33 uA, and 4.8 V */
		{ 1, 5000, 4036, TLCM_LED_OPEN, 0x1000 }, { 1, 5000, 4035, TLCM_LED_OPEN, 0x1001 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		start(&tlcm_tlc6c5724, rows[i][0] << TLCM_FAR_LIMITS, USUAL, rows[i][2]);
		tlcm_set_capacitance(chip, 100, now);
		EXPECT(tlcm_set_voltages(chip, rows[i][1], 1800, now), 0);
		break_led(5, rows[i][3]);
		now += 100 * CYCLE;
		EXPECT(status_of_outb1(), rows[i][4]);
	}
	EXPECT(tlcm_set_voltages(chip, 8001, 1800, now), -EINVAL);
}

/* 78 uA on and 50 uA off take 14.3 nC a cycle, so 1 uF is down by 4.7 V after 328. */
static void a_pin_remembers_the_cycles_before(void)
{
	unsigned int looks, i;

	for (looks = 1; looks <= 1000; looks *= 1000) {
		start(&tlcm_tlc6c5724, 0, USUAL, 2048);
		control_frame(0, USUAL, 1, 127);
		tlcm_set_capacitance(chip, 1000000, now);
		break_led(5, TLCM_LED_OPEN);
		for (i = 0; i < looks; i++) {
			now += 320 * CYCLE / looks;
			err();
		}
		EXPECT(status_of_outb1(), 0x0000);
		now += 15 * CYCLE;
		EXPECT(status_of_outb1(), 0x1010);

		/* 100 ms with BLANK low bring it all the way up. */
		pin(TLCM_BLANK, false);
		now += 100 * MS;
		pin(TLCM_BLANK, true);
		now += CYCLE;
		EXPECT(status_of_outb1(), 0x0101);
	}
}

static u32 bridged_pins(void)
{
	pin(TLCM_BLANK, false);
	command(0xa53);
	command(0x53a);
	command(0x5a3);

	return bits(239, 216);
}

/* By the 9th GCLK, 78 uA takes 50 pF down by 2.9 V, and twice that all the way. */
static void joined_outputs_share_a_pin_and_an_led(void)
{
	start(&tlcm_tlc6c5724, 0, USUAL, 2048);
	control_frame(0, USUAL, 1, 127);
	tlcm_set_capacitance(chip, 50, now);
	break_led(5, TLCM_LED_OPEN);
	now += 2 * CYCLE;
	EXPECT(status_of_outb1(), 0x0001);

	EXPECT(tlcm_join_outputs(chip, BIT(5) | BIT(11), now), 0);
	EXPECT(microamp(11), 0);
	now += 2 * CYCLE;
	EXPECT(status_of_outb1(), 0x1001);
	break_led(5, TLCM_LED_OK);
	EXPECT(microamp(11), 78);

	EXPECT(bridged_pins(), 0);
	tlcm_set_readings(chip, BIT(TLCM_GRAY_ANY_BRIDGE), now);
	EXPECT(bridged_pins(), 0x0a0000);
	tlcm_set_readings(chip, 0, now);
	tlcm_join_outputs(chip, BIT(3) | BIT(5), now);
	EXPECT(bridged_pins(), 0x020002);
}

static void with_no_led_supply_every_comparator_trips(void)
{
	start(&tlcm_tlc6c5724, 0, USUAL, 2048);
	pin(TLCM_VLED, false);
	now += CYCLE;
	EXPECT(status_of_outb1(), 0x1111);
	EXPECT(err(), false);
	EXPECT(bridged_pins(), 0xffffff);
	EXPECT(err(), true);

	command(0x535);
	EXPECT(peek("lod_lsd_flag", 0), 3);
	tlcm_set_readings(chip, BIT(TLCM_GRAY_TEST_NEEDS_SUPPLY), now);
	command(0x535);
	EXPECT(peek("lod_lsd_flag", 0), 6);

	pin(TLCM_VLED, true);
	EXPECT(bridged_pins(), 0);
	EXPECT(status_of_outb1(), 0x1111);
}

static void brown_out_and_set_up(u32 readings, u32 function)
{
	start(&tlcm_tlc6c5724, readings, USUAL, 2048);
	tlcm_brown_out(chip, now);
	now += CYCLE;
	write_gs(2048);
	control_frame(0, function, 255, 127);
}

static void a_counter_that_a_reset_stopped_may_stay_so(void)
{
	brown_out_and_set_up(0, HIGH_RANGE);
	EXPECT(duty(0), 0);
	brown_out_and_set_up(0, USUAL);
	EXPECT(duty(0), 500000);

	brown_out_and_set_up(BIT(TLCM_GRAY_STAYS_STOPPED), USUAL);
	write_gs(2048);
	now += CYCLE;
	EXPECT(duty(0), 0);
	pin(TLCM_BLANK, false);
	pin(TLCM_BLANK, true);
	now += 9 * CYCLE;
	EXPECT(duty(0), 500000);

	brown_out_and_set_up(BIT(TLCM_GRAY_STAYS_STOPPED), USUAL | TIMING_RESET);
	EXPECT(duty(0), 0);
	write_gs(2048);
	now += 9 * CYCLE;
	EXPECT(duty(0), 500000);
}

static void contrary_commands_are_latched_like_gs(void)
{
	start(&tlcm_tlc6c5724, 0, USUAL, 0x123);
	play(TLCM_GRAY_COMMANDS_LIKE_GS);
	write_gs(0x5af);
	read_out();
	EXPECT(bits(11, 0), 0x123);

	command(0x5af);
	EXPECT(bits(287, 276), 0x5af);
	EXPECT(microamp(0), 0);
}

static void contrary_first_sample_misses_a_short_on_time(void)
{
	start(&tlcm_tlc6c5724, 0, USUAL, 14);
	now += 2 * CYCLE;
	EXPECT(status_of_outb1(), 0x0001);
	play(TLCM_GRAY_LATE_FIRST_SAMPLE);
	now += 2 * CYCLE;
	EXPECT(status_of_outb1(), 0x0101);
	write_gs(17);
	now += 2 * CYCLE;
	EXPECT(status_of_outb1(), 0x0001);
}

static void contrary_pull_up_leaves_an_open_pin_low(void)
{
	start(&tlcm_tlc6c5724, 0, USUAL, 4087);
	break_led(5, TLCM_LED_OPEN);
	now += 2 * CYCLE;
	EXPECT(status_of_outb1(), 0x1001);
	play(TLCM_GRAY_WEAK_PULL_UP);
	now += 2 * CYCLE;
	EXPECT(status_of_outb1(), 0x1010);
	write_gs(4000);
	now += 2 * CYCLE;
	EXPECT(status_of_outb1(), 0x1010);
	write_gs(3900);
	now += 2 * CYCLE;
	EXPECT(status_of_outb1(), 0x1001);
}

static void contrary_gs_reads_as_zeros(void)
{
	start(&tlcm_tlc6c5716, 0, USUAL, 0x800);
	play(TLCM_GRAY_GS_READS_ZERO);
	command(0x5af);
	EXPECT(bits(11, 0), 0);
	EXPECT(duty(0), TLCM_FULL_DUTY / 2);
}

static void contrary_tests_take_half_a_second(void)
{
	start(&tlcm_tlc6c5724, 0, USUAL, 0);
	play(TLCM_GRAY_OVERLONG_TESTS);
	pin(TLCM_BLANK, false);
	command(0x53a);
	now += 499 * MS;
	EXPECT(peek("aps_flag", 0), 0);
	now += MS;
	EXPECT(peek("aps_flag", 0), 3);
}

const struct check tlc6c5724_checks[] = {
	CHECK(current_follows_tables_16_to_18),
	CHECK(duty_follows_table_20),
	CHECK(status_follows_tables_5_and_6),
	CHECK(a_small_current_leaves_the_pin_part_of_the_way),
	CHECK(status_is_stale_until_its_clock),
	CHECK(negate_needs_a_running_clock),
	CHECK(a_stopped_clock_freezes_the_outputs),
	CHECK(without_auto_repeat_there_is_one_cycle),
	CHECK(new_gs_may_wait_for_the_next_cycle),
	CHECK(registers_read_back_until_a_global_reset),
	CHECK(flags_latch_and_the_clear_returns_them),
	CHECK(unmasked_sound_leds_that_are_off_pull_err),
	CHECK(the_tests_need_blank_low_and_time),
	CHECK(the_fail_safe_current_may_be_13_ma),
	CHECK(a_pin_rises_as_fast_as_its_pull_up_allows),
	CHECK(a_pin_remembers_the_cycles_before),
	CHECK(joined_outputs_share_a_pin_and_an_led),
	CHECK(with_no_led_supply_every_comparator_trips),
	CHECK(a_counter_that_a_reset_stopped_may_stay_so),
	CHECK(contrary_commands_are_latched_like_gs),
	CHECK(contrary_first_sample_misses_a_short_on_time),
	CHECK(contrary_pull_up_leaves_an_open_pin_low),
	CHECK(contrary_gs_reads_as_zeros),
	CHECK(contrary_tests_take_half_a_second),
	{ }
};
