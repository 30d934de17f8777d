/* SPDX-License-Identifier: GPL-2.0-only */
/* What the simulator needs from newer kernels. Kbuild probes for each HAVE_ feature. */
#ifndef TLC_COMPAT_SIM_H
#define TLC_COMPAT_SIM_H

#include <linux/device.h>
#include <linux/err.h>
#include <linux/hrtimer.h>
#include <linux/pwm.h>

#ifdef HAVE_HEX_H
#include <linux/hex.h>
#endif

/* Define <prefix>_set(), a gpio_chip's set operation, from <prefix>_drive(), which can fail. */
#ifdef HAVE_GPIO_SET_RESULT
#define DEFINE_GPIO_SET(prefix)								\
	static int prefix##_set(struct gpio_chip *gc, unsigned int offset, int value)	\
	{										\
		return prefix##_drive(gc, offset, value);				\
	}
#else
#define DEFINE_GPIO_SET(prefix)								\
	static void prefix##_set(struct gpio_chip *gc, unsigned int offset, int value)	\
	{										\
		prefix##_drive(gc, offset, value);					\
	}
#endif

#ifndef HAVE_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

#ifndef HAVE_PWMCHIP_ALLOC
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

#endif
