# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# What the board has, as sysfs and the device tree show it.

DEVICES=/sys/bus/spi/devices
TREE=/sys/firmware/devicetree/base
NEWLINE='
'

# get FILE: sets value to its first line.
get() {
	value=''
	IFS= read -r value <"$1" || [ -n "$value" ]
}

# put FILE VALUE
put() {
	printf '%s\n' "$2" >"$1"
}

# reads FILE VALUE
reads() {
	get "$1" && [ "$value" = "$2" ]
}

# exists GLOB
exists() {
	[ -e "$1" ]
}

# last_cell FILE: sets value to the last number of a property, which is a small one.
last_cell() {
	for value in $(od -An -v -tu1 "$1"); do :; done
}

# has PROPERTY: in the chain's node
has() {
	[ -e "$chain/of_node/$1" ]
}

# identify DEVICE: sets the chip, its family, and its bytes in a frame; fails for other devices.
identify() {
	get "$DEVICES/$1/modalias"
	chip=${value##*[:,]}
	case $chip in
	tlc6c5724 | tlc6c5716) family=gray word_bytes=36 ;;
	tlc6c5712) family=5712 word_bytes=2 ;;
	tlc6c5816) family=5816 word_bytes=3 ;;
	tlc5916 | tlc5917) family=5916 word_bytes=1 ;;
	tlc5925 | tlc5926 | tlc5927) family=5916 word_bytes=2 ;;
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
	chips=$# places=''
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

has_err() {
	[ "$family" != 5916 ] && { has interrupts || has interrupts-extended; }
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
has_strangers() {
	local device chip family word_bytes

	for device in "$DEVICES/${name%.*}".*; do
		identify "${device##*/}" || return 0
	done
	return 1
}

# Sets places to a line "/NAME/ADDRESS NODE" for each LED that has a node.
find_places() {
	local entry regs='' address=0 bytes=0

	places=$NEWLINE
	IFS=$NEWLINE
	# shellcheck disable=SC2046 # a word for each line
	set -- $(grep -H ^OF_FULLNAME= "$chain"/leds/*/uevent)
	unset IFS
	[ $# -gt 0 ] || return 0

	for entry; do
		regs="$regs $TREE${entry##*OF_FULLNAME=}/reg"
	done
	# shellcheck disable=SC2086 # no node's name has a blank
	for value in $(od -An -v -tu1 $regs); do
		address=$(((address << 8 | value) & 65535)) bytes=$((bytes + 1))
		[ $((bytes % 4)) = 0 ] || continue
		entry=${1#"$chain/leds"}
		places="$places${entry%%/uevent:*}/$address $TREE${1##*OF_FULLNAME=}$NEWLINE"
		shift
	done
}

# Sets node and address for $led. One with no node has a name such as spi0.0::chip1-outb3.
locate() {
	local number output

	[ -n "$places" ] || find_places
	node=${places#*"$NEWLINE/${led##*/}/"}
	if [ "$node" != "$places" ]; then
		node=${node%%"$NEWLINE"*}
		address=${node%% *} node=${node#* }
		return
	fi

	node=/nonexistent
	number=${led##*::chip} output=${led##*-}
	number=${number%%-*} output=${output%%_*}
	case $output in
	outr*) output=$((3 * ${output#outr})) ;;
	outg*) output=$((3 * ${output#outg} + 1)) ;;
	outb*) output=$((3 * ${output#outb} + 2)) ;;
	*) output=${output##*[a-z]} ;;
	esac
	address=$((number * 256 + output))
}

# name_pin OUTPUT: sets pin to its name in the data sheet.
name_pin() {
	case $family,$(($1 % 3)) in
	gray,0) pin=OUTR$(($1 / 3)) ;;
	gray,1) pin=OUTG$(($1 / 3)) ;;
	gray,2) pin=OUTB$(($1 / 3)) ;;
	5816,*) pin=DRAIN$1 ;;
	*) pin=OUT$1 ;;
	esac
}

# The flags come last, and IRQ_TYPE_LEVEL_HIGH and _LOW are 4 and 8.
err_is_level() {
	if has interrupts; then
		last_cell "$chain/of_node/interrupts"
	else
		last_cell "$chain/of_node/interrupts-extended"
	fi
	[ $((value & 12)) != 0 ]
}

# Sets interrupts to how often ERR has fired, on all chains.
count_interrupts() {
	interrupts=$(awk '
		NR == 1 { cpus = NF }
		/[ ,]leds-tlc(,|$)/ { for (i = 2; i <= cpus + 1; i++) count += $i; lines++ }
		END { if (lines) printf "%.0f\n", count }' /proc/interrupts)
	[ -n "$interrupts" ]
}

# count_messages DEVICE: sets messages to how many that SPI device or controller has had.
count_messages() {
	get "$1/statistics/spi_sync"
	messages=$value
	get "$1/statistics/spi_async"
	messages=$((messages + value))
}
