// SPDX-License-Identifier: GPL-2.0-only
/* The PWM. With the property "inverter", its pin reaches the connector upside down. */

#include <dm.h>
#include <pwm.h>

#include "vboard.h"

static uint vboard_period_ns, vboard_duty_ns;
static bool vboard_pwm_runs;

static int vboard_pwm_enable(struct udevice *dev, uint channel, bool enable)
{
	uint high_ns = enable ? vboard_duty_ns : 0;

	vboard_pwm_runs = enable;
	if (dev_read_bool(dev, "inverter"))
		high_ns = vboard_period_ns - high_ns;
	if (high_ns)
		vboard_log("duty %u %u", vboard_period_ns, high_ns);
	vboard_set(VBOARD_PWM, high_ns);

	return 0;
}

/* It counts in steps of 1/256, and may have no zero duty */
static int vboard_pwm_config(struct udevice *dev, uint channel, uint period_ns, uint duty_ns)
{
	if (!duty_ns && dev_read_bool(dev, "no-zero"))
		return -ERANGE;

	vboard_period_ns = period_ns / 256 * 256;
	vboard_duty_ns = min(duty_ns / (period_ns / 256) * (period_ns / 256), vboard_period_ns);

	return vboard_pwm_runs ? vboard_pwm_enable(dev, channel, true) : 0;
}

/* Like many, it cannot invert */
static const struct pwm_ops vboard_pwm_ops = {
	.set_config	= vboard_pwm_config,
	.set_enable	= vboard_pwm_enable,
};

static const struct udevice_id vboard_pwm_ids[] = { { "vboard,pwm" }, { } };

U_BOOT_DRIVER(vboard_pwm) = {
	.name		= "vboard_pwm",
	.id		= UCLASS_PWM,
	.of_match	= vboard_pwm_ids,
	.ops		= &vboard_pwm_ops,
};

/* A stub for pwm-imx, which accepts an inversion and never applies it */
static int vboard_pwm_invert(struct udevice *dev, uint channel, bool polarity)
{
	return 0;
}

static const struct pwm_ops vboard_imx_pwm_ops = {
	.set_config	= vboard_pwm_config,
	.set_enable	= vboard_pwm_enable,
	.set_invert	= vboard_pwm_invert,
};

static const struct udevice_id vboard_imx_pwm_ids[] = { { "vboard,imx-pwm" }, { } };

U_BOOT_DRIVER(vboard_imx_pwm) = {
	.name		= "imx_pwm",
	.id		= UCLASS_PWM,
	.of_match	= vboard_imx_pwm_ids,
	.ops		= &vboard_imx_pwm_ops,
};
