// SPDX-License-Identifier: GPL-2.0-only
/*
 * The sequencer.
 *
 * Every request only changes which lines ought to be high. One routine then
 * lowers the others in power-off order, and raises those in power-on order, each
 * at its deadline. So no caller can get the order wrong, however it is called.
 * It passes over a line only if it has driven it there, whatever that reads as.
 */

#include <linux/backlight.h>

#include "auo-lvds.h"

static unsigned long auo_lvds_seq_target(const struct auo_lvds_seq *seq)
{
	unsigned long target = 0;

	if (seq->state >= AUO_LVDS_PREPARED)
		target |= AUO_LVDS_POWER | AUO_LVDS_OPTIONS | BIT(AUO_LVDS_READY);
	if (seq->state >= AUO_LVDS_ENABLED)
		target |= BIT(AUO_LVDS_VIDEO) | AUO_LVDS_LIGHT;
	if (seq->suspended || seq->closing)
		target &= ~AUO_LVDS_LIGHT;

	return target & ~seq->withheld;
}

static bool auo_lvds_seq_must_drive(struct auo_lvds *lvds, enum auo_lvds_line line, bool high)
{
	struct auo_lvds_seq *seq = &lvds->seq;

	if (!test_bit(line, &lvds->lines.wired))
		return false;
	if (test_bit(line, &seq->spared))
		return false;

	return !test_bit(line, high ? &seq->driven_high : &seq->driven_low);
}

/* After an error the line counts as not driven, so the next request tries it again. */
static int auo_lvds_seq_drive(struct auo_lvds *lvds, enum auo_lvds_line line, bool high)
{
	struct auo_lvds_seq *seq = &lvds->seq;
	int ret;

	if (!auo_lvds_seq_must_drive(lvds, line, high))
		return 0;

	__clear_bit(line, &seq->driven_low);
	__clear_bit(line, &seq->driven_high);

	ret = auo_lvds_line_move(lvds, line, high);
	if (ret)
		return ret;

	__set_bit(line, high ? &seq->driven_high : &seq->driven_low);

	return 0;
}

/* Goes on past a line that is stuck, and then returns its error. */
static int auo_lvds_seq_fall(struct auo_lvds *lvds, unsigned long lines)
{
	int line, ret, stuck = 0;

	for (line = AUO_LVDS_NUM_LINES - 1; line >= 0; line--) {
		if (!test_bit(line, &lines))
			continue;

		ret = auo_lvds_seq_drive(lvds, line, false);
		if (ret)
			stuck = ret;
	}

	return stuck;
}

static int auo_lvds_seq_rise(struct auo_lvds *lvds, unsigned long lines)
{
	unsigned int line;
	int ret;

	for_each_set_bit(line, &lines, AUO_LVDS_NUM_LINES) {
		ret = auo_lvds_seq_drive(lvds, line, true);
		if (!ret)
			continue;

		/* It may have risen all the same. Never leave a backlight half on. */
		if (BIT(line) & AUO_LVDS_LIGHT)
			auo_lvds_seq_fall(lvds, AUO_LVDS_LIGHT);
		else
			auo_lvds_seq_fall(lvds, BIT(line));

		return ret;
	}

	return 0;
}

/* Bring the lines to where the sequencer's state wants them. */
int auo_lvds_seq_settle(struct auo_lvds *lvds)
{
	unsigned long target = auo_lvds_seq_target(&lvds->seq);
	int ret;

	lockdep_assert_held(&lvds->seq.lock);

	/* Under a line that is stuck high, no other could rise in its order. */
	ret = auo_lvds_seq_fall(lvds, ~target);
	if (ret)
		return ret;

	return auo_lvds_seq_rise(lvds, target);
}

/* Whoever powers the panel next cannot know when it went off, so wait here. */
static void auo_lvds_seq_rest(struct auo_lvds *lvds)
{
	auo_lvds_line_wait(lvds, AUO_LVDS_ENABLE, true);
}

static int auo_lvds_seq_raise_locked(struct auo_lvds *lvds, enum auo_lvds_state state)
{
	struct auo_lvds_seq *seq = &lvds->seq;
	int ret;

	if (seq->closing)
		return -ESHUTDOWN;

	if (seq->state == AUO_LVDS_OFF && state == AUO_LVDS_ENABLED) {
		dev_err(lvds->panel.dev, "cannot enable a panel that is not prepared\n");
		return -EINVAL;
	}

	seq->state = max(seq->state, state);
	if (state == AUO_LVDS_ENABLED)
		seq->spared = 0;

	ret = auo_lvds_seq_settle(lvds);
	if (ret) {
		seq->state = state == AUO_LVDS_ENABLED ? AUO_LVDS_PREPARED : AUO_LVDS_OFF;
		seq->spared = 0;
		auo_lvds_seq_settle(lvds);
	}

	return ret;
}

/*
 * Prepare or enable the panel. DRM does not undo a call that failed, so a failed
 * prepare leaves the panel off, even if the boot loader had powered it.
 */
int auo_lvds_seq_raise(struct auo_lvds *lvds, enum auo_lvds_state state)
{
	int ret;

	mutex_lock(&lvds->seq.lock);
	ret = auo_lvds_seq_raise_locked(lvds, state);
	mutex_unlock(&lvds->seq.lock);

	return ret;
}

/*
 * Disable or unprepare the panel. This cannot fail: the DRM core would think
 * the panel still on, and skip the next call to power it on.
 */
void auo_lvds_seq_lower(struct auo_lvds *lvds, enum auo_lvds_state state)
{
	struct auo_lvds_seq *seq = &lvds->seq;

	mutex_lock(&seq->lock);

	seq->state = min(seq->state, state);
	seq->spared = 0;
	auo_lvds_seq_settle(lvds);
	if (seq->closing && seq->state == AUO_LVDS_OFF)
		auo_lvds_seq_rest(lvds);

	mutex_unlock(&seq->lock);
}

/* VDD stays if a display driver still has the panel: only it can stop the signal. */
void auo_lvds_seq_shutdown(struct auo_lvds *lvds)
{
	struct auo_lvds_seq *seq = &lvds->seq;

	mutex_lock(&seq->lock);

	seq->closing = true;
	auo_lvds_seq_settle(lvds);
	if (seq->state == AUO_LVDS_OFF)
		auo_lvds_seq_rest(lvds);
	else
		dev_notice(lvds->panel.dev, "VDD stays on until the display driver shuts down\n");

	mutex_unlock(&seq->lock);
}

static void auo_lvds_seq_stop(void *data)
{
	struct auo_lvds *lvds = data;

	/* Every other caller is gone by now. */
	lvds->seq.state = AUO_LVDS_OFF;
	auo_lvds_seq_shutdown(lvds);
}

/* No line moves yet. */
int auo_lvds_seq_init(struct auo_lvds *lvds)
{
	mutex_init(&lvds->seq.lock);

	/* Nothing has been read yet, so a probe that fails now must not switch anything. */
	lvds->seq.spared = AUO_LVDS_ALL;

	/* Blank a backlight that is off, so that a brightness write cannot turn it on. */
	if (lvds->lines.backlight && !backlight_get_brightness(lvds->lines.backlight))
		backlight_disable(lvds->lines.backlight);

	return devm_add_action(lvds->panel.dev, auo_lvds_seq_stop, lvds);
}
