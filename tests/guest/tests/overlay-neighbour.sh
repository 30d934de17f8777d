#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# boot: --board tests/guest/boards/rpi.dts --overlay tests/guest/boards/fast-neighbour.dtso
# boot: --time-travel
# The check of a user's overlay says whose clock is too fast for a chain.

. /tests/guest/lib/tap.sh

said=$(sh /tests/guest/check-overlay.sh 2>&1)
equal "the overlay fails" 1 $?
equal "for its timing alone" "the chips saw no protocol or timing violation" \
	"$(echo "$said" | sed -n 's/^not ok [0-9]* - //p')"
contains "the cause is given" "spi0.0 shifts on every clock, and so also takes the faster" "$said"
equal "the fast neighbour is named, and not the slow one" \
	"spi0.1 (led-controller@1, spi-max-frequency = <4000000>)" \
	"$(echo "$said" | sed -n 's/^#   \(spi\)/\1/p')"
finish
