# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Fetches Debian packages through an apt state of our own, so the system stays as it is.
#
# An ARCHIVE is SUITE/ARCH. SUITE is "base" (BASE_SUITE with its updates), or the name of another
# suite on the same mirror.

# Kernels and the guest's programs come from this release, whatever the host runs.
BASE_SUITE=bookworm
SYSTEM_KEYRING=/usr/share/keyrings/debian-archive-keyring.gpg

# system_mirror LABEL: prints the system's own source for that archive of Debian's, if it has one.
system_mirror() {
	# shellcheck disable=SC2016 # apt expands these
	apt-get indextargets --format '$(REPO_URI)' "Label: $1" 'Component: main' | sed -n '1s,/$,,p'
}

# Prints the packages that it takes to find Debian's archive and to trust it.
archive_packages() {
	[ -n "${TLC_KEYRING-}" ] || echo debian-archive-keyring
	[ -n "${TLC_MIRROR:-$(system_mirror Debian)}" ] || echo debootstrap
}

debian_mirror() {
	local mirror=${TLC_MIRROR:-$(system_mirror Debian)}

	[ -n "$mirror" ] || mirror=$(sed -n 's/^DEF_MIRROR="\(.*\)"$/\1/p' "$(command -v debootstrap)")
	[ -n "$mirror" ] || die "found no Debian mirror; name one with TLC_MIRROR"
	echo "${mirror%/}"
}

# security_mirror MIRROR: by custom, the security archive lies beside the main one.
security_mirror() {
	local mirror=${TLC_SECURITY_MIRROR-}

	[ -n "$mirror${TLC_MIRROR-}" ] || mirror=$(system_mirror Debian-Security)
	echo "${mirror:-$1-security}"
}

# archive_keyring SUITE: another distribution's copy of Debian's keys may be too old for a newer
# suite, so those also get the keys that the base release has today.
archive_keyring() {
	local dir

	if [ -n "${TLC_KEYRING-}" ]; then
		[ -f "$TLC_KEYRING" ] || die "TLC_KEYRING names no file: $TLC_KEYRING"
		realpath -s "$TLC_KEYRING"
	elif [ "$1" = base ]; then
		echo "$SYSTEM_KEYRING"
	else
		dir=$CACHE/keyring/$(archive_version base/amd64 debian-archive-keyring)
		once "$dir" keyring_unpack
		echo "$SYSTEM_KEYRING,$dir$SYSTEM_KEYRING"
	fi
}

keyring_unpack() {
	archive_unpack base/amd64 "$1" debian-archive-keyring
}

# archive_sources SUITE: prints its sources.list.
archive_sources() {
	local mirror entry

	mirror=$(debian_mirror)
	entry="deb [signed-by=$(archive_keyring "$1")]"
	if [ "$1" = base ]; then
		echo "$entry $mirror $BASE_SUITE main"
		echo "$entry $mirror $BASE_SUITE-updates main"
		echo "$entry $(security_mirror "$mirror") $BASE_SUITE-security main"
	else
		echo "$entry $mirror $1 main"
	fi
}

# archive_apt ARCHIVE PROGRAM ARG...: runs apt-get or apt-cache on ARCHIVE.
archive_apt() {
	local state=$CACHE/apt/$1 arch=${1#*/} program=$2
	shift 2
	"$program" -o Dir::State="$state" -o Dir::State::status=/dev/null \
		-o Dir::Cache="$state" -o Dir::Cache::pkgcache=pkgcache.bin \
		-o Dir::Etc::SourceList="$state/sources.list" -o Dir::Etc::SourceParts=- \
		-o Dir::Etc::Preferences=/dev/null -o Dir::Etc::PreferencesParts=/dev/null \
		-o APT::Default-Release= -o APT::Architecture="$arch" -o APT::Architectures="$arch" \
		-o APT::Sandbox::User="$(id -un)" -o Acquire::Languages=none \
		-o Acquire::GzipIndexes=false -o Acquire::Retries=3 "$@"
}

archive_choices() {
	echo "${TLC_MIRROR-}${TLC_SECURITY_MIRROR-}${TLC_KEYRING-}"
}

archive_is_fresh() {
	local stamp=$CACHE/apt/$1/updated

	[[ -n $(find "$stamp" -mtime -7 2>/dev/null) && $(<"$stamp") == "$(archive_choices)" ]]
}

archive_read_list() {
	local state=$CACHE/apt/$1 suite=${1%/*} packages

	! archive_is_fresh "$1" || return 0
	mapfile -t packages < <(archive_packages)
	need apt "${packages[@]}"
	say "Reading Debian's package list ($1)"
	mkdir -p "$state/lists/partial" "$state/archives/partial"
	rm -f "$state/updated"
	archive_sources "$suite" >"$state/sources.list"
	if ! archive_apt "$1" apt-get -q --error-on=any update >"$state/update.log" 2>&1; then
		grep '^[EW]:' "$state/update.log" >&2 || true
		die "could not read the sources in $state/sources.list;" \
			"TLC_MIRROR, TLC_SECURITY_MIRROR and TLC_KEYRING name others"
	fi
	archive_choices >"$state/updated"
}

# archive_update ARCHIVE: sees to it that the package list is at most a week old.
archive_update() {
	archive_is_fresh "$1" || locked "$CACHE/apt/$1" archive_read_list "$1"
}

# archive_query ARCHIVE ARG...: apt-cache on ARCHIVE.
archive_query() {
	archive_update "$1"
	archive_apt "$1" apt-cache "${@:2}"
}

# archive_field ARCHIVE PACKAGE FIELD: the answer is kept, since apt is slow and every boot asks.
archive_field() {
	local state=$CACHE/apt/$1
	local record=$state/records/$2

	archive_update "$1"
	if [[ ! $record -nt $state/updated ]]; then
		mkdir -p "${record%/*}"
		archive_apt "$1" apt-cache show --no-all-versions "$2" >"$record.$BASHPID" || true
		mv "$record.$BASHPID" "$record"
	fi
	sed -n "s/^$3: //p" "$record" | grep . && return
	rm -f "$record"
	die "Debian's archive ($1) has no package $2"
}

# archive_version ARCHIVE PACKAGE: the version, in a form that suits a path.
archive_version() {
	archive_field "$1" "$2" Version | tr '~+:' ___
}

archive_download() {
	cd "$CACHE/debs" || return
	archive_apt "$1" apt-get -qq download "${@:2}" >&2 && return
	rm -f "$CACHE/apt/$1/updated"
	die "could not download ${*:2}; the next run will read the package list again"
}

# archive_files ARCHIVE PACKAGE...: prints the names that their downloads have.
archive_files() {
	# In a directory that has the files already, apt would not name them.
	(cd / && archive_apt "$1" apt-get download --print-uris "${@:2}" | cut -d' ' -f2)
}

# archive_unpack ARCHIVE DIR PACKAGE...: downloads packages and unpacks them into DIR.
archive_unpack() {
	local archive=$1 dir=$2 debs deb
	shift 2
	archive_update "$archive"
	mkdir -p "$CACHE/debs" "$dir"
	debs=$(archive_files "$archive" "$@")
	locked "$CACHE/debs" archive_download "$archive" "$@"
	for deb in $debs; do
		dpkg-deb --fsys-tarfile "$CACHE/debs/$deb" | tar -x --keep-directory-symlink -C "$dir"
	done
}
