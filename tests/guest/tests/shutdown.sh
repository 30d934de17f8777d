#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# boot: --board tests/guest/boards/shutdown.dts --time-travel
# A power-off in which the SPI controller unbinds the chain, as a Raspberry Pi's does.

. /tests/guest/lib/tap.sh
. /tests/guest/lib/light.sh

modprobe -a tlc-sim leds-tlc6c5724
use_chain spi0.0
soon "both LEDs are lit" lit 0 1

put "$sim/history" 0
put /sys/kernel/debug/tlc-sim/shutdown 1
check "the shutdown has unbound the chain" test ! -e "$chain/driver"
check "the retained LED alone is lit" lit 0
equal "it never went out" 0 "$(awk '$1 == "0" { print $5 }' "$sim/history")"
no_violations
finish
