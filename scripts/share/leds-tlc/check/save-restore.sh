# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# Saves a chain's picture, triggers and settings, and puts them back.

held='' unbound_from=''

# keep STAGE FILE...: saves what those that exist hold, as lines "FILE//VALUE".
keep() {
	local stage="$1" file

	shift
	for file; do
		! get "$file" || append "$work/kept/$stage" "$file//$value"
	done
}

restore_item() {
	local file="${item%%//*}" wanted="${item#*//}" owner

	owner=${file%/*}
	[ ! -e "$work/kept/owned.${owner##*/}" ] || return 0
	! reads "$file" "$wanted" || return 0
	put "$file" "$wanted" && return
	refused=y
	append "$1" "${file#"$chain"/}"
}

# restore STAGE [LIST]: fails if a file refuses its value, and adds its name to the file LIST.
restore() {
	local refused=''

	! contents "$work/kept/$1" || each_item "$NEWLINE" "$value" restore_item "${2:-/dev/null}"
	[ -z "$refused" ]
}

# restore_settings [LIST]: a current limit can refuse one setting until another is back.
restore_settings() {
	frames_make_room "$chips"
	restore setting || restore setting || restore setting "${1-}"
}

keep_trigger() {
	local file

	get "$led/trigger"
	value=${value#*\[}
	value=${value%%\]*}
	[ "$value" != none ] || return 0

	append "$work/kept/trigger" "$led/trigger//$value"
	for file in "$led"/*; do
		case ${file##*/} in
		brightness* | max_* | multi_* | trigger | uevent | health | fault_*) ;;
		dot_correction | current_microamp | pwm_input) ;;
		*) [ ! -f "$file" ] || keep trigger-setting "$file" ;;
		esac
	done
}

# Takes $led from its trigger. Fails, and changes nothing, if a driver in the kernel owns it.
take_led() {
	# The frame has what a multicolor LED shows, but not what its files read.
	[ ! -e "$led/multi_index" ] || keep multicolor "$led/multi_intensity" "$led/brightness"

	if [ -e "$led/trigger" ]; then
		keep_trigger
		drop_trigger
	else
		get "$led/brightness" && put "$led/brightness" "$value"
	fi
}

# Sets our_leds to the LEDs that may be lit.
# If the kernel uses some of the outputs, in_use or has_lines says so.
take_over() {
	our_leds=/ in_use='' has_lines='' lost=''

	rm -rf "$work/kept"
	if ! mkdir "$work/kept" || ! cat "$chain/frame" >"$work/kept/frame"; then
		die "cannot save the picture of $name in $work"
	fi
	keep poll "$chain/poll_interval_ms"
	keep setting "$chain"/dimmer_* "$chain"/chip*/brightness_control_* \
		"$chain"/chip*/dc_range_* "$chain"/chip*/current_gain \
		"$chain"/leds/*/dot_correction "$chain"/leds/*/pwm_input
	held=y

	for led in "$chain"/leds/*; do
		[ -e "$led" ] || continue
		if take_led; then
			add_led "$work/kept/leds"
		else
			in_use="the kernel owns an LED of this chain"
			true >"$work/kept/owned.${led##*/}"
		fi
	done
	contents "$work/kept/leds"
	our_leds=/$value
	! has gpio-controller || has_lines="the chain has GPIO lines"

	if [ -z "$in_use" ] && ! reads "$chain/lamp_test" 0; then
		keep poll "$chain/lamp_test"
		put "$chain/lamp_test" 0
	fi
	put "$chain/poll_interval_ms" 0
}

# A driver that has just been bound has its default triggers, polls and settings.
bind_again() {
	put "$unbound_from/bind" "$name"
	unbound_from=''
	is_bound || return

	put "$chain/poll_interval_ms" 0
	each_led "$our_leds" drop_trigger
	show 0
	restore_settings
	return 0
}

drop_trigger() {
	put "$led/trigger" none
}

# After a failed transfer the driver still holds the picture, and sends it once it can.
restore_frame() {
	write_frame "$work/kept/frame" ||
		[ "$(od -v "$chain/frame")" = "$(od -v "$work/kept/frame")" ]
}

# Sets lost to a line for each file that could not be put back.
put_back() {
	local stage

	[ -n "$held" ] || return 0
	[ -z "$unbound_from" ] || bind_again
	each_led "$our_leds" drop_trigger
	show 0

	# A chip that has lost power may be at its highest gain until it is scanned.
	[ "$family" != 5916 ] || [ -n "$in_use" ] || put "$chain/fault_scan" 1

	true >"$work/lost"
	restore_settings "$work/lost"
	restore multicolor "$work/lost"
	restore_frame || append "$work/lost" frame
	for stage in trigger trigger-setting poll; do
		restore $stage "$work/lost"
	done
	held=''
	contents "$work/lost"
	lost=$value
	[ -z "$lost" ] || say "Could not put back, in $chain:" "$lost"
}

check_put_back() {
	[ -n "$lost" ] || return 0
	point put-back
	failed "a setting could not be put back" "write those files yourself, or reboot" "$lost"
}
