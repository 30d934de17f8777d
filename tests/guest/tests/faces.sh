#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# boot: --board tests/guest/boards/faces.dts --program scripts/tools/leds-tlc-cell --time-travel
# The backlight, the cooling device, the GPIO chip and the nvmem cell, each with its real users.
# shellcheck shell=dash disable=SC2317 # "check" calls the functions

. /tests/guest/lib/tap.sh
. /tests/guest/lib/light.sh

BACKLIGHT=/sys/class/backlight/spi0.0
DEVICES=/sys/bus/platform/devices
EEPROM=/sys/kernel/debug/tlc-sim-eeprom
LEDS=/sys/class/leds

# gives PERMILLE: every zone has that much of 20 mA on average, to within 3%.
gives() {
	awk -v want=$((20 * $1)) '{ mean = $3 * $4 / 1000000 }
		mean < want * 0.97 || mean > want * 1.03 { print $1, "has", mean, "uA"; bad = 1 }
		END { exit bad || NR != 32 }' "$sim/light"
}

# By CIE 1931, a lightness of 25 is 4.4% of the light, 50 is 18.4% and 75 is 48.3%.
backlight() {
	check "a panel finds its backlight" eventually test -e "$DEVICES/panel/enabled"
	check "that starts blanked" reads "$BACKLIGHT/bl_power" 4
	equal "no zone has been lit before the panel asks" "" "$(awk '$4' "$sim/history")"
	put "$DEVICES/panel/enabled" 1
	soon "the panel lights it, at half its lightness" gives 184
	equal "brightnessctl takes it for the display's" "spi0.0,backlight,2048,50%,4095" \
		"$(brightnessctl -m info)"
	brightnessctl -q set 25%
	soon "brightnessctl dims it" gives 44
	brightnessctl -q set 0
	soon "brightnessctl puts it out" lit
	brightnessctl -q set 75%
	soon "brightnessctl lights it again" gives 483

	put "$DEVICES/panel/enabled" 0
	soon "the panel blanks it" lit
	put "$sim/history" 0
	brightnessctl -q set 50%
	head -c 96 /dev/zero | tr '\0' '\377' >/tmp/frame
	check "a blanked backlight takes a frame" dd if=/tmp/frame of="$chain/frame" bs=96
	equal "neither that nor a new level lights it" "" "$(awk '$4' "$sim/history")"
	put "$DEVICES/panel/enabled" 1
	soon "the panel brings it back, at the new level" gives 184
}

# heat FILE DEGREES STATE PERMILLE
heat() {
	put "$1" "$2"000
	soon "at $2 degrees by ${1##*/}, the cooling state is $3" reads "$cooler/cur_state" "$3"
	soon "the light is then $4 thousandths" gives "$4"
}

# The step-wise governor takes a step for each reading that is warmer than the last.
derates_by() {
	brightnessctl -q set 100%
	heat "$1" 60 0 1000
	heat "$1" 75 1 600
	heat "$1" 80 2 300
	check "the backlight's level does not show it" reads "$BACKLIGHT/brightness" 4095
	brightnessctl -q set 75%
	soon "the level and the state multiply" gives 145
	# Older governors come down a step at a time, too.
	put "$1" 60000
	put "$1" 50000
	heat "$1" 25 0 483
}

cooling() {
	cooler=$(dirname "$(grep -lx spi0.0 /sys/class/thermal/cooling_device*/type)")
	zone=$(dirname "$(grep -lx display-thermal /sys/class/thermal/thermal_zone*/type)")

	derates_by "$DEVICES/sensor/millicelsius"
	if [ -e "$zone/emul_temp" ]; then
		derates_by "$zone/emul_temp"
	else
		skip "an emulated temperature dims it" "this kernel has no emul_temp"
	fi
}

# rebind SPI-DEVICE [COMMAND]...: runs COMMAND while the chain has no driver.
rebind() {
	local name="$1" driver
	shift

	driver=$(realpath "/sys/bus/spi/devices/$name/driver")
	put "$driver/unbind" "$name" && "$@"
	put "$driver/bind" "$name"
}

by_libgpiod() {
	local lines

	lines=$(gpioinfo spi0.1 | tr -s ' \t' ' ')
	contains "gpioinfo counts 16 lines a chip" " - 32 lines" "$lines"
	contains "it shows a line's name" 'line 2: "buzzer" unused output' "$lines"
	check "gpioset takes two lines" gpioset spi0.1 2=1 31=1
	check "their pins sink current" lit 2 4 10f
	put "$sim/history" 0
	equal "gpioget reads the levels that are driven" "1 0 1" "$(gpioget spi0.1 2 3 31)"
	equal "and moves no line" "" "$(awk '$4 || $5' "$sim/history")"
	refuses "an LED's output cannot be had" gpioset spi0.1 0=1
	refuses "nor can its DIAG input" gpioset spi0.1 1=1
	refuses "nor can a reserved line" gpioset spi0.1 5=1
	gpioset spi0.1 2=0 31=0
	check "gpioset lets both go" lit 4
}

latches() {
	awk '$1 == "latches" { print $2 }' "$sim/counters"
}

