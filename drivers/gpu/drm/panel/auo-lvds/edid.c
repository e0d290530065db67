// SPDX-License-Identifier: GPL-2.0-only
/*
 * Check an EDID's base block, and prepare it for the DRM parser.
 *
 * That parser is made for monitors, which scale. A notebook panel shows only
 * its own resolution, whatever established and standard timings it lists, and
 * looks only at DE, so its maker can get the sync fields wrong unnoticed. The
 * parser is therefore given a copy with nothing but corrected detailed timings.
 * The copy has no ID either: IDs are reused, so no quirk may hang on one.
 */

#include <kunit/visibility.h>
#include <linux/ctype.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include <drm/drm_modes.h>

#include "desc.h"
#include "edid.h"

/* The fastest link in any of the datasheets. */
#define AUO_LVDS_LINK_MAX_KHZ	85000

static const char * const auo_lvds_verdicts[] = {
	[AUO_LVDS_EDID_UNREAD] = "not read",
	[AUO_LVDS_EDID_NO_ANSWER] = "no answer on ddc-i2c-bus",
	[AUO_LVDS_EDID_BUS_ERROR] = "bus error on ddc-i2c-bus",
	[AUO_LVDS_EDID_ALL_00] = "all bytes are 00",
	[AUO_LVDS_EDID_ALL_FF] = "all bytes are FF",
	[AUO_LVDS_EDID_BAD_HEADER] = "bad header",
	[AUO_LVDS_EDID_BAD_CHECKSUM] = "bad checksum",
	[AUO_LVDS_EDID_GOOD] = "good",
	[AUO_LVDS_EDID_DISPLAYPORT] = "declares DisplayPort: an eDP panel, not LVDS",
	[AUO_LVDS_EDID_NO_TIMING] = "no detailed timing",
	[AUO_LVDS_EDID_WRONG_PANEL] = "wrong panel fitted",
};

static const u8 auo_lvds_edid_header[] = { 0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00 };

/* Zero for an intact block. */
u8 auo_lvds_edid_sum(const void *block)
{
	const u8 *bytes = block;
	unsigned int i;
	u8 sum = 0;

	for (i = 0; i < EDID_LENGTH; i++)
		sum += bytes[i];

	return sum;
}

static bool auo_lvds_edid_is_text(const struct detailed_data_string *text)
{
	unsigned int i;

	for (i = 0; i < sizeof(text->str); i++)
		if (text->str[i] != '\n' && !(isascii(text->str[i]) && isprint(text->str[i])))
			return false;

	return true;
}

/*
 * Notebook panels seldom have a name descriptor: the model is their last string.
 * On Dell's, a second string holds a table of brightness instead.
 */
static void auo_lvds_edid_identify(const struct edid *base, struct auo_lvds_edid *facts)
{
	u16 maker = base->mfg_id[0] << 8 | base->mfg_id[1];
	const u8 *text = NULL;
	unsigned int i;

	for (i = 0; i < 3; i++)
		facts->maker[i] = '@' + ((maker >> (10 - 5 * i)) & 0x1f);
	facts->product = EDID_PRODUCT_ID(base);

	for (i = 0; i < ARRAY_SIZE(base->detailed_timings); i++) {
		const struct detailed_non_pixel *other = &base->detailed_timings[i].data.other_data;

		if (base->detailed_timings[i].pixel_clock)
			continue;
		if (other->type == EDID_DETAIL_MONITOR_NAME ||
		    (other->type == EDID_DETAIL_MONITOR_STRING &&
		     (!text || auo_lvds_edid_is_text(&other->data.str))))
			text = other->data.str.str;
		if (other->type == EDID_DETAIL_MONITOR_NAME)
			break;
	}

	for (i = 0; text && i < sizeof(facts->name) - 1 && text[i] != '\n'; i++)
		facts->name[i] = isascii(text[i]) && isprint(text[i]) ? text[i] : ' ';
	while (i-- && facts->name[i] == ' ')
		facts->name[i] = '\0';
}

