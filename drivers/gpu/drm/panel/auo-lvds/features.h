/* SPDX-License-Identifier: GPL-2.0-only */
/* The parts that are built on the core, and what stands in for each where it is absent. */

#ifndef AUO_LVDS_FEATURES_H
#define AUO_LVDS_FEATURES_H

#include "auo-lvds.h"

#ifdef CONFIG_DRM_PANEL_AUO_LVDS_SLEEP
#include "sleep.h"
#else
#define AUO_LVDS_PM_OPS NULL
#endif

#ifdef CONFIG_DRM_PANEL_AUO_LVDS_VIDEO
#include "video.h"
#else
static inline int auo_lvds_video_parse(struct auo_lvds *lvds) { return 0; }
static inline void auo_lvds_video_orient(struct auo_lvds *lvds, struct drm_display_info *info) { }
#endif

#ifdef CONFIG_DRM_PANEL_AUO_LVDS_PWM
#include "backlight.h"
#include "pwm.h"
#else
static inline int auo_lvds_pwm_get(struct auo_lvds *lvds) { return 0; }
static inline int auo_lvds_pwm_set(struct auo_lvds *lvds, bool high) { return 0; }
static inline void auo_lvds_pwm_suspend(struct auo_lvds *lvds, bool suspended) { }
static inline int auo_lvds_backlight_register(struct auo_lvds *lvds) { return 0; }
#endif

#ifdef CONFIG_DRM_PANEL_AUO_LVDS_OPTIONS
#include "options.h"
#else
#define auo_lvds_groups NULL
static inline int auo_lvds_options_get(struct auo_lvds *lvds) { return 0; }
#endif

#ifdef CONFIG_DRM_PANEL_AUO_LVDS_SPLASH
#include "splash.h"
#else
static inline int auo_lvds_splash_start(struct auo_lvds *lvds) { return 0; }
static inline void auo_lvds_splash_attach(struct auo_lvds *lvds) { }
static inline void auo_lvds_splash_claim(struct auo_lvds *lvds) { }
static inline void auo_lvds_splash_halt(struct auo_lvds *lvds) { }
#endif

#ifdef CONFIG_DRM_PANEL_AUO_LVDS_EDID
#include "connector.h"
#include "eeprom.h"
#else
static inline int auo_lvds_eeprom_get(struct auo_lvds *lvds) { return 0; }
static inline void auo_lvds_eeprom_try(struct auo_lvds *lvds) { }
static inline void auo_lvds_eeprom_flush(struct auo_lvds *lvds) { }
static inline int auo_lvds_connector_add_edid(struct auo_lvds *lvds, struct drm_connector *conn,
					      struct auo_lvds_desc *desc) { return 0; }
#endif

#ifdef CONFIG_DRM_PANEL_AUO_LVDS_GENERIC
#include "generic.h"
#else
#define AUO_LVDS_GENERIC_ID
static inline int auo_lvds_generic_parse(struct auo_lvds *lvds) { return 0; }
static inline int auo_lvds_generic_fetch_edid(struct auo_lvds *lvds) { return 0; }
#endif

#ifdef CONFIG_DRM_PANEL_AUO_LVDS_WATCH
#include "watch.h"
#else
static inline int auo_lvds_watch_init(struct auo_lvds *lvds) { return 0; }
static inline void auo_lvds_watch_edge(struct auo_lvds *lvds, enum auo_lvds_line line, bool high,
				       ktime_t when) { }
static inline int auo_lvds_debugfs_register(struct auo_lvds *lvds) { return 0; }
#endif

#endif
