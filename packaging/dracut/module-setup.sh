#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Without the panel, the display driver defers and the initramfs has no console.

check() {
	return 0
}

# Also in a host-only image: the module is not loaded yet when it is first installed.
installkernel() {
	hostonly='' instmods panel-auo-lvds
}
