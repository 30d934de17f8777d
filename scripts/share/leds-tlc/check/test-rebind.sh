# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# Points for which the driver is unbound from the chain, and bound again.

unbind() {
	unbound_from=$(readlink -f "$chain/driver")
	put "$unbound_from/unbind" "$name"
}

# rebind: fails the point if the driver does not come back.
rebind() {
	bind_again && return
	failed "the driver does not bind again" "see the kernel's log for the reason"
	return 1
}

is_retained() {
	[ -e "$node/retain-state-shutdown" ]
}

note_retained() {
	locate
	! is_retained || retains=y
}

# Probe switches EN on. If the chips are not ready for its first word, the link is down.
check_ready() {
	local no_enable=''

	has enable-gpios || no_enable="the driver does not switch EN"
	point ready "$no_link" "$no_enable" "$no_unbind" \
		"${retains:+a retained LED keeps the chips enabled}" || return 0
	show 0
	unbind
	rebind || return 0
	if link_is_up; then
		passed "the chips take the first word after EN"
	else
		failed "the chips miss the first words after EN" \
			"check that EN has a fast edge; $TELL_US"
		sleep 1
	fi
}

check_retain() {
	local no_led=''

	[ -n "$retains" ] || no_led="no LED has retain-state-shutdown"
	point retain "$no_led" "$no_person" "$no_unbind" || return 0
	choose "$our_leds" is_retained
	restore_settings
	light_for_test
	show_target
	unbind
	if confirm "The driver is now unbound. Is $target_text still lit?" \
		"a retained LED goes out at unbind" \
		"use GPIOs, PWMs and regulators that keep their state when they are released" \
		"$target_text"; then
		rebind && passed "you saw a retained LED outlast an unbind"
	else
		bind_again
	fi
}

check_rebinding() {
	local retains='' no_unbind="${in_use:-$has_lines}"

	! has ti,backlight && ! has '#cooling-cells' ||
		no_unbind="the kernel uses the chain as a backlight or for cooling"
	! exists "$chain"/of_node/*/retain-state-shutdown || each_led "$our_leds" note_retained

	[ "$family" != 5816 ] || check_ready
	check_retain
}
