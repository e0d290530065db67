/* SPDX-License-Identifier: GPL-2.0-only */
/* System sleep. */

#ifndef AUO_LVDS_SLEEP_H
#define AUO_LVDS_SLEEP_H

#include <linux/pm.h>

extern const struct dev_pm_ops auo_lvds_pm_ops;

#define AUO_LVDS_PM_OPS pm_sleep_ptr(&auo_lvds_pm_ops)

#endif
