// SPDX-License-Identifier: GPL-2.0-only
/* Look at a chain, break it, and drive it as a boot loader would. */

#include <linux/export.h>

#include "board.h"

#define SIM_BOOT_PERIOD_NS	1000
/* A boot loader is slow enough for every chip, even one that it has just enabled. */
#define SIM_BOOT_STEP_NS	100000

const struct tlc_sim_names tlc_sim_names = {
	.led_faults = tlcm_led_fault_names,
	.readings = tlcm_reading_names,
};
EXPORT_SYMBOL_GPL(tlc_sim_names);

const struct tlcm_type *tlc_sim_find_type(const char *name)
{
	return tlcm_find_type(name);
}
EXPORT_SYMBOL_GPL(tlc_sim_find_type);

struct tlc_sim_chain *tlc_sim_find_chain(struct tlc_sim *sim, const char *name)
{
	struct tlc_sim_chain *chain;

	guard(sim)(sim);
	list_for_each_entry(chain, &sim->chains, link)
		if (!strcmp(chain->name, name))
			return chain;
	return NULL;
}
EXPORT_SYMBOL_GPL(tlc_sim_find_chain);

/* The chip that has the output at @address, or NULL. */
static struct tlcm_chip *sim_chip_at(struct tlc_sim_chain *chain, unsigned int address)
{
	if (SIM_CHIP(address) >= chain->count || SIM_OUTPUT(address) >= chain->type->num_outputs)
		return NULL;
	return chain->chips[SIM_CHIP(address)];
}

struct tlcm_light tlc_sim_light(struct tlc_sim_chain *chain, unsigned int address)
{
	struct tlcm_chip *chip = sim_chip_at(chain, address);

	if (!chip)
		return (struct tlcm_light){ };

	guard(sim)(chain->sim);
	return tlcm_get_light(chip, SIM_OUTPUT(address), chain->sim->now);
}
EXPORT_SYMBOL_GPL(tlc_sim_light);

struct tlcm_history tlc_sim_history(struct tlc_sim_chain *chain, unsigned int address)
{
	struct tlcm_chip *chip = sim_chip_at(chain, address);

	if (!chip)
		return (struct tlcm_history){ };

	guard(sim)(chain->sim);
	return tlcm_get_history(chip, SIM_OUTPUT(address), chain->sim->now);
}
EXPORT_SYMBOL_GPL(tlc_sim_history);

void tlc_sim_mark(struct tlc_sim_chain *chain)
{
	unsigned int i;

	guard(sim)(chain->sim);
	for (i = 0; i < chain->count; i++)
		tlcm_mark(chain->chips[i], chain->sim->now);
}
EXPORT_SYMBOL_GPL(tlc_sim_mark);

bool tlc_sim_level(struct tlc_sim_chain *chain, unsigned int signal)
{
	guard(sim)(chain->sim);
	return sim_has_signal(chain, signal) && sim_signal_level(chain, signal);
}
EXPORT_SYMBOL_GPL(tlc_sim_level);

struct tlcm_wave tlc_sim_wave(struct tlc_sim_chain *chain, unsigned int signal)
{
	struct sim_net *net;

	if (!sim_has_signal(chain, signal))
		return (struct tlcm_wave){ };

	guard(sim)(chain->sim);
	net = chain->nets[signal];
	return net && net->driven ? net->wave : chain->rest[signal];
}
EXPORT_SYMBOL_GPL(tlc_sim_wave);

int tlc_sim_peek(struct tlc_sim_chain *chain, unsigned int chip, const char *name,
		 unsigned int index)
{
	if (chip >= chain->count)
		return -EINVAL;

	guard(sim)(chain->sim);
	return tlcm_peek(chain->chips[chip], name, index, chain->sim->now);
}
EXPORT_SYMBOL_GPL(tlc_sim_peek);

struct tlc_sim_counters tlc_sim_counters(struct tlc_sim_chain *chain)
{
	struct tlc_sim_counters sum;
	unsigned int i;

	guard(sim)(chain->sim);
	sum = chain->counters;
	for (i = 0; i < chain->count; i++) {
		const struct tlcm_counters *chip = &chain->chips[i]->counters;

		sum.protocol_violations += chip->protocol_violations;
		sum.timing_violations += chip->timing_violations;
		sum.last_violation = sum.last_violation ?: chip->last_violation;
	}
	return sum;
}
EXPORT_SYMBOL_GPL(tlc_sim_counters);

