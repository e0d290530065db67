/* SPDX-License-Identifier: GPL-2.0-only */
/* Find the DRM device that a panel is attached to. */

#ifndef AUO_LVDS_DISPLAY_H
#define AUO_LVDS_DISPLAY_H

#include <linux/of.h>
#include <linux/of_graph.h>

#include <drm/drm_bridge.h>

static inline struct drm_device *auo_lvds_bridge_display(struct device_node *np)
{
	struct drm_bridge *bridge = np ? of_drm_find_and_get_bridge(np) : NULL;
	struct drm_device *drm = bridge ? bridge->dev : NULL;

	drm_bridge_put(bridge);

	return drm;
}

/*
 * Only for use while that device calls the panel. NULL if it does so without a
 * bridge. Each encoder wraps the panel in a bridge of its own, and only one of
 * those is attached, so the encoders are asked too.
 */
static inline struct drm_device *auo_lvds_find_display(struct device_node *panel)
{
	struct drm_device *drm = auo_lvds_bridge_display(panel);
	struct device_node *encoder, *endpoint;

	if (!of_graph_is_present(panel))
		return drm;

	for_each_endpoint_of_node(panel, endpoint) {
		encoder = of_graph_get_remote_port_parent(endpoint);
		if (!drm)
			drm = auo_lvds_bridge_display(encoder);
		of_node_put(encoder);
	}

	return drm;
}

#endif
