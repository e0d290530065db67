// SPDX-License-Identifier: GPL-2.0-only
/* A GPIO chip with one output for each of the connector's lines. */

#include <linux/gpio/driver.h>
#include <linux/mod_devicetable.h>
#include <linux/reboot.h>

#include "vboard.h"

static int vboard_gpio_request(struct gpio_chip *chip, unsigned int line)
{
	return vboard_fault("gpio-request", vboard_line_names[line]);
}

static int vboard_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	return vboard_fault("gpio-get", vboard_line_names[line]) ?: vboard_get(line);
}

static int vboard_gpio_get_direction(struct gpio_chip *chip, unsigned int line)
{
	return GPIO_LINE_DIRECTION_OUT;
}

static int vboard_gpio_output(struct gpio_chip *chip, unsigned int line, int value)
{
	int ret = vboard_fault(value ? "gpio-raise" : "gpio-lower", vboard_line_names[line]);

	if (!ret)
		vboard_set(line, value);

	return ret;
}

/* This one is for mainline's drivers, which could not hear of a failure. */
static void vboard_gpio_set(struct gpio_chip *chip, unsigned int line, int value)
{
	vboard_set(line, value);
}

static int vboard_gpio_set_int(struct gpio_chip *chip, unsigned int line, int value)
{
	vboard_set(line, value);

	return 0;
}

static int vboard_gpio_reset(struct sys_off_data *data)
{
	vboard_log("reset");

	return NOTIFY_DONE;
}

static int vboard_gpio_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct gpio_chip *chip;

	chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	chip->label = "vboard";
	chip->parent = dev;
	chip->base = -1;
	chip->ngpio = VBOARD_NUM_LINES;
	chip->can_sleep = true;
	chip->request = vboard_gpio_request;
	chip->get = vboard_gpio_get;
	chip->get_direction = vboard_gpio_get_direction;
	chip->direction_output = vboard_gpio_output;
	chip->set = vboard_either(chip->set, vboard_gpio_set, vboard_gpio_set_int);

	return devm_gpiochip_add_data(dev, chip, NULL) ?:
	       devm_register_sys_off_handler(dev, SYS_OFF_MODE_POWER_OFF, SYS_OFF_PRIO_FIRMWARE + 1,
					     vboard_gpio_reset, NULL) ?:
	       devm_register_sys_off_handler(dev, SYS_OFF_MODE_RESTART, SYS_OFF_PRIO_FIRMWARE + 1,
					     vboard_gpio_reset, NULL);
}

/* The panel needs this chip, so it has been shut down by now. */
static void vboard_gpio_shutdown(struct platform_device *pdev)
{
	vboard_display_late_shutdown();
}

VBOARD_DRIVER(gpio, .shutdown = vboard_gpio_shutdown);
