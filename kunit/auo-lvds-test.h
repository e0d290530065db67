/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef AUO_LVDS_TEST_H
#define AUO_LVDS_TEST_H

#include <kunit/test.h>

#include "panel-auo-lvds-desc.h"

/* A parameter generator for a table whose rows have a name. */
#define AUO_LVDS_CASES(table)								\
	static void table##_describe(const typeof(table[0]) *row, char *desc)		\
	{										\
		strscpy(desc, row->name, KUNIT_PARAM_DESC_SIZE);			\
	}										\
	KUNIT_ARRAY_PARAM(table, table, table##_describe)

const struct auo_lvds_desc *auo_lvds_test_desc(struct kunit *test, const char *model);

#endif
