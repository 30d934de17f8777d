#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# boot: --board tests/guest/boards/one-bus.dts --time-travel
# The ways to light an LED: sysfs, brightnessctl, frame and triggers.
# shellcheck disable=SC2317 # each_chip and check call the functions

. /tests/guest/lib/chips.sh

by_sysfs() {
	check "$chip: max_brightness is $max" reads "$far/max_brightness" "$max"
	show 0 "$max"
	check "$chip: brightness lights that LED alone" lit 102
	check "$chip: it has the data sheet's current" shines 102 "$full" 1000000
	refuses "$chip: a word is no brightness" put "$far/brightness" dim
	show 0 0
	check "$chip: 0 puts it out" lit
}

by_brightnessctl() {
	brightnessctl -q -d "$chip:near" set 100%
	soon "$chip: brightnessctl lights an LED" lit 0
	equal "$chip: brightnessctl reads it back" "$chip:near,leds,$max,100%,$max" \
		"$(brightnessctl -m -d "$chip:near" info)"
	brightnessctl -q -d "$chip:near" set 25%
	case $max in
	4095) soon "$chip: 25% is a quarter of the time" shines 0 "$full" 250000 ;;
	256) soon "$chip: 25% is a quarter of the current" shines 0 $((full / 4)) any ;;
	esac
	brightnessctl -q -d "$chip:near" set 0
	soon "$chip: brightnessctl puts it out" lit
}

by_frame() {
	show_frame 0 65535
	check "$chip: a frame shows when its write returns" lit 102
	check "$chip: brightness follows, clamped" reads "$far/brightness" "$max"
	refuses "$chip: a short frame is refused" dd if=/dev/zero of="$chain/frame" bs=2 count=1
	check "$chip: it changes nothing" lit 102
	show 0 0
}

blinked() {
	[ "$(times_lit "$1")" -ge "$2" ]
}

start_triggers() {
	put "$sim/history" 0
	put "$near/trigger" timer && put "$near/delay_on" 20 && put "$near/delay_off" 20
	put "$far/trigger" oneshot && put "$far/delay_on" 20 && put "$far/shot" 1
}

check_triggers() {
	soon "$chip: the timer trigger blinks an LED" blinked 0 5
	equal "$chip: one shot is one flash" 1 "$(times_lit 102)"
	put "$near/trigger" none
	put "$far/trigger" default-on
	soon "$chip: no trigger is dark, and default-on lit" lit 102
}

board_start
modprobe -a ledtrig-timer ledtrig-oneshot ledtrig-default-on
each_chip by_sysfs
each_chip by_brightnessctl
each_chip by_frame
each_chip start_triggers
each_chip check_triggers
no_violations
finish
