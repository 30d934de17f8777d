// SPDX-License-Identifier: GPL-2.0-only
/* TLC6C5724 and TLC6C5716: comparators, self-tests and the status register. */
#include "tlc6c5724.h"

#define ALL_OUTPUTS	0xffffffU
#define GREEN_OUTPUTS	0x00ff00U
#define TEST_PASS	3
#define TEST_FAIL	6
/* The data sheet's nanoseconds may be microseconds; firmware that ran waits 8 ms. */
#define TEST_NS		(90 * TLCM_US)
#define SLOW_TEST_NS	(8 * TLCM_MS)
#define OVERLONG_NS	(500 * TLCM_MS)

/* 1.2 V across the resistor gives at most 10 uA, or 12 uA at the far limit. */
bool tlcm_gray_reference_open(const struct tlcm_chip *chip)
{
	return tlcm_has_fault(chip, TLCM_REF_OPEN) ||
	       chip->ohms >= (tlcm_reads(chip, TLCM_FAR_LIMITS) ? 100000 : 120000);
}

/* It gives more than 3 mA, or 2 mA. */
bool tlcm_gray_reference_short(const struct tlcm_chip *chip)
{
	return tlcm_has_fault(chip, TLCM_REF_SHORT) ||
	       chip->ohms < (tlcm_reads(chip, TLCM_FAR_LIMITS) ? 600 : 400);
}

/* Status bits go by colour first. */
static u32 status_bit(unsigned int output)
{
	return BIT(output % 3 * 8 + output / 3);
}

static u32 fitted_outputs(const struct gray *gray)
{
	return gray->chip.type == &tlcm_tlc6c5716 ? ALL_OUTPUTS & ~GREEN_OUTPUTS : ALL_OUTPUTS;
}

void tlcm_gray_sample(struct gray *gray, unsigned int which)
{
	struct gray_sample *sample = &gray->samples[which];
	u32 fitted = fitted_outputs(gray), low = 0, high = 0;
	struct tlcm_chip *chip = &gray->chip;
	unsigned int i;

	for (i = 0; i < GRAY_OUTPUTS; i++) {
		bool lod, lsd;

		tlcm_gray_compare(gray, i, &lod, &lsd);
		low |= lod ? status_bit(i) : 0;
		high |= lsd ? status_bit(i) : 0;
	}

	/* With no LED supply, 0 V is both near ground and near SENSE. */
	if (!tlcm_high(chip, TLCM_VLED)) {
		low = ALL_OUTPUTS;
		high = ALL_OUTPUTS;
	}
	if (tlcm_has_fault(chip, TLCM_BROKEN_DETECTOR)) {
		low = 0;
		high = 0;
	}

	sample->negated = gray->negate;
	if (tlcm_has_fault(chip, TLCM_STUCK_STATUS))
		return;

	/* All is well only for an output that is on at the first sample and off at the second. */
	sample->error = (low | (which ? ~high : high)) & fitted;
	sample->lod = (gray->negate ? ~low : low) & fitted;
	sample->lsd = (gray->negate ? ~high : high) & fitted;
}

/* With no LED supply every pin is low, as if its neighbour had pulled it down. */
static u32 bridged_pins(const struct gray *gray, bool supplied)
{
	const struct tlcm_chip *chip = &gray->chip;
	u32 outputs = tlcm_bridged_outputs(chip), pins = 0;
	unsigned int i;

	if (!supplied)
		return ALL_OUTPUTS;

	for (i = 0; i < GRAY_OUTPUTS; i++)
		if (outputs & BIT(i))
			pins |= status_bit(i);

	/* Pin 7: bit 15 by the 5716's table, but OUTG0, bit 8, on the same die as a 5724. */
	if (tlcm_has_fault(chip, TLCM_UNUSED_PIN_SHORT))
		pins |= BIT(tlcm_reads(chip, TLCM_GRAY_APS_UNUSED_REVERSED) ? 8 : 15);

	return pins;
}

static bool test_would_fail(const struct gray *gray, enum gray_test test, bool supplied)
{
	if (test == GRAY_APS_TEST)
		return bridged_pins(gray, supplied);

	return tlcm_has_fault(&gray->chip, TLCM_BROKEN_DETECTOR) ||
	       (!supplied && tlcm_reads(&gray->chip, TLCM_GRAY_TEST_NEEDS_SUPPLY));
}

