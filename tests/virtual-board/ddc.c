// SPDX-License-Identifier: GPL-2.0-only
/* An I2C bus with the panel's EDID EEPROM on it. */

#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/module.h>

#include "vboard.h"

#define EEPROM_ADDRESS	0x50
#define DDC_BUSY_MS	100

static char eeprom[2 * 256 + 2];
module_param_string(eeprom, eeprom, sizeof(eeprom), 0644);
MODULE_PARM_DESC(eeprom, "The contents, in hex. Addresses wrap at their end. Empty: no EEPROM");

static unsigned long eeprom_needs;
module_param(eeprom_needs, ulong, 0644);
MODULE_PARM_DESC(eeprom_needs, "A bit for each line that must be high for it to answer");

static int ddc_breaks_at = -1;
module_param(ddc_breaks_at, int, 0644);
MODULE_PARM_DESC(ddc_breaks_at, "A read fails when it comes to this address");

static unsigned int ddc_khz = 100;
module_param(ddc_khz, uint, 0644);
MODULE_PARM_DESC(ddc_khz, "The bus clock");

static unsigned int ddc_busy;
module_param(ddc_busy, uint, 0644);
MODULE_PARM_DESC(ddc_busy, "So many of the transfers that it could answer first wait for the bus");

static u8 eeprom_address;

static bool vboard_eeprom_answers(void)
{
	unsigned int line;

	for_each_set_bit(line, &eeprom_needs, VBOARD_NUM_LINES)
		if (!vboard_get(line))
			return false;

	return strlen(eeprom) >= 2;
}

static int vboard_ddc_message(struct i2c_msg *msg)
{
	bool answers = msg->addr == EEPROM_ADDRESS && vboard_eeprom_answers();
	unsigned int size = strlen(eeprom) / 2;
	unsigned int done;

	for (done = 0; answers && done < msg->len; done++) {
		if (!(msg->flags & I2C_M_RD))
			eeprom_address = msg->buf[done];
		else if (eeprom_address == ddc_breaks_at ||
			 hex2bin(&msg->buf[done], &eeprom[2 * (eeprom_address++ % size)], 1))
			break;
	}

	vboard_i2c_wait(done, ddc_khz);

	if (!answers)
		return -ENXIO;

	return done == msg->len && vboard_eeprom_answers() ? 0 : -EIO;
}

static int vboard_ddc_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	int i, ret = vboard_fault("i2c-transfer", "ddc");

	if (ddc_busy && vboard_eeprom_answers()) {
		ddc_busy--;
		msleep(DDC_BUSY_MS);
	}

	for (i = 0; !ret && i < count; i++)
		ret = vboard_ddc_message(&msgs[i]);

	vboard_log("ddc %d", ret);

	return ret ?: count;
}

static const struct i2c_algorithm vboard_ddc_algorithm = {
	.master_xfer = vboard_ddc_transfer,
	.functionality = vboard_i2c_functionality,
};

static int vboard_ddc_probe(struct platform_device *pdev)
{
	return vboard_i2c_add(&pdev->dev, &vboard_ddc_algorithm);
}

VBOARD_DRIVER(ddc);
