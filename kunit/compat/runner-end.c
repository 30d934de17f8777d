// SPDX-License-Identifier: GPL-2.0-only
/* Linked last, to end the list of suites that runner.c starts. */

#include <kunit/test.h>

kunit_test_suites(NULL);
