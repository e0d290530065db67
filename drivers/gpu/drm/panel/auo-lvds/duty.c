// SPDX-License-Identifier: GPL-2.0-only
/* Arithmetic on the backlight's PWM. */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/time64.h>

#include "duty.h"

#define AUO_LVDS_LUMA_BITS	24

/*
 * Some PWM controllers cannot report the period and duty cycle that they really
 * produce. To allow for their rounding, the driver adds 1/128 of a period to the
 * minimum duty cycle: the coarsest of them has 8 bits behind a prescaler. tune.c
 * reads the other controllers back.
 */
#define AUO_LVDS_PWM_STEPS	128

u32 auo_lvds_step_ns(u32 period_ns)
{
	return period_ns / AUO_LVDS_PWM_STEPS + 1;
}

/* Both bounds round inwards. Without a stated range, any period that fits. */
struct auo_lvds_range auo_lvds_period_range_ns(const struct auo_lvds_pwm_limits *limits)
{
	struct auo_lvds_range range = { 1, U32_MAX };

	if (limits->hz.max)
		range.min = DIV_ROUND_UP(NSEC_PER_SEC, limits->hz.max);
	if (limits->hz.min)
		range.max = max_t(u32, NSEC_PER_SEC / limits->hz.min, range.min);

	return range;
}
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_period_range_ns);

/*
 * A period that is in range stays: the controller's other channels may share it.
 * For any other, the nearest that is still in range after the controller has rounded it.
 */
u32 auo_lvds_safe_period_ns(const struct auo_lvds_pwm_limits *limits, u64 period_ns)
{
	struct auo_lvds_range range = auo_lvds_period_range_ns(limits);

	if (period_ns < range.min)
		return min(range.min + auo_lvds_step_ns(range.min), range.max);
	if (period_ns > range.max)
		return max(range.max - auo_lvds_step_ns(range.max), range.min);

	return period_ns;
}
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_safe_period_ns);

static u32 auo_lvds_minimum_duty_ns(const struct auo_lvds_pwm_limits *limits, u32 period_ns)
{
	/* Level 1 has to give some light, even where the datasheet has no minimum. */
	u32 pct = max_t(u32, limits->min_duty_pct, 1);
	u32 step_ns = auo_lvds_step_ns(period_ns);

	if ((u64)(period_ns - step_ns) * limits->slow_below_hz > NSEC_PER_SEC)
		pct = limits->slow_duty_pct;

	return DIV_ROUND_UP_ULL((u64)period_ns * pct, 100) + step_ns;
}

/* The luminance that CIE 1976 gives for a lightness L* of 100 * step / steps. */
static u32 auo_lvds_luma(u32 step, u32 steps)
{
	u64 root;

	if (100 * step <= 8 * steps)
		return div_u64((1000ULL * step) << AUO_LVDS_LUMA_BITS, 9033 * steps);

	root = ((100 * step + 16 * steps) << 16) / (116 * steps);

	return (root * root * root) >> (3 * 16 - AUO_LVDS_LUMA_BITS);
}

/* Level 0 is off, 1 is the minimum duty cycle, and the rest look evenly spaced. */
u32 auo_lvds_level_to_duty(const struct auo_lvds_pwm_limits *limits, u32 period_ns,
			   unsigned int level)
{
	u32 minimum_ns = auo_lvds_minimum_duty_ns(limits, period_ns);

	if (!level)
		return 0;

	return minimum_ns + mul_u64_u32_shr(period_ns - minimum_ns,
					  auo_lvds_luma(level - 1, AUO_LVDS_MAX_LEVEL - 1),
					  AUO_LVDS_LUMA_BITS);
}
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_level_to_duty);

/* The lowest level that is at least as bright as @duty_ns. */
unsigned int auo_lvds_duty_to_level(const struct auo_lvds_pwm_limits *limits, u32 period_ns,
				    u32 duty_ns)
{
	unsigned int level;

	for (level = 0; level < AUO_LVDS_MAX_LEVEL; level++)
		if (auo_lvds_level_to_duty(limits, period_ns, level) >= duty_ns)
			break;

	return level;
}
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_duty_to_level);
