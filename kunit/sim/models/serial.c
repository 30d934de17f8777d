// SPDX-License-Identifier: GPL-2.0-only
/*
 * The shift register and its timing. It is kept in words with room to spare, so
 * that the bits just shifted out are the ones above its top bit.
 */
#include "family.h"

static const struct tlcm_timing *timing_of(const struct tlcm_chip *chip)
{
	const struct tlcm_ops *ops = chip->type->ops;

	if (ops->far_timing && tlcm_reads(chip, TLCM_FAR_LIMITS))
		return ops->far_timing;

	return &ops->timing;
}

static u64 low_bits(unsigned int width)
{
	return ~0ULL >> (64 - width);
}

/* @width is 1 to 64. */
u64 tlcm_get_bits(const u64 *words, unsigned int position, unsigned int width)
{
	unsigned int word = position / 64, offset = position % 64;
	u64 value = words[word] >> offset;

	if (offset + width > 64)
		value |= words[word + 1] << (64 - offset);

	return value & low_bits(width);
}

void tlcm_put_bits(u64 *words, unsigned int position, unsigned int width, u64 value)
{
	unsigned int word = position / 64, offset = position % 64;
	u64 change = (value ^ tlcm_get_bits(words, position, width)) & low_bits(width);

	words[word] ^= change << offset;
	if (offset + width > 64)
		words[word + 1] ^= change >> (64 - offset);
}

/* @count is 1 to 63. */
static void shift_in(struct tlcm_chip *chip, u64 bits, unsigned int count)
{
	unsigned int word;

	for (word = (chip->type->shift_bits + count - 1) / 64; word; word--)
		chip->shift[word] = chip->shift[word] << count |
				    chip->shift[word - 1] >> (64 - count);
	chip->shift[0] = chip->shift[0] << count | bits;

	chip->latch_sample = tlcm_high(chip, TLCM_LATCH);
}

static void set_line(struct tlcm_line *line, bool level, u64 at)
{
	if (level != line->after)
		*line = (struct tlcm_line){ .at = at, .before = !level, .after = level };
}

void tlcm_present_msb(struct tlcm_chip *chip, u64 at)
{
	set_line(&chip->sdo, tlcm_get_bits(chip->shift, chip->type->shift_bits - 1, 1), at);
}

/* The latch has loaded the shift register. */
void tlcm_present_reply(struct tlcm_chip *chip)
{
	tlcm_present_msb(chip, chip->rose[TLCM_LATCH] + timing_of(chip)->latch_to_sdo);
}

void tlcm_connect(struct tlcm_chip *from, struct tlcm_chip *to)
{
	to->sdi = &from->sdo;
}

void tlcm_set_sdi(struct tlcm_chip *chip, bool level, u64 now)
{
	if (chip->sdi != &chip->own_sdi || level == chip->own_sdi.after)
		return;

	if (chip->running)
		tlcm_check_gap(chip, chip->rose[TLCM_SCK], now, timing_of(chip)->sdi_hold,
			       "SDI hold time");
	set_line(&chip->own_sdi, level, now);
}

static void sck_rises(struct tlcm_chip *chip, u64 now)
{
	const struct tlcm_ops *ops = chip->type->ops;
	const struct tlcm_timing *timing = timing_of(chip);
	const struct tlcm_line *sdi = chip->sdi;

	tlcm_check_gap(chip, chip->fell[TLCM_SCK], now, timing->sck_pulse, "SCK low time");
	tlcm_check_gap(chip, chip->rose[TLCM_SCK], now, timing->sck_period, "SCK period");
	if (sdi->before != sdi->after)
		tlcm_check_gap(chip, sdi->at, now, timing->sdi_setup, "SDI set-up time");
	tlcm_check_gap(chip, chip->rose[TLCM_LATCH], now, timing->latch_to_sck,
		       "SCK too soon after LATCH rose");

	shift_in(chip, tlcm_line_level(sdi, now), 1);
	if (ops->clock)
		ops->clock(chip, now);
}

void tlcm_set_sck(struct tlcm_chip *chip, bool level, u64 now)
{
	const struct tlcm_timing *timing = timing_of(chip);

	if (level == tlcm_high(chip, TLCM_SCK))
		return;

	if (chip->running) {
		if (level)
			sck_rises(chip, now);
		else
			tlcm_check_gap(chip, chip->rose[TLCM_SCK], now, timing->sck_pulse,
				       "SCK high time");
		if (level != timing->sdo_on_falling_edge)
			tlcm_present_msb(chip, now + timing->sck_to_sdo);
	}

	chip->levels ^= BIT(TLCM_SCK);
	if (level) {
		chip->rose[TLCM_SCK] = now;
		chip->frame_clocks++;
	} else {
		chip->fell[TLCM_SCK] = now;
	}
}

void tlcm_check_latch(struct tlcm_chip *chip, bool level, u64 now)
{
	const struct tlcm_timing *timing = timing_of(chip);

	if (!chip->running)
		return;

	if (level)
		tlcm_check_gap(chip, chip->fell[TLCM_LATCH], now, timing->latch_low,
			       "LATCH low time");
	else
		tlcm_check_gap(chip, chip->rose[TLCM_LATCH], now, timing->latch_high,
			       "LATCH high time");

	if (level || timing->sck_to_latch_fall)
		tlcm_check_gap(chip, chip->rose[TLCM_SCK], now,
			       level ? timing->sck_to_latch_rise : timing->sck_to_latch_fall,
			       "LATCH too soon after SCK");
}

