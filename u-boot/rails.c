// SPDX-License-Identifier: GPL-2.0-only
/* Switch a rail together with its parents, and keep it on for Linux */

#include <dm.h>
#include <linux/libfdt.h>
#include <power/regulator.h>

#include "auo_lvds.h"

struct udevice *auo_rail_parent(struct udevice *rail)
{
	struct udevice *parent;

	if (device_get_supply_regulator(rail, "vin-supply", &parent))
		return NULL;

	return parent;
}

/* NULL for a PMIC's rail. That counts no users, so it may feed much more than the panel. */
struct regulator_common_plat *auo_rail_switch(struct udevice *rail)
{
	if (device_is_compatible(rail, "regulator-fixed") ||
	    device_is_compatible(rail, "regulator-gpio"))
		return dev_get_plat(rail);

	return NULL;
}

/*
 * U-Boot sleeps off-on-delay-us in full, after each disable or, in later
 * releases, before each enable. The caller measures that time by the clock instead.
 */
uint auo_rail_take_off_time_ms(struct udevice *rail)
{
	struct regulator_common_plat *fixed;
	uint delay_us;

	for (; rail; rail = auo_rail_parent(rail)) {
		fixed = auo_rail_switch(rail);
		if (!fixed)
			break;

		/* one with no GPIO is only a wire */
		if (!dm_gpio_is_valid(&fixed->gpio))
			continue;

		delay_us = dev_read_u32_default(rail, "off-on-delay-us", fixed->off_on_delay_us);
		fixed->off_on_delay_us = 0;

		return DIV_ROUND_UP(delay_us, 1000);
	}

	return 0;
}

/* The regulator class leaves parents alone */
int auo_rail_on(struct udevice *rail)
{
	int ret;

	if (!rail)
		return 0;

	ret = auo_rail_on(auo_rail_parent(rail));
	if (ret)
		return ret;

	return regulator_set_enable_if_allowed(rail, true);
}

void auo_rail_off(struct udevice *rail)
{
	bool cut = false;
	int ret;

	while (rail && (!cut || auo_rail_switch(rail))) {
		ret = regulator_set_enable(rail, false);

		/* one with no GPIO is only a wire, and one that stays on needs its parent */
		if (!ret || ret == -EALREADY)
			cut = true;
		else if (ret != -ENOSYS)
			break;

		rail = auo_rail_parent(rail);
	}
}

/* Offsets move with each property that is added, so nodes are held by phandle */
static u32 auo_phandle(void *fdt, int node, const char *name)
{
	const fdt32_t *cell = fdt_getprop(fdt, node, name, NULL);

	return cell ? fdt32_to_cpu(*cell) : 0;
}

static void auo_keep_rail(void *fdt, u32 phandle)
{
	int node, depth;

	for (depth = 0; depth < AUO_MAX_CHAIN; depth++) {
		node = fdt_node_offset_by_phandle(fdt, phandle);
		if (node < 0 || fdt_setprop_empty(fdt, node, "regulator-boot-on"))
			break;
		phandle = auo_phandle(fdt, node, "vin-supply");
	}
}

/* Without regulator-boot-on in its device tree, Linux would cut the rails under the splash */
void auo_keep_rails(struct udevice *dev, void *fdt, bool lit)
{
	int panel = fdt_node_offset_by_compatible(fdt, -1, dev_read_string(dev, "compatible"));
	int light = fdt_node_offset_by_phandle(fdt, auo_phandle(fdt, panel, "backlight"));
	u32 vdd = auo_phandle(fdt, panel, "power-supply");
	u32 vled = auo_phandle(fdt, panel, "vled-supply");

	if (lit) {
		auo_keep_rail(fdt, auo_phandle(fdt, light, "power-supply"));
		auo_keep_rail(fdt, vled);
	}
	auo_keep_rail(fdt, vdd);
}
