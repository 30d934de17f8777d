# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# Points for which the user looks at the LEDs.

check_dark_at_boot() {
	point dark-at-boot "$no_person" || return 0
	confirm "Did the LEDs of $name stay dark from power-on until the driver loaded?" \
		"the LEDs light before the driver loads" \
		"pull the blanking pins to their dark level" &&
		passed "you saw them stay dark until the driver loaded"
}

check_light() {
	local wires="check the latch, BLANK, OE, G1 and G2, the LED supply, and the addresses"
	local aside=''

	point light "$no_person" "$no_light" || return 0
	[ -z "$in_use$has_lines" ] || aside=", apart from what the kernel drives"
	choose "$our_leds" true

	light_for_test
	confirm "Are all the LEDs of $name lit$aside?" "not all LEDs light" "$wires" || return 0
	show_target
	confirm "Is $target_text the only one that is lit$aside?" \
		"the wrong LEDs light" "$wires" "$target_text" || return 0
	show 0
	confirm "Are they all dark$aside?" "not all LEDs go dark" "$wires" || return 0
	passed "you saw all LEDs lit, then one, then none"
	has_evidence=y
}

# Only a TLC6C5712 can flag a PWM that does not arrive, so on the others the user has to look.
check_dimmers() {
	local file input

	has_dimmers || return 0
	point dimmers "$no_person" "$no_light" "$in_use" "$has_lines" || return 0
	for file in "$chain"/dimmer_*; do
		case $file in
		*g1) input="G1 (DRAIN0 to DRAIN7)" ;;
		*g2) input="G2 (DRAIN8 to DRAIN15)" ;;
		*_g) input=G ;;
		*) input=OE ;;
		esac
		light_for_test
		put "$file" 0
		confirm "Are the LEDs behind $input dark?" \
			"a dimmer at 0 leaves LEDs lit" "check $input, and the PWM's polarity" ||
				return 0
	done
	passed "you saw each dimmer darken its LEDs"
}

check_glow() {
	local no_current=''

	! has ti,no-off-state-diagnostics || no_current="the test current is turned off"
	point glow "$no_person" "$no_light" "$no_current" || return 0
	show 0
	confirm "Shade the LEDs of $name. Are they free of any glow?" \
		"the test current makes dark LEDs glow" "set ti,no-off-state-diagnostics" &&
		passed "you saw no glow from the test current"
}

# Clearing HC halves the current, and clearing CM leaves a third. No gain is ever raised.
check_gain() {
	local file no_room=''

	for file in "$chain"/chip*/current_gain; do
		get "$file"
		[ $((value & 192)) != 0 ] || no_room="a gain is too low to be halved"
	done
	point gain "$no_person" "$no_light" "$in_use" "$no_room" || return 0
	light_for_test
	request "Watch the LEDs of $name, which are about to dim." || return 0
	for file in "$chain"/chip*/current_gain; do
		get "$file"
		put "$file" $((value & 64 ? value - 64 : value - 128))
	done
	confirm "Did they all dim, and stay lit?" "a lower gain does not dim the LEDs" \
		"check LE and OE; $TELL_US" &&
		passed "you saw a lower gain dim the LEDs, and leave the picture"
	restore_settings
}

# Both answers pass: the point only tells whether this board should be polled.
check_scan_blink() {
	point scan-blink "$no_person" "$no_light" "$no_link" || return 0
	light_for_test
	put "$chain/poll_interval_ms" 200
	if ask "The chain is now polled. Is the light of $name steady?"; then
		case $answer in
		y) passed "you saw no blink, so this board can be polled" ;;
		n) passed "you saw the scans blink, so leave polling off" ;;
		esac
	fi
	put "$chain/poll_interval_ms" 0
}
