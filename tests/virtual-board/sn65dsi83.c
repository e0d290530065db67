// SPDX-License-Identifier: GPL-2.0-only
/*
 * As much of an SN65DSI83 or 84 as mainline's driver looks at: its registers, on
 * a bus of their own, and a DSI host. The pin "bridge" is its EN.
 */

#include <linux/component.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/of.h>

#include <drm/drm_mipi_dsi.h>

#include "vboard.h"

#define REG_RESET	0x09
#define REG_PLL		0x0a
#define REG_FORMAT	0x18
#define REG_LANES	0x1a
#define PLL_LOCKED	0x80

static unsigned int bridge_khz = 100;
module_param(bridge_khz, uint, 0644);
MODULE_PARM_DESC(bridge_khz, "The clock of the encoder's bus. At 0, a transfer takes no time");

static u8 vboard_bridge_address;

static void vboard_bridge_write(u8 reg, u8 value)
{
	if (reg == REG_FORMAT || reg == REG_LANES)
		vboard_log("reg %#x %#x", reg, value);
	if (reg == REG_RESET && value)
		vboard_set(VBOARD_LVDS, true);
}

static int vboard_bridge_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct i2c_msg *msg;
	unsigned int i;

	for (msg = msgs; msg < msgs + count; msg++) {
		vboard_i2c_wait(msg->len, bridge_khz);

		for (i = 0; i < msg->len; i++)
			if (msg->flags & I2C_M_RD)
				msg->buf[i] = vboard_bridge_address++ == REG_PLL ? PLL_LOCKED : 0;
			else if (i)
				vboard_bridge_write(vboard_bridge_address++, msg->buf[i]);
			else
				vboard_bridge_address = msg->buf[i];
	}

	return count;
}

static const struct i2c_algorithm vboard_bridge_algorithm = {
	.master_xfer = vboard_bridge_transfer,
	.functionality = vboard_i2c_functionality,
};

static int vboard_i2c_probe(struct platform_device *pdev)
{
	return vboard_i2c_add(&pdev->dev, &vboard_bridge_algorithm);
}

VBOARD_DRIVER(i2c);

static int vboard_dsi_bind(struct device *dev, struct device *master, void *data)
{
	return 0;
}

static void vboard_dsi_unbind(struct device *dev, struct device *master, void *data)
{
}

static const struct component_ops vboard_dsi_component = {
	.bind = vboard_dsi_bind,
	.unbind = vboard_dsi_unbind,
};

/* As in vc4, the host becomes a component when the encoder's probe attaches to it. */
static int vboard_dsi_attach(struct mipi_dsi_host *host, struct mipi_dsi_device *dsi)
{
	return component_add(host->dev, &vboard_dsi_component);
}

static int vboard_dsi_detach(struct mipi_dsi_host *host, struct mipi_dsi_device *dsi)
{
	component_del(host->dev, &vboard_dsi_component);

	return 0;
}

static const struct mipi_dsi_host_ops vboard_dsi_ops = {
	.attach = vboard_dsi_attach,
	.detach = vboard_dsi_detach,
};

static void vboard_dsi_unregister(void *host)
{
	mipi_dsi_host_unregister(host);
}

static int vboard_dsi_probe(struct platform_device *pdev)
{
	struct mipi_dsi_host *host = devm_kzalloc(&pdev->dev, sizeof(*host), GFP_KERNEL);

	if (!host)
		return -ENOMEM;

	host->dev = &pdev->dev;
	host->ops = &vboard_dsi_ops;

	return mipi_dsi_host_register(host) ?:
	       devm_add_action_or_reset(&pdev->dev, vboard_dsi_unregister, host);
}

VBOARD_DRIVER(dsi);
