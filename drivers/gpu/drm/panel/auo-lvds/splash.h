/* SPDX-License-Identifier: GPL-2.0-only */
/* Leave the backlight of a boot splash on. */

#ifndef AUO_LVDS_SPLASH_H
#define AUO_LVDS_SPLASH_H

#include "auo-lvds.h"

int auo_lvds_splash_parse(struct auo_lvds *lvds);
void auo_lvds_splash_keep(struct auo_lvds *lvds);

#endif
