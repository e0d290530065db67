// SPDX-License-Identifier: GPL-2.0-only
/* auo,lvds-panel: any notebook LVDS panel, whose datasheet the device tree stands in for. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/media-bus-format.h>
#include <linux/of.h>

#include "features.h"

/*
 * All is inferred: each wait is the longest of the named models', and each
 * range the narrowest (VLED: of the panels with their own LED driver).
 */
const struct auo_lvds_desc auo_lvds_generic_desc = {
	.name = "lvds-panel",
	.bpc = 6,
	.subpixel_order = AUO_LVDS_STRIPE_UNKNOWN,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	.vdd_mv = { 3000, 3600 },
	.vled_mv = { 7000, 21000 },
	.pwm = { .hz = { 200, 1000 }, .min_duty_pct = 5 },
	.delays = {
		.vdd_rise_ms = 10,
		.vdd_to_video_max_ms = 50,
		.video_to_light_ms = 300,
		.vled_rise_ms = 10,
		.vled_to_pwm_ms = 10,
		.pwm_to_en_ms = 10,
		.en_to_pwm_ms = 10,
		.pwm_to_vled_ms = 10,
		.vled_fall_ms = 10,
		.dark_to_video_ms = 200,
		.video_to_vdd_max_ms = 50,
		.vdd_fall_ms = 10,
		.vdd_off_ms = 500,
	},
};

/* In the order of auo_lvds_generic.given_ms. */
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
		&lvds->desc.delays.video_to_light_ms,
		&lvds->desc.delays.dark_to_video_ms,
		&lvds->desc.delays.vdd_off_ms,
	};
	struct device *dev = lvds->panel.dev;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(auo_lvds_waits); i++) {
		struct auo_lvds_range allowed = auo_lvds_waits[i].ms;
		const char *name = auo_lvds_waits[i].name;
		u32 ms = 0;

		if (of_property_read_u32(dev->of_node, name, &ms) == -EINVAL)
			continue;

		if (!lvds->generic) {
			dev_warn(dev, "%s not used: %s has its own datasheet\n", name,
				 lvds->model->name);
			continue;
		}

		if (ms < allowed.min || ms > allowed.max)
			return dev_err_probe(dev, -ERANGE, "%s is %u, outside %u-%u\n", name, ms,
					     allowed.min, allowed.max);

		lvds->generic->given_ms[i] = ms;
		*delays[i] = ms;
	}

	return 0;
}

int auo_lvds_generic_parse(struct auo_lvds *lvds)
{
	struct auo_lvds_desc *desc = &lvds->desc;
	struct device *dev = lvds->panel.dev;
	struct gpio_desc *reset;
	int ret;

	if (lvds->model == &auo_lvds_generic_desc) {
		lvds->generic = devm_kzalloc(dev, sizeof(*lvds->generic), GFP_KERNEL);
		if (!lvds->generic)
			return -ENOMEM;
	}

	ret = auo_lvds_generic_waits(lvds);
	if (ret || !lvds->generic)
		return ret;

	of_property_read_u32(dev->of_node, "width-mm", &desc->width_mm);
	of_property_read_u32(dev->of_node, "height-mm", &desc->height_mm);

	/* As panel-lvds reads them, but DE is high unless it is said not to be. */
	desc->bus_flags |= lvds->video->timing_flags;
	if (desc->bus_flags & DRM_BUS_FLAG_DE_LOW)
		desc->bus_flags &= ~DRM_BUS_FLAG_DE_HIGH;
	if (of_property_read_bool(dev->of_node, "data-mirror"))
		desc->bus_flags |= DRM_BUS_FLAG_DATA_LSB_TO_MSB;

	/* No notebook panel has this pin. panel-lvds sets it once, and boards count on that. */
	reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_HIGH);
	if (IS_ERR(reset))
		return dev_err_probe(dev, PTR_ERR(reset), "cannot get reset-gpios\n");

	return 0;
}
