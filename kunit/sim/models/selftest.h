/* SPDX-License-Identifier: GPL-2.0-only */
/* A bench for driving the models' pins by hand, in user space. */
#ifndef TLCM_SELFTEST_H
#define TLCM_SELFTEST_H

#include "model.h"

#define US	1000ULL
#define MS	1000000ULL

struct check {
	const char *claim;
	void (*run)(void);
};

#define CHECK(claim)	{ #claim, claim }

extern const struct check serial_checks[], tlc6c5724_checks[], tlc6c5712_checks[];
extern const struct check tlc6c5816_checks[], tlc5916_checks[], tlc5947_checks[];
extern const struct check tlc6c598_checks[];

/* The chip on the bench, and the time. */
extern struct tlcm_chip *chip;
extern u64 now;

/* A check fails if its chip counts a violation that violations() has not collected. */
void power_up(const struct tlcm_type *type, u32 readings);
/* From now on the chip plays this contrary reading, and no other. */
void play(enum tlcm_contrary contrary);
unsigned int violations(void);

void expect_near(long long got, long long want, long long slack, const char *file, int line);
#define EXPECT_NEAR(got, want, slack)	expect_near(got, want, slack, __FILE__, __LINE__)
#define EXPECT(got, want)		EXPECT_NEAR(got, want, 0)

/* Each edge is followed by 4 us, which is slow enough for every chip. */
void pin(enum tlcm_pin which, bool level);
void pulse(enum tlcm_pin which);
void wave(enum tlcm_pin which, u64 period, u64 high);
/* Clock up to 32 bits in at 1 MHz; returns what came out. */
u32 shift(u32 word, unsigned int bits);

void break_led(unsigned int output, enum tlcm_led_fault fault);
void break_chip(enum tlcm_chip_fault fault, bool present);
u32 microamp(unsigned int output);
u32 duty(unsigned int output);
bool err(void);
int peek(const char *name, unsigned int index);

#endif
