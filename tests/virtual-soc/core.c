// SPDX-License-Identifier: GPL-2.0-only
/*
 * The module, the display controllers' interrupts, and what the host asks.
 * The node /vsoc names those interrupts, and the clocks to report.
 */

#include <linux/clk.h>
#include <linux/hrtimer.h>
#include <linux/i2c.h>
#include <linux/interrupt.h>
#include <linux/module.h>
#include <linux/of_irq.h>
#include <linux/platform_device.h>

#include "vsoc.h"

#define VSOC_FRAME_NS	(NSEC_PER_SEC / 60)

static struct device_node *vsoc_node;
static struct hrtimer vsoc_frame;
static unsigned int vsoc_vblank_irq;

static enum hrtimer_restart vsoc_vblank(struct hrtimer *timer)
{
	if (irq_has_action(vsoc_vblank_irq))
		irq_set_irqchip_state(vsoc_vblank_irq, IRQCHIP_STATE_PENDING, true);

	hrtimer_forward_now(timer, VSOC_FRAME_NS);

	return HRTIMER_RESTART;
}

static int vsoc_report_device(struct device *dev, void *data)
{
	if (dev->of_node && dev->driver)
		vsoc_log("bound %pOF %s", dev->of_node, dev->driver->name);
	else if (dev->of_node && dev->type != &i2c_adapter_type)
		vsoc_log("unbound %pOF %s", dev->of_node, dev_name(dev));

	return 0;
}

static void vsoc_report_clocks(void)
{
	int i, count = of_count_phandle_with_args(vsoc_node, "clocks", "#clock-cells");
	struct clk *clk;

	for (i = 0; i < count; i++) {
		clk = of_clk_get(vsoc_node, i);
		if (IS_ERR(clk))
			continue;

		vsoc_log("clock %d %lu", i, clk_get_rate(clk));
		clk_put(clk);
	}
}

static int vsoc_report(const char *text, const struct kernel_param *param)
{
	vsoc_report_clocks();
	bus_for_each_dev(&platform_bus_type, NULL, NULL, vsoc_report_device);

	return i2c_for_each_dev(NULL, vsoc_report_device);
}

static const struct kernel_param_ops vsoc_report_ops = {
	.set = vsoc_report,
};

module_param_cb(report, &vsoc_report_ops, NULL, 0200);
MODULE_PARM_DESC(report, "Log the clocks' rates, and each device's driver");

/* There is no exit: the drivers could not go on without it. */
static int __init vsoc_init(void)
{
	int ret;

	vsoc_node = of_find_node_by_path("/vsoc");
	if (!vsoc_node)
		return -ENODEV;

	ret = vsoc_rules_init(vsoc_node);
	if (ret)
		return ret;

	ret = vsoc_mmio_init();
	if (ret)
		return ret;

	ret = vsoc_sleep_init();
	if (ret)
		return ret;

	vsoc_vblank_irq = irq_of_parse_and_map(vsoc_node, 0);
	hrtimer_setup(&vsoc_frame, vsoc_vblank, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	hrtimer_start(&vsoc_frame, VSOC_FRAME_NS, HRTIMER_MODE_REL);

	return vsoc_i2c_init();
}
module_init(vsoc_init);

MODULE_DESCRIPTION("A SoC whose registers are memory, for testing under its own drivers");
MODULE_LICENSE("GPL");
