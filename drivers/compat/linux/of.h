/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_COMPAT_OF_H
#define TLC_COMPAT_OF_H

#include_next <linux/of.h>

/* It used to come only with CONFIG_OF. */
#ifndef for_each_property_of_node
#define for_each_property_of_node(node, prop) \
	for (prop = (node)->properties; prop; prop = prop->next)
#endif

#endif
