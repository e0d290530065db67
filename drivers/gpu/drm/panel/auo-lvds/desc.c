// SPDX-License-Identifier: GPL-2.0-only
/*
 * The panels, as data.
 *
 * The "typical" columns of several datasheets do not give 60 Hz, so the modes
 * are the detailed timings of the EDID in each datasheet. A delay that is marked
 * "inferred" is missing from its datasheet, and taken from the other models.
 */

#include <kunit/visibility.h>
#include <linux/media-bus-format.h>
#include <linux/module.h>

#include <drm/drm_modes.h>

#include "features.h"

/* A GPIO's name is also its property's. */
const char * const auo_lvds_line_names[AUO_LVDS_NUM_LINES] = {
	[AUO_LVDS_VDD] = "vdd",
	[AUO_LVDS_ENABLE] = "enable",
	[AUO_LVDS_CABC] = "cabc",
	[AUO_LVDS_COLOR_ENGINE] = "color-engine",
	[AUO_LVDS_BIST] = "bist",
	[AUO_LVDS_READY] = "ready",
	[AUO_LVDS_VIDEO] = "video",
	[AUO_LVDS_VLED] = "vled",
	[AUO_LVDS_PWM] = "pwm",
	[AUO_LVDS_LED_EN] = "led-enable",
};

/*
 * B101UAN02, preliminary revision 0.0. Its EDID has more lines than its timing
 * table allows, so this mode has the table's typical totals. How they split
 * into porches is our choice.
 */
