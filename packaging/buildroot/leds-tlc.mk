# SPDX-License-Identifier: GPL-2.0-only

# Of the external trees, the one that holds this file.
LEDS_TLC_TREE = $(lastword $(sort $(foreach tree,$(BR2_EXTERNAL_DIRS), \
	$(if $(filter $(tree)/%,$(LEDS_TLC_PKGDIR)),$(tree)))))

# A checkout beside that tree; LEDS_TLC_OVERRIDE_SRCDIR in local.mk names another.
LEDS_TLC_SITE = $(LEDS_TLC_TREE)/../leds-tlc
LEDS_TLC_SITE_METHOD = local
LEDS_TLC_LICENSE = GPL-2.0
LEDS_TLC_LICENSE_FILES = LICENSE

define LEDS_TLC_LINUX_CONFIG_FIXUPS
	$(call KCONFIG_ENABLE_OPT,CONFIG_SPI)
	$(call KCONFIG_ENABLE_OPT,CONFIG_GPIOLIB)
	$(call KCONFIG_ENABLE_OPT,CONFIG_NEW_LEDS)
	$(call KCONFIG_ENABLE_OPT,CONFIG_LEDS_CLASS)
endef

# Device trees are compiled with the kernel, which is before this package is copied.
ifeq ($(BR2_PACKAGE_LEDS_TLC),y)
define LEDS_TLC_INSTALL_DT_HEADER
	$(INSTALL) -D -m 0644 -t $(LINUX_DIR)/include/dt-bindings/leds \
		$(call qstrip,$(LEDS_TLC_OVERRIDE_SRCDIR))/dt-bindings/leds/*.h
endef
LINUX_PRE_BUILD_HOOKS += LEDS_TLC_INSTALL_DT_HEADER
endif

define LEDS_TLC_INSTALL_TOOLS
	$(INSTALL) -D -t $(TARGET_DIR)/usr/bin $(@D)/scripts/tools/*
	$(INSTALL) -D -m 0644 -t $(TARGET_DIR)/usr/share/leds-tlc/check \
		$(@D)/scripts/share/leds-tlc/check/*
endef
LEDS_TLC_POST_INSTALL_TARGET_HOOKS += LEDS_TLC_INSTALL_TOOLS

ifeq ($(BR2_PACKAGE_HAS_UDEV),y)
define LEDS_TLC_INSTALL_TARGET_CMDS
	$(INSTALL) -D -m 0644 -t $(TARGET_DIR)/lib/udev/rules.d $(@D)/scripts/udev/*.rules
	find $(@D)/scripts/udev -maxdepth 1 -type f -executable \
		-exec $(INSTALL) -t $(TARGET_DIR)/lib/udev {} +
endef
endif

$(eval $(kernel-module))
$(eval $(generic-package))
