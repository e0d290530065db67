/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Every difference between kernels, for the out-of-tree build.
 *
 * Kbuild puts this ahead of each source file, so the driver never mentions it.
 * Distributions backport, so each test is for a name, not for a version: see
 * features.mk. The versions below say only when mainline changed.
 */

#ifndef PANEL_AUO_LVDS_COMPAT_H
#define PANEL_AUO_LVDS_COMPAT_H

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
#if !IS_ENABLED(CONFIG_PWM)
#error "panel-auo-lvds needs a kernel with CONFIG_PWM"
#endif
#if !IS_ENABLED(CONFIG_REGULATOR)
#error "panel-auo-lvds needs a kernel with CONFIG_REGULATOR"
#endif

#include <linux/device.h>
#include <linux/of.h>
#include <linux/pwm.h>

#include <drm/drm_bridge.h>
#include <drm/drm_connector.h>
#include <drm/drm_edid.h>
#include <drm/drm_of.h>
#include <drm/drm_panel.h>
#include <drm/drm_property.h>

#ifndef AUO_LVDS_PROBING

/* Before 6.2. */
#include <kunit/visibility.h>
#ifndef EXPORT_SYMBOL_IF_KUNIT
#define EXPORT_SYMBOL_IF_KUNIT(symbol) EXPORT_SYMBOL_NS_GPL(symbol, EXPORTED_FOR_KUNIT_TESTING)
#endif

/* Before 6.3. */
#ifndef HAVE_of_property_present
#define of_property_present of_property_read_bool
#endif

/* Before 6.3, drm_edid_connector_update() added the modes as well. */
#ifndef HAVE_drm_edid_connector_add_modes
#define drm_edid_connector_update(connector, edid) \
	drm_connector_update_edid_property(connector, drm_edid_raw(edid))

static inline int drm_edid_connector_add_modes(struct drm_connector *connector)
{
	return drm_add_edid_modes(connector, connector->edid_blob_ptr->data);
}
#endif

/* Before 6.8. */
#ifndef HAVE_pwm_apply_might_sleep
#define pwm_apply_might_sleep pwm_apply_state
#endif

/* Before 6.16. This is the only use of drm_panel_init(), which 7.2 hides. */
#ifndef HAVE_devm_drm_panel_alloc
static inline void *auo_lvds_panel_alloc(struct device *dev, size_t size, size_t offset,
					 const struct drm_panel_funcs *funcs, int connector_type)
{
	void *outer = devm_kzalloc(dev, size, GFP_KERNEL);

	if (!outer)
		return ERR_PTR(-ENOMEM);

	drm_panel_init(outer + offset, dev, funcs, connector_type);

	return outer;
}

#define devm_drm_panel_alloc(dev, type, member, funcs, connector_type) \
	auo_lvds_panel_alloc(dev, sizeof(type), offsetof(type, member), funcs, connector_type)
#endif

/*
 * From 7.0 of_drm_find_bridge() is deprecated. The driver looks up only the
 * bridge that is calling it, which needs no reference of ours to stay alive.
 */
#ifdef HAVE_of_drm_find_and_get_bridge
static inline struct drm_bridge *auo_lvds_find_bridge(struct device_node *np)
{
	struct drm_bridge *bridge = of_drm_find_and_get_bridge(np);

	drm_bridge_put(bridge);

	return bridge;
}

#define of_drm_find_bridge auo_lvds_find_bridge
#endif

/* From 7.3. */
#ifdef HAVE_drm_of_get_panel_orientation
#define of_drm_get_panel_orientation drm_of_get_panel_orientation
#endif

#endif /* AUO_LVDS_PROBING */
#endif
