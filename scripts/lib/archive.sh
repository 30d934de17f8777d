# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Fetches Debian packages through an apt state of our own, so the system stays as it is.
#
# An ARCHIVE is SUITE/ARCH, where SUITE is "host" (the release that this machine runs, with its
# updates) or the name of another suite on the same mirror.

# Prints "URI SUITE" for each of the system's sources that is Debian's own.
debian_sources() {
	local codename
	codename=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
	# shellcheck disable=SC2016 # apt expands these
	apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE) $(COMPONENT)' |
		awk -v suites="^($codename|(old)*stable)(-updates|-security)?\$" \
			'$2 ~ suites && $3 == "main" { print $1, $2 }' | LC_ALL=C sort -u -k2
}

# archive_apt ARCHIVE PROGRAM ARG...: runs apt-get or apt-cache on ARCHIVE.
archive_apt() {
	local state=$CACHE/apt/$1 arch=${1#*/} program=$2
	shift 2
	"$program" -o Dir::State="$state" -o Dir::State::status=/dev/null \
		-o Dir::Cache="$state" -o Dir::Cache::pkgcache=pkgcache.bin \
		-o Dir::Etc::SourceList="$state/sources.list" -o Dir::Etc::SourceParts=- \
		-o APT::Architecture="$arch" -o APT::Architectures="$arch" \
		-o APT::Sandbox::User="$(id -un)" -o Acquire::Languages=none \
		-o Acquire::GzipIndexes=false -o Acquire::Retries=3 "$@"
}

archive_read_list() {
	local state=$CACHE/apt/$1 suite=${1%/*} sources

	[ -z "$(find "$state/updated" -mtime -7 2>/dev/null)" ] || return 0
	say "Reading Debian's package list ($1)"
	sources=$(debian_sources)
	[ -n "$sources" ] || die "found no Debian mirror among this system's apt sources"
	[ "$suite" = host ] || sources="${sources%% *} $suite"
	mkdir -p "$state/lists/partial" "$state/archives/partial"
	awk -v key=/usr/share/keyrings/debian-archive-keyring.gpg \
		'{ print "deb [signed-by=" key "]", $0, "main" }' <<<"$sources" >"$state/sources.list"
	archive_apt "$1" apt-get -qq update >&2
	touch "$state/updated"
}

# archive_update ARCHIVE: sees to it that the package list is at most a week old.
archive_update() {
	locked "$CACHE/apt/$1" archive_read_list "$1"
}

# archive_query ARCHIVE ARG...: apt-cache on ARCHIVE.
archive_query() {
	archive_update "$1"
	archive_apt "$1" apt-cache "${@:2}"
}

# archive_field ARCHIVE PACKAGE FIELD
archive_field() {
	archive_query "$1" show --no-all-versions "$2" | sed -n "s/^$3: //p" | grep . ||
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
