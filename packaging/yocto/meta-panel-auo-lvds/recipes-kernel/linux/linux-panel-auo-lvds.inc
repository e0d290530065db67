# SPDX-License-Identifier: GPL-2.0-only
# Prepares a kernel for the module and its overlays. Add this line to the kernel's
# recipe or .bbappend:
#
#   require recipes-kernel/linux/linux-panel-auo-lvds.inc

PANEL_AUO_LVDS_FRAGMENT := "${@bb.utils.which(d.getVar('BBPATH'), 'recipes-kernel/panel-auo-lvds/panel-auo-lvds.cfg')}"

# An overlay refers to the labels of the board's device tree.
KERNEL_DTC_FLAGS:append = " -@"

# The fragment is not in SRC_URI, because only some kernel classes merge the fragments
# that are listed there. An option that is already on keeps its value, y or m.
do_configure:append() {
    for setting in $(grep '^CONFIG_' "${PANEL_AUO_LVDS_FRAGMENT}"); do
        option="${setting%=*}"
        if ! grep -q "^$option=[ym]" "${B}/.config"; then
            sed -i "/^# $option is not set/d" "${B}/.config"
            echo "$setting" >>"${B}/.config"
        fi
    done
    ${KERNEL_CONFIG_COMMAND}
}

# The task's signature depends on the fragment's content, and not on its path.
do_configure[file-checksums] += "${PANEL_AUO_LVDS_FRAGMENT}:True"
do_configure[vardepsexclude] += "PANEL_AUO_LVDS_FRAGMENT"
