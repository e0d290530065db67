/* SPDX-License-Identifier: GPL-2.0-only */
/* What a datasheet says about a panel. */

#ifndef AUO_LVDS_DESC_H
#define AUO_LVDS_DESC_H

#include <linux/mod_devicetable.h>
#include <linux/types.h>

struct drm_display_mode;

/* The values of enum subpixel_order, which user space sees and so cannot change. */
enum auo_lvds_stripe {
	AUO_LVDS_STRIPE_UNKNOWN = 0,
	AUO_LVDS_STRIPE_RGB = 1,
	AUO_LVDS_STRIPE_BGR = 2,
};

/**
 * struct auo_lvds_range - bounds, both inclusive
 * @min: least value, or 0 if the sheet states none
 * @max: greatest value, or 0 if the sheet states none
 */
struct auo_lvds_range {
	u32 min;
	u32 max;
};

/**
 * struct auo_lvds_window - accepted timings, in the sheet's own units
 * @link_clock_khz: clock of one link
 * @hperiod: horizontal period, in clocks of one link
 * @vperiod: vertical period, in lines
 * @min_refresh_hz: least frame rate, or 0
 *
 * The panels synchronise on DE alone, so porches do not matter to them.
 */
struct auo_lvds_window {
	struct auo_lvds_range link_clock_khz;
	struct auo_lvds_range hperiod;
	struct auo_lvds_range vperiod;
	u32 min_refresh_hz;
};

/**
 * struct auo_lvds_delays - the power sequence
 * @vdd_rise_ms: longest that VDD may take to rise
 * @vdd_to_video_max_ms: VDD on to LVDS on, at most
 * @video_to_light_ms: LVDS on to the first backlight edge
 * @vled_rise_ms: longest that VLED may take to rise
 * @vled_to_pwm_ms: VLED risen to PWM on
 * @pwm_to_en_ms: PWM on to LED_EN on
 * @en_to_pwm_ms: LED_EN off to PWM off
 * @pwm_to_vled_ms: PWM off to VLED off
 * @vled_fall_ms: longest that VLED may take to fall
 * @dark_to_video_ms: the last backlight edge to LVDS off
 * @video_to_vdd_max_ms: LVDS off to VDD off, at most
 * @vdd_fall_ms: longest that VDD may take to fall
 * @vdd_off_ms: VDD fallen to VDD on again
 */
struct auo_lvds_delays {
	u16 vdd_rise_ms;
	u16 vdd_to_video_max_ms;
	u16 video_to_light_ms;
	u16 vled_rise_ms;
	u16 vled_to_pwm_ms;
	u16 pwm_to_en_ms;
	u16 en_to_pwm_ms;
	u16 pwm_to_vled_ms;
	u16 vled_fall_ms;
	u16 dark_to_video_ms;
	u16 video_to_vdd_max_ms;
	u16 vdd_fall_ms;
	u16 vdd_off_ms;
};

/**
 * struct auo_lvds_pwm_limits - what the PWM pin accepts
 * @hz: frequency
 * @min_duty_pct: least duty, or 0
 * @slow_duty_pct: least duty below @slow_below_hz
 * @slow_below_hz: 0 if the least duty is the same at every frequency
 */
struct auo_lvds_pwm_limits {
	struct auo_lvds_range hz;
	u8 min_duty_pct;
	u8 slow_duty_pct;
	u16 slow_below_hz;
};

/**
 * struct auo_lvds_desc - one panel model
 * @name: the model, in lower case
 * @modes: the native mode first; NULL if the model has none of its own
 * @num_modes: length of @modes
 * @links: LVDS links, or 0 if unknown
 * @bpc: bits per colour
 * @subpixel_order: an &enum auo_lvds_stripe
 * @width_mm: width of the active area
 * @height_mm: height of the active area
 * @bus_format: a MEDIA_BUS_FMT_* LVDS mapping
 * @bus_flags: &enum drm_bus_flags
 * @window: accepted timings
 * @vdd_mv: logic supply
 * @vled_mv: backlight supply
 * @pwm: backlight dimming input
 * @delays: the power sequence
 */
struct auo_lvds_desc {
	const char *name;
	const struct drm_display_mode *modes;
	u8 num_modes;
	u8 links;
	u8 bpc;
	u8 subpixel_order;
	u32 width_mm;
	u32 height_mm;
	u32 bus_format;
	u32 bus_flags;
	struct auo_lvds_window window;
	struct auo_lvds_range vdd_mv;
	struct auo_lvds_range vled_mv;
	struct auo_lvds_pwm_limits pwm;
	struct auo_lvds_delays delays;
};

extern const struct of_device_id auo_lvds_of_match[];

#endif
