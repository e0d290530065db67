// SPDX-License-Identifier: GPL-2.0-only
/* The wires to the panel: find them, read them, move them, note when they moved. */

#include <linux/backlight.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>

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

static void auo_lvds_line_moved(struct auo_lvds *lvds, enum auo_lvds_line line, bool high,
				u32 ago_us)
{
	struct auo_lvds_lines *lines = &lvds->lines;
	ktime_t when = ktime_sub_us(ktime_get_boottime(), ago_us);

	spin_lock(&lines->timeline_lock);
	if (auo_lvds_timeline_record(&lines->timeline, line, high, when))
		trace_auo_lvds_edge(lvds, line, high, when);
	spin_unlock(&lines->timeline_lock);
}

/* A shared rail moves when its first user comes and its last one goes. */
static int auo_lvds_rail_event(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct auo_lvds_rail *rail = container_of(notifier, struct auo_lvds_rail, notifier);

	if (event & REGULATOR_EVENT_ENABLE)
		auo_lvds_line_moved(rail->lvds, rail->line, true, rail->ramp_us);
	else if (event & REGULATOR_EVENT_DISABLE)
		auo_lvds_line_moved(rail->lvds, rail->line, false, 0);

	return NOTIFY_OK;
}

/**
 * auo_lvds_supply_get - find a supply, and check its voltage
 * @lvds: the panel
 * @name: its property, without "-supply"
 * @optional: whether a missing one gives NULL instead of the dummy regulator
 * @allowed_mv: the sheet's range
 * @supply: the result
 *
 * Return: 0, or an error that has been logged.
 */
int auo_lvds_supply_get(struct auo_lvds *lvds, const char *name, bool optional,
			struct auo_lvds_range allowed_mv, struct regulator **supply)
{
	struct device *dev = lvds->panel.dev;
	struct regulator *found;
	int uv;

	found = optional ? devm_regulator_get_optional(dev, name) : devm_regulator_get(dev, name);
	if (optional && PTR_ERR(found) == -ENODEV)
		return 0;
	if (IS_ERR(found))
		return dev_err_probe(dev, PTR_ERR(found), "cannot get %s-supply\n", name);

	*supply = found;

	/* Many a load switch does not know its voltage. */
	uv = regulator_get_voltage(found);
	if (uv <= 0 || !allowed_mv.max)
		return 0;

	if (uv > allowed_mv.max * 1000)
		return dev_err_probe(dev, -ERANGE, "%s-supply is %d mV, outside %u-%u mV\n", name,
				     DIV_ROUND_UP(uv, 1000), allowed_mv.min, allowed_mv.max);
	if (uv < allowed_mv.min * 1000)
		dev_warn(dev, "%s-supply is %d mV, outside %u-%u mV\n", name,
			 uv / 1000, allowed_mv.min, allowed_mv.max);

	return 0;
}

static int auo_lvds_rail_watch(struct auo_lvds *lvds, struct auo_lvds_rail *rail,
			       enum auo_lvds_line line, const char *property)
{
	struct device *dev = lvds->panel.dev;
	struct device_node *np;

	if (!rail->supply)
		return 0;

	/*
	 * regulator_enable() may sleep before the rail moves, for its off-on
	 * delay or its parent, and after. Only the declared ramp is sure to
	 * come after, so only that counts toward our own waits.
	 */
	np = of_parse_phandle(dev->of_node, property, 0);
	if (of_property_read_u32(np, "regulator-enable-ramp-delay", &rail->ramp_us))
		of_property_read_u32(np, "startup-delay-us", &rail->ramp_us);
	of_node_put(np);

	lvds->lines.wired |= BIT(line);
	rail->lvds = lvds;
	rail->line = line;
	rail->notifier.notifier_call = auo_lvds_rail_event;

	return devm_regulator_register_notifier(rail->supply, &rail->notifier);
}

static int auo_lvds_dimmer_get(struct auo_lvds *lvds)
{
	struct auo_lvds_lines *lines = &lvds->lines;
	struct device *dev = lvds->panel.dev;

	/* Not in drm_panel.backlight: the core would switch it outside our order. */
	lines->backlight = devm_of_find_backlight(dev);
	if (IS_ERR(lines->backlight))
		return dev_err_probe(dev, PTR_ERR(lines->backlight), "cannot get backlight\n");

	if (of_property_present(dev->of_node, "pwms")) {
		lines->pwm = devm_pwm_get(dev, NULL);
		if (IS_ERR(lines->pwm))
			return dev_err_probe(dev, PTR_ERR(lines->pwm), "cannot get pwms\n");
	}

	if (lines->backlight || lines->pwm)
		lines->wired |= BIT(AUO_LVDS_PWM);

	return 0;
}

