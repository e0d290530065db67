// SPDX-License-Identifier: GPL-2.0-only
/* Watch the edges go by: trace them, measure them, and warn of VDD without a signal. */

#include <linux/device.h>

#include "features.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

int auo_lvds_watch_init(struct auo_lvds *lvds)
{
	lvds->watch = devm_kzalloc(lvds->panel.dev, sizeof(*lvds->watch), GFP_KERNEL);
	if (!lvds->watch)
		return -ENOMEM;

	auo_lvds_gaps_init(&lvds->watch->gaps);

	return 0;
}

/* Said once. A time that may have been too long does not silence one that surely was. */
static void auo_lvds_watch_overdue(struct auo_lvds *lvds, struct auo_lvds_range ms, u32 limit_ms)
{
	struct auo_lvds_watch *watch = lvds->watch;

	if (ms.max <= limit_ms || watch->warned)
		return;

	if (ms.min > limit_ms)
		dev_warn(lvds->panel.dev, "VDD was on for %u ms without a signal; the limit is %u ms\n",
			 ms.min, limit_ms);
	else if (!watch->hinted)
		dev_notice(lvds->panel.dev,
			   "VDD was on for %u to %u ms without a signal, as the encoder decides; the limit is %u ms\n",
			   ms.min, ms.max, limit_ms);

	watch->warned = ms.min > limit_ms;
	watch->hinted = true;
}

/* Called with the lines' lock held, before the timeline has the edge. */
void auo_lvds_watch_edge(struct auo_lvds *lvds, enum auo_lvds_line line, bool high, ktime_t when)
{
	static const u32 none_given[3];
	const u32 *given_ms = auo_lvds_generic_given_ms(lvds);
	const struct auo_lvds_delays *delays = &lvds->desc.delays;
	struct auo_lvds_lines *lines = &lvds->lines;
	struct auo_lvds_range ms;

	trace_auo_lvds_edge(lvds, line, high, when, given_ms ? given_ms : none_given);
	auo_lvds_gaps_measure(&lvds->watch->gaps, &lines->timeline, line, high, when);

	ms = auo_lvds_unsignalled_ms(&lines->timeline, lines->wired, line, high, when);
	auo_lvds_watch_overdue(lvds, ms, high ? delays->vdd_to_video_max_ms :
						delays->video_to_vdd_max_ms);
}

void auo_lvds_watch_duty(struct auo_lvds *lvds, u64 period_ns, u64 duty_ns)
{
	trace_auo_lvds_duty(lvds, period_ns, duty_ns);
}
