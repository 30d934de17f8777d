/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_COMPAT_PWM_H
#define TLC_COMPAT_PWM_H

#include_next <linux/pwm.h>

#ifndef TLC_HAVE_PWM_APPLY_MIGHT_SLEEP
#define pwm_apply_might_sleep pwm_apply_state
#endif

#endif
