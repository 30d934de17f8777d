// SPDX-License-Identifier: GPL-2.0-only
/* Holding the driver's events and files against the faults that a cluster has. */

#include <linux/string.h>

#include "stress.h"

static const char *const cluster_fault_names[CLUSTER_NUM_FAULTS] = {
	[CLUSTER_OPEN] = "open",
	[CLUSTER_SHORT] = "short",
	[CLUSTER_GROUND] = "ground",
	[CLUSTER_FAILED] = "failed",
	[CLUSTER_ADJACENT] = "adjacent",
	[CLUSTER_WARM] = "overheat_warning",
	[CLUSTER_HOT] = "overheat",
	[CLUSTER_REFERENCE] = "reference",
	[CLUSTER_SUPPLY] = "supply",
	[CLUSTER_STOPPED] = "clock",
	[CLUSTER_RESET] = "reset",
	[CLUSTER_LINK] = "link",
	[CLUSTER_COMMAND] = "command",
	[CLUSTER_SELF_TEST] = "self_test",
};

void cluster_note(struct cluster_record *record, u32 present, u32 moot)
{
	/* One that is back before the driver could look may be announced once, or twice. */
	record->was_moot |= present & ~record->present & record->was_present;

	record->was_present |= record->present | present;
	record->was_absent |= ~record->present | ~present;
	record->was_moot |= record->moot | moot;
	record->present = present;
	record->moot = moot;
}

void cluster_note_brief(struct cluster_record *record, enum cluster_fault fault, bool owed)
{
	record->was_moot |= record->was_present & BIT(fault);
	record->was_present |= BIT(fault);
	if (owed && !(record->announced & BIT(fault)))
		record->owed |= BIT(fault);
}

static struct cluster_record *cluster_find_record(struct cluster *c, const struct tlc_event *event)
{
	int address = TLC_ADDRESS(event->chip, event->output);

	if (event->output < 0)
		return event->chip >= 0 && event->chip < c->rig->chips ?
		       &c->chips[event->chip].record : NULL;

	cluster_for_each_lamp(c)
		if (address == lamp->address || address == lamp->twin)
			return &lamp->record;
	return NULL;
}

static const char *cluster_take_event(struct cluster *c, const struct tlc_event *event)
{
	int fault = match_string(cluster_fault_names, CLUSTER_NUM_FAULTS, event->fault);
	struct cluster_record *record = cluster_find_record(c, event);
	bool appears = !strcmp(event->event, "fault");
	u32 bit, true_of;

	if (!record || fault < 0)
		return "has no cause";

	bit = BIT(fault);
	if (appears == !!(record->announced & bit))
		return "repeats what was known";

	true_of = appears ? record->present | record->was_present :
			    ~record->present | record->was_absent;
	if (!(bit & (true_of | record->moot | record->was_moot)))
		return "is not true";

	/* One change earns one event. Each failed transfer is a change of its own, though. */
	if (fault != CLUSTER_LINK && fault != CLUSTER_COMMAND) {
		if (appears)
			record->was_present &= ~bit;
		else
			record->was_absent &= ~bit;
	}
	record->announced ^= bit;
	record->owed &= ~bit;
	return NULL;
}

const char *cluster_judge_events(struct cluster *c)
{
	struct tlc_event event;
	const char *why;

	while (tlc_next_event(c->rig, &event, 0)) {
		why = cluster_take_event(c, &event);
		if (why)
			return cluster_complain(c, "the event \"%s %s\" of chip %d, output %d %s",
						event.event, event.fault, event.chip, event.output,
						why);
	}
	return NULL;
}

static const char *cluster_judge_record(struct cluster *c, const struct cluster_record *record,
					u32 shown, const char *what, unsigned int number)
{
	u32 wrong = (record->announced ^ record->present) & ~record->moot;

	/* Where open and ground cannot be told apart, any word for a low pin will do. */
	if (c->streaming && cluster_has(c, CLUSTER_TIMING_RESET) &&
	    record->moot & BIT(CLUSTER_FAILED) &&
	    record->announced & CLUSTER_LOADS & ~BIT(CLUSTER_SHORT))
		wrong &= ~CLUSTER_LOADS;

	wrong = (wrong | record->owed) & shown;
	if (!wrong)
		return NULL;
	return cluster_complain(c, "%s%x: no \"%s %s\" event came", what, number,
				record->announced & BIT(__ffs(wrong)) ? "recovered" : "fault",
				cluster_fault_names[__ffs(wrong)]);
}

