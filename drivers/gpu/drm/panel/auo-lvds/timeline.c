// SPDX-License-Identifier: GPL-2.0-only
/*
 * Delay arithmetic. Each delay is a deadline counted from the edge that starts
 * it, so time already gone is not waited again, and a line that never moved,
 * being unwired or always on, costs nothing.
 */

#include <kunit/visibility.h>
#include <linux/export.h>

#include "auo-lvds.h"

/* Every line is low, and always has been. */
void auo_lvds_timeline_init(struct auo_lvds_timeline *timeline)
{
	unsigned int line;

	timeline->low = AUO_LVDS_ALL;
	timeline->high = 0;

	for (line = 0; line < AUO_LVDS_NUM_LINES; line++) {
		timeline->fell[line] = AUO_LVDS_NEVER;
		timeline->rose[line] = AUO_LVDS_NEVER;
	}
}
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_timeline_init);

void auo_lvds_timeline_record(struct auo_lvds_timeline *timeline,
			      enum auo_lvds_line line, bool high, ktime_t when)
{
	__assign_bit(line, &timeline->high, high);
	__assign_bit(line, &timeline->low, !high);

	if (high)
		timeline->rose[line] = when;
	else
		timeline->fell[line] = when;
}
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_timeline_record);

/* Whether a line is known to be at this level. */
bool auo_lvds_timeline_is_at(const struct auo_lvds_timeline *timeline,
			     enum auo_lvds_line line, bool high)
{
	return test_bit(line, high ? &timeline->high : &timeline->low);
}
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_timeline_is_at);

/* The latest rise, or fall, among some lines. */
ktime_t auo_lvds_timeline_last(const struct auo_lvds_timeline *timeline,
			       unsigned long lines, bool high)
{
	const ktime_t *edges = high ? timeline->rose : timeline->fell;
	ktime_t last = AUO_LVDS_NEVER;
	unsigned int line;

	for_each_set_bit(line, &lines, AUO_LVDS_NUM_LINES)
		last = max(last, edges[line]);

	return last;
}

/* A supply's maximum rise time is added to the delay that follows it. */
static ktime_t auo_lvds_rise_deadline(const struct auo_lvds_timeline *timeline,
				      const struct auo_lvds_delays *delays,
				      enum auo_lvds_line line)
{
	const ktime_t *rose = timeline->rose;
	ktime_t due;

	if (BIT(line) & AUO_LVDS_POWER)
		return ktime_add_ms(auo_lvds_timeline_last(timeline, AUO_LVDS_POWER, false),
				    delays->vdd_fall_ms + delays->vdd_off_ms);

	if (!(BIT(line) & AUO_LVDS_LIGHT))
		return ktime_add_ms(auo_lvds_timeline_last(timeline, AUO_LVDS_POWER, true),
				    delays->vdd_rise_ms);

	due = ktime_add_ms(rose[AUO_LVDS_VIDEO], delays->video_to_light_ms);
	if (line > AUO_LVDS_VLED)
		due = max(due, ktime_add_ms(rose[AUO_LVDS_VLED],
					    delays->vled_rise_ms + delays->vled_to_pwm_ms));
	if (line > AUO_LVDS_PWM)
		due = max(due, ktime_add_ms(rose[AUO_LVDS_PWM], delays->pwm_to_en_ms));

	return due;
}

static ktime_t auo_lvds_fall_deadline(const struct auo_lvds_timeline *timeline,
				      const struct auo_lvds_delays *delays,
				      enum auo_lvds_line line)
{
	const ktime_t *fell = timeline->fell;
	ktime_t dark = max(fell[AUO_LVDS_LED_EN], fell[AUO_LVDS_PWM]);

	switch (line) {
	case AUO_LVDS_PWM:
		return ktime_add_ms(fell[AUO_LVDS_LED_EN], delays->en_to_pwm_ms);
	case AUO_LVDS_VLED:
		return ktime_add_ms(dark, delays->pwm_to_vled_ms);
	case AUO_LVDS_VIDEO:
		dark = max(dark, ktime_add_ms(fell[AUO_LVDS_VLED], delays->vled_fall_ms));
		return ktime_add_ms(dark, delays->dark_to_video_ms);
	default:
		return AUO_LVDS_NEVER;
	}
}

/* The earliest time at which @line may go to the level @high. */
ktime_t auo_lvds_timeline_deadline(const struct auo_lvds_timeline *timeline,
				   const struct auo_lvds_delays *delays,
				   enum auo_lvds_line line, bool high)
{
	/* It makes no edge, being for instance a rail that another device holds up. */
	if (auo_lvds_timeline_is_at(timeline, line, high))
		return AUO_LVDS_NEVER;

	if (high)
		return auo_lvds_rise_deadline(timeline, delays, line);

	return auo_lvds_fall_deadline(timeline, delays, line);
}
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_timeline_deadline);
