/* SPDX-License-Identifier: GPL-2.0-only */
/* General helpers, and KUnit. */

#ifndef AUO_LVDS_COMPAT_BASE_H
#define AUO_LVDS_COMPAT_BASE_H

#include <kunit/visibility.h>
#include <linux/devm-helpers.h>
#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/ktime.h>
#include <linux/of.h>
#include <linux/workqueue.h>

#ifndef AUO_LVDS_PROBING

/* Before 5.13. */
#ifndef HAVE_devm_delayed_work_autocancel
static inline void auo_lvds_cancel_work(void *work)
{
	cancel_delayed_work_sync(work);
}

static inline int devm_delayed_work_autocancel(struct device *dev, struct delayed_work *work,
					       work_func_t function)
{
	INIT_DELAYED_WORK(work, function);

	return devm_add_action(dev, auo_lvds_cancel_work, work);
}
#endif

/* Before 5.13. */
#ifndef KTIME_MIN
#define KTIME_MIN S64_MIN
#endif

/* Before 6.2. */
#ifndef EXPORT_SYMBOL_IF_KUNIT
#define EXPORT_SYMBOL_IF_KUNIT(symbol) EXPORT_SYMBOL_NS_GPL(symbol, EXPORTED_FOR_KUNIT_TESTING)
#endif

/* Before 6.3. */
#ifndef HAVE_of_property_present
#define of_property_present of_property_read_bool
#endif

#endif /* AUO_LVDS_PROBING */
#endif
