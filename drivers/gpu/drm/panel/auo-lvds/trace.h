/* SPDX-License-Identifier: GPL-2.0-only */

#undef TRACE_SYSTEM
#define TRACE_SYSTEM panel_auo_lvds

#if !defined(AUO_LVDS_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define AUO_LVDS_TRACE_H

#include <linux/device.h>
#include <linux/tracepoint.h>

#include "auo-lvds.h"

/*
 * The event carries its own time: the trace clock stops in suspend, and a rail
 * is reported only after its ramp. Each also carries the device tree's own delays,
 * so that any stretch of a trace can be checked.
 */
TRACE_EVENT(auo_lvds_edge,
	    TP_PROTO(const struct auo_lvds *lvds, unsigned int line, bool high, ktime_t when,
		     const u32 *given_ms),
	    TP_ARGS(lvds, line, high, when, given_ms),
	    TP_STRUCT__entry(__array(char, dev, 32)
			     __array(char, model, 16)
			     __array(char, line, 16)
			     __field(bool, high)
			     __field(s64, when)
			     __array(u32, given_ms, 3)),
	    TP_fast_assign(strscpy(__entry->dev, dev_name(lvds->panel.dev), 32);
			   strscpy(__entry->model, lvds->model->name, 16);
			   strscpy(__entry->line, auo_lvds_line_names[line], 16);
			   __entry->high = high;
			   __entry->when = ktime_to_ns(when);
			   memcpy(__entry->given_ms, given_ms, sizeof(__entry->given_ms));),
	    TP_printk("dev=%s model=%s line=%s level=%d boottime_ns=%lld waits_ms=%u,%u,%u",
		      __entry->dev, __entry->model, __entry->line, __entry->high, __entry->when,
		      __entry->given_ms[0], __entry->given_ms[1], __entry->given_ms[2]));

/* The limits are there for auo,lvds-panel, whose device tree may give them. */
TRACE_EVENT(auo_lvds_duty,
	    TP_PROTO(const struct auo_lvds *lvds, u64 period_ns, u64 duty_ns),
	    TP_ARGS(lvds, period_ns, duty_ns),
	    TP_STRUCT__entry(__array(char, dev, 32)
			     __field(u64, period)
			     __field(u64, duty)
			     __field(s64, when)
			     __field(u32, min_hz)
			     __field(u32, max_hz)
			     __field(u32, min_duty_pct)),
	    TP_fast_assign(strscpy(__entry->dev, dev_name(lvds->panel.dev), 32);
			   __entry->period = period_ns;
			   __entry->duty = duty_ns;
			   __entry->min_hz = lvds->desc.pwm.hz.min;
			   __entry->max_hz = lvds->desc.pwm.hz.max;
			   __entry->min_duty_pct = lvds->desc.pwm.min_duty_pct;
			   __entry->when = ktime_get_boottime_ns();),
	    TP_printk("dev=%s period_ns=%llu duty_ns=%llu limits=%u,%u,%u boottime_ns=%lld",
		      __entry->dev, __entry->period, __entry->duty, __entry->min_hz,
		      __entry->max_hz, __entry->min_duty_pct, __entry->when));

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
