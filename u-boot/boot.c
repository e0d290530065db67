// SPDX-License-Identifier: GPL-2.0-only
/* Follow the video device, the boot and the reset, of which no panel is told */

#include <dm.h>
#include <event.h>
#include <sysreset.h>
#include <asm/global_data.h>
#include <dm/device-internal.h>
#include <dm/lists.h>
#include <dm/uclass-internal.h>

#include "auo_lvds.h"

DECLARE_GLOBAL_DATA_PTR;

/* The video device whose probe began last */
struct udevice *auo_video;
bool auo_video_is_up;
/* U-Boot has reached its main loop */
bool auo_started;

static bool auo_is_ours(struct udevice *dev)
{
	return dev->driver == DM_DRIVER_GET(auo_lvds);
}

static bool auo_stays_lit(struct auo_priv *priv)
{
	if (priv->display->at_boot != AUO_RUNS_ON || !priv->level)
		return false;

	return IS_ENABLED(CONFIG_PANEL_AUO_LVDS_KEEP_LIT) || !priv->can_stop;
}

/* This is the last event before arch_preboot_os() */
static void auo_fix_tree(struct auo_priv *priv, oftree tree)
{
	bool lit = auo_stays_lit(priv);

	if (priv->display->at_boot == AUO_STOPS_UNANNOUNCED)
		auo_take_down(priv);
	else if (lit || !priv->can_stop)
		auo_keep_rails(priv->dev, oftree_lookup_fdt(tree), lit);
}

/* The root's event comes before any device is removed, so the nodes' order does not matter */
static void auo_hand_over(struct auo_priv *priv)
{
	if (auo_stays_lit(priv))
		auo_light(priv, true);

	/* the backlight may have failed to turn on */
	if (!auo_stays_lit(priv))
		auo_take_down(priv);

	/* ignore the display driver's own removal, which follows */
	priv->video = NULL;
}

static void auo_notify(struct auo_priv *priv, struct event *event)
{
	switch (event->type) {
	case EVT_LAST_STAGE_INIT:
		auo_catch_up(priv);
		break;
	case EVT_FT_FIXUP:
		auo_fix_tree(priv, event->data.ft_fixup.tree);
		break;
	case EVT_DM_POST_PROBE:
		if (event->data.dm.dev == priv->video)
			auo_signal_started(priv);
		break;
	case EVT_DM_PRE_REMOVE:
		if (event->data.dm.dev == gd->dm_root)
			auo_hand_over(priv);
		else if (event->data.dm.dev == priv->video)
			auo_take_down(priv);
		break;
	default:
		break;
	}
}

/* Tell each of our panels that has power */
static int auo_event(void *ctx, struct event *event)
{
	struct auo_priv *priv;
	struct udevice *dev;

	if (!(gd->flags & GD_FLG_RELOC))
		return 0;

	for (uclass_find_first_device(UCLASS_PANEL, &dev); dev; uclass_find_next_device(&dev)) {
		priv = dev_get_priv(dev);
		if (auo_is_ours(dev) && priv && priv->video)
			auo_notify(priv, event);
	}

	return 0;
}

static bool auo_is_video(struct udevice *dev)
{
	return gd->flags & GD_FLG_RELOC && device_get_uclass_id(dev) == UCLASS_VIDEO;
}

/* A display driver uses the first panel. NULL if that is not one of ours. */
static struct udevice *auo_first_panel(void)
{
	struct udevice *panel;

	uclass_find_first_device(UCLASS_PANEL, &panel);

	return panel && auo_is_ours(panel) ? panel : NULL;
}

/* Do not leave a signal that started unasked on a panel that has no power */
static void auo_stop_if_unpowered(struct udevice *video)
{
	const struct auo_display *display = auo_display_of(video);
	struct udevice *panel = auo_first_panel();
	struct auo_priv *priv;

	if (!panel || !display->starts_unasked)
		return;

	priv = dev_get_priv(panel);
	if (!priv || !priv->video)
		display->stop(video, 0);
}

static int auo_pre_probe(void *ctx, struct event *event)
{
	struct udevice *video = event->data.dm.dev;
	struct udevice *panel;

	if (!auo_is_video(video))
		return 0;

	auo_video = video;
	auo_video_is_up = false;
	if (!auo_display_of(video)->starts_unasked)
		return 0;

	/* a panel that refuses has said why, and the boot goes on */
	panel = auo_first_panel();
	if (panel && !device_probe(panel))
		auo_claim(panel);

	return 0;
}

static int auo_post_probe(void *ctx, struct event *event)
{
	if (!auo_is_video(event->data.dm.dev))
		return 0;

	auo_video = event->data.dm.dev;
	auo_video_is_up = true;
	auo_stop_if_unpowered(auo_video);

	return auo_event(ctx, event);
}

static int auo_pre_remove(void *ctx, struct event *event)
{
	struct udevice *dev = event->data.dm.dev;

	if (dev != gd->dm_root && !auo_is_video(dev))
		return 0;

	if (dev == auo_video)
		auo_video = NULL;

	return auo_event(ctx, event);
}

static int auo_last_stage(void *ctx, struct event *event)
{
	auo_started = true;

	return auo_event(ctx, event);
}

EVENT_SPY_FULL(EVT_DM_PRE_PROBE, auo_pre_probe);
EVENT_SPY_FULL(EVT_DM_POST_PROBE, auo_post_probe);
EVENT_SPY_FULL(EVT_DM_PRE_REMOVE, auo_pre_remove);
EVENT_SPY_FULL(EVT_LAST_STAGE_INIT, auo_last_stage);
EVENT_SPY_FULL(EVT_FT_FIXUP, auo_event);

/* Also wait for the off time, which the next program may not. Then let the reset go on. */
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

/* A reset goes to each device of this class in turn, so ours must be the first */
void auo_catch_reset(struct udevice *dev)
{
	struct udevice *reset;

	if (!CONFIG_IS_ENABLED(SYSRESET) || device_has_children(dev))
		return;

	if (!device_bind_driver(dev, "auo_lvds_reset", "auo_lvds_reset", &reset))
		list_move(&reset->uclass_node, &reset->uclass->dev_head);
}
