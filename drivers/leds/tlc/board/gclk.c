// SPDX-License-Identifier: GPL-2.0-only
/* TI daisy-chained SPI LED drivers: the grayscale clock. */

#include <linux/clk.h>
#include <linux/device.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/pwm.h>
#include <linux/time64.h>

#include "board/gclk.h"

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

int tlc_gclk_get(struct tlc_chain *chain, struct tlc_gclk *gclk)
{
	bool has_clk = device_property_present(chain->dev, "clocks");
	bool has_pwm = device_property_match_string(chain->dev, "pwm-names", "gclk") >= 0;

	/* Without device tree a clock comes from a lookup table, and has no property. */
	has_clk |= !has_pwm && !dev_of_node(chain->dev);
	if (has_pwm == has_clk)
		return tlc_refuse(chain, NULL, "pwms", "GCLK needs either \"gclk\" here or clocks");

	if (has_clk) {
		struct clk *clk = devm_clk_get(chain->dev, NULL);
		unsigned long hz;

		if (IS_ERR(clk))
			return dev_err_probe(chain->dev, PTR_ERR(clk), "clocks: cannot get GCLK\n");

		gclk->clk = clk;
		hz = clk_get_rate(clk);

		return tlc_check_gclk(chain, "clocks",
				      hz && hz <= chain->desc->max_gclk_hz ?
				      DIV_ROUND_UP(NSEC_PER_SEC, hz) : 0);
	}

	return tlc_pwm_find(chain, &gclk->pwm, "gclk") ?:
	       tlc_check_gclk(chain, "pwms", gclk->pwm.period_ns);
}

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

int tlc_gclk_start(struct tlc_chain *chain, struct tlc_gclk *gclk)
{
	int ret;

	if (gclk->pwm.name)
		return tlc_pwm_request(chain, &gclk->pwm) ?:
		       tlc_start_gclk_pwm(chain, gclk->pwm.device);

	ret = gclk->clk_on ? 0 : clk_prepare_enable(gclk->clk);
	gclk->clk_on = !ret;

	return ret;
}

void tlc_gclk_stop(struct tlc_gclk *gclk)
{
	if (gclk->pwm.device)
		pwm_disable(gclk->pwm.device);

	if (gclk->clk_on)
		clk_disable_unprepare(gclk->clk);

	gclk->clk_on = false;
}
