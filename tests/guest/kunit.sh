#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Runs the KUnit suites, whose results go to the kernel's log, and unloads everything again.

set -e

# modprobe waits for a whole test at a time, and KUnit allows one 300 s.
if [ -e /proc/sys/kernel/hung_task_timeout_secs ]; then
	echo 280 >/proc/sys/kernel/hung_task_timeout_secs
	echo 10 >/proc/sys/kernel/hung_task_check_interval_secs
fi

drivers=$(find /lib/modules -name 'leds-tlc[0-9]*.ko' -exec basename {} .ko \;)
# shellcheck disable=SC2086 # one word for each module
modprobe -a tlc-sim $drivers

# Before Linux 6.0 the module runs its suites itself, and so needs the filter.
filter=
if modinfo -p leds-tlc-test | grep -q ^filter_glob; then
	filter=$(sed -n 's/.*kunit\.\(filter_glob=[^ ]*\).*/\1/p' /proc/cmdline)
fi
modprobe leds-tlc-test ${filter:+"$filter"}

# The newest module comes first, so each goes before those that it uses.
cut -d' ' -f1 /proc/modules | xargs rmmod
