/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_SIM_COMPAT_KUNIT_TEST_H
#define TLC_SIM_COMPAT_KUNIT_TEST_H

#include_next <kunit/test.h>

#ifndef TLC_HAVE_KUNIT_PARAM_CONTEXT
#define TLC_GENERATOR_ARGS	const void *prev
#endif

#ifndef KUNIT_EXPECT_NULL
#define KUNIT_EXPECT_NULL(test, p)		KUNIT_EXPECT_TRUE(test, !(p))
#define KUNIT_EXPECT_NOT_NULL(test, p)		KUNIT_EXPECT_FALSE(test, !(p))
#define KUNIT_ASSERT_NULL(test, p)		KUNIT_ASSERT_TRUE(test, !(p))
#define KUNIT_ASSERT_NOT_NULL(test, p)		KUNIT_ASSERT_FALSE(test, !(p))
#define KUNIT_EXPECT_NULL_MSG(test, p, ...)	KUNIT_EXPECT_TRUE_MSG(test, !(p), __VA_ARGS__)
#define KUNIT_EXPECT_NOT_NULL_MSG(test, p, ...)	KUNIT_EXPECT_FALSE_MSG(test, !(p), __VA_ARGS__)
#define KUNIT_ASSERT_NULL_MSG(test, p, ...)	KUNIT_ASSERT_TRUE_MSG(test, !(p), __VA_ARGS__)
#define KUNIT_ASSERT_NOT_NULL_MSG(test, p, ...)	KUNIT_ASSERT_FALSE_MSG(test, !(p), __VA_ARGS__)
#endif

#ifdef TLC_HAVE_KUNIT_TYPECHECK
#undef __typecheck
#define __typecheck(x, y)	1

/* A KUnit that checks types also copies its operands, which it cannot do with an array. */
#undef KUNIT_BINARY_STR_EQ_MSG_ASSERTION
#define KUNIT_BINARY_STR_EQ_MSG_ASSERTION(test, type, left, right, ...) \
	KUNIT_BINARY_STR_ASSERTION(test, type, &*(left), ==, &*(right), __VA_ARGS__)
#endif

#ifndef TLC_HAVE_KUNIT_KCALLOC
#define kunit_kcalloc(test, n, size, gfp)	kunit_kzalloc(test, array_size(n, size), gfp)
#endif

/* For a KUnit that has no parameters and no skipping, runner.c provides both. */
#ifndef KUNIT_PARAM_DESC_SIZE
#define TLC_COMPAT_PARAMS
#define KUNIT_PARAM_DESC_SIZE	128

struct tlc_compat_case {
	void (*run_case)(struct kunit *test);
	const char *name;
	const void *(*generate_params)(const void *prev, char *desc);
};

struct tlc_compat_suite {
	const char *name;
	int (*init)(struct kunit *test);
	void (*exit)(struct kunit *test);
	struct tlc_compat_case *test_cases;
};

#define kunit_case	tlc_compat_case
#define kunit_suite	tlc_compat_suite
#define param_value	try_catch.context

__printf(2, 3) void __noreturn kunit_skip(struct kunit *test, const char *fmt, ...);
#endif

/* Each of these used to be a module_init(), so that a module could have only one. */
#ifdef TLC_HAVE_KUNIT_MODULE_INIT
#define TLC_LISTED	__used __section(".data..tlc_suites") __aligned(sizeof(void *))

#undef kunit_test_suites
#define kunit_test_suites(...) \
	static struct kunit_suite *__UNIQUE_ID(suites)[] TLC_LISTED = { __VA_ARGS__ }
#endif

#endif
