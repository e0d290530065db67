# SPDX-License-Identifier: GPL-2.0-only
SUMMARY = "Reports the facts about a dark panel, for auo-lvds doctor"

require panel-auo-lvds.inc

SRC_URI += "file://tools/auo-lvds-report;subdir=${BP}"

inherit allarch

do_configure[noexec] = "1"
do_compile[noexec] = "1"

do_install() {
    oe_runmake report_install DESTDIR="${D}" PREFIX="${prefix}"
}
