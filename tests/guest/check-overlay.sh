#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# What should hold for any overlay: its chains bind without a warning, and each LED works.
# shellcheck shell=dash disable=SC2119,SC2317 # no rules are named; check calls the functions

. /tests/guest/demo/start.sh

LED_BACKLIGHT=/sys/bus/platform/drivers/led-backlight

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
		set_led "$led" 0 || return
	done
	[ -e "$chain/of_node/gpio-controller" ] || eventually lit || lit
}

# Only the lines that their consumers hold are lit.
at_rest() {
	lit "$held"
}

some_light() {
	! at_rest
}

works() {
	set_led "$1" 1 && eventually some_light && set_led "$1" 0 && eventually at_rest
}

has_chain() {
	ls -d /sys/kernel/debug/tlc-sim/spi*
}

count_lit() {
	awk '$3 && $4' /sys/kernel/debug/tlc-sim/spi*/light | wc -l
}

# lit_count_is OPERATOR NUMBER: compares how many outputs are lit on the whole board.
lit_count_is() {
	test "$(count_lit)" "$1" "$2"
}

# set_backlight DIRECTORY 0|1
set_backlight() {
	local max

	read -r max <"$1/max_brightness" && put "$1/bl_power" 0 && put "$1/brightness" $(($2 * max))
}

# backlight_works NAME: of a led-backlight device.
backlight_works() {
	local dir="/sys/class/backlight/$1" dark

	eventually test -e "$LED_BACKLIGHT/$1" || {
		dmesg | grep -F -e "$1"
		return 1
	}
	set_backlight "$dir" 0 && sleep 1 && dark=$(count_lit) &&
		set_backlight "$dir" 1 && eventually lit_count_is -gt "$dark" &&
		set_backlight "$dir" 0 && eventually lit_count_is -eq "$dark"
}

# led-backlight refuses writes to its LEDs, so it is tried as a whole and then made to let go.
try_led_backlights() {
	local dir name

	for dir in /sys/bus/platform/devices/*; do
		grep -qsx 'OF_COMPATIBLE_[0-9]*=led-backlight' "$dir/uevent" || continue
		name=${dir##*/}
		if [ -e $LED_BACKLIGHT ]; then
			check "$name lights its LEDs, and puts them out" backlight_works "$name"
			[ ! -e "$LED_BACKLIGHT/$name" ] || put $LED_BACKLIGHT/unbind "$name"
		else
			skip "$name lights its LEDs" "this kernel has no led-backlight"
		fi
	done
}

# Nothing else may switch an output, and no chain may wait for its panel.
take_over() {
	local file name

	for file in /sys/class/leds/*/trigger; do
		grep -qsF '[none]' "$file" || [ ! -e "$file" ] || put "$file" none
	done
	for name in $(has_chain); do
		file=/sys/class/backlight/${name##*/}
		[ ! -e "$file" ] || set_backlight "$file" 1
	done
}

try_chain() {
	local name="$1" led

	use_chain "$name"
	[ ! -e "$chain/of_node/gpio-controller" ] ||
		check "$name: its spare outputs are GPIOs" ls -d "$chain"/gpiochip*
	[ -d "$chain/leds" ] || return 0

	check "$name: every LED can be switched off" all_off
	held=
	[ ! -e "$chain/of_node/gpio-controller" ] || held=$(lit_outputs)
	for led in "$chain"/leds/*; do
		check "$name: ${led##*/} lights, and goes out again" works "$led"
	done
}

if start && has_chain >/dev/null; then
	pass "a driver takes every chain"
else
	fail "a driver takes every chain" "$(has_chain 2>&1)" "$(dmesg | grep 'spi[0-9]')"
	finish
fi

take_over
try_led_backlights
for dir in $(has_chain); do
	try_chain "${dir##*/}"
done
equal "the drivers give no warning" "" "$(warnings)"
no_violations
finish
