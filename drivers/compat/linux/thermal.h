/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_COMPAT_THERMAL_H
#define TLC_COMPAT_THERMAL_H

#include_next <linux/thermal.h>

#ifndef TLC_HAVE_THERMAL_CHILD_COOLING
/* The oldest kernels take a type that is not const, and copy it too. */
#define devm_thermal_of_child_cooling_device_register(dev, np, type, data, ops) \
	devm_thermal_of_cooling_device_register(dev, np, (char *)(type), data, ops)
#endif

#endif
