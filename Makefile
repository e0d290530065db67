# SPDX-License-Identifier: GPL-2.0-only
# Kbuild reads the file Kbuild, and never this one.

# Yocto says KERNEL_SRC. DKMS and packagers say KVER.
KVER ?= $(shell uname -r)
KDIR ?= $(or $(KERNEL_SRC),/lib/modules/$(KVER)/build)
PYTHON := /usr/bin/python3
LAB_OUT ?= build
PREFIX ?= /usr/local

name := panel-auo-lvds
driver := drivers/gpu/drm/panel/auo-lvds
version = $(shell sh packaging/version)
release = $(name)-$(version)
dkms-tree = $(DESTDIR)/usr/src/$(release)
tool-tree = $(DESTDIR)$(PREFIX)/share/$(name)
kbuild = $(MAKE) -C $(KDIR) M=$(CURDIR)
lab-targets := bench bench-capture coverage demo in-tree kunit patches rehearse \
	screenshot soak survey test test-ci test-all u-boot u-boot-bench u-boot-demo

.PHONY: modules modules_install install kdir clean dist dkms_install docs dtbs \
	dtbs_install tools_install report_install check-dtb check-trace help $(lab-targets)

modules: kdir
	$(kbuild) modules

install: modules
	$(kbuild) modules_install

modules_install: kdir
	$(kbuild) modules_install

kdir:
	@test -f $(KDIR)/Makefile || { \
		echo "No kernel at $(KDIR): install its headers, or set KDIR." >&2; exit 1; }

clean:
	rm -rf build compat/generated dts/*.dtbo Module.symvers modules.order
	find . -name .git -prune -o -type f \( -name '*.o' -o -name '*.ko' -o -name '*.mod' \
		-o -name '*.mod.c' -o -name '.*.cmd' \) -exec rm {} +

dtbs dtbs_install:
	$(MAKE) -C dts $@

docs:
	@scripts/install-packages $@
	$(PYTHON) -m sphinx -q -W -b html Documentation $(LAB_OUT)/html

dist:
	mkdir -p $(LAB_OUT)
	sed -e 's/@VERSION@/$(version)/' \
		-e "s/@DATE@/$$(LC_ALL=C git log -1 --format=%cd --date=format:'%a %b %d %Y')/" \
		packaging/rpm/$(name).spec.in >$(LAB_OUT)/$(name)-dkms.spec
	git archive --prefix=$(release)/ --add-file=$(LAB_OUT)/$(name)-dkms.spec \
		-o $(LAB_OUT)/$(release).tar.gz HEAD

# For packages: the sources that DKMS needs, and the hook for dracut.
dkms_install:
	for f in Kbuild compat/*.* $(driver)/Makefile $(driver)/*.[ch]; do \
		install -D -m 644 $$f $(dkms-tree)/$$f || exit; done
	sed 's/^PACKAGE_VERSION=.*/PACKAGE_VERSION="$(version)"/' dkms.conf >$(dkms-tree)/dkms.conf
	install -D -t $(DESTDIR)/usr/lib/dracut/modules.d/50$(name) packaging/dracut/*

# Python finds the package beside the link's target.
tools_install:
	cd tools && for f in $$(find auo_lvds -name '*.py'); do \
		install -D -m 644 $$f $(abspath $(tool-tree))/$$f || exit; done
	install -t $(tool-tree) tools/auo-lvds tools/auo-lvds-report
	install -D -m 644 -t $(DESTDIR)$(PREFIX)/share/man/man1 Documentation/auo-lvds.1
	install -d $(DESTDIR)$(PREFIX)/bin
	ln -sf ../share/$(name)/auo-lvds $(DESTDIR)$(PREFIX)/bin/auo-lvds
	ln -sf ../share/$(name)/auo-lvds-report $(DESTDIR)$(PREFIX)/bin/auo-lvds-report
	ln -sf auo-lvds.1 $(DESTDIR)$(PREFIX)/share/man/man1/auo-lvds-report.1

# For an image that has no Python.
report_install:
	install -D -t $(DESTDIR)$(PREFIX)/bin tools/auo-lvds-report

check-dtb:
	$(if $(DTB),,$(error say which file: make check-dtb DTB=<file>))
	@scripts/install-packages $@
	@tools/auo-lvds check "$$DTB"

check-trace:
	$(if $(TRACE),,$(error say which file: make check-trace TRACE=<file>))
	@scripts/install-packages $@
	@mkdir -p $(LAB_OUT)
	@tools/auo-lvds trace "$$TRACE" $(if $(STRICT),--strict) --panel="$$PANEL" --device="$$DEVICE" \
		--wires="$$WIRES" -o $(LAB_OUT)/trace.svg

$(lab-targets):
	@scripts/install-packages $@
	@PYTHONPATH=tools:tests $(PYTHON) -B -m lab $@

define help
Build (installs no packages)
  make [KDIR= ARCH= CROSS_COMPILE=]   the module
  make install [INSTALL_MOD_PATH=]    build it and install it
  make modules_install                install what is already built
  make dtbs                           the overlays, as dts/*.dtbo
  make dtbs_install [DESTDIR= OVERLAY_DIR=]
  make dkms_install [DESTDIR=]        the sources for DKMS, and dracut's hook
  make tools_install [DESTDIR= PREFIX=]  the auo-lvds command and its man page
  make report_install [DESTDIR= PREFIX=] only auo-lvds-report, which needs no Python
  make dist                           a source tarball of the last commit
  make clean

Try and test (installs the Debian packages that it lacks)
  make demo [PANEL=] [EDID=<file>]    light a panel in QEMU; show every edge
  make demo DTB=<file> [EDID=]        the same, with your own board's wiring
  make rehearse DTB=<file> [EDID=]    your board's whole tree, under its SoC's drivers
  make screenshot [PANEL=]            real pixels, from an emulated Exynos4210
  make kunit                          only the KUnit suites, in seconds
  make test [KSRC=<tree>] [ONLY=]     KUnit, the board's tests, the linters
  make test-ci                        also every case, sanitizers, the newest kernel, the .deb
  make test-all                       also other compilers, hosts and packages, and a desktop
  make bench                          speed, beside panel-simple and panel-lvds
  make bench-capture                  the time and memory to judge a deep capture
  make soak [PANEL= OPS= SEED=]       random operations under KASAN and lockdep
  make coverage                       the driver's line coverage
  make survey                         rehearse mainline's boards; rewrite their page
  make docs                           the manual, as HTML

Bring-up (tools/auo-lvds --help has more)
  make check-dtb DTB=<file>           check a board's device tree
  make check-trace TRACE=<file>       judge a trace or a capture [PANEL= DEVICE= WIRES= STRICT=1]

Kernel trees
  make in-tree KSRC=<tree>            add the driver, binding and KUnit suite
  make patches KSRC=<tree>            write the same as patches

U-Boot
  make u-boot USRC=<tree>             add the driver to a U-Boot tree
  make u-boot-demo [PANEL= VIDEO=]    light a panel under U-Boot's own ltdc or tidss driver
  make u-boot-bench                   the boot's delay, beside simple_panel's

PANEL is b101uan02, b116xtn04, b140rw02, b140xw03 or b154sw01.
endef

help:
	@$(info $(help)):
