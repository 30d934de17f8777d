/* SPDX-License-Identifier: GPL-2.0-only */
#ifdef TLC_HAVE_KSTRTOX_H
#include_next <linux/kstrtox.h>
#else
#include <linux/kernel.h>
#endif
