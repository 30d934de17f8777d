# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash

# Starts udevd, and lets it load the modules for the devices that exist. Its messages go to
# /out/udevd.log.
udev_start() {
	SYSTEMD_LOG_TARGET=console /lib/systemd/systemd-udevd --daemon --resolve-names=late \
		>/out/udevd.log 2>&1 &&
		udevadm trigger --action=add --subsystem-match=platform --subsystem-match=spi \
			--subsystem-match=leds --subsystem-match=hwmon &&
		udevadm settle
}
