# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# Points: the chips flag no fault of their own, get their clock, and pass their self-test.

# Sets remedy for the faults in $flagged.
find_chip_remedy() {
	remedy=''
	case $flagged in *overheat*) remedy="; cool the chip, or lower its currents" ;; esac
	case $flagged in *reference*) remedy="$remedy; check the resistor at IREF" ;; esac
	case $flagged in *command* | *reset*) remedy="$remedy; $CHECK_THE_BUS" ;; esac
	remedy=${remedy#; }
}

check_chips() {
	point chips "$no_link" || return 0
	scan
	if chips_with supply; then
		failed "the LED supply is weak or missing" \
			"check the LED supply, and that SENSE is on it" "$flagged"
		no_verdicts="chips failed"
	elif chips_with overheat overheat_warning reference command reset; then
		find_chip_remedy
		failed "a chip flags a fault of its own" "$remedy" "$flagged"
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
		failed "no pulses arrive" "check $wires" "$flagged"
		no_verdicts="clock failed"
	else
		passed "the pulses arrive at every chip"
	fi
}

check_self_test() {
	local round=0 remedy before=''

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
		remedy="check that ERR is not cut or stuck; or else a test takes over 25 ms"
		if [ "$family" = gray ]; then
			remedy="check the LED supply, that BLANK is not stuck high, and that no"
			remedy="$remedy unused pin is bridged; or else a detector is broken,"
			remedy="$remedy or a test takes over 40 ms"
			no_verdicts="self-test failed"
		fi
		chips_with self_test link || remedy=$SEE_THE_LOG
		failed "the self-test fails in run $round" "$remedy" "$flagged"
	elif [ "$family" = gray ] && ! has blank-gpios; then
		not_tried "the built-in tests need blank-gpios"
	else
		passed "the built-in tests end in time and pass; runs: $rounds"
	fi
}