void tlc_sim_reset_counters(struct tlc_sim_chain *chain)
{
	guard(sim)(chain->sim);
	chain->counters = (struct tlc_sim_counters){
		.protocol_violations = chain->counters.protocol_violations,
		.last_violation = chain->counters.last_violation,
	};
}
EXPORT_SYMBOL_GPL(tlc_sim_reset_counters);

void tlc_sim_reset_violations(struct tlc_sim_chain *chain)
{
	unsigned int i;

	guard(sim)(chain->sim);
	chain->counters.protocol_violations = 0;
	chain->counters.last_violation = NULL;
	for (i = 0; i < chain->count; i++)
		chain->chips[i]->counters = (struct tlcm_counters){ };
}
EXPORT_SYMBOL_GPL(tlc_sim_reset_violations);

int tlc_sim_set_led_fault(struct tlc_sim_chain *chain, unsigned int address,
			  enum tlcm_led_fault fault)
{
	struct tlcm_chip *chip = sim_chip_at(chain, address);
	int ret;

	if (!chip)
		return -EINVAL;

	guard(sim)(chain->sim);
	ret = tlcm_set_led_fault(chip, SIM_OUTPUT(address), fault, chain->sim->now);
	sim_irq_update(chain->sim);
	return ret;
}
EXPORT_SYMBOL_GPL(tlc_sim_set_led_fault);

int tlc_sim_set_chip_fault(struct tlc_sim_chain *chain, unsigned int chip,
			   enum tlcm_chip_fault fault, bool present)
{
	int ret;

	if (chip >= chain->count)
		return -EINVAL;

	guard(sim)(chain->sim);
	ret = tlcm_set_chip_fault(chain->chips[chip], fault, present, chain->sim->now);
	sim_irq_update(chain->sim);
	return ret;
}
EXPORT_SYMBOL_GPL(tlc_sim_set_chip_fault);

int tlc_sim_brown_out(struct tlc_sim_chain *chain, unsigned int chip)
{
	unsigned int i;

	if (chip >= chain->count && chip != TLC_SIM_ALL_CHIPS)
		return -EINVAL;

	guard(sim)(chain->sim);
	for (i = 0; i < chain->count; i++)
		if (chip == i || chip == TLC_SIM_ALL_CHIPS)
			tlcm_brown_out(chain->chips[i], chain->sim->now);
	sim_irq_update(chain->sim);
	return 0;
}
EXPORT_SYMBOL_GPL(tlc_sim_brown_out);

void tlc_sim_clear(struct tlc_sim_chain *chain)
{
	guard(sim)(chain->sim);
	for (unsigned int i = 0; i < chain->count; i++)
		tlcm_clear(chain->chips[i], chain->sim->now);
}
EXPORT_SYMBOL_GPL(tlc_sim_clear);

int tlc_sim_set_wire(struct tlc_sim_chain *chain, unsigned int signal, enum tlc_sim_wire state)
{
	if (!sim_has_signal(chain, signal) || state > TLC_SIM_WIRE_OPEN)
		return -EINVAL;

	guard(sim)(chain->sim);
	chain->wires[signal] = state;
	if (signal <= TLC_SIM_CS)
		sim_refresh_signal(chain, signal);
	sim_irq_update(chain->sim);
	return 0;
}
EXPORT_SYMBOL_GPL(tlc_sim_set_wire);

void tlc_sim_set_capacitance(struct tlc_sim_chain *chain, u32 picofarads)
{
	unsigned int i;

	guard(sim)(chain->sim);
	for (i = 0; i < chain->count; i++)
		tlcm_set_capacitance(chain->chips[i], picofarads, chain->sim->now);
	sim_irq_update(chain->sim);
}
EXPORT_SYMBOL_GPL(tlc_sim_set_capacitance);

int tlc_sim_set_voltages(struct tlc_sim_chain *chain, u32 supply_mv, u32 led_mv)
{
	unsigned int i;
	int ret = 0;

	guard(sim)(chain->sim);
	for (i = 0; i < chain->count && !ret; i++)
		ret = tlcm_set_voltages(chain->chips[i], supply_mv, led_mv, chain->sim->now);
	sim_irq_update(chain->sim);
	return ret;
}
EXPORT_SYMBOL_GPL(tlc_sim_set_voltages);

