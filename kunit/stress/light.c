// SPDX-License-Identifier: GPL-2.0-only
/* The light that a cluster should give, by the data sheets' equations. */

#include <linux/math64.h>

#include "stress.h"

#define PPM_PER_DIMMER_STEP	(TLCM_FULL_DUTY / CLUSTER_FULL_DIMMER)
/* The on- and off-times that a dimmer keeps for diagnostics are at most this much of 5 ms. */
#define KEPT_PPM		15000
/* A gray chip's fail-safe current: typical, and the highest. */
#define GRAY_FAIL_SAFE_MA	10
#define GRAY_MOST_FAIL_SAFE_MA	13
#define DOT_FAIL_SAFE_MICROAMP	14000
#define DOT_STEP_MICROAMP	79

static u32 cluster_microamp_at(const struct cluster *c, const struct cluster_lamp *lamp,
			       int address, u32 level, bool fail_safe)
{
	const struct cluster_chip *chip = cluster_chip_at(c, address);
	unsigned int colour = address % 0x100 % CLUSTER_COLOURS;
	u64 ohms = c->ohms, steps;

	switch (c->rig->chip->id) {
	case TLC_5724:
	case TLC_5716:
		steps = (chip->high_range[colour] ? 127 : 0) + 2 * lamp->dc;
		if (fail_safe)
			return div_u64(1000 * steps * chip->bc[colour] *
				       (c->rig->readings & BIT(TLCM_FAR_LIMITS) ?
					GRAY_MOST_FAIL_SAFE_MA : GRAY_FAIL_SAFE_MA), 3 * 127 * 255);
		return div64_u64(40 * 1200000 * steps * chip->bc[colour], ohms * 3 * 127 * 255);
	case TLC_5712:
		steps = max(DIV_ROUND_CLOSEST(level * (lamp->dc + 1), 256), 1U);
		if (fail_safe)
			return DOT_FAIL_SAFE_MICROAMP * steps / 256;
		return div64_u64(500 * 1229000 * steps, ohms * 256);
	case TLC_5947:
		return fail_safe ? 0 : div64_u64(41 * 1200000, ohms);
	case TLC_5816:
	case TLC_598:
	case TLC_596:
		/* The board's resistors set this. */
		return 10000;
	case TLC_5925:
		/* Its equation is not known, so this is the model's token. */
		return 26044;
	default:
		if (fail_safe)
			return 0;
		steps = (chip->gain & BIT(6) ? 2 : 1) * (64 + chip->gain % 64);
		return div64_u64(1260000 * steps * (chip->gain & BIT(7) ? 15 : 5), ohms * 256);
	}
}

u32 cluster_microamp(const struct cluster *c, const struct cluster_lamp *lamp, int address,
		     u32 level)
{
	return cluster_microamp_at(c, lamp, address, level, false);
}

u32 cluster_real_microamp(const struct cluster *c, const struct cluster_lamp *lamp, int address,
			  u32 level)
{
	return cluster_microamp_at(c, lamp, address, level,
				   cluster_lacks_reference(cluster_chip_at(c, address)));
}

int cluster_headroom(struct cluster *c)
{
	int least = INT_MAX, room;

	cluster_for_each_lamp(c) {
		room = lamp->limit - cluster_microamp(c, lamp, lamp->address, c->max_level);
		if (lamp->twin >= 0)
			room -= cluster_microamp(c, lamp, lamp->twin, c->max_level);
		if (lamp->limit)
			least = min(least, room);
	}
	return least;
}

u32 cluster_factor(const struct cluster *c)
{
	u32 factor = CLUSTER_FULL_FACTOR;

	if (cluster_has(c, CLUSTER_BACKLIGHT))
		factor = c->scale.blanked ? 0 : tlc_cie_ppb(c->scale.backlight);

	/* The default cooling levels fall by quarters. */
	return factor / 4 * (4 - c->scale.cooling);
}

u32 cluster_shown(const struct cluster *c, u32 level)
{
	if (!cluster_factor(c))
		return 0;
	return c->held ? c->max_level : level;
}

int cluster_gate(const struct cluster *c, const struct cluster_lamp *lamp, int address)
{
	unsigned int n = tlc_is(c->rig, BIT(TLC_5816)) ? address % 0x100 / 8 : lamp->input;

	return cluster_dimmer(c, n) ? n : -1;
}

