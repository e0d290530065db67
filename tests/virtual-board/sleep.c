// SPDX-License-Identifier: GPL-2.0-only
/*
 * Suspend-to-RAM, which QEMU's firmware lacks. Suspend-to-idle would not do:
 * here it keeps the monotonic clock running, so it could not tell a driver that
 * counts time asleep from one that does not.
 */

#include <linux/module.h>
#include <linux/suspend.h>

#include <asm/arch_timer.h>

#include "vboard.h"

static unsigned int sleep_ms = 100;
module_param(sleep_ms, uint, 0644);
MODULE_PARM_DESC(sleep_ms, "How long each suspend-to-RAM lasts");

/* The tick is stopped, so its timer is free. A masked interrupt still ends WFI. */
static int vboard_sleep_enter(suspend_state_t state)
{
	u64 end = read_sysreg(cntvct_el0) + (u64)arch_timer_get_cntfrq() * sleep_ms / MSEC_PER_SEC;
	u64 control = read_sysreg(cntv_ctl_el0);

	write_sysreg(end, cntv_cval_el0);
	write_sysreg(ARCH_TIMER_CTRL_ENABLE, cntv_ctl_el0);
	isb();

	while (read_sysreg(cntvct_el0) < end)
		wfi();

	write_sysreg(control, cntv_ctl_el0);
	isb();

	return 0;
}

static const struct platform_suspend_ops vboard_sleep_ops = {
	.valid = suspend_valid_only_mem,
	.enter = vboard_sleep_enter,
};

void vboard_sleep_init(void)
{
	suspend_set_ops(&vboard_sleep_ops);
}
