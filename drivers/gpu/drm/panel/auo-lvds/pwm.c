// SPDX-License-Identifier: GPL-2.0-only
/* The PWM line, where it is ours, on controllers that differ in all but the basics. */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/math64.h>
#include <linux/of.h>

#include "duty.h"
#include "features.h"
#include "tune.h"

/*
 * A disabled PWM's level is undefined, and some drivers do not even stop one that
 * they did not start. Zero duty holds the line, wherever the controller has it.
 * Those that lack it do not agree on an error code.
 */
static int auo_lvds_pwm_hold_low(struct auo_lvds_pwm *pwm)
{
	if (auo_lvds_controller_apply(pwm, true, 0))
		return auo_lvds_controller_apply(pwm, false, 0);

	auo_lvds_tune_period(pwm, 0);

	return 0;
}

/* For system sleep, or for good. */
static int auo_lvds_pwm_park(struct auo_lvds_pwm *pwm)
{
	if (pwm->keeps_running)
		return auo_lvds_pwm_hold_low(pwm);

	return auo_lvds_controller_apply(pwm, false, 0);
}

static void auo_lvds_pwm_release(void *data)
{
	struct auo_lvds_pwm *pwm = data;

	if (pwm->touched)
		auo_lvds_pwm_park(pwm);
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
	if (period_ns != pwm->lit.period)
		dev_warn(dev, "pwms period is %llu ns, outside %u-%u ns; using %u\n",
			 pwm->lit.period, allowed.min, allowed.max, period_ns);
	pwm->lit.period = period_ns;
	pwm->dev = dev;
	pwm->limits = limits;
	auo_lvds_controller_find_quirks(pwm);

	/* Many controllers drive a stopped pin to 0, which behind an inverter is fully on. */
	if (pwm->lit.polarity == PWM_POLARITY_INVERSED)
		pwm->keeps_running = !pwm->quirks.blocks_suspend;

	lvds->pwm = pwm;
	lvds->lines.wired |= BIT(AUO_LVDS_PWM);

	return devm_add_action(dev, auo_lvds_pwm_release, pwm);
}

/* The PWM as the panel sees it. A controller that cannot be read gives all zeros. */
void auo_lvds_pwm_state(struct auo_lvds_pwm *pwm, struct pwm_state *state)
{
	pwm_get_state(pwm->device, state);

	/* Until it is first set, the i.MX TPM reports its duty cycle but no period. */
	if (state->enabled && !state->period && state->duty_cycle)
		state->period = max(pwm->lit.period, state->duty_cycle);

	if (!state->enabled)
		state->duty_cycle = 0;
	else if (state->polarity != pwm->lit.polarity)
		state->duty_cycle = state->period - state->duty_cycle;
}

/* 1 for high, 0 for low, negative if it cannot be read. */
int auo_lvds_pwm_read(struct auo_lvds_pwm *pwm)
{
	struct pwm_state state;

	auo_lvds_pwm_state(pwm, &state);
	if (!state.period)
		return -ENODATA;

	return state.duty_cycle > 0;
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
	int ret;

	if (!auo_lvds_pwm_read(pwm)) {
		/* Started afresh, it begins its first period at once. */
		ret = auo_lvds_controller_apply(pwm, false, 0);
		if (ret)
			return ret;
	} else if (!pwm->touched && pwm_get_duty_cycle(pwm->device) == duty_ns) {
		/* The PWM core would pass over a state that it has only read. */
		auo_lvds_controller_apply(pwm, true, duty_ns - 1);
	}

	duty_ns = auo_lvds_tune_duty(pwm);

	/* A controller that has no 0% may have no 100% either. */
	ret = auo_lvds_controller_apply(pwm, true, duty_ns);
	if (ret && duty_ns == pwm->lit.period) {
		duty_ns -= auo_lvds_step_ns(duty_ns);
		ret = auo_lvds_controller_apply(pwm, true, duty_ns);
	}
	if (ret)
		return ret;

	auo_lvds_tune_period(pwm, duty_ns);
	if (auo_lvds_tune_finds_duty_low(pwm))
		return auo_lvds_controller_apply(pwm, true, auo_lvds_tune_duty(pwm));

	return 0;
}

int auo_lvds_pwm_set(struct auo_lvds *lvds, bool high)
{
	struct auo_lvds_pwm *pwm = lvds->pwm;
	int ret;

	ret = high ? auo_lvds_pwm_raise(pwm) : auo_lvds_pwm_lower(pwm);
	if (ret == -EBUSY && !pwm->said_busy)
		dev_err(pwm->dev,
			"the PWM controller refuses a period of %llu ns: the boot loader or another channel runs it with another period or polarity\n",
			pwm->lit.period);
	pwm->said_busy = ret == -EBUSY;
	if (ret)
		return ret;

	if (high)
		auo_lvds_watch_duty(lvds, pwm->lit.period, pwm_get_duty_cycle(pwm->device));

	return 0;
}

/*
 * A PWM that blocks suspend cannot be left as the boot loader set it. The next settle
 * switches it off. It stays off until a modeset, since the panel may have no power.
 */
void auo_lvds_pwm_allow_suspend(struct auo_lvds *lvds)
{
	struct auo_lvds_pwm *pwm = lvds->pwm;
	struct auo_lvds_seq *seq = &lvds->seq;

	if (!pwm || !pwm->quirks.blocks_suspend)
		return;

	mutex_lock(&seq->lock);
	if (test_bit(AUO_LVDS_PWM, &seq->spared) && pwm_is_enabled(pwm->device)) {
		seq->state = min_t(enum auo_lvds_state, seq->state, AUO_LVDS_PREPARED);
		seq->spared &= ~(BIT(AUO_LVDS_PWM) | BIT(AUO_LVDS_LED_EN));
	}
	mutex_unlock(&seq->lock);
}

/* The PWM core passes over the state that it had before, which a reset has lost. */
static int auo_lvds_pwm_restart(struct auo_lvds_pwm *pwm)
{
	struct pwm_state hw;

	if (pwm->keeps_running && !auo_lvds_controller_read(pwm, &hw) && !hw.enabled)
		auo_lvds_controller_apply(pwm, false, 0);

	return auo_lvds_pwm_hold_low(pwm);
}

/* Some controllers refuse to suspend while enabled, and others wake up reset. */
void auo_lvds_pwm_suspend(struct auo_lvds *lvds, bool suspended)
{
	struct auo_lvds_pwm *pwm = lvds->pwm;
	int ret;

	if (!pwm)
		return;

	mutex_lock(&lvds->seq.lock);

	if (test_bit(AUO_LVDS_PWM, &lvds->seq.spared))
		ret = 0;
	else if (suspended)
		ret = auo_lvds_pwm_park(pwm);
	else
		ret = auo_lvds_pwm_restart(pwm);

	mutex_unlock(&lvds->seq.lock);

	if (ret)
		dev_err(lvds->panel.dev, "cannot %s pwm\n", suspended ? "stop" : "restart");
}
