/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef AUO_LVDS_TEST_H
#define AUO_LVDS_TEST_H

#include <kunit/test.h>

#include "desc.h"

/* A parameter generator for "struct thing things[]", whose rows have a name. */
#define AUO_LVDS_CASES(thing)							\
	static void thing##_describe(const struct thing row[], char *desc)	\
	{									\
		strscpy(desc, row->name, KUNIT_PARAM_DESC_SIZE);		\
	}									\
	KUNIT_ARRAY_PARAM(thing##s, thing##s, thing##_describe)

const struct auo_lvds_desc *auo_lvds_test_desc(struct kunit *test, const char *model);

#endif
