// SPDX-License-Identifier: GPL-2.0-only
/*
 * Checks the models against the data sheets' tables and examples, and prints TAP:
 *
 *	cc -O1 -o /tmp/tlc-models kunit/sim/models/[a-z]*.c && /tmp/tlc-models
 */
#include <stdio.h>
#include <stdlib.h>

#include "selftest.h"

struct tlcm_chip *chip;
u64 now;
static bool failed;

void expect_near(long long got, long long want, long long slack, const char *file, int line)
{
	if (llabs(got - want) <= slack)
		return;

	printf("# %s:%d: got %lld (%#llx), want %lld (%#llx)\n", file, line, got, got, want, want);
	failed = true;
}

unsigned int violations(void)
{
	unsigned int count = chip->counters.protocol_violations + chip->counters.timing_violations;

	chip->counters.protocol_violations = 0;
	chip->counters.timing_violations = 0;

	return count;
}

static void power_down(void)
{
	if (chip && violations()) {
		printf("# violation: %s\n", chip->counters.last_violation);
		failed = true;
	}
	free(chip);
	chip = NULL;
}

void power_up(const struct tlcm_type *type, u32 readings)
{
	power_down();
	chip = malloc(type->size);
	if (!chip)
		abort();

	now = 0;
	tlcm_init(chip, type, now);
	tlcm_set_readings(chip, readings, now);
}

void play(enum tlcm_contrary contrary)
{
	tlcm_set_contraries(chip, BIT(contrary), now);
	EXPECT(chip->contraries, BIT(contrary));
}

void pin(enum tlcm_pin which, bool level)
{
	tlcm_set_pin(chip, which, level, now);
	now += 4 * US;
}

void pulse(enum tlcm_pin which)
{
	pin(which, true);
	pin(which, false);
}

void wave(enum tlcm_pin which, u64 period, u64 high)
{
	tlcm_set_wave(chip, which, &(struct tlcm_wave){ period, high, now }, now);
}

u32 shift(u32 word, unsigned int bits)
{
	u32 reply = 0;

	while (bits--) {
		tlcm_set_pin(chip, TLCM_SDI, word >> bits & 1, now);
		reply = reply << 1 | tlcm_sdo(chip, now + 250);
		tlcm_set_pin(chip, TLCM_SCK, true, now + 250);
		tlcm_set_pin(chip, TLCM_SCK, false, now + 750);
		now += US;
	}

	return reply;
}

void break_led(unsigned int output, enum tlcm_led_fault fault)
{
	EXPECT(tlcm_set_led_fault(chip, output, fault, now), 0);
}

void break_chip(enum tlcm_chip_fault fault, bool present)
{
	EXPECT(tlcm_set_chip_fault(chip, fault, present, now), 0);
}

u32 microamp(unsigned int output)
{
	return tlcm_get_light(chip, output, now).microamp;
}

u32 duty(unsigned int output)
{
	return tlcm_get_light(chip, output, now).duty_ppm;
}

bool err(void)
{
	return tlcm_err(chip, now);
}

int peek(const char *name, unsigned int index)
{
	return tlcm_peek(chip, name, index, now);
}

int main(void)
{
	static const struct {
		const char *name;
		const struct check *checks;
	} suites[] = {
		{ "all", serial_checks },
		{ "tlc6c5724", tlc6c5724_checks },
		{ "tlc6c5712", tlc6c5712_checks },
		{ "tlc6c5816", tlc6c5816_checks },
		{ "tlc5916", tlc5916_checks },
		{ "tlc5947", tlc5947_checks },
		{ "tlc6c598", tlc6c598_checks },
	};
	unsigned int i, count = 0, failures = 0;
	const struct check *check;

	puts("TAP version 13");

	for (i = 0; i < ARRAY_SIZE(suites); i++) {
		for (check = suites[i].checks; check->run; check++) {
			failed = false;
			check->run();
			power_down();
			failures += failed;
			printf("%s %u - %s: %s\n", failed ? "not ok" : "ok", ++count,
			       suites[i].name, check->claim);
		}
	}

	printf("1..%u\n", count);

	return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
