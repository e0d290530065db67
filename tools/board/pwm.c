// SPDX-License-Identifier: GPL-2.0-only
/* A PWM chip of one channel. Its line counts as high while it has any duty. */

#include <linux/module.h>
#include <linux/pwm.h>

#include "vboard.h"

static struct pwm_state vboard_pwm;

module_param_named(pwm_enabled, vboard_pwm.enabled, bool, 0);
MODULE_PARM_DESC(pwm_enabled, "The boot loader left the PWM running");
module_param_named(pwm_period, vboard_pwm.period, ullong, 0644);
MODULE_PARM_DESC(pwm_period, "... with this period in ns");
module_param_named(pwm_duty, vboard_pwm.duty_cycle, ullong, 0);
MODULE_PARM_DESC(pwm_duty, "... and the pin high for this many ns");

static bool pwm_inverter;
module_param(pwm_inverter, bool, 0);
MODULE_PARM_DESC(pwm_inverter, "There is an inverter between the pin and the panel");

static int vboard_pwm_request(struct pwm_chip *chip, struct pwm_device *pwm)
{
	return vboard_fault("pwm-request", "pwm");
}

static int vboard_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			    const struct pwm_state *state)
{
	u64 high_ns = state->duty_cycle;
	int ret;

	ret = vboard_fault(state->duty_cycle ? "pwm-raise" : "pwm-lower", "pwm");
	if (ret)
		return ret;

	if (state->polarity == PWM_POLARITY_INVERSED)
		high_ns = state->period - high_ns;
	if (!state->enabled)
		high_ns = 0;
	if (pwm_inverter)
		high_ns = state->period - high_ns;

	vboard_pwm = *state;
	if (high_ns)
		vboard_log("duty %llu %llu", state->period, high_ns);
	vboard_set(VBOARD_PWM, high_ns);

	return 0;
}

static int vboard_pwm_get_state(struct pwm_chip *chip, struct pwm_device *pwm,
				struct pwm_state *state)
{
	*state = vboard_pwm;

	return 0;
}

static void vboard_pwm_get_state_void(struct pwm_chip *chip, struct pwm_device *pwm,
				      struct pwm_state *state)
{
	*state = vboard_pwm;
}

static const struct pwm_ops vboard_pwm_ops = {
	.request = vboard_pwm_request,
	.apply = vboard_pwm_apply,
	.get_state = vboard_either(vboard_pwm_ops.get_state, vboard_pwm_get_state,
				   vboard_pwm_get_state_void),
};

static int vboard_pwm_probe(struct platform_device *pdev)
{
	struct pwm_chip *chip = devm_pwmchip_alloc(&pdev->dev, 1, 0);

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	chip->ops = &vboard_pwm_ops;

	return devm_pwmchip_add(&pdev->dev, chip);
}

VBOARD_DRIVER(pwm);
