#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# boot: --board tests/guest/boards/check.dts --time-travel --timeout 1800
# leds-tlc-check on a good board with all twelve chips, with bad arguments, signals and a few faults.
# With the argument "all", every contrary reading and every broken wire instead; see run_parts.
# shellcheck shell=dash disable=SC2086,SC2317 # paths are globs, and on_prompt is called back

. /tests/guest/lib/operator.sh
. /tests/guest/lib/check-faults.sh

DEVICES=/sys/bus/spi/devices
LEDS=/sys/class/leds
SIM=/sys/kernel/debug/tlc-sim
TRACING=/sys/kernel/tracing

# A picture, triggers and settings that are nobody's default.
personalize() {
	put $DEVICES/spi0.0/chip1/brightness_control_blue 200
	put "$LEDS/an rgb led/multi_intensity" '100 2000'
	put "$LEDS/an rgb led/brightness" 3000
	put $LEDS/tlc6c5724:near/brightness 77
	put $LEDS/tlc6c5724:far/dot_correction 99
	put $DEVICES/spi0.2/dimmer_pwm0 3333
	put $DEVICES/spi0.2/poll_interval_ms 60000
	put $LEDS/tlc6c5712:far/dot_correction 180
	put $LEDS/tlc6c5712:far/brightness 100
	put $DEVICES/spi0.3/dimmer_g2 1234
	put $LEDS/tlc6c5816:last/brightness 1
	put $DEVICES/spi0.5/chip0/current_gain 0xd0
	put $LEDS/tlc5917:near/brightness 1
	if put $LEDS/tlc6c5712:near/trigger oneshot 2>/dev/null; then
		put $LEDS/tlc6c5712:near/delay_on 123
		put $LEDS/tlc6c5712:near/invert 1
	fi
	put $LEDS/tlc6c5816:near/trigger tlc-sim
	for chain in "$DEVICES"/*/sync; do
		put "$chain" 1
	done
}

# state [CHAIN]: the light, and all that a user can set.
state() {
	set -- "$SIM/${1:-spi*}" "$DEVICES/${1:-spi*}"
	grep -sH . $1/light $2/dimmer_* $2/poll_interval_ms $2/chip*/brightness_control_* \
		$2/chip*/dc_range_* $2/chip*/current_gain $2/leds/*/brightness $2/leds/*/trigger \
		$2/leds/*/dot_correction $2/leds/*/multi_intensity $2/leds/*/delay_on \
		$2/leds/*/invert $TRACING/set_event
	echo $TRACING/instances/* /tmp/tmp.* /run/leds-tlc*
}

# is_as_before CLAIM [CHAIN]
is_as_before() {
	state "${2-}" >/tmp/after
	check "$1" diff /tmp/before /tmp/after
}

forget_history() {
	for sim in "$SIM"/spi*; do
		put "$sim/history" 0
	done
}

# history CHAIN ADDRESS COLUMN
history() {
	awk -v address="$2" -v column="$3" '$1 "" == address { print $column }' "$SIM/$1/history"
}

# The operator looks at the board when the check asks whether to start.
on_prompt() {
	case $1 in
	'Press Enter'*) awk '$4 || $5' "$SIM"/spi*/history >/tmp/early ;;
	esac
}

