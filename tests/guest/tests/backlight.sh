#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# boot: --board tests/guest/boards/cluster.dts --program scripts/examples/backlight-wave.c
# The example program for the frame file, on the demo's backlight.

. /tests/guest/lib/tap.sh
. /tests/guest/lib/light.sh

modprobe -a tlc-sim leds-tlc6c5724
use_chain spi0.0
eventually test -e "$chain/sync"
put "$chain/poll_interval_ms" 0
dd if=/dev/zero of="$chain/frame" bs=384 count=1 2>/dev/null
put "$chain/fault_scan" 1
put "$sim/history" 0
put "$sim/counters" 0

check "it plays 12 frames" backlight-wave "$chain/frame" 12
contains "each is one latch" "latches 12," "$(tr '\n' , <"$sim/counters")"
equal "they light all 128 zones" 128 "$(awk '$4' "$sim/history" | wc -l)"
equal "the ripples are centred" "$(cut -d' ' -f4 "$sim/light" | tac)" "$(cut -d' ' -f4 "$sim/light")"
refuses "it needs a number of frames" backlight-wave "$chain/frame" some
refuses "it reports a write that fails" backlight-wave /dev/full 1
no_violations
finish
