# SPDX-License-Identifier: GPL-2.0-only
SUMMARY = "DRM driver for AUO LVDS notebook panels"

require panel-auo-lvds.inc

SRC_URI += "file://Kbuild;subdir=${BP} \
            file://compat;subdir=${BP} \
            file://drivers;subdir=${BP}"

inherit module

# A build in the checkout leaves headers there that describe another kernel.
do_configure[cleandirs] += "${S}/compat/generated"

RPROVIDES:${PN} += "kernel-module-panel-auo-lvds"
RRECOMMENDS:${PN} += "panel-auo-lvds-report"
