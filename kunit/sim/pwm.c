// SPDX-License-Identifier: GPL-2.0-only
/* The board's PWM chip. A channel keeps running when it is freed. */

#include <linux/math64.h>
#include <linux/of.h>
#include <linux/pm.h>

#include "board.h"

/* The models multiply a period by up to a million, in 64 bits. */
#define SIM_MAX_PERIOD_NS	(3600ULL * NSEC_PER_SEC)
/* The rest of the PWM core's work on a request. */
#define SIM_REQUEST_NS		5000

/* When a channel's periods began, and a timer for the end of the running one. */
struct sim_pwm_cycle {
	struct tlc_sim *sim;
	ktime_t start;
	struct hrtimer timer;
};

static struct tlc_sim *sim_of_pwm(struct pwm_chip *chip)
{
	return tlc_sim_of_device(pwmchip_parent(chip)->parent);
}

int sim_pwm_set(struct tlc_sim *sim, unsigned int channel, const struct pwm_state *state)
{
	struct sim_net *net = &sim->nets[SIM_PWM0 + channel];
	bool inverted = state->polarity == PWM_POLARITY_INVERSED;
	u64 active = state->enabled ? state->duty_cycle : 0;

	if (state->period > SIM_MAX_PERIOD_NS)
		return -ERANGE;

	sim->pwms[channel] = *state;

	if (!active || active >= state->period)
		sim_drive(sim, net, !!active != inverted);
	else
		sim_drive_wave(sim, net, (struct tlcm_wave){
			.period = state->period,
			.high = inverted ? state->period - active : active,
		});
	sim_pass_time(sim, SIM_GUARD_NS);
	return 0;
}

static enum hrtimer_restart sim_pwm_period_ends(struct hrtimer *timer)
{
	struct sim_pwm_cycle *cycle = container_of(timer, struct sim_pwm_cycle, timer);
	struct tlc_sim *sim = cycle->sim;
	unsigned int channel = cycle - sim->pwm_cycles;

	guard(sim)(sim);
	sim_pwm_set(sim, channel, &sim->pwms[channel]);
	return HRTIMER_NORESTART;
}

static int sim_pwm_change(struct tlc_sim *sim, unsigned int channel, const struct pwm_state *state)
{
	struct sim_pwm_cycle *cycle = &sim->pwm_cycles[channel];
	struct pwm_state *old = &sim->pwms[channel];
	u64 gone;

	if (!sim->pwm.late_duty || !old->enabled || !state->enabled ||
	    old->period != state->period) {
		cycle->start = ktime_get();
		return sim_pwm_set(sim, channel, state);
	}

	*old = *state;
	div64_u64_rem(ktime_sub(ktime_get(), cycle->start), state->period, &gone);
	hrtimer_start(&cycle->timer, state->period - gone, HRTIMER_MODE_REL_HARD);
	return 0;
}

static u64 sim_pwm_round(const struct tlc_sim *sim, u64 ns)
{
	u32 step = sim->pwm.step_ns ?: 1;

	return div_u64(ns + step / 2, step) * step;
}

static int sim_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			 const struct pwm_state *state)
{
	struct tlc_sim *sim = sim_of_pwm(chip);
	struct pwm_state real = *state;

	guard(sim)(sim);
	real.period = sim_pwm_round(sim, state->period);
	real.duty_cycle = sim_pwm_round(sim, state->duty_cycle);
	if (!real.period || (sim->pwm.no_invert && state->polarity != PWM_POLARITY_NORMAL))
		return -EINVAL;

	return sim_request(sim, TLC_SIM_PWM_APPLY) ?: sim_pwm_change(sim, pwm->hwpwm, &real);
}

static int sim_pwm_get_state(struct pwm_chip *chip, struct pwm_device *pwm,
			     struct pwm_state *state)
{
	struct tlc_sim *sim = sim_of_pwm(chip);

	guard(sim)(sim);
	*state = sim->pwms[pwm->hwpwm];
	return 0;
}

static int sim_pwm_request(struct pwm_chip *chip, struct pwm_device *pwm)
{
	struct tlc_sim *sim = sim_of_pwm(chip);
	int ret = sim_acquire(sim, TLC_SIM_PWM_GET);

	guard(sim)(sim);
	if (!ret && sim->pwm.request_stops && sim->pwms[pwm->hwpwm].period) {
		sim_pwm_set(sim, pwm->hwpwm, &(struct pwm_state){ });
		sim_pass_time(sim, SIM_REQUEST_NS);
	}
	return ret;
}

static void sim_pwm_free(struct pwm_chip *chip, struct pwm_device *pwm)
{
	sim_release(sim_of_pwm(chip));
}

static const struct pwm_ops sim_pwm_ops = {
	.request = sim_pwm_request,
	.free = sim_pwm_free,
	.apply = sim_pwm_apply,
	.get_state = sim_pwm_get_state,
};

