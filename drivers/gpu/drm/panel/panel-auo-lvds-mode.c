// SPDX-License-Identifier: GPL-2.0-only
/* Arithmetic on modes and timing windows. */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include <video/display_timing.h>

#include <drm/drm_modes.h>

#include "panel-auo-lvds-mode.h"

/* The sheets count per link. A DRM mode is in whole pixels. */
static struct auo_lvds_range auo_lvds_pixels(const struct auo_lvds_desc *desc,
					     struct auo_lvds_range per_link)
{
	per_link.min *= desc->links;
	per_link.max *= desc->links;

	return per_link;
}

/* DE cannot mark lines or frames that have no blanking at all. */
static struct auo_lvds_range auo_lvds_blanked(struct auo_lvds_range total, u32 active)
{
	total.min = max(total.min, active + 1);

	return total;
}

static bool auo_lvds_within(struct auo_lvds_misfit *misfit, const char *what,
			    u32 value, struct auo_lvds_range allowed)
{
	misfit->what = what;
	misfit->value = value;
	misfit->allowed = allowed;

	return value >= allowed.min && (!allowed.max || value <= allowed.max);
}

/**
 * auo_lvds_mode_fits - hold a mode against a panel's window
 * @desc: the panel
 * @mode: the mode
 * @misfit: on failure, the first quantity that is out of range
 *
 * Return: whether the sheet allows @mode.
 */
bool auo_lvds_mode_fits(const struct auo_lvds_desc *desc,
			const struct drm_display_mode *mode,
			struct auo_lvds_misfit *misfit)
{
	const struct drm_display_mode *native = desc->modes;
	const struct auo_lvds_window *window = &desc->window;
	struct auo_lvds_range htotal = auo_lvds_pixels(desc, window->hperiod);
	struct auo_lvds_range refresh = { max(window->min_refresh_hz, 1U) };
	struct auo_lvds_range width = { 1 }, height = { 1 };

	if (native) {
		width.min = native->hdisplay;
		width.max = native->hdisplay;
		height.min = native->vdisplay;
		height.max = native->vdisplay;
	}

	/* Not drm_mode_vrefresh(), which would round 49.5 Hz into the window. */
	return auo_lvds_within(misfit, "hactive", mode->hdisplay, width) &&
	       auo_lvds_within(misfit, "vactive", mode->vdisplay, height) &&
	       auo_lvds_within(misfit, "horizontal total", mode->htotal,
			       auo_lvds_blanked(htotal, mode->hdisplay)) &&
	       auo_lvds_within(misfit, "vertical total", mode->vtotal,
			       auo_lvds_blanked(window->vperiod, mode->vdisplay)) &&
	       auo_lvds_within(misfit, "clock-frequency (kHz)", mode->clock,
			       auo_lvds_pixels(desc, window->link_clock_khz)) &&
	       auo_lvds_within(misfit, "refresh rate (Hz)",
			       div_u64(mode->clock * 1000ULL, (u32)mode->htotal * mode->vtotal),
			       refresh);
}
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_mode_fits);

static void auo_lvds_fixed(struct timing_entry *entry, u32 value)
{
	entry->min = value;
	entry->typ = value;
	entry->max = value;
}

/*
 * Share out the range of a total: the least values then add up to its least,
 * and the greatest to its greatest. A bound that is not stated gives no room.
 */
static void auo_lvds_spread(struct auo_lvds_range allowed, u32 total, struct timing_entry *back,
			    struct timing_entry *front, struct timing_entry *sync)
{
	struct timing_entry *parts[] = { back, front, sync };
	u32 spare = allowed.min ? total - allowed.min : 0;
	unsigned int i;

	if (allowed.max)
		back->max += allowed.max - total;

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		u32 cut = min(spare, max(parts[i]->typ, 1U) - 1);

		parts[i]->min -= cut;
		spare -= cut;
	}
}

/**
 * auo_lvds_mode_to_timing - describe a window as a &struct display_timing
 * @desc: the panel
 * @mode: the typical values, which must fit the window
 * @timing: the result
 */
void auo_lvds_mode_to_timing(const struct auo_lvds_desc *desc,
			     const struct drm_display_mode *mode,
			     struct display_timing *timing)
{
	struct auo_lvds_range clock_khz = auo_lvds_pixels(desc, desc->window.link_clock_khz);

	timing->pixelclock.min = (clock_khz.min ?: mode->clock) * 1000U;
	timing->pixelclock.typ = mode->clock * 1000U;
	timing->pixelclock.max = (clock_khz.max ?: mode->clock) * 1000U;

	auo_lvds_fixed(&timing->hactive, mode->hdisplay);
	auo_lvds_fixed(&timing->hfront_porch, mode->hsync_start - mode->hdisplay);
	auo_lvds_fixed(&timing->hsync_len, mode->hsync_end - mode->hsync_start);
	auo_lvds_fixed(&timing->hback_porch, mode->htotal - mode->hsync_end);
	auo_lvds_spread(auo_lvds_pixels(desc, desc->window.hperiod), mode->htotal,
			&timing->hback_porch, &timing->hfront_porch, &timing->hsync_len);

	auo_lvds_fixed(&timing->vactive, mode->vdisplay);
	auo_lvds_fixed(&timing->vfront_porch, mode->vsync_start - mode->vdisplay);
	auo_lvds_fixed(&timing->vsync_len, mode->vsync_end - mode->vsync_start);
	auo_lvds_fixed(&timing->vback_porch, mode->vtotal - mode->vsync_end);
	auo_lvds_spread(desc->window.vperiod, mode->vtotal,
			&timing->vback_porch, &timing->vfront_porch, &timing->vsync_len);

	timing->flags = DISPLAY_FLAGS_DE_HIGH;
	timing->flags |= mode->flags & DRM_MODE_FLAG_PHSYNC ?
			 DISPLAY_FLAGS_HSYNC_HIGH : DISPLAY_FLAGS_HSYNC_LOW;
	timing->flags |= mode->flags & DRM_MODE_FLAG_PVSYNC ?
			 DISPLAY_FLAGS_VSYNC_HIGH : DISPLAY_FLAGS_VSYNC_LOW;
}
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_mode_to_timing);
