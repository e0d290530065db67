// SPDX-License-Identifier: GPL-2.0-only
/*
 * Read what a PWM controller really produces, and make that meet the datasheet.
 *
 * Qualcomm's LPG makes 1174 Hz of 1 kHz, and may have only 63 steps of duty.
 * A controller that cannot be read is assumed to produce what it was asked for.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/math64.h>

#include "duty.h"
#include "tune.h"

/* A step of duty can be measured if the period has at least this many. */
#define AUO_LVDS_FEWEST_STEPS	16
/* With this many it need not be. */
#define AUO_LVDS_FINE_STEPS	1024

/* 0 if it cannot be read. */
static u64 auo_lvds_real_period_ns(struct auo_lvds_pwm *pwm)
{
	struct pwm_state hw;

	if (auo_lvds_controller_read(pwm, &hw) || !hw.enabled)
		return 0;

	return hw.period;
}

/* A controller reports a period rounded up to the ns. */
static bool auo_lvds_period_fits(struct auo_lvds_pwm *pwm, u64 period_ns)
{
	struct auo_lvds_range allowed = auo_lvds_period_range_ns(pwm->limits);

	return period_ns >= allowed.min && period_ns - 1 <= allowed.max;
}

/* Run at another period, with the same share of it high. */
static int auo_lvds_try_period(struct auo_lvds_pwm *pwm, const struct pwm_state *from,
			       u32 duty_ns, u32 period_ns)
{
	pwm->lit.period = period_ns;
	pwm->lit.duty_cycle = div_u64(from->duty_cycle * period_ns, from->period);
	duty_ns = div_u64((u64)duty_ns * period_ns, from->period);

	return auo_lvds_controller_apply(pwm, true, duty_ns);
}

/**
 * auo_lvds_tune_period - once, move a period that the controller has put out of range
 * @pwm: the PWM, which is running
 * @duty_ns: its duty. That is 0, unless a splash was kept or the controller lacks 0%.
 */
void auo_lvds_tune_period(struct auo_lvds_pwm *pwm, u32 duty_ns)
{
	struct auo_lvds_range allowed = auo_lvds_period_range_ns(pwm->limits);
	struct pwm_state stated = pwm->lit;
	u64 real_ns, period_ns;
	u32 by_ns;

	if (pwm->period_tuned)
		return;
	pwm->period_tuned = true;

	real_ns = auo_lvds_real_period_ns(pwm);
	if (!real_ns)
		return;

	if (abs((s64)(real_ns - stated.period)) > stated.period / AUO_LVDS_FINE_STEPS)
		pwm->coarse = true;
	if (auo_lvds_period_fits(pwm, real_ns))
		return;

	for (by_ns = auo_lvds_step_ns(stated.period); by_ns < stated.period; by_ns *= 2) {
		if (real_ns < allowed.min)
			period_ns = stated.period + by_ns;
		else
			period_ns = stated.period - by_ns;

		if (auo_lvds_try_period(pwm, &stated, duty_ns, period_ns))
			break;
		if (auo_lvds_period_fits(pwm, auo_lvds_real_period_ns(pwm)))
			return;
	}

	/* It has no better one, or another channel shares the period. */
	auo_lvds_try_period(pwm, &stated, duty_ns, stated.period);
	dev_warn(pwm->dev, "pwms period of %llu ns comes out as %llu, outside %u-%u ns\n",
		 stated.period, real_ns, allowed.min, allowed.max);
}

/* What comes of a duty, or 0 if it cannot be read. */
static u32 auo_lvds_real_duty_ns(struct auo_lvds_pwm *pwm, u32 duty_ns)
{
	u32 period_us = DIV_ROUND_UP_ULL(pwm->lit.period, NSEC_PER_USEC);
	struct pwm_state hw;

	if (auo_lvds_controller_apply(pwm, true, duty_ns))
		return 0;

	/* Some show a new duty only when its period has begun. */
	usleep_range(period_us, period_us + 50);

	if (auo_lvds_controller_read(pwm, &hw) || hw.duty_cycle > duty_ns)
		return 0;

	return hw.duty_cycle;
}

/* From two neighbouring duties that are both well above the minimum. */
static u32 auo_lvds_measure_step_ns(struct auo_lvds_pwm *pwm, u32 safe_ns)
{
	u32 upper_ns, lower_ns;

	upper_ns = auo_lvds_real_duty_ns(pwm, safe_ns);
	if (safe_ns - upper_ns > div_u64(pwm->lit.period, AUO_LVDS_FEWEST_STEPS))
		return 0;

	lower_ns = auo_lvds_real_duty_ns(pwm, upper_ns - 1);
	if (!lower_ns)
		return 0;

	return upper_ns - lower_ns;
}

/* Level 1 has room above it, for the step of a controller that cannot be read. */
static u32 auo_lvds_minimum_duty_ns(struct auo_lvds_pwm *pwm)
{
	u32 period_ns = pwm->lit.period;

	return auo_lvds_level_to_duty(pwm->limits, period_ns, 1) - auo_lvds_step_ns(period_ns);
}

/* Whether the coarsest controller could round the wanted duty cycle to below the minimum. */
static bool auo_lvds_duty_is_near_minimum(struct auo_lvds_pwm *pwm)
{
	u32 coarsest_ns = div_u64(pwm->lit.period, AUO_LVDS_FEWEST_STEPS);

	return pwm->lit.duty_cycle < auo_lvds_minimum_duty_ns(pwm) + coarsest_ns;
}

/* The duty to ask for, so that the wanted one is not rounded to under the minimum. */
u32 auo_lvds_tune_duty(struct auo_lvds_pwm *pwm)
{
	u32 coarsest_ns = div_u64(pwm->lit.period, AUO_LVDS_FEWEST_STEPS);
	u32 minimum_ns = auo_lvds_minimum_duty_ns(pwm);
	u32 duty_ns = pwm->lit.duty_cycle;

	if (!pwm->coarse || !auo_lvds_duty_is_near_minimum(pwm))
		return duty_ns;

	if (!pwm->step_tuned)
		pwm->step_ns = auo_lvds_measure_step_ns(pwm, minimum_ns + 2 * coarsest_ns);
	pwm->step_tuned = true;

	return max(duty_ns, minimum_ns + pwm->step_ns);
}

/*
 * A controller that produces the exact period may show only now that it is coarse.
 * Only a duty cycle that is near the minimum, and lower than any before, is read back.
 */
bool auo_lvds_tune_finds_duty_low(struct auo_lvds_pwm *pwm)
{
	u32 duty_ns = pwm->lit.duty_cycle;
	struct pwm_state hw;

	if (pwm->coarse || !auo_lvds_duty_is_near_minimum(pwm))
		return false;
	if (pwm->checked_duty_ns && duty_ns >= pwm->checked_duty_ns)
		return false;

	pwm->checked_duty_ns = duty_ns;
	if (auo_lvds_controller_read(pwm, &hw))
		return false;

	pwm->coarse = hw.duty_cycle && hw.duty_cycle < auo_lvds_minimum_duty_ns(pwm);

	return pwm->coarse;
}
