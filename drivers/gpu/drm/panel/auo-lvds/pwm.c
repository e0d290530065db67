// SPDX-License-Identifier: GPL-2.0-only
/* The PWM line, where it is ours, on controllers that differ in all but the basics. */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/math64.h>
#include <linux/of.h>

#include "duty.h"
#include "features.h"

static int auo_lvds_pwm_apply(struct auo_lvds_pwm *pwm, bool enabled, u32 duty_ns)
{
	struct pwm_state state = pwm->lit;

	state.enabled = enabled;
	state.duty_cycle = duty_ns;
	pwm->touched = true;

	return pwm_apply_might_sleep(pwm->device, &state);
}

/* Some controllers block system suspend while enabled, even with no consumer left. */
static void auo_lvds_pwm_release(void *data)
{
	struct auo_lvds_pwm *pwm = data;

	if (pwm->touched)
		auo_lvds_pwm_apply(pwm, false, 0);
}

/* Claim the PWM if the panel has one, and choose its period. */
int auo_lvds_pwm_get(struct auo_lvds *lvds)
{
	const struct auo_lvds_pwm_limits *limits = &lvds->desc.pwm;
	struct auo_lvds_range allowed = auo_lvds_period_range_ns(limits);
	struct device *dev = lvds->panel.dev;
	struct auo_lvds_pwm *pwm;
	u32 period_ns;

	if (!of_property_present(dev->of_node, "pwms"))
		return 0;

	if (lvds->lines.backlight)
		return dev_err_probe(dev, -EINVAL, "backlight and pwms are both set; use one\n");

	pwm = devm_kzalloc(dev, sizeof(*pwm), GFP_KERNEL);
	if (!pwm)
		return -ENOMEM;

	pwm->device = devm_pwm_get(dev, NULL);
	if (IS_ERR(pwm->device))
		return dev_err_probe(dev, PTR_ERR(pwm->device), "cannot get pwms\n");

	pwm_init_state(pwm->device, &pwm->lit);
	if (!pwm->lit.period && !limits->hz.max)
		return dev_err_probe(dev, -EINVAL, "pwms gives no period\n");

	period_ns = auo_lvds_safe_period_ns(limits, pwm->lit.period);
	if (pwm->lit.period < allowed.min || pwm->lit.period > allowed.max)
		dev_warn(dev, "pwms period is %llu ns, outside %u-%u ns; using %u\n",
			 pwm->lit.period, allowed.min, allowed.max, period_ns);
	pwm->lit.period = period_ns;

	lvds->pwm = pwm;
	lvds->lines.wired |= BIT(AUO_LVDS_PWM);

	return devm_add_action(dev, auo_lvds_pwm_release, pwm);
}

/* The PWM as the panel sees it. A controller that cannot be read gives all zeros. */
void auo_lvds_pwm_state(struct auo_lvds_pwm *pwm, struct pwm_state *state)
{
	pwm_get_state(pwm->device, state);

	if (!state->enabled)
		state->duty_cycle = 0;
	else if (state->polarity != pwm->lit.polarity)
		state->duty_cycle = state->period - state->duty_cycle;
}

/* 1 for high, 0 for low, negative if there is no telling. */
int auo_lvds_pwm_read(struct auo_lvds_pwm *pwm)
{
	struct pwm_state state;

	auo_lvds_pwm_state(pwm, &state);

	return state.period ? !!state.duty_cycle : -ENODATA;
}

/*
 * A disabled PWM's level is undefined, and some drivers do not even stop one that
 * they did not start. Zero duty holds the line, wherever the controller has it.
 * Those that lack it do not agree on an error code.
 */
static int auo_lvds_pwm_hold_low(struct auo_lvds_pwm *pwm)
{
	return auo_lvds_pwm_apply(pwm, true, 0) ? auo_lvds_pwm_apply(pwm, false, 0) : 0;
}

/* A running PWM takes a new duty only when its period ends. The edge is past on return. */
static int auo_lvds_pwm_lower(struct auo_lvds_pwm *pwm)
{
	u32 period_us = DIV_ROUND_UP_ULL(pwm->lit.period, NSEC_PER_USEC);
	int ret, was_high = auo_lvds_pwm_read(pwm);

	ret = auo_lvds_pwm_hold_low(pwm);
	if (!ret && was_high && pwm_is_enabled(pwm->device))
		usleep_range(period_us, period_us + 50);

	return ret;
}

static int auo_lvds_pwm_raise(struct auo_lvds_pwm *pwm)
{
	u32 duty_ns = pwm->lit.duty_cycle;
	int ret = 0;

	if (!auo_lvds_pwm_read(pwm))
		/* Started afresh, it begins its first period at once. */
		ret = auo_lvds_pwm_apply(pwm, false, 0);
	else if (!pwm->touched && pwm_get_duty_cycle(pwm->device) == duty_ns)
		/* The PWM core would pass over a state that it has only read. */
		auo_lvds_pwm_apply(pwm, true, duty_ns - 1);
	if (ret)
		return ret;

	/* A controller that has no 0% may have no 100% either. */
	ret = auo_lvds_pwm_apply(pwm, true, duty_ns);
	if (ret && duty_ns == pwm->lit.period)
		ret = auo_lvds_pwm_apply(pwm, true, duty_ns - auo_lvds_step_ns(duty_ns));

	return ret;
}

int auo_lvds_pwm_set(struct auo_lvds *lvds, bool high)
{
	struct auo_lvds_pwm *pwm = lvds->pwm;
	int ret = high ? auo_lvds_pwm_raise(pwm) : auo_lvds_pwm_lower(pwm);

	if (high && !ret)
		auo_lvds_watch_duty(lvds, pwm->lit.period, pwm_get_duty_cycle(pwm->device));

	return ret;
}

/* Some controllers refuse to suspend while enabled, and others wake up reset. */
void auo_lvds_pwm_suspend(struct auo_lvds *lvds, bool suspended)
{
	struct auo_lvds_pwm *pwm = lvds->pwm;
	int ret = 0;

	mutex_lock(&lvds->seq.lock);
	if (pwm && !(lvds->seq.spared & BIT(AUO_LVDS_PWM)))
		ret = suspended ? auo_lvds_pwm_apply(pwm, false, 0) : auo_lvds_pwm_hold_low(pwm);
	mutex_unlock(&lvds->seq.lock);

	if (ret)
		dev_err(lvds->panel.dev, "cannot %s pwm\n", suspended ? "stop" : "restart");
}
