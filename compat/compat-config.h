/* SPDX-License-Identifier: GPL-2.0-only */
/* The kernel options that the driver needs. dkms.conf has the same list. */

#ifndef AUO_LVDS_COMPAT_CONFIG_H
#define AUO_LVDS_COMPAT_CONFIG_H

#if !IS_ENABLED(CONFIG_OF)
#error "panel-auo-lvds needs a kernel with CONFIG_OF"
#endif
#if !IS_ENABLED(CONFIG_DRM)
#error "panel-auo-lvds needs a kernel with CONFIG_DRM"
#endif
#if !IS_ENABLED(CONFIG_DRM_PANEL)
#error "panel-auo-lvds needs a kernel with CONFIG_DRM_PANEL (see CONFIG_DRM_PANEL_LVDS)"
#endif
#if !IS_ENABLED(CONFIG_VIDEOMODE_HELPERS)
#error "panel-auo-lvds needs a kernel with CONFIG_VIDEOMODE_HELPERS (see CONFIG_DRM_PANEL_LVDS)"
#endif
#if !IS_ENABLED(CONFIG_BACKLIGHT_CLASS_DEVICE)
#error "panel-auo-lvds needs a kernel with CONFIG_BACKLIGHT_CLASS_DEVICE"
#endif
#if !IS_ENABLED(CONFIG_GPIOLIB)
#error "panel-auo-lvds needs a kernel with CONFIG_GPIOLIB"
#endif
#if defined(CONFIG_DRM_PANEL_AUO_LVDS_PWM) && !IS_ENABLED(CONFIG_PWM)
#error "panel-auo-lvds needs a kernel with CONFIG_PWM"
#endif
#if !IS_ENABLED(CONFIG_REGULATOR)
#error "panel-auo-lvds needs a kernel with CONFIG_REGULATOR"
#endif

#endif
