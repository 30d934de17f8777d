# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# The points that a sound board settles by itself.
# Sets sound to the LEDs that read ok, and no_verdicts if there are none to work with.

check_chips() {
	point chips "$no_link" || return 0
	scan
	if chips_with supply; then
		failed "the LED supply is weak or missing: $flagged"
		no_verdicts="chips failed"
	elif chips_with overheat overheat_warning reference command reset; then
		failed "flagged: $flagged"
		no_verdicts="chips failed"
	else
		passed "no chip flags a fault of its own"
	fi
}

check_clock() {
	local wires="GCLK, and that BLANK is high" no_clock=''

	if [ "$family" = 5712 ]; then
		wires="the wires to the PWM inputs"
		no_clock="no LED is behind a running PWM of ours"
		for led in "$chain"/leds/*; do
			! is_dimmed || reads "$chain/dimmer_pwm$value" 0 || no_clock=''
		done
	fi

	point clock "$no_link" "$no_clock" || return 0
	scan
	if chips_with clock; then
		failed "no pulses arrive ($flagged): check $wires"
		no_verdicts="clock failed"
	else
		passed "the pulses arrive at every chip"
	fi
}

check_self_test() {
	local round=0 causes before=''

	has_tested='' err_fired='' test_failed=''
	point self-test "$no_verdicts" "$in_use" || return 0
	[ "$family" != 5712 ] || ! has_err || ! count_interrupts || before=$interrupts

	while [ $round -lt "$rounds" ] && [ -z "$test_failed" ]; do
		round=$((round + 1))
		self_test && link_is_up && ! chips_with self_test || test_failed=y
	done
	has_tested=y
	[ -z "$before" ] || ! count_interrupts || err_fired=$((interrupts > before))

	if [ -n "$test_failed" ]; then
		causes="a test takes over 25 ms, or ERR is cut or stuck"
		if [ "$family" = gray ]; then
			causes="the LED supply is off, BLANK is stuck high, a test takes over 40 ms"
			causes="$causes, a detector is broken, or an unused pin is bridged"
			no_verdicts="self-test failed"
		fi
		chips_with self_test link
		failed "in run $round (${flagged:-bus error}): $causes"
	elif [ "$family" = gray ] && ! has blank-gpios; then
		not_tried "the built-in tests need blank-gpios"
	else
		passed "the built-in tests end in time and pass; runs: $rounds"
	fi
}

sort_led() {
	[ -e "$led/fault_any" ] || return 0
	diagnosed=$((diagnosed + 1))
	if reads "$led/health" unknown; then
		unjudged="$unjudged, ${led##*/}"
	elif [ "$value" = ok ] && reads "$led/fault_any" 0; then
		sound="$sound${led##*/}/" count=$((count + 1))
	fi
}

blame_leds() {
	local hint=''

	[ "$blames" != "$diagnosed" ] || hint="; that is all of them, so check the LED supply first"
	case $family,$blamed in
	gray,*adjacent*)
		hint="; if no pins are bridged, raise ti,adjacent-test-microamp and -us"
		;;
	esac
	failed "$blamed$hint"
}

