/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_COMPAT_KTHREAD_H
#define TLC_COMPAT_KTHREAD_H

#include_next <linux/kthread.h>

/* Until it came, a worker ran as soon as it was created. */
#ifndef kthread_run_worker
#define kthread_run_worker kthread_create_worker
#endif

#endif