# Segments a to g are the outputs d to 103, on both chips.
digit() {
	local message

	message=$(find $DEVICES/digit/ -name message)
	printf 1 >"$message"
	soon "a gpio-7-segment display shows 1" lit 4 e f
	put "$sim/counters" 0
	printf 6 >"$message"
	soon "and then 6" lit 4 d f 100 101 102 103
	equal "the digit changed in one latch" 1 "$(latches)"
}

gpios() {
	soon "a regulator-fixed holds its line while it has a user" lit 4
	rebind spi0.5 check "it lets go when it has none" lit
	check "and takes hold again" lit 4

	put "$sim/history" 0
	put "$chain/lamp_test" 60
	check "a lamp test lights the LED and no line" lit 0 4
	put "$chain/lamp_test" 0
	put "$chain/self_test" 1
	equal "the relay never dropped in either test" 0 "$(awk '$1 == "4" { print $5 }' "$sim/history")"

	# These are the tools of libgpiod 1, whose interface a kernel may have left out.
	if gpioinfo --version | grep -q ' v1\.' && gpioinfo >/dev/null; then
		by_libgpiod
	else
		skip "libgpiod's tools work" "this guest lacks them, or their interface"
	fi 2>/dev/null

	if modprobe -q seg-led-gpio; then
		digit
	else
		skip "a digit changes in one latch" "this kernel has no gpio-7-segment"
	fi
}

codes() {
	grep . "$chain"/leds/*/dot_correction
}

# Prints each byte of the cell that is not 0, as SLOT=CODE, and then their number.
cell() {
	leds-tlc-cell "$1" | od -An -v -tu1 -w1 | awk '$1 { printf "%d=%d ", NR - 1, $1 } END { print NR }'
}

# round_trip SPI-DEVICE OFFSET
round_trip() {
	local before

	before=$(codes)
	leds-tlc-cell "$1" >/tmp/cell
	dd if=/tmp/cell of="$EEPROM" bs=1 seek="$2" conv=notrunc 2>/dev/null
	rebind "$1" true
	equal "$1 starts with the codes that its cell was made of" "$before" "$(codes)"
}

# Gives each LED its place in the simulator's list, from 1, as its code.
number_leds() {
	awk '{ print NR, $2 }' "$sim/light" | while read -r n name; do
		put "$LEDS/${chain##*/}::$name/dot_correction" "$n" || exit
	done
}

# complains CLAIM TEXT ARGUMENT...: the tool fails with that text, and gives no bytes.
complains() {
	local claim="$1" text="$2" said status=0
	shift 2

	said=$(leds-tlc-cell "$@" 2>&1 >/tmp/cell) || status=$?
	[ "$status" != 0 ] && [ ! -s /tmp/cell ] || said="status $status, $(wc -c </tmp/cell) bytes"
	contains "$claim" "$text" "$said"
}

calibration() {
	use_chain spi0.2
	put "$LEDS/a single one/dot_correction" 10
	put "$LEDS/parallel/dot_correction" 92
	put "$LEDS/listed/dot_correction" '31 32 33'
	put "$LEDS/unlisted/dot_correction" '41 42 43'
	equal "leds-tlc-cell puts each code in its LED's slot" \
		"3=92 6=32 7=33 9=42 10=43 11=41 24=31 47=10 48" "$(cell spi0.2)"
	round_trip spi0.2 64
	put "$LEDS/parallel/brightness" 4095
	# In the high range the current is 20 mA * (1/3 + 2/3 * DC / 127).
	soon "an output in parallel follows its LED's byte" shines 1 16325 any

	use_chain spi0.3
	contains "it warns of a cell that would pass for blank" blank \
		"$(leds-tlc-cell spi0.3 2>&1 >/dev/null)"
	check "${chain##*/} takes a code for each default LED" number_leds
	round_trip spi0.3 128

	use_chain spi0.0
	check "${chain##*/} takes a code for each default LED" number_leds
	contains "it passes over the slots that a TLC6C5716 lacks" "21=15 23=16 24=17 26=18" \
		"$(cell "$chain")"
	round_trip spi0.0 0

	complains "it needs a chain" Usage
	complains "it names a chain that is not there" "no SPI device spi9.9" spi9.9
	complains "it refuses on/off chips" "with dot correction" spi0.1
	complains "it does not guess between like colours" "twins has a colour twice" spi0.4
	rebind spi0.4 complains "it needs the driver" "driver bound" spi0.4
}

# with_face WHAT PATH FUNCTION
with_face() {
	if [ -e "$2" ]; then
		"$3"
	else
		skip "a chain works with $1" "this kernel lacks it"
	fi
}

modprobe -q fixed
modprobe -a tlc-sim leds-tlc6c5724 leds-tlc6c5712 leds-tlc6c5816 leds-tlc5916
for n in 0 1 2 3 4 5; do
	check "a driver takes spi0.$n" eventually test -e /sys/bus/spi/devices/spi0.$n/sync
done
equal "no property goes unused" "" "$(dmesg | grep 'does nothing')"

use_chain spi0.0
with_face "the backlight class" /sys/class/backlight backlight
with_face "a thermal zone" /sys/class/thermal cooling
put "$chain/fault_scan" 1
equal "dimming raised no fault" "" "$(find "$chain/" -name 'fault_*' -perm -4 -exec grep -l 1 {} +)"
use_chain spi0.1
gpios
with_face nvmem /sys/bus/nvmem calibration
no_violations
finish
