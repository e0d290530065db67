// SPDX-License-Identifier: GPL-2.0-only
/* Give a DRM connector the panel's EDID, and the modes in it. */

#include <linux/device.h>
#include <linux/media-bus-format.h>

#include <drm/drm_edid.h>

#include "features.h"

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

		verdict = auo_lvds_edid_examine(&base, lvds->model, facts);
		if (verdict != lvds->eeprom->override)
			auo_lvds_edid_report(lvds->panel.dev, "EDID override", verdict, facts,
					     lvds->model->modes ? 0 : lvds->video.links);
	}

	lvds->eeprom->override = verdict;
	if (verdict == AUO_LVDS_EDID_GOOD)
		return edid;

	drm_edid_free(edid);

	return NULL;
}

static int auo_lvds_add_edid_modes(struct auo_lvds *lvds, struct drm_connector *connector,
				   const struct auo_lvds_edid *facts)
{
	const struct drm_edid *fixed = drm_edid_alloc(&facts->timings, EDID_LENGTH);
	struct drm_display_mode *mode;
	int count = 0;

	if (fixed && !drm_edid_connector_update(connector, fixed))
		count = drm_edid_connector_add_modes(connector);
	drm_edid_free(fixed);

	/* A named model's preferred mode is its own, so it is the same on every boot. */
	if (lvds->model->modes)
		list_for_each_entry(mode, &connector->probed_modes, head)
			mode->type &= ~DRM_MODE_TYPE_PREFERRED;

	return count;
}

/* For a model that has no modes of its own, an EDID goes before the device tree. */
static void auo_lvds_describe(struct auo_lvds *lvds, const struct auo_lvds_edid *facts,
			      struct auo_lvds_desc *desc)
{
	bool no_mode = !facts && !desc->modes;

	if (no_mode && !lvds->eeprom->said_no_mode)
		dev_err(lvds->panel.dev,
			"no mode, so the panel stays off: provide a panel-timing, an EDID on ddc-i2c-bus, or drm.edid_firmware=\n");
	lvds->eeprom->said_no_mode = no_mode;

	if (!facts)
		return;

	desc->num_modes = 0;
	desc->width_mm = facts->width_mm ?: desc->width_mm;
	desc->height_mm = facts->height_mm ?: desc->height_mm;

	/* Only the board knows how it is wired. */
	if (facts->bpc == 8 && !lvds->video.has_mapping) {
		desc->bus_format = MEDIA_BUS_FMT_RGB888_1X7X4_SPWG;
		desc->bpc = 8;
	}
}

/**
 * auo_lvds_connector_add_edid - the EDID's part of a connector probe
 * @lvds: the panel
 * @connector: the connector
 * @desc: what else the connector is about to be told, which the EDID may amend
 *
 * Return: the number of modes added.
 */
int auo_lvds_connector_add_edid(struct auo_lvds *lvds, struct drm_connector *connector,
				struct auo_lvds_desc *desc)
{
	struct auo_lvds_eeprom *eeprom = lvds->eeprom;
	const struct auo_lvds_edid *facts = NULL;
	struct auo_lvds_edid override;
	const struct drm_edid *edid;
	int count = 0;

	/* A named model waits for the bus only if that cannot delay the backlight. */
	auo_lvds_eeprom_queue(lvds, connector->dev);
	if (!lvds->model->modes || READ_ONCE(lvds->seq.state) == AUO_LVDS_ENABLED)
		auo_lvds_eeprom_flush(lvds);

	edid = auo_lvds_override_get(lvds, connector, &override);

	/* Either we see a read that ends now, or its end sees the flag. */
	smp_store_mb(eeprom->probed_without, true);
	if (edid) {
		facts = &override;
	} else if (auo_lvds_eeprom_verdict(eeprom) == AUO_LVDS_EDID_GOOD) {
		facts = &eeprom->facts;
		edid = drm_edid_alloc(eeprom->raw, (1 + eeprom->raw->extensions) * EDID_LENGTH);
	}
	WRITE_ONCE(eeprom->probed_without, !facts);

	/* The modes come from the corrected copy. User space gets the bytes as they came. */
	if (facts && auo_lvds_takes_edid_modes(lvds))
		count = auo_lvds_add_edid_modes(lvds, connector, facts);
	if (drm_edid_connector_update(connector, edid))
		drm_edid_connector_update(connector, NULL);
	drm_edid_free(edid);

	if (!lvds->model->modes)
		auo_lvds_describe(lvds, facts, desc);

	return count;
}
