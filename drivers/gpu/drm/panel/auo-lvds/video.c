// SPDX-License-Identifier: GPL-2.0-only
/* The device tree's description of the video, checked against the model. */

#include <linux/align.h>
#include <linux/device.h>
#include <linux/media-bus-format.h>
#include <linux/of.h>

#include <video/display_timing.h>
#include <video/of_display_timing.h>
#include <video/videomode.h>

#include <drm/drm_of.h>

#include "auo-lvds.h"
#include "window.h"

static int auo_lvds_video_links(struct auo_lvds *lvds)
{
	struct device *dev = lvds->panel.dev;
	struct device_node *ports, *port;
	unsigned int odd = 0, even = 0;

	ports = of_get_child_by_name(dev->of_node, "ports");
	for_each_child_of_node(ports ?: dev->of_node, port) {
		odd += of_property_read_bool(port, "dual-lvds-odd-pixels");
		even += of_property_read_bool(port, "dual-lvds-even-pixels");
	}
	of_node_put(ports);

	/* One port is no mistake on two links: some encoders keep the count to themselves. */
	lvds->video.links = odd && even ? 2 : 1;

	if ((odd || even) && lvds->model->links == 1)
		return dev_err_probe(dev, -EINVAL,
				     "ports has dual-lvds-odd/even-pixels, but %s has 1 link\n",
				     lvds->model->name);

	return 0;
}

static int auo_lvds_video_mapping(struct auo_lvds *lvds)
{
	bool vesa = lvds->model->bus_format == MEDIA_BUS_FMT_RGB888_1X7X4_SPWG;
	struct device *dev = lvds->panel.dev;
	const char *name = "";
	int format;

	if (!of_property_present(dev->of_node, "data-mapping"))
		return 0;

	of_property_read_string(dev->of_node, "data-mapping", &name);
	format = drm_of_lvds_get_data_mapping(dev->of_node);
	if (format < 0)
		return dev_err_probe(dev, -EINVAL,
				     "data-mapping is \"%s\", not jeida-18, jeida-24 or vesa-24\n",
				     name);

	/* jeida-24 is jeida-18 with the two lowest bits on a fourth pair. */
	if (lvds->model->modes && format != lvds->model->bus_format &&
	    (vesa || format != MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA))
		dev_warn(dev, "data-mapping is \"%s\", but %s needs %s\n", name,
			 lvds->model->name, vesa ? "vesa-24" : "jeida-18 or jeida-24");

	lvds->video.has_mapping = true;
	lvds->desc.bus_format = format;
	if (format == MEDIA_BUS_FMT_RGB666_1X7X3_SPWG)
		lvds->desc.bpc = 6;
	else if (!lvds->model->modes)
		lvds->desc.bpc = 8;

	return 0;
}

/* Some display controllers can send only a multiple of 8 pixels, which 1366 is not. */
static bool auo_lvds_video_fits(struct auo_lvds *lvds, struct auo_lvds_misfit *misfit)
{
	const struct drm_display_mode *native = lvds->model->modes;
	struct drm_display_mode mode;
	u16 sent = lvds->video.timing.hdisplay;

	drm_mode_init(&mode, &lvds->video.timing);
	if (native && sent == ALIGN(native->hdisplay, 8))
		mode.hdisplay = native->hdisplay;

	if (!auo_lvds_mode_fits(lvds->model, &mode, misfit))
		return false;

	if (sent != mode.hdisplay)
		dev_notice(lvds->panel.dev, "hactive is %u, not %u: no datasheet covers that\n",
			   sent, mode.hdisplay);

	return true;
}

static void auo_lvds_video_timing(struct auo_lvds *lvds)
{
	struct device *dev = lvds->panel.dev;
	struct auo_lvds_misfit misfit;
	struct display_timing timing;
	struct videomode vm;
	int ret;

	ret = of_get_display_timing(dev->of_node, "panel-timing", &timing);
	if (ret == -ENOENT)
		return;

	if (!ret)
		videomode_from_timing(&timing, &vm);

	/* A DRM mode has 16-bit totals, which must not wrap round into the allowed range. */
	if (ret || (u64)vm.hactive + vm.hfront_porch + vm.hsync_len + vm.hback_porch > U16_MAX ||
	    (u64)vm.vactive + vm.vfront_porch + vm.vsync_len + vm.vback_porch > U16_MAX) {
		dev_warn(dev, "panel-timing not used: a property is missing or malformed\n");
		return;
	}

	drm_display_mode_from_videomode(&vm, &lvds->video.timing);
	drm_bus_flags_from_videomode(&vm, &lvds->video.timing_flags);
	if (auo_lvds_video_fits(lvds, &misfit)) {
		/* A board gives a panel-timing because it can make no other clock. */
		lvds->desc.modes = &lvds->video.timing;
		lvds->desc.num_modes = 1;
		return;
	}

	if (misfit.allowed.max)
		dev_warn(dev, "panel-timing not used: %s is %u, outside %u-%u\n",
			 misfit.what, misfit.value, misfit.allowed.min, misfit.allowed.max);
	else
		dev_warn(dev, "panel-timing not used: %s is %u, under %u\n",
			 misfit.what, misfit.value, misfit.allowed.min);
}

int auo_lvds_video_parse(struct auo_lvds *lvds)
{
	struct device *dev = lvds->panel.dev;
	u32 rotation = 0;
	int ret;

	ret = drm_of_get_panel_orientation(dev->of_node, &lvds->video.orientation);
	if (ret) {
		of_property_read_u32(dev->of_node, "rotation", &rotation);
		return dev_err_probe(dev, ret, "rotation is %u, not 0, 90, 180 or 270\n", rotation);
	}

	ret = auo_lvds_video_links(lvds);
	if (ret)
		return ret;

	ret = auo_lvds_video_mapping(lvds);
	if (ret)
		return ret;

	auo_lvds_video_timing(lvds);

	return 0;
}
