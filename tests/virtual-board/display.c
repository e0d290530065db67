// SPDX-License-Identifier: GPL-2.0-only
/*
 * A display controller of one CRTC, which scans nothing out.
 *
 * It usually feeds a mainline encoder. With "own-encoder" it is the encoder too,
 * leaves a boot loader's signal running, and can stand in for another driver:
 *
 *   starts-early    the CRTC starts the signal, before the panel's prepare
 *   stops-late      the CRTC stops it, after the panel's unprepare
 *   start-delay-us  from the panel's prepare to the signal
 *   stop-delay-us   from the signal's end to the panel's unprepare
 *
 * With "component", the card binds when that device becomes a component.
 */

#include <linux/component.h>
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/of.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_drv.h>
#include <drm/drm_encoder.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_panel.h>

#include "vboard.h"

static bool display_fbdev;
module_param(display_fbdev, bool, 0644);
MODULE_PARM_DESC(display_fbdev, "Register a framebuffer device");

static bool display_goes_last;
module_param(display_goes_last, bool, 0644);
MODULE_PARM_DESC(display_goes_last, "Shut it down after the panel, despite device links");

static bool display_stays_awake;
module_param(display_stays_awake, bool, 0644);
MODULE_PARM_DESC(display_stays_awake, "Leave the CRTC on in system suspend");

struct vboard_display {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
};

static struct drm_device *vboard_late_drm;

static bool vboard_display_has(struct drm_device *drm, const char *property)
{
	return of_property_read_bool(drm->dev->of_node, property);
}

static void vboard_display_delay(struct drm_device *drm, const char *property)
{
	u32 us;

	if (!of_property_read_u32(drm->dev->of_node, property, &us))
		usleep_range(us, us + 1);
}

/* As on most controllers, so that the CRTC goes off with a client's last framebuffer. */
static int vboard_crtc_check_state(struct drm_crtc *crtc, struct drm_crtc_state *next)
{
	return next->enable && !next->plane_mask ? -EINVAL : 0;
}

static int vboard_crtc_check(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	return vboard_crtc_check_state(crtc, drm_atomic_get_new_crtc_state(state, crtc));
}

static void vboard_crtc_enable(struct drm_crtc *crtc, VBOARD_STATE_ARG(crtc, enable) state)
{
	const struct drm_display_mode *mode = &crtc->state->adjusted_mode;
	struct drm_display_info *info = NULL;
	struct drm_connector_list_iter iter;
	struct drm_connector *connector;

	drm_connector_list_iter_begin(crtc->dev, &iter);
	drm_for_each_connector_iter(connector, &iter)
		info = &connector->display_info;
	drm_connector_list_iter_end(&iter);

	vboard_log("scanout %d %u %u %u %u", mode->clock, mode->hdisplay, mode->htotal,
		   mode->vdisplay, mode->vtotal);
	if (info && info->num_bus_formats)
		vboard_log("bus %#x %u %#x", info->bus_formats[0], info->bpc, info->bus_flags);

	if (vboard_display_has(crtc->dev, "starts-early"))
		vboard_set(VBOARD_LVDS, true);
}

static void vboard_crtc_disable(struct drm_crtc *crtc, VBOARD_STATE_ARG(crtc, disable) state)
{
	if (vboard_display_has(crtc->dev, "stops-late"))
		vboard_set(VBOARD_LVDS, false);
}

static const struct drm_crtc_helper_funcs vboard_crtc_helpers = {
	.atomic_check = vboard_either(vboard_crtc_helpers.atomic_check, vboard_crtc_check,
				      vboard_crtc_check_state),
	.atomic_enable = vboard_crtc_enable,
	.atomic_disable = vboard_crtc_disable,
};

static const struct drm_crtc_funcs vboard_crtc_funcs = {
	VBOARD_FIRST_STATE(crtc),
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
};

static void vboard_plane_update(struct drm_plane *plane,
				VBOARD_STATE_ARG(plane, update) state)
{
}

static const struct drm_plane_helper_funcs vboard_plane_helpers = {
	.atomic_update = vboard_plane_update,
};

static const struct drm_plane_funcs vboard_plane_funcs = {
	VBOARD_FIRST_STATE(plane),
	.destroy = drm_plane_cleanup,
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.atomic_duplicate_state = drm_atomic_helper_plane_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_plane_destroy_state,
};

static void vboard_encoder_enable(struct drm_encoder *encoder)
{
	vboard_display_delay(encoder->dev, "start-delay-us");
	if (vboard_display_has(encoder->dev, "own-encoder"))
		vboard_set(VBOARD_LVDS, true);
}

