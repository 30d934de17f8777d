// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs the suites where KUnit cannot find those of several files in one module.
 * Linked first, so that the others' entries follow this file's.
 */

#include <kunit/test.h>
#include <linux/mm.h>
#include <linux/module.h>

static struct kunit_suite *tlc_suites[] TLC_LISTED = { NULL };

static char *filter_glob = "*";
module_param(filter_glob, charp, 0);
MODULE_PARM_DESC(filter_glob, "SUITE or SUITE.CASE, with * and ? as wildcards");

/* Match @text against the pattern, up to its end or its dot. */
static bool tlc_glob(const char *pattern, const char *text)
{
	if (!*pattern || *pattern == '.')
		return !*text;
	if (*pattern == '*')
		return tlc_glob(pattern + 1, text) || (*text && tlc_glob(pattern, text + 1));

	return *text && (*pattern == '?' || *pattern == *text) && tlc_glob(pattern + 1, text + 1);
}

/* Returns false if that leaves no case. */
static bool tlc_filter(struct kunit_suite *suite)
{
	const char *dot = strchr(filter_glob, '.');
	struct kunit_case *kept = suite->test_cases;

	if (!tlc_glob(filter_glob, suite->name))
		return false;

	for (struct kunit_case *c = suite->test_cases; c->run_case; c++)
		if (!dot || tlc_glob(dot + 1, c->name))
			*kept++ = *c;
	kept->run_case = NULL;

	return kept != suite->test_cases;
}

#ifndef TLC_COMPAT_PARAMS
static int tlc_run_suite(struct kunit_suite *suite)
{
	return kunit_run_tests(suite);
}
#else
#undef kunit_case
#undef kunit_suite

/* KUnit is given a plain case for each parameter. This says which of them is running. */
static struct {
	const struct tlc_compat_suite *suite;
	const struct tlc_compat_case *c;
	const void *param;
	char title[256];
	struct kunit_try_catch original;
} tlc_now;

static void tlc_rewind(const struct tlc_compat_suite *suite)
{
	tlc_now.suite = suite;
	tlc_now.c = NULL;
	tlc_now.param = NULL;
}

/* Returns false at the end of the suite. */
static bool tlc_advance(void)
{
	char desc[KUNIT_PARAM_DESC_SIZE] = "";

	do {
		if (!tlc_now.param)
			tlc_now.c = tlc_now.c ? tlc_now.c + 1 : tlc_now.suite->test_cases;
		if (!tlc_now.c->generate_params)
			break;
		tlc_now.param = tlc_now.c->generate_params(tlc_now.param, desc);
	} while (!tlc_now.param);

	if (!tlc_now.c->run_case)
		return false;

	snprintf(tlc_now.title, sizeof(tlc_now.title), "%s%s%s", tlc_now.c->name,
		 *desc ? ": " : "", desc);
	return true;
}

/* KUnit prints the title after the case has run, and TAP takes a directive there. */
void kunit_skip(struct kunit *test, const char *fmt, ...)
{
	size_t len = strlcat(tlc_now.title, " # SKIP ", sizeof(tlc_now.title));
	va_list args;

	va_start(args, fmt);
	if (len < sizeof(tlc_now.title))
		vsnprintf(tlc_now.title + len, sizeof(tlc_now.title) - len, fmt, args);
	va_end(args);

	kunit_try_catch_throw(&test->try_catch);
}

static void tlc_catch(void *param)
{
	tlc_now.original.catch(tlc_now.original.context);
}

static int tlc_start_case(struct kunit *test)
{
	tlc_advance();

	/* struct kunit has no room for a parameter, so it displaces the argument of catch(). */
	tlc_now.original = test->try_catch;
	test->try_catch.catch = tlc_catch;
	test->param_value = (void *)tlc_now.param;

	return tlc_now.suite->init ? tlc_now.suite->init(test) : 0;
}

static void tlc_run_case(struct kunit *test)
{
	tlc_now.c->run_case(test);
}

static int tlc_run_suite(const struct tlc_compat_suite *suite)
{
	struct kunit_suite plain = { .init = tlc_start_case, .exit = suite->exit };
	unsigned int count = 0;
	int ret;

	for (tlc_rewind(suite); tlc_advance();)
		count++;

	plain.test_cases = kvcalloc(count + 1, sizeof(*plain.test_cases), GFP_KERNEL);
	if (!plain.test_cases)
		return -ENOMEM;

	strscpy((char *)plain.name, suite->name, sizeof(plain.name));
	while (count--)
		plain.test_cases[count] = (struct kunit_case){ tlc_run_case, tlc_now.title };

	tlc_rewind(suite);
	ret = kunit_run_tests(&plain);
	kvfree(plain.test_cases);

	return ret;
}
#endif

static int __init tlc_run_suites(void)
{
	typeof(&tlc_suites[0]) suite = tlc_suites;
	int ret = 0;

	OPTIMIZER_HIDE_VAR(suite);
	while (!ret && *++suite)
		if (tlc_filter(*suite))
			ret = tlc_run_suite(*suite);

	return ret;
}
module_init(tlc_run_suites);

static void __exit tlc_runner_exit(void)
{
}
module_exit(tlc_runner_exit);
