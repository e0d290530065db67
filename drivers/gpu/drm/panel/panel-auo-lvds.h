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

/* A line left high is the unsafe failure, so lowering one is tried again. */
#define AUO_LVDS_TRIES	3

/**
 * struct auo_lvds_rail - a supply, which other devices may share
 * @supply: the regulator that really switches it, or NULL
 * @phandle: of that regulator's node
 * @ramp_us: how long the regulator core waits after it has switched the rail on
 * @off_on_us: how long the regulator core keeps the rail off
 * @has_gpio: a GPIO switches it
 * @held: we have enabled @supply
 * @notifier: learns when the rail really moves
 * @moved: is told of that, if it is set
 */
struct auo_lvds_rail {
	struct regulator *supply;
	u32 phandle;
	u32 ramp_us;
	u32 off_on_us;
	bool has_gpio;
	bool held;
	struct notifier_block notifier;
	void (*moved)(struct auo_lvds_rail *rail, bool high);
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
 * @timeline_lock: guards the rest, which other users of the rails also write
 * @timeline: what the panel has seen
 * @hinted: the log has said that VDD may have been on too long without a signal
 * @warned: the log has said that it surely was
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
	bool hinted;
	bool warned;
};

enum auo_lvds_state {
	AUO_LVDS_OFF,
	AUO_LVDS_PREPARED,
	AUO_LVDS_ENABLED,
};

/**
 * struct auo_lvds_seq - the sequencer
 * @lock: guards all of this, and is held while a line is waited for or moved
 * @state: how far DRM has brought the panel
 * @raised: the lines that we hold high
 * @guessed: those of the backlight's that could not be read; nothing rises meanwhile
 * @options: the option pins that are to be high while the panel has power
 * @unclaimed: @state is a boot loader's doing, not a display driver's
 * @dimmed: the brightness is 0
 * @suspended: between system suspend and resume
 * @closing: the driver or the system is going away
 */
struct auo_lvds_seq {
	struct mutex lock;	/* taken before any supplier's lock */
	enum auo_lvds_state state;
	unsigned long raised;
	unsigned long guessed;
	unsigned long options;
	bool unclaimed;
	bool dimmed;
	bool suspended;
	bool closing;
};

/**
 * struct auo_lvds_ddc - the EDID EEPROM
 * @adapter: its bus, or NULL
 * @vedid: its own supply, if it has one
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
	struct auo_lvds_rail vedid;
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
 * @delays: its power sequence
 * @given_ms: the three long waits, where the device tree gives them, else 0
 * @orientation: from rotation
 * @links: how many links the device tree describes
 * @mapping: the bus format from data-mapping, or 0
 * @bus_flags: from the model, else from panel-timing and data-mirror
 * @width_mm: from the model, else from width-mm
 * @height_mm: from the model, else from height-mm
 * @timing: from panel-timing; its clock is 0 if there is no usable one
 * @timing_flags: the bus flags in panel-timing
 * @edid_mode: the first mode of a good EDID, once DRM has parsed it
 * @override: the verdict on the kernel's EDID override, at the last connector probe
 * @filled_without_edid: that probe had no EDID
 * @said_no_mode: the log has said that there is no mode
 * @edid_arrived: tells the display driver of an EDID that has come late
 * @display: the DRM device that attached last; only to compare with
 * @lines: the wires
 * @seq: the sequencer
 * @claim_timeout: switches off a panel that its display driver leaves unclaimed
 * @ddc: the EDID EEPROM
 */
struct auo_lvds {
	struct drm_panel panel;
	const struct auo_lvds_desc *desc;
	struct auo_lvds_delays delays;
	u32 given_ms[3];
	enum drm_panel_orientation orientation;
	unsigned int links;
	u32 mapping;
	u32 bus_flags;
	u32 width_mm;
	u32 height_mm;
	struct drm_display_mode timing;
	u32 timing_flags;
	struct drm_display_mode edid_mode;
	enum auo_lvds_edid_verdict override;
	bool filled_without_edid;
	bool said_no_mode;
	struct work_struct edid_arrived;
	const struct drm_device *display;
	struct auo_lvds_lines lines;
	struct auo_lvds_seq seq;
	struct delayed_work claim_timeout;
	struct auo_lvds_ddc ddc;
};

static inline struct auo_lvds *to_auo_lvds(struct drm_panel *panel)
{
	return container_of(panel, struct auo_lvds, panel);
}

