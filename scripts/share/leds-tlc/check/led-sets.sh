# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# Goes through sets of LEDs, finds an LED's chip and pin, and chooses one to test.
# A set is the LEDs' names between slashes, so the empty set is /.

TREE=/sys/firmware/devicetree/base

# each_led SET COMMAND...: runs COMMAND with led set to the directory of each.
each_led() {
	local names="${1#/}" led

	shift
	each_item / "$names" with_led "$@"
}

with_led() {
	led=$chain/leds/$item
	"$@"
}

# add_led FILE: adds $led to the set that is being built there.
add_led() {
	printf '%s/' "${led##*/}" >>"$1"
}

# index_leds DIRECTORY: makes a file there for each LED that has a node, which holds "ADDRESS NODE".
index_leds() {
	mkdir "$1"
	grep -H ^OF_FULLNAME= "$chain"/leds/*/uevent >"$work/nodes" || return 0

	# shellcheck disable=SC2046 # no node's name has a blank
	od -An -v -tu1 $(sed "s,.*:OF_FULLNAME=\(.*\),$TREE\1/reg," "$work/nodes") |
		awk -v directory="$1" -f "$parts/led-index.awk" - "$work/nodes"
}

# Sets node and address for $led. One with no node has a name such as spi0.0::chip1-outb3.
locate() {
	local index="$work/index.$name" number output

	[ -d "$index" ] || index_leds "$index"
	if read -r address node <"$index/${led##*/}"; then
		node=$chain/of_node/$node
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
	plain,*) [ "$chip" = tlc5947 ] && pin=OUT$1 || pin=DRAIN$1 ;;
	*) pin=OUT$1 ;;
	esac
}

# Whether the chip can judge $led while it is lit, and at each level of a dimmer.
is_dimmed() {
	case $family in
	5712) get "$led/pwm_input" && [ -e "$chain/dimmer_pwm$value" ] ;;
	5816) [ -e "$chain/dimmer_g$((address % 256 / 8 + 1))" ] ;;
	*) false ;;
	esac
}

# Sets led_text to the name, the chip and the pin of $led.
describe_led() {
	local node address pin

	locate
	name_pin $((address % 256))
	led_text="${led##*/} (chip $((address / 256)), $pin)"
}

consider_led() {
	locate
	merit=0
	"$1" || return 0
	[ $((merit << 16 | address)) -gt "$best" ] || return 0
	best=$((merit << 16 | address)) target=$led target_node=$node target_address=$address
}

# choose SET FILTER: sets target to an LED for which FILTER succeeds, or fails.
# FILTER may set merit. The highest merit wins, and then the highest address.
choose() {
	local best=-1 led

	each_led "$1" consider_led "$2"
	[ $best -ge 0 ] || return

	led=$target
	describe_led
	target_text=$led_text
}
