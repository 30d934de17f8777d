/* SPDX-License-Identifier: GPL-2.0-only */
#ifdef TLC_HAVE_HEX_H
#include_next <linux/hex.h>
#else
#include <linux/kernel.h>
#endif
