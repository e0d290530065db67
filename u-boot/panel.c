// SPDX-License-Identifier: GPL-2.0-only
/*
 * AUO LVDS notebook panels
 *
 * A display driver's calls say little about its signal: some ask for the
 * backlight before they start it, and some never ask. So the panel follows the
 * video device instead. It gets VDD when that device's probe first uses it, and
 * light, from a cyclic function, some time after that probe has ended.
 */

#define LOG_CATEGORY UCLASS_PANEL

#include <backlight.h>
#include <dm.h>
#include <event.h>
#include <panel.h>
#include <sysreset.h>
#include <time.h>
#include <asm/global_data.h>
#include <dm/device-internal.h>
#include <dm/lists.h>
#include <dm/uclass-internal.h>

#include "auo_lvds.h"

DECLARE_GLOBAL_DATA_PTR;

/* The video device whose probe began last */
static struct udevice *auo_video;
static bool auo_video_is_up;
/* Before a boot every device is asked to go, beginning at the root, and few do */
static bool auo_booting;

static void auo_light(struct udevice *dev, bool wait)
{
	struct auo_priv *priv = dev_get_priv(dev);

	while (priv->signal && priv->level && priv->steps < AUO_NUM_STEPS &&
	       (wait || get_timer_us(0) >= priv->step_due_us)) {
		auo_wait_until(priv->step_due_us);
		if (auo_step_up(priv)) {
			log_err("%s: cannot light the backlight\n", dev->name);
			priv->level = 0;
		}
	}
}

static void auo_signal_stopping(struct auo_priv *priv)
{
	priv->signal = false;
	auo_go_dark(priv);
	auo_wait_until(priv->stop_due_us);
}

static void auo_signal_stopped(struct auo_priv *priv)
{
	priv->signal = false;
	priv->video = NULL;
	auo_go_dark(priv);
	auo_power_off(priv);
}

static void auo_signal_started(struct auo_priv *priv)
{
	priv->signal = true;
	priv->step_due_us = get_timer_us(0) + priv->model.video_to_light_ms * 1000 + 1;
}

static void auo_tick(struct cyclic_info *cyclic)
{
	struct auo_priv *priv = container_of(cyclic, struct auo_priv, cyclic);

	/* no event tells of a probe that has failed */
	if (priv->video && !device_active(priv->video) && get_timer_us(0) > priv->step_due_us)
		auo_signal_stopped(priv);

	auo_light(priv->dev, false);
}

/* Whoever uses the panel is the video device that came last */
static int auo_claim(struct udevice *dev)
{
	struct auo_priv *priv = dev_get_priv(dev);
	int ret;

	if (priv->video || !auo_video)
		return 0;

	ret = auo_power_on(priv);
	if (ret)
		return log_msg_ret("vdd", ret);

	/* a device is not active yet while it reads its node, so give it a moment */
	priv->step_due_us = get_timer_us(0) + 30000;
	priv->video = auo_video;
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

	return auo_claim(dev);
}

static int auo_get_display_timing(struct udevice *dev, struct display_timing *timing)
{
	struct auo_priv *priv = dev_get_priv(dev);

	*timing = priv->model.timing;

	return auo_claim(dev);
}

/* Only a display driver's remove() stops its signal. Where there is none, VDD stays. */
static void auo_take_down(struct auo_priv *priv)
{
	auo_signal_stopping(priv);
	if (priv->video->driver->remove)
		device_remove(priv->video, DM_REMOVE_NORMAL);
}

static bool auo_stops_by_itself(struct udevice *video)
{
	return video->driver->remove && video->driver->flags & DM_REMOVE_ACTIVE_ALL;
}

static bool auo_stays_lit(struct auo_priv *priv)
{
	if (!priv->video->driver->remove)
		return true;

	return IS_ENABLED(CONFIG_PANEL_AUO_LVDS_KEEP_LIT) && priv->level &&
	       !auo_stops_by_itself(priv->video);
}

