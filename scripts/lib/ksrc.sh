# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The kernel called "ksrc": User-mode Linux from the user's own source, which TLC_KSRC names.

# shellcheck disable=SC2034 # set for kernel.sh
ksrc_describe() {
	[ -n "${TLC_KSRC-}" ] || die "the ksrc kernel needs TLC_KSRC to name a kernel's source"
	[[ -f $TLC_KSRC/Makefile && -f $TLC_KSRC/arch/um/Kconfig && -f $TLC_KSRC/init/main.c ]] ||
		die "$TLC_KSRC is not the whole source of a kernel"
	KSERIES=$(awk '/^VERSION =/ { v = $3 } /^PATCHLEVEL =/ { print v "." $3; exit }' \
		"$TLC_KSRC/Makefile")
	KCONFIGS=(uml debug one-cpu)
}

ksrc_build() {
	local make=(make -C "$KSOURCE" O="$KDIR" ARCH=um -j"$JOBS")

	say "Building Linux $KSERIES from $TLC_KSRC in $KDIR"
	mkdir -p "$KDIR"
	rm -rf "$KSOURCE"
	cp -rs "$(realpath "$TLC_KSRC")" "$KSOURCE"
	source_mend "$KSERIES" "$KSOURCE"
	kernel_options >"$KDIR/wanted.config"
	logged "$KDIR/config.log" "${make[@]}" KCONFIG_ALLCONFIG="$KDIR/wanted.config" allnoconfig
	logged "$KDIR/build.log" "${make[@]}" all
}

# shellcheck disable=SC2034 # set for the caller of kernel_get
ksrc_get() {
	local dir

	need flex bison bc
	dir=$CACHE/kernel/ksrc-$(realpath "$TLC_KSRC" | digest)
	KSOURCE=$dir/source KDIR=$dir/build KIMAGE=$dir/build/linux KMODULES=$dir/build
	locked "$dir" ksrc_build
}
