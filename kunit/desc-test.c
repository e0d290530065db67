// SPDX-License-Identifier: GPL-2.0-only
/* Each descriptor, against values written out from its datasheet. */

#include <linux/media-bus-format.h>
#include <linux/module.h>

#include <drm/drm_connector.h>
#include <drm/drm_modes.h>

#include "auo-lvds-test.h"

#define JEIDA_18	MEDIA_BUS_FMT_RGB666_1X7X3_SPWG
#define VESA_24		MEDIA_BUS_FMT_RGB888_1X7X4_SPWG
#define RGB		1
#define BGR		2

const struct auo_lvds_desc *auo_lvds_test_desc(struct kunit *test, const char *model)
{
	const struct of_device_id *id = auo_lvds_of_match;

	while (id->data && strcmp(id->compatible + strlen("auo,"), model))
		id++;

	if (!id->data && !strcmp(model, "lvds-panel"))
		kunit_skip(test, "the driver has no compatible for any other panel");
	KUNIT_ASSERT_NOT_NULL_MSG(test, id->data, "no compatible for %s", model);

	return id->data;
}

static const struct datasheet {
	const char *name;
	u32 pixels[2], size_mm[2];
	u32 links, bpc, format, stripe;
	/* clock in kHz, horizontal total, vertical total, rate in Hz */
	u32 modes[2][4];
	u32 vled_mv[2], pwm_hz[2], duty_pct;
	/* in the order of struct auo_lvds_delays */
	u16 delays_ms[15];
} datasheets[] = {
	{ "b101uan02", { 1920, 1200 }, { 217, 136 }, 2, 8, VESA_24, RGB,
	  { { 152720, 2100, 1212, 60 } }, { }, { 130, 16000 }, 5,
	  { 10, 50, 200, 10, 10, 10, 0, 10, 0, 10, 0, 200, 50, 10, 500 } },
	{ "b116xtn04", { 1366, 768 }, { 256, 144 }, 1, 6, JEIDA_18, RGB,
	  { { 72800, 1528, 793, 60 }, { 59200, 1554, 793, 48 } },
	  { 6000, 21000 }, { 180, 10000 }, 5,
	  { 10, 50, 200, 10, 10, 10, 0, 10, 0, 10, 0, 200, 50, 10, 500 } },
	{ "b140rw02", { 1600, 900 }, { 310, 174 }, 2, 6, JEIDA_18, RGB,
	  { { 107800, 1970, 912, 60 }, { 71870, 1970, 912, 40 } },
	  { 6000, 21000 }, { 200, 20000 }, 5,
	  { 10, 50, 250, 10, 10, 10, 180, 10, 180, 10, 0, 200, 50, 10, 500 } },
	{ "b140xw03", { 1366, 768 }, { 309, 174 }, 1, 6, JEIDA_18, BGR,
	  { { 69300, 1436, 803, 60 } }, { 7000, 21000 }, { 100, 1000 }, 5,
	  { 10, 50, 300, 10, 10, 10, 0, 0, 0, 10, 10, 200, 50, 10, 400 } },
	{ "b154sw01", { 1680, 1050 }, { 331, 207 }, 2, 6, JEIDA_18, RGB,
	  { { 122000, 1904, 1066, 60 }, { 101670, 1904, 1066, 50 } }, { }, { }, 0,
	  { 10, 50, 200, 10, 10, 10, 0, 10, 0, 10, 0, 200, 50, 10, 400 } },
	{ "lvds-panel", { }, { }, 0, 6, JEIDA_18, 0,
	  { }, { 7000, 21000 }, { 200, 1000 }, 5,
	  { 10, 50, 300, 10, 10, 10, 180, 10, 180, 10, 10, 200, 50, 10, 500 } },
};

AUO_LVDS_CASES(datasheet);

