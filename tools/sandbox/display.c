// SPDX-License-Identifier: GPL-2.0-only
/*
 * A display driver with the habits of real ones, and a command to play the boot.
 *
 * Its compatible says what becomes of the signal: "vboard,display" stops it when it
 * is removed, "vboard,display-tidy" is also removed before every boot (tidss), and
 * "vboard,display-stubborn" never stops it (rk_lvds). Its properties are:
 *
 *   asks   "early" asks for the backlight before it starts the signal (rk_lvds),
 *          "late" after, and anything else never (tidss)
 *   fails  its probe fails where it would have started the signal
 */

#include <command.h>
#include <dm.h>
#include <event.h>
#include <os.h>
#include <panel.h>
#include <video.h>
#include <vsprintf.h>
#include <asm/global_data.h>
#include <dm/device-internal.h>
#include <dm/root.h>
#include <linux/delay.h>

#include "vboard.h"

DECLARE_GLOBAL_DATA_PTR;

static int vboard_display_bind(struct udevice *dev)
{
	struct video_uc_plat *plat = dev_get_uclass_plat(dev);

	plat->size = 64 * 64 * 4;

	return 0;
}

static int vboard_display_start(struct udevice *dev)
{
	const char *asks = dev_read_string(dev, "asks") ?: "";
	struct display_timing t;
	struct udevice *panel;
	int ret;

	ret = uclass_first_device_err(UCLASS_PANEL, &panel);
	if (ret)
		return ret;

	if (!panel_get_display_timing(panel, &t))
		vboard_log("scanout %u %u %u %u %u", t.pixelclock.typ / 1000, t.hactive.typ,
			   t.hactive.typ + t.hfront_porch.typ + t.hsync_len.typ + t.hback_porch.typ,
			   t.vactive.typ, t.vactive.typ + t.vfront_porch.typ + t.vsync_len.typ +
			   t.vback_porch.typ);

	if (!strcmp(asks, "early"))
		panel_enable_backlight(panel);
	if (dev_read_bool(dev, "fails"))
		return -EIO;

	vboard_set(VBOARD_LVDS, true);
	if (!strcmp(asks, "late"))
		panel_enable_backlight(panel);

	return 0;
}

static int vboard_display_probe(struct udevice *dev)
{
	struct video_priv *priv = dev_get_uclass_priv(dev);
	int ret;

	priv->xsize = 64;
	priv->ysize = 64;
	priv->bpix = VIDEO_BPP32;

	/* the time that the boot has taken so far */
	vboard_ns = max(vboard_ns, dev_read_u32_default(dev, "starts-at-ms", 0) * 1000000ULL);

	vboard_log("do probe");
	ret = vboard_display_start(dev);
	vboard_log("done %d 0", ret);

	return ret;
}

static int vboard_display_remove(struct udevice *dev)
{
	vboard_set(VBOARD_LVDS, false);

	return 0;
}

#define VBOARD_DISPLAY(_name, _compatible, _remove, _flags)			\
	static const struct udevice_id _name##_ids[] = { { _compatible }, { } };	\
	U_BOOT_DRIVER(_name) = {						\
		.name		= #_name,					\
		.id		= UCLASS_VIDEO,					\
		.of_match	= _name##_ids,					\
		.bind		= vboard_display_bind,				\
		.probe		= vboard_display_probe,				\
		.remove		= _remove,					\
		.flags		= DM_FLAG_PRE_RELOC | (_flags),			\
	}

VBOARD_DISPLAY(vboard_display, "vboard,display", vboard_display_remove, 0);
VBOARD_DISPLAY(vboard_tidy, "vboard,display-tidy", vboard_display_remove, DM_FLAG_OS_PREPARE);
VBOARD_DISPLAY(vboard_stubborn, "vboard,display-stubborn", NULL, 0);

/* The two things that ARM's bootm does to devices. The tree for Linux is a copy of ours. */
static int vboard_boot(const char *file)
{
	static char fdt[0x10000] __aligned(8);
	struct event_ft_fixup fixup = { };

	if (fdt_open_into(gd->fdt_blob, fdt, sizeof(fdt)))
		return CMD_RET_FAILURE;

	fixup.tree = oftree_from_fdt(fdt);
	event_notify(EVT_FT_FIXUP, &fixup, sizeof(fixup));
	dm_remove_devices_active();

	vboard_log("done 0 0");
	os_exit(os_write_file(file, fdt, sizeof(fdt)) != 0);
}

/* A block driver polls its controller, and cyclic functions run at each poll */
static void vboard_load(uint ms)
{
	uint polls;

	for (polls = 0; polls < ms * 1000 / VBOARD_POLL_US; polls++)
		udelay(VBOARD_POLL_US);
}

static int do_vboard(struct cmd_tbl *cmdtp, int flag, int argc, char *const argv[])
{
	struct udevice *dev;
	int ret = 0;

	if (argc != 3)
		return CMD_RET_USAGE;

	vboard_log("do %s %s", argv[1], argv[2]);
	if (!strcmp(argv[1], "boot"))
		return vboard_boot(argv[2]);

	if (!strcmp(argv[1], "load"))
		vboard_load(dectoul(argv[2], NULL));
	else if (!strcmp(argv[1], "restart"))
		ret = uclass_get_device_by_name(UCLASS_VIDEO, argv[2], &dev) ?:
		      device_remove(dev, DM_REMOVE_NORMAL) ?: device_probe(dev);
	else
		ret = uclass_first_device_err(UCLASS_PANEL, &dev) ?:
		      panel_set_backlight(dev, dectoul(argv[2], NULL));
	vboard_log("done %d 0", ret);

	return 0;
}

U_BOOT_CMD(vboard, 3, 0, do_vboard, "play a boot",
	   "load <ms> - take this long, as loading a kernel would\n"
	   "vboard light <percent> - set the brightness\n"
	   "vboard restart <name> - remove a video device, and probe it again\n"
	   "vboard boot <file> - hand over, save Linux's tree, and exit");
