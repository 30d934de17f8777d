# SPDX-License-Identifier: GPL-2.0-only
#
# The out-of-tree build. In a kernel tree, Kconfig takes the place of this file.

TLC_ROOT := $(abspath $(src))

include $(src)/drivers/compat/features.mk

# The compat headers wrap the kernel's own, so they have to be found first. The features go
# with them, since some kernels compile *.mod.c with these flags and without subdir-ccflags-y.
export NOSTDINC_FLAGS := $(NOSTDINC_FLAGS) -I$(TLC_ROOT)/drivers/compat $(tlc-features)
subdir-ccflags-y += $(tlc-dialect)

export TLC_ROOT
export CONFIG_LEDS_TLC_CORE := m
export CONFIG_LEDS_TLC6C5724 := m
export CONFIG_LEDS_TLC6C5712 := m
export CONFIG_LEDS_TLC6C5816 := m
export CONFIG_LEDS_TLC5916 := m
export CONFIG_LEDS_TLC5947 := m
export CONFIG_LEDS_TLC6C598 := m

# Every class that the kernel can back, unless TLC_WITHOUT names it, as in TLC_WITHOUT="HWMON".
tlc-classes := FILES UEVENTS
tlc-classes += $(if $(CONFIG_HWMON),HWMON)
tlc-classes += $(if $(CONFIG_BACKLIGHT_CLASS_DEVICE),BACKLIGHT)
tlc-classes += $(if $(CONFIG_THERMAL_OF),COOLING)
tlc-classes += $(if $(CONFIG_NVMEM),NVMEM)
tlc-classes += LAMP_TEST
tlc-classes += $(if $(CONFIG_GPIOLIB),GPIO)
tlc-classes += $(if $(CONFIG_OF),HINTS)
tlc-classes += SHARE BLINK LOG
tlc-classes += $(if $(filter BLINK,$(TLC_WITHOUT)),,FAIL_SAFE)
tlc-classes += $(if $(CONFIG_GPIOLIB),PANIC VSYNC)
tlc-classes := $(filter-out $(TLC_WITHOUT),$(tlc-classes))
$(foreach class,$(tlc-classes),$(eval export CONFIG_LEDS_TLC_$(class) := y))
subdir-ccflags-y += $(tlc-classes:%=-DCONFIG_LEDS_TLC_%=1)

obj-m += drivers/leds/tlc/

ifneq ($(TLC_SIM)$(TLC_KUNIT),)
obj-m += kunit/
endif
