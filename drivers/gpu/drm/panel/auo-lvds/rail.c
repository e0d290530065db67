// SPDX-License-Identifier: GPL-2.0-only
/* A supply: find the regulator that really switches it, enable it once, and follow it. */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>

#include "auo-lvds.h"

/* A shared rail moves when its first user comes and its last one goes. */
static int auo_lvds_rail_event(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct auo_lvds_rail *rail = container_of(notifier, struct auo_lvds_rail, notifier);

	if (event == REGULATOR_EVENT_DISABLE)
		rail->held = false;

	if (!rail->moved)
		return NOTIFY_OK;

	if (event & REGULATOR_EVENT_ENABLE)
		rail->moved(rail, true);
	else if (event & REGULATOR_EVENT_DISABLE)
		rail->moved(rail, false);

	return NOTIFY_OK;
}

static void auo_lvds_rail_unwatch(void *data)
{
	struct auo_lvds_rail *rail = data;

	regulator_unregister_notifier(rail->supply, &rail->notifier);
}

static int auo_lvds_rail_check(struct device *dev, const char *name, struct regulator *supply,
			       struct auo_lvds_range allowed_mv)
{
	int uv = regulator_get_voltage(supply);

	/* Many a load switch does not know its voltage. */
	if (uv <= 0 || !allowed_mv.max)
		return 0;

	if (uv > allowed_mv.max * 1000)
		return dev_err_probe(dev, -ERANGE, "%s-supply is %d mV, outside %u-%u mV\n", name,
				     DIV_ROUND_UP(uv, 1000), allowed_mv.min, allowed_mv.max);
	if (uv < allowed_mv.min * 1000)
		dev_warn(dev, "%s-supply is %d mV, outside %u-%u mV\n", name,
			 uv / 1000, allowed_mv.min, allowed_mv.max);

	return 0;
}

/* Such a regulator switches nothing. It reports itself on, even while its parent is off. */
bool auo_lvds_regulator_is_wire(const struct device_node *np)
{
	if (of_device_is_compatible(np, "regulator-fixed"))
		return !of_property_present(np, "gpios") && !of_property_present(np, "gpio");

	if (of_device_is_compatible(np, "regulator-gpio"))
		return !of_property_present(np, "enable-gpios") &&
		       !of_property_present(np, "enable-gpio");

	return false;
}

/* Whether the switch of this regulator's rail is further up. */
static bool auo_lvds_regulator_passes_on(const struct device_node *np)
{
	if (!auo_lvds_regulator_is_wire(np))
		return false;
	if (of_property_read_bool(np, "regulator-always-on"))
		return false;

	return of_property_present(np, "vin-supply");
}

/**
 * auo_lvds_rail_get - find a supply, and check its voltage
 * @dev: the panel's device
 * @rail: the result, whose supply stays NULL if there is none
 * @name: its property, without "-supply"
 * @optional: whether a missing one is left out, or replaced by the dummy regulator
 * @allowed_mv: the datasheet's range
 *
 * Return: 0, or an error that has been logged.
 */
int auo_lvds_rail_get(struct device *dev, struct auo_lvds_rail *rail, const char *name,
		      bool optional, struct auo_lvds_range allowed_mv)
{
	struct device_node *np, *wire;
	struct regulator *supply;
	char property[16];
	int ret;

	snprintf(property, sizeof(property), "%s-supply", name);

	if (optional)
		supply = devm_regulator_get_optional(dev, name);
	else
		supply = devm_regulator_get(dev, name);
	if (optional && PTR_ERR(supply) == -ENODEV)
		return 0;
	if (IS_ERR(supply))
		return dev_err_probe(dev, PTR_ERR(supply), "cannot get %s\n", property);

	ret = auo_lvds_rail_check(dev, name, supply, allowed_mv);
	if (ret)
		return ret;

	np = of_parse_phandle(dev->of_node, property, 0);
	while (!IS_ERR(supply) && auo_lvds_regulator_passes_on(np)) {
		wire = np;
		supply = devm_of_regulator_get_optional(dev, wire, "vin");
		np = of_parse_phandle(wire, "vin-supply", 0);
		of_node_put(wire);
	}

	/* The regulator keeps its node, and we keep the regulator. */
	of_node_put(np);
	if (IS_ERR(supply))
		return dev_err_probe(dev, PTR_ERR(supply), "cannot get %s\n", property);

	/*
	 * regulator_enable() may sleep before the rail moves, for its off-on
	 * delay or its parent, and after. Only the declared ramp is sure to
	 * come after, so only that counts toward our own waits.
	 */
	if (of_property_read_u32(np, "regulator-enable-ramp-delay", &rail->ramp_us))
		of_property_read_u32(np, "startup-delay-us", &rail->ramp_us);

	rail->supply = supply;
	rail->np = np;
	rail->notifier.notifier_call = auo_lvds_rail_event;

	ret = regulator_register_notifier(supply, &rail->notifier);
	if (ret)
		return ret;

	return devm_add_action_or_reset(dev, auo_lvds_rail_unwatch, rail);
}

/*
 * Safe to repeat after an error. regulator_disable() can switch the rail off,
 * drop our count and then return its parent's error; the notifier tells us.
 */
int auo_lvds_rail_set(struct auo_lvds_rail *rail, bool on)
{
	int ret;

	if (on == rail->held)
		return 0;

	if (on)
		ret = regulator_enable(rail->supply);
	else
		ret = regulator_disable(rail->supply);
	if (ret)
		return ret;

	rail->held = on;

	return 0;
}
