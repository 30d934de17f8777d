/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_COMPAT_PROPERTY_H
#define TLC_COMPAT_PROPERTY_H

#include_next <linux/property.h>

#ifndef TLC_HAVE_FWNODE_CHILD_COUNT
static inline unsigned int fwnode_get_child_node_count(const struct fwnode_handle *fwnode)
{
	struct fwnode_handle *child;
	unsigned int count = 0;

	fwnode_for_each_child_node(fwnode, child)
		count++;

	return count;
}
#endif

/* These kernels look for children in a device's software node only if it has another node too. */
#ifndef TLC_HAVE_ADD_SOFTWARE_NODE
static inline struct fwnode_handle *tlc_compat_next_child(struct device *dev,
							  struct fwnode_handle *child)
{
	if (is_software_node(dev_fwnode(dev)))
		return fwnode_get_next_child_node(dev_fwnode(dev), child);

	return device_get_next_child_node(dev, child);
}

#define device_get_next_child_node tlc_compat_next_child
#endif

#ifndef device_for_each_child_node_scoped
static inline void tlc_compat_put_node(struct fwnode_handle **node)
{
	fwnode_handle_put(*node);
}

#define device_for_each_child_node_scoped(dev, child)					\
	for (struct fwnode_handle *child __attribute__((__cleanup__(tlc_compat_put_node))) = NULL; \
	     (child = device_get_next_child_node(dev, child));)
#endif

#endif
