// SPDX-License-Identifier: GPL-2.0-only
/* The wires to the panel: find them, move them, note when they moved. */

#include <linux/backlight.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>

#include "features.h"

#define AUO_LVDS_SLACK_US	50

static void auo_lvds_line_moved(struct auo_lvds *lvds, enum auo_lvds_line line, bool high,
				u32 ramp_us)
{
	ktime_t when = ktime_sub_us(ktime_get_boottime(), high ? ramp_us : 0);
	struct auo_lvds_lines *lines = &lvds->lines;

	spin_lock(&lines->lock);
	if (!(lines->timeline.at[high] & BIT(line))) {
		auo_lvds_watch_edge(lvds, line, high, when);
		auo_lvds_timeline_record(&lines->timeline, line, high, when);
	}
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
	lvds->lines.timeline.edge[false][AUO_LVDS_VDD] = when;
	spin_unlock(&lvds->lines.lock);
}

int auo_lvds_line_get_gpio(struct auo_lvds *lvds, enum auo_lvds_line line)
{
	const char *name = auo_lvds_line_names[line];
	struct gpio_desc *gpio = devm_gpiod_get_optional(lvds->panel.dev, name, GPIOD_ASIS);

	if (IS_ERR(gpio))
		return dev_err_probe(lvds->panel.dev, PTR_ERR(gpio), "cannot get %s-gpios\n", name);

	lvds->lines.gpios[line] = gpio;
	__assign_bit(line, &lvds->lines.wired, gpio);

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

	ret = auo_lvds_rail_get(dev, &lines->vdd, "power", false, lvds->desc.vdd_mv) ?:
	      auo_lvds_rail_get(dev, &lines->vled, "vled", true, lvds->desc.vled_mv);
	if (ret)
		return ret;

	/* Not in drm_panel.backlight: the core would switch it outside our order. */
	lines->backlight = devm_of_find_backlight(dev);
	if (IS_ERR(lines->backlight))
		return dev_err_probe(dev, PTR_ERR(lines->backlight), "cannot get backlight\n");

	__assign_bit(AUO_LVDS_VLED, &lines->wired, lines->vled.supply);
	__assign_bit(AUO_LVDS_PWM, &lines->wired, lines->backlight);

	return auo_lvds_line_get_gpio(lvds, AUO_LVDS_ENABLE) ?:
	       auo_lvds_line_get_gpio(lvds, AUO_LVDS_LED_EN);
}

/* NULL for a line that is no rail. */
struct auo_lvds_rail *auo_lvds_line_rail(struct auo_lvds *lvds, enum auo_lvds_line line)
{
	if (line == AUO_LVDS_VDD)
		return &lvds->lines.vdd;

	return line == AUO_LVDS_VLED ? &lvds->lines.vled : NULL;
}

static int auo_lvds_line_set(struct auo_lvds *lvds, enum auo_lvds_line line, bool high)
{
	struct auo_lvds_rail *rail = auo_lvds_line_rail(lvds, line);
	struct auo_lvds_lines *lines = &lvds->lines;

	if (rail)
		return auo_lvds_rail_set(rail, high);

	/* Unlike gpiod_set_value(), this reports an expander's bus error. */
	if (lines->gpios[line])
		return gpiod_direction_output(lines->gpios[line], high);

	if (line != AUO_LVDS_PWM)
		return 0;
	if (!lines->backlight)
		return auo_lvds_pwm_set(lvds, high);

	return high ? backlight_enable(lines->backlight) : backlight_disable(lines->backlight);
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

/* Drive a wired line, as soon as the sheet allows. An error is logged. */
int auo_lvds_line_move(struct auo_lvds *lvds, enum auo_lvds_line line, bool high)
{
	unsigned int tries = high ? 1 : AUO_LVDS_TRIES;
	int ret;

	auo_lvds_line_wait(lvds, line, high);

	do {
		ret = auo_lvds_line_set(lvds, line, high);
	} while (ret && --tries);

	/* Whether a rail really falls, only its notifier knows. */
	if (ret)
		dev_err(lvds->panel.dev, "cannot %s %s: %pe\n", high ? "raise" : "lower",
			auo_lvds_line_names[line], ERR_PTR(ret));
	else if (high || !auo_lvds_line_rail(lvds, line))
		auo_lvds_line_moved(lvds, line, high, 0);

	return ret;
}
