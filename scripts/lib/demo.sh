# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the demo and the shell have in common.

# demo_boot NAME BOOT-ARG...: boots with the programs that draw and animate LEDs.
demo_boot() {
	"$TOP/scripts/boot" --dir "$WORK/$1" ${NO_COLOR:+--append NO_COLOR=1} \
		--program "$TOP/tests/guest/demo/panel.c" \
		--program "$TOP/scripts/examples/backlight-wave.c" "${@:2}"
}
