/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_SIM_COMPAT_DEVICE_H
#define TLC_SIM_COMPAT_DEVICE_H

#include_next <linux/device.h>

#ifndef TLC_HAVE_DEVICE_SET_NODE
#define device_set_node(dev, node)	((dev)->fwnode = (node), (dev)->of_node = to_of_node(node))
#endif

#endif