sound_board() {
	local gray='probe data latch commands read-back chips clock self-test leds'
	local sinks='probe data special-mode leds detection stream dark-at-boot light gain'
	local opens='stream dark-at-boot light unplug lasting levels-open capacitance-open'
	local losses='clock-loss supply-loss'

	opens="$opens recovery bridge"
	state >/tmp/before
	forget_history
	attended
	ends "a sound board passes, with a person to help" 0
	check "every prompt could be followed" test ! -e /tmp/not-understood
	check "no LED changes before the check has said so" cmp /dev/null /tmp/early
	is_as_before "picture, triggers and settings are back, also after an unbind"
	for device in spi0.0 spi0.2 spi0.4; do
		check "$device: a limited LED lights, within its limit" \
			test $(($(history $device 0 3) / 6001)) = 1
	done
	equal "a GPIO line never moves" 0 "$(history spi0.10 8 5)"
	no_violations

	[ -e $TRACING/events/leds_tlc ] || return 0
	equal "tlc6c5724: every point is tried" \
		"$gray err-idle levels capacitance $opens err-signal $losses retain" \
		"$(points passed spi0.0)"
	equal "tlc6c5716: every point is tried" \
		"$gray levels capacitance $opens unused-pins $losses" \
		"$(points passed spi0.1)"
	equal "tlc6c5712: every point is tried" "retain" "$(points not spi0.2)"
	contains "tlc6c5712: those of a dark LED among them" \
		"pull-up no-edges" "$(points passed spi0.2)"
	equal "tlc6c5816: every point is tried" "retain" "$(points not spi0.3)"
	for device in spi0.4 spi0.5 spi0.7 spi0.8; do
		equal "$device: every point of Special mode is tried" \
			"$sinks scan-blink unplug lasting recovery chain-order power-dip" \
			"$(points passed $device)"
	done
	for device in spi0.6 spi0.11 spi0.12 spi0.13; do
		equal "$device: with no diagnostics, only the link and the light can pass" \
			"probe data stream dark-at-boot light" "$(points passed $device)"
	done
	equal "without MISO, only what the person saw passes" \
		"probe dark-at-boot light" "$(points passed spi0.9)"
	says "the report has raw frames" '^  error=0 tx=[0-9a-f]*5af0+ rx=' $REPORT
	says "but not what another device may have left in the chips" ' rx=-$' $REPORT
}

explanation_and_report() {
	says "it says what a chain cannot see" "Cannot see: anything, as the last chip's output"
	says "it repeats probe's warnings" 'Logged since boot: .*did you mean ti,iref-ohms'
	says "and gives their remedies" 'Remedy: take GCLK from clocks'
	says "it names the pins to bridge" 'pin of tlc6c5724:far \(chip 1, OUTB0\) to OUTR0'

	says "the report has the kernel" '^Linux [0-9]+\.[0-9.]+ ' $REPORT
	says "the description" '^spi0.0 led@0/led-max-microamp = <0x2ee0>$' $REPORT
	says "with its strings" '^spi0.3 pwm-names = "g1", "g2"$' $REPORT
	says "and the results" '^spi0.2 +pull-up +passed' $REPORT

	read -r builder </proc/version
	builder=${builder#*(}
	read -r build </proc/sys/kernel/version
	refuses "it has no host, user, serial number, home or process" grep -F -e secret- \
		-e "${builder%%)*}" -e "$build" -e /root -e /home -e /tmp -e ash- $REPORT
}

batches() {
	batch spi0.6
	ends "--batch passes a sound chain" 0
	refuses "it asks nothing, and leaves other chains alone" grep -E '^\? |spi0\.[^6]' /tmp/said
	says "what needs a person is not tried" '^  it needs a person.*: .* light'

	if modprobe -q led_bl; then
		put /sys/class/backlight/backlight/bl_power 0
		put "$DEVICES/spi0.10/sync" 1
		check "a backlight and a hog drive two outputs" on spi0.10 lit 2 8
		forget_history
		batch spi0.10
		ends "an LED that the kernel owns goes unjudged" 3
		equal "it and the GPIO line never go out" "0 0" \
			"$(history spi0.10 2 5) $(history spi0.10 8 5)"
	else
		skip "an LED that the kernel owns is left alone" "this kernel has no led-backlight"
	fi
}

# interrupted SIGNAL STATUS CHAIN PROMPT
interrupted() {
	signal=$1 at=$4
	on_prompt() {
		case $1 in
		"$at"*)
			read -r pid </tmp/pid && kill -s "$signal" "$pid"
			answer=none && return 1
			;;
		'Press Enter'*) ;;
		*) answer=s && return 1 ;;
		esac
	}

	state "$3" >/tmp/before
	attended "$3"
	equal "$1 at '$4' stops it" "$2" "$status"
	is_as_before "and all is put back" "$3"
	on_prompt() { true; }
}

