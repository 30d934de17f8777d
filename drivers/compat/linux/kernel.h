/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_COMPAT_KERNEL_H
#define TLC_COMPAT_KERNEL_H

#include_next <linux/kernel.h>

#ifndef PTR_IF
#define PTR_IF(cond, ptr)	((cond) ? (ptr) : NULL)
#endif

#endif
