/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Every difference between kernels, from Linux 5.10 on.
 *
 * Kbuild puts this ahead of each source file, so the driver never mentions it.
 * Distributions backport, so each test is for a name, not for a version: see
 * features.mk. The versions in comments say only when mainline changed.
 */

#ifndef PANEL_AUO_LVDS_COMPAT_H
#define PANEL_AUO_LVDS_COMPAT_H

#include "compat-config.h"

/* These two come first, because the others use them. */
#include "compat-base.h"
#include "compat-device.h"

#include "compat-drm.h"
#include "compat-edid.h"
#include "compat-gpio.h"
#include "compat-pwm.h"
#include "compat-regulator.h"

#endif
