// SPDX-License-Identifier: GPL-2.0-only
/* The gaps that the summary shows, and the time that VDD is on without a signal. */

#include "auo-lvds-test.h"
#include "gaps.h"

#define WIRED	(BIT(AUO_LVDS_VDD) | AUO_LVDS_SIGNAL | AUO_LVDS_LIGHT)

struct watched {
	struct auo_lvds_timeline timeline;
	struct auo_lvds_gaps gaps;
};

static int watch(struct kunit *test)
{
	struct watched *watched = kunit_kzalloc(test, sizeof(*watched), GFP_KERNEL);

	if (!watched)
		return -ENOMEM;

	auo_lvds_timeline_init(&watched->timeline);
	auo_lvds_gaps_init(&watched->gaps);
	test->priv = watched;

	return 0;
}

static void edge(struct kunit *test, unsigned int ms, enum auo_lvds_line line, bool high)
{
	struct watched *watched = test->priv;

	auo_lvds_gaps_measure(&watched->gaps, &watched->timeline, line, high, ms_to_ktime(ms));
	auo_lvds_timeline_record(&watched->timeline, line, high, ms_to_ktime(ms));
}

static void gap_ends_at_the_first_edge(struct kunit *test)
{
	struct auo_lvds_gaps *gaps = &((struct watched *)test->priv)->gaps;

	edge(test, 0, AUO_LVDS_VDD, true);
	edge(test, 10, AUO_LVDS_READY, true);
	edge(test, 10, AUO_LVDS_VIDEO, true);
	edge(test, 260, AUO_LVDS_VLED, true);
	edge(test, 280, AUO_LVDS_PWM, true);
	edge(test, 290, AUO_LVDS_LED_EN, true);

	KUNIT_EXPECT_EQ(test, ktime_to_ms(gaps->length[AUO_LVDS_GAP_VIDEO_LIGHT]), 250);
	KUNIT_EXPECT_EQ(test, ktime_to_ms(gaps->length[AUO_LVDS_GAP_VLED_PWM]), 20);
	KUNIT_EXPECT_EQ(test, gaps->start[AUO_LVDS_GAP_OFF], AUO_LVDS_NEVER);
}

static void expect_unsignalled(struct kunit *test, unsigned int at_ms, enum auo_lvds_line line,
			       bool high, u32 min_ms, u32 max_ms)
{
	struct watched *watched = test->priv;
	struct auo_lvds_range ms;

	ms = auo_lvds_unsignalled_ms(&watched->timeline, WIRED, line, high, ms_to_ktime(at_ms));
	KUNIT_EXPECT_EQ(test, ms.min, min_ms);
	KUNIT_EXPECT_EQ(test, ms.max, max_ms);
}

static void time_without_a_signal_is_a_range(struct kunit *test)
{
	edge(test, 0, AUO_LVDS_VDD, true);
	edge(test, 10, AUO_LVDS_READY, true);
	expect_unsignalled(test, 40, AUO_LVDS_VIDEO, true, 10, 40);
	expect_unsignalled(test, 40, AUO_LVDS_VDD, false, 40, 40);
	expect_unsignalled(test, 40, AUO_LVDS_CABC, true, 0, 0);

	edge(test, 40, AUO_LVDS_VIDEO, true);
	edge(test, 500, AUO_LVDS_VIDEO, false);
	edge(test, 511, AUO_LVDS_READY, false);
	expect_unsignalled(test, 571, AUO_LVDS_VDD, false, 60, 71);
}

static struct kunit_case gaps_cases[] = {
	KUNIT_CASE(gap_ends_at_the_first_edge),
	KUNIT_CASE(time_without_a_signal_is_a_range),
	{ }
};

static struct kunit_suite gaps_suite = {
	.name = "auo_lvds_gaps",
	.init = watch,
	.test_cases = gaps_cases,
};

kunit_test_suite(gaps_suite);
