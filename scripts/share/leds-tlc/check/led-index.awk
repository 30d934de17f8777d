# SPDX-License-Identifier: GPL-2.0-only
# Writes "ADDRESS NODE" to a file for each LED, for led-sets.sh. It reads the bytes of all their
# reg properties in decimal, and then their lines ".../NAME/uevent:OF_FULLNAME=.../NODE".

!/:OF_FULLNAME=/ {
	for (i = 1; i <= NF; i++)
		bytes[count++] = $i
	next
}

{
	split($0, halves, "/uevent:OF_FULLNAME=")
	sub(/.*\//, "", halves[1])
	sub(/.*\//, "", halves[2])
	file = directory "/" halves[1]
	print 256 * bytes[4 * leds + 2] + bytes[4 * leds + 3], halves[2] >file
	close(file)
	leds++
}
