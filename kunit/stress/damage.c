// SPDX-License-Identifier: GPL-2.0-only
/* Breaking and mending a cluster's board, and what that leaves beyond the driver's reach. */

#include "stress.h"

/* The TLC6C5712's two adjacent-pin registers are this many outputs apart. */
#define DOT_HALF	6

static void cluster_shake_lines(struct cluster *c)
{
	cluster_for_each_line(c)
		line->steady = false;
}

void cluster_set_load(struct cluster *c, struct cluster_lamp *lamp, enum tlcm_led_fault load)
{
	lamp->load = load;
	cluster_examine(c);
	tlc_break(c->rig, lamp->address, load);
}

void cluster_set_damage(struct cluster *c, unsigned int n, enum tlcm_chip_fault fault, bool on)
{
	struct cluster_chip *chip = &c->chips[n];

	chip->damage = (chip->damage & ~BIT(fault)) | on << fault;
	chip->was_hot |= cluster_is_hot(chip);
	cluster_shake_lines(c);
	c->unlimited |= cluster_lacks_reference(chip) && cluster_has(c, CLUSTER_LARGE_RESISTOR);
	cluster_examine(c);
	tlc_break_chip(c->rig, n, fault, on);
}

/* Whether a latch that is stuck like this makes no edge, and lets nothing through. */
static bool cluster_latch_rests(const struct cluster *c, enum tlc_sim_wire state)
{
	if (cluster_has(c, CLUSTER_CS_LATCH))
		return state == TLC_SIM_WIRE_HIGH && !tlc_is(c->rig, TLC_591X);
	if (tlc_is(c->rig, TLC_GRAY))
		return state == TLC_SIM_WIRE_HIGH;
	return state != TLC_SIM_WIRE_HIGH;
}

/* Whether the SPI core is in the middle of an exchange, which would be cut in two. */
static bool cluster_is_talking(const struct cluster *c)
{
	struct spi_controller *ctlr = c->rig->spi->controller;

	return READ_ONCE(ctlr->bus_lock_flag) || mutex_is_locked(&ctlr->io_mutex);
}

static void cluster_note_noise(struct cluster *c)
{
	c->scrambled = true;
	c->garbled = true;
	c->cut_off = true;
	cluster_for_each_chip(c)
		chip->stale = true;
}

/* No checksum covers a chip's flags, and what vouches for a reply comes at its end. */
static void cluster_spoil_reply(struct cluster *c)
{
	if (tlc_is(c->rig, TLC_GRAY | TLC_591X))
		return;

	cluster_for_each_chip(c)
		chip->record.was_moot = U32_MAX;
	cluster_for_each_lamp(c)
		lamp->record.was_moot = U32_MAX;
}

/* A TLC6C5816 tells of no reset. A scan allows for one that takes its flags, but not for two. */
static void cluster_note_power_loss(struct cluster *c, const struct cluster_chip *chip)
{
	if (!tlc_is(c->rig, BIT(TLC_5816)) || !chip->stale)
		return;

	cluster_for_each_lamp(c)
		if (cluster_chip_at(c, lamp->address) == chip)
			lamp->record.was_moot |= lamp->record.present;
}

void cluster_set_wire(struct cluster *c, unsigned int signal, enum tlc_sim_wire state)
{
	bool noisy = signal == TLCM_SCK || signal == TLCM_SDI;

	if (signal == TLCM_LATCH)
		noisy = !cluster_latch_rests(c, state ?: c->wires[signal]);
	if (signal == TLCM_LATCH || signal == TLCM_VCC)
		noisy |= cluster_is_talking(c);
	if (signal == TLCM_VCC)
		noisy |= tlc_is(c->rig, TLC_NO_RESET);
	if (noisy)
		cluster_note_noise(c);

	if (signal == TLC_SIM_MISO && !state && cluster_is_talking(c))
		cluster_spoil_reply(c);
	if (signal != TLC_SIM_MISO && signal != TLC_SIM_ERR)
		cluster_shake_lines(c);

	c->wires[signal] = state;
	c->cut_off |= cluster_is_deaf(c);
	c->edge_lost |= signal == TLC_SIM_ERR && cluster_has(c, CLUSTER_EDGE_ERR);
	cluster_for_each_chip(c) {
		if (signal == TLCM_VCC && state)
			cluster_note_power_loss(c, chip);
		chip->stale |= cluster_is_deaf(c) || c->wires[TLCM_GCLK];
		if (signal == TLCM_VCC)
			cluster_note_brief(&chip->record, CLUSTER_RESET, false);
	}
	cluster_examine(c);
	KUNIT_ASSERT_EQ(c->rig->test, tlc_sim_set_wire(c->rig->chain, signal, state), 0);

	/* The driver cannot time its edges by a supply that comes back by itself. */
	if (signal == TLCM_VCC) {
		fsleep(100);
		tlc_sim_reset_violations(c->rig->chain);
	}
}

