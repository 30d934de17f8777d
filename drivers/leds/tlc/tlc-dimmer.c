// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: PWMs on the inputs that gate the outputs.
 */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/pwm.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "tlc-core.h"

static int tlc_dimmer_request(struct tlc_core *core, const char *name)
{
	struct tlc_chain *chain = &core->chain;
	const struct tlc_desc *desc = chain->desc;
	struct pwm_device *pwm;
	struct pwm_state state;
	int input;

	input = desc->num_dimmers ? match_string(desc->dimmers, desc->num_dimmers, name) : -EINVAL;
	if (input < 0)
		return tlc_refuse(chain, NULL, "pwm-names", "a %s has no input \"%s\"",
				  desc->name, name);

	if (core->power.dimmers[input])
		return tlc_refuse(chain, NULL, "pwm-names", "\"%s\" is used twice", name);

	pwm = pwm_get(chain->dev, name);
	if (IS_ERR(pwm))
		return dev_err_probe(chain->dev, PTR_ERR(pwm), "pwms: cannot get %s\n", name);

	core->power.dimmers[input] = pwm;
	pwm_init_state(pwm, &state);
	if (!state.period || state.period > NSEC_PER_SEC)
		return tlc_refuse(chain, NULL, "pwms", "%s needs a period of 1 ns to 1 s", name);

	chain->dimmers[input].period_ns = state.period;
	chain->dimmers[input].level = TLC_DIMMER_MAX;

	return 0;
}

int tlc_dimmers_get(struct tlc_core *core)
{
	struct tlc_chain *chain = &core->chain;
	const char *names[TLC_MAX_DIMMERS];
	int count, ret;

	if (!device_property_present(chain->dev, "pwms") &&
	    !device_property_present(chain->dev, "pwm-names"))
		return 0;

	count = device_property_string_array_count(chain->dev, "pwm-names");
	if (count < 1 || count > ARRAY_SIZE(names) ||
	    device_property_read_string_array(chain->dev, "pwm-names", names, count) != count)
		return tlc_refuse(chain, NULL, "pwm-names", "must name the input of each PWM");

	for (int i = 0; i < count; i++) {
		if (chain->desc->max_gclk_hz && !strcmp(names[i], "gclk"))
			continue;

		ret = tlc_dimmer_request(core, names[i]);
		if (ret)
			return ret;
	}

	return 0;
}

/* Once the driver has set the shortest pulse and gap. */
int tlc_dimmers_check(struct tlc_core *core)
{
	struct tlc_chain *chain = &core->chain;

	for (unsigned int input = 0; input < chain->desc->num_dimmers; input++) {
		const struct tlc_dimmer *dimmer = &chain->dimmers[input];
		u32 least = dimmer->min_on_ns + dimmer->min_off_ns;

		if (dimmer->period_ns && dimmer->period_ns < least)
			return tlc_refuse(chain, NULL, "pwms",
					  "%s needs a period of at least %u ns, not %u",
					  chain->desc->dimmers[input], least, dimmer->period_ns);
	}

	return 0;
}

/**
 * tlc_dimmer_on_ns() - the length of a dimmer's pulses
 * @dimmer: a dimmer that has a PWM
 *
 * Return: its level as a time, within what the chips need; 0 at level 0.
 */
u32 tlc_dimmer_on_ns(const struct tlc_dimmer *dimmer)
{
	u32 on_ns = div_u64(mul_u32_u32(dimmer->period_ns, dimmer->level), TLC_DIMMER_MAX);

	if (!dimmer->level)
		return 0;

	return clamp(on_ns, dimmer->min_on_ns, dimmer->period_ns - dimmer->min_off_ns);
}
EXPORT_SYMBOL_GPL(tlc_dimmer_on_ns);

/* BIT() of each input that gates a lamp. Unless lamps choose, they share the outputs evenly. */
unsigned long tlc_lamp_dimmers(const struct tlc_chain *chain, const struct tlc_lamp *lamp)
{
	const struct tlc_desc *desc = chain->desc;
	unsigned long inputs = 0;
	unsigned int index;

	if (desc->maps_dimmers)
		return BIT(lamp->input);

	for (index = lamp->first; index != TLC_NO_OUTPUT; index = tlc_next(chain, index))
		inputs |= BIT(tlc_slot_of(chain, index) * desc->num_dimmers / desc->num_slots);

	return inputs;
}

static unsigned long tlc_dimmers_in_use(const struct tlc_core *core)
{
	const struct tlc_chain *chain = &core->chain;
	const struct tlc_lamp *lamp;
	unsigned long inputs = 0;

	for (lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++)
		if (core->state == TLC_PROBING ? lamp->taken : chain->picture[lamp->first])
			inputs |= tlc_lamp_dimmers(chain, lamp);

	return inputs;
}

