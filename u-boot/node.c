// SPDX-License-Identifier: GPL-2.0-only
/* The panel's node, which is the one that Linux reads */

#include <dm.h>
#include <log.h>
#include <linux/libfdt.h>
#include <power/regulator.h>

#include "auo_lvds.h"
#include "models.h"

#define auo_refuse(dev, format, ...) \
	({ log_err("%s: " format "\n", (dev)->name, ##__VA_ARGS__); -EINVAL; })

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

static int auo_read_wait(struct udevice *dev, const char *name, uint *ms, uint min, uint max)
{
	*ms = dev_read_u32_default(dev, name, *ms);
	if (*ms < min || *ms > max)
		return auo_refuse(dev, "%s is %u, outside %u-%u", name, *ms, min, max);

	return 0;
}

static int auo_read_timing(struct udevice *dev, struct auo_model *model)
{
	struct display_timing t, *own = &model->timing;
	bool given = !dev_decode_panel_timing(dev, &t) && t.pixelclock.typ && t.hactive.typ;

	if (!own->hactive.typ) {
		if (!given)
			return auo_refuse(dev, "panel-timing is missing or incomplete");
		*own = t;

		return auo_read_wait(dev, "auo,signal-to-backlight-ms",
				     &model->video_to_light_ms, 10, 2000) ?:
		       auo_read_wait(dev, "auo,backlight-to-signal-off-ms",
				     &model->dark_to_video_ms, 10, 2000) ?:
		       auo_read_wait(dev, "auo,power-off-ms", &model->vdd_off_ms, 100, 5000);
	}

	/* some controllers can send only a multiple of 8 pixels */
	if (given && t.vactive.typ == own->vactive.typ &&
	    (t.hactive.typ == own->hactive.typ || t.hactive.typ == ALIGN(own->hactive.typ, 8)) &&
	    auo_within(t.pixelclock.typ / 1000, model->link_clock_khz, model->links) &&
	    auo_within(t.hactive.typ + t.hfront_porch.typ + t.hsync_len.typ + t.hback_porch.typ,
		       model->hperiod, model->links) &&
	    auo_within(t.vactive.typ + t.vfront_porch.typ + t.vsync_len.typ + t.vback_porch.typ,
		       model->vperiod, 1))
		*own = t;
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
		log_warning("%s: regulator-boot-on has raised %s out of turn; delete it\n",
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

	if (ofnode_parse_phandle_with_args(node, "pwms", "#pwm-cells", 0, 0, &args) ||
	    uclass_get_device_by_ofnode(UCLASS_PWM, args.node, &priv->pwm))
		return auo_refuse(dev, "cannot get pwms");

	priv->channel = args.args_count > 1 ? args.args[0] : 0;
	priv->period_ns = args.args_count ? args.args[args.args_count > 1] : 0;
	priv->inverted = args.args_count > 2 && args.args[2] & 1;

	/* 1/128 inside the range, for the controller to round */
	if (hz.max)
		priv->period_ns = clamp(priv->period_ns, 1000000000 / hz.max / 128 * 129 + 129,
					1000000000 / hz.min / 128 * 127);

	return priv->period_ns ? 0 : auo_refuse(dev, "pwms gives no period");
}

/* pwm-backlight's driver would block, and break the order, so its lines become ours */
static int auo_get_backlight(struct udevice *dev)
{
	ofnode node = auo_named(dev_ofnode(dev), "backlight");
	struct auo_priv *priv = dev_get_priv(dev);

	priv->level = min_t(u32, dev_read_u32_default(dev, "default-brightness", ~0),
			    AUO_MAX_LEVEL);

	if (dev_read_bool(dev, "pwms"))
		return ofnode_valid(node) ? auo_refuse(dev, "backlight and pwms are both set") :
					    auo_get_pwm(dev, dev_ofnode(dev));
	if (!ofnode_valid(node))
		return 0;

	if (ofnode_device_is_compatible(node, "pwm-backlight"))
		return auo_get_pwm(dev, node) ?:
		       auo_get_rail(dev, node, "power-supply", (struct auo_range){ },
				    &priv->vled[1]) ?:
		       auo_get_pin(dev, node, "enable-gpios", &priv->led_en[1]);

	/* gpio-backlight's driver can only switch on */
	if (ofnode_device_is_compatible(node, "gpio-backlight"))
		return auo_get_pin(dev, node, "gpios", &priv->light);

	if (uclass_get_device_by_ofnode(UCLASS_PANEL_BACKLIGHT, node, &priv->backlight))
		return auo_refuse(dev, "cannot get backlight");

	return 0;
}

/* Claims every line, and raises none */
int auo_read_node(struct udevice *dev)
{
	struct auo_priv *priv = dev_get_priv(dev);
	struct auo_model *model = &priv->model;
	ofnode node = dev_ofnode(dev);

	*model = *(struct auo_model *)dev_get_driver_data(dev);

	return auo_read_timing(dev, model) ?:
	       auo_get_rail(dev, node, "power-supply", model->vdd_mv, &priv->vdd) ?:
	       auo_get_rail(dev, node, "vled-supply", model->vled_mv, &priv->vled[0]) ?:
	       auo_get_pin(dev, node, "led-enable-gpios", &priv->led_en[0]) ?:
	       auo_get_backlight(dev) ?:
	       auo_get_pin(dev, node, "cabc-gpios", &priv->options[0]) ?:
	       auo_get_pin(dev, node, "color-engine-gpios", &priv->options[1]) ?:
	       auo_get_pin(dev, node, "bist-gpios", &priv->options[2]) ?:
	       auo_get_pin(dev, node, "enable-gpios", &priv->enable);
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

/* Without regulator-boot-on in its tree, Linux would cut the rails under the picture */
void auo_keep_rails(struct udevice *dev, void *fdt)
{
	int panel = fdt_node_offset_by_compatible(fdt, -1, dev_read_string(dev, "compatible"));
	int light = fdt_node_offset_by_phandle(fdt, auo_phandle(fdt, panel, "backlight"));
	u32 vdd = auo_phandle(fdt, panel, "power-supply");
	u32 vled = auo_phandle(fdt, panel, "vled-supply");

	auo_keep_rail(fdt, auo_phandle(fdt, light, "power-supply"));
	auo_keep_rail(fdt, vled);
	auo_keep_rail(fdt, vdd);
}
