/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_COMPAT_MUTEX_H
#define TLC_COMPAT_MUTEX_H

#include_next <linux/mutex.h>

#ifndef TLC_HAVE_MUTEX_GUARD
#include <linux/cleanup.h>

DEFINE_GUARD(mutex, struct mutex *, mutex_lock(_T), mutex_unlock(_T))
#endif

/* All that is lost is the poisoning of a dead mutex under CONFIG_DEBUG_MUTEXES. */
#ifndef devm_mutex_init
#define devm_mutex_init(dev, lock)	({ (void)(dev); mutex_init(lock); 0; })
#endif

#endif
