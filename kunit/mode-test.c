// SPDX-License-Identifier: GPL-2.0-only
/* Every edge of each timing window, in whole pixels. */

#include <drm/drm_modes.h>

#include "auo-lvds-test.h"
#include "window.h"

enum { CLOCK, HTOTAL, VTOTAL };

/* Each row is the last mode inside a window. One step further, @what is outside. */
static const struct edge {
	const char *name, *model;
	u32 inside[3];
	int moves, step;
	const char *what;
} edges[] = {
	{ "b101uan02 minimum clock", "b101uan02", { 128000, 2100, 1212 }, CLOCK, -1, "clock" },
	{ "b101uan02 most clock", "b101uan02", { 170000, 2100, 1212 }, CLOCK, 1, "clock" },
	{ "b101uan02 minimum htotal", "b101uan02", { 152720, 2068, 1212 }, HTOTAL, -1, "horiz" },
	{ "b101uan02 most htotal", "b101uan02", { 152720, 2280, 1212 }, HTOTAL, 1, "horiz" },
	{ "b101uan02 minimum vtotal", "b101uan02", { 152720, 2100, 1210 }, VTOTAL, -1, "vert" },
	{ "b101uan02 most vtotal", "b101uan02", { 152720, 2100, 1240 }, VTOTAL, 1, "vert" },
	{ "b116xtn04 minimum clock", "b116xtn04", { 65000, 1528, 793 }, CLOCK, -1, "clock" },
	{ "b116xtn04 most clock", "b116xtn04", { 80000, 1528, 793 }, CLOCK, 1, "clock" },
	{ "b116xtn04 minimum htotal", "b116xtn04", { 72800, 1396, 793 }, HTOTAL, -1, "horiz" },
	{ "b116xtn04 most htotal", "b116xtn04", { 72800, 2000, 793 }, HTOTAL, 1, "horiz" },
	{ "b116xtn04 minimum vtotal", "b116xtn04", { 72800, 1528, 776 }, VTOTAL, -1, "vert" },
	{ "b116xtn04 most vtotal", "b116xtn04", { 72800, 1528, 948 }, VTOTAL, 1, "vert" },
	{ "b116xtn04 minimum rate", "b116xtn04", { 72000, 2000, 900 }, CLOCK, -1, "refresh" },
	{ "b140rw02 minimum htotal", "b140rw02", { 107800, 1680, 912 }, HTOTAL, -1, "horiz" },
	{ "b140rw02 most htotal", "b140rw02", { 200000, 4094, 912 }, HTOTAL, 1, "horiz" },
	{ "b140rw02 minimum vtotal", "b140rw02", { 107800, 1970, 908 }, VTOTAL, -1, "vert" },
	{ "b140rw02 most vtotal", "b140rw02", { 210000, 1970, 2047 }, VTOTAL, 1, "vert" },
	{ "b140rw02 minimum rate", "b140rw02", { 89832, 1970, 912 }, CLOCK, -1, "refresh" },
	{ "b140xw03 minimum htotal", "b140xw03", { 69300, 1396, 803 }, HTOTAL, -1, "horiz" },
	{ "b140xw03 most htotal", "b140xw03", { 69300, 2047, 803 }, HTOTAL, 1, "horiz" },
	{ "b140xw03 minimum vtotal", "b140xw03", { 69300, 1436, 776 }, VTOTAL, -1, "vert" },
	{ "b140xw03 most vtotal", "b140xw03", { 69300, 1436, 1023 }, VTOTAL, 1, "vert" },
	{ "b140xw03 under 1 Hz", "b140xw03", { 1200, 1500, 800 }, CLOCK, -1, "refresh" },
	{ "b154sw01 most clock", "b154sw01", { 160000, 1904, 1066 }, CLOCK, 1, "clock" },
	{ "b154sw01 minimum rate", "b154sw01", { 101484, 1904, 1066 }, CLOCK, -1, "refresh" },
	{ "b154sw01 no h blanking", "b154sw01", { 122000, 1681, 1066 }, HTOTAL, -1, "horiz" },
	{ "b154sw01 no v blanking", "b154sw01", { 122000, 1904, 1051 }, VTOTAL, -1, "vert" },
};

