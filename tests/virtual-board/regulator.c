// SPDX-License-Identifier: GPL-2.0-only
/*
 * A rail whose calls can fail, as a PMIC's can. regulator-fixed never fails.
 * It switches the pin that "line" gives.
 */

#include <linux/of.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/of_regulator.h>

#include "vboard.h"

static unsigned long rail_unreadable;
module_param(rail_unreadable, ulong, 0644);
MODULE_PARM_DESC(rail_unreadable, "A bit for each rail that gives -EINVAL until switched (rpmh)");

void vboard_regulator_boot(unsigned long unreadable)
{
	rail_unreadable = unreadable;
}

static int vboard_rail_set(struct regulator_dev *rdev, bool on)
{
	int ret = vboard_fault(on ? "regulator-raise" : "regulator-lower", rdev->desc->name);

	if (ret)
		return ret;

	clear_bit(rdev_get_id(rdev), &rail_unreadable);
	vboard_set(rdev_get_id(rdev), on);

	return 0;
}

static int vboard_rail_enable(struct regulator_dev *rdev)
{
	return vboard_rail_set(rdev, true);
}

static int vboard_rail_disable(struct regulator_dev *rdev)
{
	return vboard_rail_set(rdev, false);
}

static int vboard_rail_is_enabled(struct regulator_dev *rdev)
{
	int line = rdev_get_id(rdev);

	if (test_bit(line, &rail_unreadable))
		return -EINVAL;

	return vboard_fault("regulator-get", rdev->desc->name) ?: vboard_get(line);
}

static const struct regulator_ops vboard_rail_ops = {
	.enable = vboard_rail_enable,
	.disable = vboard_rail_disable,
	.is_enabled = vboard_rail_is_enabled,
};

static int vboard_regulator_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct regulator_config config = { .dev = dev, .of_node = dev->of_node };
	struct regulator_desc *desc;
	u32 line, uv = 0;

	desc = devm_kzalloc(dev, sizeof(*desc), GFP_KERNEL);
	if (!desc)
		return -ENOMEM;

	if (of_property_read_u32(dev->of_node, "line", &line) || line >= VBOARD_NUM_PINS)
		return dev_err_probe(dev, -EINVAL, "line is missing or too great\n");

	of_property_read_u32(dev->of_node, "regulator-max-microvolt", &uv);
	desc->fixed_uV = uv;
	desc->n_voltages = !!uv;
	desc->id = line;
	desc->name = vboard_pin_name(line);
	desc->ops = &vboard_rail_ops;
	desc->type = REGULATOR_VOLTAGE;
	if (of_find_property(dev->of_node, "vin-supply", NULL))
		desc->supply_name = "vin";
	config.init_data = of_get_regulator_init_data(dev, dev->of_node, desc);

	return PTR_ERR_OR_ZERO(devm_regulator_register(dev, desc, &config));
}

VBOARD_DRIVER(regulator);
