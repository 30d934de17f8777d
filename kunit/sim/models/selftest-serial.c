// SPDX-License-Identifier: GPL-2.0-only
/* What all chips share: chains, bursts, timing and the light's history. */
#include <stdlib.h>

#include "selftest.h"

#define CHIPS	3

static u64 random_bits(u64 *state)
{
	*state ^= *state << 13;
	*state ^= *state >> 7;
	*state ^= *state << 17;

	return *state;
}

static void make_chain(struct tlcm_chip **chips, const struct tlcm_type *type)
{
	unsigned int i;

	for (i = 0; i < CHIPS; i++) {
		chips[i] = malloc(type->size);
		if (!chips[i])
			abort();
		tlcm_init(chips[i], type, 0);
		if (i)
			tlcm_connect(chips[i - 1], chips[i]);
	}
}

/* Returns the chain's timing violations. */
static unsigned int free_chain(struct tlcm_chip **chips)
{
	unsigned int i, count = 0;

	for (i = 0; i < CHIPS; i++) {
		count += chips[i]->counters.timing_violations;
		free(chips[i]);
	}

	return count;
}

static void expect_edges_match(struct tlcm_chip **chips, const struct tlcm_burst *burst)
{
	u64 time = burst->start;
	unsigned int bit;

	for (bit = burst->bits; bit--; time += burst->period) {
		u64 rise = time + burst->period / 2;

		tlcm_chain_set_pin(chips, CHIPS, TLCM_SCK, false, time);
		tlcm_chain_set_pin(chips, CHIPS, TLCM_SDI, burst->mosi >> bit & 1, time);
		EXPECT(tlcm_sdo(chips[CHIPS - 1], rise), burst->miso >> bit & 1);
		tlcm_chain_set_pin(chips, CHIPS, TLCM_SCK, true, rise);
		EXPECT(tlcm_sdo_settled(chips[CHIPS - 1]), burst->miso_late >> bit & 1);
	}
	tlcm_chain_set_pin(chips, CHIPS, TLCM_SCK, burst->idle_high, time);
}

static void compare_bursts_with_edges(const struct tlcm_type *type)
{
	struct tlcm_chip *fast[CHIPS], *slow[CHIPS];
	u64 seed = 0x5724, time = 0;
	unsigned int step, i;

	make_chain(fast, type);
	make_chain(slow, type);

	for (step = 0; step < 3000; step++) {
		u64 dice = random_bits(&seed);
		enum tlcm_pin which = dice & 1 ? TLCM_LATCH : TLCM_BLANK;
		struct tlcm_burst burst = {
			.mosi = random_bits(&seed),
			.bits = 1 + (dice >> 8 & (dice & 8 ? 63 : 1)),
			.start = time + 4 * US,
			.period = 334 + (dice >> 16 & 255),
			.idle_high = dice & 4,
		};

		tlcm_chain_set_pin(fast, CHIPS, which, dice & 2, time);
		tlcm_chain_set_pin(slow, CHIPS, which, dice & 2, time);
		tlcm_chain_shift(fast, CHIPS, &burst);
		expect_edges_match(slow, &burst);
		time = burst.start + burst.bits * burst.period + US;

		EXPECT(fast[1]->frame_clocks, slow[1]->frame_clocks);
		for (i = 0; i < type->num_outputs; i++)
			EXPECT(tlcm_get_light(fast[1], i, time).microamp,
			       tlcm_get_light(slow[1], i, time).microamp);
	}

	EXPECT(fast[1]->counters.protocol_violations, slow[1]->counters.protocol_violations);
	EXPECT(free_chain(fast), free_chain(slow));
}

static void a_burst_equals_its_edges(void)
{
	const struct tlcm_type *const *type;

	for (type = tlcm_types; *type; type++)
		compare_bursts_with_edges(*type);
}

static bool chain_can_take(const struct tlcm_type *type, u32 readings, u32 period)
{
	struct tlcm_burst burst = { .mosi = 0x5555555555555555, .bits = 64, .period = period };
	struct tlcm_chip *chips[CHIPS];
	unsigned int i;

	make_chain(chips, type);
	for (i = 0; i < CHIPS; i++)
		tlcm_set_readings(chips[i], readings, 0);
	for (; burst.start < 1024 * period; burst.start += 64 * period)
		tlcm_chain_shift(chips, CHIPS, &burst);

	return !free_chain(chips);
}

