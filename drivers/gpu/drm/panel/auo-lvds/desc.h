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
 * @min: minimum value, or 0 if the datasheet states none
 * @max: maximum value, or 0 if the datasheet states none
 */
struct auo_lvds_range {
	u32 min;
	u32 max;
};

/**
 * struct auo_lvds_window - accepted timings, in the datasheet's units
 * @link_clock_khz: clock of one link
 * @hperiod: horizontal period, in clocks of one link
 * @vperiod: vertical period, in lines
 * @min_refresh_hz: minimum frame rate, or 0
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
 *
 * The datasheets number their symbols differently. The ones below are those of
 * B140RW02, and each descriptor has its own in comments. The timing charts were not
 * available, so the two edges of each delay are inferred from the tables and notes.
 *
 * The driver sees when a supply is switched, but not when it has settled. So it adds
 * the supply's maximum rise or fall time to the delay that follows.
 */
struct auo_lvds_delays {
	/**
	 * @vdd_rise_ms: Maximum rise time of VDD (T1).
	 *
	 * No input of the panel is driven high until this time has passed after
	 * VDD was switched on.
	 */
	u16 vdd_rise_ms;

	/**
	 * @vdd_to_video_max_ms: Maximum time from VDD on to a valid LVDS signal (T2).
	 *
	 * The encoder starts the signal, so the driver can only warn when this is
	 * violated. It also limits how long the panel is powered to read its EDID.
	 */
	u16 vdd_to_video_max_ms;

	/**
	 * @video_to_light_ms: Minimum time from LVDS on to backlight on (T3).
	 *
	 * It ends at the first of VLED, PWM and LED_EN. The panel may show garbage
	 * until then.
	 */
	u16 video_to_light_ms;

	/**
	 * @vled_rise_ms: Maximum rise time of VLED (T12).
	 *
	 * It is added to @vled_to_pwm_ms.
	 */
	u16 vled_rise_ms;

	/**
	 * @vled_to_pwm_ms: Minimum time from VLED at its level to PWM on (T8).
	 *
	 * On a board with no PWM, it ends at LED_EN on.
	 */
	u16 vled_to_pwm_ms;

	/** @pwm_to_en_ms: Minimum time from PWM on to LED_EN on (T9). */
	u16 pwm_to_en_ms;

	/**
	 * @pwm_to_en_max_ms: Maximum of the same time (T9), or 0 if there is none.
	 *
	 * The driver waits only the minimum, so only a slow GPIO can violate this.
	 */
	u16 pwm_to_en_max_ms;

	/** @en_to_pwm_ms: Minimum time from LED_EN off to PWM off (T10). */
	u16 en_to_pwm_ms;

	/** @en_to_pwm_max_ms: Maximum of the same time (T10), or 0 if there is none. */
	u16 en_to_pwm_max_ms;

	/** @pwm_to_vled_ms: Minimum time from PWM off to VLED off (T11). */
	u16 pwm_to_vled_ms;

	/**
	 * @vled_fall_ms: Maximum fall time of VLED, or 0 if there is none.
	 *
	 * Only B140XW03 states one, as its T9. It is added to @dark_to_video_ms.
	 */
	u16 vled_fall_ms;

	/**
	 * @dark_to_video_ms: Minimum time from backlight off to LVDS off (T4).
	 *
	 * It starts at the last of LED_EN, PWM and VLED. The disable callback returns
	 * when it has passed, and the encoder then stops the signal.
	 */
	u16 dark_to_video_ms;

	/**
	 * @video_to_vdd_max_ms: Maximum time from LVDS off to VDD off (T5).
	 *
	 * The unprepare callback switches VDD off at once. B154SW01's datasheet warns
	 * that a longer time may damage the timing controller.
	 */
	u16 video_to_vdd_max_ms;

	/**
	 * @vdd_fall_ms: Maximum fall time of VDD (T6).
	 *
	 * It is added to @vdd_off_ms.
	 */
	u16 vdd_fall_ms;

	/**
	 * @vdd_off_ms: Minimum time from VDD off to VDD on again (T7).
	 *
	 * Time in system suspend counts toward it. The driver also waits for it at
	 * shutdown, because the next software to run cannot know when VDD fell.
	 */
	u16 vdd_off_ms;
};

/**
 * struct auo_lvds_pwm_limits - what the PWM pin accepts
 * @hz: frequency
 * @min_duty_pct: minimum duty, or 0
 * @slow_duty_pct: minimum duty below @slow_below_hz
 * @slow_below_hz: 0 if the minimum duty is the same at every frequency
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
 * @vled_mv: backlight supply, if the LED driver is on the panel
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
