# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Debian's stock ARM kernels, unpacked so that an x86 host can build modules for them.

# What the guest may load, of thousands. Those that are built in or absent are passed over.
STOCK_MODULES=(
	virtio_mmio virtio_console 9p 9pnet_virtio virtio_blk ext4 crc32c_generic
	spi-gpio gpio-74x164 leds-gpio led-class-multicolor fixed crc8 seg-led-gpio led_bl
	ledtrig-{default-on,heartbeat,netdev,oneshot,pattern,timer}
)

# What a kernel knows of the compiler that built it, and would ask of an older one.
STOCK_COMPILER='CC_HAS_(ASSUME|COUNTED_BY\w*|(MIN|SANE)_FUNCTION_ALIGNMENT)|CC_OPT_INLINE_MEMSET'

# stock_depends ARCHIVE PACKAGE REGEX: prints the names of the dependencies that match.
stock_depends() {
	archive_field "$1" "$2" Depends | tr -s ', ' '\n' | sed -nE "/^($3)\$/p"
}

# stock_carry_libc SUITE ROOT: modpost from a later release needs that release's C library.
stock_carry_libc() {
	local lib=$2/libc/usr/lib/x86_64-linux-gnu program

	archive_unpack "$1/amd64" "$2/libc" libc6
	for program in "$2"/usr/lib/linux-kbuild-*/scripts/mod/modpost.real-*; do
		mv "$program" "$lib"
		printf '#!/bin/sh\nexec %q --library-path %q %q "$@"\n' \
			"$lib/ld-linux-x86-64.so.2" "$lib" "$lib/${program##*/}" >"$program"
		chmod +x "$program"
	done
}

# stock_emulate_modpost ARCHIVE ROOT PACKAGE: the host's modpost takes every module's device
# tables to have 64-bit pointers.
stock_emulate_modpost() {
	local program=usr/lib/$3/scripts/mod/modpost.real-lsb-32

	archive_unpack "$1" "$2/armhf" "$3" libc6
	printf '#!/bin/sh\nexec qemu-arm -L %q %q "$@"\n' "$2/armhf" "$2/armhf/$program" >"$2/$program"
}

stock_unpack_headers() {
	local archive=$1 release=$2 dir=$3 root=$3/root suite=${1%/*} common kbuild
	local headers=linux-headers-$release

	common=$(stock_depends "$archive" "$headers" 'linux-headers-.*-common.*')
	kbuild=$(stock_depends "$archive" "$headers" 'linux-kbuild-.*')
	archive_unpack "$archive" "$root" "$headers" "$common"
	archive_unpack "$suite/amd64" "$root" "$kbuild"
	[[ $suite != *-backports ]] || stock_carry_libc "${suite%-backports}" "$root"
	[ "$KARCH" != arm ] || stock_emulate_modpost "$archive" "$root" "$kbuild"
	ln -s "root/usr/src/$headers" "$dir/build"
	ln -s "root/usr/src/$common" "$dir/common"

	sed -i "s|/usr/src/|$root&|" "$dir/build/Makefile"
	# Build with the host's compiler, whatever its version, and with no BTF.
	sed -i -E 's/gcc-[0-9]+$/gcc/' "$dir/build/.kernelvariables"
	sed -i -E "/\bCONFIG_($STOCK_COMPILER)\b/d" \
		"$dir"/build/include/{config/auto.conf,generated/autoconf.h}
	rm -f "$dir/build/vmlinux"
	sed -i 's/^CONFIG_PAHOLE_VERSION=.*/CONFIG_PAHOLE_VERSION=0/' "$dir/build/include/config/auto.conf"
}

# stock_take_module FROM TO NAME: copies a module, unpacked, with those that it needs.
stock_take_module() {
	local file copy needed

	file=$(find "$1" -name "${3//[-_]/[-_]}.ko*" -print -quit)
	[ -n "$file" ] || return 0
	copy=$2/$(basename "$file" .xz)
	[ ! -e "$copy" ] || return 0
	xz -dcf "$file" >"$copy"
	for needed in $(modinfo -F depends "$copy" | tr , ' '); do
		stock_take_module "$1" "$2" "$needed"
	done
}

stock_unpack_image() {
	local archive=$1 release=$2 dir=$3 root=$3/image parts name
	local modules=$root/lib/modules/$release

	need kmod xz-utils
	parts=$(stock_depends "$archive" "linux-image-$release" 'linux-(base|binary|modules)-.*')
	mkdir -p "$root/usr/lib" "$dir/modules"
	ln -s usr/lib "$root"
	# shellcheck disable=SC2086 # one word for each package
	archive_unpack "$archive" "$root" "linux-image-$release" $parts

	find "$root" -type f -name 'vmlinuz*' -exec mv {} "$dir/Image" \;
	for name in "${STOCK_MODULES[@]}"; do
		stock_take_module "$modules" "$dir/modules" "$name"
	done
	cp "$modules"/modules.builtin{,.modinfo} "$dir/modules"
	(cd "$dir/modules" && printf '%s\n' *.ko >modules.order)
	rm -r "$root"
}

stock_unpack() {
	say "Fetching Debian's $2 kernel"
	rm -rf "${3:?}"/*
	stock_unpack_headers "$@"
	[ -z "$KMACHINE" ] || stock_unpack_image "$@"
}

# stock_kernel NAME ARCHIVE FLAVOUR: prints a directory with the header trees build/ and common/,
# and with Image and modules/ if the kernel is one to boot.
stock_kernel() {
	local headers version dir

	[ "$KARCH" != arm ] || need qemu-user
	headers=$(stock_depends "$2" "linux-headers-$3" 'linux-headers-.*')
	version=$(archive_version "$2" "$headers")
	dir=$CACHE/kernel/$1-$version-$(digest <<<"${STOCK_MODULES[*]}")
	once "$dir" stock_unpack "$2" "${headers#linux-headers-}"
	echo "$dir"
}
