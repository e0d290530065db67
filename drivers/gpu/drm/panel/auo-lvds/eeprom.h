/* SPDX-License-Identifier: GPL-2.0-only */
/* The panel's EDID, from its EEPROM or from the kernel's override. */

#ifndef AUO_LVDS_EEPROM_H
#define AUO_LVDS_EEPROM_H

#include <linux/wait.h>
#include <linux/workqueue.h>

#include "auo-lvds.h"
#include "edid.h"

/**
 * struct auo_lvds_eeprom - where the EDID comes from
 * @lvds: the panel
 * @adapter: the EEPROM's bus, or NULL
 * @vedid: its own supply, if it has one
 * @work: makes every read, so that a slow bus delays neither the backlight nor VDD
 * @idle: woken when @busy clears
 * @busy: a read that someone waits for is not over
 * @had_its_chance: a read has had VDD from start to end, and a bus that worked
 * @retrying: the panel is to be powered for another read
 * @reported: the verdict that was logged last
 * @verdict: on the last read. Once good, @raw and @facts no longer change.
 * @raw: the base block and one extension, which is all that a 24C02 holds
 * @facts: read out of @raw
 * @asker: the DRM device that the pending read is for, with a reference, or NULL
 * @display: the same, once that read has succeeded
 * @hotplug: tells @display of an EDID that has come late
 * @override: the verdict on the kernel's override, at the last connector probe
 * @probed_without: that probe had no EDID
 * @said_no_mode: the log has said that there is no mode
 */
struct auo_lvds_eeprom {
	struct auo_lvds *lvds;
	struct i2c_adapter *adapter;
	struct auo_lvds_rail vedid;
	struct work_struct work;
	wait_queue_head_t idle;
	bool busy;
	bool had_its_chance;
	bool retrying;
	enum auo_lvds_edid_verdict reported;
	enum auo_lvds_edid_verdict verdict;
	struct edid raw[2];
	struct auo_lvds_edid facts;
	struct drm_device *asker;
	struct drm_device *display;
	struct work_struct hotplug;
	enum auo_lvds_edid_verdict override;
	bool probed_without;
	bool said_no_mode;
};

static inline enum auo_lvds_edid_verdict auo_lvds_eeprom_verdict(struct auo_lvds_eeprom *eeprom)
{
	/* Pairs with auo_lvds_eeprom_fetch(), which fills in the facts first. */
	return smp_load_acquire(&eeprom->verdict);
}

/* A named model's panel-timing is the only mode that its board can make. */
static inline bool auo_lvds_takes_edid_modes(struct auo_lvds *lvds)
{
	return !lvds->model->modes || lvds->desc.modes == lvds->model->modes;
}

int auo_lvds_eeprom_get(struct auo_lvds *lvds);
void auo_lvds_eeprom_try(struct auo_lvds *lvds);
void auo_lvds_eeprom_flush(struct auo_lvds *lvds);
const char *auo_lvds_eeprom_status(struct auo_lvds *lvds);
const char *auo_lvds_eeprom_mode_source(struct auo_lvds *lvds);
bool auo_lvds_eeprom_is_unread(struct auo_lvds *lvds);
void auo_lvds_eeprom_queue(struct auo_lvds *lvds, struct drm_device *display);
void auo_lvds_eeprom_report(struct auo_lvds *lvds, enum auo_lvds_edid_verdict verdict);

#endif
