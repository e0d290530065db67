// SPDX-License-Identifier: GPL-2.0-only
/*
 * Fetch the EDID.
 *
 * drm_edid_read_ddc() will not do. It needs a connector, and its four tries at
 * a corrupt block take 47 ms at 100 kHz, which with VDD's rise is longer than
 * VDD may be on without a signal.
 */

#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>

#include <drm/drm_drv.h>
#include <drm/drm_probe_helper.h>

#include "display.h"
#include "features.h"

#define AUO_LVDS_DDC_TRIES		2

static int auo_lvds_eeprom_read_block(struct auo_lvds_eeprom *eeprom, unsigned int block)
{
	u8 offset = block * EDID_LENGTH;
	struct i2c_msg msgs[] = {
		{ .addr = DDC_ADDR, .len = 1, .buf = &offset },
		{ .addr = DDC_ADDR, .flags = I2C_M_RD, .len = EDID_LENGTH,
		  .buf = (u8 *)&eeprom->raw[block] },
	};
	int ret = i2c_transfer(eeprom->adapter, msgs, ARRAY_SIZE(msgs));

	if (ret < 0)
		return ret;

	return ret == ARRAY_SIZE(msgs) ? 0 : -EIO;
}

/* The modes are in the base block, so a lost extension is no reason to refuse it. */
static void auo_lvds_eeprom_read_extension(struct auo_lvds *lvds)
{
	struct edid *raw = lvds->eeprom->raw;
	u8 announced = raw->extensions;
	u8 kept;

	if (!announced)
		return;

	/* A 128-byte EEPROM wraps round, and answers with the base block again. */
	kept = !auo_lvds_eeprom_read_block(lvds->eeprom, 1) && !auo_lvds_edid_sum(&raw[1]) &&
	       *(u8 *)&raw[1];
	if (kept == announced)
		return;

	dev_warn(lvds->panel.dev, "EDID announces %u extension(s), but %u can be read\n",
		 announced, kept);
	raw->extensions = kept;
	raw->checksum += announced - kept;
}

static enum auo_lvds_edid_verdict auo_lvds_eeprom_read(struct auo_lvds *lvds)
{
	struct auo_lvds_eeprom *eeprom = lvds->eeprom;
	enum auo_lvds_edid_verdict verdict;
	int ret;

	ret = auo_lvds_eeprom_read_block(eeprom, 0);
	if (ret == -ENXIO || ret == -EREMOTEIO)
		return AUO_LVDS_EDID_NO_ANSWER;
	if (ret)
		return AUO_LVDS_EDID_BUS_ERROR;

	verdict = auo_lvds_edid_examine(eeprom->raw, lvds->model, &eeprom->facts);
	if (verdict == AUO_LVDS_EDID_GOOD)
		auo_lvds_eeprom_read_extension(lvds);

	return verdict;
}

void auo_lvds_eeprom_report(struct auo_lvds *lvds, enum auo_lvds_edid_verdict verdict)
{
	/* One failure is enough to hear of, though the next may differ. */
	if (lvds->eeprom->reported && verdict < AUO_LVDS_EDID_GOOD)
		return;
	lvds->eeprom->reported = verdict;

	auo_lvds_edid_report(lvds->panel.dev, "EDID", verdict, &lvds->eeprom->facts,
			     lvds->model->modes ? 0 : lvds->video.links);
}

static bool auo_lvds_eeprom_has_vdd(struct auo_lvds *lvds)
{
	return test_bit(AUO_LVDS_READY, &lvds->seq.driven_high);
}

static void auo_lvds_vedid_set(struct auo_lvds *lvds, bool on)
{
	struct auo_lvds_rail *vedid = &lvds->eeprom->vedid;
	unsigned int tries = AUO_LVDS_TRIES;
	int ret;

	/* Where one rail feeds both pins, only the sequencer may switch it. */
	if (!vedid->supply || vedid->np == lvds->lines.vdd.np)
		return;

	/* To take a rail that is on already, and then let go, would cut it under its owner. */
	if (on && regulator_is_enabled(vedid->supply) > 0)
		return;

	do {
		ret = auo_lvds_rail_set(vedid, on);
	} while (ret && --tries);

	if (ret)
		dev_err(lvds->panel.dev, "cannot switch vedid %s: %pe\n", on ? "on" : "off",
			ERR_PTR(ret));
	else if (on)
		/* No datasheet gives this pin a rise time; assume VDD's. */
		msleep(lvds->desc.delays.vdd_rise_ms);
}

static void auo_lvds_eeprom_fetch(struct auo_lvds *lvds)
{
	struct auo_lvds_eeprom *eeprom = lvds->eeprom;
	bool had_vdd = auo_lvds_eeprom_has_vdd(lvds);
	unsigned int tries = AUO_LVDS_DDC_TRIES;
	enum auo_lvds_edid_verdict verdict;

	auo_lvds_vedid_set(lvds, true);

	do {
		verdict = auo_lvds_eeprom_read(lvds);
	} while (verdict < AUO_LVDS_EDID_GOOD && --tries);

	/* Pairs with auo_lvds_eeprom_verdict(). */
	smp_store_release(&eeprom->verdict, verdict);

	/* An EEPROM that may have had no power is not at fault. */
	had_vdd = had_vdd && auo_lvds_eeprom_has_vdd(lvds);
	if (had_vdd && verdict != AUO_LVDS_EDID_BUS_ERROR)
		WRITE_ONCE(eeprom->had_its_chance, true);

	WRITE_ONCE(eeprom->busy, false);
	wake_up(&eeprom->idle);

	auo_lvds_vedid_set(lvds, false);

	if (verdict >= AUO_LVDS_EDID_GOOD || had_vdd)
		auo_lvds_eeprom_report(lvds, verdict);
}

