/* SPDX-License-Identifier: GPL-2.0-only */
/* The PWM line, where it is ours. */

#ifndef AUO_LVDS_PWM_H
#define AUO_LVDS_PWM_H

#include <linux/pwm.h>

#include "auo-lvds.h"

/**
 * struct auo_lvds_pwm - the PWM, guarded by the sequencer's lock
 * @dev: the panel's device
 * @limits: what the panel takes
 * @device: from pwms
 * @lit: its state while its line is high
 * @touched: we have programmed it
 * @keeps_running: stopping it might drive the panel's pin high
 * @period_tuned: the controller has been asked which period it makes
 * @coarse: its steps are large
 * @step_tuned: it has been asked how large
 * @step_ns: its answer to that, or 0
 */
struct auo_lvds_pwm {
	struct device *dev;
	const struct auo_lvds_pwm_limits *limits;
	struct pwm_device *device;
	struct pwm_state lit;
	bool touched;
	bool keeps_running;
	bool period_tuned;
	bool coarse;
	bool step_tuned;
	u32 step_ns;
};

static inline int auo_lvds_pwm_apply(struct auo_lvds_pwm *pwm, bool enabled, u32 duty_ns)
{
	struct pwm_state state = pwm->lit;

	state.enabled = enabled;
	state.duty_cycle = duty_ns;
	pwm->touched = true;

	return pwm_apply_might_sleep(pwm->device, &state);
}

int auo_lvds_pwm_get(struct auo_lvds *lvds);
int auo_lvds_pwm_set(struct auo_lvds *lvds, bool high);
void auo_lvds_pwm_suspend(struct auo_lvds *lvds, bool suspended);
void auo_lvds_pwm_state(struct auo_lvds_pwm *pwm, struct pwm_state *state);
int auo_lvds_pwm_read(struct auo_lvds_pwm *pwm);

#endif
