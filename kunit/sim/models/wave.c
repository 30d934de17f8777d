// SPDX-License-Identifier: GPL-2.0-only
/* Inputs as functions of time, so that no wave is ever followed edge by edge. */
#include "family.h"

static u64 modulo(u64 dividend, u64 divisor)
{
	return dividend - div64_u64(dividend, divisor) * divisor;
}

/* The time since the wave last rose. */
static u64 wave_phase(const struct tlcm_wave *wave, u64 time)
{
	if (time >= wave->start)
		return modulo(time - wave->start, wave->period);

	return wave->period - 1 - modulo(wave->start - time - 1, wave->period);
}

bool tlcm_wave_level(const struct tlcm_wave *wave, u64 now)
{
	return wave->period ? wave_phase(wave, now) < wave->high : wave->high;
}

u64 tlcm_count_rises(const struct tlcm_wave *wave, u64 after, u64 until)
{
	if (!wave->period)
		return 0;

	return div64_u64(wave_phase(wave, after) + until - after, wave->period);
}

/* @n counts from 1. */
u64 tlcm_nth_rise(const struct tlcm_wave *wave, u64 after, u32 n)
{
	if (!wave->period)
		return TLCM_NEVER;

	return after - wave_phase(wave, after) + n * wave->period;
}

bool tlcm_get_pin(const struct tlcm_chip *chip, enum tlcm_pin pin, u64 now)
{
	const struct tlcm_wave *wave = &chip->waves[pin];

	if (pin == TLCM_SDI)
		return tlcm_line_level(chip->sdi, now);

	return wave->period ? tlcm_wave_level(wave, now) : tlcm_high(chip, pin);
}

u64 tlcm_last_edge(const struct tlcm_chip *chip, enum tlcm_pin pin, bool rising, u64 now)
{
	const struct tlcm_wave *wave = &chip->waves[pin];

	if (wave->period) {
		u64 age = wave_phase(wave, now);

		if (!rising)
			age = modulo(age + wave->period - wave->high, wave->period);
		if (now > chip->driven_since[pin] + age)
			return now - age;
	}

	return rising ? chip->rose[pin] : chip->fell[pin];
}

u64 tlcm_next_edge(const struct tlcm_chip *chip, enum tlcm_pin pin, u64 now)
{
	const struct tlcm_wave *wave = &chip->waves[pin];
	u64 phase;

	if (!wave->period)
		return TLCM_NEVER;

	phase = wave_phase(wave, now);
	return now - phase + (phase < wave->high ? wave->high : wave->period);
}

/* When the pin will first have been at @level for @length without a break, counting from @from. */
u64 tlcm_when_held(const struct tlcm_chip *chip, enum tlcm_pin pin, bool level, u64 from,
		   u32 length)
{
	unsigned int stretch;

	from = tlcm_later(from, chip->driven_since[pin]);

	/* The rest of this stretch, and then a whole one at each level. */
	for (stretch = 0; stretch < 3 && from != TLCM_NEVER; stretch++) {
		u64 end = tlcm_next_edge(chip, pin, from);

		if (tlcm_get_pin(chip, pin, from) == level && end - from >= length)
			return from + length;
		from = end;
	}

	return TLCM_NEVER;
}

u32 tlcm_low_ppm(const struct tlcm_chip *chip, enum tlcm_pin pin)
{
	const struct tlcm_wave *wave = &chip->waves[pin];

	if (!wave->period)
		return tlcm_high(chip, pin) ? 0 : TLCM_FULL_DUTY;

	return div64_u64((wave->period - wave->high) * TLCM_FULL_DUTY, wave->period);
}
