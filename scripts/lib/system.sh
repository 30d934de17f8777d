# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A disk with an ordinary Debian system for the arm64 kernel: systemd, udev, apt and DKMS.
# The caller sets RELEASE to the kernel's release, and MODULES to a build of the simulator.

SYSTEM_PACKAGES=('?essential' apt dkms git mawk systemd-sysv tiny-initramfs udev usr-is-merged)

# system_boot DISK SCRIPT [ARG]...: runs a script of tests/guest on the board of the udev test.
system_boot() {
	"$TOP/scripts/boot" --disk "$1" --modules "$MODULES" --dir "$WORK/system" --timeout 3600 \
		--board "$TOP/tests/guest/boards/udev.dts" arm64 "$TOP/tests/guest/$2" "${@:3}"
}

# The packages are unpacked here, which is enough to boot, and the guest then installs them.
system_make() {
	local dir=$1 root=$1/root packages name

	say "Making a Debian system for Linux $RELEASE (once; it takes up to 45 minutes)"
	archive_update base/arm64
	packages=$(archive_apt base/arm64 apt-get -s --no-install-recommends install \
		"${SYSTEM_PACKAGES[@]}" linux-{image,headers}-"$RELEASE" | awk '/^Inst / { print $2 }')
	mapfile -t packages <<<"$packages"

	rm -rf "$root" "$dir/disk"
	mkdir -p "$root"/{debs,usr/{bin,lib,sbin}}
	ln -s usr/{bin,lib,sbin} "$root"
	archive_unpack base/arm64 "$root" "${packages[@]}"
	archive_files base/arm64 "${packages[@]}" | (cd "$CACHE/debs" && xargs cp -t "$root/debs")
	for name in passwd group; do
		cp "$root/usr/share/base-passwd/$name.master" "$root/etc/$name"
	done
	ln -s mawk "$root/usr/bin/awk"
	: >"$root/etc/machine-id"
	# Under fakeroot the files are root's, whoever unpacked them.
	logged "$dir/mkfs.log" fakeroot mke2fs -t ext4 -d "$root" "$dir/disk" 4G
	rm -r "$root"
	logged "$dir/bootstrap.log" system_boot "$dir/disk" bootstrap.sh
}

# system_copy DISK [FILE]...: makes DISK a fresh system, with each FILE in /srv.
system_copy() {
	local disk=$1 dir file
	shift

	need e2fsprogs fakeroot
	dir=$CACHE/system/$RELEASE-$(digest <<<"${SYSTEM_PACKAGES[*]}")
	once "$dir" system_make
	cp --sparse=always "$dir/disk" "$disk"
	for file; do
		logged "$disk.log" debugfs -w -R "write \"$file\" /srv/${file##*/}" "$disk"
	done
}
