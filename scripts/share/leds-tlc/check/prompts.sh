# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# Asks the user questions, and to change the board and change it back.

no_person=${batch:+it needs a person, and --batch was given}
to_undo=''

# prompt TEXT KEYS: sets answer to the first letter of one. The end of the input skips the rest.
prompt() {
	say "? $1 [$2]"
	if ! read -r answer; then
		no_person="the answers ran out" answer=s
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
		s) not_tried "${no_person:-skipped}" && return 1 ;;
		esac
	done
}

# confirm QUESTION WHAT REMEDY [PLACES]: unless the answer is yes, fails and ends the point.
confirm() {
	ask "$1" || return
	[ "$answer" != y ] || return 0
	shift
	failed "$@"
	return 1
}

# request ACTION [UNDOING]: fails, and ends the point, if it is skipped.
request() {
	to_undo=${2-}
	while prompt "$1" 'Enter when done, or s to skip'; do
		case $answer in
		'' | y) return 0 ;;
		s | n) to_undo='' && not_tried "${no_person:-skipped}" && return 1 ;;
		esac
	done
}

# Asks the user to undo the last request. If that is skipped, nothing more is asked.
undo() {
	prompt "$to_undo" 'Enter when done'
	case $answer in
	s | n)
		no_person="the change to the board for $point was not undone"
		say "      $to_undo"
		inconclusive "$no_person" "$to_undo"
		;;
	esac
	to_undo=''
	[ -z "$no_person" ]
}
