// SPDX-License-Identifier: GPL-2.0-only
/* The faults that a cluster's driver may report, and those that it must. */

#include <linux/string.h>

#include "stress.h"

/* The least grayscale value that is on at the first sample, however slow the outputs are. */
#define GRAY_JUDGED_FROM	14
/* The least current in the data sheet's tables. */
#define GRAY_JUDGED_MICROAMP	10

static const char *const cluster_fault_names[CLUSTER_NUM_FAULTS] = {
	[CLUSTER_OPEN] = "open",
	[CLUSTER_SHORT] = "short",
	[CLUSTER_GROUND] = "ground",
	[CLUSTER_FAILED] = "failed",
	[CLUSTER_WARM] = "overheat_warning",
	[CLUSTER_HOT] = "overheat",
	[CLUSTER_RESET] = "reset",
	[CLUSTER_LINK] = "link",
	[CLUSTER_COMMAND] = "command",
};

void cluster_note(struct cluster_record *record, u32 present)
{
	record->was_present |= record->present | present;
	record->was_absent |= ~record->present | ~present;
	record->present = present;
}

void cluster_note_brief(struct cluster_record *record, enum cluster_fault fault, bool owed)
{
	record->was_present |= BIT(fault);
	if (owed && !(record->announced & BIT(fault)))
		record->owed |= BIT(fault);
}

void cluster_note_failure(struct cluster *c)
{
	unsigned int n;

	c->garbled |= cluster_has(c, CLUSTER_CS_LATCH);
	for (n = 0; n < c->rig->chips; n++) {
		cluster_note_brief(&c->chips[n].record, CLUSTER_LINK, true);
		if (c->garbled)
			cluster_note_brief(&c->chips[n].record, CLUSTER_COMMAND, false);
	}
}

/* What the chip makes of a load, where it can look. */
static u32 cluster_symptom(const struct cluster *c, enum tlcm_led_fault load)
{
	if (!load || (load == TLCM_LED_SHORT && tlc_is(c->rig, TLC_NO_SHORTS)) ||
	    (load == TLCM_LED_GROUND && tlc_is(c->rig, BIT(TLC_5816))))
		return 0;
	if (tlc_is(c->rig, TLC_591X))
		return BIT(CLUSTER_FAILED);
	if (load == TLCM_LED_OPEN)
		return BIT(CLUSTER_OPEN);
	return load == TLCM_LED_SHORT ? BIT(CLUSTER_SHORT) : BIT(CLUSTER_GROUND);
}

void cluster_set_load(struct cluster *c, struct cluster_lamp *lamp, enum tlcm_led_fault load)
{
	lamp->load = load;
	cluster_note(&lamp->record, cluster_symptom(c, load));
	tlc_break(c->rig, lamp->address, load);
}

static bool cluster_is_blind(const struct cluster *c)
{
	return c->miso_stuck || cluster_has(c, CLUSTER_NO_MISO);
}

static bool cluster_has_current(const struct cluster *c, const struct cluster_lamp *lamp,
				unsigned int address)
{
	return cluster_microamp(c, lamp, address, lamp->level) > GRAY_JUDGED_MICROAMP;
}

static bool cluster_can_judge(const struct cluster *c, const struct cluster_lamp *lamp)
{
	int dimmer = cluster_lamp_dimmer(c, lamp);

	if (cluster_is_blind(c) ||
	    c->chips[lamp->address / 0x100].record.present & BIT(CLUSTER_HOT))
		return false;

	switch (c->rig->chip->id) {
	case TLC_5724:
	case TLC_5716:
		return lamp->level >= GRAY_JUDGED_FROM && lamp->dc &&
		       cluster_has_current(c, lamp, lamp->address) &&
		       (lamp->twin < 0 || cluster_has_current(c, lamp, lamp->twin));
	case TLC_5712:
		if (lamp->level)
			return dimmer > 0;
		return !lamp->no_pull_up && !cluster_has(c, CLUSTER_NO_OFF_STATE);
	case TLC_5816:
		return lamp->level && dimmer;
	default:
		return lamp->level && cluster_has_gain(c);
	}
}

static struct cluster_record *cluster_find_record(struct cluster *c, const struct tlc_event *event)
{
	if (event->output < 0)
		return event->chip >= 0 && event->chip < c->rig->chips ?
		       &c->chips[event->chip].record : NULL;

	cluster_for_each_lamp(c)
		if (lamp->address == TLC_ADDRESS(event->chip, event->output))
			return &lamp->record;
	return NULL;
}

static const char *cluster_take_event(struct cluster *c, const struct tlc_event *event)
{
	int fault = match_string(cluster_fault_names, CLUSTER_NUM_FAULTS, event->fault);
	struct cluster_record *record = cluster_find_record(c, event);
	bool appears = !strcmp(event->event, "fault");
	u32 bit;

	if (!record || fault < 0)
		return "has no cause";

	bit = BIT(fault);
	if (appears == !!(record->announced & bit))
		return "repeats what was known";
	if (!(bit & (appears ? record->present | record->was_present :
			       ~record->present | record->was_absent)))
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
					u32 visible, const char *what, unsigned int number)
{
	u32 wrong = ((record->announced ^ record->present) | record->owed) & visible;

	if (!wrong)
		return NULL;
	return cluster_complain(c, "%s%x: no \"%s %s\" event came", what, number,
				record->announced & BIT(__ffs(wrong)) ? "recovered" : "fault",
				cluster_fault_names[__ffs(wrong)]);
}

const char *cluster_judge_verdicts(struct cluster *c)
{
	u32 visible = cluster_is_blind(c) ? BIT(CLUSTER_LINK) : U32_MAX;
	unsigned int n;

	for (n = 0; n < c->rig->chips; n++)
		if (cluster_judge_record(c, &c->chips[n].record, visible, "chip", n))
			return c->complaint;

	cluster_for_each_lamp(c)
		if (cluster_can_judge(c, lamp) &&
		    cluster_judge_record(c, &lamp->record, U32_MAX, "led@", lamp->address))
			return c->complaint;
	return NULL;
}

const char *cluster_judge_health(struct cluster *c, const struct cluster_lamp *lamp)
{
	const char *health = tlc_read(c->rig, lamp->address, "health");
	int fault = match_string(cluster_fault_names, CLUSTER_NUM_FAULTS, health);
	bool unknown = !strcmp(health, "unknown"), right;

	if (cluster_is_blind(c))
		right = unknown;
	else if (lamp->record.announced)
		right = fault >= 0 && lamp->record.announced & BIT(fault);
	else
		right = !strcmp(health, "ok") || (unknown && !cluster_can_judge(c, lamp));

	if (right)
		return NULL;
	return cluster_complain(c, "the health of led@%x at level %u is \"%s\", and its load %s",
				lamp->address, lamp->level, health,
				tlc_sim_names.led_faults[lamp->load]);
}

static void cluster_forget_record(struct cluster_record *record)
{
	record->was_present = 0;
	record->was_absent = 0;
}

void cluster_forget(struct cluster *c)
{
	unsigned int n;

	if (c->miso_stuck)
		return;

	for (n = 0; n < c->rig->chips; n++)
		cluster_forget_record(&c->chips[n].record);
	cluster_for_each_lamp(c)
		cluster_forget_record(&lamp->record);
}
