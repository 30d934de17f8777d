# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# The end of the output, and the exit status.

# print_table [RESULT]: all points, but for those with that result.
print_table() {
	awk -F'|' -v row='%-8s %-17s %-10s %s\n' -v except="${1-}" '
		BEGIN { printf row, "Chain", "Point", "Result", "Evidence or reason" }
		$4 != except { printf row, $2, $3, $4, substr($0, length($1 $2 $3 $4) + 5) }
	' "$work/results"
}

# A line for each reason, with each of its points once. The report has them by chain.
print_untried() {
	awk -F'|' '
		$4 != "not tried" { next }
		{ reason = substr($0, length($1 $2 $3 $4) + 5) }
		!(reason in list) { order[n++] = reason }
		!seen[reason, $3]++ { list[reason] = list[reason] " " $3 }
		END {
			if (n)
				print "\nNot tried:"
			for (i = 0; i < n; i++)
				print "  " order[i] ":" list[order[i]]
		}
	' "$work/results"
}

# print_problems FILE: with only the first places of each, so that the remedy stays in sight.
print_problems() {
	awk -v most=8 '
		/^  Where:/ && ++places > most { next }
		/^  Remedy:/ {
			if (places > most)
				print "          and " places - most " more, which the report lists"
			places = 0
		}
		{ print }
	' "$1"
}

finish() {
	local status=0 verdict=PASSED problems=/dev/null

	[ ! -e "$work/doubts" ] || status=3 verdict=INCONCLUSIVE problems=$work/doubts
	[ "$failures" = 0 ] || status=1 verdict=FAILED problems=$work/failures
	verdict="$verdict: $passes passed, $failures failed, $untried not tried"

	say ''
	print_table 'not tried'
	print_untried
	say ''
	if print_report "$verdict" "$problems" >"$report"; then
		say "The report is in $report. Please send it to the drivers' maintainers."
	else
		say "The report could not be written to $report."
		[ $status = 1 ] || status=2
	fi
	say "$verdict"
	print_problems "$problems"
	exit $status
}
