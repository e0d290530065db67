// SPDX-License-Identifier: GPL-2.0-only
/*
 * Find the signals that are behind a bus. A bus's driver polls, and so runs the
 * cyclic functions, in the middle of a transfer.
 */

#include <dm.h>

#include "auo_lvds.h"

/* Any other kind of parent may be a bus, or a mailbox to firmware */
static bool auo_is_memory_mapped(struct udevice *parent)
{
	switch (device_get_uclass_id(parent)) {
	case UCLASS_GPIO:
	case UCLASS_NOP:
	case UCLASS_PINCTRL:
	case UCLASS_ROOT:
	case UCLASS_SIMPLE_BUS:
	case UCLASS_SYSCON:
		return true;
	default:
		return false;
	}
}

static bool auo_device_on_bus(struct udevice *dev)
{
	for (; dev && dev->parent; dev = dev->parent) {
		if (!auo_is_memory_mapped(dev->parent))
			return true;
	}

	return false;
}

static bool auo_rail_on_bus(struct udevice *rail)
{
	struct regulator_common_plat *fixed;

	for (; rail; rail = auo_rail_parent(rail)) {
		fixed = auo_rail_switch(rail);
		if (auo_device_on_bus(fixed ? fixed->gpio.dev : rail))
			return true;
	}

	return false;
}

bool auo_vdd_on_bus(struct auo_priv *priv)
{
	return auo_rail_on_bus(priv->vdd) || auo_device_on_bus(priv->enable.dev);
}

bool auo_light_on_bus(struct auo_priv *priv)
{
	int i;

	/* there is no telling what another driver touches */
	if (priv->backlight)
		return true;

	for (i = 0; i < ARRAY_SIZE(priv->vled); i++) {
		if (auo_rail_on_bus(priv->vled[i]) || auo_device_on_bus(priv->led_en[i].dev))
			return true;
	}

	return auo_device_on_bus(priv->pwm) || auo_device_on_bus(priv->light.dev);
}
