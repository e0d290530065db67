/* SPDX-License-Identifier: GPL-2.0-only */
/* The backlight device of a panel whose PWM pin we drive ourselves. */

#ifndef AUO_LVDS_BACKLIGHT_H
#define AUO_LVDS_BACKLIGHT_H

#include "auo-lvds.h"

int auo_lvds_backlight_register(struct auo_lvds *lvds);

#endif
