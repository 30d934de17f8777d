# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Runs and counts the steps of a check script.

PASSED=0 FAILED=0

# check CLAIM COMMAND...: runs COMMAND in a subshell, and shows its output if it fails.
check() {
	local claim=$1 output status
	shift

	# As the operand of "if" or "||", COMMAND would run with errexit ignored.
	set +e
	output=$(
		set -e
		"$@" 2>&1 </dev/null
	)
	status=$?
	set -e
	if ((status == 0)); then
		PASSED=$((PASSED + 1))
		echo "ok - $claim"
	else
		FAILED=$((FAILED + 1))
		echo "not ok - $claim"
		tail -n 40 <<<"$output" | sed 's/^/    /'
	fi
}

tally() {
	echo "${0##*/}: $PASSED passed, $FAILED failed"
	((FAILED == 0))
}
