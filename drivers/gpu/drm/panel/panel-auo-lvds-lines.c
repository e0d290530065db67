// SPDX-License-Identifier: GPL-2.0-only
/* The wires to the panel: find them, move them, note when they moved. */

#include <linux/backlight.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>

#include "panel-auo-lvds.h"

#define CREATE_TRACE_POINTS
#include "panel_auo_lvds_trace.h"

#define AUO_LVDS_GPIOS		(BIT(AUO_LVDS_ENABLE) | AUO_LVDS_OPTIONS | BIT(AUO_LVDS_LED_EN))
#define AUO_LVDS_SLACK_US	50

/* A GPIO's name is also its property's. */
const char auo_lvds_line_names[AUO_LVDS_NUM_LINES][16] = {
	[AUO_LVDS_VDD] = "vdd",
	[AUO_LVDS_ENABLE] = "enable",
	[AUO_LVDS_CABC] = "cabc",
	[AUO_LVDS_COLOR_ENGINE] = "color-engine",
	[AUO_LVDS_BIST] = "bist",
	[AUO_LVDS_READY] = "ready",
	[AUO_LVDS_VIDEO] = "video",
	[AUO_LVDS_VLED] = "vled",
	[AUO_LVDS_PWM] = "pwm",
	[AUO_LVDS_LED_EN] = "led-enable",
};

/* Said once. A time that may have been too long does not silence one that surely was. */
static void auo_lvds_line_overdue(struct auo_lvds *lvds, struct auo_lvds_range ms, u32 limit_ms)
{
	struct auo_lvds_lines *lines = &lvds->lines;

	if (ms.max <= limit_ms || lines->warned)
		return;

	if (ms.min > limit_ms)
		dev_warn(lvds->panel.dev, "VDD was on for %u ms without a signal; the limit is %u ms\n",
			 ms.min, limit_ms);
	else if (!lines->hinted)
		dev_notice(lvds->panel.dev,
			   "VDD was on for %u to %u ms without a signal, as the encoder decides; the limit is %u ms\n",
			   ms.min, ms.max, limit_ms);

	lines->warned = ms.min > limit_ms;
	lines->hinted = true;
}

static void auo_lvds_line_moved(struct auo_lvds *lvds, enum auo_lvds_line line, bool high,
				u32 ago_us)
{
	struct auo_lvds_lines *lines = &lvds->lines;
	ktime_t when = ktime_sub_us(ktime_get_boottime(), ago_us);
	struct auo_lvds_range ms;

	spin_lock(&lines->timeline_lock);
	ms = auo_lvds_timeline_unsignalled_ms(&lines->timeline, lines->wired, line, high, when);
	if (auo_lvds_timeline_record(&lines->timeline, line, high, when))
		trace_auo_lvds_edge(lvds, line, high, when);
	auo_lvds_line_overdue(lvds, ms, high ? lvds->delays.vdd_to_video_max_ms :
					       lvds->delays.video_to_vdd_max_ms);
	spin_unlock(&lines->timeline_lock);
}

static void auo_lvds_vdd_moved(struct auo_lvds_rail *rail, bool high)
{
	auo_lvds_line_moved(container_of(rail, struct auo_lvds, lines.vdd), AUO_LVDS_VDD, high,
			    high ? rail->ramp_us : 0);
}

static void auo_lvds_vled_moved(struct auo_lvds_rail *rail, bool high)
{
	auo_lvds_line_moved(container_of(rail, struct auo_lvds, lines.vled), AUO_LVDS_VLED, high,
			    high ? rail->ramp_us : 0);
}

