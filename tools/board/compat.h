/* SPDX-License-Identifier: GPL-2.0-only */
/* Differences between kernels that only the virtual board meets. */

#ifndef VBOARD_COMPAT_H
#define VBOARD_COMPAT_H

#include <linux/device.h>
#include <linux/pwm.h>

#include <drm/drm_drv.h>

#if !defined(AUO_LVDS_PROBING) && !defined(HAVE_devm_pwmchip_alloc)
static inline struct pwm_chip *devm_pwmchip_alloc(struct device *dev, unsigned int npwm,
						  size_t unused)
{
	struct pwm_chip *chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return ERR_PTR(-ENOMEM);

	chip->dev = dev;
	chip->npwm = npwm;

	return chip;
}
#endif

/* Of two callbacks that differ in their return type, the one that @member takes. */
#define vboard_either(member, first, second) \
	__builtin_choose_expr(__same_type(member, typeof(first) *), first, second)

/* drm_driver.date must not be NULL in the kernels that have it. */
#ifdef HAVE_date
#define VBOARD_DRM_DATE .date = "0",
#else
#define VBOARD_DRM_DATE
#endif

#endif
