// SPDX-License-Identifier: GPL-2.0-only
/*
 * AUO LVDS notebook panels
 *
 * A display driver's calls say little about its signal: some ask for the
 * backlight before they start it, and some never ask. So the panel follows the
 * video device instead. VDD rises when that device's probe first uses the panel.
 * After that probe has ended, a cyclic function turns the backlight on. VDD is cut
 * only after this driver has itself switched off the LVDS transmitter.
 */

#define LOG_CATEGORY UCLASS_PANEL

#include <backlight.h>
#include <dm.h>
#include <panel.h>
#include <time.h>
#include <linux/math64.h>

#include "auo_lvds.h"

/* A device is not active yet while it reads its node */
#define AUO_PROBE_GRACE_MS	30
/* The datasheets allow 50 ms from the signal's end to VDD's */
#define AUO_MAX_FRAME_US	40000

/*
 * Take the backlight's steps that are due, or wait for them all. Any delay, such as
 * a regulator's startup delay, runs the cyclic function, which calls this again. That
 * call must do nothing, because a step is then only half done.
 */
void auo_light(struct auo_priv *priv, bool wait)
{
	if (priv->stepping)
		return;

	priv->stepping = true;
	while (priv->signal && priv->level && priv->steps < AUO_NUM_STEPS) {
		if (!wait && get_timer_us(0) < priv->step_due_us)
			break;

		auo_wait_until(priv->step_due_us);
		if (auo_step_up(priv)) {
			log_err("%s: cannot turn the backlight on\n", priv->dev->name);
			priv->level = 0;
		}
	}
	priv->stepping = false;
}

/* With an eighth to spare, for a clock that is slower than was asked */
static ulong auo_frame_us(const struct display_timing *timing)
{
	u64 pixels = (u64)auo_htotal(timing) * auo_vtotal(timing);
	u64 frame_us = div_u64(pixels * 1000000, timing->pixelclock.typ);

	return min_t(u64, frame_us + frame_us / 8, AUO_MAX_FRAME_US);
}

/* If the LVDS transmitter cannot be switched off, only the backlight goes off */
void auo_take_down(struct auo_priv *priv)
{
	struct udevice *video = priv->video;

	priv->signal = false;
	auo_go_dark(priv);
	auo_wait_until(priv->stop_due_us);
	if (!priv->can_stop)
		return;

	priv->video = NULL;
	if (auo_video == video)
		auo_video = NULL;

	priv->display->stop(video, auo_frame_us(&priv->model.timing));
	auo_power_off(priv);
}

void auo_signal_started(struct auo_priv *priv)
{
	priv->probing = false;
	if (priv->display->check_signal && priv->display->check_signal(priv->dev, priv->video)) {
		auo_take_down(priv);
		return;
	}

	priv->signal = true;
	priv->step_due_us = auo_after(priv->model.video_to_light_ms);
	if (auo_started)
		auo_catch_up(priv);
}

/* No event tells of a probe that has failed */
static bool auo_video_failed(struct auo_priv *priv)
{
	return priv->video && priv->probing && !device_active(priv->video);
}

/* Do what the cyclic function must not. Call this only when no bus transfer is under way. */
void auo_catch_up(struct auo_priv *priv)
{
	if (auo_video_failed(priv))
		auo_take_down(priv);

	if (priv->light_on_bus)
		auo_light(priv, true);
}

static void auo_tick(struct cyclic_info *cyclic)
{
	struct auo_priv *priv = container_of(cyclic, struct auo_priv, cyclic);

	if (!priv->vdd_on_bus && auo_video_failed(priv) && get_timer_us(0) > priv->step_due_us)
		auo_take_down(priv);

	if (!priv->light_on_bus)
		auo_light(priv, false);
}

