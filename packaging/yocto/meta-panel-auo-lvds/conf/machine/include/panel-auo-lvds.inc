# SPDX-License-Identifier: GPL-2.0-only
# Adds the module, the overlays and the report script to every image. Add this line to
# the machine's configuration, or to local.conf:
#
#   require conf/machine/include/panel-auo-lvds.inc

# MACHINE_EXTRA_RRECOMMENDS would not reach core-image-minimal.
MACHINE_ESSENTIAL_EXTRA_RRECOMMENDS:append = " \
    kernel-module-panel-auo-lvds panel-auo-lvds-overlays panel-auo-lvds-report"

# IMAGE_BOOT_FILES can name the overlays only if they are deployed before the image.
do_image[depends] += "panel-auo-lvds-overlays:do_deploy"
