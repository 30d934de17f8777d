# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# The points for which the user breaks something, and mends it again.

# A lit TLC6C5712 output that has no pulses is judged only by a self-test.
observe() {
	if [ "$family" = 5712 ] && [ -n "$no_dimmer" ]; then
		self_test
	else
		scan
	fi
}

# Prefers an LED that settles the most points.
suits_unplugging() {
	! is_dimmed || merit=$((merit + 2))
	[ -e "$node/ti,no-pull-up" ] || [ -e "$led/multi_index" ] || merit=$((merit + 1))
	[ "$family" != 5816 ] || ! is_first_in_reply || merit=$((merit + 4))
}

# stays_open WHEN: fails the point unless the target reads as unplugged, and as nothing else.
stays_open() {
	local led="$target"

	observe
	read_faults
	if reads "$target/health" "$open" && [ "$faults" = "$open" ]; then
		return 0
	fi
	get "$target/health"
	[ "$value" = ok ] || value=${faults:-$value}
	failed "$1, unplugged $target_text reads $value"
	return 1
}

# Sets no_open unless the target is now unplugged, and seen to be.
check_unplug() {
	local led before=''

	no_open=${no_hands:-$no_verdicts} no_dimmer='' err_fired=''
	if [ -z "$no_open" ]; then
		choose "$sound" suits_unplugging
		led=$target address=$target_address
		is_dimmed || no_dimmer="${target##*/} is behind no dimmer"
		[ "$family" != 5712 ] || no_open=${no_dimmer:+$in_use}
	fi
	point unplug "$no_open" || return 0

	no_open="no LED was unplugged"
	settle
	[ "$family" != 5816 ] || [ -n "$no_err" ] || ! count_interrupts || before=$interrupts
	request "Unplug $target_text." "Plug $target_text in again." || return 0
	observe
	[ -z "$before" ] || ! count_interrupts || err_fired=$((interrupts > before))

	no_open="unplug failed"
	if ! read_faults; then
		failed "unplugged $target_text is not blamed"
	elif [ "$faults" != "$open" ]; then
		failed "unplugged $target_text reads $faults"
	elif find_blamed "$sound" "$target_set"; then
		failed "with only $target_text unplugged, $blamed"
	else
		passed "unplugged $target_text alone reads $open"
		no_open=''
	fi
}

check_lasting() {
	local round

	point lasting "$no_open" || return 0
	for round in 1 2 3; do
		stays_open "after $round more scans" || { no_open="lasting failed" && return; }
	done
	passed "a lasting fault is found again by each scan"
}

# Gives the next point an LED that reads as unplugged, and as nothing else.
reopen() {
	[ -z "$no_open" ] || return 0
	restore_settings
	settle
}

check_levels_open() {
	local level

	point levels-open "$no_open" "$no_levels" || return 0
	for level in 14 $((max_brightness - 8)) "$max_brightness"; do
		show "$level"
		stays_open "at brightness $level" || return 0
	done
	passed "an unplugged LED reads open, and never ground, at the three levels"
}

check_capacitance_open() {
	reopen
	point capacitance-open "$no_open" "$in_use" || return 0
	while halve "$chain"/chip*/brightness_control_*; do
		stays_open "as BC falls (a pin has over 1 nF)" || return 0
	done
	passed "an unplugged LED stays open as BC falls to 1"
}

check_pulses_open() {
	local level

	point pulses-open "$no_open" "$no_dimmer" "$in_use" "$has_lines" || return 0
	for level in 1 10000; do
		set_dimmers $level
		# The first scan can still hold a flag from before.
		scan
		stays_open "with the dimmers at $level" || return 0
	done
	passed "an unplugged LED stays open with the dimmers at 1 and at 10000"
}

check_pull_up() {
	local no_pull_up=''

	if [ -z "$no_open" ] && { has ti,no-off-state-diagnostics ||
		[ -e "$target_node/ti,no-pull-up" ]; }; then
		no_pull_up="dark LEDs are not diagnosed on this board"
	fi
	reopen
	point pull-up "$no_open" "$no_pull_up" || return 0
	show 0
	scan
	stays_open "while dark (is DIS_PULL_UP reversed?)" &&
		passed "a dark, unplugged LED reads open, so DIS_PULL_UP = 0 is on"
}

# err_arrived CAUSE OBSTACLE
err_arrived() {
	point err-signal "$no_err" "$2" || return 0
	if [ "$err_fired" = 1 ]; then
		passed "ERR arrives for $1"
	else
		failed "ERR does not arrive for $1: check its wire, and what else holds it"
	fi
}

check_recovery() {
	if [ -z "$to_undo" ]; then
		point recovery "$no_open"
		return
	fi

	restore_settings
	settle
	undo || no_open=$no_hands
	point recovery "$no_open" || { settle && return; }
	observe
	observe
	if reads "$target/health" ok; then
		passed "it reads ok once it is plugged in again"
	else
		failed "$target_text still reads $value once it is plugged in again"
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
	[ -n "$no_hands" ] || choose "$sound" is_before_the_last_chip ||
		no_led="only the last chip has a sound LED"
	point chain-order "$no_hands" "$no_verdicts" "$no_led" || return 0
	settle
	request "Unplug $target_text." "Plug $target_text in again." || return 0
	if stays_open "through the chips behind it"; then
		if find_blamed "$sound" "$target_set"; then
			failed "with only $target_text unplugged, $blamed"
		else
			passed "the error bit of $target_text comes through in its place"
		fi
	fi
	undo
}

# Outputs in parallel may be bridged by design. The pins of a gray chip run G, R, B.
suits_bridging() {
	[ -e "$led/multi_index" ] || merit=1
	[ "$merit" = 0 ] || [ ! -e "$node/led-sources" ]
}

