// SPDX-License-Identifier: GPL-2.0-only
/*
 * The option pins. Each starts low, whatever it was found at: a pull-up must
 * not pass for a setting.
 */

#include <linux/device.h>
#include <linux/kstrtox.h>
#include <linux/sysfs.h>

#include "features.h"

int auo_lvds_options_get(struct auo_lvds *lvds)
{
	unsigned long options = AUO_LVDS_OPTIONS;
	unsigned int line;
	int ret;

	lvds->seq.withheld |= options;

	for_each_set_bit(line, &options, AUO_LVDS_NUM_LINES) {
		ret = auo_lvds_line_get_gpio(lvds, line);
		if (ret)
			return ret;
	}

	return 0;
}

bool auo_lvds_option_is_on(struct auo_lvds *lvds, enum auo_lvds_line line)
{
	return !test_bit(line, &lvds->seq.withheld);
}

/* The pin follows while the panel has power. One that cannot be raised stays off. */
int auo_lvds_option_set(struct auo_lvds *lvds, enum auo_lvds_line line, bool on)
{
	struct auo_lvds_seq *seq = &lvds->seq;
	bool was_on;
	int ret;

	mutex_lock(&seq->lock);

	was_on = auo_lvds_option_is_on(lvds, line);
	assign_bit(line, &seq->withheld, !on);
	ret = auo_lvds_seq_settle(lvds);
	if (ret && on && !was_on) {
		set_bit(line, &seq->withheld);
		auo_lvds_seq_settle(lvds);
	}

	mutex_unlock(&seq->lock);

	return ret;
}

struct auo_lvds_option {
	struct device_attribute attr;
	enum auo_lvds_line line;
};

static enum auo_lvds_line auo_lvds_option_line(const struct attribute *attr)
{
	return container_of(attr, struct auo_lvds_option, attr.attr)->line;
}

static ssize_t auo_lvds_option_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct auo_lvds *lvds = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n",
			  auo_lvds_option_is_on(lvds, auo_lvds_option_line(&attr->attr)));
}

static ssize_t auo_lvds_option_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	bool on;
	int ret;

	ret = kstrtobool(buf, &on);
	if (ret)
		return ret;

	ret = auo_lvds_option_set(dev_get_drvdata(dev), auo_lvds_option_line(&attr->attr), on);
	if (ret)
		return ret;

	return count;
}

static struct auo_lvds_option auo_lvds_cabc = {
	.attr = __ATTR(cabc, 0644, auo_lvds_option_show, auo_lvds_option_store),
	.line = AUO_LVDS_CABC,
};

static struct auo_lvds_option auo_lvds_color_engine = {
	.attr = __ATTR(color_engine, 0644, auo_lvds_option_show, auo_lvds_option_store),
	.line = AUO_LVDS_COLOR_ENGINE,
};

static struct attribute *auo_lvds_attrs[] = {
	&auo_lvds_cabc.attr.attr,
	&auo_lvds_color_engine.attr.attr,
	NULL
};

static umode_t auo_lvds_option_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	struct auo_lvds *lvds = dev_get_drvdata(kobj_to_dev(kobj));

	return lvds->lines.wired & BIT(auo_lvds_option_line(attr)) ? attr->mode : 0;
}

static const struct attribute_group auo_lvds_group = {
	.attrs = auo_lvds_attrs,
	.is_visible = auo_lvds_option_is_visible,
};

const struct attribute_group *auo_lvds_groups[] = {
	&auo_lvds_group,
	NULL
};
