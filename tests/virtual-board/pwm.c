// SPDX-License-Identifier: GPL-2.0-only
/*
 * A PWM chip of one channel. Its line counts as high while it has any duty.
 * Each habit is that of the real drivers named beside it.
 */

#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/module.h>
#include <linux/pwm.h>

#include "vboard.h"

static struct pwm_state vboard_pwm;
static struct hrtimer vboard_pwm_latch;

module_param_named(pwm_enabled, vboard_pwm.enabled, bool, 0);
MODULE_PARM_DESC(pwm_enabled, "The boot loader left the PWM running");
module_param_named(pwm_period, vboard_pwm.period, ullong, 0644);
MODULE_PARM_DESC(pwm_period, "... with this period in ns");
module_param_named(pwm_duty, vboard_pwm.duty_cycle, ullong, 0);
MODULE_PARM_DESC(pwm_duty, "... and the pin high for this many ns");

static bool pwm_inverter;
module_param(pwm_inverter, bool, 0644);
MODULE_PARM_DESC(pwm_inverter, "There is an inverter between the pin and the panel");

static bool pwm_unreadable;
module_param(pwm_unreadable, bool, 0644);
MODULE_PARM_DESC(pwm_unreadable, "Its state reads as zeros (rcar, bcm2835, samsung, tegra)");

static unsigned int pwm_steps;
module_param(pwm_steps, uint, 0644);
MODULE_PARM_DESC(pwm_steps, "Times round down to a prescaled counter of this many (rcar)");

static bool pwm_floats;
module_param(pwm_floats, bool, 0644);
MODULE_PARM_DESC(pwm_floats, "The pin is high while it is disabled");

static bool pwm_no_zero;
module_param(pwm_no_zero, bool, 0644);
MODULE_PARM_DESC(pwm_no_zero, "It refuses to run with no duty (rcar)");

static bool pwm_no_ends;
module_param(pwm_no_ends, bool, 0644);
MODULE_PARM_DESC(pwm_no_ends, "It refuses both 0% and 100%, with -ERANGE (dwc)");

static bool pwm_no_invert;
module_param(pwm_no_invert, bool, 0644);
MODULE_PARM_DESC(pwm_no_invert, "It refuses inverted polarity (rcar)");

static bool pwm_no_stop;
module_param(pwm_no_stop, bool, 0644);
MODULE_PARM_DESC(pwm_no_stop, "It stops only what the PWM core knows to run (samsung)");

static bool pwm_no_suspend;
module_param(pwm_no_suspend, bool, 0644);
MODULE_PARM_DESC(pwm_no_suspend, "It refuses to suspend while enabled (stm32)");

static bool pwm_latches;
module_param(pwm_latches, bool, 0644);
MODULE_PARM_DESC(pwm_latches, "While it runs, a new duty comes a period late (imx27)");

static unsigned int pwm_shared_period;
module_param(pwm_shared_period, uint, 0644);
MODULE_PARM_DESC(pwm_shared_period, "It refuses any period but its other channel's (tiehrpwm)");

static bool pwm_coarse;
module_param(pwm_coarse, bool, 0644);
MODULE_PARM_DESC(pwm_coarse, "It has 63 steps, and makes 1174 Hz of 1 kHz (qcom-lpg)");

static unsigned int pwm_reads;
module_param(pwm_reads, uint, 0444);
MODULE_PARM_DESC(pwm_reads, "Counts the reads of a running PWM, which leak a clock (stm32-lp)");

static void vboard_pwm_output(void)
{
	u64 high_ns = vboard_pwm.duty_cycle;

	if (vboard_pwm.polarity == PWM_POLARITY_INVERSED)
		high_ns = vboard_pwm.period - high_ns;
	if (!vboard_pwm.enabled)
		high_ns = pwm_floats ? vboard_pwm.period : 0;
	if (pwm_inverter)
		high_ns = vboard_pwm.period - high_ns;

	if (high_ns && vboard_pwm.enabled && !vboard_sweeping())
		vboard_log("duty %llu %llu", vboard_pwm.period, high_ns);
	vboard_set(VBOARD_PWM, high_ns);
}

static enum hrtimer_restart vboard_pwm_latched(struct hrtimer *timer)
{
	vboard_pwm_output();

	return HRTIMER_NORESTART;
}

