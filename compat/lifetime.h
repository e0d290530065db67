/* SPDX-License-Identifier: GPL-2.0-only */
/* Kbuild puts this ahead of drv.c and order.c, to lead four calls through lifetime.c. */

#ifndef AUO_LVDS_LIFETIME_H
#define AUO_LVDS_LIFETIME_H

#include <linux/platform_device.h>

#include <drm/drm_panel.h>

int auo_lvds_lifetime_register(struct platform_driver *driver);
void auo_lvds_lifetime_add(struct drm_panel *panel);
void auo_lvds_lifetime_remove(struct drm_panel *panel);
struct device_link *auo_lvds_lifetime_link(struct device *consumer, struct device *supplier,
					   u32 flags);

#ifdef AUO_LVDS_WRAP_CALLS
#undef platform_driver_register
#define platform_driver_register auo_lvds_lifetime_register
#define device_link_add auo_lvds_lifetime_link
#define drm_panel_add auo_lvds_lifetime_add
#define drm_panel_remove auo_lvds_lifetime_remove
#endif

#endif
