// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which of the panel's lines other devices depend on.
 *
 * A device that has not probed yet holds nothing, so no framework knows of it.
 * The device tree does.
 */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/string.h>

#include "shared.h"

/* Whether a property is called "@kind", or "<anything>-@kind". */
static bool auo_lvds_property_is(const struct property *prop, const char *kind)
{
	const char *dash = strrchr(prop->name, '-');

	return !strcmp(dash ? dash + 1 : prop->name, kind);
}

/* A supply or a backlight is named by its phandle alone. */
static bool auo_lvds_names_node(struct device_node *np, const struct property *prop,
				const struct of_phandle_args *what)
{
	u32 phandle;

	return (auo_lvds_property_is(prop, "supply") || !strcmp(prop->name, "backlight")) &&
	       !of_property_read_u32(np, prop->name, &phandle) && phandle == what->np->phandle;
}

/* A GPIO's last cell is its flags, which two users of one pin need not agree on. */
static bool auo_lvds_names_gpio(struct device_node *np, const struct property *prop,
				const struct of_phandle_args *what)
{
	int cells = max(what->args_count - 1, 1);
	struct of_phandle_args gpio;
	unsigned int i;

	/* The first is a count, and a hog's pins have no phandle. */
	if (strstr(prop->name, "nr-gpio") || of_property_read_bool(np, "gpio-hog") ||
	    !(auo_lvds_property_is(prop, "gpios") || auo_lvds_property_is(prop, "gpio")))
		return false;

	for (i = 0; !of_parse_phandle_with_args(np, prop->name, "#gpio-cells", i, &gpio); i++) {
		of_node_put(gpio.np);
		if (gpio.np == what->np && !memcmp(gpio.args, what->args, cells * sizeof(u32)))
			return true;
	}

	return false;
}

/* The properties of /aliases, /__symbols__ and their like are names, not references. */
static bool auo_lvds_may_be_consumer(const struct device_node *np)
{
	if (of_node_name_prefix(np, "__") || of_node_name_eq(np, "aliases"))
		return false;

	return of_device_is_available(np);
}

/* Whether an enabled node other than @user names a supplier. */
static bool auo_lvds_another_names(const struct device_node *user,
				   const struct of_phandle_args *what)
{
	struct device_node *np = NULL;
	struct property *prop;
	bool named;

	while ((np = of_find_all_nodes(np))) {
		if (np == user || !auo_lvds_may_be_consumer(np))
			continue;

		for_each_property_of_node(np, prop) {
			if (what->args_count)
				named = auo_lvds_names_gpio(np, prop, what);
			else
				named = auo_lvds_names_node(np, prop, what);

			if (named) {
				of_node_put(np);
				return true;
			}
		}
	}

	return false;
}

/* Letting go of a rail lets go of its parents too, up to the first that is always on. */
static bool auo_lvds_rail_is_shared(struct device_node *panel, const char *property)
{
	struct device_node *user = of_node_get(panel);
	struct of_phandle_args rail = { .np = of_parse_phandle(panel, property, 0) };
	bool named = false, shared = false;

	while (!shared && rail.np && !of_property_read_bool(rail.np, "regulator-always-on")) {
		named = named || auo_lvds_another_names(user, &rail);
		shared = named && !auo_lvds_regulator_is_wire(rail.np);

		of_node_put(user);
		user = rail.np;
		rail.np = of_parse_phandle(user, "vin-supply", 0);
	}
	of_node_put(user);
	of_node_put(rail.np);

	return shared;
}

/* Whether switching a wired line off could take something away from another device. */
bool auo_lvds_line_is_shared(struct auo_lvds *lvds, enum auo_lvds_line line)
{
	struct device_node *np = lvds->panel.dev->of_node;
	struct of_phandle_args what = { };
	char property[32];
	bool shared;

	if (line == AUO_LVDS_VDD)
		return auo_lvds_rail_is_shared(np, "power-supply");
	if (line == AUO_LVDS_VLED)
		return auo_lvds_rail_is_shared(np, "vled-supply");

	/* The PWM core gives a PWM to one consumer only. */
	snprintf(property, sizeof(property), "%s-gpios", auo_lvds_line_names[line]);
	if (line == AUO_LVDS_PWM)
		what.np = of_parse_phandle(np, "backlight", 0);
	else if (of_parse_phandle_with_args(np, property, "#gpio-cells", 0, &what))
		return false;

	shared = what.np && auo_lvds_another_names(np, &what);
	of_node_put(what.np);

	return shared;
}
