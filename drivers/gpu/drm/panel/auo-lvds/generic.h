/* SPDX-License-Identifier: GPL-2.0-only */
/* auo,lvds-panel: any notebook LVDS panel. */

#ifndef AUO_LVDS_GENERIC_H
#define AUO_LVDS_GENERIC_H

#include <linux/workqueue.h>

#include "auo-lvds.h"

/**
 * struct auo_lvds_generic - a panel that has no datasheet in the driver
 * @lvds: the panel
 * @reset: from reset-gpios, or NULL
 * @retry: powers the panel for its EDID again, since the bus spoilt the last try
 * @retries: how often it has, since the probe or the last connector probe
 * @given_ms: the three long delays, where the device tree gives them, else 0
 */
struct auo_lvds_generic {
	struct auo_lvds *lvds;
	struct gpio_desc *reset;
	struct delayed_work retry;
	unsigned int retries;
	u32 given_ms[3];
};

extern const struct auo_lvds_desc auo_lvds_generic_desc;

/* Its entry in the match table. */
#define AUO_LVDS_GENERIC_ID { .compatible = "auo,lvds-panel", .data = &auo_lvds_generic_desc },

static inline int auo_lvds_generic_check(struct device *dev) { return 0; }

static inline const u32 *auo_lvds_generic_given_ms(struct auo_lvds *lvds)
{
	return lvds->generic ? lvds->generic->given_ms : NULL;
}

int auo_lvds_generic_parse(struct auo_lvds *lvds);
int auo_lvds_generic_set_reset(struct auo_lvds *lvds);
int auo_lvds_generic_fetch_edid(struct auo_lvds *lvds);
void auo_lvds_generic_refetch_edid(struct auo_lvds *lvds);

#endif
