#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# boot: --board tests/guest/boards/one-bus.dts
# Writers, triggers, ERR, polls and self-tests against the removal of the modules.
# The argument is how often to remove them.
# shellcheck shell=dash disable=SC2317 # each_chip calls the functions

. /tests/guest/lib/chips.sh

CYCLES=${1:-3}

# Most of these writes find the files gone at some time or other.
pester() {
	local n=0

	while [ ! -e /tmp/stop ]; do
		n=$((n + 1))
		put "$far/trigger" timer && put "$far/delay_on" 5 && put "$far/delay_off" 5
		put "$near/brightness" $((n % 2 * max)) && put "$chain/sync" 1 && : >"/tmp/wrote-$chip"
		put "$chain/poll_interval_ms" 10
		put "$sim/led_fault" '102 open'
		put "$sim/chip_fault" "0 thermal_shutdown $((n % 4 / 3))"
		put "$chain/self_test" 1
		put "$sim/led_fault" '102 ok'
		put "$chain/fault_scan" 1
		sleep 0.1
	done 2>/dev/null
	put "$sim/chip_fault" '0 thermal_shutdown 0'
}

start_pestering() {
	pester &
}

all_dark() {
	! awk '$3 && $4' /sys/kernel/debug/tlc-sim/*/light | grep .
}

# shellcheck disable=SC2086 # one word for each module
cycle() {
	for n in $(seq "$CYCLES"); do
		sleep "0.$((n * 37 % 20 + 10))"
		rmmod $DRIVERS leds-tlc-core && all_dark && modprobe -a $DRIVERS && all_bound ||
			return
	done
}

still_works() {
	check "$chip: writes got through meanwhile" test -e "/tmp/wrote-$chip"
	put "$far/trigger" none
	show "$max" 0
	soon "$chip: the chain shows what is asked afterwards" lit 0
}

# shellcheck disable=SC2086 # one word for each module
modprobe -a tlc-sim $DRIVERS
soon "the drivers bind to all six chains" all_bound

each_chip start_pestering
check "$CYCLES times, the busy drivers unload, leave every LED dark and load again" cycle
: >/tmp/stop
wait

each_chip still_works
no_violations
finish