static void picture_matches_datasheet(struct kunit *test)
{
	const struct datasheet *datasheet = test->param_value;
	const struct auo_lvds_desc *desc = auo_lvds_test_desc(test, datasheet->name);
	unsigned int i;

	KUNIT_EXPECT_STREQ(test, desc->name, datasheet->name);
	KUNIT_EXPECT_EQ(test, desc->width_mm, datasheet->size_mm[0]);
	KUNIT_EXPECT_EQ(test, desc->height_mm, datasheet->size_mm[1]);
	KUNIT_EXPECT_EQ(test, desc->links, datasheet->links);
	KUNIT_EXPECT_EQ(test, desc->bpc, datasheet->bpc);
	KUNIT_EXPECT_EQ(test, desc->bus_format, datasheet->format);
	KUNIT_EXPECT_EQ(test, desc->bus_flags, DRM_BUS_FLAG_DE_HIGH);
	KUNIT_EXPECT_EQ(test, desc->subpixel_order, datasheet->stripe);
	KUNIT_ASSERT_EQ(test, desc->num_modes, !!datasheet->modes[0][0] + !!datasheet->modes[1][0]);

	for (i = 0; i < desc->num_modes; i++) {
		const struct drm_display_mode *mode = &desc->modes[i];

		KUNIT_EXPECT_EQ(test, mode->hdisplay, datasheet->pixels[0]);
		KUNIT_EXPECT_EQ(test, mode->vdisplay, datasheet->pixels[1]);
		KUNIT_EXPECT_EQ(test, mode->clock, datasheet->modes[i][0]);
		KUNIT_EXPECT_EQ(test, mode->htotal, datasheet->modes[i][1]);
		KUNIT_EXPECT_EQ(test, mode->vtotal, datasheet->modes[i][2]);
		KUNIT_EXPECT_EQ(test, drm_mode_vrefresh(mode), datasheet->modes[i][3]);
	}
}

static void power_matches_datasheet(struct kunit *test)
{
	const struct datasheet *datasheet = test->param_value;
	const struct auo_lvds_desc *desc = auo_lvds_test_desc(test, datasheet->name);
	u16 delays_ms[ARRAY_SIZE(datasheet->delays_ms)];
	unsigned int i;

	KUNIT_EXPECT_EQ(test, desc->vdd_mv.min, 3000);
	KUNIT_EXPECT_EQ(test, desc->vdd_mv.max, 3600);
	KUNIT_EXPECT_EQ(test, desc->vled_mv.min, datasheet->vled_mv[0]);
	KUNIT_EXPECT_EQ(test, desc->vled_mv.max, datasheet->vled_mv[1]);
	KUNIT_EXPECT_EQ(test, desc->pwm.hz.min, datasheet->pwm_hz[0]);
	KUNIT_EXPECT_EQ(test, desc->pwm.hz.max, datasheet->pwm_hz[1]);
	KUNIT_EXPECT_EQ(test, desc->pwm.min_duty_pct, datasheet->duty_pct);

	BUILD_BUG_ON(sizeof(delays_ms) != sizeof(desc->delays));
	memcpy(delays_ms, &desc->delays, sizeof(delays_ms));
	for (i = 0; i < ARRAY_SIZE(delays_ms); i++)
		KUNIT_EXPECT_EQ_MSG(test, delays_ms[i], datasheet->delays_ms[i], "delay %u", i);
}

static void cover_name_is_an_alias(struct kunit *test)
{
	KUNIT_EXPECT_PTR_EQ(test, auo_lvds_test_desc(test, "b101uan01.1"),
			    auo_lvds_test_desc(test, "b101uan02"));
}

static void every_descriptor_has_a_datasheet(struct kunit *test)
{
	const struct of_device_id *id;

	for (id = auo_lvds_of_match; id->data; id++) {
		const struct auo_lvds_desc *desc = id->data;
		unsigned int i, rows = 0;

		for (i = 0; i < ARRAY_SIZE(datasheets); i++)
			rows += !strcmp(datasheets[i].name, desc->name);
		KUNIT_EXPECT_EQ_MSG(test, rows, 1, "%s", id->compatible);
	}
}

static struct kunit_case desc_cases[] = {
	KUNIT_CASE_PARAM(picture_matches_datasheet, datasheets_gen_params),
	KUNIT_CASE_PARAM(power_matches_datasheet, datasheets_gen_params),
	KUNIT_CASE(cover_name_is_an_alias),
	KUNIT_CASE(every_descriptor_has_a_datasheet),
	{ }
};

static struct kunit_suite desc_suite = {
	.name = "auo_lvds_desc",
	.test_cases = desc_cases,
};

kunit_test_suite(desc_suite);

/* MODULE_IMPORT_NS() takes a bare word up to 6.12, and a string after. */
MODULE_INFO(import_ns, "EXPORTED_FOR_KUNIT_TESTING");
MODULE_DESCRIPTION("KUnit tests for panel-auo-lvds");
MODULE_LICENSE("GPL");
