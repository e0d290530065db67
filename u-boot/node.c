// SPDX-License-Identifier: GPL-2.0-only
/* The panel's node, which is the one that Linux reads */

#include <dm.h>
#include <power/regulator.h>

#include "auo_lvds.h"
#include "models.h"

static ofnode auo_named(ofnode node, const char *name)
{
	struct ofnode_phandle_args args;

	return ofnode_parse_phandle_with_args(node, name, NULL, 0, 0, &args) ? ofnode_null() :
									       args.node;
}

static bool auo_within(u32 value, struct auo_range range, uint factor)
{
	return value >= range.min * factor && (!range.max || value <= range.max * factor);
}

static int auo_read_number(struct udevice *dev, const char *name, uint *value, uint min, uint max)
{
	*value = dev_read_u32_default(dev, name, *value);
	if (*value < min || *value > max)
		return auo_refuse(dev, "%s is %u, outside %u-%u", name, *value, min, max);

	return 0;
}

static int auo_read_pwm_limits(struct udevice *dev, struct auo_model *model)
{
	u32 hz[2] = { model->pwm_hz.min, model->pwm_hz.max };

	if (dev_read_bool(dev, "auo,pwm-range-hz") &&
	    dev_read_u32_array(dev, "auo,pwm-range-hz", hz, ARRAY_SIZE(hz)))
		return auo_refuse(dev, "auo,pwm-range-hz needs two cells");
	if (hz[0] < 50 || hz[0] > hz[1] || hz[1] > 200000)
		return auo_refuse(dev, "auo,pwm-range-hz is %u-%u, outside 50-200000",
				  hz[0], hz[1]);

	model->pwm_hz.min = hz[0];
	model->pwm_hz.max = hz[1];

	return auo_read_number(dev, "auo,pwm-min-duty-percent", &model->min_duty_pct, 1, 50);
}

static bool auo_decode_timing(struct udevice *dev, struct display_timing *t)
{
	return !dev_decode_panel_timing(dev, t) && t->pixelclock.typ && t->hactive.typ;
}

/* auo,lvds-panel has only what its node gives */
static int auo_read_generic(struct udevice *dev, struct auo_model *model)
{
	const char *mapping = dev_read_string(dev, "data-mapping");
	ofnode ports = dev_read_subnode(dev, "ports");
	int ret;

	if (!auo_decode_timing(dev, &model->timing))
		return auo_refuse(dev, "panel-timing is missing or incomplete");

	model->vesa = mapping && !strcmp(mapping, "vesa-24");
	model->links = 1;
	if (ofnode_valid(ports) && ofnode_valid(ofnode_find_subnode(ports, "port@1")))
		model->links = 2;

	ret = auo_read_number(dev, "auo,signal-to-backlight-ms", &model->video_to_light_ms,
			      10, 2000);
	if (ret)
		return ret;

	ret = auo_read_number(dev, "auo,backlight-to-signal-off-ms", &model->dark_to_video_ms,
			      10, 2000);
	if (ret)
		return ret;

	ret = auo_read_number(dev, "auo,power-off-ms", &model->vdd_off_ms, 100, 5000);
	if (ret)
		return ret;

	return auo_read_pwm_limits(dev, model);
}

static bool auo_datasheet_allows(const struct auo_model *model, const struct display_timing *t)
{
	u32 width = model->timing.hactive.typ;

	/* some controllers can send only a multiple of 8 pixels */
	if (t->hactive.typ != width && t->hactive.typ != ALIGN(width, 8))
		return false;

	return t->vactive.typ == model->timing.vactive.typ &&
	       auo_within(t->pixelclock.typ / 1000, model->link_clock_khz, model->links) &&
	       auo_within(auo_htotal(t), model->hperiod, model->links) &&
	       auo_within(auo_vtotal(t), model->vperiod, 1);
}

static int auo_read_model(struct udevice *dev, struct auo_model *model)
{
	struct display_timing t;

	*model = *(struct auo_model *)dev_get_driver_data(dev);
	if (!model->timing.hactive.typ)
		return auo_read_generic(dev, model);

	if (auo_decode_timing(dev, &t) && auo_datasheet_allows(model, &t))
		model->timing = t;
	else if (ofnode_valid(dev_read_subnode(dev, "panel-timing")))
		log_warning("%s: panel-timing not used: the datasheet does not allow it\n",
			    dev->name);

	return 0;
}

static int auo_get_rail(struct udevice *dev, ofnode node, const char *name,
			struct auo_range mv, struct udevice **railp)
{
	struct dm_regulator_uclass_plat *plat;
	struct udevice *source;
	int uv = 0, depth = 0;

	if (!ofnode_has_property(node, name))
		return 0;
	if (uclass_get_device_by_ofnode(UCLASS_REGULATOR, auo_named(node, name), railp))
		return auo_refuse(dev, "cannot get %s", name);

