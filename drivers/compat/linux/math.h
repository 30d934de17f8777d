/* SPDX-License-Identifier: GPL-2.0-only */
#ifdef TLC_HAVE_MATH_H
#include_next <linux/math.h>
#else
#include <linux/kernel.h>
#endif
