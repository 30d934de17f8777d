/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_SIM_COMPAT_FS_H
#define TLC_SIM_COMPAT_FS_H

#include_next <linux/fs.h>

#ifndef TLC_HAVE_OPEN_ROOT_MNT
#define file_open_root_mnt(mnt, ...)	file_open_root((mnt)->mnt_root, mnt, __VA_ARGS__)
#endif

#endif
