// SPDX-License-Identifier: GPL-2.0-only
/*
 * Stands in for the SoC's I2C controllers, whose state machines memory cannot
 * play. Each address answers as a file of registers, at the bus's own speed.
 * A register's address is the node's vsoc,base, the chip's address and its number.
 */

#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/platform_device.h>
#include <linux/slab.h>

#include "vsoc.h"

#define VSOC_I2C_CHIPS		128
#define VSOC_I2C_REGISTERS	256
#define VSOC_I2C_BITS_A_BYTE	9

struct vsoc_chip {
	u8 pointer;
	u8 regs[VSOC_I2C_REGISTERS];
};

struct vsoc_bus {
	struct i2c_adapter adapter;
	u64 base;
	u32 hz;
	struct vsoc_chip *chips[VSOC_I2C_CHIPS];
};

static u32 vsoc_i2c_peek(void *reg, s64 offset)
{
	return ((u8 *)reg)[offset];
}

static struct vsoc_chip *vsoc_i2c_chip(struct vsoc_bus *bus, u16 addr, u64 base)
{
	struct vsoc_chip *chip = bus->chips[addr];
	unsigned int reg;

	if (chip)
		return chip;

	chip = devm_kzalloc(bus->adapter.dev.parent, sizeof(*chip), GFP_KERNEL);
	for (reg = 0; chip && reg < VSOC_I2C_REGISTERS; reg++)
		chip->regs[reg] = vsoc_reset_value(base + reg);
	bus->chips[addr] = chip;

	return chip;
}

static int vsoc_i2c_message(struct vsoc_bus *bus, struct i2c_msg *msg)
{
	unsigned int i, us = (1 + msg->len) * VSOC_I2C_BITS_A_BYTE * USEC_PER_SEC / bus->hz;
	u64 base = bus->base + msg->addr * VSOC_I2C_REGISTERS;
	struct vsoc_chip *chip;
	u8 reg;

	if (msg->addr >= VSOC_I2C_CHIPS)
		return -ENXIO;

	chip = vsoc_i2c_chip(bus, msg->addr, base);
	if (!chip)
		return -ENOMEM;

	usleep_range(us, us + 1);

	for (i = 0; i < msg->len; i++) {
		reg = chip->pointer++;
		if (msg->flags & I2C_M_RD) {
			msg->buf[i] = vsoc_value(base + reg, &chip->regs[reg], vsoc_i2c_peek);
		} else if (i) {
			chip->regs[reg] = msg->buf[i];
			vsoc_written(base + reg, msg->buf[i]);
		} else {
			chip->pointer = msg->buf[0];
		}
	}

	return 0;
}

static int vsoc_i2c_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct vsoc_bus *bus = container_of(adapter, struct vsoc_bus, adapter);
	int i, ret;

	for (i = 0; i < count; i++) {
		ret = vsoc_i2c_message(bus, &msgs[i]);
		if (ret)
			return ret;
	}

	return count;
}

static u32 vsoc_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm vsoc_i2c_algorithm = {
	.master_xfer = vsoc_i2c_transfer,
	.functionality = vsoc_i2c_functionality,
};

static int vsoc_i2c_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct vsoc_bus *bus;

	bus = devm_kzalloc(dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return -ENOMEM;

	of_property_read_u64(dev->of_node, "vsoc,base", &bus->base);
	of_property_read_u32(dev->of_node, "clock-frequency", &bus->hz);
	if (!bus->hz)
		bus->hz = I2C_MAX_STANDARD_MODE_FREQ;

	strscpy(bus->adapter.name, dev_name(dev));
	bus->adapter.algo = &vsoc_i2c_algorithm;
	bus->adapter.dev.parent = dev;
	bus->adapter.dev.of_node = dev->of_node;

	return devm_i2c_add_adapter(dev, &bus->adapter);
}

static const struct of_device_id vsoc_i2c_match[] = {
	{ .compatible = "vsoc,i2c" },
	{ }
};

static struct platform_driver vsoc_i2c_driver = {
	.probe = vsoc_i2c_probe,
	.driver.name = "vsoc-i2c",
	.driver.of_match_table = vsoc_i2c_match,
};

int vsoc_i2c_init(void)
{
	return platform_driver_register(&vsoc_i2c_driver);
}
