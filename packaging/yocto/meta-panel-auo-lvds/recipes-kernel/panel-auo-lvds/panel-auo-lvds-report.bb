# SPDX-License-Identifier: GPL-2.0-only
SUMMARY = "Collects the facts about a blank panel, for auo-lvds doctor"

require panel-auo-lvds.inc

SRC_URI += "file://tools/auo-lvds-report;subdir=${BP}"

inherit allarch

do_configure[noexec] = "1"
do_compile[noexec] = "1"

do_install() {
    oe_runmake report_install DESTDIR="${D}" PREFIX="${prefix}"
}
