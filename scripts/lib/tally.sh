# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Runs and counts the steps of a check script.

PASSED=0 FAILED=0

# check CLAIM COMMAND...: runs COMMAND in a subshell, and shows its output if it fails.
check() {
	local claim=$1 OUTPUT STATUS

	capture "${@:2}" </dev/null
	if ((STATUS == 0)); then
		PASSED=$((PASSED + 1))
		echo "ok - $claim"
	else
		FAILED=$((FAILED + 1))
		echo "not ok - $claim"
		tail -n 40 <<<"$OUTPUT" | sed 's/^/    /'
	fi
}

# Fails too if nothing was checked.
tally() {
	echo "${0##*/}: $PASSED passed, $FAILED failed"
	((PASSED > 0 && FAILED == 0))
}
