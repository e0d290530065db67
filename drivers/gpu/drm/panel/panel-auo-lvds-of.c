// SPDX-License-Identifier: GPL-2.0-only
/* The device tree's description of the video, held against the model. */

#include <linux/device.h>
#include <linux/media-bus-format.h>
#include <linux/of.h>

#include <video/display_timing.h>
#include <video/of_display_timing.h>
#include <video/videomode.h>

#include <drm/drm_of.h>

#include "panel-auo-lvds.h"
#include "panel-auo-lvds-mode.h"

static int auo_lvds_of_links(struct auo_lvds *lvds)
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
	lvds->links = odd && even ? 2 : 1;

	if ((odd || even) && lvds->desc->links == 1)
		return dev_err_probe(dev, -EINVAL,
				     "ports has dual-lvds-odd/even-pixels, but %s has 1 link\n",
				     lvds->desc->name);

	return 0;
}

static int auo_lvds_of_mapping(struct auo_lvds *lvds)
{
	bool vesa = lvds->desc->bus_format == MEDIA_BUS_FMT_RGB888_1X7X4_SPWG;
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
	if (lvds->desc->modes && format != lvds->desc->bus_format &&
	    (vesa || format != MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA))
		dev_warn(dev, "data-mapping is \"%s\", but %s needs %s\n", name, lvds->desc->name,
			 vesa ? "vesa-24" : "jeida-18 or jeida-24");

	lvds->mapping = format;

	return 0;
}

static void auo_lvds_of_timing(struct auo_lvds *lvds)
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

	/* A DRM mode has 16-bit totals, which must not wrap round into the window. */
	if (ret || (u64)vm.hactive + vm.hfront_porch + vm.hsync_len + vm.hback_porch > U16_MAX ||
	    (u64)vm.vactive + vm.vfront_porch + vm.vsync_len + vm.vback_porch > U16_MAX) {
		dev_warn(dev, "panel-timing not used: a property is missing or malformed\n");
		return;
	}

	drm_display_mode_from_videomode(&vm, &lvds->timing);
	drm_bus_flags_from_videomode(&vm, &lvds->timing_flags);
	if (auo_lvds_mode_fits(lvds->desc, &lvds->timing, &misfit))
		return;

	lvds->timing.clock = 0;
	if (misfit.allowed.max)
		dev_warn(dev, "panel-timing not used: %s is %u, outside %u-%u\n",
			 misfit.what, misfit.value, misfit.allowed.min, misfit.allowed.max);
	else
		dev_warn(dev, "panel-timing not used: %s is %u, under %u\n",
			 misfit.what, misfit.value, misfit.allowed.min);
}

int auo_lvds_of_parse(struct auo_lvds *lvds)
{
	struct device *dev = lvds->panel.dev;
	struct device_node *np = dev->of_node;
	u32 rotation = 0;
	int ret;

	lvds->delays = lvds->desc->delays;
	lvds->bus_flags = lvds->desc->bus_flags;
	lvds->width_mm = lvds->desc->width_mm;
	lvds->height_mm = lvds->desc->height_mm;

	ret = drm_of_get_panel_orientation(np, &lvds->orientation);
	if (ret) {
		of_property_read_u32(np, "rotation", &rotation);
		return dev_err_probe(dev, ret, "rotation is %u, not 0, 90, 180 or 270\n", rotation);
	}

	ret = auo_lvds_of_links(lvds);
	if (ret)
		return ret;

	ret = auo_lvds_of_mapping(lvds);
	if (ret)
		return ret;

	auo_lvds_of_timing(lvds);

	return 0;
}