# Two outputs that are bridged could send both their currents through one LED.
starve() {
	show 0
	if [ "$family" = gray ]; then
		set_all 0 "$chain"/chip*/brightness_control_*
	else
		each_led "$ours" starve_led
	fi
	clear_flags
}

starve_led() {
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
unbridge() {
	local removal="$to_undo" bridged=y

	while [ -n "$bridged" ] && undo; do
		self_test
		bridged=''
		each_led "$sound" note_bridged
		[ -z "$bridged" ] || to_undo="The pins are still bridged. $removal"
	done
}

check_bridge() {
	local output other no_led='' before=''

	[ -n "$no_hands" ] || choose "$sound" suits_bridging || no_led="no sound LED has one output"
	no_bridge="no pins were bridged" err_fired=''
	point bridge "$no_hands" "$no_verdicts" "$in_use" "$no_blank" "$no_led" || return 0

	output=$((target_address % 256)) other=$((target_address % 256 ^ 1))
	[ "$family" != gray ] || other=$((output % 3 ? output - output % 3 : output + 2))
	name_pin "$other"
	starve
	if request "Bridge the pin of $target_text to $pin." \
		"Remove the bridge from $target_text."; then
		[ -n "$no_err" ] || ! count_interrupts || before=$interrupts
		self_test
		[ -z "$before" ] || ! count_interrupts || err_fired=$((interrupts > before))
		judge_bridge
		unbridge
	fi
	restore_settings
}

judge_bridge() {
	no_bridge="bridge failed"
	find_blamed "$sound" "$target_set"
	if ! reads "$target/fault_adjacent" 1; then
		[ "$family" = gray ] ||
			blamed="${blamed:+$blamed; }are A8h and A9h the other way round?"
		failed "bridged $target_text is not blamed${blamed:+: $blamed}"
	elif [ "$blames" -gt 1 ]; then
		failed "with one bridge at $target_text, $blamed"
	else
		passed "the self-test blames the pins that are bridged"
		no_bridge=''
	fi
}

check_unused_pins() {
	point unused-pins "$no_hands" "$no_verdicts" "$in_use" "$no_blank" || return 0
	starve
	if request "Bridge pin 7 of chip 0 to pin 8." "Remove the bridge from pin 7."; then
		self_test
		if reads "$chain/chip0/fault_self_test" 1; then
			passed "a bridge to an unused pin fails the self-test"
		else
			failed "a bridge to an unused pin goes unseen"
		fi
		unbridge
	fi
	restore_settings
}

check_clock_loss() {
	point clock-loss "$no_hands" "$no_verdicts" "$in_use" || return 0
	settle
	show 0
	request "Disconnect GCLK from the chips of $name." "Connect GCLK again." || return 0
	scan
	if chips_with clock; then
		passed "a stopped GCLK is flagged by one scan"
	else
		failed "a stopped GCLK goes unseen"
	fi
	undo
	scan
}

# A gray chip has no flag for its supply, but fails the self-test without it.
check_supply_loss() {
	local action="Switch the LED supply of $name off."

	[ "$family" = gray ] || action="Turn the LED supply of $name slowly down to 0 V."
	point supply-loss "$no_hands" "$no_verdicts" "$in_use" || return 0
	settle
	[ "$family" = gray ] || put "$chain/poll_interval_ms" 50
	if request "$action" "Bring the LED supply back."; then
		scan
		[ "$family" != gray ] || self_test
		if find_blamed "$sound"; then
			failed "with no LED supply, $blamed"
		elif chips_with supply self_test; then
			passed "a missing supply is noticed, and no LED is blamed for it"
		else
			failed "a missing supply goes unseen"
		fi
		undo
		self_test
	fi
	put "$chain/poll_interval_ms" 0
}

check_dip_by_flag() {
	point power-dip "$no_hands" "$no_verdicts" "$in_use" || return 0
	settle
	request "Dip VCC of the chips of $name below 2.4 V, and bring it back." || return 0
	scan
	if chips_with reset; then
		clear_flags
		! stays_sound "after the reset" ||
			passed "a dip is flagged, and the registers are restored"
	elif link_is_up; then
		not_tried "no chip lost its registers"
	else
		failed "a chip lost its registers, and did not set its POR flag"
	fi
}

# The next frame is dark, since a chip that hides its reset is at its highest gain.
check_dip_by_frame() {
	local before

	point power-dip "$no_hands" "$no_verdicts" "$no_frames" || return 0
	choose "$sound" true
	settle
	frames_collect
	show_only "$target_set"
	count_messages "$chain/.."
	before=$messages
	request "Dip VDD of the chips of $name until $target_text goes out, and bring it back." ||
		return 0
	count_messages "$chain/.."
	frames_mark "$points"
	show 0 "$target_set"
	frames_study
	scan

	if [ "$messages" != "$before" ]; then
		not_tried "the bus was in use meanwhile: stop the other chains' polls"
	elif [ "$came_out" = "$was_held" ]; then
		failed "the shift register outlasts a dip, so a lowered gain is not restored"
	elif [ -n "${came_out##*[!0]*}" ]; then
		settle
		! stays_sound "after the dip" || passed "a dip empties the shift register"
	else
		failed "after a dip the shift registers hold $came_out, and not zeros"
	fi
}

check_by_hand() {
	no_blank=''
	[ "$family" != gray ] || has blank-gpios || no_blank="the test needs blank-gpios"

	check_unplugged
	case $family in
	gray)
		check_bridge
		err_arrived "a bridge" "${no_hands:-$no_bridge}"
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
