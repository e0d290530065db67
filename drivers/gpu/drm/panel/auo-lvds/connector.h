/* SPDX-License-Identifier: GPL-2.0-only */
/* Give a DRM connector the panel's EDID, and the modes in it. */

#ifndef AUO_LVDS_CONNECTOR_H
#define AUO_LVDS_CONNECTOR_H

#include "auo-lvds.h"

int auo_lvds_connector_add_edid(struct auo_lvds *lvds, struct drm_connector *connector,
				struct auo_lvds_desc *desc);

#endif