/* Claim every line without moving any: the probe may yet be deferred. */
int auo_lvds_lines_get(struct auo_lvds *lvds)
{
	struct auo_lvds_lines *lines = &lvds->lines;
	struct device *dev = lvds->panel.dev;
	unsigned int line;
	int ret;

	lines->wired = AUO_LVDS_SIGNAL;
	spin_lock_init(&lines->timeline_lock);
	auo_lvds_timeline_init(&lines->timeline);

	ret = auo_lvds_supply_get(lvds, "power", false, lvds->desc->vdd_mv, &lines->vdd.supply);
	if (ret)
		return ret;

	ret = auo_lvds_supply_get(lvds, "vled", true, lvds->desc->vled_mv, &lines->vled.supply);
	if (ret)
		return ret;

	ret = auo_lvds_dimmer_get(lvds);
	if (ret)
		return ret;

	for (line = 0; line < AUO_LVDS_NUM_LINES; line++) {
		const char *name = auo_lvds_line_names[line];
		struct gpio_desc *gpio;

		if (!(AUO_LVDS_GPIOS & BIT(line)))
			continue;

		gpio = devm_gpiod_get_optional(dev, name, GPIOD_ASIS);
		if (IS_ERR(gpio))
			return dev_err_probe(dev, PTR_ERR(gpio), "cannot get %s-gpios\n", name);

		lines->gpios[line] = gpio;
		if (gpio)
			lines->wired |= BIT(line);
	}

	ret = auo_lvds_rail_watch(lvds, &lines->vdd, AUO_LVDS_VDD, "power-supply");
	if (ret)
		return ret;

	return auo_lvds_rail_watch(lvds, &lines->vled, AUO_LVDS_VLED, "vled-supply");
}

static struct regulator *auo_lvds_line_supply(struct auo_lvds_lines *lines, enum auo_lvds_line line)
{
	if (line == AUO_LVDS_VDD)
		return lines->vdd.supply;

	return line == AUO_LVDS_VLED ? lines->vled.supply : NULL;
}

static int auo_lvds_line_sense(struct auo_lvds_lines *lines, enum auo_lvds_line line)
{
	struct regulator *supply = auo_lvds_line_supply(lines, line);
	struct pwm_state state;

	if (supply)
		return regulator_is_enabled(supply);
	if (lines->gpios[line])
		return gpiod_get_value_cansleep(lines->gpios[line]);
	if (line != AUO_LVDS_PWM)
		return 0;
	if (lines->backlight)
		return backlight_get_brightness(lines->backlight);
	if (!lines->pwm)
		return 0;

	pwm_get_state(lines->pwm, &state);

	return state.enabled &&
	       state.duty_cycle != (state.polarity == lines->pwm_lit.polarity ? 0 : state.period);
}

/* Returns a bit for each line that is found high, or an error. */
int auo_lvds_lines_sense(struct auo_lvds *lvds)
{
	struct auo_lvds_lines *lines = &lvds->lines;
	unsigned int line, found = 0;

	for (line = 0; line < AUO_LVDS_NUM_LINES; line++) {
		ktime_t *fell = &lines->timeline.edge[false][line];
		int high = auo_lvds_line_sense(lines, line);

		if (high < 0)
			return dev_err_probe(lvds->panel.dev, high, "cannot read %s\n",
					     auo_lvds_line_names[line]);

		spin_lock(&lines->timeline_lock);
		if (high) {
			found |= BIT(line);
			lines->timeline.high |= BIT(line);
		} else if (lines->wired & AUO_LVDS_POWER & BIT(line)) {
			/* A watchdog reset may have cut the power just before this boot. */
			*fell = max(*fell, 0LL);
		}
		spin_unlock(&lines->timeline_lock);
	}

	return found;
}

static int auo_lvds_pwm_set(struct auo_lvds *lvds, bool high)
{
	struct pwm_state state = lvds->lines.pwm_lit;
	int ret;

	/* A stopped PWM idles low as a rule, which an inverter turns into full on. */
	state.enabled = high || state.polarity == PWM_POLARITY_INVERSED;
	if (!high)
		state.duty_cycle = 0;

	ret = pwm_apply_might_sleep(lvds->lines.pwm, &state);
	if (!ret && high)
		trace_auo_lvds_duty(lvds, &state);

	return ret;
}

/* Move a wired line now. For a rail, each call takes or drops one reference. */
int auo_lvds_line_set(struct auo_lvds *lvds, enum auo_lvds_line line, bool high)
{
	struct auo_lvds_lines *lines = &lvds->lines;
	struct regulator *supply = auo_lvds_line_supply(lines, line);
	int ret = 0;

	/* Whether the rail really falls, only its notifier knows. */
	if (supply && !high)
		return regulator_disable(supply);

	if (supply)
		ret = regulator_enable(supply);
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

/* Sleep until the line may move. A shared rail can put the deadline off meanwhile. */
void auo_lvds_line_wait(struct auo_lvds *lvds, enum auo_lvds_line line, bool high)
{
	struct auo_lvds_lines *lines = &lvds->lines;

	for (;;) {
		unsigned long left_us;
		ktime_t due, left;

		spin_lock(&lines->timeline_lock);
		due = auo_lvds_timeline_deadline(&lines->timeline, &lvds->desc->delays, line, high);
		spin_unlock(&lines->timeline_lock);

		left = ktime_sub(due, ktime_get_boottime());
		if (left <= 0)
			return;

		left_us = ktime_to_us(left) + 1;
		usleep_range(left_us, left_us + AUO_LVDS_SLACK_US);
	}
}

void auo_lvds_lines_timeline(struct auo_lvds *lvds, struct auo_lvds_timeline *copy)
{
	spin_lock(&lvds->lines.timeline_lock);
	*copy = lvds->lines.timeline;
	spin_unlock(&lvds->lines.timeline_lock);
}
