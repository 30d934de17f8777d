# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The guest's files: an initramfs with the same Debian programs on every machine, or with the
# host's own programs where apt must not be called.

# Most of a guest's time goes to starting programs, which a static busybox does in half of it.
ROOTFS_PACKAGES=(
	brightnessctl busybox-static dash gpiod kmod lm-sensors udev
	libacl1 libblkid1 libc6 libcap2 libgpiod2 libkmod2 liblzma5 libpcre2-8-0 libselinux1
	libsensors5 libssl3 libzstd1
)
ROOTFS_PROGRAMS=(brightnessctl busybox dash kmod sensors udevadm)

# rootfs_pack DIR: prints DIR as an archive that the kernel can unpack.
rootfs_pack() {
	(cd "$1" && find . | cpio --quiet -o -H newc -R 0:0)
}

# rootfs_seal DIR: completes DIR/root, and turns it into DIR/base.cpio.
rootfs_seal() {
	local root=$1/root

	mkdir -p "$root"/{dev,etc/udev/rules.d,out,proc,root,run,sys,tmp}
	echo 'root:x:0:0::/root:/bin/sh' >"$root/etc/passwd"
	echo 'root:x:0:' >"$root/etc/group"
	touch "$root/etc/sensors3.conf"
	rootfs_pack "$root" >"$1/base.cpio"
	rm -r "$root"
}

rootfs_unpack() {
	local arch=$1 root=$2/root

	say "Fetching the guest's programs ($arch)"
	rm -rf "$root"
	mkdir -p "$root"/usr/{bin,lib,sbin}
	ln -s usr/{bin,lib,sbin} "$root"
	archive_unpack "base/$arch" "$root" "${ROOTFS_PACKAGES[@]}"
	rm -rf "${root:?}"/{etc,usr/share,usr/lib/*/gconv,lib/udev/hwdb.d}
	# Of Debian's rules, only the one that loads modules has any work here.
	find "$root/lib/udev/rules.d" -type f ! -name 80-drivers.rules -delete
	rootfs_seal "$2"
}

# rootfs_borrow ROOT FILE [NAME]: copies a program or library of the host's, and those that it needs.
rootfs_borrow() {
	local root=$1 file=$2 library

	install -D "$file" "$root${3:-$file}"
	for library in $(ldd "$file" 2>/dev/null | grep -o '/[^ ]* (' | cut -d' ' -f1); do
		[ -e "$root$library" ] || install -D "$library" "$root$library"
	done
}

# rootfs_from_host DIR: as rootfs_unpack, from those of ROOTFS_PROGRAMS that the host has.
rootfs_from_host() {
	local root=$1/root name file

	rm -rf "$root"
	mkdir -p "$root"/usr/{bin,lib/udev/rules.d,sbin}
	ln -s usr/{bin,lib,sbin} "$root"
	for name in "${ROOTFS_PROGRAMS[@]}"; do
		! file=$(command -v "$name") || rootfs_borrow "$root" "$file" "/usr/bin/$name"
	done
	ln -s dash "$root/usr/bin/sh"
	for name in depmod insmod lsmod modinfo modprobe rmmod; do
		ln -s ../bin/kmod "$root/usr/sbin/$name"
	done
	for file in {/usr,}/lib/systemd/systemd-udevd; do
		[ ! -e "$file" ] || rootfs_borrow "$root" "$file"
	done
	for file in {/usr,}/lib/udev/rules.d/80-drivers.rules; do
		[ ! -e "$file" ] || cp "$file" "$root$file"
	done
	# A recent udevd opens this by itself.
	for file in $(ldconfig -p | awk '/libkmod\.so\.2 .*x86-64/ { print $NF }'); do
		rootfs_borrow "$root" "$file"
	done
	rootfs_seal "$1"
}

# Prints the path of the part that never changes.
rootfs_base() {
	local arch dir

	if [ -n "${TLC_KSRC-}" ]; then
		# shellcheck disable=SC2046 # one word for each program
		dir=$CACHE/rootfs/host-$({
			declare -f rootfs_from_host rootfs_seal
			cksum $(command -v "${ROOTFS_PROGRAMS[@]}" || true)
		} | digest)
		once "$dir" rootfs_from_host
	else
		arch=$(debian_arch)
		dir=$CACHE/rootfs/$arch-$(digest <<<"${ROOTFS_PACKAGES[*]} $(declare -f rootfs_{unpack,seal})")
		once "$dir" rootfs_unpack "$arch"
	fi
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
	# Some hosts' depmod looks in lib, and others' in usr/lib.
	ln -s usr/lib "$root"
	depmod -b "$root" "$release"
	rm "$root/lib"
}

# rootfs_add_program ROOT FILE: puts FILE in the guest's path; C source is compiled.
rootfs_add_program() {
	local bin=$1/usr/local/bin file=$2

	mkdir -p "$bin"
	if [[ $file == *.c ]]; then
		need ${KCROSS:+"libc6-dev-$(debian_arch)-cross"} libc6-dev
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
	install "$TOP/tests/guest/init" "$root/init"
	cp -r "$TOP/scripts" "$TOP/tests" "$root"
	# Keep init off the console: UML cannot open one that goes to a file.
	install -D /dev/null "$root/dev/console"
	cat "$base"
	rootfs_pack "$root"
}
