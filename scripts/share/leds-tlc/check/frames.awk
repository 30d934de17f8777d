# SPDX-License-Identifier: GPL-2.0-only
# Reads a trace of tlc_frame for frames.sh. A chain holds "size" hexadecimal digits.
#
# A longer frame is a read: a marker goes in first, and comes back behind the reply.

BEGIN {
	MOST_CHARACTERS = 12000
	LEAST_FRAMES = 12
	first = count = 0
}

# Writes the last frames of the point that has ended.
function flush(  i, file) {
	if (point && count) {
		file = work "/frames." point
		for (i = first; i < count; i++)
			print lines[i] >file
		close(file)
	}
	first = count = characters = 0
}

function remember(line) {
	lines[count++] = line
	characters += length(line)
	while (characters > MOST_CHARACTERS && count - first > LEAST_FRAMES) {
		characters -= length(lines[first])
		delete lines[first++]
	}
}

# A gray chip's command is a code and zeros. Its settings are all that has bits 195 and 204 set
# under 83 zeros. No picture that the check shows looks like either.
function is_gs(word) {
	return word !~ /^(5a[3cf]|a5[3c]|55a|53[5a])000000/ &&
	       word !~ /^000000000000000000001..[89a-f]/
}

function study_read(got) {
	reads++
	loops += substr(rx, size + 1, 8) "" == substr(tx, 1, 8) ""
	echoes += got == before
	top_bits += got ~ /^[89a-f]/

	if (before ~ /^(5a[3cf]|a53)000000/) {
		commands++
		ignored += got == before
	}
	if (before ~ /^5af000000/ && picture ~ /[1-9a-f]/) {
		gs_reads++
		gs_right += got == picture
	}
}

NF > 3 && $(NF - 1) == "point" {
	flush()
	point = $NF
	held = before
	came_out = ""
}

NF > 3 && $(NF - 3) == chain {
	tx = substr($(NF - 1), 4)
	rx = substr($NF, 4)
	is_read = length(tx) > size
	# Digits must be compared as text.
	sent = substr(tx, length(tx) - size + 1) ""
	got = substr(rx, 1, size) ""

	if (came_out == "")
		came_out = got
	if (is_read)
		study_read(got)
	else if (family == "gray" && is_gs(sent))
		picture = sent
	before = sent

	# What is no reply may be another device's data, which has passed through the chips.
	if (hides && rx != "" && (!is_read || (family == "5916" && !was_read)))
		rx = "-" substr(rx, size + 1)
	was_read = is_read
	remember("  " $(NF - 2) " tx=" tx " rx=" rx)
}

END {
	flush()
	print reads + 0, loops + 0, echoes + 0, commands + 0, ignored + 0, gs_reads + 0,
	      gs_right + 0, top_bits + 0, "x" held, "x" came_out >(work "/found")
}
