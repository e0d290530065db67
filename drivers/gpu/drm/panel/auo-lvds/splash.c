// SPDX-License-Identifier: GPL-2.0-only
/*
 * Take the panel over from a boot loader. There are two rules.
 *
 *  1. What is read at probe may spare a blink, or a wait. But a read can be
 *     false, so once a display driver claims the panel, every line is driven.
 *  2. A probe switches off nothing that another enabled node names.
 *
 * A panel of which no line reads low is kept as a splash, and any other is taken
 * down in order. The signal cannot be read. It may run until a display driver
 * attaches. By then the encoder's probe has stopped it, unless auo,keep-splash
 * says that it does not.
 */

#include <linux/backlight.h>
#include <linux/devm-helpers.h>
#include <linux/gpio/consumer.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>
#include <linux/suspend.h>

#include "features.h"
#include "shared.h"

/* A modeset within this time finds VDD still on, and need not wait out the off time. */
#define AUO_LVDS_CLAIM_MS	10000

/**
 * struct auo_lvds_splash - a panel that is not claimed yet, guarded by the sequencer's lock
 * @lvds: the panel
 * @high: the lines that read high
 * @unread: those that could not be read
 * @shared: those that must stay as they are, for another device's sake
 * @signal_survives: from auo,keep-splash
 * @attached: a display driver has shown itself
 * @claimed: it has prepared the panel, and none of this matters any more
 * @timeout: takes down a panel that its display driver leaves unclaimed
 */
struct auo_lvds_splash {
	struct auo_lvds *lvds;
	unsigned long high;
	unsigned long unread;
	unsigned long shared;
	bool signal_survives;
	bool attached;
	bool claimed;
	struct delayed_work timeout;
};

bool auo_lvds_splash_is_kept(struct auo_lvds *lvds)
{
	return !READ_ONCE(lvds->splash->claimed) && READ_ONCE(lvds->seq.state) != AUO_LVDS_OFF;
}

/* Positive for high, 0 for low, negative if there is no telling. */
static int auo_lvds_splash_read(struct auo_lvds *lvds, enum auo_lvds_line line)
{
	struct auo_lvds_rail *rail = auo_lvds_line_rail(lvds, line);

	if (rail)
		return regulator_is_enabled(rail->supply);
	if (lvds->lines.gpios[line])
		return gpiod_get_value_cansleep(lvds->lines.gpios[line]);
	if (lvds->lines.backlight)
		return backlight_get_brightness(lvds->lines.backlight);

	return auo_lvds_pwm_read(lvds->pwm);
}

static void auo_lvds_splash_survey(struct auo_lvds *lvds)
{
	unsigned long wires = lvds->lines.wired & ~AUO_LVDS_SIGNAL;
	struct auo_lvds_splash *splash = lvds->splash;
	unsigned long maybe_high;
	unsigned int line;
	int level;

	for_each_set_bit(line, &wires, AUO_LVDS_NUM_LINES) {
		level = auo_lvds_splash_read(lvds, line);
		if (!level)
			continue;

		__set_bit(line, level > 0 ? &splash->high : &splash->unread);

		/* No input may be high without those before it, so they stay as well. */
		if (auo_lvds_line_is_shared(lvds, line))
			splash->shared = splash->high | (splash->unread & ~AUO_LVDS_RAILS);
	}

	maybe_high = splash->high | splash->unread;
	if (maybe_high & BIT(AUO_LVDS_VDD)) {
		splash->high |= AUO_LVDS_SIGNAL;
		maybe_high |= AUO_LVDS_SIGNAL;
	}

	spin_lock(&lvds->lines.lock);
	lvds->lines.timeline.low = ~maybe_high;
	lvds->lines.timeline.high = splash->high;
	spin_unlock(&lvds->lines.lock);
}

/* Only such a regulator switches its rail off at its own probe. */
static bool auo_lvds_regulator_has_gpio_switch(const struct device_node *np)
{
	return of_device_is_compatible(np, "regulator-fixed") ||
	       of_device_is_compatible(np, "regulator-gpio") ||
	       of_property_present(np, "enable-gpios") ||
	       of_property_present(np, "enable-gpio") ||
	       of_property_present(np, "gpio");
}

