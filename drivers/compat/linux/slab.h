/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_COMPAT_SLAB_H
#define TLC_COMPAT_SLAB_H

#include_next <linux/slab.h>

#ifndef TLC_HAVE_FREE_KFREE
#include <linux/cleanup.h>
#include <linux/err.h>

DEFINE_FREE(kfree, void *, if (!IS_ERR(_T)) kfree(_T))
#endif

#ifndef kzalloc_obj
#define kzalloc_obj(P) kzalloc(sizeof(P), GFP_KERNEL)
#endif

#endif
