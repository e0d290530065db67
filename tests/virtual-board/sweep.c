// SPDX-License-Identifier: GPL-2.0-only
/*
 * Thousands of starts in one boot. Each write to "start" plays a boot loader,
 * probes the panel, plays a display driver that lights it, and unbinds it again.
 *
 * It takes three numbers: a bit for each line that reads high, a bit for each that
 * cannot be read, and the PWM's period in ns.
 *
 * The console is slow, so a start has one record: "start", and then each time that a
 * line is driven, to a new level or not. That is the microseconds since the last time,
 * and a letter: 'a' plus the line's number, in upper case for high. The word "lit"
 * stands where enable returned.
 */

#include <linux/of.h>
#include <linux/of_platform.h>

#include <drm/drm_panel.h>

#include "vboard.h"

static char vboard_sweep_text[800];
static ktime_t vboard_sweep_last;

bool vboard_sweeping(void)
{
	return vboard_sweep_last;
}

void vboard_sweep_note(enum vboard_line line, bool high)
{
	s64 us = ktime_us_delta(ktime_get_boottime(), vboard_sweep_last);
	char word[24];

	vboard_sweep_last = ktime_add_us(vboard_sweep_last, us);
	snprintf(word, sizeof(word), "%lld%c", us, (high ? 'A' : 'a') + line);
	strlcat(vboard_sweep_text, word, sizeof(vboard_sweep_text));
}

static int vboard_sweep_cycle(struct device *subject)
{
	struct drm_panel *panel = of_drm_find_panel(subject->of_node);
	int ret;

	if (IS_ERR(panel))
		return -ENODEV;

#ifdef HAVE_get_orientation
	panel->funcs->get_orientation(panel);
#endif
	ret = panel->funcs->prepare(panel);
	vboard_set(VBOARD_LVDS, true);
	ret = ret ?: panel->funcs->enable(panel);

	strlcat(vboard_sweep_text, " lit ", sizeof(vboard_sweep_text));

	panel->funcs->disable(panel);
	vboard_set(VBOARD_LVDS, false);
	panel->funcs->unprepare(panel);

	return ret;
}

static ssize_t start_store(struct device *dev, struct device_attribute *attr, const char *text,
			   size_t count)
{
	struct device *subject = dev_get_drvdata(dev);
	unsigned long high, unreadable;
	u64 period_ns;
	int ret;

	if (sscanf(text, "%lu %lu %llu", &high, &unreadable, &period_ns) != 3)
		return -EINVAL;

	device_release_driver(subject);

	vboard_boot(high);
	vboard_gpio_boot(unreadable);
	vboard_regulator_boot(unreadable);
	vboard_pwm_boot(period_ns, high & BIT(VBOARD_PWM), unreadable & BIT(VBOARD_PWM));

	vboard_sweep_text[0] = '\0';
	vboard_sweep_last = ktime_get_boottime();
	ret = device_attach(subject) > 0 ? vboard_sweep_cycle(subject) : -ENODEV;
	vboard_sweep_last = 0;

	vboard_log("start %s", vboard_sweep_text);

	return ret ?: count;
}
static DEVICE_ATTR_WO(start);

static struct attribute *vboard_sweep_attrs[] = { &dev_attr_start.attr, NULL };
ATTRIBUTE_GROUPS(vboard_sweep);

static int vboard_sweep_probe(struct platform_device *pdev)
{
	struct device_node *np = of_parse_phandle(pdev->dev.of_node, "subject", 0);
	struct platform_device *subject = of_find_device_by_node(np);

	of_node_put(np);
	if (!subject)
		return -ENODEV;

	platform_set_drvdata(pdev, &subject->dev);

	return 0;
}

VBOARD_DRIVER(sweep, .driver.dev_groups = vboard_sweep_groups);
