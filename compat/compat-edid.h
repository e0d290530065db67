/* SPDX-License-Identifier: GPL-2.0-only */
/* EDIDs. */

#ifndef AUO_LVDS_COMPAT_EDID_H
#define AUO_LVDS_COMPAT_EDID_H

#include <linux/slab.h>
#include <linux/string.h>

#include <drm/drm_connector.h>
#include <drm/drm_edid.h>
#include <drm/drm_property.h>

#ifndef AUO_LVDS_PROBING

/* Before 6.0, an EDID is a plain struct edid. Here, struct drm_edid is another name for it. */
#ifndef HAVE_drm_edid_read_custom
struct drm_edid;

#define drm_edid_raw(data)	((const struct edid *)(data))
#define drm_edid_free(data)	kfree(data)
#define drm_edid_alloc(data, size) kmemdup(data, size, GFP_KERNEL)
#define drm_edid_read_custom(connector, read_block, context) \
	((const struct drm_edid *)drm_do_get_edid(connector, read_block, context))
#define drm_edid_header_is_valid(data) drm_edid_header_is_valid((const void *)(data))
#endif

/*
 * Before 6.3, drm_edid_connector_update() added the modes as well. The connector's
 * property also held debugfs's override, and took no other EDID meanwhile.
 */
#ifndef HAVE_drm_edid_connector_add_modes
static inline int auo_lvds_edid_update(struct drm_connector *connector,
				       const struct drm_edid *edid)
{
#ifdef HAVE_override_edid
	bool overridden = connector->override_edid;
	int ret;

	connector->override_edid = overridden && !edid;
	ret = drm_connector_update_edid_property(connector, drm_edid_raw(edid));
	connector->override_edid = overridden;

	return ret;
#else
	return drm_connector_update_edid_property(connector, drm_edid_raw(edid));
#endif
}

#define drm_edid_connector_update auo_lvds_edid_update

static inline int drm_edid_connector_add_modes(struct drm_connector *connector)
{
	return drm_add_edid_modes(connector, connector->edid_blob_ptr->data);
}
#endif

#endif /* AUO_LVDS_PROBING */
#endif
