# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154,SC2317 # operator.sh has the variables, and calls on_prompt
# The faults that leds-tlc-check must name, on the chains of boards/check.dts.

GRAY='spi0.0 spi0.1'
SPECIAL='spi0.4 spi0.5 spi0.7 spi0.8'

rebind() {
	put "$driver/unbind" "${chain##*/}" 2>/dev/null
	put "$driver/bind" "${chain##*/}" 2>/dev/null
}

# finds RUNNER CHAIN FILE FAULT MENDED POINTS: with FAULT in that file, just POINTS fail.
# The fault starts once the LEDs have read ok, or with at_probe set, before the driver binds.
finds() {
	use_chain "$2"
	read -r chip _ <"$sim/chips"
	case $chip in
	tlc6c57[12][46]) driver=leds-tlc6c5724 ;;
	tlc59*) driver=leds-tlc5916 ;;
	*) driver=leds-$chip ;;
	esac
	driver=/sys/bus/spi/drivers/$driver

	put "$chain/self_test" 1
	put "$sim/$3" "$4" || fail "$chip: the simulator takes $4"
	[ -z "${at_probe-}" ] || rebind
	[ "${4%% *}" != 5816_slow_start ] || sleep 1
	"$1" "$2"
	ends "$chip: $3 $4${at_probe:+ at probe} fails ${6:-nothing}" $((${#6} > 0)) "$6"

	put "$sim/$3" "$5"
	put "$sim/brown_out" all
	rebind
}

# contrary RUNNER CHAINS READING POINTS
contrary() {
	for device in $2; do
		finds "$1" "$device" contraries "$3 1" "$3 0" "$4"
	done
	played="${played-} $3 "
}

# wire RUNNER CHAINS SIGNALS STATES POINTS
wire() {
	for device in $2; do
		for signal in $3; do
			for state in $4; do
				finds "$1" "$device" wires "$signal $state" "$signal ok" "$5"
			done
		done
	done
}

# untraced RUNNER ARGUMENT...: as on a kernel without tracepoints.
untraced() {
	mount -t tmpfs none /sys/kernel/tracing
	mount -t tmpfs none /sys/kernel/debug/tracing 2>/dev/null
	"$@"
	umount /sys/kernel/debug/tracing /sys/kernel/tracing 2>/dev/null
}

some_faults() {
	contrary batch spi0.1 gray_gs_reads_zero read-back
	says "what depends on a failed point is not tried" \
		' leds +not tried +read-back failed' "$REPORT"
	untraced wire batch spi0.6 miso high data
	says "without tracepoints it says so" 'No frames can be recorded'

	put /sys/kernel/debug/tlc-sim/fail_request 'gpio_get 1 1 5'
	use_chain spi0.6
	driver=/sys/bus/spi/drivers/leds-tlc5916
	rebind
	batch spi0.6
	ends "a chain whose probe fails is explained" 1 probe
	contains "with the remedy for the driver's message" 'Remedy: check that prop' "$(ending)"
	rebind

	finds batch spi0.0 led_fault '102 open' '102 ok' leds
	equal "the output ends with what failed, where, and the remedy" '
Failed "leds": faults in 1 of 3 LEDs
  Where:  spi0.0, tlc6c5724:far (chip 1, OUTB0) reads open
  Remedy: check that an open LED is fitted, the right way round, and soldered' "$(ending)"
	equal "the points that need a person take one line" \
		1 "$(grep -c 'needs a person' /tmp/said)"
}

all_contraries() {
	if [ -z "${at_probe-}" ]; then
		contrary batch "$GRAY" gray_commands_like_gs commands
	else
		contrary batch "$GRAY" gray_commands_like_gs latch
		says "commands are among the causes that it names" 'Remedy: .* ignore commands'
	fi
	contrary batch "$GRAY" gray_late_first_sample levels
	contrary attended "$GRAY" gray_weak_pull_up levels-open
	contrary batch "$GRAY" gray_gs_reads_zero read-back
	contrary batch "$GRAY" gray_overlong_tests self-test
	for device in $GRAY; do
		finds batch "$device" picofarads 10000 0 capacitance
		finds attended "$device" picofarads 2500 0 capacitance-open
		finds attended "$device" picofarads 1000 0 ''
	done

	finds attended spi0.2 readings '5712_a8_high_channels 1' '5712_a8_high_channels 0' bridge
	contrary attended spi0.2 5712_pull_up_reversed pull-up
	contrary attended spi0.2 5712_dark_needs_edges no-edges
	contrary batch spi0.2 5712_data_in_high_byte replies
	contrary batch spi0.2 5712_status_read_unlocks replies
	contrary attended spi0.2 5712_silent_reset power-dip
	contrary batch spi0.2 5712_overlong_test self-test
	contrary attended spi0.2 5712_long_on_time pulses-open
	contrary attended spi0.2 5712_long_off_time pulses-open
	contrary batch spi0.2 5712_low_current_shorts low-current

	contrary batch spi0.3 5816_late_first_bit 'leds first-bit'
	contrary attended spi0.3 5816_long_deglitch pulses-open
	contrary attended spi0.3 5816_flags_stick recovery
	contrary attended spi0.3 5816_flagged_once lasting
	contrary batch spi0.3 5816_slow_start ready

	contrary batch "$SPECIAL" 5916_extra_clock special-mode
	contrary batch "$SPECIAL" 5916_errors_do_not_chain special-mode
	says "the error bits are among the causes that it names" 'error bits do not pass along'
	contrary batch "$SPECIAL" 5916_slow_detection 'leds detection'
	contrary attended "$SPECIAL" 5916_dip_spares_shift power-dip

	cut -d' ' -f1 /sys/kernel/debug/tlc-sim/*/contraries | sort -u >/tmp/contraries
	while read -r reading; do
		case $played in *" $reading "*) ;; *) fail "$reading is played" ;; esac
	done </tmp/contraries
}

# A wire that is stuck at the level at which the LEDs work, such as VCC high, is no fault.
all_wires() {
	local every="$GRAY spi0.2 spi0.3 $SPECIAL spi0.6" any='low high open'

	wire batch "$every" 'sck sdi miso' "$any" data
	wire batch "$every" vcc low data
	wire batch "$every" cs 'high open' data

	wire batch "$GRAY spi0.2 spi0.3" latch "$any" latch
	wire batch "$GRAY" gclk 'low high' clock
	wire batch spi0.0 gclk open clock
	wire batch "$GRAY" blank 'low open' clock
	wire batch "$GRAY" blank high self-test
	wire batch "$GRAY" vled low self-test
	wire batch 'spi0.0 spi0.3' err low err-idle
	wire attended 'spi0.0 spi0.3' err 'high open' err-signal

	wire batch spi0.2 pwm0 "$any" clock
	wire batch spi0.2 vled low chips
	wire batch spi0.2 err low 'self-test err-idle'
	wire batch spi0.2 err 'high open' 'self-test err-signal'

	wire batch spi0.3 en 'high open' data
	wire batch spi0.3 clr low replies
	wire batch spi0.3 vled low leds
	wire attended spi0.3 blank 'high open' 'light dimmers'
	wire attended spi0.3 g2 'high open' 'light dimmers unplug'
	wire attended spi0.3 'blank g2' low dimmers

	wire batch "$SPECIAL" blank "$any" special-mode
	wire batch "$SPECIAL" latch 'low open' special-mode
	wire batch "$SPECIAL" latch high data
	says "LE is among the wires that it names" 'Remedy: .* LE, OE'
	wire batch "$SPECIAL" vled low 'leds detection'
	wire attended spi0.6 latch 'low open' light
	wire attended spi0.6 blank 'high open' light
	wire attended spi0.6 vled low light
}

all_leds() {
	for device in $GRAY spi0.2 spi0.3 $SPECIAL; do
		finds batch "$device" led_fault '102 open' '102 ok' leds
		says "$chip: it names that LED" \
			"Where:  $device, $chip:far .chip 1, [A-Z0-9]+. reads (open|failed)\$"
	done
}

# The drivers allow for these open readings, so the check has to pass under them.
all_readings() {
	# New GS may wait for the next cycle, which is sooner than a person looks.
	on_prompt() { sleep 0.01; }
	for device in $GRAY spi0.2 spi0.3 spi0.4; do
		use_chain "$device"
		cut -d' ' -f1 "$sim/readings" | grep -v a8_high >/tmp/readings
		while read -r reading; do
			put "$sim/readings" "$reading 1"
		done </tmp/readings
		finds attended "$device" picofarads 100 0 ''
		while read -r reading; do
			put "$sim/readings" "$reading 0"
		done </tmp/readings
	done
	on_prompt() { true; }
}

all_untraced() {
	untraced batch spi0.0
	ends "a sound chain passes without tracepoints" 0
	untraced contrary batch spi0.2 5712_low_current_shorts low-current
	untraced wire batch spi0.0 latch low data
}

all_probe() {
	at_probe=y
	all_contraries
	all_wires
	at_probe=''
}

# run_parts all|PART...
run_parts() {
	local part

	[ "$1" != all ] || set -- manners contraries wires leds readings untraced probe
	for part; do
		"all_$part"
	done
}
