# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# Points: good LEDs read ok, whatever their brightness and current.
# Sets good_leds to the LEDs that read ok, and no_verdicts if there are none to work with.

# The driver judges an LED only from some length of pulse on, which depends on its current.
DIMMER_LEVELS='1 2 4 8 16 32 64 128 256 512 1024 2048 10000'

classify_led() {
	[ -e "$led/fault_any" ] || return 0
	diagnosed=$((diagnosed + 1))
	if reads "$led/health" unknown; then
		describe_led
		append "$work/unjudged" "$led_text"
	elif [ "$value" = ok ] && reads "$led/fault_any" 0; then
		add_led "$work/good"
		count=$((count + 1))
	fi
}

# remedy_for KIND TEXT: adds to remedy, if some LED has that kind of fault.
remedy_for() {
	case $kinds in *"$1"*) remedy="$remedy; $2" ;; esac
}

blame_leds() {
	local remedy='' bridge="remove the bridge to the next pin"

	[ "$blames" != "$diagnosed" ] ||
		remedy="; every LED is affected, so check the LED supply first"
	[ "$family" != gray ] ||
		bridge="$bridge, or if there is none, raise ti,adjacent-test-microamp and -us"
	remedy_for open "check that an open LED is fitted, the right way round, and soldered"
	remedy_for short "replace a shorted LED, or remove the bridge across it"
	remedy_for ground "remove the short from the pin to ground"
	remedy_for adjacent "$bridge"
	remedy_for failed "check the LED and its wires, for an open circuit or a short"
	failed "faults in $blames of $diagnosed LEDs" "${remedy#; }" "$blamed"
}

check_leds() {
	local diagnosed=0 count=0 no_leds='' free="unbind the driver that owns LEDs of this chain"

	good_leds=/ all_failed=''
	exists "$chain"/leds/*/fault_any || no_leds="no LED can be diagnosed as the chain is wired"
	if ! point leds "$no_leds" "$no_verdicts"; then
		[ -n "$no_leds" ] || ! is_readable ||
			inconclusive "the LEDs were not judged" "resolve this first: $no_verdicts"
		no_verdicts=${no_leds:-$no_verdicts}
		return
	fi

	light_for_test
	scan
	true >"$work/good"
	true >"$work/unjudged"
	each_led "$our_leds" classify_led
	contents "$work/good"
	good_leds=/$value

	if find_blamed "$our_leds"; then
		blame_leds
		[ "$blames" != "$diagnosed" ] || all_failed=y
	elif contents "$work/unjudged"; then
		inconclusive "some LEDs have no verdict" \
			"give them more current, or pulses from one of pwms" "$value"
		not_tried "some LEDs have too little current for a verdict, or no pulses"
	elif [ $count = 0 ] || [ "$family,$has_tested$has_new_verdicts" = gray, ]; then
		# With no LED supply a gray chip keeps its old verdicts until a self-test.
		not_tried "$in_use"
		inconclusive "the LEDs were not judged" "$free"
		good_leds=/
	else
		passed "LEDs that read ok: $count${in_use:+; the kernel owns others}"
		[ -z "$in_use" ] || inconclusive "the kernel's LEDs were not judged" "$free"
	fi
	[ "$good_leds" != / ] || no_verdicts="no LED reads ok"
}

note_current() {
	get "$led/current_microamp" || value=10000
	for value in $value; do
		[ "$value" -lt 1500 ] || no_levels=''
	done
}

check_levels() {
	local level

	point levels "$no_verdicts" "$no_levels" || return 0
	for level in 14 $((max_brightness - 8)) "$max_brightness"; do
		show "$level"
		stays_ok "at brightness $level" "$TELL_US" || return 0
	done
	passed "good LEDs read ok at brightness 14, $((max_brightness - 8)) and $max_brightness"
}

# The driver allows for 1 nF on a pin, so a wrong verdict at a low current means that it has more.
check_capacitance() {
	point capacitance "$no_verdicts" "$in_use" || return 0
	light_for_test
	while halve "$chain"/chip*/brightness_control_*; do
		stays_ok "as the current falls" "$LESS_CAPACITANCE" || return 0
	done
	passed "no good LED reads short as BC falls to 1"
}

note_dimmed() {
	! is_dimmed || no_pulses=''
}

check_pulses() {
	local level

	point pulses "$no_verdicts" "$no_pulses" "$in_use" || return 0
	for level in $DIMMER_LEVELS; do
		set_dimmers "$level"
		stays_ok "with the dimmers at $level" "$TELL_US" || return 0
	done
	passed "good LEDs read ok with the dimmers from 1 to 10000"
}

# The driver believes a short only from some current on, which each LED reaches at its own level.
check_low_current() {
	local level=1

	point low-current "$no_verdicts" "$no_pulses" || return 0
	light_for_test
	while [ $level -lt "$max_brightness" ]; do
		show $level
		stays_ok "at brightness $level" "$TELL_US" || return 0
		level=$((level + 1 + level / 4))
	done
	passed "no good LED reads short as its brightness rises from 1"
}

is_first_in_reply() {
	[ -e "$led/fault_any" ] && [ "$address" = $((256 * (chips - 1) + 14)) ]
}

# For the last chip's DRAIN14, the DIAG bit is first in the word,
# and the open flag is first in the reply.
check_first_bit() {
	local no_led=''

	choose "$our_leds" is_first_in_reply ||
		no_led="the last chip has no diagnosed LED on DRAIN14"
	point first-bit "$no_link" "$no_led" || return 0
	scan
	if reads "$target/health" ok; then
		passed "a reply starts with 0, where SER OUT was 1 before the latch"
		return
	fi

	show 0
	scan
	frames_collect
	scan
	frames_study
	if [ "$top_bits" -gt 0 ]; then
		failed "the first bit of a reply comes late, so a dark LED reads open" \
			"$TELL_US" "$target_text"
	elif [ "$reads" -gt 0 ]; then
		passed "a reply starts with 0, where SER OUT was 1 before the latch"
	else
		not_tried "$no_frames"
	fi
}

check_detection() {
	local round=0

	if [ -n "$all_failed" ]; then
		point detection
		failed "no LED conducts within 2 us" "check the LED supply and R-EXT; $TELL_US"
		return
	fi

	point detection "$no_verdicts" || return 0
	while [ $round -lt "$rounds" ]; do
		round=$((round + 1))
		stays_ok "in scan $round" "$TELL_US" || return 0
	done
	passed "2 us is enough to detect each current; scans: $rounds"
}
