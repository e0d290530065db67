// SPDX-License-Identifier: GPL-2.0-only
/* What the driver itself reads out of an EDID, on real and on mutated ones. */

#include <linux/prandom.h>

#include "auo-lvds-test.h"
#include "edid.h"

#define FIRST_TIMING	54
#define TIMING_SIZE	18

/* From the appendix of the B116XTN04.0 datasheet, revision 1.0. */
static const u8 b116xtn04[EDID_LENGTH] = {
	0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00, 0x06, 0xaf, 0x5c, 0x40,
	0x00, 0x00, 0x00, 0x00, 0x00, 0x17, 0x01, 0x04, 0x90, 0x1a, 0x0e, 0x78,
	0x02, 0x99, 0x85, 0x95, 0x55, 0x56, 0x92, 0x28, 0x22, 0x50, 0x54, 0x00,
	0x00, 0x00, 0x01, 0x01, 0x01, 0x01, 0x01, 0x01, 0x01, 0x01, 0x01, 0x01,
	0x01, 0x01, 0x01, 0x01, 0x01, 0x01, 0x70, 0x1c, 0x56, 0xa2, 0x50, 0x00,
	0x19, 0x30, 0x30, 0x20, 0x36, 0x00, 0x00, 0x90, 0x10, 0x00, 0x00, 0x1a,
	0x20, 0x17, 0x56, 0xbc, 0x50, 0x00, 0x19, 0x30, 0x30, 0x20, 0x36, 0x00,
	0x00, 0x90, 0x10, 0x00, 0x00, 0x1a, 0x00, 0x00, 0x00, 0xfe, 0x00, 0x30,
	0x4d, 0x4d, 0x57, 0x4e, 0x80, 0x42, 0x31, 0x31, 0x36, 0x58, 0x54, 0x4e,
	0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x41, 0x02, 0x97, 0x00, 0x10, 0x00,
	0x00, 0x01, 0x01, 0x0a, 0x20, 0x20, 0x00, 0x03,
};

static u8 sum(const u8 *block)
{
	unsigned int i, total = 0;

	for (i = 0; i < EDID_LENGTH; i++)
		total += block[i];

	return total;
}

static enum auo_lvds_edid_verdict examine(u8 *block, struct auo_lvds_edid *facts)
{
	static const struct auo_lvds_desc any_panel;

	return auo_lvds_edid_examine((struct edid *)block, &any_panel, facts);
}

static enum auo_lvds_edid_verdict seal_and_examine(u8 *block, struct auo_lvds_edid *facts)
{
	block[EDID_LENGTH - 1] -= sum(block);

	return examine(block, facts);
}

static void datasheet_edid_is_understood(struct kunit *test)
{
	struct auo_lvds_edid facts;
	u8 block[EDID_LENGTH];

	memcpy(block, b116xtn04, sizeof(block));
	KUNIT_ASSERT_EQ(test, examine(block, &facts), AUO_LVDS_EDID_GOOD);
	KUNIT_EXPECT_STREQ(test, &facts.maker[0], "AUO");
	KUNIT_EXPECT_EQ(test, facts.product, 0x405c);
	KUNIT_EXPECT_STREQ(test, &facts.name[0], "0MMWN B116XTN");
	KUNIT_EXPECT_EQ(test, facts.hactive, 1366);
	KUNIT_EXPECT_EQ(test, facts.vactive, 768);
	KUNIT_EXPECT_EQ(test, facts.clock_khz, 72800);
	KUNIT_EXPECT_EQ(test, facts.width_mm, 256);
	KUNIT_EXPECT_EQ(test, facts.height_mm, 144);
	KUNIT_EXPECT_EQ(test, facts.bpc, 6);
	KUNIT_EXPECT_EQ(test, memcmp(facts.timings.detailed_timings, &b116xtn04[FIRST_TIMING],
				     2 * TIMING_SIZE), 0);
}

static void binary_data_is_no_name(struct kunit *test)
{
	static const u8 table[TIMING_SIZE] = { 0, 0, 0, 0xfe, 0, '+', ':', 0x90, 0xe6, 1, '\n' };
	struct auo_lvds_edid facts;
	u8 block[EDID_LENGTH];

	memcpy(block, b116xtn04, sizeof(block));
	memcpy(&block[FIRST_TIMING + 3 * TIMING_SIZE], table, sizeof(table));
	KUNIT_ASSERT_EQ(test, seal_and_examine(block, &facts), AUO_LVDS_EDID_GOOD);
	KUNIT_EXPECT_STREQ(test, &facts.name[0], "0MMWN B116XTN");
}

