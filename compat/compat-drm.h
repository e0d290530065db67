/* SPDX-License-Identifier: GPL-2.0-only */
/* Panels, bridges and modes. */

#ifndef AUO_LVDS_COMPAT_DRM_H
#define AUO_LVDS_COMPAT_DRM_H

#include <linux/media-bus-format.h>
#include <linux/of.h>
#include <linux/string.h>

#include <drm/drm_bridge.h>
#include <drm/drm_connector.h>
#include <drm/drm_modes.h>
#include <drm/drm_of.h>
#include <drm/drm_panel.h>
#include <drm/drm_probe_helper.h>

#ifndef AUO_LVDS_PROBING

/* Every display driver selects it, so without it there is nobody to tell. */
#if !IS_ENABLED(CONFIG_DRM_KMS_HELPER)
#define drm_kms_helper_hotplug_event(drm) ((void)(drm))
#endif

/* Before 5.17. */
#ifndef HAVE_drm_of_lvds_get_data_mapping
static inline int drm_of_lvds_get_data_mapping(const struct device_node *np)
{
	const char *name = "";

	of_property_read_string(np, "data-mapping", &name);
	if (!strcmp(name, "jeida-18"))
		return MEDIA_BUS_FMT_RGB666_1X7X3_SPWG;
	if (!strcmp(name, "jeida-24"))
		return MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA;
	if (!strcmp(name, "vesa-24"))
		return MEDIA_BUS_FMT_RGB888_1X7X4_SPWG;

	return -EINVAL;
}
#endif

/* Before 5.19. */
#ifndef HAVE_drm_mode_init
static inline void drm_mode_init(struct drm_display_mode *to, const struct drm_display_mode *from)
{
	*to = (struct drm_display_mode){ };
	drm_mode_copy(to, from);
}
#endif

/*
 * Before 6.0, a panel has no get_orientation(). This sets the driver's callback aside,
 * and gives its place in the table to get_timings(), which nothing calls.
 */
#ifndef HAVE_get_orientation
static inline int auo_lvds_get_orientation(struct drm_panel *panel, unsigned int count,
					   struct display_timing *timings)
{
	return 0;
}

#define get_orientation get_timings
#define AUO_LVDS_SET_ASIDE(name, ...) name##_unused(__VA_ARGS__) __maybe_unused; \
	static enum drm_panel_orientation name##_unused(__VA_ARGS__)
#define auo_lvds_get_orientation(...) AUO_LVDS_SET_ASIDE(auo_lvds_orientation, __VA_ARGS__)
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

/* Before 7.0, a bridge that is looked up is not counted. */
#ifndef HAVE_of_drm_find_and_get_bridge
#define of_drm_find_and_get_bridge of_drm_find_bridge
#define drm_bridge_put(bridge) ((void)(bridge))
#endif

/* Before 7.3. */
#ifndef HAVE_drm_of_get_panel_orientation
#define drm_of_get_panel_orientation of_drm_get_panel_orientation
#endif

#endif /* AUO_LVDS_PROBING */
#endif