static u32 cluster_gate_ppm(const struct cluster *c, int gate, int address, u32 *slack_ppm)
{
	enum tlc_sim_wire wire = c->wires[TLCM_PWM0 + gate];
	u32 ppm = c->dimmers[gate] * PPM_PER_DIMMER_STEP;

	if (!cluster_reaches(c, gate, address))
		return 0;
	if (wire)
		return wire == TLC_SIM_WIRE_LOW ? TLCM_FULL_DUTY : 0;

	if (ppm && (ppm < KEPT_PPM || ppm > TLCM_FULL_DUTY - KEPT_PPM))
		*slack_ppm = KEPT_PPM;
	return ppm;
}

static bool cluster_is_asked(const struct cluster *c, const struct cluster_lamp *lamp)
{
	if (c->state == CLUSTER_SUSPENDED)
		return lamp->level && lamp->retained;
	return lamp->level && (c->state == CLUSTER_RUNNING || lamp->outlasts);
}

static struct tlcm_light cluster_wanted(const struct cluster *c, const struct cluster_lamp *lamp,
					int address, u32 *slack_ppm)
{
	struct tlcm_light light = { cluster_real_microamp(c, lamp, address, lamp->level) };
	int gate = cluster_gate(c, lamp, address);

	*slack_ppm = 1;
	if (tlc_is(c->rig, TLC_WITH_PWM))
		light.duty_ppm = div_u64((u64)lamp->level * TLCM_FULL_DUTY, c->max_level + 1);
	else if (gate >= 0)
		light.duty_ppm = cluster_gate_ppm(c, gate, address, slack_ppm);
	else
		light.duty_ppm = TLCM_FULL_DUTY;

	if (!cluster_is_asked(c, lamp) || !light.microamp || !light.duty_ppm ||
	    c->wires[TLCM_VLED] || cluster_is_hot(cluster_chip_at(c, address)))
		return (struct tlcm_light){ };
	return light;
}

/* Whether the fail-safe current is the greater, and the driver may be making up for it. */
static bool cluster_is_overfed(const struct cluster *c, const struct cluster_chip *chip)
{
	return tlc_is(c->rig, TLC_GRAY) && c->ohms * GRAY_MOST_FAIL_SAFE_MA > 48000 &&
	       (cluster_lacks_reference(chip) || chip->record.announced & BIT(CLUSTER_REFERENCE));
}

/* Whether it is certain how bright a lamp that is asked to be lit must be. */
static bool cluster_is_exact(const struct cluster *c, const struct cluster_lamp *lamp, int address)
{
	const struct cluster_chip *chip = cluster_chip_at(c, address);
	int gate = cluster_gate(c, lamp, address);
	bool gray = tlc_is(c->rig, TLC_GRAY);

	/* The scale may rest on the dimmer that is cut off. */
	if (cluster_factor(c) < CLUSTER_FULL_FACTOR && gate >= 0 &&
	    c->wires[TLCM_PWM0 + gate] == TLC_SIM_WIRE_LOW)
		return false;

	if (c->state == CLUSTER_SUSPENDED && (c->pwm.stops_low || c->pwm.stops_high) &&
	    (gray ? !cluster_has(c, CLUSTER_CLOCK) : gate >= 0))
		return false;

	/* Without GCLK, it takes the low range of currents to darken another LED. */
	return !cluster_is_overfed(c, chip) &&
	       !(gray && chip->record.announced & BIT(CLUSTER_STOPPED));
}

/* Under a factor only the mean is promised: to 3%, and a step of whatever dims the LED. */
static bool cluster_is_scaled_well(const struct cluster *c, struct tlcm_light want,
				   struct tlcm_light got)
{
	s64 mean = mul_u64_u32_div((u64)want.microamp * want.duty_ppm, cluster_factor(c),
				   CLUSTER_FULL_FACTOR);
	u32 step_ppm = tlc_is(c->rig, TLC_WITH_PWM) ? TLCM_FULL_DUTY / c->max_level : KEPT_PPM;
	s64 slack = div_u64(3 * mean, 100) + (u64)got.microamp * step_ppm + 2 * TLCM_FULL_DUTY;

	if (tlc_is(c->rig, BIT(TLC_5712)))
		slack += (u64)DOT_STEP_MICROAMP * got.duty_ppm;

