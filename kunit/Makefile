# SPDX-License-Identifier: GPL-2.0-only
obj-$(CONFIG_DRM_PANEL_AUO_LVDS_KUNIT_TEST) += panel-auo-lvds-test.o
panel-auo-lvds-test-y := \
	desc-test.o \
	duty-test.o \
	edid-test.o \
	mode-test.o \
	timeline-test.o
ccflags-y := -I$(srctree)/drivers/gpu/drm/panel/auo-lvds
