#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# boot: --board tests/guest/boards/check-scaling.dts --time-travel --timeout 1800
# The work of leds-tlc-check grows no faster than the number of LEDs. It is counted, not timed.
# With the argument "longest", on boards/check-longest.dts, it checks 1,536 LEDs instead.
# shellcheck shell=dash disable=SC2317 # operator.sh calls every_led

. /tests/guest/lib/operator.sh

every_led() {
	printf '%s\n' "$chain"/of_node/led@* | awk '
		sub(/.*@/, "") { described[$0] = 1; next }
		$1 in described { printf "%s%s", space, $1; space = " " }' - "$sim/light"
}

# Makes a copy of the tool that logs each command with its arguments expanded. The length of that
# log is how much text the shell has handled, which a count of commands or of reads would miss.
trace_the_tool() {
	mkdir /tmp/tools
	ln -s /scripts/share /tmp/share
	sed 's,^exec 2>/dev/null$,exec 2>/tmp/trace; set -x,' "$CHECK" >/tmp/tools/leds-tlc-check
	CHECK=/tmp/tools/leds-tlc-check
}

count_processes() {
	awk '$1 == "processes" { print $2 }' /proc/stat
}

count_messages() {
	echo $(($(cat "$chain/statistics/spi_sync") + $(cat "$chain/statistics/spi_async")))
}

# measure RUNNER CHAIN: adds the run's costs to text, variables, processes and messages.
measure() {
	local processes_before messages_before

	use_chain "$2"
	messages_before=$(count_messages) processes_before=$(count_processes)
	"$1" "$2"
	processes="$processes $(($(count_processes) - processes_before))"
	messages="$messages $(($(count_messages) - messages_before))"
	text="$text $(wc -c </tmp/trace)"
	variables="$variables $(grep -oE '[a-z_0-9]+=' /tmp/trace | sort -u | wc -l)"
}

# is_linear CLAIM COST COST COST: the third 8 LEDs cost what the second 8 did, within 0.5%.
is_linear() {
	check "$1" test $(($3 > $2 && ($4 - $3) * 200 <= ($3 - $2) * 201)) = 1
	echo "# $2 $3 $4"
}

# is_flat CLAIM COST COST COST: 16 more LEDs add less than 8, which allows for stray polls.
is_flat() {
	check "$1" test $(($2 > 0 && $4 - $2 < 8)) = 1
	echo "# $2 $3 $4"
}

# scales TITLE RUNNER STATUS [POINTS]
# shellcheck disable=SC2086 # three numbers each
scales() {
	local text='' variables='' processes='' messages='' device

	for device in spi0.0 spi0.1 spi0.2; do
		measure "$2" $device
		ends "$1: $device" "$3" "${4-}"
	done
	is_linear "$1: the text that the shell handles is linear" $text
	is_flat "$1: no variable for each LED" $variables
	is_flat "$1: no process for each LED" $processes
	is_flat "$1: no SPI message for each LED" $messages
}

open_every_led() {
	local address

	for address in $(every_led); do
		put "$sim/led_fault" "$address open"
	done
}

three_sizes() {
	trace_the_tool
	scales "good LEDs" attended 0

	for device in spi0.0 spi0.1 spi0.2; do
		on "$device" open_every_led
	done
	scales "open LEDs" batch 1 leds
	equal "the output ends with the first 8 of them" 8 "$(ending | grep -c Where:)"
	says "and counts the others" 'and 16 more, which the report lists'
	equal "the report has them all" 24 "$(grep -c Where: "$REPORT")"
}

longest() {
	use_chain spi0.0
	attended spi0.0
	ends "1,536 good LEDs pass" 0
	says "each is judged" 'LEDs that read ok: 1536$'

	put "$sim/led_fault" '2a11 short'
	batch spi0.0
	ends "one of them fails" 1 leds
	contains "and is named" 'spi0.0::chip42-outb5 (chip 42, OUTB5) reads short' "$(ending)"
}

operator_start
"${1:-three_sizes}"
finish
