# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The kernel called "ksrc": User-mode Linux from the user's own source, which TLC_KSRC names.

# shellcheck disable=SC2034 # set for kernel.sh
ksrc_describe() {
	[ -n "${TLC_KSRC-}" ] || die "the ksrc kernel needs TLC_KSRC to name a kernel's source"
	[[ -f $TLC_KSRC/Makefile && -f $TLC_KSRC/arch/um/Kconfig && -f $TLC_KSRC/init/main.c ]] ||
		die "$TLC_KSRC is not the whole source of a kernel"
	TLC_KSRC=$(realpath "$TLC_KSRC")
	KSERIES=$(awk '/^VERSION =/ { v = $3 } /^PATCHLEVEL =/ { print v "." $3; exit }' \
		"$TLC_KSRC/Makefile")
	KCONFIGS=(uml debug one-cpu)
	[ ! -e "$TOP/scripts/configs/$KSERIES.config" ] || KCONFIGS+=("$KSERIES")
}

# ksrc_link DIR: makes DIR a tree of links to the source, less what a build has left there.
ksrc_link() (
	rm -rf "$1"
	mkdir -p "$1"
	cd "$1" || exit
	cp -rs "$TLC_KSRC"/* .
	rm -rf include/{config,generated} arch/*/include/generated ./*.symvers System.map linux vmlinux
	# kbuild keeps a file .NAME.cmd beside each NAME that it has made.
	find . -name '.*.cmd' | sed -E 'p; s,/\.([^/]*)\.cmd$,/\1,' | xargs -r -d'\n' rm -f
	find . -name '*.tab.h' -delete
)

# ksrc_mend DIR: a file that comes out as it did last time keeps its date, to spare a rebuild.
ksrc_mend() {
	local file kept

	source_mend "$KSERIES" "$KSOURCE"
	while read -r file; do
		kept=$1/$file
		cmp -s "$KSOURCE/$file" "$kept" || install -D "$KSOURCE/$file" "$kept"
		touch -r "$kept" "$KSOURCE/$file"
	done < <(find "$KSOURCE" -type f -printf '%P\n')
}

# Prints those of the options on standard input that the kernel does not have.
ksrc_lacks() {
	awk -F= 'NR == FNR { got[$1]; next } /^CONFIG_/ && $2 != "n" && !($1 in got) { print $1 }' \
		"$KDIR/.config" - | xargs
}

ksrc_build() {
	local make=(make -C "$KSOURCE" O="$KDIR" ARCH=um -j"$JOBS") lacks

	say "Building Linux $KSERIES from $TLC_KSRC in $KDIR (at first, about ten minutes)"
	mkdir -p "$KDIR"
	ksrc_link "$KSOURCE"
	ksrc_mend "$1/mended"
	{
		kernel_options
		# What PROC_SYSCTL is called in the newest kernels
		echo CONFIG_SYSCTL=y
	} >"$KDIR/wanted.config"
	logged "$KDIR/config.log" "${make[@]}" KCONFIG_ALLCONFIG="$KDIR/wanted.config" allnoconfig

	lacks=$(printf 'CONFIG_%s=y\n' KUNIT MODULES OF_OVERLAY SPI LEDS_CLASS HOSTFS | ksrc_lacks)
	[ -z "$lacks" ] || die "the tests need $lacks, which User-mode Linux cannot have in $TLC_KSRC"
	lacks=$(ksrc_lacks <"$TOP/scripts/configs/debug.config")
	[ -z "$lacks" ] || say "This kernel goes without these checkers: $lacks"
	PYTHONDONTWRITEBYTECODE=1 logged "$KDIR/build.log" "${make[@]}" "${UNCHECKED[@]}" all
}

# shellcheck disable=SC2034 # set for the caller of kernel_get
ksrc_get() {
	local dir

	need flex bison bc
	dir=$CACHE/kernel/ksrc-$(digest <<<"$TLC_KSRC")
	[[ $dir != "$TLC_KSRC"/* ]] || die "the cache, $CACHE, must not be inside $TLC_KSRC"
	KSOURCE=$dir/source KDIR=$dir/build KIMAGE=$dir/build/linux KMODULES=$dir/build
	# The source may have changed since the last run, but not between the boots of one.
	[ "${TLC_KSRC_BUILT-}" = "$dir" ] || locked "$dir" ksrc_build "$dir"
	export TLC_KSRC_BUILT=$dir
}
