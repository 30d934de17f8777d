// SPDX-License-Identifier: GPL-2.0-only
/* TI daisy-chained SPI LED drivers: PWMs on the inputs that gate the outputs. */

#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/pwm.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "board/dimmers.h"
#include "board/pwm.h"
#include "chain.h"

/* Diagnostics may take this fraction of a dimmer's range before probe warns. */
#define TLC_TOLERATED_SHARE	50

/* Enough to dwarf the time that it takes to start a transfer. */
#define TLC_TIMED_BYTES		256
#define TLC_TIMING_TRIES	4

/* The scale stops here, lest a PWM round a pulse down to none. */
#define TLC_MIN_PULSE_NS	1000U

/**
 * struct tlc_dimmers - the dimming PWMs of a chain, under the chain's lock
 * @pwms: for each of &tlc_chain.dimmers
 * @flipped: BIT() of each that cannot invert, so that we do
 * @inherited: BIT() of each that is %TLC_DIMMER_INHERITED
 * @open: they run at their levels
 * @pulsing: see tlc_dimmers_pulse_idle()
 * @kept_ns: the pulses that a boot loader left, until the first picture; else 0
 */
struct tlc_dimmers {
	struct tlc_pwm pwms[TLC_MAX_DIMMERS];
	unsigned long flipped;
	unsigned long inherited;
	bool open;
	bool pulsing;
	u32 kept_ns[TLC_MAX_DIMMERS];
};

int tlc_dimmers_init(struct tlc_chain *chain)
{
	tlc_core(chain)->dimmers = devm_kzalloc(chain->dev, sizeof(struct tlc_dimmers), GFP_KERNEL);

	return tlc_core(chain)->dimmers ? 0 : -ENOMEM;
}

static int tlc_dimmer_request(struct tlc_chain *chain, const char *name)
{
	const struct tlc_desc *desc = chain->desc;
	struct tlc_pwm *pwm;
	int input, ret;

	input = desc->num_dimmers ? match_string(desc->dimmers, desc->num_dimmers, name) : -EINVAL;
	if (input < 0)
		return tlc_refuse(chain, NULL, "pwm-names", "a %s has no input \"%s\"",
				  desc->name, name);

	pwm = &tlc_core(chain)->dimmers->pwms[input];
	if (pwm->name)
		return tlc_refuse(chain, NULL, "pwm-names", "\"%s\" is used twice", name);

	ret = tlc_pwm_find(chain, pwm, desc->dimmers[input]);
	if (ret)
		return ret;

	if (!pwm->period_ns || pwm->period_ns > NSEC_PER_SEC)
		return tlc_refuse(chain, NULL, "pwms", "%s needs a period of 1 ns to 1 s", name);

	chain->dimmers[input].period_ns = pwm->period_ns;
	chain->dimmers[input].scale = TLC_SCALE_ONE;
	chain->dimmers[input].level = TLC_DIMMER_MAX;

	return 0;
}

int tlc_dimmers_get(struct tlc_chain *chain)
{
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

		ret = tlc_dimmer_request(chain, names[i]);
		if (ret)
			return ret;
	}

	return 0;
}