/* Fill some bytes with one value, and make the checksum good again. */
static const struct damage {
	const char *name;
	u8 at, length, value;
	enum auo_lvds_edid_verdict verdict;
	u32 clock_khz, width_mm, bpc;
} damages[] = {
	{ "all 00", 0, 128, 0x00, AUO_LVDS_EDID_ALL_00 },
	{ "three bad header bytes", 1, 3, 0x00, AUO_LVDS_EDID_BAD_HEADER },
	{ "version 2", 18, 1, 2, AUO_LVDS_EDID_BAD_HEADER },
	{ "DisplayPort", 20, 1, 0x95, AUO_LVDS_EDID_DISPLAYPORT },
	{ "no timing", 54, 36, 0x00, AUO_LVDS_EDID_NO_TIMING },
	{ "padding for timings", 54, 36, 0x01, AUO_LVDS_EDID_NO_TIMING },
	{ "8 bits", 20, 1, 0xa0, AUO_LVDS_EDID_GOOD, 72800, 256, 8 },
	{ "10 bits", 20, 1, 0xb0, AUO_LVDS_EDID_GOOD, 72800, 256, 6 },
	{ "no size in the timing", 66, 3, 0x00, AUO_LVDS_EDID_GOOD, 72800, 260, 6 },
	{ "first timing interlaced", 71, 1, 0x9a, AUO_LVDS_EDID_GOOD, 59200, 256, 6 },
	{ "first timing in stereo", 71, 1, 0x7a, AUO_LVDS_EDID_GOOD, 72800, 256, 6 },
	{ "first timing unblanked", 57, 1, 0x00, AUO_LVDS_EDID_GOOD, 59200, 256, 6 },
};

AUO_LVDS_CASES(damage);

static void damage_gets_its_verdict(struct kunit *test)
{
	const struct damage *damage = test->param_value;
	struct auo_lvds_edid facts;
	u8 block[EDID_LENGTH];

	memcpy(block, b116xtn04, sizeof(block));
	memset(&block[damage->at], damage->value, damage->length);
	KUNIT_ASSERT_EQ(test, seal_and_examine(block, &facts), damage->verdict);
	if (damage->verdict != AUO_LVDS_EDID_GOOD)
		return;

	KUNIT_EXPECT_EQ(test, facts.clock_khz, damage->clock_khz);
	KUNIT_EXPECT_EQ(test, facts.width_mm, damage->width_mm);
	KUNIT_EXPECT_EQ(test, facts.bpc, damage->bpc);
}

/* Only in the header, whose value is known, is a flipped bit put right. */
static void no_flipped_bit_goes_unseen(struct kunit *test)
{
	struct auo_lvds_edid facts;
	u8 block[EDID_LENGTH];
	unsigned int bit;

	for (bit = 0; bit < 8 * EDID_LENGTH; bit++) {
		bool good;

		memcpy(block, b116xtn04, sizeof(block));
		block[bit / 8] ^= BIT(bit % 8);
		good = examine(block, &facts) >= AUO_LVDS_EDID_GOOD;
		KUNIT_ASSERT_EQ_MSG(test, good, bit < 64, "bit %u", bit);
	}
}

/* By byte offset, as the EDID standard has it, and not through the driver's structs. */
static void expect_sound_timing(struct kunit *test, const u8 *t, const u8 *block,
				const struct auo_lvds_edid *facts)
{
	unsigned int hsync = t[9] + (t[11] & 0x30) * 16, hfront = t[8] + (t[11] & 0xc0) * 4;
	unsigned int vsync = t[10] % 16 + (t[11] & 3) * 16, vfront = t[10] / 16 + (t[11] & 12) * 4;
	unsigned int i, sources = 0;

	KUNIT_ASSERT_EQ(test, t[2] + t[4] / 16 * 256, facts->hactive);
	KUNIT_ASSERT_EQ(test, t[5] + t[7] / 16 * 256, facts->vactive);
	KUNIT_ASSERT_TRUE(test, hsync && vsync);
	KUNIT_ASSERT_LE(test, hfront + hsync, t[3] + t[4] % 16 * 256);
	KUNIT_ASSERT_LE(test, vfront + vsync, t[6] + t[7] % 16 * 256);
	KUNIT_ASSERT_EQ(test, t[17] & 0xf9, 0x18);

	/* The clock and the totals, in the first 8 bytes, are never touched. */
	for (i = 0; i < 4; i++)
		sources += !memcmp(t, &block[FIRST_TIMING + i * TIMING_SIZE], 8);
	KUNIT_ASSERT_GT(test, sources, 0);
}

