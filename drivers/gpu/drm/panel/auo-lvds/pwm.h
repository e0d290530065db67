/* SPDX-License-Identifier: GPL-2.0-only */
/* The PWM line, where it is ours. */

#ifndef AUO_LVDS_PWM_H
#define AUO_LVDS_PWM_H

#include <linux/pwm.h>

#include "auo-lvds.h"

/**
 * struct auo_lvds_pwm - the PWM, guarded by the sequencer's lock
 * @device: from pwms
 * @lit: its state while its line is high
 * @touched: we have programmed it
 */
struct auo_lvds_pwm {
	struct pwm_device *device;
	struct pwm_state lit;
	bool touched;
};

#ifndef CONFIG_DRM_PANEL_AUO_LVDS_WATCH
static inline void auo_lvds_watch_duty(struct auo_lvds *lvds, u64 period_ns, u64 duty_ns) { }
#endif

int auo_lvds_pwm_get(struct auo_lvds *lvds);
int auo_lvds_pwm_set(struct auo_lvds *lvds, bool high);
void auo_lvds_pwm_suspend(struct auo_lvds *lvds, bool suspended);
void auo_lvds_pwm_state(struct auo_lvds_pwm *pwm, struct pwm_state *state);
int auo_lvds_pwm_read(struct auo_lvds_pwm *pwm);

#endif