const char *cluster_judge_verdicts(struct cluster *c)
{
	cluster_for_each_chip(c)
		if (cluster_judge_record(c, &chip->record, cluster_chip_shows(c, chip), "chip",
					 chip - c->chips))
			return c->complaint;

	cluster_for_each_lamp(c)
		if (cluster_judge_record(c, &lamp->record, cluster_lamp_shows(c, lamp), "led@",
					 lamp->address))
			return c->complaint;
	return NULL;
}

const char *cluster_judge_health(struct cluster *c, const struct cluster_lamp *of)
{
	const char *health = tlc_read(c->rig, of->led, "health");
	int fault = match_string(cluster_fault_names, CLUSTER_NUM_FAULTS, health);
	bool unknown = !strcmp(health, "unknown"), may_be_ok = true, right;
	bool judged = c->look >= CLUSTER_BY_SCAN;
	u32 announced = 0;

	cluster_for_each_lamp(c) {
		if (lamp->led != of->led)
			continue;
		announced |= lamp->record.announced;
		judged &= !(CLUSTER_LOADS & ~cluster_lamp_shows(c, lamp));
		may_be_ok &= lamp->was_lit || tlc_is(c->rig, BIT(TLC_5712));
	}
	if (announced & CLUSTER_LOADS)
		announced &= CLUSTER_LOADS;

	if (cluster_has(c, CLUSTER_NO_MISO) || cluster_link_is_announced(c))
		right = unknown;
	else if (announced)
		right = fault >= 0 && announced & BIT(fault);
	else
		right = unknown ? !judged : may_be_ok && !strcmp(health, "ok");

	if (right)
		return NULL;
	return cluster_complain(c, "the health of led@%x at level %u is \"%s\", and its load %s",
				of->address, of->level, health, tlc_sim_names.led_faults[of->load]);
}

static u32 cluster_suspects(const struct cluster_record *record)
{
	return record->announced | record->was_present | record->was_moot;
}

const char *cluster_judge_self_test(struct cluster *c)
{
	const char *result = tlc_read(c->rig, TLC_CHAIN, "self_test");
	u32 announced = 0, suspects = 0;
	bool doomed = false;

	cluster_for_each_chip(c) {
		announced |= chip->record.announced;
		suspects |= cluster_suspects(&chip->record);
	}
	cluster_for_each_lamp(c) {
		announced |= lamp->record.announced;
		suspects |= cluster_suspects(&lamp->record);
	}

	if (tlc_is(c->rig, TLC_GRAY))
		doomed = c->wires[TLCM_VLED];
	else if (tlc_is(c->rig, BIT(TLC_5712)))
		doomed = c->wires[TLC_SIM_ERR];

	if (!strcmp(result, "pass") ? !announced && !doomed :
				      !strcmp(result, "fail") && (suspects || doomed))
		return NULL;
	return cluster_complain(c, "the self-test reads \"%s\", with faults %#x announced", result,
				announced);
}

static void cluster_forget_record(struct cluster_record *record, bool seen)
{
	record->owed = 0;
	if (!seen)
		return;

	record->was_present = 0;
	record->was_absent = 0;
	record->was_moot = 0;
}

void cluster_forget(struct cluster *c)
{
	bool seen = cluster_has(c, CLUSTER_NO_MISO) ||
		    (c->look >= CLUSTER_BY_SCAN && !cluster_is_blind(c));

	c->edge_lost &= !seen;
	cluster_for_each_chip(c) {
		chip->was_hot &= !seen || cluster_is_hot(chip);
		chip->fresh &= !seen;
	}
	cluster_examine(c);

	cluster_for_each_chip(c)
		cluster_forget_record(&chip->record, seen);
	cluster_for_each_lamp(c)
		cluster_forget_record(&lamp->record, seen);
}
