#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Runs in the guest. The benchmark binds each board and chain itself, while it measures it.

set -e

peer=/usr/local/bin/gpio-74x164.ko

echo 0 >/sys/bus/spi/drivers_autoprobe
echo 0 >/sys/bus/platform/drivers_autoprobe
modprobe tlc-sim timeless=1
modprobe ledtrig-pattern
modprobe -a spi-gpio ledtrig-timer leds-gpio leds-tlc5916 leds-tlc6c5712 leds-tlc6c5724 leds-tlc6c5816
[ ! -e $peer ] || insmod $peer
# A board makes a device for its PWM.
echo 1 >/sys/bus/platform/drivers_autoprobe
grep -qx tlc-sim /sys/devices/system/clocksource/clocksource0/current_clocksource
mkdir /sys/kernel/tracing/instances/bench
exec tlc-bench "$@"
