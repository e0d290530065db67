// SPDX-License-Identifier: GPL-2.0-only
/*
 * Take the panel over from the boot loader, in whatever state that left it.
 *
 *  1. At probe, the driver reads the GPIOs and regulators only to decide what may
 *     stay on. A read can be wrong, so at the first modeset it sets every signal.
 *  2. A probe switches off nothing that another enabled node names.
 *
 * If any supply or pin reads as off, the rest are switched off in order. Otherwise
 * VDD stays on, because the LVDS signal may be running and cannot be read. When a
 * display driver attaches, the encoder's probe has stopped that signal, unless
 * auo,keep-splash says that it does not.
 */

#include <linux/backlight.h>
#include <linux/devm-helpers.h>
#include <linux/gpio/consumer.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/regulator/consumer.h>
#include <linux/suspend.h>

#include "display.h"
#include "features.h"
#include "shared.h"

/* A modeset within this time finds VDD still on, and need not wait out the off time. */
#define AUO_LVDS_CLAIM_MS	10000

bool auo_lvds_handover_is_kept(struct auo_lvds *lvds)
{
	return !READ_ONCE(lvds->handover.claimed) && READ_ONCE(lvds->seq.state) != AUO_LVDS_OFF;
}

/* Positive for high, 0 for low, and negative if it cannot be read. */
static int auo_lvds_handover_read(struct auo_lvds *lvds, enum auo_lvds_line line)
{
	struct auo_lvds_rail *rail = auo_lvds_line_rail(lvds, line);

	if (rail)
		return regulator_is_enabled(rail->supply);
	if (lvds->lines.gpios[line])
		return gpiod_get_value_cansleep(lvds->lines.gpios[line]);
	if (lvds->lines.backlight)
		return backlight_get_brightness(lvds->lines.backlight);
	if (lvds->pwm)
		return auo_lvds_pwm_read(lvds->pwm);

	return -ENODATA;
}

