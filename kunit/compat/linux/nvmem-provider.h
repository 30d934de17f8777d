/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_TEST_COMPAT_NVMEM_PROVIDER_H
#define TLC_TEST_COMPAT_NVMEM_PROVIDER_H

#include_next <linux/nvmem-provider.h>

#ifndef TLC_HAVE_NVMEM_LEGACY_CELLS
/* Old kernels add such cells unasked, so set a flag that does no harm instead. */
#define add_legacy_fixed_of_cells	root_only
#endif

#endif