static void auo_lvds_eeprom_work(struct work_struct *work)
{
	struct auo_lvds_eeprom *eeprom = container_of(work, struct auo_lvds_eeprom, work);
	struct drm_device *asker;

	if (auo_lvds_eeprom_is_unread(eeprom->lvds))
		auo_lvds_eeprom_fetch(eeprom->lvds);

	/* A display that has asked for the EDID is told of the next try instead. */
	if (auo_lvds_eeprom_is_unread(eeprom->lvds) && READ_ONCE(eeprom->retrying))
		return;

	asker = xchg(&eeprom->asker, NULL);

	/* A work of its own, since the event leads to a connector probe, which waits for this. */
	if (asker && eeprom->verdict == AUO_LVDS_EDID_GOOD) {
		asker = xchg(&eeprom->display, asker);
		queue_work(system_freezable_wq, &eeprom->hotplug);
	}
	drm_dev_put(asker);
}

/* Whether the EEPROM now gives the connector other modes than its last probe did. */
static bool auo_lvds_eeprom_has_news(struct auo_lvds *lvds)
{
	struct auo_lvds_eeprom *eeprom = lvds->eeprom;

	return READ_ONCE(eeprom->probed_without) && auo_lvds_takes_edid_modes(lvds) &&
	       auo_lvds_edid_adds_modes(&eeprom->facts, lvds->model);
}

static void auo_lvds_eeprom_hotplug(struct work_struct *work)
{
	struct auo_lvds_eeprom *eeprom = container_of(work, struct auo_lvds_eeprom, hotplug);
	struct drm_device *display = xchg(&eeprom->display, NULL);

	if (display && READ_ONCE(display->registered) && auo_lvds_eeprom_has_news(eeprom->lvds))
		drm_kms_helper_hotplug_event(display);
	drm_dev_put(display);
}

/* Whether there is an EEPROM, and another read of it may go better. */
bool auo_lvds_eeprom_is_unread(struct auo_lvds *lvds)
{
	return lvds->eeprom->adapter && auo_lvds_eeprom_verdict(lvds->eeprom) < AUO_LVDS_EDID_GOOD;
}

/* Read the EDID with VDD as it is. @display, if not NULL, hears of the result. */
void auo_lvds_eeprom_queue(struct auo_lvds *lvds, struct drm_device *display)
{
	if (!auo_lvds_eeprom_is_unread(lvds))
		return;

	if (display) {
		drm_dev_get(display);
		drm_dev_put(xchg(&lvds->eeprom->asker, display));
	}
	queue_work(system_long_wq, &lvds->eeprom->work);
}

void auo_lvds_eeprom_try(struct auo_lvds *lvds)
{
	if (auo_lvds_eeprom_is_unread(lvds))
		auo_lvds_eeprom_queue(lvds, auo_lvds_find_display(lvds->panel.dev->of_node));
}

/* For the summary. */
const char *auo_lvds_eeprom_status(struct auo_lvds *lvds)
{
	return auo_lvds_edid_status(auo_lvds_eeprom_verdict(lvds->eeprom));
}

/* For the summary too: which EDID gives the mode, or NULL. */
const char *auo_lvds_eeprom_mode_source(struct auo_lvds *lvds)
{
	if (lvds->model->modes)
		return NULL;
	if (lvds->eeprom->override == AUO_LVDS_EDID_GOOD)
		return "override";
	if (auo_lvds_eeprom_verdict(lvds->eeprom) == AUO_LVDS_EDID_GOOD)
		return "EDID";

	return NULL;
}

void auo_lvds_eeprom_flush(struct auo_lvds *lvds)
{
	flush_work(&lvds->eeprom->work);
}

static void auo_lvds_eeprom_stop(void *data)
{
	struct auo_lvds_eeprom *eeprom = data;

	cancel_work_sync(&eeprom->work);
	cancel_work_sync(&eeprom->hotplug);
	drm_dev_put(eeprom->asker);
	drm_dev_put(eeprom->display);
}

static void auo_lvds_eeprom_put(void *adapter)
{
	i2c_put_adapter(adapter);
}

/* The kernel's override needs no bus, so the state is there even without one. */
int auo_lvds_eeprom_get(struct auo_lvds *lvds)
{
	struct device *dev = lvds->panel.dev;
	struct auo_lvds_eeprom *eeprom;
	struct device_node *np;
	int ret;

	eeprom = devm_kzalloc(dev, sizeof(*eeprom), GFP_KERNEL);
	if (!eeprom)
		return -ENOMEM;

	lvds->eeprom = eeprom;
	eeprom->lvds = lvds;
	INIT_WORK(&eeprom->work, auo_lvds_eeprom_work);
	INIT_WORK(&eeprom->hotplug, auo_lvds_eeprom_hotplug);
	init_waitqueue_head(&eeprom->idle);

	np = of_parse_phandle(dev->of_node, "ddc-i2c-bus", 0);
	if (!np)
		return 0;

	eeprom->adapter = of_get_i2c_adapter_by_node(np);
	of_node_put(np);
	if (!eeprom->adapter)
		return dev_err_probe(dev, -EPROBE_DEFER, "cannot get ddc-i2c-bus\n");

	ret = devm_add_action_or_reset(dev, auo_lvds_eeprom_put, eeprom->adapter);
	if (ret)
		return ret;

	ret = auo_lvds_rail_get(dev, &eeprom->vedid, "vedid", true, lvds->desc.vdd_mv);
	if (ret)
		return ret;

	return devm_add_action(dev, auo_lvds_eeprom_stop, eeprom);
}