static void vboard_encoder_disable(struct drm_encoder *encoder)
{
	if (vboard_display_has(encoder->dev, "own-encoder") &&
	    !vboard_display_has(encoder->dev, "stops-late"))
		vboard_set(VBOARD_LVDS, false);
	vboard_display_delay(encoder->dev, "stop-delay-us");
}

static const struct drm_encoder_funcs vboard_encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

static const struct drm_encoder_helper_funcs vboard_encoder_helpers = {
	.enable = vboard_encoder_enable,
	.disable = vboard_encoder_disable,
};

static const struct drm_mode_config_funcs vboard_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

DEFINE_DRM_GEM_FOPS(vboard_fops);

/* Linux 5.10 writes to this. */
static struct drm_driver vboard_drm_driver = {
	.driver_features = DRIVER_MODESET | DRIVER_GEM | DRIVER_ATOMIC,
	.fops = &vboard_fops,
	DRM_GEM_SHMEM_DRIVER_OPS,
	VBOARD_DRM_MORE
	.name = "vboard",
	.desc = "Virtual board",
};

static void vboard_display_stop(void *drm)
{
	drm_dev_unplug(drm);
	drm_atomic_helper_shutdown(drm);
}

static int vboard_display_pipe(struct vboard_display *display)
{
	static const u32 formats[] = { DRM_FORMAT_XRGB8888 };
	struct drm_device *drm = &display->drm;
	int ret;

	ret = drm_universal_plane_init(drm, &display->plane, 0, &vboard_plane_funcs, formats,
				       ARRAY_SIZE(formats), NULL, DRM_PLANE_TYPE_PRIMARY, NULL) ?:
	      drm_crtc_init_with_planes(drm, &display->crtc, &display->plane, NULL,
					&vboard_crtc_funcs, NULL) ?:
	      drm_encoder_init(drm, &display->encoder, &vboard_encoder_funcs,
			       DRM_MODE_ENCODER_LVDS, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(&display->plane, &vboard_plane_helpers);
	drm_crtc_helper_add(&display->crtc, &vboard_crtc_helpers);
	drm_encoder_helper_add(&display->encoder, &vboard_encoder_helpers);
	display->encoder.possible_crtcs = drm_crtc_mask(&display->crtc);

	return 0;
}

static int vboard_display_bind(struct device *dev)
{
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

	ret = vboard_display_pipe(display) ?: drm_bridge_attach(&display->encoder, bridge, NULL, 0);
	if (ret)
		return ret;

	/* Later kernels' panel bridge does this itself; in 6.1 it is the caller's job. */
	drm_panel_bridge_set_orientation(list_first_entry(&drm->mode_config.connector_list,
							  struct drm_connector, head),
					 list_last_entry(&display->encoder.bridge_chain,
							 struct drm_bridge, chain_node));

	drm_mode_config_reset(drm);
	dev_set_drvdata(dev, drm);

	ret = drm_dev_register(drm, 0) ?: devm_add_action_or_reset(dev, vboard_display_stop, drm);
	if (!ret && display_fbdev)
		vboard_fbdev_setup(drm);

	return ret;
}

/* The component framework releases what the bind has taken. */
static void vboard_display_unbind(struct device *dev)
{
	dev_set_drvdata(dev, NULL);
}

static const struct component_master_ops vboard_display_master = {
	.bind = vboard_display_bind,
	.unbind = vboard_display_unbind,
};

static int vboard_display_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct device_node *np = of_parse_phandle(dev->of_node, "component", 0);
	struct component_match *match = NULL;

	if (!np)
		return vboard_display_bind(dev);

	component_match_add_release(dev, &match, component_release_of, component_compare_of, np);

	return component_master_add_with_match(dev, &vboard_display_master, match);
}

static void vboard_display_remove(struct platform_device *pdev)
{
	component_master_del(&pdev->dev, &vboard_display_master);
}

static int vboard_display_remove_int(struct platform_device *pdev)
{
	vboard_display_remove(pdev);

	return 0;
}

static void vboard_display_shutdown(struct platform_device *pdev)
{
	if (display_goes_last)
		vboard_late_drm = platform_get_drvdata(pdev);
	else if (platform_get_drvdata(pdev))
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

VBOARD_DRIVER(display, .shutdown = vboard_display_shutdown, .driver.pm = &vboard_display_pm,
	      .remove = vboard_either(vboard_display_driver.remove, vboard_display_remove,
				      vboard_display_remove_int));