static int auo_probe(struct udevice *dev)
{
	struct auo_priv *priv = dev_get_priv(dev);
	struct udevice *reset;
	int ret;

	ret = auo_read_node(dev);
	if (ret)
		return ret;

	ret = auo_set_pwm(priv, false);
	if (ret) {
		log_err("%s: cannot hold the PWM low: %d\n", dev->name, ret);
		return ret;
	}

	/* the timer counts from the reset, which may have cut VDD */
	priv->power_due_us = (priv->model.vdd_fall_ms + priv->model.vdd_off_ms) * 1000;
	priv->default_level = priv->level;
	priv->dev = dev;

	/* a reset goes to each device of this class in turn, so ours must be the first */
	if (CONFIG_IS_ENABLED(SYSRESET) && !device_has_children(dev) &&
	    !device_bind_driver(dev, "auo_lvds_reset", "auo_lvds_reset", &reset))
		list_move(&reset->uclass_node, &reset->uclass->dev_head);

	ret = auo_claim(dev);
	if (!ret)
		cyclic_register(&priv->cyclic, auo_tick, 500, dev->name);

	return ret;
}

/* The operating system gets the panel either fully lit or off */
static int auo_remove(struct udevice *dev)
{
	struct auo_priv *priv = dev_get_priv(dev);

	if (!hlist_unhashed(&priv->cyclic.list))
		cyclic_unregister(&priv->cyclic);

	if (priv->video && auo_stays_lit(priv))
		auo_light(dev, true);
	else if (priv->video)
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

static void auo_notify(struct udevice *dev, struct event *event)
{
	struct auo_priv *priv = dev_get_priv(dev);

	if (event->type == EVT_FT_FIXUP) {
		if (auo_stays_lit(priv))
			auo_keep_rails(dev, oftree_lookup_fdt(event->data.ft_fixup.tree));
	} else if (event->data.dm.dev != priv->video) {
		return;
	} else if (event->type == EVT_DM_POST_PROBE) {
		auo_signal_started(priv);
	} else if (event->type == EVT_DM_POST_REMOVE) {
		auo_signal_stopped(priv);
	} else if (event->type == EVT_DM_PRE_REMOVE) {
		if (!auo_booting || auo_stops_by_itself(priv->video))
			auo_signal_stopping(priv);
	}
}

static int auo_event(void *ctx, struct event *event)
{
	struct udevice *dev = event->data.dm.dev;
	struct auo_priv *priv;

	if (!(gd->flags & GD_FLG_RELOC))
		return 0;
	if (event->type == EVT_DM_PRE_REMOVE && dev == gd->dm_root)
		auo_booting = true;
	if (event->type != EVT_FT_FIXUP && device_get_uclass_id(dev) != UCLASS_VIDEO)
		return 0;

	if (event->type == EVT_DM_PRE_PROBE || event->type == EVT_DM_POST_PROBE) {
		auo_video = dev;
		auo_video_is_up = event->type == EVT_DM_POST_PROBE;
	} else if (event->type == EVT_DM_POST_REMOVE && dev == auo_video) {
		auo_video = NULL;
	}

	for (uclass_find_first_device(UCLASS_PANEL, &dev); dev; uclass_find_next_device(&dev)) {
		priv = dev_get_priv(dev);
		if (dev->driver->ops == &auo_ops && priv && priv->video)
			auo_notify(dev, event);
	}

	return 0;
}

EVENT_SPY_FULL(EVT_DM_PRE_PROBE, auo_event);
EVENT_SPY_FULL(EVT_DM_POST_PROBE, auo_event);
EVENT_SPY_FULL(EVT_DM_PRE_REMOVE, auo_event);
EVENT_SPY_FULL(EVT_DM_POST_REMOVE, auo_event);
EVENT_SPY_FULL(EVT_FT_FIXUP, auo_event);

/* Wait out the off time too, since whatever starts next may not. Then decline. */
static int auo_reset_request(struct udevice *reset, enum sysreset_t type)
{
	struct auo_priv *priv = dev_get_priv(reset->parent);

	if (priv->video) {
		auo_take_down(priv);
		auo_wait_until(priv->power_due_us);
	}

	return -EPROTONOSUPPORT;
}

static const struct sysreset_ops auo_reset_ops = {
	.request	= auo_reset_request,
};

U_BOOT_DRIVER(auo_lvds_reset) = {
	.name	= "auo_lvds_reset",
	.id	= UCLASS_SYSRESET,
	.ops	= &auo_reset_ops,
};
