/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_SIM_COMPAT_IRQDESC_H
#define TLC_SIM_COMPAT_IRQDESC_H

#include_next <linux/irqdesc.h>

#ifndef TLC_HAVE_HANDLE_DOMAIN_IRQ
#define generic_handle_domain_irq(domain, hwirq) generic_handle_irq(irq_find_mapping(domain, hwirq))
#endif

#endif
