# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# For tests on the six chains of boards/chains.dtsi.

. /tests/guest/lib/tap.sh
. /tests/guest/lib/udev.sh
. /tests/guest/lib/light.sh
. /tests/guest/lib/journal.sh

# shellcheck disable=SC2034 # for the tests
TRACING=/sys/kernel/tracing DRIVERS='leds-tlc6c5724 leds-tlc6c5712 leds-tlc6c5816 leds-tlc5916'

# each_chip COMMAND...: runs it for each chip, with its chain in use and these set:
#   chip, device  the names of the chip and of the SPI device
#   near, far     the directories of the LEDs at the addresses 0 and 102
#   max, slots    the highest brightness, and a chip's slots in a frame
#   full          microamperes at full brightness, by the data sheet
# shellcheck disable=SC2034 # for COMMAND
each_chip() {
	while read -r chip max slots full <&3; do
		near=/sys/class/leds/$chip:near far=/sys/class/leds/$chip:far
		for sim in /sys/kernel/debug/tlc-sim/spi*; do
			read -r fitted _ <"$sim/chips"
			[ "$fitted" != "$chip" ] || device=${sim##*/}
		done
		use_chain "$device"
		"$@"
	done 3<<-EOF
		tlc6c5724 4095 24 20000
		tlc6c5716 4095 24 20000
		tlc6c5712 256 12 20000
		tlc6c5816 1 16 any
		tlc5916 1 8 26040
		tlc5917 1 8 26040
	EOF
}

# polled FUNCTION: calls it while the driver polls the chain.
polled() {
	put "$chain/poll_interval_ms" 100
	"$1"
	put "$chain/poll_interval_ms" 0
}

all_bound() {
	set -- /sys/bus/spi/drivers/leds-tlc*/spi*/sync
	[ $# = 6 ]
}

# Boots as a user's system does: the board appears, and udev does the rest.
board_start() {
	modprobe tlc-sim && journal_start && udev_start
	soon "udev loads the drivers, and they bind to all six chains" all_bound
	udevadm settle
}

# show NEAR FAR: sets both brightnesses, and waits until they are latched.
show() {
	put "$near/brightness" "$1" && put "$far/brightness" "$2" && put "$chain/sync" 1
}

# show_frame NEAR FAR: the same by one write to frame.
show_frame() {
	local slot level

	for slot in $(seq 0 $((2 * slots - 1))); do
		level=$((slot == 0 ? $1 : slot == slots + 2 ? $2 : 0))
		printf '%02x%02x' $((level & 255)) $((level >> 8))
	done | xxd -r -p >/tmp/frame
	dd if=/tmp/frame of="$chain/frame" bs=4096 status=none
}

# Prints the labels that sensors shows in alarm for the chip.
alarms() {
	sensors "$chip-*" | sed -n 's/^\(.*[^ ]\): .*ALARM.*/\1/p'
}

# An LED's life, from lit through broken to mended, with no prompting of the driver.
lamp_breaks() {
	local name="LED $chip:far ($device, chip 1, output 2)" fault=open
	local began='is open: no current flows' ended='is no longer open'

	case $chip in
	tlc591?) fault=failed began='has failed' ended='no longer reads as failed' ;;
	esac

	show "$max" "$max"
	soon "$chip: a lit LED is judged ok" reads "$far/health" ok
	put "$sim/led_fault" '102 open'
	soon "$chip: udev logs an open LED" logged "err: $name $began"
	equal "$chip: health blames that LED alone" "ok $fault" \
		"$(cat "$near/health") $(cat "$far/health")"
	equal "$chip: sensors shows that LED alone in alarm" "$chip:far" "$(alarms)"

	put "$sim/led_fault" '102 ok'
	soon "$chip: udev logs that it is mended" logged "notice: $name $ended"
	equal "$chip: the alarm ends, and fault_any remembers" 1 "$(alarms; cat "$far/fault_any")"
	put "$far/fault_clear" 1
	check "$chip: fault_clear makes it forget" reads "$far/fault_any" 0
}
