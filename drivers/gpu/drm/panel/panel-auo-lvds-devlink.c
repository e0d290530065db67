// SPDX-License-Identifier: GPL-2.0-only
/*
 * Make the panel outlive its users.
 *
 * An encoder and its DRM device keep pointers into the panel's memory, and
 * nothing tells them when it goes; fw_devlink takes an OF graph for a cycle and
 * orders nothing. With these links the driver core unbinds, suspends and shuts
 * down the display first, then the encoder, then the panel.
 *
 * The core refuses a link that would close a loop, as when the display
 * controller also supplies the panel's PWM. The panel then works without it.
 */

#include <linux/device.h>
#include <linux/i2c.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>

#include <drm/drm_device.h>

#include "panel-auo-lvds.h"

static struct device *auo_lvds_encoder_get(struct device *dev)
{
	struct device_node *endpoint, *np;
	struct platform_device *pdev;
	struct i2c_client *client;

	if (!of_graph_is_present(dev->of_node))
		return NULL;

	endpoint = of_graph_get_next_endpoint(dev->of_node, NULL);
	np = of_graph_get_remote_port_parent(endpoint);
	of_node_put(endpoint);
	if (!np)
		return NULL;

	/* The port may be on one channel of the encoder. */
	if (!of_property_present(np, "compatible"))
		np = of_get_next_parent(np);

	pdev = of_find_device_by_node(np);
	client = pdev ? NULL : of_find_i2c_device_by_node(np);
	of_node_put(np);

	if (client)
		return &client->dev;

	return pdev ? &pdev->dev : NULL;
}

void auo_lvds_link_encoder(struct device *dev)
{
	struct device *encoder = auo_lvds_encoder_get(dev);

	if (encoder)
		device_link_add(encoder, dev, DL_FLAG_AUTOPROBE_CONSUMER);
	put_device(encoder);
}

void auo_lvds_link_display(struct device *dev, struct drm_device *drm)
{
	struct device *encoder = auo_lvds_encoder_get(dev);

	if (encoder)
		device_link_add(drm->dev, encoder, DL_FLAG_AUTOPROBE_CONSUMER);
	device_link_add(drm->dev, dev, DL_FLAG_AUTOPROBE_CONSUMER);
	put_device(encoder);
}
