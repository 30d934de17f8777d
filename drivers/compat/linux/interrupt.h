/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_COMPAT_INTERRUPT_H
#define TLC_COMPAT_INTERRUPT_H

#include_next <linux/interrupt.h>

#ifndef TLC_HAVE_IRQ_HAS_ACTION
#include <linux/irq.h>
#endif

#endif
