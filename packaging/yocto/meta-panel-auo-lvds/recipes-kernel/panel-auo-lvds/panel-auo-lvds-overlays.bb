# SPDX-License-Identifier: GPL-2.0-only
SUMMARY = "Device tree overlays for AUO LVDS notebook panels"

require panel-auo-lvds.inc

SRC_URI += "file://dts;subdir=${BP}"
DEPENDS = "dtc-native"
# The overlays need no cross compiler and no C library.
INHIBIT_DEFAULT_DEPS = "1"
PACKAGE_ARCH = "${MACHINE_ARCH}"

inherit deploy

do_configure[noexec] = "1"

do_compile() {
    oe_runmake dtbs DTC_CPP="${BUILD_CPP}"
}

do_install() {
    oe_runmake dtbs_install DESTDIR="${D}" OVERLAY_DIR=/boot/overlays
}

do_deploy() {
    oe_runmake dtbs_install DESTDIR="${DEPLOYDIR}" OVERLAY_DIR=/overlays
}
addtask deploy after do_compile before do_build

FILES:${PN} = "/boot/overlays"
