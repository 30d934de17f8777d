#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# boot: --board tests/guest/boards/rpi.dts --time-travel
# boot: --overlay Documentation/leds/tlc/getting-started.rst
# boot: --program Documentation/leds/tlc/getting-started.rst
# boot: --overlay Documentation/leds/tlc/cluster.rst
# boot: --program Documentation/leds/tlc/cluster.rst
# boot: --overlay Documentation/leds/tlc/backlight.rst
# boot: --program Documentation/leds/tlc/backlight.rst
# boot: --overlay Documentation/leds/tlc/front-panel.rst
# boot: --program Documentation/leds/tlc/front-panel.rst
# The manual's worked examples, with the overlays and the commands that their pages show.

. /tests/guest/lib/page.sh

start_without_drivers
follow getting-started.rst spi0.0
follow cluster.rst spi0.1
follow backlight.rst spi0.2
follow front-panel.rst spi0.3
finish_pages
