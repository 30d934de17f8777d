# SPDX-License-Identifier: GPL-2.0-only
# Entry points for people. The kernel's build system reads Kbuild, not this file.

KDIR ?= /lib/modules/$(shell uname -r)/build

KBUILD = $(MAKE) -C $(KDIR) M=$(CURDIR)
TEST_ARGS = $(if $(FILTER),--filter '$(FILTER)') $(addprefix --param ,$(PARAMS)) $(KERNEL)

.PHONY: modules install clean demo shell test matrix soak bench coverage lint docs \
	check-package check-upstream help kdir

modules: kdir ## build the drivers for the kernel in KDIR (ARCH, CROSS_COMPILE)
	$(KBUILD) modules

install: modules ## install them (INSTALL_MOD_PATH)
	$(KBUILD) modules_install
# On Debian the kernel's build system skips depmod, for want of a System.map.
ifeq ($(INSTALL_MOD_PATH),)
	depmod $$(cut -d'"' -f2 $(KDIR)/include/generated/utsrelease.h)
endif

clean: ## remove what a build left in the checkout
	@find . -name .git -prune -o -type f \( -name '*.o' -o -name '*.ko' -o -name '*.mod' \
		-o -name '*.mod.c' -o -name '.*.cmd' -o -name '.*.d' -o -name '*.gcno' \
		-o -name modules.order -o -name Module.symvers \) -exec rm {} +

demo: ## boot a simulated cluster with all six chips, light it and break a lamp
	@scripts/demo

shell: ## get a prompt on that board, or on your own (OVERLAY, RULES)
	@scripts/shell $(addprefix --overlay ,$(OVERLAY)) $(addprefix --rules ,$(RULES))

test: ## run KUnit and the in-guest tests under KASAN and lockdep (KERNEL, FILTER, PARAMS)
	@scripts/test $(TEST_ARGS)

matrix: ## build for other configurations, and test on every kernel
	@scripts/check-builds
	@scripts/test --filter '*race*' smp
	@scripts/test 6.1 6.12 newest arm64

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
	@echo 'KERNEL is 6.1, 6.12 (the default), newest, smp or arm64. FILTER is a glob.'
	@echo 'Test kernels are fetched or built on first use, and kept in ~/.cache/leds-tlc.'

kdir:
	@test -e $(KDIR)/Makefile || { \
		echo "There is no kernel build tree in $(KDIR)." >&2; \
		echo "Install your kernel's headers, or name a tree with KDIR=. See 'make help'." >&2; \
		exit 1; }