/* If it cannot, the off time counts from the kernel's start, for a watchdog's sake. */
static bool auo_lvds_splash_vdd_may_have_been_cut(struct auo_lvds *lvds)
{
	unsigned long low = lvds->lines.wired & ~(lvds->splash->high | lvds->splash->unread);
	const struct auo_lvds_delays *delays = &lvds->desc.delays;
	struct device_node *np = lvds->lines.vdd.np;
	u32 off_on_us = 0;

	/* Nobody else moves a switch of ours. */
	if (low & BIT(AUO_LVDS_ENABLE))
		return false;
	if (lvds->splash->high & BIT(AUO_LVDS_VDD))
		return false;
	if (auo_lvds_line_is_shared(lvds, AUO_LVDS_VDD))
		return true;

	if (!auo_lvds_regulator_has_gpio_switch(np))
		return false;

	/* The regulator core counts this from that probe. */
	if (of_device_is_compatible(np, "regulator-fixed"))
		of_property_read_u32(np, "off-on-delay-us", &off_on_us);

	return off_on_us < (delays->vdd_fall_ms + delays->vdd_off_ms) * USEC_PER_MSEC;
}

/* Take an unclaimed panel down, but for some lines. */
static int auo_lvds_splash_drop(struct auo_lvds *lvds, unsigned long spared)
{
	lvds->seq.state = AUO_LVDS_OFF;
	lvds->seq.spared = spared;

	return auo_lvds_seq_settle(lvds);
}

static void auo_lvds_splash_expire(struct work_struct *work)
{
	struct auo_lvds_splash *splash = container_of(work, struct auo_lvds_splash, timeout.work);
	struct auo_lvds *lvds = splash->lvds;

	mutex_lock(&lvds->seq.lock);
	if (!splash->claimed)
		auo_lvds_splash_drop(lvds, splash->shared);
	mutex_unlock(&lvds->seq.lock);
}

/* A rail has to be held, both to keep it on and to switch it off. */
static int auo_lvds_splash_hold(struct auo_lvds *lvds, unsigned long lines)
{
	unsigned long rails = lines & lvds->splash->high & AUO_LVDS_RAILS;
	unsigned int line, tries;
	int ret = 0;

	for_each_set_bit(line, &rails, AUO_LVDS_NUM_LINES) {
		tries = AUO_LVDS_TRIES;
		do {
			ret = auo_lvds_rail_set(auo_lvds_line_rail(lvds, line), true);
		} while (ret && --tries);

		if (ret)
			return dev_err_probe(lvds->panel.dev, ret, "cannot hold %s\n",
					     auo_lvds_line_names[line]);
	}

	return 0;
}

static int auo_lvds_splash_keep(struct auo_lvds *lvds)
{
	struct auo_lvds_splash *splash = lvds->splash;
	struct auo_lvds_seq *seq = &lvds->seq;
	int ret;

	seq->state = AUO_LVDS_ENABLED;

	/* A splash that is only a guess must not be dimmed, since it could not be lit again. */
	if (splash->unread & ~AUO_LVDS_OPTIONS)
		seq->spared |= ~AUO_LVDS_OPTIONS;
	else
		seq->driven_high = splash->high;

	ret = auo_lvds_splash_hold(lvds, AUO_LVDS_RAILS);
	if (ret)
		return ret;

	return auo_lvds_seq_settle(lvds);
}

/* Keep a panel of which no line reads low, and take any other down. */
static int auo_lvds_splash_take_over(struct auo_lvds *lvds)
{
	unsigned long needed = lvds->lines.wired & (AUO_LVDS_POWER | AUO_LVDS_LIGHT);
	struct auo_lvds_splash *splash = lvds->splash;
	unsigned long maybe_high = splash->high | splash->unread;
	int ret;

	lvds->seq.spared = splash->shared;
	if ((maybe_high & needed) == needed)
		return auo_lvds_splash_keep(lvds);

	ret = auo_lvds_splash_hold(lvds, ~splash->shared);
	if (ret)
		return ret;

	return auo_lvds_seq_settle(lvds);
}

/*
 * The system or the driver is going away, and so is the signal. Only in
 * suspend-to-idle does it run on, where no display driver is there to stop it.
 */
void auo_lvds_splash_halt(struct auo_lvds *lvds)
{
	struct auo_lvds_splash *splash = lvds->splash;

	mutex_lock(&lvds->seq.lock);
	if (!splash->claimed &&
	    (splash->attached || pm_suspend_target_state != PM_SUSPEND_TO_IDLE))
		auo_lvds_splash_drop(lvds, splash->shared & ~AUO_LVDS_RAILS);
	mutex_unlock(&lvds->seq.lock);
}

