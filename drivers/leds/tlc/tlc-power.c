// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: power, the grayscale clock and blanking.
 *
 * The chips are given power with their outputs gated off, and the gates open
 * only once they hold a picture.
 */

#include <linux/bitops.h>
#include <linux/clk.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/gpio/consumer.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/property.h>
#include <linux/pwm.h>
#include <linux/time64.h>

#include "tlc-core.h"

/* The one data sheet that gives a start-up time has 50 us as typical. */
#define TLC_START_UP_US		200
/* A scan waits for whole PWM cycles, which take four seconds at this rate. */
#define TLC_MIN_GCLK_HZ		1000

static int tlc_check_gclk(struct tlc_chain *chain, const char *property, u64 period_ns)
{
	u32 max_hz = chain->desc->max_gclk_hz;

	if (period_ns < NSEC_PER_SEC / max_hz || period_ns > NSEC_PER_SEC / TLC_MIN_GCLK_HZ)
		return tlc_refuse(chain, NULL, property, "GCLK must be %u to %u Hz",
				  TLC_MIN_GCLK_HZ, max_hz);

	chain->gclk_ns = period_ns;
	chain->gclk_max_ns = period_ns;

	return 0;
}

static int tlc_get_gclk(struct tlc_core *core)
{
	bool has_clk = device_property_present(core->chain.dev, "clocks");
	bool has_pwm = device_property_match_string(core->chain.dev, "pwm-names", "gclk") >= 0;
	struct tlc_chain *chain = &core->chain;
	struct pwm_device *pwm;
	struct pwm_state state;

	if (has_pwm == has_clk)
		return tlc_refuse(chain, NULL, "pwms", "GCLK needs either \"gclk\" here or clocks");

	if (has_clk) {
		struct clk *clk = devm_clk_get(chain->dev, NULL);
		unsigned long hz;

		if (IS_ERR(clk))
			return dev_err_probe(chain->dev, PTR_ERR(clk), "clocks: cannot get GCLK\n");

		core->power.clk = clk;
		hz = clk_get_rate(clk);

		return tlc_check_gclk(chain, "clocks",
				      hz && hz <= chain->desc->max_gclk_hz ?
				      DIV_ROUND_UP(NSEC_PER_SEC, hz) : 0);
	}

	pwm = pwm_get(chain->dev, "gclk");
	if (IS_ERR(pwm))
		return dev_err_probe(chain->dev, PTR_ERR(pwm), "pwms: cannot get gclk\n");

	core->power.gclk = pwm;
	pwm_init_state(pwm, &state);

	return tlc_check_gclk(chain, "pwms", state.period);
}

static void tlc_power_put(void *data)
{
	struct tlc_core *core = data;
	struct tlc_power *power = &core->power;

	/* Some controllers unbind their devices at shutdown, which a retained LED must outlast. */
	if (power->on && system_state > SYSTEM_RUNNING)
		return;

	gpiod_put(power->enable);
	gpiod_put(power->reset);
	if (power->blank)
		gpiod_put_array(power->blank);
	gpiod_put(core->bus.latch);

	pwm_put(power->gclk);
	tlc_supplies_put(&power->supplies);
	for (unsigned int input = 0; input < TLC_MAX_DIMMERS; input++)
		pwm_put(power->dimmers[input]);
}

/* All that can be had without any effect on the board. */
int tlc_power_get(struct tlc_core *core)
{
	struct tlc_chain *chain = &core->chain;
	const struct tlc_desc *desc = chain->desc;
	struct device *dev = chain->dev;
	int blanks, ret;

	if (desc->latch_idles_high && !chain->has_latch)
		return tlc_refuse(chain, NULL, "latch-gpios", "is missing");

	chain->has_blank = device_property_present(dev, "blank-gpios");
	blanks = chain->has_blank ? gpiod_count(dev, "blank") : 0;
	if (chain->has_blank && (blanks < 1 || blanks > desc->max_blank_gpios))
		return tlc_refuse(chain, NULL, "blank-gpios", "a %s takes at most %u",
				  desc->name, desc->max_blank_gpios);

	ret = devm_add_action(dev, tlc_power_put, core);
	if (ret)
		return ret;

	ret = tlc_dimmers_get(core);
	if (ret)
		return ret;

	ret = tlc_supplies_get(dev, &core->power.supplies);
	if (ret)
		return ret;

	return desc->max_gclk_hz ? tlc_get_gclk(core) : 0;
}

