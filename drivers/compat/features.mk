# SPDX-License-Identifier: GPL-2.0-only
#
# What the target kernel offers. Stable kernels backport APIs, so a version
# number says too little. An API that is a macro needs no entry here, since its
# compat header can ask with #ifndef.

# y if include/$(1) of the target kernel has a line that matches $(2).
tlc-has = $(shell grep -Eqs '$(2)' $(srctree)/include/$(1) && echo y)

tlc-feature = $(if $(call tlc-has,$(2),$(3)),-DTLC_HAVE_$(1))

# The same for member $(4) of struct $(3).
tlc-member = $(shell sed -n '/^struct $(3) {/,/^};/p' $(srctree)/include/$(2) | \
	grep -Eq '[*[:space:]]$(4)[^_a-z ]' && echo -DTLC_HAVE_$(1))

tlc-features := \
	$(call tlc-feature,ADD_SOFTWARE_NODE,linux/property.h,\bdevice_add_software_node) \
	$(call tlc-feature,ARRAY_SIZE_H,linux/array_size.h,.) \
	$(call tlc-feature,CLEANUP_H,linux/cleanup.h,.) \
	$(call tlc-feature,CONST_BIN_ATTR,linux/sysfs.h,\*read..*const struct bin_attribute) \
	$(call tlc-feature,CONTAINER_OF_H,linux/container_of.h,.) \
	$(call tlc-feature,FREE_KFREE,linux/slab.h,^DEFINE_FREE.kfree\b) \
	$(call tlc-feature,FWNODE_CHILD_COUNT,linux/property.h,int fwnode_get_child_node_count) \
	$(call tlc-feature,GPIO_SET_RESULT,linux/gpio/driver.h,int[[:space:]]+.\*set..struct gpio_chip) \
	$(call tlc-feature,GPIOD_SET_RESULT,linux/gpio/consumer.h,^int gpiod_set_value_cansleep) \
	$(call tlc-feature,HRTIMER_SETUP,linux/hrtimer.h,\bhrtimer_setup) \
	$(call tlc-feature,IRQ_HAS_ACTION,linux/interrupt.h,\birq_has_action) \
	$(call tlc-feature,KSTRTOX_H,linux/kstrtox.h,.) \
	$(call tlc-feature,MATH_H,linux/math.h,.) \
	$(call tlc-feature,MINMAX_SIGN_OF_ARG,linux/minmax.h,define __is_nonneg.x. ?ux) \
	$(call tlc-feature,MUTEX_GUARD,linux/mutex.h,^DEFINE_[A-Z_1]*GUARD[_1]*.mutex\b) \
	$(call tlc-feature,PANIC_NOTIFIER_H,linux/panic_notifier.h,.) \
	$(call tlc-feature,PWM_APPLY_MIGHT_SLEEP,linux/pwm.h,int pwm_apply_might_sleep) \
	$(call tlc-feature,PWM_GET_STATE_HW,linux/pwm.h,int pwm_get_state_hw) \
	$(call tlc-feature,PWM_GET_STATE_RESULT,linux/pwm.h,int .\*get_state\b) \
	$(call tlc-feature,PWM_LEGACY_OPS,linux/pwm.h,\*set_polarity) \
	$(call tlc-feature,PWM_SUPPORTS_WAVEFORM,linux/pwm.h,bool pwmchip_supports_waveform) \
	$(call tlc-feature,PWMCHIP_DEVICE,linux/pwm.h,^[[:space:]]struct device dev;) \
	$(call tlc-member,SPI_DEVICE_DELAYS,linux/spi/spi.h,spi_device,cs_inactive) \
	$(call tlc-feature,SPI_CS_MASK,linux/spi/spi.h,\bcs_index_mask) \
	$(call tlc-feature,SPI_GET_CSGPIOD,linux/spi/spi.h,\*spi_get_csgpiod) \
	$(call tlc-feature,SPI_MATCH_DATA,linux/spi/spi.h,\bspi_get_device_match_data) \
	$(call tlc-feature,SPINLOCK_GUARDS,linux/spinlock.h,^DEFINE_LOCK_GUARD_1.spinlock\b) \
	$(call tlc-feature,STDARG_H,linux/stdarg.h,.) \
	$(call tlc-feature,STRICT_MINMAX,linux/minmax.h,define __safe_cmp) \
	$(call tlc-feature,THERMAL_CHILD_COOLING,linux/thermal.h,of_child_cooling_device_register) \
	$(call tlc-feature,TWO_PASS_SCOPED_GUARD,linux/cleanup.h,\*done = NULL) \
	$(call tlc-feature,UNALIGNED_H,linux/unaligned.h,.)

# The drivers are C11, and declare a guard where its scope starts.
tlc-dialect := \
	$(if $(filter -std=gnu89,$(KBUILD_CFLAGS)),-std=gnu11 -Wno-shift-negative-value) \
	$(if $(filter -Wdeclaration-after-statement,$(KBUILD_CFLAGS)),-Wno-declaration-after-statement)
