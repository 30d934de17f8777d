#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# boot: --board tests/guest/boards/spi-gpio.dts --time-travel
# Every chip behind the kernel's own bit-banging controller.
# shellcheck disable=SC2317 # each_chip calls the function

. /tests/guest/lib/chips.sh

lights() {
	equal "$chip: spi-gpio drives its bus" spi_gpio \
		"$(basename "$(realpath "$chain/../../../driver")")"
	show 0 "$max"
	soon "$chip: brightness lights that LED alone" lit 102
	soon "$chip: it has the data sheet's current" shines 102 "$full" 1000000
}

board_start
each_chip lights
each_chip polled lamp_breaks
check "nothing else was logged" logged_in_all 12
no_violations
finish
