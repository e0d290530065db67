// SPDX-License-Identifier: GPL-2.0-only
/*
 * The sequencer.
 *
 * Every request only changes which lines ought to be high. One routine then
 * lowers the others in power-off order, and raises those in power-on order, each
 * at its deadline. So no caller can get the order wrong, however it is called.
 */

#include <linux/device.h>

#include "panel-auo-lvds.h"

/* A line left high is the unsafe failure, so lowering one is tried again. */
#define AUO_LVDS_TRIES	3

static unsigned long auo_lvds_seq_target(const struct auo_lvds *lvds)
{
	const struct auo_lvds_seq *seq = &lvds->seq;
	unsigned long target = 0;

	if (seq->state >= AUO_LVDS_PREPARED)
		target |= AUO_LVDS_POWER | seq->options | BIT(AUO_LVDS_READY);

	if (seq->state >= AUO_LVDS_ENABLED) {
		target |= BIT(AUO_LVDS_VIDEO);
		if (!seq->dimmed && !seq->suspended && !seq->closing)
			target |= AUO_LVDS_LIGHT;
	}

	return target & lvds->lines.wired;
}

static int auo_lvds_seq_move(struct auo_lvds *lvds, enum auo_lvds_line line, bool high,
			     unsigned int tries)
{
	int ret;

	auo_lvds_line_wait(lvds, line, high);

	do {
		ret = auo_lvds_line_set(lvds, line, high);
	} while (ret && --tries);

	if (ret)
		dev_err(lvds->panel.dev, "cannot %s %s: %pe\n", high ? "raise" : "lower",
			auo_lvds_line_names[line], ERR_PTR(ret));
	else
		__assign_bit(line, &lvds->seq.raised, high);

	return ret;
}

/* Goes on past a line that is stuck. The next request tries that line again. */
static int auo_lvds_seq_fall(struct auo_lvds *lvds, unsigned long lines)
{
	int line, ret = 0;

	for (line = AUO_LVDS_NUM_LINES - 1; line >= 0; line--)
		if (lines & lvds->seq.raised & BIT(line))
			ret = auo_lvds_seq_move(lvds, line, false, AUO_LVDS_TRIES) ?: ret;

	return ret;
}

static int auo_lvds_seq_settle(struct auo_lvds *lvds)
{
	unsigned long target = auo_lvds_seq_target(lvds);
	struct auo_lvds_seq *seq = &lvds->seq;
	int line, stuck, ret;

	lockdep_assert_held(&seq->lock);

	stuck = auo_lvds_seq_fall(lvds, ~target);

	for (line = 0; line < AUO_LVDS_NUM_LINES; line++) {
		if (!(target & ~seq->raised & BIT(line)))
			continue;

		ret = auo_lvds_seq_move(lvds, line, true, 1);
		if (!ret)
			continue;

		/* It may have risen all the same, unless the regulator core says no. */
		if (line != AUO_LVDS_VDD && line != AUO_LVDS_VLED)
			seq->raised |= BIT(line);

		/* Never leave a backlight half on. */
		auo_lvds_seq_fall(lvds, BIT(line) & AUO_LVDS_LIGHT ? AUO_LVDS_LIGHT : BIT(line));

		return ret;
	}

	return stuck;
}

/* Whoever powers the panel next cannot know when it went off, so wait here. */
static void auo_lvds_seq_rest(struct auo_lvds *lvds)
{
	auo_lvds_line_wait(lvds, lvds->lines.gpios[AUO_LVDS_ENABLE] ?
			   AUO_LVDS_ENABLE : AUO_LVDS_VDD, true);
}

/**
 * auo_lvds_seq_raise - prepare or enable the panel
 * @lvds: the panel
 * @state: %AUO_LVDS_PREPARED or %AUO_LVDS_ENABLED
 *
 * Return: 0 once the panel is there. On an error it is back where it was.
 */
int auo_lvds_seq_raise(struct auo_lvds *lvds, enum auo_lvds_state state)
{
	struct auo_lvds_seq *seq = &lvds->seq;
	enum auo_lvds_state before;
	int ret = 0;

	mutex_lock(&seq->lock);
	before = seq->state;

	if (seq->closing) {
		ret = -ESHUTDOWN;
	} else if (before == AUO_LVDS_OFF && state == AUO_LVDS_ENABLED) {
		dev_err(lvds->panel.dev, "cannot enable a panel that is not prepared\n");
		ret = -EINVAL;
	} else if (before == AUO_LVDS_INHERITED) {
		seq->state = AUO_LVDS_ENABLED;
	} else if (before < state) {
		seq->state = state;
		ret = auo_lvds_seq_settle(lvds);
		if (ret) {
			seq->state = before;
			auo_lvds_seq_settle(lvds);
		}
	}

	mutex_unlock(&seq->lock);

	return ret;
}

/**
 * auo_lvds_seq_lower - disable or unprepare the panel
 * @lvds: the panel
 * @state: %AUO_LVDS_PREPARED or %AUO_LVDS_OFF
 *
 * This cannot fail: the DRM core would think the panel still on, and skip the
 * call that is to light it next.
 */
