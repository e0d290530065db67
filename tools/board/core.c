// SPDX-License-Identifier: GPL-2.0-only
/* The connector's lines, fault injection, and the module. */

#include <linux/module.h>
#include <linux/spinlock.h>

#include "vboard.h"

const char * const vboard_line_names[VBOARD_NUM_LINES] = {
	"vdd", "enable", "vled", "pwm", "led-enable", "lvds", "cabc", "color-engine", "bist",
	"vedid",
};

static unsigned long levels;
module_param(levels, ulong, 0444);
MODULE_PARM_DESC(levels, "A bit for each line that is high; set it to play a boot loader");

static unsigned int fail_in;
module_param(fail_in, uint, 0644);
MODULE_PARM_DESC(fail_in, "Fail the Nth supplier call from now, once");

static char stuck[32];
module_param_string(stuck, stuck, sizeof(stuck), 0644);
MODULE_PARM_DESC(stuck, "Fail every supplier call for the line of this name");

static DEFINE_SPINLOCK(vboard_lock);

bool vboard_get(enum vboard_line line)
{
	return test_bit(line, &levels);
}

void vboard_set(enum vboard_line line, bool high)
{
	spin_lock(&vboard_lock);
	if (vboard_get(line) != high) {
		change_bit(line, &levels);
		vboard_log("edge %s %d", vboard_line_names[line], high);
	}
	spin_unlock(&vboard_lock);
}

/* Each supplier call that can fail asks here first. */
int vboard_fault(const char *call, const char *what)
{
	bool fail;

	spin_lock(&vboard_lock);
	fail = (fail_in && !--fail_in) || sysfs_streq(stuck, what);
	spin_unlock(&vboard_lock);

	if (!fail)
		return 0;

	vboard_log("fault %s %s", call, what);

	return -EIO;
}

static struct platform_driver * const vboard_drivers[] = {
	&vboard_gpio_driver, &vboard_pwm_driver, &vboard_regulator_driver, &vboard_ddc_driver,
	&vboard_bench_driver, &vboard_display_driver,
};

/* There is no exit: the kernel cannot give suspend operations back. */
static int __init vboard_init(void)
{
	unsigned int line;

	for (line = 0; line < VBOARD_NUM_LINES; line++)
		if (vboard_get(line))
			vboard_log("found %s", vboard_line_names[line]);

	vboard_sleep_init();

	return platform_register_drivers(vboard_drivers, ARRAY_SIZE(vboard_drivers));
}
module_init(vboard_init);

MODULE_DESCRIPTION("Virtual board for testing panel drivers");
MODULE_LICENSE("GPL");
