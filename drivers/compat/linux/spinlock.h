/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_COMPAT_SPINLOCK_H
#define TLC_COMPAT_SPINLOCK_H

#include_next <linux/spinlock.h>

#ifndef TLC_HAVE_SPINLOCK_GUARDS
#include <linux/cleanup.h>

DEFINE_LOCK_GUARD_1(spinlock, spinlock_t, spin_lock(_T->lock), spin_unlock(_T->lock))
DEFINE_LOCK_GUARD_1(spinlock_irq, spinlock_t, spin_lock_irq(_T->lock), spin_unlock_irq(_T->lock))
DEFINE_LOCK_GUARD_1(spinlock_irqsave, spinlock_t, spin_lock_irqsave(_T->lock, _T->flags),
		    spin_unlock_irqrestore(_T->lock, _T->flags), unsigned long flags)
#endif

#endif
