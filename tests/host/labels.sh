#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# An overlay for another SoC is told what the simulated board lacks, and can be mapped onto it.
# shellcheck disable=SC2016,SC2317 # the commands are for another shell; check calls the functions

. tests/guest/lib/tap.sh

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# apply SOURCE [THEIRS=OURS]...
apply() {
	echo "/dts-v1/; /plugin/; $1" >"$scratch/own.dtso"
	KMACHINE=uml KSOURCE=$scratch bash -c '
		for part in common devicetree machine; do . "scripts/lib/$part.sh"; done
		for label; do dt_add_label "$label"; done
		dt_build "$KSOURCE" tests/guest/boards/rpi.dts "$KSOURCE/own.dtso"' boot "${@:2}" 2>&1
}

# is_phandle_of LABEL: the first cell of "pin" in the overlay's node refers to that.
is_phandle_of() {
	local board=$scratch/board.dtb pin

	pin=$(fdtget "$board" /tlc-sim/spi/part pin) &&
		[ "${pin%% *}" = "$(fdtget "$board" "/tlc-sim/$1" phandle)" ]
}

foreign='&ecspi1 { part { pin = <&gpio3 1 0>, <&gpio 2 0>; }; };'
said=$(apply "$foreign")
equal "an overlay with other labels is refused" 1 $?
contains "each that is missing is named" $'lacks: &ecspi1 &gpio3\n' "$said"
contains "so are the board's" "&gpio &hardware &pwm &spi &spi0" "$said"
contains "so is the remedy" "--label THEIRS=OURS" "$said"
contains "one that is mapped is not" $'lacks: &gpio3\n' "$(apply "$foreign" ecspi1=spi0)"

check "with both mapped it applies" apply "$foreign" ecspi1=spi0 gpio3=expander
check "and refers to what was asked" is_phandle_of expander
check "two of our labels can change places" apply '&spi0 { part { pin = <&expander 1 0>; }; };' \
	gpio=expander expander=gpio
check "and then mean each other" is_phandle_of gpio

contains "a path that is missing is named" "the path /soc/spi@1," \
	"$(apply '&{/soc/spi@1} { part { }; };')"
contains "a label can only be mapped to one of ours" "has no &spi7" \
	"$(apply "$foreign" ecspi1=spi7)"
contains "and to no more than one" "both &spi0 and &spi" "$(apply "$foreign" a=spi0 a=spi)"
for bad in ecspi1 =spi0 a= a=b=c '&a=b' 'a b=c'; do
	contains "'$bad' is no mapping" "not '$bad'" "$(scripts/test --label "$bad" 2>&1)"
done
contains "scripts/test needs an overlay for it" "none is named" "$(scripts/test --label a=b 2>&1)"
contains "so does scripts/shell" "none is named" "$(scripts/shell --label a=b 2>&1)"
finish
