// SPDX-License-Identifier: GPL-2.0-only
/* The panel's supplies and pins: get them, switch them, and record each edge. */

#include <linux/backlight.h>
#include <linux/delay.h>
#include <linux/regulator/consumer.h>

#include "features.h"

#define AUO_LVDS_SLACK_US	50

static void auo_lvds_line_moved(struct auo_lvds *lvds, enum auo_lvds_line line, bool high,
				u32 ramp_us)
{
	struct auo_lvds_lines *lines = &lvds->lines;
	ktime_t when = ktime_get_boottime();

	if (high)
		when = ktime_sub_us(when, ramp_us);

	spin_lock(&lines->lock);
	if (auo_lvds_timeline_is_at(&lines->timeline, line, high))
		goto unlock;

	auo_lvds_watch_edge(lvds, line, high, when);
	auo_lvds_timeline_record(&lines->timeline, line, high, when);
unlock:
	spin_unlock(&lines->lock);
}

static void auo_lvds_vdd_moved(struct auo_lvds_rail *rail, bool high)
{
	auo_lvds_line_moved(container_of(rail, struct auo_lvds, lines.vdd), AUO_LVDS_VDD, high,
			    rail->ramp_us);
}

static void auo_lvds_vled_moved(struct auo_lvds_rail *rail, bool high)
{
	auo_lvds_line_moved(container_of(rail, struct auo_lvds, lines.vled), AUO_LVDS_VLED, high,
			    rail->ramp_us);
}

/* Count the off time from @when. */
void auo_lvds_lines_off_since(struct auo_lvds *lvds, ktime_t when)
{
	spin_lock(&lvds->lines.lock);
	lvds->lines.timeline.fell[AUO_LVDS_VDD] = when;
	spin_unlock(&lvds->lines.lock);
}

/* These lines may be at either level, so driving one counts as an edge. */
void auo_lvds_lines_doubt(struct auo_lvds *lvds, unsigned long lines)
{
	spin_lock(&lvds->lines.lock);
	lvds->lines.timeline.low &= ~lines;
	lvds->lines.timeline.high &= ~lines;
	spin_unlock(&lvds->lines.lock);
}

/* The regulator core's clean-up cuts a rail that nobody holds, and tells no notifier. */
static void auo_lvds_line_recheck(struct auo_lvds *lvds, enum auo_lvds_line line)
{
	struct auo_lvds_rail *rail = auo_lvds_line_rail(lvds, line);

	if (!rail || !rail->supply || rail->held)
		return;
	if (!test_bit(line, &lvds->lines.timeline.high))
		return;

	/* When it fell is not known, so the off time starts now. */
	if (regulator_is_enabled(rail->supply) <= 0)
		auo_lvds_line_moved(lvds, line, false, 0);
}

void auo_lvds_lines_recheck_rails(struct auo_lvds *lvds)
{
	auo_lvds_line_recheck(lvds, AUO_LVDS_VDD);
	auo_lvds_line_recheck(lvds, AUO_LVDS_VLED);
}

/* Whether VDD may be on at the panel's connector. */
bool auo_lvds_lines_have_power(struct auo_lvds *lvds)
{
	unsigned long switches = lvds->lines.wired & AUO_LVDS_POWER;

	return !(READ_ONCE(lvds->lines.timeline.low) & switches);
}

int auo_lvds_line_get_gpio(struct auo_lvds *lvds, enum auo_lvds_line line)
{
	struct gpio_desc *gpio = auo_lvds_gpio_get(lvds->panel.dev, auo_lvds_line_names[line]);

	if (IS_ERR_OR_NULL(gpio))
		return PTR_ERR_OR_ZERO(gpio);

	lvds->lines.gpios[line] = gpio;
	__set_bit(line, &lvds->lines.wired);

	return 0;
}

