# SPDX-License-Identifier: GPL-2.0-only
obj-$(CONFIG_DRM_PANEL_AUO_LVDS_KUNIT_TEST) += panel-auo-lvds-test.o
panel-auo-lvds-test-y := desc-test.o mode-test.o timeline-test.o
panel-auo-lvds-test-$(CONFIG_DRM_PANEL_AUO_LVDS_PWM) += duty-test.o
panel-auo-lvds-test-$(CONFIG_DRM_PANEL_AUO_LVDS_EDID) += edid-test.o
panel-auo-lvds-test-$(CONFIG_DRM_PANEL_AUO_LVDS_WATCH) += gaps-test.o
ccflags-y := -I$(srctree)/drivers/gpu/drm/panel/auo-lvds
