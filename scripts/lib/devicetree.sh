# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Compiles device trees and overlays.

dt_cpp() {
	gcc -E -nostdinc -undef -D__DTS__ -x assembler-with-cpp \
		-I "$TOP" -I "$TOP/dt-bindings/overlays" -I "$KSOURCE/include" "$1"
}

# dt_preprocess FILE: a page of the manual stands for the device-tree source that it shows.
dt_preprocess() {
	case $1 in
	*.rst | *.md) awk -v language=dts -f "$TOP/scripts/lib/page-blocks.awk" "$1" | dt_cpp - ;;
	*) dt_cpp "$1" ;;
	esac
}

# For each label of another board, the one that stands for it on ours.
declare -A DT_LABELS=()

# dt_add_label THEIRS=OURS
dt_add_label() {
	local name='[A-Za-z_][A-Za-z0-9_]*' theirs=${1%%=*} ours=${1#*=}

	[[ $1 =~ ^$name=$name$ ]] ||
		die "a label is mapped as THEIRS=OURS, such as ecspi1=spi0, not '$1'"
	[ "${DT_LABELS[$theirs]-$ours}" = "$ours" ] ||
		die "&$theirs is mapped to both &${DT_LABELS[$theirs]} and &$ours"
	DT_LABELS[$theirs]=$ours
}

# dt_labels DTB NODE: prints those that the tree has (__symbols__) or asks for (__fixups__).
dt_labels() {
	{ fdtget -p "$1" "/$2" 2>/dev/null || true; } | LC_ALL=C sort
}

# dt_words LABELS: prints them as references, on one line.
dt_words() {
	sed '/./ s/^/\&/' <<<"$1" | paste -sd' '
}

# dt_map_labels DTB OURS: all are looked up before any is set, so that two can change places.
dt_map_labels() {
	local theirs ours
	local -A paths=()

	for theirs in "${!DT_LABELS[@]}"; do
		ours=${DT_LABELS[$theirs]}
		paths[$theirs]=$(fdtget "$1" /__symbols__ "$ours" 2>/dev/null) ||
			die "cannot map &$theirs: the simulated board has no &$ours; it has $2"
	done
	for theirs in "${!paths[@]}"; do
		fdtput -t s "$1" /__symbols__ "$theirs" "${paths[$theirs]}"
	done
}

# dt_refuse DIR OVERLAY OURS: names what the overlay refers to in vain, since fdtoverlay does not.
dt_refuse() {
	local board=$1/board.dtb dtbo=$1/overlay.dtbo missing fragment path

	missing=$(LC_ALL=C comm -23 <(dt_labels "$dtbo" __fixups__) <(dt_labels "$board" __symbols__))
	[ -z "$missing" ] || die "$2 refers to labels that the simulated board lacks:" \
		"$(dt_words "$missing")"$'\n'"The board has: $3"$'\n'"Map each of yours to one of" \
		"those, with LABELS=\"THEIRS=OURS ...\" for make, or with --label THEIRS=OURS."

	for fragment in $(fdtget -l "$dtbo" /); do
		path=$(fdtget -d / "$dtbo" "/$fragment" target-path)
		fdtget -p "$board" "$path" >/dev/null 2>&1 ||
			die "$2 refers to the path $path, which the simulated board lacks;" \
				"use one of its labels: $3"
	done
	die "$2 does not apply to the board: $(<"$1/overlay.log")"
}

# dt_build DIR BOARD [OVERLAY]...: writes DIR/board.dtb. BOARD may be empty.
dt_build() {
	local dir=$1 board=$2 overlay ours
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
	(($#)) || return 0

	ours=$(dt_words "$(dt_labels "$dir/board.dtb" __symbols__)")
	dt_map_labels "$dir/board.dtb" "$ours"
	for overlay; do
		dt_preprocess "$overlay" | dtc -q -@ -I dts -O dtb -o "$dir/overlay.dtbo"
		fdtoverlay -i "$dir/board.dtb" -o "$dir/board.dtb" "$dir/overlay.dtbo" \
			2>"$dir/overlay.log" || dt_refuse "$dir" "$overlay" "$ours"
	done

	# A device would wait for ever for another SoC's pin multiplexer. The board's own stays.
	dtc -q -I dtb -O dts "$dir/board.dtb" |
		sed '/^\ttlc-sim {/,/^$/! { /^\s*pinctrl-[a-z0-9]* = /d }' >"$dir/board.dts"
	dtc -q -o "$dir/board.dtb" "$dir/board.dts"
}

# dt_set_parameters DTBO NAME=VALUE,...: prints the overlay's source as config.txt would leave it.
dt_set_parameters() {
	need python3
	"$TOP/scripts/lib/overlay_params.py" "$@"
}
