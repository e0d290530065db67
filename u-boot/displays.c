// SPDX-License-Identifier: GPL-2.0-only
/* Find the table entry for a display driver, and check the panel against it */

#include <clk.h>
#include <dm.h>
#include <video.h>
#include <linux/err.h>

#include "auo_lvds.h"

/* The i.MX8MP's, with its LDB */
static const struct auo_display auo_lcdif = {
	.name = "lcdif",
	.at_boot = AUO_RUNS_ON,
	.mapping = AUO_ALWAYS_VESA,
	.links = 1,
	.pixel_bytes = 4,
};

static const struct auo_display auo_tegra = {
	.name = "tegra_lcd",
	.at_boot = AUO_RUNS_ON,
	.pixel_bytes = 2,
};

static const struct auo_display * const auo_displays[] = {
	&auo_ipu,
	&auo_lcdif,
	&auo_ltdc,
	&auo_tegra,
	CONFIG_IS_ENABLED(VIDEO_TIDSS, (&auo_tidss))
};

/* For any other driver. The second is for one that a boot removes. */
static const struct auo_display auo_unknown = { .at_boot = AUO_RUNS_ON };
static const struct auo_display auo_unknown_removed = { .at_boot = AUO_STOPS_AT_REMOVAL };

const struct auo_display *auo_display_of(struct udevice *video)
{
	int i;

	for (i = 0; i < ARRAY_SIZE(auo_displays); i++) {
		if (!strcmp(video->driver->name, auo_displays[i]->name))
			return auo_displays[i];
	}

	if (video->driver->flags & DM_REMOVE_ACTIVE_ALL)
		return &auo_unknown_removed;

	return &auo_unknown;
}

/* Whether this driver can switch off the LVDS transmitter, and so may cut VDD */
bool auo_can_stop(const struct auo_display *display)
{
	return display->stop && (!display->can_stop || display->can_stop());
}

/*
 * A display driver carries on when it cannot set its clock. So set the clock first,
 * as that driver will, and read it back. It runs at @ratio times the pixel clock.
 */
int auo_check_clock(struct udevice *dev, struct clk *clk, uint ratio)
{
	struct auo_priv *priv = dev_get_priv(dev);
	const struct auo_model *model = &priv->model;
	uint mode_khz = model->timing.pixelclock.typ / 1000;
	uint slack_khz = mode_khz * AUO_CLOCK_TOLERANCE_PCT / 100;
	uint min_khz = max(mode_khz - slack_khz, model->link_clock_khz.min * model->links);
	uint max_khz = mode_khz + slack_khz;
	ulong hz, khz;

	if (model->link_clock_khz.max)
		max_khz = min(max_khz, model->link_clock_khz.max * model->links);

	/* a fixed clock refuses both calls, and may have the right rate all the same */
	clk_enable(clk);
	clk_set_rate(clk, (ulong)model->timing.pixelclock.typ * ratio);

	hz = clk_get_rate(clk);
	if (IS_ERR_VALUE(hz))
		return auo_refuse(dev, "cannot read the pixel clock: %ld", (long)hz);

	khz = hz / ratio / 1000;
	if (khz < min_khz || khz > max_khz)
		return auo_refuse(dev, "the pixel clock is %lu kHz, outside %u-%u kHz",
				  khz, min_khz, max_khz);

	return 0;
}

static const char *auo_links_name(uint links)
{
	return links == 2 ? "dual-link" : "single-link";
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
	int ret;

	if (width * height * display->pixel_bytes > plat->size)
		return auo_refuse(dev, "%ux%u would overrun %s's frame buffer of %u bytes",
				  width, height, display->name, plat->size);

	if (display->links && display->links != priv->model.links)
		return auo_refuse(dev, "%s is %s only, and the panel is %s", display->name,
				  auo_links_name(display->links),
				  auo_links_name(priv->model.links));

	if (display->width && display->width != width)
		return auo_refuse(dev, "%s sends only lines of %u pixels, and the panel has %u",
				  display->name, display->width, width);

	ret = auo_check_mapping(dev, display);
	if (ret)
		return ret;

	return display->check ? display->check(dev, video) : 0;
}
