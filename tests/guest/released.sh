#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: released.sh TEST
#
# For scripts/check-upgrade: puts an earlier version's scripts in place of ours, and runs its TEST.

[ -e /usr/local/bin/released.tar ] || { echo "$0 is only for a guest" >&2 && exit 1; }

rm -r /scripts && tar -x -C / -f /usr/local/bin/released.tar &&
	exec sh "/scripts/guest/tests/$1.sh"
