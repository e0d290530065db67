// SPDX-License-Identifier: GPL-2.0-only
/* Leave the backlight of a boot splash on, until a display driver takes over. */

#include <linux/of.h>

#include "splash.h"

int auo_lvds_splash_parse(struct auo_lvds *lvds)
{
	struct device_node *np = lvds->panel.dev->of_node;

	lvds->handover.signal_survives = of_property_read_bool(np, "auo,keep-splash");

	return 0;
}

/* Called at probe, with the sequencer's lock held, if no signal reads as off. */
void auo_lvds_splash_keep(struct auo_lvds *lvds)
{
	struct auo_lvds_handover *handover = &lvds->handover;
	struct auo_lvds_seq *seq = &lvds->seq;

	seq->state = AUO_LVDS_ENABLED;
	seq->spared = handover->shared;

	/*
	 * If a signal could not be read, the panel may really be off. Then nothing
	 * may be switched off and on again, as a brightness change would do.
	 */
	if (handover->unread & ~AUO_LVDS_OPTIONS)
		seq->spared |= ~AUO_LVDS_OPTIONS;
	else
		seq->driven_high = handover->high;
}
