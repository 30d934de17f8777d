# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Builds our modules outside the checkout, for the kernel that kernel_get chose.

# Kernels before 6.13 write objects beside the source, so give them a tree of links to it.
modules_link() {
	local dir=$1 part

	mkdir -p "$dir"
	for part in Kbuild drivers dt-bindings kunit; do
		[ ! -e "$TOP/$part" ] || cp -rsn "$TOP/$part" "$dir"
	done
	# Drop links to files that are gone, and to the objects of a build in the checkout.
	find "$dir" -regextype egrep -type l -lname "$TOP/*" \( -xtype l -o -name '*.mod.c' -o \
		! -regex '.*(\.([ch]|dts.?|mk)|/Kbuild|/Makefile)' \) -delete
}

modules_make() {
	local dir=$1 goal=modules
	shift

	# A tree that was never linked has no symbols to resolve ours against.
	[ -e "$KDIR/Module.symvers" ] || goal=drivers/leds/tlc/
	modules_link "$dir"
	make --no-print-directory -C "$KDIR" M="$dir" ARCH="$KARCH" CROSS_COMPILE="$KCROSS" \
		${KCC:+CC="$KCC"} -j"$JOBS" "$@" "$goal" 2>&1 |
		sed -u -e '/^Skipping BTF/d' -e "s|$dir/||g" | kbuild_progress >&2
}

# modules_build NAME [MAKE-ARG]...: builds for kernel NAME, and sets MODULES to the directory.
modules_build() {
	MODULES=$WORK/$1/modules-$(digest <<<"$TOP $KDIR")
	say "Building the modules for $1"
	locked "$MODULES" modules_make "$MODULES" "${@:2}"
}

# modules_list DIR: prints the path of each module that the last build in DIR made.
modules_list() {
	sed -e 's/\.o$/.ko/' -e "s|^[^/]|$1/&|" "$1/modules.order"
}