/* Claim every line without moving any: the probe may yet be deferred. */
int auo_lvds_lines_get(struct auo_lvds *lvds)
{
	struct auo_lvds_lines *lines = &lvds->lines;
	unsigned long gpios = AUO_LVDS_GPIOS;
	struct device *dev = lvds->panel.dev;
	unsigned int line;
	int ret;

	lines->wired = BIT(AUO_LVDS_VDD) | AUO_LVDS_SIGNAL;
	lines->vdd.moved = auo_lvds_vdd_moved;
	lines->vled.moved = auo_lvds_vled_moved;
	spin_lock_init(&lines->timeline_lock);
	auo_lvds_timeline_init(&lines->timeline);

	ret = auo_lvds_rail_get(dev, &lines->vdd, "power", false, lvds->desc->vdd_mv) ?:
	      auo_lvds_rail_get(dev, &lines->vled, "vled", true, lvds->desc->vled_mv);
	if (ret)
		return ret;

	/* Not in drm_panel.backlight: the core would switch it outside our order. */
	lines->backlight = devm_of_find_backlight(dev);
	if (IS_ERR(lines->backlight))
		return dev_err_probe(dev, PTR_ERR(lines->backlight), "cannot get backlight\n");

	__assign_bit(AUO_LVDS_VLED, &lines->wired, lines->vled.supply);
	__assign_bit(AUO_LVDS_PWM, &lines->wired, lines->backlight);

	for_each_set_bit(line, &gpios, AUO_LVDS_NUM_LINES) {
		const char *name = auo_lvds_line_names[line];
		struct gpio_desc *gpio = devm_gpiod_get_optional(dev, name, GPIOD_ASIS);

		if (IS_ERR(gpio))
			return dev_err_probe(dev, PTR_ERR(gpio), "cannot get %s-gpios\n", name);

		lines->gpios[line] = gpio;
		__assign_bit(line, &lines->wired, gpio);
	}

	return 0;
}

/* NULL for a line that is no rail. */
struct auo_lvds_rail *auo_lvds_line_rail(struct auo_lvds_lines *lines, enum auo_lvds_line line)
{
	if (line == AUO_LVDS_VDD)
		return &lines->vdd;

	return line == AUO_LVDS_VLED ? &lines->vled : NULL;
}

/* Move a wired line now. */
int auo_lvds_line_set(struct auo_lvds *lvds, enum auo_lvds_line line, bool high)
{
	struct auo_lvds_lines *lines = &lvds->lines;
	struct auo_lvds_rail *rail = auo_lvds_line_rail(lines, line);
	int ret = 0;

	/* Whether the rail really falls, only its notifier knows. */
	if (rail && !high)
		return auo_lvds_rail_set(rail, false);

	if (rail)
		ret = auo_lvds_rail_set(rail, true);
	else if (lines->gpios[line])
		/* Unlike gpiod_set_value(), this reports an expander's bus error. */
		ret = gpiod_direction_output(lines->gpios[line], high);
	else if (line == AUO_LVDS_PWM && lines->pwm)
		ret = auo_lvds_pwm_set(lvds, high);
	else if (line == AUO_LVDS_PWM && high)
		ret = backlight_enable(lines->backlight);
	else if (line == AUO_LVDS_PWM)
		ret = backlight_disable(lines->backlight);

	if (!ret)
		auo_lvds_line_moved(lvds, line, high, 0);

	return ret;
}

/* Unlike fsleep(), this does not round a long wait up to the tick. */
void auo_lvds_sleep_us(unsigned long us)
{
	usleep_range(us, us + AUO_LVDS_SLACK_US);
}

/* Sleep until the line may move. A shared rail can put the deadline off meanwhile. */
void auo_lvds_line_wait(struct auo_lvds *lvds, enum auo_lvds_line line, bool high)
{
	struct auo_lvds_lines *lines = &lvds->lines;

	for (;;) {
		ktime_t due, left;

		spin_lock(&lines->timeline_lock);
		due = auo_lvds_timeline_deadline(&lines->timeline, &lvds->delays, line, high);
		spin_unlock(&lines->timeline_lock);

		left = ktime_sub(due, ktime_get_boottime());
		if (left <= 0)
			return;

		auo_lvds_sleep_us(ktime_to_us(left) + 1);
	}
}

/* Take some lines to be at a level, with no edge that a wait would count from. */
void auo_lvds_lines_assume(struct auo_lvds *lvds, unsigned long which, bool high)
{
	struct auo_lvds_timeline *timeline = &lvds->lines.timeline;

	spin_lock(&lvds->lines.timeline_lock);
	timeline->high = high ? timeline->high | which : timeline->high & ~which;
	spin_unlock(&lvds->lines.timeline_lock);
}

/* Count the off time from @when, unless VDD has been seen to fall since. */
void auo_lvds_lines_off_since(struct auo_lvds *lvds, ktime_t when)
{
	ktime_t *fell = &lvds->lines.timeline.edge[false][AUO_LVDS_VDD];

	spin_lock(&lvds->lines.timeline_lock);
	*fell = max(*fell, when);
	spin_unlock(&lvds->lines.timeline_lock);
}

void auo_lvds_lines_timeline(struct auo_lvds *lvds, struct auo_lvds_timeline *copy)
{
	spin_lock(&lvds->lines.timeline_lock);
	*copy = lvds->lines.timeline;
	spin_unlock(&lvds->lines.timeline_lock);
}
