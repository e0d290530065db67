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

	return target & (seq->guessed ? seq->raised : lvds->lines.wired);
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
	struct auo_lvds_seq *seq = &lvds->seq;
	unsigned long target;
	int line, stuck, ret;

	lockdep_assert_held(&seq->lock);

	if (seq->state < AUO_LVDS_ENABLED)
		seq->guessed = 0;
	if (seq->state == AUO_LVDS_OFF)
		seq->unclaimed = false;

	target = auo_lvds_seq_target(lvds);
	stuck = auo_lvds_seq_fall(lvds, ~target);

	for (line = 0; line < AUO_LVDS_NUM_LINES; line++) {
		if (!(target & ~seq->raised & BIT(line)))
			continue;

		ret = auo_lvds_seq_move(lvds, line, true, 1);
		if (!ret)
			continue;

		/* It may have risen all the same, unless the regulator core says no. */
		if (!auo_lvds_line_rail(&lvds->lines, line))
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

/* The signal has started. Raising what was only guessed to be high makes no edge if it was. */
static int auo_lvds_seq_confirm(struct auo_lvds *lvds)
{
	struct auo_lvds_seq *seq = &lvds->seq;
	unsigned long again = seq->guessed | BIT(AUO_LVDS_VIDEO);

	auo_lvds_lines_assume(lvds, again, false);
	seq->raised &= ~again;
	seq->guessed = 0;

	return auo_lvds_seq_settle(lvds);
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
	seq->unclaimed = false;

	if (seq->closing) {
		ret = -ESHUTDOWN;
	} else if (before == AUO_LVDS_OFF && state == AUO_LVDS_ENABLED) {
		dev_err(lvds->panel.dev, "cannot enable a panel that is not prepared\n");
		ret = -EINVAL;
	} else if (seq->guessed && state == AUO_LVDS_ENABLED) {
		ret = auo_lvds_seq_confirm(lvds);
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

/* Lower a panel that no display driver has claimed. Returns whether that is still so. */
bool auo_lvds_seq_release(struct auo_lvds *lvds, enum auo_lvds_state state)
{
	struct auo_lvds_seq *seq = &lvds->seq;
	bool unclaimed;

	/* It is never set again, and a connector probe must not wait for a modeset. */
	if (!READ_ONCE(seq->unclaimed))
		return false;

	mutex_lock(&seq->lock);

	if (seq->unclaimed) {
		seq->state = min(seq->state, state);
		auo_lvds_seq_settle(lvds);
	}
	unclaimed = seq->unclaimed;

	mutex_unlock(&seq->lock);

	return unclaimed;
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
	if (auo_lvds_seq_target(lvds) & seq->raised & ~seq->guessed & BIT(AUO_LVDS_PWM))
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
	if (lvds->seq.unclaimed)
		lvds->seq.state = AUO_LVDS_OFF;

	auo_lvds_seq_settle(lvds);
}

void auo_lvds_seq_suspend(struct auo_lvds *lvds, bool suspended)
{
	mutex_lock(&lvds->seq.lock);

	lvds->seq.suspended = suspended;
	if (suspended)
		auo_lvds_seq_halt(lvds);
	if (auo_lvds_pwm_suspend(&lvds->lines, suspended))
		dev_err(lvds->panel.dev, "cannot %s pwm\n", suspended ? "stop" : "restart");
	if (!suspended)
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

/**
 * auo_lvds_seq_start - take the lines over as they are, and raise none
 * @lvds: the panel
 * @high: the lines that were read as high
 * @unread: those that could not be read
 *
 * Return: 0, or an error that has been logged.
 */
int auo_lvds_seq_start(struct auo_lvds *lvds, unsigned long high, unsigned long unread)
{
	unsigned long lit = lvds->lines.wired & (AUO_LVDS_POWER | AUO_LVDS_LIGHT);
	unsigned long guessed = unread & AUO_LVDS_LIGHT;
	struct auo_lvds_seq *seq = &lvds->seq;
	int line, ret = 0;

	/*
	 * Our own backlight device takes this lock inside its update_lock, and
	 * another driver's has its update_lock taken inside this one.
	 */
	mutex_init(&seq->lock);
	lockdep_set_subclass(&seq->lock, !!lvds->lines.backlight);

	mutex_lock(&seq->lock);

	/* A pin that reads low may only be floating, so it too is driven low in its turn. */
	for (line = 0; line < AUO_LVDS_NUM_LINES; line++)
		if (!auo_lvds_line_rail(&lvds->lines, line))
			seq->raised |= lvds->lines.wired & BIT(line);
		else if (high & BIT(line))
			ret = auo_lvds_seq_move(lvds, line, true, AUO_LVDS_TRIES) ?: ret;

	if (!ret && !(lit & ~(high | guessed))) {
		seq->state = AUO_LVDS_ENABLED;
		seq->unclaimed = true;
		seq->guessed = guessed;
		seq->options = high & AUO_LVDS_OPTIONS;
	}
	ret = auo_lvds_seq_settle(lvds) ?: ret;

	mutex_unlock(&seq->lock);

	return devm_add_action_or_reset(lvds->panel.dev, auo_lvds_seq_stop, lvds) ?: ret;
}
