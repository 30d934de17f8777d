/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_SIM_COMPAT_PROPERTY_H
#define TLC_SIM_COMPAT_PROPERTY_H

#include_next <linux/property.h>

/* For a node that is registered already, and a device that has no other. */
#ifndef TLC_HAVE_ADD_SOFTWARE_NODE
#define device_add_software_node(dev, node)	(!((dev)->fwnode = software_node_fwnode(node)))
#define device_remove_software_node(dev)	((dev)->fwnode = NULL)
#endif

#endif
