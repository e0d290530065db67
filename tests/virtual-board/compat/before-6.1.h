/* SPDX-License-Identifier: GPL-2.0-only */
/* What the virtual board needs, and kernels before Linux 6.1 lack. */

#ifndef VBOARD_BEFORE_6_1_H
#define VBOARD_BEFORE_6_1_H

#include <linux/component.h>
#include <linux/i2c.h>
#include <linux/mfd/syscon.h>
#include <linux/of.h>
#include <linux/pm.h>
#include <linux/pwm.h>

#include <drm/drm_bridge.h>
#include <drm/drm_of.h>
#include <drm/drm_panel.h>

#ifndef AUO_LVDS_PROBING

#ifndef DEFINE_SIMPLE_DEV_PM_OPS
#define DEFINE_SIMPLE_DEV_PM_OPS SIMPLE_DEV_PM_OPS
#endif

#ifndef HAVE_devm_i2c_add_adapter
static inline void vboard_i2c_del(void *adapter)
{
	i2c_del_adapter(adapter);
}

static inline int devm_i2c_add_adapter(struct device *dev, struct i2c_adapter *adapter)
{
	int ret = i2c_add_adapter(adapter);

	if (ret)
		return ret;

	return devm_add_action_or_reset(dev, vboard_i2c_del, adapter);
}
#endif

#ifndef HAVE_devm_pwmchip_add
static inline void vboard_pwmchip_remove(void *chip)
{
	pwmchip_remove(chip);
}

static inline int devm_pwmchip_add(struct device *dev, struct pwm_chip *chip)
{
	int ret;

	chip->base = -1;
	chip->of_xlate = of_pwm_xlate_with_flags;
	chip->of_pwm_n_cells = 3;

	ret = pwmchip_add(chip);
	if (ret)
		return ret;

	return devm_add_action_or_reset(dev, vboard_pwmchip_remove, chip);
}
#endif

#ifndef HAVE_component_compare_of
static inline int component_compare_of(struct device *dev, void *np)
{
	return dev->of_node == np;
}

static inline void component_release_of(struct device *dev, void *np)
{
	of_node_put(np);
}
#endif

/* Only fsl-ldb needs this, and these kernels do not have that driver. */
#ifndef HAVE_of_syscon_register_regmap
#define of_syscon_register_regmap(np, map) ((void)(np), (void)(map), -EOPNOTSUPP)
#endif

#ifndef HAVE_devm_drm_of_get_bridge
static inline struct drm_bridge *devm_drm_of_get_bridge(struct device *dev, struct device_node *np,
							u32 port, u32 endpoint)
{
	struct drm_bridge *bridge = NULL;
	struct drm_panel *panel = NULL;
	int ret;

	ret = drm_of_find_panel_or_bridge(np, port, endpoint, &panel, &bridge);
	if (ret)
		return ERR_PTR(ret);

	return panel ? devm_drm_panel_bridge_add(dev, panel) : bridge;
}
#endif

#ifndef HAVE_get_orientation
#define drm_panel_bridge_set_orientation(connector, bridge) ((void)(connector), (void)(bridge))
#endif

#endif /* AUO_LVDS_PROBING */
#endif
