# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# Brings the simulated board up, for the demo and the shell.

. /scripts/guest/lib/tap.sh
. /scripts/guest/lib/udev.sh
. /scripts/guest/lib/light.sh
. /scripts/guest/lib/journal.sh

# Succeeds once a driver has each simulated chain.
all_driven() {
	local dir

	for dir in /sys/kernel/debug/tlc-sim/spi*; do
		[ -e "/sys/bus/spi/devices/${dir##*/}/sync" ] || return
	done
}

# start [RULES-OR-PROGRAM]...
start() {
	modprobe -qa ledtrig-timer ledtrig-heartbeat ledtrig-oneshot ledtrig-pattern \
		ledtrig-default-on
	journal_start && rules_install "$@" && udev_start && udevadm control --children-max=2 &&
		modprobe tlc-sim && udevadm settle --timeout=280 && eventually all_driven &&
		udevadm settle
}
