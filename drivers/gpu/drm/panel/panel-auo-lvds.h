/* SPDX-License-Identifier: GPL-2.0-only */
/* One bound panel, and the calls between the driver's files. */

#ifndef PANEL_AUO_LVDS_H
#define PANEL_AUO_LVDS_H

#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/pwm.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include <drm/drm_connector.h>
#include <drm/drm_modes.h>
#include <drm/drm_panel.h>

#include "panel-auo-lvds-desc.h"
#include "panel-auo-lvds-edid.h"
#include "panel-auo-lvds-timeline.h"

struct auo_lvds;

/**
 * struct auo_lvds_rail - a supply, which other devices may share
 * @lvds: the panel
 * @line: %AUO_LVDS_VDD or %AUO_LVDS_VLED
 * @ramp_us: how long the regulator core waits after it has switched the rail on
 * @supply: the regulator
 * @notifier: learns when the rail really moves
 */
struct auo_lvds_rail {
	struct auo_lvds *lvds;
	enum auo_lvds_line line;
	u32 ramp_us;
	struct regulator *supply;
	struct notifier_block notifier;
};

/**
 * struct auo_lvds_lines - the wires to the panel
 * @wired: a bit for each line that the board has
 * @vdd: power-supply
 * @vled: vled-supply
 * @gpios: for each line that is a GPIO
 * @backlight: another driver's backlight, which stands in for the PWM line
 * @pwm: the PWM line, if it is ours
 * @pwm_lit: the state of @pwm while its line is high
 * @timeline_lock: guards @timeline, which other users of the rails also write
 * @timeline: what the panel has seen
 */
struct auo_lvds_lines {
	unsigned long wired;
	struct auo_lvds_rail vdd;
	struct auo_lvds_rail vled;
	struct gpio_desc *gpios[AUO_LVDS_NUM_LINES];
	struct backlight_device *backlight;
	struct pwm_device *pwm;
	struct pwm_state pwm_lit;
	spinlock_t timeline_lock;	/* nests inside the regulators' locks */
	struct auo_lvds_timeline timeline;
};

enum auo_lvds_state {
	AUO_LVDS_OFF,
	AUO_LVDS_PREPARED,
	AUO_LVDS_ENABLED,
	/* Lit by the boot loader, and not yet claimed by a display driver. */
	AUO_LVDS_INHERITED,
};

/**
 * struct auo_lvds_seq - the sequencer
 * @lock: guards all of this, and is held while a line is waited for or moved
 * @state: how far DRM has brought the panel
 * @raised: the lines that we hold high
 * @options: the option pins that are to be high while the panel has power
 * @dimmed: the brightness is 0
 * @suspended: between system suspend and resume
 * @closing: the driver or the system is going away
 */
struct auo_lvds_seq {
	struct mutex lock;	/* taken before any supplier's lock */
	enum auo_lvds_state state;
	unsigned long raised;
	unsigned long options;
	bool dimmed;
	bool suspended;
	bool closing;
};

/**
 * struct auo_lvds_ddc - the EDID EEPROM
 * @adapter: its bus, or NULL
 * @vedid: its own supply, or NULL
 * @work: makes every read, so that a slow bus holds up neither light nor VDD
 * @idle: woken when @busy clears
 * @busy: the read during the VDD pulse is not over
 * @probing: a failure is not the last word yet
 * @reported: the verdict that was logged last
 * @verdict: on the last read. Once good, @raw and @facts no longer change.
 * @raw: the base block and one extension, which is all that a 24C02 holds
 * @facts: read out of @raw
 */
struct auo_lvds_ddc {
	struct i2c_adapter *adapter;
	struct regulator *vedid;
	struct work_struct work;
	wait_queue_head_t idle;
	bool busy;
	bool probing;
	enum auo_lvds_edid_verdict reported;
	enum auo_lvds_edid_verdict verdict;
	struct edid raw[2];
	struct auo_lvds_edid facts;
};

