// SPDX-License-Identifier: GPL-2.0-only
/* Deadlines, on a clock that the test moves. */

#include "auo-lvds-test.h"
#include "auo-lvds.h"

#define L(name)		BIT(AUO_LVDS_##name)
#define BARE		(L(VDD) | AUO_LVDS_SIGNAL)
#define FULL		(BARE | AUO_LVDS_LIGHT)

struct bench {
	struct auo_lvds_timeline timeline;
	const struct auo_lvds_delays *delays;
	ktime_t now;
};

static struct bench *bench_for(struct kunit *test, const char *model)
{
	struct bench *bench = kunit_kzalloc(test, sizeof(*bench), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, bench);
	bench->delays = &auo_lvds_test_desc(test, model)->delays;
	auo_lvds_timeline_init(&bench->timeline);

	return bench;
}

/* Move some lines as early as is allowed. Returns how many ms that took. */
static s64 move(struct bench *bench, unsigned long lines, bool high)
{
	ktime_t start = bench->now;
	unsigned int i;

	for (i = 0; i < AUO_LVDS_NUM_LINES; i++) {
		unsigned int line = high ? i : AUO_LVDS_NUM_LINES - 1 - i;
		ktime_t deadline;

		if (!(lines & BIT(line)) || auo_lvds_timeline_is_at(&bench->timeline, line, high))
			continue;

		deadline = auo_lvds_timeline_deadline(&bench->timeline, bench->delays, line, high);
		bench->now = max(bench->now, deadline);
		auo_lvds_timeline_record(&bench->timeline, line, high, bench->now);
	}

	return ktime_ms_delta(bench->now, start);
}

static void idle(struct bench *bench, unsigned int ms)
{
	bench->now = ktime_add_ms(bench->now, ms);
}

static const struct floor {
	const char *name, *model;
	unsigned long wired;
	unsigned int on_ms, off_ms, again_ms;
} floors[] = {
	{ "b101uan02", "b101uan02", FULL, 240, 220, 750 },
	{ "b116xtn04", "b116xtn04", FULL, 240, 220, 750 },
	{ "b140rw02", "b140rw02", FULL, 290, 220, 800 },
	{ "b140xw03", "b140xw03", FULL, 340, 220, 750 },
	{ "b154sw01", "b154sw01", FULL, 240, 220, 650 },
	{ "generic", "lvds-panel", FULL, 340, 230, 850 },
	{ "VDD alone", "b140rw02", BARE, 10, 0, 520 },
	{ "a switch after VDD", "b140rw02", BARE | L(ENABLE), 10, 0, 520 },
	{ "PWM alone", "b140rw02", BARE | L(PWM), 260, 200, 770 },
	{ "LED_EN alone", "b140rw02", BARE | L(LED_EN), 260, 200, 770 },
	{ "VLED alone", "b140xw03", BARE | L(VLED), 310, 210, 720 },
	{ "no VLED", "b140rw02", FULL & ~L(VLED), 270, 210, 780 },
	{ "no PWM", "b140rw02", FULL & ~L(PWM), 280, 210, 790 },
	{ "no LED_EN", "b140rw02", FULL & ~L(LED_EN), 280, 210, 790 },
	{ "VDD never moves", "b140rw02", FULL & ~L(VDD), 280, 220, 280 },
};

AUO_LVDS_CASES(floor);

static void cycle_takes_the_floor(struct kunit *test)
{
	const struct floor *floor = test->param_value;
	struct bench *bench = bench_for(test, floor->model);

	KUNIT_EXPECT_EQ(test, move(bench, floor->wired, true), floor->on_ms);
	KUNIT_EXPECT_EQ(test, move(bench, floor->wired, false), floor->off_ms);
	KUNIT_EXPECT_EQ(test, move(bench, floor->wired, true), floor->again_ms);
}

static void time_gone_is_not_waited_again(struct kunit *test)
{
	struct bench *bench = bench_for(test, "b140rw02");

	move(bench, L(VDD), true);
	idle(bench, 4);
	KUNIT_EXPECT_EQ(test, move(bench, AUO_LVDS_SIGNAL, true), 6);
	idle(bench, 100);
	KUNIT_EXPECT_EQ(test, move(bench, AUO_LVDS_LIGHT, true), 180);

	/* The signal is long since stable, so only the backlight's own waits remain. */
	KUNIT_EXPECT_EQ(test, move(bench, AUO_LVDS_LIGHT, false), 20);
	KUNIT_EXPECT_EQ(test, move(bench, AUO_LVDS_LIGHT, true), 30);

	move(bench, AUO_LVDS_LIGHT, false);
	idle(bench, 150);
	KUNIT_EXPECT_EQ(test, move(bench, BARE, false), 50);
	idle(bench, 509);
	KUNIT_EXPECT_EQ(test, move(bench, L(VDD), true), 1);
}

static void deadlines_survive_a_long_uptime(struct kunit *test)
{
	struct bench *bench = bench_for(test, "b140xw03");

	bench->now = ktime_set(100LL * 365 * 24 * 3600, 0);
	KUNIT_EXPECT_EQ(test, move(bench, FULL, true), 340);
	KUNIT_EXPECT_EQ(test, move(bench, FULL, false), 220);
}

static void rail_raised_by_another_costs_nothing(struct kunit *test)
{
	struct bench *bench = bench_for(test, "b140rw02");

	move(bench, BARE, true);
	move(bench, BARE, false);
	idle(bench, 20);
	auo_lvds_timeline_record(&bench->timeline, AUO_LVDS_VDD, true, bench->now);
	KUNIT_EXPECT_LT(test, auo_lvds_timeline_deadline(&bench->timeline, bench->delays,
							 AUO_LVDS_VDD, true), bench->now);
}

static void line_of_unknown_level_waits_both_ways(struct kunit *test)
{
	struct bench *bench = bench_for(test, "b140rw02");

	move(bench, FULL, true);
	bench->timeline.high &= ~(L(PWM) | L(LED_EN));
	KUNIT_EXPECT_EQ(test, move(bench, FULL, true), 10);

	bench->timeline.high &= ~(L(PWM) | L(LED_EN));
	KUNIT_EXPECT_EQ(test, move(bench, FULL, false), 220);
}

static struct kunit_case timeline_cases[] = {
	KUNIT_CASE_PARAM(cycle_takes_the_floor, floors_gen_params),
	KUNIT_CASE(time_gone_is_not_waited_again),
	KUNIT_CASE(deadlines_survive_a_long_uptime),
	KUNIT_CASE(rail_raised_by_another_costs_nothing),
	KUNIT_CASE(line_of_unknown_level_waits_both_ways),
	{ }
};

static struct kunit_suite timeline_suite = {
	.name = "auo_lvds_timeline",
	.test_cases = timeline_cases,
};

kunit_test_suite(timeline_suite);
