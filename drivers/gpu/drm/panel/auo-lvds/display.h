/* SPDX-License-Identifier: GPL-2.0-only */
/* Find the devices that a panel is connected to. */

#ifndef AUO_LVDS_DISPLAY_H
#define AUO_LVDS_DISPLAY_H

#include <linux/device.h>
#include <linux/of.h>
#include <linux/of_graph.h>

#include <drm/drm_bridge.h>

/* The graph's own iterator logs an error for a node that has no port. */
static inline struct device_node *auo_lvds_next_endpoint(struct device_node *panel,
							 struct device_node *prev)
{
	return of_graph_is_present(panel) ? of_graph_get_next_endpoint(panel, prev) : NULL;
}

/*
 * Get the device of a node, on any bus. The node may be one channel of the device.
 * Returns NULL if the device has no driver, since nothing must wait for such a device.
 */
static inline struct device *auo_lvds_bound_device(struct device_node *node)
{
	struct device_node *np = of_node_get(node);
	struct device *dev;

	if (np && !of_property_present(np, "compatible"))
		np = of_get_next_parent(np);

	dev = np ? get_dev_from_fwnode(of_fwnode_handle(np)) : NULL;
	of_node_put(np);
	if (dev && READ_ONCE(dev->links.status) != DL_DEV_NO_DRIVER)
		return dev;

	put_device(dev);

	return NULL;
}

static inline struct device *auo_lvds_encoder_get(struct device_node *endpoint)
{
	struct device_node *np = of_graph_get_remote_port_parent(endpoint);
	struct device *encoder = auo_lvds_bound_device(np);

	of_node_put(np);

	return encoder;
}

static inline struct drm_device *auo_lvds_bridge_display(struct device_node *np)
{
	struct drm_bridge *bridge = np ? of_drm_find_and_get_bridge(np) : NULL;
	struct drm_device *drm = bridge ? bridge->dev : NULL;

	drm_bridge_put(bridge);

	return drm;
}

/*
 * Find the DRM device that is attached to the panel through a bridge, or return NULL.
 * The result may be dereferenced only while that device calls the panel. Each encoder
 * wraps the panel in a bridge of its own, and only one of those is attached, so this
 * looks at the encoders too.
 */
static inline struct drm_device *auo_lvds_find_display(struct device_node *panel)
{
	struct drm_device *drm = auo_lvds_bridge_display(panel);
	struct device_node *encoder, *endpoint = NULL;

	while ((endpoint = auo_lvds_next_endpoint(panel, endpoint))) {
		encoder = of_graph_get_remote_port_parent(endpoint);
		if (!drm)
			drm = auo_lvds_bridge_display(encoder);
		of_node_put(encoder);
	}

	return drm;
}

#endif
