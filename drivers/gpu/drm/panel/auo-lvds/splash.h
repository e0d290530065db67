/* SPDX-License-Identifier: GPL-2.0-only */
/* Taking the panel over from a boot loader. */

#ifndef AUO_LVDS_SPLASH_H
#define AUO_LVDS_SPLASH_H

#include "auo-lvds.h"

int auo_lvds_splash_start(struct auo_lvds *lvds);
void auo_lvds_splash_attach(struct auo_lvds *lvds);
void auo_lvds_splash_claim(struct auo_lvds *lvds);
void auo_lvds_splash_halt(struct auo_lvds *lvds);
bool auo_lvds_splash_is_kept(struct auo_lvds *lvds);
void auo_lvds_splash_doubt(struct auo_lvds *lvds);

#endif