/* Put both sync pulses inside the blanking, which leaves the totals alone. */
static void auo_lvds_edid_fix_sync(struct detailed_pixel_timing *pt, u32 hblank, u32 vblank)
{
	u8 high = pt->hsync_vsync_offset_pulse_width_hi;
	u32 hfront = (high >> 6) << 8 | pt->hsync_offset_lo;
	u32 hsync = (high >> 4 & 3) << 8 | pt->hsync_pulse_width_lo;
	u32 vfront = (high >> 2 & 3) << 4 | pt->vsync_offset_pulse_width_lo >> 4;
	u32 vsync = (high & 3) << 4 | (pt->vsync_offset_pulse_width_lo & 0xf);

	hfront = min(hfront, hblank - 1);
	hsync = clamp(hsync, 1U, hblank - hfront);
	vfront = min(vfront, vblank - 1);
	vsync = clamp(vsync, 1U, vblank - vfront);

	pt->hsync_offset_lo = hfront;
	pt->hsync_pulse_width_lo = hsync;
	pt->vsync_offset_pulse_width_lo = vfront << 4 | (vsync & 0xf);
	pt->hsync_vsync_offset_pulse_width_hi = (hfront >> 8) << 6 | (hsync >> 8) << 4 |
						(vfront >> 4) << 2 | vsync >> 4;
	pt->misc &= DRM_EDID_PT_HSYNC_POSITIVE | DRM_EDID_PT_VSYNC_POSITIVE;
	pt->misc |= DRM_EDID_PT_SEPARATE_SYNC;
}

/* A timing's size is the finer one, but some hold nothing, or an aspect ratio. */
static void auo_lvds_edid_measure(const struct edid *base, const struct detailed_pixel_timing *pt,
				  struct auo_lvds_edid *facts)
{
	facts->width_mm = (pt->width_height_mm_hi >> 4) << 8 | pt->width_mm_lo;
	facts->height_mm = (pt->width_height_mm_hi & 0xf) << 8 | pt->height_mm_lo;

	if (base->width_cm && base->height_cm &&
	    (facts->width_mm < base->width_cm * 5 || facts->height_mm < base->height_cm * 5)) {
		facts->width_mm = base->width_cm * 10;
		facts->height_mm = base->height_cm * 10;
	}
}

static u32 auo_lvds_edid_hblank(const struct detailed_pixel_timing *pt)
{
	return (pt->hactive_hblank_hi & 0xf) << 8 | pt->hblank_lo;
}

static u32 auo_lvds_edid_vblank(const struct detailed_pixel_timing *pt)
{
	return (pt->vactive_vblank_hi & 0xf) << 8 | pt->vblank_lo;
}

static unsigned int auo_lvds_edid_keep_timings(const struct edid *base, struct auo_lvds_edid *facts)
{
	unsigned int i, kept = 0;

	for (i = 0; i < ARRAY_SIZE(base->detailed_timings); i++) {
		const struct detailed_timing *timing = &base->detailed_timings[i];
		const struct detailed_pixel_timing *pt = &timing->data.pixel_data;
		u32 hactive = (pt->hactive_hblank_hi >> 4) << 8 | pt->hactive_lo;
		u32 hblank = auo_lvds_edid_hblank(pt);
		u32 vactive = (pt->vactive_vblank_hi >> 4) << 8 | pt->vactive_lo;
		u32 vblank = auo_lvds_edid_vblank(pt);
		struct detailed_timing *copy = &facts->timings.detailed_timings[kept];

		/* The DRM parser takes anything under 64 pixels for padding. */
		if (!timing->pixel_clock || hactive < 64 || vactive < 64 || !hblank || !vblank ||
		    pt->misc & DRM_EDID_PT_INTERLACED)
			continue;

		if (!kept) {
			facts->hactive = hactive;
			facts->vactive = vactive;
			facts->clock_khz = le16_to_cpu(timing->pixel_clock) * 10;
			auo_lvds_edid_measure(base, pt, facts);
		} else if (hactive != facts->hactive || vactive != facts->vactive) {
			continue;
		}

		*copy = *timing;
		auo_lvds_edid_fix_sync(&copy->data.pixel_data, hblank, vblank);
		kept++;
	}

	return kept;
}

/**
 * auo_lvds_edid_examine - check a base block and gather its facts
 * @base: the block; a header with one or two bad bytes is corrected, as DRM does
 * @desc: the panel that it is supposed to describe
 * @facts: complete for a good EDID; only the identity for other whole blocks
 *
 * Return: the verdict.
 */
enum auo_lvds_edid_verdict auo_lvds_edid_examine(struct edid *base,
						 const struct auo_lvds_desc *desc,
						 struct auo_lvds_edid *facts)
{
	u8 depth = base->input & DRM_EDID_DIGITAL_DEPTH_MASK;
	struct edid *timings = &facts->timings;

