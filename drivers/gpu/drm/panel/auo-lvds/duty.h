/* SPDX-License-Identifier: GPL-2.0-only */
/* Arithmetic on the backlight's PWM. */

#ifndef AUO_LVDS_DUTY_H
#define AUO_LVDS_DUTY_H

#include "desc.h"

#define AUO_LVDS_MAX_LEVEL	255U

u32 auo_lvds_step_ns(u32 period_ns);
struct auo_lvds_range auo_lvds_period_range_ns(const struct auo_lvds_pwm_limits *limits);
u32 auo_lvds_safe_period_ns(const struct auo_lvds_pwm_limits *limits, u64 period_ns);
u32 auo_lvds_level_to_duty(const struct auo_lvds_pwm_limits *limits, u32 period_ns,
			   unsigned int level);
unsigned int auo_lvds_duty_to_level(const struct auo_lvds_pwm_limits *limits, u32 period_ns,
				    u32 duty_ns);

#endif
