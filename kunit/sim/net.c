// SPDX-License-Identifier: GPL-2.0-only
/* The wires between the host's pins and the chips'. */

#include <linux/bitops.h>

#include "board.h"

/* Where a recording puts SDO's answer to a bit-banged edge. */
#define SIM_SDO_DELAY_NS	50

static const char *const sim_feeding_texts[] = {
	[TLCM_LATCH] = "LATCH is high while VCC is off",
	[TLCM_BLANK] = "BLANK, OE or G1 is high while VCC is off",
	[TLCM_G2] = "G2 is high while VCC is off",
	[TLCM_EN] = "EN is high while VCC is off",
	[TLCM_CLR] = "CLR is high while VCC is off",
	[TLCM_GCLK] = "GCLK is high while VCC is off",
	[TLCM_PWM0 ... TLCM_PWM5] = "a PWM input is high while VCC is off",
};

const char *sim_signal_name(unsigned int signal)
{
	static const char *const names[] = { "cs", "miso", "err" };

	return signal < TLCM_NUM_PINS ? tlcm_pin_names[signal] : names[signal - TLCM_NUM_PINS];
}

bool sim_has_signal(const struct tlc_sim_chain *chain, unsigned int signal)
{
	if (signal < TLCM_NUM_PINS)
		return chain->type->pins & BIT(signal);
	if (signal == TLC_SIM_ERR)
		return chain->type->has_err;
	return signal < TLC_SIM_NUM_SIGNALS;
}

/* What a wire that may be damaged makes of a word of levels on their way to the host. */
static u64 sim_through(enum tlc_sim_wire wire, u64 levels)
{
	if (wire == TLC_SIM_WIRE_OK)
		return levels;
	return wire == TLC_SIM_WIRE_LOW ? 0 : U64_MAX;
}

static struct tlcm_wave sim_input(const struct tlc_sim_chain *chain, unsigned int signal)
{
	const struct sim_net *gate = chain->gates[signal];
	const struct sim_net *net = chain->nets[signal];
	enum tlc_sim_wire wire = chain->wires[signal];
	bool dark = chain->type->blank_dark_level;

	if (net == &chain->sim->nets[SIM_SCK])
		net = sim_sck_override(chain->sim) ?: net;

	if (wire == TLC_SIM_WIRE_LOW || wire == TLC_SIM_WIRE_HIGH)
		return (struct tlcm_wave){ .high = wire == TLC_SIM_WIRE_HIGH };
	if (wire == TLC_SIM_WIRE_OPEN || !net || !net->driven)
		return chain->rest[signal];
	if (gate && (!gate->driven || gate->wave.high == dark))
		return (struct tlcm_wave){ .high = dark };
	return net->wave;
}

static bool sim_selected(const struct tlc_sim_chain *chain)
{
	return chain->seen[TLC_SIM_CS].high == chain->cs_high;
}

/* A chain that shares MISO has a buffer there, which its chip select enables. */
static bool sim_drives_miso(const struct tlc_sim_chain *chain)
{
	const struct tlc_sim_chain *other;

	if (sim_selected(chain))
		return true;

	list_for_each_entry(other, &chain->sim->chains, link)
		if (other != chain && other->nets[TLC_SIM_MISO] == chain->nets[TLC_SIM_MISO])
			return false;
	return true;
}

static bool sim_miso_level(struct tlc_sim_chain *chain)
{
	if (!chain->nets[TLC_SIM_MISO] || !sim_drives_miso(chain))
		return true;

	return sim_through(chain->wires[TLC_SIM_MISO],
			   tlcm_sdo_settled(chain->chips[chain->count - 1]));
}

static bool sim_err_level(struct tlc_sim_chain *chain)
{
	bool level = true;
	unsigned int i;

	for (i = 0; level && i < chain->count; i++)
		level = !tlcm_err(chain->chips[i], chain->sim->now);
	return sim_through(chain->wires[TLC_SIM_ERR], level);
}