interruptions() {
	interrupted INT 130 spi0.2 'Bridge the pin'
	says "it tells what may be left to undo" 'not as it was. Remove the bridge'
	interrupted TERM 143 spi0.6 'Are all the LEDs'
	interrupted HUP 129 spi0.9 'Are all the LEDs'
	says "no earlier result is left in the report" 'did not finish' $REPORT
}

# is_refused MESSAGE ARGUMENT...
is_refused() {
	local message="$1" said

	shift
	status=0
	launch "$@" </dev/null >/tmp/said 2>&1 || status=$?
	while read -r said; do
		case $status,$said in 2,*"$message"*) pass "refused: $*" && return ;; esac
	done </tmp/said
	fail "refused: $*" "status $status, and no '$message' in:" "$(cat /tmp/said)"
}

bad_arguments() {
	forget_history
	is_refused "neither an option" --fast
	is_refused "--rounds takes" --rounds 0
	is_refused "--rounds takes" --rounds
	is_refused "--report takes" --report --batch
	is_refused "cannot write the report" --report /nowhere/report
	is_refused "one chain" spi0.0 spi0.1
	is_refused "there are: spi0.0" spi0.15
	is_refused "use --batch" spi0.6
	equal "none of those changed an LED" "" "$(awk '$4 || $5' "$SIM"/spi*/history)"
}

# An upgrade leaves the parts of the older version in place.
installed_parts() {
	local CHECK=/tmp/usr/bin/leds-tlc-check parts=/tmp/usr/share/leds-tlc/check

	mkdir -p /tmp/usr/bin
	cp /scripts/tools/leds-tlc-check $CHECK
	cp -r /scripts/share /tmp/usr
	echo 'exit 9' >$parts/hands.sh
	batch spi0.6
	ends "a part that an older version left behind is not loaded" 0
	rm $parts/test-bridge.sh
	is_refused "test-bridge.sh is missing" --batch spi0.6
}

all_manners() {
	personalize
	interrupted TERM 143 spi0.0 'The driver is now unbound'
	interrupted HUP 129 spi0.3 'Are the LEDs behind G1'
	interrupted INT 130 spi0.4 'Watch the LEDs'

	state >/tmp/before
	batch
	ends "with --batch, a chain that gives no evidence does not pass" 3
	contains "and is named at the end" 'chips work
  Where:  spi0.9, ' "$(ending)"
	is_as_before "all is put back"
	for device in $GRAY spi0.2 spi0.3 $SPECIAL spi0.6; do
		batch "$device"
		ends "$device passes with --batch" 0
	done

	ln -s $CHECK /tmp/link
	status=0
	dash /tmp/link --batch --rounds 200 --report $REPORT "$DEVICES/spi0.1/" >/tmp/said || status=$?
	ends "it runs under dash, through a link, and for many rounds" 0

	status=0
	echo | launch spi0.2 >/tmp/said || status=$?
	ends "when the answers run out, the rest is not tried" 0
	says "for that reason" '^spi0.2 +unplug +not tried +the answers ran out' $REPORT

	on_prompt() {
		$CHECK --batch --report /tmp/second >/tmp/second-said 2>&1
		answer=s
		return 1
	}
	attended spi0.9
	on_prompt() { true; }
	says "two checks do not run at once" 'another check is running' /tmp/second-said

	put /sys/bus/spi/drivers/leds-tlc5916/unbind spi0.6
	batch spi0.6
	ends "a chain with no driver fails" 1 probe
	put /sys/bus/spi/drivers/leds-tlc5916/bind spi0.6

	put $SIM/spi0.7/fail_transfer '1 forever before'
	batch spi0.7
	ends "a controller that gives errors fails" 1 data
	put $SIM/spi0.7/fail_transfer off
}

operator_start
if [ $# -gt 0 ]; then
	run_parts "$@"
else
	hostname secret-host
	personalize
	sound_board
	explanation_and_report
	batches
	interruptions
	bad_arguments
	installed_parts
	some_faults
fi
finish
