/* SPDX-License-Identifier: GPL-2.0-only */
/* Which of the panel's lines other devices depend on. */

#ifndef AUO_LVDS_SHARED_H
#define AUO_LVDS_SHARED_H

#include "auo-lvds.h"

bool auo_lvds_line_is_shared(struct auo_lvds *lvds, enum auo_lvds_line line);

#endif
