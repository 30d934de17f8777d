#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: light-board.sh OUTPUTS MICROAMP [first=OUTPUT] [latch=GPIO]
#
# Lets udev load the driver for the board's one chain, and switches all of its LEDs on and off.
# That must light OUTPUTS outputs, the strongest with MICROAMP (or "any" where resistors set it).
# The first colour of rgb:indicator-0 must be on OUTPUT, and the chain's latch on GPIO.
# shellcheck disable=SC2317 # "check" calls the functions

. /tests/guest/lib/tap.sh
. /tests/guest/lib/udev.sh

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

# Prints the outputs that the first colour lights.
first_colour() {
	echo 4095 0 0 >"$chain/leds/rgb:indicator-0/multi_intensity" &&
		echo 4095 >"$chain/leds/rgb:indicator-0/brightness" &&
		echo 1 >"$chain/sync" && eventually lit 1 &&
		awk '$3 && $4 { print $1 }' "$sim/light"
}

# line_of CONSUMER: prints the number, within its bank, of the GPIO that it holds.
line_of() {
	awk -v name="[|]$1 *[)]" '
		/^gpiochip/ { first = $2 == "GPIOs" ? $3 + 0 : 0 }
		$0 ~ name { print substr($1, length("gpio-") + 1) - first }' /sys/kernel/debug/gpio
}

# What was logged about the chain as a warning or worse.
complaints() {
	dmesg -r | grep -E "^<[0-4]>.* ${chain##*/}: "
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
shift 2
for claim; do
	value=${claim#*=}
	case $claim in
	first=*) equal "the first colour is on output $value" "$value" "$(first_colour)" ;;
	latch=*) equal "the latch is GPIO$value" "$value" "$(line_of latch)" ;;
	*) fail "$claim is a known claim" ;;
	esac
done
if [ -n "$(find /sys/firmware/devicetree/base/ -name spidev@1)" ]; then
	check "SPI0's second device is still there" test -e /sys/bus/spi/devices/spi0.1
	equal "its chip select is still GPIO7" 7 "$(line_of 'spi0 CS1')"
fi
equal "the description draws no warning" "" "$(complaints)"
equal "the chips saw no violation" "" "$(awk '/_violations/ && $2' "$sim/counters")"
finish
