# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# Records the frames behind each point, in a trace buffer of our own.

TRACE_POINT=events/leds_tlc/tlc_frame
# A trace buffer of the usual size holds this many scans of one chip.
ROOM=256

tracer='' no_tracer='' scans=0 last_section=0

frames_start() {
	local tracing

	no_tracer="the kernel has no tracepoints, or tracefs is not mounted"
	for tracing in /sys/kernel/tracing /sys/kernel/debug/tracing; do
		[ -e "$tracing/$TRACE_POINT" ] || continue
		tracer=$tracing/instances/leds-tlc-check.$$
		mkdir "$tracer" 2>/dev/null && no_tracer='' && return
		tracer=''
	done
	tell '' "No frames can be recorded: $no_tracer." "Some points cannot be tried without them."
}

frames_stop() {
	[ -n "$tracer" ] || return 0
	put "$tracer/$TRACE_POINT/enable" 0
	rmdir "$tracer"
	tracer=''
}

# Starts on the chain in use, and sets no_frames if whole frames cannot be had.
frames_follow() {
	no_frames=$no_tracer
	[ -n "$tracer" ] || return 0

	put "$tracer/$TRACE_POINT/filter" "name == \"$name\""
	put "$tracer/$TRACE_POINT/enable" 1
	[ $(((chips + 1) * word_bytes + 4)) -le 900 ] ||
		no_frames="the tracepoint cuts frames this long"
	hides=0
	! shares_bus || hides=1
}

# frames_mark NUMBER: the frames that follow belong to that point, or with 0 to none.
frames_mark() {
	[ -z "$tracer" ] || put "$tracer/trace_marker" "point $1"
	section=$1
}

# frames_make_room [SCANS]: empties the buffer unless it has room for one scan, or for that many.
frames_make_room() {
	scans=$((scans + ${1:-1}))
	[ $((scans * chips)) -le $ROOM ] || frames_collect
}

# Moves each point's last frames to frames.NUMBER, and what they show to the file "found".
frames_collect() {
	scans=0
	[ -n "$tracer" ] || return 0

	awk -v work="$work" -v chain="$name" -v family="$family" -v hides="$hides" \
		-v size=$((2 * chips * word_bytes)) -v point="$last_section" \
		-f "$parts/frames.awk" "$tracer/trace"
	true >"$tracer/trace"
	last_section=$section
}

# Tells what the frames since the last collection show:
#   reads, loops        the reads, and those whose marker came back
#   echoes              those that gave just what had been sent before
#   commands, ignored   a gray chip's replies to commands, and the echoes among them
#   gs_reads, gs_right  its reads of GS, and those that gave what was last written
#   top_bits            replies that start with a 1
#   was_held, came_out  what the chips were left with before the last mark, and gave after it
frames_study() {
	frames_collect
	reads=0 loops=0 echoes=0 commands=0 ignored=0 gs_reads=0 gs_right=0 top_bits=0
	[ -z "$no_frames" ] || return 0

	read -r reads loops echoes commands ignored gs_reads gs_right top_bits was_held came_out \
		<"$work/found"
	was_held=${was_held#x} came_out=${came_out#x}
}
