# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# Starts each point, and records its result.

# Remedies that several points share.
TELL_US="if the wiring is good, the driver is wrong for this chip: send us the report"
CHECK_THE_BUS="check the SPI wires and the chips' supply, and try a lower spi-max-frequency"
LESS_CAPACITANCE="bring the pin's capacitance under 1 nF, or do not run it at a low current"
SEE_THE_LOG="see the kernel's log for the device that fails"

points=0 passes=0 failures=0 untried=0

say() {
	printf '%s\n' "$@"
}

# point NAME [OBSTACLE]...: starts a point. An obstacle, such as $no_link, is empty or a reason why
# the point cannot be tried; then this records the first reason, and fails.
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

# describe_problem FILE TITLE REMEDY PLACES: adds a paragraph for the end of the output.
describe_problem() {
	append "$1" "$NEWLINE$2"
	each_item "$NEWLINE" "${4:-the whole chain}" describe_place "$1"
	append "$1" "  Remedy: $3"
}

describe_place() {
	append "$1" "  Where:  $name, $item"
}

# failed WHAT REMEDY [PLACES]: PLACES has a line for each LED or chip; by default, the whole chain.
failed() {
	local text="$1"

	[ -z "${3-}" ] || text="$text: ${3%%"$NEWLINE"*}"
	case ${3-} in *"$NEWLINE"*) text="$text, and more" ;; esac
	failures=$((failures + 1))
	say "      FAILED: $text"
	record FAILED "$text"
	describe_problem "$work/failures" "Failed \"$point\": $1" "$2" "${3-}"
}

not_tried() {
	untried=$((untried + 1))
	record 'not tried' "$1"
}

# inconclusive WHAT REMEDY [PLACES]: the board cannot be called good, even if nothing fails.
inconclusive() {
	describe_problem "$work/doubts" "Evidence is lacking: $1" "$2" "${3-}"
}
