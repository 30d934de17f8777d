// SPDX-License-Identifier: GPL-2.0-only
/* The TLC6C598 and TPIC6C596 against their data sheets. */
#include "selftest.h"

static u32 lit_drains(void)
{
	unsigned int i;
	u32 lit = 0;

	for (i = 0; i < 8; i++)
		lit |= microamp(i) ? BIT(i) : 0;

	return lit;
}

static void show(u32 word)
{
	shift(word, 8);
	pulse(TLCM_LATCH);
}

static void rck_shows_the_word_and_leaves_it_to_shift_on(void)
{
	power_up(&tlcm_tpic6c596, 0);
	show(0x83);
	EXPECT(lit_drains(), 0x83);
	EXPECT(shift(0x10, 8), 0x83);
	EXPECT(lit_drains(), 0x83);

	/* The storage register takes an edge: it is not transparent. */
	pin(TLCM_LATCH, true);
	shift(0xff, 8);
	EXPECT(lit_drains(), 0x10);
}

static void g_darkens_and_dims(void)
{
	power_up(&tlcm_tlc6c598, 0);
	show(1);
	pin(TLCM_BLANK, true);
	EXPECT(lit_drains(), 0);
	wave(TLCM_BLANK, MS, 750 * US);
	EXPECT(duty(0), 250000);
}

static void clr_empties_both_registers(void)
{
	power_up(&tlcm_tlc6c598, 0);
	show(0xff);
	pin(TLCM_CLR, false);
	EXPECT(lit_drains(), 0);
	show(0xff);
	pin(TLCM_CLR, true);
	pulse(TLCM_LATCH);
	EXPECT(lit_drains(), 0);
	EXPECT(shift(0, 8), 0);
}

static void power_up_is_dark_only_under_clr(void)
{
	power_up(&tlcm_tpic6c596, 0);
	EXPECT(lit_drains() != 0, true);

	pin(TLCM_VCC, false);
	pin(TLCM_CLR, false);
	pin(TLCM_VCC, true);
	pin(TLCM_CLR, true);
	EXPECT(lit_drains(), 0);
}

static void only_the_tlc6c598_shuts_down_when_hot(void)
{
	power_up(&tlcm_tlc6c598, 0);
	show(1);
	break_chip(TLCM_THERMAL_SHUTDOWN, true);
	EXPECT(lit_drains(), 0);
	break_chip(TLCM_THERMAL_SHUTDOWN, false);
	EXPECT(lit_drains(), 1);

	power_up(&tlcm_tpic6c596, 0);
	EXPECT(tlcm_set_chip_fault(chip, TLCM_THERMAL_SHUTDOWN, true, now), -EINVAL);
}

const struct check tlc6c598_checks[] = {
	CHECK(rck_shows_the_word_and_leaves_it_to_shift_on),
	CHECK(g_darkens_and_dims),
	CHECK(clr_empties_both_registers),
	CHECK(power_up_is_dark_only_under_clr),
	CHECK(only_the_tlc6c598_shuts_down_when_hot),
	{ }
};