void auo_lvds_seq_lower(struct auo_lvds *lvds, enum auo_lvds_state state)
{
	struct auo_lvds_seq *seq = &lvds->seq;

	mutex_lock(&seq->lock);

	seq->state = min(seq->state, state);
	auo_lvds_seq_settle(lvds);
	if (seq->closing && seq->state == AUO_LVDS_OFF)
		auo_lvds_seq_rest(lvds);

	mutex_unlock(&seq->lock);
}

/* A duty of 0 takes the whole backlight down. */
int auo_lvds_seq_set_duty(struct auo_lvds *lvds, u32 duty_ns)
{
	struct auo_lvds_seq *seq = &lvds->seq;
	int ret = 0;

	mutex_lock(&seq->lock);

	seq->dimmed = !duty_ns;
	if (duty_ns)
		lvds->lines.pwm_lit.duty_cycle = duty_ns;
	if (auo_lvds_seq_target(lvds) & seq->raised & BIT(AUO_LVDS_PWM))
		ret = auo_lvds_line_set(lvds, AUO_LVDS_PWM, true);
	if (!ret)
		ret = auo_lvds_seq_settle(lvds);

	mutex_unlock(&seq->lock);

	return ret;
}

int auo_lvds_seq_set_option(struct auo_lvds *lvds, enum auo_lvds_line line, bool on)
{
	struct auo_lvds_seq *seq = &lvds->seq;
	unsigned long before;
	int ret;

	mutex_lock(&seq->lock);

	before = seq->options;
	WRITE_ONCE(seq->options, on ? before | BIT(line) : before & ~BIT(line));
	ret = auo_lvds_seq_settle(lvds);
	if (ret && on) {
		WRITE_ONCE(seq->options, before);
		auo_lvds_seq_settle(lvds);
	}

	mutex_unlock(&seq->lock);

	return ret;
}

/*
 * Go dark. VDD stays if a display driver still has the panel: its signal is
 * running, and only it can stop that.
 */
static void auo_lvds_seq_halt(struct auo_lvds *lvds)
{
	if (lvds->seq.state == AUO_LVDS_INHERITED)
		lvds->seq.state = AUO_LVDS_OFF;

	auo_lvds_seq_settle(lvds);
}

void auo_lvds_seq_suspend(struct auo_lvds *lvds, bool suspended)
{
	mutex_lock(&lvds->seq.lock);

	lvds->seq.suspended = suspended;
	if (suspended)
		auo_lvds_seq_halt(lvds);
	else
		auo_lvds_seq_settle(lvds);

	mutex_unlock(&lvds->seq.lock);
}

void auo_lvds_seq_shutdown(struct auo_lvds *lvds)
{
	struct auo_lvds_seq *seq = &lvds->seq;

	mutex_lock(&seq->lock);

	seq->closing = true;
	auo_lvds_seq_halt(lvds);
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
	lvds->seq.closing = true;
	auo_lvds_seq_lower(lvds, AUO_LVDS_OFF);
}

/* Take the lines over as they are. Those found low become ours by staying low. */
static int auo_lvds_seq_adopt(struct auo_lvds *lvds, unsigned long found)
{
	struct auo_lvds_lines *lines = &lvds->lines;
	int line, ret = 0;

	for (line = 0; line < AUO_LVDS_NUM_LINES; line++) {
		bool high = found & BIT(line);

		if (!(lines->wired & BIT(line)))
			continue;

		/* Programming a running PWM afresh can make it glitch. */
		if (line == AUO_LVDS_PWM && high)
			lvds->seq.raised |= BIT(line);
		else if (high || lines->gpios[line] || line == AUO_LVDS_PWM)
			ret = auo_lvds_seq_move(lvds, line, high, AUO_LVDS_TRIES) ?: ret;
	}

	return ret;
}

/* Keep a panel that is found lit. Take one that is found half on down, in order. */
int auo_lvds_seq_start(struct auo_lvds *lvds)
{
	unsigned long lit = lvds->lines.wired & (AUO_LVDS_POWER | AUO_LVDS_LIGHT);
	struct auo_lvds_seq *seq = &lvds->seq;
	int found, ret;

	/*
	 * Our own backlight device takes this lock inside its update_lock, and
	 * another driver's has its update_lock taken inside this one. No panel
	 * has both, which lockdep can tell only from two classes.
	 */
	if (lvds->lines.backlight)
		mutex_init(&lvds->seq.lock);
	else
		mutex_init(&seq->lock);

	found = auo_lvds_lines_sense(lvds);
	if (found < 0)
		return found;

	/* A boot loader's signal may be running, so it gets its dark time. */
	if (found & BIT(AUO_LVDS_VDD))
		found |= AUO_LVDS_SIGNAL;

	mutex_lock(&seq->lock);

	ret = auo_lvds_seq_adopt(lvds, found);
	if (!ret && (found & lit) == lit) {
		seq->state = AUO_LVDS_INHERITED;
		seq->options = found & AUO_LVDS_OPTIONS;
	}
	ret = auo_lvds_seq_settle(lvds) ?: ret;

	mutex_unlock(&seq->lock);

	return devm_add_action_or_reset(lvds->panel.dev, auo_lvds_seq_stop, lvds) ?: ret;
}
