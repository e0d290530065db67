/* SPDX-License-Identifier: GPL-2.0-only */
/* The PWM line, where it is ours. */

#ifndef AUO_LVDS_PWM_H
#define AUO_LVDS_PWM_H

#include "auo-lvds.h"
#include "controller.h"

int auo_lvds_pwm_get(struct auo_lvds *lvds);
int auo_lvds_pwm_set(struct auo_lvds *lvds, bool high);
void auo_lvds_pwm_allow_suspend(struct auo_lvds *lvds);
void auo_lvds_pwm_suspend(struct auo_lvds *lvds, bool suspended);
void auo_lvds_pwm_state(struct auo_lvds_pwm *pwm, struct pwm_state *state);
int auo_lvds_pwm_read(struct auo_lvds_pwm *pwm);

#endif