int tlc_sim_join_outputs(struct tlc_sim_chain *chain, unsigned int chip, u32 outputs)
{
	int ret;

	if (chip >= chain->count)
		return -EINVAL;

	guard(sim)(chain->sim);
	ret = tlcm_join_outputs(chain->chips[chip], outputs, chain->sim->now);
	sim_irq_update(chain->sim);
	return ret;
}
EXPORT_SYMBOL_GPL(tlc_sim_join_outputs);

int tlc_sim_wire_pwm_to(struct tlc_sim_chain *chain, unsigned int signal, u64 chips)
{
	static const struct tlcm_wave pulled_up = { .high = 1 };
	unsigned int i;

	if (signal < TLCM_PWM0 || signal > TLCM_PWM5 || !sim_has_signal(chain, signal))
		return -EINVAL;

	guard(sim)(chain->sim);
	chain->unwired[signal] = ~chips;
	for (i = 0; i < chain->count; i++)
		tlcm_set_wave(chain->chips[i], signal,
			      chips & BIT_ULL(i) ? &chain->seen[signal] : &pulled_up,
			      chain->sim->now);
	sim_irq_update(chain->sim);
	return 0;
}
EXPORT_SYMBOL_GPL(tlc_sim_wire_pwm_to);

void tlc_sim_set_readings(struct tlc_sim_chain *chain, u32 readings)
{
	unsigned int i;

	guard(sim)(chain->sim);
	for (i = 0; i < chain->count; i++)
		tlcm_set_readings(chain->chips[i], readings, chain->sim->now);
	sim_irq_update(chain->sim);
}
EXPORT_SYMBOL_GPL(tlc_sim_set_readings);

void tlc_sim_set_contraries(struct tlc_sim_chain *chain, u32 contraries)
{
	unsigned int i;

	guard(sim)(chain->sim);
	for (i = 0; i < chain->count; i++)
		tlcm_set_contraries(chain->chips[i], contraries, chain->sim->now);
	sim_irq_update(chain->sim);
}
EXPORT_SYMBOL_GPL(tlc_sim_set_contraries);

int tlc_sim_drive(struct tlc_sim_chain *chain, unsigned int signal, bool level)
{
	struct tlc_sim *sim = chain->sim;
	struct sim_net *net;

	if (signal > TLC_SIM_CS || !chain->nets[signal])
		return -ENOENT;
	net = chain->gates[signal] ?: chain->nets[signal];

	guard(sim)(sim);
	sim_pass_time(sim, SIM_GUARD_NS);
	if (net == &sim->nets[SIM_GCLK])
		sim_clock_run(sim, level);
	else
		sim_drive(sim, net, level);
	sim_pass_time(sim, SIM_BOOT_STEP_NS);
	return 0;
}
EXPORT_SYMBOL_GPL(tlc_sim_drive);

int tlc_sim_drive_pwm(struct tlc_sim_chain *chain, unsigned int signal, u64 period_ns,
		      u64 duty_ns, bool inverted)
{
	const struct pwm_state state = {
		.period = period_ns,
		.duty_cycle = duty_ns,
		.polarity = inverted ? PWM_POLARITY_INVERSED : PWM_POLARITY_NORMAL,
		.enabled = true,
	};
	struct tlc_sim *sim = chain->sim;
	unsigned int channel;

	if (signal >= TLCM_NUM_PINS || !chain->nets[signal])
		return -ENOENT;
	channel = chain->nets[signal] - &sim->nets[SIM_PWM0];
	if (channel >= SIM_PWMS)
		return -ENOENT;
	if (!period_ns || duty_ns > period_ns)
		return -EINVAL;

	guard(sim)(sim);
	return sim_pwm_set(sim, channel, &state);
}
EXPORT_SYMBOL_GPL(tlc_sim_drive_pwm);

void tlc_sim_shift(struct tlc_sim_chain *chain, const u8 *tx, u8 *rx, unsigned int bits)
{
	struct tlc_sim *sim = chain->sim;
	unsigned int i;

	for (i = 0; i < DIV_ROUND_UP(bits, 8); i++) {
		struct tlcm_burst burst = {
			.bits = min(bits - 8 * i, 8U),
			.period = SIM_BOOT_PERIOD_NS,
		};

		burst.mosi = tx[i] >> (8 - burst.bits);

		guard(sim)(sim);
		burst.start = sim->now;
		sim_burst(sim, chain->nets[TLCM_SCK], chain, &burst);
		sim_pass_time(sim, burst.bits * burst.period + SIM_GUARD_NS);
		if (rx)
			rx[i] = burst.miso << (8 - burst.bits);
	}
}
EXPORT_SYMBOL_GPL(tlc_sim_shift);
