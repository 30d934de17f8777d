# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# The system log. The guest has no journald, so busybox listens on /dev/log in its place.

JOURNAL=/run/messages

# rules_install FILE...: puts udev rules, and the programs that they run, where udev looks.
rules_install() {
	local file

	for file; do
		case $file in
		*.rules) cp "$file" /etc/udev/rules.d/ ;;
		*) cp "$file" /lib/udev/ ;;
		esac || return
	done
}

# Starts the log, and installs the rules that write faults to it.
journal_start() {
	: >$JOURNAL
	syslogd -O $JOURNAL &&
		rules_install /scripts/udev/*.rules /scripts/udev/leds-tlc-*
}

# Prints our entries as "LEVEL: TEXT".
journal() {
	sed -n 's/^.* daemon\.\([a-z]*\) leds-tlc: /\1: /p' $JOURNAL
}

# logged ENTRY: the log has that entry, once.
logged() {
	journal
	[ "$(journal | grep -cxF -- "$1")" = 1 ]
}

# logged_in_all COUNT: the log has that many entries.
logged_in_all() {
	journal
	[ "$(journal | wc -l)" = "$1" ]
}