check_leds() {
	local diagnosed=0 unjudged='' count=0 no_leds=''

	sound=/ all_failed=''
	exists "$chain"/leds/*/fault_any || no_leds="no LED can be diagnosed as the chain is wired"
	if ! point leds "$no_leds" "$no_verdicts"; then
		[ -n "$no_leds" ] || ! is_readable || doubt "its LEDs were not judged"
		no_verdicts=${no_leds:-$no_verdicts}
		return
	fi

	settle
	scan
	each_led "$ours" sort_led
	if find_blamed "$ours"; then
		blame_leds
		[ "$blames" != "$diagnosed" ] || all_failed=y
	elif [ -n "$unjudged" ]; then
		not_tried "no verdict on ${unjudged#, }: too little current, or no pulses"
		doubt "some LEDs were not judged"
	elif [ $count = 0 ] || [ "$family,$has_tested$has_new_verdicts" = gray, ]; then
		# Without its supply a gray chip's old verdicts stand, and only a self-test tells.
		not_tried "$in_use"
		doubt "its LEDs were not judged"
		sound=/
	else
		passed "LEDs that read ok: $count${in_use:+; the kernel owns others}"
		[ -z "$in_use" ] || doubt "some LEDs were not judged"
	fi
	[ "$sound" != / ] || no_verdicts="no LED reads ok"
}

# A line that is stuck low interrupts again and again. Sets no_err unless it can be watched.
check_err_idle() {
	local before read_before no_level='' no_rest=''

	no_err=''
	if ! has_err; then
		no_err="ERR is not wired"
	elif ! count_interrupts; then
		no_err="/proc/interrupts does not show ERR"
	elif ! err_is_level; then
		no_level="ERR is edge-triggered, so its level cannot be seen"
	fi
	! find_blamed "$ours" && ! chips_with overheat overheat_warning reference supply clock ||
		no_rest="a fault holds ERR low"

	point err-idle "$no_link" "$no_err" "$no_level" "$no_rest" || return 0
	count_messages "$chain"
	before=$interrupts read_before=$messages
	sleep 1
	count_interrupts
	count_messages "$chain"
	# With polling off, only its own interrupt has this chain read.
	if [ $((interrupts - before)) -gt 1 ] && [ "$messages" != "$read_before" ]; then
		failed "ERR is low with no fault: check its wire, its pull-up and its other users"
		no_err="err-idle failed"
	else
		passed "ERR is high while there is no fault${has_tested:+, also after a self-test}"
	fi
}

check_forced_err() {
	point err-signal "$no_link" "$no_err" || return 0
	if [ "$err_fired,$test_failed" = 1, ]; then
		passed "ERR arrives when a self-test forces it"
	elif [ "$err_fired,$test_failed" = 0,y ]; then
		failed "ERR does not arrive when a self-test forces it: check its wire"
	else
		not_tried "it takes a self-test that passes, with no fault on the line"
	fi
}

check_levels() {
	local level

	point levels "$no_verdicts" "$no_levels" || return 0
	for level in 14 $((max_brightness - 8)) "$max_brightness"; do
		show "$level"
		stays_sound "at brightness $level" || return 0
	done
	passed "sound LEDs read ok at brightness 14, $((max_brightness - 8)) and $max_brightness"
}

# The driver gives no verdict at a current that 1 nF would falsify, so a wrong one means more.
check_capacitance() {
	point capacitance "$no_verdicts" "$in_use" || return 0
	settle
	while halve "$chain"/chip*/brightness_control_*; do
		stays_sound "as BC falls (a pin has over 1 nF)" || return 0
	done
	passed "no sound LED reads short as BC falls to 1"
}

note_dimmed() {
	! is_dimmed || no_pulses=''
}

check_pulses() {
	local level

	point pulses "$no_verdicts" "$no_pulses" "$in_use" || return 0
	for level in 1 10000; do
		set_dimmers $level
		stays_sound "with the dimmers at $level" || return 0
	done
	passed "sound LEDs read ok with the dimmers at 1 and at 10000"
}

check_low_current() {
	point low-current "$no_verdicts" "$no_pulses" || return 0
	settle
	show 1
	! stays_sound "at brightness 1" || passed "sound LEDs read ok at brightness 1"
}

is_first_in_reply() {
	[ -e "$led/fault_any" ] && [ "$address" = $((256 * (chips - 1) + 14)) ]
}

# That LED's DIAG bit is first in the word, and its open flag first in the reply.
check_first_bit() {
	local no_led=''

	choose "$ours" is_first_in_reply || no_led="the last chip has no diagnosed LED on DRAIN14"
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
		failed "$target_text is flagged open while dark: the first bit is not there in time"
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
		failed "no LED conducts: 2 us is too short, or the LED supply or R-EXT is missing"
		return
	fi

	point detection "$no_verdicts" || return 0
	while [ $round -lt "$rounds" ]; do
		round=$((round + 1))
		stays_sound "in scan $round" || return 0
	done
	passed "2 us is enough to detect each current; scans: $rounds"
}

# Polls come between the frames, and a scan checks each round.
check_stream() {
	local round=0 level

	point stream "$no_link" "$no_light" || return 0
	settle
	put "$chain/poll_interval_ms" 10
	while [ $round -lt "$rounds" ]; do
		round=$((round + 1))
		level=$((usual - round % 16 * (usual / 32)))
		if ! { show 0 && show $level && scan && link_is_up; }; then
			put "$chain/poll_interval_ms" 0
			failed "the link failed in round $round: try a slower clock"
			return
		fi
	done
	put "$chain/poll_interval_ms" 0
	! stays_sound "while frames streamed" ||
		passed "no frame or reply went wrong; rounds: $rounds"
}

note_current() {
	get "$led/current_microamp" || value=10000
	for value in $value; do
		[ "$value" -lt 1500 ] || no_levels=''
	done
}

check_gray() {
	check_clock
	check_self_test
	check_leds
	check_err_idle

	no_levels="no LED has the 1.5 mA that it takes to be judged at every level"
	each_led "$sound" note_current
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

	no_pulses="no sound LED is behind one of pwms"
	each_led "$sound" note_dimmed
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

check_sound_board() {
	no_verdicts=$no_link has_tested='' no_light=''
	[ "$ours" != / ] || no_light="there is no LED that may be lit"
	[ "$family" = 5916 ] || check_chips
	"check_$family"
	[ -n "$no_link" ] || restore_settings
	check_stream
}
