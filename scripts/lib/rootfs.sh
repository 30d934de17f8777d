# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The guest's files: an initramfs with the same Debian programs on every machine.

ROOTFS_PACKAGES=(
	brightnessctl busybox dash kmod lm-sensors udev
	libacl1 libblkid1 libc6 libcap2 libkmod2 liblzma5 libpcre2-8-0 libselinux1 libsensors5
	libssl3 libzstd1
)

# rootfs_pack DIR: prints DIR as an archive that the kernel can unpack.
rootfs_pack() {
	(cd "$1" && find . | cpio --quiet -o -H newc -R 0:0)
}

rootfs_unpack() {
	local arch=$1 root=$2/root

	say "Fetching the guest's programs ($arch)"
	rm -rf "$root"
	mkdir -p "$root"/usr/{bin,lib,sbin}
	ln -s usr/{bin,lib,sbin} "$root"
	archive_unpack "host/$arch" "$root" "${ROOTFS_PACKAGES[@]}"
	rm -rf "${root:?}"/{etc,usr/share,usr/lib/*/gconv,lib/udev/hwdb.d}
	# Of Debian's rules, only the one that loads modules has any work here.
	find "$root/lib/udev/rules.d" -type f ! -name 80-drivers.rules -delete
	mkdir -p "$root"/{dev,etc/udev/rules.d,out,proc,root,run,sys,tmp}
	echo 'root:x:0:0::/root:/bin/sh' >"$root/etc/passwd"
	echo 'root:x:0:' >"$root/etc/group"
	touch "$root/etc/sensors3.conf"
	rootfs_pack "$root" >"$2/base.cpio"
	rm -r "$root"
}

# Prints the path of the part that never changes.
rootfs_base() {
	local arch=${KARCH/um/amd64} dir

	dir=$CACHE/rootfs/$arch-$(digest <<<"${ROOTFS_PACKAGES[*]} $(declare -f rootfs_unpack)")
	once "$dir" rootfs_unpack "$arch"
	echo "$dir/base.cpio"
}

# rootfs_add_modules ROOT [DIR]: installs the kernel's modules, and ours from DIR.
rootfs_add_modules() {
	local root=$1 release dir

	release=$(cut -d'"' -f2 "$KDIR/include/generated/utsrelease.h")
	dir=$root/usr/lib/modules/$release
	mkdir -p "$dir"
	{
		modules_list "$KMODULES"
		[ -z "${2-}" ] || modules_list "$2"
	} | xargs -d'\n' cp -t "$dir" "$KMODULES"/modules.builtin{,.modinfo}
	touch "$dir/modules.order"
	"${KCROSS}strip" --strip-debug "$dir"/*.ko
	depmod -b "$root/usr" "$release"
}

# rootfs_add_program ROOT FILE: puts FILE in the guest's path; C source is compiled.
rootfs_add_program() {
	local bin=$1/usr/local/bin file=$2

	mkdir -p "$bin"
	if [[ $file == *.c ]]; then
		need ${KCROSS:+"libc6-dev-$KARCH-cross"} libc6-dev
		"${KCROSS}gcc" -static -O2 -Wall -Wextra -pthread \
			-o "$bin/$(basename "$file" .c)" "$file" -lm
	else
		install "$file" "$bin"
	fi
}

# rootfs_finish ROOT: adds init and our scripts to ROOT, and prints the whole initramfs.
rootfs_finish() {
	local root=$1 base

	need cpio
	base=$(rootfs_base)
	install "$TOP/scripts/guest/init" "$root/init"
	cp -r "$TOP/scripts" "$root"
	# Keep init off the console: UML cannot open one that goes to a file.
	install -D /dev/null "$root/dev/console"
	cat "$base"
	rootfs_pack "$root"
}
