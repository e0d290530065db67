// SPDX-License-Identifier: GPL-2.0-only
/*
 * A display controller of one pipe, which scans nothing out.
 *
 * It usually feeds mainline's lvds-encoder, whose power-down line shows when
 * LVDS runs. With "own-encoder" it is the encoder too, and leaves a boot
 * loader's signal running, which lvds-encoder does not.
 */

#include <linux/module.h>
#include <linux/of.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_simple_kms_helper.h>

#include "vboard.h"

static bool display_goes_last;
module_param(display_goes_last, bool, 0644);
MODULE_PARM_DESC(display_goes_last, "Shut the display down after the panel, despite device links");

static bool display_stays_awake;
module_param(display_stays_awake, bool, 0644);
MODULE_PARM_DESC(display_stays_awake, "Leave the pipe on in system suspend");

struct vboard_display {
	struct drm_device drm;
	struct drm_simple_display_pipe pipe;
};

static struct drm_device *vboard_late_drm;

static void vboard_pipe_enable(struct drm_simple_display_pipe *pipe, struct drm_crtc_state *crtc,
			       struct drm_plane_state *plane)
{
	const struct drm_display_mode *mode = &crtc->adjusted_mode;
	struct drm_display_info *info = NULL;
	struct drm_connector_list_iter iter;
	struct drm_connector *connector;

	drm_connector_list_iter_begin(pipe->crtc.dev, &iter);
	drm_for_each_connector_iter(connector, &iter)
		info = &connector->display_info;
	drm_connector_list_iter_end(&iter);

	vboard_log("scanout %d %u %u %u %u", mode->clock, mode->hdisplay, mode->htotal,
		   mode->vdisplay, mode->vtotal);
	if (info && info->num_bus_formats)
		vboard_log("bus %#x %u %#x", info->bus_formats[0], info->bpc, info->bus_flags);
}

static const struct drm_simple_display_pipe_funcs vboard_pipe_funcs = {
	.enable = vboard_pipe_enable,
};

static void vboard_encoder_enable(struct drm_encoder *encoder)
{
	vboard_set(VBOARD_LVDS, true);
}

static void vboard_encoder_disable(struct drm_encoder *encoder)
{
	vboard_set(VBOARD_LVDS, false);
}

static const struct drm_encoder_helper_funcs vboard_encoder_funcs = {
	.enable = vboard_encoder_enable,
	.disable = vboard_encoder_disable,
};

static const struct drm_mode_config_funcs vboard_mode_config_funcs = {
	.fb_create = drm_gem_fb_create,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

DEFINE_DRM_GEM_FOPS(vboard_fops);

static const struct drm_driver vboard_drm_driver = {
	.driver_features = DRIVER_MODESET | DRIVER_GEM | DRIVER_ATOMIC,
	.fops = &vboard_fops,
	DRM_GEM_SHMEM_DRIVER_OPS,
	VBOARD_DRM_DATE
	.name = "vboard",
	.desc = "Virtual board",
};

static void vboard_display_stop(void *drm)
{
	drm_dev_unplug(drm);
	drm_atomic_helper_shutdown(drm);
}

static int vboard_display_probe(struct platform_device *pdev)
{
	static const u32 formats[] = { DRM_FORMAT_XRGB8888 };
	struct device *dev = &pdev->dev;
	struct vboard_display *display;
	struct drm_bridge *bridge;
	struct drm_device *drm;
	int ret;

	bridge = devm_drm_of_get_bridge(dev, dev->of_node, 0, 0);
	if (IS_ERR(bridge))
		return PTR_ERR(bridge);

	display = devm_drm_dev_alloc(dev, &vboard_drm_driver, struct vboard_display, drm);
	if (IS_ERR(display))
		return PTR_ERR(display);

	drm = &display->drm;
	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	drm->mode_config.max_width = 4096;
	drm->mode_config.max_height = 4096;
	drm->mode_config.funcs = &vboard_mode_config_funcs;

	ret = drm_simple_display_pipe_init(drm, &display->pipe, &vboard_pipe_funcs, formats,
					   ARRAY_SIZE(formats), NULL, NULL) ?:
	      drm_simple_display_pipe_attach_bridge(&display->pipe, bridge);
	if (ret)
		return ret;

	if (of_property_read_bool(dev->of_node, "own-encoder"))
		drm_encoder_helper_add(&display->pipe.encoder, &vboard_encoder_funcs);

	/* Later kernels' panel bridge does this itself; in 6.1 it is the caller's job. */
	drm_panel_bridge_set_orientation(list_first_entry(&drm->mode_config.connector_list,
							  struct drm_connector, head),
					 list_last_entry(&display->pipe.encoder.bridge_chain,
							 struct drm_bridge, chain_node));

	drm_mode_config_reset(drm);
	platform_set_drvdata(pdev, drm);

	return drm_dev_register(drm, 0) ?: devm_add_action_or_reset(dev, vboard_display_stop, drm);
}

static void vboard_display_shutdown(struct platform_device *pdev)
{
	if (display_goes_last)
		vboard_late_drm = platform_get_drvdata(pdev);
	else
		drm_atomic_helper_shutdown(platform_get_drvdata(pdev));
}

void vboard_display_late_shutdown(void)
{
	if (vboard_late_drm)
		drm_atomic_helper_shutdown(vboard_late_drm);
}

static int vboard_display_suspend(struct device *dev)
{
	return display_stays_awake ? 0 : drm_mode_config_helper_suspend(dev_get_drvdata(dev));
}

static int vboard_display_resume(struct device *dev)
{
	return display_stays_awake ? 0 : drm_mode_config_helper_resume(dev_get_drvdata(dev));
}

static DEFINE_SIMPLE_DEV_PM_OPS(vboard_display_pm, vboard_display_suspend, vboard_display_resume);

VBOARD_DRIVER(display, .shutdown = vboard_display_shutdown, .driver.pm = &vboard_display_pm);
