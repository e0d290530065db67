# SPDX-License-Identifier: GPL-2.0-only
# Kbuild reads the file Kbuild, and never this one.

# Yocto sets KERNEL_SRC. DKMS and packagers set KVER.
KVER ?= $(shell uname -r)
KDIR ?= $(or $(KERNEL_SRC),/lib/modules/$(KVER)/build)
# The distribution's Python comes first, because it has the distribution's modules.
PYTHON := $(or $(wildcard /usr/bin/python3),python3)
LAB_OUT ?= build
PREFIX ?= /usr/local

name := panel-auo-lvds
driver := drivers/gpu/drm/panel/auo-lvds
version = $(shell sh packaging/version)
release = $(name)-$(version)
dkms-tree = $(DESTDIR)/usr/src/$(release)
tool-tree = $(DESTDIR)$(PREFIX)/share/$(name)
dkms-files = Kbuild $(shell find compat $(driver) -path compat/generated -prune -o \
	-type f ! -name '.*' ! -name '*.o' ! -name Kconfig -print)
install-packages = PYTHON=$(PYTHON) scripts/install-packages $@
lab-targets := bench bench-capture coverage demo in-tree kernel-ci kunit patches \
	rehearse screenshot soak survey test test-ci test-all u-boot u-boot-bench u-boot-demo

.PHONY: modules modules_install install kdir clean dist dkms_install docs dtbs \
	dtbs_install tools_install report_install check-dtb check-trace help $(lab-targets)

modules: kdir
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules

install: modules
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules_install

modules_install: kdir
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules_install

kdir:
	@test -f $(KDIR)/Makefile || { \
		echo "No kernel at $(KDIR): install its headers, or set KDIR." >&2; exit 1; }

clean:
	rm -rf build compat/generated dts/*.dtbo Module.symvers modules.order tools/*.egg-info
	find . -name .git -prune -o -type f \( -name '*.o' -o -name '*.ko' -o -name '*.mod' \
		-o -name '*.mod.c' -o -name '.*.cmd' \) -exec rm {} +

dtbs dtbs_install:
	$(MAKE) -C dts $@

docs:
	@$(install-packages)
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
	for f in $(dkms-files); do \
		if [ -x $$f ]; then mode=755; else mode=644; fi; \
		install -D -m $$mode $$f $(dkms-tree)/$$f || exit; done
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
	$(if $(DTB),,$(error name the file: make check-dtb DTB=<file>))
	@$(install-packages)
	@$(PYTHON) -B tools/auo-lvds check "$$DTB"

check-trace:
	$(if $(TRACE),,$(error name the file: make check-trace TRACE=<file>))
	@$(install-packages)
	@mkdir -p $(LAB_OUT)
	@$(PYTHON) -B tools/auo-lvds trace "$$TRACE" $(if $(STRICT),--strict) --panel="$$PANEL" \
		--device="$$DEVICE" --wires="$$WIRES" -o $(LAB_OUT)/trace.svg

$(lab-targets):
	@$(install-packages)
	@PYTHONPATH=tools:tests $(PYTHON) -B -m lab $@

define help
Build and install (any Linux host; installs no packages)
  make [KDIR= ARCH= CROSS_COMPILE=]   build the module
  make install [INSTALL_MOD_PATH=]    build the module and install it
  make modules_install                install the module that is already built
  make dtbs                           build the overlays, as dts/*.dtbo
  make dtbs_install [DESTDIR= OVERLAY_DIR=]  install the overlays
  make dkms_install [DESTDIR=]        install the sources for DKMS, and the dracut module
  make tools_install [DESTDIR= PREFIX=]   install auo-lvds, auo-lvds-report and the man page
  make report_install [DESTDIR= PREFIX=]  install only auo-lvds-report, which needs no Python
  make dist                           write a source tarball of the last commit
  make clean                          remove everything that was built

Check your board (any Linux host; tools/auo-lvds --help has more)
  make check-dtb DTB=<file>           check a board's device tree
  make check-trace TRACE=<file> [PANEL= DEVICE= WIRES= STRICT=1]
                                      check a trace, or an instrument's capture (experimental)

Kernel source and the manual (any Linux host)
  make in-tree KSRC=<dir>             add the driver, bindings and KUnit tests to a kernel source
  make patches KSRC=<dir>             write the same changes as patches
  make docs                           build the manual, as HTML

Try the driver in QEMU (Debian 12 or 13)
  make demo [PANEL=] [EDID=<file>]    power on an emulated panel, and show its power sequence
  make demo DTB=<file> [EDID=]        the same, with your own board's wiring
  make rehearse DTB=<file> [EDID=]    boot your whole device tree with its SoC's drivers
  make screenshot [PANEL=]            take a screenshot of an emulated Exynos4210

Test (Debian 12 or 13)
  make kunit                          run only the KUnit tests
  make test [KSRC=<dir>] [ONLY=]      run KUnit, the system tests and the linters
  make test-ci                        also every case, sanitizers, the newest kernel and pip
  make test-all                       also U-Boot, other compilers, hosts and packages, and a desktop
  make kernel-ci KSRC=<dir> [LLVM=1] [FRAGMENT=<file>]
                                      test the driver on your kernel source, without the linters
  make bench                          compare the speed with panel-simple and panel-lvds
  make bench-capture                  measure the time and memory to check a long capture
  make soak [PANEL= OPS= SEED=]       run random operations under KASAN and lockdep
  make coverage                       measure the driver's line coverage
  make survey                         rehearse mainline's boards, and rewrite their page

U-Boot (experimental; the last two need Debian 12 or 13)
  make u-boot USRC=<dir>              add the driver to a U-Boot source
  make u-boot-demo [PANEL= VIDEO=]    power on an emulated panel with U-Boot's ltdc or tidss driver
  make u-boot-bench                   compare the boot delay with simple_panel's

PANEL is b101uan02, b116xtn04, b140rw02, b140xw03 or b154sw01.

Outside the first group, a target installs the Debian packages that it needs. From a terminal
it asks first. INSTALL_PACKAGES=no turns installing off, and INSTALL_PACKAGES=yes the question.
endef

help:
	@$(info $(help)):
