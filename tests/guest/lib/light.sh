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

# Prints the addresses of the outputs that give light.
lit_outputs() {
	awk '$3 && $4 { printf "%s%s", space, $1; space = " " }' "$sim/light"
}

# lit [ADDRESS]...: those outputs give light, and no others.
lit() {
	local found

	found=$(lit_outputs) || return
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

# spi_hz SPI-DEVICE: prints its spi-max-frequency, or 0.
spi_hz() {
	local hex

	hex=$(od -An -tx1 "/sys/bus/spi/devices/$1/of_node/spi-max-frequency" 2>/dev/null | tr -d ' ')
	echo $((0x${hex:-0}))
}

# neighbours SPI-DEVICE HZ: describes the others that have used its bus, and may go faster than HZ.
neighbours() {
	local dir name hz

	for dir in "/sys/bus/spi/devices/${1%.*}".*; do
		name=${dir##*/}
		[ "$name" != "$1" ] || continue
		grep -qvx 0 "$dir/statistics/messages" || continue
		hz=$(spi_hz "$name")
		[ "$hz" = 0 ] || [ "$hz" -gt "$2" ] || continue
		echo "  $name ($(basename "$(realpath "$dir/of_node")"), spi-max-frequency = <$hz>)" |
			sed 's/spi-max-frequency = <0>/no spi-max-frequency/'
	done
}

# A driver holds its own clock to what its chips can take, so one that is too fast is another's.
blame_neighbours() {
	local found

	found=$(neighbours "$1" "$(spi_hz "$1")")
	# Then the driver has lowered the clock that its node asks for.
	[ -n "$found" ] || found=$(neighbours "$1" 0)
	[ -n "$found" ] || return 0
	echo "$1 shifts on every clock, and so also takes the faster clock of a neighbour:"
	echo "$found"
	echo "Lower that spi-max-frequency to what $1 can take, or give $1 a bus of its own."
}

# Prints each chain's last violation, with its cause if that lies elsewhere.
violations() {
	local file name last

	for file in /sys/kernel/debug/tlc-sim/*/counters; do
		name=$(basename "${file%/*}")
		last=$(sed -n 's/^last_violation //p' "$file" 2>&1)
		[ "$last" = none ] || echo "$name: $last"
		case $last in
		'SCK period' | 'SCK '*' time' | 'SDI '*' time') blame_neighbours "$name" ;;
		esac
	done
}

no_violations() {
	equal "the chips saw no protocol or timing violation" "" "$(violations)"
}
