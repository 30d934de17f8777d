# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The kernels that we build against and boot, by name.

. "$TOP/scripts/lib/archive.sh"
. "$TOP/scripts/lib/ksrc.sh"
. "$TOP/scripts/lib/stock.sh"
. "$TOP/scripts/lib/uml.sh"

OLDEST_SUITE=bullseye
NEWEST_SUITE=${TLC_NEWEST_SUITE:-trixie-backports}

# describe_stock SUITE FLAVOUR MACHINE
describe_stock() {
	KARCH=arm64 KCROSS=aarch64-linux-gnu- KSTOCK=("$1/arm64" "$2") KMACHINE=$3
}

# kernel_describe NAME: sets KARCH, KCROSS, KCC (a compiler in place of gcc), KMACHINE (what boots
# it: uml, qemu or nothing), and either KSERIES and KCONFIGS or, for one of Debian's, KSTOCK.
kernel_describe() {
	KARCH=um KCROSS='' KCC='' KSERIES=6.12 KSTOCK=() KMACHINE=uml
	case $1 in
	5.10) KSERIES=5.10 KCONFIGS=(uml debug one-cpu 5.10) ;;
	6.1) KSERIES=6.1 KCONFIGS=(uml debug one-cpu 6.1) ;;
	6.12) KCONFIGS=(uml debug one-cpu) ;;
	newest) KSERIES=newest KCONFIGS=(uml one-cpu newest) ;;
	smp) KSERIES=newest KCONFIGS=(uml debug smp newest) ;;
	bench) KCONFIGS=(uml one-cpu) ;;
	ksrc) ksrc_describe ;;
	arm64) describe_stock base arm64 qemu ;;
	arm64-rt) describe_stock base rt-arm64 qemu ;;
	arm64-newest) describe_stock "$NEWEST_SUITE" arm64 qemu ;;
	arm64-5.10) describe_stock "$OLDEST_SUITE" arm64 '' ;;
	arm64-6.12) describe_stock base 6.12-arm64 '' ;;
	armhf) KARCH=arm KCROSS=arm-linux-gnueabihf- KSTOCK=(base/armhf armmp) KMACHINE=qemu ;;
	clang) KARCH=i386 KCC=clang KMACHINE='' KCONFIGS=(compile) ;;
	clang-5.10) KARCH=i386 KCC=clang KSERIES=5.10 KMACHINE='' KCONFIGS=(compile 5.10) ;;
	arm) KARCH=arm KCROSS=arm-linux-gnueabihf- KMACHINE='' KCONFIGS=(compile arm) ;;
	no-of-5.10) KARCH=i386 KSERIES=5.10 KMACHINE='' KCONFIGS=(compile no-of 5.10) ;;
	no-hwmon | no-multicolor | no-pm | no-of) KARCH=i386 KMACHINE='' KCONFIGS=(compile "$1") ;;
	*) die "no kernel is called '$1'; scripts/kernel lists them" ;;
	esac
}

kernel_bootable() {
	kernel_describe "$1"
	[ -n "$KMACHINE" ] || die "the $1 kernel is only for compiling against"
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

# kernel_source SERIES: prints the directory of Debian's source for 5.10, 6.1, 6.12 or newest.
kernel_source() {
	local archive=base/amd64 package=linux-source-$1 dir

	if [ "$1" = 5.10 ]; then
		archive=$OLDEST_SUITE/amd64
	elif [ "$1" = newest ]; then
		archive=$NEWEST_SUITE/amd64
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

	[ -z "$KCC" ] || make+=(CC="$KCC")
	say "Building the $name kernel in $dir (once; a bootable one takes about ten minutes)"
	kernel_options >"$dir/wanted.config"
	logged "$dir/config.log" "${make[@]}" KCONFIG_ALLCONFIG="$dir/wanted.config" allnoconfig
	kernel_check_config "$dir"
	[ -n "$KMACHINE" ] || goal=modules_prepare
	logged "$dir/build.log" "${make[@]}" "${UNCHECKED[@]}" "$goal"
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
	need make gcc libc6-dev ${KCROSS:+"gcc-${KCROSS%-}"} ${KCC:+"$KCC"}
	if [ "$1" = ksrc ]; then
		ksrc_get
		return
	fi
	if ((${#KSTOCK[@]})); then
		stock=$(stock_kernel "$1" "${KSTOCK[@]}")
		KDIR=$stock/build KSOURCE=$stock/common KIMAGE=$stock/Image KMODULES=$stock/modules
		return
	fi
	need flex bison bc
	KSOURCE=$(kernel_source "$KSERIES")
	KDIR=$CACHE/kernel/$1-${KSOURCE##*/}-$(kernel_options | digest)
	KIMAGE=$KDIR/linux KMODULES=$KDIR
	once "$KDIR" kernel_build "$1" "$KSOURCE"
}