static void delay_and_set_up_limit_a_chain(void)
{
	EXPECT(chain_can_take(&tlcm_tlc6c5724, 0, 333), true);
	EXPECT(chain_can_take(&tlcm_tlc6c5724, 0, 250), false);
	EXPECT(chain_can_take(&tlcm_tlc6c5712, 0, 300), true);
	EXPECT(chain_can_take(&tlcm_tlc6c5712, 0, 290), false);
	EXPECT(chain_can_take(&tlcm_tlc6c5816, 0, 100), true);
	EXPECT(chain_can_take(&tlcm_tlc5916, 0, 40), true);
	EXPECT(chain_can_take(&tlcm_tlc5916, 0, 34), false);
	EXPECT(chain_can_take(&tlcm_tlc5926, 0, 52), true);
	EXPECT(chain_can_take(&tlcm_tlc5926, 0, 51), false);
	EXPECT(chain_can_take(&tlcm_tlc6c5816, BIT(TLCM_FAR_LIMITS), 136), true);
	EXPECT(chain_can_take(&tlcm_tlc6c5816, BIT(TLCM_FAR_LIMITS), 135), false);
	EXPECT(chain_can_take(&tlcm_tlc6c5724, 0, 255), true);
	EXPECT(chain_can_take(&tlcm_tlc5947, 0, 67), true);
	EXPECT(chain_can_take(&tlcm_tlc5947, 0, 59), false);
	EXPECT(chain_can_take(&tlcm_tpic6c596, BIT(TLCM_FAR_LIMITS), 100), true);
	EXPECT(chain_can_take(&tlcm_tlc6c598, 0, 100), false);
	EXPECT(chain_can_take(&tlcm_tlc6c598, BIT(TLCM_FAR_LIMITS), 180), true);
	EXPECT(chain_can_take(&tlcm_tlc6c598, BIT(TLCM_FAR_LIMITS), 179), false);
}

static void a_late_sample_is_one_bit_early_if_sdo_moves_on_the_rise(void)
{
	struct tlcm_burst burst = { .mosi = 1ULL << 31, .bits = 32, .period = 1000 };

	power_up(&tlcm_tlc5916, 0);
	tlcm_chain_shift(&chip, 1, &burst);
	EXPECT(burst.miso, 1 << 23);
	EXPECT(burst.miso_late, 1 << 24);

	power_up(&tlcm_tlc6c5816, 0);
	tlcm_chain_shift(&chip, 1, &burst);
	EXPECT(burst.miso, 1 << 7);
	EXPECT(burst.miso_late, 1 << 7);
}

static void history_keeps_a_blink(void)
{
	struct tlcm_history history;

	power_up(&tlcm_tlc6c5816, 0);
	pin(TLCM_BLANK, true);
	shift(1, 24);
	pulse(TLCM_LATCH);

	tlcm_mark(chip, now);
	pin(TLCM_BLANK, false);
	pin(TLCM_BLANK, true);
	history = tlcm_get_history(chip, 0, now + US);
	EXPECT(history.times_lit, 1);
	EXPECT(history.times_dark, 1);
	EXPECT(history.lit_ns, 4 * US);
	EXPECT(history.dark_ns, 5 * US);
	EXPECT(history.peak_microamp, 10000);
	EXPECT(history.min_duty_ppm, 0);
	EXPECT(history.max_duty_ppm, TLCM_FULL_DUTY);
}

static void what_a_chip_lacks_is_refused(void)
{
	power_up(tlcm_find_type("tlc6c5716"), 0);
	EXPECT(tlcm_set_led_fault(chip, 1, TLCM_LED_OPEN, now), -EINVAL);
	EXPECT(tlcm_set_led_fault(chip, 24, TLCM_LED_OPEN, now), -EINVAL);
	EXPECT(tlcm_set_chip_fault(chip, TLCM_WEAK_SUPPLY, true, now), -EINVAL);
	EXPECT(tlcm_join_outputs(chip, 3, now), -EINVAL);
	EXPECT(peek("gain", 0), -ENOENT);
	EXPECT(peek("bc", 3), -EINVAL);
}

const struct check serial_checks[] = {
	CHECK(a_burst_equals_its_edges),
	CHECK(delay_and_set_up_limit_a_chain),
	CHECK(a_late_sample_is_one_bit_early_if_sdo_moves_on_the_rise),
	CHECK(history_keeps_a_blink),
	CHECK(what_a_chip_lacks_is_refused),
	{ }
};
