# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash

# udev_start [RULES-FILE]...: starts udevd with those rules, and lets it load the modules for the
# devices that exist. Its messages go to /out/udevd.log.
udev_start() {
	[ $# -eq 0 ] || cp "$@" /etc/udev/rules.d/ || return
	SYSTEMD_LOG_TARGET=console /lib/systemd/systemd-udevd --daemon --resolve-names=late \
		>/out/udevd.log 2>&1 &&
		udevadm trigger --action=add --subsystem-match=platform --subsystem-match=spi \
			--subsystem-match=leds --subsystem-match=hwmon &&
		udevadm settle
}
