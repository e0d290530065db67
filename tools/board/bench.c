// SPDX-License-Identifier: GPL-2.0-only
/*
 * What user space cannot do through DRM: call the panel's callbacks bare, in
 * any order, and be another consumer of its rail. One word is written to "do".
 */

#include <linux/of.h>
#include <linux/regulator/consumer.h>

#include <video/display_timing.h>

#include <drm/drm_panel.h>

#include "vboard.h"

static int vboard_bench_timings(struct drm_panel *panel)
{
	int count = panel->funcs->get_timings(panel, 0, NULL);
	struct display_timing timing;

	if (count && panel->funcs->get_timings(panel, 1, &timing) == count)
		vboard_log("timings %u %u %u", timing.pixelclock.min, timing.pixelclock.typ,
			   timing.pixelclock.max);

	return 0;
}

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
	if (sysfs_streq(word, "timings"))
		return vboard_bench_timings(panel);

	return -EINVAL;
}

static ssize_t do_store(struct device *dev, struct device_attribute *attr, const char *word,
			size_t count)
{
	int ret = 0;

	if (sysfs_streq(word, "lvds-on"))
		vboard_set(VBOARD_LVDS, true);
	else if (sysfs_streq(word, "lvds-off"))
		vboard_set(VBOARD_LVDS, false);
	else if (sysfs_streq(word, "hold"))
		ret = regulator_enable(dev_get_drvdata(dev));
	else if (sysfs_streq(word, "release"))
		ret = regulator_disable(dev_get_drvdata(dev));
	else
		ret = vboard_bench_call(dev, word);

	return ret ?: count;
}
static DEVICE_ATTR_WO(do);

static struct attribute *vboard_bench_attrs[] = { &dev_attr_do.attr, NULL };
ATTRIBUTE_GROUPS(vboard_bench);

static int vboard_bench_probe(struct platform_device *pdev)
{
	struct regulator *shared = devm_regulator_get(&pdev->dev, "shared");

	platform_set_drvdata(pdev, shared);

	return PTR_ERR_OR_ZERO(shared);
}

VBOARD_DRIVER(bench, .driver.dev_groups = vboard_bench_groups);
