// SPDX-License-Identifier: GPL-2.0-only
/* The steps of a walk that befall the board. Most damage is soon mended, as it hides the rest. */

#include "walk.h"

#define WALK_MONITOR_US	23000

static const char *const walk_chip_faults[] = {
	[TLCM_THERMAL_WARNING] = "a thermal warning",
	[TLCM_THERMAL_SHUTDOWN] = "a thermal shutdown",
	[TLCM_REF_OPEN] = "an open reference",
	[TLCM_REF_SHORT] = "a shorted reference",
	[TLCM_WEAK_SUPPLY] = "a weak supply",
	[TLCM_SAGGING_SUPPLY] = "a sagging supply",
};

static const struct walk_wire {
	unsigned int signal;
	const char *name;
} walk_wires[] = {
	{ TLCM_SCK, "SCK" },
	{ TLCM_SDI, "SDI" },
	{ TLCM_LATCH, "the latch" },
	{ TLC_SIM_MISO, "MISO" },
	{ TLC_SIM_ERR, "ERR" },
	{ TLCM_GCLK, "GCLK" },
	{ TLCM_PWM0, "PWM0" },
	{ TLCM_PWM1, "PWM1" },
	{ TLCM_VCC, "VCC" },
	{ TLCM_VLED, "the LED supply" },
};

bool walk_led_fault(struct walk *w)
{
	enum tlcm_led_fault load = w->lamp->load && walk_roll(w, 4) ?
				   TLCM_LED_OK : walk_roll(w, TLCM_LED_ADJACENT + 1);

	walk_tell(w, "led@%x is %s", w->lamp->address, tlc_sim_names.led_faults[load]);
	cluster_set_load(w->c, w->lamp, load);
	return true;
}

static void walk_set_damage(struct walk *w, enum tlcm_chip_fault fault, bool on)
{
	walk_tell(w, "chip%u %s %s", w->chip, on ? "has" : "is over", walk_chip_faults[fault]);
	cluster_set_damage(w->c, w->chip, fault, on);
}

/* A fault that the chip can have and has not, or -1. */
static int walk_roll_damage(struct walk *w)
{
	u32 fault = walk_roll(w, ARRAY_SIZE(walk_chip_faults));

	return w->c->rig->type->faults & ~w->c->chips[w->chip].damage & BIT(fault) ? fault : -1;
}

bool walk_chip_fault(struct walk *w)
{
	u32 damage = w->c->chips[w->chip].damage;
	int fault;

	if (damage && walk_roll(w, 8)) {
		walk_set_damage(w, walk_roll(w, 2) ? __ffs(damage) : __fls(damage), false);
		return true;
	}

	fault = walk_roll_damage(w);
	if (fault < 0 || walk_roll(w, 3))
		return false;

	walk_set_damage(w, fault, true);
	return true;
}

static bool walk_can_cut(struct walk *w, unsigned int signal)
{
	struct cluster *c = w->c;

	if (c->wires[signal])
		return false;

	switch (signal) {
	case TLC_SIM_MISO:
		return !cluster_is_blind(c);
	case TLC_SIM_ERR:
		return tlc_is(c->rig, TLC_WITH_ERR) && !cluster_has(c, CLUSTER_NO_ERR);
	case TLCM_GCLK:
		return tlc_is(c->rig, TLC_GRAY);
	case TLCM_PWM0:
	case TLCM_PWM1:
		return tlc_is(c->rig, BIT(TLC_5712)) && cluster_dimmer(c, signal - TLCM_PWM0);
	case TLCM_VLED:
		return true;
	default:
		return !cluster_is_deaf(c) && !c->wires[TLC_SIM_MISO];
	}
}

static void walk_set_wire(struct walk *w, const struct walk_wire *wire, bool cut)
{
	static const char *const words[] = { "mended", "stuck low", "stuck high", "open" };
	enum tlc_sim_wire state = cut ? TLC_SIM_WIRE_LOW : TLC_SIM_WIRE_OK;

	if (cut && wire->signal != TLCM_VCC && wire->signal != TLCM_VLED)
		state += walk_roll(w, 3);

	/* A PWM on OE could then pass for a switch to Special mode, which only OE's GPIO undoes. */
	if (state == TLC_SIM_WIRE_HIGH && wire->signal == TLCM_LATCH &&
	    tlc_is(w->c->rig, TLC_591X) && cluster_has(w->c, CLUSTER_DIMMED))
		state = TLC_SIM_WIRE_LOW;

	walk_tell(w, "%s is %s", wire->name, words[state]);
	cluster_set_wire(w->c, wire->signal, state);
}

/* A TLC6C5712 takes its time to miss the edges on a PWM input, or to see one again. */
static void walk_await_monitor(const struct walk_wire *wire)
{
	if (wire->signal == TLCM_PWM0 || wire->signal == TLCM_PWM1)
		fsleep(WALK_MONITOR_US);
}

