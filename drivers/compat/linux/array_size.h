/* SPDX-License-Identifier: GPL-2.0-only */
#ifdef TLC_HAVE_ARRAY_SIZE_H
#include_next <linux/array_size.h>
#else
#include <linux/kernel.h>
#endif
