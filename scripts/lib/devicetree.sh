# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Compiles device trees and overlays.

dt_preprocess() {
	gcc -E -nostdinc -undef -D__DTS__ -x assembler-with-cpp \
		-I "$TOP" -I "$TOP/dt-bindings/overlays" -I "$KSOURCE/include" "$1"
}

# dt_build DIR BOARD [OVERLAY]...: writes DIR/board.dtb. BOARD may be empty.
dt_build() {
	local dir=$1 board=$2 overlay
	shift 2

	need device-tree-compiler
	# The machine comes last, so that its root properties stand.
	{
		echo '/dts-v1/;'
		{
			[ -z "$board" ] || dt_preprocess "$board"
			"${KMACHINE}_tree" "$dir"
		} | sed 's|/dts-v1/;||'
	} >"$dir/board.dts"
	dtc -q -@ -o "$dir/board.dtb" "$dir/board.dts"
	for overlay; do
		dt_preprocess "$overlay" | dtc -q -@ -I dts -O dtb -o "$dir/overlay.dtbo"
		fdtoverlay -i "$dir/board.dtb" -o "$dir/board.dtb" "$dir/overlay.dtbo" ||
			die "$overlay does not apply to the board"
	done
	(($#)) || return 0

	# The simulated board has no pin multiplexer, and a device would wait for one for ever.
	dtc -q -I dtb -O dts "$dir/board.dtb" | sed '/^\s*pinctrl-[a-z0-9]* = /d' >"$dir/board.dts"
	dtc -q -o "$dir/board.dtb" "$dir/board.dts"
}

# dt_set_parameters DTBO NAME=VALUE,...: prints the overlay's source as config.txt would leave it.
dt_set_parameters() {
	need python3
	"$TOP/scripts/lib/overlay_params.py" "$@"
}
