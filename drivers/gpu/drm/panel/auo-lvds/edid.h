/* SPDX-License-Identifier: GPL-2.0-only */
/* What the driver makes of an EDID's base block. */

#ifndef AUO_LVDS_EDID_H
#define AUO_LVDS_EDID_H

#include <drm/drm_edid.h>

struct auo_lvds_desc;
struct device;

enum auo_lvds_edid_verdict {
	AUO_LVDS_EDID_UNREAD,
	/* Another read may go better. */
	AUO_LVDS_EDID_NO_ANSWER,
	AUO_LVDS_EDID_BUS_ERROR,
	AUO_LVDS_EDID_ALL_00,
	AUO_LVDS_EDID_ALL_FF,
	AUO_LVDS_EDID_BAD_HEADER,
	AUO_LVDS_EDID_BAD_CHECKSUM,
	/* From here on, the block arrived whole. */
	AUO_LVDS_EDID_GOOD,
	AUO_LVDS_EDID_DISPLAYPORT,
	AUO_LVDS_EDID_NO_TIMING,
	AUO_LVDS_EDID_WRONG_PANEL,
};

/**
 * struct auo_lvds_edid - the facts in a base block
 * @maker: three-letter PNP ID
 * @name: the model, in printable ASCII; may be empty
 * @product: product code
 * @hactive: width of the first timing
 * @vactive: height of the first timing
 * @clock_khz: clock of the first timing
 * @width_mm: width of the active area, or 0
 * @height_mm: height of the active area, or 0
 * @bpc: 6 or 8
 * @timings: an EDID that holds only the timings which the panel can show
 */
struct auo_lvds_edid {
	char maker[4];
	char name[14];
	u16 product;
	u16 hactive;
	u16 vactive;
	u32 clock_khz;
	u16 width_mm;
	u16 height_mm;
	u8 bpc;
	struct edid timings;
};

u8 auo_lvds_edid_sum(const void *block);
enum auo_lvds_edid_verdict auo_lvds_edid_examine(struct edid *base,
						 const struct auo_lvds_desc *desc,
						 struct auo_lvds_edid *facts);
bool auo_lvds_edid_adds_modes(const struct auo_lvds_edid *facts, const struct auo_lvds_desc *desc);
const char *auo_lvds_edid_status(enum auo_lvds_edid_verdict verdict);
void auo_lvds_edid_report(struct device *dev, const char *source,
			  enum auo_lvds_edid_verdict verdict, const struct auo_lvds_edid *facts,
			  unsigned int links);

#endif
