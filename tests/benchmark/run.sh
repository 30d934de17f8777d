#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Runs in the guest. The benchmark binds each chain itself, while it measures it.

set -e

echo 0 >/sys/bus/spi/drivers_autoprobe
modprobe tlc-sim
echo 0 >/sys/bus/platform/drivers_autoprobe
modprobe -a gpio-74x164 leds-gpio leds-tlc5916 leds-tlc6c5712 leds-tlc6c5724 leds-tlc6c5816
exec tlc-bench "$@"
