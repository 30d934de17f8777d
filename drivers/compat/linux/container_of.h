/* SPDX-License-Identifier: GPL-2.0-only */
#ifdef TLC_HAVE_CONTAINER_OF_H
#include_next <linux/container_of.h>
#else
#include <linux/kernel.h>
#endif
