// SPDX-License-Identifier: GPL-2.0-only
/*
 * AUO LVDS notebook panels: the probe, and the glue to DRM and the driver core.
 *
 * There is no runtime PM here. The datasheets limit how long VDD may be on
 * without a signal, and an autosuspend delay would violate that limit.
 */

#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include <drm/drm_modes.h>

#include "display.h"
#include "features.h"

static struct auo_lvds *to_auo_lvds(struct drm_panel *panel)
{
	return container_of(panel, struct auo_lvds, panel);
}

static int auo_lvds_prepare(struct drm_panel *panel)
{
	struct auo_lvds *lvds = to_auo_lvds(panel);

	/* User space can set a mode without probing the connector. */
	if (!READ_ONCE(lvds->ordered))
		auo_lvds_order_display(lvds, auo_lvds_find_display(panel->dev->of_node));

	auo_lvds_handover_claim(lvds);

	return auo_lvds_seq_raise(lvds, AUO_LVDS_PREPARED);
}

static int auo_lvds_enable(struct drm_panel *panel)
{
	/* An EEPROM on VDD answers now, and is read while we wait for the backlight. */
	auo_lvds_eeprom_try(to_auo_lvds(panel));

	return auo_lvds_seq_raise(to_auo_lvds(panel), AUO_LVDS_ENABLED);
}

static int auo_lvds_disable(struct drm_panel *panel)
{
	auo_lvds_seq_lower(to_auo_lvds(panel), AUO_LVDS_PREPARED);

	return 0;
}

static int auo_lvds_unprepare(struct drm_panel *panel)
{
	auo_lvds_seq_lower(to_auo_lvds(panel), AUO_LVDS_OFF);

	return 0;
}

static int auo_lvds_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;
	struct auo_lvds *lvds = to_auo_lvds(panel);
	struct auo_lvds_desc desc = lvds->desc;
	struct drm_display_mode *mode;
	int i, count = 0;

	auo_lvds_order_display(lvds, connector->dev);
	auo_lvds_handover_attach(lvds);
	auo_lvds_generic_refetch_edid(lvds);

	/* First, since the EDID's parser resets the display info. */
	count += auo_lvds_connector_add_edid(lvds, connector, &desc);

	info->bpc = desc.bpc;
	info->width_mm = desc.width_mm;
	info->height_mm = desc.height_mm;
	info->subpixel_order = desc.subpixel_order;
	info->bus_flags = desc.bus_flags;

	/*
	 * For the console, under a display driver that never asked. It is too
	 * late for the connector's property: DRM warns of one added now.
	 */
	if (info->panel_orientation == DRM_MODE_PANEL_ORIENTATION_UNKNOWN)
		info->panel_orientation = lvds->video.orientation;

	if (drm_display_info_set_bus_formats(info, &desc.bus_format, 1))
		desc.num_modes = 0;

	for (i = 0; i < desc.num_modes; i++) {
		mode = drm_mode_duplicate(connector->dev, &desc.modes[i]);
		if (!mode)
			break;

		mode->type = DRM_MODE_TYPE_DRIVER;
		if (i == 0)
			mode->type |= DRM_MODE_TYPE_PREFERRED;
		drm_mode_set_name(mode);
		drm_mode_probed_add(connector, mode);
		count++;
	}

	/*
	 * On a count of 0 the probe helper makes up modes up to 1024x768. No
	 * panel here can show them, and the console would power it up to try.
	 */
	return max(count, 1);
}

static enum drm_panel_orientation auo_lvds_get_orientation(struct drm_panel *panel)
{
	struct auo_lvds *lvds = to_auo_lvds(panel);

	/* A display driver that asks for this does so as it attaches. */
	auo_lvds_order_display(lvds, auo_lvds_find_display(panel->dev->of_node));
	auo_lvds_handover_attach(lvds);

	return lvds->video.orientation;
}

