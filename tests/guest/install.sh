#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: install.sh package|reboot|clone VERSION
#
# For scripts/check-package --install: follows the manual on a whole Debian system, one boot for
# each stage. /srv has the package, and the repository as a tar file.
# shellcheck disable=SC2016,SC2317 # a label that looks like code; the stage is called by name

. /tests/guest/lib/tap.sh
. /tests/guest/lib/light.sh

LEDS=/sys/class/leds
EXAMPLES=/usr/share/doc/leds-tlc-dkms/examples
VERSION=$2

# journaled PRIORITY TEXT: the journal of this boot has that entry, once.
journaled() {
	[ "$(journalctl -b -t leds-tlc -p "$1..$1" -o cat | grep -cxF -- "$2")" = 1 ]
}

installed_modules() {
	find /lib/modules/ -name 'leds-tlc*.ko*' | wc -l
}

stage_package() {
	check "apt installs the package" apt-get -y install /srv/leds-tlc-dkms_*_all.deb
	contains "DKMS has installed it for the running kernel" \
		"$VERSION, $(uname -r), aarch64: installed" "$(dkms status leds-tlc)"
	equal "there are seven modules" 7 "$(installed_modules)"

	check "the example rules can be copied" cp "$EXAMPLES"/*.rules /etc/udev/rules.d/
	check "and so can their programs" cp "$EXAMPLES"/leds-tlc-* /lib/udev/
	groupadd --system leds
	mkdir -p /etc/leds-tlc/calibration
	put /etc/leds-tlc/calibration/red:brake 64
}

stage_reboot() {
	use_chain spi0.0
	udevadm settle
	soon "the drivers load by themselves at boot" test -e "$LEDS"/red:brake -a -e "$LEDS"/amber:spare
	udevadm settle

	check "a member of the group lights an LED" \
		setpriv --reuid=nobody --regid=leds --clear-groups \
		sh -c "echo 4095 >$LEDS/red:brake/brightness"
	# 20 mA * (1/3 + 2/3 * 64 / 127)
	soon "it shines with its stored calibration" shines 0 13386 1000000

	put "$LEDS/"'a $(>ran) b/brightness' 2000
	put "$chain/poll_interval_ms" 200
	put "$sim/led_fault" '0 open'
	soon "the journal has its failure as an error" \
		journaled err 'LED red:brake (spi0.0, chip 0, output 0) is open: no current flows'
	soon "the spare lights" on spi0.1 lit 0
	put "$sim/led_fault" '0 ok'
	soon "the journal has its recovery as a notice" \
		journaled notice 'LED red:brake (spi0.0, chip 0, output 0) is no longer open'

	put "$sim/led_fault" '1 short'
	soon "the journal quotes a label that looks like code" \
		journaled err 'LED a $(>ran) b (spi0.0, chip 0, output 1) is shorted'
	refuses "the label did not run" test -e /ran

	put "$sim/chip_fault" '1 thermal_warning 1'
	soon "the journal has a hot chip as a warning" \
		journaled warning 'Chip 1 of spi0.0 is close to overheating'
	soon "the chain is dimmed to a quarter" shines 0 $((13386 * 64 / 255)) any

	udevadm trigger --settle --action=add --subsystem-match=spi
	soon "a replay of the boot's events logs the standing fault" \
		journaled err 'Found earlier: LED a $(>ran) b (spi0.0) is shorted'
	no_violations

	check "apt purges the package" apt-get -y purge leds-tlc-dkms
	equal "no module is left" 0 "$(installed_modules)"
	refuses "nor is the rule" test -e /lib/udev/rules.d/90-leds-tlc.rules
}

install_clone() {
	tar -xo -C /srv -f /srv/leds-tlc.git.tar &&
		git clone file:///srv/leds-tlc.git /root/leds-tlc && cd /root/leds-tlc &&
		dkms add . && dkms install "leds-tlc/$VERSION"
}

stage_clone() {
	use_chain spi0.0
	check "DKMS installs a clone" install_clone
	udevadm trigger --settle --action=add --subsystem-match=spi
	soon "udev loads those drivers" put "$LEDS"/red:brake/brightness 4095
	soon "they light an LED" lit 0
	check "DKMS removes them" dkms remove --all "leds-tlc/$VERSION"
	equal "no module is left" 0 "$(installed_modules)"
}

"stage_$1"
finish
