#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What scripts/plant-bugs counts as caught. A small program stands in for the drivers and the boot.

. tests/guest/lib/tap.sh

top=$(mktemp -d)
trap 'rm -rf "$top"' EXIT
source=$top/drivers/leds/tlc/main.c

mkdir -p "$top"/{scripts,kernel,modules/kunit} "${source%/*}"
cp -r scripts/{lib,plant-bugs} "$top/scripts"
touch "$top"/{Kbuild,modules/kunit/test.ko}
echo kunit/test.o >"$top/modules/modules.order"
echo "kernel_get() { KDIR=$top/kernel KARCH=um; }" >"$top/scripts/lib/kernel.sh"
echo "modules_build() { MODULES=$top/modules; }" >>"$top/scripts/lib/modules.sh"
cat >"$top/kernel/Makefile" <<'EOF'
modules: $(M)/program
$(M)/program: $(M)/drivers/leds/tlc/main.c
	gcc -o $@ $<
EOF
cat >"$top/scripts/boot" <<'EOF'
#!/bin/sh
exec "$2/program"
EOF
chmod +x "$top/scripts/boot"
cat >"$source" <<'EOF'
#include <stdio.h>
int main(void)
{
	int boots = 1, right = 1, spare = 1;

	if (!boots)
		return 1;
	printf("    # Subtest: suite\n    %sok 1 sound\n", right ? "" : "not ");
	printf("    not ok 2 broken\n    ok 3 skipped # SKIP\n");
	return 0;
}
EOF
cat >"$top/scripts/plant-bugs.list" <<'EOF'
wrong@main.c@suite.sound@s/right = 1/right = 0/
no C@main.c@suite.sound@s/right = 1/right = /
harmless@main.c@suite.sound@s/spare = 1/spare = 0/
failed before@main.c@suite.broken@s/right = 1/right = 0/
no such test@main.c@suite.none*@s/right = 1/right = 0/
only skipped@main.c@suite.skipped@s/right = 1/right = 0/
no boot@main.c@suite.sound@s/boots = 1/boots = 0/
half gone@main.c@suite.sound@s/right = 1/right = 0/;s/gone/went/
EOF

plant() {
	TLC_WORK=$top/work "$top/scripts/plant-bugs" "$@" 2>&1
}

# not_caught CLAIM NUMBER REASON
not_caught() {
	contains "$1" "$3" "$(sed -n "/^not ok - $2:/,/^[^ ]/p" <<<"$said")"
}

said=$(plant)
equal "only the bug that fails a passing test is caught" "ok - 1: wrong" "$(grep ^ok <<<"$said")"
not_caught "not one that does not compile" 2 "do not build"
not_caught "nor one that the tests pass" 3 "no test failed"
not_caught "nor one whose test fails anyway" 4 "fail with no bug"
not_caught "nor one with no test" 5 "runs no test"
not_caught "nor one whose test is skipped" 6 "runs no test"
not_caught "nor one that breaks the boot" 7 "no test started"
not_caught "nor half of one" 8 "no longer applies to drivers/leds/tlc/main.c: s/gone/went/"

check "a bug can be tried by itself" plant 1
contains "but only one that is listed" "has no bug 9" "$(plant 9)"
equal "--edits finds the edit that is out of date" "not ok - 8: half gone" \
	"$(plant --edits | grep '^not ok')"

sed -i 's/right ? ""/1 ? ""/' "$source"
touch -d 2001-01-01 "$source"
contains "a changed source is tested, however old its date" "no test failed" "$(plant 1)"
finish
