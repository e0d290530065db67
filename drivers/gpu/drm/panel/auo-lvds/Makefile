# SPDX-License-Identifier: GPL-2.0-only
obj-$(CONFIG_DRM_PANEL_AUO_LVDS) += panel-auo-lvds.o
panel-auo-lvds-y := desc.o drv.o gpio.o handover.o lines.o order.o rail.o seq.o \
	shared.o sleep.o timeline.o video.o window.o
panel-auo-lvds-$(CONFIG_DRM_PANEL_AUO_LVDS_PWM) += backlight.o controller.o duty.o pwm.o tune.o
panel-auo-lvds-$(CONFIG_DRM_PANEL_AUO_LVDS_OPTIONS) += options.o
panel-auo-lvds-$(CONFIG_DRM_PANEL_AUO_LVDS_SPLASH) += splash.o
panel-auo-lvds-$(CONFIG_DRM_PANEL_AUO_LVDS_EDID) += connector.o edid.o eeprom.o
panel-auo-lvds-$(CONFIG_DRM_PANEL_AUO_LVDS_GENERIC) += generic.o pulse.o
panel-auo-lvds-$(CONFIG_DRM_PANEL_AUO_LVDS_WATCH) += debugfs.o gaps.o watch.o
ccflags-$(CONFIG_DRM_PANEL_AUO_LVDS_WATCH) += -I$(src)
