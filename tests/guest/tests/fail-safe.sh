#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# boot: --board tests/guest/boards/fail-safe.dts --time-travel
# A real program that keeps a chain alive is stopped, frozen by a suspend, and killed.

. /tests/guest/lib/tap.sh
. /tests/guest/lib/udev.sh
. /tests/guest/lib/light.sh
. /tests/guest/lib/journal.sh

modprobe -a tlc-sim leds-tlc6c5724
use_chain spi0.0
journal_start && rules_install && udev_start
soon "the chain shows what is asked" lit 1 2

while put "$chain/keepalive_ms" 2000; do sleep 0.1; done &
program=$!
put "$sim/history" 0
sleep 3
equal "it goes on so while the program runs" 0 "$(times_lit 0)"

# QEMU's shared directory does not survive a suspend, so only the programs are frozen.
if [ -e /sys/power/pm_test ] && grep -q freeze /sys/power/state; then
	put /sys/module/suspend/parameters/pm_test_delay 3
	put /sys/power/pm_test freezer
	check "the system freezes its programs for longer than the promise" \
		put /sys/power/state freeze
	sleep 0.5
	equal "which does not count" 0 "$(times_lit 0)"
else
	skip "time in suspend does not count" "this kernel has no pm_test"
fi

kill -STOP $program
soon "once the program is stopped, the fail-safe picture shows" lit 0 2
check "fail_safe says so" reads "$chain/fail_safe" 1
soon "udev logs it" logged "err: The program that drives spi0.0 has missed its keepalive"

kill -CONT $program
soon "when it goes on, its own picture returns" lit 1 2
soon "udev logs that too" logged "notice: The program that drives spi0.0 is back"

kill -KILL $program
wait $program 2>/dev/null
soon "once it is killed, the fail-safe picture shows again" lit 0 2
udevadm settle
equal "the kernel's log has all three" "fault recovered fault" \
	"$(dmesg | sed -n 's/.*leds-tlc: spi0.0: \(.*\): keepalive$/\1/p' | xargs)"
no_violations
finish
