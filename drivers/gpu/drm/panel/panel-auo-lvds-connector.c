// SPDX-License-Identifier: GPL-2.0-only
/* What the panel tells its DRM connector: modes, EDID, size and bus format. */

#include <linux/media-bus-format.h>

#include <drm/drm_edid.h>

#include "panel-auo-lvds.h"
#include "panel-auo-lvds-mode.h"

/* NULL unless a good EDID has been read. */
static const struct auo_lvds_edid *auo_lvds_eeprom_facts(struct auo_lvds *lvds)
{
	return auo_lvds_eeprom_verdict(lvds) == AUO_LVDS_EDID_GOOD ? &lvds->ddc.facts : NULL;
}

/* A named model's mode never depends on an EDID, so it is the same on every boot. */
static const struct drm_display_mode *auo_lvds_preferred(struct auo_lvds *lvds)
{
	if (!lvds->desc->modes &&
	    (lvds->override == AUO_LVDS_EDID_GOOD || auo_lvds_eeprom_facts(lvds)))
		return &lvds->edid_mode;

	return lvds->timing.clock ? &lvds->timing : lvds->desc->modes;
}

const char *auo_lvds_mode_source(struct auo_lvds *lvds)
{
	const struct drm_display_mode *mode = auo_lvds_preferred(lvds);

	if (mode == &lvds->edid_mode)
		return lvds->override == AUO_LVDS_EDID_GOOD ? "override" : "EDID";
	if (mode == &lvds->timing)
		return "panel-timing";

	return mode ? "native" : "none";
}

static int auo_lvds_read_nothing(void *context, u8 *buf, unsigned int block, size_t len)
{
	return -ENODEV;
}

/* From drm.edid_firmware= or debugfs, if there is one and it passes an EEPROM's checks. */
static const struct drm_edid *auo_lvds_override_get(struct auo_lvds *lvds,
						    struct drm_connector *connector,
						    struct auo_lvds_edid *facts)
{
	const struct drm_edid *edid = drm_edid_read_custom(connector, auo_lvds_read_nothing, NULL);
	enum auo_lvds_edid_verdict verdict = AUO_LVDS_EDID_UNREAD;
	const struct edid *raw = drm_edid_raw(edid);

	if (raw) {
		struct edid base = *raw;

		verdict = auo_lvds_edid_examine(&base, lvds->desc, facts);
		if (verdict != lvds->override)
			auo_lvds_edid_report(lvds->panel.dev, "EDID override", verdict, facts,
					     lvds->desc->modes ? 0 : lvds->links);
	}

	lvds->override = verdict;
	if (verdict == AUO_LVDS_EDID_GOOD)
		return edid;

	drm_edid_free(edid);

	return NULL;
}

static int auo_lvds_add_edid_modes(struct auo_lvds *lvds, struct drm_connector *connector,
				   const struct auo_lvds_edid *facts)
{
	const struct drm_edid *mended = drm_edid_alloc(&facts->timings, EDID_LENGTH);
	struct drm_display_mode *mode;
	int count = 0;

	if (mended && !drm_edid_connector_update(connector, mended))
		count = drm_edid_connector_add_modes(connector);
	drm_edid_free(mended);

	list_for_each_entry(mode, &connector->probed_modes, head) {
		if (lvds->desc->modes)
			mode->type &= ~DRM_MODE_TYPE_PREFERRED;
		else if (mode->type & DRM_MODE_TYPE_PREFERRED)
			drm_mode_copy(&lvds->edid_mode, mode);
	}

	return count;
}

static int auo_lvds_add_mode(struct drm_connector *connector, const struct drm_display_mode *from,
			     bool preferred)
{
	struct drm_display_mode *mode = drm_mode_duplicate(connector->dev, from);

	if (!mode)
		return 0;

	mode->type = DRM_MODE_TYPE_DRIVER | (preferred ? DRM_MODE_TYPE_PREFERRED : 0);
	mode->width_mm = connector->display_info.width_mm;
	mode->height_mm = connector->display_info.height_mm;
	drm_mode_set_name(mode);
	drm_mode_probed_add(connector, mode);

	return 1;
}

