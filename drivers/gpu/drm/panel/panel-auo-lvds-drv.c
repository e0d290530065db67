// SPDX-License-Identifier: GPL-2.0-only
/*
 * AUO LVDS notebook panels: the probe, and the glue to DRM and the driver core.
 *
 * There is no runtime PM here. The sheets limit how long VDD may be on without
 * a signal, and an autosuspend delay would break that limit.
 */

#include <linux/devm-helpers.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/property.h>

#include <drm/drm_drv.h>
#include <drm/drm_probe_helper.h>

#include "panel-auo-lvds.h"

static int auo_lvds_prepare(struct drm_panel *panel)
{
	struct auo_lvds *lvds = to_auo_lvds(panel);

	auo_lvds_handover_end(lvds);

	return auo_lvds_seq_raise(lvds, AUO_LVDS_PREPARED);
}

static int auo_lvds_enable(struct drm_panel *panel)
{
	struct auo_lvds *lvds = to_auo_lvds(panel);

	/* An EEPROM on VDD answers now, and is read while we wait for the backlight. */
	auo_lvds_ddc_retry(lvds, false);

	return auo_lvds_seq_raise(lvds, AUO_LVDS_ENABLED);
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
	struct auo_lvds *lvds = to_auo_lvds(panel);

	auo_lvds_link_display(lvds, connector->dev);
	auo_lvds_handover_end(lvds);

	/* A named model waits for the bus only once that cannot put off first light. */
	auo_lvds_ddc_retry(lvds, !lvds->desc->modes ||
			   READ_ONCE(lvds->seq.state) == AUO_LVDS_ENABLED);

	return auo_lvds_connector_fill(lvds, connector);
}

/* This is the first that a panel hears of a DRM device attaching to it. */
static enum drm_panel_orientation auo_lvds_get_orientation(struct drm_panel *panel)
{
	struct auo_lvds *lvds = to_auo_lvds(panel);
	struct drm_device *drm = auo_lvds_find_display(lvds);

	if (drm)
		auo_lvds_link_display(lvds, drm);
	auo_lvds_handover_end(lvds);

	return lvds->orientation;
}

static const struct drm_panel_funcs auo_lvds_funcs = {
	.prepare = auo_lvds_prepare,
	.enable = auo_lvds_enable,
	.disable = auo_lvds_disable,
	.unprepare = auo_lvds_unprepare,
	.get_modes = auo_lvds_get_modes,
	.get_orientation = auo_lvds_get_orientation,
	.get_timings = auo_lvds_get_timings,
};

/* A work of its own, since the event leads to a connector probe, which waits for the read. */
static void auo_lvds_edid_arrived(struct work_struct *work)
{
	struct auo_lvds *lvds = container_of(work, struct auo_lvds, edid_arrived);
	struct drm_device *drm = auo_lvds_display_get(lvds);

	if (drm && READ_ONCE(drm->registered) && auo_lvds_connector_is_stale(lvds))
		drm_kms_helper_hotplug_event(drm);
	drm_dev_put(drm);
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

	lvds->desc = device_get_match_data(dev);
	if (!lvds->desc)
		return -ENODEV;

	platform_set_drvdata(pdev, lvds);

	ret = auo_lvds_of_parse(lvds);
	if (ret)
		return ret;

	ret = auo_lvds_generic_parse(lvds);
	if (ret)
		return ret;

	ret = auo_lvds_lines_get(lvds);
	if (ret)
		return ret;

	ret = auo_lvds_pwm_get(lvds);
	if (ret)
		return ret;

	ret = auo_lvds_ddc_get(lvds);
	if (ret)
		return ret;

	/* Lines may move from here on, so nothing below may defer. */
	ret = auo_lvds_handover_start(lvds);
	if (ret)
		return ret;

	ret = devm_work_autocancel(dev, &lvds->edid_arrived, auo_lvds_edid_arrived);
	if (ret)
		return ret;

	ret = auo_lvds_ddc_start(lvds);
	if (ret)
		return ret;

	ret = auo_lvds_backlight_register(lvds);
	if (ret)
		return ret;

	ret = auo_lvds_debugfs_register(lvds);
	if (ret)
		return ret;

	drm_panel_add(&lvds->panel);

	return 0;
}

/* Not a devres action: the encoders' panel bridges are later ones, and would go first. */
static void auo_lvds_remove(struct platform_device *pdev)
{
	struct auo_lvds *lvds = platform_get_drvdata(pdev);

	drm_panel_remove(&lvds->panel);
	auo_lvds_release_encoders(lvds);
}

static void auo_lvds_shutdown(struct platform_device *pdev)
{
	struct auo_lvds *lvds = platform_get_drvdata(pdev);

	auo_lvds_seq_shutdown(lvds);
	auo_lvds_ddc_flush(lvds);
}

static int auo_lvds_suspend(struct device *dev)
{
	struct auo_lvds *lvds = dev_get_drvdata(dev);

	auo_lvds_seq_suspend(lvds, true);
	auo_lvds_ddc_flush(lvds);

	return 0;
}

static int auo_lvds_resume(struct device *dev)
{
	auo_lvds_seq_suspend(dev_get_drvdata(dev), false);

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(auo_lvds_pm_ops, auo_lvds_suspend, auo_lvds_resume);

static struct platform_driver auo_lvds_driver = {
	.probe = auo_lvds_probe,
	.remove = auo_lvds_remove,
	.shutdown = auo_lvds_shutdown,
	.driver = {
		.name = "panel-auo-lvds",
		.of_match_table = auo_lvds_of_match,
		.dev_groups = auo_lvds_groups,
		.pm = pm_sleep_ptr(&auo_lvds_pm_ops),
		/* Unlike rmmod, an unbind could not be refused while the panel is in use. */
		.suppress_bind_attrs = true,
		/* A probe can sit out the panel's off time. */
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	},
};
module_platform_driver(auo_lvds_driver);

MODULE_AUTHOR("panel-auo-lvds contributors <panel-auo-lvds@example.org>");
MODULE_DESCRIPTION("DRM driver for AUO LVDS notebook panels");
MODULE_LICENSE("GPL");
