#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: demo.sh live|still
#
# The demo, on boards/cluster.dts. "still" neither pauses nor moves the cursor.
# shellcheck shell=dash disable=SC2016 # commands are shown as typed, and then run

. /tests/guest/demo/start.sh

mode=$1

stop() {
	echo "The demo failed: $*" >&2
	exit 1
}

pause() {
	[ "$mode" = still ] || sleep "$1"
}

# styled SGR TEXT
styled() {
	if [ -n "$NO_COLOR" ]; then
		printf '%s\n' "$2"
	else
		printf '\033[%sm%s\033[0m\n' "$1" "$2"
	fi
}

step() {
	pause 2
	echo
	styled 1 "$1"
}

run() {
	styled '38;2;95;175;215' "# $1"
	pause 0.4
	eval "$1" || stop "$1"
}

# expect WHAT COMMAND...: COMMAND comes true.
expect() {
	local what="$1"
	shift
	eventually "$@" || "$@" || stop "$what"
}

rainbow() {
	local led

	set -- '4095 0 0' '4095 600 0' '4095 4095 0' '0 4095 0' '0 4095 4095' '0 600 4095' \
		'600 0 4095' '4095 0 4095'
	for led in rgb:ambient-*; do
		put "$led/multi_intensity" "$1" && put "$led/brightness" 4095 || return
		shift
	done
}

# Draws the board again and again in one place, while the last command runs.
follow() {
	local job=$! up=''

	while [ "$mode" = live ] && kill -0 $job 2>/dev/null; do
		panel >/tmp/panel
		printf '%b' "$up" && cat /tmp/panel
		up="\\033[$(wc -l </tmp/panel)A"
	done
	wait $job || return
	printf '%b' "$up" && panel
}

every_zone_was_lit() {
	[ "$(awk '$4' "$sim/history" | wc -l)" = 128 ]
}

# gives ADDRESS MICROAMP: the output has that current on average, to within 3%.
gives() {
	local percent

	light "$1" || return
	percent=$((microamp * (duty / 100) / 100 / $2))
	[ $((percent >= 97 && percent < 103)) = 1 ]
}

is_half_lit() {
	light "$1" && [ $((duty > 100000 && duty < 400000)) = 1 ]
}

has_promised() {
	! reads /sys/bus/spi/devices/spi0.2/keepalive_ms 0
}

has_blinked() {
	[ "$(times_lit "$1")" -ge 2 ]
}

in_alarm() {
	sensors 'tlc6c5712-*' | grep 'red:brake.*ALARM'
}