/* @facts is NULL where the descriptor knows better. */
static int auo_lvds_set_info(struct auo_lvds *lvds, struct drm_display_info *info,
			     const struct auo_lvds_edid *facts)
{
	const struct auo_lvds_desc *desc = lvds->desc;
	u32 format = desc->bus_format;

	if (facts && facts->bpc == 8)
		format = MEDIA_BUS_FMT_RGB888_1X7X4_SPWG;
	if (lvds->mapping)
		format = lvds->mapping;

	info->bpc = format == MEDIA_BUS_FMT_RGB666_1X7X3_SPWG ? 6 : 8;
	if (desc->modes)
		info->bpc = min_t(unsigned int, info->bpc, desc->bpc);

	info->width_mm = facts && facts->width_mm ? facts->width_mm : lvds->width_mm;
	info->height_mm = facts && facts->height_mm ? facts->height_mm : lvds->height_mm;
	info->subpixel_order = desc->subpixel_order;
	info->bus_flags = lvds->bus_flags;

	/*
	 * For the console, under a display driver that never asked. It is too
	 * late for the connector property: DRM warns of one added now.
	 */
	if (info->panel_orientation == DRM_MODE_PANEL_ORIENTATION_UNKNOWN)
		info->panel_orientation = lvds->orientation;

	return drm_display_info_set_bus_formats(info, &format, 1);
}

/* A board gives a named model a panel-timing because it can make no other clock. */
static bool auo_lvds_takes_edid_modes(struct auo_lvds *lvds)
{
	return !lvds->desc->modes || !lvds->timing.clock;
}

/* Whether an EEPROM that has just been read gives a connector other modes than it has. */
bool auo_lvds_connector_is_stale(struct auo_lvds *lvds)
{
	const struct auo_lvds_edid *facts = auo_lvds_eeprom_facts(lvds);

	return facts && READ_ONCE(lvds->filled_without_edid) && auo_lvds_takes_edid_modes(lvds) &&
	       auo_lvds_edid_adds_modes(facts, lvds->desc);
}

/* Returns what get_modes() is to return. */
int auo_lvds_connector_fill(struct auo_lvds *lvds, struct drm_connector *connector)
{
	const struct auo_lvds_desc *desc = lvds->desc;
	const struct drm_display_mode *preferred;
	const struct auo_lvds_edid *facts;
	struct auo_lvds_edid override;
	const struct drm_edid *edid;
	int i, count = 0;

	edid = auo_lvds_override_get(lvds, connector, &override);

	/* Either we see a read that ends now, or its end sees the flag. */
	smp_store_mb(lvds->filled_without_edid, true);
	facts = edid ? &override : auo_lvds_eeprom_facts(lvds);
	WRITE_ONCE(lvds->filled_without_edid, !facts);

	if (facts && !edid)
		edid = drm_edid_alloc(lvds->ddc.raw, (1 + lvds->ddc.raw->extensions) * EDID_LENGTH);

	/* The modes come from the mended copy. User space gets the bytes as they came. */
	if (facts && auo_lvds_takes_edid_modes(lvds))
		count = auo_lvds_add_edid_modes(lvds, connector, facts);
	if (drm_edid_connector_update(connector, edid))
		drm_edid_connector_update(connector, NULL);
	drm_edid_free(edid);

	/* After the EDID, whose parser resets the display info. */
	if (auo_lvds_set_info(lvds, &connector->display_info, desc->modes ? NULL : facts))
		return 1;

	preferred = auo_lvds_preferred(lvds);
	if (preferred == &lvds->timing)
		count += auo_lvds_add_mode(connector, preferred, true);
	for (i = 0; preferred == desc->modes && i < desc->num_modes; i++)
		count += auo_lvds_add_mode(connector, &desc->modes[i], !i);

	if (!preferred && !lvds->said_no_mode)
		dev_err(lvds->panel.dev,
			"no mode, so the panel stays dark: provide a panel-timing, an EDID on ddc-i2c-bus, or drm.edid_firmware=\n");
	lvds->said_no_mode = !preferred;

	/*
	 * On a count of 0 the probe helper makes up modes up to 1024x768. No
	 * panel here can show them, and the console would power it up to try.
	 */
	return count ?: 1;
}

/* One entry: the window, around the preferred mode. */
int auo_lvds_get_timings(struct drm_panel *panel, unsigned int num_timings,
			 struct display_timing *timings)
{
	struct auo_lvds *lvds = to_auo_lvds(panel);
	const struct drm_display_mode *mode = auo_lvds_preferred(lvds);

	if (!mode || !mode->clock)
		return 0;

	if (timings && num_timings)
		auo_lvds_mode_to_timing(lvds->desc, mode, timings);

	return 1;
}
