#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# What should hold for any overlay: its chains bind without a warning, and each LED works.
# shellcheck shell=dash disable=SC2119,SC2317 # no output is named; check calls the functions

. /tests/guest/demo/start.sh

# Prints what the kernel has said about the chains, from warnings up.
warnings() {
	dmesg -r | grep -E '^<[0-4]>.* spi[0-9]+\.[0-9]+: '
}

# set_led DIRECTORY 0|1
set_led() {
	local max

	read -r max <"$1/max_brightness" && put "$1/brightness" $(($2 * max)) && put "$chain/sync" 1
}

all_off() {
	local led

	for led in "$chain"/leds/*; do
		[ ! -e "$led/trigger" ] || put "$led/trigger" none
		set_led "$led" 0 || return
	done
	eventually lit || lit
}

some_light() {
	! lit
}

works() {
	set_led "$1" 1 && eventually some_light && set_led "$1" 0 && eventually lit
}

has_chain() {
	ls -d /sys/kernel/debug/tlc-sim/spi*
}

if start && has_chain >/dev/null; then
	pass "a driver takes every chain"
else
	fail "a driver takes every chain" "$(has_chain 2>&1)" "$(dmesg | grep 'spi[0-9]')"
	finish
fi

for dir in $(has_chain); do
	name=${dir##*/}
	use_chain "$name"
	check "$name: every LED can be switched off" all_off
	for led in "$chain"/leds/*; do
		check "$name: ${led##*/} lights, and goes out again" works "$led"
	done
done
equal "the drivers give no warning" "" "$(warnings)"
no_violations
finish
