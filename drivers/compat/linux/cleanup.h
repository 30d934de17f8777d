/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_COMPAT_CLEANUP_H
#define TLC_COMPAT_CLEANUP_H

#ifdef TLC_HAVE_CLEANUP_H
#include_next <linux/cleanup.h>
#else
#include <linux/compiler.h>

/* Without "unused", clang warns of a variable that exists only to be cleaned up. */
#define TLC_AT_EXIT(function)	__attribute__((__cleanup__(function), __unused__))

#define DEFINE_FREE(name, type, release)					\
static inline void tlc_free_##name(void *variable)				\
{										\
	type _T = *(type *)variable;						\
										\
	release;								\
}

#define __free(name)		TLC_AT_EXIT(tlc_free_##name)

#define DEFINE_GUARD(name, type, take, release)					\
typedef type tlc_guard_##name;							\
static inline type tlc_enter_##name(type _T)					\
{										\
	take;									\
	return _T;								\
}										\
static inline void tlc_leave_##name(type *held)					\
{										\
	type _T = *held;							\
										\
	release;								\
}

#define DEFINE_LOCK_GUARD_1(name, type, take, release, ...)			\
typedef struct { type *lock; __VA_ARGS__; } tlc_guard_##name;			\
static inline tlc_guard_##name tlc_enter_##name(type *lock)			\
{										\
	tlc_guard_##name held = { lock }, *_T = &held;				\
										\
	take;									\
	return held;								\
}										\
static inline void tlc_leave_##name(tlc_guard_##name *_T)			\
{										\
	release;								\
}

#define CLASS(name, variable)							\
	tlc_guard_##name variable TLC_AT_EXIT(tlc_leave_##name) = tlc_enter_##name

#define guard(name)		CLASS(name, __UNIQUE_ID(held))
#endif

/*
 * The kernel's first scoped_guard() hides the caller's "done", and the compiler
 * cannot tell that its body always runs. This one is for locks that cannot fail.
 */
#if !defined(TLC_HAVE_CLEANUP_H) || defined(TLC_HAVE_TWO_PASS_SCOPED_GUARD)
#define TLC_SCOPE(name, end, ...)						\
	for (guard(name)(__VA_ARGS__); ; ({ goto end; }))			\
		if (0)								\
end:			break;							\
		else

#undef scoped_guard
#define scoped_guard(name, ...)	TLC_SCOPE(name, __UNIQUE_ID(end), __VA_ARGS__)
#endif

#endif