static const struct drm_panel_funcs auo_lvds_funcs = {
	.prepare = auo_lvds_prepare,
	.enable = auo_lvds_enable,
	.disable = auo_lvds_disable,
	.unprepare = auo_lvds_unprepare,
	.get_modes = auo_lvds_get_modes,
	.get_orientation = auo_lvds_get_orientation,
};

/* Read the device tree and get the suppliers. This may defer, so it switches nothing. */
static int auo_lvds_claim(struct auo_lvds *lvds)
{
	int ret;

	ret = auo_lvds_watch_init(lvds);
	if (ret)
		return ret;

	ret = auo_lvds_video_parse(lvds);
	if (ret)
		return ret;

	ret = auo_lvds_generic_parse(lvds);
	if (ret)
		return ret;

	ret = auo_lvds_splash_parse(lvds);
	if (ret)
		return ret;

	ret = auo_lvds_lines_get(lvds);
	if (ret)
		return ret;

	ret = auo_lvds_options_get(lvds);
	if (ret)
		return ret;

	ret = auo_lvds_pwm_get(lvds);
	if (ret)
		return ret;

	ret = auo_lvds_eeprom_get(lvds);
	if (ret)
		return ret;

	auo_lvds_order_suppliers(lvds);

	return 0;
}

/* This switches supplies and pins, so none of it may defer. */
static int auo_lvds_start(struct auo_lvds *lvds)
{
	int ret;

	ret = auo_lvds_seq_init(lvds);
	if (ret)
		return ret;

	ret = auo_lvds_handover_start(lvds);
	if (ret)
		return ret;

	ret = auo_lvds_generic_set_reset(lvds);
	if (ret)
		return ret;

	ret = auo_lvds_generic_fetch_edid(lvds);
	if (ret)
		return ret;

	ret = auo_lvds_backlight_register(lvds);
	if (ret)
		return ret;

	ret = auo_lvds_debugfs_register(lvds);
	if (ret)
		return ret;

	auo_lvds_eeprom_try(lvds);

	return 0;
}

static int auo_lvds_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct auo_lvds *lvds;
	int ret;

	lvds = devm_drm_panel_alloc(dev, struct auo_lvds, panel, &auo_lvds_funcs,
				    DRM_MODE_CONNECTOR_LVDS);
	if (IS_ERR(lvds))
		return PTR_ERR(lvds);

	ret = auo_lvds_generic_check(dev);
	if (ret)
		return ret;

	lvds->model = device_get_match_data(dev);
	if (!lvds->model)
		return -ENODEV;

	lvds->desc = *lvds->model;
	platform_set_drvdata(pdev, lvds);

	ret = auo_lvds_claim(lvds);
	if (ret)
		return ret;

	ret = auo_lvds_start(lvds);
	if (ret)
		return ret;

	drm_panel_add(&lvds->panel);

	return 0;
}

static void auo_lvds_remove(struct platform_device *pdev)
{
	struct auo_lvds *lvds = platform_get_drvdata(pdev);

	drm_panel_remove(&lvds->panel);
}

static void auo_lvds_shutdown(struct platform_device *pdev)
{
	struct auo_lvds *lvds = platform_get_drvdata(pdev);

	auo_lvds_handover_halt(lvds);
	auo_lvds_seq_shutdown(lvds);
	auo_lvds_eeprom_flush(lvds);
}

static struct platform_driver auo_lvds_driver = {
	.probe = auo_lvds_probe,
	.remove = auo_lvds_remove,
	.shutdown = auo_lvds_shutdown,
	.driver = {
		.name = "panel-auo-lvds",
		.of_match_table = auo_lvds_of_match,
		.dev_groups = auo_lvds_groups,
		.pm = pm_sleep_ptr(&auo_lvds_pm_ops),
		/* A probe may have to wait for the panel's off time. */
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	},
};
module_platform_driver(auo_lvds_driver);

MODULE_AUTHOR("panel-auo-lvds contributors <panel-auo-lvds@example.org>");
MODULE_DESCRIPTION("DRM driver for AUO LVDS notebook panels");
MODULE_LICENSE("GPL");
