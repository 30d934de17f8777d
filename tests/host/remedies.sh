#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# leds-tlc-check tells apart the drivers' messages that begin alike and have different causes.

. tests/guest/lib/tap.sh
. scripts/share/leds-tlc/check/kernel-log.sh

# advises PART MESSAGE
advises() {
	find_remedy "$2"
	contains "$2" "$1" "$remedy"
}

cell='/spi/led-controller@0: nvmem-cells: "dot-correction"'
advises "not behind this SPI bus" \
	"on/off only: Special mode cannot use blank-gpios behind the same SPI bus"
advises "wire LE and OE to GPIOs" "on/off only: Special mode needs latch-gpios"
advises "enable the EEPROM" "$cell is not used, as /eeprom/cell@0 is in a disabled node"
advises "program the cell" "$cell is blank, and is not used"
finish
