// SPDX-License-Identifier: GPL-2.0-only
/* Check a mode against the timing limits of a datasheet. */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include <drm/drm_modes.h>

#include "window.h"

/* The datasheets count per link. A DRM mode is in whole pixels. */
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
 * auo_lvds_mode_fits - check a mode against a panel's timing limits
 * @desc: the panel
 * @mode: the mode
 * @misfit: on failure, the first quantity that is out of range
 *
 * Return: whether the datasheet allows @mode.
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

	/* Not drm_mode_vrefresh(), which would round 49.5 Hz into the allowed range. */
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
