#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# boot: --board tests/guest/boards/one-bus.dts --time-travel
# Loading and unloading the modules, by hand and by udev.
# shellcheck disable=SC2317 # each_chip and check call the functions

. /tests/guest/lib/chips.sh

insmod_all() {
	for module in leds-tlc-core $DRIVERS; do
		# What the kernel's own modules provide comes first.
		for needed in $(modinfo -F depends "$module" | tr , ' '); do
			case $needed in
			leds-tlc*) ;;
			*) modprobe "$needed" || return ;;
			esac
		done
		insmod "$(modinfo -n "$module")" || return
	done
}

starts_dark_and_lights() {
	equal "$chip: loading flashes no LED" "" "$(awk '$4' "$sim/history")"
	show "$max" "$max"
	soon "$chip: its LEDs light" lit 0 102
}

goes_dark() {
	check "$chip: unloading leaves its LEDs dark" lit
	put "$sim/history" 0
}

rebinds() {
	driver=$(realpath "$chain/driver")
	put "$driver/unbind" "$device"
	check "$chip: unbinding leaves its LEDs dark" lit
	put "$driver/bind" "$device"
	show 0 "$max"
	soon "$chip: it lights after binding again" lit 102
}

modprobe tlc-sim
check "insmod takes the core and each driver" insmod_all
soon "they bind to all six chains" all_bound
each_chip starts_dark_and_lights

# shellcheck disable=SC2086 # one word for each module
check "rmmod takes them out again" rmmod $DRIVERS leds-tlc-core
equal "no LED or hwmon device is left" "" "$(find /sys/class/leds/ /sys/class/hwmon/ -mindepth 1)"
each_chip goes_dark

board_start
each_chip starts_dark_and_lights
each_chip rebinds
no_violations
finish
