#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# boot: --board tests/guest/boards/udev.dts --time-travel
# The example rules under udevd, and LED labels that look like shell code.
# shellcheck disable=SC2016,SC2317 # those labels; check calls the functions

. /tests/guest/lib/tap.sh
. /tests/guest/lib/udev.sh
. /tests/guest/lib/light.sh
. /tests/guest/lib/journal.sh

LEDS=/sys/class/leds
BACKLIGHT=/sys/class/backlight/spi0.2
STORE=/etc/leds-tlc/calibration

# each_label FUNCTION: calls it with the output and the label of each awkward LED.
each_label() {
	"$1" 1 'a $(>ran) b'
	"$1" 2 '`>ran`'
	"$1" 3 "it's';>ran;'"
	"$1" 4 '"two  words";>ran;"'
	"$1" 5 '-n * %k $kernel \c'
}

# put_as USER FILE VALUE
put_as() {
	printf '%s\n' "$3" | start-stop-daemon -S -c "$1" -n none -a /usr/bin/tee -- "$2"
}

rebind() {
	driver=$(realpath "$chain/driver")
	put "$driver/unbind" "${chain##*/}" && put "$driver/bind" "${chain##*/}" && udevadm settle
}

# scan FILE VALUE: changes the simulated board, and waits for all that follows.
scan() {
	put "$chain/sync" 1 && put "$sim/$1" "$2" && put "$chain/fault_scan" 1 &&
		udevadm settle
}

store() {
	put "$STORE/$2" $((100 + $1))
}

is_served() {
	check "calibration reaches the LED $2" reads "$LEDS/$2/dot_correction" $((100 + $1))
	check "the group may light the LED $2" put_as driver "$LEDS/$2/brightness" 2000
	scan led_fault "$1 short"
	soon "the log names the LED $2" logged "err: LED $2 (spi0.0, chip 0, output $1) is shorted"
}

# In the high range the current is 20 mA * (1/3 + 2/3 * DC / 127).
is_calibrated() {
	put $LEDS/red:brake/brightness 4095
	put $LEDS/rgb:mood/multi_intensity '4095 4095 4095'
	put $LEDS/rgb:mood/brightness 4095
	put "$chain/sync" 1
	check "$1, an LED has its stored calibration" shines 0 13386 any
	check "$1, so has a multicolor LED" shines 7 6667 any
	check "$1, the group may light an LED" put_as driver $LEDS/rgb:mood/multi_intensity '1 2 3'
}

# calibrate BYTES: stores that for rgb:mood, and has udev apply it over other codes.
calibrate() {
	put $LEDS/rgb:mood/dot_correction '1 1 1'
	# shellcheck disable=SC2059 # the bytes are written as a format
	printf "$1" >$STORE/rgb:mood
	udevadm trigger --settle --action=add "$chain"
}

# takes FORM BYTES
takes() {
	calibrate "$2"
	check "a calibration may have $1" reads $LEDS/rgb:mood/dot_correction '10 9 64'
}

# rejects FORM BYTES COMPLAINT
rejects() {
	calibrate "$2"
	check "a calibration with $1 changes nothing" reads $LEDS/rgb:mood/dot_correction '1 1 1'
	soon "a calibration with $1 is logged" logged "err: LED rgb:mood $3"
}

# writable DIRECTORY MODE: the names of the files that have these permissions.
writable() {
	find "$1/" -type f -perm "-$2" | sed 's|.*/||' | sort | xargs
}

# shares_trigger NAME: the files that it brings are the group's, and no more of the others.
shares_trigger() {
	put_as driver "$LEDS/rgb:mood/trigger" "$1" && udevadm settle || return
	closed=$(find "$LEDS/rgb:mood/" -type f -perm -200 ! \( -perm -020 -group leds \) | sort)
	echo "$closed"
	[ "$closed" = "$roots" ]
}

mkdir -p $STORE
put $STORE/red:brake 64
put $STORE/rgb:mood '127 0 127'
put $STORE/amber:spare 300
each_label store
printf '%s\n' driver:x:1000:100::/:/bin/sh guest:x:1001:101::/:/bin/sh >>/etc/passwd
printf '%s\n' leds:x:100: guest:x:101: >>/etc/group

