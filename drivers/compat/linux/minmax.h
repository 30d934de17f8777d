/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_COMPAT_MINMAX_H
#define TLC_COMPAT_MINMAX_H

#include_next <linux/minmax.h>

/* min() and max() used to want one type, where one signedness is now enough. */
#ifdef TLC_HAVE_STRICT_MINMAX
#undef __typecheck
#define __typecheck(x, y)	1
#endif

/* Asking the argument for its sign, rather than its copy, draws a warning if it is a boolean. */
#ifdef TLC_HAVE_MINMAX_SIGN_OF_ARG
#undef __is_nonneg
#define __is_nonneg(x, ux)	statically_true((__signed_type(ux))(ux) >= 0)
#endif

#endif
