/* SPDX-License-Identifier: GPL-2.0-only */
#include <kunit/test.h>
#include <linux/of.h>

#ifndef TLC_GENERATOR_ARGS
#define TLC_GENERATOR_ARGS	struct kunit *test, const void *prev
#endif
