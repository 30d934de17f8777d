// SPDX-License-Identifier: GPL-2.0-only
/* The faults that a cluster has, and those of them that its chips can show. */

#include "stress.h"

/* The least grayscale value that is on at the first sample, however slow the outputs are. */
#define GRAY_JUDGED_FROM	14
/* The least current in the data sheet's tables. */
#define GRAY_JUDGED_MICROAMP	10
/* Enough to take a pin of 1 nF from a supply of 8 V to the open threshold, with room to spare. */
#define GRAY_JUDGED_PICOCOULOMB	7800
/* Boards of ordinary capacitance have their LEDs judged from this current too. */
#define GRAY_USUAL_MICROAMP	1500
#define GRAY_USUAL_PICOFARADS	150
#define GRAY_OUTPUT_DELAY_NS	400
#define GRAY_FIRST_SAMPLE	8
/* Likewise for a TLC6C5712 with 10 nF and 7 V, and for 1 nF to pass the short threshold in 4 us. */
#define DOT_JUDGED_NANOCOULOMB	70
#define DOT_JUDGED_MICROAMP	230
#define DOT_DELAYS_US		4
#define DOT_PERIOD_US		5000

#define CLUSTER_ON_ERR		(BIT(CLUSTER_WARM) | BIT(CLUSTER_HOT) | BIT(CLUSTER_REFERENCE) | \
				 BIT(CLUSTER_SUPPLY))

bool cluster_supply_is_weak(const struct cluster *c, const struct cluster_chip *chip)
{
	return c->wires[TLCM_VLED] ||
	       chip->damage & (BIT(TLCM_WEAK_SUPPLY) | BIT(TLCM_SAGGING_SUPPLY));
}

static bool cluster_is_lit(const struct cluster *c, const struct cluster_lamp *lamp)
{
	return (lamp->level && lamp->other) ||
	       (c->look == CLUSTER_BY_SELF_TEST && cluster_factor(c));
}

/* Whether the input that gates a lamp should have pulses, and has none. */
static bool cluster_gate_is_dead(const struct cluster *c, const struct cluster_lamp *lamp)
{
	int gate = cluster_gate(c, lamp, lamp->address);

	return gate >= 0 &&
	       (c->wires[TLCM_PWM0 + gate] || !cluster_reaches(c, gate, lamp->address));
}

/* A TLC6C5712's dead input must be reported if a lit LED depends on it, and may if any does. */
static void cluster_examine_inputs(struct cluster *c, const struct cluster_chip *chip,
				   u32 *present, u32 *moot)
{
	bool dead = false, harmful = false;

	cluster_for_each_lamp(c) {
		if (cluster_chip_at(c, lamp->address) != chip || !cluster_gate_is_dead(c, lamp))
			continue;
		dead = true;
		harmful |= lamp->level && lamp->other && c->dimmers[lamp->input];
	}

	if (harmful)
		*present |= BIT(CLUSTER_STOPPED);
	else if (dead)
		*moot |= BIT(CLUSTER_STOPPED);
}

/* A TLC5916 answers a latch only in Special mode, and only for a lit LED. Some never do. */
static bool cluster_hides_its_latch(struct cluster *c)
{
	if (tlc_is(c->rig, TLC_WITH_ERR) || !c->wires[TLCM_LATCH])
		return false;

	cluster_for_each_lamp(c)
		if (lamp->level && lamp->other && cluster_has_gain(c))
			return false;
	return true;
}

static void cluster_examine_chip(struct cluster *c, struct cluster_chip *chip)
{
	struct tlc_rig *rig = c->rig;
	u32 present = 0, moot = 0;

	if (cluster_hides_its_latch(c))
		moot |= BIT(CLUSTER_LINK);
	else if (cluster_is_blind(c))
		present |= BIT(CLUSTER_LINK);

	if (c->cut_off)
		cluster_note_brief(&chip->record, CLUSTER_LINK, false);
	if (c->scrambled)
		moot |= BIT(CLUSTER_RESET) | BIT(CLUSTER_COMMAND);
	if (chip->test_moot)
		moot |= BIT(CLUSTER_SELF_TEST);

	if (tlc_is(rig, TLC_WITH_ERR) && cluster_is_hot(chip))
		present |= BIT(CLUSTER_HOT);
	if (tlc_is(rig, TLC_WITH_DC)) {
		if (cluster_is_hot(chip) || chip->damage & BIT(TLCM_THERMAL_WARNING))
			present |= BIT(CLUSTER_WARM);
		if (cluster_lacks_reference(chip))
			present |= BIT(CLUSTER_REFERENCE);
	}
	if (c->wires[TLCM_GCLK])
		present |= BIT(CLUSTER_STOPPED);
	if (tlc_is(rig, BIT(TLC_5712))) {
		if (cluster_supply_is_weak(c, chip))
			present |= BIT(CLUSTER_SUPPLY);
		cluster_examine_inputs(c, chip, &present, &moot);
	}

	cluster_note(&chip->record, present, moot);
}

