# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# Finds the chains, and tells what the one in use has.

DEVICES=/sys/bus/spi/devices

# has PROPERTY: in the chain's node
has() {
	[ -e "$chain/of_node/$1" ]
}

# identify DEVICE: sets the chip, its family, its bytes on the wire and its slots in the file
# "frame". Fails for other devices.
identify() {
	get "$DEVICES/$1/modalias"
	chip=${value##*[:,]}
	case $chip in
	tlc6c5724 | tlc6c5716) family=gray word_bytes=36 outputs=24 ;;
	tlc6c5712) family=5712 word_bytes=2 outputs=12 ;;
	tlc6c5816) family=5816 word_bytes=3 outputs=16 ;;
	tlc5916 | tlc5917) family=5916 word_bytes=1 outputs=8 ;;
	tlc5925 | tlc5926 | tlc5927) family=5916 word_bytes=2 outputs=16 ;;
	tlc5947) family=plain word_bytes=36 outputs=24 ;;
	tlc6c598 | tpic6c596) family=plain word_bytes=1 outputs=8 ;;
	*) return 1 ;;
	esac
}

find_chains() {
	local device

	chains=''
	for device in "$DEVICES"/*; do
		! identify "${device##*/}" || chains="$chains ${device##*/}"
	done

	if [ -n "$only" ]; then
		identify "$only" ||
			die "$only is not a chain of TLC LED drivers; there are:${chains:- none}"
		chains=$only
	fi
	[ -n "$chains" ] ||
		die "there is no chain of TLC LED drivers in $DEVICES: is its overlay loaded?"
}

# use_chain DEVICE: all other functions work on this chain.
use_chain() {
	name=$1 chain=$DEVICES/$1
	identify "$name"

	set -- "$chain"/chip[0-9]*
	chips=$#
	if [ ! -e "$1" ] && has '#daisy-chained-devices'; then
		last_cell "$chain/of_node/#daisy-chained-devices"
		chips=$value
	fi

	max_brightness=1
	for led in "$chain"/leds/*; do
		! get "$led/max_brightness" || max_brightness=$value
		break
	done
}

is_bound() {
	get "$chain/uevent" &&
		case $value in DRIVER=leds-tlc*) ;; *) false ;; esac
}

is_readable() {
	[ -e "$chain/fault_scan" ]
}

has_special_mode() {
	[ -e "$chain/chip0/current_gain" ]
}

has_chip_faults() {
	[ "$family" != 5916 ] && [ "$family" != plain ]
}

has_err() {
	has_chip_faults && { has interrupts || has interrupts-extended; }
}

has_dimmers() {
	exists "$chain"/dimmer_*
}

# Whether a backlight level or a cooling state takes some of the light.
is_scaled() {
	local device

	if get "$chain/backlight/$name/actual_brightness"; then
		[ "$value" = 4095 ] && reads "$chain/backlight/$name/bl_power" 0 || return 0
	fi
	has '#cooling-cells' || return
	for device in /sys/class/thermal/cooling_device*; do
		! reads "$device/type" "$name" || reads "$device/cur_state" 0 || return 0
	done
	return 1
}

# Whether the chain's bus has a device of another kind.
shares_bus() {
	local device chip family word_bytes outputs

	for device in "$DEVICES/${name%.*}".*; do
		identify "${device##*/}" || return 0
	done
	return 1
}

# count_messages DEVICE: sets messages to how many that SPI device or controller has had.
count_messages() {
	get "$1/statistics/spi_sync"
	messages=$value
	get "$1/statistics/spi_async"
	messages=$((messages + value))
}
