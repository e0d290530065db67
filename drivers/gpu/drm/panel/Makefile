# SPDX-License-Identifier: GPL-2.0-only
obj-$(CONFIG_DRM_PANEL_AUO_LVDS) += panel-auo-lvds.o
panel-auo-lvds-y := \
	panel-auo-lvds-backlight.o \
	panel-auo-lvds-connector.o \
	panel-auo-lvds-ddc.o \
	panel-auo-lvds-debugfs.o \
	panel-auo-lvds-desc.o \
	panel-auo-lvds-devlink.o \
	panel-auo-lvds-drv.o \
	panel-auo-lvds-duty.o \
	panel-auo-lvds-edid.o \
	panel-auo-lvds-generic.o \
	panel-auo-lvds-handover.o \
	panel-auo-lvds-lines.o \
	panel-auo-lvds-mode.o \
	panel-auo-lvds-of.o \
	panel-auo-lvds-pwm.o \
	panel-auo-lvds-rail.o \
	panel-auo-lvds-seq.o \
	panel-auo-lvds-sysfs.o \
	panel-auo-lvds-timeline.o
CFLAGS_panel-auo-lvds-lines.o := -I$(src)