# The first chain is there before udev, with a lamp that is broken and a chip that was reset.
modprobe -a tlc-sim leds-tlc6c5724 ledtrig-timer
modprobe -qa ledtrig-default-on ledtrig-heartbeat ledtrig-netdev ledtrig-oneshot ledtrig-pattern
use_chain spi0.0
eventually test -e "$chain/sync"
put $LEDS/red:brake/brightness 4095
put "$sim/led_fault" '0 open'
put "$sim/brown_out" 1
put "$chain/fault_scan" 1
put "$chain/keepalive_ms" 20
eventually reads "$chain/fail_safe" 1
journal_start
rules_install /scripts/udev/examples/*
udev_start

soon "a lamp that broke before udev started is logged" \
	logged "err: Found earlier: LED red:brake (spi0.0) is open: no current flows"
soon "so is a chip's fault" logged "warn: Found earlier: Chip 1 of spi0.0 lost its registers"
soon "so is a missed keepalive" \
	logged "err: Found earlier: The program that drives spi0.0 has missed its keepalive"
equal "and nothing else from then" 3 "$(journal | grep -c 'Found earlier')"
put "$chain/keepalive_ms" 0
soon "the spare lights for a lamp that broke before it appeared" on spi0.1 lit 0
scan led_fault '0 ok'
soon "it goes out when the lamp is mended" on spi0.1 lit
scan led_fault '0 short'
soon "it lights fully when the lamp fails again" on spi0.1 shines 0 20000 any
scan wires 'miso low'
check "it stays lit while the lamp cannot be judged" on spi0.1 lit 0
scan wires 'miso ok'
scan led_fault '0 ok'

is_calibrated "at boot"
check "a calibration out of range is logged" \
	logged "err: LED amber:spare refused its stored calibration: 300"
rebind
is_calibrated "after a new probe"

takes "zero padding" '010 009 064\n'
takes "CRLF and a byte-order mark" '\357\273\27710 9 64\r\n'
takes "commas, blanks and no newline" ' 10,\t9 ,\302\24064 '
takes "a spreadsheet's quotes and semicolons" '"10";"9";"64"\r\n;;\r\n'
takes "comments, hexadecimal and a line each" '# 20 \260C\r0x0a\r9 # green\r\r64\r'
takes "UTF-16" '\377\3761\0000\0 \0009\0 \0006\0004\0\r\0\n\0'
takes "big-endian UTF-16 with no mark" '\0001\0000\0 \0009\0 \0006\0004'
rejects "no number" '\r\n' "has an empty stored calibration"
rejects "a fraction" '10 9 6.4' "refused its stored calibration: 10 9 6.4"
# The bytes of this per-mille sign are those of "0 ".
rejects "another sign in UTF-16" '\377\3761\0 \0002\0 \0003\0000 ' \
	"refused its stored calibration: 1 2 3?"
calibrate '127 0 127'

equal "of an LED's files, the group has those that make the picture" \
	"brightness multi_intensity trigger" "$(writable $LEDS/rgb:mood 020)"
roots=$(find $LEDS/rgb:mood/ -type f -perm -200 ! -perm -020 | sort)
for trigger in timer oneshot pattern heartbeat netdev; do
	claim="the group has every file of the $trigger trigger"
	if grep -qw $trigger $LEDS/rgb:mood/trigger; then
		check "$claim" shares_trigger $trigger
	else
		skip "$claim" "this kernel lacks it"
	fi
done
check "the group may use sync" put_as driver "$chain/sync" 1
head -c 96 /dev/zero | tr '\0' '\377' >/tmp/nothing
check "the group may update a frame" start-stop-daemon -S -c driver -n none -a /usr/bin/dd -- \
	if=/tmp/nothing of="$chain/frame_update" conv=notrunc
check "the group may keep a chain alive" put_as driver "$chain/keepalive_ms" 0
check "the group may set a backlight's level" put_as driver $BACKLIGHT/brightness 100
refuses "but not its power" put_as driver $BACKLIGHT/bl_power 4
check "the group may set a dimmer" put_as driver /sys/bus/spi/devices/spi0.1/dimmer_pwm0 8000
check "the group may choose a trigger" put_as driver $LEDS/rgb:mood/trigger timer
soon "the group may set the trigger up" put_as driver $LEDS/rgb:mood/delay_on 100
refuses "the group may not change a current" put_as driver $LEDS/red:brake/dot_correction 1
refuses "the group may not start a self-test" put_as driver "$chain/self_test" 1
refuses "nor a lamp test" put_as driver "$chain/lamp_test" 1
check "which root may end" put "$chain/lamp_test" 0
refuses "others may not light an LED" put_as guest $LEDS/red:brake/brightness 1

put "$chain/chip0/brightness_control_red" 200
scan chip_fault '1 thermal_warning 1'
soon "a thermal warning is logged" logged "warn: Chip 1 of spi0.0 is close to overheating"
check "it cuts the current to a quarter" shines 0 $((13386 * 50 / 255)) any
scan chip_fault '0 thermal_warning 1'
scan chip_fault '1 thermal_warning 0'
check "it stays a quarter while another chip is hot" shines 0 $((13386 * 50 / 255)) any
scan chip_fault '0 thermal_warning 0'
check "the user's setting returns when all are cool" shines 0 $((13386 * 200 / 255)) any

scan chip_fault '0 thermal_warning 1'
rebind
put $LEDS/red:brake/brightness 4095
put "$chain/poll_interval_ms" 200
soon "a hot chain is dimmed after a new probe too" shines 0 $((13386 * 64 / 255)) any
put "$chain/poll_interval_ms" 0
scan chip_fault '0 thermal_warning 0'

each_label is_served
equal "no label ran as code" "" "$(find / /run -xdev -name ran)"

use_chain spi0.1
put $LEDS/amber:spare/brightness 256
scan chip_fault '0 thermal_warning 1'
check "a chain with a dimmer is dimmed by that" shines 0 20000 200000
scan chip_fault '0 thermal_warning 0'
check "the dimmer's setting returns" shines 0 20000 800000

rm /etc/udev/rules.d/92-*
udevadm control --reload
scan chip_fault '0 thermal_warning 1'
DEVPATH=$(realpath "$chain" | cut -c5-) /lib/udev/leds-tlc-dim 050%
put "$chain/sync" 1
check "a percentage may be padded, and have its sign" shines 0 20000 400000
scan chip_fault '0 thermal_warning 0'

# A fault is an event of the LED too, and must not make a rule set the LED up again.
put $LEDS/amber:spare/trigger default-on
put $LEDS/amber:spare/dot_correction 127
put $STORE/amber:spare 10
udevadm settle
chmod g-w $LEDS/amber:spare/brightness
scan led_fault '0 open'
soon "the spare's own fault is logged" \
	logged "err: LED amber:spare (spi0.1, chip 0, output 0) is open: no current flows"
scan led_fault '0 ok'
contains "an LED's fault leaves its trigger alone" "[default-on]" "$(cat $LEDS/amber:spare/trigger)"
check "and its light" shines 0 10000 any
equal "and its permissions" trigger "$(writable $LEDS/amber:spare 020)"
finish