/* Power the panel on for the video device whose probe began last */
int auo_claim(struct udevice *dev)
{
	struct auo_priv *priv = dev_get_priv(dev);
	const struct auo_display *display;
	int ret;

	if (priv->video || !auo_video)
		return 0;

	display = auo_display_of(auo_video);
	if (display->may_feed_lvds && !display->may_feed_lvds())
		return 0;

	ret = auo_check_display(dev, auo_video);
	if (ret)
		return ret;

	priv->can_stop = auo_can_stop(display);
	if (!priv->can_stop)
		log_warning("%s: cannot switch off the LVDS transmitter of %s, so VDD stays on\n",
			    dev->name, auo_video->driver->name);

	ret = auo_power_on(priv);
	if (ret)
		return log_msg_ret("vdd", ret);

	priv->step_due_us = auo_after(AUO_PROBE_GRACE_MS);
	priv->display = display;
	priv->video = auo_video;
	priv->probing = true;
	if (auo_video_is_up && device_active(auo_video))
		auo_signal_started(priv);

	return 0;
}

static int auo_set_backlight(struct udevice *dev, int percent)
{
	struct auo_priv *priv = dev_get_priv(dev);

	if (percent == BACKLIGHT_DEFAULT)
		priv->level = priv->default_level;
	else
		priv->level = DIV_ROUND_UP(clamp(percent, 0, 100) * AUO_MAX_LEVEL, 100);

	if (!priv->level)
		auo_go_dark(priv);
	else if (priv->steps > AUO_PWM)
		return auo_set_pwm(priv, true);
	else if (priv->light_on_bus)
		auo_light(priv, true);

	return auo_claim(dev);
}

static int auo_get_display_timing(struct udevice *dev, struct display_timing *timing)
{
	struct auo_priv *priv = dev_get_priv(dev);
	struct timing_entry *clock = &timing->pixelclock;

	*timing = priv->model.timing;
	if (auo_video && !auo_video_is_up && auo_display_of(auo_video)->clock_in_khz) {
		clock->min /= 1000;
		clock->typ /= 1000;
		clock->max /= 1000;
	}

	return auo_claim(dev);
}

static int auo_probe(struct udevice *dev)
{
	struct auo_priv *priv = dev_get_priv(dev);
	struct auo_model *model = &priv->model;
	int ret;

	priv->dev = dev;
	ret = auo_read_node(dev);
	if (ret)
		return ret;

	ret = auo_set_pwm(priv, false);
	if (ret) {
		log_err("%s: cannot hold the PWM low: %d\n", dev->name, ret);
		return ret;
	}

	priv->off_ms = auo_rail_take_off_time_ms(priv->vdd);
	priv->off_ms = max(priv->off_ms, model->vdd_fall_ms + model->vdd_off_ms);
	/* the timer counts from the reset, which may have cut VDD */
	priv->power_due_us = priv->off_ms * 1000ULL;
	priv->default_level = priv->level;
	priv->vdd_on_bus = auo_vdd_on_bus(priv);
	priv->light_on_bus = auo_light_on_bus(priv);

	ret = auo_claim(dev);
	if (ret)
		return ret;

	auo_catch_reset(dev);
	cyclic_register(&priv->cyclic, auo_tick, 500, dev->name);

	return 0;
}

static int auo_remove(struct udevice *dev)
{
	struct auo_priv *priv = dev_get_priv(dev);

	if (!hlist_unhashed(&priv->cyclic.list))
		cyclic_unregister(&priv->cyclic);

	if (priv->video)
		auo_take_down(priv);

	return 0;
}

static const struct panel_ops auo_ops = {
	.enable_backlight	= auo_claim,
	.set_backlight		= auo_set_backlight,
	.get_display_timing	= auo_get_display_timing,
};

U_BOOT_DRIVER(auo_lvds) = {
	.name		= "auo_lvds",
	.id		= UCLASS_PANEL,
	.of_match	= auo_lvds_ids,
	.ops		= &auo_ops,
	.probe		= auo_probe,
	.remove		= auo_remove,
	.priv_auto	= sizeof(struct auo_priv),
	.flags		= DM_FLAG_OS_PREPARE,
};
