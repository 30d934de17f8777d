# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# Which points each family of chips gets, and in what order.

check_gray() {
	check_clock
	check_self_test
	check_leds
	check_err_idle

	no_levels="no LED has the 1.5 mA that it needs to be judged at every level"
	each_led "$good_leds" note_current
	! is_scaled || no_levels="the backlight level or the cooling state changes the levels"
	check_levels
	check_capacitance
}

check_5712() {
	check_clock
	check_self_test
	check_leds
	check_err_idle
	check_forced_err

	no_pulses="no good LED is behind one of pwms"
	each_led "$good_leds" note_dimmed
	check_pulses
	check_low_current
}

check_5816() {
	check_leds
	check_err_idle
	check_first_bit
}

check_5916() {
	check_leds
	check_detection
}

check_plain() {
	check_leds
}

check_unattended() {
	no_verdicts=$no_link has_tested='' no_light=''
	[ "$our_leds" != / ] || no_light="there is no LED that may be lit"
	! has_chip_faults || check_chips
	"check_$family"
	[ -n "$no_link" ] || restore_settings
	check_stream
}

check_visually() {
	check_dark_at_boot
	check_light
	case $family in
	5712) check_glow ;;
	5816 | 5916 | plain) check_dimmers ;;
	esac
	if has_special_mode; then
		check_gain
		check_scan_blink
	fi
}

check_provoked_faults() {
	no_blank=''
	[ "$family" != gray ] || has blank-gpios || no_blank="the test needs blank-gpios"

	check_unplugged
	case $family in
	gray)
		check_bridge
		err_arrived "a bridge" "${no_person:-$no_bridge}"
		[ "$chip" != tlc6c5716 ] || check_unused_pins
		check_clock_loss
		check_supply_loss
		;;
	5712)
		check_bridge
		check_supply_loss
		check_dip_by_flag
		;;
	5916)
		check_chain_order
		check_dip_by_frame
		;;
	esac
}

conclude_chain() {
	[ -n "$has_evidence" ] || inconclusive "nothing shows that the chips work" \
		"run the check without --batch, and answer its questions about the light"

	# The faults that the check has caused must not pass for the board's own.
	clear_flags
}
