// SPDX-License-Identifier: GPL-2.0-only
/* A GPIO chip with one output for each of the connector's lines, and some spare. */

#include <linux/delay.h>
#include <linux/gpio/driver.h>
#include <linux/mod_devicetable.h>
#include <linux/suspend.h>

#include "vboard.h"

static unsigned long gpio_unreadable;
module_param(gpio_unreadable, ulong, 0644);
MODULE_PARM_DESC(gpio_unreadable, "A bit for each pin that cannot be read (gpio-latch)");

static unsigned long gpio_misread;
module_param(gpio_misread, ulong, 0644);
MODULE_PARM_DESC(gpio_misread, "A bit for each pin that reads falsely until it is driven (K3)");

static unsigned long gpio_active_low;
module_param(gpio_active_low, ulong, 0644);
MODULE_PARM_DESC(gpio_active_low, "A bit for each pin that is low while its line is high");

static unsigned long gpio_inputs;
module_param(gpio_inputs, ulong, 0644);
MODULE_PARM_DESC(gpio_inputs, "A bit for each pin that is an input until it is driven");

static unsigned int bridge_rise_us;
module_param(bridge_rise_us, uint, 0644);
MODULE_PARM_DESC(bridge_rise_us, "The bridge's EN takes this long to rise (gpio-delay)");

static unsigned int bridge_fall_us;
module_param(bridge_fall_us, uint, 0644);
MODULE_PARM_DESC(bridge_fall_us, "... and to fall");

static bool gpio_sleeps;
module_param(gpio_sleeps, bool, 0644);
MODULE_PARM_DESC(gpio_sleeps, "While suspended, it accepts a write but moves no pin (pca953x)");

static bool vboard_gpio_suspended;

static void vboard_gpio_drive(unsigned int line, bool value)
{
	bool high = value != test_bit(line, &gpio_active_low);
	unsigned int us = high ? bridge_rise_us : bridge_fall_us;

	if (vboard_gpio_suspended)
		return;

	clear_bit(line, &gpio_misread);
	clear_bit(line, &gpio_inputs);
	vboard_set(line, high);
	if (line == VBOARD_BRIDGE && !high)
		vboard_set(VBOARD_LVDS, false);
	if (line == VBOARD_BRIDGE && us)
		usleep_range(us, us + 1);
}

void vboard_gpio_boot(unsigned long unreadable)
{
	gpio_unreadable = unreadable;
}

static int vboard_gpio_request(struct gpio_chip *chip, unsigned int line)
{
	return vboard_fault("gpio-request", vboard_pin_name(line));
}

static int vboard_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	if (test_bit(line, &gpio_unreadable))
		return -EIO;

	return vboard_fault("gpio-get", vboard_pin_name(line)) ?:
	       vboard_get(line) ^ test_bit(line, &gpio_active_low) ^ test_bit(line, &gpio_misread);
}

static int vboard_gpio_get_direction(struct gpio_chip *chip, unsigned int line)
{
	return test_bit(line, &gpio_inputs) ? GPIO_LINE_DIRECTION_IN : GPIO_LINE_DIRECTION_OUT;
}

static int vboard_gpio_output(struct gpio_chip *chip, unsigned int line, int value)
{
	int ret = vboard_fault(value ? "gpio-raise" : "gpio-lower", vboard_pin_name(line));

	if (!ret)
		vboard_gpio_drive(line, value);

	return ret;
}

/* This one is for mainline's drivers, which could not hear of a failure. */
static void vboard_gpio_set(struct gpio_chip *chip, unsigned int line, int value)
{
	vboard_gpio_drive(line, value);
}

static int vboard_gpio_set_int(struct gpio_chip *chip, unsigned int line, int value)
{
	vboard_gpio_drive(line, value);

	return 0;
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
	chip->ngpio = VBOARD_NUM_PINS;
	chip->can_sleep = true;
	chip->request = vboard_gpio_request;
	chip->get = vboard_gpio_get;
	chip->get_direction = vboard_gpio_get_direction;
	chip->direction_output = vboard_gpio_output;
	chip->set = vboard_either(chip->set, vboard_gpio_set, vboard_gpio_set_int);

	return devm_gpiochip_add_data(dev, chip, NULL);
}

/* The panel needs this chip, so it has been shut down by now. */
static void vboard_gpio_shutdown(struct platform_device *pdev)
{
	vboard_display_late_shutdown();
}

/* Nothing else on QEMU's board would end a suspend-to-idle. */
static int vboard_gpio_wake(struct device *dev)
{
	if (pm_suspend_target_state == PM_SUSPEND_TO_IDLE)
		pm_system_wakeup();

	return 0;
}

static int vboard_gpio_suspend(struct device *dev)
{
	vboard_gpio_suspended = gpio_sleeps;

	return 0;
}

static int vboard_gpio_resume(struct device *dev)
{
	vboard_gpio_suspended = false;

	return 0;
}

static const struct dev_pm_ops vboard_gpio_pm = {
	.suspend = vboard_gpio_suspend,
	.resume = vboard_gpio_resume,
	.suspend_noirq = vboard_gpio_wake,
};

VBOARD_DRIVER(gpio, .shutdown = vboard_gpio_shutdown, .driver.pm = &vboard_gpio_pm);
