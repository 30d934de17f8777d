/* SPDX-License-Identifier: GPL-2.0-only */
/* What the tests need from newer kernels. Kbuild probes for each HAVE_ feature. */
#ifndef TLC_COMPAT_TEST_H
#define TLC_COMPAT_TEST_H

#include <kunit/test.h>
#include <linux/of.h>

/* What a KUnit parameter generator takes before its description. */
#ifdef HAVE_KUNIT_PARAM_CONTEXT
#define TLC_GENERATOR_ARGS	struct kunit *test, const void *prev
#else
#define TLC_GENERATOR_ARGS	const void *prev
#endif

#ifndef HAVE_OVERLAY_BASE
#define of_overlay_fdt_apply(fdt, size, id, ...)	of_overlay_fdt_apply(fdt, size, id)
#endif

#endif
