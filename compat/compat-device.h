/* SPDX-License-Identifier: GPL-2.0-only */
/* The driver core and power management. */

#ifndef AUO_LVDS_COMPAT_DEVICE_H
#define AUO_LVDS_COMPAT_DEVICE_H

#include <linux/device.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/pwm.h>
#include <linux/suspend.h>

#ifndef AUO_LVDS_PROBING

/* Private to the driver core in some kernels. */
#ifndef HAVE_get_dev_from_fwnode
#define get_dev_from_fwnode(fwnode) get_device((fwnode)->dev)
#endif

/* Before 5.17. */
#ifndef pm_sleep_ptr
#define pm_sleep_ptr(ops) (IS_ENABLED(CONFIG_PM_SLEEP) ? (ops) : NULL)
#endif

/* Before 6.4. */
#if !IS_ENABLED(CONFIG_SUSPEND) && !defined(pm_suspend_target_state)
#define pm_suspend_target_state PM_SUSPEND_ON
#endif

/*
 * Before 6.11, a platform driver's remove() returns an int. This rewrites the
 * head of its definition into a wrapper of whichever type the kernel wants.
 */
#if defined(HAVE_remove_new) || !defined(HAVE_pwm_apply_might_sleep)
#define AUO_LVDS_REMOVED typeof(((struct platform_driver *)NULL)->remove(NULL))
#define AUO_LVDS_WRAP(name, ...) name##_void(__VA_ARGS__);		\
	static AUO_LVDS_REMOVED name(__VA_ARGS__)			\
	{ return name##_void(pdev), (AUO_LVDS_REMOVED)0; }		\
	static void name##_void(__VA_ARGS__)
#define auo_lvds_remove(...) AUO_LVDS_WRAP(auo_lvds_remove, __VA_ARGS__)
#endif

#endif /* AUO_LVDS_PROBING */
#endif