/* A 15 ns clock, halved until the period fits the counter. */
static void vboard_pwm_round(struct pwm_state *state)
{
	u64 step_ns = 15;

	while (step_ns * pwm_steps < state->period)
		step_ns *= 2;

	state->period = div64_u64(state->period, step_ns) * step_ns;
	state->duty_cycle = div64_u64(state->duty_cycle, step_ns) * step_ns;
}

/* A step is a whole number of these. */
static void vboard_pwm_round_coarsely(struct pwm_state *state)
{
	const u64 steps = 63, tick_ns = state->period < 500000 ? 338 : 3380;
	u64 step_ns = max(div64_u64(state->period, steps * tick_ns), 1ULL) * tick_ns;

	state->period = steps * step_ns;
	state->duty_cycle = min(div64_u64(state->duty_cycle, step_ns), steps) * step_ns;
}

/* Full duty is the panel driver's default too, so the PWM core sees no change to pass on. */
void vboard_pwm_boot(u64 period_ns, bool reads_high, bool unreadable)
{
	hrtimer_cancel(&vboard_pwm_latch);
	vboard_pwm = (struct pwm_state){
		.period = period_ns,
		.duty_cycle = reads_high ? period_ns : 0,
		.polarity = pwm_inverter ? PWM_POLARITY_INVERSED : PWM_POLARITY_NORMAL,
		.enabled = reads_high,
	};
	if (unreadable)
		vboard_pwm = (struct pwm_state){ };
}

static int vboard_pwm_request(struct pwm_chip *chip, struct pwm_device *pwm)
{
	return vboard_fault("pwm-request", "pwm");
}

static int vboard_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			    const struct pwm_state *state)
{
	u64 late_ns = pwm_latches && vboard_pwm.enabled && state->enabled ? vboard_pwm.period : 0;
	int ret;

	ret = vboard_fault(state->duty_cycle ? "pwm-raise" : "pwm-lower", "pwm");
	if (ret)
		return ret;

	if ((pwm_no_invert && state->polarity == PWM_POLARITY_INVERSED) ||
	    (pwm_no_zero && state->enabled && !state->duty_cycle))
		return -EINVAL;
	if (pwm_no_ends && state->enabled &&
	    (!state->duty_cycle || state->duty_cycle == state->period))
		return -ERANGE;
	if (pwm_shared_period && state->enabled && state->period != pwm_shared_period)
		return -EINVAL;
	if (pwm_no_stop && !state->enabled && !pwm->state.enabled)
		return 0;

	hrtimer_cancel(&vboard_pwm_latch);
	vboard_pwm = *state;
	if (pwm_steps)
		vboard_pwm_round(&vboard_pwm);
	if (pwm_coarse)
		vboard_pwm_round_coarsely(&vboard_pwm);

	if (late_ns)
		hrtimer_start(&vboard_pwm_latch, late_ns, HRTIMER_MODE_REL);
	else
		vboard_pwm_output();

	return 0;
}

static int vboard_pwm_get_state(struct pwm_chip *chip, struct pwm_device *pwm,
				struct pwm_state *state)
{
	*state = vboard_pwm;
	pwm_reads += vboard_pwm.enabled;

	return 0;
}

static void vboard_pwm_get_state_void(struct pwm_chip *chip, struct pwm_device *pwm,
				      struct pwm_state *state)
{
	vboard_pwm_get_state(chip, pwm, state);
}

static const struct pwm_ops vboard_pwm_ops = {
	.request = vboard_pwm_request,
	.apply = vboard_pwm_apply,
	.get_state = vboard_either(vboard_pwm_ops.get_state, vboard_pwm_get_state,
				   vboard_pwm_get_state_void),
};

static const struct pwm_ops vboard_pwm_unreadable_ops = {
	.request = vboard_pwm_request,
	.apply = vboard_pwm_apply,
};

static int vboard_pwm_probe(struct platform_device *pdev)
{
	struct pwm_chip *chip = devm_pwmchip_alloc(&pdev->dev, 1, 0);

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	hrtimer_setup(&vboard_pwm_latch, vboard_pwm_latched, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	chip->ops = pwm_unreadable ? &vboard_pwm_unreadable_ops : &vboard_pwm_ops;

	return devm_pwmchip_add(&pdev->dev, chip);
}

static int vboard_pwm_suspend(struct device *dev)
{
	return pwm_no_suspend && vboard_pwm.enabled ? -EBUSY : 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(vboard_pwm_pm, vboard_pwm_suspend, NULL);

VBOARD_DRIVER(pwm, .driver.pm = &vboard_pwm_pm);
