# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# Points for which the user bridges two pins, and removes the bridge again.

# Outputs in parallel may be bridged by design. The pins of a gray chip run G, R, B.
suits_bridging() {
	[ -e "$led/multi_index" ] || merit=1
	[ "$merit" = 0 ] || [ ! -e "$node/led-sources" ]
}

# Sets the lowest current, as two bridged outputs could send both theirs through one LED.
lower_currents() {
	show 0
	if [ "$family" = gray ]; then
		set_all 0 "$chain"/chip*/brightness_control_*
	else
		each_led "$our_leds" lower_led_current
	fi
	clear_flags
}

lower_led_current() {
	local zeros=''

	get "$led/dot_correction"
	for _ in $value; do
		zeros="$zeros 0"
	done
	put "$led/dot_correction" "${zeros# }"
}

note_bridged() {
	! reads "$led/health" adjacent || bridged=y
}

# The currents come back only once the bridge is seen to be gone, or the user gives up.
have_bridge_removed() {
	local removal="$to_undo" bridged=y

	while [ -n "$bridged" ] && undo; do
		self_test
		bridged=''
		each_led "$good_leds" note_bridged
		[ -z "$bridged" ] || to_undo="The pins are still bridged. $removal"
	done
}

check_bridge() {
	local output other no_led='' before=''

	[ -n "$no_person" ] || choose "$good_leds" suits_bridging ||
		no_led="no good LED has one output"
	no_bridge="no pins were bridged" err_fired=''
	point bridge "$no_person" "$no_verdicts" "$in_use" "$no_blank" "$no_led" || return 0

	output=$((target_address % 256)) other=$((target_address % 256 ^ 1))
	[ "$family" != gray ] || other=$((output % 3 ? output - output % 3 : output + 2))
	name_pin "$other"
	lower_currents
	if request "Bridge the pin of $target_text to $pin." \
		"Remove the bridge from $target_text."; then
		[ -n "$no_err" ] || ! count_interrupts || before=$interrupts
		self_test
		[ -z "$before" ] || ! count_interrupts || err_fired=$((interrupts > before))
		judge_bridge
		have_bridge_removed
	fi
	restore_settings
}

judge_bridge() {
	local remedy="check that the bridge joins just those pins"

	no_bridge="bridge failed"
	[ "$family" = gray ] || remedy="$remedy; registers A8h and A9h may be swapped"
	find_blamed "$good_leds" "$target"
	if ! reads "$target/fault_adjacent" 1; then
		failed "the self-test misses a bridge" "$remedy; $TELL_US" \
			"$target_text${blamed:+$NEWLINE$blamed}"
	elif [ "$blames" -gt 1 ]; then
		failed "with one bridge at $target_text, other LEDs have faults" \
			"$remedy; $TELL_US" "$blamed"
	else
		passed "the self-test names the pins that are bridged"
		no_bridge=''
	fi
}

check_unused_pins() {
	point unused-pins "$no_person" "$no_verdicts" "$in_use" "$no_blank" || return 0
	lower_currents
	if request "Bridge pin 7 of chip 0 to pin 8." "Remove the bridge from pin 7."; then
		self_test
		if reads "$chain/chip0/fault_self_test" 1; then
			passed "a bridge to an unused pin fails the self-test"
		else
			failed "the self-test misses a bridge to an unused pin" "$TELL_US" \
				"chip 0, pins 7 and 8"
		fi
		have_bridge_removed
	fi
	restore_settings
}
