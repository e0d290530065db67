// SPDX-License-Identifier: GPL-2.0-only
/*
 * The few bits that are not plain memory, and the writes that are logged.
 * The host gives them as tables of 64-bit cells in the node /vsoc, so this
 * module knows no SoC.
 */

#include <linux/slab.h>

#include "vsoc.h"

/* Each @step bytes from @first to @last, and with the @echoed bits of another register. */
struct vsoc_rule {
	u64 first, last, step;
	u64 set, clear;
	s64 echo_offset;
	u64 echoed;
};

struct vsoc_reset {
	u64 address, value;
};

struct vsoc_table {
	void *rows;
	void *end;
};

static struct vsoc_table vsoc_rules, vsoc_resets, vsoc_watched, vsoc_booted;

static int vsoc_table_read(struct device_node *np, const char *name, struct vsoc_table *table)
{
	int count = of_property_count_u64_elems(np, name);

	if (count <= 0)
		return 0;

	table->rows = kcalloc(count, sizeof(u64), GFP_KERNEL);
	if (!table->rows)
		return -ENOMEM;

	table->end = table->rows + count * sizeof(u64);

	return of_property_read_u64_array(np, name, table->rows, count);
}

/* What a boot loader has written. The log has it, like any other write. */
static int vsoc_boot(struct device_node *np)
{
	const struct vsoc_reset *write;
	int ret;

	ret = vsoc_table_read(np, "boot", &vsoc_booted);
	if (ret)
		return ret;

	for (write = vsoc_booted.rows; write != vsoc_booted.end; write++) {
		ret = vsoc_mmio_preset(write->address, write->value);
		if (ret)
			return ret;

		vsoc_written(write->address, write->value);
	}

	return 0;
}

int vsoc_rules_init(struct device_node *np)
{
	int ret;

	ret = vsoc_table_read(np, "rules", &vsoc_rules);
	if (ret)
		return ret;

	ret = vsoc_table_read(np, "resets", &vsoc_resets);
	if (ret)
		return ret;

	ret = vsoc_table_read(np, "watched", &vsoc_watched);
	if (ret)
		return ret;

	return vsoc_boot(np);
}

/* What a read of a register gives. */
u32 vsoc_value(u64 address, void *reg, vsoc_peek_fn peek)
{
	const struct vsoc_rule *rule;
	u32 value = peek(reg, 0);

	for (rule = vsoc_rules.rows; rule != vsoc_rules.end; rule++) {
		if (address < rule->first || address > rule->last)
			continue;
		if ((address - rule->first) % rule->step)
			continue;

		value &= ~(rule->clear | rule->echoed);
		value |= rule->set | (peek(reg, rule->echo_offset) & rule->echoed);
	}

	return value;
}

/* Only for a chip on an I2C bus. The SoC's own registers start at 0. */
u8 vsoc_reset_value(u64 address)
{
	const struct vsoc_reset *reset;

	for (reset = vsoc_booted.rows; reset != vsoc_booted.end; reset++)
		if (reset->address == address)
			return reset->value;

	for (reset = vsoc_resets.rows; reset != vsoc_resets.end; reset++)
		if (reset->address == address)
			return reset->value;

	return 0;
}

void vsoc_written(u64 address, u32 value)
{
	const u64 *watched;

	for (watched = vsoc_watched.rows; watched != vsoc_watched.end; watched++)
		if (*watched == address)
			vsoc_log("write %#llx %#x", address, value);
}
