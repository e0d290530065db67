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

#include "panel-auo-lvds.h"

#define AUO_LVDS_DDC_TRIES		2
/* What is kept in hand, at the end of the pulse, for switching VDD off. */
#define AUO_LVDS_PULSE_MARGIN_MS	5
/* One block at 100 kHz, with some to spare. */
#define AUO_LVDS_BLOCK_MS		15

static int auo_lvds_ddc_read_block(struct auo_lvds_ddc *ddc, unsigned int block)
{
	u8 offset = block * EDID_LENGTH;
	struct i2c_msg msgs[] = {
		{ .addr = DDC_ADDR, .len = 1, .buf = &offset },
		{ .addr = DDC_ADDR, .flags = I2C_M_RD, .len = EDID_LENGTH,
		  .buf = (u8 *)&ddc->raw[block] },
	};
	int ret = i2c_transfer(ddc->adapter, msgs, ARRAY_SIZE(msgs));

	if (ret < 0)
		return ret;

	return ret == ARRAY_SIZE(msgs) ? 0 : -EIO;
}

/* The modes are in the base block, so a lost extension is no reason to refuse it. */
static void auo_lvds_ddc_read_extension(struct auo_lvds *lvds)
{
	struct edid *raw = lvds->ddc.raw;
	u8 announced = raw->extensions;
	u8 kept;

	if (!announced)
		return;

	/* A 128-byte EEPROM wraps round, and answers with the base block again. */
	kept = !auo_lvds_ddc_read_block(&lvds->ddc, 1) && !auo_lvds_edid_sum(&raw[1]) &&
	       *(u8 *)&raw[1];
	if (kept == announced)
		return;

	dev_warn(lvds->panel.dev, "EDID announces %u extension(s), but %u can be read\n",
		 announced, kept);
	raw->extensions = kept;
	raw->checksum += announced - kept;
}

static enum auo_lvds_edid_verdict auo_lvds_ddc_read(struct auo_lvds *lvds)
{
	struct auo_lvds_ddc *ddc = &lvds->ddc;
	enum auo_lvds_edid_verdict verdict;
	int ret;

	ret = auo_lvds_ddc_read_block(ddc, 0);
	if (ret == -ENXIO || ret == -EREMOTEIO)
		return AUO_LVDS_EDID_NO_ANSWER;
	if (ret)
		return AUO_LVDS_EDID_BUS_ERROR;

	verdict = auo_lvds_edid_examine(ddc->raw, lvds->desc, &ddc->facts);
	if (verdict == AUO_LVDS_EDID_GOOD)
		auo_lvds_ddc_read_extension(lvds);

	return verdict;
}

static void auo_lvds_ddc_report(struct auo_lvds *lvds, enum auo_lvds_edid_verdict verdict)
{
	/* One failure is enough to hear of, though the next may differ. */
	if (lvds->ddc.reported && verdict < AUO_LVDS_EDID_GOOD)
		return;
	lvds->ddc.reported = verdict;

	auo_lvds_edid_report(lvds->panel.dev, "EDID", verdict, &lvds->ddc.facts,
			     lvds->desc->modes ? 0 : lvds->links);
}

static bool auo_lvds_ddc_has_vdd(struct auo_lvds *lvds)
{
	return READ_ONCE(lvds->seq.raised) & BIT(AUO_LVDS_READY);
}

static int auo_lvds_vedid_set(struct auo_lvds *lvds, bool on)
{
	unsigned int tries = AUO_LVDS_TRIES;
	int ret;

	do {
		ret = auo_lvds_rail_set(&lvds->ddc.vedid, on);
	} while (ret && --tries);

	if (ret)
		dev_err(lvds->panel.dev, "cannot %s %s: %pe\n", on ? "raise" : "lower", "vedid",
			ERR_PTR(ret));
	else if (on)
		/* No sheet gives this pin a rise time; assume VDD's. */
		msleep(lvds->delays.vdd_rise_ms);

	return ret;
}

static void auo_lvds_ddc_work(struct work_struct *work)
{
	struct auo_lvds *lvds = container_of(work, struct auo_lvds, ddc.work);
	bool had_vdd = auo_lvds_ddc_has_vdd(lvds);
	struct auo_lvds_ddc *ddc = &lvds->ddc;
	unsigned int tries = AUO_LVDS_DDC_TRIES;
	enum auo_lvds_edid_verdict verdict;
	bool has_vedid;

	if (ddc->verdict >= AUO_LVDS_EDID_GOOD)
		return;

	/* Where one rail feeds both pins, only the sequencer may switch it. */
	has_vedid = ddc->vedid.supply && ddc->vedid.phandle != lvds->lines.vdd.phandle &&
		    !auo_lvds_vedid_set(lvds, true);

	do {
		verdict = auo_lvds_ddc_read(lvds);
	} while (verdict < AUO_LVDS_EDID_GOOD && --tries);

	/* Pairs with auo_lvds_eeprom_verdict(). */
	smp_store_release(&ddc->verdict, verdict);

	WRITE_ONCE(ddc->busy, false);
	wake_up(&ddc->idle);

	if (has_vedid)
		auo_lvds_vedid_set(lvds, false);

	/* An EEPROM that may have had no power is not at fault. */
	if (verdict >= AUO_LVDS_EDID_GOOD ||
	    (!ddc->probing && had_vdd && auo_lvds_ddc_has_vdd(lvds)))
		auo_lvds_ddc_report(lvds, verdict);

	if (verdict == AUO_LVDS_EDID_GOOD)
		queue_work(system_freezable_wq, &lvds->edid_arrived);
}