/* Take over the levels that a boot loader left running. */
void tlc_dimmers_adopt(struct tlc_core *core)
{
	for (unsigned int input = 0; input < TLC_MAX_DIMMERS; input++) {
		struct pwm_device *pwm = core->power.dimmers[input];
		struct tlc_dimmer *dimmer = &core->chain.dimmers[input];
		struct pwm_state state, ours;
		unsigned int level;

		if (!pwm)
			continue;

		pwm_get_state(pwm, &state);

		/* Only a kept LED behind it shows that the boot loader started it. */
		if (!state.period && pwm_get_state_hw(pwm, &ours) &&
		    (tlc_dimmers_in_use(core) & BIT(input))) {
			core->power.inherited |= BIT(input);
			dimmer->level = 0;
		}

		if (!state.enabled || !state.period)
			continue;

		pwm_init_state(pwm, &ours);
		if (state.polarity != ours.polarity)
			state.duty_cycle = state.period - state.duty_cycle;

		level = pwm_get_relative_duty_cycle(&state, TLC_DIMMER_MAX);

		/* Full brightness, less the gap that we would leave too. */
		if (state.period - state.duty_cycle > dimmer->min_off_ns)
			dimmer->level = level;
	}
}

static int tlc_dimmer_apply(struct tlc_core *core, unsigned int input, bool open)
{
	struct tlc_power *power = &core->power;
	struct pwm_device *pwm = power->dimmers[input];
	struct pwm_state state;
	int ret;

	if (!pwm || (power->inherited & BIT(input)))
		return 0;

	/* Dark is a duty of 0: the output of a disabled PWM is anyone's guess. */
	pwm_init_state(pwm, &state);
	state.enabled = true;
	state.duty_cycle = open ? tlc_dimmer_on_ns(&core->chain.dimmers[input]) : 0;

	if (!(power->flipped & BIT(input))) {
		ret = pwm_apply_might_sleep(pwm, &state);
		if (state.polarity == PWM_POLARITY_NORMAL || (ret != -EINVAL && ret != -EOPNOTSUPP))
			return ret;
	}

	state.polarity = PWM_POLARITY_NORMAL;
	state.duty_cycle = state.period - state.duty_cycle;
	ret = pwm_apply_might_sleep(pwm, &state);
	if (!ret)
		power->flipped |= BIT(input);

	return ret;
}

/* Run every dimmer at its level, or hold them all dark. */
int tlc_dimmers_apply(struct tlc_core *core, bool open)
{
	int ret = 0;

	for (unsigned int input = 0; input < TLC_MAX_DIMMERS; input++)
		ret = tlc_dimmer_apply(core, input, open) ?: ret;

	return ret;
}

/**
 * tlc_dimmers_shut() - hold the dimmers dark until this operation is over
 * @chain: the locked chain
 *
 * A pulse may still come for one period.
 *
 * Return: 0, or a PWM's error.
 */
int tlc_dimmers_shut(struct tlc_chain *chain)
{
	struct tlc_core *core = to_tlc_core(chain);

	core->power.open = false;

	return tlc_dimmers_apply(core, false);
}
EXPORT_SYMBOL_GPL(tlc_dimmers_shut);

/* Stop those that gate no light, once that is latched: some PWMs cannot suspend while running. */
void tlc_dimmers_rest(struct tlc_core *core)
{
	unsigned long idle = ~tlc_dimmers_in_use(core) & ~core->power.inherited;
	unsigned int input;

	for_each_set_bit(input, &idle, TLC_MAX_DIMMERS) {
		tlc_dimmer_apply(core, input, false);

		/* Stopped, a PWM that cannot invert rests low, which is lit. */
		if (core->power.dimmers[input] && !(core->power.flipped & BIT(input)))
			pwm_disable(core->power.dimmers[input]);
	}
}

/* Give up what a boot loader set, as it may not outlast the chips' power. */
void tlc_dimmers_disown(struct tlc_core *core)
{
	unsigned int input;

	for_each_set_bit(input, &core->power.inherited, TLC_MAX_DIMMERS)
		core->chain.dimmers[input].level = TLC_DIMMER_MAX;

	core->power.inherited = 0;
}

unsigned int tlc_dimmer_level(struct tlc_core *core, unsigned int input)
{
	guard(mutex)(&core->lock);

	if (core->power.inherited & BIT(input))
		return TLC_DIMMER_MAX;

	return core->chain.dimmers[input].level;
}

int tlc_dimmer_set(struct tlc_core *core, unsigned int input, unsigned int level)
{
	struct tlc_dimmer *dimmer = &core->chain.dimmers[input];
	unsigned long inherited;
	unsigned int old;
	int ret;

	guard(tlc)(core);

	old = dimmer->level;
	inherited = core->power.inherited & BIT(input);
	if (level == old && !inherited)
		return tlc_flush(core, 0);

	dimmer->level = level;
	core->power.inherited &= ~inherited;

	/* The driver may be supervising the input, or judging LEDs behind it. */
	ret = tlc_flush(core, TLC_DIMMERS);
	if (!ret && core->power.open)
		ret = tlc_dimmer_apply(core, input, true);
	if (ret) {
		dimmer->level = old;
		core->power.inherited |= inherited;
	}

	return ret;
}
