# SPDX-License-Identifier: GPL-2.0-only
# Kbuild fragment: apply the headers in this folder to $(auo-objects).

auo-compat := $(src)/../virtual-board/compat/board.h
auo-stubs := drm/clients/drm_client_setup.h drm/clients/drm_fbdev_helper.h \
	drm/drm_fb_helper.h drm/drm_fbdev_generic.h drm/drm_fbdev_shmem.h linux/hex.h
include $(src)/../../compat/features.mk
