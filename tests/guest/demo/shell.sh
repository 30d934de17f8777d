#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: shell.sh [FILE]...
#
# A prompt on the simulated board. Each FILE, which scripts/boot put in the path, is a file of
# udev rules or a program that they run.

. /tests/guest/demo/start.sh

cd /usr/local/bin || exit
if start "$@"; then
	panel
else
	echo 'The board has no chain, or one that no driver took. The kernel says:'
	dmesg | grep -i 'tlc\|spi'
fi

# The hints name a real LED: the demo's brake lamp if this board has one.
cd /sys/class/leds || exit
set -- red:brake *
[ -e "$1" ] || shift
name=$1
if [ -e "$name" ]; then
	use_chain "$(basename "$(realpath "$name/device")")"
	address=$(sed -n 's/^OF_FULLNAME=.*@//p' "./$name/uevent")
	[ -n "$address" ] || address=$(grep -F " ${name##*::} " "$sim/light" | cut -d' ' -f1)
	quoted=\'$(printf '%s\n' "$name" | sed "s/'/'\\\\''/g")\'
	cat >/etc/hints <<-EOF

		You are in /sys/class/leds. Things to try ("hints" shows them again):
		  panel                  draw the LEDs; or: watch -tn 0.3 panel
		  echo $(cat "$name/max_brightness") > $quoted/brightness
		  echo heartbeat > $quoted/trigger
		  echo $address open > $sim/led_fault
		  echo 1 > $chain/fault_scan
		  echo 5 > $chain/lamp_test
		  cat $quoted/health; sensors; journal
		  ls $chain/ $sim
		  exit                   power off
	EOF
	[ -e "$chain/fault_scan" ] || sed -i /fault_scan/d /etc/hints
	[ "$(cat /sys/kernel/debug/tlc-sim/spi0.0/chips 2>&1)" != 'tlc6c5716 8' ] ||
		sed -i '/^  ls /i\  backlight-wave /sys/bus/spi/devices/spi0.0/frame 300 &' /etc/hints
	cat /etc/hints
fi

cat >/etc/profile <<-'EOF'
	. /tests/guest/lib/journal.sh
	alias hints='cat /etc/hints'
	PS1='\W # '
EOF
ENV=/etc/profile busybox ash
# The last command's failure is not the shell's.
exit 0