void cluster_brown_out(struct cluster *c, unsigned int n)
{
	struct cluster_record *record = &c->chips[n].record;

	if (cluster_is_talking(c) || tlc_is(c->rig, TLC_NO_RESET))
		cluster_note_noise(c);
	cluster_examine(c);

	/* The flags that the chip had latched go too. */
	record->owed = 0;
	cluster_note_brief(record, CLUSTER_RESET, tlc_is(c->rig, TLC_WITH_DC) && !c->cut_off &&
			   !cluster_is_blind(c) && !cluster_link_is_announced(c) &&
			   c->state == CLUSTER_RUNNING);
	cluster_note_power_loss(c, &c->chips[n]);
	c->chips[n].stale = true;
	c->chips[n].fresh = true;
	cluster_shake_lines(c);

	/* A reply that it cuts short, to a poll or after ERR, fails its check. */
	cluster_for_each_chip(c)
		cluster_note_brief(&chip->record, CLUSTER_LINK, false);

	tlc_sim_brown_out(c->rig->chain, n);

	/* The driver cannot time its edges by a supply that comes back by itself. */
	fsleep(100);
	tlc_sim_reset_violations(c->rig->chain);
}

/* Chips with no reset show a random picture when they get power, unless something hides it. */
void cluster_note_power_up(struct cluster *c)
{
	bool ungated = cluster_has(c, CLUSTER_NO_BLANK) && !cluster_has(c, CLUSTER_DIMMED);

	if (!tlc_is(c->rig, TLC_NO_RESET) || !cluster_has(c, CLUSTER_SUPPLIES))
		return;

	/* The gates of GPIO lines are left as they are found. */
	c->garbled |= ungated || cluster_has(c, CLUSTER_GPIOS);
	if (cluster_is_deaf(c))
		cluster_note_noise(c);
}

void cluster_note_failure(struct cluster *c)
{
	/* Chip select cannot help latching half a frame. */
	c->garbled |= cluster_has(c, CLUSTER_CS_LATCH);

	cluster_for_each_chip(c) {
		cluster_note_brief(&chip->record, CLUSTER_LINK, true);
		if (c->garbled)
			cluster_note_brief(&chip->record, CLUSTER_COMMAND, false);
	}
}

/* The pin that the board's bridge from @address reaches. A pixel's pins run G, R, B. */
static int cluster_neighbour(const struct cluster *c, int address)
{
	unsigned int output = address % 0x100;

	if (tlc_is(c->rig, TLC_GRAY))
		return output % 3 ? address - output % 3 : address + 2;
	return output % DOT_HALF == DOT_HALF - 1 ? address - 1 : address + 1;
}

static bool cluster_is_bridged(struct cluster *c, int address)
{
	if (address < 0)
		return false;

	if (c->rig->readings & BIT(TLCM_5712_A8_HIGH_CHANNELS))
		address += address % 0x100 < DOT_HALF ? DOT_HALF : -DOT_HALF;

	cluster_for_each_lamp(c)
		if (lamp->load == TLCM_LED_ADJACENT &&
		    (address == lamp->address || address == cluster_neighbour(c, lamp->address)))
			return true;
	return false;
}

/* Outputs in parallel are a bridge by design. A TLC6C5712 may name those six away instead. */
static bool cluster_is_joined(struct cluster *c, int address)
{
	unsigned int half = tlc_is(c->rig, TLC_GRAY) ? 0x100 : DOT_HALF;

	cluster_for_each_lamp(c)
		if (lamp->twin >= 0 && lamp->twin / 0x100 == address / 0x100 &&
		    (!((address - lamp->address) % (int)half) ||
		     !((address - lamp->twin) % (int)half)))
			return true;
	return false;
}

static bool cluster_has_bridge(struct cluster *c)
{
	cluster_for_each_lamp(c)
		if (lamp->load == TLCM_LED_ADJACENT)
			return true;
	return false;
}

void cluster_note_test(struct cluster *c, bool whole)
{
	bool gray = tlc_is(c->rig, TLC_GRAY);
	bool unfit = gray ? c->wires[TLCM_VLED] : c->wires[TLC_SIM_ERR];

	if (!tlc_is(c->rig, TLC_WITH_DC) || cluster_has(c, CLUSTER_NO_MISO))
		return;

	whole &= !cluster_is_blind(c);
	/* A test that finds ERR held low by a fault cannot take back an earlier failure. */
	cluster_for_each_chip(c)
		chip->test_moot = unfit || (chip->test_moot && !(whole && gray));

	cluster_for_each_lamp(c) {
		bool supplied = !cluster_supply_is_weak(c, cluster_chip_at(c, lamp->address));
		bool bridged = !cluster_has(c, CLUSTER_NO_BLANK) &&
			       (cluster_is_bridged(c, lamp->address) ||
				cluster_is_bridged(c, lamp->twin));

		/* The test means nothing without the LEDs' supply. */
		if (!supplied)
			continue;

		if (whole)
			lamp->bridge_moot = false;
		else
			lamp->bridge_moot |= bridged != lamp->bridged;
		lamp->bridge_moot |= cluster_is_joined(c, lamp->address) && cluster_has_bridge(c);
		lamp->bridged = bridged;
	}
	cluster_examine(c);
}

void cluster_note_restored(struct cluster *c)
{
	if (cluster_is_deaf(c))
		return;

	/* What noise has lit freezes with GCLK, and only a reply can tell of that. */
	c->scrambled &= c->wires[TLCM_GCLK] && cluster_is_blind(c);
	c->cut_off = false;
	cluster_for_each_chip(c)
		chip->stale = c->wires[TLCM_GCLK];
	cluster_examine(c);
}
