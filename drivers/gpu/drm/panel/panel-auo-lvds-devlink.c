// SPDX-License-Identifier: GPL-2.0-only
/*
 * Make the panel outlive its users.
 *
 * An encoder and its DRM device keep pointers into the panel's memory, and
 * nothing tells them when it goes. A DRM device uses them until its last file
 * is closed, which can be long after it is unbound, so it pins this module.
 *
 * fw_devlink takes an OF graph for a cycle and orders nothing. With our own
 * links the driver core unbinds, suspends and shuts down the display first,
 * then the encoder, then the panel.
 *
 * The core refuses a link that would close a loop, as when the display
 * controller also supplies the panel's PWM. The panel then works without it.
 */

#include <linux/device.h>
#include <linux/i2c.h>
#include <linux/idr.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>

#include <drm/drm_device.h>
#include <drm/drm_file.h>
#include <drm/drm_managed.h>

#include "panel-auo-lvds.h"

/* The minors of the DRM devices that pin the module. */
static DEFINE_IDA(auo_lvds_users);

static void auo_lvds_unpin(struct drm_device *drm, void *unused)
{
	ida_free(&auo_lvds_users, drm->primary->index);
	module_put(THIS_MODULE);
}

static void auo_lvds_pin(struct drm_device *drm)
{
	int minor = drm->primary->index;

	if (!try_module_get(THIS_MODULE))
		return;

	/* If memory is short, the next connector probe tries again. */
	if (ida_alloc_range(&auo_lvds_users, minor, minor, GFP_KERNEL) < 0)
		module_put(THIS_MODULE);
	else if (drmm_add_action(drm, auo_lvds_unpin, NULL))
		auo_lvds_unpin(drm, NULL);
}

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

	/*
	 * After a module reload, bring back the encoder that the link unbound.
	 * It defers until we are bound. DL_FLAG_AUTOPROBE_CONSUMER would not
	 * do: the core drops it when fw_devlink made the link first. An encoder
	 * in the middle of its own probe must not be waited for.
	 */
	if (encoder && device_link_add(encoder, dev, 0) &&
	    READ_ONCE(encoder->links.status) == DL_DEV_NO_DRIVER && device_attach(encoder) < 0)
		dev_dbg(dev, "%s is not bound yet\n", dev_name(encoder));
	put_device(encoder);
}

void auo_lvds_link_display(struct device *dev, struct drm_device *drm)
{
	struct device *encoder = auo_lvds_encoder_get(dev);

	auo_lvds_pin(drm);

	if (encoder)
		device_link_add(drm->dev, encoder, DL_FLAG_AUTOPROBE_CONSUMER);
	device_link_add(drm->dev, dev, DL_FLAG_AUTOPROBE_CONSUMER);
	put_device(encoder);
}
