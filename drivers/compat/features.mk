# SPDX-License-Identifier: GPL-2.0-only
#
# What the target kernel offers. Stable kernels backport APIs, so a version
# number says too little.

# y if include/$(1) of the target kernel has a line that matches $(2).
tlc-has = $(shell grep -Eqs '$(2)' $(srctree)/include/$(1) && echo y)

tlc-feature = $(if $(call tlc-has,$(2),$(3)),-DTLC_HAVE_$(1))

tlc-features := \
	$(call tlc-feature,CONST_BIN_ATTR,linux/sysfs.h,\*read..*const struct bin_attribute) \
	$(call tlc-feature,FWNODE_CHILD_COUNT,linux/property.h,int fwnode_get_child_node_count) \
	$(call tlc-feature,GPIOD_SET_RESULT,linux/gpio/consumer.h,^int gpiod_set_value_cansleep) \
	$(call tlc-feature,PWM_APPLY_MIGHT_SLEEP,linux/pwm.h,int pwm_apply_might_sleep) \
	$(call tlc-feature,UNALIGNED_H,linux/unaligned.h,.)
