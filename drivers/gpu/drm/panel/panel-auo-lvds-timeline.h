/* SPDX-License-Identifier: GPL-2.0-only */
/* When each line last moved, and so when each may move next. */

#ifndef PANEL_AUO_LVDS_TIMELINE_H
#define PANEL_AUO_LVDS_TIMELINE_H

#include <linux/bits.h>
#include <linux/ktime.h>

#include "panel-auo-lvds-desc.h"

/*
 * The lines, in power-on order. They go down in the reverse order.
 *
 * The LVDS signal belongs to the encoder, so two lines that are no wires stand
 * for it. It may run while READY is high: from the end of prepare to the start
 * of unprepare. It is sure to run while VIDEO is high: from the start of enable
 * to the end of disable.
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

#define AUO_LVDS_POWER		GENMASK(AUO_LVDS_ENABLE, AUO_LVDS_VDD)
#define AUO_LVDS_OPTIONS	GENMASK(AUO_LVDS_BIST, AUO_LVDS_CABC)
#define AUO_LVDS_SIGNAL		GENMASK(AUO_LVDS_VIDEO, AUO_LVDS_READY)
#define AUO_LVDS_LIGHT		GENMASK(AUO_LVDS_LED_EN, AUO_LVDS_VLED)

/* The gaps between edges that the sheets put limits on. */
enum auo_lvds_gap {
	AUO_LVDS_GAP_OFF,
	AUO_LVDS_GAP_VDD_READY,
	AUO_LVDS_GAP_VDD_VIDEO,
	AUO_LVDS_GAP_VIDEO_LIGHT,
	AUO_LVDS_GAP_VLED_PWM,
	AUO_LVDS_GAP_PWM_EN,
	AUO_LVDS_GAP_EN_PWM,
	AUO_LVDS_GAP_PWM_VLED,
	AUO_LVDS_GAP_PWM_VIDEO,
	AUO_LVDS_GAP_VLED_VIDEO,
	AUO_LVDS_GAP_VIDEO_VDD,
	AUO_LVDS_NUM_GAPS
};

/* The time of an edge that never was. Every wait from it is long over. */
#define AUO_LVDS_NEVER		(KTIME_MIN / 2)

/**
 * struct auo_lvds_timeline - the edges that the panel has seen
 * @high: a bit for each line that is high
 * @edge: each line's last fall [0] and rise [1], on the boot-time clock
 * @gap_start: the edge that opened each gap when it was last measured
 * @gap: each gap's last length
 */
struct auo_lvds_timeline {
	unsigned long high;
	ktime_t edge[2][AUO_LVDS_NUM_LINES];
	ktime_t gap_start[AUO_LVDS_NUM_GAPS];
	ktime_t gap[AUO_LVDS_NUM_GAPS];
};

void auo_lvds_timeline_init(struct auo_lvds_timeline *timeline);
bool auo_lvds_timeline_record(struct auo_lvds_timeline *timeline,
			      enum auo_lvds_line line, bool high, ktime_t when);
ktime_t auo_lvds_timeline_last(const struct auo_lvds_timeline *timeline,
			       unsigned long lines, bool high);
struct auo_lvds_range auo_lvds_timeline_unsignalled_ms(const struct auo_lvds_timeline *timeline,
						       unsigned long wired, enum auo_lvds_line line,
						       bool high, ktime_t when);
ktime_t auo_lvds_timeline_deadline(const struct auo_lvds_timeline *timeline,
				   const struct auo_lvds_delays *delays,
				   enum auo_lvds_line line, bool high);
struct auo_lvds_range auo_lvds_gap_limit_ms(const struct auo_lvds_delays *delays,
					    enum auo_lvds_gap gap);

#endif
