// SPDX-License-Identifier: GPL-2.0-only
/*
 * System sleep, which ends at once. The log says when every device has been
 * suspended. Unlike a real SoC's registers, these keep their values.
 */

#include <linux/platform_device.h>
#include <linux/suspend.h>

#include "vsoc.h"

static int vsoc_sleep_enter(suspend_state_t state)
{
	return 0;
}

static const struct platform_suspend_ops vsoc_sleep_ops = {
	.valid = suspend_valid_only_mem,
	.enter = vsoc_sleep_enter,
};

static int vsoc_sleep_noirq(struct device *dev)
{
	vsoc_log("asleep %d", pm_suspend_target_state);
	if (pm_suspend_target_state == PM_SUSPEND_TO_IDLE)
		pm_system_wakeup();

	return 0;
}

static const struct dev_pm_ops vsoc_sleep_pm = {
	.suspend_noirq = vsoc_sleep_noirq,
};

static struct platform_driver vsoc_sleep_driver = {
	.driver.name = "vsoc-sleep",
	.driver.pm = &vsoc_sleep_pm,
};

int vsoc_sleep_init(void)
{
	int ret;

	suspend_set_ops(&vsoc_sleep_ops);

	ret = platform_driver_register(&vsoc_sleep_driver);
	if (ret)
		return ret;

	return PTR_ERR_OR_ZERO(platform_device_register_simple("vsoc-sleep", 0, NULL, 0));
}
