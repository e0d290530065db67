// SPDX-License-Identifier: GPL-2.0-only
/* The PWM's range, minimum duty and brightness scale. */

#include "auo-lvds-test.h"
#include "duty.h"

static const struct period {
	const char *name;
	u32 min_ns, max_ns;
} periods[] = {
	{ "b101uan02", 62500, 7692307 },
	{ "b116xtn04", 100000, 5555555 },
	{ "b140rw02", 50000, 5000000 },
	{ "b140xw03", 1000000, 10000000 },
	{ "b154sw01", 1, U32_MAX },
	{ "lvds-panel", 1000000, 5000000 },
};

AUO_LVDS_CASES(period);

static void period_range_rounds_inwards(struct kunit *test)
{
	const struct period *period = test->param_value;
	struct auo_lvds_range range;

	range = auo_lvds_period_range_ns(&auo_lvds_test_desc(test, period->name)->pwm);
	KUNIT_EXPECT_EQ(test, range.min, period->min_ns);
	KUNIT_EXPECT_EQ(test, range.max, period->max_ns);
}

static void only_a_period_out_of_range_moves(struct kunit *test)
{
	const struct auo_lvds_pwm_limits *pwm = &auo_lvds_test_desc(test, "b140xw03")->pwm;

	KUNIT_EXPECT_EQ(test, auo_lvds_safe_period_ns(pwm, 0), 1007813);
	KUNIT_EXPECT_EQ(test, auo_lvds_safe_period_ns(pwm, 999999), 1007813);
	KUNIT_EXPECT_EQ(test, auo_lvds_safe_period_ns(pwm, 1000000), 1000000);
	KUNIT_EXPECT_EQ(test, auo_lvds_safe_period_ns(pwm, 10000000), 10000000);
	KUNIT_EXPECT_EQ(test, auo_lvds_safe_period_ns(pwm, 1666667), 1666667);
	KUNIT_EXPECT_EQ(test, auo_lvds_safe_period_ns(pwm, 1ULL << 32), 9921874);
}

static const struct scale {
	const char *name, *model;
	u32 period_ns, least_ns;
} scales[] = {
	/* The datasheet's share, and one step of 1/128 for the controller to round away. */
	{ "5% at the shortest period", "b140rw02", 50000, 2500 + 391 },
	{ "5% at the longest period", "b140xw03", 10000000, 500000 + 78126 },
	{ "the minimum duty rounds up", "b101uan02", 7692307, 384616 + 60097 },
	{ "1% a step under 5 kHz", "b116xtn04", 201576, 2016 + 1575 },
	{ "5% where 5 kHz may come of it", "b116xtn04", 201575, 10079 + 1575 },
	{ "1% where none is stated", "b154sw01", 5000000, 50000 + 39063 },
	{ "a period of 32 full bits", "b154sw01", U32_MAX, 42949673 + 33554432 },
};

AUO_LVDS_CASES(scale);

static void scale_rises_from_minimum_to_full(struct kunit *test)
{
	const struct scale *scale = test->param_value;
	const struct auo_lvds_pwm_limits *pwm = &auo_lvds_test_desc(test, scale->model)->pwm;
	u32 period_ns = scale->period_ns, before = 0;
	unsigned int level;

	KUNIT_EXPECT_EQ(test, auo_lvds_level_to_duty(pwm, period_ns, 0), 0);
	KUNIT_EXPECT_EQ(test, auo_lvds_level_to_duty(pwm, period_ns, 1), scale->least_ns);
	KUNIT_EXPECT_EQ(test, auo_lvds_level_to_duty(pwm, period_ns, 255), period_ns);

	for (level = 1; level <= 255; level++) {
		u32 duty_ns = auo_lvds_level_to_duty(pwm, period_ns, level);

		KUNIT_ASSERT_GT_MSG(test, duty_ns, before, "level %u", level);
		KUNIT_ASSERT_EQ(test, auo_lvds_duty_to_level(pwm, period_ns, duty_ns), level);
		before = duty_ns;
	}
}

/* L* = 50 is 18.42% luminance: 5.78% + 18.42% of the other 94.22% is 23.14%. */
static void half_way_looks_half_as_bright(struct kunit *test)
{
	const struct auo_lvds_pwm_limits *pwm = &auo_lvds_test_desc(test, "b140xw03")->pwm;
	u32 duty_ns = auo_lvds_level_to_duty(pwm, 1000000, 128);

	KUNIT_EXPECT_GE(test, duty_ns, 231300);
	KUNIT_EXPECT_LE(test, duty_ns, 231500);
}

static void duty_under_the_minimum_is_level_1(struct kunit *test)
{
	const struct auo_lvds_pwm_limits *pwm = &auo_lvds_test_desc(test, "b140xw03")->pwm;

	KUNIT_EXPECT_EQ(test, auo_lvds_duty_to_level(pwm, 1000000, 0), 0);
	KUNIT_EXPECT_EQ(test, auo_lvds_duty_to_level(pwm, 1000000, 1), 1);
}

static struct kunit_case duty_cases[] = {
	KUNIT_CASE_PARAM(period_range_rounds_inwards, periods_gen_params),
	KUNIT_CASE_PARAM(scale_rises_from_minimum_to_full, scales_gen_params),
	KUNIT_CASE(only_a_period_out_of_range_moves),
	KUNIT_CASE(half_way_looks_half_as_bright),
	KUNIT_CASE(duty_under_the_minimum_is_level_1),
	{ }
};

static struct kunit_suite duty_suite = {
	.name = "auo_lvds_duty",
	.test_cases = duty_cases,
};

kunit_test_suite(duty_suite);
