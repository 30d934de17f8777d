# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# Takes a chain from its users, and gives it back as it was.

held='' unbound_from='' to_undo='' kept=0

# keep STAGE FILE...: remembers what those that exist hold.
keep() {
	local stage="$1" file

	shift
	for file; do
		get "$file" || continue
		eval "kept_stage_$kept=\$stage kept_file_$kept=\$file kept_value_$kept=\$value"
		kept=$((kept + 1))
	done
}

# restore STAGE: fails if a file would not take its value, and names it in not_restored.
restore() {
	local n=0 stage file wanted

	not_restored=''
	while [ $n -lt $kept ]; do
		eval "stage=\$kept_stage_$n file=\$kept_file_$n wanted=\$kept_value_$n"
		n=$((n + 1))
		[ "$stage" = "$1" ] || continue
		if [ "$stage" = trigger ]; then
			wanted=${wanted#*\[}
			wanted=${wanted%%\]*}
		elif reads "$file" "$wanted"; then
			continue
		fi
		put "$file" "$wanted" || not_restored="$not_restored ${file#"$chain"/}"
	done
	[ -z "$not_restored" ]
}

# A setting can be refused, for a limit's sake, until another is back.
restore_settings() {
	restore setting || restore setting || restore setting
}

keep_trigger() {
	local file

	keep trigger "$led/trigger"
	for file in "$led"/*; do
		case ${file##*/} in
		brightness* | max_* | multi_* | trigger | uevent | health | fault_*) ;;
		dot_correction | current_microamp | pwm_input) ;;
		*) [ ! -f "$file" ] || keep trigger-setting "$file" ;;
		esac
	done
}

# Fails, and changes nothing, if a driver in the kernel owns the LED.
take_led() {
	local before=$kept

	keep colour "$led/multi_intensity"
	keep picture "$led/brightness"
	if [ -e "$led/trigger" ]; then
		get "$led/trigger"
		case $value in *'[none]'*) ;; *) keep_trigger ;; esac
		ours="$ours${led##*/}/"
		put "$led/trigger" none && return
	else
		ours="$ours${led##*/}/"
		put "$led/brightness" "$value" && return
	fi

	ours=${ours%"${led##*/}/"} kept=$before
	return 1
}

# Sets ours to the LEDs that may be lit, and in_use or has_lines to why the chain must be spared.
take_over() {
	kept=0 ours=/ in_use='' has_lines='' frame_is_kept='' lost=''

	# A multicolor LED's files do not show what was written to the frame.
	if exists "$chain"/leds/*/multi_index; then
		cat "$chain/frame" >"$work/frame" && frame_is_kept=y
	fi
	keep poll "$chain/poll_interval_ms"
	keep setting "$chain"/dimmer_* "$chain"/chip*/brightness_control_* \
		"$chain"/chip*/dc_range_* "$chain"/chip*/current_gain \
		"$chain"/leds/*/dot_correction "$chain"/leds/*/pwm_input
	held=y

	for led in "$chain"/leds/*; do
		[ ! -e "$led" ] || take_led || in_use="the kernel owns an LED of this chain"
	done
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
	each_led "$ours" drop_trigger
	show 0
	restore_settings
	return 0
}

drop_trigger() {
	put "$led/trigger" none
}

# Sets lost to the files that could not be put back.
put_back() {
	local stage

	[ -n "$held" ] || return 0
	[ -z "$unbound_from" ] || bind_again
	each_led "$ours" drop_trigger
	show 0

	# A chip that has lost power may be at its highest gain until it is scanned.
	[ "$family" != 5916 ] || [ -n "$in_use" ] || put "$chain/fault_scan" 1

	restore_settings
	lost=$not_restored
	for stage in colour picture; do
		restore $stage || lost=$lost$not_restored
	done
	[ -z "$frame_is_kept" ] || dd if="$work/frame" of="$chain/frame" bs=4096 2>/dev/null ||
		lost="$lost frame"
	put "$chain/sync" 1
	for stage in trigger trigger-setting poll; do
		restore $stage || lost=$lost$not_restored
	done
	held=''
	[ -z "$lost" ] || say "Could not put back, in $chain:$lost"
}

check_put_back() {
	[ -z "$lost" ] || { point put-back && failed "these could not be put back:$lost"; }
}
