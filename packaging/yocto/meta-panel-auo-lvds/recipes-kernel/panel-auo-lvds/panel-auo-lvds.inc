# SPDX-License-Identifier: GPL-2.0-only
HOMEPAGE = "https://example.org/panel-auo-lvds"
LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://COPYING;md5=b234ee4d69f5fce4486a80fdaf4a4263"

PV = "${@open(d.expand('${PANEL_AUO_LVDS_TOP}/debian/changelog')).readline().split()[1].strip('()')}"

# Unpacked under ${BP}, the sources are at the default S of every release.
FILESEXTRAPATHS:prepend := "${PANEL_AUO_LVDS_TOP}:"
SRC_URI = "file://COPYING;subdir=${BP} \
           file://Makefile;subdir=${BP}"
