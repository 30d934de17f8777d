#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# boot: --board tests/guest/boards/one-bus.dts --time-travel --timeout 900
# Faults, as sysfs, sensors, the system log and the tracepoints show them.
# shellcheck disable=SC2317 # each_chip calls the functions

. /tests/guest/lib/chips.sh

overheats() {
	# A TLC5916 cannot tell heat from failed LEDs.
	case $chip in tlc591?) return ;; esac

	put "$sim/chip_fault" '1 thermal_shutdown 1'
	soon "$chip: udev logs an overheated chip" logged "err: Chip 1 of $device has overheated"
	equal "$chip: sensors shows that chip alone in alarm" chip1 "$(alarms)"
	put "$sim/chip_fault" '1 thermal_shutdown 0'
	soon "$chip: udev logs its recovery" logged "notice: Chip 1 of $device is no longer overheated"
	soon "$chip: its LEDs are lit again" lit 0 102
	contains "$chip: tlc_chip_fault traces it" \
		"tlc_chip_fault: $device chip=1 fault=overheat present=1" "$(cat "$TRACING/trace")"
}

loses_link() {
	put "$sim/wires" 'miso low'
	soon "$chip: udev logs a stuck reply line" \
		logged "err: Chip 0 of $device does not answer properly"
	check "$chip: health is then unknown" reads "$far/health" unknown
	put "$sim/wires" 'miso ok'
	soon "$chip: udev logs its return" logged "notice: Chip 0 of $device answers again"
}

traces() {
	equal "$chip: tlc_verdict traces each change of health" "ok broken ok" "$(
		sed -n "s/.*tlc_verdict: $device chip=1 output=2 health=//p" "$TRACING/trace" |
			sed 's/open\|failed/broken/' | tail -n 3 | xargs
	)"
}

passes_self_test() {
	put "$chain/self_test" 1
	check "$chip: a sound chain passes its self-test" reads "$chain/self_test" pass
	soon "$chip: the picture is back after it" lit 0 102
}

modprobe leds-tlc-core
put "$TRACING/set_event" 'leds_tlc:tlc_verdict leds_tlc:tlc_chip_fault'
board_start
each_chip polled lamp_breaks
each_chip traces
check "nothing else was logged" logged_in_all 12
each_chip passes_self_test
each_chip polled overheats
each_chip polled loses_link
equal "no chip's fault was blamed on an LED" 12 "$(journal | grep -c ': LED ')"
no_violations
finish
