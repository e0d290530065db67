// SPDX-License-Identifier: GPL-2.0-only
/*
 * Make the panel outlive its users.
 *
 * Encoders and their DRM device keep pointers into the panel's memory, and
 * nothing tells them when it goes. A DRM device uses them until its last file
 * is closed, which can be long after it is unbound, so it pins this module.
 *
 * fw_devlink takes an OF graph for a cycle and orders nothing. With our own
 * links the driver core unbinds, suspends and shuts down the display first,
 * then the encoders, then the panel. It refuses a link that would close a loop,
 * as when the display controller also supplies the panel's PWM. The panel then
 * works without it.
 */

#include <linux/anon_inodes.h>
#include <linux/device.h>
#include <linux/file.h>
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/xarray.h>

#include <drm/drm_bridge.h>
#include <drm/drm_device.h>
#include <drm/drm_file.h>
#include <drm/drm_managed.h>

#include "panel-auo-lvds.h"

/* The DRM devices that pin the module, by their minors. */
static DEFINE_XARRAY(auo_lvds_users);

/*
 * A module cannot put its own last reference: it could be gone before that call
 * returns. An open file holds it for us, and the VFS puts it after we have left.
 */
static const struct file_operations auo_lvds_pin_fops = {
	.owner = THIS_MODULE,
};

static void auo_lvds_unpin(struct drm_device *drm, void *pin)
{
	xa_erase(&auo_lvds_users, drm->primary->index);
	fput(pin);
}

/* If memory is short, the next connector probe tries again. */
static void auo_lvds_pin(struct drm_device *drm)
{
	struct file *pin;

	if (xa_insert(&auo_lvds_users, drm->primary->index, drm, GFP_KERNEL))
		return;

	pin = anon_inode_getfile("panel-auo-lvds", &auo_lvds_pin_fops, NULL, O_RDONLY);
	if (IS_ERR(pin))
		xa_erase(&auo_lvds_users, drm->primary->index);
	else if (drmm_add_action(drm, auo_lvds_unpin, pin))
		auo_lvds_unpin(drm, pin);
}

/*
 * The device at the far end, on any bus. The port may be on one channel of it.
 * One with no driver yet holds nothing of ours, and a display must not wait for it.
 */
static struct device *auo_lvds_encoder_get(struct device_node *endpoint)
{
	struct device_node *np = of_graph_get_remote_port_parent(endpoint);
	struct device *encoder;

	if (np && !of_property_present(np, "compatible"))
		np = of_get_next_parent(np);

	encoder = np ? get_dev_from_fwnode(of_fwnode_handle(np)) : NULL;
	of_node_put(np);
	if (encoder && READ_ONCE(encoder->links.status) != DL_DEV_NO_DRIVER)
		return encoder;

	put_device(encoder);

	return NULL;
}

/* The graph's own iterator complains of a node that has no port. */
static struct device_node *auo_lvds_next_endpoint(struct auo_lvds *lvds, struct device_node *prev)
{
	struct device_node *np = lvds->panel.dev->of_node;

	return of_graph_is_present(np) ? of_graph_get_next_endpoint(np, prev) : NULL;
}

/* The core probes a consumer again when its supplier is back. */
static bool auo_lvds_link(struct device *consumer, struct device *supplier)
{
	return device_link_add(consumer, supplier, DL_FLAG_AUTOPROBE_CONSUMER);
}

void auo_lvds_link_display(struct auo_lvds *lvds, struct drm_device *drm)
{
	struct device *encoder, *dev = lvds->panel.dev;
	struct device_node *endpoint = NULL;

	auo_lvds_pin(drm);
	WRITE_ONCE(lvds->display, drm);

	while ((endpoint = auo_lvds_next_endpoint(lvds, endpoint))) {
		encoder = auo_lvds_encoder_get(endpoint);
		auo_lvds_link(encoder, dev);
		auo_lvds_link(drm->dev, encoder);
		put_device(encoder);
	}
	auo_lvds_link(drm->dev, dev);
}

/* The DRM device that attached last, with a reference, or NULL if it has gone. */
struct drm_device *auo_lvds_display_get(struct auo_lvds *lvds)
{
	struct drm_device *drm;
	unsigned long minor;

	xa_lock(&auo_lvds_users);
	xa_for_each(&auo_lvds_users, minor, drm)
		if (drm == READ_ONCE(lvds->display) && kref_get_unless_zero(&drm->ref))
			break;
	xa_unlock(&auo_lvds_users);

	return drm;
}

static struct drm_device *auo_lvds_bridge_display(struct device_node *np)
{
	struct drm_bridge *bridge = np ? of_drm_find_and_get_bridge(np) : NULL;
	struct drm_device *drm = bridge ? bridge->dev : NULL;

	drm_bridge_put(bridge);

	return drm;
}

/*
 * The DRM device that is attaching, or NULL. Each encoder wraps the panel in a
 * bridge of its own and only one of those is attached, so the encoders are asked too.
 */
struct drm_device *auo_lvds_find_display(struct auo_lvds *lvds)
{
	struct drm_device *drm = auo_lvds_bridge_display(lvds->panel.dev->of_node);
	struct device_node *np, *endpoint = NULL;

	while ((endpoint = auo_lvds_next_endpoint(lvds, endpoint))) {
		np = of_graph_get_remote_port_parent(endpoint);
		drm = drm ?: auo_lvds_bridge_display(np);
		of_node_put(np);
	}

	return drm;
}

/* The panel is going. An encoder that no display has attached has no link yet. */
void auo_lvds_release_encoders(struct auo_lvds *lvds)
{
	struct device *encoder, *dev = lvds->panel.dev;
	struct device_node *endpoint = NULL;

	while ((endpoint = auo_lvds_next_endpoint(lvds, endpoint))) {
		encoder = auo_lvds_encoder_get(endpoint);
		if (auo_lvds_link(encoder, dev))
			device_release_driver(encoder);
		put_device(encoder);
	}
}
