// SPDX-License-Identifier: GPL-2.0-only
/*
 * Make the panel outlive its users. This fixes a hole in the DRM core, so it is
 * part of out-of-tree builds only, and the driver does not know of it.
 *
 * Encoders and their DRM device keep pointers into the panel's memory, and
 * nothing tells them when it goes. A DRM device uses them until its last file
 * is closed, which can be long after it is unbound, so it pins this module.
 *
 * The driver's own device links make the driver core unbind the display first, then
 * the encoders, then the panel.
 */

#include <linux/anon_inodes.h>
#include <linux/device.h>
#include <linux/file.h>
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/xarray.h>

#include <drm/drm_connector.h>
#include <drm/drm_device.h>
#include <drm/drm_file.h>
#include <drm/drm_managed.h>

#include "display.h"
#include "lifetime.h"

/* The DRM devices that pin the module, by their minors. */
static DEFINE_XARRAY(auo_lvds_users);

/* The driver's own callbacks, which are the same for every panel. */
static const struct drm_panel_funcs *auo_lvds_inner;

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
 * The core is to probe a consumer again when its supplier is back. It does not
 * add that flag to a link that exists, as fw_devlink's own still does where the
 * card binds inside the encoder's probe.
 */
struct device_link *auo_lvds_lifetime_link(struct device *consumer, struct device *supplier,
					   u32 flags)
{
	struct device_link *link = device_link_add(consumer, supplier, flags);

	if (link && !(link->flags & DL_FLAG_AUTOPROBE_CONSUMER))
		link->flags |= DL_FLAG_AUTOPROBE_CONSUMER;

	return link;
}

static int auo_lvds_lifetime_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	auo_lvds_pin(connector->dev);

	return auo_lvds_inner->get_modes(panel, connector);
}

#ifdef HAVE_get_orientation
/* A display driver that asks for this does so as it attaches. */
static enum drm_panel_orientation auo_lvds_lifetime_orientation(struct drm_panel *panel)
{
	struct drm_device *drm = auo_lvds_find_display(panel->dev->of_node);

	if (drm)
		auo_lvds_pin(drm);

	return auo_lvds_inner->get_orientation(panel);
}
#endif

void auo_lvds_lifetime_add(struct drm_panel *panel)
{
	static struct drm_panel_funcs outer;
	static DEFINE_MUTEX(lock);

	mutex_lock(&lock);
	if (!auo_lvds_inner) {
		auo_lvds_inner = panel->funcs;
		outer = *panel->funcs;
		outer.get_modes = auo_lvds_lifetime_modes;
#ifdef HAVE_get_orientation
		outer.get_orientation = auo_lvds_lifetime_orientation;
#endif
	}
	mutex_unlock(&lock);

	panel->funcs = &outer;
	drm_panel_add(panel);
}

/* An encoder that no display has attached has no link yet. */
void auo_lvds_lifetime_remove(struct drm_panel *panel)
{
	struct device_node *endpoint = NULL;
	struct device *encoder;

	drm_panel_remove(panel);

	while ((endpoint = auo_lvds_next_endpoint(panel->dev->of_node, endpoint))) {
		encoder = auo_lvds_encoder_get(endpoint);
		if (auo_lvds_lifetime_link(encoder, panel->dev, DL_FLAG_AUTOPROBE_CONSUMER))
			device_release_driver(encoder);
		put_device(encoder);
	}
}

int auo_lvds_lifetime_register(struct platform_driver *driver)
{
	/* Unlike rmmod, an unbind could not be refused while the panel is in use. */
	driver->driver.suppress_bind_attrs = true;

	return platform_driver_register(driver);
}