/* Once the driver has set the shortest pulse and gap. */
int tlc_dimmers_check(struct tlc_chain *chain)
{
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

/* max_speed_hz is only a wish, so time the clock for a dimmer whose pulses must span some. */
int tlc_dimmers_fit_clock(struct tlc_chain *chain)
{
	size_t frame = tlc_frame_bytes(chain);
	size_t len = min(TLC_TIMED_BYTES + frame, spi_max_transfer_size(chain->spi));
	struct tlc_dimmer *dimmer = &chain->dimmers[0];
	u32 clocks = dimmer->min_on_clocks;
	u64 ns = NSEC_PER_SEC;

	if (!dimmer->period_ns || !clocks)
		return 0;

	u8 *tx __free(kfree) = kzalloc(len, GFP_KERNEL);
	u8 *rx __free(kfree) = kzalloc(len, GFP_KERNEL);
	if (!tx || !rx)
		return -ENOMEM;

	/* Bit-banging is slowest when the data changes. Chip select may latch the zeros behind. */
	memset(tx, 0x55, len - min(len, frame));

	for (int try = 0; try < TLC_TIMING_TRIES && clocks * ns > dimmer->min_on_ns; try++) {
		struct spi_transfer xfer = {
			.tx_buf = tx,
			.rx_buf = chain->readable ? rx : NULL,
			.len = len,
		};
		u64 start = ktime_get_ns();
		int ret = spi_sync_transfer(chain->spi, &xfer, 1);

		if (ret)
			return ret;

		ns = min(ns, div_u64(ktime_get_ns() - start, len * BITS_PER_BYTE));
	}

	/* However slow the bus, some dimming is left. */
	chain->clock_ns = ns;
	dimmer->min_on_ns = clamp_t(u64, clocks * ns, dimmer->min_on_ns,
				    max(dimmer->min_on_ns, dimmer->period_ns / 2));

	return 0;
}

void tlc_dimmers_advise(struct tlc_chain *chain)
{
	for (unsigned int input = 0; input < chain->desc->num_dimmers; input++) {
		const struct tlc_dimmer *dimmer = &chain->dimmers[input];
		u32 good_ns = max(dimmer->min_on_ns, dimmer->min_off_ns) * TLC_TOLERATED_SHARE;

		if (!chain->desc->has_err || !dimmer->period_ns || dimmer->period_ns >= good_ns)
			continue;

		tlc_warn(chain, NULL, "pwms",
			 "diagnostics keep %s between %u%% and %u%% of the light: use a period of %u ns or more",
			 chain->desc->dimmers[input], 100 * dimmer->min_on_ns / dimmer->period_ns,
			 100 * (dimmer->period_ns - dimmer->min_off_ns) / dimmer->period_ns,
			 good_ns);
	}
}

static u32 tlc_dimmer_unscaled_ns(const struct tlc_dimmer *dimmer)
{
	u32 on_ns = div_u64(mul_u32_u32(dimmer->period_ns, dimmer->level), TLC_DIMMER_MAX);

	if (!dimmer->level)
		return 0;

	return clamp(on_ns, dimmer->min_on_ns, dimmer->period_ns - dimmer->min_off_ns);
}

u32 tlc_dimmer_on_ns(const struct tlc_dimmer *dimmer)
{
	u32 full = tlc_dimmer_unscaled_ns(dimmer);
	u32 least = min(full, max(dimmer->min_on_ns, TLC_MIN_PULSE_NS));

	return max_t(u32, mul_u32_u32(full, dimmer->scale) >> TLC_SCALE_BITS, least);
}
EXPORT_SYMBOL_GPL(tlc_dimmer_on_ns);

u32 tlc_dimmer_settling_ns(const struct tlc_dimmer *dimmer)
{
	s64 since = ktime_to_ns(ktime_sub(ktime_get(), dimmer->set_at));

	if (dimmer->set_ns != tlc_dimmer_on_ns(dimmer))
		since = 0;

	return max(2LL * dimmer->period_ns - since, 0LL);
}
EXPORT_SYMBOL_GPL(tlc_dimmer_settling_ns);

u32 tlc_scale_left(const struct tlc_chain *chain, unsigned int input)
{
	const struct tlc_dimmer *dimmer = &chain->dimmers[input];
	u32 on_ns = tlc_dimmer_on_ns(dimmer);

	if (!on_ns)
		return chain->scale;

	return min_t(u64, div_u64(mul_u32_u32(tlc_dimmer_unscaled_ns(dimmer), chain->scale), on_ns),
		     TLC_SCALE_ONE);
}
EXPORT_SYMBOL_GPL(tlc_scale_left);

void tlc_dimmers_put(struct tlc_chain *chain)
{
	for (unsigned int input = 0; input < TLC_MAX_DIMMERS; input++)
		pwm_put(tlc_core(chain)->dimmers->pwms[input].device);
}

/* The PWMs that gate some lamps. */
unsigned long tlc_dimmers_of(const struct tlc_chain *chain, const struct tlc_lamp *lamps,
			     unsigned int count)
{
	unsigned long inputs = 0;
	unsigned int index;

	for (const struct tlc_lamp *lamp = lamps; lamp < lamps + count; lamp++)
		for (index = lamp->first; index != TLC_NO_OUTPUT; index = tlc_next(chain, index))
			if (chain->dimmers[tlc_input_of(chain, index)].period_ns)
				inputs |= BIT(tlc_input_of(chain, index));

	return inputs;
}

unsigned int tlc_dimmer_level(const struct tlc_chain *chain, unsigned int input)
{
	return tlc_core(chain)->dimmers->inherited & BIT(input) ? TLC_DIMMER_INHERITED :
								  chain->dimmers[input].level;
}

/* To the chip driver, an inherited PWM is somebody else's. */
void tlc_dimmer_choose(struct tlc_chain *chain, unsigned int input, unsigned int level)
{
	__assign_bit(input, &tlc_core(chain)->dimmers->inherited, level == TLC_DIMMER_INHERITED);
	chain->dimmers[input].level = level == TLC_DIMMER_INHERITED ? 0 : level;
}

/* On a chain with a scale, it is the scale that takes over what a dimmer was doing. */
static void tlc_dimmer_keep(struct tlc_chain *chain, unsigned int input, struct pwm_state *state)
{
	u32 on_ns, full = pwm_get_relative_duty_cycle(state, U16_MAX);
	struct tlc_dimmer *dimmer = &chain->dimmers[input];

	if (!chain->scalable) {
		dimmer->level = pwm_get_relative_duty_cycle(state, TLC_DIMMER_MAX);
		return;
	}

	on_ns = div_u64(mul_u32_u32(full, dimmer->period_ns), U16_MAX);
	tlc_core(chain)->dimmers->kept_ns[input] = max(on_ns, 1U);
	full = div_u64(mul_u32_u32(full, dimmer->period_ns), tlc_dimmer_unscaled_ns(dimmer));
	for (struct tlc_lamp *lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++)
		if (tlc_dimmers_of(chain, lamp, 1) & BIT(input))
			lamp->kept_share = min_t(u32, full, U16_MAX);
}

/* Take over the levels that a boot loader left running. */
void tlc_dimmers_adopt(struct tlc_chain *chain)
{
	unsigned long lit = 0;

	for (struct tlc_lamp *lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++)
		lit |= tlc_dimmers_of(chain, lamp, !!lamp->kept_level);

	for (unsigned int input = 0; input < TLC_MAX_DIMMERS; input++) {
		struct pwm_device *pwm = tlc_core(chain)->dimmers->pwms[input].device;
		struct tlc_dimmer *dimmer = &chain->dimmers[input];
		struct pwm_state state = { }, ours;

		if (pwm)
			pwm_get_state(pwm, &state);

		/* Only a kept LED behind it shows that the boot loader started it. */
		if (!state.period && (lit & BIT(input)) && (!pwm || pwm_get_state_hw(pwm, &ours)))
			tlc_dimmer_choose(chain, input, TLC_DIMMER_INHERITED);

		if (!state.enabled || !state.period)
			continue;

		pwm_init_state(pwm, &ours);
		if (state.polarity != ours.polarity)
			state.duty_cycle = state.period - state.duty_cycle;

		/* Full brightness, less the gap that we would leave too. */
		if (state.period - state.duty_cycle > dimmer->min_off_ns)
			tlc_dimmer_keep(chain, input, &state);
	}
}

/* What a boot loader set may not outlast the chips' power. */
void tlc_dimmers_disown(struct tlc_chain *chain)
{
	for (unsigned int input = 0; input < TLC_MAX_DIMMERS; input++)
		if (tlc_dimmer_level(chain, input) == TLC_DIMMER_INHERITED)
			tlc_dimmer_choose(chain, input, TLC_DIMMER_MAX);
}

static int tlc_dimmer_set(const struct tlc_chain *chain, unsigned int input, u32 on_ns)
{
	struct tlc_dimmer *dimmer = &tlc_core(chain)->chain.dimmers[input];
	struct tlc_dimmers *dimmers = tlc_core(chain)->dimmers;
	struct pwm_device *pwm;
	struct pwm_state state;
	int ret;

	if (!dimmers->pwms[input].name || (dimmers->inherited & BIT(input)))
		return 0;

	ret = tlc_pwm_request(chain, &dimmers->pwms[input]);
	if (ret)
		return ret;

	pwm = dimmers->pwms[input].device;

	/* Dark is a duty of 0: the output of a disabled PWM is anyone's guess. */
	pwm_init_state(pwm, &state);
	state.enabled = true;
	state.duty_cycle = on_ns;

	ret = dimmers->flipped & BIT(input) ? -EOPNOTSUPP : pwm_apply_might_sleep(pwm, &state);
	if (state.polarity != PWM_POLARITY_NORMAL && (ret == -EINVAL || ret == -EOPNOTSUPP)) {
		state.polarity = PWM_POLARITY_NORMAL;
		state.duty_cycle = state.period - state.duty_cycle;
		ret = pwm_apply_might_sleep(pwm, &state);
		if (!ret)
			dimmers->flipped |= BIT(input);
	}

	if (!ret && dimmer->set_ns != on_ns) {
		dimmer->set_ns = on_ns;
		dimmer->set_at = ktime_get();
	}

	return ret;
}

static int tlc_dimmer_apply(const struct tlc_chain *chain, unsigned int input, bool open)
{
	return tlc_dimmer_set(chain, input, open ? tlc_dimmer_on_ns(&chain->dimmers[input]) : 0);
}

static int tlc_dimmers_apply(const struct tlc_chain *chain, bool open)
{
	int ret = 0;

	for (unsigned int input = 0; input < TLC_MAX_DIMMERS; input++)
		ret = tlc_dimmer_apply(chain, input, open) ?: ret;

	tlc_core(chain)->dimmers->open = open && !ret;

	return ret;
}

int tlc_dimmers_open(struct tlc_chain *chain)
{
	return tlc_core(chain)->dimmers->open ? 0 : tlc_dimmers_apply(chain, true);
}

/* Many PWMs finish their period before they take a new duty. */
void tlc_dimmers_settle(struct tlc_chain *chain)
{
	u32 ns = 0;

	for (unsigned int input = 0; input < TLC_MAX_DIMMERS; input++)
		ns = max(ns, chain->dimmers[input].period_ns);

	if (ns)
		fsleep(DIV_ROUND_UP(ns, NSEC_PER_USEC));
}

/*
 * For chips that stayed on, ahead of a picture that the dimmers might let through in full.
 * Pulses that are to be longer than a boot loader's wait until its currents are gone.
 */
int tlc_dimmers_wake(struct tlc_chain *chain)
{
	u32 *kept_ns = tlc_core(chain)->dimmers->kept_ns;
	bool shortened = false;
	int ret = 0;

	for (unsigned int input = 0; input < TLC_MAX_DIMMERS; input++) {
		u32 on_ns = tlc_dimmer_on_ns(&chain->dimmers[input]);

		if (!kept_ns[input] || on_ns <= kept_ns[input])
			ret = tlc_dimmer_apply(chain, input, true) ?: ret;
		shortened |= on_ns < kept_ns[input];
	}
	if (ret)
		return ret;

	memset(kept_ns, 0, TLC_MAX_DIMMERS * sizeof(*kept_ns));
	if (shortened)
		tlc_dimmers_settle(chain);

	return 0;
}

/*
 * Less light takes effect now, and more once the dimmers are opened on the next picture.
 * A PWM that cannot be read is set anew with @take_over. Without, the currents do its part.
 */
int tlc_dimmers_scale(struct tlc_chain *chain, u32 scale, bool take_over)
{
	struct tlc_dimmers *dimmers = tlc_core(chain)->dimmers;
	bool now = dimmers->open && (scale < chain->scale || (take_over && dimmers->inherited));

	if (now && take_over)
		tlc_dimmers_disown(chain);

	chain->scale = scale;
	for (unsigned int input = 0; input < TLC_MAX_DIMMERS; input++)
		chain->dimmers[input].scale = scale;

	dimmers->open = false;

	return now ? tlc_dimmers_open(chain) : 0;
}

/* After tlc_dimmer_choose(). */
int tlc_dimmer_update(struct tlc_chain *chain, unsigned int input)
{
	return tlc_core(chain)->dimmers->open ? tlc_dimmer_apply(chain, input, true) : 0;
}

int tlc_dimmers_shut(const struct tlc_chain *chain)
{
	return tlc_dimmers_apply(chain, false);
}
EXPORT_SYMBOL_GPL(tlc_dimmers_shut);

/* With every output off: start or end pulses on the dimmers that have none, and wait for that. */
int tlc_dimmers_pulse_idle(struct tlc_chain *chain, bool on)
{
	bool any = false;
	int ret = 0;

	if (on == tlc_core(chain)->dimmers->pulsing)
		return 0;

	tlc_core(chain)->dimmers->pulsing = on;
	for (unsigned int input = 0; input < TLC_MAX_DIMMERS; input++) {
		const struct tlc_dimmer *dimmer = &chain->dimmers[input];
		u32 on_ns = (dimmer->period_ns + dimmer->min_on_ns - dimmer->min_off_ns) / 2;

		if (!dimmer->period_ns || (dimmer->level && tlc_core(chain)->dimmers->open))
			continue;

		ret = tlc_dimmer_set(chain, input, on ? on_ns : 0) ?: ret;
		any = true;
	}

	if (any)
		tlc_dimmers_settle(chain);

	return ret;
}

void tlc_dimmers_park(struct tlc_chain *chain)
{
	for (unsigned int input = 0; input < TLC_MAX_DIMMERS; input++)
		tlc_pwm_park(&tlc_core(chain)->dimmers->pwms[input]);
}

/* For @inputs whose LEDs are dark by what is latched: some PWMs cannot suspend while running. */
void tlc_dimmers_stop(struct tlc_chain *chain, unsigned long inputs)
{
	struct tlc_dimmers *dimmers = tlc_core(chain)->dimmers;
	unsigned int input;

	dimmers->open = false;
	inputs &= ~dimmers->inherited;

	for_each_set_bit(input, &inputs, TLC_MAX_DIMMERS) {
		tlc_dimmer_apply(chain, input, false);
		if (dimmers->pwms[input].device)
			pwm_disable(dimmers->pwms[input].device);
	}
}