bool walk_wire(struct walk *w)
{
	const struct walk_wire *wire;

	for (wire = walk_wires; wire < walk_wires + ARRAY_SIZE(walk_wires); wire++) {
		if (w->c->wires[wire->signal] && walk_roll(w, 8)) {
			walk_set_wire(w, wire, false);
			walk_await_monitor(wire);
			return true;
		}
	}

	wire = &walk_wires[walk_roll(w, ARRAY_SIZE(walk_wires))];
	if (!walk_can_cut(w, wire->signal) || walk_roll(w, 2))
		return false;

	walk_set_wire(w, wire, true);
	walk_await_monitor(wire);
	return true;
}

static void walk_endure(struct walk *w)
{
	u32 us = walk_roll_span(w, 300, cluster_has(w->c, CLUSTER_POLLED) ? 100000 : 700000);

	walk_tell(w, " for %u us, ", us);
	fsleep(us);
	if (!walk_roll(w, 4)) {
		walk_take(w, WALK_USE);
		walk_tell(w, ", ");
	}
}

/* The chips latch these, so each has to be announced however brief it was. */
static void walk_owe_faults(struct cluster *c)
{
	u32 latched = GENMASK(CLUSTER_SUPPLY, CLUSTER_WARM);

	if (cluster_is_blind(c) || cluster_link_is_announced(c))
		return;

	cluster_for_each_chip(c)
		if (!chip->stale && !chip->fresh)
			chip->record.owed |= chip->record.present & latched &
					     ~chip->record.announced;

	/* A TLC5916 tells of its overheating through the LEDs that stay lit. */
	cluster_for_each_lamp(c) {
		const struct cluster_chip *chip = cluster_chip_at(c, lamp->address);

		/* With sck-gpios, setting gains that are in doubt erases it unread. */
		if (cluster_has(c, CLUSTER_SCK_GPIO))
			break;
		if (cluster_has_gain(c) && cluster_is_hot(chip) && !chip->stale && lamp->level)
			lamp->record.owed |= BIT(CLUSTER_FAILED) & ~lamp->record.announced;
	}
}

/* Damage that is over before the step is. */
bool walk_dip(struct walk *w)
{
	const struct walk_wire *wire = &walk_wires[walk_roll(w, ARRAY_SIZE(walk_wires))];
	int fault = walk_roll_damage(w);

	if (fault >= 0) {
		walk_set_damage(w, fault, true);
		walk_owe_faults(w->c);
		walk_endure(w);
		walk_set_damage(w, fault, false);
	} else if (walk_can_cut(w, wire->signal)) {
		walk_set_wire(w, wire, true);
		walk_owe_faults(w->c);
		walk_endure(w);
		walk_set_wire(w, wire, false);
		walk_await_monitor(wire);
	} else {
		return false;
	}

	/* The driver may have other work before it next looks. */
	while (!walk_roll(w, 2)) {
		walk_tell(w, ", ");
		walk_take(w, WALK_USE);
	}
	return true;
}

bool walk_brown_out(struct walk *w)
{
	walk_tell(w, "chip%u browns out", w->chip);
	cluster_brown_out(w->c, w->chip);

	/* An update may come before the driver has noticed. */
	if (!w->c->streaming && !walk_roll(w, 3)) {
		walk_tell(w, ", ");
		walk_brightness(w);
	}
	return true;
}

bool walk_foreign_traffic(struct walk *w)
{
	struct cluster *c = w->c;
	bool cs_latch = cluster_has(c, CLUSTER_CS_LATCH);
	u32 len = 1 + walk_roll(w, 80);
	u8 noise[80];

	/* LE is a transparent latch, and chip select rests high. */
	if (tlc_is(c->rig, TLC_591X) && cs_latch)
		return false;

	walk_tell(w, "%u foreign bytes", len);
	prandom_bytes_state(&c->dice, noise, len);
	walk_expect_result(w, tlc_sim_foreign_send(c->rig->sim, noise, len));

	if (cs_latch && tlc_sim_foreign_refusals(c->rig->sim))
		walk_insist(w, "a neighbour's spi_async() was refused");
	return true;
}

bool walk_failed_transfers(struct walk *w)
{
	static const char *const stages[] = { "before", "midway", "after" };
	u32 nth = 1 + walk_roll(w, walk_roll(w, 2) ? 3 : 20);
	u32 count = 1 + walk_roll(w, 3), stage = walk_roll(w, 3);
	struct cluster *c = w->c;

	/* Which of them fail is known only afterwards, and a step may judge before then. */
	cluster_for_each_chip(c) {
		cluster_note_brief(&chip->record, CLUSTER_LINK, false);
		if (cluster_has(c, CLUSTER_CS_LATCH))
			cluster_note_brief(&chip->record, CLUSTER_COMMAND, false);
	}

	walk_tell(w, "%u transfers from number %u fail %s: ", count, nth, stages[stage]);
	tlc_sim_fail_transfer(c->rig->chain, nth, count, stage);
	walk_take(w, WALK_USE | WALK_LOOK | WALK_POWER);
	fsleep(walk_roll(w, 40) * USEC_PER_MSEC + 1);
	tlc_sim_fail_transfer(c->rig->chain, 0, 0, stage);

	if (tlc_counters(c->rig).failed_transfers)
		cluster_note_failure(c);
	return true;
}
