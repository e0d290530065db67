// SPDX-License-Identifier: GPL-2.0-only
/* What the board's I2C buses have in common. */

#include <linux/delay.h>
#include <linux/i2c.h>

#include "vboard.h"

#define BITS_PER_WORD	9

/* As long as an address and this many bytes take. A bus at 0 kHz takes no time. */
void vboard_i2c_wait(unsigned int bytes, unsigned int khz)
{
	unsigned int us;

	if (!khz)
		return;

	us = (1 + bytes) * BITS_PER_WORD * USEC_PER_MSEC / khz;
	usleep_range(us, us + 1);
}

u32 vboard_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C;
}

int vboard_i2c_add(struct device *dev, const struct i2c_algorithm *algorithm)
{
	struct i2c_adapter *adapter = devm_kzalloc(dev, sizeof(*adapter), GFP_KERNEL);

	if (!adapter)
		return -ENOMEM;

	strscpy(adapter->name, dev_name(dev), sizeof(adapter->name));
	adapter->algo = algorithm;
	adapter->dev.parent = dev;
	adapter->dev.of_node = dev->of_node;

	return devm_i2c_add_adapter(dev, adapter);
}