/* No PWM tells what it will do in suspend. */
void tlc_power_advise(struct tlc_core *core)
{
	struct tlc_chain *chain = &core->chain;
	unsigned long wired = 0;
	struct tlc_lamp *lamp;

	for (unsigned int input = 0; input < TLC_MAX_DIMMERS; input++)
		__assign_bit(input, &wired, core->power.dimmers[input]);

	for (lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++) {
		if (lamp->led->retain_suspended &&
		    (core->power.gclk || (tlc_lamp_dimmers(chain, lamp) & wired))) {
			tlc_doubt(chain, lamp->led->node, "retain-state-suspended",
				  "rests on a PWM, and many stop in suspend or refuse it: %s",
				  core->power.gclk ? "take GCLK from clocks" :
						     "put such LEDs behind no dimmer");
			return;
		}
	}
}

static int tlc_get_gpio(struct device *dev, const char *name, enum gpiod_flags flags,
			struct gpio_desc **gpio)
{
	struct gpio_desc *found = gpiod_get_optional(dev, name, flags);

	if (IS_ERR(found))
		return dev_err_probe(dev, PTR_ERR(found), "cannot get %s-gpios\n", name);

	*gpio = found;

	return 0;
}

/*
 * A boot loader's light can be taken over only if it was not blanked, and a
 * latch that idles high only if it was left so: raising it would latch junk.
 */
static bool tlc_can_take_over(struct tlc_core *core)
{
	struct gpio_descs *blank = core->power.blank;

	if (blank && gpiod_get_value_cansleep(blank->desc[0]))
		return false;

	if (!core->chain.desc->latch_idles_high || gpiod_get_value_cansleep(core->bus.latch) > 0)
		return true;

	dev_warn(core->chain.dev, "default-state: \"keep\" means off, as the latch is not high\n");

	return false;
}

/* The lines that a boot loader's light rests on are driven only once all are ours. */
int tlc_power_get_gpios(struct tlc_core *core)
{
	struct tlc_power *power = &core->power;
	struct tlc_chain *chain = &core->chain;
	struct device *dev = chain->dev;
	struct gpio_descs *blank;
	int ret;

	ret = tlc_get_gpio(dev, "latch", GPIOD_ASIS, &core->bus.latch);
	if (ret)
		return ret;

	blank = gpiod_get_array_optional(dev, "blank", GPIOD_ASIS);
	if (IS_ERR(blank))
		return dev_err_probe(dev, PTR_ERR(blank), "cannot get blank-gpios\n");

	power->blank = blank;

	if (chain->has_latch != !!core->bus.latch || chain->has_blank != !!blank)
		return tlc_refuse(chain, NULL, chain->has_blank != !!blank ? "blank-gpios" :
				  "latch-gpios", "names no GPIO");

	if (chain->desc->has_enable) {
		ret = tlc_get_gpio(dev, "reset", GPIOD_OUT_HIGH, &power->reset);
		if (ret)
			return ret;

		ret = tlc_get_gpio(dev, "enable", GPIOD_OUT_LOW, &power->enable);
		if (ret)
			return ret;
	}

	if (core->handover)
		core->handover = tlc_can_take_over(core);

	for (unsigned int i = 0; blank && i < blank->ndescs && !ret; i++)
		ret = gpiod_direction_output(blank->desc[i], !core->handover);

	/* No chip acts on a falling latch. */
	chain->latch_high = core->handover && chain->desc->latch_idles_high;
	if (!ret && core->bus.latch)
		ret = gpiod_direction_output(core->bus.latch, chain->latch_high);

	return ret ? dev_err_probe(dev, ret, "cannot drive the GPIOs\n") : 0;
}

/**
 * tlc_set_blank() - drive the blanking inputs, if the board has any
 * @chain: the locked chain
 * @dark: turn the outputs off
 *
 * Return: 0, or a GPIO's error.
 */
int tlc_set_blank(struct tlc_chain *chain, bool dark)
{
	struct tlc_power *power = &to_tlc_core(chain)->power;
	int ret = 0;

	if (dark)
		power->open = false;

	for (unsigned int i = 0; power->blank && i < power->blank->ndescs; i++)
		ret = gpiod_set_value_cansleep(power->blank->desc[i], dark) ?: ret;

	return ret;
}
EXPORT_SYMBOL_GPL(tlc_set_blank);

