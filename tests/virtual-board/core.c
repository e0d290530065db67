// SPDX-License-Identifier: GPL-2.0-only
/* The connector's lines, fault injection, and the module. */

#include <linux/kmsg_dump.h>
#include <linux/module.h>
#include <linux/spinlock.h>

#include "vboard.h"

static const char * const vboard_line_names[] = {
	"vdd", "enable", "vled", "pwm", "led-enable", "lvds", "cabc", "color-engine", "bist",
	"vedid", "bridge",
};

static unsigned long levels;
module_param(levels, ulong, 0444);
MODULE_PARM_DESC(levels, "A bit for each line that is high; set it to play a boot loader");

static unsigned int fail_in;
module_param(fail_in, uint, 0644);
MODULE_PARM_DESC(fail_in, "Fail the Nth supplier call from now, once");

static char stuck[32];
module_param_string(stuck, stuck, sizeof(stuck), 0644);
MODULE_PARM_DESC(stuck, "Fail every supplier call of this name, or for the line of this name");

static DEFINE_SPINLOCK(vboard_lock);

const char *vboard_pin_name(unsigned int pin)
{
	return pin < ARRAY_SIZE(vboard_line_names) ? vboard_line_names[pin] : "spare";
}

bool vboard_get(enum vboard_line line)
{
	return test_bit(line, &levels);
}

void vboard_set(enum vboard_line line, bool high)
{
	unsigned long flags;

	spin_lock_irqsave(&vboard_lock, flags);
	if (vboard_sweeping())
		vboard_sweep_note(line, high);
	else if (vboard_get(line) != high)
		vboard_log("%s %s %d", line < VBOARD_NUM_LINES ? "edge" : "pin",
			   vboard_pin_name(line), high);
	assign_bit(line, &levels, high);
	spin_unlock_irqrestore(&vboard_lock, flags);
}

/* Set the connector's lines as a boot loader would have, with no edge. */
void vboard_boot(unsigned long high)
{
	levels = high;
}

/* Each supplier call that can fail asks here first. */
int vboard_fault(const char *call, const char *what)
{
	bool fail;

	spin_lock_irq(&vboard_lock);
	fail = (fail_in && !--fail_in) || sysfs_streq(stuck, what) || sysfs_streq(stuck, call);
	spin_unlock_irq(&vboard_lock);

	if (!fail)
		return 0;

	vboard_log("fault %s %s", call, what);

	return -EIO;
}

/* Every kernel calls its log's dumpers last of all, before it resets or powers off. */
static void vboard_reset(struct kmsg_dumper *dumper, VBOARD_DUMP_DETAIL detail)
{
	vboard_log("reset");
}

static struct kmsg_dumper vboard_dumper = {
	.dump = vboard_reset,
	.max_reason = KMSG_DUMP_SHUTDOWN,
};

static struct platform_driver * const vboard_drivers[] = {
	&vboard_gpio_driver, &vboard_pwm_driver, &vboard_regulator_driver, &vboard_ddc_driver,
	&vboard_dsi_driver, &vboard_i2c_driver, &vboard_syscon_driver, &vboard_bench_driver,
	&vboard_sweep_driver, &vboard_display_driver,
};

/* There is no exit: the kernel cannot give suspend operations back. */
static int __init vboard_init(void)
{
	unsigned int line;

	for (line = 0; line < VBOARD_NUM_LINES; line++)
		if (vboard_get(line))
			vboard_log("found %s", vboard_line_names[line]);

	vboard_sleep_init();
	kmsg_dump_register(&vboard_dumper);

	return platform_register_drivers(vboard_drivers, ARRAY_SIZE(vboard_drivers));
}
module_init(vboard_init);

MODULE_DESCRIPTION("Virtual board for testing panel drivers");
MODULE_LICENSE("GPL");
