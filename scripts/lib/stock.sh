# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Debian's stock arm64 kernel, unpacked so that an x86 host can build modules for it.

# What the guest may load, of thousands. Those that are built in or absent are passed over.
STOCK_MODULES=(
	virtio_mmio virtio_console 9p 9pnet_virtio virtio_blk ext4 crc32c_generic
	spi-gpio gpio-74x164 leds-gpio led-class-multicolor fixed crc8
	ledtrig-{default-on,heartbeat,oneshot,pattern,timer}
)

stock_unpack() {
	local release=$1 dir=$2 root=$2/root
	local headers=linux-headers-$release common=linux-headers-${release%-arm64}-common

	need kmod
	say "Fetching Debian's $release kernel and its headers"
	rm -rf "${dir:?}"/*
	archive_unpack host/arm64 "$root" "linux-image-$release" "$headers" "$common"
	archive_unpack host/amd64 "$root" "linux-kbuild-${release%.*}"

	sed -i "s|/usr/src/|$root&|" "$root/usr/src/$headers/Makefile"
	ln -s "root/usr/src/$headers" "$dir/build"
	ln -s "root/usr/src/$common" "$dir/common"
	mv "$root/boot/vmlinuz-$release" "$dir/Image"

	mkdir "$dir/modules"
	depmod -b "$root" "$release"
	modprobe -d "$root" -S "$release" -C /dev/null -qa --show-depends "${STOCK_MODULES[@]}" \
		>"$dir/depends" || true
	awk '$1 == "insmod" { print $2 }' "$dir/depends" | sort -u | xargs cp -t "$dir/modules"
	cp "$root/lib/modules/$release"/modules.builtin{,.modinfo} "$dir/modules"
	(cd "$dir/modules" && printf '%s\n' *.ko >modules.order)
	rm -r "${root:?}/lib/modules"
}

# Prints a directory with Image, modules/, and the header trees build/ and common/.
stock_kernel() {
	local image dir

	image=$(archive_field host/arm64 linux-image-arm64 Depends)
	image=${image%% *}
	dir=$CACHE/kernel/arm64-$(archive_version host/arm64 "$image")
	dir+=-$(digest <<<"${STOCK_MODULES[*]}")
	once "$dir" stock_unpack "${image#linux-image-}"
	echo "$dir"
}