	/* The models count in whole microamps, and the least BC is 1 of 255. */
	if (!got.microamp && want.microamp > U8_MAX)
		return false;
	return abs((s64)got.microamp * got.duty_ppm - mean) <= slack;
}

static const char *cluster_judge_output(struct cluster *c, const struct cluster_lamp *lamp,
					int address)
{
	const struct cluster_chip *chip;
	struct tlcm_light want, got;
	u32 slack_ppm;

	/* The driver has no say in the light of a broken LED. */
	if (address < 0 || (lamp->load && lamp->load != TLCM_LED_ADJACENT))
		return NULL;

	chip = cluster_chip_at(c, address);
	if (chip->stale || (cluster_is_asked(c, lamp) && !cluster_is_exact(c, lamp, address)))
		return NULL;

	want = cluster_wanted(c, lamp, address, &slack_ppm);
	got = tlc_light(c->rig, address);
	if (want.microamp && cluster_factor(c) < CLUSTER_FULL_FACTOR) {
		if (cluster_is_scaled_well(c, want, got))
			return NULL;
		return cluster_complain(c, "output %x: %u uA at %u ppm, not %u ppb of %u at %u",
					address, got.microamp, got.duty_ppm, cluster_factor(c),
					want.microamp, want.duty_ppm);
	}

	if (got.microamp == want.microamp && abs((int)(got.duty_ppm - want.duty_ppm)) <= slack_ppm)
		return NULL;

	return cluster_complain(c, "output %x at level %u gives %u uA at %u ppm, not %u at %u",
				address, lamp->level, got.microamp, got.duty_ppm, want.microamp,
				want.duty_ppm);
}

static const char *cluster_judge_line(struct cluster *c, const struct cluster_line *line)
{
	const struct cluster_chip *chip = cluster_chip_at(c, line->address);
	bool on = line->on && !chip->damage && !c->wires[TLCM_VLED];

	if (chip->stale || c->state == CLUSTER_SHUT_DOWN || tlc_lit(c->rig, line->address) == on)
		return NULL;
	return cluster_complain(c, "the GPIO on output %x is not %d", line->address, on);
}

static u32 cluster_driven(u32 microamp)
{
	return microamp == TLCM_GROUND_MICROAMP ? 0 : microamp;
}

static u32 cluster_now(struct cluster *c, int address)
{
	return address < 0 ? 0 : cluster_driven(tlc_light(c->rig, address).microamp);
}

static u32 cluster_peak(struct cluster *c, int address)
{
	return address < 0 ? 0 : cluster_driven(tlc_history(c->rig, address).peak_microamp);
}

/* Once a gray chip's fault is announced, the driver can keep promises 2 and 3 by the currents. */
static const char *cluster_judge_remedies(struct cluster *c, const struct cluster_lamp *lamp)
{
	u32 announced = cluster_chip_at(c, lamp->address)->record.announced, now;

	if (!tlc_is(c->rig, TLC_GRAY) || cluster_is_deaf(c) || c->scrambled ||
	    !(announced & (BIT(CLUSTER_STOPPED) | BIT(CLUSTER_REFERENCE))))
		return NULL;

	now = cluster_now(c, lamp->address) + cluster_now(c, lamp->twin);
	if (announced & BIT(CLUSTER_STOPPED) && now && !cluster_is_asked(c, lamp))
		return cluster_complain(c, "led@%x stays lit without GCLK", lamp->address);
	if (announced & BIT(CLUSTER_REFERENCE) && lamp->limit && now > lamp->limit)
		return cluster_complain(c, "led@%x stays at %u uA without a reference, past %u",
					lamp->address, now, lamp->limit);
	return NULL;
}

static bool cluster_uses(struct cluster *c, int address)
{
	cluster_for_each_lamp(c)
		if (address == lamp->address || address == lamp->twin)
			return true;
	cluster_for_each_line(c)
		if (address == line->address)
			return true;
	return false;
}

const char *cluster_judge_light(struct cluster *c)
{
	int address;

	cluster_for_each_lamp(c)
		if (cluster_judge_output(c, lamp, lamp->address) ||
		    cluster_judge_output(c, lamp, lamp->twin) || cluster_judge_remedies(c, lamp))
			return c->complaint;

	cluster_for_each_line(c)
		if (cluster_judge_line(c, line))
			return c->complaint;

	/* Otherwise their history, which is stricter, speaks for the outputs with no LED. */
	if (c->garbled && !c->scrambled)
		tlc_for_each_output(c->rig, address)
			if (!cluster_uses(c, address) && tlc_lit(c->rig, address))
				return cluster_complain(c, "unused output %x stays lit", address);
	return NULL;
}

