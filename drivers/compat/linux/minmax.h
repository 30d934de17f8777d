/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_COMPAT_MINMAX_H
#define TLC_COMPAT_MINMAX_H

#include_next <linux/minmax.h>

/* min() and max() used to want one type, where one signedness is now enough. */
#ifdef TLC_HAVE_STRICT_MINMAX
#undef __typecheck
#define __typecheck(x, y)	1
#endif

#endif