bool sim_signal_level(struct tlc_sim_chain *chain, unsigned int signal)
{
	if (signal == TLC_SIM_MISO)
		return sim_miso_level(chain);
	if (signal == TLC_SIM_ERR)
		return sim_err_level(chain);
	return tlcm_wave_level(&chain->seen[signal], chain->sim->now);
}

/* What the host reads. Whatever can pull an undriven net low wins; the rest is pulled up. */
bool sim_net_level(struct tlc_sim *sim, struct sim_net *net)
{
	struct tlc_sim_chain *chain;
	unsigned int signal;

	if (net->driven)
		return tlcm_wave_level(&net->wave, sim->now);

	list_for_each_entry(chain, &sim->chains, link) {
		for (signal = 0; signal < TLC_SIM_NUM_SIGNALS; signal++) {
			if (chain->gates[signal] == net)
				return chain->type->blank_dark_level;
			if (chain->nets[signal] == net && !sim_signal_level(chain, signal))
				return false;
		}
	}
	return true;
}

static void sim_count_clocks(struct tlc_sim_chain *chain, bool own, unsigned int clocks)
{
	if (own)
		chain->counters.clocks += clocks;
	else
		chain->counters.foreign_clocks += clocks;
}

static void sim_count_latch(struct tlc_sim_chain *chain, const struct tlcm_light *before)
{
	struct tlc_sim_counters *counters = &chain->counters;

	counters->latches++;
	counters->last_latch_ns = chain->sim->now - chain->sim->ahead;
	if (!memcmp(before, &chain->chips[0]->outputs[0].light, sizeof(*before)))
		return;

	if (counters->changes++)
		counters->longest_hold = max(counters->longest_hold,
					     counters->clocks - chain->clocks_at_change);
	counters->last_change_ns = counters->last_latch_ns;
	chain->clocks_at_change = counters->clocks;
}

static bool sim_drives_high(const struct sim_net *net)
{
	return net && net->driven && net->wave.high;
}

/* Whether the host holds an input high, or pulses it. The bus is not a driver's to lower. */
static bool sim_feeds(const struct tlc_sim_chain *chain, unsigned int pin)
{
	if (chain->wires[pin] != TLC_SIM_WIRE_OK ||
	    (pin == TLCM_LATCH && chain->nets[pin] == chain->nets[TLC_SIM_CS]))
		return false;

	return sim_drives_high(chain->nets[pin]) || sim_drives_high(chain->gates[pin]);
}

/* A chip that is fed through an input is stressed, and can miss its power-on reset. */
static void sim_check_feeding(struct tlc_sim_chain *chain)
{
	const struct sim_net *vcc = chain->nets[TLCM_VCC];
	unsigned int pin;
	u32 fed = 0;

	if (vcc && !vcc->wave.high && chain->wires[TLCM_VCC] != TLC_SIM_WIRE_HIGH)
		for (pin = TLCM_LATCH; pin <= TLCM_PWM5; pin++)
			fed |= sim_feeds(chain, pin) ? BIT(pin) : 0;

	if (fed & ~chain->fed) {
		chain->counters.protocol_violations++;
		chain->counters.last_violation = sim_feeding_texts[__ffs(fed & ~chain->fed)];
	}
	chain->fed = fed;
}

/* Hand the chips what is on one of their inputs now. */
void sim_refresh_signal(struct tlc_sim_chain *chain, unsigned int signal)
{
	struct tlcm_light light = chain->chips[0]->outputs[0].light;
	struct tlcm_wave wave = sim_input(chain, signal);
	struct tlc_sim *sim = chain->sim;
	unsigned int i;

	/* Driving an input at the level of its pull-up changes nothing else. */
	if (signal >= TLCM_LATCH && signal <= TLCM_VCC)
		sim_check_feeding(chain);

	if (!memcmp(&wave, &chain->seen[signal], sizeof(wave)))
		return;
	chain->seen[signal] = wave;

	if (wave.period || chain->unwired[signal]) {
		for (i = 0; i < chain->count; i++)
			if (!(chain->unwired[signal] & BIT_ULL(i)))
				tlcm_set_wave(chain->chips[i], signal, &wave, sim->now);
		return;
	}

	if (signal < TLCM_NUM_PINS)
		tlcm_chain_set_pin(chain->chips, chain->count, signal, wave.high, sim->now);

	/* Outside a burst, SCK rises when it is bit-banged or its polarity changes. */
	if (signal == TLCM_SCK && wave.high)
		sim_count_clocks(chain, sim_selected(chain), 1);
	if (signal == TLCM_LATCH && wave.high)
		sim_count_latch(chain, &light);

	sim_record_level(chain, signal, wave.high, sim->now);
	if (chain->recording)
		sim_record_level(chain, TLC_SIM_MISO, sim_miso_level(chain),
				 sim->now + SIM_SDO_DELAY_NS);
}

