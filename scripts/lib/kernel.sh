# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The kernels that we build against and boot, by name.

. "$TOP/scripts/lib/archive.sh"
. "$TOP/scripts/lib/ksrc.sh"
. "$TOP/scripts/lib/stock.sh"

# kernel_describe NAME: sets KARCH, KCROSS, KSERIES, KCONFIGS, and KMACHINE (what boots it: uml,
# qemu or nothing).
kernel_describe() {
	KARCH=um KCROSS='' KSERIES=6.12 KMACHINE=uml
	case $1 in
	6.1) KSERIES=6.1 KCONFIGS=(uml debug one-cpu 6.1) ;;
	6.12) KCONFIGS=(uml debug one-cpu) ;;
	newest) KSERIES=newest KCONFIGS=(uml one-cpu newest) ;;
	smp) KSERIES=newest KCONFIGS=(uml debug smp newest) ;;
	bench) KCONFIGS=(uml one-cpu) ;;
	ksrc) ksrc_describe ;;
	arm64) KARCH=arm64 KCROSS=aarch64-linux-gnu- KMACHINE=qemu ;;
	arm) KARCH=arm KCROSS=arm-linux-gnueabihf- KMACHINE='' KCONFIGS=(compile arm) ;;
	no-hwmon | no-multicolor | no-pm | no-of) KARCH=i386 KMACHINE='' KCONFIGS=(compile "$1") ;;
	*) die "no kernel is called '$1'; scripts/kernel lists them" ;;
	esac
}

kernel_bootable() {
	kernel_describe "$1"
	[ -n "$KMACHINE" ] || die "the $1 kernel is only for compiling against"
}

# KASAN takes a stack trace at each allocation, and UML makes one by looking up every word on the
# stack among the modules, under lockdep. A range check finds the same calls much faster.
speed_up_stack_traces() {
	sed -i -e 's,^#include <linux/module.h>,#include <linux/mm.h>\n&,' \
		-e 's,__kernel_text_address(addr),core_kernel_text(addr) || is_vmalloc_addr((void *)addr),' \
		"$1/arch/um/kernel/stacktrace.c"
}

# UML in 6.1 walks a new process's mappings without their lock, and lockdep says so at every boot.
lock_mappings_at_fork() {
	sed -i -e '/^void force_flush_all/,/^}/s,^\tfor_each_vma,\tmmap_read_lock(mm);\n&,' \
		-e '/^void force_flush_all/,/^}/s,^},\tmmap_read_unlock(mm);\n&,' "$1/arch/um/kernel/tlb.c"
}

# source_mend SERIES DIR: edits only by "sed -i", which replaces a link and spares what it names.
source_mend() {
	speed_up_stack_traces "$2"
	[ "$1" != 6.1 ] || lock_mappings_at_fork "$2"
}

source_unpack() {
	local archive=$1 package=$2 dir=$3

	need xz-utils
	say "Fetching and unpacking $package"
	archive_unpack "$archive" "$dir/.deb" "$package"
	xz -dc -T0 "$dir/.deb/usr/src/$package.tar.xz" | tar -x --strip-components=1 -C "$dir"
	rm -r "$dir/.deb"
	source_mend "${package#linux-source-}" "$dir"
}

# kernel_source SERIES: prints the directory of Debian's source for 6.1, 6.12 or newest.
kernel_source() {
	local archive=host/amd64 package=linux-source-$1 dir

	if [ "$1" = newest ]; then
		archive=${TLC_NEWEST_SUITE:-trixie-backports}/amd64
		package=$(archive_query "$archive" pkgnames linux-source- | sort -V | tail -n 1)
	fi
	dir=$CACHE/source/$(archive_version "$archive" "$package")
	once "$dir" source_unpack "$archive" "$package"
	echo "$dir"
}

# Prints the options in KCONFIGS; of two values for one option, the later counts.
kernel_options() {
	local files=("${KCONFIGS[@]/%/.config}")

	[ "$KMACHINE" != uml ] || files=("$TOP/kunit/.kunitconfig" "${files[@]}")
	(cd "$TOP/scripts/configs" && cat "${files[@]}") |
		awk -F= '/^CONFIG_/ { line[$1] = $0 } END { for (name in line) print line[name] }' |
		LC_ALL=C sort
}

# Kconfig silently drops an option whose dependencies are not met.
kernel_check_config() {
	local dir=$1 lost

	lost=$(awk -F= 'NR == FNR { got[$1] = $2; next } ($1 in got ? got[$1] : "n") != $2' \
		"$dir/.config" "$dir/wanted.config")
	[ -z "$lost" ] || die "these options did not survive in $dir/.config:"$'\n'"$lost"
}

kernel_build() {
	local name=$1 source=$2 dir=$3 goal=all
	local make=(make -C "$source" O="$dir" ARCH="$KARCH" CROSS_COMPILE="$KCROSS" -j"$JOBS")

	say "Building the $name kernel in $dir (once; a bootable one takes about ten minutes)"
	kernel_options >"$dir/wanted.config"
	logged "$dir/config.log" "${make[@]}" KCONFIG_ALLCONFIG="$dir/wanted.config" allnoconfig
	kernel_check_config "$dir"
	[ -n "$KMACHINE" ] || goal=modules_prepare
	logged "$dir/build.log" "${make[@]}" "$goal"
}

# kernel_get NAME: as kernel_describe, and sets
#   KDIR      the tree that modules build against
#   KSOURCE   the tree that has include/dt-bindings
#   KIMAGE    the file to boot
#   KMODULES  a directory with the kernel's own modules
# shellcheck disable=SC2034 # set for the caller
kernel_get() {
	local stock

	kernel_describe "$1"
	need make gcc libc6-dev ${KCROSS:+"gcc-${KCROSS%-}"}
	if [ "$1" = ksrc ]; then
		ksrc_get
		return
	fi
	if [ "$1" = arm64 ]; then
		stock=$(stock_kernel)
		KDIR=$stock/build KSOURCE=$stock/common KIMAGE=$stock/Image KMODULES=$stock/modules
		return
	fi
	need flex bison bc
	KSOURCE=$(kernel_source "$KSERIES")
	KDIR=$CACHE/kernel/$1-${KSOURCE##*/}-$(kernel_options | digest)
	KIMAGE=$KDIR/linux KMODULES=$KDIR
	once "$KDIR" kernel_build "$1" "$KSOURCE"
}
