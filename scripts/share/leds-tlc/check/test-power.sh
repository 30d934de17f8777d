# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# Points for which the user interrupts the clock, the LED supply or the chips' own supply.

check_clock_loss() {
	point clock-loss "$no_person" "$no_verdicts" "$in_use" || return 0
	light_for_test
	show 0
	request "Disconnect GCLK from the chips of $name." "Connect GCLK again." || return 0
	scan
	if chips_with clock; then
		passed "a stopped GCLK is flagged by one scan"
	else
		failed "a stopped GCLK is not flagged" "$TELL_US"
	fi
	undo
	scan
}

# A gray chip has no flag for its supply, but the self-test fails without it.
supply_is_missed() {
	chips_with supply self_test && return
	[ "$family" = gray ] && reads "$chain/self_test" fail && ! find_blamed "$our_leds"
}

check_supply_loss() {
	local action="Switch the LED supply of $name off."
	local sense="check that SENSE is on the LEDs' supply; $TELL_US"

	[ "$family" = gray ] || action="Turn the LED supply of $name slowly down to 0 V."
	point supply-loss "$no_person" "$no_verdicts" "$in_use" || return 0
	light_for_test
	[ "$family" = gray ] || put "$chain/poll_interval_ms" 50
	if request "$action" "Bring the LED supply back."; then
		scan
		[ "$family" != gray ] || self_test
		if find_blamed "$good_leds"; then
			failed "with no LED supply, a good LED reads as faulty" "$sense" "$blamed"
		elif supply_is_missed; then
			passed "a missing supply is noticed, and no LED is blamed for it"
		else
			failed "a missing LED supply is not flagged" "$sense"
		fi
		undo
		self_test
	fi
	put "$chain/poll_interval_ms" 0
}

check_dip_by_flag() {
	point power-dip "$no_person" "$no_verdicts" "$in_use" || return 0
	light_for_test
	request "Dip VCC of the chips of $name below 2.4 V, and bring it back." || return 0
	scan
	if chips_with reset; then
		clear_flags
		! stays_ok "after the reset" "$TELL_US" ||
			passed "a dip is flagged, and the registers are restored"
	elif link_is_up; then
		not_tried "no chip lost its registers"
	else
		failed "a chip lost its registers, and did not set its POR flag" "$TELL_US"
	fi
}

# The first frame after the dip is dark: a chip whose reset goes unnoticed is at its highest gain.
check_dip_by_frame() {
	local before

	point power-dip "$no_person" "$no_verdicts" "$no_frames" || return 0
	choose "$good_leds" true
	light_for_test
	frames_collect
	show_target
	count_messages "$chain/.."
	before=$messages
	request "Dip VDD of the chips of $name until $target_text goes out, and bring it back." ||
		return 0
	count_messages "$chain/.."
	frames_mark "$points"
	show 0
	frames_study
	scan

	if [ "$messages" != "$before" ]; then
		not_tried "the bus was in use meanwhile: stop the other chains' polls"
	elif [ "$came_out" = "$was_held" ]; then
		failed "the shift register outlasts a dip, so a lowered gain is not restored" \
			"$TELL_US"
	elif [ -n "${came_out##*[!0]*}" ]; then
		light_for_test
		! stays_ok "after the dip" "$TELL_US" || passed "a dip empties the shift register"
	else
		failed "after a dip the shift registers hold $came_out, and not zeros" "$TELL_US"
	fi
}
