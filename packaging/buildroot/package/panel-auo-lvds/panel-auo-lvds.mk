################################################################################
#
# panel-auo-lvds
#
################################################################################

# SPDX-License-Identifier: GPL-2.0-only

# This builds the checkout that contains the external tree.
PANEL_AUO_LVDS_SITE = $(BR2_EXTERNAL_PANEL_AUO_LVDS_PATH)/../..
PANEL_AUO_LVDS_SITE_METHOD = local
PANEL_AUO_LVDS_VERSION := $(shell sh $(PANEL_AUO_LVDS_SITE)/packaging/version)
PANEL_AUO_LVDS_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS = --exclude /build --exclude /compat/generated
PANEL_AUO_LVDS_LICENSE = GPL-2.0
PANEL_AUO_LVDS_LICENSE_FILES = COPYING
PANEL_AUO_LVDS_DEPENDENCIES = host-dtc
PANEL_AUO_LVDS_INSTALL_IMAGES = YES
PANEL_AUO_LVDS_MODULE_MAKE_OPTS = CONFIG_DRM_PANEL_AUO_LVDS_KUNIT_TEST=

# legal-info archives the checkout itself, and ignores the exclusions above.
panel-auo-lvds-legal-info: private RSYNC_VCS_EXCLUSIONS += \
	$(PANEL_AUO_LVDS_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS)

# DRM_PANEL and VIDEOMODE_HELPERS have no prompt: panel-lvds selects them.
define PANEL_AUO_LVDS_LINUX_CONFIG_FIXUPS
	$(call KCONFIG_ENABLE_OPT,CONFIG_OF)
	$(call KCONFIG_ENABLE_OPT,CONFIG_GPIOLIB)
	$(call KCONFIG_ENABLE_OPT,CONFIG_PWM)
	$(call KCONFIG_ENABLE_OPT,CONFIG_REGULATOR)
	$(call KCONFIG_ENABLE_OPT,CONFIG_BACKLIGHT_CLASS_DEVICE)
	$(call KCONFIG_ENABLE_OPT,CONFIG_DRM)
	$(call KCONFIG_ENABLE_OPT,CONFIG_DRM_PANEL_LVDS)
	$(call KCONFIG_ENABLE_OPT,CONFIG_REGULATOR_FIXED_VOLTAGE)
	$(call KCONFIG_ENABLE_OPT,CONFIG_HIGH_RES_TIMERS)
	$(call KCONFIG_ENABLE_OPT,CONFIG_DEBUG_FS)
endef

define PANEL_AUO_LVDS_BUILD_CMDS
	$(MAKE) -C $(@D) dtbs DTC=$(HOST_DIR)/bin/dtc DTC_CPP="$(HOSTCPP)"
endef

define PANEL_AUO_LVDS_INSTALL_TARGET_CMDS
	$(MAKE) -C $(@D) report_install DESTDIR=$(TARGET_DIR) PREFIX=/usr
endef

define PANEL_AUO_LVDS_INSTALL_IMAGES_CMDS
	$(MAKE) -C $(@D) dtbs_install DESTDIR=$(BINARIES_DIR) OVERLAY_DIR=/overlays
endef

$(eval $(kernel-module))
$(eval $(generic-package))
