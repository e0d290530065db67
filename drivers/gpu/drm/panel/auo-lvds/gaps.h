/* SPDX-License-Identifier: GPL-2.0-only */
/* Measure the intervals between edges that the datasheets limit. */

#ifndef AUO_LVDS_GAPS_H
#define AUO_LVDS_GAPS_H

#include "auo-lvds.h"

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

/**
 * struct auo_lvds_gaps - each gap, as it was last measured
 * @start: the edge that opened it, or %AUO_LVDS_NEVER
 * @length: from there to the edge that closed it
 */
struct auo_lvds_gaps {
	ktime_t start[AUO_LVDS_NUM_GAPS];
	ktime_t length[AUO_LVDS_NUM_GAPS];
};

void auo_lvds_gaps_init(struct auo_lvds_gaps *gaps);
void auo_lvds_gaps_measure(struct auo_lvds_gaps *gaps, const struct auo_lvds_timeline *timeline,
			   enum auo_lvds_line line, bool high, ktime_t when);
struct auo_lvds_range auo_lvds_gap_limit_ms(const struct auo_lvds_delays *delays,
					    enum auo_lvds_gap gap);
struct auo_lvds_range auo_lvds_unsignalled_ms(const struct auo_lvds_timeline *timeline,
					      unsigned long wired, enum auo_lvds_line line,
					      bool high, ktime_t when);

#endif
