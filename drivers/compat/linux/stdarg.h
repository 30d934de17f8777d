/* SPDX-License-Identifier: GPL-2.0-only */
#ifdef TLC_HAVE_STDARG_H
#include_next <linux/stdarg.h>
#else
#include <linux/kernel.h>
#endif
