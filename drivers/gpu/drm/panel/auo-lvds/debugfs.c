// SPDX-License-Identifier: GPL-2.0-only
/*
 * Help at bring-up. The files are not under the DRM connector, because they are
 * also needed when there is none.
 */

#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/math64.h>
#include <linux/of.h>
#include <linux/seq_file.h>

#include "features.h"

static const char auo_lvds_state_names[][10] = {
	[AUO_LVDS_OFF] = "off",
	[AUO_LVDS_PREPARED] = "prepared",
	[AUO_LVDS_ENABLED] = "enabled",
};

static const char auo_lvds_gap_names[AUO_LVDS_NUM_GAPS][20] = {
	[AUO_LVDS_GAP_OFF] = "VDD off to on",
	[AUO_LVDS_GAP_VDD_READY] = "VDD to ready",
	[AUO_LVDS_GAP_VDD_VIDEO] = "VDD to video",
	[AUO_LVDS_GAP_VIDEO_LIGHT] = "video to backlight",
	[AUO_LVDS_GAP_VLED_PWM] = "VLED to PWM",
	[AUO_LVDS_GAP_PWM_EN] = "PWM to LED_EN",
	[AUO_LVDS_GAP_EN_PWM] = "off: LED_EN to PWM",
	[AUO_LVDS_GAP_PWM_VLED] = "off: PWM to VLED",
	[AUO_LVDS_GAP_PWM_VIDEO] = "off: PWM to video",
	[AUO_LVDS_GAP_VLED_VIDEO] = "off: VLED to video",
	[AUO_LVDS_GAP_VIDEO_VDD] = "off: video to VDD",
};

static void auo_lvds_show_gaps(struct seq_file *m, const struct auo_lvds_delays *delays,
			       const struct auo_lvds_gaps *gaps)
{
	unsigned int gap;

	for (gap = 0; gap < AUO_LVDS_NUM_GAPS; gap++) {
		struct auo_lvds_range limit = auo_lvds_gap_limit_ms(delays, gap);
		ktime_t length = gaps->length[gap];
		bool violated;
		s32 us;
		s64 ms;

		if (gaps->start[gap] == AUO_LVDS_NEVER)
			continue;

		violated = length < ms_to_ktime(limit.min);
		if (limit.max && length > ms_to_ktime(limit.max))
			violated = true;

		ms = div_s64_rem(ktime_to_us(length), USEC_PER_MSEC, &us);
		seq_printf(m, "%-19s %6lld.%03d ms", auo_lvds_gap_names[gap], ms, abs(us));
		if (limit.min || !limit.max)
			seq_printf(m, "  >= %u", limit.min);
		if (limit.max)
			seq_printf(m, "  <= %u", limit.max);
		seq_puts(m, violated ? "  OUTSIDE\n" : "\n");
	}
}

static const char *auo_lvds_mode_source(struct auo_lvds *lvds)
{
	const char *edid = auo_lvds_eeprom_mode_source(lvds);

	if (edid)
		return edid;
	if (lvds->desc.modes != lvds->model->modes)
		return "panel-timing";

	return lvds->desc.modes ? "native" : "none";
}

/* Takes no sequencer lock, so that it answers while a supplier hangs. */
static int auo_lvds_summary_show(struct seq_file *m, void *unused)
{
	struct auo_lvds *lvds = m->private;
	struct auo_lvds_lines *lines = &lvds->lines;
	struct auo_lvds_gaps gaps;
	const char *label = "-";
	unsigned long low;
	unsigned int line;

	spin_lock(&lines->lock);
	low = lines->timeline.low;
	gaps = lvds->watch->gaps;
	spin_unlock(&lines->lock);

	of_property_read_string(lvds->panel.dev->of_node, "label", &label);

	seq_printf(m, "model: %s\nlabel: %s\n", lvds->model->name, label);
	seq_printf(m, "state: %s\n", auo_lvds_handover_is_kept(lvds) ? "inherited" :
		   auo_lvds_state_names[READ_ONCE(lvds->seq.state)]);
	seq_printf(m, "mode: %s\n", auo_lvds_mode_source(lvds));
	seq_printf(m, "edid: %s\n", auo_lvds_eeprom_status(lvds));
	seq_printf(m, "links described: %u\n", lvds->video.links);
	seq_printf(m, "dimming: %s\n", lvds->pwm ? "pwms" : lines->backlight ? "backlight" : "-");

	seq_puts(m, "lines:");
	for_each_set_bit(line, &lines->wired, AUO_LVDS_NUM_LINES)
		seq_printf(m, " %s=%d", auo_lvds_line_names[line], !(low & BIT(line)));
	seq_puts(m, "\n\n");

	auo_lvds_show_gaps(m, &lvds->desc.delays, &gaps);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(auo_lvds_summary);

static int auo_lvds_bist_get(void *data, u64 *value)
{
	*value = auo_lvds_option_is_on(data, AUO_LVDS_BIST);

	return 0;
}

static int auo_lvds_bist_set(void *data, u64 value)
{
	return value > 1 ? -EINVAL : auo_lvds_option_set(data, AUO_LVDS_BIST, value);
}
DEFINE_DEBUGFS_ATTRIBUTE(auo_lvds_bist_fops, auo_lvds_bist_get, auo_lvds_bist_set, "%llu\n");

static void auo_lvds_debugfs_remove(void *dir)
{
	debugfs_remove(dir);
}

int auo_lvds_debugfs_register(struct auo_lvds *lvds)
{
	struct device *dev = lvds->panel.dev;
	struct dentry *dir;
	char name[64];

	snprintf(name, sizeof(name), "auo-lvds-%s", dev_name(dev));
	dir = debugfs_create_dir(name, NULL);
	debugfs_create_file("summary", 0444, dir, lvds, &auo_lvds_summary_fops);
	if (lvds->lines.gpios[AUO_LVDS_BIST])
		debugfs_create_file_unsafe("bist", 0644, dir, lvds, &auo_lvds_bist_fops);

	return devm_add_action_or_reset(dev, auo_lvds_debugfs_remove, dir);
}