/**
 * struct auo_lvds - one bound panel
 * @panel: the DRM panel
 * @desc: its model
 * @orientation: from rotation
 * @links: how many links the device tree describes
 * @mapping: the bus format from data-mapping, or 0
 * @width_mm: from the model, else from width-mm
 * @height_mm: from the model, else from height-mm
 * @timing: from panel-timing; its clock is 0 if there is no usable one
 * @edid_mode: the first mode of a good EDID, once DRM has parsed it
 * @lines: the wires
 * @seq: the sequencer
 * @ddc: the EDID EEPROM
 */
struct auo_lvds {
	struct drm_panel panel;
	const struct auo_lvds_desc *desc;
	enum drm_panel_orientation orientation;
	unsigned int links;
	u32 mapping;
	u32 width_mm;
	u32 height_mm;
	struct drm_display_mode timing;
	struct drm_display_mode edid_mode;
	struct auo_lvds_lines lines;
	struct auo_lvds_seq seq;
	struct auo_lvds_ddc ddc;
};

static inline struct auo_lvds *to_auo_lvds(struct drm_panel *panel)
{
	return container_of(panel, struct auo_lvds, panel);
}

/* panel-auo-lvds-backlight.c */
int auo_lvds_backlight_plan(struct auo_lvds *lvds);
int auo_lvds_backlight_register(struct auo_lvds *lvds, unsigned int level);

/* panel-auo-lvds-connector.c */
int auo_lvds_get_modes(struct drm_panel *panel, struct drm_connector *connector);
int auo_lvds_get_timings(struct drm_panel *panel, unsigned int num_timings,
			 struct display_timing *timings);
const char *auo_lvds_mode_source(struct auo_lvds *lvds);

/* panel-auo-lvds-ddc.c */
int auo_lvds_ddc_get(struct auo_lvds *lvds);
int auo_lvds_ddc_start(struct auo_lvds *lvds);
void auo_lvds_ddc_retry(struct auo_lvds *lvds, bool wait);
void auo_lvds_ddc_flush(struct auo_lvds *lvds);
const struct auo_lvds_edid *auo_lvds_ddc_facts(struct auo_lvds *lvds);
const char *auo_lvds_ddc_status(struct auo_lvds *lvds);

/* panel-auo-lvds-debugfs.c */
int auo_lvds_debugfs_register(struct auo_lvds *lvds);

/* panel-auo-lvds-devlink.c */
void auo_lvds_link_encoder(struct device *dev);
void auo_lvds_link_display(struct device *dev, struct drm_device *drm);

/* panel-auo-lvds-lines.c */
extern const char auo_lvds_line_names[AUO_LVDS_NUM_LINES][16];
int auo_lvds_supply_get(struct auo_lvds *lvds, const char *name, bool optional,
			struct auo_lvds_range allowed_mv, struct regulator **supply);
int auo_lvds_lines_get(struct auo_lvds *lvds);
int auo_lvds_lines_sense(struct auo_lvds *lvds);
int auo_lvds_line_set(struct auo_lvds *lvds, enum auo_lvds_line line, bool high);
void auo_lvds_line_wait(struct auo_lvds *lvds, enum auo_lvds_line line, bool high);
void auo_lvds_lines_timeline(struct auo_lvds *lvds, struct auo_lvds_timeline *copy);

/* panel-auo-lvds-of.c */
int auo_lvds_of_parse(struct auo_lvds *lvds);

/* panel-auo-lvds-seq.c */
int auo_lvds_seq_start(struct auo_lvds *lvds);
int auo_lvds_seq_raise(struct auo_lvds *lvds, enum auo_lvds_state state);
void auo_lvds_seq_lower(struct auo_lvds *lvds, enum auo_lvds_state state);
int auo_lvds_seq_set_duty(struct auo_lvds *lvds, u32 duty_ns);
int auo_lvds_seq_set_option(struct auo_lvds *lvds, enum auo_lvds_line line, bool on);
void auo_lvds_seq_suspend(struct auo_lvds *lvds, bool suspended);
void auo_lvds_seq_shutdown(struct auo_lvds *lvds);

/* panel-auo-lvds-sysfs.c */
extern const struct attribute_group *auo_lvds_groups[];

#endif