/* What the chip makes of a load, where it can look. */
static u32 cluster_symptom(const struct cluster *c, enum tlcm_led_fault load)
{
	if (!load || load == TLCM_LED_ADJACENT || !tlc_is(c->rig, TLC_WITH_HEALTH) ||
	    (load == TLCM_LED_SHORT && tlc_is(c->rig, TLC_NO_SHORTS)) ||
	    (load == TLCM_LED_GROUND && tlc_is(c->rig, BIT(TLC_5816))))
		return 0;
	if (tlc_is(c->rig, TLC_591X))
		return BIT(CLUSTER_FAILED);
	if (load == TLCM_LED_OPEN)
		return BIT(CLUSTER_OPEN);
	return load == TLCM_LED_SHORT ? BIT(CLUSTER_SHORT) : BIT(CLUSTER_GROUND);
}

static void cluster_examine_lamp(struct cluster *c, struct cluster_lamp *lamp)
{
	const struct cluster_chip *chip = cluster_chip_at(c, lamp->address);
	u32 present = cluster_symptom(c, lamp->load), moot = 0;

	/* A TLC5916 has one bit for every cause, and keeps an overheating until it is read. */
	if (tlc_is(c->rig, TLC_591X)) {
		if (chip->damage || c->wires[TLCM_VLED])
			present = BIT(CLUSTER_FAILED);
		else if (chip->was_hot && !present)
			moot = BIT(CLUSTER_FAILED);
	}

	/* A TLC6C5816 finds an anode with no supply as low as that of a shorted LED. */
	if (tlc_is(c->rig, BIT(TLC_5816)) && c->wires[TLCM_VLED])
		present = BIT(CLUSTER_SHORT);

	/* While the picture or the loads change, a gray chip may only see that a pin is low. */
	if (tlc_is(c->rig, TLC_GRAY) && present & ~BIT(CLUSTER_SHORT))
		moot = BIT(CLUSTER_FAILED);

	if (lamp->bridge_moot)
		moot |= BIT(CLUSTER_ADJACENT);
	else if (lamp->bridged)
		present |= BIT(CLUSTER_ADJACENT);

	cluster_note(&lamp->record, present, moot);
}

void cluster_examine(struct cluster *c)
{
	if (cluster_has(c, CLUSTER_NO_MISO))
		return;

	cluster_for_each_chip(c)
		cluster_examine_chip(c, chip);
	cluster_for_each_lamp(c)
		cluster_examine_lamp(c, lamp);
}

/* Whether an output has drawn enough charge to judge by, @clocks after it turned on. */
static bool cluster_drains_pin(const struct cluster *c, const struct cluster_lamp *lamp,
			       int address, u32 clocks)
{
	u64 microamp = min(cluster_microamp(c, lamp, address, lamp->level),
			   cluster_real_microamp(c, lamp, address, lamp->level));

	/* The fail-safe current is 7 to 13 mA, and a limit has to allow for the most. */
	if (cluster_lacks_reference(cluster_chip_at(c, address)))
		microamp = div_u64(microamp * 7, 13);
	microamp = mul_u64_u32_div(microamp, cluster_factor(c), CLUSTER_FULL_FACTOR);

	if (microamp > GRAY_USUAL_MICROAMP && c->picofarads <= GRAY_USUAL_PICOFARADS &&
	    !(lamp->record.announced & (BIT(CLUSTER_OPEN) | BIT(CLUSTER_FAILED))))
		return true;

	return microamp > GRAY_JUDGED_MICROAMP &&
	       microamp * (clocks * c->gclk_ns - GRAY_OUTPUT_DELAY_NS) >=
	       GRAY_JUDGED_PICOCOULOMB * 1000;
}

static u32 cluster_gray_shows(const struct cluster *c, const struct cluster_lamp *lamp)
{
	bool restarts = c->streaming && cluster_has(c, CLUSTER_TIMING_RESET);
	u32 level = min(lamp->level, lamp->other), clocks = GRAY_FIRST_SAMPLE;

	if (c->look == CLUSTER_BY_ERR || c->wires[TLCM_GCLK] || c->wires[TLCM_VLED])
		return 0;

	/* A factor may be in the GS or in the current, so allow for all of it in each. */
	level = mul_u64_u32_div(level, cluster_factor(c), CLUSTER_FULL_FACTOR);
	if (c->look == CLUSTER_BY_SELF_TEST && cluster_factor(c))
		level = c->max_level;
	if (level == c->max_level && !restarts)
		clocks = c->max_level - 1;

	if (level >= GRAY_JUDGED_FROM && cluster_drains_pin(c, lamp, lamp->address, clocks) &&
	    (lamp->twin < 0 || cluster_drains_pin(c, lamp, lamp->twin, clocks)))
		return CLUSTER_LOADS;

	/* The pull-up finds that one, with no current at all. */
	return restarts ? 0 : BIT(CLUSTER_GROUND);
}

