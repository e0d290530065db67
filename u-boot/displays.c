// SPDX-License-Identifier: GPL-2.0-only
/* What each of U-Boot's display drivers does to its signal, and what it can send */

#include <dm.h>
#include <env.h>
#include <ipu_pixfmt.h>
#include <video.h>
#include <linux/io.h>

#include "auo_lvds.h"

#define TIDSS_VP_CONTROL	0x04
#define TIDSS_VP_ENABLE		BIT(0)
#define LTDC_GCR		0x18
#define LTDC_GCR_ENABLE		BIT(0)

/* Only an i.MX5 or i.MX6 has it */
#pragma weak ipuv3_fb_shutdown

/* Its remove() does the same, but only with CONFIG_VIDEO_REMOVE */
static void auo_stop_tidss(struct udevice *video)
{
	void __iomem *port = dev_remap_addr_name(video, "vp1");

	clrbits_le32(port + TIDSS_VP_CONTROL, TIDSS_VP_ENABLE);
}

/* It has no remove() */
static void auo_stop_ltdc(struct udevice *video)
{
	void __iomem *regs = dev_read_addr_ptr(video);

	clrbits_le32(regs + LTDC_GCR, LTDC_GCR_ENABLE);
}

/* Later releases pass this function the device, which 2025.01's ignores */
static void auo_stop_ipu(struct udevice *video)
{
	void (*shutdown)(struct udevice *dev) = (void *)ipuv3_fb_shutdown;

	shutdown(video);
}

/* The variable chooses a row of the board's own table of displays */
static bool auo_ipu_feeds_lvds(void)
{
	const char *chosen = env_get("panel");

	return !chosen || strcmp(chosen, "HDMI");
}

static const struct auo_display auo_displays[] = {
	{
		.name = "fsl_imx6q_ipu",
		.starts_unasked = true,
		.feeds_lvds = auo_ipu_feeds_lvds,
		.stop = auo_stop_ipu,
		.at_boot = AUO_STOPS_UNANNOUNCED,
	}, {
		/* the i.MX8MP's, with its LDB */
		.name = "lcdif",
		.at_boot = AUO_RUNS_ON,
		.mapping = AUO_ALWAYS_VESA,
		.links = 1,
		.pixel_bytes = 4,
	}, {
		/* an encoder on the board settles the mapping and the links */
		.name = "stm32_display",
		.stop = auo_stop_ltdc,
		.at_boot = AUO_RUNS_ON,
		.pixel_bytes = 2,
	}, {
		.name = "tegra_lcd",
		.at_boot = AUO_RUNS_ON,
		.pixel_bytes = 2,
	}, {
		.name = "tidss_drv",
		.stop = auo_stop_tidss,
		.at_boot = IS_ENABLED(CONFIG_VIDEO_REMOVE) ? AUO_STOPS_AT_REMOVAL : AUO_RUNS_ON,
		.mapping = AUO_FROM_NODE,
		.links = 2,
		.width = 1920,
		.pixel_bytes = 4,
		.clock_in_khz = true,
	},
};

/* Nothing is known to stop these. The second is for one that a boot removes. */
static const struct auo_display auo_unknown = { .at_boot = AUO_RUNS_ON };
static const struct auo_display auo_unknown_removed = { .at_boot = AUO_STOPS_AT_REMOVAL };

const struct auo_display *auo_display_of(struct udevice *video)
{
	int i;

	for (i = 0; i < ARRAY_SIZE(auo_displays); i++) {
		if (!strcmp(video->driver->name, auo_displays[i].name))
			return &auo_displays[i];
	}

	if (video->driver->flags & DM_REMOVE_ACTIVE_ALL)
		return &auo_unknown_removed;

	return &auo_unknown;
}

static int auo_check_mapping(struct udevice *dev, const struct auo_display *display)
{
	struct auo_priv *priv = dev_get_priv(dev);
	const char *given = dev_read_string(dev, "data-mapping");
	const char *wanted = priv->model.vesa ? "vesa-24" : "jeida-18 or jeida-24";

	if (display->mapping == AUO_ALWAYS_VESA && !priv->model.vesa)
		return auo_refuse(dev, "%s sends only vesa-24, and the panel needs %s",
				  display->name, wanted);

	if (display->mapping != AUO_FROM_NODE)
		return 0;

	if (!given || !strcmp(given, "vesa-24") != priv->model.vesa)
		return auo_refuse(dev, "%s needs data-mapping to be %s", display->name, wanted);

	return 0;
}

/* Refuses a display driver that would show a wrong picture, or overrun its frame buffer */
int auo_check_display(struct udevice *dev, struct udevice *video)
{
	const struct auo_display *display = auo_display_of(video);
	struct video_uc_plat *plat = dev_get_uclass_plat(video);
	struct auo_priv *priv = dev_get_priv(dev);
	uint width = priv->model.timing.hactive.typ;
	uint height = priv->model.timing.vactive.typ;

	if (!display->name)
		log_warning("%s: nothing is known to stop %s, so VDD will stay on\n",
			    dev->name, video->driver->name);

	if (width * height * display->pixel_bytes > plat->size)
		return auo_refuse(dev, "%ux%u would overrun %s's frame buffer of %u bytes",
				  width, height, display->name, plat->size);

	if (display->links && display->links != priv->model.links)
		return auo_refuse(dev, "%s sends %u link(s), and the panel has %u",
				  display->name, display->links, priv->model.links);

	if (display->width && display->width != width)
		return auo_refuse(dev, "%s sends only lines of %u pixels, and the panel has %u",
				  display->name, display->width, width);

	return auo_check_mapping(dev, display);
}

/* A driver that never asked for the timing has taken its mode from elsewhere */
int auo_check_picture(struct udevice *dev, struct udevice *video)
{
	struct video_priv *sent = dev_get_uclass_priv(video);
	struct auo_priv *priv = dev_get_priv(dev);
	const struct display_timing *timing = &priv->model.timing;

	if (!auo_display_of(video)->starts_unasked)
		return 0;

	if (sent->xsize != timing->hactive.typ || sent->ysize != timing->vactive.typ)
		return auo_refuse(dev, "%s sends %ux%u, and the panel has %ux%u",
				  video->driver->name, sent->xsize, sent->ysize,
				  timing->hactive.typ, timing->vactive.typ);

	return 0;
}
