/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef __AUO_LVDS_H
#define __AUO_LVDS_H

#include <cyclic.h>
#include <fdtdec.h>
#include <log.h>
#include <asm/gpio.h>

#include "../../power/regulator/regulator_common.h"

#define AUO_MAX_LEVEL	255
#define AUO_POLL_US	50
/* The maximum number of regulators from the panel to the source of a rail */
#define AUO_MAX_CHAIN	8
/* Our choice. It keeps a 60 Hz mode above 50 Hz, the highest minimum of any datasheet. */
#define AUO_CLOCK_TOLERANCE_PCT	10

struct clk;

#define auo_refuse(dev, format, ...) \
	({ log_err("%s: " format "\n", (dev)->name, ##__VA_ARGS__); -EINVAL; })

/* Both bounds are inclusive, and 0 where the datasheet states none */
struct auo_range {
	u32 min;
	u32 max;
};

/* One datasheet. models.h is written from the Linux driver's descriptors. */
struct auo_model {
	struct display_timing timing;
	uint links;
	/* the mapping is vesa-24, not one of the two of JEIDA */
	bool vesa;
	struct auo_range link_clock_khz, hperiod, vperiod;
	struct auo_range vdd_mv, vled_mv, pwm_hz;
	uint min_duty_pct;
	uint vdd_rise_ms, video_to_light_ms, vled_rise_ms, vled_to_pwm_ms;
	uint pwm_to_en_ms, en_to_pwm_ms, pwm_to_vled_ms, vled_fall_ms;
	uint dark_to_video_ms, vdd_fall_ms, vdd_off_ms;
};

/* What becomes of the signal when the operating system starts */
enum auo_at_boot { AUO_RUNS_ON, AUO_STOPS_AT_REMOVAL, AUO_STOPS_UNANNOUNCED };

enum auo_mapping { AUO_ANY_MAPPING, AUO_ALWAYS_VESA, AUO_FROM_NODE };

/**
 * struct auo_display - one of U-Boot's display drivers
 *
 * @name: the driver's name
 * @starts_unasked: it starts the signal before it looks for the panel
 * @may_feed_lvds: false if the signal is known to go elsewhere. Optional.
 * @check: the driver's own checks, before VDD rises. Optional.
 * @check_signal: checks what the driver sends, after its probe. Optional.
 * @can_stop: false if @stop is not enough on this board. Optional.
 * @stop: returns once the LVDS transmitter is off. NULL if no way is known.
 * @at_boot: what the boot does to the signal
 * @mapping: how it chooses the mapping
 * @links: the only number of links that it sends, or 0
 * @width: the only length of line that it sends, or 0
 * @pixel_bytes: the size of a pixel in its frame buffer, or 0 if that is unknown
 * @clock_in_khz: it expects a timing's pixel clock in kHz rather than Hz
 */
struct auo_display {
	const char *name;
	bool starts_unasked;
	bool (*may_feed_lvds)(void);
	int (*check)(struct udevice *dev, struct udevice *video);
	int (*check_signal)(struct udevice *dev, struct udevice *video);
	bool (*can_stop)(void);
	void (*stop)(struct udevice *video, ulong frame_us);
	enum auo_at_boot at_boot;
	enum auo_mapping mapping;
	uint links;
	uint width;
	uint pixel_bytes;
	bool clock_in_khz;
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
	/* the cyclic function must not touch these */
	bool vdd_on_bus, light_on_bus;
	/* from VDD's switching off to its switching on */
	uint off_ms;

	/* the device whose signal the panel gets, while the panel has power */
	struct udevice *video;
	const struct auo_display *display;
	bool can_stop, probing, signal;
	/* auo_light() is running */
	bool stepping;
	/* how many of the steps are on */
	uint steps;
	/* when VDD may rise, the next step may come, and the signal may stop */
	u64 power_due_us, step_due_us, stop_due_us;
	struct cyclic_info cyclic;
};

static inline u32 auo_htotal(const struct display_timing *t)
{
	return t->hactive.typ + t->hfront_porch.typ + t->hsync_len.typ + t->hback_porch.typ;
}

static inline u32 auo_vtotal(const struct display_timing *t)
{
	return t->vactive.typ + t->vfront_porch.typ + t->vsync_len.typ + t->vback_porch.typ;
}

/* boot.c */
extern struct udevice *auo_video;
extern bool auo_video_is_up, auo_started;
void auo_catch_reset(struct udevice *dev);

/* bus.c */
bool auo_vdd_on_bus(struct auo_priv *priv);
bool auo_light_on_bus(struct auo_priv *priv);

/* displays.c */
const struct auo_display *auo_display_of(struct udevice *video);
bool auo_can_stop(const struct auo_display *display);
int auo_check_clock(struct udevice *dev, struct clk *clk, uint ratio);
int auo_check_display(struct udevice *dev, struct udevice *video);

/* ipu.c, ltdc.c and tidss.c */
extern const struct auo_display auo_ipu, auo_ltdc, auo_tidss;

/* lines.c */
u64 auo_after(uint ms);
void auo_wait_until(u64 due_us);
int auo_set_pwm(struct auo_priv *priv, bool on);
int auo_power_on(struct auo_priv *priv);
void auo_power_off(struct auo_priv *priv);
int auo_step_up(struct auo_priv *priv);
void auo_go_dark(struct auo_priv *priv);

/* node.c */
extern const struct udevice_id auo_lvds_ids[];
int auo_read_node(struct udevice *dev);

/* panel.c */
int auo_claim(struct udevice *dev);
void auo_signal_started(struct auo_priv *priv);
void auo_light(struct auo_priv *priv, bool wait);
void auo_catch_up(struct auo_priv *priv);
void auo_take_down(struct auo_priv *priv);

/* rails.c */
struct udevice *auo_rail_parent(struct udevice *rail);
struct regulator_common_plat *auo_rail_switch(struct udevice *rail);
uint auo_rail_take_off_time_ms(struct udevice *rail);
int auo_rail_on(struct udevice *rail);
void auo_rail_off(struct udevice *rail);
void auo_keep_rails(struct udevice *dev, void *fdt, bool lit);

#endif
