// SPDX-License-Identifier: GPL-2.0-only
/* auo,lvds-panel: any notebook LVDS panel, with limits from the device tree. */

#include <linux/device.h>
#include <linux/media-bus-format.h>
#include <linux/of.h>

#include "features.h"

/*
 * These values are inferred. Each delay is the longest of the named models, and
 * each range is the narrowest.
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
		.pwm_to_en_max_ms = 180,
		.en_to_pwm_ms = 10,
		.en_to_pwm_max_ms = 180,
		.pwm_to_vled_ms = 10,
		.vled_fall_ms = 10,
		.dark_to_video_ms = 200,
		.video_to_vdd_max_ms = 50,
		.vdd_fall_ms = 10,
		.vdd_off_ms = 500,
	},
};

/* What the node may give in a datasheet's place. */
static const char * const auo_lvds_generic_properties[] = {
	"auo,signal-to-backlight-ms",
	"auo,backlight-to-signal-off-ms",
	"auo,power-off-ms",
	"auo,pwm-range-hz",
	"auo,pwm-min-duty-percent",
};

/* @value is 0 if the node lacks the property. */
static int auo_lvds_generic_read(struct device *dev, const char *name, unsigned int index,
				 u32 min, u32 max, u32 *value)
{
	*value = 0;
	if (!of_property_present(dev->of_node, name))
		return 0;

	of_property_read_u32_index(dev->of_node, name, index, value);
	if (*value < min || *value > max)
		return dev_err_probe(dev, -ERANGE, "%s is %u, outside %u-%u\n", name, *value,
				     min, max);

	return 0;
}

static int auo_lvds_generic_waits(struct auo_lvds *lvds)
{
	struct auo_lvds_delays *delays = &lvds->desc.delays;
	u32 *given_ms = lvds->generic->given_ms;
	struct device *dev = lvds->panel.dev;
	int ret;

	ret = auo_lvds_generic_read(dev, "auo,signal-to-backlight-ms", 0, 10, 2000, &given_ms[0]);
	if (ret)
		return ret;

	ret = auo_lvds_generic_read(dev, "auo,backlight-to-signal-off-ms", 0, 10, 2000,
				    &given_ms[1]);
	if (ret)
		return ret;

	ret = auo_lvds_generic_read(dev, "auo,power-off-ms", 0, 100, 5000, &given_ms[2]);
	if (ret)
		return ret;

	if (given_ms[0])
		delays->video_to_light_ms = given_ms[0];
	if (given_ms[1])
		delays->dark_to_video_ms = given_ms[1];
	if (given_ms[2])
		delays->vdd_off_ms = given_ms[2];

	return 0;
}

static int auo_lvds_generic_pwm_limits(struct auo_lvds *lvds)
{
	struct auo_lvds_pwm_limits *limits = &lvds->desc.pwm;
	struct device *dev = lvds->panel.dev;
	struct auo_lvds_range hz;
	u32 percent;
	int ret;

	ret = auo_lvds_generic_read(dev, "auo,pwm-range-hz", 0, 50, 200000, &hz.min);
	if (ret)
		return ret;

	ret = auo_lvds_generic_read(dev, "auo,pwm-range-hz", 1, hz.min, 200000, &hz.max);
	if (ret)
		return ret;

	ret = auo_lvds_generic_read(dev, "auo,pwm-min-duty-percent", 0, 1, 50, &percent);
	if (ret)
		return ret;

	if (hz.max)
		limits->hz = hz;
	if (percent)
		limits->min_duty_pct = percent;

	return 0;
}

static void auo_lvds_generic_warn_unused(struct auo_lvds *lvds)
{
	struct device *dev = lvds->panel.dev;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(auo_lvds_generic_properties); i++)
		if (of_property_present(dev->of_node, auo_lvds_generic_properties[i]))
			dev_warn(dev, "%s not used: %s has its own datasheet\n",
				 auo_lvds_generic_properties[i], lvds->model->name);
}

int auo_lvds_generic_parse(struct auo_lvds *lvds)
{
	struct auo_lvds_desc *desc = &lvds->desc;
	struct device *dev = lvds->panel.dev;
	struct gpio_desc *reset;
	int ret;

	if (lvds->model != &auo_lvds_generic_desc) {
		auo_lvds_generic_warn_unused(lvds);
		return 0;
	}

	lvds->generic = devm_kzalloc(dev, sizeof(*lvds->generic), GFP_KERNEL);
	if (!lvds->generic)
		return -ENOMEM;

	lvds->generic->lvds = lvds;

	ret = auo_lvds_generic_waits(lvds);
	if (ret)
		return ret;

	ret = auo_lvds_generic_pwm_limits(lvds);
	if (ret)
		return ret;

	of_property_read_u32(dev->of_node, "width-mm", &desc->width_mm);
	of_property_read_u32(dev->of_node, "height-mm", &desc->height_mm);

	/* As panel-lvds reads them, but DE is high unless it is said not to be. */
	desc->bus_flags |= lvds->video.timing_flags;
	if (desc->bus_flags & DRM_BUS_FLAG_DE_LOW)
		desc->bus_flags &= ~DRM_BUS_FLAG_DE_HIGH;
	if (of_property_read_bool(dev->of_node, "data-mirror"))
		desc->bus_flags |= DRM_BUS_FLAG_DATA_LSB_TO_MSB;

	reset = auo_lvds_gpio_get(dev, "reset");
	if (IS_ERR(reset))
		return PTR_ERR(reset);

	lvds->generic->reset = reset;

	return 0;
}

int auo_lvds_generic_set_reset(struct auo_lvds *lvds)
{
	int ret;

	if (!lvds->generic || !lvds->generic->reset)
		return 0;

	/* No notebook panel has this pin. panel-lvds sets it once, and boards count on that. */
	ret = auo_lvds_gpio_set(lvds->generic->reset, true);
	if (ret)
		return dev_err_probe(lvds->panel.dev, ret, "cannot set reset-gpios\n");

	return 0;
}
