# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# The table of results, the exit status, and the report.
#
# The report is made only of what is named here. It takes nothing from outside the chains' own
# nodes but the controller's compatible, and no more of the kernel's release than its numbers.

conclude_chain() {
	[ -n "$has_evidence" ] || doubt "nothing shows that its chips work"

	# What the check has provoked is no history of the board.
	clear_flags
}

print_table() {
	awk -F'|' -v row='%-8s %-17s %-10s %s\n' '
		BEGIN { printf row, "Chain", "Point", "Result", "Evidence or reason" }
		{ printf row, $2, $3, $4, substr($0, length($1 $2 $3 $4) + 5) }
	' "$work/results"
}

print_kernel() {
	local word kind=''

	get /proc/sys/kernel/version
	for word in SMP PREEMPT_RT PREEMPT_DYNAMIC PREEMPT; do
		case " $value " in *" $word "*) kind="$kind $word" ;; esac
	done
	get /proc/sys/kernel/osrelease
	echo "Linux ${value%%[!0-9.]*} $(uname -m)$kind"
}

# Prints each property of the chains' nodes and of those below, as text or as numbers.
print_descriptions() {
	local name

	set --
	for name in $chains; do
		set -- "$@" "$name/of_node/" "$name/../of_node/compatible"
	done
	(
		cd "$DEVICES" || exit
		find "$@" -type f ! -name name ! -name phandle >"$work/properties" 2>/dev/null
		# A node's and a property's name have no blanks.
		# shellcheck disable=SC2046
		set -- $(sort "$work/properties")
		[ $# -gt 0 ] || exit
		{ wc -c "$@" && od -An -v -tu1 "$@"; } | awk -f "$parts/properties.awk"
	)
}

print_frames() {
	if [ -n "$no_tracer" ]; then
		echo "None: $no_tracer."
		return
	fi

	echo "The last frames of each point, the last chip's word first. A - stands for bytes that"
	echo "may be another device's."
	awk -F'|' -v work="$work" '{
		file = work "/frames." $1
		for (n = 0; (getline line <file) > 0; n++)
			print (n ? "" : "\n" $2 " " $3 ": " $4 "\n") line
		close(file)
	}' "$work/results"
}

print_report() {
	printf 'leds-tlc-check: %s\n\n== Kernel\n' "$1"
	print_kernel
	printf '\n== Board\n'
	cat "$work/board"
	printf '\n== Description\n'
	print_descriptions
	printf '\n== Results\n%s\n\n== Frames\n' "$table"
	print_frames
}

finish() {
	local status=0 verdict=PASSED table

	[ -z "$doubts" ] || status=3 verdict=INCONCLUSIVE
	[ "$failures" = 0 ] || status=1 verdict=FAILED
	verdict="$verdict: $passes passed, $failures failed, $untried not tried"

	table=$(print_table)
	[ $status != 3 ] || table="$table

Evidence is lacking:$doubts"
	say '' "$table" ''

	if print_report "$verdict" >"$report"; then
		say "The report is in $report. Please send it to the drivers' maintainers."
	else
		say "The report could not be written to $report."
		[ $status = 1 ] || status=2
	fi
	say "$verdict"
	exit $status
}
