// SPDX-License-Identifier: GPL-2.0-only
/* The board's PWM chip. A channel keeps running when it is freed. */

#include <linux/of.h>

#include "board.h"

/* The models multiply a period by up to a million, in 64 bits. */
#define SIM_MAX_PERIOD_NS	(3600ULL * NSEC_PER_SEC)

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

static int sim_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			 const struct pwm_state *state)
{
	struct tlc_sim *sim = sim_of_pwm(chip);

	guard(sim)(sim);
	return sim_request(sim, TLC_SIM_PWM_APPLY) ?: sim_pwm_set(sim, pwm->hwpwm, state);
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
	return sim_acquire(sim_of_pwm(chip), TLC_SIM_PWM_GET);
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
	chip->ops = &sim_pwm_ops;

	return devm_pwmchip_add(&pdev->dev, chip);
}

struct platform_driver sim_pwm_driver = {
	.driver = {
		.name = "tlc-sim-pwm",
		.suppress_bind_attrs = true,
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
	},
	.probe = sim_pwm_probe,
};

static void sim_pwm_remove(void *pdev)
{
	platform_device_unregister(pdev);
}

int sim_pwm_init(struct tlc_sim *sim)
{
	struct platform_device *pdev;

	pdev = platform_device_register_data(sim->dev, sim_pwm_driver.driver.name,
					     PLATFORM_DEVID_AUTO, NULL, 0);
	if (IS_ERR(pdev))
		return PTR_ERR(pdev);

	return devm_add_action_or_reset(sim->dev, sim_pwm_remove, pdev);
}
