// SPDX-License-Identifier: GPL-2.0-only
/*
 * Stubs for the display drivers that cannot be built into this sandbox. Each has
 * the name and the quirks of the real one, as they were read from its source.
 *
 * "vboard,display" has a name that no panel knows, and so has
 * "vboard,display-removed", which is removed before every boot. The remove() of
 * both stops the signal only if the node has "stops". Their other properties are:
 *
 *   asks   "early" asks for the backlight before it starts the signal, "late"
 *          after, and anything else never
 *   fails  the probe fails once it has started the signal
 */

#include <dm.h>
#include <env.h>
#include <ipu_pixfmt.h>
#include <panel.h>
#include <video.h>

#include "vboard.h"

static int vboard_display_bind(struct udevice *dev)
{
	struct video_uc_plat *plat = dev_get_uclass_plat(dev);

	plat->size = 1920 * 1080 * 4;

	return 0;
}

static void vboard_size(struct udevice *dev, uint width, uint height)
{
	struct video_priv *priv = dev_get_uclass_priv(dev);

	priv->xsize = width;
	priv->ysize = height;
	priv->bpix = VIDEO_BPP32;
}

static int vboard_start(struct udevice *dev, const char *asks)
{
	struct display_timing t;
	struct udevice *panel;
	int ret;

	ret = uclass_first_device_err(UCLASS_PANEL, &panel);
	if (ret)
		return ret;

	if (!panel_get_display_timing(panel, &t))
		vboard_log("scanout %u %u %u %u %u", t.pixelclock.typ / 1000, t.hactive.typ,
			   t.hactive.typ + t.hfront_porch.typ + t.hsync_len.typ + t.hback_porch.typ,
			   t.vactive.typ, t.vactive.typ + t.vfront_porch.typ + t.vsync_len.typ +
			   t.vback_porch.typ);

	if (!strcmp(asks, "early"))
		panel_enable_backlight(panel);

	vboard_size(dev, 64, 64);
	vboard_set(VBOARD_LVDS, true);
	if (!strcmp(asks, "late"))
		panel_enable_backlight(panel);

	return dev_read_bool(dev, "fails") ? -EIO : 0;
}

static int vboard_display_probe(struct udevice *dev)
{
	return vboard_start(dev, dev_read_string(dev, "asks") ?: "");
}

static int vboard_display_remove(struct udevice *dev)
{
	if (dev_read_bool(dev, "stops"))
		vboard_set(VBOARD_LVDS, false);

	return 0;
}

static int vboard_lcdif_probe(struct udevice *dev)
{
	return vboard_start(dev, "early");
}

static int vboard_tegra_probe(struct udevice *dev)
{
	return vboard_start(dev, "late");
}

static bool vboard_hdmi_runs;

/*
 * These properties take the place of the board's code:
 *
 *   size           the mode of the entry that it chooses from its table of displays
 *   hdmi-detected  it chooses HDMI if the variable "panel" is not set
 *   ldb-on-early   it enables the LDB before the probe, and leaves it on under HDMI
 */
static int vboard_ipu_probe(struct udevice *dev)
{
	const char *chosen = env_get("panel");
	struct udevice *panel;

	vboard_size(dev, dev_read_u32_index_default(dev, "size", 0, 0),
		    dev_read_u32_index_default(dev, "size", 1, 0));

	if (chosen)
		vboard_hdmi_runs = !strcmp(chosen, "HDMI");
	else
		vboard_hdmi_runs = dev_read_bool(dev, "hdmi-detected");

	if (vboard_hdmi_runs)
		vboard_log("hdmi 1");
	else
		vboard_enable_ldb();

	if (!uclass_first_device_err(UCLASS_PANEL, &panel))
		panel_enable_backlight(panel);

	return 0;
}

/* This stops the IPU, and so HDMI, but it leaves the LDB enabled */
void ipuv3_fb_shutdown(void)
{
	if (vboard_hdmi_runs)
		vboard_log("hdmi 0");
	vboard_hdmi_runs = false;
}

#define VBOARD_DISPLAY(_name, _compatible, _probe, _remove, _flags)		\
	static const struct udevice_id _name##_ids[] = { { _compatible }, { } };	\
	U_BOOT_DRIVER(_name) = {						\
		.name		= #_name,					\
		.id		= UCLASS_VIDEO,					\
		.of_match	= _name##_ids,					\
		.bind		= vboard_display_bind,				\
		.probe		= _probe,					\
		.remove		= _remove,					\
		.flags		= (_flags),					\
	}

VBOARD_DISPLAY(vboard_display, "vboard,display", vboard_display_probe, vboard_display_remove, 0);
VBOARD_DISPLAY(vboard_removed, "vboard,display-removed", vboard_display_probe,
	       vboard_display_remove, DM_FLAG_OS_PREPARE);
VBOARD_DISPLAY(lcdif, "vboard,lcdif", vboard_lcdif_probe, NULL, DM_FLAG_OS_PREPARE);
VBOARD_DISPLAY(tegra_lcd, "vboard,tegra", vboard_tegra_probe, NULL, 0);
VBOARD_DISPLAY(fsl_imx6q_ipu, "vboard,ipu", vboard_ipu_probe, NULL, 0);
