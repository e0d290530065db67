// SPDX-License-Identifier: GPL-2.0-only
/*
 * Take the panel over from whoever had it before.
 *
 * The rule: a level that can be read is trusted for now, and for nothing else.
 * Of all that cannot be read, the worst is assumed.
 *
 *  - A line that cannot be read may be high or low. It is lowered in its turn,
 *    and is not raised until a display driver has started the signal.
 *  - A rail that reads off may have been cut a moment ago, by its own probe.
 *  - The signal cannot be read. It may run until a display driver attaches, and
 *    by then the encoder's probe has stopped it, unless auo,keep-splash says no.
 */

#include <linux/backlight.h>
#include <linux/devm-helpers.h>
#include <linux/gpio/consumer.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>

#include "panel-auo-lvds.h"

/* A modeset within this time finds VDD still on, and need not wait out the off time. */
#define AUO_LVDS_CLAIM_MS	10000

/* Positive for high, 0 for low, negative if there is no telling. */
static int auo_lvds_handover_read(struct auo_lvds_lines *lines, enum auo_lvds_line line)
{
	struct auo_lvds_rail *rail = auo_lvds_line_rail(lines, line);

	if (rail)
		return regulator_is_enabled(rail->supply);
	if (lines->gpios[line])
		return gpiod_get_value_cansleep(lines->gpios[line]);
	if (lines->pwm)
		return auo_lvds_pwm_read(lines);

	return backlight_get_brightness(lines->backlight);
}

/* The latest time at which a panel that is found without power can have lost it. */
static ktime_t auo_lvds_handover_cut(struct auo_lvds *lvds, unsigned long found)
{
	u32 off_ms = auo_lvds_gap_limit_ms(&lvds->delays, AUO_LVDS_GAP_OFF).min;
	struct auo_lvds_lines *lines = &lvds->lines;

	/*
	 * A probe moves only a rail that has a GPIO, and never a switch of ours.
	 * The regulator core counts off-on-delay-us from that probe itself. That
	 * leaves a watchdog's reset, just before the kernel's start.
	 */
	if (!lines->vdd.has_gpio || lines->wired & ~found & BIT(AUO_LVDS_ENABLE) ||
	    lines->vdd.off_on_us >= off_ms * USEC_PER_MSEC)
		return 0;

	return ktime_get_boottime();
}

static void auo_lvds_handover_expire(struct work_struct *work)
{
	auo_lvds_seq_release(container_of(work, struct auo_lvds, claim_timeout.work), AUO_LVDS_OFF);
}

/* Keep a panel that may be lit. Take one that is half on down, in order. */
int auo_lvds_handover_start(struct auo_lvds *lvds)
{
	struct auo_lvds_lines *lines = &lvds->lines;
	unsigned long wires = lines->wired & ~AUO_LVDS_SIGNAL;
	struct device *dev = lvds->panel.dev;
	unsigned long high = 0, unread = 0;
	unsigned int line;

	for_each_set_bit(line, &wires, AUO_LVDS_NUM_LINES) {
		int level = auo_lvds_handover_read(lines, line);

		/* To hold a rail is to raise it, so that one cannot be guessed. */
		if (level < 0 && auo_lvds_line_rail(lines, line))
			return dev_err_probe(dev, level, "cannot read %s\n",
					     auo_lvds_line_names[line]);
		if (level)
			__set_bit(line, level > 0 ? &high : &unread);
	}

	if (high & BIT(AUO_LVDS_VDD))
		high |= AUO_LVDS_SIGNAL;

	auo_lvds_lines_assume(lvds, high | unread, true);
	if (wires & AUO_LVDS_POWER & ~(high | unread))
		auo_lvds_lines_off_since(lvds, auo_lvds_handover_cut(lvds, high | unread));

	return auo_lvds_seq_start(lvds, high, unread) ?:
	       devm_delayed_work_autocancel(dev, &lvds->claim_timeout, auo_lvds_handover_expire);
}

/* A display driver has shown itself. The backlight is dark when this returns. */
void auo_lvds_handover_end(struct auo_lvds *lvds)
{
	if (!of_property_read_bool(lvds->panel.dev->of_node, "auo,keep-splash") &&
	    auo_lvds_seq_release(lvds, AUO_LVDS_PREPARED))
		queue_delayed_work(system_freezable_wq, &lvds->claim_timeout,
				   msecs_to_jiffies(AUO_LVDS_CLAIM_MS));
}
