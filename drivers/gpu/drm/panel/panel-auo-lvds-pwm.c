// SPDX-License-Identifier: GPL-2.0-only
/* The PWM line, where it is ours, on controllers that differ in all but the basics. */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/math64.h>
#include <linux/of.h>

#include "panel-auo-lvds.h"
#include "panel-auo-lvds-duty.h"
#include "panel_auo_lvds_trace.h"

/* Claim the PWM if the panel has one, and choose its period. */
int auo_lvds_pwm_get(struct auo_lvds *lvds)
{
	const struct auo_lvds_pwm_limits *limits = &lvds->desc->pwm;
	struct auo_lvds_range allowed = auo_lvds_period_range_ns(limits);
	struct auo_lvds_lines *lines = &lvds->lines;
	struct pwm_state *lit = &lines->pwm_lit;
	struct device *dev = lvds->panel.dev;
	u32 period_ns;

	if (!of_property_present(dev->of_node, "pwms"))
		return 0;

	if (lines->backlight)
		return dev_err_probe(dev, -EINVAL, "backlight and pwms are both set; use one\n");

	lines->pwm = devm_pwm_get(dev, NULL);
	if (IS_ERR(lines->pwm))
		return dev_err_probe(dev, PTR_ERR(lines->pwm), "cannot get pwms\n");

	pwm_init_state(lines->pwm, lit);
	if (!lit->period && !limits->hz.max)
		return dev_err_probe(dev, -EINVAL, "pwms gives no period\n");

	period_ns = auo_lvds_safe_period_ns(limits, lit->period);
	if (lit->period < allowed.min || lit->period > allowed.max)
		dev_warn(dev, "pwms period is %llu ns, outside %u-%u ns; using %u\n",
			 lit->period, allowed.min, allowed.max, period_ns);
	lit->period = period_ns;
	lines->wired |= BIT(AUO_LVDS_PWM);

	return 0;
}

/* The PWM as the panel sees it. A controller that cannot be read gives all zeros. */
void auo_lvds_pwm_state(struct auo_lvds_lines *lines, struct pwm_state *state)
{
	pwm_get_state(lines->pwm, state);

	if (!state->enabled)
		state->duty_cycle = 0;
	else if (state->polarity != lines->pwm_lit.polarity)
		state->duty_cycle = state->period - state->duty_cycle;
}

int auo_lvds_pwm_read(struct auo_lvds_lines *lines)
{
	struct pwm_state state;

	auo_lvds_pwm_state(lines, &state);

	return state.period ? !!state.duty_cycle : -ENODATA;
}

static int auo_lvds_pwm_apply(struct auo_lvds_lines *lines, bool enabled, u32 duty_ns)
{
	struct pwm_state state = lines->pwm_lit;

	state.enabled = enabled;
	state.duty_cycle = duty_ns;

	return pwm_apply_might_sleep(lines->pwm, &state);
}

/*
 * A disabled PWM's level is undefined, and some drivers do not even stop one that
 * they did not start. Zero duty holds the line, wherever the controller has it.
 */
static int auo_lvds_pwm_hold_low(struct auo_lvds_lines *lines)
{
	int ret = auo_lvds_pwm_apply(lines, true, 0);

	return ret == -EINVAL ? auo_lvds_pwm_apply(lines, false, 0) : ret;
}

/* A running PWM takes a new duty only when its period ends. The edge is past on return. */
int auo_lvds_pwm_set(struct auo_lvds *lvds, bool high)
{
	struct auo_lvds_lines *lines = &lvds->lines;
	int ret, was_high = auo_lvds_pwm_read(lines);

	if (!high) {
		ret = auo_lvds_pwm_hold_low(lines);
		if (!ret && was_high && pwm_is_enabled(lines->pwm))
			auo_lvds_sleep_us(DIV_ROUND_UP_ULL(lines->pwm_lit.period, NSEC_PER_USEC));

		return ret;
	}

	/* Started afresh, it begins its first period at once. */
	ret = was_high ? 0 : auo_lvds_pwm_apply(lines, false, 0);
	if (!ret)
		ret = auo_lvds_pwm_apply(lines, true, lines->pwm_lit.duty_cycle);
	if (!ret)
		trace_auo_lvds_duty(lvds, &lines->pwm_lit);

	return ret;
}

/* Some controllers refuse to suspend while enabled, and others wake up reset. */
int auo_lvds_pwm_suspend(struct auo_lvds_lines *lines, bool suspended)
{
	if (!lines->pwm)
		return 0;

	return suspended ? auo_lvds_pwm_apply(lines, false, 0) : auo_lvds_pwm_hold_low(lines);
}