styled 1 "1. Linux $(uname -r) finds six kinds of chip, and udev loads their drivers"
start /scripts/udev/examples/*-spare.rules || stop "a chain has no driver"
run 'ls /sys/bus/spi/drivers | grep tlc'
run 'cd /sys/class/leds; ls | wc -l'

step "2. Each output is an ordinary LED"
run 'echo 256 > red:brake/brightness'
run 'brightnessctl -q -d amber:engine set 50%'
run 'for led in *:fuel-[0-4] red:belt blue:beam; do echo 1 > $led/brightness; done'
run 'echo timer > green:left/trigger'
run 'rainbow  # sets multi_intensity of the eight RGB LEDs'
expect "the RGB LEDs light" on spi0.1 lit 0 3 4 6 7 a d e 10 11 12 14 15 17
expect "the brake lamp lights" on spi0.2 shines 0 20000 any
expect "the engine lamp has half the current" on spi0.2 shines 2 10000 any
expect "the belt lamp lights" on spi0.3 lit 0
expect "the fuel gauge lights" on spi0.4 lit 0 1 2 3 4
expect "the turn signal comes on" on spi1.0 lit 0 1
expect "the turn signal goes off" on spi1.0 lit 1

step "3. One write sets all 128 zones of the backlight, at the display's vsync. This is the light:"
# A backlight starts lit, which must not count for the wave.
dd if=/dev/zero of=/sys/bus/spi/devices/spi0.0/frame bs=384 count=1 2>/dev/null
expect "the zones go dark" on spi0.0 lit
put /sys/kernel/debug/tlc-sim/spi0.0/history 0
run 'echo 15 30 > /sys/kernel/debug/tlc-sim/vsync  # GPIO 15, at 30 Hz'
run 'backlight-wave /sys/bus/spi/devices/spi0.0/frame 120 &'
follow || stop "the animation"
put /sys/kernel/debug/tlc-sim/vsync off
expect "the wave reaches every zone" on spi0.0 every_zone_was_lit

step "4. The brake lamp burns out. udev logs that, and a rule lights the spare"
run 'echo 0 open > /sys/kernel/debug/tlc-sim/spi0.2/led_fault'
expect "udev logs the fault" \
	logged 'err: LED red:brake (spi0.2, chip 0, output 0) is open: no current flows'
expect "the brake lamp is dark" on spi0.2 lit 2
expect "the rule lights the spare" on spi0.3 lit 0 4
expect "health says open" reads red:brake/health open
expect "sensors is in alarm" in_alarm
panel
pause 2
run 'cat red:brake/health'
run "grep -o 'leds-tlc.*' $JOURNAL"
run "sensors 'tlc6c5712-*' | grep -e red: -e amber:"

step "5. The kernel dims the backlight for a desktop, and the RGB LEDs for a thermal zone"
run 'brightnessctl -q -c backlight set 50%'
run 'for t in 75000 80000; do echo $t > /sys/bus/platform/devices/sensor/millicelsius; done'
run 'cat /sys/class/thermal/cooling_device0/cur_state'
expect "the RGB LEDs give half their light" on spi0.1 gives 0 10000

step "6. A bulb check lights every lamp. The oil lamp has its current from the board's EEPROM"
run 'for chain in /sys/bus/spi/devices/*/lamp_test; do echo 300 > $chain; done'
run 'cat red:oil/current_microamp'
expect "the oil lamp has its calibrated current" on spi0.2 shines 1 15000 any
expect "the whole fuel gauge lights" on spi0.4 lit 0 1 2 3 4 5 6 7
expect "the backlight stays at half its lightness" on spi0.0 gives 0 3684
panel
pause 2
run 'for chain in /sys/bus/spi/devices/*/lamp_test; do echo 0 > $chain; done'
expect "the fuel gauge shows its level again" on spi0.4 lit 0 1 2 3 4

step "7. A spare output is a GPIO, here for a buzzer"
run 'gpioinfo spi0.3 | grep buzzer'
run 'gpioset spi0.3 6=1'
expect "the buzzer sounds" on spi0.3 lit 0 4 6
[ "$(journal | wc -l)" = 1 ] || stop "a fault was reported that is not there"

step "8. The hazard lamps blink in step, and the kernel fades an RGB LED"
run 'echo timer > green:right/trigger'
run 'echo pattern > rgb:ambient-0/trigger; echo 0 900 4095 900 > rgb:ambient-0/hw_pattern'
expect "both turn signals come on" on spi1.0 lit 0 1 2
expect "both go off" on spi1.0 lit 1
expect "the RGB LED fades" on spi0.1 is_half_lit 0
run 'echo 0 > rgb:ambient-0/brightness'

step "9. A second program lights one bar of the fuel gauge, and leaves the others alone"
run 'gauge=$(dirname $(grep -lx fuel /sys/bus/spi/devices/*/label))'
run 'cat $gauge/frame_slots green:fuel-7/frame_slot'
run '{ printf "\377\377%.0s" 0 1 2 3 4 5 6; printf "\1\0"; } > /tmp/update'
run 'dd if=/tmp/update of=$gauge/frame_update status=none'
expect "the gauge has one bar more" on spi0.4 lit 0 1 2 3 4 7

step "10. The program of the warning lamps is killed, and they fail safe"
run 'while echo 2000 > /sys/bus/spi/devices/spi0.2/keepalive_ms; do sleep 0.2; done &'
expect "the program runs" has_promised
put /sys/kernel/debug/tlc-sim/spi0.2/history 0
run 'kill $!'
expect "the oil lamp lights" on spi0.2 shines 1 15000 any
expect "the engine lamp blinks" on spi0.2 has_blinked 2
expect "udev logs it" logged 'err: The program that drives spi0.2 has missed its keepalive'
run 'dmesg | grep -o "leds-tlc: .*"'

pause 2
echo
echo 'Try it yourself with "make shell".'
