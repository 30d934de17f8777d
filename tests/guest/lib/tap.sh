# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# Results of an in-guest test, as TAP. Each CLAIM names one result; a test ends with "finish".

tap_count=0
tap_failed=0

pass() {
	tap_count=$((tap_count + 1))
	printf 'ok %d - %s\n' $tap_count "$1"
}

# fail CLAIM [DETAIL]...
fail() {
	local claim="$1"
	shift
	tap_count=$((tap_count + 1))
	tap_failed=1
	[ $# -eq 0 ] || printf '%s\n' "$@" | sed 's/^/# /'
	printf 'not ok %d - %s\n' $tap_count "$claim"
}

# skip CLAIM REASON
skip() {
	pass "$1 # SKIP $2"
}

# check CLAIM COMMAND...: COMMAND succeeds. It runs in a subshell.
check() {
	local claim="$1" output
	shift
	if output=$("$@" 2>&1); then
		pass "$claim"
	else
		fail "$claim" "failed: $*" "$output"
	fi
}

# refuses CLAIM COMMAND...: COMMAND runs, and fails.
refuses() {
	local claim="$1" output status=0
	shift
	output=$("$@" 2>&1) || status=$?
	case $status in
	0 | 126 | 127) fail "$claim" "status $status: $*" "$output" ;;
	*) pass "$claim" ;;
	esac
}

# equal CLAIM EXPECTED ACTUAL
equal() {
	if [ "$2" = "$3" ]; then
		pass "$1"
	else
		fail "$1" "expected: $2" "     got: $3"
	fi
}

# contains CLAIM PART TEXT
contains() {
	case $3 in
	*"$2"*) pass "$1" ;;
	*) fail "$1" "expected: $2" "      in: $3" ;;
	esac
}

# eventually COMMAND...: repeats COMMAND until it succeeds, for at least ten seconds.
eventually() {
	local tries=200
	until "$@" >/dev/null 2>&1; do
		tries=$((tries - 1))
		[ $tries -gt 0 ] || return 1
		sleep 0.05
	done
}

finish() {
	echo "1..$tap_count"
	exit $tap_failed
}
