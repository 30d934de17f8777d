# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# Points, their results, and questions to the user.

points=0 passes=0 failures=0 untried=0 doubts=''
no_hands=${batch:+it needs a person, and --batch was given}

say() {
	printf '%s\n' "$@"
}

# point NAME [OBSTACLE]...: starts on a point, unless an obstacle is not empty.
point() {
	local obstacle

	point=$1 points=$((points + 1))
	shift
	for obstacle; do
		[ -z "$obstacle" ] || { not_tried "$obstacle" && return 1; }
	done
	say "  [$points] $point"
	frames_mark $points
	return 0
}

# record RESULT TEXT
record() {
	printf '%s|%s|%s|%s|%s\n' $points "$name" "$point" "$1" "$2" >>"$work/results"
	frames_mark 0
}

passed() {
	passes=$((passes + 1))
	say "      passed: $1"
	record passed "$1"
}

failed() {
	failures=$((failures + 1))
	say "      FAILED: $1"
	record FAILED "$1"
}

not_tried() {
	untried=$((untried + 1))
	record 'not tried' "$1"
}

# doubt TEXT: the board cannot be called good, even if nothing fails.
doubt() {
	doubts="$doubts
  $name: $1"
}

# prompt TEXT KEYS: sets answer to the first letter of one. The end of the input skips the rest.
prompt() {
	say "? $1 [$2]"
	if ! read -r answer; then
		no_hands="the answers ran out" answer=s
	fi
	case $answer in
	[yY] | [yY]es) answer=y ;;
	[nN] | [nN]o) answer=n ;;
	[sS] | [sS]kip) answer=s ;;
	esac
}

# ask QUESTION: sets answer to y or n. Fails, and ends the point, if it is skipped.
ask() {
	while prompt "$1" 'y, n, or s to skip'; do
		case $answer in
		y | n) return 0 ;;
		s) not_tried "${no_hands:-skipped}" && return 1 ;;
		esac
	done
}

# confirm QUESTION FAILURE: the point goes on only if the answer is yes.
confirm() {
	ask "$1" || return
	[ "$answer" = y ] || { failed "$2" && return 1; }
}

# request ACTION [UNDOING]: fails, and ends the point, if it is skipped.
request() {
	to_undo=${2-}
	while prompt "$1" 'Enter when done, or s to skip'; do
		case $answer in
		'' | y) return 0 ;;
		s | n) to_undo='' && not_tried "${no_hands:-skipped}" && return 1 ;;
		esac
	done
}

# Has the last request undone. If nobody does that, nothing more is asked.
undo() {
	prompt "$to_undo" 'Enter when done'
	case $answer in
	s | n)
		no_hands="the board was left as it was for $point"
		say "      $to_undo"
		doubt "$no_hands"
		;;
	esac
	to_undo=''
	[ -z "$no_hands" ]
}
