// SPDX-License-Identifier: GPL-2.0-only
/*
 * An output pin's voltage. It is kept as the charge taken from the pin's
 * capacitance since it was at the LED supply, in femtocoulombs: that is both
 * microamperes times nanoseconds and picofarads times millivolts.
 */
#include "family.h"

#define MAX_SUPPLY_MV	8000
#define MIN_LED_MV	1000
#define HEADROOM_MV	700
/* This far below its forward voltage, an LED carries less than the pull-up does. */
#define KNEE_MV		300
/* The TLC6C5712's typical figure. The gray chips' data sheets give none. */
#define PULL_UP_UA	50

void tlcm_set_capacitance(struct tlcm_chip *chip, u32 picofarads, u64 now)
{
	unsigned int i;

	tlcm_sync(chip, now);
	for (i = 0; i < TLCM_MAX_OUTPUTS && picofarads != chip->picofarads; i++)
		chip->outputs[i].charge = 0;
	chip->picofarads = picofarads;
	tlcm_update(chip);
}

int tlcm_set_voltages(struct tlcm_chip *chip, u32 supply_mv, u32 led_mv, u64 now)
{
	if (supply_mv > MAX_SUPPLY_MV || led_mv < MIN_LED_MV ||
	    (u64)led_mv + HEADROOM_MV > supply_mv)
		return -EINVAL;

	tlcm_sync(chip, now);
	chip->supply_mv = supply_mv;
	chip->led_mv = led_mv;
	tlcm_update(chip);

	return 0;
}

u32 tlcm_pull_up_microamp(const struct tlcm_chip *chip)
{
	return tlcm_reads(chip, TLCM_FAR_LIMITS) ? PULL_UP_UA * 2 / 3 : PULL_UP_UA;
}

/* The charge after @ns in which the chip sinks @microamp, or sources it if that is negative. */
s64 tlcm_move_pin(const struct tlcm_chip *chip, enum tlcm_led_fault load, s64 charge,
		  s64 microamp, u64 ns)
{
	s64 most = tlcm_charge(chip, chip->supply_mv);

	if (load == TLCM_LED_GROUND || !tlcm_high(chip, TLCM_VLED))
		return most;
	if (load == TLCM_LED_SHORT)
		return 0;
	if (load == TLCM_LED_OK)
		most = tlcm_charge(chip, chip->led_mv - (microamp > 0 ? 0 : KNEE_MV));

	if (charge > most)
		charge = most;
	charge += microamp * (s64)tlcm_earlier(ns, TLCM_SETTLED_NS);

	return charge < 0 ? 0 : charge > most ? most : charge;
}
