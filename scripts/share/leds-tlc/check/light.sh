# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# Sets the picture, the dimmers and the currents.

# show LEVEL: gives every LED that brightness, but those that the kernel owns. Fails with the bus.
# A write to each LED's own file could send a frame for each.
show() {
	local slot='' word='' byte n=0

	for byte in $(($1 & 255)) $(($1 >> 8)); do
		slot="$slot\\$((byte >> 6))$((byte >> 3 & 7))$((byte & 7))"
	done
	while [ ${#word} -lt $((outputs * ${#slot})) ]; do
		word=$word$slot
	done

	true >"$work/picture"
	while [ $n -lt "$chips" ]; do
		# shellcheck disable=SC2059 # it is made of octal escapes
		printf "$word" >>"$work/picture"
		n=$((n + 1))
	done
	write_frame "$work/picture"
}

# write_frame FILE: the driver takes a picture only in one write(), which printf does not promise.
write_frame() {
	dd if="$1" of="$chain/frame" bs=4096
}

# Lights the target, and no other LED.
show_target() {
	local all=''

	show 0
	if get "$target/multi_index"; then
		for _ in $value; do
			all="$all $max_brightness"
		done
		put "$target/multi_intensity" "${all# }"
	fi
	put "$target/brightness" "$usual"
	put "$chain/sync" 1
}

set_dimmers() {
	set_all "$1" "$chain"/dimmer_*
}

# halve FILE...: fails once all are down to 1.
halve() {
	local file status=1

	frames_make_room "$chips"
	for file; do
		get "$file" && [ "$value" -gt 1 ] && put "$file" $((value / 2)) && status=0
	done
	return $status
}

# Lights every LED where it is easiest to judge, and leaves only faults that last flagged.
light_for_test() {
	[ -n "$in_use$has_lines" ] || set_dimmers 5000
	show "$usual"
	[ -n "$no_scans" ] || scan
	clear_flags
}
