/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_COMPAT_UNITS_H
#define TLC_COMPAT_UNITS_H

#include_next <linux/units.h>

#ifndef HZ_PER_KHZ
#define HZ_PER_KHZ 1000UL
#endif

#ifndef HZ_PER_MHZ
#define HZ_PER_MHZ 1000000UL
#endif

#ifndef KILO
#define KILO 1000UL
#endif

#ifndef MEGA
#define MEGA 1000000UL
#endif

#endif
