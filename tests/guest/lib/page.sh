# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# Follows a page of the manual as its reader would. In the page's "console" blocks, a line that
# starts with "# " is a command, and the lines below it are all that it prints. Two kinds of
# comment, which the reader does not see, go between the blocks:
#
#   .. test: COMMAND    comes true; it may use light.sh
#   .. needs: COMMAND   if it fails, this guest lacks something and the rest of the page is skipped

. /tests/guest/lib/tap.sh
. /tests/guest/lib/light.sh

# prints COMMAND TEXT
prints() {
	local said

	said=$(eval "$1" 2>&1)
	printf 'expected: %s\n     got: %s\n' "$2" "$said"
	[ "$said" = "$2" ]
}

# type_in PAGE COMMAND OUTPUT: one with output only looks, so it can be repeated until it is right.
type_in() {
	if [ -n "$3" ]; then
		soon "$1: $2" prints "$2" "$3"
		return
	fi
	# In this shell, so that cd and variables last.
	eval "$2" >/tmp/said 2>&1
	equal "$1: ${2%% #*}" "status 0" "status $?$(cat /tmp/said)"
	case $2 in *'&') sleep 2 ;; esac
}

# follow PAGE SPI-DEVICE: PAGE came as a --program. Its reader starts where the modules are.
follow() {
	local page="$1" line typed='' shown='' steps=0

	use_chain "$2"
	mkdir "/tmp/$page" && cd "/tmp/$page" || exit
	ln -s "/lib/modules/$(uname -r)"/leds-tlc*.ko .
	awk -v language=console -f /scripts/lib/page-blocks.awk "/usr/local/bin/$page" >/tmp/steps
	echo '.. end' >>/tmp/steps
	while IFS= read -r line <&3; do
		case $line in
		'# '* | '.. '*)
			[ -z "$typed" ] || type_in "$page" "$typed" "${shown%?}"
			typed='' shown=''
			;;
		esac
		case $line in
		'# '*) typed=${line#\# } steps=$((steps + 1)) ;;
		'.. test: '*) soon "$page: ${line#*: }" eval "${line#*: }" ;;
		'.. needs: '*)
			eval "${line#*: }" >/dev/null 2>&1 && continue
			skip "$page: the rest" "this guest fails: ${line#*: }"
			return
			;;
		*) shown="$shown$line
" ;;
		esac
	done 3</tmp/steps
	check "$page has commands" test $steps -gt 0
}

# Brings the board up with none of our drivers loaded, but with the kernel's modules that they need.
start_without_drivers() {
	modprobe -a tlc-sim leds-tlc-core && rmmod leds-tlc-core
	modprobe -q ledtrig-timer
}

finish_pages() {
	equal "no property draws a warning" "" "$(dmesg -r | grep -E '^<[0-4]>.* spi0\.[0-9]+: /')"
	no_violations
	finish
}
