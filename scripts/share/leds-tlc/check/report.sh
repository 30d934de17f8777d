# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# Writes the report.
#
# The report is made only of what is named here. It takes nothing from outside the chains' own
# nodes but the controller's compatible, and no more of the kernel's release than its numbers.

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

# print_report VERDICT PROBLEMS-FILE
print_report() {
	printf 'leds-tlc-check: %s\n' "$1"
	cat "$2"
	printf '\n== Kernel\n'
	print_kernel
	printf '\n== Board\n'
	cat "$work/board"
	printf '\n== Description\n'
	print_descriptions
	printf '\n== Results\n'
	print_table
	printf '\n== Frames\n'
	print_frames
}
