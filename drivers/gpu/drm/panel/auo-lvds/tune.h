/* SPDX-License-Identifier: GPL-2.0-only */
/* Ask a PWM controller what it really makes. */

#ifndef AUO_LVDS_TUNE_H
#define AUO_LVDS_TUNE_H

#include "controller.h"

void auo_lvds_tune_period(struct auo_lvds_pwm *pwm, u32 duty_ns);
u32 auo_lvds_tune_duty(struct auo_lvds_pwm *pwm);
bool auo_lvds_tune_finds_duty_low(struct auo_lvds_pwm *pwm);

#endif
