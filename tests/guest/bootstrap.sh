#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The first boot of a new disk: has dpkg install the packages that were only unpacked.

set -e
cd /debs
export DEBIAN_FRONTEND=noninteractive

mkdir -p /var/lib/dpkg
touch /var/lib/dpkg/status
dpkg --force-depends --force-unsafe-io --install base-passwd_* base-files_* dpkg_* libc6_*
dpkg --force-depends --force-unsafe-io --unpack ./*.deb
dpkg --configure --pending
mkdir -p /srv
rm -r /debs
