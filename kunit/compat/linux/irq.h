/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_SIM_COMPAT_IRQ_H
#define TLC_SIM_COMPAT_IRQ_H

#include_next <linux/irq.h>

#ifndef TLC_HAVE_CONST_IRQ_CHIP
#define irq_set_chip_and_handler(irq, chip, handler) \
	irq_set_chip_and_handler(irq, (struct irq_chip *)(chip), handler)
#endif

#endif
