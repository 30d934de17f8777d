#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# No step of a script can fail unseen, wherever scripts/lib runs a function for it.
# shellcheck disable=SC2016 # the commands are for another shell

. tests/guest/lib/tap.sh

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# run COMMANDS: prints their output on one line, and then their status.
run() {
	cd "$scratch" || return
	bash -c '. "$1/common.sh"; . "$1/tally.sh"; half() { false; true; }; eval "$2"' \
		script "$OLDPWD/scripts/lib" "$1" 2>&1 | tr '\n' ' '
	echo "-> ${PIPESTATUS[0]}"
}

equal "attempt stops at the first failure" "1 -> 0" "$(run 'attempt half; echo $STATUS')"
contains "so does check" "0 passed, 1 failed -> 1" "$(run 'check it half; tally')"
contains "so does silent" "-> 1" "$(run 'silent half')"
contains "so does logged" "half failed" "$(run 'logged log half')"
contains "so does once" "-> 1" "$(run 'once ./dir half')"
for call in 'attempt half' 'check it half' 'silent half' 'logged log half' 'once ./dir half'; do
	contains "in a condition, $call is refused" "would go unseen" "$(run "if $call; then :; fi")"
done
check "nothing is marked as made" test ! -e "$scratch/dir/.done"
equal "a program may run in a condition" "quiet -> 0" "$(run 'silent sleep 0 && echo quiet')"
contains "a script that checks nothing fails" "0 passed, 0 failed -> 1" "$(run tally)"
finish
