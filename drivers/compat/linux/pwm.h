/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_COMPAT_PWM_H
#define TLC_COMPAT_PWM_H

#include_next <linux/pwm.h>

#if defined(TLC_HAVE_PWM_LEGACY_OPS) || !defined(TLC_HAVE_PWM_APPLY_MIGHT_SLEEP)
static inline int tlc_compat_pwm_apply(struct pwm_device *pwm, const struct pwm_state *state)
{
	int ret = pwm_apply_state(pwm, state);

	/* How an old kernel refuses a polarity. */
	return ret == -ENOTSUPP ? -EOPNOTSUPP : ret;
}

#define pwm_apply_might_sleep tlc_compat_pwm_apply
#endif

/* A chip's class device used to be a separate one, which pointed at it. */
#ifndef TLC_HAVE_PWMCHIP_DEVICE
#define to_pwm_chip(device)	dev_get_drvdata(device)
#endif

#ifndef TLC_HAVE_PWM_SUPPORTS_WAVEFORM
#define pwmchip_supports_waveform(chip)	false
#endif

#ifndef TLC_HAVE_PWM_GET_STATE_HW
static inline int pwm_get_state_hw(struct pwm_device *pwm, struct pwm_state *state)
{
	if (!IS_ENABLED(CONFIG_PWM) || !pwm->chip->ops->get_state)
		return -EOPNOTSUPP;

	/* Old drivers fill in what they can read, and leave the rest to the core's copy. */
	pwm_get_state(pwm, state);

#ifdef TLC_HAVE_PWM_GET_STATE_RESULT
	return pwm->chip->ops->get_state(pwm->chip, pwm, state);
#else
	pwm->chip->ops->get_state(pwm->chip, pwm, state);

	return 0;
#endif
}
#endif

#endif
