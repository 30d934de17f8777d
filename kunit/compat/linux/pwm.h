/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_SIM_COMPAT_PWM_H
#define TLC_SIM_COMPAT_PWM_H

#include_next <linux/pwm.h>

#include <linux/device.h>

#ifndef TLC_HAVE_PWMCHIP_ALLOC
#define pwmchip_parent(chip)	((chip)->dev)

static inline struct pwm_chip *devm_pwmchip_alloc(struct device *parent, unsigned int npwm,
						  size_t sizeof_priv)
{
	struct pwm_chip *chip = devm_kzalloc(parent, sizeof(*chip) + sizeof_priv, GFP_KERNEL);

	if (!chip)
		return ERR_PTR(-ENOMEM);

	chip->dev = parent;
	chip->npwm = npwm;
	return chip;
}
#endif

#ifndef TLC_HAVE_DEVM_PWMCHIP_ADD
static inline void tlc_compat_pwmchip_remove(void *chip)
{
	pwmchip_remove(chip);
}

/* A kernel as old as this also leaves the numbering and the polarity cell to the driver. */
static inline int devm_pwmchip_add(struct device *dev, struct pwm_chip *chip)
{
	chip->base = -1;
	chip->of_xlate = of_pwm_xlate_with_flags;
	chip->of_pwm_n_cells = 3;

	return pwmchip_add(chip) ?: devm_add_action_or_reset(dev, tlc_compat_pwmchip_remove, chip);
}
#endif

#endif