static void auo_lvds_splash_stop(void *lvds)
{
	auo_lvds_splash_halt(lvds);
}

int auo_lvds_splash_start(struct auo_lvds *lvds)
{
	struct device *dev = lvds->panel.dev;
	struct auo_lvds_splash *splash;
	int ret;

	/* Nothing has been read, so a probe that fails now must leave it all alone. */
	lvds->seq.spared = ~0UL;

	splash = devm_kzalloc(dev, sizeof(*splash), GFP_KERNEL);
	if (!splash)
		return -ENOMEM;

	lvds->splash = splash;
	splash->lvds = lvds;
	splash->signal_survives = of_property_read_bool(dev->of_node, "auo,keep-splash");

	ret = devm_add_action(dev, auo_lvds_splash_stop, lvds);
	if (ret)
		return ret;

	auo_lvds_splash_survey(lvds);
	if (!auo_lvds_splash_vdd_may_have_been_cut(lvds))
		auo_lvds_lines_off_since(lvds, 0);

	mutex_lock(&lvds->seq.lock);
	ret = auo_lvds_splash_take_over(lvds);
	mutex_unlock(&lvds->seq.lock);
	if (ret)
		return ret;

	return devm_delayed_work_autocancel(dev, &splash->timeout, auo_lvds_splash_expire);
}

/* The panel seems to have no power. Give its splash up, unless that cannot be so. */
void auo_lvds_splash_doubt(struct auo_lvds *lvds)
{
	mutex_lock(&lvds->seq.lock);
	if (lvds->lines.gpios[AUO_LVDS_ENABLE] || !lvds->lines.vdd.held)
		auo_lvds_splash_drop(lvds, lvds->splash->shared);
	mutex_unlock(&lvds->seq.lock);
}

/* A display driver has shown itself. If that stops the signal, go dark. */
void auo_lvds_splash_attach(struct auo_lvds *lvds)
{
	struct auo_lvds_splash *splash = lvds->splash;
	struct auo_lvds_seq *seq = &lvds->seq;

	/* Neither is ever cleared, and a connector probe must not wait for a modeset. */
	if (READ_ONCE(splash->attached) || READ_ONCE(splash->claimed))
		return;

	mutex_lock(&seq->lock);

	WRITE_ONCE(splash->attached, true);
	if (auo_lvds_splash_is_kept(lvds) && !splash->signal_survives) {
		seq->state = AUO_LVDS_PREPARED;
		seq->spared = splash->shared | AUO_LVDS_POWER | BIT(AUO_LVDS_READY);
		auo_lvds_seq_settle(lvds);
		queue_delayed_work(system_freezable_wq, &splash->timeout,
				   msecs_to_jiffies(AUO_LVDS_CLAIM_MS));
	}

	mutex_unlock(&seq->lock);
}

/* A display driver is about to prepare the panel. From here on every line is driven. */
void auo_lvds_splash_claim(struct auo_lvds *lvds)
{
	struct auo_lvds_splash *splash = lvds->splash;
	struct auo_lvds_seq *seq = &lvds->seq;
	bool stays_lit;

	if (READ_ONCE(splash->claimed))
		return;

	mutex_lock(&seq->lock);

	stays_lit = splash->signal_survives && seq->state == AUO_LVDS_ENABLED;
	if (seq->state == AUO_LVDS_ENABLED)
		seq->state = AUO_LVDS_PREPARED;
	seq->driven_high = 0;

	/* A shared rail that is still on now goes off whenever nobody else holds it. */
	auo_lvds_lines_recheck_rails(lvds);
	auo_lvds_splash_hold(lvds, splash->shared & READ_ONCE(lvds->lines.timeline.high));

	/* A backlight that stays is driven at enable, when the signal is sure to run. */
	seq->spared = stays_lit ? BIT(AUO_LVDS_VIDEO) | AUO_LVDS_LIGHT : 0;

	/* In any doubt, driving a pin may make an edge, and is given that edge's waits. */
	if (!stays_lit || splash->unread & ~AUO_LVDS_OPTIONS)
		auo_lvds_lines_doubt(lvds, READ_ONCE(lvds->lines.timeline.high) & ~AUO_LVDS_RAILS);

	WRITE_ONCE(splash->claimed, true);

	mutex_unlock(&seq->lock);
}
