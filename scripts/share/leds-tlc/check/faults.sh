# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# Has the chips scanned, and reads and clears the fault flags.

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

# chips_with FAULT...: sets flagged to a line for each chip that has had one. Fails if none has.
chips_with() {
	local fault file

	true >"$work/flagged"
	for fault; do
		for file in "$chain"/chip*/"fault_$fault"; do
			reads "$file" 1 || continue
			file=${file%/*}
			append "$work/flagged" "chip ${file##*/chip} has fault_$fault"
		done
	done
	contents "$work/flagged"
	flagged=$value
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
	[ "$led" != "$1" ] && read_faults || return 0
	describe_led
	append "$work/blamed" "$led_text reads $faults"
	blames=$((blames + 1))
	case $kinds in *"/$faults/"*) ;; *) kinds=$kinds$faults/ ;; esac
}

# find_blamed SET [EXCEPT-LED]: fails if no LED has a fault flag. Sets blamed to a line for each
# that has, blames to their number, and kinds to the faults among them.
find_blamed() {
	blames=0 kinds=/
	true >"$work/blamed"
	each_led "$1" note_blame "${2-}"
	contents "$work/blamed"
	blamed=$value
	[ -n "$blamed" ]
}

# stays_ok WHEN REMEDY: scans, and fails the point if the link is down or a good LED has a fault.
stays_ok() {
	scan
	if ! link_is_up; then
		failed "$1, the link failed" "$CHECK_THE_BUS"
	elif find_blamed "$good_leds"; then
		failed "$1, a good LED reads as faulty" "$2" "$blamed"
	else
		return 0
	fi
	return 1
}