static void mutants_yield_only_sound_facts(struct kunit *test)
{
	unsigned int round, i, good = 0, refused = 0;
	struct auo_lvds_edid facts;
	struct rnd_state random;
	u8 block[EDID_LENGTH];

	prandom_seed_state(&random, 1366);

	for (round = 0; round < 10000; round++) {
		const u8 *copy = (const u8 *)&facts.timings;
		enum auo_lvds_edid_verdict verdict;

		memcpy(block, b116xtn04, sizeof(block));
		for (i = 0; i <= round % 64; i++) {
			u32 dice = prandom_u32_state(&random);

			block[8 + dice % 119] = dice & BIT(31) ? dice >> 16 : 0;
		}

		verdict = seal_and_examine(block, &facts);
		KUNIT_ASSERT_LT(test, strnlen(facts.name, sizeof(facts.name)), sizeof(facts.name));
		for (i = 0; facts.name[i]; i++)
			KUNIT_ASSERT_TRUE(test, facts.name[i] >= ' ' && facts.name[i] <= '~');

		if (verdict != AUO_LVDS_EDID_GOOD) {
			refused++;
			continue;
		}

		good++;
		KUNIT_ASSERT_NE(test, block[20] % 16, 5);
		KUNIT_ASSERT_EQ(test, sum(copy), 0);
		KUNIT_ASSERT_EQ(test, (copy[54] + copy[55] * 256) * 10, facts.clock_khz);
		for (i = FIRST_TIMING; i < FIRST_TIMING + 4 * TIMING_SIZE; i += TIMING_SIZE)
			if (i == FIRST_TIMING || copy[i] || copy[i + 1])
				expect_sound_timing(test, &copy[i], block, &facts);
	}

	KUNIT_EXPECT_GT(test, good, 1000);
	KUNIT_EXPECT_GT(test, refused, 1000);
}

static const struct fit {
	const char *name;
	enum auo_lvds_edid_verdict verdict;
	bool adds_modes;
} fits[] = {
	{ "b116xtn04", AUO_LVDS_EDID_GOOD, false },
	{ "b140xw03", AUO_LVDS_EDID_GOOD, true },
	{ "b140rw02", AUO_LVDS_EDID_WRONG_PANEL, true },
};

AUO_LVDS_CASES(fit);

static void edid_is_held_against_the_model(struct kunit *test)
{
	const struct fit *fit = test->param_value;
	const struct auo_lvds_desc *desc = auo_lvds_test_desc(test, fit->name);
	struct auo_lvds_edid facts;
	struct edid base;

	memcpy(&base, b116xtn04, sizeof(base));
	KUNIT_EXPECT_EQ(test, auo_lvds_edid_examine(&base, desc, &facts), fit->verdict);
	KUNIT_EXPECT_EQ(test, auo_lvds_edid_adds_modes(&facts, desc), fit->adds_modes);
}

static struct kunit_case edid_cases[] = {
	KUNIT_CASE(datasheet_edid_is_understood),
	KUNIT_CASE(binary_data_is_no_name),
	KUNIT_CASE_PARAM(damage_gets_its_verdict, damages_gen_params),
	KUNIT_CASE_PARAM(edid_is_held_against_the_model, fits_gen_params),
	KUNIT_CASE(no_flipped_bit_goes_unseen),
	KUNIT_CASE(mutants_yield_only_sound_facts),
	{ }
};

static struct kunit_suite edid_suite = {
	.name = "auo_lvds_edid",
	.test_cases = edid_cases,
};

kunit_test_suite(edid_suite);