	for (source = *railp; source; source = auo_rail_parent(source)) {
		if (++depth > AUO_MAX_CHAIN)
			return auo_refuse(dev, "%s has a loop of vin-supply, or over %d regulators",
					  name, AUO_MAX_CHAIN);
		/* a switch has the voltage of its parent */
		if (uv <= 0)
			uv = regulator_get_value(source);
	}
	if (mv.max && uv > (int)mv.max * 1000)
		return auo_refuse(dev, "%s is %d mV, outside %u-%u mV", name, uv / 1000,
				  mv.min, mv.max);

	plat = dev_get_uclass_plat(*railp);
	if (plat->boot_on && !plat->always_on)
		log_warning("%s: regulator-boot-on has raised %s too early; delete it\n",
			    dev->name, name);

	return 0;
}

/* This also drives it low */
static int auo_get_pin(struct udevice *dev, ofnode node, const char *name,
		       struct gpio_desc *pin)
{
	if (ofnode_has_property(node, name) &&
	    gpio_request_by_name_nodev(node, name, 0, pin, GPIOD_IS_OUT))
		return auo_refuse(dev, "cannot get %s", name);

	return 0;
}

static int auo_get_pwm(struct udevice *dev, ofnode node)
{
	struct auo_priv *priv = dev_get_priv(dev);
	struct auo_range hz = priv->model.pwm_hz;
	struct ofnode_phandle_args args;
	uint shortest, longest;

	if (ofnode_parse_phandle_with_args(node, "pwms", "#pwm-cells", 0, 0, &args) ||
	    uclass_get_device_by_ofnode(UCLASS_PWM, args.node, &priv->pwm))
		return auo_refuse(dev, "cannot get pwms");

	priv->channel = args.args_count > 1 ? args.args[0] : 0;
	priv->period_ns = args.args_count ? args.args[args.args_count > 1] : 0;
	priv->inverted = args.args_count > 2 && args.args[2] & 1;

	/* 1/128 inside the range, for the controller to round, or else its middle */
	if (hz.max) {
		shortest = 1000000000 / hz.max / 128 * 129 + 129;
		longest = 1000000000 / hz.min / 128 * 127;
		if (shortest > longest)
			priv->period_ns = 2000000000 / (hz.min + hz.max);
		else
			priv->period_ns = clamp(priv->period_ns, shortest, longest);
	}

	return priv->period_ns ? 0 : auo_refuse(dev, "pwms gives no period");
}

/* pwm-backlight's driver would block, and violate the order, so we drive its signals */
static int auo_get_pwm_backlight(struct udevice *dev, ofnode node)
{
	struct auo_priv *priv = dev_get_priv(dev);
	int ret;

	ret = auo_get_pwm(dev, node);
	if (ret)
		return ret;

	ret = auo_get_rail(dev, node, "power-supply", (struct auo_range){ }, &priv->vled[1]);
	if (ret)
		return ret;

	return auo_get_pin(dev, node, "enable-gpios", &priv->led_en[1]);
}

static int auo_get_backlight(struct udevice *dev)
{
	ofnode node = auo_named(dev_ofnode(dev), "backlight");
	struct auo_priv *priv = dev_get_priv(dev);

	priv->level = min_t(u32, dev_read_u32_default(dev, "default-brightness", ~0),
			    AUO_MAX_LEVEL);

	if (dev_read_bool(dev, "pwms") && ofnode_valid(node))
		return auo_refuse(dev, "backlight and pwms are both set");
	if (dev_read_bool(dev, "pwms"))
		return auo_get_pwm(dev, dev_ofnode(dev));
	if (!ofnode_valid(node))
		return 0;

	if (ofnode_device_is_compatible(node, "pwm-backlight"))
		return auo_get_pwm_backlight(dev, node);

	/* gpio-backlight's driver can only switch on */
	if (ofnode_device_is_compatible(node, "gpio-backlight"))
		return auo_get_pin(dev, node, "gpios", &priv->light);

	if (uclass_get_device_by_ofnode(UCLASS_PANEL_BACKLIGHT, node, &priv->backlight))
		return auo_refuse(dev, "cannot get backlight");

	return 0;
}

/* Claims every signal, and raises none */
int auo_read_node(struct udevice *dev)
{
	static const char * const options[] = { "cabc-gpios", "color-engine-gpios", "bist-gpios" };
	struct auo_priv *priv = dev_get_priv(dev);
	struct auo_model *model = &priv->model;
	ofnode node = dev_ofnode(dev);
	int i, ret;

	ret = auo_read_model(dev, model);
	if (ret)
		return ret;

	ret = auo_get_rail(dev, node, "power-supply", model->vdd_mv, &priv->vdd);
	if (ret)
		return ret;

	ret = auo_get_rail(dev, node, "vled-supply", model->vled_mv, &priv->vled[0]);
	if (ret)
		return ret;

	ret = auo_get_pin(dev, node, "led-enable-gpios", &priv->led_en[0]);
	if (ret)
		return ret;

	ret = auo_get_backlight(dev);
	if (ret)
		return ret;

	for (i = 0; i < ARRAY_SIZE(options); i++) {
		ret = auo_get_pin(dev, node, options[i], &priv->options[i]);
		if (ret)
			return ret;
	}

	return auo_get_pin(dev, node, "enable-gpios", &priv->enable);
}
