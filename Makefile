# SPDX-License-Identifier: GPL-2.0-only
# Entry points for people. The kernel's build system reads Kbuild, not this file.

KDIR ?= /lib/modules/$(shell uname -r)/build
BINDIR ?= /usr/local/bin
INCLUDEDIR ?= $(BINDIR)/../include
TOOLS = $(wildcard scripts/tools/*)
CHECK_PARTS = share/leds-tlc/check

TEST_ARGS = $(if $(FILTER),--filter '$(FILTER)') $(addprefix --param ,$(PARAMS)) \
	$(addprefix --overlay ,$(OVERLAY)) $(addprefix --label ,$(LABELS)) \
	$(addprefix --script ,$(SCRIPT)) \
	$(addprefix --ksrc ,$(KSRC)) $(addprefix --junit ,$(JUNIT)) $(KERNEL)

.PHONY: modules install clean demo shell test matrix soak bench coverage lint docs \
	check-package check-upstream help kdir

modules: kdir ## build the drivers for the kernel in KDIR (ARCH, CROSS_COMPILE)
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules

install: modules ## install them, their tools and ti,tlc.h (INSTALL_MOD_PATH, BINDIR, INCLUDEDIR)
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules_install
	$(if $(TOOLS),install -D -t $(INSTALL_MOD_PATH)$(BINDIR) $(TOOLS))
	install -D -m 644 -t $(INSTALL_MOD_PATH)$(BINDIR)/../$(CHECK_PARTS) scripts/$(CHECK_PARTS)/*
	install -D -m 644 -t $(INSTALL_MOD_PATH)$(INCLUDEDIR)/dt-bindings/leds dt-bindings/leds/*.h
# On Debian the kernel's build system skips depmod, for want of a System.map.
ifeq ($(INSTALL_MOD_PATH),)
	depmod $$(cut -d'"' -f2 $(KDIR)/include/generated/utsrelease.h)
endif

clean: ## remove what a build left in the checkout
	@find . -name .git -prune -o -type f \( -name '*.o' -o -name '*.ko' -o -name '*.mod' \
		-o -name '*.mod.c' -o -name '.*.cmd' -o -name '.*.d' -o -name '*.gcno' \
		-o -name modules.order -o -name Module.symvers \) -exec rm {} +

demo: ## boot a simulated cluster with six kinds of chip, light it and break a lamp
	@scripts/demo

shell: ## get a prompt on that board, or on your own (OVERLAY, LABELS, RULES)
	@scripts/shell $(addprefix --overlay ,$(OVERLAY)) $(addprefix --label ,$(LABELS)) \
		$(addprefix --rules ,$(RULES))

test: ## run KUnit and the in-guest tests under KASAN and lockdep (see below)
	@scripts/test $(TEST_ARGS)

matrix: ## build for other configurations, and test on every kernel
	@scripts/check-builds
	@scripts/check-builds clang clang-5.10
	@scripts/check-compat
	@scripts/check-upstream --kunit
	@scripts/check-series
	@scripts/check-upgrade
	@scripts/test --filter '*race*' smp
	@scripts/test 5.10 6.1 6.12 newest arm64 arm64-rt arm64-newest armhf

soak: ## run the tests of hard use at full length (PARTS, SEED)
	@scripts/soak $(if $(SEED),--seed $(SEED)) $(PARTS)

bench: ## measure beside gpio-74x164 with leds-gpio (UPDATE=1 refreshes the manual)
	@scripts/bench $(if $(UPDATE),--update)

coverage: ## run the tests and report the drivers' line coverage (UNCOVERED=1 lists lines)
	@scripts/coverage $(if $(UNCOVERED),--lines) $(TEST_ARGS)

lint: ## run checkpatch, sparse, W=1, and the linters for scripts, bindings and docs
	@scripts/lint

docs: ## build the manual as HTML
	@scripts/check-docs

check-package: ## build the Debian package and try it with DKMS
	@scripts/check-package

check-upstream: ## copy the drivers into the newest kernel's tree and compile them there
	@scripts/check-upstream

help: ## show this list
	@awk -F':.*## ' '/^[a-z-]+:.*## / { printf "make %-16s%s\n", $$1, $$2 }' Makefile
	@echo
	@echo 'make test and make coverage take:'
	@echo '  KERNEL=NAME     one that scripts/kernel lists (default: 6.12)'
	@echo '  KSRC=DIR        your own kernel source instead; nothing is installed or fetched'
	@echo '  FILTER=GLOB     only these suites, SUITE.CASEs or in-guest tests'
	@echo '  PARAMS=NAME=N   parameters for the suites'
	@echo '  OVERLAY=FILE    check your own overlay instead; SCRIPT=FILE adds your own test'
	@echo "  LABELS=THEIRS=OURS  map a label of your overlay to one of the simulated board's"
	@echo '  JUNIT=FILE      write the results as JUnit XML too'
	@echo
	@echo 'Test kernels are fetched or built on first use, and kept in ~/.cache/leds-tlc.'

kdir:
	@test -e $(KDIR)/Makefile || { \
		echo "There is no kernel build tree in $(KDIR)." >&2; \
		echo "Install your kernel's headers, or name a tree with KDIR=. See 'make help'." >&2; \
		exit 1; }
