/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_SIM_COMPAT_OF_H
#define TLC_SIM_COMPAT_OF_H

#include_next <linux/of.h>

#ifndef TLC_HAVE_OVERLAY_BASE
#define of_overlay_fdt_apply(fdt, size, id, ...)	of_overlay_fdt_apply(fdt, size, id)
#endif

#endif
