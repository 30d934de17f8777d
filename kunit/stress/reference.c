// SPDX-License-Identifier: GPL-2.0-only
/* The light that a cluster should give, by the data sheets' equations. */

#include <linux/math64.h>

#include "stress.h"

#define PPM_PER_DIMMER_STEP	(TLCM_FULL_DUTY / CLUSTER_FULL_DIMMER)
/* The on- and off-times that a dimmer keeps for diagnostics are at most this much of 5 ms. */
#define KEPT_PPM		15000

u32 cluster_microamp(const struct cluster *c, const struct cluster_lamp *lamp, int address,
		     u32 level)
{
	const struct cluster_chip *chip = &c->chips[address / 0x100];
	unsigned int colour = address % 0x100 % CLUSTER_COLOURS;
	u64 ohms = c->rig->chip->ohms, steps;

	switch (c->rig->chip->id) {
	case TLC_5724:
	case TLC_5716:
		steps = (chip->high_range[colour] ? 127 : 0) + 2 * lamp->dc;
		return div64_u64(40 * 1200000 * steps * chip->bc[colour], ohms * 3 * 127 * 255);
	case TLC_5712:
		steps = max(DIV_ROUND_CLOSEST(level * (lamp->dc + 1), 256), 1U);
		return div64_u64(500 * 1229000 * steps, ohms * 256);
	case TLC_5816:
		/* The board's resistors set this. */
		return 10000;
	case TLC_5925:
		/* The model's token. */
		return 26044;
	default:
		steps = (chip->gain & BIT(6) ? 2 : 1) * (64 + chip->gain % 64);
		return div64_u64(1260000 * steps * (chip->gain & BIT(7) ? 15 : 5), ohms * 256);
	}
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

static int cluster_output_dimmer(const struct cluster *c, const struct cluster_lamp *lamp,
				 int address)
{
	unsigned int n = tlc_is(c->rig, BIT(TLC_5816)) ? address % 0x100 / 8 : lamp->input;

	return cluster_dimmer(c, n) ? c->dimmers[n] : -1;
}

int cluster_lamp_dimmer(const struct cluster *c, const struct cluster_lamp *lamp)
{
	return cluster_output_dimmer(c, lamp, lamp->address);
}

static struct tlcm_light cluster_wanted(const struct cluster *c, const struct cluster_lamp *lamp,
					int address, u32 *slack_ppm)
{
	struct tlcm_light light = { cluster_microamp(c, lamp, address, lamp->level) };
	int dimmer = cluster_output_dimmer(c, lamp, address);

	*slack_ppm = 1;
	if (!lamp->level || !dimmer || !light.microamp || (c->suspended && !lamp->retained) ||
	    c->chips[address / 0x100].record.present & BIT(CLUSTER_HOT))
		return (struct tlcm_light){ };

	light.duty_ppm = TLCM_FULL_DUTY;
	if (tlc_is(c->rig, TLC_GRAY))
		light.duty_ppm = div_u64((u64)lamp->level * TLCM_FULL_DUTY, c->max_level + 1);
	if (dimmer > 0) {
		light.duty_ppm = dimmer * PPM_PER_DIMMER_STEP;
		if (light.duty_ppm < KEPT_PPM || light.duty_ppm > TLCM_FULL_DUTY - KEPT_PPM)
			*slack_ppm = KEPT_PPM;
	}
	return light;
}

static const char *cluster_judge_output(struct cluster *c, const struct cluster_lamp *lamp,
					int address)
{
	struct tlcm_light want, got;
	u32 slack_ppm;

	/* The driver has no say in the light of a broken LED. */
	if (address < 0 || (address == lamp->address && lamp->load) ||
	    c->chips[address / 0x100].stale)
		return NULL;

	want = cluster_wanted(c, lamp, address, &slack_ppm);
	got = tlc_light(c->rig, address);
	if (got.microamp == want.microamp && abs((int)(got.duty_ppm - want.duty_ppm)) <= slack_ppm)
		return NULL;

	return cluster_complain(c, "output %x at level %u gives %u uA at %u ppm, not %u at %u",
				address, lamp->level, got.microamp, got.duty_ppm, want.microamp,
				want.duty_ppm);
}

static bool cluster_uses(struct cluster *c, int address)
{
	cluster_for_each_lamp(c)
		if (address == lamp->address || address == lamp->twin)
			return true;
	return false;
}

const char *cluster_judge_light(struct cluster *c)
{
	int address;

	cluster_for_each_lamp(c)
		if (cluster_judge_output(c, lamp, lamp->address) ||
		    cluster_judge_output(c, lamp, lamp->twin))
			return c->complaint;

	/* Otherwise their history, which is stricter, speaks for the outputs with no LED. */
	if (c->garbled)
		tlc_for_each_output(c->rig, address)
			if (!cluster_uses(c, address) && tlc_lit(c->rig, address))
				return cluster_complain(c, "unused output %x stays lit", address);
	return NULL;
}

void cluster_begin(struct cluster *c)
{
	tlc_mark(c->rig);
	c->garbled = false;
	cluster_for_each_lamp(c)
		lamp->may_light = lamp->level;
}

static u32 cluster_peak(struct cluster *c, int address)
{
	u32 peak = address < 0 ? 0 : tlc_history(c->rig, address).peak_microamp;

	return peak == TLCM_GROUND_MICROAMP ? 0 : peak;
}

const char *cluster_judge_history(struct cluster *c)
{
	struct tlc_sim_counters counters = tlc_counters(c->rig);
	int address;
	u32 peak;

	/* Half a frame can be any word at all, and chip select cannot help latching it. */
	if (c->garbled) {
		tlc_sim_reset_violations(c->rig->chain);
		return NULL;
	}

	if (counters.protocol_violations || counters.timing_violations) {
		tlc_sim_reset_violations(c->rig->chain);
		/* If the clock under a mode switch's LE pulse fails, LE still has to fall. */
		if (!counters.failed_transfers || !strstr(counters.last_violation, "LE pulse lost"))
			return cluster_complain(c, "the chips saw: %s", counters.last_violation);
	}

	cluster_for_each_lamp(c) {
		peak = cluster_peak(c, lamp->address) + cluster_peak(c, lamp->twin);
		if (lamp->limit && peak > lamp->limit)
			return cluster_complain(c, "led@%x reached %u uA, past its limit of %u",
						lamp->address, peak, lamp->limit);
		if (peak && !lamp->may_light)
			return cluster_complain(c, "led@%x lit unasked", lamp->address);
	}

	tlc_for_each_output(c->rig, address)
		if (!cluster_uses(c, address) && cluster_peak(c, address))
			return cluster_complain(c, "output %x, which has no LED, lit", address);
	return NULL;
}
