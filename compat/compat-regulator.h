/* SPDX-License-Identifier: GPL-2.0-only */
/* Regulators. */

#ifndef AUO_LVDS_COMPAT_REGULATOR_H
#define AUO_LVDS_COMPAT_REGULATOR_H

#include <linux/of.h>
#include <linux/regulator/consumer.h>
#include <linux/regulator/driver.h>
#include <linux/string.h>

#ifndef AUO_LVDS_PROBING

/*
 * Before 5.13, the regulator core does not count off-on-delay-us from the regulator's
 * probe, where a regulator-fixed cuts VDD. The driver must then wait for the off time
 * itself, which it does if it does not see the property.
 */
#ifdef HAVE_last_off_jiffy
static inline int auo_lvds_property_read_u32(const struct device_node *np, const char *name,
					     u32 *value)
{
	if (!strcmp(name, "off-on-delay-us"))
		return -EINVAL;

	return of_property_read_u32(np, name, value);
}

#define of_property_read_u32 auo_lvds_property_read_u32
#endif

/* Before 6.13, a supply can be had only in the name of the device that it feeds. */
#ifndef HAVE_devm_of_regulator_get_optional
static inline void auo_lvds_regulator_put(void *supply)
{
	regulator_put(supply);
}

static inline struct regulator *devm_of_regulator_get_optional(struct device *dev,
							       struct device_node *np,
							       const char *id)
{
	struct device *owner = get_dev_from_fwnode(of_fwnode_handle(np));
	struct regulator *supply = owner ? regulator_get_optional(owner, id) : ERR_PTR(-ENODEV);

	put_device(owner);
	if (!IS_ERR(supply) && devm_add_action_or_reset(dev, auo_lvds_regulator_put, supply))
		return ERR_PTR(-ENOMEM);

	return supply;
}
#endif

#endif /* AUO_LVDS_PROBING */
#endif
