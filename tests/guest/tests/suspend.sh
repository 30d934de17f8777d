#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# boot: --board tests/guest/boards/one-bus.dts --time-travel
# A real system suspend, which pm_test turns round once the devices are asleep.
# shellcheck disable=SC2317 # each_chip calls the functions

. /tests/guest/lib/chips.sh

before() {
	show "$max" "$max"
	put "$sim/history" 0
}

dark_ms() {
	awk -v address="$1" '$1 "" == address { print int($7 / 1000000) }' "$sim/history"
}

after() {
	check "$chip: an LED is dark for the second of sleep" test "$(dark_ms 102)" -ge 900
	equal "$chip: one with retain-state-suspended never goes out" 0 "$(dark_ms 0)"
	soon "$chip: both are lit afterwards" lit 0 102
	check "$chip: with the same current" shines 102 "$full" 1000000
}

if [ ! -e /sys/power/pm_test ] || ! grep -q freeze /sys/power/state; then
	skip "the chains sleep and wake" "this kernel has no pm_test"
	finish
fi

# QEMU's shared directory does not survive a suspend, so it is away for the test.
options=$(awk '$2 == "/out" && $3 == "9p" { print $4 }' /proc/mounts)
if [ -n "$options" ]; then
	umount /out && rmmod 9pnet_virtio
	trap 'modprobe 9pnet_virtio && mount -t 9p -o "$options" out /out' EXIT
fi

board_start
each_chip before
put /sys/module/suspend/parameters/pm_test_delay 1
put /sys/power/pm_test platform
check "the system suspends and resumes" put /sys/power/state freeze
each_chip after
udevadm settle
equal "sleep raised no fault" "" "$(journal)"
each_chip polled lamp_breaks
no_violations
finish
