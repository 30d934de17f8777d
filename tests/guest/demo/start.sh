# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# Brings the simulated board up, for the demo and the shell.

. /tests/guest/lib/tap.sh
. /tests/guest/lib/udev.sh
. /tests/guest/lib/light.sh
. /tests/guest/lib/journal.sh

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
