# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# Points: the driver is bound, and data gets to the chips and back. Sets no_link if it does not.

check_probe() {
	point probe
	if ! is_bound; then
		find_last_message
		failed "the driver is not bound${last_message:+; it last logged: $last_message}" \
			"$remedy"
	elif [ ! -e "$chain/sync" ]; then
		not_tried "the driver was built without its files, CONFIG_LEDS_TLC_FILES"
		inconclusive "nothing could be checked" \
			"build the driver with CONFIG_LEDS_TLC_FILES"
	else
		passed "the driver accepts the description"
		return 0
	fi
	return 1
}

# link_failed WHAT REMEDY
link_failed() {
	failed "$@"
	no_link="$point failed"
}

count_unjudged() {
	! reads "$led/health" unknown || unjudged=$((unjudged + 1))
}

# One scan of a known picture is the evidence for all the points here.
scan_the_link() {
	local unjudged=0 before

	each_led "$our_leds" count_unjudged
	before=$unjudged unjudged=0

	# The driver needs one scan to notice that an earlier fault has gone.
	show 0
	scan
	clear_flags
	frames_collect
	show "$usual" && scan
	bus_status=$?
	frames_study

	each_led "$our_leds" count_unjudged
	has_new_verdicts=''
	[ $unjudged -ge "$before" ] || has_new_verdicts=y
}

check_data() {
	local wires="SCK, MOSI, MISO, chip select, the wires between the chips, VCC"
	local errors="the SPI controller, a GPIO, a PWM or a regulator gives errors"

	[ "$family" != 5816 ] || wires="$wires, EN"
	! has_special_mode || wires="$wires, LE, OE"
	if ! is_readable; then
		point data
		if show "$usual"; then
			not_tried "$no_link"
		else
			failed "$errors" "$SEE_THE_LOG"
		fi
		return
	fi

	point data "$no_link" || return 0
	scan_the_link
	if [ "$bus_status" != 0 ]; then
		link_failed "$errors" "$SEE_THE_LOG"
	elif [ "$loops" != "$reads" ]; then
		link_failed "a pattern does not come back through the chain" "check $wires"
	elif [ "$reads" = 0 ] && ! link_is_up; then
		link_failed "the link is down" "check the latch, $wires; $TELL_US"
	else
		passed "a pattern comes back through the chain, whose length is $chips"
		has_evidence=y
	fi
}

check_latch() {
	local remedy="check the wire to LATCH or RCK"

	# A gray chip that has ignored its commands since probe gives the same frames.
	[ "$family" != gray ] || remedy="$remedy, or the chips may ignore commands; $TELL_US"
	point latch "$no_link" || return 0
	if [ "$reads" -gt 0 ] && [ "$echoes" = "$reads" ]; then
		link_failed "the chips shift data, but never latch it" "$remedy"
	else
		passed "the chips act on a latch"
	fi
}

check_commands() {
	point commands "$no_link" || return 0
	if [ "$ignored" -gt 0 ]; then
		link_failed "the chips ignore commands that are latched like settings" "$TELL_US"
	elif ! link_is_up && [ "$gs_right" = "$gs_reads" ]; then
		link_failed "the settings do not read back" "$CHECK_THE_BUS"
	elif [ "$commands" -gt 0 ] || [ -n "$has_new_verdicts" ]; then
		passed "the chips answer commands that are latched like their settings"
	else
		not_tried "${no_frames:-no command was seen}"
	fi
}

check_read_back() {
	point read-back "$no_link" || return 0
	if [ "$gs_right" != "$gs_reads" ]; then
		link_failed "GS does not read back as it was latched" "$TELL_US"
	elif [ "$gs_reads" -gt 0 ] || [ -n "$has_new_verdicts" ]; then
		passed "GS reads back as it was latched"
	else
		not_tried "${no_frames:-no LED could be lit}"
	fi
}

# by_link POINT PASS FAILURE REMEDY [OBSTACLE]: for a point that the driver checks in every scan.
by_link() {
	point "$1" "$no_link" "${5-}" || return 0
	if link_is_up; then
		passed "$2"
	else
		link_failed "$3" "$4"
	fi
}

check_link() {
	local no_mode='' unchained='' clock='a one-bit word'

	has_evidence='' no_scans='' usual=$max_brightness
	[ "$family" != gray ] || usual=$((max_brightness / 2))
	is_readable || no_scans="MISO is not wired"
	! has_special_mode || no_scans=${no_scans:-${in_use:+$in_use, which a scan would blink}}
	no_link=$no_scans

	[ -n "$in_use$has_lines" ] || set_dimmers 5000
	check_data

	case $family in
	gray)
		check_latch
		check_commands
		check_read_back
		;;
	5712)
		check_latch
		by_link replies "registers and locks read back, in the next frame's low byte" \
			"registers or locks do not read back in the next frame's low byte" \
			"$TELL_US"
		;;
	5816)
		check_latch
		by_link replies "the CRC is that of the word, or of the one before" \
			"the CRC is not that of the word" "check that CLR is high"
		;;
	5916)
		has_special_mode || no_mode="this chain is on/off only"
		# The driver takes no error bits that say that a dark output conducts.
		[ "$chips" = 1 ] || unchained=", or their error bits do not pass along the chain"
		! has sck-gpios || clock='a pulse of sck-gpios'
		by_link special-mode "both modes work, so $clock is one clock" \
			"the chips do not switch to Special mode$unchained" \
			"check LE and OE, and that $clock is one clock" "$no_mode"
		;;
	esac
}

# Sends frames while the driver polls, and checks the link after each round.
check_stream() {
	local round=0 level

	point stream "$no_link" "$no_light" || return 0
	light_for_test
	put "$chain/poll_interval_ms" 10
	while [ $round -lt "$rounds" ]; do
		round=$((round + 1))
		level=$((usual - round % 16 * (usual / 32)))
		if ! { show 0 && show $level && scan && link_is_up; }; then
			put "$chain/poll_interval_ms" 0
			failed "the link failed in round $round" "$CHECK_THE_BUS"
			return
		fi
	done
	put "$chain/poll_interval_ms" 0
	! stays_ok "while frames streamed" "$CHECK_THE_BUS" ||
		passed "no frame or reply went wrong; rounds: $rounds"
}
