/* SPDX-License-Identifier: GPL-2.0-only */
/* Test-only: a real SoC's registers as memory, so that its own drivers can run. */

#ifndef VSOC_H
#define VSOC_H

#include <linux/of.h>
#include <linux/printk.h>
#include <linux/timekeeping.h>

/* In the form of the virtual board's records. */
#define vsoc_log(format, ...) \
	pr_info("vb %llu " format "\n", ktime_get_boottime_ns(), ##__VA_ARGS__)

/* Reads the register that lies @offset bytes from the one in question. */
typedef u32 (*vsoc_peek_fn)(void *reg, s64 offset);

int vsoc_rules_init(struct device_node *np);
u32 vsoc_value(u64 address, void *reg, vsoc_peek_fn peek);
u8 vsoc_reset_value(u64 address);
void vsoc_written(u64 address, u32 value);

int vsoc_mmio_preset(u64 address, u32 value);
int vsoc_mmio_init(void);
int vsoc_sleep_init(void);
int vsoc_i2c_init(void);

#endif
