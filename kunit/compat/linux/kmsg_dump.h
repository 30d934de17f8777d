/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_SIM_COMPAT_KMSG_DUMP_H
#define TLC_SIM_COMPAT_KMSG_DUMP_H

#include_next <linux/kmsg_dump.h>

#ifndef TLC_HAVE_KMSG_DUMP_ITER
#define kmsg_dump_iter kmsg_dumper

static inline void tlc_compat_kmsg_rewind(struct kmsg_dumper *dumper)
{
	dumper->active = true;
	kmsg_dump_rewind(dumper);
}

#define kmsg_dump_rewind tlc_compat_kmsg_rewind
#endif

#endif
