// SPDX-License-Identifier: GPL-2.0-only
/* The STM32's display controller. Its LVDS transmitter is an encoder on the board. */

#include <clk.h>
#include <dm.h>
#include <linux/delay.h>
#include <linux/io.h>

#include "auo_lvds.h"

#define LTDC_IDR		0x00
#define LTDC_GCR		0x18
#define LTDC_GCR_ENABLE		BIT(0)

/* The limit of the pads, as Linux has it for each version of the hardware */
static uint auo_ltdc_max_khz(struct udevice *video)
{
	void __iomem *regs = dev_read_addr_ptr(video);

	switch (readl(regs + LTDC_IDR)) {
	case 0x010200:
		return 65000;
	case 0x020101:
		return 150000;
	default:
		return 90000;
	}
}

static int auo_ltdc_check(struct udevice *dev, struct udevice *video)
{
	struct auo_priv *priv = dev_get_priv(dev);
	uint khz = priv->model.timing.pixelclock.typ / 1000;
	uint max_khz = auo_ltdc_max_khz(video);
	struct clk clk;

	if (khz > max_khz)
		return auo_refuse(dev, "%s's maximum pixel clock is %u kHz, and the mode needs %u",
				  video->driver->name, max_khz, khz);

	if (clk_get_by_index(video, 0, &clk))
		return auo_refuse(dev, "cannot get the clock of %s", video->driver->name);

	return auo_check_clock(dev, &clk, 1);
}

/* Linux also switches an encoder off through this pin, which is not ours to drive */
static bool auo_ltdc_can_stop(void)
{
	ofnode node;

	ofnode_for_each_compatible_node(node, "lvds-encoder") {
		if (ofnode_is_enabled(node) && ofnode_has_property(node, "powerdown-gpios"))
			return false;
	}

	return true;
}

/* U-Boot's driver has no remove() */
static void auo_ltdc_stop(struct udevice *video, ulong frame_us)
{
	void __iomem *regs = dev_read_addr_ptr(video);

	clrbits_le32(regs + LTDC_GCR, LTDC_GCR_ENABLE);
	udelay(frame_us);
}

/* The encoder decides the mapping and the number of links */
const struct auo_display auo_ltdc = {
	.name = "stm32_display",
	.check = auo_ltdc_check,
	.can_stop = auo_ltdc_can_stop,
	.stop = auo_ltdc_stop,
	.at_boot = AUO_RUNS_ON,
	.pixel_bytes = 2,
};
