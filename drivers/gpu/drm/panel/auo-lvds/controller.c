// SPDX-License-Identifier: GPL-2.0-only
/* Write and read a PWM controller, and allow for the quirks of its driver. */

#include <linux/device.h>
#include <linux/of.h>

#include "controller.h"

static const struct auo_lvds_pwm_quirks auo_lvds_blocks_suspend = {
	.blocks_suspend = true,
};

static const struct auo_lvds_pwm_quirks auo_lvds_sprd = {
	.read_leaks_clock = true,
};

static const struct auo_lvds_pwm_quirks auo_lvds_stm32_lp = {
	.blocks_suspend = true,
	.read_leaks_clock = true,
};

static const struct of_device_id auo_lvds_controllers[] = {
	{ .compatible = "fsl,imx7ulp-pwm", .data = &auo_lvds_blocks_suspend },
	{ .compatible = "loongson,ls7a-pwm", .data = &auo_lvds_blocks_suspend },
	{ .compatible = "sprd,ums512-pwm", .data = &auo_lvds_sprd },
	{ .compatible = "st,stm32-pwm", .data = &auo_lvds_blocks_suspend },
	{ .compatible = "st,stm32-pwm-lp", .data = &auo_lvds_stm32_lp },
	{ .compatible = "st,stm32mp25-pwm", .data = &auo_lvds_blocks_suspend },
	{ }
};

void auo_lvds_controller_find_quirks(struct auo_lvds_pwm *pwm)
{
	struct device_node *chip = of_parse_phandle(pwm->dev->of_node, "pwms", 0);
	const struct of_device_id *id = of_match_node(auo_lvds_controllers, chip);

	of_node_put(chip);
	if (id)
		pwm->quirks = *(const struct auo_lvds_pwm_quirks *)id->data;
}

int auo_lvds_controller_apply(struct auo_lvds_pwm *pwm, bool enabled, u32 duty_ns)
{
	struct pwm_state state = pwm->lit;

	state.enabled = enabled;
	state.duty_cycle = duty_ns;
	pwm->touched = true;

	return pwm_apply_might_sleep(pwm->device, &state);
}

/* Read what the hardware really produces. Many controllers cannot tell. */
int auo_lvds_controller_read(struct auo_lvds_pwm *pwm, struct pwm_state *state)
{
	if (pwm->quirks.read_leaks_clock)
		return -EOPNOTSUPP;

	*state = (struct pwm_state){ };

	return pwm_get_state_hw(pwm->device, state);
}