static void auo_lvds_handover_survey(struct auo_lvds *lvds)
{
	unsigned long wires = lvds->lines.wired & ~AUO_LVDS_SIGNAL;
	struct auo_lvds_handover *handover = &lvds->handover;
	unsigned long maybe_high;
	unsigned int line;
	int level;

	for_each_set_bit(line, &wires, AUO_LVDS_NUM_LINES) {
		level = auo_lvds_handover_read(lvds, line);
		if (!level)
			continue;

		__set_bit(line, level > 0 ? &handover->high : &handover->unread);

		/* No input may be high without those before it, so they stay as well. */
		if (auo_lvds_line_is_shared(lvds, line))
			handover->shared = handover->high | (handover->unread & ~AUO_LVDS_RAILS);
	}

	maybe_high = handover->high | handover->unread;
	if (maybe_high & BIT(AUO_LVDS_VDD)) {
		handover->high |= AUO_LVDS_SIGNAL;
		maybe_high |= AUO_LVDS_SIGNAL;
	}

	spin_lock(&lvds->lines.lock);
	lvds->lines.timeline.low = ~maybe_high;
	lvds->lines.timeline.high = handover->high;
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

/* If not, the off time counts from the kernel's start, in case a watchdog reset the board. */
static bool auo_lvds_handover_vdd_may_have_been_cut(struct auo_lvds *lvds)
{
	unsigned long low = lvds->lines.wired & ~(lvds->handover.high | lvds->handover.unread);
	const struct auo_lvds_delays *delays = &lvds->desc.delays;
	struct device_node *np = lvds->lines.vdd.np;
	u32 off_on_us = 0;

	/* Nobody else moves a switch of ours. */
	if (low & BIT(AUO_LVDS_ENABLE))
		return false;
	if (lvds->handover.high & BIT(AUO_LVDS_VDD))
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

/* Power off a panel that no display driver has prepared, except for some lines. */
static int auo_lvds_handover_drop(struct auo_lvds *lvds, unsigned long spared)
{
	lvds->seq.state = AUO_LVDS_OFF;
	lvds->seq.spared = spared;

	return auo_lvds_seq_settle(lvds);
}

static void auo_lvds_handover_expire(struct work_struct *work)
{
	struct auo_lvds *lvds = container_of(work, struct auo_lvds, handover.timeout.work);
	struct auo_lvds_handover *handover = &lvds->handover;

	mutex_lock(&lvds->seq.lock);
	if (!handover->claimed)
		auo_lvds_handover_drop(lvds, handover->shared);
	mutex_unlock(&lvds->seq.lock);
}

/* A supply that is on must be enabled by us, both to keep it on and to switch it off. */
static int auo_lvds_handover_hold(struct auo_lvds *lvds, unsigned long lines)
{
	unsigned long rails = lines & lvds->handover.high & AUO_LVDS_RAILS;
	unsigned int line, tries;
	int ret = 0;

	for_each_set_bit(line, &rails, AUO_LVDS_NUM_LINES) {
		tries = AUO_LVDS_TRIES;
		do {
			ret = auo_lvds_rail_set(auo_lvds_line_rail(lvds, line), true);
		} while (ret && --tries);

		if (ret)
			return dev_err_probe(lvds->panel.dev, ret, "cannot keep %s enabled\n",
					     auo_lvds_line_names[line]);
	}

	return 0;
}

/* A shared GPIO needs our vote, or the next device to probe would switch it off. */
static void auo_lvds_handover_vote(struct auo_lvds *lvds, unsigned long lines)
{
	struct gpio_desc *gpio;
	unsigned int line;

	for_each_set_bit(line, &lines, AUO_LVDS_NUM_LINES) {
		gpio = lvds->lines.gpios[line];
		if (gpio && gpiod_is_shared(gpio))
			auo_lvds_gpio_set(gpio, true);
	}
}

/* The next settle switches the backlight off, and leaves VDD as it is. */
static void auo_lvds_handover_keep_power(struct auo_lvds *lvds)
{
	lvds->seq.state = AUO_LVDS_PREPARED;
	lvds->seq.spared = lvds->handover.shared | AUO_LVDS_POWER | BIT(AUO_LVDS_READY);
}

static int auo_lvds_handover_take_over(struct auo_lvds *lvds)
{
	unsigned long needed = lvds->lines.wired & (AUO_LVDS_POWER | AUO_LVDS_LIGHT);
	struct auo_lvds_handover *handover = &lvds->handover;
	unsigned long maybe_high = handover->high | handover->unread;
	unsigned long held = ~handover->shared;
	int ret;

	lvds->seq.spared = handover->shared;
	if ((maybe_high & needed) == needed) {
		held = AUO_LVDS_RAILS;
		auo_lvds_handover_vote(lvds, handover->high & needed);
		auo_lvds_handover_keep_power(lvds);
		auo_lvds_splash_keep(lvds);
	}

	ret = auo_lvds_handover_hold(lvds, held);
	if (ret)
		return ret;

	return auo_lvds_seq_settle(lvds);
}

/*
 * The system or the driver is going away, and so is the signal. Only in
 * suspend-to-idle does it run on, where no display driver is there to stop it.
 */
void auo_lvds_handover_halt(struct auo_lvds *lvds)
{
	struct auo_lvds_handover *handover = &lvds->handover;

	mutex_lock(&lvds->seq.lock);
	if (!handover->claimed &&
	    (handover->attached || pm_suspend_target_state != PM_SUSPEND_TO_IDLE))
		auo_lvds_handover_drop(lvds, handover->shared & ~AUO_LVDS_RAILS);
	mutex_unlock(&lvds->seq.lock);
}

static void auo_lvds_handover_stop(void *lvds)
{
	auo_lvds_handover_halt(lvds);
}

/*
 * Nothing tells a panel that a display driver has attached to it, and not every one
 * asks for the orientation or the modes then. But it attaches during some probe.
 */
static int auo_lvds_handover_bus_event(struct notifier_block *notifier, unsigned long event,
				       void *data)
{
	struct auo_lvds *lvds = container_of(notifier, struct auo_lvds, handover.bus_notifier);

	if (event != BUS_NOTIFY_BOUND_DRIVER || READ_ONCE(lvds->handover.attached))
		return NOTIFY_DONE;

	if (auo_lvds_find_display(lvds->panel.dev->of_node))
		auo_lvds_handover_attach(lvds);

	return NOTIFY_OK;
}

static void auo_lvds_handover_unwatch(void *notifier)
{
	bus_unregister_notifier(&platform_bus_type, notifier);
}

static int auo_lvds_handover_watch(struct auo_lvds *lvds)
{
	struct notifier_block *notifier = &lvds->handover.bus_notifier;
	int ret;

	notifier->notifier_call = auo_lvds_handover_bus_event;
	ret = bus_register_notifier(&platform_bus_type, notifier);
	if (ret)
		return ret;

	return devm_add_action_or_reset(lvds->panel.dev, auo_lvds_handover_unwatch, notifier);
}

int auo_lvds_handover_start(struct auo_lvds *lvds)
{
	struct device *dev = lvds->panel.dev;
	int ret;

	ret = devm_add_action(dev, auo_lvds_handover_stop, lvds);
	if (ret)
		return ret;

	auo_lvds_handover_survey(lvds);
	if (!auo_lvds_handover_vdd_may_have_been_cut(lvds))
		auo_lvds_lines_off_since(lvds, 0);

	mutex_lock(&lvds->seq.lock);
	ret = auo_lvds_handover_take_over(lvds);
	mutex_unlock(&lvds->seq.lock);
	if (ret)
		return ret;

	ret = devm_delayed_work_autocancel(dev, &lvds->handover.timeout, auo_lvds_handover_expire);
	if (ret)
		return ret;

	return auo_lvds_handover_is_kept(lvds) ? auo_lvds_handover_watch(lvds) : 0;
}

/* The EEPROM is silent. Treat the panel as off, unless it is certain to have power. */
void auo_lvds_handover_doubt(struct auo_lvds *lvds)
{
	mutex_lock(&lvds->seq.lock);
	if (lvds->lines.gpios[AUO_LVDS_ENABLE] || !lvds->lines.vdd.held)
		auo_lvds_handover_drop(lvds, lvds->handover.shared);
	mutex_unlock(&lvds->seq.lock);
}

/* A display driver has attached. If that stops the signal, switch the backlight off. */
void auo_lvds_handover_attach(struct auo_lvds *lvds)
{
	struct auo_lvds_handover *handover = &lvds->handover;
	struct auo_lvds_seq *seq = &lvds->seq;

	/* Neither is ever cleared, and a connector probe must not wait for a modeset. */
	if (READ_ONCE(handover->attached) || READ_ONCE(handover->claimed))
		return;

	mutex_lock(&seq->lock);

	WRITE_ONCE(handover->attached, true);
	if (auo_lvds_handover_is_kept(lvds) && !handover->signal_survives) {
		auo_lvds_handover_keep_power(lvds);
		auo_lvds_seq_settle(lvds);
		queue_delayed_work(system_freezable_wq, &handover->timeout,
				   msecs_to_jiffies(AUO_LVDS_CLAIM_MS));
	}

	mutex_unlock(&seq->lock);
}

/* A display driver is about to prepare the panel. From here on every line is driven. */
void auo_lvds_handover_claim(struct auo_lvds *lvds)
{
	struct auo_lvds_handover *handover = &lvds->handover;
	struct auo_lvds_seq *seq = &lvds->seq;
	bool stays_lit;

	if (READ_ONCE(handover->claimed))
		return;

	mutex_lock(&seq->lock);

	stays_lit = handover->signal_survives && seq->state == AUO_LVDS_ENABLED;
	if (seq->state == AUO_LVDS_ENABLED)
		seq->state = AUO_LVDS_PREPARED;
	seq->driven_high = 0;

	/* A shared rail that is still on now goes off whenever nobody else holds it. */
	auo_lvds_lines_recheck_rails(lvds);
	auo_lvds_handover_hold(lvds, handover->shared & READ_ONCE(lvds->lines.timeline.high));

	/* A backlight that stays is driven at enable, when the signal is sure to run. */
	seq->spared = stays_lit ? BIT(AUO_LVDS_VIDEO) | AUO_LVDS_LIGHT : 0;

	/* If a read may be wrong, driving a pin may make an edge, so it gets the delays. */
	if (!stays_lit || handover->unread & ~AUO_LVDS_OPTIONS)
		auo_lvds_lines_doubt(lvds, READ_ONCE(lvds->lines.timeline.high) & ~AUO_LVDS_RAILS);

	WRITE_ONCE(handover->claimed, true);

	mutex_unlock(&seq->lock);
}
