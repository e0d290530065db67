# SPDX-License-Identifier: GPL-2.0-only
# The out-of-tree build. It takes its object lists from the in-tree Makefiles.

auo-driver := drivers/gpu/drm/panel/auo-lvds

ifeq ($(shell [ $$(($(VERSION) * 1000 + $(PATCHLEVEL))) -lt 5010 ] && echo old),old)
$(error panel-auo-lvds needs Linux 5.10 or later, and this is $(VERSION).$(PATCHLEVEL))
endif

# What Kconfig turns on in a tree. None gives the core alone.
AUO_LVDS_FEATURES ?= PWM OPTIONS SPLASH EDID GENERIC WATCH
ifeq ($(filter EDID GENERIC,$(AUO_LVDS_FEATURES)),GENERIC)
$(error AUO_LVDS_FEATURES has GENERIC, which needs EDID)
endif
auo-features := $(addprefix CONFIG_DRM_PANEL_AUO_LVDS_,$(AUO_LVDS_FEATURES))
$(foreach feature,$(auo-features),$(eval $(feature) := y))

CONFIG_DRM_PANEL_AUO_LVDS := m
include $(src)/$(auo-driver)/Makefile
panel-auo-lvds-y := $(addprefix $(auo-driver)/,$(panel-auo-lvds-y)) compat/lifetime.o
auo-wrap-calls := -include $(src)/compat/lifetime.h -DAUO_LVDS_WRAP_CALLS
CFLAGS_$(auo-driver)/drv.o := $(auo-wrap-calls)
CFLAGS_$(auo-driver)/order.o := $(auo-wrap-calls)

# Packages leave kunit/ out. Before Linux 6.0, KUnit allows only one suite in a module.
auo-old-kunit := $(shell grep -ls kunit_test_suites_for_module $(srctree)/include/kunit/test.h)
CONFIG_DRM_PANEL_AUO_LVDS_KUNIT_TEST := $(if $(CONFIG_KUNIT),$(if $(auo-old-kunit),,m))
-include $(src)/kunit/Makefile
panel-auo-lvds-test-y := $(addprefix kunit/,$(panel-auo-lvds-test-y))

ccflags-y := -I$(src)/$(auo-driver) $(addprefix -D,$(auo-features))

auo-compat-dir := $(src)/compat
auo-objects := $(panel-auo-lvds-y) $(panel-auo-lvds-test-y)
include $(auo-compat-dir)/driver.mk