/* Claim the lines without moving any: the probe may yet be deferred. */
int auo_lvds_lines_get(struct auo_lvds *lvds)
{
	struct auo_lvds_lines *lines = &lvds->lines;
	struct device *dev = lvds->panel.dev;
	int ret;

	lines->wired = BIT(AUO_LVDS_VDD) | AUO_LVDS_SIGNAL;
	lines->vdd.moved = auo_lvds_vdd_moved;
	lines->vled.moved = auo_lvds_vled_moved;
	spin_lock_init(&lines->lock);
	auo_lvds_timeline_init(&lines->timeline);

	/* VDD's regulator may have cut it a moment ago, at its own probe. */
	auo_lvds_lines_off_since(lvds, ktime_get_boottime());

	ret = auo_lvds_rail_get(dev, &lines->vdd, "power", false, lvds->desc.vdd_mv);
	if (ret)
		return ret;

	ret = auo_lvds_rail_get(dev, &lines->vled, "vled", true, lvds->desc.vled_mv);
	if (ret)
		return ret;

	/* Not in drm_panel.backlight: the core would switch it outside our order. */
	lines->backlight = devm_of_find_backlight(dev);
	if (IS_ERR(lines->backlight))
		return dev_err_probe(dev, PTR_ERR(lines->backlight), "cannot get backlight\n");

	__assign_bit(AUO_LVDS_VLED, &lines->wired, lines->vled.supply);
	__assign_bit(AUO_LVDS_PWM, &lines->wired, lines->backlight);

	ret = auo_lvds_line_get_gpio(lvds, AUO_LVDS_ENABLE);
	if (ret)
		return ret;

	return auo_lvds_line_get_gpio(lvds, AUO_LVDS_LED_EN);
}

/* NULL for a line that is no rail. */
struct auo_lvds_rail *auo_lvds_line_rail(struct auo_lvds *lvds, enum auo_lvds_line line)
{
	if (line == AUO_LVDS_VDD)
		return &lvds->lines.vdd;
	if (line == AUO_LVDS_VLED)
		return &lvds->lines.vled;

	return NULL;
}

static int auo_lvds_line_set(struct auo_lvds *lvds, enum auo_lvds_line line, bool high)
{
	struct auo_lvds_rail *rail = auo_lvds_line_rail(lvds, line);
	struct auo_lvds_lines *lines = &lvds->lines;

	if (rail)
		return auo_lvds_rail_set(rail, high);

	if (lines->gpios[line])
		return auo_lvds_gpio_set(lines->gpios[line], high);

	if (line == AUO_LVDS_PWM && lines->backlight) {
		if (high)
			return backlight_enable(lines->backlight);

		return backlight_disable(lines->backlight);
	}

	if (line == AUO_LVDS_PWM)
		return auo_lvds_pwm_set(lvds, high);

	/* The two lines that represent the LVDS signal have no pin. */
	return 0;
}

/* Sleep until the line may move. A shared rail can put the deadline off meanwhile. */
void auo_lvds_line_wait(struct auo_lvds *lvds, enum auo_lvds_line line, bool high)
{
	struct auo_lvds_lines *lines = &lvds->lines;
	ktime_t due;
	s64 left_us;

	for (;;) {
		spin_lock(&lines->lock);
		due = auo_lvds_timeline_deadline(&lines->timeline, &lvds->desc.delays, line, high);
		spin_unlock(&lines->lock);

		left_us = ktime_us_delta(due, ktime_get_boottime()) + 1;
		if (left_us <= 0)
			return;

		/* Unlike fsleep(), this does not round a long wait up to the tick. */
		usleep_range(left_us, left_us + AUO_LVDS_SLACK_US);
	}
}

/* Drive a wired line, as soon as the datasheet allows. An error is logged. */
int auo_lvds_line_move(struct auo_lvds *lvds, enum auo_lvds_line line, bool high)
{
	unsigned int tries = high ? 1 : AUO_LVDS_TRIES;
	int ret;

	if (high)
		auo_lvds_line_recheck(lvds, line);
	auo_lvds_line_wait(lvds, line, high);

	do {
		ret = auo_lvds_line_set(lvds, line, high);
	} while (ret && --tries);

	if (ret) {
		dev_err(lvds->panel.dev, "cannot switch %s %s: %pe\n", auo_lvds_line_names[line],
			high ? "on" : "off", ERR_PTR(ret));
		return ret;
	}

	if (high && lvds->lines.gpios[line] && auo_lvds_gpio_is_outvoted(lvds->lines.gpios[line]))
		dev_warn(lvds->panel.dev, "%s-gpios is shared, and another device holds it off\n",
			 auo_lvds_line_names[line]);

	/* Whether a rail really falls, only its notifier knows. */
	if (high || !auo_lvds_line_rail(lvds, line))
		auo_lvds_line_moved(lvds, line, high, 0);

	return 0;
}
