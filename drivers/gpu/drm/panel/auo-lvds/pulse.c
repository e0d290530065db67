// SPDX-License-Identifier: GPL-2.0-only
/* A panel with no mode of its own waits for its EDID, and is powered for it if need be. */

#include <linux/devm-helpers.h>

#include "features.h"

/* This much of the pulse is reserved for switching VDD off. */
#define AUO_LVDS_PULSE_MARGIN_MS	5
/* One block at 100 kHz, with some to spare. */
#define AUO_LVDS_BLOCK_MS		15
/* The first comes at once, and each later one after twice the pause: a minute in all. */
#define AUO_LVDS_PULSE_RETRIES		7

/*
 * VDD goes off on time even if the bus hangs. Where its rail is too slow to leave
 * time for a read, the limit is lost anyway, and the picture need not be.
 */
static ktime_t auo_lvds_pulse_left(struct auo_lvds *lvds)
{
	u32 pulse_ms = lvds->desc.delays.vdd_to_video_max_ms - AUO_LVDS_PULSE_MARGIN_MS;
	ktime_t rose, left;

	spin_lock(&lvds->lines.lock);
	rose = auo_lvds_timeline_last(&lvds->lines.timeline, AUO_LVDS_POWER, true);
	spin_unlock(&lvds->lines.lock);

	left = ktime_sub(ktime_add_ms(rose, pulse_ms), ktime_get_boottime());
	if (left < ms_to_ktime(AUO_LVDS_BLOCK_MS))
		return ms_to_ktime(pulse_ms);

	return left;
}

/* This is no display driver's request, so what the probe has spared stays spared. */
static int auo_lvds_pulse(struct auo_lvds *lvds)
{
	struct auo_lvds_eeprom *eeprom = lvds->eeprom;
	ktime_t left;
	int ret;

	mutex_lock(&lvds->seq.lock);

	/* A splash or a display driver has the power on, or it must stay off. */
	if (lvds->seq.state != AUO_LVDS_OFF || lvds->seq.closing || lvds->seq.suspended) {
		mutex_unlock(&lvds->seq.lock);
		return 0;
	}

	lvds->seq.state = AUO_LVDS_PREPARED;
	ret = auo_lvds_seq_settle(lvds);
	if (!ret) {
		eeprom->busy = true;
		auo_lvds_eeprom_queue(lvds, NULL);
		left = auo_lvds_pulse_left(lvds);
		wait_event_hrtimeout(eeprom->idle, !READ_ONCE(eeprom->busy), left);
	}

	lvds->seq.state = AUO_LVDS_OFF;
	auo_lvds_seq_settle(lvds);

	mutex_unlock(&lvds->seq.lock);

	auo_lvds_eeprom_flush(lvds);

	return ret;
}

/* An EEPROM that was silent or wrong, with power and a free bus, would be so again. */
static bool auo_lvds_pulse_is_worth_retrying(struct auo_lvds *lvds)
{
	if (lvds->desc.modes || !auo_lvds_eeprom_is_unread(lvds))
		return false;

	return !READ_ONCE(lvds->eeprom->had_its_chance);
}

static void auo_lvds_pulse_retry(struct work_struct *work)
{
	struct auo_lvds_generic *generic = container_of(work, struct auo_lvds_generic, retry.work);
	struct auo_lvds *lvds = generic->lvds;
	unsigned int retries = READ_ONCE(generic->retries);

	if (auo_lvds_pulse_is_worth_retrying(lvds))
		auo_lvds_pulse(lvds);

	WRITE_ONCE(generic->retries, retries + 1);
	if (auo_lvds_pulse_is_worth_retrying(lvds) && retries + 1 < AUO_LVDS_PULSE_RETRIES) {
		queue_delayed_work(system_freezable_wq, &generic->retry, HZ << retries);
		return;
	}

	/* One last read lets go of the DRM device that was waiting. */
	WRITE_ONCE(lvds->eeprom->retrying, false);
	auo_lvds_eeprom_queue(lvds, NULL);
}

/* Without a mode, no client would power the panel on, and so power the EEPROM. */
void auo_lvds_generic_refetch_edid(struct auo_lvds *lvds)
{
	if (!lvds->generic || !auo_lvds_pulse_is_worth_retrying(lvds))
		return;

	WRITE_ONCE(lvds->eeprom->retrying, true);
	WRITE_ONCE(lvds->generic->retries, 0);
	queue_delayed_work(system_freezable_wq, &lvds->generic->retry, 0);
}

int auo_lvds_generic_fetch_edid(struct auo_lvds *lvds)
{
	int ret;

	if (!lvds->generic)
		return 0;

	ret = devm_delayed_work_autocancel(lvds->panel.dev, &lvds->generic->retry,
					   auo_lvds_pulse_retry);
	if (ret)
		return ret;

	auo_lvds_eeprom_queue(lvds, NULL);
	auo_lvds_eeprom_flush(lvds);
	if (!auo_lvds_eeprom_is_unread(lvds))
		return 0;

	/* With no mode, no display driver would ever claim the panel and put a guess right. */
	if (!lvds->desc.modes && lvds->eeprom->verdict <= AUO_LVDS_EDID_ALL_FF)
		auo_lvds_handover_doubt(lvds);

	ret = auo_lvds_pulse(lvds);
	if (ret)
		return ret;

	if (auo_lvds_eeprom_is_unread(lvds))
		auo_lvds_eeprom_report(lvds, lvds->eeprom->verdict);
	auo_lvds_generic_refetch_edid(lvds);

	return 0;
}
