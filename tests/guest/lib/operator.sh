# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# Runs leds-tlc-check on boards/check.dts, and plays the person in front of the board, who knows
# only what the prompts say and what the simulated LEDs emit.

. /tests/guest/lib/tap.sh
. /tests/guest/lib/light.sh

CHECK=/scripts/tools/leds-tlc-check
REPORT=/tmp/report

# Sets address from a text such as "red:brake (chip 1, OUTB0)".
find_address() {
	local chip="${1#*(chip }" pin

	pin=${chip#*, } chip=${chip%%,*}
	pin=${pin%%)*}
	case $pin in
	OUTR*) pin=$((3 * ${pin#OUTR})) ;;
	OUTG*) pin=$((3 * ${pin#OUTG} + 1)) ;;
	OUTB*) pin=$((3 * ${pin#OUTB} + 2)) ;;
	*) pin=${pin##*[A-Z]} ;;
	esac
	address=$(printf %x $((chip * 256 + pin)))
}

# Sets seen to the addresses that are lit, and glare to all their light. A relay gives none.
look() {
	local seen_and_glare relay=''

	[ "${sim##*/}" != spi0.10 ] || relay=8
	seen_and_glare=$(awk -v relay=$relay '
		$3 && $4 && $1 "" != relay { printf "%s ", $1; sum += $3 }
		END { print sum + 0 }' "$sim/light")
	glare=${seen_and_glare##* } seen=${seen_and_glare%"$glare"}
	seen=${seen% }
}

# sees ADDRESSES: answers whether just those are lit.
sees() {
	look
	answer=n
	[ "$seen" != "$1" ] || answer=y
}

every_led() {
	case ${sim##*/} in
	spi0.0) echo '0 6 7 102' ;;
	spi0.3) echo '0 102 10e' ;;
	spi0.9) echo '0 1 2 3 4 5 6 7' ;;
	spi0.10) echo '0 2' ;;
	*) echo '0 102' ;;
	esac
}

# act PROMPT: does what it asks, and sets answer.
act() {
	answer=''
	case $1 in *'(chip '*) find_address "$1" ;; esac
	case $1 in
	'Press Enter'*) ;;
	Did*'stay dark from power-on'* | *'Is the light'*'steady'*) answer=y ;;
	'Are all the LEDs'*) sees "$(every_led)" ;;
	*'the only one that is lit'* | *'still lit'*) sees "$address" ;;
	'Are they all dark'* | *'free of any glow'* | *'behind OE dark'*) sees '' ;;
	*'behind G1'*) sees 10e ;;
	*'behind G2'*) sees '0 102' ;;
	'Watch the LEDs'*) look && glare_before=$glare ;;
	'Did they all dim'*) sees "$(every_led)" && [ "$glare" -lt "$glare_before" ] || answer=n ;;
	Unplug*) put "$sim/led_fault" "$address open" ;;
	'Bridge the pin'*) put "$sim/led_fault" "$address adjacent" ;;
	'Bridge pin 7'*) put "$sim/chip_fault" '0 unused_pin_short 1' ;;
	'Remove the bridge from pin 7'*) put "$sim/chip_fault" '0 unused_pin_short 0' ;;
	Plug* | 'Remove the bridge'*) put "$sim/led_fault" "$address ok" ;;
	'Disconnect GCLK'*) put "$sim/wires" 'gclk low' ;;
	'Connect GCLK'*) put "$sim/wires" 'gclk ok' ;;
	'Switch the LED supply'*) put "$sim/wires" 'vled low' ;;
	'Turn the LED supply'*)
		put "$sim/chip_fault" '1 sagging_supply 1'
		put "$sim/wires" 'vled low'
		;;
	'Bring the LED supply'*)
		put "$sim/wires" 'vled ok'
		put "$sim/chip_fault" '1 sagging_supply 0' 2>/dev/null
		;;
	'Dip V'*) put "$sim/brown_out" all ;;
	*) echo "$1" >>/tmp/not-understood && answer=s ;;
	esac
}

# Answers each prompt. "on_prompt PROMPT" comes first, and may set answer and fail to replace act.
operate() {
	local line

	# The shell would read all that the check says a byte at a time.
	awk '{ print >"/tmp/said" } /^(\? |Checking )/ { print; fflush() }' | while read -r line; do
		case $line in
		'Checking '*) use_chain "${line#* }" ;;
		'? '*)
			! on_prompt "${line#? }" || act "${line#? }"
			[ "$answer" = none ] || echo "$answer"
			;;
		esac
	done
}

on_prompt() {
	true
}

# With nothing but busybox, in the foreground, and with its process number in /tmp/pid.
launch() (
	read -r pid _ </proc/self/stat
	echo "$pid" >/tmp/pid
	PATH=/tmp/busybox exec /tmp/busybox/ash "$CHECK" --rounds 2 --report $REPORT "$@"
)

# attended ARGUMENT...: sets status. What it said is in /tmp/said.
attended() {
	operate >/tmp/answers </tmp/prompts &
	status=0
	launch "$@" </tmp/answers >/tmp/prompts 2>&1 || status=$?
	wait $!
}

batch() {
	status=0
	launch --batch "$@" </dev/null >/tmp/said 2>&1 || status=$?
}

# points RESULT [CHAIN]: prints the points of the report's table that have that result.
points() {
	awk -v result="$1" -v chain="${2-}" '/^== / { table = $2 == "Results" }
		table && $3 == result && (chain == "" || $1 == chain) {
			printf "%s%s", space, $2; space = " "
		}
	' $REPORT
}

# says CLAIM PATTERN [FILE]
says() {
	if grep -qE -- "$2" "${3:-/tmp/said}"; then
		pass "$1"
	else
		fail "$1" "no line matches: $2" "$(head -n 150 "${3:-/tmp/said}")"
	fi
}

# Prints what follows the verdict.
ending() {
	sed '1,/^[A-Z]*: [0-9]* passed, /d' /tmp/said
}

# Prints the failed points that the output ends with, if each has its place and its remedy.
explained() {
	ending | awk '
		/^Failed "/ { split($0, words, "\""); point = words[2]; placed = 0 }
		/^  Where:  spi[0-9.]+, ./ { placed = 1 }
		/^  Remedy: [^;]/ && placed && point { list = list " " point; point = "" }
		{ last = $1 }
		END { if (last == "Remedy:") print substr(list, 2) }'
}

# ends CLAIM STATUS [POINTS]: the check ended so, and just those points failed and are explained.
ends() {
	local failed

	failed=$(points FAILED)
	if [ "$status,$failed,$(explained)" = "$2,${3-},${3-}" ]; then
		pass "$1"
	else
		fail "$1" "expected status $2, and failed: ${3-}" \
			"got status $status, and failed: $failed" "$(tail -n 30 /tmp/said)"
	fi
}

operator_start() {
	modprobe -a tlc-sim leds-tlc6c5724 leds-tlc6c5712 leds-tlc6c5816 leds-tlc5916 leds-tlc5947 \
		leds-tlc6c598
	put /sys/kernel/debug/tlc-sim/bus 'wire_time off'
	mkdir /tmp/busybox
	busybox --install -s /tmp/busybox
	mkfifo /tmp/answers /tmp/prompts
}
