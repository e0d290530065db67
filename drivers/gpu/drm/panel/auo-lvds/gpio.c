// SPDX-License-Identifier: GPL-2.0-only
/*
 * A GPIO, which other devices may share.
 *
 * When two nodes name one pin, gpiolib counts votes. The pin has a default level,
 * and is at the other level while any user votes for that. The first user that
 * calls gpiod_direction_output() sets the default, and casts no vote.
 */

#include <linux/device.h>
#include <linux/gpio/consumer.h>

#include "auo-lvds.h"

/* Get an optional GPIO, and leave its level as it is. An error is logged. */
struct gpio_desc *auo_lvds_gpio_get(struct device *dev, const char *name)
{
	struct gpio_desc *gpio;
	int ret;

	gpio = devm_gpiod_get_optional(dev, name, GPIOD_ASIS);
	if (IS_ERR(gpio)) {
		dev_err_probe(dev, PTR_ERR(gpio), "cannot get %s-gpios\n", name);
		return gpio;
	}

	if (!gpio || !gpiod_is_shared(gpio) || !gpiod_get_direction(gpio))
		return gpio;

	/*
	 * Only the first user can make a shared pin an output. That is safe to do
	 * now: no device has switched on a pin that is still an input. If two
	 * users have requested it at once, one must defer.
	 */
	ret = gpiod_direction_output(gpio, 0);
	if (ret == -EPERM)
		ret = -EPROBE_DEFER;
	if (ret) {
		dev_err_probe(dev, ret, "%s-gpios is shared, and stays an input\n", name);
		return ERR_PTR(ret);
	}

	return gpio;
}

int auo_lvds_gpio_set(struct gpio_desc *gpio, bool active)
{
	/* Active must be a vote and inactive the default, or any later user would win. */
	if (active && gpiod_is_shared(gpio))
		return gpiod_set_value_cansleep(gpio, 1);

	/* The pin may still be an input. */
	return gpiod_direction_output(gpio, active);
}

/* Another user may have made the active level the default, and then a vote can beat it. */
bool auo_lvds_gpio_is_outvoted(struct gpio_desc *gpio)
{
	return gpiod_is_shared(gpio) && !gpiod_get_value_cansleep(gpio);
}