void tlcm_gray_start_test(struct gray *gray, enum gray_test test)
{
	struct tlcm_chip *chip = &gray->chip;
	u32 ns = tlcm_reads(chip, TLCM_GRAY_SLOW_TESTS) ? SLOW_TEST_NS : TEST_NS;

	if (tlcm_plays(chip, TLCM_GRAY_OVERLONG_TESTS))
		ns = OVERLONG_NS;

	gray->test_unsupplied[test] = false;
	if (tlcm_high(chip, TLCM_BLANK))
		tlcm_protocol_violation(chip, "APS check or self-test with BLANK high");
	else if (test != GRAY_APS_TEST || !tlcm_has_fault(chip, TLCM_BROKEN_ADJACENT))
		gray->test_end[test] = chip->now + ns;
}

void tlcm_gray_abort_tests(struct gray *gray)
{
	if (gray->test_end[GRAY_APS_TEST] || gray->test_end[GRAY_DETECTOR_TEST])
		tlcm_timing_violation(&gray->chip, "BLANK rose during an APS check or self-test");
	memset(gray->test_end, 0, sizeof(gray->test_end));
}

static void finish_test(struct gray *gray, enum gray_test test)
{
	bool supplied = !gray->test_unsupplied[test];

	gray->test_end[test] = 0;
	if (test == GRAY_APS_TEST)
		gray->aps |= bridged_pins(gray, supplied);
	if (gray->test_flag[test] != TEST_FAIL)
		gray->test_flag[test] = test_would_fail(gray, test, supplied) ? TEST_FAIL :
										TEST_PASS;
}

/* Returns when the next test ends. */
u64 tlcm_gray_update_status(struct gray *gray)
{
	struct tlcm_chip *chip = &gray->chip;
	u64 next = TLCM_NEVER;
	enum gray_test test;

	gray->tef |= tlcm_has_fault(chip, TLCM_THERMAL_SHUTDOWN);
	gray->ptw |= tlcm_is_warm(chip);
	gray->isf |= tlcm_gray_reference_short(chip);
	gray->iof |= tlcm_gray_reference_open(chip);

	for (test = 0; test < GRAY_NUM_TESTS; test++) {
		gray->test_unsupplied[test] |= !tlcm_high(chip, TLCM_VLED);
		if (gray->test_end[test] > chip->now)
			next = tlcm_earlier(next, gray->test_end[test]);
		else if (gray->test_end[test])
			finish_test(gray, test);
	}

	return next;
}

void tlcm_gray_get_status(const struct gray *gray, u64 *words)
{
	bool ones = tlcm_reads(&gray->chip, TLCM_GRAY_RESERVED_ONES);
	bool late = tlcm_reads(&gray->chip, TLCM_GRAY_NEG_WITH_SAMPLE);
	u32 reserved = ones ? ~fitted_outputs(gray) : 0;
	unsigned int i;

	memset(words, ones ? 0xff : 0, GRAY_WORDS * sizeof(*words));

	for (i = 0; i < 2; i++) {
		const struct gray_sample *sample = &gray->samples[i];

		tlcm_put_bits(words, 240 + 24 * i, 24, sample->lod | reserved);
		tlcm_put_bits(words, 144 + 24 * i, 24, sample->lsd | reserved);
		tlcm_put_bits(words, 205 - i, 1, late ? sample->negated : gray->negate);
	}

	tlcm_put_bits(words, 216, 24, gray->aps);
	tlcm_put_bits(words, 215, 1, gray->tef);
	tlcm_put_bits(words, 214, 1, gray->ptw);
	tlcm_put_bits(words, 211, 3, gray->test_flag[GRAY_APS_TEST]);
	tlcm_put_bits(words, 210, 1, gray->isf);
	tlcm_put_bits(words, 209, 1, gray->iof);
	tlcm_put_bits(words, 206, 3, gray->test_flag[GRAY_DETECTOR_TEST]);
}

void tlcm_gray_clear_errors(struct gray *gray)
{
	bool sticks = tlcm_reads(&gray->chip, TLCM_GRAY_FAILURE_STICKS);
	bool supplied = tlcm_high(&gray->chip, TLCM_VLED);
	enum gray_test test;

	gray->tef = false;
	gray->ptw = false;
	gray->isf = false;
	gray->iof = false;
	gray->aps &= sticks ? bridged_pins(gray, supplied) : 0;

	for (test = 0; test < GRAY_NUM_TESTS; test++)
		if (!sticks || gray->test_flag[test] != TEST_FAIL ||
		    !test_would_fail(gray, test, supplied))
			gray->test_flag[test] = 0;
}

bool tlcm_gray_err(struct tlcm_chip *chip)
{
	const struct gray *gray = to_gray(chip);

	if (!gray_control_bit(gray, GRAY_LED_ERR_MASK) &&
	    (gray->samples[0].error || gray->samples[1].error))
		return true;

	return gray->tef || gray->ptw || gray->isf || gray->iof ||
	       gray->test_flag[GRAY_APS_TEST] == TEST_FAIL ||
	       gray->test_flag[GRAY_DETECTOR_TEST] == TEST_FAIL;
}
