// SPDX-License-Identifier: GPL-2.0-only
/*
 * What U-Boot's own tidss and LTDC drivers need around them: registers that are
 * memory, a clock and a reset.
 *
 * The LVDS signal is off only when the registers are as Linux's driver leaves them:
 *
 *   tidss  tidss_oldi_atomic_post_disable() clears OLDI_CFG, and sets the power-down
 *          bits of both transmitters and of their bandgap.
 *   i.MX6  imx_ldb_encoder_disable() clears the modes of the LDB's channels in GPR2.
 *   LTDC   ltdc_encoder_disable() clears the enable bit. If the board's encoder has
 *          powerdown-gpios, lvds_codec_disable() also sets that pin. Nothing in this
 *          sandbox does, so such an encoder never stops.
 */

#include <clk-uclass.h>
#include <dm.h>
#include <mapmem.h>
#include <reset-uclass.h>
#include <dm/uclass-internal.h>
#include <linux/bitfield.h>
#include <linux/kernel.h>

#pragma GCC diagnostic ignored "-Wunused-variable"
#include "../../../drivers/video/tidss/tidss_drv.h"
#include "vboard.h"

#define LTDC_IDR	(0x00 / 4)
#define LTDC_BPCR	(0x0c / 4)
#define LTDC_AWCR	(0x10 / 4)
#define LTDC_TWCR	(0x14 / 4)
#define LTDC_GCR	(0x18 / 4)
#define DSS_SYSSTATUS	(0x20 / 4)
#define VP_CONTROL	(0x04 / 4)
#define VP_SIZE		(0x50 / 4)
#define VP_TIMING_H	(0x54 / 4)
#define VP_TIMING_V	(0x58 / 4)
#define VP_OLDI_CFG	(0x160 / 4)
#define VID_PICTURE	(0x20c / 4)

/* The two addresses are in the nodes of tests/lab/uboot/videos.py */
#define OLDI_PD_CTRL	0x1010100
#define OLDI_ALL_DOWN	0x103
#define IOMUXC_GPR2	0x1020008
#define LDB_MODES	0xf

#define FIELD(word, high, low)	FIELD_GET(GENMASK(high, low), word)

struct vboard_mode {
	ulong khz;
	uint width, htotal, height, vtotal;
};

static u32 *vboard_ltdc, *vboard_port, *vboard_plane, *vboard_oldi_power, *vboard_gpr2;
/* Until it is set, the clock has a rate that the firmware left */
static ulong vboard_hz = 300000000;
static u64 vboard_frame_ns, vboard_stop_ns;
static bool vboard_enabled, vboard_encoder_runs_on;

static void vboard_read_ltdc(struct vboard_mode *mode)
{
	u32 *regs = vboard_ltdc;

	mode->khz = vboard_hz / 1000;
	mode->width = FIELD(regs[LTDC_AWCR], 27, 16) - FIELD(regs[LTDC_BPCR], 27, 16);
	mode->height = FIELD(regs[LTDC_AWCR], 10, 0) - FIELD(regs[LTDC_BPCR], 10, 0);
	mode->htotal = FIELD(regs[LTDC_TWCR], 27, 16) + 1;
	mode->vtotal = FIELD(regs[LTDC_TWCR], 10, 0) + 1;
}

static void vboard_read_tidss(struct vboard_mode *mode)
{
	u32 h = vboard_port[VP_TIMING_H], v = vboard_port[VP_TIMING_V];
	u32 oldi = vboard_port[VP_OLDI_CFG];

	/* the port is fed with the bit clock */
	mode->khz = vboard_hz / 7000;
	mode->width = FIELD(vboard_port[VP_SIZE], 11, 0) + 1;
	mode->height = FIELD(vboard_port[VP_SIZE], 27, 16) + 1;
	mode->htotal = mode->width + FIELD(h, 7, 0) + FIELD(h, 19, 8) + FIELD(h, 31, 20) + 3;
	mode->vtotal = mode->height + FIELD(v, 7, 0) + FIELD(v, 19, 8) + FIELD(v, 31, 20) + 1;

	/* the links, whether the mapping is vesa-24, and the length of a line in memory */
	vboard_log("oldi %d %d %lu", oldi & BIT(3) ? 2 : 1, FIELD(oldi, 2, 1) == SPWG_24,
		   FIELD(vboard_plane[VID_PICTURE], 11, 0) + 1);
}

static void vboard_start(void)
{
	struct vboard_mode mode;

	if (vboard_ltdc)
		vboard_read_ltdc(&mode);
	else
		vboard_read_tidss(&mode);

	vboard_log("scanout %lu %u %u %u %u", mode.khz, mode.width, mode.htotal, mode.height,
		   mode.vtotal);
	vboard_frame_ns = 1000000ULL * mode.htotal * mode.vtotal / max(mode.khz, 1UL);
	vboard_set(VBOARD_LVDS, true);
}

