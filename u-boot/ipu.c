// SPDX-License-Identifier: GPL-2.0-only
/*
 * The IPU of the i.MX53 and i.MX6, and its LVDS transmitter, the LDB
 *
 * The board's code chooses a mode and enables the LDB. This file never stops the
 * IPU itself, which may be feeding HDMI.
 */

#include <dm.h>
#include <env.h>
#include <video.h>
#include <linux/io.h>

#include "auo_lvds.h"

#define IOMUXC_GPR2		0x08
/* Two bits for each channel, of which 0 is disabled */
#define LDB_CHANNEL_MODES	GENMASK(3, 0)

/* NULL if the device tree does not have the register */
static void __iomem *auo_ldb_control(void)
{
	ofnode node = ofnode_by_compatible(ofnode_null(), "fsl,imx6q-iomuxc-gpr");

	if (!ofnode_valid(node))
		node = ofnode_by_compatible(ofnode_null(), "fsl,imx53-iomuxc-gpr");
	if (!ofnode_valid(node) || ofnode_get_addr(node) == FDT_ADDR_T_NONE)
		return NULL;

	return map_physmem(ofnode_get_addr(node) + IOMUXC_GPR2, sizeof(u32), MAP_NOCACHE);
}

static bool auo_ldb_is_on(void)
{
	void __iomem *control = auo_ldb_control();

	return readl(control) & LDB_CHANNEL_MODES;
}

/* The variable chooses an entry of the board's own table of displays */
static bool auo_ipu_may_feed_lvds(void)
{
	const char *chosen = env_get("panel");

	return !chosen || strcmp(chosen, "HDMI");
}

static int auo_ipu_check(struct udevice *dev, struct udevice *video)
{
	if (!auo_ldb_control())
		return auo_refuse(dev, "%s needs the iomuxc-gpr node", video->driver->name);

	if (!device_active(video) && auo_ldb_is_on())
		log_warning("%s: the board's code has enabled the LVDS transmitter before VDD\n",
			    dev->name);

	return 0;
}

static int auo_ipu_check_signal(struct udevice *dev, struct udevice *video)
{
	struct video_priv *sent = dev_get_uclass_priv(video);
	struct auo_priv *priv = dev_get_priv(dev);
	const struct display_timing *timing = &priv->model.timing;

	if (!auo_ldb_is_on())
		return auo_refuse(dev, "the board's code has not enabled the LVDS transmitter");

	if (sent->xsize != timing->hactive.typ || sent->ysize != timing->vactive.typ)
		return auo_refuse(dev, "%s sends %ux%u, and the panel has %ux%u",
				  video->driver->name, sent->xsize, sent->ysize,
				  timing->hactive.typ, timing->vactive.typ);

	return 0;
}

/* As Linux's imx-ldb does, with no delay for the end of the frame */
static void auo_ipu_stop(struct udevice *video, ulong frame_us)
{
	void __iomem *control = auo_ldb_control();

	if (control)
		clrbits_le32(control, LDB_CHANNEL_MODES);
}

const struct auo_display auo_ipu = {
	.name = "fsl_imx6q_ipu",
	.starts_unasked = true,
	.may_feed_lvds = auo_ipu_may_feed_lvds,
	.check = auo_ipu_check,
	.check_signal = auo_ipu_check_signal,
	.stop = auo_ipu_stop,
	.at_boot = AUO_STOPS_UNANNOUNCED,
};
