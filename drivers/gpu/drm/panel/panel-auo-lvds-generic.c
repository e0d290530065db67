// SPDX-License-Identifier: GPL-2.0-only
/* What only auo,lvds-panel takes from the device tree, having no datasheet of its own. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/of.h>

#include "panel-auo-lvds.h"

/* In the order of auo_lvds.given_ms. */
static const struct {
	const char *name;
	struct auo_lvds_range ms;
} auo_lvds_waits[] = {
	{ "auo,signal-to-backlight-ms", { 10, 2000 } },
	{ "auo,backlight-to-signal-off-ms", { 10, 2000 } },
	{ "auo,power-off-ms", { 100, 5000 } },
};

static int auo_lvds_generic_waits(struct auo_lvds *lvds)
{
	u16 *delays[] = {
		&lvds->delays.video_to_light_ms,
		&lvds->delays.dark_to_video_ms,
		&lvds->delays.vdd_off_ms,
	};
	struct device *dev = lvds->panel.dev;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(auo_lvds_waits); i++) {
		struct auo_lvds_range allowed = auo_lvds_waits[i].ms;
		const char *name = auo_lvds_waits[i].name;
		u32 ms = 0;

		if (of_property_read_u32(dev->of_node, name, &ms) == -EINVAL)
			continue;

		if (lvds->desc->modes) {
			dev_warn(dev, "%s not used: %s has its own datasheet\n", name,
				 lvds->desc->name);
			continue;
		}

		if (ms < allowed.min || ms > allowed.max)
			return dev_err_probe(dev, -ERANGE, "%s is %u, outside %u-%u\n", name, ms,
					     allowed.min, allowed.max);

		lvds->given_ms[i] = ms;
		*delays[i] = ms;
	}

	return 0;
}

int auo_lvds_generic_parse(struct auo_lvds *lvds)
{
	struct device *dev = lvds->panel.dev;
	int ret = auo_lvds_generic_waits(lvds);

	if (ret || lvds->desc->modes)
		return ret;

	of_property_read_u32(dev->of_node, "width-mm", &lvds->width_mm);
	of_property_read_u32(dev->of_node, "height-mm", &lvds->height_mm);

	/* As panel-lvds reads them, but DE is high unless it is said not to be. */
	lvds->bus_flags |= lvds->timing_flags;
	if (lvds->bus_flags & DRM_BUS_FLAG_DE_LOW)
		lvds->bus_flags &= ~DRM_BUS_FLAG_DE_HIGH;
	if (of_property_read_bool(dev->of_node, "data-mirror"))
		lvds->bus_flags |= DRM_BUS_FLAG_DATA_LSB_TO_MSB;

	/* No notebook panel has this pin. panel-lvds sets it once, and boards count on that. */
	ret = PTR_ERR_OR_ZERO(devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_HIGH));

	return ret ? dev_err_probe(dev, ret, "cannot get reset-gpios\n") : 0;
}
