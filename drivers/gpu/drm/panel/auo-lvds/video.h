/* SPDX-License-Identifier: GPL-2.0-only */
/* The device tree's description of the video. */

#ifndef AUO_LVDS_VIDEO_H
#define AUO_LVDS_VIDEO_H

#include <drm/drm_modes.h>

#include "auo-lvds.h"

/**
 * struct auo_lvds_video - what the device tree says of the video
 * @links: how many links its ports describe
 * @has_mapping: it gives a data-mapping
 * @timing: its panel-timing
 * @timing_flags: the bus flags in that
 */
struct auo_lvds_video {
	unsigned int links;
	bool has_mapping;
	struct drm_display_mode timing;
	u32 timing_flags;
};

int auo_lvds_video_parse(struct auo_lvds *lvds);
void auo_lvds_video_orient(struct auo_lvds *lvds, struct drm_display_info *info);

#endif
