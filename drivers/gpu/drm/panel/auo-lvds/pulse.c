// SPDX-License-Identifier: GPL-2.0-only
/* A panel with no mode of its own waits for its EDID, and is powered for it if need be. */

#include "features.h"

/* What is kept in hand, at the end of the pulse, for switching VDD off. */
#define AUO_LVDS_PULSE_MARGIN_MS	5
/* One block at 100 kHz, with some to spare. */
#define AUO_LVDS_BLOCK_MS		15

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

	return left < ms_to_ktime(AUO_LVDS_BLOCK_MS) ? ms_to_ktime(pulse_ms) : left;
}

/* This is no display driver's request, so what the probe has spared stays spared. */
static int auo_lvds_pulse(struct auo_lvds *lvds)
{
	struct auo_lvds_eeprom *eeprom = lvds->eeprom;
	ktime_t left;
	int ret;

	mutex_lock(&lvds->seq.lock);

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

int auo_lvds_generic_fetch_edid(struct auo_lvds *lvds)
{
	int ret = 0;

	if (!lvds->generic)
		return 0;

	auo_lvds_eeprom_queue(lvds, NULL);
	auo_lvds_eeprom_flush(lvds);
	if (!auo_lvds_eeprom_is_unread(lvds))
		return 0;

	/* With no mode, no display driver would ever claim the panel and put a guess right. */
	if (!lvds->desc.modes && lvds->eeprom->verdict <= AUO_LVDS_EDID_ALL_FF)
		auo_lvds_splash_doubt(lvds);

	if (!auo_lvds_splash_is_kept(lvds))
		ret = auo_lvds_pulse(lvds);
	if (!ret && auo_lvds_eeprom_is_unread(lvds))
		auo_lvds_eeprom_report(lvds, lvds->eeprom->verdict);

	return ret;
}