AUO_LVDS_CASES(edge);

static bool fits(const struct auo_lvds_desc *desc, const u32 *values,
		 struct auo_lvds_misfit *misfit)
{
	struct drm_display_mode mode = desc->modes[0];

	mode.clock = values[CLOCK];
	mode.htotal = values[HTOTAL];
	mode.vtotal = values[VTOTAL];

	return auo_lvds_mode_fits(desc, &mode, misfit);
}

static void window_ends_at_its_edge(struct kunit *test)
{
	const struct edge *edge = test->param_value;
	const struct auo_lvds_desc *desc = auo_lvds_test_desc(test, edge->model);
	struct auo_lvds_misfit misfit;
	u32 outside[3];

	KUNIT_EXPECT_TRUE(test, fits(desc, edge->inside, &misfit));

	memcpy(outside, edge->inside, sizeof(outside));
	outside[edge->moves] += edge->step;
	KUNIT_ASSERT_FALSE(test, fits(desc, outside, &misfit));
	KUNIT_EXPECT_TRUE_MSG(test, strstarts(misfit.what, edge->what), "%s", misfit.what);
}

/* No mode can sit on this edge, since 50 Hz needs a faster clock. */
static void b154sw01_minimum_clock(struct kunit *test)
{
	static const u32 slow[] = { 79999, 1904, 1066 };
	struct auo_lvds_misfit misfit;

	KUNIT_ASSERT_FALSE(test, fits(auo_lvds_test_desc(test, "b154sw01"), slow, &misfit));
	KUNIT_EXPECT_EQ(test, misfit.value, 79999);
	KUNIT_EXPECT_EQ(test, misfit.allowed.min, 80000);
	KUNIT_EXPECT_EQ(test, misfit.allowed.max, 160000);
}

static void other_resolution_is_outside(struct kunit *test)
{
	const struct auo_lvds_desc *desc = auo_lvds_test_desc(test, "b140xw03");
	struct drm_display_mode mode = desc->modes[0];
	struct auo_lvds_misfit misfit;

	mode.vdisplay = 769;
	KUNIT_EXPECT_FALSE(test, auo_lvds_mode_fits(desc, &mode, &misfit));
	KUNIT_EXPECT_STREQ(test, misfit.what, "vactive");

	mode.hdisplay = 1360;
	KUNIT_EXPECT_FALSE(test, auo_lvds_mode_fits(desc, &mode, &misfit));
	KUNIT_EXPECT_STREQ(test, misfit.what, "hactive");
}

static const struct model {
	const char *name;
	bool second_mode_fits;
} models[] = {
	{ "b101uan02" },
	{ "b116xtn04" },
	{ "b140rw02" },
	{ "b140xw03" },
	{ "b154sw01", true },
};

AUO_LVDS_CASES(model);

static void native_mode_is_inside(struct kunit *test)
{
	const struct model *model = test->param_value;
	const struct auo_lvds_desc *desc = auo_lvds_test_desc(test, model->name);
	struct auo_lvds_misfit misfit;

	KUNIT_EXPECT_TRUE(test, auo_lvds_mode_fits(desc, &desc->modes[0], &misfit));
	if (desc->num_modes > 1)
		KUNIT_EXPECT_EQ(test, auo_lvds_mode_fits(desc, &desc->modes[1], &misfit),
				model->second_mode_fits);
}

static struct kunit_case mode_cases[] = {
	KUNIT_CASE_PARAM(window_ends_at_its_edge, edges_gen_params),
	KUNIT_CASE(b154sw01_minimum_clock),
	KUNIT_CASE(other_resolution_is_outside),
	KUNIT_CASE_PARAM(native_mode_is_inside, models_gen_params),
	{ }
};

static struct kunit_suite mode_suite = {
	.name = "auo_lvds_mode",
	.test_cases = mode_cases,
};

kunit_test_suite(mode_suite);
