// SPDX-License-Identifier: GPL-2.0-only
/*
 * The backlight device of a panel whose PWM pin we drive ourselves.
 *
 * pwm-backlight starts the PWM before its supply, and the datasheets ask for the
 * opposite order. It also knows neither their PWM range nor their minimum duty cycle.
 */

#include <linux/backlight.h>
#include <linux/math64.h>
#include <linux/of.h>

#include "duty.h"
#include "features.h"

static u32 auo_lvds_backlight_duty(struct auo_lvds *lvds, unsigned int level)
{
	return auo_lvds_level_to_duty(&lvds->desc.pwm, lvds->pwm->lit.period, level);
}

static bool auo_lvds_backlight_is_running(const struct auo_lvds_seq *seq)
{
	return test_bit(AUO_LVDS_PWM, &seq->driven_high) && !test_bit(AUO_LVDS_PWM, &seq->spared);
}

/* Level 0 switches LED_EN, the PWM and VLED off, in order. */
static int auo_lvds_backlight_set(struct auo_lvds *lvds, unsigned int level)
{
	struct auo_lvds_seq *seq = &lvds->seq;
	int ret = 0;

	mutex_lock(&seq->lock);

	if (level) {
		lvds->pwm->lit.duty_cycle = auo_lvds_backlight_duty(lvds, level);
		seq->withheld &= ~AUO_LVDS_LIGHT;
	} else {
		seq->withheld |= AUO_LVDS_LIGHT;
	}

	if (level && auo_lvds_backlight_is_running(seq))
		ret = auo_lvds_pwm_set(lvds, true);
	if (!ret)
		ret = auo_lvds_seq_settle(lvds);

	mutex_unlock(&seq->lock);

	return ret;
}

/*
 * Not backlight_get_brightness(): that follows fbdev's blanking, which no KMS
 * client undoes. A blank disables the panel, and so its backlight, in any case.
 */
static int auo_lvds_backlight_update(struct backlight_device *backlight)
{
	struct auo_lvds *lvds = bl_get_data(backlight);
	int level = backlight->props.power ? 0 : backlight->props.brightness;

	return auo_lvds_backlight_set(lvds, level);
}

static const struct backlight_ops auo_lvds_backlight_ops = {
	.update_status = auo_lvds_backlight_update,
};

static unsigned int auo_lvds_backlight_default(struct device *dev)
{
	u32 level = AUO_LVDS_MAX_LEVEL;

	of_property_read_u32(dev->of_node, "default-brightness", &level);
	if (level > AUO_LVDS_MAX_LEVEL)
		dev_warn(dev, "default-brightness is %u, outside 0-%u; using the maximum\n",
			 level, AUO_LVDS_MAX_LEVEL);

	return min(level, AUO_LVDS_MAX_LEVEL);
}

/* Returns the level to start at, which is a splash's own if that can be read. */
static int auo_lvds_backlight_start(struct auo_lvds *lvds)
{
	const struct auo_lvds_pwm_limits *limits = &lvds->desc.pwm;
	struct auo_lvds_range allowed = auo_lvds_period_range_ns(limits);
	unsigned int level = auo_lvds_backlight_default(lvds->panel.dev);
	struct pwm_state found, *lit = &lvds->pwm->lit;
	int ret;

	auo_lvds_pwm_state(lvds->pwm, &found);
	if (found.duty_cycle && found.period) {
		u32 duty_ns = div64_u64(found.duty_cycle * lit->period, found.period);

		level = max(auo_lvds_duty_to_level(limits, lit->period, duty_ns), 1U);

		/* Programming a running PWM afresh can make it glitch. */
		if (level > 1 && found.period >= allowed.min && found.period <= allowed.max) {
			lit->duty_cycle = auo_lvds_backlight_duty(lvds, level);
			return level;
		}
	}

	ret = auo_lvds_backlight_set(lvds, level);
	if (ret)
		return ret;

	return level;
}

int auo_lvds_backlight_register(struct auo_lvds *lvds)
{
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_NON_LINEAR,
		.max_brightness = AUO_LVDS_MAX_LEVEL,
	};
	struct device *dev = lvds->panel.dev;

	if (!lvds->pwm)
		return 0;

	/*
	 * This device takes the sequencer's lock inside its update_lock. A panel
	 * with another driver's backlight has the two the other way round.
	 */
	lockdep_set_subclass(&lvds->seq.lock, 1);

	props.brightness = auo_lvds_backlight_start(lvds);
	if (props.brightness < 0)
		return props.brightness;

	return PTR_ERR_OR_ZERO(devm_backlight_device_register(dev, dev_name(dev), dev, lvds,
							      &auo_lvds_backlight_ops, &props));
}
