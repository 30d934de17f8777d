#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: light-board.sh OUTPUTS MICROAMP
#
# Lets udev load the driver for the board's one chain, and switches all of its LEDs on and off.
# That must light OUTPUTS outputs, the strongest with MICROAMP (or "any" where resistors set it).
# shellcheck disable=SC2317 # "check" calls the functions

. /scripts/guest/lib/tap.sh
. /scripts/guest/lib/udev.sh

set_all() {
	for led in "$chain"/leds/*; do
		echo $(($1 * $(cat "$led/max_brightness"))) >"$led/brightness" || return
	done
	echo 1 >"$chain/sync"
}

lit() {
	test "$(awk '$3 && $4' "$sim/light" | wc -l)" -eq "$1"
}

# Within a step of the chips' coarsest current control, and never above.
strongest() {
	awk -v want="$1" '$3 > most { most = $3 }
		END { print most; exit !(most <= want && most >= want * 0.98) }' "$sim/light"
}

modprobe tlc-sim
udev_start
check "the driver loads by itself and adds LEDs" eventually ls /sys/bus/spi/devices/*/sync
chain=$(dirname /sys/bus/spi/devices/*/sync)
sim=/sys/kernel/debug/tlc-sim/${chain##*/}

check "every LED can be switched on" set_all 1
check "$1 outputs give light" eventually lit "$1"
[ "$2" = any ] || check "the strongest takes $2 uA" strongest "$2"
[ ! -e "$chain/fault_scan" ] || echo 1 >"$chain/fault_scan"
equal "no fault is reported" "" "$(find "$chain/" -name 'fault_*' -perm -4 -exec grep -l 1 {} +)"
check "every LED can be switched off" set_all 0
check "no output gives light" eventually lit 0
equal "the chips saw no violation" "" "$(awk '/_violations/ && $2' "$sim/counters")"
finish