	memset(facts, 0, sizeof(*facts));

	if (!memchr_inv(base, 0x00, EDID_LENGTH))
		return AUO_LVDS_EDID_ALL_00;
	if (!memchr_inv(base, 0xff, EDID_LENGTH))
		return AUO_LVDS_EDID_ALL_FF;
	if (drm_edid_header_is_valid(base) < 6 || base->version != 1)
		return AUO_LVDS_EDID_BAD_HEADER;

	memcpy(base->header, auo_lvds_edid_header, sizeof(base->header));
	if (auo_lvds_edid_sum(base))
		return AUO_LVDS_EDID_BAD_CHECKSUM;

	auo_lvds_edid_identify(base, facts);

	/* These two fields came with EDID 1.4, but many 1.3 panels fill them in. */
	if ((base->input & DRM_EDID_DIGITAL_TYPE_MASK) == DRM_EDID_DIGITAL_TYPE_DP)
		return AUO_LVDS_EDID_DISPLAYPORT;
	facts->bpc = depth == DRM_EDID_DIGITAL_DEPTH_8 ? 8 : 6;

	if (!auo_lvds_edid_keep_timings(base, facts))
		return AUO_LVDS_EDID_NO_TIMING;
	if (desc->modes && (facts->hactive != desc->modes->hdisplay ||
			    facts->vactive != desc->modes->vdisplay))
		return AUO_LVDS_EDID_WRONG_PANEL;

	/* In EDID 1.4 the first timing is always the preferred one. */
	memcpy(timings->header, auo_lvds_edid_header, sizeof(timings->header));
	timings->version = 1;
	timings->revision = 4;
	timings->input = DRM_EDID_INPUT_DIGITAL;
	timings->checksum = -auo_lvds_edid_sum(timings);

	return AUO_LVDS_EDID_GOOD;
}
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_edid_examine);

static bool auo_lvds_edid_is_mode(const struct detailed_timing *timing,
				  const struct drm_display_mode *mode)
{
	return le16_to_cpu(timing->pixel_clock) * 10 == mode->clock &&
	       auo_lvds_edid_hblank(&timing->data.pixel_data) == mode->htotal - mode->hdisplay &&
	       auo_lvds_edid_vblank(&timing->data.pixel_data) == mode->vtotal - mode->vdisplay;
}

/* Whether a good EDID has a clock or totals that the descriptor's modes lack. */
bool auo_lvds_edid_adds_modes(const struct auo_lvds_edid *facts, const struct auo_lvds_desc *desc)
{
	const struct detailed_timing *timings = facts->timings.detailed_timings;
	unsigned int i, known;

	for (i = 0; i < ARRAY_SIZE(facts->timings.detailed_timings); i++) {
		for (known = 0; known < desc->num_modes; known++)
			if (auo_lvds_edid_is_mode(&timings[i], &desc->modes[known]))
				break;
		if (timings[i].pixel_clock && known == desc->num_modes)
			return true;
	}

	return false;
}
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_edid_adds_modes);

const char *auo_lvds_edid_status(enum auo_lvds_edid_verdict verdict)
{
	return auo_lvds_verdicts[verdict];
}

/* Log a verdict. Unless @links is 0, check the clock against that many links. */
void auo_lvds_edid_report(struct device *dev, const char *source,
			  enum auo_lvds_edid_verdict verdict, const struct auo_lvds_edid *facts,
			  unsigned int links)
{
	char who[48] = "";

	if (verdict >= AUO_LVDS_EDID_GOOD)
		snprintf(who, sizeof(who), facts->hactive ? " %s 0x%04x \"%s\" %ux%u" :
			 " %s 0x%04x \"%s\"", facts->maker, facts->product, facts->name,
			 facts->hactive, facts->vactive);

	if (verdict != AUO_LVDS_EDID_GOOD) {
		dev_warn(dev, "%s%s not used: %s\n", source, who, auo_lvds_verdicts[verdict]);
		return;
	}

	dev_info(dev, "%s%s\n", source, who);
	if (links && facts->clock_khz > links * AUO_LVDS_LINK_MAX_KHZ)
		dev_warn(dev, "EDID clock is %u kHz, too fast for %s-link LVDS (%u kHz a link)\n",
			 facts->clock_khz, links == 1 ? "single" : "dual", AUO_LVDS_LINK_MAX_KHZ);
}
