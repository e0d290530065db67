// SPDX-License-Identifier: GPL-2.0-only
/*
 * The backlight device of a panel whose PWM pin we drive ourselves.
 *
 * pwm-backlight starts the PWM before its supply, the reverse of these sheets,
 * and knows neither their PWM range nor their least duty.
 */

#include <linux/backlight.h>
#include <linux/math64.h>
#include <linux/of.h>

#include "panel-auo-lvds.h"
#include "panel-auo-lvds-duty.h"

static u32 auo_lvds_backlight_duty(struct auo_lvds *lvds, unsigned int level)
{
	return auo_lvds_level_to_duty(&lvds->desc->pwm, lvds->lines.pwm_lit.period, level);
}

static int auo_lvds_backlight_update(struct backlight_device *backlight)
{
	struct auo_lvds *lvds = bl_get_data(backlight);
	int level = backlight_get_brightness(backlight);

	return auo_lvds_seq_set_duty(lvds, auo_lvds_backlight_duty(lvds, level));
}

static const struct backlight_ops auo_lvds_backlight_ops = {
	.update_status = auo_lvds_backlight_update,
};

/*
 * Choose the PWM's period, and keep the duty of one that is already running.
 * Returns the level for a cold start, or an error.
 */
int auo_lvds_backlight_plan(struct auo_lvds *lvds)
{
	struct auo_lvds_range allowed = auo_lvds_period_range_ns(&lvds->desc->pwm);
	struct pwm_state *lit = &lvds->lines.pwm_lit;
	struct device *dev = lvds->panel.dev;
	u32 level = AUO_LVDS_MAX_LEVEL;
	struct pwm_state found;
	u32 period_ns;

	if (!lvds->lines.pwm)
		return 0;

	pwm_init_state(lvds->lines.pwm, lit);
	if (!lit->period && !lvds->desc->pwm.hz.max)
		return dev_err_probe(dev, -EINVAL, "pwms gives no period\n");

	period_ns = clamp_t(u64, lit->period, allowed.min, allowed.max);
	if (period_ns != lit->period)
		dev_warn(dev, "pwms period is %llu ns, outside %u-%u ns; using %u\n",
			 lit->period, allowed.min, allowed.max, period_ns);
	lit->period = period_ns;

	of_property_read_u32(dev->of_node, "default-brightness", &level);
	if (level > AUO_LVDS_MAX_LEVEL) {
		dev_warn(dev, "default-brightness is %u, outside 0-%u; using the greatest\n",
			 level, AUO_LVDS_MAX_LEVEL);
		level = AUO_LVDS_MAX_LEVEL;
	}

	lit->duty_cycle = 0;
	pwm_get_state(lvds->lines.pwm, &found);
	if (found.enabled && found.period) {
		if (found.polarity != lit->polarity)
			found.duty_cycle = found.period - found.duty_cycle;
		lit->duty_cycle = div64_u64(found.duty_cycle * period_ns, found.period);
	}

	return level;
}

/* Whether the PWM can be left running as the boot loader set it. */
static bool auo_lvds_backlight_is_legal(struct auo_lvds *lvds)
{
	struct auo_lvds_range allowed = auo_lvds_period_range_ns(&lvds->desc->pwm);
	struct pwm_state found;

	pwm_get_state(lvds->lines.pwm, &found);
	if (found.polarity != lvds->lines.pwm_lit.polarity)
		found.duty_cycle = found.period - found.duty_cycle;

	return found.period >= allowed.min && found.period <= allowed.max &&
	       found.duty_cycle >= auo_lvds_level_to_duty(&lvds->desc->pwm, found.period, 1);
}

int auo_lvds_backlight_register(struct auo_lvds *lvds, unsigned int level)
{
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_NON_LINEAR,
		.max_brightness = AUO_LVDS_MAX_LEVEL,
	};
	struct pwm_state *lit = &lvds->lines.pwm_lit;
	bool inherited = lvds->seq.state == AUO_LVDS_INHERITED;
	struct device *dev = lvds->panel.dev;
	int ret;

	if (!lvds->lines.pwm)
		return 0;

	if (inherited)
		level = auo_lvds_duty_to_level(&lvds->desc->pwm, lit->period, lit->duty_cycle) ?: 1;

	if (inherited && auo_lvds_backlight_is_legal(lvds)) {
		lit->duty_cycle = auo_lvds_backlight_duty(lvds, level);
	} else {
		ret = auo_lvds_seq_set_duty(lvds, auo_lvds_backlight_duty(lvds, level));
		if (ret)
			return ret;
	}

	props.brightness = level;

	return PTR_ERR_OR_ZERO(devm_backlight_device_register(dev, dev_name(dev), dev, lvds,
							      &auo_lvds_backlight_ops, &props));
}
