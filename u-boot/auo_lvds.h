/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef __AUO_LVDS_H
#define __AUO_LVDS_H

#include <cyclic.h>
#include <fdtdec.h>
#include <asm/gpio.h>

#define AUO_MAX_LEVEL	255
#define AUO_POLL_US	50
/* The most regulators from the panel to the source of a rail */
#define AUO_MAX_CHAIN	8

/* Both bounds are inclusive, and 0 where the datasheet states none */
struct auo_range {
	u32 min;
	u32 max;
};

/* One datasheet. models.h is written from the Linux driver's descriptors. */
struct auo_model {
	struct display_timing timing;
	uint links;
	struct auo_range link_clock_khz, hperiod, vperiod;
	struct auo_range vdd_mv, vled_mv, pwm_hz;
	uint min_duty_pct;
	uint vdd_rise_ms, video_to_light_ms, vled_rise_ms, vled_to_pwm_ms;
	uint pwm_to_en_ms, en_to_pwm_ms, pwm_to_vled_ms, vled_fall_ms;
	uint dark_to_video_ms, vdd_fall_ms, vdd_off_ms;
};

/* The backlight's steps, in power-on order */
enum auo_step { AUO_VLED, AUO_PWM, AUO_LED_EN, AUO_NUM_STEPS };

struct auo_priv {
	struct udevice *dev;
	/* with what the node changes */
	struct auo_model model;
	struct udevice *vdd, *pwm, *backlight;
	struct gpio_desc enable, options[3];
	/* the pin of a gpio-backlight node */
	struct gpio_desc light;
	/* the panel's own, and those of a pwm-backlight node */
	struct udevice *vled[2];
	struct gpio_desc led_en[2];
	uint channel, period_ns, level, default_level;
	bool inverted;

	/* the device whose signal the panel gets, while the panel has power */
	struct udevice *video;
	bool signal;
	/* how many of the steps are on */
	uint steps;
	/* when VDD may rise, the next step may come, and the signal may stop */
	u64 power_due_us, step_due_us, stop_due_us;
	struct cyclic_info cyclic;
};

extern const struct udevice_id auo_lvds_ids[];

int auo_read_node(struct udevice *dev);
void auo_keep_rails(struct udevice *dev, void *fdt);

struct udevice *auo_rail_parent(struct udevice *rail);
int auo_set_pwm(struct auo_priv *priv, bool on);
int auo_power_on(struct auo_priv *priv);
void auo_power_off(struct auo_priv *priv);
int auo_step_up(struct auo_priv *priv);
void auo_go_dark(struct auo_priv *priv);
void auo_wait_until(u64 due_us);

#endif
