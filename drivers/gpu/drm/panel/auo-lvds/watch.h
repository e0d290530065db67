/* SPDX-License-Identifier: GPL-2.0-only */
/* Help at bring-up: tracepoints, a warning, and a summary in debugfs. */

#ifndef AUO_LVDS_WATCH_H
#define AUO_LVDS_WATCH_H

#include "gaps.h"

/**
 * struct auo_lvds_watch - what has been seen of the panel, guarded by the lines' lock
 * @gaps: for the summary
 * @hinted: the log has said that VDD may have been on too long without a signal
 * @warned: the log has said that it surely was
 */
struct auo_lvds_watch {
	struct auo_lvds_gaps gaps;
	bool hinted;
	bool warned;
};

int auo_lvds_watch_init(struct auo_lvds *lvds);
void auo_lvds_watch_edge(struct auo_lvds *lvds, enum auo_lvds_line line, bool high, ktime_t when);
void auo_lvds_watch_duty(struct auo_lvds *lvds, u64 period_ns, u64 duty_ns);
int auo_lvds_debugfs_register(struct auo_lvds *lvds);

#endif
