#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: kunit-shard.sh GLOB...
#
# As kunit.sh, for the suites that match each GLOB. KUnit's filter holds only one at a time.

set -e

if [ -e /proc/sys/kernel/hung_task_timeout_secs ]; then
	echo 280 >/proc/sys/kernel/hung_task_timeout_secs
	echo 10 >/proc/sys/kernel/hung_task_check_interval_secs
fi

for driver in /lib/modules/*/leds-tlc[0-9]*.ko; do
	modprobe -a tlc-sim "$(basename "$driver" .ko)"
done

while :; do
	printf %s "$1" >/sys/module/kunit/parameters/filter_glob
	shift
	# That runs the last, and unloads everything.
	[ $# -gt 0 ] || exec sh /tests/guest/kunit.sh
	modprobe leds-tlc-test
	rmmod leds-tlc-test
done