static const struct pwm_ops sim_write_only_pwm_ops = {
	.request = sim_pwm_request,
	.free = sim_pwm_free,
	.apply = sim_pwm_apply,
};

static void sim_pwm_choose_ops(struct tlc_sim *sim)
{
	if (sim->pwm_chip)
		sim->pwm_chip->ops = sim->pwm.no_readback ? &sim_write_only_pwm_ops : &sim_pwm_ops;
}

void tlc_sim_set_pwm(struct tlc_sim *sim, const struct tlc_sim_pwm *pwm)
{
	guard(sim)(sim);
	sim->pwm = *pwm;
	sim_pwm_choose_ops(sim);
}
EXPORT_SYMBOL_GPL(tlc_sim_set_pwm);

int tlc_sim_suspend_pwm(struct tlc_sim *sim)
{
	unsigned int i;

	guard(sim)(sim);
	for (i = 0; i < SIM_PWMS; i++)
		if (sim->pwm.refuses_suspend && sim->pwms[i].enabled)
			return -EBUSY;

	for (i = 0; i < SIM_PWMS; i++)
		if ((sim->pwm.stops_low || sim->pwm.stops_high) && sim->pwms[i].period)
			sim_drive(sim, &sim->nets[SIM_PWM0 + i], sim->pwm.stops_high);
	return 0;
}
EXPORT_SYMBOL_GPL(tlc_sim_suspend_pwm);

void tlc_sim_resume_pwm(struct tlc_sim *sim)
{
	unsigned int i;

	guard(sim)(sim);
	for (i = 0; i < SIM_PWMS; i++)
		if ((sim->pwm.stops_low || sim->pwm.stops_high) && sim->pwms[i].period)
			sim_pwm_set(sim, i, &sim->pwms[i]);
}
EXPORT_SYMBOL_GPL(tlc_sim_resume_pwm);

static int sim_pwm_suspend(struct device *dev)
{
	return tlc_sim_suspend_pwm(tlc_sim_of_device(dev->parent));
}

static int sim_pwm_resume(struct device *dev)
{
	tlc_sim_resume_pwm(tlc_sim_of_device(dev->parent));
	return 0;
}

static const struct dev_pm_ops sim_pwm_pm_ops = {
	.suspend = sim_pwm_suspend,
	.resume = sim_pwm_resume,
};

static int sim_pwm_probe(struct platform_device *pdev)
{
	struct tlc_sim *sim = tlc_sim_of_device(pdev->dev.parent);
	struct pwm_chip *chip;

	chip = devm_pwmchip_alloc(&pdev->dev, SIM_PWMS, 0);
	if (IS_ERR(chip))
		return PTR_ERR(chip);

	/*
	 * The PWM core finds a chip by its parent's node. The device gets that
	 * only now, so that a real board's pinctrl and clock properties on it
	 * are not waited for.
	 */
	pdev->dev.of_node = of_node_get(sim->nodes[SIM_NODE_PWM]);
	sim->pwm_chip = chip;
	sim_pwm_choose_ops(sim);

	return devm_pwmchip_add(&pdev->dev, chip);
}

struct platform_driver sim_pwm_driver = {
	.driver = {
		.name = "tlc-sim-pwm",
		.pm = &sim_pwm_pm_ops,
		.suppress_bind_attrs = true,
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
	},
	.probe = sim_pwm_probe,
};

static void sim_pwm_remove(void *data)
{
	struct platform_device *pdev = data;
	struct tlc_sim *sim = tlc_sim_of_device(pdev->dev.parent);

	platform_device_unregister(pdev);
	for (unsigned int i = 0; i < SIM_PWMS; i++)
		hrtimer_cancel(&sim->pwm_cycles[i].timer);
}

int sim_pwm_init(struct tlc_sim *sim)
{
	struct platform_device *pdev;

	sim->pwm_cycles = devm_kcalloc(sim->dev, SIM_PWMS, sizeof(*sim->pwm_cycles), GFP_KERNEL);
	if (!sim->pwm_cycles)
		return -ENOMEM;

	for (unsigned int i = 0; i < SIM_PWMS; i++) {
		sim->pwm_cycles[i].sim = sim;
		hrtimer_setup(&sim->pwm_cycles[i].timer, sim_pwm_period_ends, CLOCK_MONOTONIC,
			      HRTIMER_MODE_REL_HARD);
	}

	pdev = platform_device_register_data(sim->dev, sim_pwm_driver.driver.name,
					     PLATFORM_DEVID_AUTO, NULL, 0);
	if (IS_ERR(pdev))
		return PTR_ERR(pdev);

	return devm_add_action_or_reset(sim->dev, sim_pwm_remove, pdev);
}
