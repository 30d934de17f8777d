# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Places, messages and locks, for every script that runs on the host.

set -euo pipefail
shopt -s inherit_errexit nullglob

TOP=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
# Downloads and kernels, shared by all checkouts.
CACHE=$(realpath -m "${TLC_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/leds-tlc}")
# Modules and logs of this checkout.
WORK=$(realpath -m "${TLC_WORK:-$CACHE/work/$(cksum <<<"$TOP" | cut -d' ' -f1)}")
JOBS=${TLC_JOBS:-$(nproc)}
export TLC_CACHE=$CACHE TLC_WORK=$WORK TLC_JOBS=$JOBS

# Debian keeps depmod out of a user's path.
PATH=$PATH:/usr/sbin:/sbin
# Variables given to our Makefile must not leak into the kernel's.
unset MAKEFLAGS MAKELEVEL MFLAGS ARCH CROSS_COMPILE

say() {
	echo "==> $*" >&2
}

die() {
	echo "${0##*/}: $*" >&2
	exit 1
}

[[ $JOBS =~ ^[1-9][0-9]*$ ]] || die "TLC_JOBS takes a number from 1 up, not '$JOBS'"

# Prints the comment at the head of the running script.
usage() {
	sed -n '3,/^$/s/^# \?//p' "$0" >&2
	exit 2
}

# need_errexit COMMAND: below "if", "!", "&&" or "||", at any depth, the shell lets a function run
# on after a failure, and "set -e" does not help. So a function that must stop is refused there.
need_errexit() {
	local ignored

	declare -F "$1" >/dev/null || return 0
	printf -v ignored %s "$(
		set -e
		false
		echo y
	)"
	[ -z "$ignored" ] || die "a failure in $1 would go unseen in a condition; use \"attempt\""
}

# attempt COMMAND...: runs COMMAND in a subshell up to its first failure, and sets STATUS.
attempt() {
	need_errexit "$1"
	set +e
	(
		set -e
		"$@"
	)
	STATUS=$?
	set -e
}

# capture COMMAND...: as attempt, and sets OUTPUT to all that it printed.
capture() {
	need_errexit "$1"
	set +e
	OUTPUT=$(
		set -e
		"$@" 2>&1
	)
	STATUS=$?
	set -e
}

# silent COMMAND...: for tools that exit with 0 whatever they find, so that only silence is success.
silent() {
	local OUTPUT STATUS

	capture "$@"
	[[ $STATUS != 0 || -n $OUTPUT ]] || return 0
	echo "$OUTPUT"
	return 1
}

# A short hash of standard input.
digest() {
	sha256sum | cut -c1-8
}

# locked PATH COMMAND...: runs COMMAND while no one else works on PATH.
locked() {
	local path=$1
	shift
	mkdir -p "${path%/*}"
	(
		if ! flock -n 9; then
			say "Waiting for another process that is making $path"
			flock 9
		fi
		"$@"
	) 9>"$path.lock"
}

# once DIR COMMAND...: fills DIR by "COMMAND... DIR", unless that has succeeded before.
once() {
	[ -e "$1/.done" ] || locked "$1" fill "$@"
}

fill() {
	local dir=$1
	shift
	[ ! -e "$dir/.done" ] || return 0
	need_errexit "$1"
	mkdir -p "$dir"
	"$@" "$dir" >&2
	touch "$dir/.done"
}

# show_progress LOG COMMAND...
show_progress() {
	local start=$SECONDS shown=$SECONDS steps=0 line

	"${@:2}" 2>&1 | tee "$1" | while read -r line; do
		steps=$((steps + 1))
		if ((SECONDS - shown >= 15)); then
			shown=$SECONDS
			echo "    $((SECONDS - start)) s, step $steps: ${line:0:70}" >&2
		fi
	done
}

# logged LOG COMMAND...: runs a long COMMAND with a sign of life in place of its output.
logged() {
	local STATUS

	attempt show_progress "$@"
	((STATUS)) || return 0
	tail -n 30 "$1" >&2
	die "$2 failed; its output is in $1"
}

# Copies kbuild's output, with a sign of life in place of its line for each file.
kbuild_progress() {
	local start=$SECONDS shown=$SECONDS line

	while IFS= read -r line; do
		if [[ ! $line =~ ^\ \ (CC|LD|AR|MODPOST|BTF|CHECK)\  ]]; then
			printf '%s\n' "$line"
		elif ((SECONDS - shown >= 15)); then
			shown=$SECONDS
			echo "    $((SECONDS - start)) s: ${line##* }"
		fi
	done
}

. "$TOP/scripts/lib/packages.sh"
