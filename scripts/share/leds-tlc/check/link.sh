# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# Whether the chips hear us, and we them. Sets no_link if they do not.

check_probe() {
	point probe
	if ! is_bound; then
		failed "the driver is not bound: see its log, and that its module is installed"
	elif [ ! -e "$chain/sync" ]; then
		not_tried "the driver was built without its files, CONFIG_LEDS_TLC_FILES"
		doubt "nothing could be checked"
	else
		passed "the driver accepts the description"
		return 0
	fi
	return 1
}

# link_failed TEXT
link_failed() {
	failed "$1"
	no_link="$point failed"
}

count_unjudged() {
	! reads "$led/health" unknown || unjudged=$((unjudged + 1))
}

# One scan of a known picture is the evidence for all the points here.
scan_the_link() {
	local unjudged=0 before

	each_led "$ours" count_unjudged
	before=$unjudged unjudged=0

	# The first scan ends a fault that has been mended.
	show 0
	scan
	clear_flags
	frames_collect
	show "$usual" && scan
	bus_status=$?
	frames_study

	each_led "$ours" count_unjudged
	has_new_verdicts=''
	[ $unjudged -ge "$before" ] || has_new_verdicts=y
}

check_data() {
	local wires="SCK, MOSI, MISO, chip select, the wires between the chips, VCC"

	[ "$family" != 5816 ] || wires="$wires, EN"
	! has_special_mode || wires="$wires, LE, OE"
	if ! is_readable; then
		point data
		if show "$usual"; then
			not_tried "$no_link"
		else
			failed "the SPI controller, a GPIO, a PWM or a regulator gives errors"
		fi
		return
	fi

	point data "$no_link" || return 0
	scan_the_link
	if [ "$bus_status" != 0 ]; then
		link_failed "the SPI controller, a GPIO, a PWM or a regulator gives errors"
	elif [ "$loops" != "$reads" ]; then
		link_failed "a pattern does not come back through the chain: check $wires"
	elif [ "$reads" = 0 ] && ! link_is_up; then
		link_failed "the link is down: it may be the latch, the protocol, or $wires"
	else
		passed "a pattern comes back through the chain, whose length is $chips"
		has_evidence=y
	fi
}

check_latch() {
	point latch "$no_link" || return 0
	if [ "$reads" -gt 0 ] && [ "$echoes" = "$reads" ]; then
		link_failed "the chips only shift, and never act: check the wire to LATCH or RCK"
	else
		passed "the chips act on a latch"
	fi
}

check_commands() {
	point commands "$no_link" || return 0
	if [ "$ignored" -gt 0 ]; then
		link_failed "the chips take no command that is latched like their settings"
	elif ! link_is_up && [ "$gs_right" = "$gs_reads" ]; then
		link_failed "the settings do not read back"
	elif [ "$commands" -gt 0 ] || [ -n "$has_new_verdicts" ]; then
		passed "the chips answer commands that are latched like their settings"
	else
		not_tried "${no_frames:-no command was seen}"
	fi
}

check_read_back() {
	point read-back "$no_link" || return 0
	if [ "$gs_right" != "$gs_reads" ]; then
		link_failed "GS does not read back as it was latched"
	elif [ "$gs_reads" -gt 0 ] || [ -n "$has_new_verdicts" ]; then
		passed "GS reads back as it was latched"
	else
		not_tried "${no_frames:-no LED could be lit}"
	fi
}

# by_link POINT PASS FAILURE [OBSTACLE]: for a point that the driver checks in every scan.
by_link() {
	point "$1" "$no_link" "${4-}" || return 0
	if link_is_up; then
		passed "$2"
	else
		link_failed "$3"
	fi
}

check_link() {
	local no_mode=''

	has_evidence='' no_scans='' usual=$max_brightness
	[ "$family" != gray ] || usual=$((max_brightness / 2))
	is_readable || no_scans="MISO is not wired"
	! has_special_mode || no_scans=${no_scans:-${in_use:+$in_use, which a scan would blink}}
	no_link=$no_scans

	each_led "$ours" whiten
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
			"registers or locks do not read back in the next frame's low byte"
		;;
	5816)
		check_latch
		by_link replies "the CRC is that of the word, or of the one before" \
			"the CRC is not that of the word: check CLR"
		;;
	5916)
		has_special_mode || no_mode="this chain is on/off only"
		by_link special-mode "both modes are seen at work, so a one-bit word is one clock" \
			"no mode switch: check LE and OE, and that a one-bit word is one clock" \
			"$no_mode"
		;;
	esac
}
