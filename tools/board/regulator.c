// SPDX-License-Identifier: GPL-2.0-only
/* A rail whose calls can fail, as a PMIC's can. regulator-fixed never fails. */

#include <linux/of.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/of_regulator.h>

#include "vboard.h"

static int vboard_rail_set(struct regulator_dev *rdev, bool on)
{
	int line = rdev_get_id(rdev);
	int ret = vboard_fault(on ? "regulator-raise" : "regulator-lower", vboard_line_names[line]);

	if (!ret)
		vboard_set(line, on);

	return ret;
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

	return vboard_fault("regulator-get", vboard_line_names[line]) ?: vboard_get(line);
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

	desc = devm_kzalloc(dev, sizeof(*desc), GFP_KERNEL);
	if (!desc)
		return -ENOMEM;

	desc->id = match_string(vboard_line_names, VBOARD_NUM_LINES,
				of_get_property(dev->of_node, "regulator-name", NULL));
	if (desc->id < 0)
		return dev_err_probe(dev, desc->id, "regulator-name is not a line's\n");

	desc->name = vboard_line_names[desc->id];
	desc->ops = &vboard_rail_ops;
	desc->type = REGULATOR_VOLTAGE;
	config.init_data = of_get_regulator_init_data(dev, dev->of_node, desc);

	return PTR_ERR_OR_ZERO(devm_regulator_register(dev, desc, &config));
}

VBOARD_DRIVER(regulator);
