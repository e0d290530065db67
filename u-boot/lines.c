// SPDX-License-Identifier: GPL-2.0-only
/* Switch the panel's signals, and note when the next one may change */

#include <backlight.h>
#include <dm.h>
#include <pwm.h>
#include <time.h>
#include <linux/delay.h>
#include <linux/math64.h>

#include "auo_lvds.h"

u64 auo_after(uint ms)
{
	/* the timer's last microsecond may be nearly over */
	return get_timer_us(0) + ms * 1000 + 1;
}

void auo_wait_until(u64 due_us)
{
	while (get_timer_us(0) < due_us)
		udelay(AUO_POLL_US);
}

static int auo_set_pin(struct gpio_desc *pin, bool on)
{
	return dm_gpio_is_valid(pin) ? dm_gpio_set_value(pin, on) : 0;
}

/* Linux's scale: level 1 is the minimum duty, and the rest is CIE 1976 lightness */
static uint auo_duty_ns(struct auo_priv *priv)
{
	uint min_ns = priv->period_ns / 100 * (priv->model.min_duty_pct ?: 1) +
		      priv->period_ns / 128 + 100;
	u64 span = priv->period_ns - min(min_ns, priv->period_ns);
	u64 light = (priv->level - 1) * 10000 / (AUO_MAX_LEVEL - 1);
	u64 root = light + 1600;

	if (light <= 800)
		return min_ns + div_u64(span * light, 90330);

	return min_ns + div_u64(div_u64(span * root * root, 11600 * 11600) * root, 11600);
}

/* This controller's driver accepts an inversion, and never applies it */
static bool auo_must_invert_duty(struct auo_priv *priv)
{
	return priv->inverted && !strcmp(priv->pwm->driver->name, "imx_pwm");
}

/* A disabled PWM's level is undefined, so zero duty comes first */
int auo_set_pwm(struct auo_priv *priv, bool on)
{
	bool invert = priv->inverted;
	uint duty_ns;
	int ret;

	if (priv->backlight)
		return backlight_set_brightness(priv->backlight, !on ? BACKLIGHT_OFF :
						DIV_ROUND_UP(priv->level * 100, AUO_MAX_LEVEL));
	if (!priv->pwm)
		return auo_set_pin(&priv->light, on);

	duty_ns = on ? auo_duty_ns(priv) : 0;
	if (auo_must_invert_duty(priv)) {
		duty_ns = priv->period_ns - duty_ns;
		invert = false;
	}

	ret = pwm_set_invert(priv->pwm, priv->channel, invert);
	if (ret && invert)
		return ret;

	ret = pwm_set_config(priv->pwm, priv->channel, priv->period_ns, duty_ns);
	if (ret && on)
		return ret;

	return pwm_set_enable(priv->pwm, priv->channel, !ret);
}

/* Returns once VDD has had time to rise */
int auo_power_on(struct auo_priv *priv)
{
	u64 due_us;
	int ret;

	auo_wait_until(priv->power_due_us);

	ret = auo_rail_on(priv->vdd);
	if (!ret)
		ret = auo_set_pin(&priv->enable, true);

	due_us = auo_after(priv->model.vdd_rise_ms);
	if (ret)
		auo_power_off(priv);
	else
		auo_wait_until(due_us);

	return ret;
}

void auo_power_off(struct auo_priv *priv)
{
	auo_set_pin(&priv->enable, false);
	auo_rail_off(priv->vdd);
	priv->power_due_us = auo_after(priv->off_ms);
}

static bool auo_is_wired(struct auo_priv *priv, enum auo_step step)
{
	if (step == AUO_VLED)
		return priv->vled[0] || priv->vled[1];
	if (step == AUO_PWM)
		return priv->pwm || priv->backlight || dm_gpio_is_valid(&priv->light);

	return dm_gpio_is_valid(&priv->led_en[0]) || dm_gpio_is_valid(&priv->led_en[1]);
}

static int auo_set_step(struct auo_priv *priv, enum auo_step step, bool on)
{
	int i, err = 0, ret = 0;

	if (step == AUO_PWM)
		return auo_set_pwm(priv, on);

	for (i = 0; i < 2; i++) {
		if (step == AUO_LED_EN)
			err = auo_set_pin(&priv->led_en[i], on);
		else if (on)
			err = auo_rail_on(priv->vled[i]);
		else
			auo_rail_off(priv->vled[i]);

		if (err)
			ret = err;
	}

	return ret;
}

/* Take the next step now. After an error the backlight is off, not half on. */
int auo_step_up(struct auo_priv *priv)
{
	const struct auo_model *model = &priv->model;
	enum auo_step step = priv->steps++;
	int ret = auo_set_step(priv, step, true);

	if (ret)
		auo_go_dark(priv);
	else if (auo_is_wired(priv, step))
		priv->step_due_us = auo_after(step == AUO_PWM ? model->pwm_to_en_ms :
					      model->vled_rise_ms + model->vled_to_pwm_ms);

	return ret;
}

void auo_go_dark(struct auo_priv *priv)
{
	const struct auo_model *model = &priv->model;
	u64 due_us = 0;
	uint fall_ms;

	while (priv->steps) {
		if (!auo_is_wired(priv, --priv->steps))
			continue;

		auo_wait_until(due_us);
		auo_set_step(priv, priv->steps, false);

		/* a running PWM takes a new duty only when its period ends */
		if (priv->steps == AUO_PWM)
			udelay(DIV_ROUND_UP(priv->period_ns, 1000));

		fall_ms = priv->steps == AUO_VLED ? model->vled_fall_ms : 0;
		priv->stop_due_us = auo_after(fall_ms + model->dark_to_video_ms);
		due_us = auo_after(priv->steps == AUO_LED_EN && auo_is_wired(priv, AUO_PWM) ?
				   model->en_to_pwm_ms : model->pwm_to_vled_ms);
	}
}
