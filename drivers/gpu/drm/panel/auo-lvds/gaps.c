// SPDX-License-Identifier: GPL-2.0-only
/* Measure the intervals between edges that the datasheets limit. */

#include <kunit/visibility.h>
#include <linux/export.h>

#include "gaps.h"

#define RISE(lines)	{ (lines), true }
#define FALL(lines)	{ (lines), false }
#define LINE(name)	BIT(AUO_LVDS_##name)

/* A gap is an interval. It runs from the last edge of one set of lines to the first of another. */
static const struct {
	struct {
		u16 lines;
		bool high;
	} from, to;
} auo_lvds_gap_ends[AUO_LVDS_NUM_GAPS] = {
	[AUO_LVDS_GAP_OFF] = { FALL(AUO_LVDS_POWER), RISE(AUO_LVDS_POWER) },
	[AUO_LVDS_GAP_VDD_READY] = { RISE(AUO_LVDS_POWER), RISE(AUO_LVDS_OPTIONS | LINE(READY)) },
	[AUO_LVDS_GAP_VDD_VIDEO] = { RISE(AUO_LVDS_POWER), RISE(LINE(VIDEO)) },
	[AUO_LVDS_GAP_VIDEO_LIGHT] = { RISE(LINE(VIDEO)), RISE(AUO_LVDS_LIGHT) },
	[AUO_LVDS_GAP_VLED_PWM] = { RISE(LINE(VLED)), RISE(LINE(PWM) | LINE(LED_EN)) },
	[AUO_LVDS_GAP_PWM_EN] = { RISE(LINE(PWM)), RISE(LINE(LED_EN)) },
	[AUO_LVDS_GAP_EN_PWM] = { FALL(LINE(LED_EN)), FALL(LINE(PWM)) },
	[AUO_LVDS_GAP_PWM_VLED] = { FALL(LINE(PWM) | LINE(LED_EN)), FALL(LINE(VLED)) },
	[AUO_LVDS_GAP_PWM_VIDEO] = { FALL(LINE(PWM) | LINE(LED_EN)), FALL(LINE(VIDEO)) },
	[AUO_LVDS_GAP_VLED_VIDEO] = { FALL(LINE(VLED)), FALL(LINE(VIDEO)) },
	[AUO_LVDS_GAP_VIDEO_VDD] = { FALL(LINE(VIDEO)), FALL(AUO_LVDS_POWER) },
};

/* A supply's maximum rise or fall time is added to the delay that follows it. */
struct auo_lvds_range auo_lvds_gap_limit_ms(const struct auo_lvds_delays *delays,
					    enum auo_lvds_gap gap)
{
	struct auo_lvds_range limit = {};

	switch (gap) {
	case AUO_LVDS_GAP_OFF:
		limit.min = delays->vdd_fall_ms + delays->vdd_off_ms;
		break;
	case AUO_LVDS_GAP_VDD_READY:
		limit.min = delays->vdd_rise_ms;
		break;
	case AUO_LVDS_GAP_VDD_VIDEO:
		limit.max = delays->vdd_to_video_max_ms;
		break;
	case AUO_LVDS_GAP_VIDEO_LIGHT:
		limit.min = delays->video_to_light_ms;
		break;
	case AUO_LVDS_GAP_VLED_PWM:
		limit.min = delays->vled_rise_ms + delays->vled_to_pwm_ms;
		break;
	case AUO_LVDS_GAP_PWM_EN:
		limit.min = delays->pwm_to_en_ms;
		limit.max = delays->pwm_to_en_max_ms;
		break;
	case AUO_LVDS_GAP_EN_PWM:
		limit.min = delays->en_to_pwm_ms;
		limit.max = delays->en_to_pwm_max_ms;
		break;
	case AUO_LVDS_GAP_PWM_VLED:
		limit.min = delays->pwm_to_vled_ms;
		break;
	case AUO_LVDS_GAP_PWM_VIDEO:
		limit.min = delays->dark_to_video_ms;
		break;
	case AUO_LVDS_GAP_VLED_VIDEO:
		limit.min = delays->vled_fall_ms + delays->dark_to_video_ms;
		break;
	default:
		limit.max = delays->video_to_vdd_max_ms;
		break;
	}

	return limit;
}

void auo_lvds_gaps_init(struct auo_lvds_gaps *gaps)
{
	unsigned int gap;

	for (gap = 0; gap < AUO_LVDS_NUM_GAPS; gap++)
		gaps->start[gap] = AUO_LVDS_NEVER;
}
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_gaps_init);

/* Note each gap that an edge is the first to close. @timeline has the edges before it. */
void auo_lvds_gaps_measure(struct auo_lvds_gaps *gaps, const struct auo_lvds_timeline *timeline,
			   enum auo_lvds_line line, bool high, ktime_t when)
{
	unsigned int gap;
	ktime_t start;

	for (gap = 0; gap < AUO_LVDS_NUM_GAPS; gap++) {
		if (auo_lvds_gap_ends[gap].to.high != high ||
		    !(auo_lvds_gap_ends[gap].to.lines & BIT(line)))
			continue;

		start = auo_lvds_timeline_last(timeline, auo_lvds_gap_ends[gap].from.lines,
					       auo_lvds_gap_ends[gap].from.high);
		if (start > gaps->start[gap]) {
			gaps->start[gap] = start;
			gaps->length[gap] = ktime_sub(when, start);
		}
	}
}
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_gaps_measure);

/**
 * auo_lvds_unsignalled_ms - how long the panel has had power but no signal
 * @timeline: the edges before this one
 * @wired: the lines that the board has
 * @line: the line that moves
 * @high: its new level
 * @when: its time
 *
 * Return: the minimum and maximum of that time, since the driver cannot see the
 * signal start or stop. Both are 0 unless this edge ends such a time.
 */
struct auo_lvds_range auo_lvds_unsignalled_ms(const struct auo_lvds_timeline *timeline,
					      unsigned long wired, enum auo_lvds_line line,
					      bool high, ktime_t when)
{
	ktime_t power = auo_lvds_timeline_last(timeline, AUO_LVDS_POWER, true);
	ktime_t video = timeline->fell[AUO_LVDS_VIDEO];
	unsigned long switches = wired & AUO_LVDS_POWER;
	bool powered = (timeline->high & switches) == switches;
	bool cut = !high && BIT(line) & AUO_LVDS_POWER;
	ktime_t minimum = 0, maximum = 0;

	if (!powered || timeline->high & LINE(VIDEO))
		return (struct auo_lvds_range){};

	if (power > video && (cut || (high && line == AUO_LVDS_VIDEO))) {
		maximum = ktime_sub(when, power);
		minimum = cut ? maximum : ktime_sub(timeline->rose[AUO_LVDS_READY], power);
	} else if (video > power && cut) {
		maximum = ktime_sub(when, video);
		minimum = ktime_sub(when, timeline->fell[AUO_LVDS_READY]);
	}

	return (struct auo_lvds_range){ ktime_to_ms(minimum), ktime_to_ms(maximum) };
}
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_unsignalled_ms);
