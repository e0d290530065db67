# SPDX-License-Identifier: GPL-2.0-only
# The out-of-tree build. It takes its object lists from the in-tree Makefiles.

auo-driver := drivers/gpu/drm/panel

CONFIG_DRM_PANEL_AUO_LVDS := m
include $(src)/$(auo-driver)/Makefile
panel-auo-lvds-y := $(addprefix $(auo-driver)/,$(panel-auo-lvds-y))

# Packages leave kunit/ out.
CONFIG_DRM_PANEL_AUO_LVDS_KUNIT_TEST := $(if $(CONFIG_KUNIT),m)
-include $(src)/kunit/Makefile
panel-auo-lvds-test-y := $(addprefix kunit/,$(panel-auo-lvds-test-y))

ccflags-y := -I$(src)/$(auo-driver)

auo-compat := $(src)/compat/panel-auo-lvds-compat.h
auo-stubs := kunit/visibility.h
auo-objects := $(panel-auo-lvds-y) $(panel-auo-lvds-test-y)
include $(src)/compat/features.mk
