/* SPDX-License-Identifier: GPL-2.0-only */
/* The optional parts, and the stubs that replace each when it is disabled. */

#ifndef AUO_LVDS_FEATURES_H
#define AUO_LVDS_FEATURES_H

#include <linux/device.h>
#include <linux/of.h>

#include "auo-lvds.h"

/* A pin that the node names must not be silently left undriven. */
static inline int auo_lvds_refuse(struct auo_lvds *lvds, const char *property, const char *part)
{
	if (!of_property_present(lvds->panel.dev->of_node, property))
		return 0;

	return dev_err_probe(lvds->panel.dev, -EOPNOTSUPP,
			     "%s needs CONFIG_DRM_PANEL_AUO_LVDS_%s\n", property, part);
}

#ifdef CONFIG_DRM_PANEL_AUO_LVDS_PWM
#include "backlight.h"
#include "pwm.h"
#else
static inline int auo_lvds_pwm_get(struct auo_lvds *lvds)
{
	return auo_lvds_refuse(lvds, "pwms", "PWM");
}

static inline int auo_lvds_pwm_set(struct auo_lvds *lvds, bool high) { return 0; }
static inline int auo_lvds_pwm_read(struct auo_lvds_pwm *pwm) { return 0; }
static inline void auo_lvds_pwm_allow_suspend(struct auo_lvds *lvds) { }
static inline void auo_lvds_pwm_suspend(struct auo_lvds *lvds, bool suspended) { }
static inline int auo_lvds_backlight_register(struct auo_lvds *lvds) { return 0; }
#endif

#ifdef CONFIG_DRM_PANEL_AUO_LVDS_OPTIONS
#include "options.h"
#else
#define auo_lvds_groups NULL

static inline int auo_lvds_options_get(struct auo_lvds *lvds)
{
	int ret;

	ret = auo_lvds_refuse(lvds, "cabc-gpios", "OPTIONS");
	if (ret)
		return ret;

	ret = auo_lvds_refuse(lvds, "color-engine-gpios", "OPTIONS");
	if (ret)
		return ret;

	return auo_lvds_refuse(lvds, "bist-gpios", "OPTIONS");
}

static inline bool auo_lvds_option_is_on(struct auo_lvds *lvds, int line) { return false; }
static inline int auo_lvds_option_set(struct auo_lvds *lvds, int line, bool on) { return 0; }
#endif

#ifdef CONFIG_DRM_PANEL_AUO_LVDS_SPLASH
#include "splash.h"
#else
static inline int auo_lvds_splash_parse(struct auo_lvds *lvds)
{
	return auo_lvds_refuse(lvds, "auo,keep-splash", "SPLASH");
}

static inline void auo_lvds_splash_keep(struct auo_lvds *lvds) { }
#endif

#ifdef CONFIG_DRM_PANEL_AUO_LVDS_EDID
#include "connector.h"
#include "eeprom.h"
#else
static inline int auo_lvds_eeprom_get(struct auo_lvds *lvds)
{
	return auo_lvds_refuse(lvds, "ddc-i2c-bus", "EDID");
}

static inline void auo_lvds_eeprom_try(struct auo_lvds *lvds) { }
static inline void auo_lvds_eeprom_flush(struct auo_lvds *lvds) { }
static inline const char *auo_lvds_eeprom_status(struct auo_lvds *lvds) { return "-"; }
static inline const char *auo_lvds_eeprom_mode_source(struct auo_lvds *lvds) { return NULL; }
static inline int auo_lvds_connector_add_edid(struct auo_lvds *lvds, struct drm_connector *conn,
					      struct auo_lvds_desc *desc) { return 0; }
#endif

#ifdef CONFIG_DRM_PANEL_AUO_LVDS_GENERIC
#include "generic.h"
#else
/* It is matched only so that the log can say why the panel stays off. */
#define AUO_LVDS_GENERIC_ID { .compatible = "auo,lvds-panel" },

static inline int auo_lvds_generic_check(struct device *dev)
{
	if (!of_device_is_compatible(dev->of_node, "auo,lvds-panel"))
		return 0;

	return dev_err_probe(dev, -EOPNOTSUPP,
			     "auo,lvds-panel needs CONFIG_DRM_PANEL_AUO_LVDS_GENERIC\n");
}

static inline int auo_lvds_generic_parse(struct auo_lvds *lvds) { return 0; }
static inline int auo_lvds_generic_set_reset(struct auo_lvds *lvds) { return 0; }
static inline int auo_lvds_generic_fetch_edid(struct auo_lvds *lvds) { return 0; }
static inline void auo_lvds_generic_refetch_edid(struct auo_lvds *lvds) { }
static inline const u32 *auo_lvds_generic_given_ms(struct auo_lvds *lvds) { return NULL; }
#endif

#ifdef CONFIG_DRM_PANEL_AUO_LVDS_WATCH
#include "watch.h"
#else
static inline int auo_lvds_watch_init(struct auo_lvds *lvds) { return 0; }
static inline void auo_lvds_watch_edge(struct auo_lvds *lvds, enum auo_lvds_line line, bool high,
				       ktime_t when) { }
static inline void auo_lvds_watch_duty(struct auo_lvds *lvds, u64 period_ns, u64 duty_ns) { }
static inline int auo_lvds_debugfs_register(struct auo_lvds *lvds) { return 0; }
#endif

#endif
