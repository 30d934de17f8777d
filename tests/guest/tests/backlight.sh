#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# boot: --board tests/guest/boards/cluster.dts --program scripts/examples/backlight-wave.c
# The example program for the frame file, on the demo's backlight.
# shellcheck shell=dash disable=SC2317 # check calls the functions

. /tests/guest/lib/tap.sh
. /tests/guest/lib/light.sh

VSYNC=/sys/kernel/debug/tlc-sim/vsync

# Zones as far from the middle are as bright, and on the way out the light both rises and falls.
centred_ripples() {
	awk '{
		row = int((NR - 1) / 16); column = (NR - 1) % 16
		x = 2 * column - 15; y = 2 * row - 7; ring = x * x + y * y
		if (ring in duty && duty[ring] != $4) { print $1, "is off its ring"; bad = 1 }
		duty[ring] = $4
		if (row == 4 && column > 8) { rises += $4 > last; falls += $4 < last }
		last = $4
	} END {
		if (!rises || !falls) print "the light does not ripple"
		exit bad || NR != 128 || !rises || !falls
	}' "$sim/light"
}

# Prints why the picture fails, if it does.
rejection() {
	centred_ripples >/tmp/why || cat /tmp/why
}

# Shows the frame on standard input, for longer than a PWM cycle.
show_bytes() {
	cat >/tmp/frame && dd if=/tmp/frame of="$chain/frame" bs=384 status=none && sleep 0.1
}

modprobe -a tlc-sim leds-tlc6c5724
use_chain spi0.0
eventually test -e "$chain/sync"
put "$chain/poll_interval_ms" 0
dd if=/dev/zero of="$chain/frame" bs=384 count=1 2>/dev/null
put "$chain/fault_scan" 1
put "$sim/history" 0
put "$sim/counters" 0

put "$VSYNC" '15 15'
sleep 0.2
cat "$VSYNC" >/dev/null
check "it plays 12 frames" backlight-wave "$chain/frame" 12
check "each waits for a vsync of its own" test "$(sed -n 's/^edges //p' "$VSYNC")" -ge 11
put "$VSYNC" off
contains "each is one latch" "latches 12," "$(tr '\n' , <"$sim/counters")"
equal "they light all 128 zones" 128 "$(awk '$4' "$sim/history" | wc -l)"
check "the ripples are centred" centred_ripples
check "it also plays while the display is off" backlight-wave "$chain/frame" 3

cat "$chain/frame" >/tmp/ripples
{ tail -c 48 /tmp/ripples && head -c 336 /tmp/ripples; } | show_bytes
contains "those a row further down would not pass" "off its ring" "$(rejection)"
head -c 384 /dev/zero | tr '\0' '\10' | show_bytes
equal "nor would a flat picture" "the light does not ripple" "$(rejection)"

refuses "it needs a number of frames" backlight-wave "$chain/frame" some
refuses "it needs a chain" backlight-wave /dev/full 1
refuses "it reports a write that fails" backlight-wave "$chain/sync" 1
no_violations
finish
