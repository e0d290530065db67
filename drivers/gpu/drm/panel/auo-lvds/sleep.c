// SPDX-License-Identifier: GPL-2.0-only
/*
 * System sleep.
 *
 * Most display drivers switch the panel off before this is called. If one does
 * not, the backlight is switched off and VDD stays on, because the LVDS signal is
 * running and only that driver can stop it.
 */

#include <linux/device.h>

#include "features.h"

static void auo_lvds_sleep_set(struct auo_lvds *lvds, bool suspended)
{
	mutex_lock(&lvds->seq.lock);
	lvds->seq.suspended = suspended;
	auo_lvds_lines_recheck_rails(lvds);
	auo_lvds_seq_settle(lvds);
	mutex_unlock(&lvds->seq.lock);
}

static int auo_lvds_suspend(struct device *dev)
{
	struct auo_lvds *lvds = dev_get_drvdata(dev);

	auo_lvds_handover_halt(lvds);
	auo_lvds_pwm_allow_suspend(lvds);
	auo_lvds_sleep_set(lvds, true);
	auo_lvds_pwm_suspend(lvds, true);
	auo_lvds_eeprom_flush(lvds);

	if (auo_lvds_handover_is_kept(lvds))
		dev_warn(dev, "VDD stays on during suspend: no display driver can stop the boot loader's signal\n");
	else if (lvds->seq.state != AUO_LVDS_OFF)
		dev_warn(dev, "VDD stays on during suspend: the display driver has not switched the panel off\n");

	return 0;
}

/* By now the other users of a shared supply have had their chance to disable it. */
static int auo_lvds_suspend_late(struct device *dev)
{
	struct auo_lvds *lvds = dev_get_drvdata(dev);

	if (lvds->said_vdd_stays || lvds->seq.state != AUO_LVDS_OFF)
		return 0;

	lvds->said_vdd_stays = auo_lvds_lines_have_power(lvds);
	if (lvds->said_vdd_stays)
		dev_warn(dev, "VDD stays on during suspend: its supply is always on, shared or stuck\n");

	return 0;
}

static int auo_lvds_resume(struct device *dev)
{
	struct auo_lvds *lvds = dev_get_drvdata(dev);

	auo_lvds_pwm_suspend(lvds, false);
	auo_lvds_sleep_set(lvds, false);

	return 0;
}

/* Another kernel loaded the image from disk, and has only just cut the panel's power. */
static int auo_lvds_restore(struct device *dev)
{
	struct auo_lvds *lvds = dev_get_drvdata(dev);

	/* Or it had no driver for the panel, and left the pins as the boot loader set them. */
	mutex_lock(&lvds->seq.lock);
	lvds->seq.driven_low = 0;
	mutex_unlock(&lvds->seq.lock);

	auo_lvds_resume(dev);
	auo_lvds_lines_off_since(lvds, ktime_get_boottime());

	return 0;
}

const struct dev_pm_ops auo_lvds_pm_ops = {
	.suspend = auo_lvds_suspend,
	.suspend_late = auo_lvds_suspend_late,
	.resume = auo_lvds_resume,
	.freeze = auo_lvds_suspend,
	.thaw = auo_lvds_resume,
	.poweroff = auo_lvds_suspend,
	.restore = auo_lvds_restore,
};
