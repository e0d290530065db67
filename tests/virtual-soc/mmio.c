// SPDX-License-Identifier: GPL-2.0-only
/* Follow every readl() and writel(), by the kernel's tracepoints around them. */

#include <linux/io.h>
#include <linux/irqflags.h>
#include <linux/sizes.h>

#include <trace/events/rwmmio.h>

#include "vsoc.h"

/* The host moves the SoC up by this much, into memory that Linux does not use. */
#define VSOC_BASE	SZ_4G
#define VSOC_I2C_BASE	BIT_ULL(40)

static u64 vsoc_physical(unsigned long virtual)
{
	unsigned long flags;
	u64 par;

	local_irq_save(flags);
	asm volatile("at s1e1r, %0" : : "r" (virtual));
	isb();
	par = read_sysreg_par();
	local_irq_restore(flags);

	if (par & SYS_PAR_EL1_F)
		return 0;

	return (par & GENMASK_ULL(47, 12)) | (virtual & GENMASK(11, 0));
}

/* The raw accessors have no tracepoints. */
static u32 vsoc_mmio_peek(void *reg, s64 offset)
{
	return __raw_readl((void __force __iomem *)(reg + offset));
}

static void vsoc_before_read(void *data, unsigned long caller, unsigned long outer, u8 width,
			     unsigned long virtual)
{
	u64 address = vsoc_physical(virtual);

	if (address >= VSOC_BASE && width == 32)
		__raw_writel(vsoc_value(address, (void *)virtual, vsoc_mmio_peek),
			     (void __iomem *)virtual);
}

static void vsoc_after_write(void *data, unsigned long caller, unsigned long outer, u64 value,
			     u8 width, unsigned long virtual)
{
	u64 address = vsoc_physical(virtual);

	if (address >= VSOC_BASE)
		vsoc_written(address, value);
}

/* Set a register as a boot loader would have. An address on an I2C bus is left alone. */
int vsoc_mmio_preset(u64 address, u32 value)
{
	void __iomem *reg;

	if (address >= VSOC_I2C_BASE)
		return 0;

	reg = ioremap(address, sizeof(value));
	if (!reg)
		return -ENOMEM;

	__raw_writel(value, reg);
	iounmap(reg);

	return 0;
}

/* The tracepoints pass a pointer, of which only the number is of use here. */
int vsoc_mmio_init(void)
{
	int ret;

	ret = tracepoint_probe_register(&__tracepoint_rwmmio_read, vsoc_before_read, NULL);
	if (ret)
		return ret;

	return tracepoint_probe_register(&__tracepoint_rwmmio_post_write, vsoc_after_write, NULL);
}
