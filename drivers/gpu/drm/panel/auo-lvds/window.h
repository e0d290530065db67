/* SPDX-License-Identifier: GPL-2.0-only */
/* Check a mode against the timing limits of a datasheet. */

#ifndef AUO_LVDS_WINDOW_H
#define AUO_LVDS_WINDOW_H

#include "desc.h"

/**
 * struct auo_lvds_misfit - why a mode is outside the timing limits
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

#endif
