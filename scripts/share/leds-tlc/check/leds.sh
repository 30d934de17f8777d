# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# Lights the LEDs and reads their verdicts. A set of LEDs is their names between slashes.

# each_led SET COMMAND...: runs it with led set to the directory of each.
each_led() {
	local rest="${1#/}" led

	shift
	while [ -n "$rest" ]; do
		led=$chain/leds/${rest%%/*} rest=${rest#*/}
		"$@"
	done
}

set_brightness() {
	put "$led/brightness" "$1"
}

# show LEVEL [SET]: lights those LEDs, by default all of ours. Fails with the bus.
show() {
	each_led "${2:-$ours}" set_brightness "$1"
	put "$chain/sync" 1
}

# show_only SET
show_only() {
	each_led "$ours" set_brightness 0
	show "$usual" "$1"
}

whiten() {
	local all=''

	get "$led/multi_index" || return 0
	for _ in $value; do
		all="$all $max_brightness"
	done
	put "$led/multi_intensity" "${all# }"
}

# set_all VALUE FILE...
set_all() {
	local new="$1" file

	shift
	for file; do
		[ ! -e "$file" ] || put "$file" "$new"
	done
}

set_dimmers() {
	set_all "$1" "$chain"/dimmer_*
}

# halve FILE...: fails once all are down to 1.
halve() {
	local file status=1

	for file; do
		get "$file" && [ "$value" -gt 1 ] && put "$file" $((value / 2)) && status=0
	done
	return $status
}

scan() {
	frames_make_room
	put "$chain/fault_scan" 1
}

self_test() {
	frames_make_room
	put "$chain/self_test" 1
}

clear_flags() {
	set_all 1 "$chain"/chip*/fault_clear "$chain"/leds/*/fault_clear
}

# Lights every LED where it is easiest to judge, and leaves only faults that last flagged.
settle() {
	[ -n "$in_use$has_lines" ] || set_dimmers 5000
	show "$usual"
	[ -n "$no_scans" ] || scan
	clear_flags
}

# chips_with FAULT...: sets flagged to those that have had one. Fails if there are none.
chips_with() {
	local fault file

	flagged=''
	for fault; do
		for file in "$chain"/chip*/"fault_$fault"; do
			reads "$file" 1 || continue
			file=${file%/*}
			flagged="${flagged:+$flagged, }${file##*/} $fault"
		done
	done
	[ -n "$flagged" ]
}

link_is_up() {
	reads "$chain/chip0/fault_link" 0
}

# Sets faults to those that $led has had, in the words of its health.
read_faults() {
	local fault

	faults=''
	reads "$led/fault_any" 1 || return
	for fault in open short ground adjacent; do
		! reads "$led/fault_$fault" 1 || faults="${faults:+$faults and }$fault"
	done
	faults=${faults:-failed}
}

note_blame() {
	case $1 in */"${led##*/}"/*) return ;; esac
	read_faults || return 0
	blames=$((blames + 1))
	[ $blames -gt 8 ] || blamed="${blamed:+$blamed, }${led##*/} reads $faults"
	[ $blames != 9 ] || blamed="$blamed, and more"
}

# find_blamed SET [EXCEPT]: sets blamed and blames to the LEDs with a flag. Fails if there are none.
find_blamed() {
	blamed='' blames=0
	each_led "$1" note_blame "${2-}"
	[ -n "$blamed" ]
}

# stays_sound WHEN: scans, and fails the point if anything has gone wrong with the sound LEDs.
stays_sound() {
	scan
	if ! link_is_up; then
		failed "$1, the link failed"
	elif find_blamed "$sound"; then
		failed "$1, $blamed"
	else
		return 0
	fi
	return 1
}

# Whether the chip can judge $led while it is lit, and at each level of a dimmer.
is_dimmed() {
	case $family in
	5712) get "$led/pwm_input" && [ -e "$chain/dimmer_pwm$value" ] ;;
	5816) [ -e "$chain/dimmer_g$((address % 256 / 8 + 1))" ] ;;
	*) false ;;
	esac
}

weigh() {
	locate
	merit=0
	"$1" || return 0
	[ $((merit << 16 | address)) -gt "$best" ] || return 0
	best=$((merit << 16 | address)) target=$led target_node=$node target_address=$address
}

# choose SET FILTER: makes the last LED that suits FILTER the target. FILTER may raise its merit.
choose() {
	local best=-1

	each_led "$1" weigh "$2"
	[ $best -ge 0 ] || return

	name_pin $((target_address % 256))
	target_set=/${target##*/}/
	target_text="${target##*/} (chip $((target_address / 256)), $pin)"
}
