# SPDX-License-Identifier: GPL-2.0-only
# Untried: this package has not been run through Buildroot.

# A checkout beside the external tree; LEDS_TLC_OVERRIDE_SRCDIR in local.mk names another.
LEDS_TLC_SITE = $(BR2_EXTERNAL)/../leds-tlc
LEDS_TLC_SITE_METHOD = local
LEDS_TLC_LICENSE = GPL-2.0
LEDS_TLC_LICENSE_FILES = LICENSE

define LEDS_TLC_LINUX_CONFIG_FIXUPS
	$(call KCONFIG_ENABLE_OPT,CONFIG_SPI)
	$(call KCONFIG_ENABLE_OPT,CONFIG_GPIOLIB)
	$(call KCONFIG_ENABLE_OPT,CONFIG_NEW_LEDS)
	$(call KCONFIG_ENABLE_OPT,CONFIG_LEDS_CLASS)
endef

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
