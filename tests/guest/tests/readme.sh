#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# boot: --board tests/guest/boards/rpi.dts --overlay README.md --program README.md --time-travel
# The README's example.

. /tests/guest/lib/page.sh

start_without_drivers
follow README.md spi0.0
finish_pages
