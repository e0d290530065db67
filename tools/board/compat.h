/* SPDX-License-Identifier: GPL-2.0-only */
/* Differences between kernels that only the virtual board meets. */

#ifndef VBOARD_COMPAT_H
#define VBOARD_COMPAT_H

#include <linux/pwm.h>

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
	__builtin_choose_expr(__same_type(member, &(first)), first, second)

/* drm_driver.date must not be NULL while it exists. linux/pwm.h cannot tell us. */
#include <linux/version.h>
#if KERNEL_VERSION(6, 13, 0) > LINUX_VERSION_CODE
#define VBOARD_DRM_DATE .date = "0",
#else
#define VBOARD_DRM_DATE
#endif

#endif