static inline enum auo_lvds_edid_verdict auo_lvds_eeprom_verdict(struct auo_lvds *lvds)
{
	/* Pairs with auo_lvds_ddc_work(), which fills in the facts first. */
	return smp_load_acquire(&lvds->ddc.verdict);
}

/* panel-auo-lvds-backlight.c */
int auo_lvds_backlight_register(struct auo_lvds *lvds);

/* panel-auo-lvds-connector.c */
int auo_lvds_connector_fill(struct auo_lvds *lvds, struct drm_connector *connector);
int auo_lvds_get_timings(struct drm_panel *panel, unsigned int num_timings,
			 struct display_timing *timings);
bool auo_lvds_connector_is_stale(struct auo_lvds *lvds);
const char *auo_lvds_mode_source(struct auo_lvds *lvds);

/* panel-auo-lvds-ddc.c */
int auo_lvds_ddc_get(struct auo_lvds *lvds);
int auo_lvds_ddc_start(struct auo_lvds *lvds);
void auo_lvds_ddc_retry(struct auo_lvds *lvds, bool wait);
void auo_lvds_ddc_flush(struct auo_lvds *lvds);

/* panel-auo-lvds-debugfs.c */
int auo_lvds_debugfs_register(struct auo_lvds *lvds);

/* panel-auo-lvds-devlink.c */
struct drm_device *auo_lvds_find_display(struct auo_lvds *lvds);
void auo_lvds_link_display(struct auo_lvds *lvds, struct drm_device *drm);
struct drm_device *auo_lvds_display_get(struct auo_lvds *lvds);
void auo_lvds_release_encoders(struct auo_lvds *lvds);

/* panel-auo-lvds-generic.c */
int auo_lvds_generic_parse(struct auo_lvds *lvds);

/* panel-auo-lvds-handover.c */
int auo_lvds_handover_start(struct auo_lvds *lvds);
void auo_lvds_handover_end(struct auo_lvds *lvds);

/* panel-auo-lvds-lines.c */
extern const char auo_lvds_line_names[AUO_LVDS_NUM_LINES][16];
int auo_lvds_lines_get(struct auo_lvds *lvds);
struct auo_lvds_rail *auo_lvds_line_rail(struct auo_lvds_lines *lines, enum auo_lvds_line line);
int auo_lvds_line_set(struct auo_lvds *lvds, enum auo_lvds_line line, bool high);
void auo_lvds_line_wait(struct auo_lvds *lvds, enum auo_lvds_line line, bool high);
void auo_lvds_sleep_us(unsigned long us);
void auo_lvds_lines_assume(struct auo_lvds *lvds, unsigned long which, bool high);
void auo_lvds_lines_off_since(struct auo_lvds *lvds, ktime_t when);
void auo_lvds_lines_timeline(struct auo_lvds *lvds, struct auo_lvds_timeline *copy);

/* panel-auo-lvds-of.c */
int auo_lvds_of_parse(struct auo_lvds *lvds);

/* panel-auo-lvds-pwm.c */
int auo_lvds_pwm_get(struct auo_lvds *lvds);
void auo_lvds_pwm_state(struct auo_lvds_lines *lines, struct pwm_state *state);
int auo_lvds_pwm_read(struct auo_lvds_lines *lines);
int auo_lvds_pwm_set(struct auo_lvds *lvds, bool high);
int auo_lvds_pwm_suspend(struct auo_lvds_lines *lines, bool suspended);

/* panel-auo-lvds-rail.c */
int auo_lvds_rail_get(struct device *dev, struct auo_lvds_rail *rail, const char *name,
		      bool optional, struct auo_lvds_range allowed_mv);
int auo_lvds_rail_set(struct auo_lvds_rail *rail, bool on);

/* panel-auo-lvds-seq.c */
int auo_lvds_seq_start(struct auo_lvds *lvds, unsigned long high, unsigned long unread);
int auo_lvds_seq_raise(struct auo_lvds *lvds, enum auo_lvds_state state);
void auo_lvds_seq_lower(struct auo_lvds *lvds, enum auo_lvds_state state);
bool auo_lvds_seq_release(struct auo_lvds *lvds, enum auo_lvds_state state);
int auo_lvds_seq_set_duty(struct auo_lvds *lvds, u32 duty_ns);
int auo_lvds_seq_set_option(struct auo_lvds *lvds, enum auo_lvds_line line, bool on);
void auo_lvds_seq_suspend(struct auo_lvds *lvds, bool suspended);
void auo_lvds_seq_shutdown(struct auo_lvds *lvds);

/* panel-auo-lvds-sysfs.c */
extern const struct attribute_group *auo_lvds_groups[];

#endif
