# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# What the simulated LEDs emit. These work on the chain that use_chain chose.

# use_chain SPI-DEVICE: sets chain and sim to its directories in sysfs and in the simulator.
# shellcheck disable=SC2034 # for the caller
use_chain() {
	chain=/sys/bus/spi/devices/$1
	sim=/sys/kernel/debug/tlc-sim/$1
}

# on SPI-DEVICE COMMAND...
on() (
	use_chain "$1"
	shift
	"$@"
)

# light ADDRESS: sets microamp and duty (in ppm).
light() {
	local address

	# The shell would read a byte at a time, from a file that changes meanwhile.
	read -r address _ microamp duty _ <<-EOF
		$(grep "^$1 " "$sim/light")
	EOF
	[ "$address" = "$1" ]
}

# shines ADDRESS MICROAMP|any DUTY|any: the output gives that light, to within 1%.
shines() {
	light "$1" || return
	echo "output $1 has $microamp uA for $duty ppm"
	close_to "$2" "$microamp" && close_to "$3" "$duty"
}

close_to() {
	[ "$2" -gt 0 ] || return
	[ "$1" = any ] || [ $((100 * $2 >= 99 * $1 && 100 * $2 <= 101 * $1)) = 1 ]
}

# lit [ADDRESS]...: those outputs give light, and no others.
lit() {
	local found

	found=$(awk '$3 && $4 { printf "%s%s", space, $1; space = " " }' "$sim/light") || return
	echo "lit: $found"
	[ "$found" = "$*" ]
}

# times_lit ADDRESS: how often the output has come on since 0 was written to the history.
times_lit() {
	awk -v address="$1" '$1 "" == address { print $4 }' "$sim/history"
}

# put FILE VALUE
put() {
	printf '%s\n' "$2" >"$1"
}

# reads FILE VALUE
reads() {
	local value

	IFS= read -r value <"$1" || return
	echo "$1 reads $value"
	[ "$value" = "$2" ]
}

# soon CLAIM COMMAND...: like check, once COMMAND has had time to come true.
soon() {
	local claim="$1"
	shift
	if eventually "$@"; then
		pass "$claim"
	else
		check "$claim" "$@"
	fi
}

no_violations() {
	equal "the chips saw no protocol or timing violation" "" \
		"$(grep -H last_violation /sys/kernel/debug/tlc-sim/*/counters 2>&1 | grep -v ' none$')"
}
