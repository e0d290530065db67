/* SPDX-License-Identifier: GPL-2.0-only */
/* Arithmetic on modes and timing windows. */

#ifndef PANEL_AUO_LVDS_MODE_H
#define PANEL_AUO_LVDS_MODE_H

#include "panel-auo-lvds-desc.h"

struct display_timing;

/**
 * struct auo_lvds_misfit - why a mode is outside a window
 * @what: the quantity, with its unit
 * @value: what the mode has
 * @allowed: what the panel takes, in whole pixels
 */
struct auo_lvds_misfit {
	const char *what;
	u32 value;
	struct auo_lvds_range allowed;
};

bool auo_lvds_mode_fits(const struct auo_lvds_desc *desc,
			const struct drm_display_mode *mode,
			struct auo_lvds_misfit *misfit);
void auo_lvds_mode_to_timing(const struct auo_lvds_desc *desc,
			     const struct drm_display_mode *mode,
			     struct display_timing *timing);

#endif
