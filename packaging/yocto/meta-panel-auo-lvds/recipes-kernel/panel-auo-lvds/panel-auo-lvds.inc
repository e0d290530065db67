# SPDX-License-Identifier: GPL-2.0-only
HOMEPAGE = "https://example.org/panel-auo-lvds"
LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://COPYING;md5=b234ee4d69f5fce4486a80fdaf4a4263"

PANEL_AUO_LVDS_CHANGELOG = "${PANEL_AUO_LVDS_TOP}/debian/changelog"
PV = "${@oe.utils.read_file(d.getVar('PANEL_AUO_LVDS_CHANGELOG')).split()[1].strip('()')}"

# Without this, the parse cache keeps the old version after the checkout is updated.
python () {
    bb.parse.mark_dependency(d, d.getVar('PANEL_AUO_LVDS_CHANGELOG'))
}

# Unpacked under ${BP}, the sources are at the default S of every release.
FILESEXTRAPATHS:prepend := "${PANEL_AUO_LVDS_TOP}:"
SRC_URI = "file://COPYING;subdir=${BP} \
           file://Makefile;subdir=${BP}"