void cluster_begin(struct cluster *c)
{
	tlc_mark(c->rig);
	c->garbled = c->scrambled;
	/* Any number of changes can reach chips that were cut off, all in one frame. */
	c->retunings = c->cut_off ? CLUSTER_COLOURS : 0;
	c->unlimited = false;
	cluster_for_each_chip(c)
		c->unlimited |= cluster_is_overfed(c, chip);

	/* A chip that has missed updates shows an older picture. */
	cluster_for_each_lamp(c)
		lamp->may_light = lamp->level ||
				  (lamp->may_light && cluster_chip_at(c, lamp->address)->stale);

	cluster_for_each_line(c) {
		bool stale = cluster_chip_at(c, line->address)->stale;

		line->may_light = line->on || (line->may_light && stale);
		line->steady = line->on && !stale;
	}
}

/* Outputs of two colours peak at different times if one is turned down and the other up. */
static u32 cluster_sure_peak(struct cluster *c, const struct cluster_lamp *lamp)
{
	u32 own = cluster_peak(c, lamp->address), twin = cluster_peak(c, lamp->twin);

	if (lamp->twin < 0 || c->retunings < 2 || !tlc_is(c->rig, TLC_GRAY))
		return own + twin;

	return max(own + cluster_driven(tlc_history(c->rig, lamp->twin).min_microamp),
		   twin + cluster_driven(tlc_history(c->rig, lamp->address).min_microamp));
}

static const char *cluster_judge_misuse(struct cluster *c)
{
	struct tlc_sim_counters counters = tlc_counters(c->rig);

	if (!counters.protocol_violations && !counters.timing_violations)
		return NULL;

	tlc_sim_reset_violations(c->rig->chain);
	/* If the clock under a mode switch's LE pulse fails, LE still has to fall. */
	if (counters.failed_transfers && strstr(counters.last_violation, "LE pulse lost"))
		return NULL;
	return cluster_complain(c, "the chips saw: %s", counters.last_violation);
}

const char *cluster_judge_history(struct cluster *c)
{
	int address;
	u32 peak;

	/* Noise can be any word at all, and the driver could not keep it from being latched. */
	if (c->garbled) {
		tlc_sim_reset_violations(c->rig->chain);
		return NULL;
	}

	if (cluster_judge_misuse(c))
		return c->complaint;

	cluster_for_each_lamp(c) {
		peak = cluster_sure_peak(c, lamp);
		if (lamp->limit && peak > lamp->limit && !c->unlimited)
			return cluster_complain(c, "led@%x reached %u uA, past its limit of %u",
						lamp->address, peak, lamp->limit);
		if (peak && !lamp->may_light)
			return cluster_complain(c, "led@%x lit unasked", lamp->address);
	}

	cluster_for_each_line(c) {
		struct tlcm_history history = tlc_history(c->rig, line->address);

		if ((history.peak_microamp && !line->may_light) ||
		    (history.times_dark && line->steady))
			return cluster_complain(c, "the GPIO on output %x moved by itself",
						line->address);
	}

	tlc_for_each_output(c->rig, address)
		if (!cluster_uses(c, address) && cluster_peak(c, address))
			return cluster_complain(c, "output %x, which has no LED, lit", address);
	return NULL;
}

const char *cluster_judge_cell(struct cluster *c, bool first)
{
	if (!cluster_has(c, CLUSTER_CELL))
		return NULL;

	cluster_for_each_lamp(c) {
		u32 full = cluster_microamp(c, lamp, lamp->address, c->max_level);
		u32 peak = cluster_peak(c, lamp->address);

		/* Only a gray chip has a calibration apart from the brightness, to be kept. */
		if (!first && lamp->keep && tlc_is(c->rig, TLC_GRAY))
			continue;

		if (lamp->limit ? lamp->dc > lamp->cell : lamp->dc != lamp->cell)
			return cluster_complain(c, "led@%x has the code %u, and %u in the EEPROM",
						lamp->address, lamp->dc, lamp->cell);
		if (first && peak > full + 1)
			return cluster_complain(c, "led@%x began with %u uA, calibrated to %u",
						lamp->address, peak, full);
	}
	return NULL;
}
