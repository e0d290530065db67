/* SPDX-License-Identifier: GPL-2.0-only */
/* One bound panel, and the calls between the files of the driver's core. */

#ifndef AUO_LVDS_H
#define AUO_LVDS_H

#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/pm.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include <drm/drm_connector.h>
#include <drm/drm_modes.h>
#include <drm/drm_panel.h>

#include "desc.h"

/*
 * A line is a supply or an input of the panel. They are listed in power-on order,
 * and are switched off in the reverse order.
 *
 * The encoder switches the LVDS signal, so two lines that have no pin represent
 * it. The signal may run while READY is high, from the end of prepare to the
 * start of unprepare. It is sure to run while VIDEO is high, from the start of
 * enable to the end of disable.
 */
enum auo_lvds_line {
	AUO_LVDS_VDD,
	AUO_LVDS_ENABLE,
	AUO_LVDS_CABC,
	AUO_LVDS_COLOR_ENGINE,
	AUO_LVDS_BIST,
	AUO_LVDS_READY,
	AUO_LVDS_VIDEO,
	AUO_LVDS_VLED,
	AUO_LVDS_PWM,
	AUO_LVDS_LED_EN,
	AUO_LVDS_NUM_LINES
};

#define AUO_LVDS_ALL		GENMASK(AUO_LVDS_NUM_LINES - 1, 0)
#define AUO_LVDS_RAILS		(BIT(AUO_LVDS_VDD) | BIT(AUO_LVDS_VLED))
#define AUO_LVDS_POWER		GENMASK(AUO_LVDS_ENABLE, AUO_LVDS_VDD)
#define AUO_LVDS_OPTIONS	GENMASK(AUO_LVDS_BIST, AUO_LVDS_CABC)
#define AUO_LVDS_SIGNAL		GENMASK(AUO_LVDS_VIDEO, AUO_LVDS_READY)
#define AUO_LVDS_LIGHT		GENMASK(AUO_LVDS_LED_EN, AUO_LVDS_VLED)

/* It is unsafe to leave a line on, so a failure to switch one off is retried. */
#define AUO_LVDS_TRIES		3
/* The time of an edge that has not happened. Every delay from it has passed. */
#define AUO_LVDS_NEVER		(KTIME_MIN / 2)

extern const char * const auo_lvds_line_names[AUO_LVDS_NUM_LINES];

/**
 * struct auo_lvds_timeline - what the panel has seen
 * @low: the lines that are low
 * @high: those that are high. A line that is in neither may be either.
 * @fell: each line's last fall, on the boot-time clock
 * @rose: its last rise
 */
struct auo_lvds_timeline {
	unsigned long low;
	unsigned long high;
	ktime_t fell[AUO_LVDS_NUM_LINES];
	ktime_t rose[AUO_LVDS_NUM_LINES];
};

/**
 * struct auo_lvds_rail - a supply, which other devices may share
 * @supply: the regulator that really switches it, or NULL
 * @np: that regulator's node, or NULL
 * @ramp_us: how long the regulator core waits after it has switched the rail on
 * @held: we have enabled @supply
 * @notifier: learns when the rail really moves
 * @moved: is told of that, if it is set
 */
struct auo_lvds_rail {
	struct regulator *supply;
	struct device_node *np;
	u32 ramp_us;
	bool held;
	struct notifier_block notifier;
	void (*moved)(struct auo_lvds_rail *rail, bool high);
};

/**
 * struct auo_lvds_lines - the panel's supplies and pins
 * @wired: a bit for each line that the board has
 * @vdd: power-supply
 * @vled: vled-supply
 * @gpios: for each line that is a GPIO
 * @backlight: another driver's backlight, which takes the place of the PWM line
 * @lock: guards @timeline, which other users of the rails also write
 * @timeline: when each line moved
 */
struct auo_lvds_lines {
	unsigned long wired;
	struct auo_lvds_rail vdd;
	struct auo_lvds_rail vled;
	struct gpio_desc *gpios[AUO_LVDS_NUM_LINES];
	struct backlight_device *backlight;
	spinlock_t lock;	/* nests inside the regulators' locks */
	struct auo_lvds_timeline timeline;
};

enum auo_lvds_state {
	AUO_LVDS_OFF,
	AUO_LVDS_PREPARED,
	AUO_LVDS_ENABLED,
};

/**
 * struct auo_lvds_seq - the sequencer
 * @lock: guards all of this, and is held while a line is waited for or moved
 * @state: whether the panel is off, prepared or enabled
 * @driven_low: the lines that we have driven low
 * @driven_high: those that we have driven high
 * @withheld: lines that the user wants low, whatever the state
 * @spared: lines that are left as they were found, until DRM moves the panel
 * @suspended: between system suspend and resume
 * @closing: the driver or the system is going away
 */
struct auo_lvds_seq {
	struct mutex lock;	/* taken before any supplier's lock */
	enum auo_lvds_state state;
	unsigned long driven_low;
	unsigned long driven_high;
	unsigned long withheld;
	unsigned long spared;
	bool suspended;
	bool closing;
};

/**
 * struct auo_lvds_handover - what the boot loader left, guarded by the sequencer's lock
 * @high: the lines that read high at probe
 * @unread: those that could not be read
 * @shared: those that must stay as they are, because another device uses them
 * @signal_survives: the encoder's probe leaves the LVDS signal running
 * @attached: a display driver has attached to the panel
 * @claimed: it has prepared the panel, and the other members no longer matter
 * @timeout: powers the panel off if the display driver does not prepare it
 * @bus_notifier: looks for a display driver after each probe of a platform device
 */
