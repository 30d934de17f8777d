# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# Points: the ERR line is high with no fault, and interrupts when there is one.

# An interrupt's flags are its last cell, and IRQ_TYPE_LEVEL_HIGH and _LOW are 4 and 8.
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

# A line that is stuck low interrupts again and again. Sets no_err unless it can be watched.
check_err_idle() {
	local before read_before no_level='' no_rest=''

	no_err=''
	if ! has_err; then
		no_err="ERR is not wired"
	elif ! count_interrupts; then
		no_err="/proc/interrupts does not show ERR"
	elif ! err_is_level; then
		no_level="ERR is edge-triggered, so its level cannot be seen"
	fi
	! find_blamed "$our_leds" &&
		! chips_with overheat overheat_warning reference supply clock ||
		no_rest="a fault holds ERR low"

	point err-idle "$no_link" "$no_err" "$no_level" "$no_rest" || return 0
	count_messages "$chain"
	before=$interrupts read_before=$messages
	sleep 1
	count_interrupts
	count_messages "$chain"
	# ERR may be shared. With polling off, only its own interrupt makes the driver read a chain.
	if [ $((interrupts - before)) -gt 1 ] && [ "$messages" != "$read_before" ]; then
		failed "ERR is low with no fault" "check its wire, its pull-up and its other users"
		no_err="err-idle failed"
	else
		passed "ERR is high while there is no fault${has_tested:+, also after a self-test}"
	fi
}

check_forced_err() {
	point err-signal "$no_link" "$no_err" || return 0
	if [ "$err_fired,$test_failed" = 1, ]; then
		passed "ERR arrives when a self-test forces it"
	elif [ "$err_fired,$test_failed" = 0,y ]; then
		failed "ERR does not arrive when a self-test forces it" "check its wire"
	else
		not_tried "it needs a self-test that passes, with no fault on the line"
	fi
}

# err_arrived CAUSE OBSTACLE
err_arrived() {
	point err-signal "$no_err" "$2" || return 0
	if [ "$err_fired" = 1 ]; then
		passed "ERR arrives for $1"
	else
		failed "ERR does not arrive for $1" "check its wire, and what else drives it"
	fi
}