static bool cluster_gate_runs(const struct cluster *c, const struct cluster_lamp *lamp)
{
	int gate = cluster_gate(c, lamp, lamp->address);

	return gate >= 0 && c->dimmers[gate] && !cluster_gate_is_dead(c, lamp);
}

/* A factor may be in the current or in the pulses, so allow for all of it in each. */
static bool cluster_dot_drains_pin(const struct cluster *c, const struct cluster_lamp *lamp)
{
	u32 level = min(lamp->level, lamp->other) ?: c->max_level, factor = cluster_factor(c);
	u32 on_us = DOT_PERIOD_US * c->dimmers[lamp->input] / CLUSTER_FULL_DIMMER;
	u64 microamp = cluster_microamp(c, lamp, lamp->address, level);

	/* 7.5 mA in place of 20 */
	if (cluster_lacks_reference(cluster_chip_at(c, lamp->address)))
		microamp = microamp * 3 / 8;
	microamp = mul_u64_u32_div(microamp, factor, CLUSTER_FULL_FACTOR);
	on_us = mul_u64_u32_div(on_us, factor, CLUSTER_FULL_FACTOR);

	return microamp >= DOT_JUDGED_MICROAMP && on_us > DOT_DELAYS_US &&
	       microamp * (on_us - DOT_DELAYS_US) >= DOT_JUDGED_NANOCOULOMB * 1000;
}

static bool cluster_dot_shows(const struct cluster *c, const struct cluster_lamp *lamp)
{
	bool in_the_dark = !lamp->no_pull_up && !cluster_has(c, CLUSTER_NO_OFF_STATE);

	if (cluster_supply_is_weak(c, cluster_chip_at(c, lamp->address)))
		return false;
	if (in_the_dark && (!(lamp->level || lamp->other) || c->look == CLUSTER_BY_SELF_TEST))
		return true;
	return cluster_is_lit(c, lamp) && cluster_gate_runs(c, lamp) &&
	       cluster_dot_drains_pin(c, lamp);
}

static u32 cluster_load_shows(const struct cluster *c, const struct cluster_lamp *lamp)
{
	const struct cluster_chip *chip = cluster_chip_at(c, lamp->address);
	bool shows;

	if (!tlc_is(c->rig, TLC_WITH_ERR))
		return cluster_is_lit(c, lamp) && cluster_has_gain(c) ? CLUSTER_LOADS : 0;
	if (cluster_is_hot(chip) || chip->stale)
		return 0;
	if (tlc_is(c->rig, TLC_GRAY))
		return cluster_gray_shows(c, lamp);

	if (tlc_is(c->rig, BIT(TLC_5712)))
		shows = cluster_dot_shows(c, lamp);
	else if (!cluster_has(c, CLUSTER_DIMMED))
		shows = cluster_is_lit(c, lamp);
	else
		/* Each latch restarts a TLC6C5816's detectors, maybe in the midst of each pulse. */
		shows = cluster_is_lit(c, lamp) && cluster_gate_runs(c, lamp) && !c->streaming;
	return shows ? CLUSTER_LOADS : 0;
}

u32 cluster_lamp_shows(const struct cluster *c, const struct cluster_lamp *lamp)
{
	if (cluster_is_blind(c) || c->look == CLUSTER_UNWATCHED)
		return 0;
	return cluster_load_shows(c, lamp) | BIT(CLUSTER_ADJACENT);
}

u32 cluster_chip_shows(const struct cluster *c, const struct cluster_chip *chip)
{
	/* Only a read finds a broken wire; a failed transfer tells of itself. */
	if (cluster_has(c, CLUSTER_NO_MISO))
		return BIT(CLUSTER_LINK);
	if (c->look >= CLUSTER_BY_SCAN)
		return cluster_is_blind(c) ? BIT(CLUSTER_LINK) : U32_MAX;
	if (c->look == CLUSTER_UNWATCHED || cluster_is_blind(c) || c->cut_off)
		return 0;

	if (tlc_is(c->rig, BIT(TLC_5712)))
		return chip->stale ? 0 : U32_MAX;
	return CLUSTER_ON_ERR | BIT(CLUSTER_LINK);
}
