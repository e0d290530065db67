/* SPDX-License-Identifier: GPL-2.0-only */
/* The option pins. */

#ifndef AUO_LVDS_OPTIONS_H
#define AUO_LVDS_OPTIONS_H

#include "auo-lvds.h"

extern const struct attribute_group *auo_lvds_groups[];

int auo_lvds_options_get(struct auo_lvds *lvds);
bool auo_lvds_option_is_on(struct auo_lvds *lvds, enum auo_lvds_line line);
int auo_lvds_option_set(struct auo_lvds *lvds, enum auo_lvds_line line, bool on);

#endif
