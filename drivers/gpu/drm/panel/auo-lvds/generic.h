/* SPDX-License-Identifier: GPL-2.0-only */
/* auo,lvds-panel: any notebook LVDS panel. */

#ifndef AUO_LVDS_GENERIC_H
#define AUO_LVDS_GENERIC_H

#include "auo-lvds.h"

/**
 * struct auo_lvds_generic - a panel that has no datasheet in the driver
 * @given_ms: the three long waits, where the device tree gives them, else 0
 */
struct auo_lvds_generic {
	u32 given_ms[3];
};

extern const struct auo_lvds_desc auo_lvds_generic_desc;

/* Its row of the match table. */
#define AUO_LVDS_GENERIC_ID { .compatible = "auo,lvds-panel", .data = &auo_lvds_generic_desc },

int auo_lvds_generic_parse(struct auo_lvds *lvds);
int auo_lvds_generic_fetch_edid(struct auo_lvds *lvds);

#endif
