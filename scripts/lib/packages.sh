# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The host's packages. With TLC_KSRC nothing is installed, and a missing program is only named.

# What stands for a package on any distribution, where that is not its name.
declare -A PACKAGE_PROGRAMS=(
	[device-tree-compiler]='dtc fdtoverlay'
	[kmod]='kmod depmod'
	[libc6-dev]=''
	[lm-sensors]=sensors
	[udev]=udevadm
	[xz-utils]=xz
)

# need PACKAGE...: installs those Debian packages that the host lacks.
need() {
	local missing

	if [ -n "${TLC_KSRC-}" ]; then
		need_programs "$@"
		return
	fi
	need_apt
	mapfile -t missing < <(LC_ALL=C comm -23 <(printf '%s\n' "$@" | LC_ALL=C sort -u) \
		<(installed_packages "$@" | LC_ALL=C sort -u))
	((${#missing[@]} == 0)) || install_packages "${missing[@]}"
}

need_apt() {
	hash dpkg-query apt-get 2>/dev/null ||
		die "this needs a system with apt; elsewhere, run: make test KSRC=/path/to/linux"
}

need_programs() {
	local package program missing=()

	for package in $(printf '%s\n' "$@" | LC_ALL=C sort -u); do
		for program in ${PACKAGE_PROGRAMS[$package]-$package}; do
			command -v "$program" >/dev/null || missing+=("$program")
		done
	done
	((${#missing[@]} == 0)) || die "please install these programs: ${missing[*]}"
}

installed_packages() {
	{ dpkg-query -W -f '${Package} ${db:Status-Status}\n' "$@" 2>/dev/null || true; } |
		sed -n 's/ installed$//p'
}

# Turns apt's status lines into a line for each quarter of the work.
apt_progress() {
	local line step shown=''
	local -A verb=([dl]=downloading [pm]=installing)

	while read -r line; do
		[[ $line =~ ^(dl|pm)status:.*:([0-9]+)\.[0-9]+: ]] || continue
		step="${verb[${BASH_REMATCH[1]}]}: $((BASH_REMATCH[2] / 25 * 25))%"
		[[ $step == "$shown" || $step == *100% ]] || echo "    $step"
		shown=$step
	done
}

install_packages() {
	local log=$CACHE/install.log
	# apt needs a descriptor for its status alone, and sudo would close one that we opened.
	local apt=(env DEBIAN_FRONTEND=noninteractive LC_ALL=C sh -c 'exec apt-get "$@" 3>&1' sh
		-q -o DPkg::Lock::Timeout=600)

	if ((EUID)); then
		command -v sudo >/dev/null || die "there is no sudo; as root, run: apt-get install $*"
		apt=(sudo "${apt[@]}")
	fi
	say "Installing $*"
	echo "    The detail goes to $log" >&2
	mkdir -p "$CACHE"
	((EUID == 0)) || sudo true || die "sudo failed; as root, run: apt-get install $*"
	"${apt[@]}" update >"$log" 2>&1 || say "Some package lists could not be updated"
	"${apt[@]}" -y -o APT::Status-Fd=3 -o Dpkg::Use-Pty=0 --no-install-recommends install "$@" \
		</dev/null 2>&1 | tee -a "$log" | apt_progress >&2 && return
	grep -vE '^(dl|pm)status:' "$log" | tail -n 15 >&2
	die "apt failed; its output is in $log"
}

# Prints Debian's name for the architecture of the kernel that kernel_describe chose.
debian_arch() {
	case $KARCH in
	um) echo amd64 ;;
	arm) echo armhf ;;
	*) echo "$KARCH" ;;
	esac
}

# kernel_packages NAME: prints what it takes to get that kernel, to build for it and to boot it.
kernel_packages() {
	kernel_describe "$1"
	echo make gcc libc6-dev ${KCROSS:+"gcc-${KCROSS%-}"} ${KCC:+"$KCC"}
	[ -z "$KMACHINE" ] || echo cpio device-tree-compiler kmod
	if [ "$KMACHINE" = qemu ]; then
		echo qemu-system-arm "libc6-dev-$(debian_arch)-cross"
	else
		echo bc bison flex
	fi
	if [ -n "${TLC_KSRC-}" ]; then
		echo busybox dash
	else
		echo xz-utils
		[ -d "$CACHE/apt" ] || archive_packages
	fi
}

# need_for KERNEL... [-- PACKAGE...]: installs in one go what the later calls of need would.
need_for() {
	local packages=''

	[ "$(uname -m)" = x86_64 ] || die "the simulated board needs an x86-64 host, not $(uname -m)"
	[ -n "${TLC_KSRC-}" ] || need_apt
	while (($#)) && [ "$1" != -- ]; do
		[[ -z ${TLC_KSRC-} || $1 == ksrc ]] || die "KSRC is a kernel of its own, so leave out '$1'"
		packages+=" $(kernel_packages "$1")"
		shift
	done
	# shellcheck disable=SC2086 # one word for each package
	need $packages "${@:2}"
}
