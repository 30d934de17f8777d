# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts have their variables in common
# Reads and writes the files of sysfs and the device tree, and goes through lists.

NEWLINE='
'

# get FILE: sets value to its first line.
get() {
	value=''
	IFS= read -r value <"$1" || [ -n "$value" ]
}

# put FILE VALUE
put() {
	printf '%s\n' "$2" >"$1"
}

# reads FILE VALUE
reads() {
	get "$1" && [ "$value" = "$2" ]
}

# exists GLOB
exists() {
	[ -e "$1" ]
}

# last_cell FILE: sets value to the last number of a property, which is a small one.
last_cell() {
	for value in $(od -An -v -tu1 "$1"); do :; done
}

# set_all VALUE FILE...
set_all() {
	local new="$1" file

	shift
	for file; do
		[ ! -e "$file" ] || put "$file" "$new"
	done
}

# each_item SEPARATOR LIST COMMAND...: runs COMMAND with item set to each.
#
# The shell copies a string whenever it is cut or extended, and looks variables up in a table of
# a fixed size. So a list with an item for each LED is built by appending to a file, and is only
# ever taken apart here.
each_item() {
	local separator="$1" list="$2" item

	shift 2
	set -f
	IFS=$separator
	for item in $list; do
		split_as_usual
		"$@"
	done
	split_as_usual
}

split_as_usual() {
	set +f
	unset IFS
}

# append FILE LINE
append() {
	printf '%s\n' "$2" >>"$1"
}

# contents FILE: sets value to all its lines. Fails if it is empty or missing.
contents() {
	value=''
	[ -s "$1" ] && value=$(cat "$1")
}
