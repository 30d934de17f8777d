#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# For scripts/check-vcd: records the pins and the tlc_frame tracepoint while each chip of
# boards/one-bus.dts takes one frame, in /out/<chip>.vcd and /out/<chip>.trace.
# shellcheck disable=SC2317 # each_chip calls the functions

. /tests/guest/lib/chips.sh

# Waits for the scan that follows a probe.
settle() {
	put "$chain/fault_scan" 1
}

record() {
	# Another chain's clocks in the shift registers would make this frame call for a scan.
	settle
	put "$TRACING/trace" ''
	put "$sim/vcd" 1
	case $max in
	4095) show_frame 0xabc 0x123 ;;
	256) show_frame 64 128 ;;
	1) show_frame 1 1 ;;
	esac
	put "$sim/vcd" 0
	cat "$sim/vcd" >"/out/$chip.vcd"
	grep "tlc_frame: $device " "$TRACING/trace" >"/out/$chip.trace"
}

board_start
each_chip settle
put "$TRACING/set_event" leds_tlc:tlc_frame
each_chip record
finish