/* The LTDC finishes its frame after it is disabled */
static void vboard_watch_ltdc(void)
{
	bool was_enabled = vboard_enabled;

	vboard_enabled = vboard_ltdc[LTDC_GCR] & BIT(0);
	if (vboard_enabled && !was_enabled) {
		vboard_stop_ns = 0;
		vboard_start();
	} else if (was_enabled && !vboard_enabled && !vboard_encoder_runs_on) {
		vboard_stop_ns = vboard_ns + vboard_frame_ns;
	} else if (vboard_stop_ns && vboard_ns >= vboard_stop_ns) {
		vboard_set(VBOARD_LVDS, false);
	}
}

static void vboard_watch_tidss(void)
{
	bool was_enabled = vboard_enabled;

	vboard_enabled = vboard_port[VP_CONTROL] & BIT(0);
	if (vboard_enabled && !was_enabled)
		vboard_start();

	if (!vboard_port[VP_OLDI_CFG] && (*vboard_oldi_power & OLDI_ALL_DOWN) == OLDI_ALL_DOWN)
		vboard_set(VBOARD_LVDS, false);
}

/* This is called before time passes or a signal changes */
void vboard_watch(void)
{
	static bool watching;

	if (watching)
		return;

	watching = true;
	if (vboard_ltdc)
		vboard_watch_ltdc();
	else if (vboard_port)
		vboard_watch_tidss();
	else if (vboard_gpr2)
		vboard_set(VBOARD_LVDS, *vboard_gpr2 & LDB_MODES);
	watching = false;
}

/* As an i.MX6 board's code does: channel 0, from display interface 0 */
void vboard_enable_ldb(void)
{
	vboard_gpr2 = map_sysmem(IOMUXC_GPR2, sizeof(u32));
	*vboard_gpr2 |= BIT(0);
	vboard_watch();
}

static void vboard_wake_tidss(struct udevice *video)
{
	struct tidss_drv_priv *priv = dev_get_priv(video);
	u32 *common = dev_remap_addr_name(video, "common");
	static u32 gamma[256];

	/* the driver never allocates its gamma table, and writes it to address 0 */
	priv->vp_data[0].gamma_table = gamma;
	common[DSS_SYSSTATUS] = ~0;
	vboard_oldi_power = map_sysmem(OLDI_PD_CTRL, sizeof(u32));
	vboard_plane = dev_remap_addr_name(video, "vidl1");
	vboard_port = dev_remap_addr_name(video, "vp1");
}

static void vboard_wake_ltdc(struct udevice *video)
{
	ofnode encoder = ofnode_by_compatible(ofnode_null(), "lvds-encoder");

	vboard_encoder_runs_on = ofnode_valid(encoder) &&
				 ofnode_has_property(encoder, "powerdown-gpios");
	vboard_ltdc = dev_read_addr_ptr(video);
	vboard_ltdc[LTDC_IDR] = dev_read_u32_default(video, "version", 0);
}

/* Both drivers enable or read a clock before they read a register that matters */
static void vboard_wake(void)
{
	struct udevice *video;

	uclass_find_first_device(UCLASS_VIDEO, &video);
	if (device_is_compatible(video, "ti,am625-dss"))
		vboard_wake_tidss(video);
	else
		vboard_wake_ltdc(video);
}

static int vboard_clk_enable(struct clk *clk)
{
	vboard_wake();

	return 0;
}

/* With "source-hz" it can only divide that by an integer, as an STM32MP15's does */
static ulong vboard_clk_set_rate(struct clk *clk, ulong rate)
{
	ulong source_hz = dev_read_u32_default(clk->dev, "source-hz", 0);

	vboard_hz = source_hz ? source_hz / DIV_ROUND_UP(source_hz, rate) : rate;

	return vboard_hz;
}

static ulong vboard_clk_get_rate(struct clk *clk)
{
	vboard_wake();

	return vboard_hz;
}

static const struct clk_ops vboard_clk_ops = {
	.enable		= vboard_clk_enable,
	.set_rate	= vboard_clk_set_rate,
	.get_rate	= vboard_clk_get_rate,
};

static const struct udevice_id vboard_clk_ids[] = { { "vboard,clock" }, { } };

U_BOOT_DRIVER(vboard_clk) = {
	.name		= "vboard_clk",
	.id		= UCLASS_CLK,
	.of_match	= vboard_clk_ids,
	.ops		= &vboard_clk_ops,
};

static const struct reset_ops vboard_block_reset_ops;
static const struct udevice_id vboard_block_reset_ids[] = { { "vboard,block-reset" }, { } };

U_BOOT_DRIVER(vboard_block_reset) = {
	.name		= "vboard_block_reset",
	.id		= UCLASS_RESET,
	.of_match	= vboard_block_reset_ids,
	.ops		= &vboard_block_reset_ops,
};