void sim_refresh_net(struct tlc_sim *sim, struct sim_net *net)
{
	struct tlc_sim_chain *chain;
	bool err_may_change = false;
	unsigned int signal;

	sim_sck_gpio_used(sim, net);

	list_for_each_entry(chain, &sim->chains, link) {
		for (signal = 0; signal <= TLC_SIM_CS; signal++) {
			if (chain->nets[signal] != net && chain->gates[signal] != net)
				continue;
			sim_refresh_signal(chain, signal);
			if (signal != TLCM_SCK && signal != TLCM_SDI && signal != TLC_SIM_CS)
				err_may_change = true;
		}
	}

	if (err_may_change)
		sim_irq_update(sim);
}

void sim_drive_wave(struct tlc_sim *sim, struct sim_net *net, struct tlcm_wave wave)
{
	/* A running wave keeps its phase when only its duty changes. */
	if (wave.period)
		wave.start = wave.period == net->wave.period ? net->wave.start : sim->now;

	net->wave = wave;
	net->driven = true;
	sim_refresh_net(sim, net);
}

void sim_drive(struct tlc_sim *sim, struct sim_net *net, bool level)
{
	sim_drive_wave(sim, net, (struct tlcm_wave){ .high = level });
}

static void sim_chain_burst(struct tlc_sim_chain *chain, bool own, struct tlcm_burst *burst)
{
	if (chain->wires[TLCM_SDI] != TLC_SIM_WIRE_OK)
		burst->mosi = chain->seen[TLCM_SDI].high ? U64_MAX : 0;

	if (chain->wires[TLCM_SCK] == TLC_SIM_WIRE_OK) {
		tlcm_chain_shift(chain->chips, chain->count, burst);
		chain->seen[TLCM_SCK].high = burst->idle_high;
		chain->seen[TLCM_SDI].high = burst->mosi & 1;
		sim_count_clocks(chain, own, burst->bits);
	} else {
		burst->miso = tlcm_sdo_settled(chain->chips[chain->count - 1]) ? U64_MAX : 0;
		burst->miso_late = burst->miso;
	}

	if (chain->sim->bus.late_sampling && !burst->idle_high)
		burst->miso = burst->miso_late;
	burst->miso = sim_through(chain->wires[TLC_SIM_MISO], burst->miso);
	if (!own || !chain->nets[TLC_SIM_MISO] || !sim_drives_miso(chain))
		burst->miso = U64_MAX;

	sim_record_burst(chain, burst);
}

/* Clock every chain on @sck. @burst->miso returns what @target, which may be NULL, answers. */
void sim_burst(struct tlc_sim *sim, struct sim_net *sck, struct tlc_sim_chain *target,
	       struct tlcm_burst *burst)
{
	struct tlc_sim_chain *chain;

	sck->wave.high = burst->idle_high;
	burst->miso = U64_MAX;

	list_for_each_entry(chain, &sim->chains, link) {
		struct tlcm_burst copy = *burst;

		if (chain->nets[TLCM_SCK] != sck)
			continue;
		if (chain->nets[TLCM_SDI]) {
			chain->nets[TLCM_SDI]->wave.high = burst->mosi & 1;
			chain->nets[TLCM_SDI]->driven = true;
		}

		sim_chain_burst(chain, chain == target, &copy);
		if (chain == target)
			burst->miso = copy.miso;
	}
}
