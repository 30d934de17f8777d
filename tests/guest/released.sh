#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: released.sh TEST [EDIT]
#
# For scripts/check-upgrade: puts an earlier version's scripts, tools and tests in place of ours,
# and runs its file TEST, as changed by the sed script EDIT.

[ -e /usr/local/bin/released.tar ] || { echo "$0 is only for a guest" >&2 && exit 1; }

PATH=/scripts/tools:$PATH
rm -r /scripts /tests && tar -x -C / -f /usr/local/bin/released.tar && sed -i "${2-}" "$1" &&
	exec sh "$1"