void auo_lvds_ddc_flush(struct auo_lvds *lvds)
{
	if (lvds->ddc.adapter)
		flush_work(&lvds->ddc.work);
}

/* Read the EDID with VDD as it is, unless one has arrived whole already. */
void auo_lvds_ddc_retry(struct auo_lvds *lvds, bool wait)
{
	if (!lvds->ddc.adapter || auo_lvds_eeprom_verdict(lvds) >= AUO_LVDS_EDID_GOOD)
		return;

	queue_work(system_long_wq, &lvds->ddc.work);
	if (wait)
		auo_lvds_ddc_flush(lvds);
}

/*
 * VDD goes off on time even if the bus hangs. Where its rail is too slow to leave
 * time for a read, the limit is lost anyway, and the picture need not be.
 */
static int auo_lvds_ddc_pulse(struct auo_lvds *lvds)
{
	u32 pulse_ms = lvds->delays.vdd_to_video_max_ms - AUO_LVDS_PULSE_MARGIN_MS;
	struct auo_lvds_ddc *ddc = &lvds->ddc;
	struct auo_lvds_timeline timeline;
	ktime_t left;
	int ret;

	ret = auo_lvds_seq_raise(lvds, AUO_LVDS_PREPARED);
	if (ret)
		return ret;

	ddc->busy = true;
	auo_lvds_ddc_retry(lvds, false);

	auo_lvds_lines_timeline(lvds, &timeline);
	left = ktime_add_ms(auo_lvds_timeline_last(&timeline, AUO_LVDS_POWER, true), pulse_ms);
	left = ktime_sub(left, ktime_get_boottime());
	if (left < ms_to_ktime(AUO_LVDS_BLOCK_MS))
		left = ms_to_ktime(pulse_ms);
	wait_event_hrtimeout(ddc->idle, !READ_ONCE(ddc->busy), left);

	auo_lvds_seq_lower(lvds, AUO_LVDS_OFF);
	auo_lvds_ddc_flush(lvds);

	return 0;
}

/* A panel with no mode of its own waits for its EDID, and is powered for it if need be. */
static int auo_lvds_ddc_fetch(struct auo_lvds *lvds)
{
	struct auo_lvds_ddc *ddc = &lvds->ddc;
	int ret = 0;

	ddc->probing = true;
	auo_lvds_ddc_retry(lvds, true);
	if (ddc->verdict < AUO_LVDS_EDID_GOOD && lvds->seq.state == AUO_LVDS_OFF)
		ret = auo_lvds_ddc_pulse(lvds);
	ddc->probing = false;

	if (!ret && ddc->verdict < AUO_LVDS_EDID_GOOD)
		auo_lvds_ddc_report(lvds, ddc->verdict);

	return ret;
}

static void auo_lvds_ddc_stop(void *data)
{
	struct auo_lvds_ddc *ddc = data;

	cancel_work_sync(&ddc->work);
}

/* A named model has its mode, so it neither waits for the EDID nor powers up for it. */
int auo_lvds_ddc_start(struct auo_lvds *lvds)
{
	struct auo_lvds_ddc *ddc = &lvds->ddc;
	int ret;

	if (!ddc->adapter)
		return 0;

	INIT_WORK(&ddc->work, auo_lvds_ddc_work);
	init_waitqueue_head(&ddc->idle);
	ret = devm_add_action_or_reset(lvds->panel.dev, auo_lvds_ddc_stop, ddc);
	if (ret)
		return ret;

	if (!lvds->desc->modes)
		return auo_lvds_ddc_fetch(lvds);

	auo_lvds_ddc_retry(lvds, false);

	return 0;
}

static void auo_lvds_ddc_put(void *adapter)
{
	i2c_put_adapter(adapter);
}

int auo_lvds_ddc_get(struct auo_lvds *lvds)
{
	struct device *dev = lvds->panel.dev;
	struct auo_lvds_ddc *ddc = &lvds->ddc;
	struct device_node *np;
	int ret;

	np = of_parse_phandle(dev->of_node, "ddc-i2c-bus", 0);
	if (!np)
		return 0;

	ddc->adapter = of_get_i2c_adapter_by_node(np);
	of_node_put(np);
	if (!ddc->adapter)
		return dev_err_probe(dev, -EPROBE_DEFER, "cannot get ddc-i2c-bus\n");

	ret = devm_add_action_or_reset(dev, auo_lvds_ddc_put, ddc->adapter);
	if (ret)
		return ret;

	return auo_lvds_rail_get(dev, &ddc->vedid, "vedid", true, lvds->desc->vdd_mv);
}
