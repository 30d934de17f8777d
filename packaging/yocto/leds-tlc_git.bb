# SPDX-License-Identifier: GPL-2.0-only

SUMMARY = "Drivers for TI's daisy-chained SPI LED drivers"
LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://${COMMON_LICENSE_DIR}/GPL-2.0-only;md5=801f80980d171dd6425610833a22dbe6"

# Set LEDS_TLC_URI to the repository, as in git:///path/to/leds-tlc;protocol=file
# Every release looks for the source in ${BP}, but only the newer ones unpack it there unasked.
SRC_URI = "${LEDS_TLC_URI};branch=main;destsuffix=${BP}"
SRCREV = "${AUTOREV}"
PV = "0.2.0+git"

inherit module

EXTRA_OEMAKE += "KDIR=${STAGING_KERNEL_DIR}"
MODULES_INSTALL_TARGET = "install INSTALL_MOD_PATH=${D} BINDIR=${bindir} INCLUDEDIR=${includedir}"

do_install:append() {
    install -D -m 0644 -t ${D}${nonarch_base_libdir}/udev/rules.d ${S}/scripts/udev/*.rules
    find ${S}/scripts/udev -maxdepth 1 -type f -executable \
        -exec install -t ${D}${nonarch_base_libdir}/udev {} +
}

FILES:${PN} += "${bindir} ${datadir}/leds-tlc ${nonarch_base_libdir}/udev"
