// SPDX-License-Identifier: GPL-2.0-only
/* The AM62's display controller, and its two OLDI (LVDS) transmitters */

#include <clk.h>
#include <dm.h>
#include <regmap.h>
#include <syscon.h>
#include <linux/delay.h>
#include <linux/err.h>
#include <linux/io.h>

#include "auo_lvds.h"

#define TIDSS_VP_CONTROL	0x04
#define TIDSS_VP_ENABLE		BIT(0)
#define TIDSS_VP_OLDI_CFG	0x160

#define OLDI_IO_PROPERTY	"ti,am65x-oldi-io-ctrl"
#define OLDI_PD_CTRL		0x100
/* Both transmitters, and their bandgap reference */
#define OLDI_POWER_DOWN		(BIT(0) | BIT(1) | BIT(8))
#define OLDI_SERIAL_RATIO	7

static int auo_tidss_check(struct udevice *dev, struct udevice *video)
{
	struct clk clk;

	if (IS_ERR(syscon_regmap_lookup_by_phandle(video, OLDI_IO_PROPERTY)))
		return auo_refuse(dev, "%s needs " OLDI_IO_PROPERTY, video->driver->name);

	if (clk_get_by_name(video, "vp1", &clk))
		return auo_refuse(dev, "cannot get the vp1 clock of %s", video->driver->name);

	/* tidss expects the serial clock, but the SoC's device tree divides that by 7 */
	if (device_is_compatible(clk.dev, "fixed-factor-clock"))
		return auo_check_clock(dev, &clk, 1);

	return auo_check_clock(dev, &clk, OLDI_SERIAL_RATIO);
}

/* The enable bit stops only the timing generator. The other two writes are Linux's. */
static void auo_tidss_stop(struct udevice *video, ulong frame_us)
{
	struct regmap *io = syscon_regmap_lookup_by_phandle(video, OLDI_IO_PROPERTY);
	void __iomem *port = dev_remap_addr_name(video, "vp1");

	clrbits_le32(port + TIDSS_VP_CONTROL, TIDSS_VP_ENABLE);
	udelay(frame_us);

	regmap_update_bits(io, OLDI_PD_CTRL, OLDI_POWER_DOWN, OLDI_POWER_DOWN);
	writel(0, port + TIDSS_VP_OLDI_CFG);
}

const struct auo_display auo_tidss = {
	.name = "tidss_drv",
	.check = auo_tidss_check,
	.stop = auo_tidss_stop,
	.at_boot = IS_ENABLED(CONFIG_VIDEO_REMOVE) ? AUO_STOPS_AT_REMOVAL : AUO_RUNS_ON,
	.mapping = AUO_FROM_NODE,
	.links = 2,
	.width = 1920,
	.pixel_bytes = 4,
	.clock_in_khz = true,
};