struct auo_lvds_handover {
	unsigned long high;
	unsigned long unread;
	unsigned long shared;
	bool signal_survives;
	bool attached;
	bool claimed;
	struct delayed_work timeout;
	struct notifier_block bus_notifier;
};

/**
 * struct auo_lvds_video - what the device tree says of the video
 * @links: how many links its ports describe
 * @has_mapping: it gives a data-mapping
 * @timing: its panel-timing
 * @timing_flags: the bus flags in that
 * @orientation: from rotation
 */
struct auo_lvds_video {
	unsigned int links;
	bool has_mapping;
	struct drm_display_mode timing;
	u32 timing_flags;
	enum drm_panel_orientation orientation;
};

/**
 * struct auo_lvds - one bound panel
 * @panel: the DRM panel
 * @model: its datasheet
 * @desc: the same, with what the device tree changes
 * @video: the board's video
 * @lines: the wires
 * @seq: the sequencer
 * @handover: the state in which the boot loader left the panel
 * @ordered: the display is linked to the panel, so it is suspended first
 * @said_vdd_stays: the log has said that the board keeps VDD on during suspend
 */
struct auo_lvds {
	struct drm_panel panel;
	const struct auo_lvds_desc *model;
	struct auo_lvds_desc desc;
	struct auo_lvds_video video;
	struct auo_lvds_lines lines;
	struct auo_lvds_seq seq;
	struct auo_lvds_handover handover;
	bool ordered;
	bool said_vdd_stays;
	/* private: the state of each part in features.h, or NULL if it is not in use */
	struct auo_lvds_pwm *pwm;
	struct auo_lvds_eeprom *eeprom;
	struct auo_lvds_generic *generic;
	struct auo_lvds_watch *watch;
};

/* timeline.c */
void auo_lvds_timeline_init(struct auo_lvds_timeline *timeline);
void auo_lvds_timeline_record(struct auo_lvds_timeline *timeline,
			      enum auo_lvds_line line, bool high, ktime_t when);
bool auo_lvds_timeline_is_at(const struct auo_lvds_timeline *timeline,
			     enum auo_lvds_line line, bool high);
ktime_t auo_lvds_timeline_last(const struct auo_lvds_timeline *timeline,
			       unsigned long lines, bool high);
ktime_t auo_lvds_timeline_deadline(const struct auo_lvds_timeline *timeline,
				   const struct auo_lvds_delays *delays,
				   enum auo_lvds_line line, bool high);

/* rail.c */
bool auo_lvds_regulator_is_wire(const struct device_node *np);
int auo_lvds_rail_get(struct device *dev, struct auo_lvds_rail *rail, const char *name,
		      bool optional, struct auo_lvds_range allowed_mv);
int auo_lvds_rail_set(struct auo_lvds_rail *rail, bool on);

/* gpio.c */
struct gpio_desc *auo_lvds_gpio_get(struct device *dev, const char *name);
int auo_lvds_gpio_set(struct gpio_desc *gpio, bool active);
bool auo_lvds_gpio_is_outvoted(struct gpio_desc *gpio);

/* lines.c */
int auo_lvds_lines_get(struct auo_lvds *lvds);
int auo_lvds_line_get_gpio(struct auo_lvds *lvds, enum auo_lvds_line line);
struct auo_lvds_rail *auo_lvds_line_rail(struct auo_lvds *lvds, enum auo_lvds_line line);
void auo_lvds_line_wait(struct auo_lvds *lvds, enum auo_lvds_line line, bool high);
int auo_lvds_line_move(struct auo_lvds *lvds, enum auo_lvds_line line, bool high);
void auo_lvds_lines_recheck_rails(struct auo_lvds *lvds);
bool auo_lvds_lines_have_power(struct auo_lvds *lvds);
void auo_lvds_lines_doubt(struct auo_lvds *lvds, unsigned long lines);
void auo_lvds_lines_off_since(struct auo_lvds *lvds, ktime_t when);

/* seq.c */
int auo_lvds_seq_init(struct auo_lvds *lvds);
int auo_lvds_seq_settle(struct auo_lvds *lvds);
int auo_lvds_seq_raise(struct auo_lvds *lvds, enum auo_lvds_state state);
void auo_lvds_seq_lower(struct auo_lvds *lvds, enum auo_lvds_state state);
void auo_lvds_seq_shutdown(struct auo_lvds *lvds);

/* handover.c */
int auo_lvds_handover_start(struct auo_lvds *lvds);
void auo_lvds_handover_attach(struct auo_lvds *lvds);
void auo_lvds_handover_claim(struct auo_lvds *lvds);
void auo_lvds_handover_halt(struct auo_lvds *lvds);
bool auo_lvds_handover_is_kept(struct auo_lvds *lvds);
void auo_lvds_handover_doubt(struct auo_lvds *lvds);

/* order.c */
void auo_lvds_order_suppliers(struct auo_lvds *lvds);
void auo_lvds_order_display(struct auo_lvds *lvds, struct drm_device *display);

/* sleep.c */
extern const struct dev_pm_ops auo_lvds_pm_ops;

/* video.c */
int auo_lvds_video_parse(struct auo_lvds *lvds);

#endif
