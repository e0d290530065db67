// SPDX-License-Identifier: GPL-2.0-only
/*
 * The order in which devices are suspended, shut down and unbound.
 *
 * The display must stop before the panel, and the panel before whatever switches
 * it. Otherwise VDD stays on: a suspended GPIO expander accepts a write, and only
 * caches it. fw_devlink does not give this order. It takes an OF graph for a
 * cycle, and it may be disabled.
 *
 * The driver core refuses a link that would close a loop, as when the display
 * controller also provides the panel's PWM. The panel then works without it.
 */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/of_graph.h>

#include <drm/drm_device.h>

#include "auo-lvds.h"
#include "display.h"

/* Takes over the reference to @supplier, which may be NULL. */
static void auo_lvds_order_after(struct device *consumer, struct device *supplier)
{
	if (supplier)
		device_link_add(consumer, supplier, DL_FLAG_AUTOPROBE_CONSUMER);
	put_device(supplier);
}

static void auo_lvds_order_after_named(struct device *dev, struct device_node *user,
				       const char *property)
{
	struct device_node *np = of_parse_phandle(user, property, 0);

	auo_lvds_order_after(dev, auo_lvds_bound_device(np));
	of_node_put(np);
}

/* Link the panel to its backlight and to the GPIO controllers that switch it. */
void auo_lvds_order_suppliers(struct auo_lvds *lvds)
{
	static const char * const switches[] = { "gpio", "gpios", "enable-gpio", "enable-gpios" };
	struct device *dev = lvds->panel.dev;
	struct auo_lvds_rail *rail;
	unsigned int line, i;
	char property[32];

	for_each_set_bit(line, &lvds->lines.wired, AUO_LVDS_NUM_LINES) {
		snprintf(property, sizeof(property), "%s-gpios", auo_lvds_line_names[line]);
		if (lvds->lines.gpios[line])
			auo_lvds_order_after_named(dev, dev->of_node, property);

		/* The regulator and PWM cores link only their own devices. */
		rail = auo_lvds_line_rail(lvds, line);
		for (i = 0; rail && rail->np && i < ARRAY_SIZE(switches); i++)
			auo_lvds_order_after_named(dev, rail->np, switches[i]);
	}

	auo_lvds_order_after_named(dev, dev->of_node, "backlight");
}

/* Link a DRM device to the encoders, and both to the panel. It is safe to repeat this. */
void auo_lvds_order_display(struct auo_lvds *lvds, struct drm_device *display)
{
	struct device *encoder, *dev = lvds->panel.dev;
	struct device_node *endpoint = NULL;

	/*
	 * Consumers are unbound in the order of their links. Older driver cores warn
	 * if the display is unbound through an encoder while this link is active.
	 */
	if (display)
		auo_lvds_order_after(display->dev, get_device(dev));

	while ((endpoint = auo_lvds_next_endpoint(dev->of_node, endpoint))) {
		encoder = auo_lvds_encoder_get(endpoint);
		if (!encoder)
			continue;

		auo_lvds_order_after(encoder, get_device(dev));
		if (display && display->dev != encoder)
			auo_lvds_order_after(display->dev, get_device(encoder));
		put_device(encoder);
	}

	WRITE_ONCE(lvds->ordered, true);
}
