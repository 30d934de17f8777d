# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# Repeats the drivers' messages from the kernel's log, each with its remedy.

# Keeps our drivers' messages, each once, as "CHAIN: MESSAGE".
read_kernel_log() {
	log_is_closed=''
	dmesg >"$work/dmesg" 2>/dev/null || log_is_closed=y
	awk 'sub(/^.*leds-tlc[0-9c]* spi/, "spi") && !seen[$0]++' "$work/dmesg" >"$work/log"
}

# find_remedy MESSAGE: sets remedy.
find_remedy() {
	case $1 in
	*'one bit early'*) remedy="add spi-cpol to the chain's node" ;;
	*'MISO is stuck'*)
		remedy="check the chips' supply, and the wires from SCK and MOSI through to MISO"
		;;
	*garbled*) remedy="check MISO and what else drives it, and try a slower clock" ;;
	*'own chip select is the latch'*) remedy="add cs-gpios to the controller, or latch-gpios" ;;
	*'latch is not high'*) remedy="have the boot loader leave LATCH high" ;;
	*'cannot be read back'*) remedy='use default-state = "on" or "off", or wire MISO' ;;
	*'link is down'*) remedy="mend the link, for which see the points data and latch" ;;
	*'ERR is low'*) remedy="check ERR's pull-up, and what else is on that line" ;;
	*'blank-gpios behind the same'*)
		remedy="for gains and verdicts, wire OE to a GPIO that is not behind this SPI bus"
		;;
	*"chop a gpio-controller"*) remedy="for gains and verdicts, remove gpio-controller" ;;
	*'on/off only'*) remedy="for verdicts, wire LE and OE to GPIOs, and add sck-gpios" ;;
	*'but the chain has'*) remedy="correct the number, or else compatible" ;;
	*nvmem-cells*'disabled node'*)
		remedy="enable the EEPROM's node and those above it, or remove nvmem-cells"
		;;
	*nvmem-cells*) remedy="program the cell with what leds-tlc-cell prints" ;;
	*'does nothing'*) remedy="correct, move or remove that property" ;;
	*'cannot get'*) remedy="check that property, and that its provider has a driver" ;;
	*'cannot drive'* | *'cannot reach'* | *'cannot power'* | *'cannot set up'*)
		remedy="look for errors of the SPI controller, GPIOs, PWMs and regulators"
		;;
	*'failed with error'* | *'deferred probe'*) remedy="see the message before it" ;;
	/*': '*': '*': '*) remedy=${1##*: } ;;
	/*': '*': '*)
		remedy=${1#*: }
		remedy="change ${remedy%%: *} in that node, as the message says"
		;;
	*) remedy='see "Troubleshooting" in the manual' ;;
	esac
}

explain_log() {
	local device message

	[ -z "$log_is_closed" ] ||
		tell "  The kernel's log cannot be read, so probe's warnings are missing."
	while read -r device message; do
		[ "$device" = "$name:" ] || continue
		find_remedy "$message"
		tell "  Logged since boot: $message" "    Remedy: $remedy"
	done <"$work/log"
}

# Sets last_message, if any, and its remedy. The driver core's own messages name no cause.
find_last_message() {
	local device message

	last_message='' remedy="install and load the driver's module, and see the kernel's log"
	while read -r device message; do
		case $message in *'failed with error'* | *'deferred probe'*) continue ;; esac
		[ "$device" != "$name:" ] || last_message=$message
	done <"$work/log"
	[ -z "$last_message" ] || find_remedy "$last_message"
}
