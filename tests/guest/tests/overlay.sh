#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# boot: --board tests/guest/boards/rpi.dts --overlay tests/guest/boards/other-soc.dtso --time-travel
# boot: --label ecspi1=spi0 --label gpio3=gpio --label iomuxc=unused
# The check of a user's overlay passes sound chains whose outputs have other owners.

. /tests/guest/lib/tap.sh

said=$(sh /tests/guest/check-overlay.sh 2>&1)
equal "the overlay passes" 0 $?
equal "no step of that fails" "" "$(echo "$said" | grep -v '^ok \|^1\.\.')"
contains "the chain with only GPIOs is seen" "spi0.0: its spare outputs are GPIOs" "$said"
contains "led-backlight is tried" "display-light lights its LEDs" "$said"
equal "so is every LED" "beside free left right" \
	"$(echo "$said" | sed -n 's/.*: \(.*\) lights, and goes out again/\1/p' | xargs)"
finish