/*
 * The chip is about to act on its shift register. Returns false if no clock came
 * since it last did, as when a host sets up its chip select: no word was meant.
 */
bool tlcm_end_frame(struct tlcm_chip *chip)
{
	u64 clocks = chip->frame_clocks;

	chip->frame_clocks = 0;
	if (!clocks)
		return false;

	if (clocks < chip->type->shift_bits)
		tlcm_protocol_violation(chip, "latch after less than a whole word");
	if (timing_of(chip)->sdo_on_falling_edge && !timing_of(chip)->latches_with_sck_high &&
	    tlcm_high(chip, TLCM_SCK))
		tlcm_protocol_violation(chip, "latch before the last clock fell");

	return true;
}

void tlcm_chain_set_pin(struct tlcm_chip *const *chips, unsigned int count, enum tlcm_pin pin,
			bool level, u64 now)
{
	/* From the far end, so that each chip samples its neighbour before that one moves. */
	while (count--)
		tlcm_set_pin(chips[count], pin, level, now);
}

/* Put bit @i of a burst on the wire, up to and including its rising edge. */
static void clock_one(struct tlcm_chip *const *chips, unsigned int count,
		      struct tlcm_burst *burst, unsigned int i)
{
	u64 begin = burst->start + (u64)i * burst->period;
	u64 rise = begin + burst->period / 2;
	struct tlcm_chip *last = chips[count - 1];

	tlcm_chain_set_pin(chips, count, TLCM_SCK, false, begin);
	tlcm_set_sdi(chips[0], burst->mosi >> (burst->bits - 1 - i) & 1, begin);
	burst->miso = burst->miso << 1 | tlcm_sdo(last, rise);
	tlcm_chain_set_pin(chips, count, TLCM_SCK, true, rise);
	burst->miso_late = burst->miso_late << 1 | tlcm_sdo_settled(last);
}

/* Whether the clocks after a burst's first can do nothing to @chip but shift. */
static bool only_shifts(struct tlcm_chip *chip, bool feeds_a_chip, const struct tlcm_burst *burst)
{
	const struct tlcm_ops *ops = chip->type->ops;
	const struct tlcm_timing *t = timing_of(chip);
	u32 low = burst->period / 2, high = burst->period - low;
	u32 sdo_time = t->sdo_on_falling_edge ? low : burst->period;
	u64 first = burst->start + low;

	if (!chip->running || burst->period < t->sck_period || low < t->sck_pulse ||
	    low < t->sdi_setup || high < t->sdi_hold ||
	    sdo_time < t->sck_to_sdo + (feeds_a_chip ? t->sdi_setup : 0) ||
	    chip->sdo.at > first + t->sck_to_sdo ||
	    (s64)(first - chip->rose[TLCM_LATCH]) < (s64)t->latch_to_sck)
		return false;

	return !ops->clock ||
	       ops->can_skip_clocks(chip, first, first + (u64)burst->bits * burst->period);
}

/* All but the first clock of a burst, in one step a chip. */
static void clock_rest(struct tlcm_chip *const *chips, unsigned int count,
		       struct tlcm_burst *burst)
{
	unsigned int i, n = burst->bits - 1;
	u64 fall = burst->start + (u64)n * burst->period;
	u64 rise = fall + burst->period / 2;
	u64 data = burst->mosi & low_bits(n), late = 0;

	set_line(&chips[0]->own_sdi, data & 1, fall);

	for (i = 0; i < count; i++) {
		struct tlcm_chip *chip = chips[i];
		const struct tlcm_timing *t = timing_of(chip);
		unsigned int top = chip->type->shift_bits;

		shift_in(chip, data, n);
		data = tlcm_get_bits(chip->shift, top, n);
		late = t->sdo_on_falling_edge ? data : tlcm_get_bits(chip->shift, top - 1, n);

		chip->sdo = (struct tlcm_line){
			.at = (t->sdo_on_falling_edge ? fall : rise) + t->sck_to_sdo,
			.before = data & 1,
			.after = late & 1,
		};
		chip->fell[TLCM_SCK] = fall;
		chip->rose[TLCM_SCK] = rise;
		chip->frame_clocks += n;
	}

	burst->miso = burst->miso << n | data;
	burst->miso_late = burst->miso_late << n | late;
}

void tlcm_chain_shift(struct tlcm_chip *const *chips, unsigned int count,
		      struct tlcm_burst *burst)
{
	bool at_once = burst->bits > 1;
	unsigned int i;

	if (burst->bits == 1 && tlcm_plays(chips[0], TLCM_5916_EXTRA_CLOCK)) {
		struct tlcm_burst twice = *burst;

		twice.mosi = burst->mosi & 1 ? 3 : 0;
		twice.bits = 2;
		twice.period /= 2;
		tlcm_chain_shift(chips, count, &twice);
		burst->miso = twice.miso >> 1;
		burst->miso_late = twice.miso_late >> 1;
		return;
	}

	burst->miso = 0;
	burst->miso_late = 0;
	clock_one(chips, count, burst, 0);

	for (i = 0; i < count && at_once; i++)
		at_once = only_shifts(chips[i], i + 1 < count, burst);

	if (at_once)
		clock_rest(chips, count, burst);
	else
		for (i = 1; i < burst->bits; i++)
			clock_one(chips, count, burst, i);

	if (!burst->idle_high)
		tlcm_chain_set_pin(chips, count, TLCM_SCK, false,
				   burst->start + (u64)burst->bits * burst->period);
}