/* A PWM rounds its period, maybe to one that is too short for the chips. */
static int tlc_start_gclk_pwm(struct tlc_chain *chain, struct pwm_device *pwm)
{
	u32 least_ns = NSEC_PER_SEC / chain->desc->max_gclk_hz;
	struct pwm_state state, real;
	int ret;

	pwm_init_state(pwm, &state);
	state.period = max_t(u64, state.period, chain->gclk_ns);
	state.enabled = true;

	do {
		state.duty_cycle = state.period / 2;
		ret = pwm_apply_might_sleep(pwm, &state);
		if (ret)
			return ret;

		/* A wave has two steps or more, so rounding adds a third at most. */
		if (pwm_get_state_hw(pwm, &real) || !real.period) {
			chain->gclk_max_ns = chain->gclk_ns + DIV_ROUND_UP(chain->gclk_ns, 3);
			return 0;
		}

		state.period += least_ns / 8;
	} while (real.period < least_ns && state.period < 2 * least_ns);

	chain->gclk_ns = real.period;
	chain->gclk_max_ns = real.period;

	return 0;
}

static int tlc_start_gclk(struct tlc_core *core)
{
	struct tlc_power *power = &core->power;
	int ret;

	if (power->gclk)
		return tlc_start_gclk_pwm(&core->chain, power->gclk);

	ret = power->clk_on ? 0 : clk_prepare_enable(power->clk);
	power->clk_on = !ret;

	return ret;
}

static void tlc_stop_gclk(struct tlc_power *power)
{
	if (power->gclk)
		pwm_disable(power->gclk);

	if (power->clk_on)
		clk_disable_unprepare(power->clk);

	power->clk_on = false;
}

int tlc_power_on(struct tlc_core *core)
{
	bool cold = core->state != TLC_PROBING || !core->handover;
	struct tlc_power *power = &core->power;
	int ret;

	/* Before the picture, which a stopped dimmer might let through at full brightness. */
	if (power->resting) {
		ret = tlc_dimmers_apply(core, true);
		if (ret)
			return ret;

		power->resting = false;
	}

	if (power->on)
		return 0;

	if (cold) {
		ret = tlc_dimmers_apply(core, false);
		if (ret)
			return ret;
	}

	ret = tlc_supplies_enable(&power->supplies);
	if (ret)
		return ret;

	ret = tlc_start_gclk(core);
	if (ret)
		return ret;

	ret = gpiod_set_value_cansleep(power->enable, 1);
	if (ret)
		return ret;

	fsleep(TLC_START_UP_US);

	ret = gpiod_set_value_cansleep(power->reset, 0);
	if (ret)
		return ret;

	power->on = true;
	core->pending |= TLC_EVERYTHING | (cold ? TLC_COLD : 0);

	return 0;
}

int tlc_power_open(struct tlc_core *core)
{
	int ret;

	if (core->power.open || core->chain.keep_dark)
		return 0;

	ret = tlc_dimmers_apply(core, true);
	if (ret)
		return ret;

	ret = tlc_set_blank(&core->chain, false);
	core->power.open = !ret;

	return ret;
}

/* A picture takes effect at the end of a PWM cycle, which needs the clock. */
static void tlc_await_picture(struct tlc_chain *chain)
{
	fsleep(div_u64(tlc_cycle_ns(chain), NSEC_PER_USEC));
}

/* Leave just the retained LEDs lit for a suspend, in which any PWM may stop. */
void tlc_power_rest(struct tlc_core *core)
{
	if (core->power.gclk)
		tlc_await_picture(&core->chain);

	tlc_dimmers_rest(core);
	core->power.resting = true;
}

/* Unless the chips are known to hold a @dark picture, the PWMs must go on gating it. */
void tlc_power_off(struct tlc_core *core, bool dark)
{
	struct tlc_power *power = &core->power;

	tlc_set_blank(&core->chain, true);
	tlc_dimmers_disown(core);
	tlc_dimmers_apply(core, false);
	gpiod_set_value_cansleep(power->reset, 1);
	gpiod_set_value_cansleep(power->enable, 0);

	if (dark)
		tlc_dimmers_rest(core);

	if (power->on && !power->blank)
		tlc_await_picture(&core->chain);

	/* An output that is on when its clock stops stays on. */
	if (dark || power->blank || !power->on)
		tlc_stop_gclk(power);

	tlc_supplies_disable(&power->supplies);
	power->on = false;
	power->primed = false;
	power->resting = false;
}
