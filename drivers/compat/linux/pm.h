/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_COMPAT_PM_H
#define TLC_COMPAT_PM_H

#include_next <linux/pm.h>

#ifndef pm_sleep_ptr
#define pm_sleep_ptr(pointer)	(IS_ENABLED(CONFIG_PM_SLEEP) ? (pointer) : NULL)
#endif

/* Where the macro that exports is missing, the other is missing too, or says "static" itself. */
#ifndef EXPORT_GPL_SIMPLE_DEV_PM_OPS
#undef DEFINE_SIMPLE_DEV_PM_OPS
#define DEFINE_SIMPLE_DEV_PM_OPS(name, down, up)				\
const struct dev_pm_ops name = {						\
	.suspend = pm_sleep_ptr(down), .resume = pm_sleep_ptr(up),		\
	.freeze = pm_sleep_ptr(down), .thaw = pm_sleep_ptr(up),			\
	.poweroff = pm_sleep_ptr(down), .restore = pm_sleep_ptr(up),		\
}

#define EXPORT_GPL_SIMPLE_DEV_PM_OPS(name, down, up)				\
DEFINE_SIMPLE_DEV_PM_OPS(name, down, up);					\
EXPORT_SYMBOL_GPL(name)
#endif

#endif