static const struct drm_display_mode b101uan02_modes[] = {
	{
		.clock = 152720,
		.hdisplay = 1920,
		.hsync_start = 1920 + 60,
		.hsync_end = 1920 + 60 + 60,
		.htotal = 1920 + 60 + 60 + 60,
		.vdisplay = 1200,
		.vsync_start = 1200 + 4,
		.vsync_end = 1200 + 4 + 4,
		.vtotal = 1200 + 4 + 4 + 4,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
};

static const struct auo_lvds_desc b101uan02 = {
	.name = "b101uan02",
	.modes = b101uan02_modes,
	.num_modes = ARRAY_SIZE(b101uan02_modes),
	.links = 2,
	.bpc = 8,
	.subpixel_order = AUO_LVDS_STRIPE_RGB,
	.width_mm = 217,
	.height_mm = 136,
	.bus_format = MEDIA_BUS_FMT_RGB888_1X7X4_SPWG,	/* inferred */
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	.window = {
		.link_clock_khz = { 64000, 85000 },
		.hperiod = { 1034, 1140 },
		.vperiod = { 1210, 1240 },
	},
	.vdd_mv = { 3000, 3600 },
	/* Its 21.6-26.4 V is across the LED strings, behind the board's LED driver. */
	.pwm = { .hz = { 130, 16000 }, .min_duty_pct = 5 },
	.delays = {
		.vdd_rise_ms = 10,		/* T1 */
		.vdd_to_video_max_ms = 50,	/* T2 */
		.video_to_light_ms = 200,	/* T3 */
		.vled_rise_ms = 10,		/* inferred */
		.vled_to_pwm_ms = 10,		/* inferred */
		.pwm_to_en_ms = 10,		/* inferred */
		.en_to_pwm_ms = 10,		/* inferred */
		.pwm_to_vled_ms = 10,		/* inferred */
		.dark_to_video_ms = 200,	/* T4 */
		.video_to_vdd_max_ms = 50,	/* T5 */
		.vdd_fall_ms = 10,		/* T6 */
		.vdd_off_ms = 500,		/* T7 */
	},
};

/* B116XTN04.0, revision 1.0. The 48 Hz mode is below the table's minimum clock. */
static const struct drm_display_mode b116xtn04_modes[] = {
	{
		.clock = 72800,
		.hdisplay = 1366,
		.hsync_start = 1366 + 48,
		.hsync_end = 1366 + 48 + 32,
		.htotal = 1366 + 48 + 32 + 82,
		.vdisplay = 768,
		.vsync_start = 768 + 3,
		.vsync_end = 768 + 3 + 6,
		.vtotal = 768 + 3 + 6 + 16,
		.flags = DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NVSYNC,
	}, {
		.clock = 59200,
		.hdisplay = 1366,
		.hsync_start = 1366 + 48,
		.hsync_end = 1366 + 48 + 32,
		.htotal = 1366 + 48 + 32 + 108,
		.vdisplay = 768,
		.vsync_start = 768 + 3,
		.vsync_end = 768 + 3 + 6,
		.vtotal = 768 + 3 + 6 + 16,
		.flags = DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
};

static const struct auo_lvds_desc b116xtn04 = {
	.name = "b116xtn04",
	.modes = b116xtn04_modes,
	.num_modes = ARRAY_SIZE(b116xtn04_modes),
	.links = 1,
	.bpc = 6,
	.subpixel_order = AUO_LVDS_STRIPE_RGB,
	.width_mm = 256,
	.height_mm = 144,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	.window = {
		.link_clock_khz = { 65000, 80000 },
		.hperiod = { 1396, 2000 },
		/* The maximum blanking is tighter than the maximum period. */
		.vperiod = { 776, 768 + 180 },
		.min_refresh_hz = 40,
	},
	.vdd_mv = { 3000, 3600 },
	.vled_mv = { 6000, 21000 },
	.pwm = {
		.hz = { 180, 10000 },
		.min_duty_pct = 5,
		.slow_duty_pct = 1,
		.slow_below_hz = 5000,
	},
	.delays = {
		.vdd_rise_ms = 10,		/* inferred */
		.vdd_to_video_max_ms = 50,	/* inferred */
		.video_to_light_ms = 200,	/* T3, note 1 */
		.vled_rise_ms = 10,		/* inferred */
		.vled_to_pwm_ms = 10,		/* inferred */
		.pwm_to_en_ms = 10,		/* inferred */
		.en_to_pwm_ms = 10,		/* inferred */
		.pwm_to_vled_ms = 10,		/* inferred */
		.dark_to_video_ms = 200,	/* inferred */
		.video_to_vdd_max_ms = 50,	/* inferred */
		.vdd_fall_ms = 10,		/* inferred */
		.vdd_off_ms = 500,		/* inferred */
	},
};

/* B140RW02 V2, revision 1.0. The 40 Hz mode is below the table's minimum rate. */
static const struct drm_display_mode b140rw02_modes[] = {
	{
		.clock = 107800,
		.hdisplay = 1600,
		.hsync_start = 1600 + 64,
		.hsync_end = 1600 + 64 + 42,
		.htotal = 1600 + 64 + 42 + 264,
		.vdisplay = 900,
		.vsync_start = 900 + 3,
		.vsync_end = 900 + 3 + 3,
		.vtotal = 900 + 3 + 3 + 6,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	}, {
		.clock = 71870,
		.hdisplay = 1600,
		.hsync_start = 1600 + 64,
		.hsync_end = 1600 + 64 + 42,
		.htotal = 1600 + 64 + 42 + 264,
		.vdisplay = 900,
		.vsync_start = 900 + 3,
		.vsync_end = 900 + 3 + 3,
		.vtotal = 900 + 3 + 3 + 6,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
};

static const struct auo_lvds_desc b140rw02 = {
	.name = "b140rw02",
	.modes = b140rw02_modes,
	.num_modes = ARRAY_SIZE(b140rw02_modes),
	.links = 2,
	.bpc = 6,
	.subpixel_order = AUO_LVDS_STRIPE_RGB,
	.width_mm = 310,
	.height_mm = 174,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	.window = {
		.hperiod = { 840, 2047 },
		.vperiod = { 908, 2047 },
		.min_refresh_hz = 50,
	},
	.vdd_mv = { 3000, 3600 },
	.vled_mv = { 6000, 21000 },
	.pwm = { .hz = { 200, 20000 }, .min_duty_pct = 5 },
	.delays = {
		.vdd_rise_ms = 10,		/* T1 */
		.vdd_to_video_max_ms = 50,	/* T2 */
		.video_to_light_ms = 250,	/* T3 */
		.vled_rise_ms = 10,		/* T12 */
		.vled_to_pwm_ms = 10,		/* T8 */
		.pwm_to_en_ms = 10,		/* T9 */
		.pwm_to_en_max_ms = 180,	/* T9 */
		.en_to_pwm_ms = 10,		/* T10 */
		.en_to_pwm_max_ms = 180,	/* T10 */
		.pwm_to_vled_ms = 10,		/* T11 */
		.dark_to_video_ms = 200,	/* T4 */
		.video_to_vdd_max_ms = 50,	/* T5 */
		.vdd_fall_ms = 10,		/* T6 */
		.vdd_off_ms = 500,		/* T7 */
	},
};

/* B140XW03 V1, revision 1.0. */
static const struct drm_display_mode b140xw03_modes[] = {
	{
		.clock = 69300,
		.hdisplay = 1366,
		.hsync_start = 1366 + 38,
		.hsync_end = 1366 + 38 + 22,
		.htotal = 1366 + 38 + 22 + 10,
		.vdisplay = 768,
		.vsync_start = 768 + 3,
		.vsync_end = 768 + 3 + 6,
		.vtotal = 768 + 3 + 6 + 26,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
};

static const struct auo_lvds_desc b140xw03 = {
	.name = "b140xw03",
	.modes = b140xw03_modes,
	.num_modes = ARRAY_SIZE(b140xw03_modes),
	.links = 1,
	.bpc = 6,
	.subpixel_order = AUO_LVDS_STRIPE_BGR,
	.width_mm = 309,
	.height_mm = 174,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	.window = {
		.hperiod = { 1396, 2047 },
		.vperiod = { 776, 1023 },
	},
	.vdd_mv = { 3000, 3600 },
	.vled_mv = { 7000, 21000 },
	.pwm = { .hz = { 100, 1000 }, .min_duty_pct = 5 },
	.delays = {
		.vdd_rise_ms = 10,		/* T1 */
		.vdd_to_video_max_ms = 50,	/* T2 */
		.video_to_light_ms = 300,	/* T3 */
		.vled_rise_ms = 10,		/* T4 */
		.vled_to_pwm_ms = 10,		/* T5 */
		.pwm_to_en_ms = 10,		/* T6 */
		.en_to_pwm_ms = 0,		/* T7 */
		.pwm_to_vled_ms = 10,		/* T8 */
		.vled_fall_ms = 10,		/* T9 */
		.dark_to_video_ms = 200,	/* T10 */
		.video_to_vdd_max_ms = 50,	/* T11 */
		.vdd_fall_ms = 10,		/* T12 */
		.vdd_off_ms = 400,		/* T13 */
	},
};

/*
 * B154SW01 V9, preliminary revision 0.1. It has a CCFL and no inverter, so no
 * backlight ranges. Its power table is looser than the notes under it, which
 * warn of damage: the driver follows the notes.
 */
static const struct drm_display_mode b154sw01_modes[] = {
	{
		.clock = 122000,
		.hdisplay = 1680,
		.hsync_start = 1680 + 32,
		.hsync_end = 1680 + 32 + 64,
		.htotal = 1680 + 32 + 64 + 128,
		.vdisplay = 1050,
		.vsync_start = 1050 + 1,
		.vsync_end = 1050 + 1 + 3,
		.vtotal = 1050 + 1 + 3 + 12,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	}, {
		.clock = 101670,
		.hdisplay = 1680,
		.hsync_start = 1680 + 32,
		.hsync_end = 1680 + 32 + 64,
		.htotal = 1680 + 32 + 64 + 128,
		.vdisplay = 1050,
		.vsync_start = 1050 + 1,
		.vsync_end = 1050 + 1 + 3,
		.vtotal = 1050 + 1 + 3 + 12,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
};

static const struct auo_lvds_desc b154sw01 = {
	.name = "b154sw01",
	.modes = b154sw01_modes,
	.num_modes = ARRAY_SIZE(b154sw01_modes),
	.links = 2,
	.bpc = 6,
	.subpixel_order = AUO_LVDS_STRIPE_RGB,
	.width_mm = 331,
	.height_mm = 207,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	.window = {
		.link_clock_khz = { 40000, 80000 },
		.min_refresh_hz = 50,
	},
	.vdd_mv = { 3000, 3600 },
	.delays = {
		.vdd_rise_ms = 10,		/* T1 */
		.vdd_to_video_max_ms = 50,	/* T2 */
		.video_to_light_ms = 200,	/* T5 */
		.vled_rise_ms = 10,		/* inferred */
		.vled_to_pwm_ms = 10,		/* inferred */
		.pwm_to_en_ms = 10,		/* inferred */
		.en_to_pwm_ms = 10,		/* inferred */
		.pwm_to_vled_ms = 10,		/* inferred */
		.dark_to_video_ms = 200,	/* T6, note 4 */
		.video_to_vdd_max_ms = 50,	/* T3, note 2 */
		.vdd_fall_ms = 10,		/* T7 */
		.vdd_off_ms = 400,		/* T4, note 3 */
	},
};

const struct of_device_id auo_lvds_of_match[] = {
	{ .compatible = "auo,b101uan01.1", .data = &b101uan02 },
	{ .compatible = "auo,b101uan02", .data = &b101uan02 },
	{ .compatible = "auo,b116xtn04", .data = &b116xtn04 },
	{ .compatible = "auo,b140rw02", .data = &b140rw02 },
	{ .compatible = "auo,b140xw03", .data = &b140xw03 },
	{ .compatible = "auo,b154sw01", .data = &b154sw01 },
	AUO_LVDS_GENERIC_ID
	{ }
};
MODULE_DEVICE_TABLE(of, auo_lvds_of_match);
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_of_match);
