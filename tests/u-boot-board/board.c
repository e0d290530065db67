// SPDX-License-Identifier: GPL-2.0-only
/* The connector's signals, and the GPIO chip, PMIC and reset behind them */

#include <dm.h>
#include <os.h>
#include <sysreset.h>
#include <asm/gpio.h>
#include <power/regulator.h>

#include "vboard.h"

static const char * const vboard_names[] = {
	"vdd", "enable", "vled", "pwm", "led-enable", "lvds", "cabc", "color-engine", "bist",
};

static u32 vboard_levels;

void vboard_set(uint line, bool high)
{
	vboard_watch();
	if (!!(vboard_levels & BIT(line)) == high)
		return;

	vboard_levels ^= BIT(line);
	if (line < ARRAY_SIZE(vboard_names))
		vboard_log("edge %s %d", vboard_names[line], high);
	else
		vboard_log("pin %u %d", line, high);
}

static int vboard_gpio_set(struct udevice *dev, uint line, int value)
{
	if (value && line == dev_read_u32_default(dev, "cannot-raise", ~0))
		return -EIO;

	vboard_set(line, value);

	return 0;
}

static int vboard_gpio_get(struct udevice *dev, uint line)
{
	return !!(vboard_levels & BIT(line));
}

static int vboard_gpio_probe(struct udevice *dev)
{
	struct gpio_dev_priv *priv = dev_get_uclass_priv(dev);

	priv->bank_name = "vboard";
	priv->gpio_count = 32;

	return 0;
}

static const struct dm_gpio_ops vboard_gpio_ops = {
	.direction_output	= vboard_gpio_set,
	.set_value		= vboard_gpio_set,
	.get_value		= vboard_gpio_get,
};

static const struct udevice_id vboard_gpio_ids[] = { { "vboard,gpio" }, { } };

U_BOOT_DRIVER(vboard_gpio) = {
	.name		= "vboard_gpio",
	.id		= UCLASS_GPIO,
	.of_match	= vboard_gpio_ids,
	.ops		= &vboard_gpio_ops,
	.probe		= vboard_gpio_probe,
};

/* Like U-Boot's drivers for real PMICs, it does not count its users */
static int vboard_rail_enable(struct udevice *dev, bool enable)
{
	vboard_set(dev_read_u32_default(dev, "line", 0), enable);

	return 0;
}

static const struct dm_regulator_ops vboard_rail_ops = {
	.set_enable	= vboard_rail_enable,
};

static const struct udevice_id vboard_rail_ids[] = { { "vboard,regulator" }, { } };

U_BOOT_DRIVER(vboard_rail) = {
	.name		= "vboard_rail",
	.id		= UCLASS_REGULATOR,
	.of_match	= vboard_rail_ids,
	.ops		= &vboard_rail_ops,
};

static int vboard_reset_request(struct udevice *dev, enum sysreset_t type)
{
	vboard_watch();
	vboard_log("reset");
	os_exit(0);
}

static const struct sysreset_ops vboard_reset_ops = {
	.request	= vboard_reset_request,
};

static const struct udevice_id vboard_reset_ids[] = { { "vboard,reset" }, { } };

U_BOOT_DRIVER(vboard_reset) = {
	.name		= "vboard_reset",
	.id		= UCLASS_SYSRESET,
	.of_match	= vboard_reset_ids,
	.ops		= &vboard_reset_ops,
};

/* The sandbox does without an embedded controller, but not without its class */
UCLASS_DRIVER(cros_ec) = {
	.name	= "cros_ec",
	.id	= UCLASS_CROS_EC,
};
