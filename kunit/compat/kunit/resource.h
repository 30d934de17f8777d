/* SPDX-License-Identifier: GPL-2.0-only */
#ifdef TLC_HAVE_KUNIT_RESOURCE_H
#include_next <kunit/resource.h>
#else
#include <kunit/test.h>
#endif
