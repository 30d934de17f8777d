/* SPDX-License-Identifier: GPL-2.0-only */
#ifdef TLC_HAVE_PANIC_NOTIFIER_H
#include_next <linux/panic_notifier.h>
#else
#include <linux/kernel.h>
#endif
