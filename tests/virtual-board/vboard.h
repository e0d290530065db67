/* SPDX-License-Identifier: GPL-2.0-only */
/* The virtual board: test-only hardware that reports what reaches the panel. */

#ifndef VBOARD_H
#define VBOARD_H

#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/timekeeping.h>

/* Also the GPIO numbers. The host's board.py has the same list. */
enum vboard_line {
	VBOARD_VDD,
	VBOARD_ENABLE,
	VBOARD_VLED,
	VBOARD_PWM,
	VBOARD_LED_EN,
	VBOARD_LVDS,
	VBOARD_CABC,
	VBOARD_COLOR_ENGINE,
	VBOARD_BIST,
	VBOARD_VEDID,
	/* The other pins do not reach the panel. */
	VBOARD_NUM_LINES,
	VBOARD_BRIDGE = VBOARD_NUM_LINES,
	VBOARD_NUM_PINS = 32
};

/* Through the kernel log, which keeps order with warnings and lasts to power-off. */
#define vboard_log(format, ...) \
	pr_info("vb %llu " format "\n", ktime_get_boottime_ns(), ##__VA_ARGS__)

/* A platform driver for the compatible "vboard,<part>". */
#define VBOARD_DRIVER(part, ...)						\
	static const struct of_device_id vboard_##part##_match[] = {		\
		{ .compatible = "vboard," #part },				\
		{ }								\
	};									\
	struct platform_driver vboard_##part##_driver = {			\
		.probe = vboard_##part##_probe,					\
		.driver.name = "vboard-" #part,					\
		.driver.of_match_table = vboard_##part##_match,			\
		__VA_ARGS__							\
	}

extern struct platform_driver vboard_bench_driver, vboard_ddc_driver, vboard_display_driver,
	vboard_dsi_driver, vboard_gpio_driver, vboard_i2c_driver, vboard_pwm_driver,
	vboard_regulator_driver, vboard_sweep_driver, vboard_syscon_driver;

const char *vboard_pin_name(unsigned int pin);
bool vboard_get(enum vboard_line line);
void vboard_set(enum vboard_line line, bool high);
int vboard_fault(const char *call, const char *what);
void vboard_display_late_shutdown(void);
void vboard_sleep_init(void);

void vboard_boot(unsigned long high);
void vboard_gpio_boot(unsigned long unreadable);
void vboard_pwm_boot(u64 period_ns, bool reads_high, bool unreadable);
void vboard_regulator_boot(unsigned long unreadable);
bool vboard_sweeping(void);
void vboard_sweep_note(enum vboard_line line, bool high);

void vboard_i2c_wait(unsigned int bytes, unsigned int khz);
u32 vboard_i2c_functionality(struct i2c_adapter *adapter);
int vboard_i2c_add(struct device *dev, const struct i2c_algorithm *algorithm);

#endif
