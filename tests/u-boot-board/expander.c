// SPDX-License-Identifier: GPL-2.0-only
/*
 * An I2C controller that polls during a transfer, as mxc_i2c and rk_i2c do. On
 * its bus is a PCA9554, for U-Boot's own driver, with the connector's signals.
 */

#include <dm.h>
#include <i2c.h>
#include <linux/delay.h>

#include "vboard.h"

#define PCA_OUTPUT	1
#define PCA_DIRECTION	3

static u8 vboard_pca[4] = { [PCA_DIRECTION] = 0xff };

static void vboard_pca_write(u8 reg, u8 value)
{
	uint line;

	vboard_pca[reg % 4] = value;
	for (line = 0; line < 8; line++) {
		if (!(vboard_pca[PCA_DIRECTION] & BIT(line)))
			vboard_set(line, vboard_pca[PCA_OUTPUT] & BIT(line));
	}
}

static int vboard_i2c_xfer(struct udevice *bus, struct i2c_msg *msg, int count)
{
	static uint depth;

	if (depth++)
		vboard_log("nested transfer");
	udelay(VBOARD_POLL_US);
	depth--;

	if (count == 2)
		msg[1].buf[0] = vboard_pca[msg[0].buf[0] % 4];
	else if (msg->len == 2)
		vboard_pca_write(msg->buf[0], msg->buf[1]);

	return 0;
}

static const struct dm_i2c_ops vboard_i2c_ops = {
	.xfer	= vboard_i2c_xfer,
};

static const struct udevice_id vboard_i2c_ids[] = { { "vboard,i2c" }, { } };

U_BOOT_DRIVER(vboard_i2c) = {
	.name		= "vboard_i2c",
	.id		= UCLASS_I2C,
	.of_match	= vboard_i2c_ids,
	.ops		= &vboard_i2c_ops,
};
