#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# boot: --board tests/guest/boards/fail-safe.dts --time-travel
# boot: --panic spi0.0=0.spi0.1=0.spi0.2=1.spi0.3=1
# A real panic. The simulator's last words count the lit outputs, and scripts/boot checks them.

. /tests/guest/lib/tap.sh
. /tests/guest/lib/light.sh

modprobe -a tlc-sim leds-tlc6c5724 leds-tlc6c5816 leds-tlc5916
soon "the gray chain is lit beforehand" on spi0.0 lit 1 2
soon "so is the one with two blanking inputs" on spi0.1 lit 0 8

# The notifier of the first probe must have gone with it.
put /sys/bus/spi/drivers/leds-tlc6c5724/unbind spi0.0
put /sys/bus/spi/drivers/leds-tlc6c5724/bind spi0.0
soon "the gray chain is lit after a new probe" on spi0.0 lit 1 2

(finish)
# Changing a setting waits until the terminal has sent everything.
stty -onlcr
put /sys/kernel/debug/tlc-sim/panic 1
