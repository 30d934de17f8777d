# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# Tells the user what a chain is, and what it can and cannot diagnose. Nothing here changes it.

# tell LINE...: to the user, and for the report.
tell() {
	say "$@"
	printf '%s\n' "$@" >>"$work/board"
}

can() {
	tell "  Can see:    $1"
}

cannot() {
	tell "  Cannot see: $1"
}

explain_gray() {
	can "open and shorted LEDs while lit; outputs shorted to ground"
	can "heat, a bad IREF resistor, a stopped GCLK, a reset"
	if has blank-gpios; then
		can "bridged pins and broken detectors, in a self-test"
	else
		cannot "bridged pins and broken detectors, without blank-gpios"
	fi
}

explain_5712() {
	if has ti,no-off-state-diagnostics; then
		cannot "faults of dark LEDs, with ti,no-off-state-diagnostics"
	else
		can "open, shorted and grounded LEDs while dark, unless they have ti,no-pull-up"
	fi
	if has_dimmers; then
		can "open, shorted and grounded LEDs while lit under one of pwms; a stopped PWM"
	else
		cannot "that a lit LED is good, without pwms"
	fi
	can "bridged pins, in a self-test; heat, a bad IREF resistor, a weak supply, a reset"
}

explain_5816() {
	[ "$diagnosed" = 0 ] ||
		can "open and shorted LEDs while lit, on the $diagnosed with ti,diagnostic"
	[ "$diagnosed" = "$count" ] ||
		cannot "faults of the $((count - diagnosed)) without ti,diagnostic"
	can "thermal shutdown"
	cannot "outputs shorted to ground, bridged pins, or a G1 or G2 that keeps LEDs dark"
}

explain_5916() {
	if [ "$chip" = tlc5925 ]; then
		cannot "any LED's fault, or a bad LE or OE: the chip has no diagnostics"
	elif ! has_special_mode; then
		cannot "any LED's fault, or a bad LE or OE, without Special mode"
	else
		can "that a lit LED has failed, but not why, in a scan that blinks it"
		case $chip in
		*6) cannot "shorted LEDs, dark LEDs or bridged pins" ;;
		*) cannot "dark LEDs or bridged pins" ;;
		esac
	fi
}

explain_plain() {
	cannot "any LED's fault, or a bad latch or blanking pin: the chip has no diagnostics"
}

explain_diagnostics() {
	if ! is_readable; then
		cannot "anything, as the last chip's output is not wired to MISO"
		return
	fi

	can "a broken link to the chips"
	"explain_$family"
	get "$chain/poll_interval_ms"
	case $value in
	0) set -- "when asked" ;;
	*) set -- "every $value ms" ;;
	esac
	! has_err || set -- "$1, and when ERR falls"
	tell "  Looks:      $1"
}

# The check has to clear these, so this is their record.
explain_flags() {
	local file

	for file in "$chain"/chip*/fault_* "$chain"/leds/*/fault_any; do
		! reads "$file" 1 || tell "  Flagged before the check: ${file#"$chain"/}"
	done
}

explain_chain() {
	local count=0 diagnosed=0

	if ! is_bound; then
		tell "$name: $chips x $chip, not bound to its driver"
		explain_log
		return
	fi

	for led in "$chain"/leds/*; do
		[ ! -e "$led" ] || count=$((count + 1))
		[ ! -e "$led/fault_any" ] || diagnosed=$((diagnosed + 1))
	done
	tell "$name: $chips x $chip, with $count LEDs"
	if [ -e "$chain/sync" ]; then
		explain_diagnostics
		explain_flags
	fi
	explain_log
}
