// SPDX-License-Identifier: GPL-2.0-only
/*
 * What user space cannot do through DRM: call the panel's callbacks bare, in
 * any order, and be another consumer of its rail. One word is written to "do".
 * The callbacks include the two that hibernation would make.
 */

#include <linux/of.h>
#include <linux/regulator/consumer.h>

#include <drm/drm_panel.h>

#include "vboard.h"

static int vboard_bench_call(struct device *dev, const char *word)
{
	struct device_node *np = of_parse_phandle(dev->of_node, "subject", 0);
	struct drm_panel *panel = of_drm_find_panel(np);

	of_node_put(np);
	if (IS_ERR(panel))
		return -ENODEV;

	if (sysfs_streq(word, "prepare"))
		return panel->funcs->prepare(panel);
	if (sysfs_streq(word, "enable"))
		return panel->funcs->enable(panel);
	if (sysfs_streq(word, "disable"))
		return panel->funcs->disable(panel);
	if (sysfs_streq(word, "unprepare"))
		return panel->funcs->unprepare(panel);
	if (sysfs_streq(word, "freeze"))
		return panel->dev->driver->pm->freeze(panel->dev);
	if (sysfs_streq(word, "restore"))
		return panel->dev->driver->pm->restore(panel->dev);

	return -EINVAL;
}

/* By the rail's name: a phandle in the tree would tell the panel that it shares the rail. */
static int vboard_bench_hold(bool on)
{
	static struct regulator *rail;

	if (IS_ERR_OR_NULL(rail))
		rail = regulator_get_optional(NULL, "vdd");
	if (IS_ERR(rail))
		return PTR_ERR(rail);

	return on ? regulator_enable(rail) : regulator_disable(rail);
}

static ssize_t do_store(struct device *dev, struct device_attribute *attr, const char *word,
			size_t count)
{
	int ret = 0;

	if (sysfs_streq(word, "lvds-on"))
		vboard_set(VBOARD_LVDS, true);
	else if (sysfs_streq(word, "lvds-off"))
		vboard_set(VBOARD_LVDS, false);
	else if (sysfs_streq(word, "vdd-on"))
		vboard_set(VBOARD_VDD, true);
	else if (sysfs_streq(word, "vdd-off"))
		vboard_set(VBOARD_VDD, false);
	else if (sysfs_streq(word, "hold"))
		ret = vboard_bench_hold(true);
	else if (sysfs_streq(word, "release"))
		ret = vboard_bench_hold(false);
	else
		ret = vboard_bench_call(dev, word);

	return ret ?: count;
}
static DEVICE_ATTR_WO(do);

static struct attribute *vboard_bench_attrs[] = { &dev_attr_do.attr, NULL };
ATTRIBUTE_GROUPS(vboard_bench);

static int vboard_bench_probe(struct platform_device *pdev)
{
	return 0;
}

VBOARD_DRIVER(bench, .driver.dev_groups = vboard_bench_groups);
