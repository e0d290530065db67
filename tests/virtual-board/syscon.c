// SPDX-License-Identifier: GPL-2.0-only
/*
 * The register block that an i.MX LDB lives in, for mainline's driver.
 * signal = <register on off>: LVDS runs while it has a bit of "on" and none of "off".
 */

#include <linux/mfd/syscon.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/regmap.h>

#include "vboard.h"

static u32 vboard_signal[3];

static int vboard_syscon_read(void *context, unsigned int reg, unsigned int *value)
{
	*value = 0;

	return 0;
}

static int vboard_syscon_write(void *context, unsigned int reg, unsigned int value)
{
	vboard_log("reg %#x %#x", reg, value);
	if (reg == vboard_signal[0])
		vboard_set(VBOARD_LVDS, value & vboard_signal[1] && !(value & vboard_signal[2]));

	return 0;
}

static const struct regmap_config vboard_syscon_config = {
	.reg_bits = 32,
	.val_bits = 32,
	.reg_read = vboard_syscon_read,
	.reg_write = vboard_syscon_write,
};

static int vboard_syscon_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct regmap *map = devm_regmap_init(dev, NULL, NULL, &vboard_syscon_config);

	return PTR_ERR_OR_ZERO(map) ?:
	       of_property_read_u32_array(dev->of_node, "signal", vboard_signal,
					  ARRAY_SIZE(vboard_signal)) ?:
	       of_syscon_register_regmap(dev->of_node, map) ?: devm_of_platform_populate(dev);
}

VBOARD_DRIVER(syscon);
