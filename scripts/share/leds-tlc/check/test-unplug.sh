# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# Points for which the user unplugs an LED, and plugs it in again.

# A lit TLC6C5712 output that has no pulses is judged only by a self-test.
update_verdicts() {
	if [ "$family" = 5712 ] && [ -n "$no_dimmer" ]; then
		self_test
	else
		scan
	fi
}

# Prefers the LED with which the most points can be tried.
suits_unplugging() {
	! is_dimmed || merit=$((merit + 2))
	[ -e "$node/ti,no-pull-up" ] || [ -e "$led/multi_index" ] || merit=$((merit + 1))
	[ "$family" != 5816 ] || ! is_first_in_reply || merit=$((merit + 4))
}

# stays_open WHEN REMEDY: fails the point unless the target reads as unplugged, and as nothing else.
stays_open() {
	local led="$target"

	update_verdicts
	read_faults
	if reads "$target/health" "$open" && [ "$faults" = "$open" ]; then
		return 0
	fi
	get "$target/health"
	[ "$value" = ok ] || value=${faults:-$value}
	failed "$1, an unplugged LED does not read $open" "$2" "$target_text reads $value"
	return 1
}

# Fails the point if a good LED has a fault, other than the target.
others_are_ok() {
	find_blamed "$good_leds" "$target" || return 0
	failed "with only $target_text unplugged, another LED has a fault" \
		"check the LEDs' addresses against the wiring; $TELL_US" "$blamed"
	return 1
}

# Sets no_open unless the target is now unplugged, and reads so.
check_unplug() {
	local led before=''

	no_open=${no_person:-$no_verdicts} no_dimmer='' err_fired=''
	if [ -z "$no_open" ]; then
		choose "$good_leds" suits_unplugging
		led=$target address=$target_address
		is_dimmed || no_dimmer="${target##*/} is behind no dimmer"
		[ "$family" != 5712 ] || no_open=${no_dimmer:+$in_use}
	fi
	point unplug "$no_open" || return 0

	no_open="no LED was unplugged"
	light_for_test
	[ "$family" != 5816 ] || [ -n "$no_err" ] || ! count_interrupts || before=$interrupts
	request "Unplug $target_text." "Plug $target_text in again." || return 0
	update_verdicts
	[ -z "$before" ] || ! count_interrupts || err_fired=$((interrupts > before))

	no_open="unplug failed"
	if ! read_faults; then
		failed "an unplugged LED has no fault" \
			"check that this LED is on that pin, and lights; $TELL_US" "$target_text"
	elif [ "$faults" != "$open" ]; then
		failed "an unplugged LED does not read $open" "$TELL_US" \
			"$target_text reads $faults"
	elif others_are_ok; then
		passed "unplugged $target_text alone reads $open"
		no_open=''
	fi
}

check_lasting() {
	local round

	point lasting "$no_open" || return 0
	for round in 1 2 3; do
		stays_open "after $round more scans" "$TELL_US" && continue
		no_open="lasting failed"
		return
	done
	passed "a lasting fault is found again by each scan"
}

# Undoes the last point's settings and flags, while the LED stays unplugged.
reset_for_next_point() {
	[ -z "$no_open" ] || return 0
	restore_settings
	light_for_test
}

check_levels_open() {
	local level

	point levels-open "$no_open" "$no_levels" || return 0
	for level in 14 $((max_brightness - 8)) "$max_brightness"; do
		show "$level"
		stays_open "at brightness $level" "$TELL_US" || return 0
	done
	passed "an unplugged LED reads open, and never ground, at the three levels"
}

check_capacitance_open() {
	reset_for_next_point
	point capacitance-open "$no_open" "$in_use" || return 0
	while halve "$chain"/chip*/brightness_control_*; do
		stays_open "as the current falls" "$LESS_CAPACITANCE" || return 0
	done
	passed "an unplugged LED stays open as BC falls to 1"
}

check_pulses_open() {
	local level

	point pulses-open "$no_open" "$no_dimmer" "$in_use" "$has_lines" || return 0
	for level in $DIMMER_LEVELS; do
		set_dimmers "$level"
		# The first scan can still hold a flag from before.
		scan
		stays_open "with the dimmers at $level" "$TELL_US" || return 0
	done
	passed "an unplugged LED stays open with the dimmers from 1 to 10000"
}

# Sets no_dark unless the target reads as unplugged while it is dark.
check_pull_up() {
	no_dark=''
	if [ -z "$no_open" ] && { has ti,no-off-state-diagnostics ||
		[ -e "$target_node/ti,no-pull-up" ]; }; then
		no_dark="dark LEDs are not diagnosed on this board"
	fi
	reset_for_next_point
	point pull-up "$no_open" "$no_dark" || return 0
	show 0
	scan
	if stays_open "while dark" "DIS_PULL_UP may be reversed; $TELL_US"; then
		passed "a dark, unplugged LED reads open, so DIS_PULL_UP = 0 is on"
	else
		no_dark="pull-up failed"
	fi
}

# The data sheet does not say that a dark output is judged while its PWM input is steady.
check_no_edges() {
	point no-edges "$no_open" "$no_dark" "$no_dimmer" "$in_use" || return 0
	show 0
	set_dimmers 0
	# The first scan can still hold a flag from before.
	scan
	stays_open "while dark with the dimmers at 0" \
		"keep the dimmers above 0, so that dark LEDs are watched; $TELL_US" || return 0
	passed "a dark, unplugged LED reads open with no edges on its PWM input"
}

check_recovery() {
	if [ -z "$to_undo" ]; then
		point recovery "$no_open"
		return
	fi

	restore_settings
	light_for_test
	undo || no_open=$no_person
	point recovery "$no_open" || { light_for_test && return; }
	update_verdicts
	update_verdicts
	if reads "$target/health" ok; then
		passed "it reads ok once it is plugged in again"
	else
		failed "an LED that is plugged in again does not read ok" \
			"check its contacts; $TELL_US" "$target_text reads $value"
		no_verdicts="recovery failed"
	fi
}

check_unplugged() {
	open=open
	[ "$family" != 5916 ] || open=failed

	check_unplug
	[ "$family" != 5816 ] || err_arrived "an unplugged LED" "$no_open"
	check_lasting
	case $family in
	gray)
		check_levels_open
		check_capacitance_open
		;;
	5712)
		check_pulses_open
		check_pull_up
		check_no_edges
		;;
	5816) check_pulses_open ;;
	esac
	check_recovery
}

is_before_the_last_chip() {
	[ $((address / 256)) -lt $((chips - 1)) ] && merit=$((64 - address / 256))
}

check_chain_order() {
	local no_led=''

	[ "$chips" -gt 1 ] || return 0
	[ -n "$no_person" ] || choose "$good_leds" is_before_the_last_chip ||
		no_led="only the last chip has a good LED"
	point chain-order "$no_person" "$no_verdicts" "$no_led" || return 0
	light_for_test
	request "Unplug $target_text." "Plug $target_text in again." || return 0
	if stays_open "read through the later chips" "$TELL_US" && others_are_ok; then
		passed "the error bit of $target_text comes through in its place"
	fi
	undo
}
