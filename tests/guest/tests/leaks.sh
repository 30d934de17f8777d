#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# boot: --board tests/guest/boards/leaks.dts --append kmemleak=on --time-travel --timeout 1800
# Fail each allocation of probe in turn, and each request, use each class, and look for lost memory.
# With the argument N only every Nth allocation fails.
# shellcheck shell=dash disable=SC2317 # check calls the functions

. /tests/guest/lib/tap.sh
. /tests/guest/lib/light.sh

STRIDE=${1:-7}
DEBUG=/sys/kernel/debug

# The files are opened beforehand, so that the allocations are probe's own.
# shellcheck disable=SC2094 # fail-nth counts down, and is read back
bind_without_memory() {
	local left

	{
		echo "$1" >&4
		echo "$device" >&3
		read -r left <&5
		echo 0 >&4
	} 3>"$driver/bind" 4>/proc/self/fail-nth 5</proc/self/fail-nth 2>/dev/null
	[ "$left" = 0 ]
}

bind_without_resource() {
	put "$DEBUG/tlc-sim/fail_request" "any $1 1 5"
	put "$driver/bind" "$device" 2>/dev/null
	put "$DEBUG/tlc-sim/fail_request" off
	[ ! -e "$chain/driver" ]
}

# Prints the chain's devices in the other classes.
class_devices() {
	ls -d "/sys/class/backlight/$device" "$chain"/gpiochip* 2>/dev/null
	grep -lx "$device" /sys/class/thermal/cooling_device*/type 2>/dev/null
}

use_dimming() {
	local cooler

	cooler=$(grep -lx "$device" /sys/class/thermal/cooling_device*/type) &&
		reads "$chain/leds/$chip:near/dot_correction" 100 &&
		put "${cooler%/*}/cur_state" 2 &&
		put "/sys/class/backlight/$device/brightness" 0 && eventually lit &&
		put "/sys/class/backlight/$device/brightness" 4095 && eventually lit 0
}

use_lines() {
	local file="/sys/class/leds/$chip:spare/brightness"

	modprobe leds-gpio && eventually test -e "$file" &&
		put "$file" 1 && eventually lit 0 4 && put "$file" 0 && eventually lit 0 &&
		rmmod leds-gpio
}

# The chain is unbound while patterns, the fail-safe picture and vsync run.
use_clock() {
	local led

	for led in "$chain"/leds/*; do
		put "$led/trigger" timer && put "$led/delay_on" 30 && put "$led/trigger" pattern &&
			put "$led/hw_pattern" '0 60 1 60' && put "$led/repeat" 1000 || return
	done
	put "$DEBUG/tlc-sim/vsync" '15 60'
	put "$led/trigger" timer && put "$chain/keepalive_ms" 20 &&
		eventually reads "$chain/fail_safe" 1
}

# while_bound FUNCTION
while_bound() {
	put "$driver/bind" "$device" && "$1" && put "$driver/unbind" "$device" &&
		! class_devices | grep .
}

use_classes() {
	check "$chip: its blinks, patterns, keepalive and vsync go with it" while_bound use_clock
	put $DEBUG/tlc-sim/vsync off
	if [ -e "$chain/of_node/ti,backlight" ]; then
		check "$chip: its cell, backlight and cooling device work, and go with it" \
			while_bound use_dimming
	elif [ -e "$chain/of_node/gpio-controller" ]; then
		check "$chip: its GPIOs work, and go with it" while_bound use_lines
	fi
}

# each_failure STEP COMMAND: runs COMMAND with growing numbers, until one is too high to matter.
each_failure() {
	local n=1 refused=0

	while "$2" "$n"; do
		if [ -e "$chain/driver" ]; then
			lit 0 >/tmp/lit && put "$driver/unbind" "$device"
		else
			refused=$((refused + 1))
		fi
		if [ -e "$chain/driver" ] || [ -e "$chain/sync" ] || ! lit >/tmp/lit; then
			echo "after failure number $n: $(cat /tmp/lit)"
			return 1
		fi
		n=$((n + $1))
	done

	echo "$((n / $1)) failures, $refused of them fatal" >/tmp/count
	[ "$refused" -gt 0 ] && lit 0 && put "$driver/unbind" "$device"
}

# An object counts as lost once it is five seconds old and two scans have missed it.
lost_memory() {
	sleep 6
	# That process is old enough too, and looks lost until RCU has freed it.
	sleep 1
	put $DEBUG/kmemleak scan && put $DEBUG/kmemleak scan && cat $DEBUG/kmemleak
}

if [ ! -e $DEBUG/kmemleak ] || [ ! -e $DEBUG/failslab ]; then
	skip "probe leaks nothing" "this kernel lacks kmemleak or failslab"
	finish
fi

# Linux 6.1 loses some by itself while it boots.
lost_memory >/dev/null
put $DEBUG/kmemleak clear

put $DEBUG/failslab/ignore-gfp-wait N
put $DEBUG/failslab/verbose 0
modprobe -a tlc-sim leds-tlc6c5724 leds-tlc6c5712 leds-tlc6c5816 leds-tlc5916
modprobe -qa ledtrig-timer ledtrig-pattern
put $DEBUG/tlc-sim/bus 'wire_time off'

for device in spi0.0 spi0.1 spi0.2 spi0.3 spi0.4 spi0.5; do
	use_chain $device
	read -r chip _ <"$sim/chips"
	driver=$(realpath "$chain/driver")
	put "$driver/unbind" $device

	check "$chip: a probe that runs out of memory works, or leaves nothing" \
		each_failure "$STRIDE" bind_without_memory
	echo "# $chip: $(cat /tmp/count)"
	check "$chip: a probe that is refused a resource leaves nothing" \
		each_failure 1 bind_without_resource
	equal "$chip: nor is any backlight, cooling device or GPIO chip left" "" "$(class_devices)"
	use_classes
done

equal "kmemleak finds no lost memory" "" "$(lost_memory 2>&1)"
no_violations
finish
